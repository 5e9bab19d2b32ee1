//! A model of the configuration port, from the configuration guides. It shares no parser and no CRC
//! with the code that it checks.

use std::collections::BTreeMap;

use super::ensure;
use crate::bitstream::device::Device;
use crate::bitstream::packets::{Family, FrameAddress};
use crate::host::Result;

/// Frames by address. Where the device's layout is unknown, the address stays that of the burst,
/// and the number beside it counts the burst's frames.
pub(super) type Frames = BTreeMap<(FrameAddress, u32), Vec<u32>>;

pub(super) struct ConfigPort {
    pub idcode: u32,
    family: Family,
    device: Option<Device>,
    pub synchronised: bool,
    /// A wrong CRC or IDCODE. It stands until RCRC.
    pub error: bool,
    pub frames: Frames,
    /// Every word that was written.
    pub words: Vec<u32>,
    /// Whether the port was selected at the last edge, and whether for reading.
    previous: (bool, bool),
    aborting: bool,
    /// The start of a word on a narrow port.
    gathered: u32,
    gathered_bits: u32,
    register: u32,
    left: u32,
    crc: u32,
    writes_frames: bool,
    far: (FrameAddress, u32),
    /// The frames of padding that come before `far`.
    pads: u32,
    arriving: Vec<u32>,
    /// A frame is stored when the next one has arrived.
    buffered: Option<Vec<u32>>,
}

impl ConfigPort {
    pub fn new(idcode: u32, device: Option<Device>) -> Self {
        let family = Family::of(idcode).unwrap_or(Family::Series7);
        Self {
            idcode,
            family,
            device: device.or_else(|| Device::with_idcode(idcode)),
            synchronised: false,
            error: false,
            frames: Frames::new(),
            words: Vec::new(),
            previous: (false, false),
            aborting: false,
            gathered: 0,
            gathered_bits: 0,
            register: 0,
            left: 0,
            crc: 0,
            writes_frames: false,
            far: (family.address(0), 0),
            pads: 0,
            arriving: Vec::new(),
            buffered: None,
        }
    }

    /// A fresh port of the same device that has been given a payload, with no pins between.
    pub fn after(&self, payload: &[u8]) -> Self {
        let mut port = Self::new(self.idcode, self.device.clone());
        payload.as_chunks().0.iter().for_each(|&bytes| port.write(u32::from_be_bytes(bytes)));
        port
    }

    /// `O[7:4]`.
    pub fn status(&self) -> u64 {
        u64::from(!self.error) << 3 | u64::from(self.synchronised) << 2 | 1
    }

    /// A rising edge of the clock, with `width` data pins.
    pub fn edge(&mut self, selected: bool, reading: bool, pins: u32, width: u32) -> Result<()> {
        let (was_selected, was_reading) =
            std::mem::replace(&mut self.previous, (selected, reading));
        if selected && reading != was_reading {
            ensure!(was_selected, "the port's direction changed as it was selected, not before");
            (self.aborting, self.synchronised, self.gathered_bits) = (true, false, 0);
        }
        self.aborting &= selected;
        if selected && !reading && !self.aborting {
            for byte in &pins.to_be_bytes()[4 - width as usize / 8..] {
                self.gathered = self.gathered << 8 | u32::from(byte.reverse_bits());
            }
            self.gathered_bits = (self.gathered_bits + width) % 32;
            if self.gathered_bits == 0 {
                self.write(self.gathered);
            }
        }
        Ok(())
    }

    fn write(&mut self, word: u32) {
        self.words.push(word);
        if !self.synchronised {
            (self.synchronised, self.left) = (word == 0xAA99_5566, 0);
        } else if self.left > 0 {
            self.left -= 1;
            self.write_register(word);
        } else {
            let (kind, writes) = (word >> 29, word >> 27 & 3 == 2);
            if kind == 1 {
                self.register = word >> 13 & 31;
            }
            self.left = match (kind, writes) {
                (1, true) => word & 0x7FF,
                (2, true) => word & 0x07FF_FFFF,
                _ => 0,
            };
        }
    }

    fn write_register(&mut self, word: u32) {
        let (before, bits) = (self.crc, u64::from(self.register) << 32 | u64::from(word));
        for bit in 0..37 {
            let feedback = (self.crc ^ (bits >> bit) as u32) & 1;
            self.crc = self.crc >> 1 ^ (feedback * 0x82F6_3B78);
        }
        let mut wrong = false;
        match (self.register, word & 31) {
            (0, _) => (wrong, self.crc) = (word != before, 0),
            (1, _) => {
                (self.far, self.pads, self.buffered) = ((self.family.address(word), 0), 0, None);
                self.arriving.clear();
            }
            (2, _) if self.writes_frames => self.frame_word(word),
            (4, 7) => (self.crc, self.error, self.writes_frames) = (0, false, false),
            (4, 13) => self.synchronised = false,
            (4, command) => self.writes_frames = command == 1,
            (12, _) => wrong = (word ^ self.idcode) & 0x0FFF_FFFF != 0,
            _ => {}
        }
        if wrong {
            (self.error, self.synchronised) = (true, false);
        }
    }

    fn frame_word(&mut self, word: u32) {
        self.arriving.push(word);
        if self.arriving.len() < self.family.frame_words() as usize {
            return;
        }
        let Some(frame) = self.buffered.replace(std::mem::take(&mut self.arriving)) else { return };
        if self.pads > 0 {
            self.pads -= 1;
            return;
        }
        self.frames.insert(self.far, frame);
        if self.advance().is_none() {
            self.far.1 += 1;
        }
    }

    /// Minor, then column, then row, then block.
    fn advance(&mut self) -> Option<()> {
        let (device, far) = (self.device.as_ref()?, &mut self.far.0);
        let y = device.y(far.bottom, far.row)?;
        let row = device.rows[y as usize].iter();
        let columns: Vec<u32> = match far.block {
            0 => row.map(|column| column.frames).collect(),
            1 => row.filter_map(|column| column.content.map(|_| 128)).collect(),
            _ => row.map(|_| 1).collect(),
        };
        far.minor = (far.minor + 1) % columns.get(far.column as usize)?;
        far.column += u32::from(far.minor == 0);
        if far.column as usize == columns.len() {
            let mut rows = device.rows_by_address();
            *far = match device.rows_by_address().skip_while(|&other| other != y).nth(1) {
                Some(next) => FrameAddress::at(device, far.block, 0, next),
                None => FrameAddress::at(device, far.block + 1, 0, rows.next()?),
            };
            self.pads = 2;
        }
        Some(())
    }
}
