//! Gives fresh select generators their addresses, and then tries to change them.

use fastrand::Rng;

use crate::generators::bus_blocks::Select;
use crate::host::{Report, Result};
use crate::sim::verilator::Pin;
use crate::sim::{Bench, Dut, Script, ensure};

const TABLES: u32 = 48;

struct Pins {
    shift: Pin,
    data: Pin,
    address: Pin,
    select: Pin,
    reset: Pin,
}

impl Bench for Select {
    fn script(&self, script: &mut Script) {
        let answers = |address: u32| u64::from(address % 3 == 1);
        for bit in [0].into_iter().chain((0..self.addresses()).rev().map(answers)) {
            script.expect("module_reset", 1).expect("module_select", 0);
            script.set("config_data", bit).pulse("config_shift");
        }
        for address in 0..self.addresses() {
            script.set("address", address.into()).expect("module_reset", 0);
            script.expect("module_select", answers(address)).tick();
        }
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let pins = Pins {
            shift: dut.port("config_shift", 1)?,
            data: dut.port("config_data", 1)?,
            address: dut.port("address", self.address_bits)?,
            select: dut.port("module_select", 1)?,
            reset: dut.port("module_reset", 1)?,
        };
        let every_address = 0..1 << self.address_bits;
        for round in 0..TABLES {
            dut.restart(rng.u64(..))?;
            let only = rng.u32(..self.addresses());
            let answers = |address| match round {
                0 => false,
                1 => true,
                _ if round % 2 == 0 => address == only,
                _ => rng.bool(),
            };
            let table: Vec<bool> = (0..self.addresses()).map(answers).collect();

            let ignored = vec![true; rng.usize(..3)];
            for &bit in ignored.iter().chain(&[false]).chain(table.iter().rev()) {
                while rng.bool() {
                    pins.cycle(dut, (false, rng.bool()), rng.usize(every_address.clone()), None)?;
                }
                pins.cycle(dut, (true, bit), rng.usize(every_address.clone()), None)?;
            }
            for address in every_address.clone().chain(every_address.clone()) {
                pins.cycle(dut, (rng.bool(), rng.bool()), address, Some(&table))?;
            }
        }
        Ok(Report::default().with("tables", TABLES))
    }
}

impl Pins {
    /// Checks one cycle of a generator that is armed, or locked with this table.
    fn cycle(
        &self,
        dut: &mut Dut,
        (shift, data): (bool, bool),
        address: usize,
        locked: Option<&[bool]>,
    ) -> Result<()> {
        dut.set_bit(self.shift, shift);
        dut.set_bit(self.data, data);
        dut.set(self.address, address as u64);
        dut.settle();
        let (reset, select) = (dut.bit(self.reset), dut.bit(self.select));
        let state = if locked.is_some() { "locked" } else { "armed" };
        ensure!(reset == locked.is_none(), "`module_reset` is {} while {state}", u8::from(reset));
        ensure!(
            select == locked.is_some_and(|table| table.get(address) == Some(&true)),
            "`module_select` is {} at address {address} while {state}",
            u8::from(select)
        );
        dut.edge();
        Ok(())
    }
}
