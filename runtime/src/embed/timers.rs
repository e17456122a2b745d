//! The timers that every context has. With the `node` feature, a module that names one gets Node's in its place.

use std::collections::{BTreeMap, HashMap};
use std::time::{Duration, Instant};

use jsmelt_builtins::host::{self, Turn};
use jsmelt_builtins::parts::Part;
use jsmelt_builtins::promise;
use jsmelt_builtins::support::{Args, Instance, List, Payload, Realm, Result, Trace, Tracer, Value, method};

/// As in browsers and Node, a longer delay counts as the shortest.
const LONGEST_DELAY: f64 = i32::MAX as f64;
/// What a timer takes in the two tables.
const BYTES_PER_TIMER: usize = 128;

pub static TIMERS: Part = Part {
    globals: &[
        method("setTimeout", 2, |cx, _, args| delay(cx, args).and_then(|it| start(cx, args, 2, it, None))),
        method("setInterval", 2, |cx, _, args| {
            delay(cx, args).and_then(|it| start(cx, args, 2, it, Some(it)))
        }),
        method("setImmediate", 1, |cx, _, args| start(cx, args, 1, Duration::ZERO, None)),
        method("clearTimeout", 1, clear),
        method("clearInterval", 1, clear),
        method("clearImmediate", 1, clear),
        method("queueMicrotask", 1, |cx, _, args| {
            let callback = args.get(0).require_callable(cx)?;
            promise::enqueue(cx, callback, &[]);
            Ok(Value::UNDEFINED)
        }),
    ],
    ..Part::EMPTY
};

#[derive(Clone, Copy)]
struct Timer {
    callback: Value,
    arguments: List,
    period: Option<Duration>,
}

#[derive(Default)]
struct Queue {
    timers: BTreeMap<(Instant, u64), Timer>,
    /// When each is due, by its number.
    due: HashMap<u64, Instant>,
    count: u64,
}

impl Trace for Queue {
    fn trace(&self, tracer: &mut Tracer) {
        self.timers.values().for_each(|timer| (timer.callback, timer.arguments).trace(tracer));
    }
}

impl Payload for Queue {
    fn external_bytes(&self) -> usize {
        self.timers.len() * BYTES_PER_TIMER
    }
}

#[derive(Default)]
struct Timers(Option<Instance<Queue>>);

jsmelt_core::trace_fields!(Timers: 0);

impl Queue {
    fn add(&mut self, id: u64, due: Instant, timer: Timer) {
        self.timers.insert((due, id), timer);
        self.due.insert(id, due);
    }

    fn remove(&mut self, id: u64) -> Option<Timer> {
        let due = self.due.remove(&id)?;
        self.timers.remove(&(due, id))
    }
}

fn delay(cx: &mut Realm, args: Args) -> Result<Duration> {
    let milliseconds = args.get(1).to_number(cx)?;
    Ok(Duration::from_millis(if (1.0..=LONGEST_DELAY).contains(&milliseconds) {
        milliseconds as u64
    } else {
        1
    }))
}

fn start(
    cx: &mut Realm,
    args: Args,
    first: usize,
    delay: Duration,
    period: Option<Duration>,
) -> Result<Value> {
    let callback = args.get(0).require_callable(cx)?;
    let queue = cx.state::<Timers>().0.unwrap_or_else(|| cx.new_instance(None, Queue::default()));
    cx.state::<Timers>().0 = Some(queue);
    let timer = Timer { callback, arguments: cx.list_from(args.rest(first)), period };
    cx.note_growth(queue, BYTES_PER_TIMER);
    let queue = queue.write(cx);
    queue.count += 1;
    queue.add(queue.count, Instant::now() + delay, timer);
    Ok(Value::number(queue.count as f64))
}

fn clear(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if let (Some(queue), Some(id)) = (cx.state::<Timers>().0, args.get(0).as_number()) {
        queue.write(cx).remove(id as u64);
    }
    Ok(Value::UNDEFINED)
}

/// Runs the next timer, if one is due.
pub fn turn(cx: &mut Realm) -> Result<Turn> {
    let Some(queue) = cx.state::<Timers>().0 else { return Ok(Turn::Idle) };
    let Some((&(due, id), &timer)) = queue.read(cx).timers.first_key_value() else { return Ok(Turn::Idle) };
    let now = Instant::now();
    if due > now {
        return Ok(Turn::Waits(due - now));
    }
    queue.write(cx).remove(id);
    timer.period.inspect(|&period| queue.write(cx).add(id, now + period, timer));
    let outcome = timer.callback.call(cx, Value::UNDEFINED, timer.arguments.as_slice());
    let outcome = outcome.and_then(|_| host::run_jobs(cx));
    // An interval that had to be stopped would only be stopped again, for ever.
    if cx.termination().is_some() {
        queue.write(cx).remove(id);
    }
    outcome.map(|()| Turn::Ran)
}
