//! The raw port: every input changes in every cycle, and every output is checked in every cycle.

use fastrand::Rng;

use super::floor::{Floor, has};
use super::one_in;
use super::plan::{Plan, Step, Write};
use super::slots::Slots;
use crate::generators::recobus::{Raw, Recobus};
use crate::host::{Report, Result};
use crate::sim::lanes::{Lane, Lanes, Word};
use crate::sim::{Dut, ensure};

pub(super) fn run(bus: &Recobus, port: Raw, dut: &mut Dut, rng: &mut Rng) -> Result<Report> {
    let (mut traffic, mut config) = (Traffic::new(bus, port, dut)?, Config::new(bus, port, dut)?);
    let (mut slots, mut plan) = (Slots::new(bus, dut)?, Plan::new(bus, rng));
    while !plan.is_done(dut.cycle()) {
        slots.follow(dut, false)?;
        if plan.steps.is_empty() {
            plan.extend(&slots.floor, rng);
        }
        let step = plan.steps.pop_front().unwrap_or(Step::Pause);
        slots.take(dut, &step)?;
        config.drive(dut, rng, &step, &slots.floor);
        slots.drive(dut, rng);
        let sent = traffic.drive(dut, rng, &slots.floor);
        dut.settle();
        slots.check(dut)?;
        traffic.check(dut, sent, &slots.floor)?;
        dut.edge();
    }
    Ok(plan.report().with("transfers", traffic.transfers).with("multicasts", traffic.multicasts))
}

struct Config {
    shift: Word,
    data: Word,
    route: Word,
    arm: Word,
    lock: Word,
    position_write: Word,
    position_address: Word,
    position: Word,
    is_static: bool,
    next_route: u64,
}

impl Config {
    fn new(bus: &Recobus, port: Raw, dut: &Dut) -> Result<Self> {
        let mask = if bus.is_static() { bus.slots } else { 0 };
        let aligned = u32::from(bus.chains > 1 && port.shared_reads + bus.interleaved_writes > 0);
        Ok(Self {
            shift: Word::new(dut, "config_shift", mask.max(1))?,
            data: Word::new(dut, "config_data", 1)?,
            route: Word::new(dut, "config_route", bus.requests)?,
            arm: Word::new(dut, "config_arm", mask)?,
            lock: Word::new(dut, "config_lock", mask)?,
            position_write: Word::new(dut, "position_write", aligned)?,
            position_address: Word::new(dut, "position_address", aligned * bus.select_bits)?,
            position: Word::new(dut, "position", aligned * bus.position_bits())?,
            is_static: bus.is_static(),
            next_route: 0,
        })
    }

    /// Whatever the step has no use for is random.
    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, step: &Step, floor: &Floor) {
        for strobe in [self.shift, self.arm, self.lock, self.position_write] {
            strobe.set(dut, false);
        }
        for value in [self.data, self.route, self.position_address, self.position] {
            value.set(dut, rng.u64(..));
        }
        let write = match *step {
            Step::Write(write) => write,
            Step::Reset => return self.lock.set(dut, rng.u64(..)),
            _ => return,
        };
        if write.flips(floor) & !floor.locked != 0 {
            self.route.set(dut, self.next_route);
        }
        match write {
            Write::Position { address, position, .. } => {
                self.position_write.set(dut, true);
                self.position_address.set(dut, address);
                self.position.set(dut, position);
            }
            Write::Route(route) => self.next_route = route,
            Write::Shift { slots, bit, .. } => {
                self.shift.set(dut, if self.is_static { slots } else { 1 });
                self.data.set(dut, bit);
            }
            Write::Arm(slots) => {
                self.arm.set(dut, slots);
                self.lock.set(dut, slots & rng.u64(..));
            }
            Write::Lock(slots) => self.lock.set(dut, slots),
        }
    }
}

/// What the static side sent in a cycle.
struct Sent {
    addresses: Vec<u32>,
    write: Lane,
    interleaved: Vec<Lane>,
    locked: u64,
}

/// What the modules gave in a cycle.
struct Given {
    /// `None` if the lanes have no defined order.
    read: Option<Vec<Lane>>,
    requests: u64,
}

struct Traffic<'a> {
    bus: &'a Recobus,
    selects: u32,
    address: Lanes,
    write: Lanes,
    interleaved: Lanes,
    read: Lanes,
    request: Word,
    slot_select: Lanes,
    slot_write: Lanes,
    slot_interleaved: Lanes,
    slot_read: Lanes,
    slot_request: Word,
    sent: Option<Sent>,
    given: Option<Given>,
    transfers: u64,
    multicasts: u64,
}

