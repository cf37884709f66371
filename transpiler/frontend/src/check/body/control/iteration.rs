//! The words that run a block on each element: `map`, `filter`, `each`, the folds, `any` and `all`.

use super::blocks::Jumps;
use super::loops::Shape;
use super::{blocks, branches, loops, stored};
use crate::check::body::faults::operands;
use crate::check::body::words::{containers, operators};
use crate::check::body::{
    Body, Halt, Kind, Step, Subject, any, coerce, control, fitting, methods, run,
};
use crate::check::generics::Resolution;
use crate::check::rollback::attempt;
use crate::ir::{AdtId, Block, Bound, Exit, Head, Op, Source, Stage, StageKind, Ty, Var};
use crate::words::{StdTrait, Word};

/// Where elements come from.
#[derive(Clone)]
pub struct Items {
    /// An array or a string, or else a value with its own `next`.
    pub var: Var,
    pub element: Ty,
    pub has_own_next: bool,
}

fn items_of(cx: &mut Body, var: Var, args: &[Var]) -> Step<Items> {
    find_items(cx, var, args).or_else(|halt| {
        let element = cx.stand_in(halt);
        let var = cx.excuse(halt, Ty::array(element.clone()))?;
        Ok(Items { var, element, has_own_next: false })
    })
}

pub fn find_items(cx: &mut Body, var: Var, args: &[Var]) -> Step<Items> {
    let var = stored::materialise(cx, var)?;
    let likely = Ty::array(cx.stand_in(Halt::Early));
    let ty = cx.head_of(var, Some(likely))?;
    let id = StdTrait::Iterable.into();
    if ty == Ty::Any {
        let var = any::dynamic_snippet(cx, "{ } user::map", var, Ty::array(Ty::Any));
        return Ok(Items { var, element: Ty::Any, has_own_next: false });
    }
    let by_nature = cx.solver().built_in(&ty, StdTrait::Iterable);
    if let Some(mut element) = by_nature {
        let may_be_own = !cx.here.ignores_impls && cx.solver().has_impls(id);
        if !may_be_own
            || matches!(methods::resolve_method(cx, id, 0, &ty)?, Some(Resolution::BuiltIn))
        {
            let element = element.remove(0);
            let is_set = matches!(ty, Ty::App(Head::Set, _));
            let var = if is_set {
                cx.emit_word(Word::Keys, &[var], Ty::array(element.clone()))
            } else {
                var
            };
            return Ok(Items { var, element, has_own_next: false });
        }
    }
    let bound = Bound { id, args: vec![cx.fresh(Kind::Anything)] };
    if fitting::satisfies(cx, &ty, &bound) {
        return Ok(Items { var, element: bound.args[0].clone(), has_own_next: true });
    }
    if matches!(ty, Ty::App(Head::Map, _)) {
        let error = cx.view().operand_error(
            format!("`{}` can't go through a map", cx.here.name()),
            args,
            var,
        );
        return Err(cx.report(
            error.with_hint("`entries`, `keys` and `values` give arrays of what it holds"),
        ));
    }
    if matches!(ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT)) {
        let message =
            format!("`{}` can't go through `{}`", cx.here.name(), cx.view().type_text(&ty));
        let error = cx.view().operand_error(message, args, var);
        return Err(
            cx.report(error.with_hint("take the value out with `match`, `?` or `unwrap_or`"))
        );
    }
    Err(operands::unmet(cx, &ty, &bound, args, Some(var)))
}

/// All the elements of one of the operands.
pub fn elements(cx: &mut Body, var: Var, args: &[Var]) -> Step<Var> {
    let items = find_items(cx, var, args)?;
    if !items.has_own_next && cx.ty(items.var) != Ty::Str {
        return Ok(items.var);
    }
    run::compute(cx, &[items.var], "{ } user::map")
}

