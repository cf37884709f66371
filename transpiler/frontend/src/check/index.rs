//! What the checker can leave for tools: each word's definition, the stack before and after it, and
//! what only types can tell about a name. It knows nothing of how a tool shows that.

use super::texts::Text;
use super::wording::shortened;
use crate::ir::{AdtId, ModuleId, Program, Ty, TypeParam};
use crate::source::{SourceFile, Span};
use crate::words::Word;
use std::collections::BTreeMap;
use std::rc::Rc;

/// How many values a picture of the stack shows.
pub(super) const SLOTS_SHOWN: usize = 12;

/// An editor writes this word after a block that may still lack its own. It is only known while an index
/// is made: see `body/drafts.rs`.
pub const DRAFT_WORD: &str = "__run_draft_block";

pub struct Index {
    /// For the main file. Of a word's entries, the first is the one to show.
    pub entries: Vec<IndexEntry>,
    /// For all files, by the place of a name. Code that is checked for several types may have several.
    pub findings: Vec<(Span, Finding)>,
    /// The main file and its modules, in the order of their ids.
    pub files: Vec<(ModuleId, Rc<Text>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    BuiltIn(Word),
    /// The place of a function's, a method's, a type's or a constant's name, or of a name in a pattern.
    At(Span),
}

/// One word, literal or block. Code that is checked for several types has several.
#[derive(Clone, Debug)]
pub struct IndexEntry {
    pub span: Span,
    pub definition: Option<Definition>,
    /// `None` after a fault, or where the code is never reached.
    pub before: Option<Rc<StackPicture>>,
    pub after: Option<Rc<StackPicture>>,
    /// Whether the stack after it is the one to show beside its line.
    pub ends_line: bool,
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// An identifier literal names the field of this index.
    Field(AdtId, usize),
    /// A pattern names the variant of this index, or a struct.
    Variant(AdtId, usize),
    /// A word that is some trait's method runs this one.
    Method(Definition),
    /// A pattern gives a name to a value of this type.
    Binding(String),
    /// A block of arms would cover all values with these further patterns.
    MissingArms(Vec<String>),
}

/// The top of the stack at one place.
#[derive(Debug)]
pub struct StackPicture {
    /// From the bottom to the top.
    pub values: Vec<StackValue>,
    /// How many there are in all.
    pub depth: usize,
    /// The type parameters that their types may mention.
    pub params: Rc<[TypeParam]>,
}

#[derive(Clone, Debug)]
pub struct StackValue {
    /// A literal whose type is still open has its default type.
    pub ty: Ty,
    pub form: ValueForm,
    /// The name that pushes it here, if one does.
    pub name: Option<Rc<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueForm {
    Plain,
    /// An integer literal, which can still become another kind of number.
    BareInt,
    /// Any number of values.
    Open,
    Block,
    Lambda,
    Tuple,
}

impl Index {
    /// The stack to show beside each line of the main file that has one, counted from 1.
    pub fn line_ends(&self, main: &SourceFile) -> BTreeMap<usize, &StackPicture> {
        let shown = self.entries.iter().rev().filter(|entry| entry.ends_line);
        shown.filter_map(|it| Some((main.line_of(it.span.end), it.after.as_deref()?))).collect()
    }
}

impl StackValue {
    /// Its type, as messages show it.
    pub fn text(&self, program: &Program, params: &[TypeParam]) -> String {
        let name = || shortened(program.type_name(&self.ty, params));
        match self.form {
            ValueForm::Plain | ValueForm::BareInt => name(),
            ValueForm::Open => name() + "…",
            ValueForm::Block => "TokenString".into(),
            ValueForm::Lambda => "Callable".into(),
            ValueForm::Tuple => "TypeTuple".into(),
        }
    }
}

impl StackPicture {
    /// The types, as they stand beside a line.
    pub fn text(&self, program: &Program) -> String {
        self.shown(|value| value.text(program, &self.params))
    }

    /// The same, with each value's name before its type.
    pub fn text_with_names(&self, program: &Program) -> String {
        self.shown(|value| match (&value.name, value.text(program, &self.params)) {
            (Some(name), ty) => format!("{name}:{ty}"),
            (None, ty) => ty,
        })
    }

    fn shown(&self, text: impl Fn(&StackValue) -> String) -> String {
        match self.depth {
            0 => "(empty)".into(),
            depth => picture(self.values.iter().map(text), depth),
        }
    }
}

/// The top types of `depth`, from the bottom to the top.
pub(super) fn picture(types: impl DoubleEndedIterator<Item = String>, depth: usize) -> String {
    let hidden = depth.saturating_sub(SLOTS_SHOWN);
    let mut shown: Vec<String> = types.rev().take(SLOTS_SHOWN).collect();
    shown.extend((hidden > 0).then(|| format!("({hidden} more)")));
    shown.reverse();
    shown.join(" ")
}
