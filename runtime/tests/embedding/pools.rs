//! Contexts on threads of their own.

use std::sync::{Arc, Barrier, mpsc};

use futures_util::FutureExt;
use futures_util::future::try_join_all;
use jsmelt::{Context, Error, ErrorKind, Pool, Result, function, js};
use pollster::block_on;

#[test]
fn jobs_run_side_by_side_from_any_thread() -> Result<()> {
    let barrier = Arc::new(Barrier::new(3));
    let pool = Pool::new(3, move || {
        let (mut cx, barrier) = (Context::new(), Arc::clone(&barrier));
        cx.set_global("meet", function(move || barrier.wait().is_leader()))?;
        Ok(cx)
    })?;
    let jobs = try_join_all((0..3).map(|n: u8| pool.clone().run(move |cx| js! { in cx; meet(); @{n} * 2 })));
    let doubled: Vec<u8> = std::thread::spawn(|| block_on(jobs)).join().unwrap()?;
    assert_eq!(doubled, [0, 2, 4]);
    let later = pool.run_async(async |cx: &mut Context| {
        js! { in cx; await new Promise(done => setTimeout(done, 1, 7)) }.await
    });
    assert_eq!(block_on(later).ok(), Some(7));
    Ok(())
}

#[test]
fn a_context_outlives_failed_and_abandoned_jobs() -> Result<()> {
    let (sender, lines) = mpsc::channel();
    let pool = Pool::new(1, move || {
        let (mut cx, sender) = (Context::new(), sender.clone());
        cx.set_console(move |_, line| sender.send(line.to_owned()).unwrap())?;
        Ok(cx)
    })?;
    let () = block_on(
        pool.run(|cx| js! { in cx; globalThis.kept = 1; setTimeout(() => { throw new Error("late") }) }),
    )?;
    assert!(lines.recv().unwrap().starts_with("Error: late"));

    let panicking = pool.run(|_| -> Result<()> { std::panic::resume_unwind(Box::new(7_u8)) });
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| block_on(panicking))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&7_u8));

    let mut endless = Box::pin(pool.run_async::<(), _>(async |cx: &mut Context| {
        js! { in cx; print("waiting"); await new Promise(() => {}) }.await
    }));
    assert!((&mut endless).now_or_never().is_none() && lines.recv().unwrap() == "waiting");
    assert!(pool.run::<(), _>(|cx| js! { in cx; kept++ }).now_or_never().is_none());
    drop(endless);
    assert_eq!(block_on(pool.run(|cx| cx.global("kept"))).ok(), Some(1));
    drop(pool);
    assert!(lines.recv().is_err(), "the thread goes on");
    Ok(())
}

#[test]
fn a_pool_that_cannot_start_says_why() {
    assert_eq!(Pool::new(2, || Err(Error::new("Error", "no"))).unwrap_err().message(), "no");
    assert_eq!(Pool::new(0, || Ok(Context::new())).unwrap_err().kind(), ErrorKind::Misuse);
}
