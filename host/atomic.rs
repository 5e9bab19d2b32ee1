//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Error, Result};

/// Writes a file whole or not at all, and creates its folders.
///
/// A file that is replaced keeps its permissions, and a symbolic link is followed. A device or a
/// pipe is written into, not replaced.
pub(crate) fn write_atomic(path: &Path, bytes: &[u8]) -> Result<()> {
    copy_atomic(path, bytes)
}

/// [`write_atomic`] for content too large to hold in memory.
pub(crate) fn copy_atomic(path: &Path, mut content: impl Read) -> Result<()> {
    stage(path, &mut content).and_then(commit).map_err(|cause| Error::io("write", path, cause))
}

/// Writes several files, and replaces none until all are on disk.
pub(crate) fn write_all_atomic(files: &[(PathBuf, &[u8])]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.push(stage(path, &mut &bytes[..]).map_err(|cause| Error::io("write", path, cause))?);
    }
    let mut all = staged.into_iter().zip(files);
    all.try_for_each(|(file, (path, _))| {
        commit(file).map_err(|cause| Error::io("write", path, cause))
    })
}

/// A finished temporary file and its place, unless the content went straight into a pipe.
type Staged = Option<(TempPath, PathBuf)>;

fn commit(staged: Staged) -> io::Result<()> {
    staged.map_or(Ok(()), |(file, target)| Ok(file.persist(target)?))
}

fn stage(path: &Path, content: &mut impl Read) -> io::Result<Staged> {
    let existing = fs::metadata(path).ok();
    let target = follow_links(path)?;
    if is_descriptor(&target) || existing.as_ref().is_some_and(|file| !file.is_file()) {
        return io::copy(content, &mut File::options().append(true).open(path)?).map(|_| None);
    }

    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by us, because tempfile's own files ignore the umask.
    let mut file = tempfile::Builder::new()
        .prefix(".recogen-")
        .make_in(folder, |name| File::create_new(name))?;
    if let Some(existing) = existing {
        // Some file systems have no permissions to set.
        let _ = file.as_file().set_permissions(existing.permissions());
    }
    io::copy(content, file.as_file_mut())?;
    Ok(Some((file.into_temp_path(), target)))
}

/// Unlike `canonicalize`, this follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => {
                path.pop();
                path.push(target);
            }
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// `/dev/stdout` may lead to a regular file, but the shell holds that file open.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn new_files_get_folders_and_the_usual_permissions() {
        let dir = tempfile::tempdir().unwrap();
        let (ours, plain) = (dir.path().join("a b/é/out"), dir.path().join("plain"));
        write_atomic(&ours, b"new").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(fs::read(&ours).unwrap(), b"new");
        assert_eq!(mode(&ours), mode(&plain));
    }

    #[test]
    fn links_are_followed_and_permissions_kept() {
        let dir = tempfile::tempdir().unwrap();
        let (link, real) = (dir.path().join("link"), dir.path().join("real"));
        symlink("real", &link).unwrap();
        write_atomic(&link, b"first").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
        write_atomic(&link, b"second").unwrap();
        assert!(link.is_symlink());
        assert_eq!((fs::read(&real).unwrap(), mode(&real)), (b"second".to_vec(), 0o751));
    }

    #[test]
    fn a_failed_write_changes_nothing() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("out");
        fs::write(&path, "old").unwrap();
        let unreadable = File::open(dir.path()).unwrap();
        assert!(copy_atomic(&path, b"half".chain(unreadable)).is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_pipe_is_written_into() {
        let dir = tempfile::tempdir().unwrap();
        let pipe = dir.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn({
            let pipe = pipe.clone();
            move || fs::read(pipe).unwrap()
        });
        write_atomic(&pipe, b"through").unwrap();
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), b"through");
    }

    #[test]
    fn folders_and_link_loops_are_refused() {
        let dir = tempfile::tempdir().unwrap();
        symlink("loop", dir.path().join("loop")).unwrap();
        for path in [dir.path(), &dir.path().join("loop")] {
            assert!(write_atomic(path, b"x").unwrap_err().to_string().starts_with("cannot write"));
        }
    }
}
