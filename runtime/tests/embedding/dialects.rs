//! The dialects through the Rust API.

use std::collections::BTreeMap;

use jsmelt::{Context, Dialect, ErrorKind, Function, Result, function, include_js, js};

use crate::failure;

include_js!(mod shout = "tests/embedding/js/shout.banana.js", dialect = banana);

#[test]
fn sjs_takes_values_and_functions() {
    let total = js! { dialect sjs; let sum = 0; for (let k in @{[1, 2]}) { sum += @{function(|k: String| k.len())}(k); } sum };
    assert_eq!(total.ok(), Some(2));
    assert!(failure(js! { dialect sjs; prompt("?") }).message().contains("allow_system"));
}

#[test]
fn smalljs_has_only_ints_and_checks_arity() -> Result<()> {
    let mut cx = Context::builder().dialect(Dialect::SmallJs).build();
    cx.set_global("is_even", function(|n: i32| n % 2 == 0))?;
    let base = BTreeMap::from([("proto", BTreeMap::from([("size", 7)]))]);
    assert_eq!(js! { in cx; dialect smalljs; @{base}.size / 2 + is_even(4) }.ok(), Some(4));
    assert!(js! { in cx; dialect smalljs; 1 < 2 }?);
    assert_eq!(
        cx.set_global("x", 0.5).unwrap_err().message(),
        "smalljs has only 32-bit ints, which 0.5 is not"
    );
    assert_eq!(cx.set_global("x", [1]).unwrap_err().message(), "smalljs has no arrays");
    assert_eq!(cx.global::<Function>("+")?.call::<i32>(&mut cx, (i32::MAX, 1))?, i32::MIN);
    let identity: Function = js! { in cx; dialect smalljs; (function (a) { return a }) }?;
    assert_eq!(failure(identity.call(&mut cx, ())).message(), "this function takes 1 argument, not 0");
    Ok(())
}

#[test]
fn banana_strings_are_bytes_and_null_is_absence() -> Result<()> {
    let stock = BTreeMap::from([("10", Some(1)), ("2", Some(2)), ("café", Some(3)), ("none", None)]);
    let result: (u8, String, BTreeMap<String, u8>) =
        js! { dialect banana; [length(@{"é"}), tostring(@{stock}), @{stock}] }?;
    assert_eq!(
        (result.0, &*result.1, result.2["café"], result.2["10"]),
        (2, "{'10':1,'2':2,'café':3}", 3, 1)
    );
    let half: Result<String> = js! { dialect banana; split("é", "")[0] };
    assert_eq!(half.unwrap_err().kind(), ErrorKind::Conversion);
    let caught =
        js! { dialect banana; try { @{function(|| Err::<(), _>("né"))}(); } catch (e) { return e.message; } };
    assert_eq!(caught.ok(), Some("né".to_string()));
    Ok(())
}

#[test]
fn a_banana_block_shares_its_outermost_variables_and_then_drops_them() {
    for _ in 0..2 {
        let calls = js! {
            dialect banana;
            let calls = 0;
            function even(n) { calls++; return n == 0 ? true : odd(n - 1); }
            function odd(n) { calls++; return n == 0 ? false : even(n - 1); }
            if (even(@{4})) return calls;
        };
        assert_eq!(calls.ok(), Some(5));
    }
}

#[test]
fn banana_reaches_the_system_only_when_allowed_and_never_ends_the_host() -> Result<()> {
    let refused: Vec<bool> = js! {
        dialect banana;
        [read, write, exists, stat, ls, cd, cwd, md, rd, rm, system, spawn, input, whoami, sleep, function () { argv; }]
            ::map(function (f) { try { f(); } catch (e) { return endswith(e.message, "allow_system(true)`"); } })
    }?;
    assert_eq!(refused, [true; 16]);
    let mut cx = Context::builder().dialect(Dialect::Banana).allow_system(true).build();
    assert!(js! { in cx; dialect banana; exists(@{env!("CARGO_MANIFEST_DIR")}) }?);
    assert_eq!(failure(js! { in cx; dialect banana; try { exit(3); } }).kind(), ErrorKind::Exit(3));
    shout::load(&mut cx)?;
    assert_eq!(cx.global::<Function>("shout")?.call::<String>(&mut cx, ("hi",))?, "HI!");
    Ok(())
}

#[test]
fn a_context_has_one_dialect() {
    assert_eq!(
        failure(shout::load(&mut Context::new())).message(),
        "this script is banana, but its context is js"
    );
}
