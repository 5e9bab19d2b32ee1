//! The relocator's bench: it must give the bytes that `recogen relocate` gives, or refuse as it does.

use fastrand::Rng;

use super::axis::{Beat, Receiver, Sender};
use super::config_port::ConfigPort;
use super::verilator::Pin;
use super::{Bench, Dut, Script, ensure};
use crate::bitstream::device::Device;
use crate::bitstream::packets::{FrameAddress, Summary, register};
use crate::bitstream::relocation::sample::{self, Packets};
use crate::bitstream::relocation::{Module, Offset, Region};
use crate::generators::relocator::Relocator;
use crate::host::{Report, Result};

const MODULES: u32 = 24;
/// Of the places where the user's module fits.
const MOST_PLACES: usize = 32;

/// The values of `cause`.
const TARGET: u64 = 1;
const OUTSIDE: u64 = 2;
const FORMAT: u64 = 3;
const IDCODE: u64 = 4;
const UNFINISHED: u64 = 5;

struct Rig<'a> {
    dut: &'a mut Dut,
    rng: &'a mut Rng,
    core: &'a Relocator,
    sender: Sender,
    receiver: Receiver,
    settings: Vec<(Pin, u32)>,
    error: Pin,
    cause: Pin,
    streams: u32,
}

/// A made-up module somewhere on the device, with a bias towards the ends of rows.
pub(super) fn some_module(
    device: &Device,
    rng: &mut Rng,
    with_mask: bool,
) -> Option<(Module, Vec<u8>)> {
    let first_row = rng.u32(..device.height());
    let last_row = (first_row + rng.u32(..3) / 2).min(device.height() - 1);
    let width = (first_row..=last_row).map(|y| device.rows[y as usize].len() as u32).min()?;
    let last_column = rng.u32(..width + width / 8).min(width - 1);
    let first_column = last_column.saturating_sub([0, 1, 1, 2, 7][rng.usize(..5)]);
    let region = Region { first_column, last_column, first_row, last_row };
    let payload = sample::partial(device, region, rng.u64(..), with_mask);
    Some((Module::new(payload.clone(), Some(device.clone())).ok()?, payload))
}

impl Bench for Relocator {
    fn script(&self, script: &mut Script) {
        let mut rng = Rng::with_seed(1);
        let modules = (0..MODULES).filter_map(|_| some_module(&self.device, &mut rng, false));
        let moves = modules.filter_map(|(module, payload)| {
            let offset = module.offsets().into_iter().max_by_key(|it| it.columns.abs())?;
            Some((module.region, offset, module.moved(offset).ok()?, payload))
        });
        // The smallest that really moves.
        let Some((region, offset, moved, payload)) =
            moves.min_by_key(|it| (it.2 == it.3, it.3.len()))
        else {
            return;
        };
        script.set("column_offset", offset.columns as u64).set("row_offset", offset.rows as u64);
        script
            .set("first_column", region.first_column.into())
            .set("first_row", region.first_row.into());
        script
            .set("last_column", region.last_column.into())
            .set("last_row", region.last_row.into());
        script.stream(payload, moved);
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, input: Option<&[u8]>) -> Result<Report> {
        let given =
            input.map(|it| Module::new(it.to_vec(), Some(self.device.clone()))).transpose()?;
        let mut rig = Rig::new(self, dut, rng)?;
        for index in 0..MODULES {
            let Some((module, payload)) = some_module(&self.device, rig.rng, index % 3 == 0) else {
                continue;
            };
            let offset = rig.rng.choice(module.offsets()).unwrap_or_default();
            rig.compare(&module, &payload, offset, index % 2 == 0)?;
            rig.any_offsets(&module, &payload[..64])?;
            if index % 4 == 0 {
                rig.damage(&module, &payload, offset)?;
            }
        }
        let mut report = Report::default();
        if let (Some(module), Some(payload)) = (given, input) {
            let (offsets, start) = (module.offsets(), rig.dut.cycle());
            let places = offsets.len().min(MOST_PLACES);
            offsets[..places]
                .iter()
                .try_for_each(|&it| rig.compare(&module, payload, it, false))?;
            let rate = (places * payload.len() / 4) as f64 / (rig.dut.cycle() - start) as f64;
            rig.any_offsets(&module, &payload[..64])?;
            report = report.with("places", places).with("words_per_clock", rate);
        }
        Ok(report.with("streams", rig.streams))
    }

