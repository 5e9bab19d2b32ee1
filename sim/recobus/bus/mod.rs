//! A bus port: one master configures the bus, with its own traffic and that of others in between.

mod masters;
mod transfers;

use fastrand::Rng;

use super::one_in;
use super::plan::{Plan, Step, Write};
use super::slots::Slots;
use crate::generators::recobus::{Bus, Protocol, Recobus, Timing, register};
use crate::host::{Report, Result};
use crate::sim::axi_lite::AxiLite;
use crate::sim::master::{Master, Reply, Request};
use crate::sim::wishbone::Wishbone;
use crate::sim::{Dut, ensure};
use masters::{Masters, ROUND_TRIP};
use transfers::{Origin, Transfer, Transfers};

/// The requests that the static side keeps open, which is enough to fill every register.
const DEPTH: usize = 8;
const BURST: usize = 256;
/// The last module is given so many, since on a small bus no other master may have lasted long.
const MASTER_TURNS: u64 = 200;

/// How the masters behave during one reconfiguration. Each is a chance in 100.
#[derive(Default)]
struct Mood {
    pauses: u8,
    traffic: u8,
    masters: u8,
}

struct System<'a> {
    bus: &'a Recobus,
    port: Bus,
    host: Box<dyn Master>,
    slots: Slots<'a>,
    transfers: Transfers<'a>,
    masters: Masters,
    mood: Mood,
    last_reply: u64,
    /// The last cycle in which the static side may not have had the bus to itself.
    last_shared: u64,
    /// The last cycle in which a slot may still see something from before a reset.
    last_reset: u64,
    abandoned: u64,
}

pub(super) fn run(bus: &Recobus, port: Bus, dut: &mut Dut, rng: &mut Rng) -> Result<Report> {
    let (mut system, mut plan) = (System::new(bus, port, dut)?, Plan::new(bus, rng));
    system.carry_out(dut, rng, &mut plan)?;
    while !plan.is_done(dut.cycle()) {
        let mut choose = |chances: [u8; 4]| chances[rng.usize(..4)];
        system.mood = Mood {
            pauses: choose([0, 0, 20, 60]),
            traffic: choose([10, 25, 25, 50]),
            masters: choose([0, 2, 10, 90]),
        };
        plan.extend(&system.slots.floor, rng);
        system.carry_out(dut, rng, &mut plan)?;
    }
    system.mood = Mood::default();
    plan.leave_one(&system.slots.floor, rng);
    system.carry_out(dut, rng, &mut plan)?;
    let rate = system.burst(dut, rng)?;
    system.mood = Mood { pauses: 0, traffic: 25, masters: 50 };
    let served = system.masters.served;
    while bus.requests > 0 && system.masters.served < served + MASTER_TURNS {
        plan.steps.push_back(Step::Pause);
        system.carry_out(dut, rng, &mut plan)?;
    }
    Ok(plan
        .report()
        .with("transfers", system.transfers.answered)
        .with("multicasts", system.transfers.multicasts)
        .with("bus_errors", system.transfers.errors)
        .with("abandoned", system.abandoned)
        .with("master_transfers", (bus.requests > 0).then_some(system.masters.served))
        .with("transfers_per_clock", rate))
}

fn is_host(origin: Origin) -> bool {
    matches!(origin, Origin::Traffic | Origin::Configuration)
}

/// Reads and writes take turns, so a request waits only for those that were already under way.
fn check_turns(replies: &[(u64, Reply)]) -> Result<()> {
    for (n, (_, Reply { request, offered, .. })) in replies.iter().enumerate() {
        let is_rival = |(cycle, other): &&(u64, Reply)| {
            cycle > offered && other.request.write.is_some() != request.write.is_some()
        };
        let rivals = replies[..n].iter().rev().take_while(is_rival).count();
        ensure!(rivals <= 3, "{request:x?} waited for {rivals} transfers of the other direction");
    }
    Ok(())
}

