//! Judges programs that have no expected output: the two back ends must agree.

use crate::{Batch, Fault, Outcome, Program};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Agreed(Outcome),
    /// The interpreter ran out of time, stack or memory, where compiled code may differ.
    Endless,
    Failed(Fault),
    Differed {
        compiled: Outcome,
        interpreted: Outcome,
    },
}

/// Compiles the programs as one batch of this name, and runs each both ways.
pub fn compare(name: &str, programs: &[Program]) -> Vec<Verdict> {
    let batch = Batch::new(name, programs);
    let judge = |(index, program): (usize, &Program)| {
        batch.rust(index)?;
        let interpreted = program.interpret();
        let limits = ["stack overflow", "out of memory", "memory allocation"];
        let was_stopped = interpreted.status.is_none() && interpreted.stderr.is_empty();
        if was_stopped || limits.iter().any(|limit| interpreted.stderr.contains(limit)) {
            return Ok(Verdict::Endless);
        }
        let compiled = batch.run(index)?;
        Ok(match compiled == interpreted && !compiled.stderr.contains("panicked at") {
            true => Verdict::Agreed(compiled),
            false => Verdict::Differed { compiled, interpreted },
        })
    };
    programs.iter().enumerate().map(|it| judge(it).unwrap_or_else(Verdict::Failed)).collect()
}

impl Verdict {
    /// What a fault has in common with others of its cause, or `None` if this is no fault.
    pub fn symptom(&self) -> Option<String> {
        let text = match self {
            Verdict::Agreed(_) | Verdict::Endless => return None,
            Verdict::Failed(fault) => fault.to_string().replacen(":\n", ": ", 1),
            Verdict::Differed { compiled, interpreted } => {
                format!("the statuses are {:?} and {:?}", compiled.status, interpreted.status)
            }
        };
        // Names and types stand between backticks, and change as a program gets smaller.
        Some(text.lines().next()?.split('`').step_by(2).collect::<Vec<_>>().join("_"))
    }

    pub fn describe(&self) -> String {
        match self {
            Verdict::Failed(fault) => fault.to_string(),
            Verdict::Differed { compiled, interpreted } => {
                let lines = compiled.stdout.lines().zip(interpreted.stdout.lines());
                let same = lines.take_while(|(a, b)| a == b).count();
                let show = |Outcome { stdout, stderr, status }: &Outcome| {
                    let line = stdout.lines().nth(same);
                    format!("line {line:?}, status {status:?}, standard error {stderr:?}")
                };
                format!(
                    "the back ends differ after {same} lines\n   compiled: {}\ninterpreted: {}",
                    show(compiled),
                    show(interpreted)
                )
            }
            other => format!("{other:?}"),
        }
    }
}
