//! The configuration packets of Virtex-4 and the later families with 32-bit words.

mod address;
pub(crate) mod crc;
mod summary;

pub(crate) use address::{Family, FrameAddress};
pub(crate) use summary::{Burst, Summary};

pub(crate) const SYNC: u32 = 0xAA99_5566;

pub(crate) mod register {
    pub const CRC: u32 = 0;
    pub const FAR: u32 = 1;
    pub const FDRI: u32 = 2;
    pub const CMD: u32 = 4;
    pub const MFWR: u32 = 10;
    pub const CBC: u32 = 11;
    pub const IDCODE: u32 = 12;
}

pub(crate) mod command {
    pub const WCFG: u32 = 1;
    pub const START: u32 = 5;
    pub const RCRC: u32 = 7;
    pub const GRESTORE: u32 = 10;
    pub const SHUTDOWN: u32 = 11;
    pub const DESYNC: u32 = 13;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Sync,
    Write(Write),
    /// The last event of a stream that cannot be followed.
    Damage(Damage),
}

/// One word that is written to a register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Write {
    /// Counts bytes of the payload.
    pub offset: usize,
    pub register: u32,
    pub value: u32,
    /// The words before it in its packet, and the words in all.
    pub index: u32,
    pub count: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Damage {
    #[error("the word {word:08X} at payload byte {offset} is not a packet header")]
    Header { offset: usize, word: u32 },
    #[error("it is cut short (truncated): it ends before DESYNC")]
    CutShort,
}

/// What the device makes of a payload, in order.
pub(crate) struct Events<'a> {
    payload: &'a [u8],
    offset: usize,
    synchronised: bool,
    register: u32,
    index: u32,
    count: u32,
}

impl<'a> Events<'a> {
    pub fn new(payload: &'a [u8]) -> Self {
        Self { payload, offset: 0, synchronised: false, register: 0, index: 0, count: 0 }
    }

    fn stop(&mut self, damage: Damage) -> Option<Event> {
        (self.offset, self.synchronised) = (self.payload.len(), false);
        Some(Event::Damage(damage))
    }
}

impl Iterator for Events<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if !self.synchronised {
            let mut words = self.payload[self.offset..].windows(4);
            self.offset += words.position(|word| word == SYNC.to_be_bytes())? + 4;
            (self.synchronised, self.index, self.count) = (true, 0, 0);
            return Some(Event::Sync);
        }
        loop {
            let offset = self.offset;
            let Some(&bytes) = self.payload[offset..].first_chunk() else {
                return self.stop(Damage::CutShort);
            };
            self.offset += 4;
            let word = u32::from_be_bytes(bytes);
            let Self { register, index, count, .. } = *self;
            if index < count {
                self.index += 1;
                self.synchronised = !(register == register::CMD && word & 31 == command::DESYNC);
                return Some(Event::Write(Write { offset, register, value: word, index, count }));
            }
            let count = match word >> 29 {
                1 => {
                    self.register = word >> 13 & 31;
                    word & 0x7FF
                }
                2 => word & 0x07FF_FFFF,
                _ => return self.stop(Damage::Header { offset, word }),
            };
            // The words of a read come from the device.
            (self.index, self.count) = (0, if word >> 27 & 3 == 2 { count } else { 0 });
        }
    }
}
