//! An AXI4-Lite master whose five channels pause independently.

use std::collections::VecDeque;

use fastrand::Rng;

use super::Script;
use super::master::{Master, Reply, Request};
use super::verilator::Pin;
use super::{Dut, ensure};
use crate::host::Result;

const OKAY: u64 = 0;
const SLVERR: u64 = 2;

pub(crate) struct AxiLite {
    writes: Direction,
    reads: Direction,
}

struct Direction {
    name: &'static str,
    channels: Vec<Channel>,
    valid: Pin,
    ready: Pin,
    response: Pin,
    data: Option<Pin>,
    /// The requests with no reply yet, each with its first cycle on the port.
    open: VecDeque<(Request, Option<u64>)>,
    /// A reply that was not taken, and must stay.
    held: Option<(u64, u32)>,
}

/// A port of a request channel, and what a request puts on it.
type Field = (Pin, fn(&Request) -> u32);

struct Channel {
    valid: Pin,
    ready: Pin,
    fields: Vec<Field>,
    /// How many of the open requests it has delivered.
    sent: usize,
    offering: bool,
}

impl AxiLite {
    /// Finds the slave's ports: with the prefix `s_axi_`, they are `s_axi_awaddr` and so on.
    pub fn new(dut: &Dut, prefix: &str, address_bits: u32) -> Result<Self> {
        let port = |name: &str, width| dut.port(&format!("{prefix}{name}"), width);
        let channel = |name: &str, fields: Vec<Field>| -> Result<Channel> {
            let valid = port(&format!("{name}valid"), 1)?;
            let ready = port(&format!("{name}ready"), 1)?;
            Ok(Channel { valid, ready, fields, sent: 0, offering: false })
        };
        let direction = |name, channels, data| -> Result<Direction> {
            Ok(Direction {
                name,
                channels,
                valid: port(&format!("{name}valid"), 1)?,
                ready: port(&format!("{name}ready"), 1)?,
                response: port(&format!("{name}resp"), 2)?,
                data,
                open: VecDeque::new(),
                held: None,
            })
        };
        let aw = channel("aw", vec![(port("awaddr", address_bits)?, |it| it.address)])?;
        let ar = channel("ar", vec![(port("araddr", address_bits)?, |it| it.address)])?;
        let data: Field = (port("wdata", 32)?, |it| it.write.unwrap_or(0));
        let w = channel("w", vec![data, (port("wstrb", 4)?, |it| it.byte_enable.into())])?;
        Ok(Self {
            writes: direction("b", vec![aw, w], None)?,
            reads: direction("r", vec![ar], Some(port("rdata", 32)?))?,
        })
    }
}

impl Master for AxiLite {
    fn push(&mut self, request: Request) {
        let direction = if request.write.is_some() { &mut self.writes } else { &mut self.reads };
        direction.open.push_back((request, None));
    }

    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, pauses: u8) {
        self.writes.drive(dut, rng, pauses);
        self.reads.drive(dut, rng, pauses);
    }

    fn sample(&mut self, dut: &Dut) -> Result<Vec<Reply>> {
        Ok(self.writes.sample(dut)?.into_iter().chain(self.reads.sample(dut)?).collect())
    }

    fn clear(&mut self) {
        for direction in [&mut self.writes, &mut self.reads] {
            direction.open.clear();
            direction.held = None;
            direction.channels.iter_mut().for_each(|it| (it.sent, it.offering) = (0, false));
        }
    }
}

impl Direction {
    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, pauses: u8) {
        for channel in &mut self.channels {
            let next = self.open.get_mut(channel.sent);
            let next = next.filter(|_| channel.offering || rng.u8(..100) >= pauses);
            channel.offering = next.is_some();
            dut.set_bit(channel.valid, channel.offering);
            for (pin, value) in &channel.fields {
                dut.set(*pin, next.as_ref().map_or(rng.u32(..), |it| value(&it.0)).into());
            }
            if let Some((_, offered)) = next {
                offered.get_or_insert(dut.cycle());
            }
        }
        dut.set_bit(self.ready, rng.u8(..100) >= pauses);
    }

    fn sample(&mut self, dut: &Dut) -> Result<Option<Reply>> {
        let name = self.name;
        let data = self.data.map_or(0, |pin| dut.get(pin) as u32);
        let shown = dut.bit(self.valid).then(|| (dut.get(self.response), data));
        ensure!(self.held.is_none() || self.held == shown, "a reply changed before `{name}ready`");
        let delivered = self.channels.iter().all(|channel| channel.sent > 0);
        ensure!(shown.is_none() || delivered, "`{name}valid` is high before a whole request");
        for channel in self.channels.iter_mut().filter(|it| it.offering && dut.bit(it.ready)) {
            (channel.sent, channel.offering) = (channel.sent + 1, false);
        }

        self.held = shown.filter(|_| !dut.bit(self.ready));
        let Some((response, data)) = shown.filter(|_| self.held.is_none()) else { return Ok(None) };
        ensure!([OKAY, SLVERR].contains(&response), "`{name}resp` is {response}");
        self.channels.iter_mut().for_each(|channel| channel.sent -= 1);
        let data = (response == OKAY).then_some(data);
        let reply = |(request, offered): (_, Option<u64>)| {
            offered.map(|offered| Reply { request, data, offered })
        };
        Ok(self.open.pop_front().and_then(reply))
    }
}

/// Whole transfers on an idle port whose signals start with `port`.
impl Script {
    pub(super) fn axi_write(&mut self, port: &str, address: u64, word: u64) {
        let pin = |name: &str| format!("{port}_{name}");
        self.set(&pin("awaddr"), address).set(&pin("wdata"), word).set(&pin("wstrb"), 15);
        self.set(&pin("awvalid"), 1).set(&pin("wvalid"), 1).set(&pin("bready"), 1);
        self.expect(&pin("awready"), 1).expect(&pin("wready"), 1).tick();
        self.set(&pin("awvalid"), 0).set(&pin("wvalid"), 0);
        self.expect(&pin("bvalid"), 1).expect(&pin("bresp"), 0).wait();
    }

    /// With no word, the reply must be SLVERR.
    pub(super) fn axi_read(&mut self, port: &str, address: u64, word: Option<u64>) {
        let pin = |name: &str| format!("{port}_{name}");
        self.set(&pin("araddr"), address).set(&pin("rready"), 1);
        self.expect(&pin("arready"), 1).pulse(&pin("arvalid")).expect(&pin("rvalid"), 1);
        match word {
            Some(word) => self.expect(&pin("rresp"), 0).expect(&pin("rdata"), word).wait(),
            None => self.expect(&pin("rresp"), 2).wait(),
        };
    }
}
