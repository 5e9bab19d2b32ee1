//! The masters in slots, and the turns that the arbiter owes them.

use fastrand::Rng;

use super::transfers::{Origin, Transfers};
use crate::generators::recobus::{Bus, DATA_BITS, Recobus};
use crate::host::Result;
use crate::sim::lanes::{Lanes, Word};
use crate::sim::master::Request;
use crate::sim::recobus::floor::{Floor, Module, has};
use crate::sim::{Dut, ensure};

/// The most cycles that a request takes to the arbiter, and its reply back.
pub(super) const ROUND_TRIP: u64 = 3;

/// The replies that may still wait in an AXI4-Lite port when the bus is free.
const QUEUED_REPLIES: u64 = 6;

struct Asking {
    request: Request,
    since: u64,
    /// The lines that have had a turn meanwhile.
    passed_by: u64,
}

pub(super) struct Masters {
    request: Word,
    command: Lanes,
    grant: Word,
    done: Word,
    error: Word,
    reply: Lanes,
    word_bits: u32,
    lane_bits: u32,
    lines: Vec<Option<Asking>>,
    /// The cycles in which the last two turns ended, the later one first.
    pub turns: [u64; 2],
    pub served: u64,
    /// The cycles since the last grant in which a waiting master could have had the bus.
    chances: u64,
}

impl Masters {
    pub fn new(bus: &Recobus, port: Bus, dut: &Dut) -> Result<Self> {
        let (slots, lane_bits) =
            (bus.slots * bus.requests.min(1), bus.lane(bus.command_bits(port)));
        Ok(Self {
            request: Word::new(dut, "slot_request", slots)?,
            command: Lanes::new(dut, "slot_command", slots, lane_bits)?,
            grant: Word::new(dut, "slot_grant", slots)?,
            done: Word::new(dut, "slot_done", slots)?,
            error: Word::new(dut, "slot_error", slots)?,
            reply: Lanes::new(dut, "slot_reply", slots, DATA_BITS)?,
            word_bits: bus.address_bits(port) - 2,
            lane_bits,
            lines: (0..bus.requests).map(|_| None).collect(),
            turns: [0; 2],
            served: 0,
            chances: 0,
        })
    }

    /// Drops every request, as in a reset.
    pub fn clear(&mut self) {
        self.lines.fill_with(|| None);
    }

    /// An idle master asks with a chance of `eagerness` in 100.
    pub fn drive(
        &mut self,
        dut: &mut Dut,
        rng: &mut Rng,
        floor: &Floor,
        transfers: &mut Transfers,
        eagerness: u8,
    ) {
        if self.lines.is_empty() {
            return;
        }
        self.command.scramble(dut, rng);
        floor.silence(dut, &self.command);
        let (mut requests, mut present) = (rng.u64(..) & !floor.occupied(), 0_u64);
        for (line, module) in masters(floor) {
            present |= 1 << line;
            let asking = &mut self.lines[line as usize];
            if asking.is_none() && rng.u8(..100) < eagerness {
                let (address, wait) = transfers.choose(rng, floor);
                let request = transfers.invent(rng, address, false);
                transfers.start(dut, floor, Origin::Master(line), request, wait);
                *asking = Some(Asking { request, since: dut.cycle(), passed_by: 0 });
            }
            let request = asking.as_ref().map(|it| it.request);
            requests |= request.map_or(0, |_| module.mask());
            let command = self.encode(request, rng);
            for (lane, slot) in floor.lanes(module) {
                let bits = command >> (lane * self.lane_bits);
                self.command.set(dut, slot, &[bits as u64, (bits >> 64) as u64]);
            }
        }
        self.request.set(dut, requests);

        for (line, asking) in (0..).zip(&mut self.lines) {
            if asking.take_if(|_| !has(present, line)).is_some() {
                transfers
                    .disown(Origin::Orphaned(dut.cycle()), |origin| origin == Origin::Master(line));
            }
        }
    }

    /// `{write, byte_enable, word address, write_data, valid}`
    fn encode(&self, request: Option<Request>, rng: &mut Rng) -> u128 {
        let Some(request) = request else { return rng.u128(..) & !1 };
        let fields = [
            (1, request.write.is_some().into()),
            (4, request.byte_enable.into()),
            (self.word_bits, request.address / 4),
            (DATA_BITS, request.write.unwrap_or(0)),
            (1, 1),
        ];
        fields.into_iter().fold(0, |command, (bits, field)| command << bits | u128::from(field))
    }

    /// Notes a cycle in which the static side is idle, or between two transfers.
    pub fn offer_bus(&mut self, dut: &Dut) -> Result<()> {
        let first = self.lines.iter().flatten().map(|asking| asking.since).min();
        self.chances = first.map_or(0, |since| (self.chances + 1).min(dut.cycle() - since));
        ensure!(
            self.chances <= self.lines.len() as u64 + 2 * ROUND_TRIP + QUEUED_REPLIES,
            "a master in a slot has waited through {} chances of a turn",
            self.chances
        );
        Ok(())
    }

    pub fn check(&mut self, dut: &Dut, floor: &Floor, transfers: &mut Transfers) -> Result<()> {
        let granted = self.grant.get(dut);
        if granted == 0 {
            return Ok(());
        }
        let is_granted = |&line: &u32| floor.selected(1, line) == granted;
        ensure!(
            (0..self.lines.len() as u32).any(|line| is_granted(&line)),
            "the slots {granted:#x} have a grant, and are not one master's"
        );
        self.chances = 0;
        let Some((line, module)) = masters(floor).find(|(_, it)| granted & it.head() != 0) else {
            return Ok(());
        };
        ensure!(self.lines[line as usize].is_some(), "line {line} has a grant with no request");
        let (slot, now) = (module.slots.start, dut.cycle());
        if !has(self.done.get(dut), slot) {
            return Ok(());
        }
        let data = (!has(self.error.get(dut), slot)).then(|| self.reply.number(dut, slot) as u32);
        transfers.end(|transfer| transfer.origin == Origin::Master(line), data)?;
        self.lines[line as usize] = None;
        for asking in self.lines.iter_mut().flatten().filter(|it| it.since + ROUND_TRIP <= now) {
            ensure!(!has(asking.passed_by, line), "line {line} has two turns while another waits");
            asking.passed_by |= 1 << line;
        }
        self.turns = [now, self.turns[0]];
        self.served += 1;
        Ok(())
    }
}

/// The running masters, each with its request line.
fn masters(floor: &Floor) -> impl Iterator<Item = (u32, &Module)> {
    floor.running().filter_map(|module| Some((*module.addresses.get(1)?.first()?, module)))
}
