//! Functions that are nothing but control flow, with a visible effect in each leaf.

mod model;
mod shapes;

use super::{Case, Family, NAME, choose, styles};
use model::{PASSES, Step, Test};
use shapes::{Block, Branch, Jump, Loop, Stmt, Vocabulary};
use std::collections::HashSet;

const EVERYTHING: Vocabulary = Vocabulary {
    branches: &[Branch::If, Branch::Match],
    loops: &[Loop::For, Loop::Each, Loop::While, Loop::Condition, Loop::Forever],
    jumps: &[Jump::Break, Jump::Continue, Jump::Fail],
    recurs: true,
    length: 2,
};

/// Fewer words allow larger shapes. Each has how much larger.
const DEEPER: [(Vocabulary, usize); 3] = [
    (Vocabulary { branches: &[Branch::If], loops: &[Loop::For], recurs: false, ..JUMPS }, 2),
    (Vocabulary { branches: &[Branch::Match], loops: &[Loop::While], ..JUMPS }, 1),
    (Vocabulary { branches: &[Branch::If], loops: &[], ..JUMPS }, 2),
];
const JUMPS: Vocabulary =
    Vocabulary { jumps: &[Jump::Break, Jump::Continue], length: 1, ..EVERYTHING };

/// The shapes with a `return` in them, each with how much larger than the usual size they get.
const RETURNING: [(Vocabulary, usize); 3] = [
    (
        Vocabulary {
            branches: &[Branch::Guard],
            loops: &[Loop::ForBy, Loop::Times, Loop::Each, Loop::Condition, Loop::Forever],
            jumps: &[Jump::Return],
            ..EVERYTHING
        },
        0,
    ),
    (
        Vocabulary {
            branches: &[Branch::If],
            loops: &[Loop::For],
            jumps: &[Jump::Break, Jump::Return],
            ..JUMPS
        },
        2,
    ),
    (
        Vocabulary {
            branches: &[Branch::Guard],
            loops: &[Loop::Forever],
            jumps: &[Jump::Continue, Jump::Return],
            ..JUMPS
        },
        1,
    ),
];

/// The most tapes that one function is run on. Each takes another way through it.
const MOST_TAPES: usize = 24;

/// Where the trace goes.
#[derive(Clone, Copy)]
enum Trace {
    Number,
    Array,
    Output,
}

/// Where the effects stand. The Rust takes other forms where a block is empty or ends in a branch.
#[derive(Clone, Copy, PartialEq)]
enum Effects {
    Leaves,
    /// Not before a jump, nor in this block of a branch.
    Sparse(usize),
    AfterStatements,
    Everywhere,
}

const TRACES: [Trace; 3] = [Trace::Number, Trace::Array, Trace::Output];
const EFFECTS: [Effects; 5] = {
    use Effects::*;
    [Leaves, Sparse(0), Sparse(1), AfterStatements, Everywhere]
};

const PRELUDE: &str =
    "(i64 -- Option<i64>) { dup 0 == { drop Option::None } { Option::Some } if } ::nonzero fn\n";

/// Every shape up to this size, and larger ones of fewer words.
pub fn family(size: usize, style_count: usize) -> Family {
    let small = (1..=size).flat_map(|size| EVERYTHING.shapes(size));
    let large =
        DEEPER.iter().flat_map(|(words, more)| (1..=*more).flat_map(|it| words.shapes(size + it)));
    let returning = RETURNING
        .iter()
        .flat_map(|(words, more)| (1..=size + more).flat_map(|it| words.shapes(it)));
    let mut cases = Vec::new();
    for (index, shape) in small.chain(large).chain(returning.filter(|it| it.returns())).enumerate()
    {
        let styles = styles(index, style_count, TRACES.len() * EFFECTS.len());
        cases.extend(styles.map(|style| case(&shape, style)));
    }
    Family { name: "control", prelude: PRELUDE.into(), cases }
}

fn case(shape: &Block, mut style: usize) -> Case {
    let (trace, effects) = (choose(&mut style, &TRACES), choose(&mut style, &EFFECTS));
    let mut layout = Layout { effects, effect_count: 0, test_count: 0 };
    let body = layout.block(shape, Around::default());
    let (mut tapes, mut expected, mut seen) = (String::new(), String::new(), HashSet::new());
    for tape in 0..4 << (2 * layout.test_count) {
        let Some((numbers, rest)) = model::run(&body, tape) else { continue };
        if seen.len() < MOST_TAPES && seen.insert(numbers.clone()) {
            tapes += &format!("{tape} ");
            expected += &trace.output(&numbers, rest);
        }
    }
    let (ty, calls) = match trace {
        Trace::Number => ("i64", format!("0 swap {NAME} print print")),
        Trace::Array => ("Array<i64>", format!("[] swap {NAME} print print")),
        Trace::Output => ("", format!("{NAME} print")),
    };
    Case {
        function: format!("({ty} i64 -- {ty} i64) {{ {} }}", trace.code(&body)),
        calls: format!("[{tapes}:i64] {{ {calls} }} each"),
        expected: Some(expected),
    }
}

/// Numbers the effects and the tests.
struct Layout {
    effects: Effects,
    effect_count: i64,
    test_count: usize,
}

#[derive(Clone, Copy, Default)]
struct Around {
    /// Which block of a branch this is.
    arm: Option<usize>,
    /// Whether the innermost loop needs the tape to move on.
    advances: bool,
    has_pass: bool,
}

