//! Where each function goes, and what it is called. A large unit is spread over *parts*: submodules, which
//! rustc compiles in parallel.

use std::ops::Range;

use jsmelt_ir::{Constructor, FunctionId, FunctionRef, Unit};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{Names, identifier};
use super::settings::Settings;
use super::signature::Implicit;
use crate::analysis::{heat, labels};

/// A part is closed once it has this many statements.
const PART_SIZE: usize = 3000;

/// What others must know of a function, to name and call it.
pub struct Placement {
    pub part: usize,
    pub name: Ident,
    pub generic_name: Option<Ident>,
    pub code: Ident,
    /// Its text, within `SOURCE`.
    pub text: Range<u32>,
    pub implicits: Vec<Implicit>,
    pub parameter_count: usize,
    pub constructor: Constructor,
    /// It may return only to be called again.
    pub reenters: bool,
}

pub struct UnitPlacement {
    pub module: Ident,
    functions: Vec<Placement>,
    /// The text that `toString` can ask for.
    pub source: String,
}

/// One unit, among the others.
pub struct UnitContext<'a> {
    pub units: &'a [Unit],
    pub unit: &'a Unit,
    pub index: usize,
    pub settings: &'a Settings<'a>,
    pub placements: &'a [UnitPlacement],
}

pub fn part_name(part: usize) -> Ident {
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

impl Placement {
    /// No function's name starts with an underscore, so neither of these can be that of a `Code`.
    pub fn frame_states(&self) -> Ident {
        format_ident!("_STATES_{}", self.code)
    }

    pub fn resumable(&self) -> Ident {
        format_ident!("_RESUME_{}", self.code)
    }
}

impl UnitPlacement {
    pub fn new(module: Ident, unit: &Unit, index: usize, settings: &Settings) -> UnitPlacement {
        let ((source, texts), labels) = (function_texts(unit), labels::of_functions(unit));
        let (mut names, mut part, mut filled) = (Names::default(), 0, 0);
        let functions = unit.iter().zip(texts).map(|((id, function), text)| {
            let reference = FunctionRef { unit: index, id };
            let versions = settings.plan.optimized.versions(reference);
            if filled >= PART_SIZE {
                (part, filled) = (part + 1, 0);
            }
            filled +=
                4 + heat::size(versions.map_or(&function.body, |versions| &versions.optimized.function.body));
            let name = if id == unit.entry {
                identifier("script")
            } else {
                names.fresh(&labels[id.0 as usize], "anonymous")
            };
            let takes_position = settings.plan.calls.of(reference).takes_position;
            Placement {
                part,
                code: identifier(&name.to_string().to_uppercase()),
                generic_name: versions.map(|_| names.fresh(&format!("generic {name}"), "generic")),
                name,
                text,
                implicits: Implicit::read_by(
                    &versions.map_or(vec![function], |it| {
                        it.generic.iter().map(|it| &it.0).chain([&it.optimized.function]).collect()
                    }),
                    takes_position,
                ),
                parameter_count: function.parameters.len(),
                constructor: function.constructor,
                reenters: versions.is_some_and(|versions| versions.reenters),
            }
        });
        UnitPlacement { module, functions: functions.collect(), source }
    }

    pub fn part_count(&self) -> usize {
        self.functions.last().map_or(0, |last| last.part + 1)
    }
}

impl UnitContext<'_> {
    pub fn placement(&self, id: FunctionId) -> &Placement {
        self.placement_of(FunctionRef { unit: self.index, id })
    }

    pub fn placement_of(&self, function: FunctionRef) -> &Placement {
        &self.placements[function.unit].functions[function.id.0 as usize]
    }

    /// The path of the module that holds a function, as seen from a part. It ends in `::` unless it is empty.
    fn module_path(&self, function: FunctionRef, from_part: usize) -> TokenStream {
        let (part, unit) = (self.placement_of(function).part, &self.placements[function.unit]);
        if function.unit == self.index {
            let part = (part != from_part).then(|| part_name(part)).into_iter();
            return quote!(#(#part::)*);
        }
        let out_of_part = (self.placements[self.index].part_count() > 1).then(|| quote!(super::));
        let (module, part) = (&unit.module, (unit.part_count() > 1).then(|| part_name(part)).into_iter());
        quote!(#out_of_part super::#module::#(#part::)*)
    }

    /// The path of a function's `Code`.
    pub fn code_path(&self, function: FunctionRef, from_part: usize) -> TokenStream {
        let (module, code) = (self.module_path(function, from_part), &self.placement_of(function).code);
        quote!(#module #code)
    }

    pub fn resumable_path(&self, function: FunctionRef, from_part: usize) -> TokenStream {
        let (module, name) = (self.module_path(function, from_part), self.placement_of(function).resumable());
        quote!(#module #name)
    }

    pub fn function_path(&self, function: FunctionRef, from_part: usize) -> TokenStream {
        let (module, name) = (self.module_path(function, from_part), &self.placement_of(function).name);
        // A local may have the same name.
        if module.is_empty() { quote!(self::#name) } else { quote!(#module #name) }
    }
}
