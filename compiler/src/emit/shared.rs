//! The locals that the stretches of a long function share.

use std::collections::HashMap;

use jsmelt_ir::Local;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::expression::{Repr, placeholder, rust_type};

/// They are in an array for each type. Those are on the stack, where the collector looks.
#[derive(Default)]
pub struct SharedLocals {
    pub arrays: Vec<Array>,
    /// The array, and the index in it.
    pub places: HashMap<Local, (usize, usize)>,
}

pub struct Array {
    pub name: Ident,
    pub repr: Repr,
    pub length: usize,
}

impl SharedLocals {
    pub fn place(&self, local: Local) -> Option<TokenStream> {
        let &(array, index) = self.places.get(&local)?;
        let (name, index) = (&self.arrays[array].name, Literal::usize_unsuffixed(index));
        Some(quote!(#name[#index]))
    }
}

impl Array {
    pub fn parameter(&self) -> TokenStream {
        let (name, item, length) = (&self.name, rust_type(self.repr), Literal::usize_unsuffixed(self.length));
        quote!(#name: &mut [#item; #length])
    }

    pub fn declaration(&self) -> TokenStream {
        let (parameter, item) = (self.parameter(), placeholder(self.repr));
        quote!(let #parameter = &mut [#item; _];)
    }
}
