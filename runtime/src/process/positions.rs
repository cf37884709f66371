//! Finds the SL position of a call in generated Rust.
//!
//! Each generated file ends in a table from its own lines and columns to those of the SL source. The table
//! counts only while the text before it is as it was generated. Otherwise a failure names the Rust's own position.

use std::collections::BTreeMap;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

pub struct Positions {
    pub file: &'static str,
    /// The line at which the table stands, and that at which it was written.
    pub lines: (u32, u32),
    pub fingerprint: u64,
    /// The file's text, if it has a name that it could be included by.
    pub text: Option<&'static [u8]>,
    /// The folder of its cargo package.
    pub package: Option<&'static str>,
    /// In the order of the file.
    pub entries: &'static [(u32, u32, &'static str)],
    pub next: OnceLock<Option<&'static Positions>>,
    pub is_current: OnceLock<bool>,
}

static FIRST: Mutex<Option<&Positions>> = Mutex::new(None);

impl Positions {
    /// This runs before `main`, so it allocates nothing.
    pub fn register(&'static self) {
        let mut first = FIRST.lock().unwrap_or_else(PoisonError::into_inner);
        if self.next.set(*first).is_ok() {
            *first = Some(self);
        }
    }

    /// FNV-1a of so many lines, however they end.
    pub fn fingerprint_of(text: &[u8], lines: usize) -> u64 {
        let bytes = text
            .split_inclusive(|byte| *byte == b'\n')
            .take(lines)
            .flatten()
            .filter(|byte| **byte != b'\r');
        bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
            (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3)
        })
    }

    fn is_current(&self) -> bool {
        let matches =
            |text: &[u8]| Self::fingerprint_of(text, self.lines.1 as usize - 1) == self.fingerprint;
        *self.is_current.get_or_init(|| {
            self.lines.0 == self.lines.1
                && self.text.map_or_else(|| self.copies().all(|it| matches(it.as_bytes())), matches)
        })
    }

    /// The files with this very table that lie where the program was built or where it runs.
    fn copies(&self) -> impl Iterator<Item = String> + '_ {
        let program = std::env::current_exe().unwrap_or_default();
        let above = program
            .ancestors()
            .chain(self.package.map(Path::new).into_iter().flat_map(Path::ancestors));
        let paths: Vec<PathBuf> =
            above.map(|it| it.join(self.file)).chain([self.file.into()]).collect();
        let texts = paths
            .into_iter()
            .filter(|it| it.is_file())
            .filter_map(|it| std::fs::read_to_string(it).ok());
        texts.filter(|text| text.contains(&format!("{:#018x}", self.fingerprint)))
    }
}

/// As `main.sl:3:9`.
pub(crate) fn position_of(call: &'static Location) -> &'static str {
    static IN_RUST: Mutex<BTreeMap<&Location, &str>> = Mutex::new(BTreeMap::new());
    let first = *FIRST.lock().unwrap_or_else(PoisonError::into_inner);
    let tables =
        std::iter::successors(first, |it| *it.next.get()?).filter(|it| it.file == call.file());
    let mut found = tables.filter_map(|table| {
        let index =
            table.entries.binary_search_by_key(&(call.line(), call.column()), |it| (it.0, it.1));
        Some((table, table.entries[index.ok()?].2))
    });
    match found.next() {
        // Two crates may have files of one name.
        Some((table, position)) if table.is_current() && found.all(|other| other.1 == position) => {
            position
        }
        _ => IN_RUST
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(call)
            .or_insert_with(|| call.to_string().leak()),
    }
}

/// The position of its caller.
#[track_caller]
pub fn here() -> &'static str {
    position_of(Location::caller())
}

/// Makes a file's table known before `main` starts, as a library has no other chance to. On a system
/// that isn't named here, failures name the Rust's positions.
#[doc(hidden)]
#[macro_export]
macro_rules! __sl_positions {
    (line: $line:literal, fingerprint: $fingerprint:literal, $(text: $text:literal,)? $(($($entry:literal),*),)*) => {
        const _: () = {
            static POSITIONS: $crate::Positions = $crate::Positions {
                file: ::core::file!(),
                lines: (::core::line!(), $line),
                fingerprint: $fingerprint,
                text: [$(::core::option::Option::Some(::core::include_bytes!($text).as_slice()),)? ::core::option::Option::None][0],
                package: ::core::option_env!("CARGO_MANIFEST_DIR"),
                entries: &[$(($($entry),*)),*],
                next: ::std::sync::OnceLock::new(),
                is_current: ::std::sync::OnceLock::new(),
            };

            extern "C" fn register() {
                POSITIONS.register();
            }

            // SAFETY: the system calls each function in these sections once, and this one needs nothing set up.
            #[used]
            #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs"))]
            #[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array"))]
            #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
            static REGISTER: extern "C" fn() = register;
        };
    };
}
