//! The byte and bit orders of Xilinx configuration data, told apart by the sync word.

use serde::Serialize;

const SYNC: [u8; 4] = [0xAA, 0x99, 0x55, 0x66];
/// Spartan-3A's sync word has only 16 bits, so the command write that follows it is matched too.
const SPARTAN_3A_SYNC: [u8; 4] = [0xAA, 0x99, 0x30, 0xA1];

/// The furthest that a sync word may be from the start: one flash subsector.
const MAX_SYNC_OFFSET: usize = 4096;

/// The bytes of dummy words and of the bus width pattern `000000BB 11220044`, in both bit orders.
const PREAMBLE: [u8; 8] = [0xFF, 0x00, 0xBB, 0x11, 0x22, 0x44, 0xDD, 0x88];

/// How a file's bytes differ from the order of a `.bit` file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ByteOrder {
    /// The sync word reads `AA 99 55 66`.
    Standard,
    /// The bits of each byte are reversed: `55 99 AA 66`.
    BitsReversed,
    /// The bytes of each 32-bit word are reversed: `66 55 99 AA`.
    BytesReversed,
    /// Both of those: `66 AA 99 55`.
    BytesAndBitsReversed,
    /// The bytes of each 16-bit word are swapped: `99 AA 66 55`.
    PairsSwapped,
    /// That, and the bits of each byte are reversed: `99 55 66 AA`.
    PairsSwappedAndBitsReversed,
}

impl ByteOrder {
    const ALL: [Self; 6] = [
        Self::Standard,
        Self::BitsReversed,
        Self::BytesReversed,
        Self::BytesAndBitsReversed,
        Self::PairsSwapped,
        Self::PairsSwappedAndBitsReversed,
    ];

    /// The order of `data` and the offset of its sync word, if it is Xilinx configuration data.
    ///
    /// Only a preamble may come before the sync word. The same four bytes elsewhere mean nothing:
    /// they occur by chance, in firmware that embeds a bitstream, and in every Zynq boot header.
    pub(super) fn detect(data: &[u8]) -> Option<(Self, usize)> {
        let offset = data.iter().take(MAX_SYNC_OFFSET + 1).position(|b| !PREAMBLE.contains(b))?;
        let after_dummy_word = data[..offset].last().is_none_or(|&byte| byte == 0xFF);
        let word = *data[offset..].first_chunk()?;
        let is_sync = |order: &Self| matches!(order.word(word), SYNC | SPARTAN_3A_SYNC);
        let order = Self::ALL.into_iter().find(is_sync)?;
        (after_dummy_word && offset % order.word_bytes() == 0).then_some((order, offset))
    }

    /// Turns this order into the standard one, or back: each order is its own inverse.
    pub(super) fn apply(self, data: &mut [u8]) {
        // Constant sizes let the loops vectorise.
        match self.word_bytes() {
            4 => reverse_words::<4>(data),
            2 => reverse_words::<2>(data),
            _ => {}
        }
        if matches!(
            self,
            Self::BitsReversed | Self::BytesAndBitsReversed | Self::PairsSwappedAndBitsReversed
        ) {
            data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
    }

    /// The size of the groups whose bytes are reversed.
    fn word_bytes(self) -> usize {
        match self {
            Self::Standard | Self::BitsReversed => 1,
            Self::PairsSwapped | Self::PairsSwappedAndBitsReversed => 2,
            Self::BytesReversed | Self::BytesAndBitsReversed => 4,
        }
    }

    fn word(self, mut word: [u8; 4]) -> [u8; 4] {
        self.apply(&mut word);
        word
    }
}

/// A partial last word, which Spartan-6's 16-bit words can leave, is reversed as a shorter word.
fn reverse_words<const N: usize>(data: &mut [u8]) {
    let (words, rest) = data.as_chunks_mut::<N>();
    words.iter_mut().for_each(|word| word.reverse());
    rest.reverse();
}
