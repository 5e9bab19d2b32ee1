//! Chooses what to load, move and remove, and spells each out as the manual's steps.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;

use super::floor::{Floor, Module, mask};
use super::one_in;
use crate::generators::recobus::{Port, Recobus};
use crate::host::Report;

/// A run goes on until it has had both.
const CYCLES: u64 = 150_000;
const RECONFIGURATIONS: u32 = 60;
const RECONFIGURATIONS_TO_A_RESET: u32 = 50;

pub(super) enum Step {
    Write(Write),
    /// A cycle with traffic alone.
    Pause,
    Reset,
    /// The modules in these slots stop driving.
    Leave(u64),
    /// These tiles return to their initial state.
    Load(u64),
    /// These tiles are erased from now on, and no others. A device leaves ones, but a voter has to
    /// mask zeros as well.
    Erase {
        slots: u64,
        voted_level: bool,
    },
    /// What the slots hold from now on.
    Fill(u64, Option<Module>),
}

#[derive(Clone, Copy)]
pub(super) enum Write {
    Position {
        select: usize,
        address: u32,
        position: u32,
    },
    Route(u64),
    /// `locks` are the slots whose leading zero arrives with it.
    Shift {
        slots: u64,
        bit: bool,
        locks: u64,
    },
    Arm(u64),
    Lock(u64),
}

impl Write {
    /// The slots that it arms or locks.
    pub fn flips(self, floor: &Floor) -> u64 {
        match self {
            Self::Arm(slots) => slots & floor.locked,
            Self::Lock(slots) | Self::Shift { locks: slots, .. } => slots & !floor.locked,
            Self::Position { .. } | Self::Route(_) => 0,
        }
    }
}

pub(super) struct Plan<'a> {
    bus: &'a Recobus,
    pub steps: VecDeque<Step>,
    /// A module that has been removed, to be loaded elsewhere.
    moving: Option<Module>,
    /// Slots that are being cleared for a module with every lane.
    wanted: Option<Range<u32>>,
    reconfigurations: u32,
    moves: u32,
    resets: u32,
}

impl<'a> Plan<'a> {
    pub fn new(bus: &'a Recobus, rng: &mut Rng) -> Self {
        let mut plan = Self {
            bus,
            steps: VecDeque::new(),
            moving: None,
            wanted: None,
            reconfigurations: 0,
            moves: 0,
            resets: 0,
        };
        plan.pause(8);
        if !bus.is_static() {
            plan.configure(mask(&(0..bus.slots)), None, 0, rng);
        }
        plan
    }

    pub fn is_done(&self, cycle: u64) -> bool {
        self.steps.is_empty() && cycle >= CYCLES && self.reconfigurations >= RECONFIGURATIONS
    }

    pub fn report(&self) -> Report {
        Report::default()
            .with("reconfigurations", self.reconfigurations)
            .with("moves", self.moves)
            .with("resets", self.resets)
    }

    /// Adds the steps of one reconfiguration, or of a reset. The earlier ones must have ended.
    pub fn extend(&mut self, floor: &Floor, rng: &mut Rng) {
        if self.reconfigurations > (self.resets + 1) * RECONFIGURATIONS_TO_A_RESET {
            self.resets += 1;
            self.steps.push_back(Step::Reset);
            return self.pause(3);
        }
        if let Some(slots) = self.wanted.take() {
            return self.make_room(floor, slots, rng);
        }
        if let Some(module) = self.moving.take() {
            let width = module.slots.len() as u32;
            let places = (0..=self.bus.slots - width).map(|first| first..first + width);
            let places: Vec<_> = places.filter(|slots| is_free(floor, slots)).collect();
            if let Some(slots) = rng.choice(places) {
                self.moves += u32::from(slots != module.slots);
                let route = self.route(&slots, &module.addresses, rng);
                return self.load(
                    floor,
                    slots.clone(),
                    Some(Module { slots, route, ..module }),
                    rng,
                );
            }
        }
        if one_in(rng, 8) {
            let first = rng.u32(..=self.bus.slots - self.bus.chains);
            return self.make_room(floor, first..first + self.bus.chains, rng);
        }
        let first = rng.u32(..self.bus.slots);
        let (slots, filled) = match floor.modules.iter().find(|it| it.slots.contains(&first)) {
            Some(old) => {
                let replaced = one_in(rng, 3);
                self.moving = (!replaced && rng.bool()).then(|| old.clone());
                (old.slots.clone(), replaced)
            }
            None => {
                let width =
                    if rng.bool() { self.bus.chains } else { rng.u32(1..self.bus.chains + 3) };
                let ends = first + 1..=self.bus.slots.min(first + width);
                let end = ends.take_while(|&end| is_free(floor, &(first..end))).last();
                (first..end.unwrap_or(first + 1), true)
            }
        };
        let module = filled.then(|| self.invent(floor, slots.clone(), rng));
        self.load(floor, slots, module, rng);
    }

