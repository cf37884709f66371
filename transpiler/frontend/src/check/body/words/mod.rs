//! The built-in words. Those whose effect in the table says all about their types need no code here.

pub mod by_parts;
pub mod containers;
pub mod derived;
pub mod fields;
mod library;
pub mod numbers;
pub mod operators;
pub mod optional;
pub mod private;
pub mod reflection;
mod sequences;
pub mod text;
pub mod type_names;

use super::control::{
    blocks, branches, eval, in_place, iteration, loops, matching, naming, parallel, returns, stored,
};
use super::{Body, Halt, Kind, Step, Subject, calls, coerce, lookup, shuffles};
use crate::ir::{AdtKind, Head, Literal, Op, Ty, Var};
use crate::syntax::Name;
use crate::words::{Can, Meaning, StdTrait, Word};
use std::rc::Rc;

/// With `dispatches`, the word gives way to the `impl`s that the program has for it.
pub fn run_built_in(cx: &mut Body, word: Word, name: &Rc<Name>, dispatches: bool) -> Step {
    use Word::*;
    (cx.here.subject, cx.here.ignores_impls) = (Subject::Word(word), !dispatches);
    if !matches!(word, Parse | TryParse | HashMap | HashSet) {
        lookup::plain_name(cx, name)?;
    }
    match word.entry().meaning {
        Meaning::Shuffle => return shuffles::shuffle(cx, word),
        Meaning::Code(code) => return library::run(cx, word, name, code),
        Meaning::Definition => return Err(refuse_definition(cx, word)),
        Meaning::Operation(_) | Meaning::ElementWise | Meaning::Control => {}
    }
    match word {
        Pick => shuffles::pick(cx),
        Roll => shuffles::roll(cx),
        Depth => {
            shuffles::depth(cx);
            Ok(())
        }
        Dip => branches::run_dip(cx),
        If => branches::run_if(cx),
        And | Or if branches::is_short_circuit(cx)? => branches::short_circuit(cx, word == Or),
        For | ForBy | Times => loops::run_counted(cx, word),
        Return => returns::run_return(cx),
        Try => returns::run_try(cx),
        Let => naming::run_let(cx),
        Modify => in_place::run_modify(cx, name),
        Upsert => in_place::run_upsert(cx, word),
        While => loops::run_while(cx),
        Break | Continue => loops::run_jump(cx, word == Break),
        Match => matching::run_match(cx),
        Assert => branches::run_assert(cx),
        Lambda => blocks::make_lambda(cx),
        Eval => eval::run_eval(cx),
        Each => iteration::run_each(cx),
        Reduce | Foldl | Foldr => iteration::run_fold(cx, word),
        Map | Filter | Any | All => iteration::run_stage(cx, word),
        ParMap => parallel::run_par_map(cx),
        SortBy => iteration::run_sort_by(cx),
        TypeOf | Implements => reflection::reflect(cx, word, name),
        _ => {
            let effect = cx.resolver().effect(word);
            calls::apply(cx, name, &effect, |cx, args| operate(cx, word, name, args))?;
            if matches!(word.entry().meaning, Meaning::Operation(it) if it.can(Can::Stop)) {
                cx.end_block(crate::ir::Exit::Never);
            }
            Ok(())
        }
    }
}

fn refuse_definition(cx: &mut Body, word: Word) -> Halt {
    let place = match word {
        Word::Const => "directly after a `::name`",
        _ if matches!(word.name(), "setup" | "teardown") => {
            "in a `test_suite`, directly after its block"
        }
        _ if cx.scope.is_top_level() => "directly after its parts",
        _ => "at the top level, directly after its parts",
    };
    let hint = format!("an example: `{}`", word.entry().example);
    cx.refuse(format!("`{}` must stand {place}", word.name()), hint)
}

