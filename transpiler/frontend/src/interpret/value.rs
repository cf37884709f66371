//! The interpreter's values: two words each, and without their types.

use super::pointer::Pointer;
use super::scalar::Scalar;
use crate::ir::{FloatTy, Literal, Program, Ty};
use sl_runtime as rt;
use sl_runtime::{Array, Checked, Key, KeyHasher, Map, Shared, Str};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    /// The bits of a number, a `bool` or a character, or the tag of a variant with no fields.
    Scalar(i64),
    /// A string or an identifier.
    Text(Rc<Str>),
    Array(Rc<Array<Value>>),
    Map(Rc<Map<Value, Value>>),
    Data(Shared<Data>),
    Pointer(Pointer),
    Arena(rt::Arena),
    Any(Rc<Packed>),
    Foreign(Rc<Foreign>),
}

/// A value of an `extern_type`, or a typed block of compiled code.
pub struct Foreign {
    pub value: Box<dyn std::any::Any>,
    /// Equal for the copies of one value.
    pub address: usize,
}

#[derive(Clone)]
pub struct Data {
    tag: i64,
    fields: Box<[Value]>,
}

/// A value with its type: what an `Any` holds.
#[derive(Clone)]
pub struct Packed {
    pub ty: Ty,
    pub value: Value,
}

#[cold]
fn mistyped() -> ! {
    unreachable!("a value doesn't have the type that the checker gave it")
}

/// Defines a method for each line, which gives the contents of one kind of value.
macro_rules! contents {
    ($(fn $name:ident($this:ty) -> $output:ty = $kind:ident($inner:pat) => $result:expr;)*) => {
        impl Value {$(
            #[inline(always)]
            pub(crate) fn $name(self: $this) -> $output {
                let Value::$kind($inner) = self else { mistyped() };
                $result
            }
        )*}
    };
}

contents! {
    fn bits(&Self) -> i64 = Scalar(bits) => *bits;
    fn text(&Self) -> &Str = Text(text) => text;
    fn text_mut(&mut Self) -> &mut Str = Text(text) => Rc::make_mut(text);
    fn array(&Self) -> &Array<Value> = Array(array) => array;
    fn array_mut(&mut Self) -> &mut Array<Value> = Array(array) => Rc::make_mut(array);
    fn map(&Self) -> &Map<Value, Value> = Map(map) => map;
    fn map_mut(&mut Self) -> &mut Map<Value, Value> = Map(map) => Rc::make_mut(map);
    fn pointer(&Self) -> &Pointer = Pointer(pointer) => pointer;
    fn arena(&Self) -> &rt::Arena = Arena(arena) => arena;
    fn packed(&Self) -> &Packed = Any(packed) => packed;
    fn into_packed(Self) -> Packed = Any(packed) => Rc::unwrap_or_clone(packed);
}

impl Value {
    pub fn data(tag: i64, fields: impl IntoIterator<Item = Value>) -> Value {
        let fields: Box<[Value]> = fields.into_iter().collect();
        if fields.is_empty() {
            Value::Scalar(tag)
        } else {
            Value::Data(Data { tag, fields }.into())
        }
    }

    #[inline]
    pub fn tag(&self) -> i64 {
        match self {
            Value::Data(data) => data.tag,
            other => other.bits(),
        }
    }

    #[inline]
    pub(crate) fn fields(&self) -> &[Value] {
        match self {
            Value::Data(data) => &data.fields,
            _ => &[],
        }
    }

    pub(crate) fn fields_mut(&mut self) -> &mut [Value] {
        match self {
            Value::Data(data) => &mut Shared::make_mut(data).fields,
            _ => &mut [],
        }
    }

    pub(crate) fn pair(first: Value, second: Value) -> Value {
        Value::data(0, [first, second])
    }

    pub(crate) fn map_of(entries: impl IntoIterator<Item = (Value, Value)>) -> Value {
        Value::Map(Rc::new(entries.into_iter().collect()))
    }

