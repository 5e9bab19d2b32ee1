//! What a stream does: its commands, its bursts of frames and its CRC checks.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Damage, Event, Events, Family, Write, crc, register};
use crate::bitstream::device::Device;
use crate::bitstream::relocation::Coverage;
use crate::host::Report;

/// The most commands, and the most ranges, that a report lists.
const MOST_LISTED: usize = 200;
/// No device has this many frames, so the lists of a real stream are whole.
const MOST_KEPT: usize = 1 << 20;

const COMMANDS: [&str; 20] = [
    "NULL",
    "WCFG",
    "MFW",
    "LFRM",
    "RCFG",
    "START",
    "RCAP",
    "RCRC",
    "AGHIGH",
    "SWITCH",
    "GRESTORE",
    "SHUTDOWN",
    "GCAPTURE",
    "DESYNC",
    "14",
    "IPROG",
    "CRCC",
    "LTIMER",
    "BSPI_READ",
    "FALL_EDGE",
];

/// One packet of frame data.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Burst {
    /// What was written to FAR since the burst before it.
    pub far: Option<u32>,
    /// The payload byte of its first word.
    pub offset: usize,
    pub words: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Summary {
    pub idcode: Option<u32>,
    /// How often the stream synchronises.
    pub sections: usize,
    pub bursts: Vec<Burst>,
    commands: Vec<u32>,
    crc_checks: usize,
    crc_errors: usize,
    /// The first CRC that is wrong, in words.
    pub crc_error: Option<String>,
    /// Nothing after the start of encrypted data is decoded.
    pub encrypted: bool,
    /// The vendor's compression, which writes one frame to many addresses.
    pub compressed: bool,
    pub damage: Option<Damage>,
}

impl Summary {
    pub fn of(payload: &[u8]) -> Self {
        let mut summary = Self::default();
        let (mut sum, mut far) = (0, None);
        for event in Events::new(payload) {
            match event {
                Event::Sync => summary.sections += 1,
                Event::Damage(damage) => summary.damage = Some(damage),
                Event::Write(write) => {
                    summary.note(write, sum, &mut far);
                    let Write { register, value, .. } = write;
                    sum = if crc::clears(&write) { 0 } else { crc::advance(sum, register, value) };
                }
            }
            if summary.encrypted {
                break;
            }
        }
        summary
    }

    fn note(&mut self, write: Write, sum: u32, far: &mut Option<u32>) {
        let Write { offset, value, count, .. } = write;
        match write.register {
            register::FDRI if write.index == 0 && self.bursts.len() < MOST_KEPT => {
                self.bursts.push(Burst { far: far.take(), offset, words: count });
            }
            register::CRC => {
                self.crc_checks += 1;
                if value != sum {
                    self.crc_errors += 1;
                    self.crc_error.get_or_insert_with(|| {
                        format!(
                            "the CRC at payload byte {offset} is wrong: \
                             it is {value:08X}, and the data give {sum:08X}"
                        )
                    });
                }
            }
            register::FAR => *far = Some(value),
            register::CMD if self.commands.len() < MOST_KEPT => self.commands.push(value & 31),
            register::IDCODE => self.idcode = self.idcode.or(Some(value)),
            register::MFWR => self.compressed = true,
            // Older families keep their frame length here, in one word.
            register::CBC => self.encrypted = count == 4 || self.idcode.is_some(),
            _ => {}
        }
    }

    /// What `inspect` adds for a stream of a family that it knows.
    pub fn report(&self) -> Report {
        let Some((idcode, family)) = self.idcode.and_then(|id| Some((id, Family::of(id)?))) else {
            return Report::default().with("encrypted", self.encrypted.then_some(true));
        };
        let device = Device::with_idcode(idcode);
        let frames = |burst: &Burst| burst.words / family.frame_words();
        let name =
            |&code: &u32| COMMANDS.get(code as usize).map_or(code.to_string(), |&it| it.into());
        let range = |burst: &Burst| -> Value {
            let Some(far) = burst.far else { return json!({"frames": frames(burst)}) };
            let range = Report::default().with("far", format!("{far:08X}"));
            json!(range.with_all(family.address(far)).with("frames", frames(burst)))
        };
        let listed = |count: usize| count.checked_sub(MOST_LISTED).filter(|&more| more > 0);
        Report::default()
            .with("family", family.to_string())
            .with("idcode", format!("{idcode:08X}"))
            .with("device", device.as_ref().map(|device| &device.name))
            .with("sections", self.sections)
            .with("commands", Vec::from_iter(self.commands.iter().take(MOST_LISTED).map(name)))
            .with("more_commands", listed(self.commands.len()))
            .with("frames", self.bursts.iter().map(|burst| u64::from(frames(burst))).sum::<u64>())
            .with("frame_ranges", Vec::from_iter(self.bursts.iter().take(MOST_LISTED).map(range)))
            .with("more_frame_ranges", listed(self.bursts.len()))
            .with("region", self.region(family, device.as_ref()))
            .with("vendor_compressed", self.compressed)
            .with("encrypted", self.encrypted)
            .with("crc_checks", self.crc_checks)
            .with("crc_errors", self.crc_errors)
            .with("first_crc_error", &self.crc_error)
            .with("damage", self.damage.map(|damage| damage.to_string()))
    }

    /// Without the device's layout, only the places where bursts start are known.
    fn region(&self, family: Family, device: Option<&Device>) -> Option<Value> {
        if self.compressed {
            return None;
        }
        if let Some(device) = device {
            let covered = self.bursts.iter().filter_map(|burst| Coverage::of(device, burst));
            let cells: BTreeSet<_> = covered.flat_map(|covered| covered.cells).collect();
            return crate::bitstream::relocation::Region::around(&cells).map(|it| json!(it));
        }
        let starts = self.bursts.iter().filter_map(|burst| Some(family.address(burst.far?)));
        let starts = starts.filter(|start| start.block == 0);
        let row = |start: super::FrameAddress| match (family, start.bottom) {
            (Family::UltraScalePlus, _) => start.row.to_string(),
            (_, true) => format!("bottom {}", start.row),
            (_, false) => format!("top {}", start.row),
        };
        let first_column = starts.clone().map(|start| start.column).min()?;
        Some(
            json!({"first_column": first_column, "start_rows": BTreeSet::from_iter(starts.map(row))}),
        )
    }
}
