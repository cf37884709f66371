//! The type that stands where inference found none.

use super::{Key, KeyHasher, Str};
use crate::text::Stringifiable;
use crate::traits::Orderable;

/// A type that nothing determined, like that of the elements of `[]`. It has no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unknown {}

impl Stringifiable for Unknown {
    fn write_text(&self, _: &mut Str) {
        match *self {}
    }
}

impl Orderable for Unknown {
    fn less(&self, _: &Self) -> bool {
        match *self {}
    }
}

impl Key for Unknown {
    fn hash_key(&self, _: &mut KeyHasher) {
        match *self {}
    }

    fn same_key(&self, _: &Self) -> bool {
        match *self {}
    }
}
