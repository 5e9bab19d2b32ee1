use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::*;

struct Fixture {
    cache: Cache,
    made: AtomicU32,
    _root: tempfile::TempDir,
}

impl Fixture {
    fn new(size_limit: u64) -> Self {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache { size_limit, ..Cache::at(root.path()).unwrap() };
        Self { cache, made: AtomicU32::new(0), _root: root }
    }

    fn fetch(&self, text: &str) {
        let make = |entry: &Path| {
            self.made.fetch_add(1, Relaxed);
            std::thread::sleep(std::time::Duration::from_millis(20));
            crate::host::write_atomic(&entry.join("data"), text.as_bytes())
        };
        let read = |entry: &Path| Ok(fs::read_to_string(entry.join("data")).unwrap());
        assert_eq!(self.cache.entry(&key(text), make, read).unwrap(), text);
    }

    fn folder(&self, text: &str) -> PathBuf {
        self.cache.folder.join(key(text).name())
    }
}

fn key(text: &str) -> Key {
    Key::new("test").with(text)
}

#[test]
fn the_parts_of_a_key_stay_apart() {
    assert_ne!(key("ab").with("c").name(), key("a").with("bc").name());
}

#[test]
fn many_threads_make_an_entry_once() {
    let fixture = Fixture::new(SIZE_LIMIT);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| fixture.fetch("a"));
        }
    });
    assert_eq!(fixture.made.load(Relaxed), 1);
}

#[test]
fn a_damaged_entry_is_made_again() {
    let damages: [fn(&Path) -> io::Result<()>; 5] = [
        |entry| fs::write(entry.join("data"), "b"),
        |entry| fs::remove_file(entry.join("data")),
        |entry| fs::remove_file(entry.join(SEAL)),
        |entry| fs::remove_file(entry.join("data")).and(fs::write(entry.join(SEAL), "")),
        |entry| fs::remove_dir_all(entry).and(fs::write(entry, "")),
    ];
    let fixture = Fixture::new(SIZE_LIMIT);
    fixture.fetch("a");
    for damage in damages {
        damage(&fixture.folder("a")).unwrap();
        fixture.fetch("a");
    }
    assert_eq!(fixture.made.load(Relaxed), 6);
}

#[test]
fn a_failure_is_not_kept() {
    let fixture = Fixture::new(SIZE_LIMIT);
    assert!(fixture.cache.entry(&key("a"), |_| Err(Error::tool("no")), |_| Ok(())).is_err());
    assert!(!fixture.folder("a").exists());
    fixture.fetch("a");
}

#[test]
fn the_entry_used_longest_ago_goes_first() {
    // Room for two entries of two blocks each.
    let fixture = Fixture::new(4 * 4096);
    let foreign = fixture.cache.folder.join("my-notes");
    crate::host::write_atomic(&foreign.join("note"), b"mine").unwrap();
    for text in ["a", "b", "a", "c"] {
        fixture.fetch(text);
    }
    assert_eq!(["a", "b", "c"].map(|text| fixture.folder(text).exists()), [true, false, true]);
    assert!(foreign.exists());
}

#[test]
fn an_entry_in_use_is_not_removed() {
    let fixture = Fixture::new(0);
    let read = |entry: &Path| {
        fixture.fetch("a");
        Ok(entry.exists())
    };
    assert!(fixture.cache.entry(&Key::new("outer"), |_| Ok(()), read).unwrap());
}
