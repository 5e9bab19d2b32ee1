//! Results of external tools, kept on disk under a hash of all that went into them.
//!
//! An entry is a folder, `<kind>-<hash>`. Its seal, written last, lists the checksums of its files,
//! so an entry that is half written or damaged is made again. File locks keep threads and processes
//! apart: shared to use an entry, exclusive to make or remove it.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use sha2::{Digest, Sha256};

use super::{Error, Result, Source};

/// The folder inside the cache that holds this layout. Nothing outside it is ever removed.
const LAYOUT: &str = "v1";
const SEAL: &str = "seal";
const SIZE_LIMIT: u64 = 512 << 20;

/// The name of an entry.
#[derive(Clone)]
pub(crate) struct Key {
    kind: &'static str,
    hash: Sha256,
}

impl Key {
    pub(crate) fn new(kind: &'static str) -> Self {
        Self { kind, hash: Sha256::new() }.with(env!("CARGO_PKG_VERSION"))
    }

    pub(crate) fn with(mut self, part: &str) -> Self {
        self.hash.update((part.len() as u64).to_le_bytes());
        self.hash.update(part);
        self
    }

    pub(crate) fn with_sources(self, sources: &[Source]) -> Self {
        sources.iter().fold(self, |key, source| key.with(&source.path).with(&source.text))
    }

    fn name(&self) -> String {
        let hash = self.hash.clone().finalize();
        let digits: String = hash[..16].iter().map(|byte| format!("{byte:02x}")).collect();
        format!("{}-{digits}", self.kind)
    }
}

/// The cache folder.
pub(crate) struct Cache {
    folder: PathBuf,
    size_limit: u64,
}

impl Cache {
    /// Opens `RECOGEN_CACHE` or the user's cache folder, or if that cannot be written, one in the
    /// temporary folder.
    pub(crate) fn open() -> Result<Self> {
        let chosen = env::var_os("RECOGEN_CACHE").filter(|path| !path.is_empty());
        let root = chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("recogen")));
        match root.and_then(|root| Self::at(&root).ok()) {
            Some(cache) => Ok(cache),
            None => private_temporary_folder().and_then(|root| Self::at(&root)).map_err(|cause| {
                Error::tool(format!("no cache folder can be written; set RECOGEN_CACHE: {cause}"))
            }),
        }
    }

    fn at(root: &Path) -> io::Result<Self> {
        let folder = path::absolute(root)?.join(LAYOUT);
        fs::create_dir_all(folder.join("locks"))?;
        tempfile::tempfile_in(&folder)?.lock()?;
        Ok(Self { folder, size_limit: SIZE_LIMIT })
    }

    /// Calls `read` on the entry's folder, after `make` has filled it with files if need be.
    ///
    /// Either may use an entry of another kind, but not of the same kind.
    pub(crate) fn entry<T>(
        &self,
        key: &Key,
        make: impl FnOnce(&Path) -> Result<()>,
        read: impl FnOnce(&Path) -> Result<T>,
    ) -> Result<T> {
        let name = key.name();
        let entry = self.folder.join(&name);
        let failed = |cause| Error::host("use the cache entry", &entry, cause);
        let lock = self.lock_file(&name).map_err(failed)?;
        lock.lock_shared().map_err(failed)?;
        if !is_sound(&entry) {
            lock.unlock().and_then(|()| lock.lock()).map_err(failed)?;
            // Someone else may have made it while we waited.
            if !is_sound(&entry) {
                let _ = fs::remove_dir_all(&entry).or_else(|_| fs::remove_file(&entry));
                fs::create_dir(&entry).map_err(failed)?;
                make(&entry).inspect_err(|_| drop(fs::remove_dir_all(&entry)))?;
                checksums(&entry).and_then(|s| fs::write(entry.join(SEAL), s)).map_err(failed)?;
                // A cache that is too large is no reason to fail.
                let _ = self.trim();
            }
        }
        let seal = File::options().write(true).open(entry.join(SEAL));
        let _ = seal.and_then(|seal| seal.set_modified(SystemTime::now()));
        read(&entry)
    }

    /// Entries share 256 lock files a kind, because a lock file cannot safely be removed.
    fn lock_file(&self, name: &str) -> io::Result<File> {
        let (kind, digits) = split_name(name).ok_or(io::ErrorKind::InvalidInput)?;
        let path = self.folder.join("locks").join(format!("{kind}-{}", &digits[..2]));
        File::options().read(true).append(true).create(true).open(path)
    }

    /// Removes the entries that were used longest ago until the rest fit.
    fn trim(&self) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if let (Some(_), Ok(files)) = (split_name(&name), fs::read_dir(entry.path())) {
                let sizes = files.flatten().flat_map(|file| file.metadata()).map(|file| file.len());
                let size: u64 = sizes.map(|size| size.next_multiple_of(4096)).sum();
                let used = fs::metadata(entry.path().join(SEAL)).and_then(|seal| seal.modified());
                entries.push((used.ok(), size, name));
            }
        }
        entries.sort();
        let mut total: u64 = entries.iter().map(|(_, size, _)| size).sum();
        for (_, size, name) in entries {
            if total <= self.size_limit {
                break;
            }
            let lock = self.lock_file(&name)?;
            if lock.try_lock().is_ok() && fs::remove_dir_all(self.folder.join(name)).is_ok() {
                total -= size;
            }
        }
        Ok(())
    }
}

fn split_name(name: &str) -> Option<(&str, &str)> {
    let is_hash = |text: &str| text.len() == 32 && text.bytes().all(|c| c.is_ascii_hexdigit());
    name.rsplit_once('-').filter(|(_, digits)| is_hash(digits))
}

fn is_sound(entry: &Path) -> bool {
    fs::read_to_string(entry.join(SEAL))
        .is_ok_and(|seal| checksums(entry).is_ok_and(|actual| actual == seal))
}

fn checksums(entry: &Path) -> io::Result<String> {
    let mut lines = Vec::new();
    for file in fs::read_dir(entry)? {
        let file = file?;
        if file.file_name() != SEAL {
            let crc = crc32fast::hash(&fs::read(file.path())?);
            lines.push(format!("{crc:08x} {}\n", file.file_name().display()));
        }
    }
    lines.sort();
    Ok(format!("{} files\n{}", lines.len(), lines.concat()))
}

/// We load code from the cache, so nobody else may be able to write there.
#[cfg(unix)]
fn private_temporary_folder() -> io::Result<PathBuf> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    let user = tempfile::tempfile()?.metadata()?.uid();
    let path = env::temp_dir().join(format!("recogen-cache-{user}"));
    fs::DirBuilder::new().recursive(true).mode(0o700).create(&path)?;
    let folder = fs::symlink_metadata(&path)?;
    if folder.is_dir() && folder.uid() == user && folder.mode() & 0o022 == 0 {
        Ok(path)
    } else {
        Err(io::Error::other(format!("{} is open to other users", path.display())))
    }
}

#[cfg(not(unix))]
fn private_temporary_folder() -> io::Result<PathBuf> {
    Ok(env::temp_dir().join("recogen-cache"))
}

#[cfg(test)]
mod tests;
