//! The string literals and cache sites of one Rust module.

use std::collections::HashMap;

use jsmelt_ir::Text;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{Names, text_literal};

/// Sites of different kinds read their fields differently, so they are never shared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum SiteKind {
    Get,
    GetMethod,
    Set,
    Global,
    SetGlobal,
    ObjectLiteral,
    Field,
    /// Makes objects on the way out of specialised code.
    ColdInstance,
    /// Its name says all that there is to it.
    Named,
}

#[derive(Default)]
pub struct Sites {
    names: Names,
    literal_fields: HashMap<Text, Ident>,
    literals: Vec<TokenStream>,
    shared_fields: HashMap<(SiteKind, Text), Ident>,
    sites: Vec<TokenStream>,
}

impl Sites {
    /// The expression for a string.
    pub fn literal(&mut self, text: &Text) -> TokenStream {
        let field = self.literal_fields.entry(text.clone()).or_insert_with(|| {
            let (field, literal) = (self.names.fresh(&format!("text {text}"), "text"), text_literal(text));
            self.literals.push(quote!(#field #literal,));
            field
        });
        quote!(sites.#field)
    }

    /// A reference to a new site.
    pub fn own(&mut self, name: &Text) -> TokenStream {
        let field = self.add(name);
        quote!(&sites.#field)
    }

    /// A reference to the one site for all accesses of this kind and name.
    pub fn shared(&mut self, kind: SiteKind, name: &Text) -> TokenStream {
        let key = (kind, name.clone());
        let field = self.shared_fields.get(&key).cloned().unwrap_or_else(|| self.add(name));
        self.shared_fields.insert(key, field.clone());
        quote!(&sites.#field)
    }

    fn add(&mut self, name: &Text) -> Ident {
        let (field, literal) = (self.names.fresh(&name.to_string(), "site"), text_literal(name));
        self.sites.push(quote!(#field #literal,));
        field
    }

    pub fn declaration(&self, file: &str) -> TokenStream {
        let Sites { literals, sites, .. } = self;
        quote!(raw::sites! { #file, SOURCE, INLINED_LINES, LAYOUTS; #(#literals)*; #(#sites)* })
    }
}
