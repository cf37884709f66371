//! Computes a constant, within the limits on its steps and its size.

use super::code::Operation;
use super::scalar::Scalar;
use super::value::Value;
use super::{HERE, Host, Interpreter, Run, Trap};
use crate::check::ConstFault;
use crate::ir::{FnId, Head, IntTy, Intrinsic, Literal, Program, Ty};
use crate::limits::{CONST_STEPS, CONST_VALUES};
use crate::words::{Can, Word};
use sl_runtime::Stop;

/// What making one element counts as. It keeps a constant's memory in step with its time.
const STEPS_PER_ELEMENT: usize = 4;

/// How deeply the parts of a constant may nest, as each later stage recurses over them.
const MOST_LEVELS: usize = 500;

/// Runs a function that takes nothing and leaves one value, with no input, output or `rand`.
pub fn evaluate_constant(program: &Program, function: FnId) -> Result<Literal, ConstFault> {
    evaluate_constant_within(program, function, CONST_STEPS)
}

/// The same with another limit on its steps.
pub fn evaluate_constant_within(
    program: &Program,
    function: FnId,
    steps: u64,
) -> Result<Literal, ConstFault> {
    let interpreter = Interpreter::with_host(Host::Constant(program)).limited_to(steps);
    let outcome = interpreter.netted(|| {
        let values = interpreter.run(function, Vec::new())?;
        let mut room = CONST_VALUES;
        to_literal(program, &values[0], &program[function].outputs[0], &mut room, MOST_LEVELS)
    });
    outcome.map_err(|trap| match (interpreter.unchecked.get(), *trap.0) {
        (Some(function), _) => ConstFault::NotChecked(function),
        (_, Stop::Failed(failure)) => {
            let span = interpreter.span.get().filter(|_| failure.at == HERE);
            ConstFault::Error { message: failure.cause, span }
        }
        (_, Stop::Exited(_)) => unreachable!("a constant can't use `exit`"),
    })
}

fn to_literal(
    program: &Program,
    value: &Value,
    ty: &Ty,
    room: &mut usize,
    levels: usize,
) -> Run<Literal> {
    let weight = if let Value::Text(text) = value { 1 + text.len() / 16 } else { 1 };
    let (Some(left), Some(levels)) = (room.checked_sub(weight), levels.checked_sub(1)) else {
        let limits = format!("{CONST_VALUES} values, nested {MOST_LEVELS} deep");
        return Err(Trap::at(&format!("it is larger than the limit of {limits}"), ""));
    };
    *room = left;
    let mut part = |value, ty| to_literal(program, value, ty, room, levels);
    Ok(match ty {
        Ty::Int(IntTy::U64) => Literal::Int((value.bits() as u64).into()),
        Ty::Int(_) => Literal::Int(value.bits().into()),
        Ty::Float(_) => Literal::Float(Scalar::from_bits(value.bits())),
        Ty::Bool => Literal::Bool(Scalar::from_bits(value.bits())),
        Ty::Char => Literal::Char(Scalar::from_bits(value.bits())),
        Ty::Str => Literal::Str(value.text().as_str().into()),
        Ty::Ident => Literal::Ident(value.text().as_str().into()),
        Ty::App(Head::Array, args) => Literal::Array(
            value.array().iter().map(|item| part(item, &args[0])).collect::<Run<_>>()?,
        ),
        Ty::App(Head::Map | Head::Set, _) => {
            let args = ty.entry_types().expect("it is a map or a set");
            let entries = value.map().iter();
            Literal::Map(
                entries
                    .map(|(key, it)| Ok((part(key, args[0])?, part(it, args[1])?)))
                    .collect::<Run<_>>()?,
            )
        }
        Ty::App(Head::Adt(id), _) => {
            let variant = program[*id].variants.iter().position(|it| it.tag == value.tag());
            let variant = variant.expect("a value has a variant of its type");
            let fields = value.fields().iter().zip(program.field_types(ty, variant));
            let fields = fields.map(|(field, ty)| to_literal(program, field, &ty, room, levels));
            Literal::Data(variant, fields.collect::<Run<_>>()?)
        }
        _ => {
            return Err(Trap::at(
                &format!("a constant can't hold `{}`", program.type_name(ty, &[])),
                "",
            ));
        }
    })
}

impl Interpreter<'_> {
    /// Refuses what a constant may not do. Under a limit, counts an operation's work before it is done.
    pub(super) fn charge(&self, operation: Operation, args: &[Value]) -> Run {
        use Word::*;
        if self.step_limit.is_none() {
            return Ok(());
        }
        let is_constant = matches!(self.host, Host::Constant(_));
        let refuse = |what: &str| Err(Trap::here(&format!("a constant can't use {what}")));
        let size = |index: usize| args.get(index).map_or(0, |arg| arg.extent().0);
        let copied = args.first().map(Value::extent).filter(|it| it.1).map_or(0, |it| it.0);
        let count = |count: i128| usize::try_from(count.max(0)).unwrap_or(usize::MAX);
        let elements = match operation {
            Operation::Intrinsic(Intrinsic::Eval(_)) if is_constant => {
                return refuse("`eval` of a computed string");
            }
            Operation::Intrinsic(Intrinsic::Pack | Intrinsic::Cast | Intrinsic::Dynamic(_))
                if is_constant =>
            {
                return refuse("an open stack of mixed types");
            }
            Operation::Intrinsic(_) | Operation::Outside(_) | Operation::Steps => copied,
            Operation::Word { word, changes, .. } => match word {
                _ if is_constant
                    && (matches!(word, Alloc | New) || word.operation().can(Can::ReachOutside)) =>
                {
                    return refuse(&format!("`{}`", word.name()));
                }
                Length | At | Slice | Substr | First | Take | Skip | Next | Lookup | Eq | Ne => 0,
                Contains if matches!(args[0], Value::Map(_)) => 0,
                Range => count(i128::from(args[1].bits()) - i128::from(args[0].bits())),
                Repeat => count(args[1].bits().into()),
                Flatten | Transpose => args[0]
                    .array()
                    .iter()
                    .map(|row| row.extent().0 + 1)
                    .fold(0, usize::saturating_add),
                Replace => size(0).saturating_mul(1 + size(2) / size(1).max(1)),
                Join => size(0).saturating_mul(1 + size(1)),
                Concat => copied + size(1),
                Reverse | Sort | SortBy => size(0),
                _ if changes => copied,
                _ => size(0),
            },
        };
        self.spend(elements.saturating_mul(STEPS_PER_ELEMENT).min(u32::MAX as usize))
    }
}
