//! Follows each transfer from its master to the modules, answers it there, and checks its reply.

use fastrand::Rng;

use crate::generators::recobus::{Bus, DATA_BITS, Recobus};
use crate::host::{Error, Result};
use crate::sim::lanes::{Lanes, Word};
use crate::sim::master::Request;
use crate::sim::recobus::floor::{Floor, Module, has};
use crate::sim::recobus::one_in;
use crate::sim::{Dut, ensure};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Traffic,
    Configuration,
    /// The master on this request line.
    Master(u32),
    /// Nobody waits for it. It may be at the slots until this cycle.
    Abandoned(u64),
    /// Its master was removed in this cycle, perhaps after the arbiter had copied its command.
    Orphaned(u64),
}

pub(super) struct Transfer {
    pub origin: Origin,
    pub request: Request,
    pub started: u64,
    /// The cycles for which its modules hold their ack off.
    wait: u32,
    /// The cycles for which they have been selected.
    pub seen: u32,
    /// The first slots of the modules that have had its address all along.
    steady: u64,
    /// The cycle of the ack, and the read data unless its lanes have no defined order.
    pub answer: Option<(u64, Option<u32>)>,
    /// For a read of the control registers, the values that the interrupt lines have had.
    interrupts: Vec<u32>,
}

pub(super) struct Transfers<'a> {
    bus: &'a Recobus,
    port: Bus,
    pub open: Vec<Transfer>,
    select: Word,
    write: Word,
    address: Lanes,
    byte_enable: Lanes,
    write_data: Lanes,
    ack: Word,
    read_data: Lanes,
    pub answered: u64,
    pub multicasts: u64,
    pub errors: u64,
}

impl<'a> Transfers<'a> {
    pub fn new(bus: &'a Recobus, port: Bus, dut: &Dut) -> Result<Self> {
        let slots = |name, width| Lanes::new(dut, name, bus.slots, width);
        let written = if bus.interleaved_writes > 0 { bus.lane(DATA_BITS) } else { DATA_BITS };
        Ok(Self {
            bus,
            port,
            open: Vec::new(),
            select: Word::new(dut, "slot_select", bus.slots)?,
            write: Word::new(dut, "slot_write", bus.slots)?,
            address: slots("slot_address", port.offset_bits - 2)?,
            byte_enable: slots("slot_byte_enable", 4)?,
            write_data: slots("slot_write_data", written)?,
            ack: Word::new(dut, "slot_ack", bus.slots)?,
            read_data: slots("slot_read_data", bus.lane(DATA_BITS))?,
            answered: 0,
            multicasts: 0,
            errors: 0,
        })
    }

    /// The module address of the control registers.
    pub fn control(&self) -> u32 {
        (1 << self.bus.select_bits) - 1
    }

    fn module(&self, request: &Request) -> u32 {
        request.address >> self.port.offset_bits
    }

    pub fn is_control(&self, request: &Request) -> bool {
        self.module(request) == self.control()
    }

    /// What tells a transfer from the other open ones at the slots: `write`, the word and the bytes.
    fn tag(&self, request: &Request) -> (bool, u64, u64) {
        let offset = request.address & ((1 << self.port.offset_bits) - 1);
        (request.write.is_some(), (offset / 4).into(), request.byte_enable.into())
    }

    fn at_slots(&self, tag: (bool, u64, u64)) -> Option<usize> {
        self.open
            .iter()
            .position(|it| !self.is_control(&it.request) && self.tag(&it.request) == tag)
    }

