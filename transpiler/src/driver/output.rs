//! Writes files so that a reader sees the old content or the new, and never a part.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

/// Gives the file at `path` this content, following a link. Without `permissions`, it keeps its own.
pub fn replace_file(
    path: &Path,
    content: &[u8],
    permissions: Option<Permissions>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must stay what it is.
        return fs::write(path, content);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let is_same_size = old.as_ref().is_some_and(|old| old.len() == content.len() as u64);
    if permissions.is_none() && is_same_size && fs::read(&path).is_ok_and(|old| old == content) {
        // Its time stays, so nothing that depends on it is rebuilt.
        return Ok(());
    }
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    let (draft, mut file) = loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_file_name(format!(".slc-{}-{number}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (draft, created?),
        }
    };
    let permissions = permissions.or(old.map(|old| old.permissions()));
    let written = file
        .write_all(content)
        .and_then(|()| permissions.map_or(Ok(()), |it| file.set_permissions(it)));
    drop(file);
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| _ = fs::remove_file(&draft))
}
