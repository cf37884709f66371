//! Computes a constant, within the limits on its steps and its size.

use super::code::Operation;
use super::scalar::Scalar;
use super::value::Value;
use super::{HERE, Host, Interpreter};
use crate::ir::{FnId, Head, IntTy, Intrinsic, Literal, Program, Ty};
use crate::limits::{CONST_STEPS, CONST_VALUES};
use crate::source::Span;
use crate::words::Word;
use sl_runtime::{self as rt, Stop};

/// What making one element counts as. It keeps a constant's memory in step with its time.
const STEPS_PER_ELEMENT: usize = 4;

/// How deeply the parts of a constant may nest, as each later stage recurses over them.
const MOST_LEVELS: usize = 500;

/// Why a constant has no value.
#[derive(Clone, Debug)]
pub enum ConstFault {
    /// The computation reached a function whose body is `Pending`.
    NotChecked(FnId),
    /// A run-time error, a limit, or something that a constant may not do.
    Error { message: String, span: Option<Span> },
}

/// Runs a function that takes nothing and leaves one value, with no input, output or `rand`.
pub fn evaluate_constant(program: &Program, function: FnId) -> Result<Literal, ConstFault> {
    let interpreter = Interpreter::with_host(Host::Constant(program));
    interpreter.fuel.set(CONST_STEPS as i64);
    let outcome = rt::catch(|| {
        let values = interpreter.run(function, Vec::new());
        let mut room = CONST_VALUES;
        to_literal(program, &values[0], &program[function].outputs[0], &mut room, MOST_LEVELS)
    });
    outcome.map_err(|stop| match (interpreter.unchecked.get(), stop) {
        (Some(function), _) => ConstFault::NotChecked(function),
        (_, Stop::Failed(failure)) => {
            let span = interpreter.span.get().filter(|_| failure.at == HERE);
            ConstFault::Error { message: failure.cause, span }
        }
        (_, Stop::Exited(_)) => unreachable!("a constant can't use `exit`"),
    })
}

pub(super) fn out_of_steps() -> ! {
    rt::fail(&format!("it takes more than the limit of {CONST_STEPS} steps"), "")
}

fn to_literal(
    program: &Program,
    value: &Value,
    ty: &Ty,
    room: &mut usize,
    levels: usize,
) -> Literal {
    let weight = if let Value::Text(text) = value { 1 + text.len() / 16 } else { 1 };
    let (Some(left), Some(levels)) = (room.checked_sub(weight), levels.checked_sub(1)) else {
        let limits = format!("{CONST_VALUES} values, nested {MOST_LEVELS} deep");
        rt::fail(&format!("it is larger than the limit of {limits}"), "")
    };
    *room = left;
    let mut part = |value, ty| to_literal(program, value, ty, room, levels);
    match ty {
        Ty::Int(IntTy::U64) => Literal::Int((value.bits() as u64).into()),
        Ty::Int(_) => Literal::Int(value.bits().into()),
        Ty::Float(_) => Literal::Float(Scalar::from_bits(value.bits())),
        Ty::Bool => Literal::Bool(Scalar::from_bits(value.bits())),
        Ty::Char => Literal::Char(Scalar::from_bits(value.bits())),
        Ty::Str => Literal::Str(value.text().as_str().into()),
        Ty::Ident => Literal::Ident(value.text().as_str().into()),
        Ty::App(Head::Array, args) => {
            Literal::Array(value.array().iter().map(|item| part(item, &args[0])).collect())
        }
        Ty::App(Head::Map, args) => {
            let entries = value.map().iter();
            Literal::Map(
                entries.map(|(key, it)| (part(key, &args[0]), part(it, &args[1]))).collect(),
            )
        }
        Ty::App(Head::Adt(id), _) => {
            let variant = program[*id].variants.iter().position(|it| it.tag == value.tag());
            let variant = variant.expect("a value has a variant of its type");
            let fields = value.fields().iter().zip(program.field_types(ty, variant));
            let fields = fields.map(|(field, ty)| to_literal(program, field, &ty, room, levels));
            Literal::Data(variant, fields.collect())
        }
        _ => rt::fail(&format!("a constant can't hold `{}`", program.type_name(ty, &[])), ""),
    }
}

impl Interpreter<'_> {
    /// In a constant, refuses what it may not do, and counts an operation's work before it is done.
    pub(super) fn charge(&self, operation: Operation, args: &[Value]) {
        use Word::*;
        if !matches!(self.host, Host::Constant(_)) {
            return;
        }
        let refuse = |what: &str| rt::fail(&format!("a constant can't use {what}"), HERE);
        let size = |index: usize| args.get(index).map_or(0, |arg| arg.extent().0);
        let copied = args.first().map(Value::extent).filter(|it| it.1).map_or(0, |it| it.0);
        let count = |count: i128| usize::try_from(count.max(0)).unwrap_or(usize::MAX);
        let elements = match operation {
            Operation::Word(word) if word.touches_world() || word == Alloc => {
                refuse(&format!("`{}`", word.name()))
            }
            Operation::Intrinsic(Intrinsic::Eval(_)) => refuse("`eval` of a computed string"),
            Operation::Intrinsic(Intrinsic::Pack | Intrinsic::Cast | Intrinsic::Dynamic(_)) => {
                refuse("an open stack of mixed types")
            }
            Operation::Word(Length | At | Slice | Substr | Next | Lookup | Eq | Ne) => 0,
            Operation::Word(Contains) if matches!(args[0], Value::Map(_)) => 0,
            Operation::Word(Range) => {
                count(i128::from(args[1].bits()) - i128::from(args[0].bits()))
            }
            Operation::Word(Repeat) => count(args[1].bits().into()),
            Operation::Word(Flatten | Transpose) => {
                args[0].array().iter().map(|row| row.extent().0 + 1).fold(0, usize::saturating_add)
            }
            Operation::Word(Replace) => size(0).saturating_mul(1 + size(2) / size(1).max(1)),
            Operation::Word(Join) => size(0).saturating_mul(1 + size(1)),
            Operation::Word(Concat) => copied + size(1),
            Operation::Word(Pop | Insert | Remove) | Operation::Intrinsic(_) => copied,
            _ => size(0),
        };
        self.spend(elements.saturating_mul(STEPS_PER_ELEMENT).min(CONST_STEPS as usize + 1));
    }
}
