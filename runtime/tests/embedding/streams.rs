//! Async iterators as streams, and streams as async iterators.

use std::rc::Rc;

use futures_util::{StreamExt, stream};
use jsmelt::{AsyncIter, Context, Result, js};
use pollster::block_on;

#[test]
fn an_async_iterator_is_a_stream() -> Result<()> {
    let items: AsyncIter<u8> = js! {
        (async function* () { yield 1; await new Promise(done => setTimeout(done)); yield 256; yield 3; throw new Error("end") })()
    }?;
    let items: Vec<_> = block_on(items.map(|item| item.map_err(|error| error.to_string())).collect());
    assert_eq!(items, [Ok(1), Err("256 does not fit in u8".into()), Ok(3), Err("Error: end".into())]);
    let plain: AsyncIter<u8> = js!([Promise.resolve(4), 5])?;
    assert_eq!(block_on(plain.map(Result::unwrap).collect::<Vec<_>>()), [4, 5]);
    assert!(js!(({})).map(|_: AsyncIter<u8>| ()).is_err());
    Ok(())
}

#[test]
fn dropping_a_stream_closes_its_iterator() -> Result<()> {
    let mut cx = Context::new();
    let mut items: AsyncIter<u8> = js! { in cx; (async function* () { try { for (;;) yield 1 } finally { globalThis.closed = true } })() }?;
    assert_eq!(block_on(items.next()).transpose()?, Some(1));
    drop(items);
    assert!(cx.global::<bool>("closed")?);
    Ok(())
}

#[test]
fn a_stream_is_an_async_iterator() -> Result<()> {
    let numbers = jsmelt::stream(stream::iter(["1", "x", "3"]).map(str::parse::<u8>));
    let steps = js! {
        const it = @{numbers}, steps = await Promise.allSettled([it.next(), it.next(), it.next(), it.next(), it.next()]);
        steps.map(({ value, reason }) => reason?.message ?? String(value.done || value.value)).join()
    };
    assert_eq!(block_on::<_>(steps).ok(), Some("1,invalid digit found in string,3,true,true".to_owned()));

    let witness = Rc::new(());
    let held = Rc::clone(&witness);
    let endless =
        jsmelt::stream(stream::iter([7]).chain(stream::pending()).map(move |n| n + Rc::strong_count(&held)));
    let first =
        js! { const it = @{endless}; for await (const n of it) { globalThis.waiting = it.next(); return n } };
    assert_eq!((block_on(first).ok(), Rc::strong_count(&witness)), (Some(9), 1));
    Ok(())
}
