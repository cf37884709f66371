//! `slc test DIR`. Each file runs in a process of its own, so that a crash ends only its tests.

use crate::args::{MessageFormat, Test};
use crate::failure::{Failure, Outcome};
use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

#[derive(Default)]
struct Totals {
    passed: usize,
    failed: usize,
    /// The files whose tests could not be run to their end.
    broken: Vec<PathBuf>,
}

pub fn test(args: &Test) -> Outcome<ExitCode> {
    let (folder, mut files) = (&args.input.file, Vec::new());
    find_sources(folder, &mut HashSet::new(), &mut files)?;
    if files.is_empty() {
        return Err(Failure::wrong_call(format!(
            "there is no `.sl` file in or below `{}`",
            folder.display()
        )));
    }
    let mut totals = Totals::default();
    for file in files {
        run_file(&file, args, &mut totals)
            .map_err(|error| Failure::cannot("test", &file, error))?;
    }
    let is_ok = totals.failed == 0 && totals.broken.is_empty();
    totals.broken.iter().for_each(|file| {
        show(format!("the tests of {} could not be run\n", file.display()).as_bytes())
    });
    let result = if is_ok { "ok" } else { "FAILED" };
    show(
        format!("test result: {result}. {} passed; {} failed\n", totals.passed, totals.failed)
            .as_bytes(),
    );
    Ok(if is_ok { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// In the order of their paths. What links lead to twice counts once.
pub fn find_sources(
    folder: &Path,
    seen: &mut HashSet<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Outcome {
    let entries = fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error| Failure::cannot("read", folder, error))?;
    paths.sort();
    seen.extend(folder.canonicalize());
    for path in paths {
        let is_source = path.extension().is_some_and(|it| it == "sl") && path.is_file();
        if (is_source || path.is_dir()) && path.canonicalize().is_ok_and(|real| seen.insert(real)) {
            if is_source { files.push(path) } else { find_sources(&path, seen, files)? }
        }
    }
    Ok(())
}

/// `slc test` with these options, for one file alone.
pub fn again(args: &Test) -> io::Result<Command> {
    let flags = &args.input.flags;
    let switches = [
        ("--interpret", args.back_end.interpret),
        ("--doc", args.doc),
        ("--strict", flags.strict),
        ("--deny-warnings", flags.deny_warnings),
        ("--message-format=json", flags.message_format == MessageFormat::Json),
    ];
    let mut command = Command::new(env::current_exe()?);
    command.args(["test", "--own"]).args(switches.iter().filter(|it| it.1).map(|it| it.0));
    Ok(command)
}

fn run_file(file: &Path, args: &Test, totals: &mut Totals) -> io::Result<()> {
    let mut child =
        again(args)?.arg("--").arg(file).args(&args.filter).stdout(Stdio::piped()).spawn()?;
    // A line waits for the next, as the last one has the counts.
    let mut last: Option<Vec<u8>> = None;
    for line in child.stdout.take().into_iter().flat_map(|it| BufReader::new(it).split(b'\n')) {
        let before = last.replace(line?).unwrap_or_else(|| format!("{}:", file.display()).into());
        show(&[&before[..], b"\n"].concat());
    }
    let succeeded = child.wait()?.success();
    match last.as_deref().and_then(counts) {
        Some([passed, failed]) => {
            (totals.passed, totals.failed) = (totals.passed + passed, totals.failed + failed)
        }
        None if succeeded => {}
        None => {
            last.into_iter().for_each(|line| show(&[&line[..], b"\n\n"].concat()));
            totals.broken.push(file.into());
        }
    }
    Ok(())
}

fn counts(line: &[u8]) -> Option<[usize; 2]> {
    let (_, counts) =
        std::str::from_utf8(line).ok()?.strip_prefix("test result: ")?.split_once(". ")?;
    let (passed, failed) = counts.strip_suffix(" failed")?.split_once(" passed; ")?;
    Some([passed.parse().ok()?, failed.parse().ok()?])
}

/// The status is the verdict on all the tests, also if nobody reads the report.
fn show(text: &[u8]) {
    _ = io::stdout().write_all(text);
}
