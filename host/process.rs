//! Runs a process with a time limit, and leaves none of its children behind.

use std::io::{self, Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

/// How a process ended, and what it printed on both streams.
pub(crate) struct Outcome {
    pub status: ExitStatus,
    pub log: String,
}

/// Returns `None` if the time ran out.
pub(super) fn run(mut command: Command, limit: Duration) -> io::Result<Option<Outcome>> {
    // A file never fills up and blocks the tool, as a pipe would.
    let mut file = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file.try_clone()?);
    #[cfg(unix)]
    let _group = Group::around(&mut command)?;

    let mut child = command.spawn()?;
    let Some(status) = child.wait_timeout(limit)? else {
        child.kill()?;
        child.wait()?;
        return Ok(None);
    };
    let mut log = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut log)?;
    Ok(Some(Outcome { status, log: String::from_utf8_lossy(&log).into_owned() }))
}

/// A new process group, whose leader kills it when its standard input closes.
///
/// That happens on drop, and also when recogen is interrupted or killed.
#[cfg(unix)]
struct Group(std::process::Child);

#[cfg(unix)]
impl Group {
    fn around(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;

        let leader = Command::new("/bin/sh")
            .args(["-c", "read -r line; kill -s KILL -- -$$"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        command.process_group(leader.id().cast_signed());
        Ok(Self(leader))
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        // `wait` closes standard input first.
        let _ = self.0.wait();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn the_log_holds_both_streams_in_order() {
        let command = shell("echo one; echo two >&2; echo three; exit 7");
        let outcome = run(command, Duration::from_secs(60)).unwrap().unwrap();
        assert_eq!((outcome.status.code(), outcome.log.as_str()), (Some(7), "one\ntwo\nthree\n"));
    }

    #[test]
    fn the_time_limit_kills_grandchildren() {
        let dir = tempfile::tempdir().unwrap();
        let pipe = dir.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        // The read ends only when the grandchild, which holds the pipe open, is gone.
        let reader = std::thread::spawn(move || std::fs::read_to_string(pipe).unwrap());
        let mut command = shell("(echo started; sleep 30; echo survived) > pipe & wait");
        command.current_dir(dir.path());
        assert!(run(command, Duration::from_secs(2)).unwrap().is_none());
        assert_eq!(reader.join().unwrap(), "started\n");
    }
}
