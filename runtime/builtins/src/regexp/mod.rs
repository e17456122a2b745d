//! `RegExp`.

mod exec;
mod legacy;
mod match_all;
mod protocol;
mod replace;
mod source;

use std::rc::Rc;

use jsmelt_regex::{Flags, Regex, machine};
use rustc_hash::FxHashMap;

pub use exec::halted;

use crate::support::*;
use crate::text;

/// The cache of compiled patterns starts afresh when it has this many.
const MOST_CACHED: usize = 4096;
const KEPT_LITERALS: usize = 31;

/// About what a pattern's tree takes while it is compiled.
const TREE_BYTES_PER_UNIT: usize = 64;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "RegExp",
    2,
    construct,
    &PROTOTYPE,
    &[
        method("escape", 1, source::escape),
        accessor("input", legacy::input, legacy::set_input),
        accessor("$_", legacy::input, legacy::set_input),
        getter("lastMatch", legacy::group::<0>),
        getter("$&", legacy::group::<0>),
        getter("lastParen", legacy::last_group),
        getter("$+", legacy::last_group),
        getter("leftContext", legacy::left_context),
        getter("$`", legacy::left_context),
        getter("rightContext", legacy::right_context),
        getter("$'", legacy::right_context),
        getter("$1", legacy::group::<1>),
        getter("$2", legacy::group::<2>),
        getter("$3", legacy::group::<3>),
        getter("$4", legacy::group::<4>),
        getter("$5", legacy::group::<5>),
        getter("$6", legacy::group::<6>),
        getter("$7", legacy::group::<7>),
        getter("$8", legacy::group::<8>),
        getter("$9", legacy::group::<9>),
        SPECIES,
    ]
);

pub static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    link("exec", &exec::EXEC),
    getter("dotAll", flag::<{ Flags::DOT_ALL }>),
    getter("flags", all_flags),
    getter("global", flag::<{ Flags::GLOBAL }>),
    getter("hasIndices", flag::<{ Flags::HAS_INDICES }>),
    getter("ignoreCase", flag::<{ Flags::IGNORE_CASE }>),
    getter("multiline", flag::<{ Flags::MULTILINE }>),
    getter("source", source),
    getter("sticky", flag::<{ Flags::STICKY }>),
    getter("unicode", flag::<{ Flags::UNICODE }>),
    getter("unicodeSets", flag::<{ Flags::UNICODE_SETS }>),
    method("compile", 2, recompile),
    method("toString", 0, to_string),
    method("test", 1, exec::test),
    symbol_method(WellKnown::Match, 1, protocol::match_),
    symbol_method(WellKnown::MatchAll, 1, match_all::match_all),
    symbol_method(WellKnown::Replace, 2, replace::replace),
    symbol_method(WellKnown::Search, 1, protocol::search),
    symbol_method(WellKnown::Split, 2, protocol::split),
]);

/// What all regular expressions with one source and the same flags share.
struct Compiled {
    source: JsString,
    pattern: Rc<Regex>,
}

trace_fields!(Compiled: source);
impl Payload for Compiled {
    fn external_bytes(&self) -> usize {
        self.pattern.expected_bytes()
    }
}

/// It has nothing to drop, so the collector need not visit the many that a literal in a loop makes.
#[derive(Clone, Copy)]
pub struct RegExp(Instance<Compiled>);

trace_fields!(RegExp: 0);

impl Payload for RegExp {
    const SLOTS: u32 = 1;
}

#[derive(Default)]
struct Cache {
    /// By their interned source and flags, so that a literal in a loop compiles once.
    compiled: FxHashMap<[JsString; 2], RegExp>,
    /// The literals that were last evaluated, by the address of their source.
    literals: [Option<([Value; 2], RegExp)>; KEPT_LITERALS],
    /// An object with the one property of a new regular expression.
    model: Option<Object>,
}

impl Trace for Cache {
    fn trace(&self, tracer: &mut Tracer) {
        self.compiled.iter().for_each(|(&key, &regexp)| (key, regexp).trace(tracer));
        self.literals.trace(tracer);
        self.model.trace(tracer);
    }
}

