//! Opens an input so that its size is known and it can be read twice.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use tempfile::SpooledTempFile;

use crate::host::{Error, Result};

/// How much of a pipe stays in memory before it moves to a temporary file.
const PIPE_MEMORY: usize = 8 << 20;

trait Rewindable: Read + Seek {}
impl<T: Read + Seek> Rewindable for T {}

/// A file, or a copy of what came through a pipe.
pub(super) struct Source {
    data: Box<dyn Rewindable>,
    size: u64,
}

impl Source {
    /// A pipe has no size to check beforehand, so it is refused once it passes `pipe_limit`.
    pub(super) fn open(path: &Path, pipe_limit: u64) -> Result<Self> {
        let cannot_read = |cause| Error::io("read", path, cause);
        let metadata = path.metadata().map_err(cannot_read)?;
        if metadata.is_dir() {
            return Err(Error::input("this is a directory, not a file").in_file(path));
        }
        if is_device(&metadata) {
            return Err(Error::input("this is a device, not a file").in_file(path));
        }
        let file = File::open(path).map_err(cannot_read)?;
        // Files that the kernel makes up as they are read claim to be empty.
        if metadata.is_file() && metadata.len() > 0 {
            return Ok(Self { data: Box::new(file), size: metadata.len() });
        }
        let mut copy = SpooledTempFile::new(PIPE_MEMORY);
        let mut pipe =
            io::BufReader::with_capacity(1 << 16, file.take(pipe_limit.saturating_add(1)));
        let size = io::copy(&mut pipe, &mut copy)
            .map_err(|cause| Error::io("make a temporary copy of", path, cause))?;
        if size > pipe_limit {
            return Err(too_large("the input", pipe_limit).in_file(path));
        }
        Ok(Self { data: Box::new(copy), size })
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Self {
        Self { data: Box::new(io::Cursor::new(bytes.to_vec())), size: bytes.len() as u64 }
    }

    pub(super) fn size(&self) -> u64 {
        self.size
    }

    /// Reads from the first byte.
    pub(super) fn reader(&mut self) -> io::Result<impl Read + '_> {
        self.data.rewind()?;
        Ok(self.data.as_mut().take(self.size))
    }
}

#[cfg(unix)]
fn is_device(metadata: &std::fs::Metadata) -> bool {
    use std::os::unix::fs::FileTypeExt;
    metadata.file_type().is_char_device() || metadata.file_type().is_block_device()
}

#[cfg(not(unix))]
fn is_device(_: &std::fs::Metadata) -> bool {
    false
}

/// Reads a whole file or pipe. One of over `limit` bytes is refused without being held in memory.
pub(crate) fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut source = Source::open(path, limit)?;
    if source.size > limit {
        return Err(too_large("the file", limit).in_file(path));
    }
    let mut bytes = allocate(source.size).map_err(|error| error.in_file(path))?;
    source
        .reader()
        .and_then(|mut reader| reader.read_to_end(&mut bytes))
        .map_err(|cause| Error::io("read", path, cause))?;
    Ok(bytes)
}

/// An empty buffer with room for `size` bytes, or an error where `Vec` would abort.
pub(super) fn allocate(size: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match usize::try_from(size).map(|size| bytes.try_reserve_exact(size)) {
        Ok(Ok(())) => Ok(bytes),
        _ => Err(Error::input(format!("not enough memory for {size} bytes"))),
    }
}

pub(super) fn too_large(what: &str, limit: u64) -> Error {
    let limit = match limit {
        _ if limit >= 1 << 30 && limit.is_multiple_of(1 << 30) => format!("{} GiB", limit >> 30),
        _ => format!("{limit} bytes"),
    };
    Error::input(format!("{what} is too large: the limit is {limit}"))
}

/// A failure below the format readers: of the disk, or of gzip, which words its own.
pub(super) fn read_error(cause: io::Error) -> Error {
    Error::input(cause.to_string())
}
