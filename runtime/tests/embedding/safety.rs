//! Uses of the API that would be undefined behaviour, a hang or a leak if it were careless.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::thread;
use std::time::{Duration, Instant};

use jsmelt::{Context, ErrorKind, Function, Object, Result, Value, function, js};
use serde::ser::{Serialize, SerializeSeq, Serializer};

use crate::failure;

fn churn(cx: &mut Context) -> Result<usize> {
    let () = js! { in cx; for (let i = 0; i < 200; i++) globalThis.junk = [{ i }, "text" + i]; }?;
    cx.collect_garbage()
}

#[test]
fn a_boxed_handle_survives_collections() -> Result<()> {
    let mut cx = Context::new();
    let boxes: Vec<Box<Object>> =
        (0..20).map(|id| js! { in cx; ({ name: "box " + @{id} }) }).collect::<Result<_>>()?;
    churn(&mut cx)?;
    for (id, handle) in boxes.iter().enumerate() {
        assert_eq!(handle.get::<String>(&mut cx, "name")?, format!("box {id}"));
    }
    Ok(())
}

#[test]
fn a_boxed_serializer_survives_collections() {
    struct Boxing;
    impl Serialize for Boxing {
        fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
            let mut list = std::hint::black_box(Box::new(serializer.serialize_seq(None)?));
            (0..50).try_for_each(|index| list.serialize_element(&[index.to_string()]))?;
            list.end()
        }
    }
    assert_eq!(js!(@{Boxing}.reduce((sum, [text]) => sum + Number(text), 0)).ok(), Some(1225));
}

#[test]
fn a_handle_is_refused_by_another_context() -> Result<()> {
    let (mut home, mut away) = (Context::new(), Context::new());
    let object: Object = js! { in home; ({ x: 1 }) }?;
    for error in [failure(object.get(&mut away, "x")), failure(js! { in away; @{[&object]} })] {
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::Misuse, "this handle belongs to another context")
        );
    }
    assert_eq!(object.get::<u8>(&mut home, "x")?, 1);
    Ok(())
}

#[test]
fn a_handle_may_outlive_its_context() -> Result<()> {
    let orphan: Function = js! { in Context::new(); () => 1 }?;
    let error = failure(orphan.clone().call(&mut Context::new(), ()));
    assert_eq!(error.message(), "this handle belongs to a context that was dropped");
    Ok(())
}

#[test]
fn a_callback_may_swap_its_context_away() -> Result<()> {
    let mut cx = Context::new();
    let swap = function(|cx: &mut Context| *cx = Context::new());
    assert_eq!(js! { in cx; const kept = [1, 2]; @{swap}(); kept.concat(3) }.ok(), Some([1, 2, 3]));
    Ok(())
}

#[test]
fn a_callback_can_run_blocks_in_the_context_that_called_it() {
    fn depth(n: u32) -> Result<String> {
        js! { const mine = ["level " + @{n}]; (@{n} ? @{function(depth)}(@{n} - 1) + ", " : "") + mine[0] }
    }
    assert_eq!(depth(2).unwrap(), "level 0, level 1, level 2");
}

#[test]
fn a_block_inside_a_conversion_is_refused() {
    struct Meddling;
    impl Serialize for Meddling {
        fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
            serializer.serialize_bool(failure(js!(1)).kind() == ErrorKind::Misuse)
        }
    }
    assert_eq!(js!(@{Meddling}).ok(), Some(true));
}

#[test]
fn a_panic_in_a_callback_reaches_rust_and_leaves_the_context_usable() {
    let mut cx = Context::new();
    cx.set_global("explode", function(|| -> u8 { std::panic::resume_unwind(Box::new("boom")) })).unwrap();
    let run = || -> Result<()> {
        js! { in cx; try { [1].map(explode) } catch { globalThis.caught = true } }
    };
    assert_eq!(catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast_ref(), Some(&"boom"));
    churn(&mut cx).unwrap();
    assert_eq!(js! { in cx; typeof caught }.ok(), Some("undefined".to_string()));
}

