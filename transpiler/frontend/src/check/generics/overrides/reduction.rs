//! Turns a word on a container into words on its parts.

use super::{Overrides, Use};
use crate::check::body::by_parts;
use crate::check::declare::{ParamKind, Signature};
use crate::check::generics::State;
use crate::ir::{FnId, Function, Head, Intrinsic, Literal, Op, Stmt, Ty};
use crate::words::Word;

/// Sorts the indexes, so that the elements' type needn't be known and the keys are only read.
const SORT_BY_INDEXES: &str = "
    { keys => { 0 keys length 1 - range { keys swap at } sort_by { over swap at } map nip } } match";

/// The letter of each conversion, if the statement is a `format` with a constant template.
fn conversions(function: &Function, stmt: &Stmt) -> Option<Vec<char>> {
    let is_format = matches!(stmt.op, Op::Word(Word::Format) | Op::Intrinsic(Intrinsic::Format));
    match &function.var(*stmt.args.first()?).literal {
        Some(Literal::Str(text)) if is_format => sl_runtime::format::conversions(text).ok(),
        _ => None,
    }
}

impl Overrides<'_> {
    /// The statement, after a `to_str` of each generic value whose text it shows.
    pub(super) fn with_texts_first(
        &mut self,
        function: &mut Function,
        mut stmt: Stmt,
    ) -> Vec<Stmt> {
        if self.affected(function, &stmt).is_none_or(|it| it.method != Word::ToStr) {
            return vec![stmt];
        }
        let shown = match (&stmt.op, conversions(function, &stmt)) {
            (Op::Word(Word::Print | Word::Emit | Word::Eprint | Word::Concat), _) => {
                vec![stmt.args.len() - 1]
            }
            (Op::Intrinsic(_), Some(letters)) => {
                (1..stmt.args.len()).filter(|index| letters[index - 1] == 's').collect()
            }
            _ => Vec::new(),
        };
        let mut stmts = Vec::new();
        for index in shown {
            let value = stmt.args[index];
            if function.ty(value).is_generic() {
                stmt.args[index] = function.add_var(Ty::Str, stmt.span);
                let (args, results) = (vec![value], vec![stmt.args[index]]);
                stmts.push(Stmt::new(Op::Word(Word::ToStr), args, results, stmt.span));
            }
        }
        stmts.push(stmt);
        stmts
    }

    /// Whether it is a `format` that shows none of its generic values by `to_str`.
    pub(super) fn formats_only_numbers(&self, function: &Function, found: &Use) -> bool {
        conversions(function, &found.stmt)
            .is_some_and(|letters| found.word().is_none() || !letters.contains(&'s'))
    }

    /// Code that does what the word does, if it can be taken apart.
    pub(super) fn reduction(&self, found: &Use) -> Option<String> {
        use Word::*;
        let (checker, subject) = (&*self.checker, &found.subject);
        let owner = found.method.owner()?.into();
        let has_parts = matches!(subject, Ty::App(head, _) if !matches!(head, Head::Ptr | Head::Arena | Head::Extern(_) | Head::Block(_)))
            && checker.program.find_impl(owner, subject).is_none();
        Some(match (&found.stmt.op, found.word()) {
            (_, Some(Join)) => "{ { to_str } map } dip join".into(),
            (_, Some(Contains)) => by_parts::CONTAINS.into(),
            (_, Some(Sort)) => format!("dup {SORT_BY_INDEXES}"),
            (_, Some(SortBy)) if found.inputs[0].is_generic() => SORT_BY_INDEXES.into(),
            (_, Some(HeapPush)) => by_parts::heap_push(),
            (_, Some(HeapPop)) => by_parts::heap_pop(),
            _ if !has_parts => return None,
            (Op::Intrinsic(Intrinsic::Quote), _) | (_, Some(ToStr)) => {
                by_parts::text(checker, subject)
            }
            (_, Some(Eq)) => by_parts::equal(checker, subject),
            (_, Some(Lt)) => by_parts::less(subject).into(),
            (_, word) => word?.follows_from()?.1.into(),
        })
    }

    /// A function with that code, and the type parameters of the one that has the use.
    pub(super) fn reduced(&mut self, found: &Use, code: &str) -> Option<FnId> {
        let signature = Signature {
            params: found.params.clone(),
            kinds: vec![ParamKind::Named; found.params.len()],
            inputs: found.inputs.clone(),
            outputs: found.outputs.clone(),
            places: Vec::new(),
        };
        let nodes = self.checker.snippet(code).to_vec();
        let id = self.checker.add_derived(found.name(), signature, nodes, found.stmt.span);
        let function = self.checker.as_written(id);
        let asks_no_more = self.checker.program[function].type_params == found.params;
        (self.checker.state(function) == Some(State::Sound) && asks_no_more).then_some(function)
    }
}
