//! The local variables of one Rust function.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// A value of a `Copy` type.
    Copy,
    Owned,
    /// A shared reference.
    Ref,
    /// A mutable reference to a value.
    Mut,
    /// A mutable reference to an array's elements.
    Slice,
    /// An iterator, which may borrow.
    Iterator,
}

impl Holds {
    pub fn is_mutable_reference(self) -> bool {
        matches!(self, Holds::Mut | Holds::Slice)
    }
}

#[derive(Debug)]
pub struct LocalInfo {
    /// The names that would suit it, the best first. It gets the first that nothing else still needs.
    pub names: Vec<String>,
    /// Whether the first is the user's own.
    pub is_named: bool,
    pub holds: Holds,
    /// The locals that it borrows from, directly or not.
    pub roots: Vec<Local>,
    /// Whether it is given a new value somewhere, or changed in place.
    pub varies: bool,
}

#[derive(Debug, Default)]
pub struct Locals(Vec<LocalInfo>);

impl Locals {
    pub fn add(&mut self, names: Vec<String>, holds: Holds) -> Local {
        self.0.push(LocalInfo { names, is_named: false, holds, roots: Vec::new(), varies: false });
        Local(self.0.len() - 1)
    }

    /// Records that `local` keeps `lenders` borrowed.
    pub fn lend(&mut self, local: Local, lenders: impl IntoIterator<Item = Local>) {
        let mut roots: Vec<Local> =
            lenders.into_iter().flat_map(|it| self.with_roots(it)).collect();
        roots.sort();
        roots.dedup();
        self[local].roots = roots;
    }

    /// All that a use of `local` reads.
    pub fn with_roots(&self, local: Local) -> impl Iterator<Item = Local> + '_ {
        std::iter::once(local).chain(self[local].roots.iter().copied())
    }

    /// The local that will be added next. Those before it compare as less.
    pub fn next(&self) -> Local {
        Local(self.0.len())
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<Local> for Locals {
    type Output = LocalInfo;

    fn index(&self, local: Local) -> &LocalInfo {
        &self.0[local.0]
    }
}

impl std::ops::IndexMut<Local> for Locals {
    fn index_mut(&mut self, local: Local) -> &mut LocalInfo {
        &mut self.0[local.0]
    }
}
