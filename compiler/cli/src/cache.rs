//! The build cache: private to its user, shared safely between processes, and bounded.
//!
//! It has two areas of entries, `runtimes` and `programs`. An entry is a folder, guarded by a lock
//! file beside it. Users of an entry hold the lock shared; whoever fills or removes it holds it
//! alone. The system drops the locks of a killed process.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use crate::{Error, IoContext, Result, platform, progress};

const RUNTIMES_KEPT: usize = 3;
const DEFAULT_PROGRAM_MEGABYTES: u64 = 1024;
/// `jsmelt run` lets go of its lock as it starts the program, so a fresh entry is never evicted.
const GRACE: Duration = Duration::from_secs(2);

pub struct Cache {
    root: PathBuf,
    program_bytes: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum Area {
    Runtimes,
    Programs,
}

/// One locked folder of the cache.
pub(crate) struct Entry {
    pub folder: PathBuf,
    lock: File,
}

impl Cache {
    /// The cache in `JSMELT_CACHE_DIR`, or else in the user's cache folder.
    pub fn open() -> Result<Self> {
        let fallback = platform::user_cache_folder().map(|folder| folder.join("jsmelt"));
        let folder = Self::chosen_folder().or(fallback);
        Self::open_at(&folder.ok_or_else(|| Error::new("there is no home folder: set JSMELT_CACHE_DIR"))?)
    }

    /// The folder that `JSMELT_CACHE_DIR` names.
    pub fn chosen_folder() -> Option<PathBuf> {
        env::var_os("JSMELT_CACHE_DIR").filter(|value| !value.is_empty()).map(PathBuf::from)
    }

