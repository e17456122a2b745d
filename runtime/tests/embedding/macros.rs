//! `js!` and `include_js!`.

use std::cell::RefCell;

use jsmelt::{Context, Result, include_js, js};

use crate::failure;

include_js!(mod counter = "tests/embedding/js/counter.js");
include_js!(pub(crate) mod shapes = "tests/embedding/js/shapes.mjs");

#[test]
fn the_last_expression_is_the_result() -> Result<()> {
    let n = 10;
    let fib: u32 = js! {
        function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
        fib(@{n})
    }?;
    assert_eq!(fib, 55);
    assert_eq!(js!("text").ok(), Some("text".to_string()));
    assert_eq!(js!(if (@{n} > 5) return 1; 2).ok(), Some(1));
    assert_eq!(js!().ok(), Some(None::<u8>));
    Ok(())
}

#[test]
fn line_breaks_and_joined_operators_survive() -> Result<()> {
    let results: (i32, i32, bool, Option<u8>, Option<u8>, i32, u8) = js! {
        let a = -8, b = 1, $c = null
        a >>>= 28
        b
        ++
        a
        /// Rust would take this for documentation.
        function early() {
            return
            1
        }
        class Box { #held = 3; get held() { return this.#held } };
        [a, b, a !== b, $c?.x, early(), b - -b, new Box().held]
    }?;
    assert_eq!(results, (16, 1, true, None, None, 2, 3));
    Ok(())
}

#[test]
fn interpolated_values_are_values_evaluated_once_and_in_order() -> Result<()> {
    let log = RefCell::new(Vec::new());
    let note = |text: &'static str| {
        log.borrow_mut().push(text);
        text
    };
    let joined: String = js! {
        let out = "";
        for (let i = 0; i < 2; i++) out += @{note("\"); throw 1; //")};
        if (false) @{note("unreached")};
        out
    }?;
    assert_eq!(joined, "\"); throw 1; //".repeat(2));
    assert_eq!(*log.borrow(), ["\"); throw 1; //", "unreached"]);
    Ok(())
}

#[test]
fn an_interpolation_may_use_the_same_context() -> Result<()> {
    let mut cx = Context::new();
    cx.set_global("base", 20)?;
    assert_eq!(js! { in cx; @{cx.global::<u8>("base")?} + base }.ok(), Some(40));
    Ok(())
}

#[test]
fn a_raw_string_takes_any_source() -> Result<()> {
    let slug: String = js!(
        r#" `${title}`.replace(/\W+/g, '-') + "\u00e9" + r "#,
        title = "a b",
        r = Vec::<(u8, u8)>::new(),
    )?;
    assert_eq!(slug, "a-bé");
    Ok(())
}

#[test]
fn declarations_are_local_and_globals_stay_with_their_context() -> Result<()> {
    let (mut first, mut second) = (Context::new(), Context::new());
    let () = js! { in first; var hidden = 1; let also = 2; function too() {} globalThis.kept = 3; }?;
    let types =
        |cx: &mut Context| js! { in cx; [typeof hidden, typeof also, typeof too, typeof kept].join() }.ok();
    assert_eq!(types(&mut first), Some("undefined,undefined,undefined,number".to_string()));
    assert_eq!(types(&mut second), Some(["undefined"; 4].join(",")));
    let () = js!(globalThis.on_this_thread = 4)?;
    assert_eq!(js! { use { on_this_thread }; on_this_thread }.ok(), Some(4));
    Ok(())
}

