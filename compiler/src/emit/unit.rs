//! The Rust module for one unit. A large one is spread over submodules, which rustc compiles in parallel.

use std::ops::Range;

use jsmelt_ir::{Constructor, FunctionId, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Settings;
use super::function::FunctionEmitter;
use super::names::{Names, comment, identifier, text_literal};
use super::sites::Sites;
use crate::analysis::heat::{self, Heat};

/// A submodule is closed once it has this many statements.
const PART_SIZE: usize = 3000;

/// Where a function goes, and what it is called.
pub struct Placement {
    pub part: usize,
    name: Ident,
    code: Ident,
    /// Its text, within `SOURCE`.
    text: Range<u32>,
    heat: Heat,
}

pub struct UnitEmitter<'a> {
    pub unit: &'a Unit,
    pub settings: &'a Settings<'a>,
    pub placements: Vec<Placement>,
}

pub fn emit(unit: &Unit, settings: &Settings) -> TokenStream {
    let (source, texts) = function_texts(unit);
    let emitter = UnitEmitter { unit, settings, placements: place(unit, texts) };
    let part_count = emitter.placements.last().map_or(0, |last| last.part + 1);
    let mut parts: Vec<TokenStream> = (0..part_count).map(|part| emitter.part(part)).collect();
    let raw = &settings.raw;
    let items = if part_count == 1 {
        parts.remove(0)
    } else {
        let (names, entry) = ((0..part_count).map(part_name), part_name(emitter.placement(unit.entry).part));
        quote!(pub use self::#entry::SCRIPT; #(mod #names { use super::*; #parts })*)
    };
    quote! {
        use #raw::{self, Code, Constructor, Data, Realm, Result, SLOPPY, STRICT, Value, language, number};
        #items
        static SOURCE: &str = #source;
    }
}

fn part_name(part: usize) -> Ident {
    format_ident!("part_{part}")
}

/// The text that `toString` can ask for, and where each function lies in it.
fn function_texts(unit: &Unit) -> (String, Vec<Range<u32>>) {
    let mut order: Vec<usize> =
        (0..unit.functions.len()).filter(|&index| index != unit.entry.0 as usize).collect();
    order.sort_by_key(|&index| {
        (unit.functions[index].span.start, std::cmp::Reverse(unit.functions[index].span.end))
    });
    let (mut source, mut texts) = (String::new(), vec![0..0; unit.functions.len()]);
    let mut copied_to = 0;
    for index in order {
        let span = unit.functions[index].span;
        source.push_str(&unit.source.text[copied_to.clamp(span.start, span.end) as usize..span.end as usize]);
        copied_to = copied_to.max(span.end);
        let start = source.len() as u32 - (copied_to - span.start);
        texts[index] = start..start + (span.end - span.start);
    }
    (source, texts)
}

fn place(unit: &Unit, texts: Vec<Range<u32>>) -> Vec<Placement> {
    let (mut names, mut part, mut filled) = (Names::default(), 0, 0);
    let functions = unit.functions.iter().enumerate().zip(texts).zip(heat::estimate(unit));
    let placements = functions.map(|(((index, function), text), heat)| {
        if filled >= PART_SIZE {
            (part, filled) = (part + 1, 0);
        }
        filled += heat::size(&function.body) + 4;
        let is_entry = index == unit.entry.0 as usize;
        let name = if is_entry {
            identifier("script")
        } else {
            names.fresh(&function.name.to_string(), "anonymous")
        };
        Placement { part, code: identifier(&name.to_string().to_uppercase()), name, text, heat }
    });
    placements.collect()
}

impl UnitEmitter<'_> {
    pub fn placement(&self, id: FunctionId) -> &Placement {
        &self.placements[id.0 as usize]
    }

    /// The path of a function's `Code`, as seen from a part.
    pub fn code_path(&self, id: FunctionId, from_part: usize) -> TokenStream {
        let Placement { part, code, .. } = self.placement(id);
        let module = (*part != from_part).then(|| part_name(*part)).into_iter();
        quote!(#(#module::)* #code)
    }

    fn part(&self, part: usize) -> TokenStream {
        let mut sites = Sites::default();
        let ids =
            (0..self.placements.len() as u32).map(FunctionId).filter(|&id| self.placement(id).part == part);
        let functions: Vec<TokenStream> = ids.map(|id| self.function(id, &mut sites)).collect();
        let sites = sites.declaration(&self.unit.source.name);
        quote!(#(#functions)* #sites)
    }

    fn function(&self, id: FunctionId, sites: &mut Sites) -> TokenStream {
        let (function, Placement { part, name, code, text, heat }) =
            (self.unit.function(id), self.placement(id));
        let is_hot = self.settings.options.optimize && *heat == Heat::MaybeHot;
        let emitted = FunctionEmitter::new(self, function, *part, sites, is_hot).emit();
        let (parameters, arguments, body) = (emitted.parameters, emitted.arguments, emitted.body);
        let position =
            comment(&format!("{}:{}", self.unit.source.name, self.unit.source.line(function.span.start)));
        let constructor = match function.constructor {
            Constructor::None => quote!(None),
            Constructor::Ordinary => quote!(Ordinary),
            Constructor::BaseClass => quote!(BaseClass),
            Constructor::DerivedClass => quote!(DerivedClass),
        };
        let (script_name, strict) = (text_literal(&function.name), function.strict);
        let [length, start, end] = [function.length, text.start, text.end].map(Literal::u32_unsuffixed);
        quote! {
            #[doc = #position]
            fn #name(cx: &mut Realm, sites: &Sites, #(#parameters),*) -> Result<Value> {
                #body
            }
            pub static #code: Code = Code {
                name: #script_name,
                length: #length,
                constructor: Constructor::#constructor,
                strict: #strict,
                text: #start..#end,
                sites: &SITES,
                entry: |cx, callee, this, args| #name(cx, callee.sites(), #(#arguments),*),
            };
        }
    }
}
