//! The one rule by which `write` and the compiler replace a file.
//!
//! The content goes into a draft beside the file, which is then renamed, so a reader sees the old
//! content or the new and a full disk leaves the old. What a rename would turn into another file is
//! written in place.

use super::destination::Destination;
use std::fs::{self, File, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Data,
    /// It is left alone if it has the content already, so nothing that depends on it is rebuilt.
    Source,
    /// It gets the permission to be run, if it lacks that.
    Executable,
}

/// Gives the file at `path` this content. Links are followed, and the mode and the owner are kept.
pub fn replace_file(path: &Path, content: &[u8], kind: FileKind) -> io::Result<()> {
    let job = Job { content, kind };
    let file = match Destination::of(path) {
        Destination::File(file) => file,
        Destination::Descriptor(descriptor) => {
            return match job.fill(&descriptor.open()?) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe && descriptor.is(2) => Ok(()),
                outcome => outcome,
            };
        }
    };
    // By `path`, so that the system decides whether its links may be followed.
    let is_done = match fs::metadata(path) {
        Ok(old) if old.is_file() => job.is_needless(path, &old) || job.rename(&file, Some(&old))?,
        Err(error) if error.kind() == ErrorKind::NotFound => job.rename(&file, None)?,
        _ => false,
    };
    if is_done { Ok(()) } else { job.fill(&File::create(path)?) }
}

/// Whether `replace_file` failed only because `path` is standard output, which nobody reads any more.
pub fn is_closed_output(path: &Path, error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
        && matches!(Destination::of(path), Destination::Descriptor(it) if it.is(1))
}

struct Job<'a> {
    content: &'a [u8],
    kind: FileKind,
}

impl Job<'_> {
    fn is_needless(&self, path: &Path, old: &Metadata) -> bool {
        self.kind == FileKind::Source
            && old.len() == self.content.len() as u64
            && fs::read(path).is_ok_and(|old| old == self.content)
    }

    /// Replaces the file by a draft. Gives `false` if it must be written in place.
    fn rename(&self, path: &Path, old: Option<&Metadata>) -> io::Result<bool> {
        // A rename would get round a file's being read-only. It is also the only way to replace a
        // program that is running.
        let is_running = match old.map(|_| File::options().write(true).open(path)) {
            Some(Err(error)) if error.kind() == ErrorKind::ExecutableFileBusy => true,
            Some(Err(error)) => return Err(error),
            _ => false,
        };
        let draft = path.with_file_name(format!(".sl-{:016x}", RandomState::new().hash_one(0)));
        let mode = match (old, self.kind) {
            // Until it has the old file's mode, which may hide it from others.
            (Some(_), _) => 0o600,
            (None, FileKind::Executable) => 0o777,
            (None, _) => 0o666,
        };
        let file = match platform::create_new(&draft, mode) {
            Ok(file) => file,
            Err(error) if is_lack_of_room(&error) => return Err(error),
            Err(_) => return Ok(false),
        };
        // A draft that can't stand in for the file has at least shown that there is room.
        let stands_in = (&file).write_all(self.content).and_then(|()| {
            let Some(old) = old else { return Ok(true) };
            let is_alike = (is_running || !platform::has_other_names(old))
                && platform::copy_owner_and_mode(old, &file).is_ok();
            self.permit(&file).map(|()| is_alike)
        });
        drop(file);
        let is_renamed = matches!(stands_in, Ok(true)) && fs::rename(&draft, path).is_ok();
        if !is_renamed {
            let _ = fs::remove_file(&draft);
        }
        stands_in.map(|_| is_renamed)
    }

    fn fill(&self, mut file: &File) -> io::Result<()> {
        file.write_all(self.content)?;
        self.permit(file)
    }

    fn permit(&self, file: &File) -> io::Result<()> {
        if self.kind == FileKind::Executable { platform::make_executable(file) } else { Ok(()) }
    }
}

fn is_lack_of_room(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
}

#[cfg(unix)]
mod platform {
    use std::fs::{File, Metadata, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
    use std::path::Path;

    /// The umask applies to `mode`.
    pub fn create_new(path: &Path, mode: u32) -> io::Result<File> {
        File::options().write(true).create_new(true).mode(mode).open(path)
    }

    pub fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    pub fn copy_owner_and_mode(old: &Metadata, file: &File) -> io::Result<()> {
        let new = file.metadata()?;
        if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
            fchown(file, Some(old.uid()), Some(old.gid()))?;
        }
        // Last, as a new owner clears the bits that set the user and the group.
        file.set_permissions(old.permissions())
    }

    /// Whoever may read it may then run it.
    pub fn make_executable(file: &File) -> io::Result<()> {
        let found = file.metadata()?;
        let mode = found.mode();
        if !found.is_file() || mode & 0o111 != 0 {
            return Ok(());
        }
        file.set_permissions(Permissions::from_mode(mode | (mode & 0o444) >> 2))
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::Path;

    pub fn create_new(path: &Path, _mode: u32) -> io::Result<File> {
        File::create_new(path)
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn copy_owner_and_mode(old: &Metadata, file: &File) -> io::Result<()> {
        file.set_permissions(old.permissions())
    }

    pub fn make_executable(_: &File) -> io::Result<()> {
        Ok(())
    }
}