#[test]
fn an_error_names_the_rust_file_and_line() {
    let line = line!();
    let error = failure(js! {
        function inner() {
            null.field
        }
        inner()
    });
    let stack = format!("    at inner ({0}:{1})\n    at {0}:{2}", file!(), line + 3, line + 5);
    assert_eq!((error.name(), error.stack()), ("TypeError", &*stack));
    let raw = failure(js!(r"
        throw 'plain'"));
    assert_eq!(format!("{raw:#}"), format!("Uncaught plain\n    at {}:{}", file!(), line + 10));
}

#[test]
fn it_works_inside_other_macros() {
    macro_rules! doubled {
        ($($script:tt)*) => { js! { function f() { return $($script)* } f() * 2 } };
    }
    assert_eq!(doubled!(1 === 1 ? @{21} : 0).ok(), Some(42));
}

#[test]
fn promise_jobs_run_before_a_block_returns() -> Result<()> {
    let mut cx = Context::new();
    let () = js! { in cx; Promise.resolve(5).then(value => { globalThis.settled = value }) }?;
    assert_eq!(cx.global::<u8>("settled")?, 5);
    assert_eq!(failure(js! { in cx; Promise.reject(new RangeError("lost")) }).message(), "lost");
    Ok(())
}

#[test]
fn an_included_script_leaves_its_globals() -> Result<()> {
    let mut cx = Context::new();
    counter::load(&mut cx)?;
    assert_eq!(js! { in cx; next(); next() }.ok(), Some(2));
    assert_eq!(cx.global::<u8>("count")?, 2);
    assert!(
        failure(js! { in cx; next(true) })
            .stack()
            .starts_with("    at next (tests/embedding/js/counter.js:3)")
    );
    Ok(())
}

#[test]
fn a_module_gives_its_exports_as_rust_functions() -> Result<()> {
    let mut cx = Context::new();
    assert_eq!(shapes::area::<f64>(&mut cx, 2.0, 3.0)?, 6.0);
    assert_eq!(shapes::square_area::<u32>(&mut cx, 4)?, 16);
    assert_eq!(shapes::exports(&mut cx)?.get::<u8>(&mut cx, "calls")?, 2);
    assert_eq!(shapes::calls::<u8>(&mut cx)?, 2);
    Ok(())
}

include_js!(mod typed = "tests/embedding/js/typed.mts");

#[test]
fn typescript_gives_the_exports_their_types() -> Result<()> {
    let mut cx = Context::new();
    assert_eq!(typed::repeat(&mut cx, "ho", None)?, "hoho");
    assert_eq!(typed::repeat(&mut cx, "ho", Some(1.0))?, "ho");
    assert_eq!(typed::lengths(&mut cx, &["a", "bcd"])?, vec![1.0, 3.0]);
    assert_eq!(typed::first_of(&mut cx, &[])?, None);
    assert_eq!(typed::first_of(&mut cx, &[true])?, Some(true));
    assert!(typed::is_null(&mut cx, None)?);
    let multiply: jsmelt::Function = typed::multiply(&mut cx)?;
    assert_eq!(multiply.call::<u8>(&mut cx, (6, 7))?, 42);
    Ok(())
}

#[test]
fn a_file_from_windows() -> Result<()> {
    include_js!(mod wide = "tests/embedding/js/1 utf-16 é.MJS");
    include_js!(#[allow(deprecated)] mod legacy = "tests/embedding/js/windows-1252.mjs");
    let mut cx = Context::new();
    assert_eq!([wide::word::<String>(&mut cx)?, legacy::word(&mut cx)?], ["café €", "café €"]);
    Ok(())
}

#[test]
fn typescript_keeps_its_exports_and_imports_whatever_its_kind() -> jsmelt::Result<()> {
    jsmelt::include_js!(mod untyped = "tests/embedding/js/kinds/untyped.ts");
    jsmelt::include_js!(mod commonjs = "tests/embedding/js/kinds/commonjs.cts");
    jsmelt::include_js!(mod assigned = "tests/embedding/js/kinds/assigned.cts");

    let mut cx = Context::new();
    assert_eq!(
        [untyped::add(&mut cx, 2.0)?, untyped::total(&mut cx)?, cx.global("effects")?],
        [2.0, 2.0, 1.0]
    );
    let mut cx = Context::new();
    assert_eq!([commonjs::add(&mut cx, 2.0)?, commonjs::add(&mut cx, 3.0)?], [2.0, 5.0]);
    assert_eq!([commonjs::total::<u8>(&mut cx)?, cx.global("effects")?], [5, 1]);
    assert_eq!(assigned::exports(&mut cx)?.get::<u8>(&mut cx, "answer")?, 42);
    Ok(())
}

#[test]
fn blocks_that_were_compiled_apart_share_objects_but_not_layouts() -> Result<()> {
    let mut cx = Context::new();
    let () = js! { in cx;
        class Pair { constructor(a, b) { this.a = a; this.b = b } sum() { return this.a + this.b } }
        globalThis.pair = (a, b) => new Pair(a, b);
        globalThis.first = (pair) => pair.a
    }?;
    let seen: Vec<i32> = js! { in cx;
        class Swapped { constructor(a, b) { this.b = b; this.a = a } sum() { return this.a - this.b } }
        const second = (pair) => pair.b;
        [pair(1, 2), new Swapped(1, 2)].flatMap((it) => [first(it), second(it), it.sum()])
    }?;
    assert_eq!(seen, [1, 2, 3, 1, 2, -1]);
    Ok(())
}
