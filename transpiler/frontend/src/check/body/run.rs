//! Runs code, node by node.

use super::control::{blocks, naming};
use super::faults::foreign;
use super::goals::top_level;
use super::probing::Prober;
use super::words::text;
use super::{
    Body, Closure, Cursor, Env, Flag, Halt, Key, Known, Spill, Step, Subject, Watermark, brackets,
    literals, local_constants, lookup, visits,
};
use crate::check::rollback::attempt;
use crate::ir::{ModuleId, Ty, Var};
use crate::limits;
use crate::syntax::{Node, NodeKind};

/// Room for the blocks in the compiler's own code, on top of what users may nest.
const OWN_NESTING: usize = 16;

/// How many words of a body pass between two looks at whether the result is still wanted.
const WORDS_PER_LOOK: usize = 256;

/// Runs a block's or a file's code. Its names and its nesting end with it, and it gives the former.
pub fn run_nodes(cx: &mut Body, nodes: &[Node], key: Key) -> Env {
    if cx.scope.nesting() > limits::NESTING + OWN_NESTING {
        let message =
            format!("blocks run inside blocks more than {} levels deep here", limits::NESTING);
        abort(cx, message, "a block can't run itself: write a function for that");
        return cx.scope.env().clone();
    }
    let is_outermost = cx.scope.nesting() == 0 && cx.words == 0;
    let (env, here) = (cx.scope.enter_code(), cx.here.clone());
    // The code after a `let` is like a block of its own, whose constants may use the names.
    let has_lets =
        nodes.iter().any(|it| it.plain_word() == Some("let")) && naming::is_let(cx, nodes);
    let prober = Prober::of(cx, nodes);
    for part in nodes.split_inclusive(|node| has_lets && node.plain_word() == Some("let")) {
        run_part(cx, part, key, &here, is_outermost, &prober);
    }
    if is_outermost {
        cx.spill.refill(&mut cx.stack);
    }
    if let Some(last) = nodes.last() {
        prober.probe(cx, last.span.after());
    }
    cx.here = here;
    cx.scope.leave_code(env)
}

fn run_part(
    cx: &mut Body,
    nodes: &[Node],
    key: Key,
    here: &Cursor,
    is_outermost: bool,
    prober: &Prober,
) {
    let mut skipped = local_constants::define_constants(cx, nodes).into_iter().peekable();
    let mut index = 0;
    while index < nodes.len() && !cx.findings.has(Flag::Aborted) {
        if let Some((range, failed)) = skipped.next_if(|(range, _)| range.start <= index) {
            index = range.end;
            cx.recover(if failed { Err(Halt::Reported) } else { Ok(()) });
            continue;
        }
        let rest = &nodes[index..skipped.peek().map_or(nodes.len(), |(range, _)| range.start)];
        enter(cx, &rest[0], key, here);
        if let Some(length) = foreign::refuse_foreign_form(cx, rest) {
            index += length;
            continue;
        }
        let before = cx.checker.is_indexing.then(|| visits::glimpse(cx, &rest[0]));
        let length = if text::is_format_of_literal(cx, rest) { 2 } else { 1 };
        prober.probe(cx, rest[0].span.to(rest[length - 1].span));
        let word = |cx: &mut Body| {
            let step = match rest {
                [array, word, ..] if length == 2 => text::format_literal(cx, array, word),
                _ => run_node(cx, &rest[0]),
            };
            cx.recover(step);
        };
        if is_outermost {
            run_shallow(cx, word)
        } else {
            word(cx)
        }
        index += length;
        if let Some(before) = before {
            visits::note_node(cx, &nodes[index - 1], nodes.get(index), before);
        }
    }
}

/// Runs an outermost word on the top of a deep stack. The rare one that needs more runs again on all of it.
fn run_shallow(cx: &mut Body, word: impl Fn(&mut Body)) {
    let on_the_top = |cx: &mut Body| {
        cx.watermark = Watermark::default();
        cx.watermark.restart_at(cx.stack.len());
        word(cx);
        let is_lost = cx.stack.is_bottomless();
        let wants_more =
            if is_lost { cx.findings.has(Flag::Underflowed) } else { cx.stack.is_open() };
        (!wants_more && !cx.watermark.is_at_bottom()).then_some(is_lost)
    };
    cx.spill.balance(&mut cx.stack);
    match (!cx.spill.is_empty()).then(|| attempt(cx, on_the_top)).flatten() {
        Some(true) => cx.spill = Spill::default(),
        Some(false) => {}
        None => {
            cx.spill.refill(&mut cx.stack);
            word(cx);
        }
    }
}

