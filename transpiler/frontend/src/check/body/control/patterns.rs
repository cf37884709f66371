//! Checks one pattern against the type of what it matches.

use super::exhaustive;
use crate::check::body::state::builder::Known;
use crate::check::body::state::infer::Kind;
use crate::check::body::{Body, Halt, Step, coerce, literals, visits};
use crate::check::declare::Def;
use crate::check::declare::aliases::unaliased;
use crate::check::index::Finding;
use crate::check::spelling::{choices, with_respelling};
use crate::check::wording::count;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, AdtKind, FloatTy, Literal, Pattern, Ty, Var};
use crate::syntax::{Name, Node, NodeKind, Pattern as Written, TWO_NAMES_HINT};

pub const CONSTANT_HINT: &str =
    "a pattern can't stand for a constant: compare in a guard, as in `n { n limit == } => { … }`";

/// What a pattern binds.
#[derive(Default)]
pub struct Bindings {
    pub values: Vec<(Name, Var)>,
    /// Whether a part of it could not be checked, so that nothing is known about what it covers.
    pub is_unchecked: bool,
}

impl Bindings {
    fn has(&self, name: &Name) -> bool {
        self.values.iter().any(|(known, _)| known.text == name.text)
    }
}

/// Whether a name with no parentheses binds the value, as opposed to naming a variant.
pub fn is_binding(cx: &Body, name: &Name, ty: &Ty) -> bool {
    let union = ty.adt_id().filter(|id| cx.checker.program[*id].kind != AdtKind::Struct);
    !name.text.starts_with(char::is_uppercase)
        && !name.text.contains("::")
        && union.is_none_or(|id| cx.resolver().variant_index(id, &name.text).is_none())
}

/// The name, if the pattern only gives the value one. That may be `_`.
pub fn lone_name<'a>(cx: &Body, written: &'a Written, value: Var) -> Option<&'a Name> {
    let Written::Name(name, None) = written else { return None };
    is_binding(cx, name, &cx.ty(value)).then_some(name)
}

/// `names` gets what it binds.
pub fn pattern(cx: &mut Body, written: &Written, ty: &Ty, names: &mut Bindings) -> Step<Pattern> {
    let ty = cx.infer.resolve(ty);
    let checked = match written {
        Written::Name(name, None) if &*name.text == "_" => return Ok(Pattern::Wildcard),
        Written::Name(name, None) if is_binding(cx, name, &ty) => {
            return binding(cx, name, ty, names);
        }
        _ if ty == Ty::Error => Err(Halt::Opaque),
        _ if cx.infer.is_open(&ty) => {
            let likely = type_of_patterns(cx, &[written], &mut |cx| cx.stand_in(Halt::Early));
            Err(cx.wait_for(&ty, Some(likely)))
        }
        Written::Literal(node) => literal_pattern(cx, node, &ty).map(Pattern::Literal),
        Written::Range(ends) => range_pattern(cx, written, ends, &ty),
        Written::Or(parts) => {
            parts.iter().map(|it| pattern(cx, it, &ty, names)).collect::<Step<_>>().map(Pattern::Or)
        }
        Written::Array(parts, rest, span) => match ty.element() {
            Some(element) => parts
                .iter()
                .map(|it| pattern(cx, it, element, names))
                .collect::<Step<_>>()
                .map(|parts| Pattern::Array(parts, *rest)),
            None if ty == Ty::Unknown => Err(Halt::Unreachable),
            None => {
                let message = format!(
                    "this pattern is for an array, but the value is `{}`",
                    cx.view().type_text(&ty)
                );
                let hint = match &ty {
                    Ty::Str => Some("`chars` gives an array of a string's characters"),
                    _ => (ty.adt_id() == Some(AdtId::PAIR))
                        .then_some("the pattern of a pair is `Pair(a b)`"),
                };
                Err(cx.fault(
                    Diagnostic::error(*span, message).or_hint(hint),
                    std::slice::from_ref(&ty),
                ))
            }
        },
        Written::Name(name, fields) => {
            variant_pattern(cx, name, fields.as_deref().unwrap_or(&[]), &ty, names)
        }
    };
    checked.or_else(|halt| {
        // The arm is still checked, with names of which nothing is known.
        cx.excuse(halt, Ty::Bool)?;
        names.is_unchecked = true;
        bind_unknown(cx, written, halt, names);
        Ok(Pattern::Literal(Literal::Bool(false)))
    })
}

