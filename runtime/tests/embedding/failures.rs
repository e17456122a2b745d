//! A call that fails leaves nothing for the next one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use jsmelt::{Context, ErrorKind, Result, function, js};
use serde::{Deserialize, Deserializer};

use crate::failure;

#[test]
fn the_jobs_of_a_call_that_throws_run_within_it() -> Result<()> {
    let mut cx = Context::new();
    let error = failure(js! { in cx;
        globalThis.log = [];
        Promise.reject(new Error("unhandled"));
        Promise.resolve().then(() => { log.push("job"); throw new Error("in a job") });
        throw new Error("first");
    });
    assert_eq!(error.message(), "first");
    let log: Vec<String> = js! { in cx; log.push("next call"); log }?;
    assert_eq!(log, ["job", "next call"]);
    Ok(())
}

#[test]
fn only_the_first_of_several_rejections_is_reported() {
    let mut cx = Context::new();
    let error = failure(js! { in cx; for (const text of "abc") Promise.reject(new Error(text)) });
    assert_eq!(error.message(), "a");
    assert_eq!(js! { in cx; 1 }.ok(), Some(1));
}

#[test]
fn a_result_that_does_not_convert_leaves_no_rejection() {
    let mut cx = Context::new();
    let result: Result<u8> = js! { in cx; Promise.reject(1); "text" };
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(js! { in cx; 1 }.ok(), Some(1));
}

#[test]
fn a_stopped_script_loses_its_jobs() {
    let mut cx = Context::builder().deadline(Duration::from_millis(20)).build();
    let stopped = failure(js! { in cx;
        Promise.reject(1);
        Promise.resolve().then(() => globalThis.ran = true);
        for (;;) {}
    });
    let thrown = failure(js! { in cx;
        function again() { Promise.resolve().then(again); Promise.resolve().then(again); throw 1 }
        again()
    });
    assert_eq!([stopped.kind(), thrown.kind()], [ErrorKind::Deadline, ErrorKind::Exception]);
    cx.set_deadline(Duration::from_secs(3600));
    assert_eq!(js! { in cx; 1 }.ok(), Some(1));
    assert_eq!(cx.global("ran").ok(), Some(None::<bool>));
}

#[test]
fn a_panic_leaves_no_job() {
    struct Explosive;
    impl<'de> Deserialize<'de> for Explosive {
        fn deserialize<D: Deserializer<'de>>(_: D) -> std::result::Result<Self, D::Error> {
            std::panic::resume_unwind(Box::new(()))
        }
    }
    let mut cx = Context::new();
    let explode = function(|| -> u8 { std::panic::resume_unwind(Box::new(())) });
    let in_callback = || -> Result<()> {
        js! { in cx; Promise.reject(1); @{explode}() }
    };
    assert!(catch_unwind(AssertUnwindSafe(in_callback)).is_err());
    assert_eq!(js! { in cx; 1 }.ok(), Some(1));
    let in_conversion = || -> Result<Explosive> {
        js! { in cx; Promise.reject(1) }
    };
    assert!(catch_unwind(AssertUnwindSafe(in_conversion)).is_err());
    assert_eq!(js! { in cx; 1 }.ok(), Some(1));
}

#[test]
fn a_failure_inside_a_callback_spares_the_outer_jobs() {
    let mut cx = Context::new();
    let fails = function(|cx: &mut Context| failure(js! { in cx; throw 1 }).kind() == ErrorKind::Exception);
    let started: Result<Vec<bool>> =
        js! { in cx; Promise.resolve().then(() => globalThis.ran = true); [@{fails}(), "ran" in globalThis] };
    assert_eq!(started.unwrap(), [true, false]);
    assert_eq!(cx.global("ran").ok(), Some(true));
}

#[test]
#[cfg(feature = "node")]
fn a_stopped_script_loses_its_ticks() -> Result<()> {
    jsmelt::include_js!(mod ticks = "tests/embedding/js/ticks.mjs");
    let mut cx = Context::builder().allow_system(true).build();
    assert_eq!(failure(ticks::queue_and_exit(&mut cx)).kind(), ErrorKind::Exit(2));
    js! { in cx; 1 }
}
