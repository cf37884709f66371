//! The benchmark command. docs/performance.md explains its figures.

#[cfg(unix)]
mod measure;

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    measure::main()
}

#[cfg(not(unix))]
fn main() -> Result<(), &'static str> {
    Err("the benchmarks read CPU time and memory in a way that needs Unix")
}