fn enter(cx: &mut Body, node: &Node, key: Key, outer: &Cursor) {
    cx.here = Cursor::at(node.span, key.at(node.span));
    if cx.checker.texts.is_snippet(node.span) {
        (cx.here.span, cx.here.library_word) = (outer.span, outer.library_word);
    }
    cx.words += usize::from(cx.here.library_word.is_none());
    if cx.words > limits::BODY_WORDS {
        let message = format!(
            "this body grows to more than {} words once its blocks are written out",
            limits::BODY_WORDS
        );
        abort(cx, message, "turn the blocks that are run in many places into functions");
    } else if (cx.words + 1).is_multiple_of(WORDS_PER_LOOK)
        && cx.checker.is_cancelled.as_ref().is_some_and(|is_cancelled| is_cancelled())
    {
        abort(
            cx,
            "the check was given up here, as it takes too long".into(),
            "`slc check` goes on",
        );
    }
}

fn abort(cx: &mut Body, message: String, hint: &str) {
    if !cx.findings.has(Flag::Aborted) {
        cx.refuse(message, hint);
    }
    cx.findings.raise(Flag::Aborted);
    cx.recover(Err(Halt::Reported));
}

/// Runs code of the compiler's own on the stack. There a word has its built-in meaning, unless it
/// is written `user::word`.
pub fn run_snippet(cx: &mut Body, code: &str) {
    let nodes = cx.checker.snippet(code);
    let mut env = super::Env::new(ModuleId::STANDARD);
    env.loop_depth = Some(cx.loops.depth());
    let (outer, key) = (cx.scope.enter(env), cx.here.next_key());
    run_nodes(cx, &nodes, key);
    cx.scope.leave(outer);
}

/// The same for code that is a part of the library word at hand, which messages then name.
pub fn run_as_word(cx: &mut Body, code: &str) {
    if let Subject::Word(word) = cx.here.subject {
        cx.here.library_word.get_or_insert(word);
    }
    run_snippet(cx, code);
}

/// The one value that such code makes of these.
pub fn compute(cx: &mut Body, args: &[Var], code: &str) -> Step<Var> {
    let was_known = !cx.stack.is_bottomless();
    cx.stack.push_all(args.iter().copied());
    run_snippet(cx, code);
    if was_known && cx.stack.is_bottomless() { Err(Halt::Reported) } else { cx.pop() }
}

fn run_node(cx: &mut Body, node: &Node) -> Step {
    let var = match &node.kind {
        NodeKind::Word(name) => return lookup::run_word(cx, name),
        NodeKind::Array(nodes, ty) => brackets::array_literal(cx, nodes, ty.as_deref())?,
        NodeKind::Block(block) => {
            let (env, origin) = (cx.scope.env().clone(), block.span);
            blocks::new_block(cx, Closure { block: block.clone(), is_lambda: false, env, origin })
        }
        NodeKind::Tuple(tuple) => cx.new_known(Ty::Unknown, Known::Tuple(tuple.clone())),
        NodeKind::RustInput(name) => top_level::rust_input(cx, name)?,
        NodeKind::Label(label) => {
            let hint = "a name with a colon belongs in the block of a `struct`, `enum`, \
                            `trait` or `impl`";
            return Err(cx.refuse(format!("`{label}:` means nothing here"), hint));
        }
        NodeKind::Group(_) => {
            let hint =
                "operands come before their word, as in `2 3 max`; a type tuple has `--` in it";
            return Err(cx.refuse("parentheses mean nothing here", hint));
        }
        NodeKind::Range(_) => {
            let hint = "`1 5 range` makes an array, and `1 5 { … } for` counts";
            return Err(cx.refuse("a range can only be a pattern of `match`", hint));
        }
        NodeKind::Arrow => {
            return Err(
                cx.refuse("`=>` means nothing here", "a block of arms must be followed by `match`")
            );
        }
        _ => literals::literal(cx, node)?,
    };
    cx.stack.push(var);
    Ok(())
}
