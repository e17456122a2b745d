//! The typed array constructors, and the view through which their methods work.

use std::ops::Range;

use jsmelt_core::{ArrayBuffer, ElementType, TypedArray};

use super::{attached_length, buffer, bytes_as_text, elements, index_argument, methods, optional_index};
use crate::iterator::IteratorRecord;
use crate::sequence::Sequence;
use crate::support::*;

/// Elements change their type this many at a time.
const BATCH: usize = 64;
const INVALID_LENGTH: &str = "Invalid typed array length";

/// The abstract `TypedArray`, from which the others inherit.
pub static ABSTRACT: Intrinsic = constructor!(
    "TypedArray",
    0,
    |cx, _, _| Err(cx.type_error("Abstract class TypedArray not directly constructable")),
    &methods::PROTOTYPE,
    &[method("of", 0, of), method("from", 1, from), SPECIES]
);

macro_rules! classes {
    ($($module:ident $element:ident $([$($static:expr),*] [$($member:expr),*])?;)*) => {
        $(pub mod $module {
            use super::*;

            pub const NAME: &str = concat!(stringify!($element), "Array");
            const SIZE: Member = constant("BYTES_PER_ELEMENT", ElementType::$element.size() as f64);
            pub static CONSTRUCTOR: Intrinsic = constructor!(
                NAME, 3, |cx, _, args| construct(cx, args, ElementType::$element), &PROTOTYPE, &[SIZE, $($($static),*)?], &ABSTRACT
            );
            pub static PROTOTYPE: Intrinsic =
                heir!(&methods::PROTOTYPE, &[link("constructor", &CONSTRUCTOR), SIZE, $($($member),*)?]);
        })*

        /// The name, constructor and prototype for an element type.
        pub fn class(element: ElementType) -> (&'static str, &'static Intrinsic, &'static Intrinsic) {
            match element {
                $(ElementType::$element => ($module::NAME, &$module::CONSTRUCTOR, &$module::PROTOTYPE),)*
            }
        }
    };
}

classes! {
    int8 Int8;
    uint8 Uint8
        [method("fromBase64", 1, bytes_as_text::from_base64), method("fromHex", 1, bytes_as_text::from_hex)]
        [
            method("toBase64", 0, bytes_as_text::to_base64),
            method("setFromBase64", 1, bytes_as_text::set_from_base64),
            method("toHex", 0, bytes_as_text::to_hex),
            method("setFromHex", 1, bytes_as_text::set_from_hex)
        ];
    uint8_clamped Uint8Clamped;
    int16 Int16;
    uint16 Uint16;
    int32 Int32;
    uint32 Uint32;
    float16 Float16;
    float32 Float32;
    float64 Float64;
    big_int64 BigInt64;
    big_uint64 BigUint64;
}

/// A typed array that was in bounds, with the length that it had then. Its bytes may be used only
/// until a script runs.
#[derive(Clone, Copy)]
pub struct View {
    pub array: Instance<TypedArray>,
    pub buffer: Instance<ArrayBuffer>,
    pub element: ElementType,
    offset: usize,
    pub length: usize,
}

impl View {
    /// ValidateTypedArray.
    #[inline]
    pub fn of(cx: &mut Realm, value: Value) -> Result<View> {
        let array = this_typed_array(cx, value)?;
        let &TypedArray { buffer, element, byte_offset, .. } = array.read(cx);
        Ok(View {
            array,
            buffer,
            element,
            offset: byte_offset,
            length: array.length(cx).ok_or_else(|| detached(cx))?,
        })
    }

    /// Checks the array again after a script has run, and gives its length now.
    pub fn refreshed(self, cx: &mut Realm) -> Result<View> {
        View::of(cx, self.array.into())
    }

    pub fn over(cx: &mut Realm, prototype: Object, element: ElementType, bytes: Vec<u8>) -> View {
        let (length, buffer) = (bytes.len() / element.size(), buffer::from_bytes(cx, bytes));
        let array = cx.new_typed_array(
            prototype,
            TypedArray { buffer, element, byte_offset: 0, fixed_length: Some(length) },
        );
        View { array, buffer, element, offset: 0, length }
    }

    pub fn from_bytes(cx: &mut Realm, element: ElementType, bytes: Vec<u8>) -> View {
        let prototype = cx.intrinsic(class(element).2);
        View::over(cx, prototype, element, bytes)
    }

