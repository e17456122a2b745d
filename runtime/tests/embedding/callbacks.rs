//! Rust closures as script functions, and script functions kept by Rust.

use std::cell::RefCell;
use std::rc::Rc;

use jsmelt::{Context, Error, Function, Result, function, js};

#[test]
fn arguments_are_typed() -> Result<()> {
    let pad = function(|text: String, width: Option<u8>| format!("{text:>0$}", width.unwrap_or(3).into()));
    let results: Vec<String> = js! {
        const pad = @{pad};
        let refusal;
        try { pad("a", 300) } catch (e) { refusal = String(e) }
        [pad("a"), pad("a", 2, "extra"), refusal, typeof @{function(|| ())}(), String(pad.length)]
    }?;
    assert_eq!(results, ["  a", " a", "TypeError: arguments[1]: 300 does not fit in u8", "undefined", "2"]);
    Ok(())
}

#[test]
fn every_kind_of_err_is_thrown() -> Result<()> {
    let throwers = [
        function(|| Err::<(), _>(Error::new("RangeError", "own"))),
        function(|| Err::<(), _>(Error::new("QuotaError", "named"))),
        function(|| Err::<(), _>(std::io::Error::other("standard"))),
        function(|| Err::<(), Box<dyn std::error::Error>>("boxed".into())),
        function(|| Err::<(), _>("text")),
        function(|| Err::<(), _>([4, 2])),
        function(|| Ok::<_, String>("fine")),
    ];
    let seen: Vec<String> =
        js!(@{throwers}.map(f => { try { return f() } catch (e) { return "threw " + e } }))?;
    let thrown =
        ["RangeError: own", "QuotaError: named", "Error: standard", "Error: boxed", "Error: text", "4,2"];
    assert_eq!(seen[..6], thrown.map(|text| format!("threw {text}")));
    assert_eq!(seen[6], "fine");
    Ok(())
}

#[test]
fn an_exception_keeps_its_identity_through_rust() -> Result<()> {
    let relay = function(|cx: &mut Context, inner: Function| inner.call::<()>(cx, ()));
    assert!(js! { const token = {}; try { @{relay}(() => { throw token }) } catch (e) { e === token } }?);
    Ok(())
}

#[test]
fn a_script_callback_can_be_kept_and_called_later() -> Result<()> {
    let (mut cx, listeners) = (Context::new(), Rc::new(RefCell::new(Vec::new())));
    let registry = Rc::clone(&listeners);
    cx.set_global("on", function(move |listener: Function| registry.borrow_mut().push(listener)))?;
    let () = js! { in cx; for (const factor of [2, 3]) on(n => n * factor); }?;
    cx.collect_garbage()?;
    let results: Result<Vec<u8>> =
        listeners.borrow().iter().map(|listener| listener.call(&mut cx, (7,))).collect();
    assert_eq!(results?, [14, 21]);
    Ok(())
}

#[test]
fn errors_can_cross_threads() {
    fn boxed(error: Error) -> Box<dyn std::error::Error + Send + Sync> {
        error.into()
    }
    let error =
        std::thread::spawn(|| boxed(crate::failure(js! { use { missing }; missing }))).join().unwrap();
    assert_eq!(error.to_string(), "ReferenceError: missing is not defined");
}
