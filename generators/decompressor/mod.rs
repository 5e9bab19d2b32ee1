//! What all decompressors share: their ports, and the choice of framing around a decoder.

mod framing;
pub(super) mod lane;
pub(crate) mod training;

use askama::Template;
use strum::VariantNames;

use super::verilog::Bits;
use super::{Cost, FromSpec, Generator, Rtl, Target, render};
use crate::codecs::{Codec, Format, Framing, checked};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const FRAMING: Key = Key {
    name: "framing",
    about: "`checked` files carry a header and a CRC; `bare` gives the smallest core",
    allowed: Allowed::Choice(Framing::VARIANTS),
    default: Fallback::Word("checked"),
};

/// The hardware for one codec's bare streams.
///
/// Whatever a stream holds, a decoder takes it up to `tlast` and gives output that ends with
/// `tlast`. The checked framing relies on that.
pub(crate) trait Decoder: FromSpec + Send + Sync {
    fn codec(&self) -> &dyn Codec;

    /// Adds the decoder's modules, of which the outermost has these ports.
    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()>;

    /// The data sheet's sections on timing and the stream.
    fn data_sheet(&self) -> Result<String>;

    fn cost(&self) -> Cost;
}

/// A module's name and its two stream ports, for `templates/decompressor/ports.vh`.
#[derive(Clone)]
pub(crate) struct Ports {
    pub module: String,
    pub beat: Bits,
    pub word: Bits,
}

/// Refuses a key that would have no effect.
pub(super) fn refuse_idle(spec: &Reader, key: &Key, applies: bool, needs: &str) -> Result<()> {
    match spec.has(key) && !applies {
        true => Err(spec.refuse(key, &format!("this key applies only with {needs}"))),
        false => Ok(()),
    }
}

pub(crate) struct Decompressor<D> {
    decoder: D,
    framing: Framing,
    target: Target,
}

#[derive(Template)]
#[template(path = "decompressor/sheet.md")]
struct Sheet {
    /// The header's bytes up to the summary, if there is a header.
    preamble: Option<Vec<u8>>,
    header_bytes: usize,
    word_bytes: usize,
    decoder: String,
}

impl<D: Decoder> FromSpec for Decompressor<D> {
    const NAME: &'static str = D::NAME;
    const SUMMARY: &'static str = D::SUMMARY;

    fn keys() -> Vec<&'static Key> {
        [D::keys(), vec![&FRAMING]].concat()
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        Ok(Self { decoder: D::read(spec, target)?, framing: spec.choice(&FRAMING)?, target })
    }
}

impl<D: Decoder> Decompressor<D> {
    pub fn format(&self) -> Format<'_> {
        Format { codec: self.decoder.codec(), framing: self.framing }
    }
}

impl<D: Decoder> Generator for Decompressor<D> {
    fn generate(&self, rtl: &mut Rtl) -> Result<()> {
        let codec = self.decoder.codec();
        let bits = |bytes: usize| Bits::new(8 * bytes as u32);
        let top = Ports {
            module: rtl.name(),
            beat: bits(codec.beat_bytes()),
            word: bits(codec.word_bytes()),
        };
        match self.framing {
            Framing::Bare => self.decoder.generate(top, rtl),
            Framing::Checked => {
                let inner = Ports { module: format!("{}__decoder", top.module), ..top.clone() };
                self.decoder.generate(inner, rtl)?;
                framing::generate(codec, top, rtl)
            }
        }
    }

    fn data_sheet(&self) -> Result<String> {
        let codec = self.decoder.codec();
        render(&Sheet {
            preamble: (self.framing == Framing::Checked).then(|| checked::preamble(codec)),
            header_bytes: checked::header_bytes(codec),
            word_bytes: codec.word_bytes(),
            decoder: self.decoder.data_sheet()?,
        })
    }

    fn cost(&self) -> Result<Cost> {
        Ok(match self.framing {
            Framing::Bare => self.decoder.cost(),
            Framing::Checked => {
                self.decoder.cost() + framing::cost(self.decoder.codec(), self.target)
            }
        })
    }

    fn format(&self) -> Option<Format<'_>> {
        Some(self.format())
    }
}
