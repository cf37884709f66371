//! The types that each operation without blocks takes and gives.

use crate::collections::HashMap;
use crate::ir::{Head, Intrinsic, Op, Program, Ty};
use crate::syntax::{self, Name, Tuple};
use crate::words::Word;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub(super) struct Types<'a> {
    pub args: &'a [Ty],
    pub results: &'a [Ty],
}

pub(super) fn fields_of(program: &Program, ty: &Ty, variant: usize) -> Option<Vec<Ty>> {
    (variant < program[ty.adt_id()?].variants.len()).then(|| program.field_types(ty, variant))
}

pub(super) fn fits(program: &Program, op: &Op, types: Types) -> bool {
    let Types { args, results } = types;
    let are = |actual: &[Ty], declared: &mut dyn Iterator<Item = &Ty>, arguments: &[Ty]| {
        declared.map(|ty| ty.substitute(arguments)).eq(actual.iter().cloned())
    };
    let only_fields =
        |ty: &Ty| fields_of(program, ty, 0).filter(|_| fields_of(program, ty, 1).is_none());
    let field = |ty: &Ty, index: usize| only_fields(ty)?.get(index).cloned();
    match (op, args, results) {
        (Op::Word(word), ..) => has_effect(program, word_effect(*word, args), types),
        (Op::Intrinsic(Intrinsic::Format), [Ty::Str, ..], [Ty::Str]) => true,
        (Op::Intrinsic(Intrinsic::Dynamic(_)), ..) => {
            args.iter().chain(results).all(|ty| *ty == Ty::Any)
        }
        (Op::Intrinsic(intrinsic), ..) => has_effect(program, intrinsic_effect(*intrinsic), types),
        (Op::Call(id, arguments), ..) => {
            let callee = &program[*id];
            arguments.len() == callee.type_params.len()
                && are(args, &mut callee.params.iter().map(|&it| callee.ty(it)), arguments)
                && are(results, &mut callee.outputs.iter(), arguments)
        }
        (Op::Method(id, index, arguments), ..) => {
            let method = &program[*id].methods[*index];
            arguments.len() == program[*id].params.len() + 1
                && are(args, &mut method.inputs.iter(), arguments)
                && are(results, &mut method.outputs.iter(), arguments)
        }
        (Op::Bind(id, arguments), _, [block]) => {
            block.block_sides().is_some_and(|[inputs, outputs]| {
                let args = &[inputs, args].concat();
                fits(program, &Op::Call(*id, arguments.clone()), Types { args, results: outputs })
            })
        }
        (Op::Run, [inputs @ .., block], _) => block.block_sides() == Some([inputs, results]),
        (Op::MakeArray, _, [array]) => {
            array.element().is_some_and(|item| args.iter().all(|arg| arg == item))
        }
        (Op::Make(variant), _, [made]) => {
            fields_of(program, made, *variant).is_some_and(|fields| fields == args)
        }
        (Op::Get(index), [whole], [part]) => field(whole, *index).as_ref() == Some(part),
        (Op::Set(index), [whole, part], [changed]) => {
            whole == changed && field(whole, *index).as_ref() == Some(part)
        }
        (Op::Unpack, [whole], _) => only_fields(whole).is_some_and(|fields| fields == results),
        _ => false,
    }
}

/// The table's effect, or where the IR's word differs from the language's, its own.
fn word_effect(word: Word, args: &[Ty]) -> &'static str {
    match (word, args.first()) {
        (Word::Concat, Some(Ty::Str)) => "(String T -- String)",
        (Word::Not, Some(ty)) if ty.adt_id().is_some_and(|id| id.is_standard()) => "(T -- bool)",
        (Word::Remove, Some(Ty::App(Head::Set, _))) => "(HashSet<T> T -- HashSet<T>)",
        (Word::Keys, Some(Ty::App(Head::Set, _))) => "(HashSet<T> -- Array<T>)",
        (Word::Take | Word::Skip, _) => "(S i64 -- S)",
        (Word::First, Some(Ty::Str)) => "(String -- char)",
        (Word::New, _) => "(-- arena)",
        (Word::SortBy, _) => "(Array<T> Array<K> -- Array<T>)",
        _ => word.entry().effect,
    }
}

fn intrinsic_effect(intrinsic: Intrinsic) -> &'static str {
    use Intrinsic::*;
    match intrinsic {
        ToSize => "(T -- i64)",
        Quote => "(T -- String)",
        Format => "(String -- String)",
        SameLength | CheckIndex => "(i64 i64 --)",
        AtOr => "(Array<T> i64 T -- T)",
        Exchange => "(Array<T> i64 T -- Array<T> T)",
        Row => "(Array<Array<T>> i64 -- Array<T>)",
        Reserve | SliceFrom => "(Array<T> i64 -- Array<T>)",
        OpenPop => "(Array<T> -- Array<T> T)",
        OpenPick => "(Array<T> i64 -- T)",
        OpenRoll => "(Array<T> i64 i64 -- Array<T>)",
        CallerDepth => "(-- i64)",
        EnterCall | LeaveCall => "(i64 --)",
        Pack => "(T -- Any)",
        Cast => "(Any -- T)",
        Dynamic(_) => "(Any -- Any)",
        Eval(_) => "(Array<Any> String -- Array<Any>)",
        SortsBefore => "(T T -- bool)",
        TestPart => "(i64 -- i64)",
        Erase | Snapshot => "(T -- T)",
        SetupDone => "(--)",
        TakeAt => "(Array<T> i64 -- Array<T> T)",
        RestoreAt => "(Array<T> i64 T -- Array<T>)",
        TakeEntry => "(HashMap<K V> K -- HashMap<K V> u64 Option<V>)",
        RestoreEntry => "(HashMap<K V> u64 K V -- HashMap<K V>)",
        TakeCell => "(ptr<T> -- T)",
        RestoreCell => "(T ptr<T> --)",
        IsFormOf => "(Option<T> Option<U> -- bool)",
        FromForm | ToForm => "(T -- U)",
    }
}

fn has_effect(program: &Program, effect: &'static str, Types { args, results }: Types) -> bool {
    thread_local! {
        static PARSED: RefCell<HashMap<&'static str, Rc<Tuple>>> = RefCell::default();
    }
    let parse = || syntax::parse_tuple(effect).expect("an effect is a type tuple").into();
    let tuple =
        PARSED.with_borrow_mut(|parsed| Rc::clone(parsed.entry(effect).or_insert_with(parse)));
    let mut parameters = Vec::new();
    are_instances(program, &tuple.inputs, args, &mut parameters)
        && are_instances(program, &tuple.outputs, results, &mut parameters)
}

/// `parameters` has what each one that was met so far stands for. Bounds are the checker's affair.
fn are_instances<'a>(
    program: &Program,
    names: &'a [Name],
    types: &'a [Ty],
    parameters: &mut Vec<(&'a str, &'a Ty)>,
) -> bool {
    let is_instance = |(name, ty): (&'a Name, &'a Ty)| {
        if name.text.len() == 1 || &*name.text == "Self" {
            parameters.push((&name.text, ty));
            return parameters.iter().all(|it| it.0 != &*name.text || it.1 == ty);
        }
        let wanted = match &*name.text {
            "Size" => "i64",
            "Iterable" => "Array",
            other => other,
        };
        program.type_head(ty, &[]).0 == wanted
            && are_instances(program, &name.args, ty.args(), parameters)
    };
    names.len() == types.len() && names.iter().zip(types).all(is_instance)
}
