//! The types of blocks that have to exist at run time.
//!
//! Each has a type of its own, with one variant that holds what it captures. When two of these types
//! meet, they are joined, and from the next round on both blocks are variants of one type.

use super::Checker;
use super::body::Closure;
use super::generics::Provenance;
use crate::collections::HashMap;
use crate::ir::{Adt, AdtId, AdtKind, Field, ModuleId, Ty, Variant};
use crate::source::{Preface, Span};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A block, with the types of the `match` names that it uses.
pub(super) struct Member {
    /// Its environment has no values; those are in `captures`.
    pub closure: Closure,
    /// The name of the function in which it first became a value.
    pub home: Rc<str>,
    pub captures: Vec<(Rc<str>, Ty)>,
    /// One for each capture.
    pub provenances: Vec<Provenance>,
}

type Key = (Span, Span, bool, Vec<Ty>, Vec<Provenance>);

impl Member {
    fn types(&self) -> impl Iterator<Item = &Ty> {
        self.captures.iter().chain(self.closure.env.type_names.iter()).map(|(_, ty)| ty)
    }

    fn key(&self, map: impl Fn(&Ty) -> Ty) -> Key {
        let Closure { origin, block, is_lambda, .. } = &self.closure;
        (*origin, block.span, *is_lambda, self.types().map(map).collect(), self.provenances.clone())
    }
}

#[derive(Default)]
pub(super) struct Closures {
    /// A variant's tag is its index here.
    members: Vec<Rc<Member>>,
    /// For each member, an earlier one that it has met, or itself.
    leaders: Vec<usize>,
    /// The type of each group, by its first member.
    types: HashMap<usize, AdtId>,
    /// A member of each type that there has ever been.
    groups: HashMap<AdtId, usize>,
    variants: HashMap<Key, (AdtId, usize)>,
    /// The groups that have grown since their types were made.
    grown: BTreeSet<usize>,
    /// The types that a pointer's cell may hold.
    pub in_cells: BTreeSet<AdtId>,
}

impl Closures {
    pub fn count(&self) -> usize {
        self.members.len()
    }

    fn leader(&self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            member = self.leaders[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        if a != b {
            self.leaders[a.max(b)] = a.min(b);
            self.grown.insert(a.min(b));
        }
        a != b
    }

    fn leader_of(&self, ty: &Ty) -> Option<usize> {
        Some(self.leader(*self.groups.get(&ty.adt_id()?)?))
    }

    /// `ty` with today's type for each group of blocks in it.
    pub fn current(&self, ty: &Ty) -> Ty {
        ty.rewrite(&mut |part| Some(Ty::adt(self.types[&self.leader_of(part)?], [])))
    }

    pub fn member(&self, variant: &Variant) -> Rc<Member> {
        self.members[variant.tag as usize].clone()
    }

    /// Whether some types have met and are not one yet.
    pub fn are_unsettled(&self) -> bool {
        !self.grown.is_empty()
    }

    /// The members of each group. Two that differ only in types that have met are one, so their
    /// groups meet too.
    fn settle(&mut self) -> BTreeMap<usize, Vec<usize>> {
        loop {
            let (mut firsts, mut distinct, mut joined) = (HashMap::default(), Vec::new(), false);
            for index in 0..self.members.len() {
                let by_group =
                    |ty: &Ty| ty.rewrite(&mut |part| Some(Ty::Infer(self.leader_of(part)? as u32)));
                match *firsts.entry(self.members[index].key(by_group)).or_insert(index) {
                    first if first == index => distinct.push(index),
                    first => joined |= self.join(first, index),
                }
            }
            if !joined {
                let mut groups = BTreeMap::<usize, Vec<usize>>::new();
                distinct
                    .into_iter()
                    .for_each(|it| groups.entry(self.leader(it)).or_default().push(it));
                return groups;
            }
        }
    }
}

impl Checker {
    /// The type of a block, and its variant's index.
    pub(super) fn closure_type(&mut self, member: Member) -> (AdtId, usize) {
        let key = member.key(Ty::clone);
        if let Some(known) = self.closures.variants.get(&key) {
            return *known;
        }
        let index = self.closures.members.len();
        self.closures.members.push(Rc::new(member));
        self.closures.leaders.push(index);
        let id = self.add_code_type(index);
        self.add_code_variant(id, index);
        (id, 0)
    }

