//! The Rust module for one unit. A large one is spread over submodules, which rustc compiles in parallel.

use std::ops::Range;

use jsmelt_ir::{Constructor, FunctionId, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Settings;
use super::function::{FunctionEmitter, Style};
use super::names::{Names, comment, identifier, text_literal};
use super::sites::Sites;
use crate::analysis::heat::{self, Heat};
use crate::analysis::labels;
use crate::analysis::stretches::Stretches;
use crate::hints::FunctionRef;
use crate::specialize::{InlinedLine, Versions};

/// A submodule is closed once it has this many statements.
const PART_SIZE: usize = 3000;

/// Where a function goes, and what it is called.
pub struct Placement {
    pub part: usize,
    name: Ident,
    generic_name: Option<Ident>,
    code: Ident,
    /// Its text, within `SOURCE`.
    text: Range<u32>,
    heat: Heat,
}

/// What other units must know of one, to name its functions.
pub struct Layout {
    pub module: Ident,
    placements: Vec<Placement>,
    /// The text that `toString` can ask for.
    source: String,
}

impl Layout {
    pub fn new(module: Ident, unit: &Unit, index: usize, settings: &Settings) -> Layout {
        let (source, texts) = function_texts(unit);
        let placements =
            place(unit, texts, |id| settings.specialized.versions(FunctionRef { unit: index, id }));
        Layout { module, placements, source }
    }

    fn part_count(&self) -> usize {
        self.placements.last().map_or(0, |last| last.part + 1)
    }
}

pub struct UnitEmitter<'a> {
    pub unit: &'a Unit,
    index: usize,
    pub settings: &'a Settings<'a>,
    layouts: &'a [Layout],
}