impl Layout {
    fn effect_if(&mut self, is_wanted: bool) -> Option<Step> {
        self.effect_count += i64::from(is_wanted);
        is_wanted.then_some(Step::Effect(self.effect_count))
    }

    fn test(&mut self, around: Around) -> Test {
        self.test_count += 1;
        Test { mask: 1 << (2 * (self.test_count - 1)), looks_at_pass: around.has_pass }
    }

    fn block(&mut self, block: &Block, around: Around) -> Vec<Step> {
        let is_leaf = block.stmts.iter().all(|stmt| matches!(stmt, Stmt::Recur));
        let mut steps = Vec::from_iter(self.effect_if(match self.effects {
            Effects::Sparse(arm) => is_leaf && block.jump.is_none() && around.arm != Some(arm),
            effects => is_leaf || effects == Effects::Everywhere,
        }));
        for (index, stmt) in block.stmts.iter().enumerate() {
            steps.extend(matches!(stmt, Stmt::Recur).then_some(Step::Advance));
            steps.push(self.stmt(stmt, around));
            let is_reached =
                index + 1 < block.stmts.len() || block.jump.is_some() || block.may_finish();
            let follows = matches!(self.effects, Effects::AfterStatements | Effects::Everywhere);
            steps.extend(self.effect_if(follows && is_reached && !is_leaf));
        }
        steps.extend(
            (around.advances && block.jump == Some(Jump::Continue)).then_some(Step::Advance),
        );
        steps.extend(block.jump.map(Step::Jump));
        steps
    }

    fn stmt(&mut self, stmt: &Stmt, around: Around) -> Step {
        match stmt {
            Stmt::Recur => Step::Recur,
            Stmt::Branch(kind, blocks) => {
                let test = self.test(around);
                let arms =
                    [0, 1].map(|it| self.block(&blocks[it], Around { arm: Some(it), ..around }));
                Step::Branch(*kind, test, arms)
            }
            Stmt::Loop(kind, body) => {
                let counts = matches!(kind, Loop::For | Loop::Each | Loop::ForBy);
                let test = match kind {
                    Loop::While | Loop::Condition => self.test(around),
                    _ => Test { mask: 0, looks_at_pass: false },
                };
                let inner = Around {
                    arm: None,
                    advances: !counts && *kind != Loop::Times,
                    has_pass: counts || around.has_pass,
                };
                let mut steps = self.block(body, inner);
                let advances = matches!(kind, Loop::While | Loop::Forever) && body.may_finish();
                steps.extend(advances.then_some(Step::Advance));
                Step::Loop(*kind, test, steps)
            }
        }
    }
}

impl Trace {
    fn code(self, steps: &[Step]) -> String {
        steps.iter().map(|step| self.step(step)).collect::<Vec<_>>().join(" ")
    }

    fn step(self, step: &Step) -> String {
        let bit = |test: &Test| {
            format!("dup {}{} bitand", if test.looks_at_pass { "pass shr " } else { "" }, test.mask)
        };
        match step {
            Step::Effect(number) => match self {
                Trace::Number => format!("swap 31 * {number} + swap"),
                Trace::Array => format!("swap {number} push swap"),
                Trace::Output => format!("{number} print"),
            },
            Step::Advance => "2 /".into(),
            Step::Recur => NAME.into(),
            Step::Jump(Jump::Break) => "break".into(),
            Step::Jump(Jump::Continue) => "continue".into(),
            Step::Jump(Jump::Return) => "return".into(),
            Step::Jump(Jump::Fail) => "\"no tape leads here\" fail".into(),
            Step::Branch(kind, test, blocks) => {
                let (bit, [first, second]) = (bit(test), blocks.each_ref().map(|it| self.code(it)));
                match kind {
                    Branch::If => format!("{bit} 0 != {{ {first} }} {{ {second} }} if"),
                    Branch::Guard => format!(
                        "{bit} {{ bit {{ bit 0 != }} => {{ {first} }} _ => {{ {second} }} }} match"
                    ),
                    Branch::Match => format!(
                        "{bit} nonzero {{ Some(_) => {{ {first} }} None => {{ {second} }} }} match"
                    ),
                }
            }
            Step::Loop(kind, test, body) => {
                let (bit, body, [first, last]) = (bit(test), self.code(body), PASSES);
                let pass = format!("{{ {{ pass => {{ {body} }} }} match }}");
                match kind {
                    Loop::For => format!("{first} {last} {pass} for"),
                    Loop::ForBy => {
                        format!("3 0 -2 {{ 2 / {last} swap - {{ pass }} let {body} }} for_by")
                    }
                    Loop::Times => format!("{} {{ {body} }} times", PASSES.len()),
                    Loop::Each => format!("[{first} {last}] {pass} each"),
                    Loop::While => format!("{{ {bit} 0 != }} {{ {body} }} while"),
                    Loop::Condition => format!("{{ {body} {bit} 0 != }} {{ 2 / }} while"),
                    Loop::Forever => format!("{{ true }} {{ {body} }} while"),
                }
            }
        }
    }

    /// What the code around one call prints.
    fn output(self, numbers: &[i64], rest: i64) -> String {
        let texts = || numbers.iter().map(i64::to_string);
        match self {
            Trace::Number => {
                let hash =
                    numbers.iter().fold(0_i64, |all, it| all.wrapping_mul(31).wrapping_add(*it));
                format!("{rest}\n{hash}\n")
            }
            Trace::Array => format!("{rest}\n[{}]\n", Vec::from_iter(texts()).join(" ")),
            Trace::Output => texts().chain([rest.to_string()]).map(|it| it + "\n").collect(),
        }
    }
}
