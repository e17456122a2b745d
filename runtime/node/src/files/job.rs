//! A call on the file system, in a form that either this thread or another can make.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use jsmelt_builtins::support::*;

use super::descriptors::{adopt, file};
use super::names::{name_value, path_of};
use super::place::Place;
use crate::failure::{Blame, Failure, OrThrow};

/// The result of a call, which becomes a value on the script's own thread.
pub trait Answer: Send + 'static {
    /// `args` are those of the call.
    fn into_value(self: Box<Self>, cx: &mut Realm, args: Args) -> Result<Value>;
}

pub type Outcome = std::result::Result<Box<dyn Answer>, Failure>;
pub type Job = Box<dyn FnOnce() -> Outcome + Send>;

#[derive(Default)]
enum Mode {
    #[default]
    Direct,
    Preparing,
    Prepared(Job),
}

trace_fields!(Mode);

/// Calls a function of the binding, which hands over its job and does not run it.
pub fn prepare(cx: &mut Realm, function: Value, args: &[Value]) -> Result<Job> {
    *cx.state() = Mode::Preparing;
    let called = function.call(cx, Value::UNDEFINED, args);
    match (called, std::mem::take(cx.state())) {
        (Err(throw), _) => Err(throw),
        (_, Mode::Prepared(job)) => Ok(job),
        _ => Err(cx.type_error("This call cannot be made on another thread")),
    }
}

pub fn conclude(cx: &mut Realm, outcome: Outcome, args: Args) -> Result<Value> {
    outcome.map_err(|failure| failure.throw(cx))?.into_value(cx, args)
}

#[inline(never)]
fn run_boxed(cx: &mut Realm, args: Args, job: Job) -> Result<Value> {
    match cx.state() {
        mode @ Mode::Preparing => *mode = Mode::Prepared(job),
        _ => return conclude(cx, job(), args),
    }
    Ok(Value::UNDEFINED)
}

pub fn run<T: Answer>(
    cx: &mut Realm,
    args: Args,
    job: impl FnOnce() -> std::result::Result<T, Failure> + Send + 'static,
) -> Result<Value> {
    run_boxed(cx, args, Box::new(|| Ok(Box::new(job()?))))
}

/// What the first argument leads to, and the path as the script wrote it.
#[inline(never)]
pub fn place_argument(cx: &mut Realm, args: Args) -> Result<(Place, PathBuf)> {
    path_of(cx, args.get(0)).map(|path| (Place::of(cx, &path), path))
}

/// Makes a system call on what the first argument leads to.
pub fn on_place<T: Answer>(
    cx: &mut Realm,
    args: Args,
    syscall: &'static str,
    call: impl FnOnce(&Place) -> io::Result<T> + Send + 'static,
) -> Result<Value> {
    let (place, path) = place_argument(cx, args)?;
    run(cx, args, move || call(&place).blame(syscall, &[&path]))
}

/// The same, for a call that changes it.
pub fn on_path<T: Answer>(
    cx: &mut Realm,
    args: Args,
    syscall: &'static str,
    call: impl FnOnce(&Path) -> io::Result<T> + Send + 'static,
) -> Result<Value> {
    on_place(cx, args, syscall, |place| call(place.writable()?))
}

/// Makes a system call from one place to another, which it changes.
pub fn on_two_paths(
    cx: &mut Realm,
    args: Args,
    syscall: &'static str,
    call: impl FnOnce(&Place, &Path) -> io::Result<()> + Send + 'static,
) -> Result<Value> {
    let ((source, from), (target, to)) =
        (place_argument(cx, args)?, place_argument(cx, Args::new(args.rest(1)))?);
    run(cx, args, move || {
        target.writable().and_then(|path| call(&source, path)).blame(syscall, &[&from, &to])
    })
}

/// Makes a system call on the open file that the first argument names.
pub fn on_file<T: Answer>(
    cx: &mut Realm,
    args: Args,
    syscall: &'static str,
    call: impl FnOnce(&File) -> io::Result<T> + Send + 'static,
) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let file = file(cx, descriptor).or_throw(cx, syscall, &[])?;
    run(cx, args, move || call(&file).blame(syscall, &[]))
}

impl Answer for () {
    fn into_value(self: Box<Self>, _: &mut Realm, _: Args) -> Result<Value> {
        Ok(Value::UNDEFINED)
    }
}

impl Answer for usize {
    fn into_value(self: Box<Self>, _: &mut Realm, _: Args) -> Result<Value> {
        Ok((*self).into())
    }
}

impl Answer for File {
    fn into_value(self: Box<Self>, cx: &mut Realm, _: Args) -> Result<Value> {
        Ok(adopt(cx, *self).into())
    }
}

impl Answer for PathBuf {
    fn into_value(self: Box<Self>, cx: &mut Realm, _: Args) -> Result<Value> {
        name_value(cx, *self)
    }
}

impl Answer for Option<PathBuf> {
    fn into_value(self: Box<Self>, cx: &mut Realm, _: Args) -> Result<Value> {
        self.map_or(Ok(Value::UNDEFINED), |path| name_value(cx, path))
    }
}
