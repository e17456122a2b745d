//! The realm that a test262 test runs in. Each batch of compiled tests includes this file's text too.

use std::process::ExitCode;

use jsmelt::raw::{
    Args, ArrayBuffer, Attributes, Intrinsic, Member, Realm, Result, Value, eval, host, parts, promise,
};

static HOST: Intrinsic = Intrinsic {
    create: |cx| {
        let object = cx.new_object();
        object.init(cx, "global", cx.global_object(), Attributes::ALL);
        object
    },
    members: &[
        Member::method("detachArrayBuffer", 1, detach),
        Member::method("evalScript", 1, |cx, _, args| {
            args.get(0).to_string(cx).and_then(|text| eval::run_script(cx, text))
        }),
        Member::method("gc", 0, |cx, _, _| {
            cx.collect_garbage();
            Ok(Value::UNDEFINED)
        }),
    ],
};

static GLOBALS: &[Member] = &[Member::object("$262", &HOST)];

fn detach(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some(buffer) = args.get(0).downcast::<ArrayBuffer>().filter(|buffer| !buffer.read(cx).is_shared)
    else {
        return Err(cx.type_error("only an ArrayBuffer can be detached"));
    };
    let buffer = buffer.write(cx);
    (buffer.bytes, buffer.is_detached) = (Vec::new(), true);
    Ok(Value::UNDEFINED)
}

/// Runs `scripts`, then the jobs that they leave. An unhandled rejection does not fail a test.
pub fn main(scripts: impl FnOnce(&mut Realm) -> Result<()>) -> ExitCode {
    host::new_realm(parts::ALL, jsmelt::raw::trust!(unsafe)).enter(|cx| {
        cx.global_object().install(cx, GLOBALS);
        match scripts(cx).and_then(|()| promise::drain_jobs(cx)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(_) => host::report_failure(cx),
        }
    })
}