    pub fn zeroed(cx: &mut Realm, element: ElementType, length: usize) -> Result<View> {
        buffer::zeroed(cx, length * element.size()).map(|bytes| View::from_bytes(cx, element, bytes))
    }

    /// TypedArrayCreateFromCtor.
    pub fn constructed(cx: &mut Realm, constructor: Value, args: &[Value]) -> Result<View> {
        let made = construct_with(cx, constructor, args)?;
        match (View::of(cx, made.into())?, args) {
            (view, [length]) if Some(view.length as f64) < length.as_number() => {
                Err(cx.type_error("Derived TypedArray constructor created an array which was too small"))
            }
            (view, _) => Ok(view),
        }
    }

    /// Whether the species of an array is sure to be the built-in constructor of its type.
    #[inline]
    pub fn has_own_species(cx: &mut Realm, array: Instance<TypedArray>) -> bool {
        let (_, constructor, prototype) = class(array.read(cx).element);
        let [constructor, prototype, parent] = [constructor, prototype, &ABSTRACT].map(|it| cx.intrinsic(it));
        array.object().named_property_count() == 0
            && array.object().stored_prototype() == Some(prototype)
            && prototype.is_pristine()
            && constructor.get_accessor_holder(cx, WellKnown::Species) == Some(parent)
            && parent.is_pristine()
    }

    /// TypedArraySpeciesCreate.
    pub fn of_species(cx: &mut Realm, original: Instance<TypedArray>, args: &[Value]) -> Result<View> {
        let element = original.read(cx).element;
        if let &[length] = args
            && let Some(length) = length.as_int().filter(|_| View::has_own_species(cx, original))
        {
            return View::zeroed(cx, element, length as usize);
        }
        let species = species_constructor(cx, original.object(), class(element).1)?;
        View::constructed(cx, species.into(), args)
            .and_then(|view| view.require_content(cx, element).map(|()| view))
    }

    fn require_content(self, cx: &mut Realm, other: ElementType) -> Result<()> {
        if self.element.is_bigint() == other.is_bigint() {
            Ok(())
        } else {
            Err(cx.type_error("Cannot mix BigInt and other types"))
        }
    }

    pub fn sequence(self) -> Sequence {
        Sequence { object: self.array.object(), length: self.length as u64, has_holes: false }
    }

    /// Where these elements lie in the buffer.
    pub fn byte_range(self, elements: Range<usize>) -> Range<usize> {
        self.offset + elements.start * self.element.size()..self.offset + elements.end * self.element.size()
    }

    #[inline]
    pub fn bytes(self, cx: &mut Realm) -> &mut [u8] {
        &mut self.buffer.write_untraced(cx).bytes[self.byte_range(0..self.length)]
    }

    /// TypedArrayCreateSameType, with the same contents.
    pub fn duplicate(self, cx: &mut Realm) -> Result<View> {
        let copy = View::zeroed(cx, self.element, self.length)?;
        copy.copy_from(cx, self, 0).map(|()| copy)
    }

    /// Copies all of `source`, which must fit, to the elements from `start` on.
    pub fn copy_from(self, cx: &mut Realm, source: View, start: usize) -> Result<()> {
        self.require_content(cx, source.element)?;
        if self.element == source.element {
            buffer::copy_bytes(
                cx,
                source.buffer,
                source.byte_range(0..source.length),
                self.buffer,
                self.byte_range(start..start).start,
            );
            return Ok(());
        }
        let source =
            if source.buffer.object() == self.buffer.object() { source.duplicate(cx)? } else { source };
        if self.element.is_bigint() {
            return self.fill_from(cx, source.sequence(), start);
        }
        let mut batch = [Value::UNDEFINED; BATCH];
        for from in (0..source.length).step_by(BATCH) {
            let batch = &mut batch[..BATCH.min(source.length - from)];
            elements::load(source.element, &source.bytes(cx)[from * source.element.size()..], batch);
            elements::store(self.element, &mut self.bytes(cx)[(start + from) * self.element.size()..], batch);
        }
        Ok(())
    }

    pub fn fill_from(self, cx: &mut Realm, source: Sequence, start: usize) -> Result<()> {
        // A script may have run since this view was made.
        let is_whole = self.array.length(cx) >= Some(self.length);
        let values = source.as_list().filter(|_| is_whole).map_or(&[][..], List::as_slice);
        let stored = if values.is_empty() {
            0
        } else {
            elements::store(self.element, &mut self.bytes(cx)[start * self.element.size()..], values)
        };
        (stored as u64..source.length).try_for_each(|index| {
            let value = source.get(cx, index)?;
            self.array.set_element(cx, start + index as usize, value)
        })
    }
}

