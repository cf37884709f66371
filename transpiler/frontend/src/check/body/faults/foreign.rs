//! Runs of code that can only be a habit from another language, or a forgotten word.

use crate::check::body::{Body, Halt, Known, View, lookup};
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Ty, Var};
use crate::syntax::{Node, NodeKind};
use crate::words::Word;

/// Reports `print("a")` or Factor's `[ 2 * ] map` at the start of the code, and gives its length.
pub fn refuse_foreign_form(cx: &mut Body, code: &[Node]) -> Option<usize> {
    use NodeKind::{Array, Group};
    let (error, length) = match code {
        [Node { kind: NodeKind::Word(name), .. }, Node { kind: Group(_), span }, ..]
            if name.span.end == span.start =>
        {
            let error = Diagnostic::error(*span, format!("`{}` takes no parentheses", name.text));
            (error.with_hint(format!("operands come first, as in `x {}`", name.text)), 2)
        }
        [first @ Node { kind: Array(inside, None), .. }, rest @ ..] => {
            let more = usize::from(matches!(rest.first()?.kind, Array(..)));
            let word = Word::named(rest.get(more)?.plain_word()?)?;
            let has_code = inside.iter().any(|node| matches!(node.kind, NodeKind::Word(_)));
            let takes_two = word.entry().effect.contains("Callable Callable --");
            (has_code && more == usize::from(takes_two) && takes_block(cx, word)).then_some(())?;
            let error = Diagnostic::error(
                first.span,
                format!("`{}` needs a block, but `[ … ]` makes an array", word.name()),
            );
            (error.with_hint("a block is written in braces: `{ … }`"), more + 2)
        }
        _ => return None,
    };
    cx.report(error);
    cx.recover(Err(Halt::Reported));
    Some(length)
}

/// Whether the name means the built-in word, which wants a block that isn't on the stack yet.
fn takes_block(cx: &Body, word: Word) -> bool {
    let has_block = cx.stack.slots().last().is_some_and(|slot| cx.ir.is_unmade(slot.var));
    word.entry().effect.contains("Callable --")
        && !has_block
        && lookup::is_built_in(cx, word.name())
}

/// At the end of the top-level code, where other values are dropped with no word said.
pub fn warn_of_forgotten_word(cx: &mut Body) {
    let values: Vec<Var> = cx.stack.slots().iter().map(|slot| slot.var).collect();
    if let Some((word, block)) =
        cx.view().awaited_word(&values).filter(|_| !cx.stack.is_bottomless())
    {
        let warning = Diagnostic::warning(
            Lint::UnusedBlock,
            cx.ir.info(block).span,
            "this block is never run",
        );
        cx.findings.add([warning.with_hint(format!("`{word}` may be missing"))]);
    }
}

impl View<'_> {
    /// The word that these values seem to wait for, and the first block among them.
    pub fn awaited_word(self, values: &[Var]) -> Option<(&'static str, Var)> {
        let is_block =
            |var: Var| matches!(self.ir.known(var), Known::Block(closure) if !closure.is_lambda);
        let is_int = |var: Var| self.infer.is_int(&self.ty(var));
        (1..=values.len()).rev().find_map(|end| match values[..end] {
            [.., test, a, b] if is_block(a) && is_block(b) && self.ty(test) == Ty::Bool => {
                Some(("if", a))
            }
            [.., a, b] if is_block(a) && is_block(b) => Some(("while", a)),
            [.., from, to, code] if is_block(code) && is_int(from) && is_int(to) => {
                Some(("for", code))
            }
            [.., items, code] if is_block(code) && self.ty(items).element().is_some() => {
                Some(("each", code))
            }
            [.., code, name] if is_block(code) && self.ty(name) == Ty::Str => Some(("test", code)),
            _ => None,
        })
    }
}
