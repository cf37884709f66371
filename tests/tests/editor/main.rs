//! The editor tools on many programs. `SL_PROGRAMS` and `SL_SEED` make a longer run.

mod analysis;
mod formatter;
mod grammar;
