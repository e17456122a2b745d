//! The running process: its arguments, its folder and its clock.

use std::sync::LazyLock;
use std::time::Instant;
use std::{env, process};

use jsmelt_builtins::language;
use jsmelt_builtins::support::*;
use jsmelt_core::Termination;

use crate::failure::OrThrow;
use crate::{environment, identity, os_text};

pub const PLATFORM: &str = if cfg!(target_os = "macos") { "darwin" } else { env::consts::OS };

/// The milliseconds since the first call.
pub fn now() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64() * 1e3
}

pub static PROCESS: Intrinsic = namespace(&[
    system!("pid", |cx, _| Ok(process::id().into())),
    system!("parentPid", |cx, _| Ok(std::os::unix::process::parent_id().into())),
    system!("argv", |cx, _| identity::arguments(cx)),
    system!("executable", |cx, _| identity::executable(cx).and_then(|path| os_text(cx, path))),
    system!("cwd", |cx, _| env::current_dir().or_throw(cx, "uv_cwd", &[]).and_then(|path| os_text(cx, path))),
    method("isConfined", 0, |cx, _, _| Ok(environment::is_all_there_is(cx).into())),
    method("isModuleWaiting", 0, |cx, _, _| Ok(language::is_module_waiting(cx).into())),
    method("exit", 1, |cx, _, args| {
        args.get(0).to_int32(cx).and_then(|status| Err(cx.terminate(Termination::Exit(status))))
    }),
]);