/// A word with a fixed number of operands and results.
fn operate(cx: &mut Body, word: Word, name: &Name, args: &[Var]) -> Step<Vec<Var>> {
    use Word::*;
    let args: Vec<Var> =
        args.iter().map(|var| stored::materialise(cx, *var)).collect::<Step<_>>()?;
    let result = match word {
        Parse | TryParse => {
            let (value, effect) =
                (numbers::parse(cx, word, name, args[0])?, cx.resolver().effect(word));
            let stated = name.annotation.as_deref().or(name.args.first());
            cx.tracer().signature(&effect, &[], &[value], stated);
            value
        }
        _ if word.owner().is_some() => return operators::operator(cx, word, &args),
        _ if matches!(word.entry().meaning, Meaning::Operation(it) if it.suffix.starts_with("for ")) => {
            numbers::number_word(cx, word, &args)?
        }
        Inf | Nan => {
            let ty = cx.fresh(Kind::Float);
            cx.new_literal(Literal::Float(if word == Inf { f64::INFINITY } else { f64::NAN }), ty)
        }
        Unwrap => optional::unwrap(cx, args[0])?,
        UnwrapOr => optional::unwrap_or(cx, &args)?,
        First => sequences::first(cx, args[0])?,
        Take | Skip => sequences::part(cx, word, &args)?,
        Chunks => {
            let array = iteration::elements(cx, args[0], &args)?;
            return by_effect(cx, word, &[array, args[1]], &[]);
        }
        Product => numbers::total(cx, args[0], sequences::product)?,
        HeapPush | HeapPop => return sequences::heap(cx, word, &args),
        New => containers::new_arena(cx, args[0])?,
        // An arena outlives the call, and a Rust caller's type may borrow.
        AllocIn if cx.ty(args[1]).is_generic() => return Err(cx.needs_types()),
        Seed => {
            let seed = coerce::integer_operand(cx, args[0], &args)?;
            return Ok(cx.emit(Op::Word(Seed), &[seed], []));
        }
        Range => {
            let bounds = loops::counter_bounds(cx, [args[0], args[1]], &args)?;
            cx.emit_word(Range, &bounds, Ty::array(cx.ty(bounds[0])))
        }
        _ if matches!(word.entry().meaning, Meaning::ElementWise) => {
            numbers::element_wise(cx, word, [args[0], args[1]])?
        }
        Sum => numbers::total(cx, args[0], numbers::sum)?,
        Mean => numbers::mean(cx, args[0])?,
        Get => fields::get(cx, &args)?,
        Set => fields::set(cx, &args)?,
        Reverse => containers::reverse(cx, args[0])?,
        Contains => containers::contains(cx, &args)?,
        Sort => containers::sort(cx, args[0])?,
        Shape => containers::shape(cx, args[0])?,
        HashMap | HashSet => containers::empty(cx, word, name)?,
        Remove if matches!(cx.ty(args[0]), Ty::App(Head::Set, _)) => {
            containers::remove_member(cx, &args)?
        }
        Print | Emit | Eprint => {
            let shown = text::printable(cx, args[0])?;
            return Ok(cx.emit(Op::Word(word), &[shown], []));
        }
        Join => text::join_texts(cx, &args)?,
        Format => text::format_array(cx, &args)?,
        _ => return by_effect(cx, word, &args, &[]),
    };
    Ok(vec![result])
}

/// The operands as the word's effect asks for them, and the types of its results. The effect's
/// first parameters stand for `stated`.
pub fn fit_effect(
    cx: &mut Body,
    word: Word,
    args: &[Var],
    stated: &[Ty],
) -> Step<(Vec<Var>, Vec<Ty>)> {
    let effect = cx.resolver().effect(word);
    let mut types = stated.to_vec();
    for param in &effect.params[stated.len()..] {
        types.push(if &*param.name == "Size" { Ty::I64 } else { cx.fresh(Kind::Anything) });
    }
    let sized = with_sizes(cx, word, args)?;
    let substitute = |all: &[Ty]| all.iter().map(|ty| ty.substitute(&types)).collect::<Vec<_>>();
    let args = coerce::coerce_all(cx, &sized, &substitute(&effect.inputs))?;
    for (var, input) in args.iter().zip(&effect.inputs) {
        if matches!(input, Ty::Param(index) if effect.params[*index as usize].bounds.contains(&StdTrait::Key.into()))
        {
            containers::require_key(cx, &cx.ty(*var), &[*var])?;
        }
    }
    Ok((args, substitute(&effect.outputs)))
}

/// The operands, with each that the effect calls a `Size` as an `i64`.
fn with_sizes(cx: &mut Body, word: Word, args: &[Var]) -> Step<Vec<Var>> {
    let effect = cx.resolver().effect(word);
    let sized = |(var, input): (&Var, &Ty)| match input {
        Ty::Param(index) if &*effect.params[*index as usize].name == "Size" => {
            coerce::size_operand(cx, *var, args)
        }
        _ => Ok(*var),
    };
    args.iter().zip(&effect.inputs).map(sized).collect()
}

fn by_effect(cx: &mut Body, word: Word, args: &[Var], stated: &[Ty]) -> Step<Vec<Var>> {
    let (args, outputs) = fit_effect(cx, word, args, stated)?;
    Ok(cx.emit(Op::Word(word), &args, outputs))
}

/// `::field get` and `::field set` on a struct are always the built-in words.
pub fn is_field_access(cx: &mut Body, word: Word) -> bool {
    let depth = match word {
        Word::Get => 1,
        Word::Set => 2,
        _ => return false,
    };
    let (Ok(Some(field)), Ok(Some(owner))) = (cx.try_peek(0), cx.try_peek(depth)) else {
        return false;
    };
    cx.ty(field) == Ty::Ident && cx.checker.program.adt_kind(&cx.ty(owner)) == Some(AdtKind::Struct)
}
