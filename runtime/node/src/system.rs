//! The rarer calls about the machine and the process: its users, its priority, what it has used, and its replacement.

use std::ffi::CString;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::{env, io, thread};

use jsmelt_builtins::support::*;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use nix::unistd::{self, Gid, Group, Uid, User};
use rustix::fs::Mode;
use rustix::io::Errno;
use rustix::process::{Pid, getpriority_process, setpriority_process};

use crate::failure::{self, OrThrow};
use crate::files::job::place_argument;
use crate::{array_of, done, network, os_text, strings, terminal};

pub static SYSTEM: Intrinsic = namespace(&[
    method("errorNumbers", 0, failure::error_numbers),
    method("errorMeaning", 1, failure::error_meaning),
    method("heapSize", 0, |cx, _, _| Ok(cx.heap_size().into())),
    method("parallelism", 0, |_, _, _| Ok(thread::available_parallelism().map_or(1, usize::from).into())),
    system!("homeFolder", |cx, _| env::home_dir().map_or(Ok(Value::UNDEFINED), |path| os_text(cx, path))),
    system!("interfaces", |cx, _| network::interfaces(cx)),
    system!("uname", |cx, _| {
        let names = rustix::system::uname();
        let names = [names.sysname(), names.nodename(), names.release(), names.version(), names.machine()];
        array_of(cx, names, |cx, name| text_value(cx, &name.to_string_lossy()))
    }),
    system!("chdir", |cx, args| {
        let ((place, path), before) = (place_argument(cx, args)?, env::current_dir().unwrap_or_default());
        env::set_current_dir(place.on_disk()).or_throw(cx, "chdir", &[&before, &path]).map(done)
    }),
    system!("ids", |cx, _| {
        use rustix::process::{getegid, geteuid, getgid, getuid};
        let ids = [getuid().as_raw(), geteuid().as_raw(), getgid().as_raw(), getegid().as_raw()];
        array_of(cx, ids, |_, id| Ok(id.into()))
    }),
    system!("initGroups", |cx, args| init_groups(cx, args)),
    system!("usage", |cx, args| usage(
        cx,
        if args.get(0).to_boolean() { THIS_THREAD } else { UsageWho::RUSAGE_SELF }
    )),
    system!("umask", |cx, args| {
        let mask = Mode::from_bits_truncate(args.get(0).to_uint32(cx)? as _);
        Ok(Value::int(rustix::process::umask(mask).bits() as i32))
    }),
    system!("groups", |cx, _| groups(cx)),
    system!("setId", |cx, args| set_id(cx, args)),
    system!("setGroups", |cx, args| set_groups(cx, args)),
    system!("findUser", |cx, args| find_user(cx, args.get(0))),
    system!("findGroup", |cx, args| {
        let group = Group::from_name(&args.get(0).to_rust_string(cx)?).ok().flatten();
        Ok(group.map_or(Value::UNDEFINED, |group| group.gid.as_raw().into()))
    }),
    system!("priority", |cx, args| with_process(cx, args, "getpriority", getpriority_process)
        .map(Value::int)),
    system!("setPriority", |cx, args| {
        let priority = args.get(1).to_int32(cx)?;
        with_process(cx, args, "setpriority", |id| setpriority_process(id, priority)).map(done)
    }),
    system!("abort", |cx, _| {
        terminal::restore();
        std::process::abort()
    }),
    system!("execute", |cx, args| execute(cx, args)),
]);

#[cfg(target_os = "linux")]
const THIS_THREAD: UsageWho = UsageWho::RUSAGE_THREAD;
#[cfg(not(target_os = "linux"))]
const THIS_THREAD: UsageWho = UsageWho::RUSAGE_SELF;

fn usage(cx: &mut Realm, user: UsageWho) -> Result<Value> {
    let used = getrusage(user).map_err(io::Error::from).or_throw(cx, "getrusage", &[])?;
    let times = [used.user_time(), used.system_time()].map(|time| time.num_microseconds() as f64);
    let counts = [
        used.max_rss(),
        used.shared_integral(),
        used.unshared_data_integral(),
        used.unshared_stack_integral(),
        used.minor_page_faults(),
        used.major_page_faults(),
        used.full_swaps(),
        used.block_reads(),
        used.block_writes(),
        used.ipc_sends(),
        used.ipc_receives(),
        used.signals(),
        used.voluntary_context_switches(),
        used.involuntary_context_switches(),
    ];
    array_of(cx, times.into_iter().chain(counts.map(|count| count as f64)), |_, count| Ok(count.into()))
}

