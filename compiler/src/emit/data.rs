//! Literals that are constant throughout.

use std::fmt::{self, Write};

use jsmelt_ir::{Constant, Data, Text};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::expression::{Expression, Repr};
use super::names::{encode_text, text_literal};

/// Data with more items than this is packed into a string, in the form of the runtime's `packed` module.
const LARGEST_TREE: usize = 2000;

/// The call that makes a fresh copy.
pub fn copy(data: &Data) -> TokenStream {
    if size(data) <= LARGEST_TREE {
        let data = static_data(data);
        return quote!(cx.data(const { &#data }));
    }
    let mut packed = String::new();
    pack(data, &mut packed).expect("strings grow");
    let packed = Literal::string(&packed);
    quote!(cx.packed_data(#packed))
}

fn size(data: &Data) -> usize {
    1 + match data {
        Data::Constant(_) => 0,
        Data::Array(items) => items.iter().map(size).sum(),
        Data::Object(properties) => properties.iter().map(|(_, item)| size(item)).sum(),
    }
}

fn pack_text(text: &Text, out: &mut String) -> fmt::Result {
    let text = encode_text(text);
    write!(out, "s{};{text}", text.len())
}

fn pack(data: &Data, out: &mut String) -> fmt::Result {
    match data {
        Data::Constant(Constant::Undefined) => out.write_str("u;"),
        Data::Constant(Constant::Null) => out.write_str("n;"),
        Data::Constant(Constant::Empty) => out.write_str("h;"),
        Data::Constant(Constant::Bool(truth)) => out.write_str(if *truth { "t;" } else { "f;" }),
        Data::Constant(Constant::Number(number)) => write!(out, "d{number:?};"),
        Data::Constant(Constant::String(text)) => pack_text(text, out),
        Data::Array(items) => {
            write!(out, "a{};", items.len())?;
            items.iter().try_for_each(|item| pack(item, out))
        }
        Data::Object(properties) => {
            write!(out, "o{};", properties.len())?;
            properties.iter().try_for_each(|(name, item)| pack_text(name, out).and_then(|()| pack(item, out)))
        }
    }
}

fn static_data(data: &Data) -> TokenStream {
    match data {
        Data::Constant(Constant::Undefined) => quote!(Data::Undefined),
        Data::Constant(Constant::Null) => quote!(Data::Null),
        Data::Constant(Constant::Empty) => quote!(Data::Hole),
        Data::Constant(Constant::Bool(truth)) => quote!(Data::Bool(#truth)),
        Data::Constant(Constant::Number(number)) => {
            let number = Expression::number(Repr::F64, *number);
            quote!(Data::Number(#number))
        }
        Data::Constant(Constant::String(text)) => {
            let text = text_literal(text);
            quote!(Data::Text(#text))
        }
        Data::Array(items) => {
            let items = items.iter().map(static_data);
            quote!(Data::Array(&[#(#items),*]))
        }
        Data::Object(properties) => {
            let (names, items) = (
                properties.iter().map(|(name, _)| text_literal(name)),
                properties.iter().map(|(_, item)| static_data(item)),
            );
            quote!(Data::Object(&[#((#names, #items)),*]))
        }
    }
}
