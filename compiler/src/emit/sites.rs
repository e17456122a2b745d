//! The string literals and cache sites of one Rust module.

use std::collections::HashMap;

use jsmelt_abi::{Naming, SiteKind};
use jsmelt_ir::Text;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{Names, identifier, text_literal};

#[derive(Default)]
pub struct Sites {
    names: Names,
    literal_fields: HashMap<Text, Ident>,
    literals: Vec<TokenStream>,
    shared_fields: HashMap<(SiteKind, Vec<Text>), Ident>,
    named: Vec<TokenStream>,
    listed: Vec<TokenStream>,
    unnamed: Vec<TokenStream>,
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

    /// A reference to a new site. For a kind with no name at run time, `name` only names the field.
    pub fn own(&mut self, kind: SiteKind, name: &Text) -> TokenStream {
        self.reference(kind, std::slice::from_ref(name), false)
    }

    /// A reference to the one site for all accesses of this kind and name.
    pub fn shared(&mut self, kind: SiteKind, name: &Text) -> TokenStream {
        self.reference(kind, std::slice::from_ref(name), true)
    }

    /// Either of those. Only a kind that takes a list may have other than one name.
    pub fn reference(&mut self, kind: SiteKind, names: &[Text], is_shared: bool) -> TokenStream {
        let field = if is_shared {
            let key = (kind, names.to_vec());
            let field = self.shared_fields.get(&key).cloned().unwrap_or_else(|| self.add(kind, names));
            self.shared_fields.insert(key, field.clone());
            field
        } else {
            self.add(kind, names)
        };
        quote!(&sites.#field)
    }

    fn add(&mut self, kind: SiteKind, names: &[Text]) -> Ident {
        let wish = names.iter().map(Text::to_string).collect::<Vec<_>>().join(" ");
        let (field, kind_name) = (self.names.fresh(&wish, "site"), identifier(&format!("{kind:?}")));
        let literals = names.iter().map(text_literal);
        match kind.naming() {
            Naming::Named => self.named.push(quote!(#field: #kind_name #(#literals)*,)),
            Naming::Listed => self.listed.push(quote!(#field: #kind_name [#(#literals),*],)),
            Naming::Unnamed => self.unnamed.push(quote!(#field: #kind_name,)),
        }
        field
    }

    pub fn declaration(&self, file: &str) -> TokenStream {
        let Sites { literals, named, listed, unnamed, .. } = self;
        quote! {
            raw::sites! {
                #file, SOURCE, INLINED_LINES, LAYOUTS; #(#literals)*; #(#named)*; #(#listed)*; #(#unnamed)*
            }
        }
    }
}
