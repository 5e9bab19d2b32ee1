//! The `align-mux` core: makes a module's word the same at every position.

use askama::Template;

use super::{ADDRESS_BITS, WIDTH};
use crate::generators::parts::{Positions, Rotate};
use crate::generators::verilog::Bits;
use crate::generators::{Cost, FromSpec, Generator, Rtl, Target, render};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const CHAINS: Key = Key {
    name: "chains",
    about: "Interleaved chains",
    allowed: Allowed::Range(2, 8),
    default: Fallback::Number(4),
};
const INTERLEAVED_WRITES: Key = Key {
    name: "interleaved_writes",
    about: "Adds the demultiplexer that deals a written word onto the chains",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};

#[derive(Template)]
#[template(path = "bus_blocks/align_mux.md")]
pub(crate) struct AlignMux {
    pub chains: u32,
    /// The bits on one chain.
    pub lane: u32,
    pub address_bits: u32,
    pub interleaved_writes: bool,
    target: Target,
}

#[derive(Template)]
#[template(path = "bus_blocks/align_mux.v")]
struct Top<'a> {
    name: String,
    core: &'a AlignMux,
    address: Bits,
    position: Bits,
    word: Bits,
}

impl AlignMux {
    fn positions(&self) -> Positions {
        Positions { address_bits: self.address_bits, chains: self.chains }
    }

    fn rotations(&self) -> impl Iterator<Item = Rotate> {
        let directions = [false].into_iter().chain(self.interleaved_writes.then_some(true));
        directions.map(|demultiplex| Rotate { chains: self.chains, demultiplex })
    }
}

impl FromSpec for AlignMux {
    const NAME: &'static str = "align-mux";
    const SUMMARY: &'static str = "Alignment multiplexer for read chains, with its position file";

    fn keys() -> Vec<&'static Key> {
        vec![&CHAINS, &WIDTH, &ADDRESS_BITS, &INTERLEAVED_WRITES]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let chains = spec.number(&CHAINS)?;
        Ok(Self {
            chains,
            lane: spec.number(&WIDTH)?.div_ceil(chains),
            address_bits: spec.number(&ADDRESS_BITS)?,
            interleaved_writes: spec.flag(&INTERLEAVED_WRITES)?,
            target,
        })
    }
}

impl Generator for AlignMux {
    fn generate(&self, rtl: &mut Rtl) -> Result<()> {
        self.positions().add_to(rtl)?;
        self.rotations().try_for_each(|rotation| rotation.add_to(rtl))?;
        rtl.add(&Top {
            name: rtl.name(),
            core: self,
            address: Bits::new(self.address_bits),
            position: self.positions().position(),
            word: Bits::new(self.chains * self.lane),
        })
    }

    fn data_sheet(&self) -> Result<String> {
        render(self)
    }

    fn cost(&self) -> Result<Cost> {
        let rotations = self.rotations().map(|rotation| rotation.cost(self.lane, self.target));
        Ok(rotations.fold(self.positions().cost(self.target), |sum, cost| sum + cost))
    }
}