    /// Removes a module that is in the way, or else fills the slots. Narrow modules would otherwise
    /// leave no gap for a wide one.
    fn make_room(&mut self, floor: &Floor, slots: Range<u32>, rng: &mut Rng) {
        if let Some(old) = floor.modules.iter().find(|it| it.mask() & mask(&slots) != 0) {
            self.wanted = Some(slots);
            return self.load(floor, old.slots.clone(), None, rng);
        }
        let module = self.invent(floor, slots.clone(), rng);
        self.load(floor, slots, Some(module), rng);
        // On a small bus the next load would end it before it had done anything.
        self.pause(rng.u32(..64));
    }

    /// Adds the steps that leave one module on the bus, with the address 0 and the last request
    /// line of a bus port.
    pub fn leave_one(&mut self, floor: &Floor, rng: &mut Rng) {
        self.load(floor, 0..self.bus.slots, None, rng);
        let slots = self.bus.slots - self.bus.chains..self.bus.slots;
        let addresses = vec![vec![0], Vec::from_iter(self.bus.requests.checked_sub(1))];
        let route = self.route(&slots, &addresses, rng);
        let module = Module { slots: slots.clone(), addresses, interrupts: Vec::new(), route };
        self.load(&Floor::new(self.bus), slots, Some(module), rng);
    }

    fn selects(&self) -> usize {
        match self.bus.port {
            Port::Raw(raw) => raw.dedicated_writes as usize,
            Port::Bus(_) => 1 + usize::from(self.bus.requests > 0),
        }
    }

    fn invent(&self, floor: &Floor, slots: Range<u32>, rng: &mut Rng) -> Module {
        let (bus, count) = (self.bus, (1 << self.bus.select_bits) - 1);
        let others =
            |select, address| floor.holders(select, address).filter(|it| it.slots != slots);
        let unused = |select, count| -> Vec<u32> {
            (0..count).filter(|&address| others(select, address).next().is_none()).collect()
        };
        let mut own = Vec::from_iter(rng.choice(unused(0, count)));
        if own.is_empty() || one_in(rng, 3) {
            let anywhere = bus.interleaved_writes == 0 && one_in(rng, 4);
            let fits = |it: &&Module| anywhere || floor.position(it) == slots.start % bus.chains;
            let shared = (0..count).filter(|&address| {
                others(0, address).next().is_some() && others(0, address).all(|it| fits(&it))
            });
            own.extend(rng.choice(shared.collect::<Vec<_>>()));
            own.extend(rng.choice(unused(0, count)).filter(|_| rng.bool()));
        }
        let mut addresses = vec![own];
        addresses.resize_with(self.selects(), || match bus.port {
            Port::Raw(_) => some_of(count, rng),
            Port::Bus(_) if slots.len() < bus.chains as usize || one_in(rng, 4) => Vec::new(),
            Port::Bus(_) => Vec::from_iter(rng.choice(unused(1, bus.requests))),
        });
        let route = self.route(&slots, &addresses, rng);
        Module { slots, addresses, interrupts: some_of(bus.interrupts, rng), route }
    }

    fn route(&self, slots: &Range<u32>, addresses: &[Vec<u32>], rng: &mut Rng) -> u64 {
        let bus = self.bus;
        let mut lines = match bus.port {
            Port::Raw(_) => some_of(bus.requests, rng),
            Port::Bus(_) => addresses.get(1).cloned().unwrap_or_default(),
        };
        let lane = bus.lane(bus.requests);
        lines.retain(|line| slots.clone().any(|slot| slot % bus.chains == line / lane));
        lines.iter().fold(0, |route, line| route | 1 << line)
    }

