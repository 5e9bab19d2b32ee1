//! What the tests share: specs in one line, a scratch folder, and the command.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use recogen::{Bitstream, Core, Report, Spec, VerifyOptions};

/// A spec from `"lzss width=16 target=xc7"`. The first word may be a file in the checkout.
pub fn spec(line: &str) -> Spec {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap();
    let base = if first.ends_with(".toml") {
        Spec::read(checkout(first)).unwrap()
    } else {
        Spec::new(first)
    };
    words
        .map(|word| word.split_once('=').unwrap())
        .fold(base, |spec, (key, value)| spec.set(key, value))
}

/// The same spec as arguments of the command.
pub fn arguments(line: &str) -> Vec<OsString> {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap();
    let first = if first.ends_with(".toml") { checkout(first).into() } else { first.into() };
    [first].into_iter().chain(words.flat_map(|word| ["--set".into(), word.into()])).collect()
}

pub fn core(line: &str) -> Core {
    Core::new(&spec(line)).unwrap_or_else(|error| panic!("{line}: {error}"))
}

/// Verifies a core on its bench's own data, and on a file if one is given.
pub fn verify(line: &str, input: Option<&Path>) -> Report {
    let mut options = VerifyOptions::default();
    options.input = input.map(|path| Bitstream::read(path).unwrap());
    core(line).verify(&options).unwrap_or_else(|error| panic!("{line}: {error}"))
}

pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path in the corpus, for tests that are `#[ignore = "needs RECOGEN_CORPUS"]`.
pub fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("RECOGEN_CORPUS").expect("RECOGEN_CORPUS is not set")).join(path)
}

/// The Python environment that scripts/tools.sh makes.
pub fn venv() -> PathBuf {
    match std::env::var_os("RECOGEN_VENV") {
        Some(folder) if !folder.is_empty() => folder.into(),
        _ => dirs::home_dir().unwrap().join(".cache/recogen/venv"),
    }
}

/// The Verilog folder of the package `pythondata-cpu-<name>`.
pub fn cpu(name: &str) -> PathBuf {
    let script = format!("import pythondata_cpu_{name} as cpu; print(cpu.data_location)");
    run(Folder::new().command(venv().join("bin/python")).args(["-c", &script])).ok().trim().into()
}

/// A `$readmemb` image of 16-bit fields, each one of a few values or, at this rate, unused.
pub fn control_store(depth: usize, width: usize, unused_percent: u8) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<u16> = (0..1024).map(|_| rng.u16(..) & rng.u16(..)).collect();
    let mut text = String::new();
    for _ in 0..depth {
        let mut word = String::new();
        for field in 0..width.div_ceil(16) {
            let value = values[32 * field + (rng.usize(..32) >> rng.u8(..3))];
            let flipped = value ^ u16::from(rng.u8(..8) == 0) << rng.u8(..16);
            let digits = format!("{flipped:016b}");
            for nibble in 0..4 {
                word += if rng.u8(..100) < unused_percent {
                    "xxxx"
                } else {
                    &digits[4 * nibble..][..4]
                };
            }
        }
        text += &word[..width];
        text.push('\n');
    }
    text
}

/// The files of the benchmark set, each with its size under `gzip -9`.
pub fn benchmark_set() -> Vec<(PathBuf, u64)> {
    benchmark_sizes("gzip9_bytes")
}

/// The same files, each with its number in a column of the manifest.
pub fn benchmark_sizes(column: &str) -> Vec<(PathBuf, u64)> {
    let manifest = fs::read_to_string(corpus("bitstreams/MANIFEST.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = manifest.lines().map(|line| line.split('\t').collect()).collect();
    let [file, benchmark, size] = ["file", "benchmark", column]
        .map(|name| rows[0].iter().position(|&it| it == name).unwrap());
    let chosen = rows.iter().filter(|row| row[benchmark] == "yes");
    chosen.map(|row| (corpus("bitstreams").join(row[file]), row[size].parse().unwrap())).collect()
}

/// A temporary folder in which commands run.
pub struct Folder(tempfile::TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds the output of `generate`.
    pub fn with_core(line: &str) -> Self {
        let folder = Self::new();
        core(line).generate(folder.path()).unwrap();
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.join(name)).unwrap()
    }

    /// The `.v` files in these subfolders, as sorted relative paths.
    pub fn verilog(&self, folders: &[&str]) -> Vec<String> {
        let mut paths = Vec::new();
        for folder in folders {
            let files = fs::read_dir(self.join(folder)).into_iter().flatten();
            paths.extend(
                files.map(|file| format!("{folder}/{}", file.unwrap().file_name().display())),
            );
        }
        paths.retain(|path| path.ends_with(".v"));
        paths.sort();
        paths
    }

    /// Any program, set to run here.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path());
        command
    }

    /// Runs recogen with arguments that hold no spaces.
    pub fn recogen(&self, arguments: &str) -> Run {
        run(self.command(RECOGEN).args(arguments.split_whitespace()))
    }
}

pub const RECOGEN: &str = env!("CARGO_BIN_EXE_recogen");

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    Run { status: output.status.code().expect("killed by a signal"), stdout, stderr }
}

impl Run {
    /// Standard output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Standard error of a command that must have ended with this status.
    #[track_caller]
    pub fn fails(self, status: i32) -> String {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}
