//! Limits on the way between Rust and a script, and interruption. `tests/limits` has the built-ins.

use std::time::Duration;

use jsmelt::{Bytes, Context, ErrorKind, Function, Result, function, js};
use serde_json::Value as Json;

use crate::failure;

#[test]
fn a_small_heap_cannot_convert_to_huge_data() -> Result<()> {
    let mut cx = Context::builder().memory_limit(4 << 20).build();
    let makers: Vec<Function> = js! { in cx;
        const doubled = join => { let value = 1; for (let i = 0; i < 60; i++) value = join(value); return value };
        [
            () => Array(1000).fill("a".repeat(1 << 20)),
            () => Object.assign([], { length: 2 ** 32 - 1 }),
            () => doubled(half => [half, half]),
            () => doubled(half => ({ a: half, b: half })),
            () => Array(1000).fill(new Uint8Array(1 << 20)),
        ]
    }?;
    for make in &makers {
        assert_eq!(make.call::<Json>(&mut cx, ()).unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    assert_eq!(makers[4].call::<Vec<Bytes>>(&mut cx, ()).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(failure(js! { in cx; @{Bytes::from(vec![0; 5 << 20])} }).kind(), ErrorKind::MemoryLimit);
    assert_eq!(js! { in cx; "a".repeat(2 << 20) }.map(|text: String| text.len())?, 2 << 20);
    Ok(())
}

#[test]
fn another_thread_interrupts_a_script() -> Result<()> {
    let mut cx = Context::new();
    let interrupter = cx.interrupter();
    interrupter.interrupt();
    assert_eq!(js! { in cx; let n = 0; while (n < 3) n++; n }.ok(), Some(3));
    cx.set_global(
        "soon",
        function(move || {
            let interrupter = interrupter.clone();
            std::thread::spawn(move || interrupter.interrupt());
        }),
    )?;
    cx.set_global("swallow", function(|cx: &mut Context, f: Function| drop(f.call::<()>(cx, ()))))?;
    let endless: Vec<Function> = js!(in cx; r#" [
        () => { try { soon(); for (;;) {} } finally { globalThis.ran = true } },
        () => { soon(); /^(a+)+\1$/.test("a".repeat(100) + "!") },
        () => { soon(); Array.prototype.includes.call({ length: 2 ** 50 }, 1) },
        () => { soon(); for (;;) swallow(() => { for (;;) {} }) },
    ] "#)?;
    for script in endless {
        assert_eq!(failure(script.call(&mut cx, ())).kind(), ErrorKind::Interrupted);
    }
    assert_eq!(cx.global::<Option<bool>>("ran")?, None);
    Ok(())
}

#[test]
fn a_deadline_counts_from_each_call_and_ends_an_interval() -> Result<()> {
    let mut cx = Context::builder().deadline(Duration::from_secs(3600)).build();
    let () = js! { in cx; for (let i = 0; i < 3; i++) {} setInterval(() => { for (;;) {} }) }?;
    cx.set_deadline(Duration::from_millis(20));
    assert_eq!(failure(pollster::block_on(cx.until_idle())).kind(), ErrorKind::Deadline);
    cx.set_deadline(Duration::from_secs(3600));
    pollster::block_on(cx.until_idle())
}

#[test]
fn slow_and_large_built_ins_stop() -> Result<()> {
    let mut cx = Context::builder().memory_limit(8 << 20).build();
    let [slow, large]: [Vec<Function>; 2] = js!(in cx; r#"
        const big = (1n << 8_000_000n) - 1n, letters = "a".repeat(1 << 20), many = Array(2000).fill(letters);
        const ligatures = "\ufdfa".repeat(1 << 18);
        [
            [() => big.toString(), () => big / (big >> 4_000_000n), () => 3n ** 9_000_000n, () => BigInt(letters.replaceAll("a", "7")),
             () => /^(a+)+\1!$/iu.test(letters), () => { for (;;) letters.lastIndexOf(letters.slice(1 << 19) + "b") }],
            [() => JSON.stringify(many), () => ligatures.normalize("NFKD"), () => ligatures.localeCompare("a"),
             () => letters.replace("a", "$'".repeat(2000)), () => new RegExp(letters)],
        ]
    "#)?;
    for script in large {
        assert_eq!(failure(script.call(&mut cx, ())).kind(), ErrorKind::MemoryLimit);
    }
    cx.set_deadline(Duration::from_millis(5));
    for script in slow {
        assert_eq!(failure(script.call(&mut cx, ())).kind(), ErrorKind::Deadline);
    }
    Ok(())
}

#[test]
fn huge_bigints_keep_their_values_when_worked_on_in_steps() -> Result<()> {
    let checks: [bool; 6] = js!(r#"
        const a = -(7n ** 100_001n), b = 10n ** 80_000n + 3n, product = a * b, prime = 1_000_000_007n;
        let residue = 1n;
        for (let exponent = 100_001, base = 7n; exponent > 0; exponent >>= 1, base = base * base % prime) {
            if (exponent & 1) residue = residue * base % prime;
        }
        const text = b.toString();
        [-a % prime === residue, product % prime === a % prime * (b % prime) % prime, (product - 5n) / b === a,
         (product - 5n) % b === -5n, text === "1" + "0".repeat(79_999) + "3", BigInt(text) === b]
    "#)?;
    assert_eq!(checks, [true; 6]);
    Ok(())
}

#[test]
fn a_long_needle_is_found_from_the_end() -> Result<()> {
    let places: [i32; 4] = js! {
        const needle = "abababababc", text = "ab" + needle + "ab" + needle + "ab";
        [text.lastIndexOf(needle), text.lastIndexOf(needle, 14), text.lastIndexOf(needle, 1), text.lastIndexOf(text)]
    }?;
    assert_eq!(places, [15, 2, -1, 0]);
    Ok(())
}