/// Runs `pass` with each element. `hidden` is a value that the loop carries apart from the stack.
fn for_each(
    cx: &mut Body,
    items: &Items,
    word: Word,
    hidden: Option<Var>,
    pass: &dyn Fn(&mut Body, Var) -> Step,
) -> Step<Option<Var>> {
    let mut shape = Shape {
        source: if word == Word::Foldr { Source::ItemsReversed } else { Source::Items },
        operands: vec![items.var],
        item: Some(items.element.clone()),
        iterator: items.has_own_next.then_some(items.var),
        result: hidden,
        keeps_depth: word != Word::Each,
    };
    if items.has_own_next {
        (shape.source, shape.operands, shape.item) = (Source::Forever, Vec::new(), None);
    }
    let with_item = |cx: &mut Body, item: Option<Var>| {
        let item = item.map_or_else(|| next_item(cx), Ok)?;
        pass(cx, item)
    };
    loops::run_loop(cx, &shape, &with_item)
}

fn next_item(cx: &mut Body) -> Step<Var> {
    let iterator = cx.loops.hidden()[0];
    cx.stack.push(iterator);
    run::run_snippet(cx, "user::next");
    let [rest, item] = cx.take_array()?;
    cx.loops.hidden()[0] = rest;
    run::compute(cx, &[item], "{ Some(item) => { item } None => { break } } match")
}

