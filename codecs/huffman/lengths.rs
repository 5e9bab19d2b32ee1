//! The best code lengths within limits, by Larmore and Hirschberg's package-merge.

use super::Limits;

/// The length of each symbol's code, or 0 for a symbol that needs none.
///
/// The code is complete: symbols that never occur fill it up where too few others do.
pub(crate) fn lengths(counts: &[u64; 256], limits: Limits) -> [u32; 256] {
    let Limits { shortest, longest } = limits;
    let mut symbols: Vec<usize> = (0..256).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);
    let used = counts.iter().filter(|&&count| count > 0).count().max(1 << shortest);
    let symbols = &symbols[256 - used..];

    // A row for each bit past the shortest length, deepest first: weights, and which are symbols.
    let mut rows: Vec<Vec<(u64, bool)>> = Vec::new();
    for _ in shortest..longest {
        let deeper = rows.last().map_or(&[][..], Vec::as_slice);
        let packages = deeper.chunks_exact(2).map(|pair| (pair[0].0 + pair[1].0, false));
        let mut row: Vec<_> =
            symbols.iter().map(|&it| (counts[it], true)).chain(packages).collect();
        row.sort_by_key(|&(weight, _)| weight);
        rows.push(row);
    }

    let mut lengths = [0; 256];
    symbols.iter().for_each(|&symbol| lengths[symbol] = shortest);
    let mut chosen = 2 * (used - (1 << shortest));
    for row in rows.iter().rev() {
        let lengthened = row[..chosen].iter().filter(|&&(_, is_symbol)| is_symbol).count();
        symbols[..lengthened].iter().for_each(|&symbol| lengths[symbol] += 1);
        chosen = 2 * (chosen - lengthened);
    }
    lengths
}
