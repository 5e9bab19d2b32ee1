//! The keys of `recobus`, and the combinations that cannot be built.

use strum::VariantNames;

use super::{Bus, DATA_BITS, Placement, Port, Raw, Recobus, Timing};
use crate::generators::{FromSpec, Target};
use crate::host::Result;
use crate::placement::{Sites, read_regions};
use crate::spec::{Allowed, Fallback, Key, Reader};

const FLOORPLAN: Key = Key {
    name: "floorplan",
    about: "Gives each slot the sites of a region, in the constraints",
    allowed: Allowed::Described(
        "a floorplan.json from `recogen floorplan`, with a region for each slot",
    ),
    default: Fallback::Derived("none"),
};
const SLOTS: Key = Key::range("slots", 2, 64, 8, "Slots on the bus");
const CHAINS: Key =
    Key::range("chains", 1, 8, 1, "Interleaved chains; a slot carries this fraction of a word");
const PORT: Key = Key::choice(
    "port",
    &["wishbone", "wishbone-classic", "axi4-lite", "raw"],
    "The static side: Wishbone B4 pipelined or classic, AXI4-Lite, or the raw signals",
);
const PLACEMENT: Key = Key::choice(
    "placement",
    Placement::VARIANTS,
    "Where the tiles are: in the static region, for Vivado, or in the reconfigured slots",
);
const TIMING: Key = Key {
    default: Fallback::Word("pipelined"),
    ..Key::choice("timing", Timing::VARIANTS, "A latency of 0, 1 or 2 cycles")
};
const SELECT_BITS: Key =
    Key::range("select_bits", 4, 8, 4, "Bits in a module address; all ones is reserved");
const INTERRUPTS: Key = Key {
    default: Fallback::Derived("4, or 0 with port = \"raw\""),
    ..Key::range("interrupts", 0, 32, 0, "Time-multiplexed interrupt lines")
};
const INTERLEAVED_WRITES: Key = Key::range(
    "interleaved_writes",
    0,
    1024,
    0,
    "Write bits that are dealt over the chains; with a bus port, 0 or the 32 data bits",
);
const GLITCH_FREE: Key = Key {
    name: "glitch_free",
    about: "Bypass wires and voters, for devices that erase a column as they load it",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};
const BARS: Key = Key::range("bars", 0, 8, 0, "I/O bars, for streams between modules");
const BAR_BITS: Key = Key::range("bar_bits", 1, 256, 8, "Bits in each I/O bar");

const OFFSET_BITS: Key =
    Key::range("offset_bits", 6, 24, 8, "Bus port: bits in a byte offset within a module");
const TIMEOUT: Key =
    Key::range("timeout", 1, 4096, 16, "Bus port: cycles that a module may take to answer");
const MASTERS: Key =
    Key::range("masters", 0, 32, 0, "Bus port: request lines for masters in slots");
const BUS_KEYS: [&Key; 3] = [&OFFSET_BITS, &TIMEOUT, &MASTERS];

const SHARED_WRITES: Key = Key::range("shared_writes", 0, 1024, 32, "Raw: bits to every slot");
const SHARED_READS: Key =
    Key::range("shared_reads", 0, 1024, 32, "Raw: bits from the selected module");
const DEDICATED_WRITES: Key =
    Key::range("dedicated_writes", 1, 8, 1, "Raw: select signals for each slot");
const DEDICATED_READS: Key =
    Key::range("dedicated_reads", 0, 64, 0, "Raw: request lines, each routed to a module");
const RAW_KEYS: [&Key; 4] = [&SHARED_WRITES, &SHARED_READS, &DEDICATED_WRITES, &DEDICATED_READS];

impl FromSpec for Recobus {
    const NAME: &'static str = "recobus";
    const SUMMARY: &'static str = "Slot bus on which modules are swapped and moved while it runs";