pub fn emit(unit: &Unit, index: usize, layouts: &[Layout], settings: &Settings) -> TokenStream {
    let (emitter, source) = (UnitEmitter { unit, index, settings, layouts }, &layouts[index].source);
    let inlined = settings.specialized.inlined_lines.get(index).into_iter().flatten().map(
        |InlinedLine { function, file, line, caller }| {
            let (function, line, caller) =
                (text_literal(function), Literal::u32_unsuffixed(*line), Literal::u32_unsuffixed(*caller));
            quote!((#function, #file, #line, #caller))
        },
    );
    let part_count = layouts[index].part_count();
    let mut parts: Vec<TokenStream> = (0..part_count).map(|part| emitter.part(part)).collect();
    let raw = &settings.raw;
    let items = if part_count == 1 {
        parts.remove(0)
    } else {
        let (names, entry) = ((0..part_count).map(part_name), part_name(emitter.placement(unit.entry).part));
        quote!(pub use self::#entry::SCRIPT; #(pub mod #names { use super::*; #parts })*)
    };
    quote! {
        use #raw::{self, Code, Constructor, Data, Realm, Result, SLOPPY, STRICT, Value, fast, guard, language, number};
        #items
        static INLINED_LINES: &[raw::InlinedLine] = &[#(#inlined),*];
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

fn place<'a>(
    unit: &Unit,
    texts: Vec<Range<u32>>,
    versions: impl Fn(FunctionId) -> Option<&'a Versions>,
) -> Vec<Placement> {
    let (mut names, labels, mut part, mut filled) = (Names::default(), labels::of_functions(unit), 0, 0);
    let placements =
        unit.iter().zip(texts).zip(heat::estimate(unit)).map(|(((id, function), text), heat)| {
            if filled >= PART_SIZE {
                (part, filled) = (part + 1, 0);
            }
            filled +=
                4 + heat::size(versions(id).map_or(&function.body, |versions| &versions.specialized.body));
            let name = if id == unit.entry {
                identifier("script")
            } else {
                names.fresh(&labels[id.0 as usize], "anonymous")
            };
            let generic_name = versions(id).map(|_| names.fresh(&format!("generic {name}"), "generic"));
            Placement {
                part,
                code: identifier(&name.to_string().to_uppercase()),
                name,
                generic_name,
                text,
                heat,
            }
        });
    placements.collect()
}

impl UnitEmitter<'_> {
    pub fn placement(&self, id: FunctionId) -> &Placement {
        &self.layouts[self.index].placements[id.0 as usize]
    }

    /// The path of a function's `Code`, as seen from a part.
    pub fn code_path(&self, id: FunctionId, from_part: usize) -> TokenStream {
        let Placement { part, code, .. } = self.placement(id);
        let module = (*part != from_part).then(|| part_name(*part)).into_iter();
        quote!(#(#module::)* #code)
    }

    /// The same, for a function of any unit.
    pub fn program_code_path(&self, function: FunctionRef, from_part: usize) -> TokenStream {
        if function.unit == self.index {
            return self.code_path(function.id, from_part);
        }
        let layout @ Layout { module, placements, .. } = &self.layouts[function.unit];
        let Placement { part, code, .. } = &placements[function.id.0 as usize];
        let out_of_part = (self.layouts[self.index].part_count() > 1).then(|| quote!(super::));
        let part = (layout.part_count() > 1).then(|| part_name(*part)).into_iter();
        quote!(#out_of_part super::#module::#(#part::)* #code)
    }

    fn part(&self, part: usize) -> TokenStream {
        let mut sites = Sites::default();
        let ids = self.unit.iter().map(|(id, _)| id).filter(|&id| self.placement(id).part == part);
        let functions: Vec<TokenStream> = ids.map(|id| self.function(id, &mut sites)).collect();
        let sites = sites.declaration(&self.unit.source.name);
        quote!(#(#functions)* #sites)
    }

    fn function(&self, id: FunctionId, sites: &mut Sites) -> TokenStream {
        let (function, Placement { part, name, generic_name, code, text, heat }) =
            (self.unit.function(id), self.placement(id));
        let versions = self.settings.specialized.versions(FunctionRef { unit: self.index, id });
        let (emitted, generic) = match versions.zip(generic_name.as_ref()) {
            Some((versions, generic_name)) => {
                let optimize = self.settings.options.optimize;
                let style = if optimize && versions.generic_may_be_hot { Style::Hot } else { Style::Warm };
                let mut generic = FunctionEmitter::new(self, &versions.generic, *part, sites, style);
                generic.ticks_at_entry = false;
                let generic = generic.emit();
                let mut specialized = FunctionEmitter::new(
                    self,
                    &versions.specialized,
                    *part,
                    sites,
                    if optimize { Style::Hot } else { Style::Warm },
                );
                (specialized.types, specialized.generic) =
                    (versions.types.clone(), Some((generic_name.clone(), generic.implicits)));
                specialized.ticks_at_entry = !versions.reenters;
                let (parameters, body) = (generic.parameters, generic.body);
                let generic = quote! {
                    #[inline(never)]
                    fn #generic_name(cx: &mut Realm, sites: &Sites, #(#parameters,)* point: i32) -> Result<Value> {
                        #body
                    }
                };
                (specialized.emit(), Some(generic))
            }
            None => {
                let options = self.settings.options;
                let is_idle = options.record.is_some()
                    || self.settings.specialized.idle.contains(&FunctionRef { unit: self.index, id });
                let style = match heat {
                    Heat::MaybeHot if options.optimize && is_idle => Style::Warm,
                    Heat::MaybeHot if options.optimize => Style::Hot,
                    _ => Style::Cold,
                };
                let mut emitter = FunctionEmitter::new(self, function, *part, sites, style);
                emitter.stretches = Stretches::of(function);
                (emitter.emit(), None)
            }
        };
        let (parameters, arguments, body) = (emitted.parameters, emitted.arguments, emitted.body);
        let position =
            comment(&format!("{}:{}", self.unit.source.name, self.unit.source.line(function.span.start)));
        let constructor = match function.constructor {
            Constructor::None => quote!(None),
            Constructor::Ordinary => quote!(Ordinary),
            Constructor::BaseClass => quote!(BaseClass),
            Constructor::DerivedClass => quote!(DerivedClass),
        };
        let mut entry = quote!(#name(cx, callee.sites(), #(#arguments),*));
        if versions.is_some_and(|versions| versions.reenters) {
            let tick = self.settings.options.interruptible.then(|| quote!(cx.tick()?;));
            entry = quote!({ #tick fast::reentering(this, |this| #entry) });
        }
        let (script_name, strict) = (text_literal(&function.name), function.strict);
        let [length, start, end] = [function.length, text.start, text.end].map(Literal::u32_unsuffixed);
        quote! {
            #[doc = #position]
            fn #name(cx: &mut Realm, sites: &Sites, #(#parameters),*) -> Result<Value> {
                #body
            }
            #generic
            pub static #code: Code = Code {
                name: #script_name,
                length: #length,
                constructor: Constructor::#constructor,
                strict: #strict,
                text: #start..#end,
                sites: &SITES,
                entry: |cx, callee, this, args| #entry,
            };
        }
    }
}
