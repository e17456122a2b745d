//! Source text that is made at run time. The work is the interpreter's, which is linked apart.

use jsmelt_core::{Args, ErrorKind, Intrinsic, JsString, Realm, Result, Value, trace_fields};

/// Source text that a program made at run time.
pub enum RunTimeSource<'a> {
    IndirectEval { text: JsString },
    DirectEval { text: JsString, scope: Value, surroundings: JsString },
    Function { keywords: &'a str, parameters: JsString, body: JsString },
}

/// Compiles and runs source text.
pub type Evaluator = fn(&mut Realm, RunTimeSource) -> Result<Value>;

#[derive(Default)]
struct Linked(Option<Evaluator>);

trace_fields!(Linked);

/// The last function that was compiled ahead for `Function`: its parameters, its body, and what makes it.
#[derive(Default)]
struct Offered(Option<[Value; 3]>);

trace_fields!(Offered: 0);

pub fn offer_function(cx: &mut Realm, parameters: Value, body: Value, maker: Value) -> Result<Value> {
    cx.state::<Offered>().0 = Some([parameters, body, maker]);
    Ok(Value::UNDEFINED)
}

pub fn set_evaluator(cx: &mut Realm, evaluator: Evaluator) {
    cx.state::<Linked>().0 = Some(evaluator);
}

pub fn evaluate(cx: &mut Realm, source: RunTimeSource) -> Result<Value> {
    let message = "This program was built without the interpreter, which eval and Function need: build it with \
                   --eval always, or with the cargo feature \"eval\"";
    match cx.state::<Linked>().0 {
        Some(evaluator) => evaluator(cx, source),
        None => Err(cx.throw_new(ErrorKind::EvalError, &message)),
    }
}

/// CreateDynamicFunction, for the running constructor. `keywords` is `function`, `function*` or
/// the like, and `prototype` is that of such functions.
pub fn dynamic_function(
    cx: &mut Realm,
    keywords: &str,
    prototype: &'static Intrinsic,
    args: Args,
) -> Result<Value> {
    let (empty, comma) = (Value::from(cx.empty_string()), Value::from(cx.static_string(",")));
    let (body, names) = args.as_slice().split_last().unwrap_or((&empty, &[]));
    let mut parameters = empty;
    for (index, name) in names.iter().enumerate() {
        let name = name.to_string(cx)?.into();
        parameters = parameters.add_any(cx, if index == 0 { empty } else { comma })?.add_any(cx, name)?;
    }
    let (parameters, body) = (parameters.to_string(cx)?, body.to_string(cx)?);
    let offered = cx.state::<Offered>().0;
    let function = match offered {
        Some([names, text, maker])
            if keywords == "function"
                && names.as_string().is_some_and(|names| names.equals(cx, parameters))
                && text.as_string().is_some_and(|text| text.equals(cx, body)) =>
        {
            maker.call(cx, Value::UNDEFINED, &[])?
        }
        _ => evaluate(cx, RunTimeSource::Function { keywords, parameters, body })?,
    };
    let prototype = cx.prototype_for_new(prototype)?;
    function.to_object(cx)?.set_prototype_of(cx, Some(prototype))?;
    Ok(function)
}
