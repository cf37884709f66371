//! `par_map`. What its block may do is tested once the whole program is known, in `check/sharing.rs`.

use super::{blocks, eval, iteration, stored};
use crate::check::body::{Body, Flag, Halt, Kind, Step, coerce, control, open};
use crate::check::wording::count;
use crate::ir::{Exit, Stage, StageKind, Var};

pub fn run_par_map(cx: &mut Body) -> Step {
    let args @ [source, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    // Only the types can tell whether their values may go to another thread.
    cx.findings.raise_if(Flag::NeedsTypes, !cx.params.is_empty());
    let array = iteration::elements(cx, source, &args)?;
    let item = cx.new_var(cx.ty(array).element().ok_or(Halt::Opaque)?.clone());
    cx.tracer().element(item, array);
    let mut path = cx.fork();
    let answer = cx.within(&mut path, |cx| eval::on_own_stack(cx, |cx| answer(cx, item, code)));
    let answer = if path.block.has_ended() || cx.ir.is_dead() { None } else { Some(answer?) };
    let yielded = match answer {
        Some(answer) => cx.ty(answer),
        None => cx.fresh_at(Kind::Anything, cx.here.place(usize::MAX)),
    };
    let body = path.block.close(Exit::Yield(Vec::from_iter(answer)));
    let stage = Stage { kind: StageKind::Map, is_parallel: true, items: vec![item], body };
    let result = cx.as_call(|cx| control::emit_stage(cx, stage, &[array], yielded));
    cx.stack.push(result);
    Ok(())
}

fn answer(cx: &mut Body, item: Var, code: Var) -> Step<Var> {
    cx.stack.push(item);
    blocks::run_block(cx, code, blocks::Jumps::Refused)?;
    open::close_stack(cx, 1, "the block of `par_map`")?;
    if cx.stack.is_bottomless() {
        return Err(Halt::Opaque);
    } else if cx.stack.len() != 1 {
        let message = format!(
            "the block of `par_map` must leave 1 value, but leaves {}",
            count(cx.stack.len(), "value")
        );
        return Err(
            cx.refuse(message, "it gets one element, and sees names but not the stack below")
        );
    }
    let answer = cx.pop()?;
    let answer = stored::materialise(cx, answer)?;
    Ok(coerce::flow(cx, answer, cx.here.place(0)))
}
