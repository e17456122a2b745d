//! The samples of the manual that no other test or example holds.

use std::time::Duration;

use jsmelt::{Context, Function, Pool, Result, include_js, js};

include_js!(mod shapes = "tests/embedding/js/shapes.mjs");

#[test]
fn the_macro() -> Result<()> {
    let n = 20;
    let fib: u32 = jsmelt::js! {
        function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
        fib(@{n})
    }?;
    assert_eq!(fib, 6765);
    Ok(())
}

#[test]
fn an_export() -> Result<()> {
    let mut cx = Context::new();
    let area: f64 = shapes::area(&mut cx, 2.0, 3.0)?;
    assert_eq!(area, 6.0);
    Ok(())
}

#[test]
fn a_context() -> Result<()> {
    let mut cx = Context::builder().memory_limit(16 << 20).deadline(Duration::from_secs(1)).build();
    cx.set_global("parse", jsmelt::function(|text: String| text.parse::<u8>()))?;
    let sum: Function = js! { in cx; (a, b) => parse(a) + parse(b) }?;
    assert_eq!(sum.call::<u32>(&mut cx, ("40", "2"))?, 42);
    Ok(())
}

#[test]
fn a_pool() -> Result<()> {
    pollster::block_on(async {
        let pool = Pool::new(4, || {
            let mut cx = Context::new();
            shapes::load(&mut cx).map(|()| cx)
        })?;
        let area: f64 = pool.run(|cx| shapes::area(cx, 2.0, 3.0)).await?;
        assert_eq!(area, 6.0);
        Ok(())
    })
}
