//! `eval`, direct and indirect.

use jsmelt_core::{Args, Intrinsic, Realm, Result, Value};

use super::as_text;
use crate::evaluator::{RunTimeSource, evaluate};

pub static EVAL_FUNCTION: Intrinsic =
    Intrinsic { create: |cx| cx.new_native("eval", 1, indirect_eval), members: &[] };

fn indirect_eval(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    args.get(0).as_string().map_or(Ok(args.get(0)), |text| evaluate(cx, RunTimeSource::IndirectEval { text }))
}

pub fn is_eval(cx: &mut Realm, callee: Value) -> Result<Value> {
    Ok((cx.existing_intrinsic(&EVAL_FUNCTION).map(Value::from) == Some(callee)).into())
}

pub fn is_function_constructor(cx: &mut Realm, callee: Value) -> Result<Value> {
    Ok((callee == cx.intrinsic(&crate::function::CONSTRUCTOR).into()).into())
}

pub fn direct_eval(cx: &mut Realm, source: Value, scope: Value, surroundings: Value) -> Result<Value> {
    let Some(text) = source.as_string() else { return Ok(source) };
    evaluate(cx, RunTimeSource::DirectEval { text, scope, surroundings: as_text(surroundings) })
}