/// The values of an iterable, or else the array-like object itself. `is_at_once` says that no script runs before they
/// are stored.
fn values_of(cx: &mut Realm, source: Value, is_at_once: bool) -> Result<Sequence> {
    // Converting anything but a number could run a script, which must not see the list being read.
    if crate::array::iterated_list(cx, source)
        .is_some_and(|list| is_at_once && list.as_slice().iter().all(|it| it.is_number()))
    {
        return Sequence::of(cx, source);
    }
    let values = match source.find_method(cx, WellKnown::Iterator)? {
        Some(method) => IteratorRecord::from_method(cx, source, method)?.collect(cx)?.into(),
        None => source,
    };
    Sequence::of(cx, values)
}

fn construct(cx: &mut Realm, args: Args, element: ElementType) -> Result<Value> {
    let (name, _, default_prototype) = class(element);
    require_new(cx, name)?;
    let source = args.get(0);
    let length = if source.is_object() { 0 } else { index_argument(cx, source, INVALID_LENGTH)? };
    let prototype = cx.prototype_for_new(default_prototype)?;
    let allocate = |cx: &mut Realm, length: usize| {
        buffer::zeroed(cx, length * element.size()).map(|bytes| View::over(cx, prototype, element, bytes))
    };
    if let Some(buffer) = source.downcast() {
        return view_of_buffer(cx, buffer, element, args)
            .map(|view| cx.new_typed_array(prototype, view).into());
    }
    let made = match source.as_object().map(Object::as_typed_array) {
        None => allocate(cx, length)?,
        Some(Some(_)) => {
            let source = View::of(cx, source)?;
            allocate(cx, source.length).and_then(|made| made.copy_from(cx, source, 0).map(|()| made))?
        }
        Some(None) => {
            let source = values_of(cx, source, true)?;
            allocate(cx, source.length as usize)
                .and_then(|made| made.fill_from(cx, source, 0).map(|()| made))?
        }
    };
    Ok(made.array.into())
}

fn view_of_buffer(
    cx: &mut Realm,
    buffer: Instance<ArrayBuffer>,
    element: ElementType,
    args: Args,
) -> Result<TypedArray> {
    let (size, byte_offset) = (element.size(), index_argument(cx, args.get(1), "Start offset is too large")?);
    if byte_offset % size != 0 {
        return Err(cx.range_error(format_args!(
            "start offset of {} should be a multiple of {size}",
            class(element).0
        )));
    }
    let length = optional_index(cx, args.get(2), INVALID_LENGTH)?;
    let fixed_length = match (attached_length(cx, buffer)?.checked_sub(byte_offset), length) {
        (Some(room), Some(length)) if length * size <= room => Some(length),
        (Some(_), None) if buffer.read(cx).max_length.is_some() => None,
        (Some(room), None) if room % size == 0 => Some(room / size),
        _ => return Err(cx.range_error(INVALID_LENGTH)),
    };
    Ok(TypedArray { buffer, element, byte_offset, fixed_length })
}

fn from(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    require_constructor(cx, this)?;
    let mapper = optional_callable(cx, args.get(1))?;
    let is_built_in = this.as_object().and_then(Object::stored_prototype) == Some(cx.intrinsic(&ABSTRACT))
        && this.as_object().is_some_and(Object::is_pristine);
    let source = values_of(cx, args.get(0), is_built_in && mapper.is_none())?;
    let made = View::constructed(cx, this, &[source.length.into()])?;
    if mapper.is_none() {
        return made.fill_from(cx, source, 0).map(|()| made.array.into());
    }
    for index in 0..source.length {
        let value = source.get(cx, index)?;
        let value =
            mapper.map_or(Ok(value), |mapper| mapper.call(cx, args.get(2), &[value, index.into()]))?;
        made.array.set_element(cx, index as usize, value)?;
    }
    Ok(made.array.into())
}

fn of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let made = View::constructed(cx, this, &[args.len().into()])?;
    args.as_slice()
        .iter()
        .enumerate()
        .try_for_each(|(index, &value)| made.array.set_element(cx, index, value))?;
    Ok(made.array.into())
}
