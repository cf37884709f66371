//! The words that only the compiler's own code has.

use super::{derived, operators, sequences, text};
use crate::check::body::control::blocks::{self, Jumps};
use crate::check::body::control::{branches, iteration};
use crate::check::body::state::Subject;
use crate::check::body::{Body, Step, any, coerce, run};
use crate::ir::{Intrinsic, Ty, Var};
use crate::words::StdTrait;

/// `(items { key } { is_better } -- item)`: the first that no other's key is better than.
const BEST: &str = "{ key_of is_better } let
    Option::None { { so_far item } let
        item key_of answer { key } let
        so_far {
            Some(Pair(_ best)) { key best is_better eval not } => { so_far }
            _ => { item key Pair Option::Some }
        } match
    } user::foldl
    { Some(Pair(item _)) => { item } None => { nothing fail } } match";

/// `(items { is_better } -- item)`: the same, where each is its own key.
const EXTREME: &str = "{ is_better } let
    Option::None { { so_far item } let
        so_far { Some(best) { item best is_better eval not } => { so_far } _ => { item Option::Some } } match
    } user::foldl
    { Some(item) => { item } None => { nothing fail } } match";

pub fn run(cx: &mut Body, name: &str) -> Step {
    if let Some(word) = cx.here.library_word {
        cx.here.subject = Subject::Word(word);
    }
    let result = match name {
        "best" | "extreme" => {
            run::run_snippet(cx, if name == "best" { BEST } else { EXTREME });
            return Ok(());
        }
        "nothing" => {
            cx.new_text(&format!("can't take the `{}` of an empty sequence", cx.here.name()))
        }
        "answer" => answer(cx)?,
        "before" => before(cx)?,
        _ => {
            let var = cx.pop()?;
            match name {
                "quote" => text::quoted(cx, var)?,
                "size" => coerce::size_operand(cx, var, &[var])?,
                "merge_sort" => derived::merge_sort(cx, var)?,
                "truth" => operators::condition(cx, var)?,
                "elements" => iteration::elements(cx, var, &[var])?,
                "sequence" => sequences::sequence(cx, var, &[var])?,
                _ => unreachable!("the compiler's own code has no word `{name}`"),
            }
        }
    };
    cx.stack.push(result);
    Ok(())
}

/// `(item { … } -- answer)`: runs a user's block, which must give one value for the element.
fn answer(cx: &mut Body) -> Step<Var> {
    let code = cx.pop()?;
    let (before, who) = (cx.stack.clone(), format!("the block of `{}`", cx.here.name()));
    blocks::run_block(cx, code, Jumps::Refused)?;
    if !cx.stack.is_bottomless() && !before.is_bottomless() && cx.stack.height() != before.height()
    {
        let [wanted, found] = [&before, &cx.stack].map(|it| cx.view().slots_text(it.slots()));
        let error = cx.error(format!("{who} must leave one value in place of its element"));
        return Err(cx.report(error.with_stacks(wanted, found)));
    }
    let answer = branches::block_result(cx, &who)?;
    crate::check::body::control::stored::materialise(cx, answer)
}

/// `(a b -- bool)`: the order of `sort`.
fn before(cx: &mut Body) -> Step<Var> {
    let args = cx.take_array()?;
    if args.iter().any(|var| cx.ty(*var).has_any()) {
        return any::dynamic_code(cx, "before", &args, Ty::Bool);
    }
    let compare = |cx: &mut Body| {
        let args = coerce::alike(cx, args)?;
        let ty = cx.head_of(args[0], None)?;
        operators::require(cx, &ty, StdTrait::Orderable, &args[..1])?;
        match operators::is_plain(cx, &ty, StdTrait::Orderable) {
            true if cx.infer.is_int(&ty) || matches!(ty, Ty::Char | Ty::Str) => {
                run::compute(cx, &args, "<")
            }
            true => Ok(cx.emit_intrinsic(Intrinsic::SortsBefore, &args, Ty::Bool)),
            false => run::compute(cx, &args, "user::less"),
        }
    };
    compare(cx).or_else(|halt| cx.excuse(halt, Ty::Bool))
}