/// As in Node, the effective group is always among them.
fn groups(cx: &mut Realm) -> Result<Value> {
    let mut ids = rustix::process::getgroups().map_err(io::Error::from).or_throw(cx, "getgroups", &[])?;
    let own = rustix::process::getegid();
    if !ids.contains(&own) {
        ids.push(own);
    }
    array_of(cx, ids, |_, id| Ok(id.as_raw().into()))
}

/// Takes the name of the call, and the id.
fn set_id(cx: &mut Realm, args: Args) -> Result<Value> {
    let (call, id) = (args.get(0).to_rust_string(cx)?, args.get(1).to_uint32(cx)?);
    let (syscall, outcome) = match &*call {
        "setuid" => ("setuid", unistd::setuid(Uid::from_raw(id))),
        "seteuid" => ("seteuid", unistd::seteuid(Uid::from_raw(id))),
        "setgid" => ("setgid", unistd::setgid(Gid::from_raw(id))),
        _ => ("setegid", unistd::setegid(Gid::from_raw(id))),
    };
    outcome.map_err(io::Error::from).or_throw(cx, syscall, &[]).map(done)
}

/// Takes the name of a user, and a further group.
fn init_groups(cx: &mut Realm, args: Args) -> Result<Value> {
    let user = CString::new(args.get(0).to_rust_string(cx)?).unwrap_or_default();
    let group = Gid::from_raw(args.get(1).to_uint32(cx)?);
    #[cfg(not(target_vendor = "apple"))]
    let outcome = unistd::initgroups(&user, group).map_err(io::Error::from);
    #[cfg(target_vendor = "apple")]
    let outcome = Err((user, group, io::Error::from(Errno::NOTSUP)).2);
    outcome.or_throw(cx, "initgroups", &[]).map(done)
}

fn set_groups(cx: &mut Realm, args: Args) -> Result<Value> {
    let list = args.get(0).to_object(cx)?.to_list(cx)?;
    let ids: Vec<Gid> = list.iter().map(|id| id.to_uint32(cx).map(Gid::from_raw)).collect::<Result<_>>()?;
    #[cfg(not(target_vendor = "apple"))]
    let outcome = unistd::setgroups(&ids).map_err(io::Error::from);
    #[cfg(target_vendor = "apple")]
    let outcome = Err((ids, io::Error::from(Errno::NOTSUP)).1);
    outcome.or_throw(cx, "setgroups", &[]).map(done)
}

fn find_user(cx: &mut Realm, name_or_id: Value) -> Result<Value> {
    let found = if name_or_id.is_string() {
        User::from_name(&name_or_id.to_rust_string(cx)?)
    } else {
        User::from_uid(Uid::from_raw(name_or_id.to_uint32(cx)?))
    };
    let Ok(Some(user)) = found else { return Ok(Value::UNDEFINED) };
    let fields = [
        ("uid", user.uid.as_raw().into()),
        ("gid", user.gid.as_raw().into()),
        ("username", os_text(cx, user.name)?),
        ("homedir", os_text(cx, user.dir)?),
        ("shell", os_text(cx, user.shell)?),
    ];
    Ok(record_of(cx, fields).into())
}

/// The first argument is a process, or 0 for this one.
fn with_process<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &'static str,
    call: impl FnOnce(Option<Pid>) -> rustix::io::Result<T>,
) -> Result<T> {
    let id = args.get(0).to_int32(cx)?;
    let outcome = if id < 0 { Err(Errno::SRCH) } else { call(Pid::from_raw(id)) };
    outcome.map_err(io::Error::from).or_throw(cx, syscall, &[])
}

/// Takes a path, the arguments from the program's name on, and names and values of variables in turn.
fn execute(cx: &mut Realm, args: Args) -> Result<Value> {
    let (path, words, variables) =
        (args.get(0).to_rust_string(cx)?, strings(cx, args.get(1))?, strings(cx, args.get(2))?);
    let mut command = Command::new(Path::new(".").join(&path));
    command.arg0(words.first().unwrap_or(&path)).args(words.iter().skip(1));
    command.env_clear().envs(variables.as_chunks().0.iter().map(|[name, value]| (name, value)));
    terminal::restore();
    Err(command.exec()).or_throw(cx, "execve", &[Path::new(&path)])
}
