//! One running copy of a design: its ports, its clock and its waveform.

use std::ffi::CString;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::library::Handle;
use crate::host::{Error, Result, Scratch, copy_atomic};

/// Nanoseconds per cycle in a waveform. Cycle `n` settles at `10 n + 5` and ends at `10 n + 10`.
const PERIOD: u64 = 10;
const TRACE_FILE: &str = "trace.vcd";

/// A port, good for every instance of one model.
///
/// On another model it means some other port or panics, but never touches other memory.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pin {
    index: usize,
    width: u32,
}

/// One running copy of a design.
pub(crate) struct Instance {
    handle: Handle,
    time: u64,
    /// Where the waveform grows, and where it goes when it is whole.
    trace: Option<(Scratch, PathBuf)>,
}

impl Instance {
    pub(super) fn new(handle: Handle) -> Self {
        Self { handle, time: 0, trace: None }
    }

    /// Goes on as another instance, which takes over the time and the place of the waveform.
    pub(crate) fn replace(&mut self, fresh: Self) -> Result<()> {
        self.handle = fresh.handle;
        self.trace.take().map_or(Ok(()), |(_, path)| self.trace(&path))
    }

    /// Finds a port of the top module. One that is absent or of another width is a failed check.
    pub(crate) fn port(&self, name: &str, width: u32) -> Result<Pin> {
        let ports = self.handle.ports();
        let Some(index) = ports.iter().position(|port| port.name == name) else {
            return Err(Error::check(format!("the top module has no port `{name}`")));
        };
        match ports[index].width {
            found if found == width => Ok(Pin { index, width }),
            found => Err(Error::check(format!("port `{name}` has width {found}, not {width}"))),
        }
    }

    /// Every port: its name, its width, and whether it is an input.
    pub(crate) fn pins(&self) -> impl Iterator<Item = (&str, u32, bool, Pin)> {
        self.handle.ports().iter().enumerate().map(|(index, port)| {
            let width = port.width;
            (port.name.as_str(), width, port.is_driven_by_bench(), Pin { index, width })
        })
    }

    /// Drives the port, or the low 64 bits of a wider one. Bits that do not fit are dropped.
    #[inline]
    pub(crate) fn set(&mut self, pin: Pin, value: u64) {
        let value = value & mask(pin.width);
        match self.handle.bytes_mut(pin.index) {
            [byte] => *byte = value as u8,
            bytes @ [_, _] => bytes.copy_from_slice(&(value as u16).to_le_bytes()),
            bytes @ [_, _, _, _] => bytes.copy_from_slice(&(value as u32).to_le_bytes()),
            bytes => bytes[..8].copy_from_slice(&value.to_le_bytes()),
        }
    }

    /// Reads the port, or the low 64 bits of a wider one.
    #[inline]
    pub(crate) fn get(&self, pin: Pin) -> u64 {
        match *self.handle.bytes(pin.index) {
            [a] => a.into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => self.field(pin, 0, pin.width.min(64)),
        }
    }

    #[inline]
    pub(crate) fn set_bit(&mut self, pin: Pin, value: bool) {
        self.set(pin, value.into());
    }

    #[inline]
    pub(crate) fn bit(&self, pin: Pin) -> bool {
        self.handle.bytes(pin.index)[0] & 1 != 0
    }

    /// Drives `width` bits from `lsb` up. Panics unless they are in the port and at most 64.
    pub(crate) fn set_field(&mut self, pin: Pin, lsb: u32, width: u32, value: u64) {
        let bytes = &mut self.handle.bytes_mut(pin.index)[pin.span(lsb, width)];
        let field = u128::from(mask(width)) << (lsb % 8);
        let merged = (widen(bytes) & !field) | ((u128::from(value) << (lsb % 8)) & field);
        bytes.copy_from_slice(&merged.to_le_bytes()[..bytes.len()]);
    }

    /// Reads `width` bits from `lsb` up. Panics unless they are in the port and at most 64.
    pub(crate) fn field(&self, pin: Pin, lsb: u32, width: u32) -> u64 {
        let bytes = &self.handle.bytes(pin.index)[pin.span(lsb, width)];
        (widen(bytes) >> (lsb % 8)) as u64 & mask(width)
    }

    /// Lowers the clock and evaluates, so that the outputs reflect this cycle's inputs.
    #[inline]
    pub(crate) fn settle(&mut self, clock: impl Into<Option<Pin>>) {
        if let Some(clock) = clock.into() {
            self.set_bit(clock, false);
        }
        self.time += if self.time.is_multiple_of(PERIOD) { PERIOD / 2 } else { 1 };
        self.handle.evaluate(self.time);
    }

    /// Raises the clock and evaluates.
    #[inline]
    pub(crate) fn edge(&mut self, clock: impl Into<Option<Pin>>) {
        if let Some(clock) = clock.into() {
            self.set_bit(clock, true);
        }
        self.time += PERIOD - self.time % PERIOD;
        self.handle.evaluate(self.time);
    }

    /// Why the design has stopped: `$finish`, `$stop` or a loop that does not end.
    ///
    /// A design that has stopped holds its outputs for good.
    pub(crate) fn fault(&self) -> Option<String> {
        self.handle.fault()
    }

    /// Records a VCD from now on. It appears at `path` on [`Instance::finish_trace`].
    pub(crate) fn trace(&mut self, path: &Path) -> Result<()> {
        self.finish_trace()?;
        let scratch = Scratch::new()?;
        let growing = CString::new(scratch.join(TRACE_FILE).into_os_string().into_encoded_bytes());
        if !growing.is_ok_and(|growing| self.handle.trace_open(&growing)) {
            return Err(trace_failed(&scratch));
        }
        self.trace = Some((scratch, path.to_owned()));
        Ok(())
    }

    /// Ends the VCD, if there is one, and writes it whole.
    pub(crate) fn finish_trace(&mut self) -> Result<()> {
        let Some((scratch, path)) = self.trace.take() else { return Ok(()) };
        let whole = self.handle.trace_close();
        match File::open(scratch.join(TRACE_FILE)) {
            Ok(file) if whole => copy_atomic(&path, file),
            _ => Err(trace_failed(&scratch)),
        }
    }
}

impl Pin {
    /// The bytes that hold a field.
    fn span(self, lsb: u32, width: u32) -> std::ops::Range<usize> {
        assert!(width <= 64 && lsb + width <= self.width, "no {width} bits at {lsb} in {self:?}");
        (lsb / 8) as usize..(lsb + width).div_ceil(8) as usize
    }
}

#[inline]
fn mask(width: u32) -> u64 {
    !u64::MAX.unbounded_shl(width)
}

fn widen(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | u128::from(byte))
}

fn trace_failed(scratch: &Scratch) -> Error {
    Error::tool(format!("cannot write a waveform in {}", scratch.path().display()))
}