    fn takes_input(&self) -> bool {
        true
    }
}

impl<'a> Rig<'a> {
    fn new(core: &'a Relocator, dut: &'a mut Dut, rng: &'a mut Rng) -> Result<Self> {
        let (x, y) = (core.column().width, core.row().width);
        let names =
            ["column_offset", "row_offset", "first_column", "last_column", "first_row", "last_row"];
        let settings = names.into_iter().zip([x + 1, y + 1, x, x, y, y]);
        let settings = settings.map(|(name, width)| Ok((dut.port(name, width)?, width)));
        let settings = settings.collect::<Result<_>>()?;
        let mut sender = Sender::new(dut, "s_axis", 32)?;
        sender.drive(dut, rng, None, false);
        let reset = dut.port("rst", 1)?;
        dut.pulse(reset);
        let receiver = Receiver::new(dut, "m_axis", 32, false)?;
        let (error, cause) = (dut.port("error", 1)?, dut.port("cause", 3)?);
        Ok(Self { dut, rng, core, sender, receiver, settings, error, cause, streams: 0 })
    }

    /// The output of one stream, and its cause.
    fn pass(
        &mut self,
        payload: &[u8],
        region: Region,
        offset: Offset,
        stalling: bool,
    ) -> Result<(Vec<u8>, u64)> {
        let Region { first_column, last_column, first_row, last_row } = region;
        let corners = [first_column, last_column, first_row, last_row].map(i64::from);
        let values = [offset.columns, offset.rows].into_iter().chain(corners);
        for (&(pin, width), value) in self.settings.iter().zip(values) {
            self.dut.set(pin, value as u64 & ((1 << width) - 1));
        }
        self.streams += 1;
        let comparing = 2 * (last_column - first_column + 1) * (last_row - first_row + 1);
        let cycles = payload.len().div_ceil(4) as u64 + u64::from(comparing) + 3;
        let limit = self.dut.cycle() + if stalling { 50 * cycles + 5000 } else { cycles };
        let (mut sent, mut output, mut verdict) = (0, Vec::new(), None);
        loop {
            let beat = Beat::of(payload, sent, 4);
            self.sender.drive(self.dut, self.rng, beat, stalling);
            self.receiver.drive(self.dut, self.rng, stalling);
            self.dut.settle();
            let cause = self.dut.get(self.cause);
            ensure!(self.dut.bit(self.error) == (cause != 0), "`error` and `cause` disagree");
            sent += usize::from(self.sender.taken(self.dut));
            if let Some(beat) = self.receiver.take(self.dut)? {
                ensure!(verdict.is_none(), "a beat follows tlast");
                output.extend(beat.bytes());
                verdict = beat.last.then_some(cause);
            }
            let idle = beat.is_none() && !self.receiver.is_holding();
            self.dut.edge();
            if idle {
                ensure!(
                    output.is_empty() || verdict == Some(cause),
                    "the output has no tlast, or the cause came after it"
                );
                return Ok((output, cause));
            }
            ensure!(self.dut.cycle() < limit, "the stream is slower than a word a clock, or hangs");
        }
    }

    fn compare(
        &mut self,
        module: &Module,
        payload: &[u8],
        offset: Offset,
        stalling: bool,
    ) -> Result<()> {
        let (output, cause) = self.pass(payload, module.region, offset, stalling)?;
        let (what, expected) = (format!("{} by {offset:?}", module.region), module.moved(offset)?);
        ensure!(cause == 0, "moving {what} was refused with cause {cause}");
        let differs = (0..expected.len()).find(|&at| output.get(at) != Some(&expected[at]));
        ensure!(differs.is_none(), "moving {what} differs at byte {}", differs.unwrap_or(0));
        Ok(())
    }

