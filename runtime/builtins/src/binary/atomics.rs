//! `Atomics`. No other thread can see a buffer, so plain reads and writes are atomic, and a wait
//! can only time out or be ended by this thread.

use std::time::{Duration, Instant};

use jsmelt_core::{ElementCodec, ElementType};

use super::index_argument;
use super::typed_array::View;
use crate::promise::{self, Promise};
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
    method("waitAsync", 4, wait_async),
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

    fn place(self) -> (Object, usize) {
        (self.view.buffer.object(), self.view.byte_range(self.index..self.index).start)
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

/// Short naps let a deadline end the wait.
fn sleep_until(cx: &mut Realm, end: Option<Instant>) -> Result<()> {
    while end.is_none_or(|end| Instant::now() < end) {
        std::thread::sleep(Duration::from_micros(200));
        cx.tick()?;
    }
    Ok(())
}

/// `None` for a wait with no end.
fn end_after(milliseconds: f64) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(milliseconds / 1000.0).ok()?)
}

fn wait(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some((_, timeout)) = wait_arguments(cx, args)? else { return text_value(cx, "not-equal") };
    sleep_until(cx, end_after(timeout))?;
    text_value(cx, "timed-out")
}

struct Waiter {
    buffer: Object,
    position: usize,
    promise: Value,
    end: Option<Instant>,
}

trace_fields!(Waiter: buffer, promise);

/// The calls of `waitAsync` that are still waiting, oldest first.
#[derive(Default)]
struct Waiters(Vec<Waiter>);
trace_fields!(Waiters: 0);

fn wait_async(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let value = match wait_arguments(cx, args)? {
        None => text_value(cx, "not-equal")?,
        Some((_, 0.0)) => text_value(cx, "timed-out")?,
        Some((cell, timeout)) => {
            let ((buffer, position), promise) = (cell.place(), Promise::create(cx).into());
            cx.state::<Waiters>().0.push(Waiter { buffer, position, promise, end: end_after(timeout) });
            promise
        }
    };
    Ok(record_of(cx, [("async", value.is_object().into()), ("value", value)]).into())
}

fn wake(cx: &mut Realm, index: usize, reason: &str) -> Result<()> {
    let (promise, reason) = (cx.state::<Waiters>().0.remove(index).promise, text_value(cx, reason)?);
    promise::settle(cx, promise, Ok(reason))
}

/// Sleeps until the first `waitAsync` times out, and says whether there was one that could.
pub fn expire_wait(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let first = cx
        .state::<Waiters>()
        .0
        .iter()
        .zip(0..)
        .filter_map(|(waiter, index)| Some((waiter.end?, index)))
        .min();
    let Some((end, index)) = first else { return Ok(Value::FALSE) };
    sleep_until(cx, Some(end))?;
    wake(cx, index, "timed-out").map(|()| Value::TRUE)
}

fn notify(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let place = Cell::of(cx, args, true)?.place();
    let most = args.get(2).defined().map_or(Ok(f64::INFINITY), |count| count.to_integer(cx))? as usize;
    let mut woken = 0;
    while woken < most
        && let Some(index) =
            cx.state::<Waiters>().0.iter().position(|waiter| (waiter.buffer, waiter.position) == place)
    {
        wake(cx, index, "ok")?;
        woken += 1;
    }
    Ok(woken.into())
}

fn pause(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if args.get(0).defined().is_some_and(|count| count.as_number().is_none_or(|count| count.fract() != 0.0)) {
        return Err(cx.not_a(args.get(0), None, "whole number"));
    }
    std::hint::spin_loop();
    Ok(Value::UNDEFINED)
}
