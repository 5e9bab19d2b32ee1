//! The `read-chain` core: interleaved read chains over identical tiles.

use askama::Template;

use super::WIDTH;
use crate::generators::parts::Link;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, FromSpec, Generator, Rtl, Target, render};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const SLOTS: Key = Key {
    name: "slots",
    about: "Slots, each with one tile",
    allowed: Allowed::Range(2, 64),
    default: Fallback::Number(8),
};
const CHAINS: Key = Key {
    name: "chains",
    about: "Interleaved chains; a module needs this many slots for the whole word",
    allowed: Allowed::Range(1, 8),
    default: Fallback::Derived("4, or `slots` if that is less"),
};
const GLITCH_FREE: Key = Key {
    name: "glitch_free",
    about: "Inverted AND chains with bypass wires, for devices that erase a column as they load it",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};

#[derive(Template)]
#[template(path = "bus_blocks/read_chain.md")]
pub(crate) struct ReadChain {
    pub slots: u32,
    pub chains: u32,
    /// The bits on one chain.
    pub lane: u32,
    glitch_free: bool,
    target: Target,
}

#[derive(Template)]
#[template(path = "bus_blocks/read_chain.v")]
struct Top<'a> {
    name: String,
    core: &'a ReadChain,
    lane: Bits,
    selects: Bits,
    data: Bits,
    word: Bits,
    tiles: Vec<Tile>,
}

struct Tile {
    slot: u32,
    /// The slot's lane. For the first slot of a chain, that is the chain's lane too.
    lane: Bits,
    /// The next slot on the chain, and the one after that.
    next: Option<u32>,
    beyond: Option<u32>,
}

impl ReadChain {
    fn link(&self) -> Link {
        Link { bypass: self.glitch_free, packed: true }
    }

    /// The tiles on the longest chain.
    fn depth(&self) -> u32 {
        self.slots.div_ceil(self.chains)
    }
}

impl FromSpec for ReadChain {
    const NAME: &'static str = "read-chain";
    const SUMMARY: &'static str = "Interleaved read chains over identical slot tiles";

    fn keys() -> Vec<&'static Key> {
        vec![&SLOTS, &CHAINS, &WIDTH, &GLITCH_FREE]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let slots = spec.number(&SLOTS)?;
        let chains = spec.optional_number(&CHAINS)?.unwrap_or(slots.min(4));
        if spec.record(&CHAINS, chains) > slots {
            let why = format!("every chain needs a slot, and there are only {slots}");
            return Err(spec.refuse(&CHAINS, &why));
        }
        let lane = spec.number(&WIDTH)?.div_ceil(chains);
        Ok(Self { slots, chains, lane, glitch_free: spec.flag(&GLITCH_FREE)?, target })
    }
}

impl Generator for ReadChain {
    fn generate(&self, rtl: &mut Rtl) -> Result<()> {
        let &Self { slots, chains, lane, .. } = self;
        let existing = |slot| (slot < slots).then_some(slot);
        let tile = |slot| Tile {
            slot,
            lane: Bits::at(slot * lane, lane),
            next: existing(slot + chains),
            beyond: existing(slot + 2 * chains),
        };
        self.link().add_to(rtl)?;
        rtl.add(&Top {
            name: rtl.name(),
            core: self,
            lane: Bits::new(lane),
            selects: Bits::new(slots),
            data: Bits::new(slots * lane),
            word: Bits::new(chains * lane),
            tiles: (0..slots).map(tile).collect(),
        })
    }

    fn data_sheet(&self) -> Result<String> {
        render(self)
    }

    fn cost(&self) -> Result<Cost> {
        let tiles = self.slots * self.link().cost(self.lane, self.target).luts;
        let ends = if self.glitch_free { self.chains * self.lane } else { 0 };
        Ok(Cost { luts: tiles + ends, ..Cost::default() })
    }
}
