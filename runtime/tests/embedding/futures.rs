//! Promises awaited from Rust, and Rust futures awaited from scripts.

use std::time::Duration;

use jsmelt::{Context, Error, ErrorKind, Function, Promise, Result, function, js};
use tokio::task::{LocalSet, spawn_local};

fn block_on<T>(future: impl Future<Output = T>) -> T {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    LocalSet::new().block_on(&runtime, future)
}

fn context_with_delay() -> Result<Context> {
    let mut cx = Context::new();
    let delay = async |milliseconds: u64| {
        tokio::time::sleep(Duration::from_millis(milliseconds)).await;
        if milliseconds == 0 { Err(Error::new("RangeError", "too soon")) } else { Ok(milliseconds) }
    };
    cx.set_global("delay", function(delay))?;
    Ok(cx)
}

#[test]
fn each_side_awaits_the_other() -> Result<()> {
    block_on(async {
        let mut cx = context_with_delay()?;
        let all: Promise<Vec<u64>> = js! { in cx; Promise.all([delay(3), delay(1), 7]) }?;
        assert_eq!(all.await?, [3, 1, 7]);
        let plain: Promise<u8> = js! { in cx; 5 }?;
        assert_eq!(plain.await?, 5);
        Ok(())
    })
}

#[test]
fn failures_cross_both_ways() -> Result<()> {
    block_on(async {
        let mut cx = context_with_delay()?;
        let caught: Promise<bool> = js! { in cx; delay(0).catch(error => error instanceof RangeError) }?;
        assert!(caught.await?);
        let rejected: Promise<()> = js! { in cx; Promise.reject(new TypeError("no")) }?;
        assert_eq!(rejected.await.unwrap_err().to_string(), "TypeError: no");
        Ok(())
    })
}

#[test]
fn a_callback_may_await_a_promise_of_the_script() -> Result<()> {
    block_on(async {
        let mut cx = context_with_delay()?;
        cx.set_global("double", function(async |n: Promise<u64>| n.await.map(|n| n * 2)))?;
        let result: Promise<u64> = js! { in cx; double(delay(2).then(n => n + 1)) }?;
        assert_eq!(result.await?, 6);
        Ok(())
    })
}

#[test]
fn a_waiting_task_wakes_when_another_settles_the_promise_or_drops_the_context() -> Result<()> {
    block_on(async {
        let mut cx = Context::new();
        let (first, never, resolve): (Promise<u8>, Promise<u8>, Function) = js! { in cx; const { promise, resolve } = Promise.withResolvers(); [promise, new Promise(() => {}), resolve] }?;
        let (first, never) = (spawn_local(first), spawn_local(never));
        tokio::task::yield_now().await;
        let () = resolve.call(&mut cx, (9,))?;
        assert_eq!(first.await.unwrap()?, 9);
        drop(cx);
        assert_eq!(never.await.unwrap().unwrap_err().kind(), ErrorKind::Misuse);
        Ok(())
    })
}

#[test]
fn a_context_can_be_run_until_it_is_idle() -> Result<()> {
    block_on(async {
        let mut cx = context_with_delay()?;
        let () = js! { in cx; delay(1).then(delay).then(n => { globalThis.done = n }); 0 }?;
        cx.until_idle().await?;
        assert_eq!(cx.global::<u8>("done")?, 1);
        Ok(())
    })
}