    /// Everything goes in one subfolder, so `folder` may hold other things and `clean` spares them.
    pub fn open_at(folder: &Path) -> Result<Self> {
        let root = path::absolute(folder.join("jsmelt-builds")).cannot("use the cache", folder)?;
        platform::create_private_folder(&root).cannot("use the cache", &root)?;
        let megabytes = match env::var("JSMELT_CACHE_LIMIT") {
            Ok(text) => text.parse::<u64>().map_err(|_| {
                Error::new(format!("JSMELT_CACHE_LIMIT is a whole number of megabytes, not {text:?}"))
            })?,
            Err(_) => DEFAULT_PROGRAM_MEGABYTES,
        };
        Ok(Cache { root, program_bytes: megabytes.saturating_mul(1 << 20) })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Removes every entry that no running build uses, and returns the bytes freed.
    pub fn clean(&self) -> Result<u64> {
        let mut freed = 0;
        for (folder, _) in [Area::Programs, Area::Runtimes].into_iter().flat_map(|area| self.entries(area)) {
            let size = size_of_folder(&folder);
            if remove_unless_locked(&folder).cannot("remove", &folder)? {
                freed += size;
            }
        }
        Ok(freed)
    }

    /// Returns the entry `name`, locked for use, with what `load` finds in it. While that finds
    /// nothing, one process at a time runs `fill`.
    pub(crate) fn entry<T>(
        &self,
        area: Area,
        name: &str,
        load: impl Fn(&Path) -> Option<T>,
        mut fill: impl FnMut(&Path) -> Result<()>,
    ) -> Result<(Entry, T)> {
        let folder = self.folder(area).join(name);
        loop {
            let entry = Entry::lock(&folder, File::lock_shared)?;
            if let Some(content) = load(&folder) {
                return Ok((entry, content));
            }
            drop(entry);
            let _alone = Entry::lock(&folder, File::lock)?;
            if load(&folder).is_none() {
                fill(&folder)?;
                if load(&folder).is_none() {
                    return Err(Error::new(format!("{} is damaged: run `jsmelt clean`", folder.display())));
                }
                self.evict(area);
            }
        }
    }

    /// Drops the least recently used entries that exceed the area's bound.
    fn evict(&self, area: Area) {
        let mut bytes = 0;
        for (rank, (folder, used)) in self.entries(area).into_iter().enumerate() {
            let over = match area {
                Area::Runtimes => rank >= RUNTIMES_KEPT,
                Area::Programs => {
                    bytes += size_of_folder(&folder);
                    bytes > self.program_bytes
                }
            };
            if over && used.elapsed().is_ok_and(|age| age > GRACE) {
                // The build that asked has succeeded; a later one tries again.
                let _ = remove_unless_locked(&folder);
            }
        }
    }

    /// Folders with their time of last use, newest first.
    fn entries(&self, area: Area) -> Vec<(PathBuf, SystemTime)> {
        let paths = fs::read_dir(self.folder(area)).into_iter().flatten().flatten().map(|item| item.path());
        let with_time = |folder: PathBuf| {
            let used = fs::metadata(lock_path(&folder)).and_then(|lock| lock.modified());
            (folder, used.unwrap_or(SystemTime::UNIX_EPOCH))
        };
        let mut entries: Vec<_> = paths.filter(|path| path.is_dir()).map(with_time).collect();
        entries.sort_by_key(|&(_, used)| std::cmp::Reverse(used));
        entries
    }

    fn folder(&self, area: Area) -> PathBuf {
        self.root.join(match area {
            Area::Runtimes => "runtimes",
            Area::Programs => "programs",
        })
    }
}

impl Entry {
    fn lock(folder: &Path, take: fn(&File) -> io::Result<()>) -> Result<Entry> {
        let attempt = || {
            loop {
                fs::create_dir_all(folder)?;
                let lock = open_lock(folder)?;
                progress::step("waiting for another build", |_| take(&lock))?;
                // Whoever held the lock may have removed the entry, lock file and all.
                if platform::is_at(&lock, &lock_path(folder)) && folder.is_dir() {
                    lock.set_modified(SystemTime::now())?;
                    return Ok(Entry { folder: folder.to_path_buf(), lock });
                }
            }
        };
        attempt().cannot("lock", folder)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        // Closing is not enough while another thread's half-started child shares the descriptor.
        let _ = self.lock.unlock();
    }
}

fn lock_path(folder: &Path) -> PathBuf {
    folder.with_added_extension("lock")
}

fn open_lock(folder: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(lock_path(folder))
}

fn remove_unless_locked(folder: &Path) -> io::Result<bool> {
    let lock = open_lock(folder)?;
    if lock.try_lock().is_err() || !platform::is_at(&lock, &lock_path(folder)) {
        return Ok(false);
    }
    let existed = folder.exists();
    if existed {
        fs::remove_dir_all(folder)?;
    }
    fs::remove_file(lock_path(folder))?;
    Ok(existed)
}

fn size_of_folder(folder: &Path) -> u64 {
    let size = |item: fs::DirEntry| match item.metadata() {
        Ok(found) if found.is_dir() => size_of_folder(&item.path()),
        found => found.map_or(0, |file| file.len()),
    };
    fs::read_dir(folder).into_iter().flatten().flatten().map(size).sum()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    fn text_entry(cache: &Cache, name: &str, fills: &AtomicUsize) -> (Entry, String) {
        let fill = |folder: &Path| {
            fills.fetch_add(1, Ordering::SeqCst);
            fs::write(folder.join("text"), name).cannot("write", folder)
        };
        cache
            .entry(Area::Programs, name, |folder| fs::read_to_string(folder.join("text")).ok(), fill)
            .unwrap()
    }

    #[test]
    fn racing_users_fill_an_entry_once() {
        let home = tempfile::tempdir().unwrap();
        let (cache, fills) = (Cache::open_at(home.path()).unwrap(), AtomicUsize::new(0));
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert_eq!(text_entry(&cache, "one", &fills).1, "one"));
            }
        });
        assert_eq!(fills.into_inner(), 1);
    }

    #[test]
    fn the_oldest_entries_go_first_unless_in_use() {
        let home = tempfile::tempdir().unwrap();
        let cache = Cache { program_bytes: 9, ..Cache::open_at(home.path()).unwrap() };
        let fills = AtomicUsize::new(0);
        let aged = |name, hours: u64| {
            let (entry, _) = text_entry(&cache, name, &fills);
            entry.lock.set_modified(SystemTime::now() - Duration::from_secs(3600 * hours)).unwrap();
            entry
        };
        let held = aged("held", 3);
        let (old, warm) = (aged("old", 2).folder.clone(), aged("warm", 1).folder.clone());
        text_entry(&cache, "fresh", &fills);
        assert_eq!([&held.folder, &old, &warm].map(|folder| folder.exists()), [true, false, true]);
    }

    #[test]
    fn clean_spares_other_files_and_entries_in_use() {
        let home = tempfile::tempdir().unwrap();
        fs::write(home.path().join("notes.txt"), "mine").unwrap();
        let (cache, fills) = (Cache::open_at(home.path()).unwrap(), AtomicUsize::new(0));
        let held = text_entry(&cache, "held", &fills).0;
        text_entry(&cache, "idle!", &fills);
        assert_eq!(cache.clean().unwrap(), 5);
        assert!(held.folder.join("text").exists() && home.path().join("notes.txt").exists());
    }
}
