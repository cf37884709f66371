//! Arenas: cells that are freed together.

use super::Ptr;
use crate::process::Fault;
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

/// SL's `arena`. Its clones share the cells, and only they are equal to it.
#[derive(Clone)]
pub struct Arena(Rc<RefCell<Option<Cells>>>);

/// What frees each cell.
type Cells = Vec<Box<dyn FnOnce()>>;

impl Arena {
    /// An arena with no cells.
    pub fn new() -> Self {
        Arena(Rc::new(RefCell::new(Some(Vec::new()))))
    }
}

#[doc(hidden)]
impl Arena {
    fallible! {
        pub fn alloc_in / checked_alloc_in [T: 'static] (&self, value: T) -> Ptr<T> {
            let cell = Ptr::alloc(value);
            let kept = cell.clone();
            self.adopt(Box::new(move || drop(kept.checked_free())))?;
            Ok(cell)
        }
    }

    /// `free` is called with the arena's end. The cell may have been freed by then.
    pub fn adopt(&self, free: Box<dyn FnOnce()>) -> Result<(), Fault> {
        let mut cells = self.0.borrow_mut();
        let cells =
            cells.as_mut().ok_or_else(|| fault!("`alloc_in` of an arena after `free_arena`"))?;
        cells.push(free);
        Ok(())
    }

    fallible! {
        pub fn free_arena / checked_free_arena(&self) -> () {
            let cells = self.0.take().ok_or_else(|| fault!("a second `free_arena` of an arena"))?;
            cells.into_iter().for_each(|free| free());
            Ok(())
        }
    }
}

impl Default for Arena {
    fn default() -> Self {
        Self::new()
    }
}

impl PartialEq for Arena {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Arena {}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<arena>")
    }
}
