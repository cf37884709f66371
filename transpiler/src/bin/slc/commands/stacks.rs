//! `slc stacks`: the source, with the stack's types beside each line.

use crate::args::Input;
use crate::failure::Outcome;
use crate::output;
use std::fmt::Write;

/// A line longer than this doesn't push the other lines' types to the right.
const WIDEST: usize = 72;

/// Shows as much as is known even if the program has errors, since that is when it helps most.
pub fn show(input: &Input) -> Outcome {
    let (checked, index) = super::read(&input.file)?.check_with_index(input.flags.options(false));
    let stacks = index.line_ends(&checked.sources().files[0]);
    let source = checked.sources().files[0].text.replace('\t', "    ");
    let lines = || (1..).zip(source.lines()).map(|(number, line)| (line, stacks.get(&number)));
    let widths = lines()
        .filter(|(_, types)| types.is_some())
        .map(|(line, _)| line.trim_end().chars().count());
    let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let mut text = String::new();
    for (line, types) in lines() {
        _ = match types {
            Some(types) => {
                let types = types.text(&checked.checker.program);
                writeln!(text, "{:width$}  // {types}", line.trim_end())
            }
            None => writeln!(text, "{line}"),
        };
    }
    output::print(text)?;
    super::accepted(checked, &input.flags).map(drop)
}
