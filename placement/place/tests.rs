use std::collections::{HashSet, VecDeque};

use fastrand::Rng;

use super::defragment::{left_right_shift, make_room, tabu};
use super::floor::{Floor, Instance, free_places, position_weight};
use super::*;

fn schedule(slots: &str, patterns: &[&str], requests: &[&str], more: &str) -> Schedule {
    let modules: String =
        patterns.iter().enumerate().map(|(n, it)| format!("m{n} = '{it}'\n")).collect();
    format!("slots = '{slots}'\nrequests = {requests:?}\n{more}\n[modules]\n{modules}")
        .parse()
        .unwrap()
}

/// Koester, Porrmann and Kalte, Tables 2 and 3, which count slots from 1.
#[test]
fn sup_fit_orders_the_papers_positions() {
    let schedule =
        schedule("LLMLLLMLL", &["LLM", "LL"], &["load m1"], "weights = { m0 = 0.4, m1 = 0.6 }");
    let weights = schedule.static_weights();
    let percent: Vec<_> = weights.iter().map(|it| (it * 100.0).round() as u32).collect();
    assert_eq!(percent, [35, 35, 20, 15, 50, 35, 20, 15, 15]);
    assert_eq!(
        [0, 3, 4, 7].map(|slot| (position_weight(&weights, slot, 2) * 1e3).round()),
        [350., 369., 432., 150.]
    );
    assert_eq!(schedule.sup_order(&schedule.modules[1]), [7, 0, 3, 4]);
    assert_eq!(schedule.plan(Fit::Sup, Defragmentation::None).steps[0].to, Some(7));
}

/// The same paper's Table 1.
#[test]
fn a_move_takes_the_papers_time() {
    let timing = "frames = { L = 22, M = 86 }\nstate_frames = { L = 4, M = 65 }\nframe_bytes = 824\nmegabytes_per_second = 50";
    let wide = "L".repeat(19);
    let schedule = schedule(&format!("{wide}M"), &["L", "LLLM", &wide[..7], &wide], &[], timing);
    let times: Vec<_> = schedule.modules.iter().map(|it| format!("{:.3}", it.move_ms)).collect();
    assert_eq!(times, ["0.791", "6.279", "5.537", "15.030"]);
}

/// Compton et al.: evicting the least recently used would load 3,060.
#[test]
fn credit_keeps_the_large_module() {
    let (large, small) = ("L".repeat(1000), "L".repeat(10));
    let more = "frames = { L = 1 }\nframe_bytes = 1000\nmegabytes_per_second = 1";
    let schedule = schedule(
        &"L".repeat(1010),
        &[&large, &small, &small],
        &["use m0", "use m1", "use m2"].repeat(3),
        more,
    );
    assert_eq!(schedule.plan(Fit::First, Defragmentation::None).milliseconds.round(), 1060.0);
}

#[test]
fn each_fit_has_its_own_choice() {
    let schedule = schedule("LLLLLLMLLL", &["L", "LL", "LLLL", "LML"], &[], "");
    let mut floor = Floor::new(&schedule);
    floor.instances.extend([(4, 0), (8, 0)].map(|(slot, module)| Instance { id: 0, module, slot }));
    let choices = [Fit::First, Fit::Best, Fit::Sup, Fit::Rup]
        .map(|fit| floor.choose(fit, 0, &(0..0)).unwrap());
    assert_eq!(choices, [0, 9, 9, 9]);
    // With the place of the module that needs M gone, RUP fit no longer spares it.
    floor.instances =
        [(7, 0), (9, 0), (8, 0)].map(|(slot, module)| Instance { id: 0, module, slot }).into();
    floor.instances.push(Instance { id: 0, module: 1, slot: 3 });
    assert_eq!([Fit::Sup, Fit::Rup].map(|fit| floor.choose(fit, 0, &(0..0)).unwrap()), [0, 5]);
}

