//! Strings: Latin-1 or UTF-16, as flat text, slices of other text, or ropes.

mod atoms;
mod builder;
mod copy;
mod join;
mod rope;
mod units;

use std::cell::Cell;
use std::ops::Range;

pub(crate) use atoms::Atoms;
pub use builder::StringBuilder;
use copy::write_units;
use jsmelt_abi::SURROGATE_ESCAPE;
pub use units::Units;

use crate::heap::{CellRef, Header, Kind};
use crate::{Realm, Result, Tracer};

/// The most code units in a string, as in V8.
pub const MAX_STRING_LENGTH: usize = (1 << 29) - 24;
/// A shorter slice is copied, as that costs about as much as sharing.
const SHORTEST_SHARED: usize = 24;

const WIDE: u8 = 1;
const ATOM: u8 = 2;
/// The units belong to the cell in `second`.
const BORROWED: u8 = 4;
/// An atom that is not an array index, and so is a key as it stands.
const NAME: u8 = 16;

#[repr(C)]
struct StringCell {
    header: Header,
    /// Null in a rope.
    data: Cell<*const u8>,
    /// A rope's left half. In a flat string it is zero, its hash, which is odd, or the atom that equals it.
    first: Cell<usize>,
}

/// Where a rope's right half, the owner of borrowed units, or the string's own units lie.
const SECOND: usize = size_of::<StringCell>();

/// A script string. `==` compares identity; see [`JsString::equals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct JsString(pub(crate) CellRef);

impl JsString {
    #[inline(always)]
    fn cell(self) -> &'static StringCell {
        // SAFETY: a `JsString` is only made from a string cell.
        unsafe { self.0.view() }
    }

    /// Only for a rope, or a string with borrowed units.
    fn second(self) -> CellRef {
        // SAFETY: both were made by `new_linked`, which stores a cell here.
        unsafe { self.0.field::<CellRef>(SECOND).read() }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.header().length.get() as usize
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    fn is_wide(self) -> bool {
        self.0.header().has_flag(WIDE)
    }

    #[inline(always)]
    pub(crate) fn is_atom(self) -> bool {
        self.0.header().has_flag(ATOM)
    }

    #[inline(always)]
    pub(crate) fn is_name(self) -> bool {
        self.0.header().has_flag(NAME)
    }

    /// The code units. Like a raw value, the view may sit on the stack but not in a `Vec` or `Box`.
    #[inline(always)]
    pub fn units(self, cx: &mut Realm) -> Units<'static> {
        self.flat_units().unwrap_or_else(|| self.flatten(cx))
    }

    /// The code units, unless this is a rope.
    #[inline(always)]
    pub fn flat_units(self) -> Option<Units<'static>> {
        let data = self.cell().data.get();
        if data.is_null() {
            return None;
        }
        // SAFETY: a flat string's data holds its units, aligned and never changed, in static memory
        // or in a cell that a pointer into it keeps alive.
        Some(unsafe {
            if self.is_wide() {
                Units::Utf16(std::slice::from_raw_parts(data.cast(), self.len()))
            } else {
                Units::Latin1(std::slice::from_raw_parts(data, self.len()))
            }
        })
    }

    #[inline]
    pub fn equals(self, cx: &mut Realm, other: JsString) -> bool {
        self == other
            || self.len() == other.len()
                && !(self.is_atom() && other.is_atom())
                && self.units(cx) == other.units(cx)
    }

    /// Lone surrogates become U+FFFD.
    pub fn to_rust_string(self, cx: &mut Realm) -> String {
        self.units(cx).to_utf8().into_owned()
    }

    /// # Panics
    /// If the range is not within the string.
    pub fn substring(self, cx: &mut Realm, range: Range<usize>) -> JsString {
        if range == (0..self.len()) {
            return self;
        }
        let units = self.units(cx).slice(range);
        if units.len() < SHORTEST_SHARED {
            return cx.copy_units(units);
        }
        let owner = if self.0.header().has_flag(BORROWED) { self.second() } else { self.0 };
        let (data, flags) = match units {
            Units::Latin1(bytes) => (bytes.as_ptr(), BORROWED),
            Units::Utf16(units) => (units.as_ptr().cast(), BORROWED | WIDE),
        };
        cx.new_linked(Header::new(Kind::String, flags, 0, units.len() as u32), data, 0, owner)
    }

    #[inline(always)]
    pub(crate) fn scan(self, tracer: &mut Tracer) {
        let cell = self.cell();
        if cell.first.get() != 0 && cell.first.get().is_multiple_of(2) {
            tracer.visit_cell(CellRef::at(cell.first.get()));
        }
        if cell.data.get().is_null() || cell.header.has_flag(BORROWED) {
            tracer.visit_cell(self.second());
        }
    }
}

