//! The type checks of the library's arguments.

use jsmelt_core::{Args, List, Object, Realm, Result, Value};

use super::bytes_of;
use super::operators::described;

/// A library function's name and arguments.
#[derive(Clone, Copy)]
pub struct Call<'a>(pub &'static str, pub Args<'a>);

impl Call<'_> {
    /// The argument at `index` as `convert` takes it; `wanted` says what that is.
    pub fn get<T>(
        self,
        cx: &mut Realm,
        index: usize,
        wanted: &str,
        convert: impl FnOnce(Value) -> Option<T>,
    ) -> Result<T> {
        let (Call(name, args), position) = (self, index + 1);
        convert(args.get(index)).ok_or_else(|| {
            let given = described(args.get(index));
            cx.type_error(format_args!("`{name}` takes {wanted} as argument {position}, not {given}"))
        })
    }

    pub fn has(self, index: usize) -> bool {
        !self.1.get(index).is_nullish()
    }

    pub fn number(self, cx: &mut Realm, index: usize) -> Result<f64> {
        self.get(cx, index, "a number", Value::as_number)
    }

    pub fn bytes(self, cx: &mut Realm, index: usize) -> Result<Vec<u8>> {
        let string = self.get(cx, index, "a string", Value::as_string)?;
        Ok(bytes_of(cx, string))
    }

    pub fn text(self, cx: &mut Realm, index: usize) -> Result<String> {
        let text = String::from_utf8(self.bytes(cx, index)?);
        text.map_err(|_| {
            cx.type_error(format_args!("argument {} of `{}` is not valid UTF-8", index + 1, self.0))
        })
    }

    pub fn array(self, cx: &mut Realm, index: usize) -> Result<Object> {
        self.get(cx, index, "an array", |value| value.as_object().filter(|object| object.is_array()))
    }

    /// A copy of an array's elements, which callbacks cannot disturb.
    pub fn elements(self, cx: &mut Realm, index: usize) -> Result<List> {
        self.array(cx, index)?.to_list(cx)
    }

    pub fn function(self, cx: &mut Realm, index: usize) -> Result<Value> {
        self.get(cx, index, "a function", |value| value.is_callable().then_some(value))
    }
}
