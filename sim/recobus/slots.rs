//! What every ReCoBus has, whatever its port: arming and locking, interrupts and I/O bars.

use fastrand::Rng;

use super::floor::{Floor, has, mask};
use super::one_in;
use super::plan::Step;
use crate::generators::recobus::Recobus;
use crate::host::Result;
use crate::sim::lanes::{Lane, Lanes, Word};
use crate::sim::{Dut, ensure};

pub(super) struct Slots<'a> {
    bus: &'a Recobus,
    pub floor: Floor,
    /// The slots that a write under way is to arm or to lock.
    pub changing: u64,
    rst: Word,
    reset: Word,
    load: Word,
    erase: Word,
    voted_level: Word,
    pub interrupts: Interrupts,
    bars: Bars,
}

impl<'a> Slots<'a> {
    /// Takes the bus through its first reset, which is one cycle long.
    pub fn new(bus: &'a Recobus, dut: &mut Dut) -> Result<Self> {
        let harness = if bus.is_static() { 0 } else { bus.slots };
        let slots = Self {
            bus,
            floor: Floor::new(bus),
            changing: 0,
            rst: Word::new(dut, "rst", 1)?,
            reset: Word::new(dut, "slot_reset", bus.slots)?,
            load: Word::new(dut, "load", harness)?,
            erase: Word::new(dut, "erase", harness)?,
            voted_level: Word::new(dut, "voted_level", harness.min(1))?,
            interrupts: Interrupts::new(bus, dut)?,
            bars: Bars::new(bus, dut)?,
        };
        dut.pulse(dut.port("rst", 1)?);
        Ok(slots)
    }

    /// Starts a cycle. If no write is under way, the last one must have had its effect.
    pub fn follow(&mut self, dut: &mut Dut, writing: bool) -> Result<()> {
        self.rst.set(dut, false);
        let locked = !self.reset.get(dut) & mask(&(0..self.bus.slots));
        let (changed, wanted) = (locked ^ self.floor.locked, self.floor.locked ^ self.changing);
        ensure!(
            locked == wanted || (writing && changed == 0),
            "the locked slots are {locked:#x}, not {wanted:#x}"
        );
        self.floor.locked = locked;
        self.changing ^= changed;
        Ok(())
    }

    /// Does what a step does to the slots. Writing to the port is the caller's part.
    pub fn take(&mut self, dut: &mut Dut, step: &Step) -> Result<()> {
        match *step {
            Step::Write(write) => self.changing |= write.flips(&self.floor),
            Step::Pause => {}
            Step::Reset => {
                self.rst.set(dut, true);
                self.changing = if self.bus.is_static() { self.floor.locked } else { 0 };
                self.interrupts.may_be_low(dut.cycle() + 1);
            }
            Step::Leave(slots) => self.floor.leaving = slots,
            Step::Load(slots) => {
                self.load.set(dut, slots);
                dut.settle();
                self.load.set(dut, 0_u64);
                (self.changing, self.floor.leaving) = (slots & self.floor.locked, 0);
                self.follow(dut, false)?;
            }
            Step::Erase { slots, voted_level } => {
                self.erase.set(dut, slots);
                self.voted_level.set(dut, voted_level);
            }
            Step::Fill(slots, ref module) => {
                self.floor.clear(slots);
                module.iter().for_each(|module| self.floor.place(module.clone()));
            }
        }
        Ok(())
    }

    pub fn drive(&mut self, dut: &mut Dut, rng: &mut Rng) {
        self.interrupts.drive(dut, rng, &self.floor);
        self.bars.drive(dut, rng);
    }

    pub fn check(&mut self, dut: &Dut) -> Result<()> {
        self.interrupts.check(dut)?;
        self.bars.check(dut, self.bus, self.floor.locked)
    }
}

pub(super) struct Interrupts {
    from_slots: Word,
    pub lines: Word,
    /// The level of a module that starts in each slot.
    levels: u64,
    /// For each line, the last cycle in which its modules held it low, and high.
    last: Vec<[Option<u64>; 2]>,
    slots: u32,
}

