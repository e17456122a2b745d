//! V8's `Error.prepareStackTrace` and `Error.stackTraceLimit`, and the call sites that the first is given.

use jsmelt_core::{TRACE_DEPTH, TraceLine};

use crate::support::*;
use crate::{error, tree};

struct CallSite(TraceLine);
trace_fields!(CallSite);
impl Payload for CallSite {}

/// Rows for what a compiled program does not record about a call.
macro_rules! unknown {
    ($name:literal, $value:expr) => {
        method($name, 0, |_, _, _| Ok($value))
    };
}

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("getFileName", 0, file_name),
    method("getScriptNameOrSourceURL", 0, file_name),
    method("getLineNumber", 0, |cx, this, _| Ok(site(cx, this)?.read(cx).0.line.into())),
    method("getFunctionName", 0, |cx, this, _| {
        let name = site(cx, this)?.read(cx).0.name.clone();
        if name.is_empty() { Ok(Value::NULL) } else { text_value(cx, &name) }
    }),
    method("isEval", 0, |cx, this, _| Ok(site(cx, this)?.read(cx).0.file.starts_with('<').into())),
    method("toString", 0, |cx, this, _| {
        let text = site(cx, this)?.read(cx).0.to_string();
        text_value(cx, text.trim_start().trim_start_matches("at "))
    }),
    unknown!("getColumnNumber", Value::int(1)),
    unknown!("getEvalOrigin", Value::UNDEFINED),
    unknown!("getFunction", Value::UNDEFINED),
    unknown!("getMethodName", Value::NULL),
    unknown!("getPromiseIndex", Value::NULL),
    unknown!("getThis", Value::UNDEFINED),
    unknown!("getTypeName", Value::NULL),
    unknown!("isAsync", Value::FALSE),
    unknown!("isConstructor", Value::FALSE),
    unknown!("isNative", Value::FALSE),
    unknown!("isPromiseAll", Value::FALSE),
    unknown!("isToplevel", Value::TRUE),
]);

static CONSTRUCTOR: Intrinsic =
    constructor!("CallSite", 0, |cx, _, _| Err(cx.type_error("Not a constructor")), &PROTOTYPE, &[]);

fn site(cx: &mut Realm, this: Value) -> Result<Instance<CallSite>> {
    receiver(cx, this, "CallSite")
}

fn file_name(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let name = site(cx, this)?.read(cx).0.file;
    if name.starts_with('<') {
        return Ok(Value::UNDEFINED);
    }
    let path = tree::file_path(cx, name);
    text_value(cx, &path)
}

/// The calls in progress, without those up to and including `skip`.
pub fn list(cx: &mut Realm, skip: Option<Object>, most: usize) -> Result<Value> {
    let sites = cx.new_list();
    for line in cx.trace_lines(skip, most) {
        let site = instantiate(cx, &PROTOTYPE, CallSite(line));
        push_checked(cx, sites, site.into())?;
    }
    Ok(sites.into())
}

/// An error that the script's function makes gets the usual text.
#[derive(Default)]
struct IsPreparing(bool);
trace_fields!(IsPreparing);

/// The receiver has just been given its usual `stack`, without the calls up to the first argument.
pub(crate) fn revise_stack(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (target, skip, class) =
        (this.to_object(cx)?, args.get(0).as_object(), cx.intrinsic(&error::CONSTRUCTOR));
    let depth = class.get(cx, "stackTraceLimit")?.as_number().unwrap_or(0.0) as usize;
    let prepare = class.get(cx, "prepareStackTrace")?;
    let stack = if prepare.is_callable() && !cx.state::<IsPreparing>().0 {
        let sites = list(cx, skip, depth)?;
        cx.state::<IsPreparing>().0 = true;
        let prepared = prepare.call(cx, class.into(), &[this, sites]);
        cx.state::<IsPreparing>().0 = false;
        prepared?
    } else if depth != TRACE_DEPTH {
        cx.stack_text(target, skip, depth).into()
    } else {
        return Ok(Value::UNDEFINED);
    };
    target.define_or_throw(cx, "stack", Property::data(stack, Attributes::HIDDEN)).map(|()| Value::UNDEFINED)
}
