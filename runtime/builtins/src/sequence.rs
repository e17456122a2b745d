//! The methods that only read, which arrays and typed arrays share.

use std::ops::Range;

use jsmelt_regex::position;

use crate::support::*;

/// A search for a string of up to this length needs no ticks.
const LONGEST_UNTIMED: usize = 256;

/// An object with indices, and the length that it had when a method began.
#[derive(Clone, Copy)]
pub struct Sequence {
    pub object: Object,
    pub length: u64,
    /// Whether callbacks skip a missing index. Those of a typed array that has shrunk see `undefined`.
    pub has_holes: bool,
}

/// What a family of methods accepts as `this`.
pub trait Receiver {
    fn open(cx: &mut Realm, this: Value) -> Result<Sequence>;

    /// As `open`, without reading the length.
    fn object(cx: &mut Realm, this: Value) -> Result<Object> {
        Ok(Self::open(cx, this)?.object)
    }
}

pub struct ArrayLike;

impl Receiver for ArrayLike {
    #[inline]
    fn open(cx: &mut Realm, this: Value) -> Result<Sequence> {
        Sequence::of(cx, this)
    }

    fn object(cx: &mut Realm, this: Value) -> Result<Object> {
        this.to_object(cx)
    }
}

pub struct TypedArrays;

