//! Types at run time. A value doesn't carry its type, so what prints or compares it gets a shape.

use super::catalog::Catalog;
use super::code::CodeId;
use crate::ir::{AdtId, AdtKind, Program, Ty};
use crate::words::{self, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ShapeId(pub(super) u32);

pub(super) struct Shape {
    pub ty: Ty,
    /// The shapes of the type's arguments.
    pub args: Vec<ShapeId>,
    /// Set for a struct, a union, an enum or a block's type.
    pub kind: Option<AdtKind>,
    /// In the order of their tags.
    variants: Vec<VariantShape>,
    methods: Vec<(Word, CodeId)>,
}

pub(super) struct VariantShape {
    /// How its text starts.
    pub label: String,
    pub tag: i64,
    pub fields: Vec<ShapeId>,
}

impl Shape {
    pub fn new(program: &Program, catalog: &mut Catalog, ty: Ty) -> Shape {
        let adt = ty.adt_id().map(|id| &program[id]);
        let mut variants = Vec::new();
        let declared = adt.iter().flat_map(|adt| adt.variants.iter().map(move |it| (adt, it)));
        for (index, (adt, variant)) in declared.enumerate() {
            let label = match adt.kind {
                AdtKind::Struct => adt.name.to_string(),
                AdtKind::Union | AdtKind::Enum => format!("{}::{}", adt.name, variant.name),
                AdtKind::Code | AdtKind::Extern => format!("<{}>", variant.name),
            };
            let types = program.field_types(&ty, index).into_iter();
            let fields = types.map(|ty| catalog.shape_id(ty)).collect();
            variants.push(VariantShape { label, tag: variant.tag, fields });
        }
        variants.sort_by_key(|variant| variant.tag);
        let method = |word| Some((word, catalog.word(program, word, &ty)?));
        Shape {
            methods: adt
                .iter()
                .flat_map(|_| words::entries())
                .map(|it| it.word)
                .filter_map(method)
                .collect(),
            args: ty.args().iter().map(|arg| catalog.shape_id(arg.clone())).collect(),
            kind: adt.map(|adt| adt.kind),
            variants,
            ty,
        }
    }

    pub fn variant(&self, tag: i64) -> &VariantShape {
        &self.variants[self.variants.partition_point(|variant| variant.tag < tag)]
    }

    /// Whether a value's built-in text is the label of its variant and then its fields.
    pub fn is_record(&self) -> bool {
        matches!(self.kind, Some(AdtKind::Struct | AdtKind::Union))
            && self.ty.adt_id() != Some(AdtId::PAIR)
    }

    /// The user's body for a standard trait's word.
    pub fn method(&self, word: Word) -> Option<CodeId> {
        self.methods.iter().find(|(known, _)| *known == word).map(|(_, code)| *code)
    }
}