    /// Like `=`, but with no call where a scalar replaces a scalar.
    #[inline(always)]
    pub(super) fn assign(&mut self, value: Value) {
        let old = std::mem::replace(self, value);
        if matches!(old, Value::Scalar(_)) {
            std::mem::forget(old);
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Value {
        std::mem::replace(self, Value::Scalar(0))
    }

    /// Like `bits`, but with no call for the drop.
    #[inline(always)]
    pub(super) fn into_bits(self) -> i64 {
        std::mem::ManuallyDrop::new(self).bits()
    }

    /// Like `clone`, but with no call for a scalar.
    #[inline(always)]
    pub(super) fn copy(&self) -> Value {
        if let Value::Scalar(bits) = *self { Value::Scalar(bits) } else { self.clone() }
    }

    #[inline(always)]
    pub(super) fn is_shared_array(&self) -> bool {
        matches!(self, Value::Array(array) if Rc::strong_count(array) > 1 || !array.is_unique())
    }

    /// The array, if it can be changed with no copy.
    #[inline(always)]
    pub(super) fn owned_array(&mut self) -> Option<&mut Array<Value>> {
        let Value::Array(array) = self else { mistyped() };
        Rc::get_mut(array).filter(|array| array.is_unique())
    }

    /// How many elements, bytes or entries it holds directly, and whether it shares them.
    pub(super) fn extent(&self) -> (usize, bool) {
        match self {
            Value::Text(text) => (text.len(), Rc::strong_count(text) > 1),
            Value::Array(array) => (array.len(), self.is_shared_array()),
            Value::Map(map) => (map.len(), Rc::strong_count(map) > 1),
            _ => (0, false),
        }
    }

    pub(super) fn from_literal(program: &Program, literal: &Literal, ty: &Ty) -> Value {
        let part = |literal, ty| Value::from_literal(program, literal, ty);
        match (literal, ty) {
            (Literal::Int(value), _) => super::scalar::from_literal(*value, ty),
            (Literal::Float(value), Ty::Float(FloatTy::F32)) => (*value as f32).into(),
            (Literal::Float(value), _) => (*value).into(),
            (Literal::Bool(value), _) => (*value).into(),
            (Literal::Char(value), _) => (*value).into(),
            (Literal::Str(text) | Literal::Ident(text), _) => Str::from(text).into(),
            (Literal::Array(items), _) => items.iter().map(|it| part(it, &ty.args()[0])).collect(),
            (Literal::Map(entries), _) => {
                let [key, value] = ty.entry_types().expect("it is a map or a set");
                Value::map_of(entries.iter().map(|it| (part(&it.0, key), part(&it.1, value))))
            }
            (Literal::Data(variant, fields), _) => {
                let tag = ty.adt_id().map_or(0, |id| program[id].variants[*variant].tag);
                let types = program.field_types(ty, *variant);
                let fields = fields.iter().zip(&types);
                Value::data(tag, fields.map(|(it, ty)| Value::from_literal(program, it, ty)))
            }
        }
    }
}

#[inline(always)]
pub(super) fn element(items: &[Value], index: i64) -> Checked<&Value> {
    if (index as u64) < items.len() as u64 {
        Ok(&items[index as usize])
    } else {
        Err(rt::index_fault(index, items.len()))
    }
}

#[inline(always)]
pub(super) fn element_mut(items: &mut [Value], index: i64) -> Checked<&mut Value> {
    element(items, index)?;
    Ok(&mut items[index as usize])
}

impl Default for Value {
    #[inline(always)]
    fn default() -> Self {
        Value::Scalar(0)
    }
}

impl<T: Scalar> From<T> for Value {
    fn from(scalar: T) -> Self {
        Value::Scalar(scalar.to_bits())
    }
}

impl From<Str> for Value {
    fn from(text: Str) -> Self {
        Value::Text(Rc::new(text))
    }
}

impl From<Array<Value>> for Value {
    fn from(array: Array<Value>) -> Self {
        Value::Array(Rc::new(array))
    }
}

impl From<Packed> for Value {
    fn from(packed: Packed) -> Self {
        Value::Any(Rc::new(packed))
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        Value::data(option.is_none().into(), option.map(T::into))
    }
}

impl<T: Into<Value>, E: Into<Value>> From<Result<T, E>> for Value {
    fn from(result: Result<T, E>) -> Self {
        Value::data(result.is_err().into(), [result.map_or_else(E::into, T::into)])
    }
}

/// Collects an array.
impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Array::from_iter(items).into()
    }
}

/// The elements of an array.
impl AsRef<[Value]> for Value {
    fn as_ref(&self) -> &[Value] {
        self.array()
    }
}

impl Key for Value {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        match self {
            Value::Scalar(bits) => bits.hash_key(hasher),
            Value::Text(text) => text.hash_key(hasher),
            Value::Array(array) => array.hash_key(hasher),
            Value::Map(map) => map.hash_key(hasher),
            Value::Data(data) => {
                data.tag.hash_key(hasher);
                data.fields.iter().for_each(|field| field.hash_key(hasher));
            }
            Value::Pointer(pointer) => hasher.number(pointer.address() as u64),
            Value::Arena(_) | Value::Foreign(_) => {}
            Value::Any(packed) => packed.value.hash_key(hasher),
        }
    }

    fn same_key(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Scalar(a), Value::Scalar(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Array(a), Value::Array(b)) => a.same_key(b),
            (Value::Map(a), Value::Map(b)) => a.same_key(b),
            (Value::Data(a), Value::Data(b)) => {
                a.tag == b.tag && a.fields.iter().zip(&b.fields).all(|(a, b)| a.same_key(b))
            }
            (Value::Pointer(a), Value::Pointer(b)) => a.address() == b.address(),
            (Value::Arena(a), Value::Arena(b)) => a == b,
            (Value::Foreign(a), Value::Foreign(b)) => a.address == b.address,
            (Value::Any(a), Value::Any(b)) => a.ty == b.ty && a.value.same_key(&b.value),
            _ => false,
        }
    }
}