/// Calls `each` with every way to put modules of any width into `length` like slots.
fn every_layout(length: usize, from: usize, floor: &mut Floor, each: &mut impl FnMut(&Floor)) {
    each(floor);
    for slot in from..length {
        for width in 1..=length - slot {
            floor.instances.push(Instance { id: 0, module: width - 1, slot });
            every_layout(length, slot + width, floor, each);
            floor.instances.pop();
        }
    }
}

fn uniform(length: usize) -> Schedule {
    let slots = "L".repeat(length);
    schedule(&slots, &Vec::from_iter((1..=length).map(|width| &slots[..width])), &[], "")
}

fn after<'a>(floor: &Floor<'a>, moves: &[(usize, usize)]) -> Floor<'a> {
    let mut floor = floor.clone();
    for &(index, slot) in moves {
        assert!(free_places(floor.module(index), &floor.gaps()).any(|it| it.0 == slot));
        floor.instances[index].slot = slot;
    }
    floor
}

/// Fekete et al., Theorem 2.
#[test]
fn left_right_shift_leaves_one_gap_at_moderate_density() {
    let schedule = uniform(14);
    let mut tried = 0;
    every_layout(14, 0, &mut Floor::new(&schedule), &mut |floor| {
        let widths = || floor.instances.iter().map(|it| it.module + 1);
        if 2 * widths().sum::<usize>() + widths().max().unwrap_or(0) <= 14 {
            let moves = left_right_shift(floor);
            assert!(
                moves.len() <= 2 * floor.instances.len()
                    && after(floor, &moves).fragmentation() == 0.0
            );
            tried += 1;
        }
    });
    assert!(tried > 10_000, "{tried}");
}

/// For each size, the fewest moves that make a gap so large, by trying them all.
fn fewest_moves(floor: &Floor) -> Vec<usize> {
    let slots = |floor: &Floor| Vec::from_iter(floor.instances.iter().map(|it| it.slot));
    let (mut queue, mut seen, mut fewest) =
        (VecDeque::from([(floor.clone(), 0)]), HashSet::from([slots(floor)]), Vec::new());
    while let Some((floor, moves)) = queue.pop_front() {
        let gaps = floor.gaps();
        fewest.resize(fewest.len().max(gaps.iter().map(|it| it.len() + 1).max().unwrap()), moves);
        for index in 0..floor.instances.len() {
            let next = free_places(floor.module(index), &gaps)
                .map(|(slot, _)| after(&floor, &[(index, slot)]));
            queue.extend(next.filter(|it| seen.insert(slots(it))).map(|it| (it, moves + 1)));
        }
    }
    fewest
}

#[test]
fn the_heuristics_are_near_the_exhaustive_optimum() {
    let (schedule, rng) = (uniform(11), &mut Rng::with_seed(1));
    let (mut cases, mut optimal) = (0, 0);
    every_layout(11, 0, &mut Floor::new(&schedule), &mut |floor| {
        if floor.instances.len() > 4 || floor.fragmentation() == 0.0 || rng.u8(..20) > 0 {
            return;
        }
        let fewest = fewest_moves(floor);
        let found =
            after(floor, &tabu(floor, |_| false)).gaps().iter().map(|it| it.len()).max().unwrap();
        (cases, optimal) = (cases + 1, optimal + usize::from(found + 1 == fewest.len()));
        for width in (1..=11).filter(|&width| !floor.fits(width - 1)) {
            for &how in Defragmentation::VARIANTS {
                if let Some(moves) = make_room(floor, how, Fit::Best, width - 1) {
                    assert!(after(floor, &moves).fits(width - 1) && moves.len() >= fewest[width]);
                } else if how == Defragmentation::PartialDisplacement {
                    assert!(fewest.get(width) != Some(&1) || floor.instances.len() > 1);
                }
            }
        }
    });
    assert!(cases > 300 && 100 * optimal >= 95 * cases, "{optimal} of {cases}");
}