impl<'a> System<'a> {
    fn new(bus: &'a Recobus, port: Bus, dut: &mut Dut) -> Result<Self> {
        let bits = bus.address_bits(port);
        let host: Box<dyn Master> = match port.protocol {
            Protocol::AxiLite => Box::new(AxiLite::new(dut, "s_axi_", bits)?),
            protocol => Box::new(Wishbone::new(dut, "wb_", bits, protocol == Protocol::Wishbone)?),
        };
        Ok(Self {
            bus,
            port,
            host,
            transfers: Transfers::new(bus, port, dut)?,
            masters: Masters::new(bus, port, dut)?,
            slots: Slots::new(bus, dut)?,
            mood: Mood::default(),
            last_reply: 0,
            last_shared: 0,
            last_reset: 0,
            abandoned: 0,
        })
    }

    fn is_axi(&self) -> bool {
        self.port.protocol == Protocol::AxiLite
    }

    fn is_writing(&self) -> bool {
        self.transfers.count(|origin| origin == Origin::Configuration) > 0
    }

    /// Runs until the plan's steps have all had their effect.
    fn carry_out(&mut self, dut: &mut Dut, rng: &mut Rng, plan: &mut Plan) -> Result<()> {
        loop {
            let writing = self.is_writing();
            self.slots.follow(dut, writing)?;
            if plan.steps.is_empty() && !writing {
                return Ok(());
            }
            let has_room = self.transfers.count(is_host) < DEPTH;
            // Whatever arms or locks a slot goes alone, so that nothing else can have done it.
            let is_due = |step: &Step| match step {
                Step::Write(write) if write.flips(&self.slots.floor) == 0 => {
                    has_room && self.slots.changing == 0
                }
                Step::Pause => self.slots.changing == 0,
                _ => !writing,
            };
            let mut resetting = false;
            if has_room && rng.u8(..100) < self.mood.traffic {
                let (module, wait) = self.transfers.choose(rng, &self.slots.floor);
                let request = self.transfers.invent(rng, module, self.is_axi());
                self.push(dut, Origin::Traffic, request, wait);
            } else if !writing && !self.is_axi() && self.mood.traffic > 0 && one_in(rng, 24) {
                self.host.clear();
                self.abandoned += self.transfers.disown(Origin::Abandoned(dut.cycle()), is_host);
                self.last_shared = dut.cycle();
            } else if let Some(step) =
                plan.steps.front().is_some_and(is_due).then(|| plan.steps.pop_front()).flatten()
            {
                self.slots.take(dut, &step)?;
                resetting = matches!(step, Step::Reset);
                if let Step::Write(write) = step {
                    self.push(dut, Origin::Configuration, self.encode(write), 0);
                }
            }
            self.cycle(dut, rng, resetting)?;
        }
    }

    /// Measures the rate between the first and the last reply of a burst with no wait states.
    fn burst(&mut self, dut: &mut Dut, rng: &mut Rng) -> Result<f64> {
        let (mut pushed, mut replies) = (0, Vec::new());
        while replies.len() < BURST {
            self.slots.follow(dut, false)?;
            while pushed < BURST && self.transfers.count(is_host) < DEPTH {
                self.push(dut, Origin::Traffic, self.transfers.invent(rng, 0, self.is_axi()), 0);
                pushed += 1;
            }
            let now = dut.cycle();
            replies.extend(self.cycle(dut, rng, false)?.into_iter().map(|reply| (now, reply)));
        }
        if self.is_axi() {
            check_turns(&replies)?;
        }
        Ok((BURST - 1) as f64 / (replies[BURST - 1].0 - replies[0].0) as f64)
    }

    fn push(&mut self, dut: &Dut, origin: Origin, request: Request, wait: u32) {
        self.host.push(request);
        self.transfers.start(dut, &self.slots.floor, origin, request, wait);
    }

