//! Where a path leads once its links are followed.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// The system follows no more, so it reports a longer chain as a loop.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// It need not exist.
    File(PathBuf),
    Descriptor(Descriptor),
}

/// What `/dev/stdout` or `/dev/fd/3` names. The file behind it is held open, so it must stay.
pub(super) struct Descriptor {
    path: PathBuf,
    /// `None` for another process's.
    number: Option<i32>,
}

impl Destination {
    pub fn of(path: &Path) -> Destination {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = Descriptor::named(&path) {
                return Destination::Descriptor(descriptor);
            }
            let Ok(target) = fs::read_link(&path) else { break };
            path.pop();
            path.push(target);
        }
        Destination::File(path)
    }
}

impl Descriptor {
    fn named(path: &Path) -> Option<Descriptor> {
        let number: i32 = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?;
        let is_own = if folder == Path::new("/dev/fd") {
            true
        } else if folder.starts_with("/proc") && folder.ends_with("fd") {
            fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own))
        } else {
            return None;
        };
        Some(Descriptor { path: path.to_owned(), number: is_own.then_some(number) })
    }

    pub fn is(&self, number: i32) -> bool {
        self.number == Some(number)
    }

    /// Opened by its name, the file would get a position of its own, and what is written there
    /// and through the descriptor would overlap.
    pub fn open(&self) -> io::Result<File> {
        #[cfg(unix)]
        if let Some(number @ 0..) = self.number {
            fs::symlink_metadata(&self.path)?;
            // SAFETY: it is open, as it has a name, and it is only duplicated.
            let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
            return descriptor.try_clone_to_owned().map(File::from);
        }
        File::options().append(true).open(&self.path)
    }
}
