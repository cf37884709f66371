//! The command line.
//! It knows nothing of what a command does.

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use sl_frontend::ir::{Mode, Options};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  slc run hello.sl Ada             Compile and run, with one argument
  slc hello.sl Ada                 The same, as a `#!` script is called
  echo '2 3 +' | slc run --stack - Show what a program leaves on the stack
  slc stacks hello.sl              Show the stack's types beside each line
  slc build hello.sl -o hello      Write an executable
  slc crate geo.sl --lib -o geo    Write a Rust library
  slc doc swap                     Explain a word
  slc doc geo.sl -o pages          Write documentation pages
  slc fmt .                        Format every source in and below this folder

Environment:
  RUSTC          The Rust compiler [default: rustc]
  SLC_CACHE_DIR  Where builds are kept [default: slc in the user's cache folder]
  SLC_CACHE_MB   The size that the cache is kept under [default: 500]
  NO_COLOR       Turns colour off

The exit status is 0, 1 for a fault in the program, or 2 for a wrong call.";

/// Compiles SL, a typed stack language, to Rust
#[derive(Parser)]
#[command(name = "slc", version, after_help = EXAMPLES)]
#[command(override_usage = "slc <COMMAND>\n       slc <FILE> [ARGS]...")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it
    #[command(override_usage = "slc run [OPTIONS] <FILE> [ARGS]...")]
    Run(Run),
    /// Report errors and warnings, and write nothing
    Check(Check),
    /// Write an optimised executable
    Build(Build),
    /// Write the Rust source
    Emit(Emit),
    /// Write a cargo package that builds offline
    Crate(Crate),
    /// Run the tests of a file, or of all files in and below a folder
    Test(Test),
    /// Show the source with the stack's types beside each line
    Stacks(Input),
    /// Try SL one entry at a time
    Repl(Flags),
    /// Explain a built-in word, type or trait, or write the documentation pages of a program
    Doc(Doc),
    /// Format SL files in place
    Fmt(Fmt),
    /// Serve an editor on standard input and output, by the Language Server Protocol
    Lsp {
        /// Some clients pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Write a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// What every command that checks takes.
#[derive(Args)]
#[command(next_help_heading = "Checking")]
pub struct Flags {
    /// Refuse a generic function that needs more than its bounds promise
    #[arg(long)]
    pub strict: bool,
    /// Treat warnings as errors
    #[arg(long)]
    pub deny_warnings: bool,
    /// How to write diagnostics to standard error
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

#[derive(Args)]
pub struct Input {
    /// The SL source, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Arithmetic {
    /// Write + - * for integers; the Rust then needs `overflow-checks = false`
    #[arg(long)]
    pub plain_arithmetic: bool,
}

#[derive(Args)]
pub struct BackEnd {
    /// Use the interpreter, which needs no rustc
    #[arg(long)]
    pub interpret: bool,
    /// Run the checker's IR with no pass, as the tests do to know what is right
    #[arg(long, hide = true, requires = "interpret")]
    pub reference: bool,
}

#[derive(Args)]
pub struct Run {
    /// End with a line that shows the values left on the stack
    #[arg(long)]
    pub stack: bool,
    /// Wait for rustc, even if the program could start sooner in the interpreter
    #[arg(long, conflicts_with = "interpret")]
    pub compile: bool,
    #[command(flatten)]
    pub back_end: BackEnd,
    /// The SL source, or - for standard input, and then the program's arguments
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true)]
    #[arg(value_hint = ValueHint::AnyPath)]
    pub file_and_args: Vec<OsString>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Check {
    /// Also list each copy of a string, an array or a map that may happen in a loop or a recursion
    #[arg(long)]
    pub copies: bool,
    /// Check it as a library, which also warns of what Rust can't call
    #[arg(long)]
    pub lib: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Build {
    /// Where to write [default: the source's name without .sl, in the current folder]
    #[arg(short, long, value_name = "EXE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Emit {
    #[command(flatten)]
    pub arithmetic: Arithmetic,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    pub output: Option<PathBuf>,
    /// Make a library, with Rust's own types at the boundary
    #[arg(long)]
    pub lib: bool,
    /// Include the runtime, so that rustc alone compiles the result
    #[arg(long)]
    pub standalone: bool,
    /// Write the compiler's IR after its passes, in a form that may change
    #[arg(long, conflicts_with = "standalone")]
    pub ir: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Crate {
    #[command(flatten)]
    pub arithmetic: Arithmetic,
    /// The package's folder
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    /// Make a library, with Rust's own types at the boundary
    #[arg(long)]
    pub lib: bool,
    /// The package's name [default: from the source's name]
    #[arg(long)]
    pub name: Option<String>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub back_end: BackEnd,
    #[command(flatten)]
    pub input: Input,
    /// Run only the tests whose names contain this
    #[arg(help_heading = None)]
    pub filter: Option<String>,
    /// Leave out the tests of the file's modules, as each of a folder's files is run by itself
    #[arg(long, hide = true)]
    pub own: bool,
    /// Run the examples in doc comments, and not the tests
    #[arg(long, help_heading = None)]
    pub doc: bool,
    /// Run the example that starts on this line, as a program
    #[arg(long, hide = true, requires = "doc")]
    pub example: Option<usize>,
}

#[derive(Args)]
pub struct Doc {
    /// A word such as swap or +, a type such as Pair, or a trait such as Addable; with -o, an SL source
    #[arg(allow_hyphen_values = true, value_name = "WORD|FILE")]
    pub word: Option<OsString>,
    /// Write pages for the source and its modules into this folder
    #[arg(short, long, value_name = "DIR", requires = "word", value_hint = ValueHint::DirPath)]
    pub output: Option<PathBuf>,
    /// Write Markdown: the pages, or else the whole reference
    #[arg(long)]
    pub markdown: bool,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Fmt {
    /// Change nothing, show the difference, and give status 1 if there is one
    #[arg(long)]
    pub check: bool,
    /// Files, folders with .sl files in or below them, or - for standard input and output
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
}

impl Cli {
    /// Parses this process's arguments, where a file in the command's place means `run`.
    pub fn read() -> Result<Cli, clap::Error> {
        let mut args: Vec<OsString> = std::env::args_os().collect();
        let is_flag = |arg: &&OsString| arg.len() > 1 && arg.as_encoded_bytes()[0] == b'-';
        let is_command = |arg| arg == "help" || Cli::command().find_subcommand(arg).is_some();
        let is_file = |arg: &OsString| {
            let path = Path::new(arg);
            arg == "-" || path.is_file() || path.extension().is_some() || path.iter().count() > 1
        };
        let first = args.iter().skip(1).find(|arg| !is_flag(arg));
        if first.is_some_and(|arg| is_file(arg) && !is_command(arg)) {
            args.insert(1, "run".into());
        }
        Cli::try_parse_from(args)
    }
}

impl Command {
    pub fn flags(&self) -> Option<&Flags> {
        match self {
            Command::Run(Run { flags, .. }) | Command::Repl(flags) => Some(flags),
            Command::Check(Check { input, .. })
            | Command::Build(Build { input, .. })
            | Command::Emit(Emit { input, .. })
            | Command::Crate(Crate { input, .. })
            | Command::Test(Test { input, .. })
            | Command::Stacks(input) => Some(&input.flags),
            Command::Doc(Doc { flags, .. }) => Some(flags),
            Command::Fmt(_) | Command::Lsp { .. } | Command::Completions { .. } => None,
        }
    }
}

impl Flags {
    pub fn options(&self, is_library: bool) -> Options {
        let mode = if is_library { Mode::Library } else { Mode::Program };
        Options {
            mode,
            strict: self.strict,
            deny_warnings: self.deny_warnings,
            ..Options::default()
        }
    }
}
