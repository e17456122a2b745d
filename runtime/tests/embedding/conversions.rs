//! serde in both directions, and handles.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use jsmelt::{Array, Context, ErrorKind, Function, Object, Result, Value, js};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    id: u64,
    note: Option<String>,
    lines: Vec<Line>,
    by_shelf: BTreeMap<i32, (char, bool)>,
    states: Vec<State>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    count: u8,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum State {
    New,
    Paid(f32),
    Split(u8, u8),
    Sent { to: String },
}

#[track_caller]
fn mismatch<T: Debug>(result: Result<T>) -> String {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion, "{error:#}");
    error.to_string()
}

#[test]
fn data_goes_in_as_plain_objects_and_comes_back_equal() -> Result<()> {
    let order = Order {
        id: 1 << 53,
        note: None,
        lines: vec![Line { count: 255 }],
        by_shelf: [(-1, ('é', true)), (2, ('😀', false))].into(),
        states: vec![State::New, State::Paid(0.5), State::Split(1, 2), State::Sent { to: "Ada".into() }],
    };
    let (json, copy): (String, Order) = js! { const order = @{order}; [JSON.stringify(order), order] }?;
    assert_eq!(copy, order);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&json).unwrap(),
        serde_json::to_value(&order).unwrap()
    );
    Ok(())
}

#[test]
fn what_json_text_would_lose_survives() -> Result<()> {
    let (zero, nan, infinite): (f64, f64, f64) = js!([@{-0.0}, @{f64::from_bits(u64::MAX)}, 1 / 0])?;
    assert!(zero == 0.0 && zero.is_sign_negative() && nan.is_nan() && infinite.is_infinite());
    assert_eq!(js! { 2n ** 64n - 1n }.ok(), Some(u64::MAX));
    assert_eq!(js!(new Set([2, 1])).ok(), Some(BTreeSet::from([1, 2])));
    assert_eq!(js!(new Map([[1, true]])).ok(), Some(BTreeMap::from([(1, true)])));
    assert_eq!(js!(new Uint8Array([7, 8])).ok(), Some(vec![7, 8]));
    assert!(js!(Object.hasOwn(@{BTreeMap::from([("__proto__", 1)])}, "__proto__"))?);
    assert_eq!(js!(({ a: [1, -2.5, null] })).ok(), Some(serde_json::json!({ "a": [1, -2.5, null] })));
    Ok(())
}

#[test]
fn a_lossy_conversion_is_an_error_with_its_path() {
    let lines: Result<BTreeMap<String, Vec<Line>>> = js!(({ lines: [{ count: 1 }, { count: 256 }] }));
    assert_eq!(mismatch(lines), "lines[1].count: 256 does not fit in u8");
    assert_eq!(mismatch::<i32>(js!(1.5)), "1.5 does not fit in i32");
    assert_eq!(mismatch::<u32>(js!(-1)), "-1 does not fit in u32");
    assert_eq!(mismatch::<i64>(js!(NaN)), "NaN does not fit in i64");
    assert_eq!(mismatch::<u64>(js! { 2 ** 64 }), "18446744073709552000 does not fit in u64");
    assert_eq!(mismatch::<f32>(js!(1e300)), "1e300 does not fit in f32");
    assert_eq!(mismatch::<u8>(js!("1")), "invalid type: string \"1\", expected u8");
    assert_eq!(mismatch::<bool>(js!(undefined)), "invalid type: undefined, expected a boolean");
    assert_eq!(mismatch::<(u8, u8)>(js!([1, 2, 3])), "3 elements do not fit in 2");
    assert_eq!(mismatch::<Vec<String>>(js!(r"['\ud800']")), "[0]: this string is not valid Unicode");
    assert_eq!(mismatch::<Vec<Line>>(js!([{}])), "[0]: missing field `count`");
    assert_eq!(mismatch::<Function>(js!([])), "invalid type: array, expected a function");
    let big = BTreeMap::from([("ids", [1, (1_u64 << 53) + 1])]);
    assert_eq!(
        mismatch::<()>(js!(@{big})),
        "ids[1]: 9007199254740993 is past 2**53, where numbers stop being exact"
    );
}

#[test]
fn a_cycle_is_an_error_but_sharing_is_not() {
    let cycle = js! { const node = { children: [] }; node.children.push(node); node };
    assert_eq!(mismatch::<serde_json::Value>(cycle), "children[0]: this value contains itself");
    assert_eq!(js! { const leaf = [1]; [leaf, leaf] }.ok(), Some([[1], [1]]));
    assert!(js! { const node = {}; node.me = node; node }.is_ok_and(|()| true));
}

#[test]
fn a_getter_that_throws_is_an_exception() {
    let result: Result<Line> = js!(({ get count() { throw new RangeError("no") } }));
    assert_eq!(result.unwrap_err().to_string(), "RangeError: no");
}

#[test]
fn handles_pass_by_reference_inside_data() -> Result<()> {
    #[derive(Serialize, Deserialize)]
    struct Plugin {
        state: Object,
        run: Function,
    }
    let mut cx = Context::new();
    let plugin: Plugin = js! { in cx; const state = { runs: 0 }; ({ state, run: () => ++state.runs }) }?;
    plugin.run.call::<()>(&mut cx, ())?;
    assert_eq!(js! { in cx; @{plugin}.run() }.ok(), Some(2));
    assert_eq!(plugin.state.get::<u8>(&mut cx, "runs")?, 2);
    assert!(serde_json::to_string(&plugin).is_err() && serde_json::from_str::<Value>("null").is_err());
    Ok(())
}

#[test]
fn objects_arrays_and_functions_have_their_operations() -> Result<()> {
    let mut cx = Context::new();
    let class: Function = js! { in cx; (class { constructor(...parts) { this.parts = parts } *[Symbol.iterator]() { yield* this.parts } }) }?;
    let object: Object = class.construct(&mut cx, &[1, 2, 3, 4, 5, 6, 7, 8, 9][..])?;
    let parts: Array = object.get(&mut cx, "parts")?;
    parts.set(&mut cx, 0, 10)?;
    assert_eq!((parts.get::<u8>(&mut cx, 8)?, parts.get::<Option<u8>>(&mut cx, 9)?), (9, None));
    assert_eq!(object.iter::<u8>(&mut cx).take(2).collect::<Result<Vec<_>>>()?, [10, 2]);

    let read_this: Function = js! { in cx; (function () { return this }) }?;
    let same: Value = read_this.call_on(&mut cx, &object, ())?;
    assert!(same.is(&mut cx, &object)? && !same.is(&mut cx, &parts)? && object.has(&mut cx, "parts")?);
    object.delete(&mut cx, "parts")?;
    assert_eq!(object.iter::<u8>(&mut cx).map(|item| item.is_ok()).collect::<Vec<_>>(), [false]);
    assert_eq!(
        object.call_method::<()>(&mut cx, "absent", ()).unwrap_err().message(),
        "absent is not a function"
    );
    Ok(())
}
