//! Turns a `format` that starts with a string into a `concat` to that string, where the result takes its
//! place. A text that grows in this way is then not copied each time.

use super::values::compute;
use super::{Effect, Effects, Liveness};
use crate::collections::HashSet;
use crate::ir::{
    Block, Function, Intrinsic, Literal, Op, Program, Stmt, Ty, Usage, Var, operand_use,
};

pub(super) fn run(program: &Program, effects: &Effects, function: &mut Function, body: &mut Block) {
    let starts_with_text = |function: &Function, stmt: &Stmt| {
        stmt.sound_template(function).is_some_and(|it| it.starts_with("%s"))
            && *function.ty(stmt.args[1]) == Ty::Str
            && function.var(stmt.args[1]).literal.is_none()
            && effects.of_op(program, function, stmt) == Effect::Total
    };
    let (mut kept, mut is_worthwhile) = (HashSet::<Var>::default(), false);
    body.walk_blocks_mut(&mut |block| {
        kept.extend(block.exit.values());
        for stmt in &block.stmts {
            is_worthwhile |= starts_with_text(function, stmt);
            let keeps = |index: &usize| {
                matches!(stmt.op, Op::Call(..))
                    || operand_use(function, stmt, *index) != Usage::Read
            };
            kept.extend((0..stmt.args.len()).filter(keeps).map(|it| stmt.args[it]));
        }
    });
    if !is_worthwhile {
        return;
    }
    let liveness = Liveness::of_body(function.vars.len(), body);
    body.walk_blocks_mut(&mut |block| {
        for mut stmt in std::mem::take(&mut block.stmts) {
            if starts_with_text(function, &stmt)
                && kept.contains(&stmt.results[0])
                && !liveness.is_live(stmt.args[1], liveness.after(&stmt))
            {
                let rest =
                    Literal::Str(stmt.sound_template(function).map_or("", |it| &it[2..]).into());
                let text = stmt.args.remove(1);
                stmt.args[0] = function.add_literal(rest, Ty::Str, stmt.span);
                let added = compute(
                    function,
                    &mut block.stmts,
                    Op::Intrinsic(Intrinsic::Format),
                    &stmt.args,
                    Ty::Str,
                    stmt.span,
                );
                (stmt.op, stmt.args) = (Op::CONCAT, vec![text, added]);
            }
            block.stmts.push(stmt);
        }
    });
}
