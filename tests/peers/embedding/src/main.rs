//! Times the same work through jsmelt and through rquickjs. Each line of output is a label and the two
//! times in nanoseconds.

use std::collections::BTreeMap;
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use jsmelt::js;

const ROUNDS: usize = 15;
const CALLS_BACK: u32 = 100_000;
const BYTES: usize = 50_000_000;

#[jsmelt::class]
struct OurCounter(u32);

#[jsmelt::class]
impl OurCounter {
    fn step(&mut self, from: u32) -> u32 {
        self.0 = from + 1;
        self.0
    }
}

#[derive(rquickjs::class::Trace, rquickjs::JsLifetime)]
#[rquickjs::class]
struct TheirCounter {
    count: u32,
}

#[rquickjs::methods]
impl TheirCounter {
    fn step(&mut self, from: u32) -> u32 {
        self.count = from + 1;
        self.count
    }
}

#[derive(PartialEq, serde::Serialize, serde::Deserialize)]
struct Order {
    id: u32,
    customer: String,
    is_paid: bool,
    prices: Vec<f64>,
}

/// The two take turns, and each keeps its best round. One call of either does `batch` operations.
fn compare<T: PartialEq>(label: &str, calls: u32, batch: u32, mut ours: impl FnMut() -> T, mut theirs: impl FnMut() -> T) {
    assert!(ours() == theirs(), "{label}: the engines disagree");
    let time = |work: &mut dyn FnMut() -> T| {
        let start = Instant::now();
        (0..calls).for_each(|_| drop(black_box(work())));
        start.elapsed().as_secs_f64() * 1e9 / f64::from(calls * batch)
    };
    let rounds = (0..ROUNDS).map(|_| (time(&mut ours), time(&mut theirs)));
    let best = rounds.fold((f64::MAX, f64::MAX), |best, round| (best.0.min(round.0), best.1.min(round.1)));
    println!("{label}\t{}\t{}", best.0, best.1);
}

/// Compiles one function for both engines from the same tokens.
macro_rules! both {
    ($cx:ident, $qjs:ident, $($script:tt)*) => {{
        let ours: jsmelt::Function = js! { in $cx; ($($script)*) }?;
        (ours, $qjs.eval::<rquickjs::Function, _>(concat!("(", stringify!($($script)*), ")"))?)
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    // rquickjs gets a new context in a runtime that exists already, which is its cheapest way.
    let runtime = rquickjs::Runtime::new()?;
    compare("make a context", 200, 1, || drop(jsmelt::Context::new()), || drop(rquickjs::Context::full(&runtime)));

    let mut cx = jsmelt::Context::new();
    rquickjs::Context::full(&runtime)?.with(|qjs| {
        let (ours, theirs) = both!(cx, qjs, function (a, b) { return a + b; });
        compare("call into a script", 100_000, 1, || ours.call::<i32>(&mut cx, (1, 2)).unwrap(), || theirs.call((1, 2)).unwrap());

        let (ours, theirs) = both!(cx, qjs, function (f, n) { let x = 0; while (x < n) x = f(x); return x; });
        let (our_step, their_step) = (jsmelt::function(|x: u32| x + 1), rquickjs::Function::new(qjs.clone(), |x: u32| x + 1)?);
        compare(
            "call back into Rust",
            1,
            CALLS_BACK,
            || ours.call::<u32>(&mut cx, (&our_step, CALLS_BACK)).unwrap(),
            || theirs.call((their_step.clone(), CALLS_BACK)).unwrap(),
        );

        let (ours, theirs) = both!(cx, qjs, function (it, n) { let x = 0; while (x < n) x = it.step(x); return x; });
        let our_counter = jsmelt::Instance::new(OurCounter(0));
        let their_counter = rquickjs::Class::instance(qjs.clone(), TheirCounter { count: 0 })?;
        compare(
            "a method of a Rust class",
            1,
            CALLS_BACK,
            || ours.call::<u32>(&mut cx, (&our_counter, CALLS_BACK)).unwrap(),
            || theirs.call((their_counter.clone(), CALLS_BACK)).unwrap(),
        );

        let order = Order { id: 7, customer: "Ada".to_owned(), is_paid: true, prices: vec![0.5, 1.5, 2.5] };
        let (ours, theirs) = both!(cx, qjs, function (order) { return order.id; });
        compare(
            "a struct in",
            10_000,
            1,
            || ours.call::<u32>(&mut cx, (&order,)).unwrap(),
            || theirs.call((rquickjs_serde::to_value(qjs.clone(), &order).unwrap(),)).unwrap(),
        );
        let (ours, theirs): (jsmelt::Value, _) = (cx.create(&order)?, rquickjs_serde::to_value(qjs.clone(), &order)?);
        compare(
            "a struct out",
            10_000,
            1,
            || ours.to::<Order>(&mut cx).unwrap(),
            || rquickjs_serde::from_value(theirs.clone()).unwrap(),
        );

        // Each includes filling the vector, or the copy of it.
        let (ours, theirs) = both!(cx, qjs, function (bytes) { return bytes[bytes.length - 1]; });
        compare(
            "50 MB in",
            4,
            1,
            || ours.call::<u8>(&mut cx, (jsmelt::Bytes::from(vec![1; BYTES]),)).unwrap(),
            || theirs.call((rquickjs::TypedArray::new(qjs.clone(), vec![1_u8; BYTES]).unwrap(),)).unwrap(),
        );
        let (ours, theirs) = both!(cx, qjs, function (length) { return new Uint8Array(length).fill(1); });
        compare(
            "50 MB out",
            4,
            1,
            || ours.call::<jsmelt::TypedArray<u8>>(&mut cx, (BYTES,)).unwrap().take(&mut cx).unwrap(),
            || {
                let array: rquickjs::TypedArray<u8> = theirs.call((BYTES,)).unwrap();
                // SAFETY: no script runs while the slice is borrowed.
                unsafe { array.as_slice() }.to_vec()
            },
        );

        let (ours, theirs) = both!(cx, qjs, function (record) { return record; });
        let record: BTreeMap<String, f64> = (0..1000).map(|index| (format!("field{index}"), f64::from(index) / 2.0)).collect();
        compare(
            "1,000 fields there and back",
            20,
            1,
            || ours.call::<BTreeMap<String, f64>>(&mut cx, (&record,)).unwrap(),
            || {
                let value = rquickjs_serde::to_value(qjs.clone(), &record).unwrap();
                rquickjs_serde::from_value(theirs.call((value,)).unwrap()).unwrap()
            },
        );

        let (ours, theirs) = both!(cx, qjs, function (limit) {
            let primes = 0;
            for (let n = 2; n < limit; n++) {
                let divisor = 2;
                while (divisor * divisor <= n && n % divisor != 0) divisor++;
                if (divisor * divisor > n) primes++;
            }
            return primes;
        });
        compare("compute loop", 1, 1, || ours.call::<u32>(&mut cx, (50_000,)).unwrap(), || theirs.call((50_000,)).unwrap());
        Ok(())
    })
}
