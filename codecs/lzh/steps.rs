//! The decoder's steps, which decide the order of the lanes' beats. See `docs/lzh.md`.

use super::tables::Tables;
use super::token::{END, Token};
use super::{CODE_BITS, CONTROLS, LANES};
use crate::codecs::splitter::Splitter;
use crate::codecs::{Output, Step};
use crate::host::Result;

const CONTROL_LANE: usize = 0;

/// The ten bits that a lane holds, and how many of them the last code was.
#[derive(Clone, Copy)]
struct Held {
    bits: u32,
    spent: u32,
}

/// Decodes up to the last token. `play` gets each one, with a byte from each lane that it reads.
pub(super) fn run(
    splitter: &mut Splitter,
    tables: &Tables,
    length_bits: u32,
    output: &mut Output,
    mut play: impl FnMut(Token, [u8; 4], &mut Output) -> Result<()>,
) -> Result<()> {
    let mut held = [Held { bits: 0, spent: CODE_BITS }; LANES];
    let mut next_symbol = |splitter: &mut Splitter, lane: usize, table: usize| {
        let Held { bits, spent } = held[lane];
        let bits = (bits << spent | splitter.take(lane, spent)) % (1 << CODE_BITS);
        let (symbol, spent) = tables.look_up(table, bits);
        held[lane] = Held { bits, spent };
        symbol
    };
    // The symbol that waits, and the token that plays with the number of its words that are left.
    let (mut waiting, mut playing, mut is_last) = (None, None::<(Token, u32)>, false);
    loop {
        let mut cycles = 1;
        if let Some((token, left)) = &mut playing {
            let (lanes, table) = token.reads();
            if *left < token.words() {
                let is_quiet = waiting.is_some() && splitter.is_at_rest();
                cycles = if is_quiet { *left } else { 1 };
                *left -= cycles;
            } else if lanes.clone().all(|lane| splitter.is_ready(1 + lane)) {
                let mut bytes = [0; 4];
                lanes.for_each(|lane| bytes[lane] = next_symbol(splitter, 1 + lane, table));
                play(*token, bytes, output)?;
                *left -= 1;
            }
        }
        let is_over = playing.take_if(|(_, left)| *left == 0).is_some() && is_last;
        match waiting.take_if(|_| playing.is_none()) {
            Some(END) => is_last = true,
            Some(symbol) => {
                let token = Token::of(symbol, length_bits);
                playing = Some((token, token.words()));
            }
            None => {}
        }
        if waiting.is_none() && splitter.is_ready(CONTROL_LANE) {
            waiting = Some(next_symbol(splitter, CONTROL_LANE, CONTROLS));
        }
        output.step(Step { ahead: 0, direct: splitter.step()?, cycles });
        if is_over {
            return Ok(());
        }
    }
}
