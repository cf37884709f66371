//! Turns a run of `concat`s that starts from a literal into one `format`, which allocates once.

use super::values::use_counts;
use sl_frontend::ir::{Function, Intrinsic, Literal, Op, Stmt, Ty, Usage, Var, operand_use};
use sl_frontend::passes::{Effect, Unit};

/// The most values in such a template.
const VALUES: usize = 16;

/// A text that is still being put together, and the statement that would give it.
struct Open {
    template: String,
    stmt: Stmt,
}

pub fn run(Unit { program, effects, function, body, .. }: &mut Unit) {
    let uses = use_counts(function, body);
    body.walk_blocks_mut(&mut |block| {
        let mut open: Option<Open> = None;
        for stmt in std::mem::take(&mut block.stmts) {
            let extends = stmt.op.appends()
                && *function.ty(stmt.args[0]) == Ty::Str
                && effects.of_op(program, function, &stmt) == Effect::Total;
            let continues = |it: &mut Open| {
                extends
                    && it.stmt.results[0] == stmt.args[0]
                    && uses[stmt.args[0]] == 1
                    && it.stmt.args.len() < VALUES
            };
            let mut next = open.take_if(continues);
            let start = extends.then(|| escaped(function, stmt.args[0])).flatten();
            let is_in_the_way = |it: &mut Open| {
                start.is_some()
                    || stmt.args.contains(&it.stmt.results[0])
                    || may_change(function, &stmt)
            };
            block.stmts.extend(open.take_if(is_in_the_way).map(|it| close(function, it)));
            if let Some(template) = start {
                next = Some(Open {
                    template,
                    stmt: Stmt::new(
                        Op::Intrinsic(Intrinsic::Format),
                        Vec::new(),
                        Vec::new(),
                        stmt.span,
                    ),
                });
            }
            let Some(mut next) = next else {
                block.stmts.push(stmt);
                continue;
            };
            let text = escaped(function, stmt.args[1]);
            next.stmt.args.extend(text.is_none().then_some(stmt.args[1]));
            next.template += text.as_deref().unwrap_or("%s");
            next.stmt.results = stmt.results;
            open = Some(next);
        }
        block.stmts.extend(open.map(|it| close(function, it)));
    });
}

/// A short literal text, as it stands in a template.
fn escaped(function: &Function, var: Var) -> Option<String> {
    let info = function.var(var);
    let Some(Literal::Str(text)) = info.literal.as_ref().filter(|_| info.constant.is_none()) else {
        return None;
    };
    (text.len() < 200).then(|| text.replace('%', "%%"))
}

/// The values that wait for their template must not be in the way of a change.
fn may_change(function: &Function, stmt: &Stmt) -> bool {
    let is_given = |index: usize| {
        !function.ty(stmt.args[index]).is_number()
            && (matches!(stmt.op, Op::Call(..))
                || operand_use(function, stmt, index) != Usage::Read)
    };
    !stmt.op.blocks().is_empty() || !stmt.may_finish() || (0..stmt.args.len()).any(is_given)
}

fn close(function: &mut Function, Open { template, mut stmt }: Open) -> Stmt {
    stmt.args.insert(0, function.add_literal(Literal::Str(template.into()), Ty::Str, stmt.span));
    stmt
}
