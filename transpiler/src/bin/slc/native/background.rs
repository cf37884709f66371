//! Builds the front end in a process of its own, while a program that needs it is interpreted.

use std::io::{self, IsTerminal, Write};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, thread};

/// A program that ends sooner has little to gain, and leaves no process behind.
const PATIENCE: Duration = Duration::from_millis(500);

/// The least program that links the front end.
const PROGRAM: &str = "args length to_str eval";

/// The build goes on after this process. It only saves later runs time, so it may fail.
pub fn build_front_end_later() {
    if io::stderr().is_terminal() {
        _ = writeln!(io::stderr(), "slc: interpreting, as the SL front end isn't compiled yet");
    }
    _ = thread::Builder::new().spawn(|| {
        thread::sleep(PATIENCE);
        build()
    });
}

fn build() -> io::Result<()> {
    let mut command = Command::new(env::current_exe()?);
    command.args(["run", "--compile", "-"]);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    // Ctrl-C is meant for the program.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn()?;
    child.stdin.take().map_or(Ok(()), |mut input| input.write_all(PROGRAM.as_bytes()))?;
    child.wait().map(drop)
}
