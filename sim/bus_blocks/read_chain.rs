//! Reads modules of every width and position while all other slots drive noise.

use fastrand::Rng;

use crate::generators::bus_blocks::ReadChain;
use crate::host::{Report, Result};
use crate::sim::lanes::Lanes;
use crate::sim::{Bench, Dut, Script};

const READS: u32 = 10_000;

impl Bench for ReadChain {
    fn script(&self, script: &mut Script) {
        let mut rng = Rng::with_seed(1);
        for slot in 0..self.slots {
            let driven = Vec::from_iter((0..self.slots * self.lane).map(|_| rng.bool()));
            for (bit, &value) in (0..).zip(&driven) {
                script.set_bit("slot_data", bit, value);
            }
            for bit in 0..self.chains * self.lane {
                let value = driven[(slot * self.lane + bit % self.lane) as usize];
                script.expect_bit(
                    "chain_data",
                    bit,
                    value && bit / self.lane == slot % self.chains,
                );
            }
            script.set("slot_select", 1 << slot).tick();
        }
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let select = dut.port("slot_select", self.slots)?;
        let slot_data = Lanes::new(dut, "slot_data", self.slots, self.lane)?;
        let chain_data = Lanes::new(dut, "chain_data", self.chains, self.lane)?;
        let (slots, chains) = (self.slots as usize, self.chains as usize);
        for _ in 0..READS {
            let driven: Vec<_> = (0..slots).map(|_| slot_data.random(rng)).collect();
            let (mut selected, mut wanted) = (0, vec![chain_data.zero(); chains]);
            // An empty address, one module, or a multicast.
            for _ in 0..rng.usize(0..=2) {
                let first = rng.usize(..slots);
                let width = rng.usize(1..=chains.min(slots - first));
                for (slot, lane) in driven.iter().enumerate().skip(first).take(width) {
                    selected |= 1 << slot;
                    wanted[slot % chains].iter_mut().zip(lane).for_each(|(sum, it)| *sum |= it);
                }
            }
            dut.set(select, selected);
            slot_data.drive(dut, &driven);
            dut.settle();
            chain_data.expect(dut, &wanted)?;
            dut.edge();
        }
        Ok(Report::default().with("reads", READS))
    }

    fn clock(&self) -> Option<&str> {
        None
    }
}
