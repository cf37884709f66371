//! The `slc` command.

mod args;
mod carried;
mod commands;
mod editor;
mod failure;
mod native;
mod output;
mod report;

use args::{Cli, Command};
use clap::CommandFactory;
use failure::Outcome;
use report::Reporter;
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = match Cli::read() {
        Ok(cli) => cli.command,
        Err(wrong_call) if wrong_call.use_stderr() => wrong_call.exit(),
        // Left to itself, clap would ignore a failed write.
        Err(help) => {
            let failure = output::printed(help.print()).err();
            return failure.map_or(0, |it| it.report(Reporter::new(Default::default()))).into();
        }
    };
    let reporter =
        Reporter::new(command.flags().map(|flags| flags.message_format).unwrap_or_default());

    sl_transpiler::driver::share_the_heap();
    // SAFETY: SL code runs only on the thread that the next line starts.
    unsafe { sl_runtime::keep_to_one_thread() };
    let status = sl_transpiler::driver::with_big_stack(|| run(&command));
    status.unwrap_or_else(|failure| failure.report(reporter).into())
}

fn run(command: &Command) -> Outcome<ExitCode> {
    match command {
        Command::Run(args) => return commands::run::run(args),
        Command::Test(args) => return commands::run::test(args),
        Command::Repl(flags) => return commands::repl::repl(flags),
        Command::Fmt(args) => return commands::fmt::run(args),
        Command::Lsp { .. } => return commands::lsp::serve(),
        Command::Check(args) => commands::check(args),
        Command::Emit(args) => commands::emit(args),
        Command::Build(args) => commands::build(args),
        Command::Crate(args) => commands::package::write(args),
        Command::Stacks(args) => commands::stacks::show(args),
        Command::Doc(args) => commands::doc::show(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "slc", &mut script);
            output::print(&script)
        }
    }
    .map(|()| ExitCode::SUCCESS)
}
