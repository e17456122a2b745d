//! `Iterator.zip` and `Iterator.zipKeyed`.

use super::helper::{Helper, with_source};
use super::{IteratorRecord, stages};
use crate::support::*;

const MODES: &[&str] = &["shortest", "longest", "strict"];
const LONGEST: i32 = 1;
const STRICT: i32 = 2;

/// A zip that is being set up. Its operands are the mode, the padding and, if it is keyed, the keys.
struct Zip {
    helper: Instance<Helper>,
    iterables: Object,
    padding_option: Option<Object>,
    padding: List,
}

impl Zip {
    fn new(cx: &mut Realm, args: Args, keys: Value) -> Result<Zip> {
        let iterables = require_object(cx, args.get(0), "Iterator.zip")?;
        let options = options_object(cx, args.get(1))?;
        let mode = option(cx, options, "mode")?;
        let mode = keyword(cx, mode, "mode", MODES)? as i32;
        let padding_option = option(cx, options.filter(|_| mode == LONGEST), "padding")?;
        let (padding_option, padding) = (options_object(cx, padding_option)?, cx.new_list());
        let helper = Helper::create(cx, advance, None, [mode.into(), padding.into(), keys]);
        Ok(Zip { helper, iterables, padding_option, padding })
    }

    fn add(&self, cx: &mut Realm, iterable: Value) -> Result<()> {
        let source = IteratorRecord::flattenable(cx, iterable, false)?;
        self.helper.write(cx).sources.push(Some(source));
        Ok(())
    }

    /// Closes the sources opened so far if `step` fails.
    fn guard<T>(&self, cx: &mut Realm, step: impl FnOnce(&mut Realm) -> Result<T>) -> Result<T> {
        step(cx).map_err(|throw| {
            let sources = self.helper.read(cx).sources.clone();
            sources.iter().rev().flatten().fold(throw, |throw, source| source.abandon(cx, throw))
        })
    }
}

pub fn zip(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let zip = Zip::new(cx, args, Value::UNDEFINED)?;
    let inputs = IteratorRecord::of(cx, zip.iterables.into())?;
    while let Some(iterable) = zip.guard(cx, |cx| inputs.step(cx))? {
        zip.guard(cx, |cx| zip.add(cx, iterable)).map_err(|throw| inputs.abandon(cx, throw))?;
    }
    zip.guard(cx, |cx| {
        let Some(padding) = zip.padding_option else { return Ok(()) };
        let padding = IteratorRecord::of(cx, padding.into())?;
        for _ in 0..zip.helper.read(cx).sources.len() {
            let Some(value) = padding.step(cx)? else { return Ok(()) };
            zip.padding.push(cx, value);
        }
        padding.close(cx)
    })?;
    Ok(zip.helper.into())
}

pub fn zip_keyed(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let keys = Keys::new(cx);
    let zip = Zip::new(cx, args, keys.0.into())?;
    zip.guard(cx, |cx| {
        for key in zip.iterables.own_keys(cx)?.iter() {
            if is_enumerable(cx, zip.iterables, key)?
                && let Some(iterable) = zip.iterables.get(cx, key)?.defined()
            {
                keys.push(cx, key);
                zip.add(cx, iterable)?;
            }
        }
        let Some(padding) = zip.padding_option else { return Ok(()) };
        keys.iter().try_for_each(|key| padding.get(cx, key).map(|value| zip.padding.push(cx, value)))
    })?;
    Ok(zip.helper.into())
}

fn advance(cx: &mut Realm, helper: Instance<Helper>) -> Result<Option<Value>> {
    let ([mode, padding, keys], count) = (helper.read(cx).operands, helper.read(cx).sources.len());
    let row = cx.list_with_capacity(count);
    for index in 0..count {
        let value = match (with_source(cx, helper, index, IteratorRecord::step)?, mode.as_int()) {
            (Some(value), _) => value,
            (None, Some(LONGEST)) if helper.read(cx).sources.iter().any(Option::is_some) => {
                List::from_value(padding).and_then(|padding| padding.get(index)).unwrap_or_default()
            }
            (None, Some(STRICT)) => return require_all_finished(cx, helper, index).map(|()| None),
            (None, _) => return Ok(None),
        };
        row.push(cx, value);
    }
    let Some(keys) = List::from_value(keys) else { return Ok((count > 0).then_some(row.into())) };
    let object = cx.new_object_with_prototype(None);
    Keys(keys).iter().zip(row.iter()).for_each(|(key, value)| object.init(cx, key, value, Attributes::ALL));
    Ok((count > 0).then_some(object.into()))
}

fn require_all_finished(cx: &mut Realm, helper: Instance<Helper>, first_finished: usize) -> Result<()> {
    for index in 1..helper.read(cx).sources.len() {
        if first_finished > 0 || with_source(cx, helper, index, stages::skip)?.is_some() {
            return Err(cx.type_error("The iterators of a strict zip have different lengths"));
        }
    }
    Ok(())
}
