//! Made-up partial bitstreams in the order that Vivado writes, for benches and tests.

use fastrand::Rng;

use super::coverage::frames_in_row;
use super::{FRAME_WORDS, MARK, MARK_INDEX, MASK_FAR, ROW_PADS, Region, takes_mark};
use crate::bitstream::device::Device;
use crate::bitstream::packets::{FrameAddress, SYNC, command, crc, register};

const NOP: u32 = 0x2000_0000;
/// Stands in for the IDCODE of a device that has none.
pub(crate) const SOME_IDCODE: u32 = 0x0360_0093;

/// Writes packets, and keeps their CRC.
#[derive(Default)]
pub(crate) struct Packets {
    words: Vec<u32>,
    sum: u32,
}

impl Packets {
    /// The preamble, the sync word, RCRC and the IDCODE.
    pub fn open(&mut self, idcode: u32) -> &mut Self {
        self.words.extend([!0, !0, 0xBB, 0x1122_0044, !0, !0, SYNC, NOP]);
        self.command(command::RCRC).sum = 0;
        self.write(register::IDCODE, &[idcode])
    }

    pub fn write(&mut self, register: u32, values: &[u32]) -> &mut Self {
        let (header, count) = (0x3000_0000 | register << 13, values.len() as u32);
        match count {
            ..0x800 => self.words.push(header | count),
            _ => self.words.extend([header, 0x5000_0000 | count]),
        }
        self.words.extend(values);
        self.sum = values.iter().fold(self.sum, |sum, &value| crc::advance(sum, register, value));
        self
    }

    pub fn command(&mut self, code: u32) -> &mut Self {
        self.write(register::CMD, &[code]).words.push(NOP);
        self
    }

    pub fn burst(&mut self, far: u32, words: &[u32]) -> &mut Self {
        self.command(command::WCFG).write(register::FAR, &[far]).write(register::FDRI, words)
    }

    pub fn check(&mut self) -> &mut Self {
        self.write(register::CRC, &[self.sum]).sum = 0;
        self
    }

    /// START, the closing frame address, the CRC and DESYNC.
    pub fn close(&mut self) -> &mut Self {
        self.command(command::GRESTORE).command(command::START);
        self.write(register::FAR, &[0x03BE_0000]).check().command(command::DESYNC)
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.words.iter().flat_map(|word| word.to_be_bytes()).collect()
    }
}

/// Frame data, much of which looks like packets.
pub(crate) fn frame_data(rng: &mut Rng, words: u32) -> Vec<u32> {
    const LOOK_ALIKES: [[u32; 2]; 5] = [
        [0x3000_2001, 0x0040_0E00],
        [0x3000_8001, command::DESYNC],
        [0x3000_0001, SYNC],
        [0x3001_4004, 0x5000_0065],
        [0x3000_8001, command::RCRC],
    ];
    let pair = || match rng.usize(..16) {
        index @ ..5 => LOOK_ALIKES[index],
        5..8 => [rng.u32(..), rng.u32(..)],
        _ => [0, 0],
    };
    std::iter::repeat_with(pair).flatten().take(words as usize).collect()
}

/// A module for a region of the device. Its frames depend on the seed, and not on the place.
pub(crate) fn partial(device: &Device, region: Region, seed: u64, with_mask: bool) -> Vec<u8> {
    let (columns, rows) =
        (region.first_column..=region.last_column, region.first_row..=region.last_row);
    let mut packets = Packets::default();
    packets.open(device.idcode.unwrap_or(SOME_IDCODE));
    if with_mask {
        let mut mask = Vec::new();
        for y in device.rows_by_address() {
            for (x, &column) in (0..).zip(&device.rows[y as usize]) {
                let marked = takes_mark(column) && !(columns.contains(&x) && rows.contains(&y));
                mask.extend(
                    (0..FRAME_WORDS).map(|at| MARK * u32::from(marked && at == MARK_INDEX)),
                );
            }
            mask.extend([0; (ROW_PADS * FRAME_WORDS) as usize]);
        }
        packets.burst(MASK_FAR, &mask).check();
    }
    packets.command(command::SHUTDOWN).check();
    let mut rng = Rng::with_seed(seed);
    for (block, y) in (0..2).flat_map(|block| rows.clone().map(move |y| (block, y))) {
        let row = frames_in_row(device, block, y);
        let inside = (0..).zip(&row).filter(|(_, (cell, _))| columns.contains(&cell.x));
        let (numbers, frames): (Vec<u32>, Vec<u32>) = inside.map(|(n, it)| (n, it.1)).unzip();
        let (Some(&first), Some(&last)) = (numbers.first(), numbers.last()) else { continue };
        let pads = if last as usize + 1 == row.len() { ROW_PADS } else { 1 };
        let data = frame_data(&mut rng, (frames.iter().sum::<u32>() + pads) * FRAME_WORDS);
        packets.burst(FrameAddress::at(device, block, first, y).word(), &data);
    }
    packets.close().bytes()
}