    /// Chooses a module address and a wait. Long transfers are rare enough to leave time for others.
    pub fn choose(&self, rng: &mut Rng, floor: &Floor) -> (u32, u32) {
        let timeout = self.port.timeout;
        let slow = one_in(rng, (timeout / 2).max(5));
        let module = rng.choice(&floor.modules).filter(|it| slow || floor.is_running(it));
        let known = module.and_then(|it| rng.choice(&it.addresses[0])).copied();
        match known {
            Some(address) if slow && rng.bool() => {
                let waits = [timeout - 1, timeout, rng.u32(..timeout)];
                (address, waits[rng.usize(..3)])
            }
            _ if slow => (rng.u32(..self.control()), 0),
            Some(address) if !one_in(rng, 16) => (address, rng.u32(..6).saturating_sub(3)),
            _ => (self.control(), 0),
        }
    }

    /// A random request for this module. AXI4-Lite reads whole words only.
    pub fn invent(&self, rng: &mut Rng, module: u32, reads_words: bool) -> Request {
        loop {
            let (mut word, write) = (rng.u32(..1 << (self.port.offset_bits - 2)), rng.bool());
            if module == self.control() && write {
                // These hold no register.
                word = [0, 4, 5, 6, 7][rng.usize(..5)];
            }
            let request = Request {
                address: module << self.port.offset_bits | word << 2,
                write: write.then(|| rng.u32(..)),
                byte_enable: if reads_words && !write { 0xF } else { rng.u8(..16) },
            };
            if self.at_slots(self.tag(&request)).is_none() {
                return request;
            }
        }
    }

    pub fn start(&mut self, dut: &Dut, floor: &Floor, origin: Origin, request: Request, wait: u32) {
        self.open.push(Transfer {
            origin,
            request,
            started: dut.cycle(),
            wait,
            seen: 0,
            steady: floor.selected(0, self.module(&request)) & floor.heads(),
            answer: None,
            interrupts: Vec::new(),
        });
    }

    /// Gives the chosen transfers another origin, and counts them.
    pub fn disown(&mut self, origin: Origin, chosen: impl Fn(Origin) -> bool) -> u64 {
        let count = self.count(&chosen);
        self.open.iter_mut().filter(|it| chosen(it.origin)).for_each(|it| it.origin = origin);
        count as u64
    }

    pub fn forget_masters_before(&mut self, cycle: u64) {
        self.open.retain(|it| !matches!(it.origin, Origin::Orphaned(gone) if gone < cycle));
    }

    pub fn count(&self, chosen: impl Fn(Origin) -> bool) -> usize {
        self.open.iter().filter(|it| chosen(it.origin)).count()
    }

    /// Plays the modules for a cycle, once the selects have settled.
    pub fn serve(&mut self, dut: &mut Dut, rng: &mut Rng, floor: &Floor) -> Result<()> {
        let (now, heads) = (dut.cycle(), floor.heads());
        self.open.retain(|it| !matches!(it.origin, Origin::Abandoned(until) if until < now));
        self.open.iter_mut().for_each(|transfer| transfer.steady &= heads);
        self.read_data.scramble(dut, rng);
        floor.silence(dut, &self.read_data);

        let (selected, occupied) = (self.select.get(dut), floor.occupied());
        ensure!(selected & !occupied == 0, "the slots {selected:#x} are selected, with no module");
        let acks = match selected & heads {
            0 => 0,
            called => self.answer(dut, floor, called)?,
        };
        self.ack.set(dut, acks | (rng.u64(..) & (!occupied | (heads & !selected))));
        Ok(())
    }

