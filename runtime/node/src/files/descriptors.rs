//! The files that the script has open. It cannot name any other descriptor of the process.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::sync::Arc;

use jsmelt_builtins::support::*;
use nix::errno::Errno;

use super::job;
use crate::failure::{Blame, bad_descriptor};

type CloseHook = fn(&mut Realm, i32, &File);

#[derive(Default)]
struct Descriptors {
    /// By number. A file is shared with the calls that are using it, some of them on other threads.
    files: Vec<Option<Arc<File>>>,
    on_close: Option<CloseHook>,
}

trace_fields!(Descriptors);

pub fn is_standard(descriptor: i32) -> bool {
    (0..3).contains(&descriptor)
}

fn slot(cx: &mut Realm, descriptor: i32) -> Option<&mut Option<Arc<File>>> {
    cx.state::<Descriptors>().files.get_mut(usize::try_from(descriptor).ok()?)
}

fn keep(cx: &mut Realm, descriptor: i32, file: File) -> Arc<File> {
    let (files, index) = (&mut cx.state::<Descriptors>().files, descriptor as usize);
    files.resize(files.len().max(index + 1), None);
    files[index].insert(Arc::new(file)).clone()
}

pub fn file(cx: &mut Realm, descriptor: i32) -> io::Result<Arc<File>> {
    if let Some(Some(file)) = slot(cx, descriptor) {
        return Ok(file.clone());
    }
    let standard = match descriptor {
        0 => io::stdin().as_fd().try_clone_to_owned(),
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => Err(bad_descriptor()),
    };
    Ok(keep(cx, descriptor, standard?.into()))
}

/// Gives the script a file, and returns its descriptor.
pub fn adopt(cx: &mut Realm, file: File) -> i32 {
    keep(cx, file.as_raw_fd(), file).as_raw_fd()
}

pub fn on_close(cx: &mut Realm, hook: CloseHook) {
    cx.state::<Descriptors>().on_close = Some(hook);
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
pub fn close(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let file = slot(cx, descriptor).and_then(Option::take);
    if let (Some(file), Some(hook)) = (&file, cx.state::<Descriptors>().on_close) {
        hook(cx, descriptor, file);
    }
    job::run(cx, args, move || {
        let outcome = match file {
            Some(file) => Arc::into_inner(file).map_or(Ok(()), close_file),
            None if is_standard(descriptor) => Ok(()),
            None => Err(bad_descriptor()),
        };
        outcome.blame("close", &[])
    })
}
