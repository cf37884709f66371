//! The code and the shapes of one program, each built when it is first needed.

use super::code::{Code, CodeId};
use super::compile::compile;
use super::shape::{Shape, ShapeId};
use crate::collections::HashMap;
use crate::ir::{FnId, Function, Program, TraitId, Ty};
use crate::passes::Effects;
use crate::words::Word;
use std::hash::Hash;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Catalog {
    pub effects: Effects,
    pub is_for_constant: bool,
    /// By the functions' ids, once that has been asked: what to inline, if anything.
    pub inlinable: Vec<Option<Option<Rc<Function>>>>,
    codes: Table<(FnId, Vec<Ty>), Code>,
    /// The code that calls may point to, even once it is outdated.
    pinned: Vec<Rc<Code>>,
    shapes: Table<Ty, Shape>,
}

/// Numbers its keys, and keeps what was built for each.
struct Table<K, V> {
    numbers: HashMap<K, u32>,
    rows: Vec<(K, Option<Rc<V>>)>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { numbers: HashMap::default(), rows: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> Table<K, V> {
    fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.rows.push((key.clone(), None));
            self.rows.len() as u32 - 1
        })
    }

    fn forget(&mut self) {
        self.rows.iter_mut().for_each(|(_, built)| *built = None);
    }
}

impl Catalog {
    pub fn new(is_for_constant: bool) -> Catalog {
        Catalog { is_for_constant, ..Catalog::default() }
    }

    pub fn code_id(&mut self, function: FnId, types: Vec<Ty>) -> CodeId {
        CodeId(self.codes.number((function, types)))
    }

    pub fn shape_id(&mut self, ty: Ty) -> ShapeId {
        ShapeId(self.shapes.number(ty))
    }

    pub fn built_code(&self, id: CodeId) -> Option<Rc<Code>> {
        self.codes.rows[id.0 as usize].1.clone()
    }

    pub fn built_shape(&self, id: ShapeId) -> Option<Rc<Shape>> {
        self.shapes.rows[id.0 as usize].1.clone()
    }

    pub fn build_code(&mut self, program: &Program, id: CodeId) -> Rc<Code> {
        let (function, types) = self.codes.rows[id.0 as usize].0.clone();
        let code = Rc::new(compile(program, self, function, &types));
        self.codes.rows[id.0 as usize].1.insert(code).clone()
    }

    /// Keeps built code for as long as the catalog lives.
    pub fn pin(&mut self, id: CodeId) {
        let code = self.codes.rows[id.0 as usize].1.as_ref().expect("it has been built");
        if !code.is_pinned.replace(true) {
            self.pinned.push(code.clone());
        }
    }

    pub fn build_shape(&mut self, program: &Program, id: ShapeId) -> Rc<Shape> {
        let ty = self.shapes.rows[id.0 as usize].0.clone();
        let shape = Rc::new(Shape::new(program, self, ty));
        self.shapes.rows[id.0 as usize].1.insert(shape).clone()
    }

    /// Has everything built again, for a program that has changed. The ids stay valid.
    pub fn forget(&mut self) {
        self.effects = Effects::default();
        self.inlinable.clear();
        self.pinned.iter().for_each(|code| code.header().is_outdated.set(true));
        self.codes.forget();
        self.shapes.forget();
    }

    /// The same for the functions of some evaluated texts, which no code calls.
    pub fn forget_texts(&mut self, functions: &[FnId]) {
        self.effects = Effects::default();
        for &function in functions {
            if let Some(&number) = self.codes.numbers.get(&(function, Vec::new())) {
                self.codes.rows[number as usize].1 = None;
            }
        }
    }

    /// The body of a trait's method. The types are `Self` and then the trait's arguments.
    pub fn method(
        &mut self,
        program: &Program,
        id: TraitId,
        index: usize,
        types: &[Ty],
    ) -> Option<CodeId> {
        let own = program.find_impl(id, &types[0]);
        match own.and_then(|(found, types)| Some((found.methods[index]?, types))) {
            Some((function, types)) => Some(self.code_id(function, types)),
            None => Some(self.code_id(program[id].methods.get(index)?.provided?, types.to_vec())),
        }
    }

    /// The body that the user gave a standard trait's word for this type.
    pub fn word(&mut self, program: &Program, word: Word, ty: &Ty) -> Option<CodeId> {
        let owner = ty.adt_id().and(word.owner())?;
        let (found, types) = program.find_impl(owner.into(), ty)?;
        let index = owner.methods().position(|method| method == word)?;
        Some(self.code_id(found.methods[index]?, types))
    }
}
