//! The checked file: a header that describes the stream after it. See `docs/file-format.md`.

use super::{Codec, Kind, damaged};
use crate::bitstream::MAX_PAYLOAD;
use crate::host::{Error, Result};

pub(crate) const MAGIC: [u8; 4] = *b"\x89RCG";
pub(crate) const VERSION: u8 = 1;

/// The header's opening bytes, which are the same in every file for one core.
pub(crate) const IDENTITY_BYTES: usize = 12;
/// The header's closing bytes: the length inverted, the length, and the payload's CRC.
pub(crate) const SUMMARY_BYTES: usize = 12;
/// A header is whole beats at every port width.
const ALIGNMENT: usize = 8;

/// The header up to the summary: the identity, then the padded parameters.
pub(crate) fn preamble(codec: &dyn Codec) -> Vec<u8> {
    let mut parameters = codec.parameters();
    parameters.resize(parameters.len().next_multiple_of(ALIGNMENT), 0);
    let size = (IDENTITY_BYTES + parameters.len() + SUMMARY_BYTES) as u16;
    let fingerprint = crc32fast::hash(&parameters);
    let codec = [VERSION, codec.kind() as u8];
    [&MAGIC[..], &codec, &size.to_le_bytes(), &fingerprint.to_le_bytes(), &parameters].concat()
}

pub(crate) fn header_bytes(codec: &dyn Codec) -> usize {
    preamble(codec).len() + SUMMARY_BYTES
}

pub(crate) fn header(codec: &dyn Codec, payload: &[u8]) -> Vec<u8> {
    // The padding is included so that a core needs no CRC logic for part of a word.
    let mut crc = crc32fast::Hasher::new();
    crc.update(payload);
    crc.update(&vec![0; payload.len().next_multiple_of(codec.word_bytes()) - payload.len()]);
    header_claiming(codec, payload.len() as u32, crc.finalize())
}

pub(crate) fn header_claiming(codec: &dyn Codec, length: u32, crc: u32) -> Vec<u8> {
    [preamble(codec), [!length, length, crc].map(u32::to_le_bytes).concat()].concat()
}

/// A checked file whose header is sound.
pub(crate) struct File<'a> {
    pub codec: Box<dyn Codec>,
    pub payload_bytes: usize,
    pub crc: u32,
    stream: &'a [u8],
}

impl<'a> File<'a> {
    pub fn parse(file: &'a [u8]) -> Result<Self> {
        let cut_short = || Error::input("the file is cut short inside its header");
        let bad_header = |what| Error::input(format!("the header is damaged: {what}"));
        if file.is_empty() {
            return Err(Error::input("the file is empty"));
        }
        if !file.starts_with(&MAGIC) {
            return Err(Error::input(
                "this is not a checked file from `recogen compress`; a bare stream needs its spec",
            ));
        }
        let identity: &[u8; IDENTITY_BYTES] = file.first_chunk().ok_or_else(cut_short)?;
        let [_, _, _, _, version, kind, size_low, size_high, fingerprint @ ..] = *identity;
        if version != VERSION {
            return Err(Error::input(format!(
                "the file has format version {version}, and this recogen reads version {VERSION}"
            )));
        }
        let size = usize::from(u16::from_le_bytes([size_low, size_high]));
        let (header, stream) = file.split_at_checked(size).ok_or_else(cut_short)?;
        let (parameters, summary) = header
            .get(IDENTITY_BYTES..)
            .and_then(<[u8]>::split_last_chunk::<SUMMARY_BYTES>)
            .ok_or_else(|| bad_header("its size is too small"))?;
        if crc32fast::hash(parameters).to_le_bytes() != fingerprint {
            return Err(bad_header("the parameters do not match their fingerprint"));
        }
        let kind = Kind::from_repr(kind).ok_or_else(|| {
            Error::input(format!("the file uses codec {kind}, which this recogen does not know"))
        })?;
        let codec = kind
            .codec(parameters)
            .filter(|codec| preamble(codec.as_ref()) == header[..size - SUMMARY_BYTES])
            .ok_or_else(|| bad_header("the parameters are not valid"))?;
        let [inverse, length, crc] =
            [0, 1, 2].map(|n| u32::from_le_bytes(summary.as_chunks().0[n]));
        if inverse != !length {
            return Err(bad_header("the two copies of the length differ"));
        }
        if !(1..=MAX_PAYLOAD).contains(&(length as usize)) {
            return Err(bad_header("the length is not from 1 byte to 1 GiB"));
        }
        Ok(Self { codec, payload_bytes: length as usize, crc, stream })
    }

    /// Fails unless a core with this codec would take the file.
    pub fn expect_codec(&self, codec: &dyn Codec) -> Result<()> {
        if preamble(codec) == preamble(self.codec.as_ref()) {
            return Ok(());
        }
        let keys: Vec<_> = self.codec.keys().iter().map(|(k, v)| format!("{k} = {v}")).collect();
        Err(Error::input(format!(
            "the file was made for other parameters than the spec's: {} with {}",
            <&str>::from(self.codec.kind()),
            keys.join(", "),
        )))
    }

    pub fn payload(&self) -> Result<Vec<u8>> {
        let padded = self.payload_bytes.next_multiple_of(self.codec.word_bytes());
        let mut payload = self.codec.decode(self.stream, padded)?;
        if payload.len() < padded {
            let (got, wanted) = (payload.len(), self.payload_bytes);
            return Err(damaged(&format!("it is cut short after {got} of {wanted} bytes")));
        }
        if crc32fast::hash(&payload) != self.crc {
            return Err(damaged("the payload does not match its CRC"));
        }
        payload.truncate(self.payload_bytes);
        Ok(payload)
    }
}
