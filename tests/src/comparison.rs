//! Judges programs that have no expected output: each back end must do what the reference does.

use crate::{Batch, Fault, Outcome, Program};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Agreed(Outcome),
    /// The reference ran out of time, stack or memory, where a back end may not.
    Endless,
    Failed(Fault),
    Differed {
        back_end: &'static str,
        actual: Outcome,
        reference: Outcome,
    },
}

/// Compiles the programs as one batch of this name, and runs each in all three ways.
pub fn compare(name: &str, programs: &[Program]) -> Vec<Verdict> {
    let batch = Batch::new(name, programs);
    let judge = |(index, program): (usize, &Program)| {
        batch.rust(index)?;
        let reference = program.reference();
        if reference.stderr.contains("panicked at") {
            return Err(Fault::Panicked(reference.stderr));
        }
        let limits = ["stack overflow", "out of memory", "memory allocation"];
        let was_stopped = reference.status.is_none() && reference.stderr.is_empty();
        if was_stopped || limits.iter().any(|limit| reference.stderr.contains(limit)) {
            return Ok(Verdict::Endless);
        }
        let runs = [("the interpreter", program.interpret()), ("compiled code", batch.run(index)?)];
        Ok(match runs.into_iter().find(|(_, actual)| *actual != reference) {
            Some((back_end, actual)) => Verdict::Differed { back_end, actual, reference },
            None => Verdict::Agreed(reference),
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
            Verdict::Differed { back_end, actual, reference } => {
                format!("{back_end} differs, with {:?} for {:?}", actual.status, reference.status)
            }
        };
        // Names and types stand between backticks, and change as a program gets smaller.
        Some(text.lines().next()?.split('`').step_by(2).collect::<Vec<_>>().join("_"))
    }

    pub fn describe(&self) -> String {
        match self {
            Verdict::Failed(fault) => fault.to_string(),
            Verdict::Differed { back_end, actual, reference } => {
                let lines = actual.stdout.lines().zip(reference.stdout.lines());
                let same = lines.take_while(|(a, b)| a == b).count();
                let show = |Outcome { stdout, stderr, status }: &Outcome| {
                    let line = stdout.lines().nth(same);
                    format!("line {line:?}, status {status:?}, standard error {stderr:?}")
                };
                format!(
                    "{back_end} differs after {same} lines\n   actual: {}\nreference: {}",
                    show(actual),
                    show(reference)
                )
            }
            other => format!("{other:?}"),
        }
    }
}