/// Gives a value of which nothing is known to each name that has none yet.
pub fn bind_unknown(cx: &mut Body, written: &Written, halt: Halt, names: &mut Bindings) {
    match written {
        Written::Name(name, None) if is_binding(cx, name, &Ty::Error) && !names.has(name) => {
            let ty = cx.stand_in(halt);
            _ = binding(cx, name, ty, names);
        }
        _ => written.parts().iter().for_each(|it| bind_unknown(cx, it, halt, names)),
    }
}

fn binding(cx: &mut Body, name: &Name, ty: Ty, names: &mut Bindings) -> Step<Pattern> {
    let var = cx.new_var(ty);
    cx.ir.set_name(var, Some(name.text.clone()));
    if !cx.scope.env().is_standard() {
        cx.ir.set_span(var, name.span);
    }
    add_name(cx, name, var, names).map(|()| Pattern::Bind(var))
}

pub fn add_name(cx: &mut Body, name: &Name, var: Var, names: &mut Bindings) -> Step {
    if names.has(name) {
        let error =
            Diagnostic::error(name.span, format!("this pattern binds `{}` twice", name.text));
        return Err(cx.report(
            error.with_hint("give the two parts different names, and compare them in a guard"),
        ));
    }
    visits::note_binding(cx, name, var);
    names.values.extend((&*name.text != "_").then(|| (name.clone(), var)));
    Ok(())
}

fn range_pattern(cx: &mut Body, written: &Written, ends: &[Node; 2], ty: &Ty) -> Step<Pattern> {
    let ends = [literal_pattern(cx, &ends[0], ty)?, literal_pattern(cx, &ends[1], ty)?];
    let (message, hint) = match ends.each_ref().map(exhaustive::ordinal) {
        [Some(low), Some(high)] if low <= high => return Ok(Pattern::Range(low, high)),
        [Some(_), Some(_)] => ("this range is empty", "the lower end comes first"),
        _ => (
            "a range is for integers or characters",
            "test a float in a guard, as in `x { x 1.5 < } => { … }`",
        ),
    };
    Err(cx.report(Diagnostic::error(written.span(), message).with_hint(hint)))
}

fn literal_pattern(cx: &mut Body, node: &Node, ty: &Ty) -> Step<Literal> {
    if matches!(ty, Ty::Param(_)) {
        return Err(cx.needs_types());
    }
    cx.infer.mark_computed(ty);
    let span = std::mem::replace(&mut cx.here.span, node.span);
    let coerced = literals::literal(cx, node)
        .and_then(|var| Ok((var, coerce::coerce(cx, var, ty, cx.here.place(0).at(node.span))?)));
    cx.here.span = span;
    let (var, coerced) = coerced?;
    let Some(literal) = coerced.and_then(|var| cx.ir.literal(var).cloned()) else {
        let message = format!(
            "this pattern is for `{}`, but the value is `{}`",
            cx.view().value_text(var),
            cx.view().type_text(ty)
        );
        return Err(cx.report(Diagnostic::error(node.span, message)));
    };
    Ok(match (coerced.map(|var| cx.ir.known(var).clone()), cx.assume(ty)) {
        (Some(Known::Digits(digits)), Ty::Float(FloatTy::F32)) => {
            Literal::Float(digits.parse::<f32>().map_or(f64::NAN, f64::from))
        }
        _ => literal,
    })
}

/// The variant or struct that a name means on its own.
fn named_variant(cx: &Body, name: &Name) -> Result<Option<(AdtId, usize)>, Diagnostic> {
    Ok(
        match cx
            .resolver()
            .lookup(cx.scope.env().module, &name.text, name.span)?
            .map(|entry| unaliased(cx.resolver(), entry.def))
        {
            Some(Def::Variant(id, index)) => Some((id, index)),
            Some(Def::Type(id)) if cx.checker.program[id].kind == AdtKind::Struct => Some((id, 0)),
            _ => None,
        },
    )
}

