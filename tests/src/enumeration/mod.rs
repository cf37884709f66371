//! Writes every small function of some kinds, where the generator only samples large ones.
//!
//! Each shape can be written in several styles. A run takes so many styles of each shape, and starts
//! one further on for the next shape, so even a short run has every shape and every style.

pub mod aliasing;
pub mod carried;
pub mod chains;
pub mod control;
pub mod exits;
pub mod loops;
pub mod operands;
pub mod owners;
pub mod ranges;
pub mod typed;

use crate::Program;
use std::time::Duration;

/// What stands for the name of a case's function in its text.
const NAME: &str = "NAME";

/// One function, and the code that runs it.
pub struct Case {
    /// Its type tuple and its block.
    function: String,
    /// Runs as a test, so that a run-time error ends only this case.
    calls: String,
    /// What that prints, if a model has worked it out.
    pub expected: Option<String>,
}

/// Cases, and the definitions that they share.
pub struct Family {
    pub name: &'static str,
    prelude: String,
    pub cases: Vec<Case>,
}

impl Family {
    pub fn program(&self, cases: &[Case]) -> Program {
        let mut text = self.prelude.clone();
        for (index, Case { function, calls, .. }) in cases.iter().enumerate() {
            // The report shows only what a failed test has printed.
            let case =
                format!("\n{function} ::{NAME} fn\n{{ {calls} \"{END}\" fail }} \"{NAME}\" test\n");
            text += &case.replace(NAME, &format!("case{index}"));
        }
        Program {
            text,
            runs_tests: true,
            patience: Some(Duration::from_secs(60)),
            ..Program::default()
        }
    }
}

const END: &str = "the end";

/// What each case has printed, by the report of a program's tests.
pub fn outputs(report: &str) -> Vec<&str> {
    let sections = report.split("\n---- ").skip(1);
    sections.filter_map(|it| Some(it.split_once('\n')?.1.split_once("error: ")?.0)).collect()
}

/// The styles that a run takes of the shape with this index, `count` of `all`.
fn styles(index: usize, count: usize, all: usize) -> impl Iterator<Item = usize> {
    // Shapes that differ in one choice lie a fixed way apart, and shouldn't all get one style.
    let first = index + index / all + index / (all * all);
    (first..first + count.min(all)).map(move |style| style % all)
}

/// Takes one choice out of a style's number.
fn choose<T: Copy>(style: &mut usize, choices: &[T]) -> T {
    let chosen = choices[*style % choices.len()];
    *style /= choices.len();
    chosen
}

/// Code in which the value of `value` has a name.
fn named(value: &str, name: &str, rest: &str) -> String {
    format!("{value} {{ {name} => {{\n  {rest} }} }} match")
}
