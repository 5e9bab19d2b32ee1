//! Both ends of an AXI4-Stream: a sender that keeps the rules, and a receiver that checks them.

use fastrand::Rng;

use super::verilator::Pin;
use super::{Dut, ensure};
use crate::host::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Beat {
    pub data: u64,
    /// All ones where the port has no `tkeep`.
    pub keep: u64,
    pub last: bool,
}

impl Beat {
    /// Beat `index` of a file, lowest lane first, if the file is that long.
    #[inline]
    pub fn of(file: &[u8], index: usize, lanes: usize) -> Option<Self> {
        let rest = file.get(index * lanes..).filter(|rest| !rest.is_empty())?;
        let bytes = &rest[..lanes.min(rest.len())];
        let data = bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
        Some(Self { data, keep: (1 << bytes.len()) - 1, last: rest.len() <= lanes })
    }

    /// The bytes that `keep` marks.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        (0..8)
            .filter(move |lane| self.keep >> lane & 1 == 1)
            .map(move |lane| (self.data >> (8 * lane)) as u8)
    }
}

/// When a port is willing: always, or in spells of random density.
#[derive(Default)]
pub(super) struct Pace {
    /// Out of 256.
    stalls: u8,
    spell: u32,
}

impl Pace {
    #[inline]
    pub fn willing(&mut self, rng: &mut Rng, stalling: bool) -> bool {
        if !stalling {
            return true;
        }
        if self.spell == 0 {
            self.stalls = [0, 0, 16, 64, 128, 128, 224, 255][rng.usize(..8)];
            self.spell = rng.u32(1..if self.stalls > 128 { 48 } else { 160 });
        }
        self.spell -= 1;
        rng.u8(..) >= self.stalls
    }
}

struct Pins {
    data: Pin,
    valid: Pin,
    ready: Pin,
    last: Pin,
}

impl Pins {
    fn new(dut: &Dut, prefix: &str, width: u32) -> Result<Self> {
        let port = |name, width| dut.port(&format!("{prefix}_{name}"), width);
        Ok(Self {
            data: port("tdata", width)?,
            valid: port("tvalid", 1)?,
            ready: port("tready", 1)?,
            last: port("tlast", 1)?,
        })
    }
}

/// Drives a design's input port.
pub(super) struct Sender {
    pins: Pins,
    pace: Pace,
    offered: bool,
}

impl Sender {
    pub fn new(dut: &Dut, prefix: &str, width: u32) -> Result<Self> {
        Ok(Self { pins: Pins::new(dut, prefix, width)?, pace: Pace::default(), offered: false })
    }

    /// Offers the beat, or for now garbage with `tvalid` low. Give the same beat until it is taken.
    #[inline]
    pub fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, beat: Option<Beat>, stalling: bool) {
        let beat = beat.filter(|_| self.offered || self.pace.willing(rng, stalling));
        self.offered = beat.is_some();
        let (data, last) =
            beat.map_or_else(|| (rng.u64(..), rng.bool()), |beat| (beat.data, beat.last));
        dut.set(self.pins.data, data);
        dut.set_bit(self.pins.last, last);
        dut.set_bit(self.pins.valid, self.offered);
    }

    /// Whether a beat is on offer and not yet taken.
    pub fn is_offering(&self) -> bool {
        self.offered
    }

    /// Whether the design takes the beat at the coming edge.
    #[inline]
    pub fn taken(&mut self, dut: &Dut) -> bool {
        let taken = self.offered && dut.bit(self.pins.ready);
        self.offered &= !taken;
        taken
    }
}

/// Takes beats from a design's output port.
pub(super) struct Receiver {
    prefix: &'static str,
    pins: Pins,
    keep: Option<Pin>,
    all_lanes: u64,
    pace: Pace,
    /// A receiver may wait for `tvalid`, so a design must not wait for `tready`.
    waits_for_valid: bool,
    ready: bool,
    held: Option<Beat>,
}

impl Receiver {
    pub fn new(dut: &Dut, prefix: &'static str, width: u32, has_keep: bool) -> Result<Self> {
        let lanes = width.div_ceil(8);
        Ok(Self {
            prefix,
            pins: Pins::new(dut, prefix, width)?,
            keep: has_keep.then(|| dut.port(&format!("{prefix}_tkeep"), lanes)).transpose()?,
            all_lanes: (1 << lanes) - 1,
            pace: Pace::default(),
            waits_for_valid: false,
            ready: false,
            held: None,
        })
    }

    #[inline]
    pub fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, stalling: bool) {
        let waiting = stalling && self.waits_for_valid && self.held.is_none();
        self.ready = !waiting && self.pace.willing(rng, stalling);
        // Decided at a handshake only, so that a design which waits in turn hangs.
        if stalling && self.ready && self.held.is_some() {
            self.waits_for_valid = rng.u8(..) < if self.waits_for_valid { 192 } else { 8 };
        }
        dut.set_bit(self.pins.ready, self.ready);
    }

    /// Whether the design has a beat on offer that was not taken.
    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// The beat that leaves at the coming edge.
    #[inline]
    pub fn take(&mut self, dut: &Dut) -> Result<Option<Beat>> {
        let offer = dut.bit(self.pins.valid).then(|| Beat {
            data: dut.get(self.pins.data),
            keep: self.keep.map_or(self.all_lanes, |keep| dut.get(keep)),
            last: dut.bit(self.pins.last),
        });
        let prefix = self.prefix;
        if let Some(held) = self.held {
            ensure!(offer.is_some(), "{prefix}_tvalid fell before the beat was taken");
            ensure!(offer == Some(held), "a beat on {prefix} changed before it was taken");
        }
        if let Some(Beat { keep, last, .. }) = offer {
            let packed = keep == self.all_lanes || (last && keep != 0 && keep & (keep + 1) == 0);
            ensure!(packed, "{prefix}_tkeep is {keep:#b}, which leaves a gap in the payload");
        }
        self.held = offer.filter(|_| !self.ready);
        Ok(offer.filter(|_| self.ready))
    }

    /// Forgets the beat on offer, as a reset does.
    pub fn reset(&mut self) {
        self.held = None;
    }
}