impl Interrupts {
    fn new(bus: &Recobus, dut: &Dut) -> Result<Self> {
        Ok(Self {
            from_slots: Word::new(dut, "slot_interrupt", bus.slots * bus.interrupts.min(1))?,
            lines: Word::new(dut, "interrupts", bus.interrupts)?,
            levels: 0,
            last: vec![[Some(0), None]; bus.interrupts as usize],
            slots: bus.slots,
        })
    }

    fn may_be_low(&mut self, cycle: u64) {
        self.last.iter_mut().for_each(|last| last[0] = Some(cycle));
    }

    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, floor: &Floor) {
        // Most levels outlast the bound, so that a late line is noticed.
        if one_in(rng, 1 + 4 * (self.last.len() as u32 + 1) / self.slots) {
            self.levels ^= 1 << rng.u32(..self.slots);
        }
        let raised = self.levels & floor.heads();
        self.from_slots.set(dut, raised | (rng.u64(..) & !floor.occupied()));
        let modules = floor.modules.iter().filter(|module| raised & module.head() != 0);
        let lines = modules.flat_map(|it| &it.interrupts).fold(0, |lines, line| lines | 1 << line);
        for (line, last) in (0..).zip(&mut self.last) {
            let last = &mut last[usize::from(has(lines, line))];
            *last = Some(dut.cycle()).max(*last);
        }
    }

    fn check(&self, dut: &Dut) -> Result<()> {
        let (lines, bound) = (self.lines.get(dut), self.last.len() as u64 + 1);
        for (line, last) in (0..).zip(&self.last) {
            let level = usize::from(has(lines, line));
            ensure!(
                last[level].is_some_and(|cycle| cycle + bound >= dut.cycle()),
                "interrupt line {line} is {level}, which its modules have not been for {bound} cycles"
            );
        }
        Ok(())
    }
}

struct Bars {
    start: Lanes,
    end: Lanes,
    to_slots: Lanes,
    from_slots: Lanes,
    driven: Lanes,
    /// What left each slot on each bar in the last cycle.
    passed: Vec<Lane>,
}

impl Bars {
    fn new(bus: &Recobus, dut: &Dut) -> Result<Self> {
        let all = bus.slots * bus.bars;
        Ok(Self {
            start: Lanes::new(dut, "bar_in", bus.bars, bus.bar_bits)?,
            end: Lanes::new(dut, "bar_out", bus.bars, bus.bar_bits)?,
            to_slots: Lanes::new(dut, "slot_bar_in", all, bus.bar_bits)?,
            from_slots: Lanes::new(dut, "slot_bar_out", all, bus.bar_bits)?,
            driven: Lanes::new(dut, "slot_bar_drive", all, 1)?,
            passed: Vec::new(),
        })
    }

    fn drive(&self, dut: &mut Dut, rng: &mut Rng) {
        [self.start, self.from_slots, self.driven].iter().for_each(|it| it.scramble(dut, rng));
    }

    fn check(&mut self, dut: &Dut, bus: &Recobus, locked: u64) -> Result<()> {
        let all = bus.slots * bus.bars;
        let leaving = |n| {
            let replaced = has(locked, n / bus.bars) && self.driven.number(dut, n) != 0;
            if replaced { self.from_slots.get(dut, n) } else { self.to_slots.get(dut, n) }
        };
        let now: Vec<_> = (0..all).map(leaving).collect();
        for bar in 0..bus.bars {
            self.to_slots.expect_lane(dut, bar, &self.start.get(dut, bar))?;
        }
        for (n, stream) in (bus.bars..).zip(if bus.is_static() { &self.passed } else { &now }) {
            match n.checked_sub(all) {
                Some(bar) => self.end.expect_lane(dut, bar, stream)?,
                None => self.to_slots.expect_lane(dut, n, stream)?,
            }
        }
        self.passed = now;
        Ok(())
    }
}
