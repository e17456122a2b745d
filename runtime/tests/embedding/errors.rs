//! Nothing is lost without a word: built-in objects as data, and errors in both directions.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::rc::Rc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fmt, io};

use jsmelt::{Context, Date, Error, ErrorKind, Result, function, js};
use serde_json::{Value as Json, json};

use crate::failure;

#[test]
fn built_in_objects_convert_to_their_data() -> Result<()> {
    let data: Json = js! {
        class Money { #cents = 5; toJSON() { return { cents: this.#cents } } }
        const error = Object.assign(new TypeError("bad", { cause: 1 }), { code: 7, stack: "s" });
        [new Date(0), error, Uint8Array.of(1).buffer, new Set([[1, 2]]), new Set(), new Number(2), new Money()]
    }?;
    let error = json!({ "name": "TypeError", "message": "bad", "stack": "s", "cause": 1, "code": 7 });
    assert_eq!(data, json!(["1970-01-01T00:00:00.000Z", error, [1], [[1, 2]], [], 2, { "cents": 5 }]));
    assert_eq!(js!(new Date(1500)).ok(), Some(UNIX_EPOCH + Duration::from_millis(1500)));
    let early: Date = js!(new Date(@{Date::from_milliseconds(-8_640_000_000_000_000)}.getTime() + 1))?;
    assert_eq!(SystemTime::from(early), UNIX_EPOCH - Duration::from_millis(8_639_999_999_999_999));
    assert_eq!(serde_json::from_value::<Date>(json!(early)).unwrap(), early);
    Ok(())
}

#[test]
fn what_has_no_data_is_an_error_with_its_path() {
    let message = |result: Result<Json>| result.unwrap_err().to_string();
    assert_eq!(
        message(js!(({ a: [Promise.resolve()] }))),
        "a[0]: invalid type: Promise, expected any valid JSON value"
    );
    assert_eq!(message(js!(({ a: /x/ }))), "a: invalid type: RegExp, expected any valid JSON value");
    assert_eq!(message(js!([new WeakMap()])), "[0]: invalid type: WeakMap, expected any valid JSON value");
    assert_eq!(message(js!([new Date(NaN)])), "[0]: this date is invalid");
    let as_map: Result<BTreeMap<String, u8>> = js!(new Date());
    assert_eq!(as_map.unwrap_err().to_string(), "invalid type: Date, expected a map");
}

#[test]
fn the_thrown_value_can_be_read() -> Result<()> {
    let mut cx = Context::new();
    let error = failure(js! { in cx;
        const cause = new RangeError("inner", { cause: "root" });
        throw globalThis.thrown = Object.assign(new Error("outer", { cause }), { status: 404, info: { ids: [1] }, retry() {} })
    });
    let later = failure(js! { in cx; throw { code: "E" } });
    assert_eq!((error.field("status")?, error.field("absent")?), (404, None::<u8>));
    assert_eq!((error.field::<Json>("info")?, later.field::<char>("code")?), (json!({ "ids": [1] }), 'E'));
    assert_eq!(error.field::<Json>("retry").unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(error.source().unwrap().to_string(), "RangeError: inner");
    assert_eq!(error.cause().and_then(Error::cause).unwrap().message(), "root");
    cx.collect_garbage()?;
    let value = error.value(&mut cx)?;
    assert!(js! { in cx; @{value} === thrown }?);
    assert_eq!(error.value(&mut Context::new()).unwrap_err().kind(), ErrorKind::Misuse);
    Ok(())
}

#[test]
fn a_cycle_of_causes_and_fields_ends() {
    let error = failure(
        js! { const a = new Error("a"), b = new Error("b", { cause: a }), loop = []; loop.push(loop, loop); throw Object.assign(a, { cause: b, loop }) },
    );
    assert_eq!(std::iter::successors(Some(&error), |error| Error::cause(error)).count(), 9);
    assert!(error.field::<Json>("loop").is_err());
}

/// It is not `Send`.
#[derive(Debug)]
struct Denied(Rc<str>, io::Error);

impl fmt::Display for Denied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is denied", self.0)
    }
}

impl std::error::Error for Denied {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.1)
    }
}

#[test]
fn a_rust_error_comes_back_as_itself() -> Result<()> {
    let (mut cx, name) = (Context::new(), Rc::<str>::from("root"));
    let shared = Rc::clone(&name);
    cx.set_global(
        "open",
        function(move || Err::<(), _>(Denied(Rc::clone(&shared), io::Error::other("locked")))),
    )?;
    assert_eq!(
        js! { in cx; try { open() } catch (e) { [e.message, e.cause.message] } }.ok(),
        Some(["root is denied", "locked"].map(String::from))
    );
    let errors = [
        failure(js! { in cx; open() }),
        failure(js! { in cx; try { open() } catch (cause) { throw new Error("wrapped", { cause }) } }),
        failure(pollster::block_on(js! { in cx; await null; open() })),
    ];
    for error in &errors {
        assert!(
            Rc::ptr_eq(&error.downcast::<Denied>().unwrap().0, &name)
                && error.downcast::<fmt::Error>().is_none()
        );
    }
    assert!(failure(js! { in cx; throw new Error("root is denied") }).downcast::<Denied>().is_none());

    let portable = failure(js!(@{function(|| Err::<(), _>(Error::wrap(fmt::Error)))}()));
    let local = errors[0].clone();
    let found = std::thread::spawn(move || {
        (portable.downcast::<fmt::Error>().is_some(), local.downcast::<Denied>().is_some())
    });
    assert_eq!(found.join().unwrap(), (true, false));
    drop((errors, cx));
    assert_eq!(Rc::strong_count(&name), 1);
    Ok(())
}
