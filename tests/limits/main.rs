// Runs the calls of `hostile.js` from one number on, with a step, and prints a line for each: its number, how it ended,
// the milliseconds and kilobytes that it took, and its label. After a call that leaves the process large, it exits, so
// that the next is measured in a fresh one. The compiled script follows as `mod script`.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use jsmelt::raw::{Realm, Result, Termination, Value, host, parts, trust};
use jsmelt::raw::output::Sink;

/// The start of a call's line, and when it began.
static RUNNING: Mutex<Option<(usize, String, Instant)>> = Mutex::new(None);
/// A call that takes this long, or this much, is given up.
const PATIENCE: Duration = Duration::from_secs(10);
const MOST_KILOBYTES: usize = 1 << 20;

fn kilobytes(field: &str) -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status.lines().find_map(|line| line.strip_prefix(field)).unwrap().trim_end_matches("kB").trim().parse().unwrap()
}

fn watch() {
    loop {
        std::thread::sleep(Duration::from_millis(50));
        if let Some((index, label, start)) = &*RUNNING.lock().unwrap()
            && (start.elapsed() > PATIENCE || kilobytes("VmRSS:") > MOST_KILOBYTES)
        {
            println!("{index}\trunaway\t{}\t{}\t{label}", start.elapsed().as_millis(), kilobytes("VmRSS:"));
            std::process::exit(0);
        }
    }
}

fn ask(cx: &mut Realm, method: &'static str, index: usize) -> Result<Value> {
    cx.global_object().get(cx, "audit")?.invoke(cx, method, &[index.into()])
}

/// Ends a call as a context does.
fn conclude(cx: &mut Realm, outcome: Result<()>) -> &'static str {
    let end = match (outcome, cx.catch(), cx.take_termination()) {
        (Ok(()), ..) => "returned",
        (_, _, Some(Termination::Deadline)) => "deadline",
        (_, _, Some(_)) => "memory",
        (_, _, None) => "threw",
    };
    host::discard_jobs(cx);
    end
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let [first, step, limit, milliseconds] = [(); 4].map(|()| arguments.next().unwrap().parse::<usize>().unwrap());
    let filters: Vec<String> = arguments.collect();
    std::thread::spawn(watch);
    host::new_realm(parts::ALL, trust!(unsafe)).enter(|cx| {
        cx.run(&script::SCRIPT, &[]).unwrap();
        cx.state::<Sink>().0 = Some(cx.new_native("", 0, |_, _, _| Ok(Value::UNDEFINED)).into());
        cx.collect_garbage();
        let (base, count) = (kilobytes("VmRSS:"), ask(cx, "count", 0).unwrap().as_int().unwrap() as usize);
        // The list of calls is no part of any of them.
        cx.set_memory_limit(Some(limit + cx.heap_size()));
        let mut is_first = true;
        for index in (first..count).step_by(step) {
            let label = ask(cx, "label", index).unwrap().describe(cx);
            if !filters.is_empty() && !filters.iter().any(|filter| label.contains(filter)) {
                continue;
            }
            *RUNNING.lock().unwrap() = Some((index, label.clone(), Instant::now()));
            let call = ask(cx, "prepare", index);
            let start = Instant::now();
            cx.set_deadline(start + Duration::from_millis(milliseconds as u64));
            let is_prepared = call.is_ok();
            let outcome = call.and_then(|call| call.call(cx, Value::UNDEFINED, &[])).and_then(|_| host::run_jobs(cx));
            let (end, time) = (conclude(cx, outcome), start.elapsed().as_millis());
            let peak = kilobytes("VmHWM:").saturating_sub(base);
            let works = ask(cx, "check", 0).is_ok_and(Value::to_boolean);
            *RUNNING.lock().unwrap() = None;
            // What earlier calls left behind is no part of this one, which gets a fresh process.
            if works && !is_first && (peak << 10 > limit * 3 / 2 || !is_prepared) {
                println!("{index}\tagain");
                std::process::exit(0);
            }
            is_first = false;
            let end = if !is_prepared { "unprepared" } else if works { end } else { "broken" };
            println!("{index}\t{end}\t{time}\t{peak}\t{label}");
            if peak << 10 > limit || !works || !is_prepared {
                std::process::exit(0);
            }
        }
        println!("end");
    });
}
