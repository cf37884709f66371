//! Which values the arms of a `match` cover.
//!
//! A pattern is useful if some value fits it and none of the patterns before it. An arm is reachable if
//! its pattern is useful, and a `match` is exhaustive if a further `_` would not be. The method is that
//! of Luc Maranget's "Warnings for pattern matching": split on the first column, variant by variant.
//! Integers and lengths are split into the runs that no pattern in the column tells apart.

use crate::check::wording::shortened;
use crate::collections::HashMap;
use crate::ir::{AdtKind, Literal, Pattern, Program, Ty};
use std::collections::BTreeSet;

const ANYTHING: &Pattern = &Pattern::Wildcard;

/// Patterns for several values. The first column is last, so that it is cheap to replace.
type Row<'a> = Vec<&'a Pattern>;

/// One way to build the value of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Case<'a> {
    Variant(usize),
    Literal(&'a Literal),
    /// Any of the integers or code points from one to the other.
    Run(i128, i128),
    /// An array of this length, and whether it stands for all longer ones too.
    Length(usize, bool),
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
        _ => None,
    }
}

pub fn ordinal(literal: &Literal) -> Option<i128> {
    match literal {
        Literal::Int(value) => Some(*value),
        Literal::Char(value) => Some(u32::from(*value).into()),
        _ => None,
    }
}

fn ends_of(pattern: &Pattern) -> Option<(i128, i128)> {
    match pattern {
        Pattern::Range(low, high) => Some((*low, *high)),
        Pattern::Literal(literal) => ordinal(literal).map(|it| (it, it)),
        _ => None,
    }
}

/// All the cases of a column that has a range or an array pattern.
fn runs<'a>(ty: &Ty, column: &[&Pattern]) -> Option<Vec<Case<'a>>> {
    let (mut exact, mut before, mut after, mut has_array) = (0, 0, 0, false);
    for pattern in column {
        let Pattern::Array(parts, rest) = pattern else { continue };
        has_array = true;
        match rest {
            Some(index) => (before, after) = (before.max(*index), after.max(parts.len() - index)),
            None => exact = exact.max(parts.len() + 1),
        }
    }
    if has_array {
        let longest = exact.max(before + after);
        return Some((0..=longest).map(|length| Case::Length(length, length == longest)).collect());
    }
    column.iter().find(|it| matches!(it, Pattern::Range(..)))?;
    let whole = match ty {
        Ty::Int(int) => vec![int.range()],
        _ => vec![0..=0xD7FF, 0xE000..=0x10_FFFF],
    };
    let ends = column
        .iter()
        .filter_map(|it| ends_of(it))
        .chain(whole.iter().map(|it| (*it.start(), *it.end())));
    let cuts = Vec::from_iter(BTreeSet::from_iter(ends.flat_map(|(low, high)| [low, high + 1])));
    let runs = cuts.windows(2).filter(|pair| whole.iter().any(|it| it.contains(&pair[0])));
    Some(runs.map(|pair| Case::Run(pair[0], pair[1] - 1)).collect())
}

/// A row for each alternative of its first pattern.
fn spread<'a>(row: &Row<'a>) -> Vec<Row<'a>> {
    match row.split_last() {
        Some((Pattern::Or(parts), rest)) => {
            parts.iter().flat_map(|it| spread(&[rest, &[it]].concat())).collect()
        }
        _ => vec![row.clone()],
    }
}

fn part_at<'a>(pattern: &'a mut Pattern, path: &[usize]) -> &'a mut Pattern {
    path.iter().fold(pattern, |whole, index| &mut whole.parts_mut()[*index])
}

/// The row for the fields of a value that is built in this way, if it can fit one. With no case, for
/// a value that no pattern names.
fn narrowed<'a>(row: &Row<'a>, case: Option<Case>, fields: usize) -> Option<Row<'a>> {
    let (first, rest) = row.split_last()?;
    let inner: Row = match (first, case) {
        (Pattern::Wildcard | Pattern::Bind(_), _) => vec![ANYTHING; fields],
        (_, Some(Case::Run(start, _))) => ends_of(first)
            .filter(|(low, high)| (*low..=*high).contains(&start))
            .map(|_| Vec::new())?,
        (Pattern::Array(parts, gap), _) => {
            let others = fields.checked_sub(parts.len()).filter(|it| *it == 0 || gap.is_some())?;
            let (before, after) = parts.split_at(gap.unwrap_or(0));
            before.iter().chain(std::iter::repeat_n(ANYTHING, others)).chain(after).rev().collect()
        }
        _ if case_of(first) != case => return None,
        _ => first.parts().iter().rev().collect(),
    };
    Some([rest, &inner].concat())
}

impl<'a> Coverage<'a> {
    pub fn new(program: &'a Program, ty: Ty) -> Self {
        Coverage { program, ty, rows: Vec::new(), by_case: HashMap::default(), steps: 0 }
    }

    /// Gives the pattern without its useless alternatives, if the arm can be reached. `covers` says whether
    /// every value that fits it ends there.
    pub fn add(&mut self, pattern: &'a Pattern, covers: bool) -> Option<Pattern> {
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
        self.witness(&rivals, pattern)?;
        if covers {
            self.rows.push(vec![pattern]);
            self.by_case.entry(case).or_default().push(vec![pattern]);
        }
        let mut pruned = pattern.clone();
        self.prune(&rivals, &mut pruned, &[]);
        Some(pruned)
    }

