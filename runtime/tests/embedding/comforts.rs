//! `await` in blocks, closures that borrow or change, the console, timers and the environment.

use std::cell::RefCell;
use std::rc::Rc;

use jsmelt::{Context, Function, Level, Result, WithoutNone, function, function_mut, include_js, js};
use pollster::block_on;

include_js!(mod settings = "tests/embedding/js/settings.mjs");

#[test]
fn a_block_with_await_is_a_future() -> Result<()> {
    let mut cx = Context::new();
    let sum = js! { in cx; globalThis.started = true; const a = await @{1}; a + await (Promise.resolve(2)) };
    assert!(cx.global::<bool>("started")?);
    assert_eq!(block_on(sum).ok(), Some(3));
    assert_eq!(block_on(js! { await (4) }).ok(), Some(4));
    assert_eq!(block_on(js!(r#" if (await n) return `${n}`; "#, n = 5)).ok(), Some("5".to_owned()));
    assert_eq!(
        crate::failure(block_on(js! { throw new RangeError(await "late") })).to_string(),
        "RangeError: late"
    );
    assert_eq!(js! { var await = 6; (async () => await 1); await }.ok(), Some(6));
    Ok(())
}

#[test]
fn closures_can_borrow_their_arguments_and_change_their_state() -> Result<()> {
    let mut seen = String::new();
    let note = function_mut!(move |word: &str, other: Option<&str>, numbers: &[u8]| {
        seen += &format!("{word}{}{}", other.unwrap_or("-"), numbers.len());
        seen.clone()
    });
    assert_eq!(
        js! { const note = @{note}; note("a", null, [1]); note("é", "c", []) }.ok(),
        Some("a-1éc0".to_owned())
    );
    let apply = function_mut(|cx: &mut Context, f: Function| f.call::<()>(cx, ()));
    let nested = crate::failure(js! { const apply = @{apply}; apply(() => apply(() => {})) });
    assert_eq!(nested.message(), "this function changes its state, so it cannot be called while it runs");
    let shout = function!(async |text: &str| text.to_uppercase());
    assert_eq!(block_on(js! { await @{shout}("a") }).ok(), Some("A".to_owned()));
    Ok(())
}

#[test]
fn the_console_goes_to_a_closure() -> Result<()> {
    let (mut cx, lines) = (Context::new(), Rc::new(RefCell::new(Vec::new())));
    let kept = Rc::clone(&lines);
    cx.set_console(move |level, text| kept.borrow_mut().push((level, text.to_owned())))?;
    let () = js! { in cx; console.debug("a"); console.group("b"); console.warn({ c: 1 }); console.error("d"); print("e") }?;
    let expected = [
        (Level::Debug, "a"),
        (Level::Info, "b"),
        (Level::Warn, "  { c: 1 }"),
        (Level::Error, "  d"),
        (Level::Info, "e"),
    ];
    assert_eq!(*lines.borrow(), expected.map(|(level, text)| (level, text.to_owned())));
    Ok(())
}

#[test]
fn timers_need_no_feature() -> Result<()> {
    let mut cx = Context::new();
    let () = js! { in cx;
        const log = globalThis.log = [];
        clearTimeout(setTimeout(() => log.push("never")));
        let turns = 0;
        const interval = setInterval(word => { if (++turns === 3) { clearInterval(interval); log.push(word) } }, 1, "third");
        setImmediate(() => log.push("immediate"));
        queueMicrotask(() => log.push("microtask"));
    }?;
    assert_eq!(cx.global::<Vec<String>>("log")?, ["microtask"]);
    block_on(cx.until_idle())?;
    assert_eq!(cx.global::<Vec<String>>("log")?, ["microtask", "immediate", "third"]);
    cx.set_environment([("MODE", "test")])?;
    assert_eq!(block_on(settings::soon(&mut cx)?).ok(), Some("done".to_owned()));
    assert_eq!(crate::failure(js! { in cx; setTimeout("code") }).name(), "TypeError");
    Ok(())
}

#[test]
fn the_host_gives_the_environment() -> Result<()> {
    let mut cx = Context::new();
    cx.set_environment([("MODE", "test")])?;
    assert_eq!(settings::mode::<(String, Option<String>)>(&mut cx)?, ("test".to_owned(), None));
    assert!(settings::mode::<()>(&mut Context::new()).is_err());
    Ok(())
}

#[test]
fn a_none_can_be_left_out() {
    #[derive(serde::Serialize)]
    struct Row {
        absent: Option<u8>,
        unit: Option<()>,
        list: [Option<u8>; 1],
    }
    let row = Row { absent: None, unit: Some(()), list: [None] };
    let json: String = js!(JSON.stringify(@{(WithoutNone([&row]), &row)})).unwrap();
    assert_eq!(json, r#"[[{"unit":null,"list":[null]}],{"absent":null,"unit":null,"list":[null]}]"#);
}

#[test]
fn a_host_keeps_its_own_version_of_a_web_global() -> Result<()> {
    // Without the `node` feature, the name is a warning.
    #[allow(deprecated)]
    mod scripts {
        jsmelt::include_js!(pub mod own_file = "tests/embedding/js/own_file.mjs");
    }
    let mut cx = Context::new();
    cx.set_global("File", function!(|name: &str| format!("the host's {name}")))?;
    assert_eq!(scripts::own_file::made::<String>(&mut cx)?, "the host's a");
    Ok(())
}
