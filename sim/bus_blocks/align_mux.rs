//! Moves modules about while their words are read and written.

use fastrand::Rng;

use crate::generators::bus_blocks::AlignMux;
use crate::host::{Report, Result};
use crate::sim::lanes::{Lane, Lanes};
use crate::sim::{Bench, Dut, Script};

const TRANSFERS: u32 = 10_000;

impl Bench for AlignMux {
    fn script(&self, script: &mut Script) {
        let (mut rng, bits) = (Rng::with_seed(1), self.chains * self.lane);
        for position in 0..self.chains {
            script.set("position_address", position.into()).set("position", position.into());
            script.pulse("position_write").set("address", position.into());
            for bit in 0..bits {
                let (value, on_chains) = (rng.bool(), (bit + position * self.lane) % bits);
                script.set_bit("chain_data", on_chains, value).expect_bit("read_data", bit, value);
                script.set_bit("write_data", bit, !value);
                script.expect_bit("chain_write_data", on_chains, !value);
            }
            script.tick();
        }
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let store = dut.port("position_write", 1)?;
        let stored_address = dut.port("position_address", self.address_bits)?;
        let stored_position = dut.port("position", self.chains.next_power_of_two().ilog2())?;
        let address = dut.port("address", self.address_bits)?;
        let lanes = |name| Lanes::new(dut, name, self.chains, self.lane);
        let (chain_data, read_data) = (lanes("chain_data")?, lanes("read_data")?);
        let writes = match self.interleaved_writes {
            true => Some((lanes("write_data")?, lanes("chain_write_data")?)),
            false => None,
        };

        let mut positions = vec![0; 1 << self.address_bits];
        let mut moves = 0;
        for transfer in 0..TRANSFERS {
            let (module, moved) = (rng.usize(..positions.len()), rng.usize(..positions.len()));
            let position = rng.usize(..self.chains as usize);
            // The first transfers see the positions of power-up.
            let moving = transfer >= TRANSFERS / 4 && rng.bool();
            dut.set(address, module as u64);
            dut.set_bit(store, moving);
            dut.set(stored_address, moved as u64);
            dut.set(stored_position, position as u64);

            let mut word_and_chains = || {
                let word: Vec<Lane> = (0..self.chains).map(|_| read_data.random(rng)).collect();
                let mut on_chains = word.clone();
                on_chains.rotate_right(positions[module]);
                (word, on_chains)
            };
            let ((read, arriving), (written, leaving)) = (word_and_chains(), word_and_chains());
            chain_data.drive(dut, &arriving);
            if let Some((write_data, _)) = &writes {
                write_data.drive(dut, &written);
            }
            dut.settle();
            read_data.expect(dut, &read)?;
            if let Some((_, chain_write_data)) = &writes {
                chain_write_data.expect(dut, &leaving)?;
            }
            dut.edge();
            if moving {
                positions[moved] = position;
                moves += 1;
            }
        }
        Ok(Report::default().with("transfers", TRANSFERS).with("moves", moves))
    }
}
