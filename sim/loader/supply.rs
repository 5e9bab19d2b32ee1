//! Where the loader's file comes from: a stream, or a memory behind AXI4.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::generators::loader::{Loader, Source};
use crate::host::Result;
use crate::sim::axis::{Beat, Pace, Sender};
use crate::sim::verilator::Pin;
use crate::sim::{Dut, ensure};

/// The cycles from a read request to its first beat.
const LATENCY: u64 = 20;

/// A file, and how it is delivered.
#[derive(Default, Clone)]
pub(super) struct Delivery {
    pub file: Vec<u8>,
    pub address: u32,
    pub stalling: bool,
    /// The least cycles from one beat to the next.
    pub period: u64,
    /// The beat before which the supply stops.
    pub stops_at: Option<usize>,
    /// The beat that the memory answers with an error.
    pub fails_at: Option<usize>,
}

pub(super) struct Supply {
    pub delivery: Delivery,
    /// The beats that have been taken.
    pub sent: usize,
    pub lanes: usize,
    due: u64,
    port: Port,
}

enum Port {
    Stream(Sender),
    Memory(Box<Memory>),
}

struct Memory {
    request: [Pin; 4],
    arvalid: Pin,
    arready: Pin,
    rdata: Pin,
    rresp: Pin,
    rlast: Pin,
    rvalid: Pin,
    rready: Pin,
    paces: [Pace; 2],
    /// A request that was offered and not taken.
    held: Option<[u64; 4]>,
    accepting: bool,
    answering: bool,
    /// For each beat that was asked for: its cycle, its place in the file, and `rlast`.
    open: VecDeque<(u64, usize, bool)>,
}

impl Supply {
    pub fn new(core: &Loader, dut: &Dut) -> Result<Self> {
        let width = core.file_width();
        let pin = |name, width| dut.port(&format!("m_axi_{name}"), width);
        let port = match core.source {
            Source::Stream => Port::Stream(Sender::new(dut, "s_axis", width)?),
            Source::Axi4 => Port::Memory(Box::new(Memory {
                request: [
                    pin("araddr", 32)?,
                    pin("arlen", 8)?,
                    pin("arsize", 3)?,
                    pin("arburst", 2)?,
                ],
                arvalid: pin("arvalid", 1)?,
                arready: pin("arready", 1)?,
                rdata: pin("rdata", width)?,
                rresp: pin("rresp", 2)?,
                rlast: pin("rlast", 1)?,
                rvalid: pin("rvalid", 1)?,
                rready: pin("rready", 1)?,
                paces: Default::default(),
                held: None,
                accepting: false,
                answering: false,
                open: VecDeque::new(),
            })),
        };
        Ok(Self { delivery: Delivery::default(), sent: 0, lanes: width as usize / 8, due: 0, port })
    }

    /// Whether nothing is left over that could leak into the next load.
    pub fn is_drained(&self) -> bool {
        match &self.port {
            Port::Stream(_) => self.sent * self.lanes >= self.delivery.file.len(),
            Port::Memory(memory) => memory.open.is_empty() && memory.held.is_none(),
        }
    }

    pub fn drive(&mut self, dut: &mut Dut, rng: &mut Rng) {
        let Delivery { ref file, stalling, stops_at, fails_at, .. } = self.delivery;
        let flowing = dut.cycle() >= self.due && stops_at.is_none_or(|stop| self.sent < stop);
        match &mut self.port {
            Port::Stream(sender) => {
                let beat = Beat::of(file, self.sent, self.lanes).filter(|_| flowing);
                sender.drive(dut, rng, beat, stalling);
            }
            Port::Memory(memory) => {
                memory.accepting = memory.paces[0].willing(rng, stalling);
                let next = memory.open.front().filter(|next| flowing && next.0 <= dut.cycle());
                let next = next.filter(|_| memory.paces[1].willing(rng, stalling));
                let beat = next.and_then(|next| Beat::of(file, next.1, self.lanes));
                let fails = next.map_or(rng.bool(), |next| Some(next.1) == fails_at);
                memory.answering = next.is_some();
                dut.set_bit(memory.arready, memory.accepting);
                dut.set_bit(memory.rvalid, memory.answering);
                dut.set(
                    memory.rdata,
                    beat.filter(|_| !fails).map_or(rng.u64(..), |beat| beat.data),
                );
                dut.set(memory.rresp, if fails { rng.u64(2..4) } else { 0 });
                dut.set_bit(memory.rlast, next.is_some_and(|next| next.2));
            }
        }
    }

    pub fn sample(&mut self, dut: &Dut) -> Result<()> {
        let taken = match &mut self.port {
            Port::Stream(sender) => sender.taken(dut),
            Port::Memory(memory) => memory.sample(dut, &self.delivery, self.lanes as u64)?,
        };
        if taken {
            (self.sent, self.due) = (self.sent + 1, dut.cycle() + self.delivery.period);
        }
        Ok(())
    }
}

impl Memory {
    fn sample(&mut self, dut: &Dut, delivery: &Delivery, lanes: u64) -> Result<bool> {
        if self.answering {
            ensure!(dut.bit(self.rready), "the loader stalls read data");
            self.open.pop_front();
        }
        let request = dut.bit(self.arvalid).then(|| self.request.map(|pin| dut.get(pin)));
        ensure!(
            self.held.is_none() || self.held == request,
            "a read request changed before it was taken"
        );
        self.held = request.filter(|_| !self.accepting);
        if let Some([address, more, size, burst]) = request.filter(|_| self.accepting) {
            let (start, last) = (u64::from(delivery.address), address + more * lanes);
            ensure!(
                burst == 1 && 1 << size == lanes && more < 16,
                "a burst is not INCR of up to 16 whole beats"
            );
            ensure!(
                address >> 12 == last >> 12,
                "the burst at {address:#x} crosses a 4 kB boundary"
            );
            let inside = start <= address && last < start + delivery.file.len() as u64;
            ensure!(inside, "the burst at {address:#x} reads outside the file");
            let first = (address - start) / lanes;
            self.open.extend(
                (0..=more).map(|n| (dut.cycle() + LATENCY, (first + n) as usize, n == more)),
            );
        }
        Ok(self.answering)
    }
}
