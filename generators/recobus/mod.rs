//! The `recobus` core: a fabric of identical tiles, and for a bus port the logic in front of it.

mod bus;
mod cost;
mod fabric;
mod harness;
mod keys;
mod signals;
mod software;
mod tile;

use strum::{EnumString, VariantNames};

use super::{Cost, Generator, Rtl, Slots, Target};
use crate::codecs::index_bits;
use crate::host::{Report, Result};
use crate::placement::Sites;

/// The bits in a word of a bus port.
pub(crate) const DATA_BITS: u32 = 32;

/// The byte offsets of the control registers.
pub(crate) mod register {
    pub const POSITION: u32 = 0x04;
    pub const MASTER_POSITION: u32 = 0x08;
    pub const ROUTE: u32 = 0x0C;
    pub const SHIFT0: u32 = 0x20;
    pub const SHIFT1: u32 = 0x28;
    pub const ARM: u32 = 0x30;
    pub const LOCK: u32 = 0x38;
}

/// The keys of `docs/recobus.md`, checked.
#[derive(Debug, Clone)]
pub(crate) struct Recobus {
    pub slots: u32,
    pub chains: u32,
    pub port: Port,
    pub placement: Placement,
    pub timing: Timing,
    pub select_bits: u32,
    pub interrupts: u32,
    /// `masters` or `dedicated_reads`.
    pub requests: u32,
    pub interleaved_writes: u32,
    pub glitch_free: bool,
    pub bars: u32,
    pub bar_bits: u32,
    regions: Vec<Sites>,
    target: Target,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Port {
    Raw(Raw),
    Bus(Bus),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Raw {
    pub shared_writes: u32,
    pub shared_reads: u32,
    pub dedicated_writes: u32,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bus {
    pub protocol: Protocol,
    pub offset_bits: u32,
    pub timeout: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Protocol {
    Wishbone,
    WishboneClassic,
    #[strum(serialize = "axi4-lite")]
    AxiLite,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Placement {
    Static,
    InSlot,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Timing {
    Combinational,
    Pipelined,
    Registered,
}

impl Recobus {
    /// The bits of a word that one slot carries.
    pub fn lane(&self, bits: u32) -> u32 {
        bits.div_ceil(self.chains)
    }

    pub fn position_bits(&self) -> u32 {
        index_bits(self.chains)
    }

    pub fn is_static(&self) -> bool {
        self.placement == Placement::Static
    }

    /// The bits in a bus port's byte address.
    pub fn address_bits(&self, bus: Bus) -> u32 {
        self.select_bits + bus.offset_bits
    }

    /// The bits in `{write, byte_enable, word address, write_data, valid}`.
    pub fn command_bits(&self, bus: Bus) -> u32 {
        2 + DATA_BITS / 8 + (self.address_bits(bus) - 2) + DATA_BITS
    }

    /// Each takes a select and a bit of data.
    fn links_in_a_lut(&self) -> u32 {
        self.target.counted_on().lut_inputs() / 2
    }

    fn is_pipelined(&self) -> bool {
        self.timing == Timing::Pipelined
    }

    pub fn is_registered(&self) -> bool {
        self.timing == Timing::Registered
    }

    /// The cycles from an address to the data that it selects.
    pub fn latency(&self) -> u32 {
        self.timing as u32
    }

    pub fn bus(&self) -> Option<Bus> {
        match self.port {
            Port::Bus(bus) => Some(bus),
            Port::Raw(_) => None,
        }
    }
}

impl Generator for Recobus {
    fn generate(&self, rtl: &mut Rtl) -> Result<()> {
        let signals = self.signals();
        tile::generate(self, &signals, rtl)?;
        match self.port {
            Port::Raw(_) => fabric::generate(self, &signals, rtl.name(), rtl)?,
            Port::Bus(port) => bus::generate(self, port, &signals, rtl)?,
        }
        software::generate(self, &signals, rtl)
    }

    fn data_sheet(&self) -> Result<String> {
        software::data_sheet(self)
    }

    fn cost(&self) -> Result<Cost> {
        Ok(cost::ours(self))
    }

    fn slots(&self) -> Option<Slots> {
        let path = if self.bus().is_some() { "fabric/" } else { "" };
        Some(Slots {
            count: self.slots,
            tiles: (!self.is_static()).then_some(path),
            regions: self.regions.clone(),
        })
    }

    fn figures(&self) -> Report {
        cost::papers(self)
    }
}
