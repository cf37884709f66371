//! Empties a dead place before the value in it is changed.
//!
//! This needs no knowledge of where the changed value came from. If it did come from that place, it is left
//! with one owner; if not, nothing was lost.

use super::layout::Layout;
use super::places::{Place, Step};
use super::sharing::Sharing;
use super::summaries::FieldUses;
use crate::collections::HashMap;
use crate::ir::{self, Function, Intrinsic, NodeId, Op, Stmt, Var};
use crate::passes::values::{Identity, blank};
use crate::passes::{Liveness, Unit};

/// The most later uses of a container that are looked at.
const USES: usize = 32;

/// A container whose later uses can do with a blank in one place.
struct Vacancy {
    whole: Var,
    /// What stores there, with its index or key.
    op: Op,
    selector: Option<Var>,
    ty: ir::Ty,
}

/// Says whether it emptied any.
pub(super) fn run(unit: &mut Unit) -> bool {
    let Unit { program, effects, function, body, .. } = unit;
    let sharing = Sharing::of(program, effects, function, body);
    let (layout, liveness) = (&sharing.layout, Liveness::of_body(function.vars.len(), body));
    let mut vacancies = HashMap::<NodeId, Vacancy>::default();
    for (id, places) in sharing.obstacles() {
        let change = layout.stmt(id);
        let vacancy = |Place { root, path }: &Place| {
            (!liveness.outlives_block(*root, liveness.after_operands(change))).then_some(())?;
            let later: Option<Vec<&Stmt>> =
                layout.uses_after(*root, id).take(USES).map(|it| it.stmt).collect();
            let later = later.filter(|it| (1..USES).contains(&it.len()))?;
            let Step::Field(field) = *path.first()? else {
                return dead_element(function, layout, *root, id, &later);
            };
            let adt = function
                .ty(*root)
                .adt_id()
                .filter(|&id| program[id].kind == ir::AdtKind::Struct)?;
            let mut uses = FieldUses { program, effects, field, budget: 200 };
            let is_dead = field < program[adt].variants[0].fields.len()
                && later.iter().all(|it| uses.does_without(layout, it, *root));
            let ty = || program.field_types(function.ty(*root), 0).swap_remove(field);
            is_dead.then(|| Vacancy { whole: *root, op: Op::Set(field), selector: None, ty: ty() })
        };
        vacancies.extend(places.iter().find_map(vacancy).map(|it| (id, it)));
    }
    let mut has_changed = false;
    // The uses of a container were judged for one vacancy, so the others wait for the next round.
    let mut vacated = Vec::new();
    body.walk_blocks_mut(&mut |block| {
        let mut names = HashMap::default();
        for mut stmt in std::mem::take(&mut block.stmts) {
            stmt.rename(&|var| names.get(&var).copied());
            let vacancy = vacancies.remove(&stmt.id).filter(|it| !vacated.contains(&it.whole));
            if let Some((vacancy, literal)) =
                vacancy.and_then(|it| blank(program, &it.ty).map(|literal| (it, literal)))
            {
                let Vacancy { whole, op, selector, ty } = vacancy;
                let (emptied, value) = (
                    function.add_like(whole),
                    function.add_literal(literal, ty.clone(), stmt.span),
                );
                let args = [whole].into_iter().chain(selector).chain([value]).collect();
                let old = op.is(Intrinsic::Exchange).then(|| function.add_var(ty, stmt.span));
                block.stmts.push(Stmt::new(
                    op,
                    args,
                    [emptied].into_iter().chain(old).collect(),
                    stmt.span,
                ));
                stmt.op
                    .blocks_mut()
                    .into_iter()
                    .for_each(|it| it.rename(|var| (var == whole).then_some(emptied)));
                names.insert(whole, emptied);
                vacated.push(whole);
                has_changed = true;
            }
            block.stmts.push(stmt);
        }
    });
    has_changed
}

/// For an array or a map that from the change on only gets one and the same element replaced.
fn dead_element(
    function: &Function,
    layout: &Layout,
    whole: Var,
    change: NodeId,
    later: &[&Stmt],
) -> Option<Vacancy> {
    let is_array = function.ty(whole).element().is_some();
    let mut stores = later.iter().filter(|it| !(is_array && it.op.is_length()));
    let store =
        *stores.clone().next().filter(|it| it.op.stores().is_some() && it.args.len() == 3)?;
    let selector = Identity::of(function, store.args[1]);
    let replaces = |it: &&Stmt| {
        it.op.stores() == store.op.stores()
            && it.args[0] == whole
            && it.args[2] != whole
            && Identity::of(function, it.args[1]) == selector
    };
    (stores.all(replaces) && layout.is_in_scope(store.args[1], change)).then(|| Vacancy {
        whole,
        op: if is_array { Op::Intrinsic(Intrinsic::Exchange) } else { store.op.clone() },
        selector: Some(store.args[1]),
        ty: function.ty(store.args[2]).clone(),
    })
}
