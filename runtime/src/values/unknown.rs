//! The type that stands where inference found none.

use super::{Key, KeyHasher};

/// A type that nothing determined, like that of the elements of `[]`. It has no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unknown {}

impl Key for Unknown {
    fn hash_key(&self, _: &mut KeyHasher) {
        match *self {}
    }

    fn same_key(&self, _: &Self) -> bool {
        match *self {}
    }
}
