//! The loader's keys, and their checks.

use strum::VariantNames;

use super::{Loader, Port, Registers, Source};
use crate::generators::decompressor::{Decoder, Decompressor, refuse_idle};
use crate::generators::relocator::{DEVICE, Relocator};
use crate::generators::{FromSpec, Generator, Target, bitmask, huffman, lzh, lzss, parallel, rle};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader, Spec};

const SOURCE: Key = Key::choice(
    "source",
    Source::VARIANTS,
    "Where files come from: an AXI4-Stream input, or the loader's own AXI4 read master",
);
const FIFO: Key = Key {
    name: "fifo",
    about: "Beats that the read master fetches ahead",
    allowed: Allowed::PowerOfTwo(32, 16_384),
    default: Fallback::Number(512),
};
const DECOMPRESSOR: Key = Key {
    name: "decompressor",
    about: "The decompressor: a core with its defaults, or a spec file such as `recogen tune` writes",
    allowed: Allowed::Described("none, lzss, bitmask, rle, huffman, parallel, lzh or a spec file"),
    default: Fallback::Word("none"),
};
const RELOCATOR: Key = Key {
    name: "relocator",
    about: "Whether a load can be moved to another region of a 7-series device",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};
const PORT: Key = Key {
    name: "port",
    about: "The configuration port",
    allowed: Allowed::Choice(Port::VARIANTS),
    default: Fallback::Derived(
        "icape2 on xc7, icape3 on xcup, icap-virtex5 on xc5v; else selectmap",
    ),
};
const PORT_WIDTH: Key = Key {
    name: "port_width",
    about: "The SelectMAP data pins",
    allowed: Allowed::OneOf(&[8, 16, 32]),
    default: Fallback::Number(32),
};
const REGISTERS: Key = Key::choice("registers", Registers::VARIANTS, "The bus of the registers");
const REGIONS: Key =
    Key::range("regions", 1, 32, 1, "Regions, each with a decouple and a reset output");
const TIMEOUT: Key = Key::range(
    "timeout",
    100,
    u32::MAX,
    100_000_000,
    "The most cycles for a load, until software sets another limit",
);

/// Keys that a decompressor's spec may have, and that the loader's own spec decides.
const OVERRULED: [Key; 4] = [other("core"), other("name"), other("target"), other("spec_version")];

const fn other(name: &'static str) -> Key {
    Key { name, about: "", allowed: Allowed::Described("a word"), default: Fallback::Derived("") }
}

impl FromSpec for Loader {
    const NAME: &'static str = "loader";
    const SUMMARY: &'static str =
        "Loads partial bitstreams: decompresses, relocates and drives the ICAP";

    fn keys() -> Vec<&'static Key> {
        vec![
            &SOURCE,
            &FIFO,
            &DECOMPRESSOR,
            &RELOCATOR,
            &DEVICE,
            &PORT,
            &PORT_WIDTH,
            &REGISTERS,
            &REGIONS,
            &TIMEOUT,
        ]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let source = spec.choice(&SOURCE)?;
        refuse_idle(spec, &FIFO, source == Source::Axi4, "source = \"axi4\"")?;
        let fifo = if source == Source::Axi4 { spec.number(&FIFO)? } else { 0 };
        let decompressor = decompressor(spec, target)?;
        let moves = spec.flag(&RELOCATOR)?;
        refuse_idle(spec, &DEVICE, moves, "relocator = true")?;
        let relocator = moves.then(|| Relocator::read(spec, target)).transpose()?;
        let port = port(spec, target)?;
        if moves && !matches!(port, Port::Icape2 | Port::Selectmap) {
            let why = "only 7-series bitstreams can be moved, so the port is icape2 or selectmap";
            return Err(spec.refuse(&RELOCATOR, why));
        }
        refuse_idle(spec, &PORT_WIDTH, port == Port::Selectmap, "port = \"selectmap\"")?;
        Ok(Self {
            source,
            fifo,
            decompressor,
            relocator,
            port,
            port_width: if port == Port::Selectmap { spec.number(&PORT_WIDTH)? } else { 32 },
            registers: spec.choice(&REGISTERS)?,
            regions: spec.number(&REGIONS)?,
            timeout: spec.number(&TIMEOUT)?,
            target,
        })
    }
}

fn port(spec: &mut Reader, target: Target) -> Result<Port> {
    // A Virtex-6 has every primitive that a core for xc5v uses.
    let homes = [
        (Port::Icape2, Target::Xc7),
        (Port::Icape3, Target::Xcup),
        (Port::IcapVirtex5, Target::Xc5v),
        (Port::IcapVirtex6, Target::Xc5v),
    ];
    let own = homes.iter().find(|home| home.1 == target).map_or(Port::Selectmap, |home| home.0);
    let port = spec.choice_or(&PORT, own.into())?;
    match homes.iter().find(|home| home.0 == port && home.1 != target) {
        Some(&(_, home)) => {
            Err(spec.refuse(&PORT, &format!("this needs target = \"{}\"", <&str>::from(home))))
        }
        None => Ok(port),
    }
}

type Read = fn(&mut Reader, Target) -> Result<Box<dyn Generator>>;

fn entry<D: Decoder + 'static>() -> (&'static str, Read) {
    (D::NAME, |spec, target| {
        let keys = Decompressor::<D>::keys().into_iter().chain(&OVERRULED);
        spec.allow_only(D::NAME, &Vec::from_iter(keys))?;
        Ok(Box::new(Decompressor::<D>::read(spec, target)?))
    })
}

fn decompressor(spec: &mut Reader, target: Target) -> Result<Option<Box<dyn Generator>>> {
    let cores = [
        entry::<lzss::LzssDecoder>(),
        entry::<bitmask::BitmaskDecoder>(),
        entry::<rle::RleDecoder>(),
        entry::<huffman::HuffmanDecoder>(),
        entry::<parallel::ParallelDecoder>(),
        entry::<lzh::LzhDecoder>(),
    ];
    let find = |word: &str| cores.iter().find(|core| core.0.eq_ignore_ascii_case(word.trim()));
    let text = spec.text(&DECOMPRESSOR)?.unwrap_or_else(|| "none".into());
    let inner = if text.trim().eq_ignore_ascii_case("none") {
        spec.record(&DECOMPRESSOR, "none");
        return Ok(None);
    } else if let Some(&(name, _)) = find(&text) {
        Spec::new(spec.record(&DECOMPRESSOR, name))
    } else {
        match &spec.paths(&DECOMPRESSOR)?[..] {
            [path] if path.exists() => Spec::read(path)?,
            _ => return Err(spec.refuse_value(&DECOMPRESSOR)),
        }
    };
    let mut inner = Reader::new(&inner);
    let Some((_, read)) = inner.text(&OVERRULED[0])?.and_then(|word| find(&word)) else {
        return Err(spec.refuse(&DECOMPRESSOR, "this spec's `core` is not a decompressor"));
    };
    read(&mut inner, target).map(Some)
}
