//! The job queue, and rejections that nothing handles.

use std::collections::VecDeque;

use jsmelt_core::{Instance, Realm, Result, Value, trace_fields};

use super::{Outcome, Promise, Reaction, context};

struct Job {
    reaction: Reaction,
    value: Value,
    is_rejection: bool,
}

trace_fields!(Job: reaction, value);

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    /// Promises that had no handler when they were rejected. They may have one by now.
    rejected: VecDeque<Instance<Promise>>,
    /// What the realm has been told that `jobs` takes.
    held_bytes: usize,
}

/// An empty queue keeps room for so many jobs.
const MOST_KEPT: usize = 1 << 12;

trace_fields!(Queue: jobs, rejected);

#[inline]
pub(super) fn push(cx: &mut Realm, reaction: Reaction, outcome: Outcome) {
    let (Ok(value) | Err(value)) = outcome;
    let jobs = &mut cx.state::<Queue>().jobs;
    let grows = jobs.len() == jobs.capacity();
    jobs.push_back(Job { reaction, value, is_rejection: outcome.is_err() });
    if grows {
        report_size(cx);
    }
}

#[inline]
pub(super) fn push_in_context(cx: &mut Realm, reaction: Reaction, outcome: Outcome) {
    let reaction = context::carry(cx, reaction);
    push(cx, reaction, outcome);
}

#[cold]
fn report_size(cx: &mut Realm) {
    let queue = cx.state::<Queue>();
    let bytes = queue.jobs.capacity() * size_of::<Job>();
    let before = std::mem::replace(&mut queue.held_bytes, bytes);
    cx.release_bytes(before);
    cx.hold_bytes(bytes);
}

/// Reverses the order of the last `count` jobs.
pub(super) fn reverse_last(cx: &mut Realm, count: usize) {
    let jobs = &mut cx.state::<Queue>().jobs;
    for offset in 0..count / 2 {
        jobs.swap(jobs.len() - count + offset, jobs.len() - 1 - offset);
    }
}

pub(super) fn note_rejection(cx: &mut Realm, promise: Instance<Promise>) {
    // Most are handled at once; dropping those keeps a long run of jobs from hoarding them.
    while cx.state::<Queue>().rejected.back().copied().is_some_and(|last| last.read(cx).is_handled) {
        cx.state::<Queue>().rejected.pop_back();
    }
    cx.state::<Queue>().rejected.push_back(promise);
}

/// Queues a call of `callback`.
pub fn enqueue(cx: &mut Realm, callback: Value, args: &[Value]) {
    let run = |cx: &mut Realm, [callback, args, _]: [Value; 3], _| {
        callback
            .call(cx, Value::UNDEFINED, args.as_object().map_or(&[], |args| args.dense_elements()))
            .map(drop)
    };
    let args = if args.is_empty() { Value::UNDEFINED } else { cx.list_from(args).into() };
    push_in_context(cx, Reaction { run, data: [callback, args, Value::UNDEFINED] }, Ok(Value::UNDEFINED));
}

/// Forgets the jobs, and the rejections that nothing has handled.
pub fn discard_jobs(cx: &mut Realm) {
    let queue: Queue = std::mem::take(cx.state());
    cx.release_bytes(queue.held_bytes);
}

/// Runs jobs until there are none, or one throws.
pub fn drain_jobs(cx: &mut Realm) -> Result<()> {
    while let Some(Job { reaction, value, is_rejection }) = cx.state::<Queue>().jobs.pop_front() {
        cx.async_context = Value::UNDEFINED;
        (reaction.run)(cx, reaction.data, if is_rejection { Err(value) } else { Ok(value) })?;
        cx.tick()?;
    }
    cx.async_context = Value::UNDEFINED;
    let jobs = &mut cx.state::<Queue>().jobs;
    if jobs.capacity() > MOST_KEPT {
        jobs.shrink_to(MOST_KEPT);
        report_size(cx);
    }
    Ok(())
}

/// As [`drain_jobs`], and then throws the reason of the first rejection that is still unhandled.
pub fn run_jobs(cx: &mut Realm) -> Result<()> {
    drain_jobs(cx)?;
    while let Some(promise) = cx.state::<Queue>().rejected.pop_front() {
        if let Promise { is_handled: false, value, .. } = *promise.read(cx) {
            return Err(cx.throw(value));
        }
    }
    Ok(())
}