#[test]
fn a_closure_is_dropped_outside_the_collector() -> Result<()> {
    struct RunsScript(Rc<std::cell::Cell<u32>>);
    impl Drop for RunsScript {
        fn drop(&mut self) {
            self.0.set(self.0.get() + js!([1].length).unwrap_or(0));
        }
    }
    let drops = Rc::new(std::cell::Cell::new(0));
    for _ in 0..20 {
        let guard = RunsScript(Rc::clone(&drops));
        let () = js!(@{function(move || guard.0.get())}())?;
    }
    let () = js!(@{function(|cx: &mut Context| cx.collect_garbage())}())?;
    assert!(drops.get() >= 10, "{} of 20 were dropped", drops.get());
    Ok(())
}

#[test]
fn recursion_on_a_small_stack_is_a_range_error() {
    fn through_rust() -> Result<()> {
        js!(@{function(through_rust)}())
    }
    let names = thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let deep: Result<serde_json::Value> =
            js! { let nest = []; for (let i = 0; i < 2000; i++) nest = [nest]; nest };
        [failure(js! { function dive() { dive() } dive() }), failure(through_rust()), deep.unwrap_err()]
    });
    assert_eq!(names.unwrap().join().unwrap().map(|error| error.name().to_string()), ["RangeError"; 3]);
}

#[test]
fn a_deadline_stops_every_kind_of_endless_script() {
    let mut cx = Context::builder().deadline(Duration::from_millis(20)).build();
    let relay = function(|cx: &mut Context, inner: Function| inner.call::<()>(cx, ()));
    let endless = [
        js! { in cx; for (;;) try { for (;;) {} } catch {} finally { continue } },
        js! { in cx; function fork(n) { if (n) { fork(n - 1); fork(n - 1) } } fork(100) },
        js! { in cx; function again() { Promise.resolve().then(again) } again() },
        js! { in cx; try { @{relay}(() => { for (;;) {} }) } catch {} },
        js! { in cx; Array.prototype.indexOf.call({ length: 2 ** 53 }, 1) },
        js! { in cx; r#" /^(a*)*\1$/.test("a".repeat(100) + "!") "# },
    ];
    assert_eq!(endless.map(|result| failure(result).kind()), [ErrorKind::Deadline; 6]);

    cx.set_deadline(Instant::now() + Duration::from_secs(3600));
    assert_eq!(js! { in cx; let n = 0; while (n < 10000) n++; n }.ok(), Some(10_000));
}

#[test]
fn a_memory_limit_stops_a_script_and_spares_the_context() {
    let mut cx = Context::builder().memory_limit(1 << 20).build();
    let greedy = [
        js! { in cx; const all = []; try { for (;;) all.push(new Array(500).fill(0)) } catch {} },
        js! { in cx; "x".repeat(1 << 28).toUpperCase() },
        js! { in cx; new ArrayBuffer(1 << 30) },
    ];
    assert_eq!(greedy.map(|result| failure(result).kind()), [ErrorKind::MemoryLimit; 3]);
    assert_eq!(
        js! { in cx; let last; for (let i = 0; i < 1000; i++) last = new Array(500).fill(i); last[0] }.ok(),
        Some(999)
    );
}

#[test]
fn eight_threads_each_have_their_own_context() {
    let start = std::sync::Barrier::new(8);
    let work = |id: u32| {
        start.wait();
        js! { (globalThis.mine ??= []).push(...Array.from({ length: 300 }, () => ({ id: @{id} }))); mine.reduce((sum, item) => sum + item.id, 0) }
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|id| scope.spawn(move || work(id))).collect();
        let sums: Vec<u32> = threads.into_iter().map(|thread| thread.join().unwrap().unwrap()).collect();
        assert_eq!(sums, Vec::from_iter((0..8).map(|id| id * 300)));
    });
}

#[test]
fn dropping_a_context_drops_its_closures_even_if_they_hold_handles() -> Result<()> {
    let (mut cx, witness) = (Context::new(), Rc::new(()));
    let held: (Value, _) = (js! { in cx; globalThis }?, Rc::clone(&witness));
    cx.set_global("f", function(move || held.clone().0))?;
    drop(cx);
    assert_eq!(Rc::strong_count(&witness), 1);
    Ok(())
}