    /// Checks what the modules that start in these slots see. Returns their acks.
    fn answer(&mut self, dut: &Dut, floor: &Floor, called: u64) -> Result<u64> {
        let tag_at = |slot| {
            let write = has(self.write.get(dut), slot);
            (write, self.address.number(dut, slot), self.byte_enable.number(dut, slot))
        };
        let tag = tag_at(called.trailing_zeros());
        let Some(index) = self.at_slots(tag) else {
            return Err(Error::check(format!(
                "the slots {called:#x} see a transfer that nobody asked for: \
                 (write, word, byte enable) = {tag:x?}"
            )));
        };
        let Transfer { request, steady, seen, answer, wait, .. } = self.open[index];
        let address = self.module(&request);
        let wanted = floor.selected(0, address) & floor.heads();
        ensure!(
            called & !wanted == 0 && steady & !called == 0,
            "{request:x?} selects the modules at {called:#x}, not {wanted:#x}"
        );
        ensure!(answer.is_none(), "{request:x?} is still selected after its ack");
        ensure!(seen < self.port.timeout, "{request:x?} is still selected after its time-out");

        let (mut word, ordered) = (0, !floor.is_mixed(address));
        for module in floor.modules.iter().filter(|module| called & module.head() != 0) {
            ensure!(tag_at(module.slots.start) == tag, "the modules of {request:x?} disagree");
            if let Some(data) = request.write {
                self.check_written(dut, floor, module, data.into(), ordered)?;
            }
            for (lane, slot) in floor.lanes(module) {
                word |= self.read_data.number(dut, slot) << (lane * self.bus.lane(DATA_BITS));
            }
        }
        self.open[index].seen += 1;
        if seen < wait {
            return Ok(0);
        }
        self.open[index].answer = Some((dut.cycle(), ordered.then_some(word as u32)));
        self.answered += 1;
        self.multicasts += u64::from(called.count_ones() > 1);
        Ok(called)
    }

    fn check_written(
        &self,
        dut: &Dut,
        floor: &Floor,
        module: &Module,
        data: u64,
        ordered: bool,
    ) -> Result<()> {
        if self.bus.interleaved_writes == 0 {
            return self.write_data.expect_lane(dut, module.slots.start, &[data]);
        }
        floor.lanes(module).filter(|_| ordered).try_for_each(|(lane, slot)| {
            self.write_data.expect_lane(dut, slot, &[data >> (lane * self.bus.lane(DATA_BITS))])
        })
    }

    /// Notes the interrupt lines of this cycle, and fails if a transfer does not end.
    pub fn watch(&mut self, dut: &Dut, interrupts: u32, patience: u64) -> Result<()> {
        for transfer in &mut self.open {
            if transfer.request.write.is_none() && !transfer.interrupts.contains(&interrupts) {
                transfer.interrupts.push(interrupts);
            }
            ensure!(
                dut.cycle() - transfer.started <= patience
                    || matches!(transfer.origin, Origin::Orphaned(_)),
                "{:x?} has had no reply for {patience} cycles",
                transfer.request
            );
        }
        Ok(())
    }

    /// Checks the reply to the oldest transfer that is chosen. `None` is a bus error.
    pub fn end(
        &mut self,
        chosen: impl Fn(&Transfer) -> bool,
        data: Option<u32>,
    ) -> Result<Transfer> {
        let index = self.open.iter().position(chosen);
        let transfer =
            self.open.remove(index.ok_or_else(|| Error::check("a reply has no request"))?);
        let (request, is_write) = (transfer.request, transfer.request.write.is_some());
        match (transfer.answer, data) {
            _ if self.is_control(&request) => ensure!(
                data.is_some_and(|data| is_write || transfer.interrupts.contains(&data)),
                "{request:x?} to the control registers gives {data:x?}"
            ),
            (Some((_, word)), Some(data)) => ensure!(
                is_write || word.is_none_or(|word| word == data),
                "{request:x?} reads {data:#x}, not {:#x}",
                word.unwrap_or_default()
            ),
            (None, None) => ensure!(
                transfer.steady == 0 || transfer.seen == self.port.timeout,
                "{request:x?} ends in a bus error after {} cycles at its module",
                transfer.seen
            ),
            (answer, _) => {
                let [module, master] =
                    if answer.is_some() { ["an ack", "a bus error"] } else { ["no ack", "an ack"] };
                return Err(Error::check(format!(
                    "{request:x?} had {module} from its module, and ends in {master}"
                )));
            }
        }
        self.errors += u64::from(data.is_none());
        Ok(transfer)
    }
}