impl<'a> Traffic<'a> {
    fn new(bus: &'a Recobus, port: Raw, dut: &Dut) -> Result<Self> {
        let slots = |name, width| Lanes::new(dut, name, bus.slots, width);
        let word = |name, bits| Lanes::cut(dut, name, bits, bus.lane(bits));
        Ok(Self {
            bus,
            selects: port.dedicated_writes,
            address: Lanes::new(dut, "select_address", port.dedicated_writes, bus.select_bits)?,
            write: Lanes::new(dut, "write", 1, port.shared_writes)?,
            interleaved: word("interleaved_write", bus.interleaved_writes)?,
            read: word("read", port.shared_reads)?,
            request: Word::new(dut, "request", bus.requests)?,
            slot_select: slots("slot_select", port.dedicated_writes)?,
            slot_write: slots("slot_write", port.shared_writes)?,
            slot_interleaved: slots("slot_interleaved_write", bus.lane(bus.interleaved_writes))?,
            slot_read: slots("slot_read", bus.lane(port.shared_reads))?,
            slot_request: Word::new(dut, "slot_request", bus.slots * bus.requests.min(1))?,
            sent: None,
            given: None,
            transfers: 0,
            multicasts: 0,
        })
    }

    fn drive(&self, dut: &mut Dut, rng: &mut Rng, floor: &Floor) -> Sent {
        let mut addresses = Vec::new();
        for select in 0..self.selects {
            let module = rng.choice(&floor.modules).filter(|_| !one_in(rng, 4));
            let known = module.and_then(|it| rng.choice(&it.addresses[select as usize]));
            let address = known.copied().unwrap_or(rng.u32(..1 << self.bus.select_bits));
            self.address.set(dut, select, &[address.into()]);
            addresses.push(address);
        }
        [self.write, self.interleaved, self.slot_read].iter().for_each(|it| it.scramble(dut, rng));
        floor.silence(dut, &self.slot_read);
        let asking = floor.running().filter(|_| one_in(rng, 3)).fold(0, |all, it| all | it.mask());
        self.slot_request.set(dut, asking | (rng.u64(..) & !floor.occupied()));
        Sent {
            addresses,
            write: self.write.get(dut, 0),
            interleaved: (0..self.bus.chains).map(|lane| self.interleaved.get(dut, lane)).collect(),
            locked: floor.locked,
        }
    }

    fn check(&mut self, dut: &Dut, sent: Sent, floor: &Floor) -> Result<()> {
        let Some(sent) = delayed(&mut self.sent, sent, self.bus.latency() > 0) else {
            return Ok(());
        };
        let selected = self.check_slots(dut, &sent, floor)?;
        let (mut read, mut readers) = (vec![self.slot_read.zero(); self.bus.chains as usize], 0);
        let ordered = !floor.is_mixed(sent.addresses[0]);
        for module in floor.modules.iter().filter(|module| selected & module.head() != 0) {
            readers += 1;
            for (lane, slot) in floor.lanes(module) {
                let pieces = read[lane as usize].iter_mut().zip(self.slot_read.get(dut, slot));
                pieces.for_each(|(word, piece)| *word |= piece);
                if ordered {
                    let written = &sent.interleaved[lane as usize];
                    self.slot_interleaved.expect_lane(dut, slot, written)?;
                }
            }
        }
        self.transfers += u64::from(readers > 0);
        self.multicasts += u64::from(readers > 1);

        let asking = self.slot_request.get(dut);
        let asking = floor.running().filter(|module| asking & module.head() != 0);
        let requests = asking.fold(0, |lines, module| lines | module.route);
        let given = Given { read: (ordered || readers == 0).then_some(read), requests };
        let Some(given) = delayed(&mut self.given, given, self.bus.is_registered()) else {
            return Ok(());
        };
        let found = self.request.get(dut);
        ensure!(found == given.requests, "`request` is {found:#x}, not {:#x}", given.requests);
        given.read.map_or(Ok(()), |lanes| self.read.expect(dut, &lanes))
    }

    /// Checks the shared and the dedicated writes. Returns the slots of the first select.
    fn check_slots(&self, dut: &Dut, sent: &Sent, floor: &Floor) -> Result<u64> {
        let mut found = [0; 8];
        for slot in 0..self.bus.slots {
            self.slot_write.expect_lane(dut, slot, &sent.write)?;
            let selects = self.slot_select.number(dut, slot);
            (0..self.selects).for_each(|n| found[n as usize] |= u64::from(has(selects, n)) << slot);
        }
        for (select, (&address, found)) in sent.addresses.iter().zip(found).enumerate() {
            let wanted = floor.selected(select, address);
            // A slot may miss an address that was sent just before it locked.
            ensure!(
                found == wanted || found == wanted & sent.locked,
                "select {select} with address {address} reaches the slots {found:#x}, not {wanted:#x}"
            );
        }
        Ok(found[0])
    }
}

/// This cycle's value, or with a register the last cycle's.
fn delayed<T>(register: &mut Option<T>, value: T, is_registered: bool) -> Option<T> {
    if is_registered { register.replace(value) } else { Some(value) }
}
