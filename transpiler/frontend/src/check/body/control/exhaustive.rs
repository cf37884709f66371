//! Which values the arms of a `match` cover.
//!
//! A pattern is useful if some value fits it and none of the patterns before it. An arm is reachable if
//! its pattern is useful, and a `match` is exhaustive if a further `_` would not be. The method is that
//! of Luc Maranget's "Warnings for pattern matching": split on the first column, variant by variant.

use crate::collections::HashMap;
use crate::ir::{AdtKind, Literal, Pattern, Program, Ty};

const ANYTHING: &Pattern = &Pattern::Wildcard;

/// Patterns for several values. The first column is last, so that it is cheap to replace.
type Row<'a> = Vec<&'a Pattern>;

/// One way to build the value of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Case<'a> {
    Variant(usize),
    Literal(&'a Literal),
}

pub struct Coverage<'a> {
    program: &'a Program,
    ty: Ty,
    rows: Vec<Row<'a>>,
    /// The rows again, by what the outermost part of their pattern names; `None` for anything.
    by_case: HashMap<Option<String>, Vec<Row<'a>>>,
    steps: usize,
}

fn case_of(pattern: &Pattern) -> Option<Case<'_>> {
    match pattern {
        Pattern::Variant(index, _) => Some(Case::Variant(*index)),
        Pattern::Literal(Literal::Bool(value)) => Some(Case::Variant(usize::from(*value))),
        Pattern::Literal(literal) => Some(Case::Literal(literal)),
        Pattern::Wildcard | Pattern::Bind(_) => None,
    }
}

/// The row for the fields of a value that is built in this way, if it can fit one. With no case, for
/// a value that no pattern names.
fn narrowed<'a>(row: &Row<'a>, case: Option<Case>, fields: usize) -> Option<Row<'a>> {
    let (first, rest) = row.split_last()?;
    let inner: Row = match (case_of(first), first) {
        (None, _) => vec![ANYTHING; fields],
        (own, _) if own != case => return None,
        (_, Pattern::Variant(_, inner)) => inner.iter().rev().collect(),
        _ => Vec::new(),
    };
    Some([rest, &inner].concat())
}

impl<'a> Coverage<'a> {
    pub fn new(program: &'a Program, ty: Ty) -> Self {
        Coverage { program, ty, rows: Vec::new(), by_case: HashMap::default(), steps: 0 }
    }

    /// Says whether the arm can be reached.
    pub fn add(&mut self, pattern: &'a Pattern) -> bool {
        // Zero and minus zero are one pattern.
        let case =
            case_of(pattern).map(|case| format!("{case:?}").replace("Float(-0.0)", "Float(0.0)"));
        let rivals = match case {
            Some(_) => [&case, &None]
                .iter()
                .filter_map(|it| self.by_case.get(it))
                .flatten()
                .cloned()
                .collect(),
            None => self.rows.clone(),
        };
        let is_useful = self.witness(&rivals, pattern).is_some();
        if is_useful {
            self.rows.push(vec![pattern]);
            self.by_case.entry(case).or_default().push(vec![pattern]);
        }
        is_useful
    }

    /// A pattern for values that no arm fits.
    pub fn missing(&mut self) -> Option<String> {
        self.witness(&self.rows.clone(), ANYTHING)
    }

    pub fn gave_up(&self) -> bool {
        self.steps > crate::limits::MATCH_STEPS
    }

    fn witness(&mut self, rows: &[Row<'a>], pattern: &'a Pattern) -> Option<String> {
        self.useful(rows, &vec![pattern], std::slice::from_ref(&self.ty.clone()))?.pop()
    }

    /// Values, as text, that fit `row` and none of `rows`.
    fn useful(&mut self, rows: &[Row<'a>], row: &Row<'a>, types: &[Ty]) -> Option<Vec<String>> {
        self.steps += 1 + (1 + rows.len()) * types.len();
        let Some((ty, rest)) = types.split_last().filter(|_| !self.gave_up()) else {
            return rows.is_empty().then(Vec::new);
        };
        let count = if *ty == Ty::Bool {
            Some(2)
        } else {
            ty.adt_id().map(|id| self.program[id].variants.len())
        };
        if let Some(case) = case_of(row[rest.len()]) {
            return self.useful_in(case, rows, row, types);
        }
        let mut named = vec![false; count.unwrap_or(0)];
        for row in rows {
            if let Some(Case::Variant(index)) = case_of(row[rest.len()]) {
                named[index] = true;
            }
        }
        let unnamed = named.iter().position(|is_named| !is_named);
        if !named.is_empty() && unnamed.is_none() {
            let mut groups = vec![Vec::new(); named.len()];
            for row in rows {
                match case_of(row[rest.len()]) {
                    Some(Case::Variant(index)) => groups[index].push(row.clone()),
                    _ => groups.iter_mut().for_each(|group| group.push(row.clone())),
                }
            }
            let mut cases = groups.iter().enumerate();
            return cases
                .find_map(|(index, rows)| self.useful_in(Case::Variant(index), rows, row, types));
        }
        let others: Vec<Row> = rows.iter().filter_map(|row| narrowed(row, None, 0)).collect();
        let mut found = self.useful(&others, &narrowed(row, None, 0)?, rest)?;
        found.push(match unnamed.filter(|_| named.contains(&true)) {
            Some(index) => self.case_text(
                ty,
                index,
                vec!["_".into(); self.program.field_types(ty, index).len()],
            ),
            None => "_".into(),
        });
        Some(found)
    }

    fn useful_in(
        &mut self,
        case: Case,
        rows: &[Row<'a>],
        row: &Row<'a>,
        types: &[Ty],
    ) -> Option<Vec<String>> {
        let (ty, rest) = types.split_last()?;
        let fields = match case {
            Case::Variant(index) => self.program.field_types(ty, index),
            Case::Literal(_) => Vec::new(),
        };
        let narrow = |row: &Row<'a>| narrowed(row, Some(case), fields.len());
        let types: Vec<Ty> = rest.iter().chain(fields.iter().rev()).cloned().collect();
        let mut found = self.useful(
            &rows.iter().filter_map(narrow).collect::<Vec<_>>(),
            &narrow(row)?,
            &types,
        )?;
        found.resize(types.len(), "_".into());
        let inner = found.drain(rest.len()..).rev().collect();
        found.push(match case {
            Case::Variant(index) => self.case_text(ty, index, inner),
            Case::Literal(_) => "_".into(),
        });
        Some(found)
    }

    fn case_text(&self, ty: &Ty, index: usize, fields: Vec<String>) -> String {
        let Some(adt) = ty.adt_id().map(|id| &self.program[id]) else {
            return (index == 1).to_string();
        };
        let name = if adt.kind == AdtKind::Struct { &adt.name } else { &adt.variants[index].name };
        if fields.is_empty() { name.to_string() } else { format!("{name}({})", fields.join(" ")) }
    }
}
