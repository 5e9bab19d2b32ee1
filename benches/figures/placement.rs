//! How long the floorplanner and the tabu search take.

use std::time::Instant;

use recogen::{Defragmentation, Fit, Floorplan, FloorplanRequest, Needs, Schedule};

use crate::table::Goal::Under;
use crate::table::Table;

pub fn section() -> String {
    let floorplan = |(slices, regions)| {
        let mut request = FloorplanRequest::new("xc7a100t", regions);
        request.modules.push(("module".into(), Needs::new(slices, 0, 0)));
        seconds(|| drop(Floorplan::find(&request)))
    };
    let requests = [(100, 1), (100, 200), (800, 6), (2500, 2), (9000, 3)];
    let tabu = |seed| {
        let schedule = crowded(seed);
        seconds(|| drop(schedule.plan(Fit::First, Defragmentation::Tabu)))
    };
    let mut table = Table::new(&["Task", "Seconds, at worst"]);
    for (task, times) in [
        (
            "`floorplan` on xc7a100t, five requests of which two cannot be met",
            requests.map(floorplan),
        ),
        (
            "Tabu search on 100 slots with 30 modules, five layouts, to its last step",
            [1, 2, 3, 4, 5].map(tabu),
        ),
    ] {
        table.row([task.to_owned(), Under(1.0).judge(times.into_iter().fold(0.0, f64::max), 3)]);
    }
    table.to_string()
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Thirty modules with gaps between them, and a request that no search can serve: a module that
/// cannot move stands in its only place.
fn crowded(seed: u64) -> Schedule {
    let mut rng = fastrand::Rng::with_seed(seed);
    let loads = (0..29).flat_map(|_| [format!("load m{}", rng.u8(1..4)), "load gap".into()]);
    let mut requests: Vec<String> = ["load fixed".into()].into_iter().chain(loads).collect();
    requests.extend(std::iter::repeat_n("remove gap".into(), 29).chain(["load wide".into()]));
    let modules = "fixed = 'M'\nwide = 'LML'\ngap = 'L'\nm1 = 'L'\nm2 = 'LL'\nm3 = 'LLL'";
    let slots = format!("{}M{}", "L".repeat(50), "L".repeat(49));
    format!("slots = '{slots}'\nrequests = {requests:?}\n[modules]\n{modules}").parse().unwrap()
}
