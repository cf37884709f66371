//! How long the compiler takes: to check a long program, and to run a short one.

use super::{Bench, Outcome, Table, usage};
use sl_benchmarks::long_programs::SHAPES;

const WORST_GROWTH: f64 = 12.0;
const SHARE_OF_RUSTC: f64 = 0.1;
const AFTER_AN_EDIT: f64 = 2.0;
const WITH_NO_EDIT: f64 = 0.2;

pub fn check(bench: &Bench) -> Outcome {
    let table = Table::new([
        "Program",
        "10,000 lines, ms",
        "100,000 lines, ms",
        "Growth",
        "rustc, ms",
        "Share of rustc",
        "emit, 10,000 lines, ms",
        "Growth of emit",
    ]);
    // The runtime is checked beforehand, so that rustc's time is for the emitted Rust alone.
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../../runtime/src/lib.rs");
    let library = ["--emit=metadata", "--crate-type=lib", "--crate-name=sl_runtime", runtime];
    usage::of(&mut bench.rustc(&library))?;
    for (name, writer) in SHAPES.into_iter().filter(|shape| bench.wants(shape.0)) {
        bench.write("short.sl", &writer(10_000))?;
        bench.write("long.sl", &writer(100_000))?;
        usage::of(&mut bench.slc(&["emit", "short.sl", "-o", "short.rs"]))?;
        let [short, long, rustc] = bench.race([
            bench.slc(&["check", "short.sl"]),
            bench.slc(&["check", "long.sl"]),
            bench.rustc(&[
                "--emit=metadata",
                "--extern=sl_runtime=libsl_runtime.rmeta",
                "short.rs",
            ]),
        ])?;
        let [emit_short, emit_long] =
            bench.race([bench.slc(&["emit", "short.sl"]), bench.slc(&["emit", "long.sl"])])?;
        table.row([
            name.into(),
            short.milliseconds(),
            long.milliseconds(),
            bench.judge(long.seconds / short.seconds, WORST_GROWTH),
            rustc.milliseconds(),
            bench.judge(short.seconds / rustc.seconds, SHARE_OF_RUSTC),
            emit_short.milliseconds(),
            bench.judge(emit_long.seconds / emit_short.seconds, WORST_GROWTH),
        ]);
    }
    Ok(())
}

pub fn edit(bench: &Bench) -> Outcome {
    let table = Table::new(["Command", "ms", "Over rustc"]);
    bench.write("hello.rs", "fn main() { println!(\"Hello\"); }\n")?;
    let run = || usage::of(&mut bench.slc(&["run", "hello.sl"]));
    // The first run builds the runtime.
    bench.write("hello.sl", "\"Hello\" print\n")?;
    run()?;
    let [rustc, edited, unchanged] = bench.medians(|round, index| match index {
        0 => usage::of(&mut bench.rustc(&["-O", "hello.rs"])),
        1 => bench.write("hello.sl", &format!("\"Hello {round}\" print\n")).and_then(|()| run()),
        _ => run(),
    })?;
    table.row(["rustc -O".into(), rustc.milliseconds(), String::new()]);
    let rows =
        [("slc run after an edit", edited, AFTER_AN_EDIT), ("slc run", unchanged, WITH_NO_EDIT)];
    for (name, used, target) in rows {
        let ratio = bench.judge(used.seconds / rustc.seconds, target);
        table.row([name.into(), used.milliseconds(), ratio]);
    }
    Ok(())
}
