//! Gathers a payload whose length is not known in advance, without ever holding one too large.

use std::io::BufRead;

use super::MAX_PAYLOAD;
use super::source::{allocate, read_error, too_large};
use crate::host::Result;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The largest payload.
    pub(super) payload: u64,
    /// The most that is held before the whole is known to fit.
    pub(super) unproven: u64,
}

impl Limits {
    pub(super) const DEFAULT: Self = Self { payload: MAX_PAYLOAD as u64, unproven: 32 << 20 };
}

/// Keeps bytes while they fit its room, and from then on only counts them.
pub(super) struct Collector {
    bytes: Vec<u8>,
    count: u64,
    room: u64,
    limit: u64,
}

impl Collector {
    pub(super) fn new(limits: Limits) -> Self {
        Self { bytes: Vec::new(), count: 0, room: limits.unproven, limit: limits.payload }
    }

    /// Refuses a payload of `size` bytes if that is over the limit.
    pub(super) fn check(&self, size: u64) -> Result<()> {
        if size > self.limit { Err(too_large("the payload", self.limit)) } else { Ok(()) }
    }

    /// Starts again with room for `size` bytes, which must be measured, not a header's claim.
    pub(super) fn reserve(&mut self, size: u64) -> Result<()> {
        self.check(size)?;
        *self = Self { bytes: allocate(size)?, count: 0, room: size, limit: self.limit };
        Ok(())
    }

    pub(super) fn push(&mut self, data: &[u8]) -> Result<()> {
        self.count += data.len() as u64;
        if self.count <= self.room {
            self.bytes.extend_from_slice(data);
        } else {
            self.bytes = Vec::new();
        }
        self.check(self.count)
    }

    pub(super) fn push_all(&mut self, mut reader: impl BufRead) -> Result<()> {
        loop {
            let chunk = reader.fill_buf().map_err(read_error)?;
            if chunk.is_empty() {
                return Ok(());
            }
            self.push(chunk)?;
            let taken = chunk.len();
            reader.consume(taken);
        }
    }

    /// How many bytes have been pushed, kept or not.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// Everything that was pushed, unless it outgrew the room.
    pub(super) fn take(&mut self) -> Option<Vec<u8>> {
        (self.count <= self.room).then(|| std::mem::take(&mut self.bytes))
    }
}