    /// The verdict on a target comes before any word, so the start of a stream is enough.
    fn any_offsets(&mut self, module: &Module, start: &[u8]) -> Result<()> {
        let (x, y) = (1 << self.core.column().width, 1 << self.core.row().width);
        let rows = [0, self.rng.i64(-y..y)];
        for offset in
            rows.into_iter().flat_map(|rows| (-x..x).map(move |columns| Offset { columns, rows }))
        {
            let (output, cause) = self.pass(start, module.region, offset, false)?;
            ensure!(
                (cause == TARGET && output.is_empty()) == module.target(offset).is_err(),
                "moving {} by {offset:?} gives cause {cause} and {} bytes",
                module.region,
                output.len()
            );
        }
        Ok(())
    }

    fn damage(&mut self, module: &Module, payload: &[u8], offset: Offset) -> Result<()> {
        let (region, summary) = (module.region, Summary::of(payload));
        let idcode = summary.idcode.unwrap_or(0);
        let port = ConfigPort::new(idcode, Some(module.device.clone()));
        let allowed = port.after(&module.moved(offset)?).frames;
        let stays_inside = |output: &[u8]| {
            port.after(output).frames.keys().all(|at| at.0.block == 2 || allowed.contains_key(at))
        };

        // One bit of a frame address, of a burst's length, and of anything.
        let burst = summary.bursts.last().map_or(16, |burst| burst.offset);
        for at in
            [self.rng.usize(burst - 12..burst - 8), burst - 2, self.rng.usize(..payload.len())]
        {
            let mut damaged = payload.to_vec();
            damaged[at] ^= 1 << self.rng.u8(..8);
            let (output, cause) = self.pass(&damaged, region, offset, false)?;
            let hidden = cause == 0 && port.after(&damaged).error != port.after(&output).error;
            ensure!(!hidden, "damage at byte {at} changed the verdict of the CRC");
            ensure!(stays_inside(&output), "damage at byte {at} let frames out of the target");
        }

        let with = |idcode, register| {
            Packets::default().open(idcode).write(register, &[0; 4]).close().bytes()
        };
        let mut no_such_frame = Packets::default();
        let corner = FrameAddress::at(&module.device, 0, region.first_column, region.first_row);
        let minor = module.device.rows[region.first_row as usize][corner.column as usize].frames;
        no_such_frame.open(idcode).burst(corner.word() + minor, &[0; 303]).close();
        let narrower =
            Region { last_column: region.first_column, last_row: region.first_row, ..region };
        let foreign = if module.device.idcode.is_some() { IDCODE } else { FORMAT };
        for (what, payload, region, expected) in [
            (
                "too small a region",
                payload.to_vec(),
                narrower,
                if narrower == region { 0 } else { OUTSIDE },
            ),
            ("a frame that its column lacks", no_such_frame.bytes(), region, OUTSIDE),
            ("frames with no address", with(idcode, register::FDRI), region, OUTSIDE),
            ("a vendor-compressed stream", with(idcode, register::MFWR), region, FORMAT),
            ("an encrypted stream", with(idcode, register::CBC), region, FORMAT),
            ("another device", with(idcode ^ 0x1000, register::CBC), region, foreign),
            ("a stream cut short", payload[..burst + 400].to_vec(), region, UNFINISHED),
            ("no sync word", vec![0xFF; 64], region, UNFINISHED),
        ] {
            let (output, cause) = self.pass(&payload, region, offset, true)?;
            ensure!(cause == expected, "{what} gives cause {cause}, not {expected}");
            ensure!(stays_inside(&output), "{what} let frames out of the target");
        }
        Ok(())
    }
}