impl RegExp {
    #[inline]
    fn compile(cx: &mut Realm, source: Value, flags: Value) -> Result<RegExp> {
        let key = match source.as_string().zip(flags.as_string()) {
            Some(texts) => texts.into(),
            None => [string_or(cx, source, "")?, string_or(cx, flags, "")?],
        }
        .map(|text: JsString| text.intern(cx));
        cx.state::<Cache>().compiled.get(&key).copied().map_or_else(|| RegExp::compile_anew(cx, key), Ok)
    }

    #[inline(never)]
    fn compile_anew(cx: &mut Realm, key @ [source, letters]: [JsString; 2]) -> Result<RegExp> {
        let (units, letters) = (source.units(cx), letters.units(cx));
        let flags = Flags::parse(letters.iter()).ok_or_else(|| {
            cx.syntax_error(format_args!("Invalid flags supplied to RegExp constructor '{letters}'"))
        })?;
        cx.check_stack()?;
        cx.check_memory(units.len() * TREE_BYTES_PER_UNIT)?;
        let pattern = Regex::new(text::to_utf16(units).into(), flags).map_err(|reason| {
            cx.syntax_error(format_args!("Invalid regular expression: /{units}/{flags}: {reason}"))
        })?;
        let regexp = RegExp(cx.new_instance(None, Compiled { source, pattern: Rc::new(pattern) }));
        let cache = &mut cx.state::<Cache>().compiled;
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        cache.insert(key, regexp);
        Ok(regexp)
    }

    /// An object that inherits from `RegExp.prototype`.
    #[inline]
    fn into_object(self, cx: &mut Realm) -> Value {
        let model = model(cx);
        cx.new_instance_like(model, self).into()
    }

    #[inline]
    fn pattern(regexp: Instance<RegExp>, cx: &Realm) -> &Rc<Regex> {
        &regexp.read(cx).0.read(cx).pattern
    }

    /// The source and flags, as `RegExp` takes them.
    fn arguments(cx: &mut Realm, regexp: Instance<RegExp>) -> (Value, Value) {
        let Compiled { source, pattern } = regexp.read(cx).0.read(cx);
        let (source, flags) = (*source, pattern.flags.to_string());
        (source.into(), cx.new_string(&flags).into())
    }

    /// The text of a literal that would make this.
    pub fn describe(&self, cx: &Realm) -> String {
        let Compiled { source, pattern } = self.0.read(cx);
        format!(
            "/{}/{}",
            source.flat_units().map(source::escape_source).unwrap_or_default().units(),
            pattern.flags
        )
    }
}

fn add_last_index(cx: &mut Realm, object: Object) -> Object {
    object.init(cx, "lastIndex", 0, Attributes::WRITABLE);
    object
}

#[inline]
fn model(cx: &mut Realm) -> Object {
    #[cold]
    fn make(cx: &mut Realm) -> Object {
        let prototype = cx.intrinsic(&PROTOTYPE);
        let object = cx.new_object_with_prototype(Some(prototype));
        let model = add_last_index(cx, object);
        *cx.state::<Cache>().model.insert(model)
    }
    cx.state::<Cache>().model.unwrap_or_else(|| make(cx))
}

/// Evaluates a literal.
pub fn literal(cx: &mut Realm, pattern: Value, flags: Value) -> Result<Value> {
    Ok(RegExp::compile(cx, pattern, flags)?.into_object(cx))
}

/// Evaluates a literal for which the compiler wrote a matcher.
pub fn compiled_literal(
    cx: &mut Realm,
    pattern: Value,
    flags: Value,
    matcher: machine::Matcher,
) -> Result<Value> {
    let position = (pattern.bits() >> 4) as usize % KEPT_LITERALS;
    let cache = cx.state::<Cache>();
    if let (Some((known, regexp)), Some(model)) = (cache.literals[position], cache.model)
        && known == [pattern, flags]
    {
        return Ok(cx.new_instance_like(model, regexp).into());
    }
    let regexp = RegExp::compile(cx, pattern, flags)?;
    regexp.0.read(cx).pattern.matcher.set(Some(matcher));
    // An argument of the constructor that is an object could give other text the next time.
    let is_text = pattern.is_string() && flags.is_string();
    cx.state::<Cache>().literals[position] = is_text.then_some(([pattern, flags], regexp));
    Ok(regexp.into_object(cx))
}