    pub(super) fn join_closures(&mut self, a: AdtId, b: AdtId, place: Span) {
        self.closures.join(self.closures.groups[&a], self.closures.groups[&b]);
        self.outdate(place);
    }

    fn add_code_type(&mut self, leader: usize) -> AdtId {
        let id = AdtId(self.program.adts.len() as u32);
        let Member { closure, home, .. } = &*self.closures.members[leader];
        let span = self.texts.origin(closure.block.span);
        let line = self.program.sources.file(span.file).line_of(span.start);
        let doc =
            format!("The block on line {line}, and any that meet it, with what they capture.");
        self.program.adts.push(Adt {
            name: home.clone(),
            module: ModuleId::ROOT,
            kind: AdtKind::Code,
            exported: false,
            preface: Preface { doc: Some(doc.into()), ..Preface::default() },
            rust_type: None,
            span,
            params: Vec::new(),
            written_params: 0,
            variants: Vec::new(),
        });
        self.closures.types.insert(leader, id);
        self.closures.groups.insert(id, leader);
        id
    }

    fn add_code_variant(&mut self, id: AdtId, index: usize) {
        let member = self.closures.members[index].clone();
        let field = |(name, ty): &(Rc<str>, Ty)| Field {
            name: name.clone(),
            ty: self.closures.current(ty),
            preface: Preface::default(),
        };
        let variant = Variant {
            name: if member.closure.is_lambda { "lambda" } else { "block" }.into(),
            tag: index as i64,
            preface: Preface::default(),
            fields: member.captures.iter().map(field).collect(),
        };
        let key = member.key(|ty| self.closures.current(ty));
        self.closures.variants.insert(key, (id, self.program[id].variants.len()));
        self.program[id].variants.push(variant);
    }

    /// Gives each group that has grown a new type. Old types stay as they are, for code that is running.
    pub(super) fn regroup_closures(&mut self) {
        if !self.closures.are_unsettled() {
            return;
        }
        let groups = self.closures.settle();
        let closures = &self.closures;
        let mut changed: BTreeSet<usize> =
            closures.grown.iter().map(|it| closures.leader(*it)).collect();
        loop {
            let is_changed =
                |ty: &Ty| closures.leader_of(ty).is_some_and(|it| changed.contains(&it));
            let captures_changed =
                |it: &usize| closures.members[*it].types().any(|ty| ty.mentions(&is_changed));
            let more = groups.iter().filter(|(leader, all)| {
                !changed.contains(leader) && all.iter().any(captures_changed)
            });
            let more: Vec<usize> = more.map(|(leader, _)| *leader).collect();
            if more.is_empty() {
                break;
            }
            changed.extend(more);
        }
        self.closures.grown.clear();
        let ids: Vec<AdtId> = changed.iter().map(|leader| self.add_code_type(*leader)).collect();
        for (leader, id) in changed.iter().zip(ids) {
            groups[leader].iter().for_each(|member| self.add_code_variant(id, *member));
        }
        let current =
            |types: &[Ty]| types.iter().map(|ty| self.closures.current(ty)).collect::<Vec<_>>();
        let mut outputs: Vec<_> = std::mem::take(&mut self.facts.outputs).into_iter().collect();
        // Two keys can become one, and the same of them must win in every run.
        outputs.sort_by_cached_key(|entry| format!("{entry:?}"));
        for ((decl, args), decided) in outputs {
            self.facts.outputs.insert((decl, current(&args)), current(&decided));
        }
    }
}
