//! `slc doc FILE -o DIR`: writes a program's documentation pages.

use crate::args::Doc;
use crate::failure::{Failure, Outcome};
use crate::output;
use sl_editor::analysis::Analysis;
use sl_editor::pages::{Format, MARK, pages};
use sl_runtime::FileKind;
use std::fs;
use std::path::Path;

/// Writes nothing if the program has errors, or if a file is in the way that it didn't write.
pub fn write(file: &Path, folder: &Path, args: &Doc) -> Outcome {
    let (checked, index) = super::read(file)?.check_with_index(args.flags.options(false));
    let analysis = Analysis::of_checked(super::accepted(checked, &args.flags)?.checker, index);
    let files = pages(&analysis, if args.markdown { Format::Markdown } else { Format::Html });
    for path in files.iter().map(|(name, _)| folder.join(name)).filter(|path| path.exists()) {
        let old = path.is_file().then(|| fs::read(&path)).transpose();
        let old = old.map_err(|error| Failure::cannot("read", &path, error))?.unwrap_or_default();
        if !String::from_utf8_lossy(&old).lines().take(2).any(|line| line.contains(MARK)) {
            let failure =
                Failure::cannot("write", &path, "`slc doc` didn't make it").with_status(2);
            return Err(failure.with_hint("move it away, or choose another folder with `-o`"));
        }
    }
    fs::create_dir_all(folder).map_err(|error| Failure::cannot("create", folder, error))?;
    files.iter().try_for_each(|(name, text)| {
        output::write(&folder.join(name), text.as_bytes(), FileKind::Source)
    })
}
