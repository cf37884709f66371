//! The interpreter's pointers, whose cell may belong to compiled code.

use super::value::Value;
use sl_runtime::{Checked, Ptr};
use std::cell::RefCell;
use std::rc::Rc;

/// A cell whose contents can be read and written as the interpreter's values.
pub(crate) trait Cell: std::any::Any {
    fn load(&self) -> Checked<Value>;
    fn store(&self, value: Value) -> Checked<()>;
    fn take(&self) -> Checked<Value>;
    fn fill(&self, value: Value);
    fn free(&self) -> Checked<()>;
    fn address(&self) -> usize;
}

/// What a cell can hold.
pub(crate) trait Content: Clone + 'static {
    fn to_value(self) -> Value;
    fn of_value(value: Value) -> Self;
}

impl<T: Content> Cell for Ptr<T> {
    fn load(&self) -> Checked<Value> {
        self.checked_load().map(T::to_value)
    }

    fn store(&self, value: Value) -> Checked<()> {
        self.checked_store(T::of_value(value))
    }

    fn take(&self) -> Checked<Value> {
        self.checked_take().map(T::to_value)
    }

    fn fill(&self, value: Value) {
        Ptr::fill(self, T::of_value(value));
    }

    fn free(&self) -> Checked<()> {
        self.checked_free()
    }

    fn address(&self) -> usize {
        Ptr::address(self)
    }
}

impl Content for Value {
    fn to_value(self) -> Value {
        self
    }

    fn of_value(value: Value) -> Self {
        value
    }
}

/// When it first crosses into compiled code, it and its copies move to a typed cell.
#[derive(Clone)]
pub struct Pointer(Rc<RefCell<Rc<dyn Cell>>>);

impl Pointer {
    pub(crate) fn to(cell: impl Cell) -> Pointer {
        Pointer(Rc::new(RefCell::new(Rc::new(cell))))
    }

    pub(crate) fn cell(&self) -> Rc<dyn Cell> {
        self.0.borrow().clone()
    }

    pub(crate) fn move_to(&self, cell: Rc<dyn Cell>) {
        self.0.replace(cell);
    }

    pub(super) fn address(&self) -> usize {
        self.cell().address()
    }
}
