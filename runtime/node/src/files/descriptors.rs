//! The files that the script has open. It cannot name any other descriptor of the process.

use std::collections::btree_map::{BTreeMap, Entry};
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::rc::Rc;

use jsmelt_builtins::support::*;
use nix::errno::Errno;

use crate::failure::{OrThrow, bad_descriptor};

/// A file is shared so that a call can use it while it borrows an array from the realm.
#[derive(Default)]
struct Descriptors(BTreeMap<i32, Rc<File>>);
trace_fields!(Descriptors);

pub fn is_standard(descriptor: i32) -> bool {
    (0..3).contains(&descriptor)
}

pub fn file(cx: &mut Realm, descriptor: i32) -> io::Result<Rc<File>> {
    let vacant = match cx.state::<Descriptors>().0.entry(descriptor) {
        Entry::Occupied(open) => return Ok(open.get().clone()),
        Entry::Vacant(vacant) => vacant,
    };
    let standard = match descriptor {
        0 => io::stdin().as_fd().try_clone_to_owned(),
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => Err(bad_descriptor()),
    };
    Ok(vacant.insert(Rc::new(standard?.into())).clone())
}

/// Gives the script a file, and returns its descriptor.
pub fn adopt(cx: &mut Realm, file: File) -> i32 {
    let descriptor = file.as_raw_fd();
    cx.state::<Descriptors>().0.insert(descriptor, Rc::new(file));
    descriptor
}

/// The file for each descriptor that is open.
pub fn borrow_all(cx: &mut Realm, descriptors: impl Iterator<Item = i32> + Clone) -> Vec<Option<&File>> {
    // The standard streams join the table when they are first asked for.
    descriptors.clone().for_each(|descriptor| _ = file(cx, descriptor));
    let open = &cx.state::<Descriptors>().0;
    descriptors.map(|descriptor| open.get(&descriptor).map(Rc::as_ref)).collect()
}

/// Makes a system call on the file that the first argument names.
pub fn with_file<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(&File) -> io::Result<T>,
) -> Result<T> {
    let descriptor = args.get(0).to_int32(cx)?;
    file(cx, descriptor).and_then(|file| call(&file)).or_throw(cx, syscall, &[])
}

/// Dropping a file would hide the error, and some file systems report a failed write only here.
pub fn close_file(file: File) -> io::Result<()> {
    match nix::unistd::close(file) {
        // The descriptor is gone all the same.
        Ok(()) | Err(Errno::EINTR | Errno::EINPROGRESS) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

/// The standard streams stay open, as they are also the host's.
pub fn close(cx: &mut Realm, args: Args) -> Result<()> {
    let descriptor = args.get(0).to_int32(cx)?;
    let outcome = match cx.state::<Descriptors>().0.remove(&descriptor) {
        Some(file) => Rc::into_inner(file).map_or(Ok(()), close_file),
        None if is_standard(descriptor) => Ok(()),
        None => Err(bad_descriptor()),
    };
    outcome.or_throw(cx, "close", &[])
}