    fn keys() -> Vec<&'static Key> {
        let shape = [&SLOTS, &CHAINS, &PORT, &PLACEMENT, &TIMING, &SELECT_BITS, &INTERRUPTS];
        let options = [&INTERLEAVED_WRITES, &GLITCH_FREE, &BARS, &BAR_BITS, &FLOORPLAN];
        [&shape[..], &options, &BUS_KEYS, &RAW_KEYS].concat()
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let (slots, chains) = (spec.number(&SLOTS)?, spec.number(&CHAINS)?);
        let (port, requests) = read_port(spec)?;
        let usual_interrupts = if matches!(port, Port::Raw(_)) { 0 } else { 4 };
        let bus = Self {
            slots,
            chains,
            port,
            requests,
            placement: spec.choice(&PLACEMENT)?,
            timing: spec.choice(&TIMING)?,
            select_bits: spec.number(&SELECT_BITS)?,
            interrupts: spec.number_or(&INTERRUPTS, usual_interrupts)?,
            interleaved_writes: spec.number(&INTERLEAVED_WRITES)?,
            glitch_free: spec.flag(&GLITCH_FREE)?,
            bars: spec.number(&BARS)?,
            bar_bits: spec.number(&BAR_BITS)?,
            regions: read_floorplan(spec, slots)?,
            target,
        };
        bus.check(spec).map(|()| bus)
    }
}

fn read_floorplan(spec: &mut Reader, slots: u32) -> Result<Vec<Sites>> {
    if !spec.has(&FLOORPLAN) {
        return Ok(Vec::new());
    }
    let regions = read_regions(&spec.path(&FLOORPLAN)?)?;
    if regions.len() != slots as usize {
        return Err(spec
            .refuse(&FLOORPLAN, &format!("it has {} regions, for {slots} slots", regions.len())));
    }
    Ok(regions)
}

/// The port, and the number of request lines.
fn read_port(spec: &mut Reader) -> Result<(Port, u32)> {
    let word: String = spec.choice(&PORT)?;
    let (port, requests, others, why) = if word == "raw" {
        let raw = Raw {
            shared_writes: spec.number(&SHARED_WRITES)?,
            shared_reads: spec.number(&SHARED_READS)?,
            dedicated_writes: spec.number(&DEDICATED_WRITES)?,
        };
        (
            Port::Raw(raw),
            &DEDICATED_READS,
            &BUS_KEYS[..],
            "port = \"raw\" has no protocol for this to apply to",
        )
    } else {
        let bus = Bus {
            protocol: word.parse().map_err(|_| spec.refuse_value(&PORT))?,
            offset_bits: spec.number(&OFFSET_BITS)?,
            timeout: spec.number(&TIMEOUT)?,
        };
        (
            Port::Bus(bus),
            &MASTERS,
            &RAW_KEYS[..],
            "the protocol decides this; it needs port = \"raw\"",
        )
    };
    match others.iter().find(|key| spec.has(key)) {
        Some(key) => Err(spec.refuse(key, why)),
        None => Ok((port, spec.number(requests)?)),
    }
}

impl Recobus {
    fn check(&self, spec: &Reader) -> Result<()> {
        let addresses = (1 << self.select_bits) - 1;
        let is_bus = self.bus().is_some();
        let too_many = format!("a table has room for {addresses} lines; raise select_bits");
        let rules = [
            (self.chains > self.slots, &CHAINS, "every chain needs a slot; raise slots"),
            (self.interrupts > addresses, &INTERRUPTS, &too_many),
            (is_bus && self.requests > addresses, &MASTERS, &too_many),
            (
                is_bus && ![0, DATA_BITS].contains(&self.interleaved_writes),
                &INTERLEAVED_WRITES,
                "a bus port interleaves all 32 data bits, or none",
            ),
            (
                self.glitch_free && self.is_static(),
                &GLITCH_FREE,
                "static tiles are never erased; this needs placement = \"in-slot\"",
            ),
            (
                self.glitch_free && self.bars > 0,
                &BARS,
                "a module may change a bar, so no wire can bypass its tile; turn glitch_free off",
            ),
        ];
        let broken = rules.into_iter().find(|(broken, _, _)| *broken);
        broken.map_or(Ok(()), |(_, key, why)| Err(spec.refuse(key, why)))
    }
}
