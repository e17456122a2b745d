//! Notices of changes to files. A watcher is a descriptor, from which the script reads inotify's events.

use std::fs::File;
use std::io;
use std::path::Path;

use jsmelt_builtins::support::*;

use super::job::on_place;
use super::{adopt, file};
use crate::failure::OrThrow;

#[cfg(target_os = "linux")]
mod system {
    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

    use super::{File, Path, io};

    pub fn open() -> io::Result<File> {
        Ok(inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?.into())
    }

    pub fn add(watcher: &File, path: &Path) -> io::Result<i32> {
        let changes = WatchFlags::ATTRIB
            | WatchFlags::MODIFY
            | WatchFlags::CREATE
            | WatchFlags::DELETE
            | WatchFlags::MOVE;
        Ok(inotify::add_watch(watcher, path, changes | WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::{File, Path, io};

    pub fn open() -> io::Result<File> {
        Err(rustix::io::Errno::NOSYS.into())
    }

    pub fn add(_: &File, _: &Path) -> io::Result<i32> {
        Err(rustix::io::Errno::NOSYS.into())
    }
}

pub fn open(cx: &mut Realm) -> Result<Value> {
    system::open().or_throw(cx, "watch", &[]).map(|watcher| adopt(cx, watcher).into())
}

/// Takes a path and a watcher, and gives the number that the path's events have.
pub fn add(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(1).to_int32(cx)?;
    let watcher = file(cx, descriptor);
    on_place(cx, args, "watch", |place| {
        system::add(&*watcher?, place.on_disk()).map(|number| number as usize)
    })
}
