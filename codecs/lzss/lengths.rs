//! Fits a table of lengths to payloads. How far they match does not depend on the table, so that
//! is found once, and each table then costs one short pass.

use super::parse::reaches;
use super::{Lengths, Lzss, MAX_LENGTH};

/// The table that changing one length at a time leads to, if the codec has a table.
pub(crate) fn fitted_lengths(codec: &Lzss, payloads: &[&[u8]]) -> Option<Vec<u32>> {
    let Lengths::Table(mut table) = codec.lengths.clone() else { return None };
    let reaches: Vec<_> = payloads.iter().map(|payload| reaches(codec, payload)).collect();
    let bits = |table: &[u32]| reaches.iter().map(|it| fewest_bits(codec, table, it)).sum::<u64>();
    let mut least = bits(&table);
    loop {
        let before = least;
        for at in 0..table.len() {
            let n = table[at];
            let mut others = vec![n / 2, n * 3 / 4, n - 1, n + 1, n * 4 / 3, 2 * n];
            others.dedup();
            for length in others {
                let mut changed = table.clone();
                changed[at] = length;
                changed.sort_unstable();
                if (1..=MAX_LENGTH).contains(&length) && !table.contains(&length) {
                    let found = bits(&changed);
                    if found < least {
                        (table, least) = (changed, found);
                    }
                }
            }
        }
        if least == before {
            return Some(table);
        }
    }
}

/// `reaches` runs from the last word to the first, so the bits from there on are known in turn.
fn fewest_bits(codec: &Lzss, table: &[u32], reaches: &[u16]) -> u64 {
    let (literal, copy) = (codec.literal_bits(), codec.copy_bits());
    let mut bits = Vec::with_capacity(reaches.len() + 1);
    bits.push(0);
    for (at, &reach) in reaches.iter().enumerate() {
        let usable = table.iter().take_while(|&&length| length <= reach.into());
        let copies = usable.map(|&length| bits[at + 1 - length as usize] + copy);
        bits.push(copies.fold(bits[at] + literal, u64::min));
    }
    bits[reaches.len()]
}