fn variant_pattern(
    cx: &mut Body,
    name: &Name,
    fields: &[Written],
    ty: &Ty,
    names: &mut Bindings,
) -> Step<Pattern> {
    let own = ty.adt_id().filter(|_| !cx.checker.program.is_code(ty));
    let variants = own.map_or(&[][..], |id| &cx.checker.program[id].variants);
    let index = match own.and_then(|id| cx.resolver().variant_index(id, &name.text)) {
        Some(index) => index,
        None => match named_variant(cx, name) {
            Ok(Some((id, index))) if Some(id) == own => index,
            Err(error) => return Err(cx.report(error)),
            _ if *ty == Ty::Unknown => return Err(Halt::Unreachable),
            _ => {
                let message =
                    format!("`{}` is no pattern for `{}`", name.text, cx.view().type_text(ty));
                let named = cx
                    .resolver()
                    .lookup(cx.scope.env().module, &name.text, name.span)
                    .ok()
                    .flatten();
                let hint = if named.is_some_and(|it| matches!(it.def, Def::Const(_))) {
                    Some(CONSTANT_HINT.into())
                } else if &*name.text == "Pair" {
                    Some(TWO_NAMES_HINT.into())
                } else if variants.len() > 1 {
                    Some(choices(&name.text, "variants", variants.iter().map(|it| &*it.name)))
                } else {
                    fields.is_empty().then(|| {
                        "a name that binds the value starts with a lower-case letter".into()
                    })
                };
                let error = Diagnostic::error(name.span, message).with_hints(hint);
                let known = variants.iter().map(|it| &*it.name);
                let error = with_respelling(
                    error,
                    &cx.checker.program.sources,
                    (&name.text, name.span),
                    known,
                );
                return Err(
                    cx.fault(error, &[if own.is_some() { Ty::Unknown } else { ty.clone() }])
                );
            }
        },
    };
    own.into_iter().for_each(|id| visits::note(cx, name.span, Finding::Variant(id, index)));
    let types = cx.checker.program.field_types(ty, index);
    if types.len() != fields.len() {
        let message = format!(
            "`{}` holds {}, but this pattern has {}",
            name.text,
            count(types.len(), "value"),
            fields.len()
        );
        return Err(cx.report(
            Diagnostic::error(name.span, message)
                .with_hint("`_` stands for a value that is not needed"),
        ));
    }
    let fields = fields.iter().zip(&types).map(|(field, ty)| pattern(cx, field, ty, names));
    Ok(Pattern::Variant(index, fields.collect::<Step<_>>()?))
}

/// The type that these patterns are for, with `unknown` for each part that they leave open.
pub fn type_of_patterns(
    cx: &mut Body,
    patterns: &[&Written],
    unknown: &mut dyn FnMut(&mut Body) -> Ty,
) -> Ty {
    let patterns = &Vec::from_iter(patterns.iter().flat_map(|it| it.alternatives()));
    let of_literal = |cx: &mut Body, node: &Node| match &node.kind {
        NodeKind::Int(_, None) => cx.infer.fresh(Kind::Int, None),
        _ => literals::literal(cx, node).map_or(Ty::Error, |var| cx.ty(var)),
    };
    let mut names = Vec::new();
    for pattern in patterns {
        match pattern {
            Written::Literal(node) => return of_literal(cx, node),
            Written::Range(ends) => return of_literal(cx, &ends[0]),
            Written::Array(..) => {
                let arrays = patterns.iter().filter(|it| matches!(it, Written::Array(..)));
                return Ty::array(type_of_patterns(
                    cx,
                    &Vec::from_iter(arrays.flat_map(|it| it.parts())),
                    unknown,
                ));
            }
            Written::Or(_) => {}
            Written::Name(name, None) if is_binding(cx, name, &Ty::Error) => {}
            Written::Name(name, fields) => names.push((name, fields.as_ref().map_or(0, Vec::len))),
        }
    }
    let has_all = |id: &AdtId| {
        let adt = &cx.checker.program[*id];
        adt.kind != AdtKind::Struct
            && names.iter().all(|(name, count)| {
                adt.variants.iter().any(|it| it.name == name.text && it.fields.len() == *count)
            })
    };
    let by_variants = || {
        let defs = cx.resolver().visible_names(cx.scope.env().module).into_iter();
        defs.filter_map(|(_, def)| if let Def::Type(id) = def { Some(id) } else { None })
            .find(has_all)
            .filter(|_| !names.is_empty())
    };
    let Some(id) = names
        .iter()
        .find_map(|(name, _)| Some(named_variant(cx, name).ok()??.0))
        .or_else(by_variants)
    else {
        return unknown(cx);
    };
    let adt = cx.checker.program[id].clone();
    let arg = |param: u32| {
        let mut inner = Vec::new();
        for pattern in patterns {
            let Written::Name(name, Some(fields)) = pattern else { continue };
            let variant =
                adt.variants.iter().find(|it| name.text.rsplit("::").next() == Some(&it.name));
            let fields = fields.iter().zip(variant.into_iter().flat_map(|variant| &variant.fields));
            inner.extend(
                fields
                    .filter(|(_, field)| field.ty == Ty::Param(param))
                    .map(|(pattern, _)| pattern),
            );
        }
        type_of_patterns(cx, &inner, unknown)
    };
    Ty::adt(id, (0..adt.params.len() as u32).map(arg).collect::<Vec<_>>())
}
