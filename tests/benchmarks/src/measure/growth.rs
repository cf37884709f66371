//! Times the loops in `growth/` at a size and at ten times it, in both back ends.

use super::{Bench, Outcome, Table};

const WORST_RATIO: f64 = 15.0;

/// Large enough that the loop outweighs the start of the process.
const COMPILED: [&str; 2] = ["500000", "5000000"];
const INTERPRETED: [&str; 2] = ["50000", "500000"];

pub fn measure(bench: &Bench) -> Outcome {
    let table = Table::new(["Word and form", "Compiled, ms", "Ratio", "Interpreted, ms", "Ratio"]);
    for word in sl_benchmarks::growth::words()? {
        let rows = word.forms.iter().map(|form| (format!("{} {form}", word.name), form));
        let rows: Vec<_> = rows.filter(|(name, _)| bench.wants(name)).collect();
        if rows.is_empty() {
            continue;
        }
        bench.write("main.sl", &word.program)?;
        let executable = bench.build()?;
        for (name, form) in rows {
            let [[compiled, compiled_ratio], [interpreted, interpreted_ratio]] = [
                bench.race(COMPILED.map(|size| bench.command(&executable, &[form, size])))?,
                bench.race(
                    INTERPRETED
                        .map(|size| bench.slc(&["run", "--interpret", "main.sl", form, size])),
                )?,
            ]
            .map(|[small, large]| {
                [large.milliseconds(), bench.judge(large.seconds / small.seconds, WORST_RATIO)]
            });
            table.row([name, compiled, compiled_ratio, interpreted, interpreted_ratio]);
        }
    }
    Ok(())
}
