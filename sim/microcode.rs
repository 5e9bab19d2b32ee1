//! Compares a compressed ROM with its image: in sequence, and under random jumps and stalls.

use fastrand::Rng;

use super::axis::Pace;
use super::verilator::Pin;
use super::{Bench, Dut, Script, ensure};
use crate::generators::microcode::{JUMP_CYCLES, Microcode};
use crate::host::{Report, Result};

const RANDOM_JUMPS: usize = 2000;

struct Player<'a> {
    core: &'a Microcode,
    /// `jump`, `jump_address`, `error`, `tdata`, `tuser`, `tvalid`, `tready` and `tlast`.
    pins: [Pin; 8],
    pace: Pace,
    /// The word that is due, unless the ROM has ended or the jump was to nowhere.
    next: Option<usize>,
    is_lost: bool,
    /// The cycles since the jump, and those after which its word must be there.
    age: usize,
    latency: usize,
    words: usize,
}

impl Bench for Microcode {
    fn script(&self, script: &mut Script) {
        script.pulse("rst").expect("m_axis_tvalid", 1).wait().set("m_axis_tready", 1);
        for (address, word) in (0..).zip(self.image.words.iter().take(256)) {
            for (bit, value) in (0..).zip(word.iter()).flat_map(|(bit, it)| Some((bit, (*it)?))) {
                script.expect_bit("m_axis_tdata", bit, value);
            }
            script.expect("m_axis_tvalid", 1).expect("m_axis_tuser", address).tick();
        }
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let (depth, bits) = (self.store.depth, self.store.address_bits());
        let pins = [
            dut.port("jump", 1)?,
            dut.port("jump_address", bits)?,
            dut.port("error", 1)?,
            dut.port("m_axis_tdata", self.image.width as u32)?,
            dut.port("m_axis_tuser", bits)?,
            dut.port("m_axis_tvalid", 1)?,
            dut.port("m_axis_tready", 1)?,
            dut.port("m_axis_tlast", 1)?,
        ];
        let (rst, pace) = (dut.port("rst", 1)?, Pace::default());
        let mut player = Player {
            core: self,
            pins,
            pace,
            next: None,
            is_lost: false,
            age: 0,
            latency: 0,
            words: 0,
        };
        for stalling in [false, true] {
            dut.pulse(rst);
            player.go_to(0);
            while player.next.is_some() {
                player.cycle(dut, rng, stalling, None)?;
            }
            (0..8).try_for_each(|_| player.cycle(dut, rng, stalling, None))?;
        }

        // Every restart point, and then anywhere: near the end, and where there is nothing.
        let mut targets = self.store.restarts.clone();
        targets.extend((0..RANDOM_JUMPS).map(|_| match rng.u8(..8) {
            0 => rng.usize(..1 << bits),
            1 => rng.usize(depth.saturating_sub(4)..depth),
            _ if self.interval.is_some() => rng.usize(..depth),
            _ => self.store.restarts[rng.usize(..self.store.restarts.len())],
        }));
        for (number, &target) in targets.iter().enumerate() {
            player.cycle(dut, rng, true, Some(target))?;
            let is_hasty = number >= self.store.restarts.len() && rng.u8(..4) == 0;
            let cycles = if is_hasty { rng.usize(..4) } else { player.latency + rng.usize(..24) };
            (0..cycles).try_for_each(|_| player.cycle(dut, rng, true, None))?;
        }
        Ok(Report::default().with("words_compared", player.words).with("jumps", targets.len()))
    }
}

impl Player<'_> {
    fn go_to(&mut self, address: usize) {
        let (core, store) = (self.core, &self.core.store);
        let is_listed = core.interval.is_some() || store.restarts.binary_search(&address).is_ok();
        self.next = (address < store.depth && is_listed).then_some(address);
        self.is_lost = self.next.is_none();
        (self.age, self.latency) = (1, JUMP_CYCLES + address % core.interval.unwrap_or(1));
    }

    fn cycle(
        &mut self,
        dut: &mut Dut,
        rng: &mut Rng,
        stalling: bool,
        target: Option<usize>,
    ) -> Result<()> {
        let [jump, jump_address, error, data, user, valid, ready, last] = self.pins;
        let is_ready = self.pace.willing(rng, stalling);
        dut.set_bit(ready, is_ready);
        dut.set_bit(jump, target.is_some());
        dut.set(jump_address, target.map_or(rng.u64(..), |it| it as u64));
        dut.settle();

        let (due, age) = (self.next.filter(|_| self.age >= self.latency), self.age);
        ensure!(
            dut.bit(error) == (self.is_lost && age > 1),
            "error is wrong {age} cycles after a jump"
        );
        ensure!(
            dut.bit(valid) == due.is_some(),
            "m_axis_tvalid is wrong {age} cycles after a jump"
        );
        if let Some(address) = due {
            let words = &self.core.image.words;
            ensure!(
                dut.get(user) == address as u64,
                "word {address} comes as word {}",
                dut.get(user)
            );
            ensure!(
                dut.bit(last) == (address + 1 == words.len()),
                "tlast is wrong at word {address}"
            );
            for (lsb, bits) in (0..).step_by(64).zip(words[address].chunks(64)) {
                let found = dut.field(data, lsb, bits.len() as u32);
                let differs = |&n: &usize| bits[n].is_some_and(|bit| bit != (found >> n & 1 == 1));
                let wrong = (0..bits.len()).find(differs).map(|n| lsb as usize + n);
                ensure!(
                    wrong.is_none(),
                    "bit {} of word {address} is not the image's",
                    wrong.unwrap_or(0)
                );
            }
            self.words += usize::from(is_ready);
            self.next = Some(address + usize::from(is_ready)).filter(|&it| it < words.len());
        }
        dut.edge();
        self.age += 1;
        target.into_iter().for_each(|address| self.go_to(address));
        Ok(())
    }
}