impl Receiver for TypedArrays {
    fn open(cx: &mut Realm, this: Value) -> Result<Sequence> {
        let array = this_typed_array(cx, this)?;
        let length = array.length(cx).ok_or_else(|| detached(cx))?;
        Ok(Sequence { object: array.object(), length: length as u64, has_holes: false })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

impl Sequence {
    #[inline]
    pub fn of(cx: &mut Realm, value: Value) -> Result<Sequence> {
        let object = value.to_object(cx)?;
        Ok(Sequence { object, length: object.length_of_array_like(cx)?, has_holes: true })
    }

    /// The array as a list, unless a script has changed its length since the method began.
    #[inline]
    pub fn as_list(self) -> Option<List> {
        self.object.as_list().filter(|list| list.len() as u64 == self.length)
    }

    #[inline]
    fn dense(self, index: u64) -> Option<Value> {
        self.object.dense_get(u32::try_from(index).ok()?)
    }

    #[inline]
    pub fn get(self, cx: &mut Realm, index: u64) -> Result<Value> {
        self.dense(index).map_or_else(|| self.get_slowly(cx, index), Ok)
    }

    #[inline(never)]
    fn get_slowly(self, cx: &mut Realm, index: u64) -> Result<Value> {
        cx.tick()?;
        match self.object.as_typed_array() {
            Some(array) => Ok(array
                .get_common(cx, index as usize)
                .or_else(|| array.get_element(cx, index as usize))
                .unwrap_or_default()),
            None => self.object.get(cx, index),
        }
    }

    /// The element, unless the index is missing.
    #[inline]
    pub fn present(self, cx: &mut Realm, index: u64) -> Result<Option<Value>> {
        self.dense(index).map_or_else(|| self.present_slowly(cx, index), |value| Ok(Some(value)))
    }

    #[inline(never)]
    fn present_slowly(self, cx: &mut Realm, index: u64) -> Result<Option<Value>> {
        cx.tick()?;
        let key = index.to_key(cx);
        if self.object.has_property(cx, key)? { self.object.get(cx, key).map(Some) } else { Ok(None) }
    }

    /// What a callback is to see at this index, if anything.
    #[inline]
    fn visited(self, cx: &mut Realm, index: u64) -> Result<Option<Value>> {
        if self.has_holes { self.present(cx, index) } else { self.get(cx, index).map(Some) }
    }

    fn indices(self, direction: Direction) -> impl Iterator<Item = u64> {
        (0..self.length)
            .map(move |step| if direction == Direction::Forward { step } else { self.length - 1 - step })
    }

    /// Calls the callback in `args` on each element, and passes on the index, the element and the answer.
    #[inline]
    pub fn visit(
        self,
        cx: &mut Realm,
        args: Args,
        mut consume: impl FnMut(&mut Realm, u64, Value, Value) -> Result<()>,
    ) -> Result<()> {
        let (callback, receiver) = (args.get(0).require_callable(cx)?, args.get(1));
        for index in 0..self.length {
            if let Some(value) = self.visited(cx, index)? {
                let answer = callback.call(cx, receiver, &[value, index.into(), self.object.into()])?;
                consume(cx, index, value, answer)?;
            }
        }
        Ok(())
    }

    /// The first element for which the callback in `args` answers `wanted`.
    fn search(
        self,
        cx: &mut Realm,
        args: Args,
        direction: Direction,
        wanted: bool,
    ) -> Result<Option<(u64, Value)>> {
        let (callback, receiver) = (args.get(0).require_callable(cx)?, args.get(1));
        for index in self.indices(direction) {
            if let Some(value) = self.visited(cx, index)?
                && callback.call(cx, receiver, &[value, index.into(), self.object.into()])?.to_boolean()
                    == wanted
            {
                return Ok(Some((index, value)));
            }
        }
        Ok(None)
    }

    /// The `find` methods visit holes too.
    fn find(self, cx: &mut Realm, args: Args, direction: Direction) -> Result<(Value, Value)> {
        let found = Sequence { has_holes: false, ..self }.search(cx, args, direction, true)?;
        Ok((index_or_missing(found.map(|found| found.0)), found.map_or(Value::UNDEFINED, |found| found.1)))
    }

    fn reduce(self, cx: &mut Realm, args: Args, direction: Direction) -> Result<Value> {
        let callback = args.get(0).require_callable(cx)?;
        let mut total = args.rest(1).first().copied();
        for index in self.indices(direction) {
            let Some(value) = self.visited(cx, index)? else { continue };
            total = Some(match total {
                Some(total) => {
                    callback.call(cx, Value::UNDEFINED, &[total, value, index.into(), self.object.into()])?
                }
                None => value,
            });
        }
        total.ok_or_else(|| cx.type_error("Reduce of empty array with no initial value"))
    }

    /// The indices that a forward search with this `fromIndex` covers.
    fn searched(self, cx: &mut Realm, from: Value) -> Result<Range<u64>> {
        Ok(if self.length == 0 { 0..0 } else { clamp_index(cx, from, self.length, 0)?..self.length })
    }

    fn position(
        self,
        cx: &mut Realm,
        wanted: Value,
        indices: impl Iterator<Item = u64>,
    ) -> Result<Option<u64>> {
        for index in indices {
            cx.tick()?;
            if self.present(cx, index)?.is_some_and(|value| value.strictly_equals(cx, wanted)) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Searches a dense array, comparing bits alone where no other encoding can equal `wanted`.
    fn dense_position(self, cx: &mut Realm, wanted: Value, from: u64) -> Option<Option<u64>> {
        let elements = self.as_list()?.as_slice();
        let (values, mut rest) = (&elements[from as usize..], elements[from as usize..].iter());
        let offset = match wanted.as_number() {
            Some(number) if number == 0.0 || number.is_nan() => {
                rest.position(|value| value.as_number() == Some(number))
            }
            Some(number) => {
                let (shortest, double) = (Value::number(number), Value::boxed(number, cx));
                position(values, |value| (value == shortest) | (value == double))
            }
            // Each comparison of these may take long, and the general search ticks.
            None if wanted.is_bigint()
                || wanted.as_string().is_some_and(|text| text.len() > LONGEST_UNTIMED) =>
            {
                return None;
            }
            None if let Some(text) = wanted.as_string() => {
                let is_same =
                    |cx: &mut Realm, string: JsString| string.len() == text.len() && string.equals(cx, text);
                rest.position(|value| value.as_string().is_some_and(|string| is_same(cx, string)))
            }
            None => position(values, |value| value == wanted),
        };
        Some(offset.map(|offset| from + offset as u64))
    }

    /// An array that contains itself joins to nothing at that place, as in every engine. With the arguments
    /// `for_locale`, each element is written by its `toLocaleString`.
    fn join(self, cx: &mut Realm, separator: JsString, for_locale: Option<[Value; 2]>) -> Result<Value> {
        let convert = |cx: &mut Realm, element: Value| {
            for_locale.map_or(Ok(element), |args| element.invoke(cx, "toLocaleString", &args))?.to_string(cx)
        };
        if cx.state::<Joining>().0.contains(&self.object) {
            return Ok(cx.empty_string().into());
        }
        cx.check_string_length((self.length.saturating_sub(1) as usize).saturating_mul(separator.len()))?;
        cx.state::<Joining>().0.push(self.object);
        let mut text = StringBuilder::new();
        let outcome = (0..self.length).try_for_each(|index| {
            if index > 0 {
                text.push_string(cx, separator);
            }
            let element = self.get(cx, index)?;
            if let Some(number) = element.as_number().filter(|_| for_locale.is_none()) {
                number::with_decimal(number, |digits| text.push_units(Units::Latin1(digits)));
            } else if !element.is_nullish() {
                let element = element
                    .as_string()
                    .filter(|_| for_locale.is_none())
                    .map_or_else(|| convert(cx, element), Ok)?;
                text.push_string(cx, element);
            }
            check_growth(cx, &text)
        });
        cx.state::<Joining>().0.pop();
        outcome.and_then(|()| text.finish(cx)).map(Value::from)
    }
}

/// The arrays whose `join` is running.
#[derive(Default)]
struct Joining(Vec<Object>);
trace_fields!(Joining: 0);

pub fn at<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let list = R::open(cx, this)?;
    match relative_index(args.get(0).to_integer(cx)?, list.length) {
        Some(index) => list.get(cx, index),
        None => Ok(Value::UNDEFINED),
    }
}

pub fn for_each<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    R::open(cx, this)?.visit(cx, args, |_, _, _, _| Ok(())).map(|()| Value::UNDEFINED)
}

pub fn every<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.search(cx, args, Direction::Forward, false)?.is_none().into())
}

