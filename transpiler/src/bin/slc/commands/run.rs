//! `slc run` and `slc test`, compiled or interpreted.

use super::{checked, test_examples, test_folder};
use crate::args::{BackEnd, Flags, Input, Run, Test};
use crate::failure::Outcome;
use crate::native;
use crate::report::Reporter;
use sl_frontend::check::Checker;
use sl_frontend::interpret;
use sl_frontend::ir::Options;
use sl_frontend::source::FileId;
use sl_runtime as rt;
use sl_transpiler::emit::Target;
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
    let checked = checked(file, &args.flags, options)?;
    let reporter = Reporter::new(args.flags.message_format);
    native::executable(&checked.checker.program, &Target::Binary, reporter)?.run(program_args)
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
