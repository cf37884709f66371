//! `slc run` and `slc test`, compiled or interpreted.

use super::{checked, test_examples, test_folder};
use crate::args::{BackEnd, Flags, Input, Run, Test};
use crate::failure::Outcome;
use crate::native;
use crate::report::Reporter;
use sl_frontend::check::Checker;
use sl_frontend::interpret;
use sl_frontend::ir::{Options, Program};
use sl_frontend::source::FileId;
use sl_runtime as rt;
use sl_transpiler::emit::Target;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

/// Gives the program's exit status.
pub fn run(args: &Run) -> Outcome<ExitCode> {
    let (file, program_args) = (Path::new(&args.file_and_args[0]), &args.file_and_args[1..]);
    let options = Options { show_stack: args.stack, ..args.flags.options(false) };
    if args.back_end.interpret {
        rt::set_args(program_args.to_vec());
        // A checked program stays on its thread, so it is checked on the one that runs it.
        return rt::run(|| {
            let checker = interpretable(file, &args.flags, options, &args.back_end)?;
            interpret::run_program(checker, None).unwrap_or_else(|stop| stop.raise());
            Ok(ExitCode::SUCCESS)
        });
    }
    let program = &checked(file, &args.flags, options)?.checker.program;
    let reporter = Reporter::new(args.flags.message_format);
    if args.compile {
        return native::executable(program, &Target::Binary, reporter)?.run(program_args);
    }
    match native::executable_unless_slow(program, reporter)? {
        Some(executable) => executable.run(program_args),
        None => Ok(interpret_meanwhile(program, program_args)),
    }
}

/// Runs a program whose executable would need the front end to be built first.
fn interpret_meanwhile(program: &Program, args: &[OsString]) -> ExitCode {
    let files = program.sources.files.iter().filter(|file| file.loaded);
    let files = Vec::from_iter(files.map(|file| (&*file.name, &*file.text)));
    let options = program.options;
    rt::set_args(args.to_vec());
    rt::run(|| {
        // It is checked again, on the thread that runs it.
        let checker = interpret::check(files[0].0, files[0].1, &mut &files[..], options);
        interpret::run_program(checker, None).unwrap_or_else(|stop| stop.raise());
    });
    ExitCode::SUCCESS
}

/// Gives 0 if every test passes, else 1.
pub fn test(args: &Test) -> Outcome<ExitCode> {
    let Input { file, flags } = &args.input;
    if file.is_dir() {
        return test_folder::test(args);
    } else if args.doc {
        return test_examples::test(args);
    }
    let chosen = || {
        let mut checker = interpretable(file, flags, flags.options(false), &args.back_end)?;
        checker.program.tests.retain(|test| !args.own || test.span.file == FileId(0));
        Outcome::Ok(Some(checker).filter(|it| !args.own || !it.program.tests.is_empty()))
    };
    if args.back_end.interpret {
        rt::set_args(Vec::new());
        return rt::run(|| {
            let all_pass = chosen()?
                .is_none_or(|it| interpret::run_tests(it, args.filter.as_deref().unwrap_or("")));
            Ok(if all_pass { ExitCode::SUCCESS } else { ExitCode::FAILURE })
        });
    }
    let Some(checker) = chosen()? else { return Ok(ExitCode::SUCCESS) };
    let runner = native::executable(
        &checker.program,
        &Target::TestRunner,
        Reporter::new(flags.message_format),
    )?;
    runner.run(args.filter.as_slice())
}

fn interpretable(file: &Path, flags: &Flags, options: Options, how: &BackEnd) -> Outcome<Checker> {
    Ok(checked(file, flags, Options { reference: how.reference, ..options })?.checker)
}
