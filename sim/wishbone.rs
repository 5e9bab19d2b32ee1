//! A Wishbone B4 master, pipelined or classic.

use std::collections::VecDeque;

use fastrand::Rng;

use super::master::{Master, Reply, Request};
use super::verilator::Pin;
use super::{Dut, ensure};
use crate::host::Result;

pub(crate) struct Wishbone {
    cyc: Pin,
    stb: Pin,
    we: Pin,
    adr: Pin,
    sel: Pin,
    dat_i: Pin,
    dat_o: Pin,
    ack: Pin,
    err: Pin,
    /// A classic port has none.
    stall: Option<Pin>,
    queued: VecDeque<Request>,
    /// Requests that have stood on the port, each with its first cycle there.
    open: VecDeque<(Request, u64)>,
    /// The last of them has not been taken yet.
    offering: bool,
}

impl Wishbone {
    /// Finds the slave's ports: with the prefix `wb_`, they are `wb_cyc_i` and so on.
    pub fn new(dut: &Dut, prefix: &str, address_bits: u32, pipelined: bool) -> Result<Self> {
        let port = |name, width| dut.port(&format!("{prefix}{name}"), width);
        Ok(Self {
            cyc: port("cyc_i", 1)?,
            stb: port("stb_i", 1)?,
            we: port("we_i", 1)?,
            adr: port("adr_i", address_bits)?,
            sel: port("sel_i", 4)?,
            dat_i: port("dat_i", 32)?,
            dat_o: port("dat_o", 32)?,
            ack: port("ack_o", 1)?,
            err: port("err_o", 1)?,
            stall: pipelined.then(|| port("stall_o", 1)).transpose()?,
            queued: VecDeque::new(),
            open: VecDeque::new(),
            offering: false,
        })
    }
}

impl Master for Wishbone {
    fn push(&mut self, request: Request) {
        self.queued.push_back(request);
    }

    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, pauses: u8) {
        if !self.offering && !self.queued.is_empty() && rng.u8(..100) >= pauses {
            self.open.extend(self.queued.pop_front().map(|request| (request, dut.cycle())));
            self.offering = true;
        }
        // While idle, either `cyc` or `stb` may be high alone, as behind a shared interconnect.
        let cyc = !self.open.is_empty() || (!self.queued.is_empty() && rng.bool());
        dut.set_bit(self.cyc, cyc);
        dut.set_bit(self.stb, self.offering || (!cyc && rng.bool()));

        let request = self.open.back().filter(|_| self.offering).map(|&(request, _)| request);
        let noise = rng.u32(..);
        dut.set_bit(self.we, request.map_or(rng.bool(), |it| it.write.is_some()));
        dut.set(self.adr, request.map_or(rng.u32(..), |it| it.address).into());
        dut.set(self.sel, request.map_or(rng.u8(..), |it| it.byte_enable).into());
        dut.set(self.dat_i, request.and_then(|it| it.write).unwrap_or(noise).into());
    }

    fn sample(&mut self, dut: &Dut) -> Result<Vec<Reply>> {
        let (ack, err) = (dut.bit(self.ack), dut.bit(self.err));
        ensure!(!(ack && err), "Wishbone `ack` and `err` are high together");
        self.offering &= self.stall.map_or(!ack && !err, |stall| dut.bit(stall));
        if !ack && !err {
            return Ok(Vec::new());
        }
        ensure!(self.open.len() > self.offering.into(), "a Wishbone reply has no request");
        let data = ack.then(|| dut.get(self.dat_o) as u32);
        let oldest = self.open.pop_front();
        Ok(oldest.map(|(request, offered)| Reply { request, data, offered }).into_iter().collect())
    }

    fn clear(&mut self) {
        self.queued.clear();
        self.open.clear();
        self.offering = false;
    }
}
