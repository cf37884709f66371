//! Identifiers as values.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// An SL identifier, such as `::name` or what `type_of` gives. It holds the name without the `::`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ident(pub &'static str);

impl Ident {
    /// An identifier for a name that is known only at run time. Each name is stored once, for good.
    pub fn intern(name: &str) -> Self {
        static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        Ident(names.get(name).copied().unwrap_or_else(|| {
            let stored = name.to_owned().leak();
            names.insert(stored);
            stored
        }))
    }
}

impl fmt::Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}