    /// Takes the useless alternatives out of the part at `path`, as rustc would warn of them.
    fn prune(&mut self, rivals: &[Row], whole: &mut Pattern, path: &[usize]) {
        let Pattern::Or(alternatives) = part_at(whole, path).clone() else {
            let parts = 0..part_at(whole, path).parts().len();
            return parts.for_each(|index| self.prune(rivals, whole, &[path, &[index]].concat()));
        };
        let (mut earlier, mut kept) = (Vec::<Pattern>::new(), Vec::new());
        for alternative in alternatives {
            let mut one = whole.clone();
            *part_at(&mut one, path) = alternative;
            let rivals =
                Vec::from_iter(rivals.iter().cloned().chain(earlier.iter().map(|it| vec![it])));
            if self.witness(&rivals, &one).is_some() {
                self.prune(&rivals, &mut one, path);
                kept.push(part_at(&mut one, path).clone());
                earlier.push(one);
            }
        }
        *part_at(whole, path) = if kept.len() == 1 { kept.remove(0) } else { Pattern::Or(kept) };
    }

    /// What a message calls the values that no arm fits.
    pub fn missing(&mut self) -> Option<String> {
        let missing = self.witness(&self.rows.clone(), ANYTHING)?;
        Some(if missing == "_" {
            "the other values".into()
        } else {
            format!("`{}`", shortened(missing))
        })
    }

    /// Patterns that cover all that is left: one for each variant that has such values, or else `_`.
    pub fn missing_arms(&mut self) -> Vec<String> {
        let (ty, rows) = (self.ty.clone(), self.rows.clone());
        let count = match ty.adt_id().map(|id| &self.program[id]) {
            Some(adt) if matches!(adt.kind, AdtKind::Union | AdtKind::Enum) => adt.variants.len(),
            _ if ty == Ty::Bool => 2,
            _ => return vec!["_".into()],
        };
        let rows = Vec::from_iter(rows.iter().flat_map(spread));
        let pattern = |index: usize| {
            self.useful_in(
                Case::Variant(index),
                &rows,
                &vec![ANYTHING],
                std::slice::from_ref(&ty),
            )?;
            let fields = vec!["_".into(); self.program.field_types(&ty, index).len()];
            Some(self.case_text(&ty, index, fields))
        };
        (0..count).filter_map(pattern).collect()
    }

    pub fn gave_up(&self) -> bool {
        self.steps > crate::limits::MATCH_STEPS
    }

    fn witness<'p>(&mut self, rows: &[Row<'p>], pattern: &'p Pattern) -> Option<String> {
        self.useful(rows, &vec![pattern], std::slice::from_ref(&self.ty.clone()))?.pop()
    }

    /// Values, as text, that fit `row` and none of `rows`.
    fn useful<'p>(&mut self, rows: &[Row<'p>], row: &Row<'p>, types: &[Ty]) -> Option<Vec<String>> {
        self.steps += 1 + (1 + rows.len()) * types.len();
        let Some((ty, rest)) = types.split_last().filter(|_| !self.gave_up()) else {
            return rows.is_empty().then(Vec::new);
        };
        let column = Vec::from_iter(rows.iter().chain([row]).map(|row| row[rest.len()]));
        if column.iter().any(|it| matches!(it, Pattern::Or(_))) {
            let rows = Vec::from_iter(rows.iter().flat_map(spread));
            return spread(row).iter().find_map(|row| self.useful(&rows, row, types));
        }
        if let Some(cases) = runs(ty, &column) {
            return cases.into_iter().find_map(|case| self.useful_in(case, rows, row, types));
        }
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

    fn useful_in<'p>(
        &mut self,
        case: Case,
        rows: &[Row<'p>],
        row: &Row<'p>,
        types: &[Ty],
    ) -> Option<Vec<String>> {
        let (ty, rest) = types.split_last()?;
        let fields = match case {
            Case::Variant(index) => self.program.field_types(ty, index),
            Case::Length(length, _) => vec![ty.args()[0].clone(); length],
            Case::Literal(_) | Case::Run(..) => Vec::new(),
        };
        let narrow = |row: &Row<'p>| narrowed(row, Some(case), fields.len());
        let types: Vec<Ty> = rest.iter().chain(fields.iter().rev()).cloned().collect();
        let row = narrow(row)?;
        let mut found =
            self.useful(&Vec::from_iter(rows.iter().filter_map(narrow)), &row, &types)?;
        found.resize(types.len(), "_".into());
        let mut inner: Vec<String> = found.drain(rest.len()..).rev().collect();
        found.push(match case {
            Case::Variant(index) => self.case_text(ty, index, inner),
            Case::Literal(_) => "_".into(),
            Case::Run(low, high) => {
                let text =
                    |value: i128| match char::from_u32(value as u32).filter(|_| *ty == Ty::Char) {
                        Some(character) => sl_runtime::quote(&character).to_string(),
                        None => value.to_string(),
                    };
                if low == high { text(low) } else { format!("{}..={}", text(low), text(high)) }
            }
            Case::Length(_, is_open) => {
                inner.extend(is_open.then(|| "..".into()));
                format!("[{}]", inner.join(" "))
            }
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
