//! Relocation from file to file.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::{Module, Offset, Region};
use crate::bitstream::device::Device;
use crate::bitstream::rewrite::Original;
use crate::host::Result;

/// A file with a 7-series partial bitstream that can be moved.
pub struct Partial {
    original: Original,
    module: Module,
}

/// A place where a module fits. It prints as the offset and the region there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The offset in columns; positive is right.
    pub columns: i64,
    /// The offset in clock-region rows; positive is up.
    pub rows: i64,
    #[serde(flatten)]
    region: Region,
}

impl Partial {
    /// Reads any format that [`Bitstream::read`](crate::Bitstream::read) does.
    ///
    /// `device` is a part or a device file. Without it, the IDCODE must be a built-in part's.
    /// A full, encrypted, vendor-compressed or damaged bitstream is an error that says so.
    pub fn read(path: &Path, device: Option<&Path>) -> Result<Self> {
        let device = device.map(Device::find).transpose()?;
        let (original, payload) = Original::read(path)?;
        let module = Module::new(payload, device).map_err(|error| error.in_file(path))?;
        Ok(Self { original, module })
    }

    /// The device's name.
    pub fn device(&self) -> &str {
        &self.module.device.name
    }

    /// Every place where the module fits, its own included, from the bottom left.
    pub fn places(&self) -> Vec<Place> {
        self.module.offsets().iter().flat_map(|it| self.place(it.columns, it.rows)).collect()
    }

    /// The place at this offset, or the reason why the module does not fit there.
    pub fn place(&self, columns: i64, rows: i64) -> Result<Place> {
        Ok(Place { columns, rows, region: self.module.target(Offset { columns, rows })? })
    }

    /// The file for another place, with the same format, header and byte order.
    pub fn relocate(&self, columns: i64, rows: i64) -> Result<Vec<u8>> {
        self.original.with_payload(&self.module.moved(Offset { columns, rows })?)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--columns {} --rows {}: {}", self.columns, self.rows, self.region)
    }
}

impl fmt::Debug for Partial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Partial").field("region", &self.module.region).finish_non_exhaustive()
    }
}
