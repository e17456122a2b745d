//! Scripts on stacks that are not the thread's own.

use std::thread;

use jsmelt::{Context, Function, Result, function, js};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::failure;

/// Runs `body` on a new thread, whose stack lies below a gap into which new stacks may be mapped.
fn below_a_gap(body: impl FnOnce() + Send + 'static) {
    let (start, wait) = std::sync::mpsc::channel();
    let thread = stacker::grow(16 << 20, || {
        // An odd size, so that the system does not reuse another thread's stack.
        thread::Builder::new().stack_size(20 << 20).spawn(move || wait.recv().map(|()| body()))
    });
    start.send(()).unwrap();
    thread.unwrap().join().unwrap().unwrap();
}

fn keeps_values_across(kilobytes: usize) {
    let mut cx = Context::new();
    let elsewhere = function(move |cx: &mut Context, inner: Function| {
        stacker::grow(kilobytes << 10, || cx.collect_garbage().and_then(|_| inner.call::<String>(cx, ())))
    });
    let text: Result<String> = js! { in cx;
        function level(n) {
            const mine = { list: ["level " + n] };
            const below = n ? @{elsewhere}(() => level(n - 1)) : "";
            for (let i = 0; i < 50; i++) globalThis.junk = { list: ["junk " + i] };
            return below + mine.list[0] + ";";
        }
        level(3)
    };
    assert_eq!(text.unwrap(), "level 0;level 1;level 2;level 3;");
}

#[test]
fn values_survive_a_callback_that_enters_again_on_a_grown_stack() {
    for kilobytes in [128, 1024] {
        keeps_values_across(kilobytes);
        below_a_gap(move || keeps_values_across(kilobytes));
    }
}

fn dive(cx: &mut Context) -> Result<()> {
    js! { in cx; function dive() { dive() } dive() }
}

#[test]
fn runaway_recursion_on_a_small_grown_stack_is_a_range_error() {
    below_a_gap(|| {
        let mut cx = Context::new();
        for kilobytes in [24, 32, 64, 128, 300] {
            let outermost = stacker::grow(kilobytes << 10, || dive(&mut cx));
            let relay = function(move |cx: &mut Context| stacker::grow(kilobytes << 10, || dive(cx)));
            let nested = js! { in cx; @{relay}() };
            assert_eq!([failure(outermost).name(), failure(nested).name()], ["RangeError"; 2]);
        }
    });
}

#[test]
fn the_depth_limit_comes_back_after_a_grown_stack() {
    below_a_gap(|| {
        let relay = function(|cx: &mut Context| stacker::grow(64 << 10, || dive(cx)).is_err());
        let depth: Result<u32> = js! { @{relay}(); const down = n => n && 1 + down(n - 1); down(500) };
        assert_eq!(depth.unwrap(), 500);
    });
}

/// Converts its content on another stack, as `serde_stacker` does.
#[derive(Debug)]
struct Elsewhere<T>(T);

impl<T: Serialize> Serialize for Elsewhere<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        stacker::grow(256 << 10, || self.0.serialize(serializer))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Elsewhere<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        stacker::grow(256 << 10, || T::deserialize(deserializer).map(Elsewhere))
    }
}

#[test]
fn a_conversion_that_changes_stack_takes_plain_values_and_refuses_the_rest() {
    below_a_gap(|| {
        let text: Vec<Elsewhere<String>> = js!([@{["a", "b"].map(Elsewhere)}.join("") + "c"]).unwrap();
        assert_eq!(text[0].0, "abc");
        let read: Result<Elsewhere<serde_json::Value>> = js!(({ get x() { return this.x } }));
        for error in [read.unwrap_err(), failure(js!(@{Elsewhere([1, 2])}))] {
            assert_eq!(error.to_string(), "RangeError: A conversion cannot move to another stack");
        }
    });
}
