//! The running process: its arguments, environment and clock.

use std::sync::LazyLock;
use std::time::Instant;
use std::{env, process, thread};

use jsmelt_builtins::language;
use jsmelt_builtins::support::*;
use jsmelt_core::Termination;

use crate::failure::OrThrow;
use crate::files::with_place;
use crate::{array_of, child, environment, identity, os_text, signal_handlers, wait};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub static PROCESS: Intrinsic = namespace(&[
    text("os", env::consts::OS),
    text("arch", env::consts::ARCH),
    system!("pid", |cx, _| Ok(process::id().into())),
    system!("parentPid", |cx, _| Ok(std::os::unix::process::parent_id().into())),
    system!("ids", |cx, _| {
        use rustix::process::{getegid, geteuid, getgid, getuid};
        let ids = [getuid().as_raw(), geteuid().as_raw(), getgid().as_raw(), getegid().as_raw()];
        array_of(cx, ids, |_, id| Ok(id.into()))
    }),
    system!("argv", |cx, _| identity::arguments(cx)),
    system!("executable", |cx, _| identity::executable(cx).and_then(|path| os_text(cx, path))),
    method("environment", 0, |cx, _, _| environment::variables(cx)),
    method("isConfined", 0, |cx, _, _| Ok(environment::is_all_there_is(cx).into())),
    system!("cwd", |cx, _| env::current_dir().or_throw(cx, "uv_cwd", &[]).and_then(|path| os_text(cx, path))),
    system!("chdir", |cx, args| with_place(cx, args, "chdir", |place| env::set_current_dir(place.on_disk()))
        .map(|()| Value::UNDEFINED)),
    system!("start", |cx, args| child::start(cx, args)),
    system!("kill", |cx, args| child::kill(cx, args)),
    system!("catchSignal", |cx, args| signal_handlers::catch(cx, args)),
    system!("releaseSignal", |cx, args| signal_handlers::release(cx, args)),
    system!("takeSignals", |cx, args| signal_handlers::take(cx, args)),
    method("parallelism", 0, |_, _, _| Ok(thread::available_parallelism().map_or(1, usize::from).into())),
    method("isModuleWaiting", 0, |cx, _, _| Ok(language::is_module_waiting(cx).into())),
    method("heapSize", 0, |cx, _, _| Ok(cx.heap_size().into())),
    method("now", 0, |_, _, _| Ok((START.elapsed().as_secs_f64() * 1e3).into())),
    method("wait", 2, wait::wait),
    method("exit", 1, |cx, _, args| {
        args.get(0).to_int32(cx).and_then(|status| Err(cx.terminate(Termination::Exit(status))))
    }),
]);