pub fn some<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.search(cx, args, Direction::Forward, true)?.is_some().into())
}

pub fn find<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.find(cx, args, Direction::Forward)?.1)
}

pub fn find_index<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.find(cx, args, Direction::Forward)?.0)
}

pub fn find_last<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.find(cx, args, Direction::Backward)?.1)
}

pub fn find_last_index<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Ok(R::open(cx, this)?.find(cx, args, Direction::Backward)?.0)
}

pub fn reduce<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    R::open(cx, this)?.reduce(cx, args, Direction::Forward)
}

pub fn reduce_right<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    R::open(cx, this)?.reduce(cx, args, Direction::Backward)
}

pub fn index_of<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let list = R::open(cx, this)?;
    let (wanted, indices) = (args.get(0), list.searched(cx, args.get(1))?);
    list.dense_position(cx, wanted, indices.start)
        .map_or_else(|| list.position(cx, wanted, indices), Ok)
        .map(index_or_missing)
}

pub fn last_index_of<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let list = R::open(cx, this)?;
    let mut end = list.length as f64;
    if list.length > 0 && args.len() > 1 {
        let from = args.get(1).to_integer(cx)?;
        end = if from < 0.0 { end + from + 1.0 } else { end.min(from + 1.0) };
    }
    list.position(cx, args.get(0), (0..end as u64).rev()).map(index_or_missing)
}

pub fn includes<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let list = R::open(cx, this)?;
    let (wanted, indices) = (args.get(0), list.searched(cx, args.get(1))?);
    let is_like_index_of = !wanted.is_undefined() && !wanted.as_number().is_some_and(f64::is_nan);
    if is_like_index_of && let Some(position) = list.dense_position(cx, wanted, indices.start) {
        return Ok(position.is_some().into());
    }
    for index in indices {
        cx.tick()?;
        if list.get(cx, index)?.same_value_zero(cx, wanted) {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

pub fn join<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (list, separator) = (R::open(cx, this)?, string_or(cx, args.get(0), ",")?);
    // An array that is being joined already must give nothing, which the general path sees to.
    if let Some(dense) = list.as_list().filter(|_| cx.state::<Joining>().0.is_empty())
        && let Some(joined) = cx.join_strings(dense.as_slice(), separator)?
    {
        return Ok(joined.into());
    }
    list.join(cx, separator, None)
}

pub fn to_locale_string<R: Receiver>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (list, separator) = (R::open(cx, this)?, cx.static_string(","));
    list.join(cx, separator, Some([args.get(0), args.get(1)]))
}