pub(crate) fn create(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    literal(cx, args.get(0), args.get(1))
}

/// IsRegExp.
pub(crate) fn is_regexp(cx: &mut Realm, value: Value) -> Result<bool> {
    let Some(object) = value.as_object() else { return Ok(false) };
    let stated = object.get(cx, WellKnown::Match)?.defined();
    Ok(stated.map_or(object.downcast::<RegExp>().is_some(), Value::to_boolean))
}

/// The most pieces that `split` may return.
#[inline]
pub(crate) fn split_limit(cx: &mut Realm, limit: Value) -> Result<usize> {
    Ok(limit.defined().map_or(Ok(u32::MAX), |limit| limit.to_uint32(cx))? as usize)
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (pattern, flags) = (args.get(0), args.get(1));
    let is_pattern = is_regexp(cx, pattern)?;
    if is_pattern
        && flags.is_undefined()
        && cx.new_target().is_undefined()
        && pattern.get_property(cx, "constructor")? == cx.callee().into()
    {
        return Ok(pattern);
    }
    let (source, own_flags) = match pattern.downcast::<RegExp>() {
        Some(regexp) => RegExp::arguments(cx, regexp),
        None if is_pattern => (
            pattern.get_property(cx, "source")?,
            flags.defined().map_or_else(|| pattern.get_property(cx, "flags"), Ok)?,
        ),
        None => (pattern, flags),
    };
    let prototype = cx.prototype_for_new(&PROTOTYPE)?;
    let regexp = RegExp::compile(cx, source, flags.defined().unwrap_or(own_flags))?;
    if prototype == cx.intrinsic(&PROTOTYPE) {
        return Ok(regexp.into_object(cx));
    }
    let object = cx.new_instance(Some(prototype), regexp).object();
    Ok(add_last_index(cx, object).into())
}

fn recompile(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let regexp = receiver::<RegExp>(cx, this, "RegExp")?;
    let (source, flags) = match args.get(0).downcast::<RegExp>() {
        Some(_) if !args.get(1).is_undefined() => {
            return Err(cx.type_error("Flags cannot be given with a RegExp"));
        }
        Some(other) => RegExp::arguments(cx, other),
        None => (args.get(0), args.get(1)),
    };
    *regexp.write(cx) = RegExp::compile(cx, source, flags)?;
    regexp.object().set(cx, "lastIndex", 0).map(|()| this)
}

/// The receiver of a getter. `None` is `RegExp.prototype`, on which they all have a default.
fn getter_receiver(cx: &mut Realm, this: Value) -> Result<Option<Instance<RegExp>>> {
    if this == cx.intrinsic(&PROTOTYPE).into() { Ok(None) } else { receiver(cx, this, "RegExp").map(Some) }
}

fn flag<const FLAG: u8>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    Ok(getter_receiver(cx, this)?
        .map_or(Value::UNDEFINED, |regexp| RegExp::pattern(regexp, cx).flags.has(FLAG).into()))
}

fn source(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let source = getter_receiver(cx, this)?.map(|regexp| regexp.read(cx).0.read(cx).source);
    source::escape_source(source.map_or(Units::Latin1(b""), |source| source.units(cx)))
        .finish(cx)
        .map(Value::from)
}

fn all_flags(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let (object, mut letters) = (require_object(cx, this, "RegExp.prototype.flags getter")?, String::new());
    if let Some((_, pattern)) = exec::untouched(cx, object) {
        return text_value(cx, &pattern.flags.to_string());
    }
    for (letter, name) in jsmelt_regex::flags::NAMES {
        letters.extend(object.get(cx, name)?.to_boolean().then_some(letter));
    }
    text_value(cx, &letters)
}

fn to_string(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let (object, mut text) = (require_object(cx, this, "RegExp.prototype.toString")?, StringBuilder::new());
    for name in ["source", "flags"] {
        let part = object.get(cx, name)?.to_string(cx)?;
        text.push_str("/");
        text.push_string(cx, part);
    }
    text.finish(cx).map(Value::from)
}
