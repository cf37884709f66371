//! Where a function hands on the state that it is going to give back and still needs the old one, the one
//! that doesn't go back becomes the clone. The state itself can then stay in its place, behind a `&mut`.

use sl_frontend::ir::{Intrinsic, Op, Stmt, Var};
use sl_frontend::passes::{Liveness, Unit};
use std::collections::{HashMap, HashSet};

pub fn run(Unit { function, body, .. }: &mut Unit) {
    let is_state =
        |var: &Var| function.ty(*var).is_users() && function.outputs.contains(function.ty(*var));
    let mut states = HashSet::<Var>::from_iter(function.params.iter().copied().filter(is_state));
    if states.is_empty() {
        return;
    }
    let liveness = Liveness::of_body(function.vars.len(), body);
    let mut returned = HashSet::<Var>::from_iter(body.outcomes().flatten().copied());
    body.walk_blocks_mut(&mut |block| returned.extend(block.exit.values()));
    body.walk_blocks_mut(&mut |block| {
        let mut names = HashMap::new();
        for mut stmt in std::mem::take(&mut block.stmts) {
            stmt.rename(&|var| names.get(&var).copied());
            let (point, span) = (liveness.after(&stmt), stmt.span);
            let successor = |old: Var| {
                stmt.results.iter().copied().find(|&it| function.ty(it) == function.ty(old))
            };
            let handed_on = stmt
                .args
                .iter()
                .filter(|it| states.contains(it))
                .find_map(|&old| Some((old, successor(old)?)));
            if let Some((old, new)) =
                handed_on.filter(|_| matches!(stmt.op, Op::Call(..) | Op::Set(_) | Op::Loop(_)))
            {
                let is_needed = liveness.is_live(old, point);
                let stays =
                    is_needed && (liveness.outlives_block(old, point) || returned.contains(&old));
                states.extend((!stays).then_some(new));
                if is_needed && !(stays && returned.contains(&new)) {
                    let clone = function.add_like(old);
                    block.stmts.push(Stmt::new(
                        Op::Intrinsic(Intrinsic::Snapshot),
                        vec![old],
                        vec![clone],
                        span,
                    ));
                    if stays {
                        stmt.args.iter_mut().filter(|it| **it == old).for_each(|it| *it = clone);
                    } else {
                        function.vars[clone.0 as usize].name = Some("before".into());
                        names.insert(old, clone);
                    }
                }
            }
            block.stmts.push(stmt);
        }
    });
}