/// The code units of text in emitted code, which escapes the surrogates that Rust cannot hold.
pub(crate) fn decode_static(text: &str) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            SURROGATE_ESCAPE => units.extend(characters.next().map(|offset| 0xD800 | offset as u16)),
            _ => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
        }
    }
    units
}

impl Realm {
    /// A string from text that the runtime or the host made.
    ///
    /// # Panics
    /// If it is too long. Use [`Realm::string_from_units`] where a script decides the length.
    pub fn new_string(&mut self, text: &str) -> JsString {
        if text.is_ascii() {
            self.copy_units(Units::Latin1(text.as_bytes()))
        } else {
            let mut units = vec![0; text.len()];
            let length = encoding_rs::mem::convert_str_to_utf16(text, &mut units);
            self.copy_units(Units::Utf16(&units[..length]))
        }
    }

    /// A Latin-1 string whose units `fill` writes in place.
    #[inline]
    pub fn string_with(&mut self, length: usize, fill: impl FnOnce(&mut [u8])) -> Result<JsString> {
        self.check_string_length(length)?;
        self.check_memory(length)?;
        let (string, data) = self.new_unwritten(false, length);
        // SAFETY: the fresh cell has room for this many bytes, and nothing else refers to it.
        fill(unsafe {
            data.write_bytes(0, length);
            std::slice::from_raw_parts_mut(data, length)
        });
        Ok(string)
    }

    #[inline]
    pub fn string_from_units(&mut self, units: Units) -> Result<JsString> {
        self.check_string_length(units.len())?;
        self.check_memory(units.len())?;
        Ok(self.copy_units(units))
    }

    /// The string of one code unit.
    #[inline]
    pub fn unit_string(&mut self, unit: u16) -> JsString {
        match self.atoms.single_units.get(usize::from(unit)) {
            Some(&Some(string)) => string,
            _ => self.new_unit_string(unit),
        }
    }

    #[inline(never)]
    fn new_unit_string(&mut self, unit: u16) -> JsString {
        let string = self.copy_whole(Units::Utf16(&[unit]));
        if unit > 0xFF {
            return string;
        }
        let atom = string.intern(self);
        self.keep_forever(atom.into());
        *self.atoms.single_units[usize::from(unit)].insert(atom)
    }

    #[inline]
    pub fn empty_string(&mut self) -> JsString {
        self.static_string("")
    }

    /// Throws unless a string may have this many code units.
    #[inline]
    pub fn check_string_length(&mut self, length: usize) -> Result<()> {
        if length > MAX_STRING_LENGTH { Err(self.range_error("Invalid string length")) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn copy_units(&mut self, units: Units) -> JsString {
        match units {
            Units::Latin1(&[byte]) => self.unit_string(byte.into()),
            Units::Latin1(bytes) => self.copy_bytes(bytes),
            Units::Utf16(&[unit]) => self.unit_string(unit),
            Units::Utf16(_) => self.copy_whole(units),
        }
    }

    #[inline(never)]
    fn copy_bytes(&mut self, bytes: &[u8]) -> JsString {
        self.new_flat(false, [Units::Latin1(bytes)])
    }

    /// A new string, as narrow as it can be.
    #[inline(never)]
    fn copy_whole(&mut self, units: Units) -> JsString {
        self.new_flat(!units.fits_latin1(), [units])
    }

    /// A string that holds its own copy of `parts`.
    #[inline(always)]
    fn new_flat<const N: usize>(&mut self, wide: bool, parts: [Units; N]) -> JsString {
        let ((string, data), mut position) =
            (self.new_unwritten(wide, parts.iter().map(|part| part.len()).sum()), 0);
        for part in parts {
            // SAFETY: the fresh cell has aligned room for all the parts.
            unsafe { write_units(data, wide, position, part) };
            position += part.len();
        }
        string
    }

    /// A flat string, and where its units must be written before anything reads them.
    #[inline(always)]
    fn new_unwritten(&mut self, wide: bool, length: usize) -> (JsString, *mut u8) {
        assert!(length <= MAX_STRING_LENGTH, "the text is too long for a script string");
        let header = Header::new(Kind::String, if wide { WIDE } else { 0 }, 0, length as u32);
        let head = StringCell { header, data: Cell::new(std::ptr::null()), first: Cell::new(0) };
        let string = JsString(self.allocate(SECOND + (length << usize::from(wide)), head));
        let data = string.0.field::<u8>(SECOND);
        string.cell().data.set(data);
        (string, data)
    }

    #[inline]
    fn new_linked(&mut self, header: Header, data: *const u8, first: usize, second: CellRef) -> JsString {
        #[repr(C)]
        struct Linked(StringCell, CellRef);
        let head = StringCell { header, data: Cell::new(data), first: Cell::new(first) };
        JsString(self.allocate(size_of::<Linked>(), Linked(head, second)))
    }
}