pub fn run_each(cx: &mut Body) -> Step {
    let args @ [source, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    let items = items_of(cx, source, &args)?;
    let pass = |cx: &mut Body, item: Var| {
        cx.stack.push(item);
        blocks::run_block(cx, code, Jumps::Own)
    };
    for_each(cx, &items, Word::Each, None, &pass).map(drop)
}

pub fn run_fold(cx: &mut Body, word: Word) -> Step {
    let args @ [source, first, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 2)?;
    let mut items = items_of(cx, source, &args)?;
    if word == Word::Foldr && items.has_own_next {
        items = Items { var: elements(cx, items.var, &args)?, has_own_next: false, ..items };
    }
    cx.stack.push(first);
    let pass = |cx: &mut Body, item: Var| {
        cx.stack.push(item);
        if word == Word::Foldr {
            let [so_far, item] = cx.take_array()?;
            cx.stack.push_all([item, so_far]);
        }
        blocks::run_block(cx, code, Jumps::Returns)
    };
    for_each(cx, &items, word, None, &pass).map(drop)
}

/// `map`, `filter`, `any` or `all`.
pub fn run_stage(cx: &mut Body, word: Word) -> Step {
    let args @ [source, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    let items = items_of(cx, source, &args)?;
    let result = through_block(cx, &items, word, code)?;
    cx.stack.push(result);
    Ok(())
}

pub fn run_sort_by(cx: &mut Body) -> Step {
    let args @ [source, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    let items = items_of(cx, source, &args)?;
    if cx.ty(items.var).element().is_none() {
        return Err(operands::wrong_kind(cx, "an array", &args, source));
    }
    let keys = through_block(cx, &items, Word::Map, code)?;
    let sorted = containers::sorted_by(cx, items.var, keys)
        .or_else(|halt| cx.excuse(halt, cx.ty(items.var)))?;
    cx.traces.pass_on(&[items.var], &[sorted]);
    cx.stack.push(sorted);
    Ok(())
}

/// What the block gives for one element: a `bool`, unless the word is `map`.
fn stage_answer(cx: &mut Body, item: Var, word: Word, code: Var) -> Step<Var> {
    cx.stack.push(item);
    let may_return = matches!(cx.here.subject, Subject::Word(Word::Map | Word::Filter));
    blocks::run_block(cx, code, if may_return { Jumps::Returns } else { Jumps::Refused })?;
    let answer = branches::block_result(cx, &format!("the block of `{}`", cx.here.name()))?;
    if word != Word::Map {
        return operators::condition(cx, answer);
    }
    let answer = stored::materialise(cx, answer)?;
    Ok(coerce::flow(cx, answer, cx.here.place(0)))
}

fn through_block(cx: &mut Body, items: &Items, word: Word, code: Var) -> Step<Var> {
    if !items.has_own_next && !cx.hints.plan(cx.here.key).has_state {
        if let Some(result) = attempt(cx, |cx| try_stage(cx, items, word, code).transpose()) {
            return result;
        }
        cx.hints.plan(cx.here.key).has_state = true;
    }
    let first = match word {
        Word::Any | Word::All => cx.new_bool(word == Word::All),
        Word::Filter => cx.emit_one(Op::MakeArray, &[], Ty::array(items.element.clone())),
        _ => {
            let element = cx.fresh_at(Kind::Anything, cx.here.place(usize::MAX));
            cx.emit_one(Op::MakeArray, &[], Ty::array(element))
        }
    };
    let pass = |cx: &mut Body, item: Var| {
        let answer = stage_answer(cx, item, word, code)?;
        gather_answer(cx, word, item, answer)
    };
    Ok(for_each(cx, items, word, Some(first), &pass)?.unwrap_or(first))
}

/// Gives `None` if the block changes what lies below its element, or may return.
fn try_stage(cx: &mut Body, items: &Items, word: Word, code: Var) -> Step<Option<Var>> {
    let item = cx.new_var(items.element.clone());
    cx.tracer().element(item, items.var);
    let mut answer = None;
    let path = cx.follow(|cx| stage_answer(cx, item, word, code).map(|it| answer = Some(it)));
    if path.block.may_return() {
        return Ok(None);
    }
    if !path.block.has_ended() && path.stack.is_bottomless() {
        return Err(Halt::Opaque);
    }
    if !path.block.has_ended() && path.stack.slots() != cx.stack.slots() {
        return Ok(None);
    }
    if !path.block.has_ended() {
        cx.stack.reach_as_low_as(&path.stack);
    }
    let yielded = match answer.filter(|_| !path.block.has_ended()) {
        Some(answer) => cx.ty(answer),
        None => cx.fresh_at(Kind::Anything, cx.here.place(usize::MAX)),
    };
    let kind = match word {
        Word::Map => StageKind::Map,
        Word::Filter => StageKind::Filter,
        Word::Any => StageKind::Any,
        _ => StageKind::All,
    };
    let body = path.block.close(Exit::Yield(Vec::from_iter(answer)));
    Ok(Some(control::emit_stage(
        cx,
        Stage { kind, is_parallel: false, items: vec![item], body },
        &[items.var],
        yielded,
    )))
}

/// Takes one element's answer into the loop's hidden result.
fn gather_answer(cx: &mut Body, word: Word, item: Var, answer: Var) -> Step {
    let so_far = *cx.loops.hidden().last().expect("it has the result");
    let ty = cx.ty(so_far);
    let next = match word {
        _ if cx.ir.is_dead() => so_far,
        Word::Map if !cx.unify(&ty, &Ty::array(cx.ty(answer))) => {
            // An earlier attempt gave another type, which only another pass can take back.
            cx.hints.ask_for_another_pass();
            so_far
        }
        Word::Map => cx.emit_push(so_far, answer),
        Word::Filter => {
            let mut keeping = cx.fork();
            let longer = cx.within(&mut keeping, |cx| cx.emit_push(so_far, item));
            let dropping = Block::new(Vec::new(), Exit::Yield(vec![so_far]));
            cx.emit_one(
                Op::If(Box::new([keeping.block.close(Exit::Yield(vec![longer])), dropping])),
                &[answer],
                ty,
            )
        }
        _ => {
            let found = cx.new_bool(word == Word::Any);
            loops::break_when(cx, answer, word == Word::Any, Some(found));
            so_far
        }
    };
    *cx.loops.hidden().last_mut().expect("it has the result") = next;
    Ok(())
}
