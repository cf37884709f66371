//! `slc test --doc`. Each example runs in a process of its own, whose output is then compared.

use super::{accepted, checked, read, test_folder};
use crate::args::{Input, Test};
use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use crate::{native, output};
use sl_editor::examples::{Example, examples};
use sl_frontend::check::Checker;
use sl_frontend::interpret;
use sl_frontend::ir::Body;
use sl_frontend::source::{FileId, Sources};
use sl_frontend::syntax::{self, Dialect, Item};
use sl_runtime as rt;
use sl_transpiler::emit::Target;
use std::path::Path;
use std::process::{ExitCode, Stdio};

/// Gives 0 if every example of the file and of its modules passes, else 1.
pub fn test(args: &Test) -> Outcome<ExitCode> {
    let Input { file, flags } = &args.input;
    if file.as_os_str() == "-" {
        return Err(Failure::wrong_call("`--doc` needs a file, not standard input"));
    } else if let Some(line) = args.example {
        return run_example(args, line);
    }
    let program = checked(file, flags, flags.options(false))?;
    let files = program.sources().files.iter().filter(|it| it.loaded);
    let mut all = Vec::new();
    for source in files.take(if args.own { 1 } else { usize::MAX }) {
        let path = program.files.root.join(&source.name);
        all.extend(examples(source).into_iter().map(|example| {
            let subject = example.subject.as_ref().map_or(String::new(), |it| format!(" {it}"));
            (format!("{}:{}{subject}", source.name, example.line), path.clone(), example)
        }));
    }
    let total = all.len();
    if args.own && total == 0 {
        return Ok(ExitCode::SUCCESS);
    }
    all.retain(|(name, ..)| name.contains(args.filter.as_deref().unwrap_or("")));
    output::print(format!(
        "running {} example{}\n",
        all.len(),
        if all.len() == 1 { "" } else { "s" }
    ))?;
    let mut failures = Vec::new();
    for (name, path, example) in &all {
        // If it never ends, its name is the last thing shown.
        output::print(format!("test {name} ... "))?;
        let fault = fault_of(path, example, args)?;
        output::print(if fault.is_some() { "FAILED\n" } else { "ok\n" })?;
        failures.extend(fault.map(|fault| format!("\n---- {name} ----\n{}\n", fault.trim_end())));
    }
    let mut report = if failures.is_empty() {
        String::new()
    } else {
        format!("\nfailures:\n{}", failures.concat())
    };
    if all.len() < total {
        report += &format!("\n{} filtered out\n", total - all.len());
    }
    let (result, status) =
        if failures.is_empty() { ("ok", ExitCode::SUCCESS) } else { ("FAILED", ExitCode::FAILURE) };
    let (passed, failed) = (all.len() - failures.len(), failures.len());
    output::print(format!("{report}\ntest result: {result}. {passed} passed; {failed} failed\n"))?;
    Ok(status)
}

/// What is wrong with an example, if anything is.
fn fault_of(path: &Path, example: &Example, args: &Test) -> Outcome<Option<String>> {
    let ran = test_folder::again(args).and_then(|mut command| {
        command
            .arg(format!("--example={}", example.line))
            .arg("--")
            .arg(path)
            .stdin(Stdio::null())
            .output()
    });
    let ran = ran.map_err(|error| Failure::cannot("test", path, error))?;
    let [printed, errors] = [&ran.stdout, &ran.stderr].map(|it| String::from_utf8_lossy(it));
    // A comment doesn't show the spaces at the end of a line.
    let lines =
        |text: &str| Vec::from_iter(text.trim_end().lines().map(|it| it.trim_end().to_string()));
    Ok(match &example.output {
        _ if !ran.status.success() && errors.is_empty() => {
            Some(format!("{printed}it ended with {}", ran.status))
        }
        _ if !ran.status.success() => Some(format!("{printed}{errors}")),
        Some(expected) if lines(expected) != lines(&printed) => {
            Some(format!("expected:\n{expected}printed:\n{printed}"))
        }
        _ => None,
    })
}

fn run_example(args: &Test, line: usize) -> Outcome<ExitCode> {
    rt::set_args(Vec::new());
    // A checked program stays on its thread, so it is checked on the one that runs it.
    rt::run(|| {
        let checker = check_example(&args.input, line)?;
        let program = &checker.program;
        let calls_rust =
            program.live.iter().any(|id| matches!(program[*id].body, Body::Extern(..)));
        // Compiled `eval` checks the file again as it is written, and would not know the example.
        if calls_rust && !program.is_dynamic && !args.back_end.interpret {
            let reporter = Reporter::new(args.input.flags.message_format);
            return native::executable(program, &Target::Binary, reporter)?.run(&[] as &[&str]);
        }
        interpret::run_program(checker, None).unwrap_or_else(|stop| stop.raise());
        Ok(ExitCode::SUCCESS)
    })
}

/// An example sees all that its file defines. One that uses the file as a module sees only the exports.
fn check_example(Input { file, flags }: &Input, line: usize) -> Outcome<Checker> {
    let (mut source, mut sources) = (read(file)?, Sources::default());
    sources.add(&source.name, &source.text, true);
    let example = examples(&sources.files[0]).into_iter().find(|it| it.line == line);
    let code =
        example.ok_or_else(|| Failure::fault(format!("there is no example at line {line}")))?.code;
    let stem = super::stem(file);
    let uses_file = |item: &Item| match item {
        Item::Use { path, .. } => path.text.split("::").next() == Some(&stem),
        _ => false,
    };
    let items = syntax::parse(FileId(0), &code, Dialect::File, &mut Vec::new()).items;
    let checked = if items.iter().any(uses_file) {
        // Under the file's own name, that `use` would be a cycle.
        (source.name, source.text) = (format!("{} (example)", source.name), code);
        source.check(flags.options(false))
    } else {
        source.check_example(&code, flags.options(false))
    };
    Ok(accepted(checked, flags)?.checker)
}
