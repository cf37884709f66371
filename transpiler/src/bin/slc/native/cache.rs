//! Keeps what rustc built. Each entry is a file with its checksum beside it, and arrives by a
//! rename, so other runs see it whole or not at all, and a damaged one counts as missing.

use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use sl_transpiler::driver::Message;
use std::fs::{self, File};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};
use tempfile::TempDir;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

const DEFAULT_MEGABYTES: u64 = 500;

/// Another run may be about to use an entry this young.
const GRACE: Duration = Duration::from_secs(600);

/// A workshop this old belongs to a run that was killed.
const ABANDONED: Duration = Duration::from_secs(6 * 3600);

pub fn key(identity: impl Hash) -> String {
    let mut hasher = Xxh3::new();
    identity.hash(&mut hasher);
    format!("{:032x}", hasher.digest128())
}

/// What changes when a file is replaced.
#[derive(Hash)]
pub struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    pub fn of(path: &Path) -> Option<Stamp> {
        fs::metadata(path).ok().map(|file| Stamp(file.len(), file.modified().ok()))
    }
}

pub struct Entry {
    pub path: PathBuf,
    pub checksum: String,
}

pub struct Cache {
    folder: PathBuf,
    /// Stands in for a cache that can't be written, for one run.
    temporary: Option<TempDir>,
}

impl Cache {
    pub fn open(reporter: Reporter) -> Outcome<Cache> {
        let chosen = env::var_os("SLC_CACHE_DIR").filter(|it| !it.is_empty()).map(PathBuf::from);
        let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("slc")));
        // Old entries get deleted, so they have a folder that nothing else shares.
        let reason = match root.map(|root| root.join("slc-builds")) {
            Some(folder) => match fit_for_rustc(&folder)
                .and_then(|()| fs::create_dir_all(&folder))
                .and_then(|()| tempfile::tempfile_in(&folder))
            {
                Ok(_) => return Ok(Cache { folder, temporary: None }),
                Err(error) => format!("can't write to the cache `{}`: {error}", folder.display()),
            },
            None => "this user has no cache folder".into(),
        };
        let hint =
            "set SLC_CACHE_DIR to a folder that can be written; until then each run builds afresh";
        let temporary = fit_for_rustc(&env::temp_dir())
            .and_then(|()| tempfile::Builder::new().prefix("slc-").tempdir());
        let Ok(temporary) = temporary else {
            return Err(Failure::fault(reason).with_hint(hint));
        };
        reporter.show_all([Message { is_warning: true, ..Message::error(reason) }.with_hint(hint)]);
        Ok(Cache { folder: temporary.path().into(), temporary: Some(temporary) })
    }

    pub fn is_temporary(&self) -> bool {
        self.temporary.is_some()
    }

    /// Quicker than `get`, but it may be wrong about a damaged entry.
    pub fn has(&self, name: &str) -> bool {
        record_of(&self.folder.join(name)).exists()
    }

    pub fn get(&self, name: &str) -> Option<Entry> {
        let path = self.folder.join(name);
        let mut record = File::options().read(true).write(true).open(record_of(&path)).ok()?;
        let checksum = checksum(&path).ok()?;
        (io::read_to_string(&mut record).ok()? == checksum).then_some(())?;
        _ = record.set_modified(SystemTime::now());
        Some(Entry { path, checksum })
    }

    /// Moves a file from a workshop into the cache.
    pub fn put(&self, name: &str, file: &Path) -> Outcome<Entry> {
        let path = self.folder.join(name);
        let stored = checksum(file).and_then(|checksum| {
            let record = record_of(&path);
            for damaged in [&path, &record].into_iter().filter(|it| it.is_dir()) {
                fs::remove_dir_all(damaged)?;
            }
            fs::rename(file, &path)?;
            fs::write(record_of(file), &checksum)?;
            fs::rename(record_of(file), record)?;
            Ok(checksum)
        });
        let checksum = stored.map_err(|error| Failure::cannot("write", &path, error))?;
        let entry = self.get(name).unwrap_or(Entry { path, checksum });
        self.trim();
        Ok(entry)
    }

    /// Makes an entry count as missing. Its file stays, as another run may be reading it.
    pub fn invalidate(&self, entry: &Entry) {
        _ = fs::remove_file(record_of(&entry.path));
    }

    /// A folder to build in, which is deleted when it is dropped.
    pub fn workshop(&self) -> Outcome<TempDir> {
        let made = tempfile::Builder::new().prefix("workshop-").tempdir_in(&self.folder);
        made.map_err(|error| Failure::cannot("write to", &self.folder, error))
    }

    /// Holds other runs back while the result lives. It only saves them work, so it may fail.
    pub fn wait_for_turn(&self, job: &str) -> Option<File> {
        let file = File::create(self.folder.join(job).with_extension("lock")).ok()?;
        file.lock().ok().map(|()| file)
    }

    /// Deletes the entries that were used longest ago, until the rest are within the limit.
    fn trim(&self) {
        let limit = env::var("SLC_CACHE_MB").ok().and_then(|it| it.parse().ok());
        let mut room = limit.unwrap_or(DEFAULT_MEGABYTES).saturating_mul(1_000_000);
        let age = |file: &fs::Metadata| file.modified().ok().and_then(|time| time.elapsed().ok());
        let mut entries = Vec::new();
        for child in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let path = child.path();
            if path.extension().is_some_and(|it| it == "sum" || it == "lock") {
                continue;
            }
            let Ok(file) = child.metadata() else { continue };
            if !file.is_dir() {
                let used = age(fs::metadata(record_of(&path)).as_ref().unwrap_or(&file));
                entries.push((used.unwrap_or_default(), file.len(), path));
            } else if age(&file) > Some(ABANDONED) {
                _ = fs::remove_dir_all(path);
            }
        }
        entries.sort();
        for (age, size, path) in entries {
            if size > room && age > GRACE {
                _ = fs::remove_file(record_of(&path));
                _ = fs::remove_file(path);
            }
            room = room.saturating_sub(size);
        }
    }
}

fn fit_for_rustc(folder: &Path) -> io::Result<()> {
    match std::path::absolute(folder)?.to_str() {
        Some(_) => Ok(()),
        None => Err(io::Error::other("rustc takes no path that isn't UTF-8")),
    }
}

/// The file with an entry's checksum. Its time is that of the entry's last use.
fn record_of(entry: &Path) -> PathBuf {
    entry.with_extension("sum")
}

/// Covers the permissions too, as an executable that has lost them is of no use.
fn checksum(path: &Path) -> io::Result<String> {
    let permissions = fs::metadata(path)?.permissions();
    Ok(key((xxh3_128(&fs::read(path)?), format!("{permissions:?}"))))
}
