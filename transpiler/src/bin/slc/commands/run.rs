//! `slc run` and `slc test`, compiled or interpreted.

use super::{checked, checked_input};
use crate::args::{Run, Test};
use crate::failure::{Failure, Outcome};
use crate::native;
use crate::report::Reporter;
use sl_frontend::ir::Options;
use sl_transpiler::emit::Target;
use std::path::Path;
use std::process::ExitCode;

/// Gives the program's exit status.
pub fn run(args: &Run) -> Outcome<ExitCode> {
    let (file, program_args) = (Path::new(&args.file_and_args[0]), &args.file_and_args[1..]);
    let options = Options { show_stack: args.stack, ..args.flags.options(false) };
    let checked = checked(file, &args.flags, options)?;
    if args.interpret {
        return Err(Failure::fault("the interpreter is not available yet"));
    }
    let reporter = Reporter::new(args.flags.message_format);
    native::executable(&checked.checker.program, &Target::Binary, reporter)?.run(program_args)
}

/// Gives 0 if every test passes, else 1.
pub fn test(args: &Test) -> Outcome<ExitCode> {
    let checked = checked_input(&args.input, false)?;
    if args.interpret {
        return Err(Failure::fault("the interpreter is not available yet"));
    }
    let reporter = Reporter::new(args.input.flags.message_format);
    let runner = native::executable(&checked.checker.program, &Target::TestRunner, reporter)?;
    runner.run(args.filter.as_slice())
}
