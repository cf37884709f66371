//! The programs in `programs/`: compiled against Rust, and interpreted against compiled.

use super::{Bench, Outcome, Table, usage};
use std::fs;

const WORST_TIME: f64 = 1.15;
const WORST_MEMORY: f64 = 1.3;
const MEAN_TIME: f64 = 0.9;

/// Programs with sizes at which the interpreter needs a few seconds at most.
const INTERPRETED: [(&str, &str); 3] = [("collatz", "300000"), ("fib", "35"), ("sieve", "50000")];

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
    if !ratios.is_empty() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        table.row(["geometric mean", "", "", &bench.judge(mean, MEAN_TIME), ""].map(Into::into));
    }
    Ok(())
}

pub fn interpreted(bench: &Bench) -> Outcome {
    let table = Table::new(["Program and size", "Compiled, ms", "Interpreted, ms", "Ratio"]);
    for (name, folder) in sl_benchmarks::entries("programs")? {
        let row = INTERPRETED.iter().find(|row| row.0 == name && bench.wants(&name));
        let Some((_, size)) = row else { continue };
        fs::copy(folder.join("main.sl"), bench.path("main.sl"))?;
        let mut commands = [
            bench.command(&bench.build()?, &[size]),
            bench.slc(&["run", "--interpret", "main.sl", size]),
        ];
        usage::agree(&name, &mut commands)?;
        let [fast, slow] = bench.race(commands)?;
        let ratio = format!("{:.0}", slow.seconds / fast.seconds);
        table.row([format!("{name} {size}"), fast.milliseconds(), slow.milliseconds(), ratio]);
    }
    Ok(())
}
