//! Every public item and feature of the `jsmelt` crate.

#![forbid(unsafe_code)]

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;
use std::time::{Duration, Instant};

use jsmelt::{
    Arguments, Array, Callback, Context, ContextBuilder, Deadline, Dialect, Error, ErrorKind, Function, Iter,
    Object, Promise, Result, Returned, RustFunction, Value, function, js,
};
use jsmelt_released::{built, loud, shout, system, typed};
use serde::{Deserialize, Serialize};

fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(future)
}

#[test]
fn macros() -> Result<()> {
    let (mut cx, n) = (Context::default(), 20);
    assert_eq!(js! { const n = @{n}; return n + 1 }.ok(), Some(21));
    assert_eq!(js!(r#" `${a}'s` "#, a = "it").ok(), Some("it's".to_owned()));
    let () = js! { in cx; globalThis.kept = 1 }?;
    assert_eq!(js!(in cx; r#" kept + more "#, more = 2).ok(), Some(3));
    assert_eq!(js! { dialect sjs; 1 + 2; }.ok(), Some(3));
    assert_eq!(js! { dialect smalljs; 7 / 2 }.ok(), Some(3));
    assert_eq!(js! { dialect banana; length("abc") }.ok(), Some(3));
    Ok(())
}

#[test]
fn modules() -> Result<()> {
    let mut cx = Context::new();
    built::load(&mut cx)?;
    assert_eq!((cx.global("scale")?, cx.global("total")?), (2, 8750));

    assert_eq!(typed::limit::<u8>(&mut cx)?, 10);
    let text: String = typed::describe(&mut cx, "a", &[1.0, 2.0], Some(true), &["x"])?;
    let even: Option<f64> = typed::first_even(&mut cx, &[1.0])?;
    let () = typed::ignore(&mut cx, [1])?;
    let later: Promise<bool> = typed::later(&mut cx, None)?;
    assert_eq!((&*text, even, block_on(later)?), ("A 1+2 1", None, true));
    assert_eq!(typed::default::<Vec<u8>>(&mut cx, 1)?, [1]);
    assert!(typed::exports(&mut cx)?.has(&mut cx, "limit")?);

    for load in [shout::load, loud::load] {
        let mut cx = Context::builder().dialect(Dialect::Banana).build();
        load(&mut cx)?;
        assert_eq!(cx.global::<Function>("shout")?.call::<String>(&mut cx, ("hi",))?, "HI!");
    }
    Ok(())
}

#[test]
fn features() -> Result<()> {
    let mut cx = Context::builder().allow_system(true).build();
    assert_eq!(js! { in cx; /b+/.exec("abbc")[0].length + new Date(5).getTime() }.ok(), Some(7));
    assert_eq!(js! { in cx; eval(@{"6 * 7"}) }.ok(), Some(42));
    assert_eq!(js! { in cx; Temporal.PlainDate.from("2024-02-01").daysInMonth }.ok(), Some(29));
    assert_eq!((system::name(&mut cx)?, system::bytes(&mut cx)?), ("b.txt".to_owned(), 2));
    assert_eq!(system::leave::<()>(&mut cx, 3).unwrap_err().kind(), ErrorKind::Exit(3));
    Ok(())
}

#[test]
fn contexts() -> Result<()> {
    fn is_plain<T: Copy + Debug + Eq>(_: T) {}
    let builder: ContextBuilder =
        ContextBuilder::default().memory_limit(4 << 20).deadline(Duration::from_secs(600));
    let (mut cx, other) = (builder.build(), builder.dialect(Dialect::Sjs).build());
    assert_eq!((cx.dialect(), other.dialect()), (Dialect::default(), Dialect::Sjs));
    assert_eq!(HashSet::from([Dialect::Js, Dialect::Sjs, Dialect::SmallJs, Dialect::Banana]).len(), 4);
    assert!(format!("{cx:?} {builder:?}").contains("Js"));

    cx.set_global("answer", 42)?;
    assert_eq!(cx.globals()?.get::<u8>(&mut cx, "answer")?, 42);
    assert!(cx.collect_garbage()? > 0usize);
    let greedy: Result<()> = js! { in cx; new ArrayBuffer(1 << 30) };
    assert_eq!(greedy.unwrap_err().kind(), ErrorKind::MemoryLimit);

    let now = Instant::now();
    is_plain(Deadline::PerCall(Duration::ZERO));
    assert_eq!(Deadline::from(now), Deadline::At(now));
    cx.set_deadline(now);
    let endless: Result<()> = js! { in cx; for (;;) {} };
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::Deadline);
    Ok(())
}

#[test]
fn handles() -> Result<()> {
    fn call(function: &Function, cx: &mut Context, arguments: impl Arguments) -> Result<usize> {
        function.call(cx, arguments)
    }
    let cx = &mut Context::new();
    let object: Object = cx.create(BTreeMap::from([("a", 1)]))?;
    object.set(cx, "b", &object)?;
    object.delete(cx, "a")?;
    assert_eq!((object.keys(cx)?, object.has(cx, "a")?), (vec!["b".to_owned()], false));
    assert!(object.call_method::<bool>(cx, "hasOwnProperty", ("b",))?);
    let value: Value = object.clone().into();
    assert_eq!(value.type_name(cx)?, "object");
    assert!(value.to::<Object>(cx)?.is(cx, &value.clone())?);

    let array: Array = cx.create([1])?;
    array.push(cx, 2)?;
    array.set(cx, 0, 5)?;
    assert_eq!((array.len(cx)?, array.is_empty(cx)?, array.get(cx, 1)?), (2, false, 2));
    let items: Iter<'_, u8> = array.iter(cx);
    assert_eq!(items.collect::<Result<Vec<_>>>()?, [5, 2]);

    let count: Function =
        js! { in cx; (function () { return new.target ? [] : arguments.length + (this.n ?? 0) }) }?;
    let eight = (1, 2, 3, 4, 5, 6, 7, 8);
    assert_eq!([call(&count, cx, ())?, call(&count, cx, eight)?, call(&count, cx, &[1, 2][..])?], [0, 8, 2]);
    assert_eq!(count.call_on::<u8>(cx, BTreeMap::from([("n", 5)]), (1,))?, 6);
    assert!(count.construct::<Array>(cx, ())?.is_empty(cx)?);
    assert!(!format!("{value:?} {object:?} {array:?} {count:?}").is_empty());
    assert_eq!(Value::from(count).type_name(&mut Context::new()).unwrap_err().kind(), ErrorKind::Misuse);
    Ok(())
}

#[test]
fn conversions() -> Result<()> {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Shape {
        Point,
        Line { ends: (f32, i64), label: Option<char>, bytes: Vec<u8> },
    }
    let shapes = vec![Shape::Point, Shape::Line { ends: (0.5, -3), label: None, bytes: vec![1] }];
    let json: String = js!(JSON.stringify(@{shapes}))?;
    assert_eq!(json, r#"["Point",{"Line":{"ends":[0.5,-3],"label":null,"bytes":[1]}}]"#);
    assert_eq!(js!(JSON.parse(@{json})).ok(), Some(shapes));
    let loose: (u64, Vec<u8>, BTreeMap<u8, u8>) = js!([BigInt(7), new Set([1]), new Map([[1, 2]])])?;
    assert_eq!(loose, (7, vec![1], BTreeMap::from([(1, 2)])));
    let too_large: Result<u8> = js!(256);
    assert_eq!(too_large.unwrap_err().kind(), ErrorKind::Conversion);
    Ok(())
}

#[test]
fn callbacks_and_futures() -> Result<()> {
    fn wrap<Signature>(closure: impl Callback<Signature>) -> RustFunction {
        function(closure).clone()
    }
    fn returned<Form, T: Returned<Form>>(value: T) -> T {
        value
    }
    let mut cx = Context::new();
    cx.set_global("parse", wrap(|text: String| returned(text.parse::<u8>())))?;
    cx.set_global("boxed", wrap(|| -> std::result::Result<u8, Box<dyn std::error::Error>> { Ok(1) }))?;
    cx.set_global("apply", wrap(|cx: &mut Context, f: Function| f.call::<u8>(cx, (2,))))?;
    cx.set_global("double", wrap(async |n: Promise<u8>| n.await.map(|n| n * 2)))?;
    let total: Promise<u8> = js! { in cx; double(apply(n => n + parse("4") + boxed())) }?;
    assert!(format!("{total:?} {:?}", wrap(|| ())).contains("Promise"));
    assert_eq!(block_on(total)?, 14);
    let () = js! { in cx; double(4).then(n => globalThis.late = n) }?;
    block_on(cx.until_idle())?;
    assert_eq!(cx.global("late").ok(), Some(8));
    Ok(())
}

#[test]
fn errors() {
    fn is_portable(_: impl std::error::Error + Clone + Send + Sync + 'static) {}
    let fail = function(|| -> Result<()> { Err(Error::new("RangeError", 5)) });
    let result: Result<()> = js! { @{fail}() };
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.name(), error.message()), (ErrorKind::Exception, "RangeError", "5"));
    assert!(error.stack().contains("embedding.rs") && error.to_string() == "RangeError: 5");
    is_portable(error);
}
