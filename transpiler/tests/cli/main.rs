//! `slc` and the cargo entry points, used as a person would use them.

#[cfg(unix)]
mod cache;
mod commands;
mod copies;
mod documentation;
mod faults;
mod files;
mod formatting;
mod lsp;
mod messages;
mod packages;
mod pipes;
mod repl;
#[cfg(unix)]
mod replacing;
mod support;
mod taking_over;
#[cfg(unix)]
mod terminal;
mod testing;
#[cfg(unix)]
mod toolchains;