    fn load(&mut self, floor: &Floor, range: Range<u32>, module: Option<Module>, rng: &mut Rng) {
        self.reconfigurations += 1;
        let slots = mask(&range);
        if self.bus.is_static() {
            self.write_halves(slots, false, Write::Arm);
        } else {
            self.steps.extend([Step::Leave(slots), Step::Pause, Step::Load(slots)]);
        }
        self.pause(rng.u32(3..8));
        if self.bus.glitch_free {
            for slot in range {
                self.steps
                    .push_back(Step::Erase { slots: 1 << slot, voted_level: !one_in(rng, 4) });
                self.pause(rng.u32(1..8));
            }
            self.steps.push_back(Step::Erase { slots: 0, voted_level: true });
        }
        self.steps.push_back(Step::Fill(slots, module.clone()));
        // Only `static` can leave slots armed while others are configured.
        if module.is_some() || !self.bus.is_static() || rng.bool() {
            self.configure(slots, module.as_ref(), floor.locked & !slots, rng);
        }
    }

    /// The masks name other slots too, and stray writes follow, wherever they must do no harm.
    fn configure(&mut self, slots: u64, module: Option<&Module>, locked: u64, rng: &mut Rng) {
        let bus = self.bus;
        if let Some(module) = module.filter(|_| bus.chains > 1) {
            let position = module.slots.start % bus.chains;
            let aligned = if bus.bus().is_some() { self.selects() } else { 1 };
            for (select, addresses) in module.addresses.iter().enumerate().take(aligned) {
                for &address in addresses {
                    self.write(Write::Position { select, address, position });
                }
            }
        }
        self.write(Write::Route(module.map_or(0, |module| module.route)));

        let mut bits = vec![true; rng.usize(..2)];
        let mut table = |entries: Option<&Vec<u32>>| {
            let named = |entry| entries.is_some_and(|entries| entries.contains(&entry));
            bits.extend((0..1 << bus.select_bits).rev().map(named));
        };
        if bus.interrupts > 0 {
            table(module.map(|module| &module.interrupts));
        }
        (0..self.selects()).rev().for_each(|n| table(module.map(|module| &module.addresses[n])));
        for (n, &bit) in bits.iter().enumerate() {
            self.pause(one_in(rng, 16).into());
            if !bus.is_static() {
                let locks = if n + 1 == bits.len() { slots } else { 0 };
                self.write(Write::Shift { slots: rng.u64(..), bit, locks });
                continue;
            }
            if one_in(rng, 16) {
                let (others, bit) = (rng.u64(..) & !slots, rng.bool());
                self.write_halves(others, false, |slots| Write::Shift { slots, bit, locks: 0 });
            }
            self.write_halves(slots, false, |slots| Write::Shift { slots, bit, locks: 0 });
        }
        if bus.is_static() {
            self.write_halves(slots | (rng.u64(..) & locked), true, Write::Lock);
        }
        self.write(Write::Route(rng.u64(..)));
        self.write(Write::Shift { slots: rng.u32(..).into(), bit: rng.bool(), locks: 0 });
        self.pause(rng.u32(..8));
    }

    fn write(&mut self, write: Write) {
        self.steps.push_back(Step::Write(write));
    }

    /// A bus port takes a mask in two words. A module's first slot is armed first and locked last.
    fn write_halves(&mut self, slots: u64, high_first: bool, write: impl Fn(u64) -> Write) {
        let slots = slots & mask(&(0..self.bus.slots));
        let low = if self.bus.bus().is_some() { slots & u64::from(u32::MAX) } else { slots };
        let halves = if high_first { [slots ^ low, low] } else { [low, slots ^ low] };
        halves.into_iter().filter(|&half| half != 0).for_each(|half| self.write(write(half)));
    }

    fn pause(&mut self, cycles: u32) {
        self.steps.extend((0..cycles).map(|_| Step::Pause));
    }
}

fn is_free(floor: &Floor, slots: &Range<u32>) -> bool {
    floor.modules.iter().all(|module| module.mask() & mask(slots) == 0)
}

/// Up to two numbers under `count`.
fn some_of(count: u32, rng: &mut Rng) -> Vec<u32> {
    (0..rng.u32(..3)).filter_map(|_| rng.choice(0..count)).collect()
}