    fn encode(&self, write: Write) -> Request {
        let mask = |offset, slots: u64| match slots as u32 {
            0 if self.bus.is_static() => (offset + 4, (slots >> 32) as u32),
            low => (offset, low),
        };
        let (offset, data) = match write {
            Write::Position { select, address, position } => {
                ([register::POSITION, register::MASTER_POSITION][select], position << 8 | address)
            }
            Write::Route(lines) => (register::ROUTE, lines as u32),
            Write::Shift { slots, bit: false, .. } => mask(register::SHIFT0, slots),
            Write::Shift { slots, bit: true, .. } => mask(register::SHIFT1, slots),
            Write::Arm(slots) => mask(register::ARM, slots),
            Write::Lock(slots) => mask(register::LOCK, slots),
        };
        Request::write(self.transfers.control() << self.port.offset_bits | offset, data)
    }

    /// Returns the replies to the static side.
    fn cycle(&mut self, dut: &mut Dut, rng: &mut Rng, resetting: bool) -> Result<Vec<Reply>> {
        let (now, floor) = (dut.cycle(), &self.slots.floor);
        if resetting {
            self.last_reset = now + 1;
            self.host.clear();
            self.masters.clear();
            self.transfers.disown(Origin::Abandoned(self.last_reset), |_| true);
        }
        let recovered = now > self.last_reset;
        let eagerness = if recovered { self.mood.masters } else { 0 };
        self.host.drive(dut, rng, self.mood.pauses);
        self.masters.drive(dut, rng, floor, &mut self.transfers, eagerness);
        if self.bus.timing == Timing::Combinational {
            dut.settle();
        }
        self.transfers.serve(dut, rng, floor)?;
        self.slots.drive(dut, rng);
        dut.settle();

        self.slots.check(dut)?;
        let interrupts = self.slots.interrupts.lines.get(dut) as u32;
        self.transfers.watch(dut, interrupts, self.patience())?;
        if self.transfers.count(|origin| !is_host(origin)) > 0 {
            self.last_shared = now;
        }
        if recovered {
            self.masters.check(dut, &self.slots.floor, &mut self.transfers)?;
        }
        let replies = if resetting { Vec::new() } else { self.host.sample(dut)? };
        for reply in &replies {
            let chosen = |it: &Transfer| is_host(it.origin) && it.request == reply.request;
            let transfer = self.transfers.end(chosen, reply.data)?;
            if !self.is_axi() {
                self.check_time(now, reply, &transfer)?;
            }
            self.last_reply = now;
            // A master that had gone before this transfer began has had its last turn.
            self.transfers.forget_masters_before(transfer.started);
        }
        if !replies.is_empty() || self.transfers.count(is_host) == 0 {
            self.masters.offer_bus(dut)?;
        }
        dut.edge();
        Ok(replies)
    }

    /// The cycles in which a transfer must end, if every one before it runs into its time-out.
    fn patience(&self) -> u64 {
        let ahead = 2 * (2 * DEPTH as u64 + u64::from(self.bus.requests));
        ahead * u64::from(self.port.timeout + self.bus.requests + 16)
    }

    /// Wishbone has no registers of its own, so the manual gives the very cycle of a reply.
    fn check_time(&self, now: u64, reply: &Reply, transfer: &Transfer) -> Result<()> {
        let rest = match self.bus.timing {
            Timing::Combinational => 1,
            Timing::Pipelined => 0,
            Timing::Registered => 2,
        };
        let (request, start) = (reply.request, reply.offered.max(self.last_reply + rest));
        ensure!(
            self.masters.turns[1] <= start + ROUND_TRIP,
            "masters in slots had two turns while {request:x?} waited"
        );
        if start <= self.last_shared + 4 * ROUND_TRIP {
            return Ok(());
        }
        let is_control = self.transfers.is_control(&request);
        let cycles = match transfer.answer {
            _ if is_control => 1,
            Some(_) => transfer.seen,
            None => self.port.timeout,
        };
        let due = start + u64::from(self.bus.latency() + cycles - 1);
        ensure!(
            now == due || (is_control && now < due),
            "the reply to {request:x?} is due in cycle {due}"
        );
        Ok(())
    }
}
