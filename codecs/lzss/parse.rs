//! Finds the shortest stream: one pass backwards to price every position, one forwards to write.

use super::write::Writer;
use super::{Lengths, Lzss};

/// Choices are kept in blocks so that their memory is given back as the stream grows.
const BLOCK: usize = 1 << 20;

/// What to do at a position: a literal, or one more than an index into the table of lengths.
/// Without a table it only says whether to copy, since the longest copy is then the best.
type Choice = u8;
const LITERAL: Choice = 0;

pub(super) fn encode<const N: usize>(codec: &Lzss, words: &[[u8; N]], writer: &mut Writer) {
    let mut at = 0;
    for (block, choices) in choose(codec, words).into_iter().rev().enumerate() {
        while let Some(&choice) = choices.get(at - block * BLOCK) {
            if choice == LITERAL {
                writer.literal(&words[at]);
                at += 1;
                continue;
            }
            let wanted = match &codec.lengths {
                Lengths::Table(table) => table[usize::from(choice - 1)],
                Lengths::UpTo(longest) => *longest,
            };
            let (distance, length) = nearest_longest(words, at, codec.window, wanted);
            let index = match codec.lengths {
                Lengths::Table(_) => u32::from(choice - 1),
                Lengths::UpTo(_) => length - 1,
            };
            writer.copy(distance, index);
            at += length as usize;
        }
    }
}

/// The best choice at every position, last block first.
fn choose<const N: usize>(codec: &Lzss, words: &[[u8; N]]) -> Vec<Vec<Choice>> {
    let (literal_bits, copy_bits) = (codec.literal_bits(), codec.copy_bits());
    // The bits from each position to the end, kept for as far ahead as a copy reaches.
    let mut costs = vec![0; (codec.lengths.longest() as usize + 1).next_power_of_two()];
    let wrap = costs.len() - 1;
    let mut runs = vec![0; codec.window as usize];

    let mut choose_at = |at: usize| {
        let reach = extend_runs(&mut runs, &words[..at], words[at]);
        let after = |length: u32| costs[(at + length as usize) & wrap];
        // Cost above, choice below: one comparison picks the cheapest, and on a tie the longest.
        let option = |cost: u64, choice: usize| cost << 8 | u64::from(!(choice as Choice));
        let mut best = option(after(1) + literal_bits, 0);
        match &codec.lengths {
            Lengths::Table(table) => {
                for (index, &length) in table.iter().take_while(|&&n| n <= reach).enumerate() {
                    best = best.min(option(after(length) + copy_bits, index + 1));
                }
            }
            Lengths::UpTo(longest) if reach > 1 => {
                best = best.min(option(after(reach.min(*longest)) + copy_bits, 1));
            }
            Lengths::UpTo(_) => {}
        }
        costs[at & wrap] = best >> 8;
        !(best as Choice)
    };
    let blocks = (0..words.len()).step_by(BLOCK).rev().map(|start| {
        let mut choices = vec![LITERAL; BLOCK.min(words.len() - start)];
        choices.iter_mut().enumerate().rev().for_each(|(n, choice)| *choice = choose_at(start + n));
        choices
    });
    blocks.collect()
}

/// The longest match at each whole word, from the last to the first.
pub(super) fn reaches(codec: &Lzss, bytes: &[u8]) -> Vec<u16> {
    fn of<const N: usize>(words: &[[u8; N]], runs: &mut [i16]) -> Vec<u16> {
        (0..words.len()).rev().map(|at| extend_runs(runs, &words[..at], words[at]) as u16).collect()
    }
    let runs = &mut vec![0; codec.window as usize];
    match codec.width {
        8 => of::<1>(bytes.as_chunks().0, runs),
        16 => of::<2>(bytes.as_chunks().0, runs),
        _ => of::<4>(bytes.as_chunks().0, runs),
    }
}

/// Moves one position back. `runs` holds how far the data matches at each distance, farthest
/// first. Returns the longest.
///
/// Signed 16-bit lanes and no branches, so that the loop becomes SSE2 or NEON code.
#[inline]
fn extend_runs<const N: usize>(runs: &mut [i16], before: &[[u8; N]], word: [u8; N]) -> u32 {
    let reachable = runs.len().min(before.len());
    let skipped = runs.len() - reachable;
    let mut longest = 0;
    for (run, earlier) in runs[skipped..].iter_mut().zip(&before[before.len() - reachable..]) {
        *run = run.saturating_add(1) & -i16::from(*earlier == word);
        longest = longest.max(*run);
    }
    longest as u32
}

/// The distance and length of the longest match at `at`, up to `wanted` words.
fn nearest_longest<T: Eq>(words: &[T], at: usize, window: u32, wanted: u32) -> (u32, u32) {
    let ahead = &words[at..words.len().min(at + wanted as usize)];
    let (mut nearest, mut longest) = (0, 0);
    for distance in 1..=at.min(window as usize) {
        let earlier = &words[at - distance..];
        // Only a match that gets past the best so far is worth measuring.
        if earlier[longest] == ahead[longest] {
            let length = ahead.iter().zip(earlier).take_while(|(a, b)| a == b).count();
            if length > longest {
                (nearest, longest) = (distance, length);
            }
            if length == ahead.len() {
                break;
            }
        }
    }
    (nearest as u32, longest as u32)
}
