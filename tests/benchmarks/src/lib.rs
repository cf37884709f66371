//! The SL programs that are measured. The tests run them too, at small sizes.

pub mod growth;
pub mod long_programs;

use std::path::{Path, PathBuf};
use std::{fs, io};

/// The entries of one of this package's folders, in order, each with its name less any extension.
pub fn entries(folder: &str) -> io::Result<Vec<(String, PathBuf)>> {
    let listing = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let name = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(paths.into_iter().map(|path| (name(&path), path)).collect())
}
