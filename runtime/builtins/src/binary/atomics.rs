//! `Atomics`. No other thread can see a buffer, so plain reads and writes are atomic, and a wait
//! can only time out or be ended by this thread.

use std::time::{Duration, Instant};

use jsmelt_core::ElementType;

use super::index_argument;
use super::typed_array::View;
use crate::support::*;

const INVALID_INDEX: &str = "Invalid atomic access index";

pub static ATOMICS: Intrinsic = namespace(&[
    method("load", 2, |cx, _, args| Cell::of(cx, args, false)?.update(cx, |old| old)),
    method("store", 3, store),
    method("add", 3, |cx, _, args| combine(cx, args, u64::wrapping_add)),
    method("sub", 3, |cx, _, args| combine(cx, args, u64::wrapping_sub)),
    method("and", 3, |cx, _, args| combine(cx, args, |old, operand| old & operand)),
    method("or", 3, |cx, _, args| combine(cx, args, |old, operand| old | operand)),
    method("xor", 3, |cx, _, args| combine(cx, args, |old, operand| old ^ operand)),
    method("exchange", 3, |cx, _, args| combine(cx, args, |_, operand| operand)),
    method("compareExchange", 4, compare_exchange),
    method("isLockFree", 1, |cx, _, args| {
        Ok([1.0, 2.0, 4.0, 8.0].contains(&args.get(0).to_integer(cx)?).into())
    }),
    method("wait", 4, wait),
    method("notify", 3, notify),
    method("pause", 0, pause),
    tag("Atomics"),
]);

/// One element of an integer typed array.
#[derive(Clone, Copy)]
struct Cell {
    view: View,
    index: usize,
}

fn integer_view(cx: &mut Realm, value: Value, waitable: bool) -> Result<View> {
    let view = View::of(cx, value)?;
    match view.element {
        ElementType::Int32 | ElementType::BigInt64 => Ok(view),
        ElementType::Uint8Clamped | ElementType::Float16 | ElementType::Float32 | ElementType::Float64 => {
            Err(cx.type_error("Atomics need an integer typed array"))
        }
        _ if waitable => Err(cx.type_error("Only an Int32Array or a BigInt64Array can be waited on")),
        _ => Ok(view),
    }
}

impl Cell {
    fn of(cx: &mut Realm, args: Args, waitable: bool) -> Result<Cell> {
        integer_view(cx, args.get(0), waitable).and_then(|view| Cell::at(cx, view, args.get(1)))
    }

    fn at(cx: &mut Realm, view: View, index: Value) -> Result<Cell> {
        let index = index_argument(cx, index, INVALID_INDEX)?;
        if index < view.length { Ok(Cell { view, index }) } else { Err(cx.range_error(INVALID_INDEX)) }
    }

    /// A value as the element's bits, with the rest zero.
    fn encode(self, cx: &mut Realm, value: Value) -> Result<u64> {
        Ok(self.view.element.encode(cx, value)? & u64::MAX >> (64 - 8 * self.view.element.size()))
    }

    /// Replaces the element's bits, and returns its old value.
    fn update(self, cx: &mut Realm, change: impl FnOnce(u64) -> u64) -> Result<Value> {
        let view = self.view.refreshed(cx)?;
        if self.index >= view.length {
            return Err(cx.range_error(INVALID_INDEX));
        }
        let bytes = &mut view.bytes(cx)[self.index * view.element.size()..];
        let old = view.element.read(bytes);
        view.element.write(bytes, change(old));
        Ok(view.element.decode(cx, old))
    }
}

fn combine(cx: &mut Realm, args: Args, operation: fn(u64, u64) -> u64) -> Result<Value> {
    let cell = Cell::of(cx, args, false)?;
    let operand = cell.encode(cx, args.get(2))?;
    cell.update(cx, |old| operation(old, operand))
}

fn store(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let cell = Cell::of(cx, args, false)?;
    let value = match cell.view.element.is_bigint() {
        true => args.get(2).to_bigint(cx)?.into(),
        false => Value::from(args.get(2).to_integer(cx)? + 0.0),
    };
    let bits = cell.encode(cx, value)?;
    cell.update(cx, |_| bits).map(|_| value)
}

fn compare_exchange(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let cell = Cell::of(cx, args, false)?;
    let (expected, replacement) = (cell.encode(cx, args.get(2))?, cell.encode(cx, args.get(3))?);
    cell.update(cx, |old| if old == expected { replacement } else { old })
}

/// The cell to wait on and the milliseconds to wait, unless the cell no longer has the expected value.
fn wait_arguments(cx: &mut Realm, args: Args) -> Result<Option<(Cell, f64)>> {
    let view = integer_view(cx, args.get(0), true)?;
    if !view.buffer.read(cx).is_shared {
        return Err(cx.type_error("Only a SharedArrayBuffer can be waited on"));
    }
    let cell = Cell::at(cx, view, args.get(1))?;
    let (expected, timeout) = (cell.encode(cx, args.get(2))?, args.get(3).to_number(cx)?);
    let actual = cell.update(cx, |old| old).and_then(|value| cell.encode(cx, value))?;
    Ok((actual == expected)
        .then_some((cell, if timeout.is_nan() { f64::INFINITY } else { timeout.max(0.0) })))
}

fn wait(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some((_, timeout)) = wait_arguments(cx, args)? else { return text_value(cx, "not-equal") };
    // Short naps let a deadline end the wait.
    let start = Instant::now();
    while start.elapsed().as_secs_f64() * 1000.0 < timeout {
        std::thread::sleep(Duration::from_micros(200));
        cx.tick()?;
    }
    text_value(cx, "timed-out")
}

fn notify(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    Cell::of(cx, args, true)?;
    args.get(2).to_integer(cx)?;
    Ok(Value::int(0))
}

fn pause(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if args.get(0).defined().is_some_and(|count| count.as_number().is_none_or(|count| count.fract() != 0.0)) {
        return Err(cx.not_a(args.get(0), None, "whole number"));
    }
    std::hint::spin_loop();
    Ok(Value::UNDEFINED)
}
