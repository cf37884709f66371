//! Which built-in behaviours the user's types get as `impl`s, and with what bounds.

use crate::emit::scope::Scope;
use crate::plan::Plan;
use sl_frontend::graph;
use sl_frontend::ir::{AdtId, Bound, Head, Intrinsic, Op, Program, TraitId, Ty};
use sl_frontend::words::StdTrait;
use std::collections::{HashMap, HashSet};

/// The traits that a type has if its fields have them.
const STRUCTURAL: [StdTrait; 3] = [StdTrait::Stringifiable, StdTrait::Equatable, StdTrait::Key];

/// Bounds on type parameters, by their indexes.
pub type Conditions = Vec<(u32, Bound)>;

pub struct Needs {
    /// The traits that may be used on the user's types. `None` stands for all.
    wanted: Option<HashSet<TraitId>>,
    /// `None` where a type can't have the trait.
    conditions: HashMap<(StdTrait, AdtId), Option<Conditions>>,
    /// The types in those that a type parameter is tested for.
    tested: HashSet<AdtId>,
}

impl Needs {
    pub fn of(scope: &Scope) -> Needs {
        let program = &scope.plan.program;
        let is_closed = scope.target.is_executable() && !program.is_dynamic;
        let mut needs = Needs {
            wanted: is_closed.then(|| wanted(scope.plan)),
            conditions: HashMap::new(),
            tested: tested(scope.plan),
        };
        let mut mentions = vec![Vec::new(); program.adts.len()];
        for (adt, mentioned) in program.adts.iter().zip(&mut mentions) {
            let mut note = |ty: &Ty| mentioned.extend(ty.adt_id().map(|id| id.0 as usize));
            adt.fields().for_each(|field| field.ty.walk(&mut note));
        }
        let (order, mut changed) = (graph::finishing_order(&mentions), true);
        while std::mem::take(&mut changed) {
            for (id, standard) in
                order.iter().flat_map(|&it| STRUCTURAL.map(|standard| (AdtId(it as u32), standard)))
            {
                let (mut found, bound) = (needs.conditions(standard, id), Bound::from(standard));
                for field in program[id].fields() {
                    found = found.and_then(|mut found| {
                        needs.reduce(program, &bound, &field.ty, &mut found).map(|()| found)
                    });
                }
                changed |= found != needs.conditions(standard, id);
                needs.conditions.insert((standard, id), found);
            }
        }
        needs
    }

    pub fn is_wanted(&self, standard: StdTrait) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| wanted.contains(&standard.into()))
    }

    pub fn is_tested_for(&self, id: AdtId) -> bool {
        self.tested.contains(&id)
    }

    pub fn conditions(&self, standard: StdTrait, id: AdtId) -> Option<Conditions> {
        self.conditions.get(&(standard, id)).cloned().unwrap_or(Some(Vec::new()))
    }

    /// Adds what the parameters in `ty` must have, so that it meets the bound.
    fn reduce(
        &self,
        program: &Program,
        bound: &Bound,
        ty: &Ty,
        found: &mut Conditions,
    ) -> Option<()> {
        let standard = bound.id.standard();
        let mut parts: Vec<(Bound, &Ty)> =
            ty.args().iter().map(|arg| (bound.clone(), arg)).collect();
        let own = ty.adt_id().and_then(|_| program.find_impl(bound.id, ty));
        match (ty, &own) {
            (Ty::Param(index), _) if !found.contains(&(*index, bound.clone())) => {
                found.push((*index, bound.clone()))
            }
            (_, Some((own, args))) => {
                let bounds = own
                    .params
                    .iter()
                    .zip(args)
                    .flat_map(|(param, arg)| param.bounds.iter().map(move |it| (it, arg)));
                parts = bounds.map(|(bound, arg)| (bound.substitute(args), arg)).collect();
            }
            (Ty::Float(_) | Ty::Any | Ty::App(Head::Extern(_) | Head::Block(_), _), _)
                if standard == Some(StdTrait::Key) =>
            {
                return None;
            }
            (Ty::App(Head::Ptr | Head::Block(_), _), _) => parts.clear(),
            (Ty::App(Head::Map | Head::Set, _), _) if standard == Some(StdTrait::Equatable) => {
                parts[0].0 = Bound::from(StdTrait::Key)
            }
            (Ty::App(Head::Adt(id), args), _)
                if standard.is_some_and(|it| STRUCTURAL.contains(&it)) =>
            {
                let conditions = self.conditions(standard?, *id)?.into_iter();
                parts = conditions
                    .map(|(index, bound)| (bound.substitute(args), &args[index as usize]))
                    .collect();
            }
            _ => {}
        }
        parts.into_iter().try_for_each(|(bound, ty)| self.reduce(program, &bound, ty, found))
    }
}

fn tested(plan: &Plan) -> HashSet<AdtId> {
    let mut found = HashSet::new();
    for function in plan.functions.iter().map(|&id| &plan.program[id]) {
        let Some(body) = function.code() else { continue };
        body.walk(&mut |stmt| {
            if let Op::Intrinsic(Intrinsic::IsFormOf) = stmt.op {
                function.ty(stmt.args[1]).walk(&mut |part| found.extend(part.adt_id()));
            }
        });
    }
    found
}

/// Every trait that is a bound or a parent somewhere, or whose words meet a type of the user's.
fn wanted(plan: &Plan) -> HashSet<TraitId> {
    let program = &plan.program;
    let is_users = |ty: &Ty| ty.mentions(&Ty::is_users);
    let is_keyed = |ty: &Ty| match ty {
        Ty::App(Head::Map | Head::Set, args) => is_users(&args[0]) || args[0].is_generic(),
        _ => false,
    };
    let has_users_key = |ty: &Ty| ty.mentions(&is_keyed);
    let mut wanted: Vec<TraitId> = Vec::new();
    let mut needs_keys =
        program.adts.iter().flat_map(|adt| adt.fields()).any(|field| has_users_key(&field.ty))
            || program.constants.iter().any(|constant| has_users_key(&constant.ty));
    for function in plan.functions.iter().map(|&id| &program[id]) {
        wanted.extend(
            function.type_params.iter().flat_map(|param| &param.bounds).map(|bound| bound.id),
        );
        let Some(body) = function.code() else { continue };
        needs_keys |= function.vars.iter().any(|info| has_users_key(&info.ty));
        body.walk(&mut |stmt| {
            if stmt
                .args
                .iter()
                .chain(&stmt.op.inner_values())
                .any(|&var| is_users(function.ty(var)))
            {
                // An enum is converted with `as`.
                let is_cast = matches!(stmt.op, Op::Word(word) if word.converts_number());
                wanted
                    .extend(stmt.standard_trait(function).filter(|_| !is_cast).map(TraitId::from));
            }
        });
    }
    for declared in &program.impls {
        wanted.push(declared.implemented.id);
        wanted.extend(declared.params.iter().flat_map(|param| &param.bounds).map(|bound| bound.id));
    }
    wanted.extend(needs_keys.then_some(TraitId::from(StdTrait::Key)));
    plan.ancestors(wanted)
}
