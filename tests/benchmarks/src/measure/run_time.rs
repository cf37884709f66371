//! The programs in `programs/`: compiled against Rust, and interpreted against Forth.

use super::{Bench, Outcome, Table, usage};
use std::fs;
use std::path::Path;

const WORST_TIME: f64 = 1.15;
const WORST_MEMORY: f64 = 1.3;
const MEAN_TIME: f64 = 0.9;
const MEAN_OVER_FORTH: f64 = 1.0;

/// The programs with a version in Forth, and sizes at which that needs about a second.
const INTERPRETED: [(&str, &str); 6] = [
    ("collatz", "500000"),
    ("fib", "37"),
    ("fizzbuzz", "3000000"),
    ("mandelbrot", "600"),
    ("matmul", "350"),
    ("sieve", "200000"),
];

pub fn against_rust(bench: &Bench) -> Outcome {
    let table = Table::new(["Program", "Rust, ms", "SL, ms", "Time", "Memory"]);
    let mut ratios = Vec::new();
    for (name, folder) in sl_benchmarks::entries("programs")? {
        if !bench.wants(&name) {
            continue;
        }
        for file in ["main.sl", "main.rs"] {
            fs::copy(folder.join(file), bench.path(file))?;
        }
        let flags = ["-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort"];
        usage::of(bench.rustc(&flags).args(["main.rs", "-o", "rust"]))?;
        let size = fs::read_to_string(folder.join("size"))?;
        let executables = [bench.path("rust"), bench.build()?];
        let mut commands = executables.map(|path| bench.command(&path, &[size.trim()]));
        usage::agree(&name, &mut commands)?;
        let [rust, sl] = bench.race(commands)?;
        let ratio = sl.seconds / rust.seconds;
        let time = bench.judge(ratio, WORST_TIME);
        let memory = bench.judge(sl.memory / rust.memory, WORST_MEMORY);
        table.row([name, rust.milliseconds(), sl.milliseconds(), time, memory]);
        ratios.push(ratio);
    }
    if let Some(mean) = geometric_mean(&ratios) {
        table.row(["geometric mean", "", "", &bench.judge(mean, MEAN_TIME), ""].map(Into::into));
    }
    Ok(())
}

pub fn interpreted(bench: &Bench) -> Outcome {
    let table =
        Table::new(["Program and size", "Interpreted, ms", "Over compiled", "Over gforth-fast"]);
    let mut ratios = Vec::new();
    for (name, folder) in sl_benchmarks::entries("programs")? {
        let row = INTERPRETED.iter().find(|row| row.0 == name && bench.wants(&name));
        let Some((_, size)) = row else { continue };
        for file in ["main.sl", "main.fs"] {
            fs::copy(folder.join(file), bench.path(file))?;
        }
        let mut commands = [
            bench.slc(&["run", "--interpret", "main.sl", size]),
            bench.command(&bench.build()?, &[size]),
            bench.command(Path::new("gforth-fast"), &["main.fs", size]),
        ];
        usage::agree(&name, &mut commands)?;
        let [interpreted, compiled, forth] = bench.race(commands)?;
        let ratio = interpreted.seconds / forth.seconds;
        table.row([
            format!("{name} {size}"),
            interpreted.milliseconds(),
            format!("{:.0}", interpreted.seconds / compiled.seconds),
            format!("{ratio:.2}"),
        ]);
        ratios.push(ratio);
    }
    if let Some(mean) = geometric_mean(&ratios) {
        table.row(["geometric mean", "", "", &bench.judge(mean, MEAN_OVER_FORTH)].map(Into::into));
    }
    Ok(())
}

fn geometric_mean(ratios: &[f64]) -> Option<f64> {
    (!ratios.is_empty()).then(|| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64))
}
