//! One step of the configuration CRC as a network of XORs that share their terms.

use askama::Template;

use crate::bitstream::packets::crc;

const LUT_INPUTS: usize = 6;

#[derive(Template)]
#[template(path = "relocator/crc.v")]
pub(super) struct Crc {
    name: String,
    shared: Vec<String>,
    outputs: Vec<String>,
}

impl Crc {
    pub fn new(name: String) -> Self {
        // For each signal, a bit for each output that still has it as a term.
        let mut uses: Vec<u32> = (0..32).map(|bit| crc::advance(1 << bit, 0, 0)).collect();
        let mut shared = Vec::new();
        while let Some((group, outputs)) = best_group(&uses) {
            group.iter().for_each(|&signal| uses[signal] &= !outputs);
            uses.push(outputs);
            shared.push(sum(group));
        }
        let terms = |bit: u32| sum((0..uses.len()).filter(|&signal| uses[signal] >> bit & 1 == 1));
        Self { name, shared, outputs: (0..32).map(terms).collect() }
    }
}

/// The signals whose sum, in one LUT, takes the most terms from the outputs, and those outputs.
fn best_group(uses: &[u32]) -> Option<(Vec<usize>, u32)> {
    let (mut best, mut most) = (None, LUT_INPUTS - 1);
    for seed in 0..uses.len() {
        let (mut group, mut outputs) = (vec![seed], uses[seed]);
        while group.len() < LUT_INPUTS {
            let others = (0..uses.len()).filter(|signal| !group.contains(signal));
            let next = others.max_by_key(|&signal| (uses[signal] & outputs).count_ones())?;
            outputs &= uses[next];
            group.push(next);
            let saved = (group.len() - 1) * outputs.count_ones() as usize;
            if saved > most {
                (best, most) = (Some((group.clone(), outputs)), saved);
            }
        }
    }
    best
}

fn sum(signals: impl IntoIterator<Item = usize>) -> String {
    let name = |signal: usize| match signal.checked_sub(32) {
        Some(shared) => format!("t{shared}"),
        None => format!("sum[{signal}]"),
    };
    Vec::from_iter(signals.into_iter().map(name)).join(" ^ ")
}
