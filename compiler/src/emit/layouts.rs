//! The Rust module that names a program's layouts and their slots.

use jsmelt_opt::infer::{InstanceLayout, LayoutId, Layouts};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::names::{Names, identifier, text_literal};

/// The types that emitted code names, in snake case.
const TAKEN: [&str; 12] = [
    "code",
    "constructor",
    "data",
    "err",
    "none",
    "ok",
    "option",
    "realm",
    "result",
    "some",
    "value",
    "inline",
];

struct Named {
    snake: Ident,
    camel: Ident,
    slots: Vec<Ident>,
}

pub struct LayoutNames<'a> {
    pub layouts: &'a Layouts,
    named: Vec<Named>,
}

fn camel_case(snake: &str) -> String {
    let word = |word: &str| match word.split_at_checked(1) {
        // Without the underscore, `a_1` and `a1` would be one name.
        Some((first, rest)) if !word.starts_with(|first: char| first.is_ascii_digit()) => {
            first.to_uppercase() + rest
        }
        _ => format!("_{word}"),
    };
    snake.split('_').map(word).collect()
}

impl<'a> LayoutNames<'a> {
    pub fn new(layouts: &'a Layouts) -> Self {
        let mut types = Names::default();
        TAKEN
            .iter()
            .chain(&["inline realm", "out of line", "out of line realm"])
            .for_each(|name| _ = types.fresh(name, ""));
        let named = layouts.iter().map(|(_, layout)| {
            let (snake, mut constants) = (types.fresh(&layout.label, "record"), Names::default());
            constants.fresh("layout", "");
            let slots = layout.fields.iter().map(|name| constants.fresh(&name.text.to_string(), "field"));
            let slots = slots.map(|name| identifier(&name.to_string().to_uppercase())).collect();
            Named { camel: identifier(&camel_case(&snake.to_string())), snake, slots }
        });
        LayoutNames { layouts, named: named.collect() }
    }

    /// What to call a value of this layout.
    pub fn noun(&self, layout: LayoutId) -> String {
        self.named[layout.0 as usize].snake.to_string()
    }

    pub fn reference(&self, layout: LayoutId) -> TokenStream {
        let name = &self.named[layout.0 as usize].camel;
        quote!(#name::LAYOUT)
    }

    pub fn slot(&self, layout: LayoutId, slot: u32) -> TokenStream {
        let Named { camel, slots, .. } = &self.named[layout.0 as usize];
        let slot = &slots[slot as usize];
        quote!(#camel::#slot)
    }

    pub fn instance_layout(&self, layout: &InstanceLayout) -> TokenStream {
        let variant = match layout {
            InstanceLayout::None => quote!(None),
            InstanceLayout::Own(layout) => {
                let layout = self.reference(*layout);
                quote!(Own(#layout))
            }
            InstanceLayout::OfMethod(name) => {
                let name = text_literal(name);
                quote!(OfMethod(#name))
            }
        };
        quote!(raw::InstanceLayout::#variant)
    }

    /// What a unit's module needs, to name the layouts and their table.
    pub fn import(&self) -> TokenStream {
        if self.layouts.is_empty() {
            quote!(
                use raw::NO_LAYOUTS as LAYOUTS;
            )
        } else {
            quote!(
                use super::layouts::*;
            )
        }
    }

    pub fn items(&self, raw: &TokenStream, is_primary: bool) -> Option<TokenStream> {
        let number = Literal::u32_unsuffixed;
        let (mut types, mut specs) = (TokenStream::new(), Vec::new());
        for ((id, layout), Named { camel, slots, .. }) in self.layouts.iter().zip(&self.named) {
            let [position, family, fields] = [id.0, layout.family, slots.len() as u32].map(number);
            let numbers = (0..slots.len() as u32).map(number);
            types.extend(quote! {
                pub struct #camel;
                impl #camel {
                    pub const LAYOUT: raw::LayoutRef = raw::LayoutRef { position: #position, family: #family, fields: #fields, is_primary: #is_primary };
                    #(pub const #slots: u32 = #numbers;)*
                }
            });
            let privates =
                (0..).zip(&layout.fields).filter(|(_, name)| name.private.is_some()).map(|(slot, _)| {
                    let [slot, declarer] = [slot, self.layouts.declarer(id, slot).0].map(number);
                    quote!((#slot, #declarer))
                });
            let names = layout.fields.iter().map(|name| text_literal(&name.text));
            specs.push(quote!(raw::LayoutSpec { names: &[#(#names),*], privates: &[#(#privates),*] }));
        }
        (!specs.is_empty()).then(|| {
            quote! {
                use #raw;
                #types
                pub static LAYOUTS: raw::LayoutTable = raw::LayoutTable { layouts: &[#(#specs),*], is_primary: #is_primary };
            }
        })
    }
}
