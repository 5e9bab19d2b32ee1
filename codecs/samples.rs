//! Made-up payloads, for checking a codec when no bitstream is at hand.

use fastrand::Rng;

pub(crate) fn noise(rng: &mut Rng, bytes: usize) -> Vec<u8> {
    std::iter::repeat_with(|| rng.u8(..)).take(bytes).collect()
}

/// Stretches of what bitstreams are made of: blanks, lone bits, repeats and RAM contents.
pub(crate) fn like_a_bitstream(rng: &mut Rng, bytes: usize) -> Vec<u8> {
    let mut data = noise(rng, 1);
    while data.len() < bytes {
        let scale = rng.u32(1..9);
        let length = rng.usize(1..=1 << scale);
        match rng.u8(..5) {
            0 => data.resize(data.len() + length, 0),
            1 => data.resize(data.len() + length, rng.u8(..)),
            2 => data.extend((0..length).map(|_| (1_u32 << rng.u8(..24)) as u8)),
            3 => data.extend(noise(rng, length.min(32))),
            _ => {
                let reach = 4 << rng.u32(..13);
                let distance = rng.usize(1..=reach).next_multiple_of(4).min(data.len());
                for _ in 0..length {
                    data.push(data[data.len() - distance]);
                }
            }
        }
    }
    data.truncate(bytes);
    data
}

/// Each byte value half as common as the one before, which gives the longest prefix codes.
pub(crate) fn skewed(rng: &mut Rng, bytes: usize) -> Vec<u8> {
    let first = rng.u8(..);
    let mut data: Vec<u8> =
        (1..=bytes).map(|n| first.wrapping_add(n.trailing_zeros() as u8)).collect();
    rng.shuffle(&mut data);
    data
}
