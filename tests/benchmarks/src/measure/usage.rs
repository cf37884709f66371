//! Runs a command and learns from the system what it used.

use super::Outcome;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};

/// A command that needs more CPU seconds than this is stopped.
const CPU_LIMIT: libc::rlim_t = 120;

/// What a process and the processes that it waited for used.
#[derive(Clone, Copy)]
pub struct Usage {
    /// CPU time, user plus system.
    pub seconds: f64,
    /// Peak resident memory, in the system's unit.
    pub memory: f64,
}

impl Usage {
    pub fn median(mut samples: Vec<Usage>) -> Usage {
        samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        samples[samples.len() / 2]
    }

    pub fn milliseconds(self) -> String {
        format!("{:.1}", self.seconds * 1000.0)
    }
}

/// Limits a command's CPU time. The hook also makes it start by `fork`: a child that shares our
/// memory until it starts would report our peak as its own.
pub fn confine(command: &mut Command) {
    let limit = libc::rlimit { rlim_cur: CPU_LIMIT, rlim_max: CPU_LIMIT };
    // SAFETY: the hook makes one system call, which takes no lock and doesn't allocate.
    unsafe { command.pre_exec(move || succeeded(libc::setrlimit(libc::RLIMIT_CPU, &limit))) };
}

/// Runs a command and throws its output away.
pub fn of(command: &mut Command) -> Outcome<Usage> {
    run(command.stdout(Stdio::null()))
}

/// Fails unless all the commands print the same.
pub fn agree(name: &str, commands: &mut [Command]) -> Outcome {
    let hashes = commands.iter_mut().map(hash_of_output).collect::<Outcome<Vec<_>>>()?;
    let differ = hashes.iter().any(|hash| *hash != hashes[0]);
    if differ { Err(format!("the outputs of {name} differ").into()) } else { Ok(()) }
}

/// An output can be far larger than we may grow without raising our children's peaks.
fn hash_of_output(command: &mut Command) -> Outcome<u64> {
    let mut file = tempfile::tempfile()?;
    run(command.stdout(file.try_clone()?))?;
    file.rewind()?;
    let (mut reader, mut hasher) = (BufReader::<File>::new(file), DefaultHasher::new());
    while let chunk @ [_, ..] = reader.fill_buf()? {
        hasher.write(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
    Ok(hasher.finish())
}

fn run(command: &mut Command) -> Outcome<Usage> {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    let shown = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let child = command.stdin(Stdio::null()).spawn();
    let id = child.map_err(|error| format!("can't run `{shown}`: {error}"))?.id();
    let mut status = 0;
    // SAFETY: `rusage` is all integers, and both pointers are to live locals.
    let used = unsafe {
        let mut used: libc::rusage = std::mem::zeroed();
        succeeded(libc::wait4(id as libc::pid_t, &mut status, 0, &mut used))?;
        used
    };
    let status = ExitStatus::from_raw(status);
    if !status.success() {
        return Err(format!("`{shown}` failed ({status})").into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let seconds = seconds(used.ru_utime) + seconds(used.ru_stime);
    Ok(Usage { seconds, memory: used.ru_maxrss as f64 })
}

fn succeeded(result: libc::c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
