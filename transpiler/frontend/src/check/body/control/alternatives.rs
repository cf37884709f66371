//! Alternatives that bind names. Each becomes an arm of its own, so that every value has one definition.

use super::patterns::{self, Bindings};
use crate::check::body::{Body, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Pattern, Ty};
use crate::limits;
use crate::syntax::Pattern as Written;

/// The patterns that this one stands for, which all bind the same names with the same types.
pub fn each(cx: &mut Body, written: &Written, ty: &Ty) -> Step<Vec<(Pattern, Bindings)>> {
    let Some(spelled) = spelled_out(cx, written) else {
        let message =
            format!("this pattern has more than {} ways to bind its names", limits::ALTERNATIVES);
        return Err(cx.report(
            Diagnostic::error(written.span(), message).with_hint("match on one part at a time"),
        ));
    };
    let mut all: Vec<(Pattern, Bindings)> = Vec::new();
    for one in &spelled {
        let mut names = Bindings::default();
        let pattern = patterns::pattern(cx, one, ty, &mut names)?;
        if let Some((_, first)) =
            all.first().filter(|(_, first)| !first.is_unchecked && !names.is_unchecked)
        {
            compare(cx, first, &names)?;
            compare(cx, &names, first)?;
        }
        all.push((pattern, names));
    }
    Ok(all)
}

fn compare(cx: &mut Body, one: &Bindings, other: &Bindings) -> Step {
    for (name, var) in &one.values {
        let Some((twin, twin_var)) = other.values.iter().find(|(it, _)| it.text == name.text)
        else {
            let error = Diagnostic::error(
                name.span,
                format!("`{}` is not bound in every alternative", name.text),
            );
            return Err(cx.report(
                error.with_hint("write `_` in its place, or give each case an arm of its own"),
            ));
        };
        let types = [cx.ty(*var), cx.ty(*twin_var)];
        if !cx.unify(&types[0], &types[1]) {
            let [first, second] = types.each_ref().map(|ty| cx.view().type_text(ty));
            let error = Diagnostic::error(
                twin.span,
                format!("`{}` is `{second}` here, but `{first}` in another alternative", name.text),
            );
            return Err(cx.fault(error.with_note_at(name.span, "the other one is here"), &types));
        }
    }
    Ok(())
}

fn may_bind(cx: &Body, written: &Written) -> bool {
    match written {
        Written::Name(name, None) => {
            &*name.text != "_" && patterns::is_binding(cx, name, &Ty::Error)
        }
        _ => written.parts().iter().any(|part| may_bind(cx, part)),
    }
}

/// Each way to choose among the alternatives that bind names, unless there are too many.
fn spelled_out(cx: &Body, written: &Written) -> Option<Vec<Written>> {
    let mut all = Vec::new();
    match written {
        Written::Or(parts) if may_bind(cx, written) => {
            for part in parts {
                all.extend(spelled_out(cx, part)?);
            }
        }
        _ => {
            all.push(written.clone());
            for (index, part) in written.parts().iter().enumerate() {
                let choices = spelled_out(cx, part)?;
                if choices.len() > 1 {
                    (all.len() * choices.len() <= limits::ALTERNATIVES).then_some(())?;
                    all = all
                        .iter()
                        .flat_map(|whole| choices.iter().map(|it| with_part(whole, index, it)))
                        .collect();
                }
            }
        }
    }
    (all.len() <= limits::ALTERNATIVES).then_some(all)
}

fn with_part(whole: &Written, index: usize, part: &Written) -> Written {
    let mut whole = whole.clone();
    if let Written::Name(_, Some(parts)) | Written::Array(parts, ..) = &mut whole {
        parts[index] = part.clone();
    }
    whole
}
