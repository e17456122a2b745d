//! The Rust module for one unit.

use jsmelt_ir::{Constructor, FunctionId, FunctionRef};
use jsmelt_opt::InlinedLine;
use jsmelt_opt::infer::FunctionPredictions;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::function::{EmittedFunction, FunctionEmitter};
use super::names::{comment, text_literal};
use super::placement::{Placement, UnitContext, part_name};
use super::sites::Sites;
use super::versions;
use crate::analysis::stretches::Stretches;

pub fn emit(context: &UnitContext) -> TokenStream {
    let (UnitContext { unit, settings, .. }, placement) = (context, &context.placements[context.index]);
    let inlined = settings.plan.optimized.inlined_lines.get(context.index).into_iter().flatten().map(
        |InlinedLine { function, file, line, caller }| {
            let (function, line, caller) =
                (text_literal(function), Literal::u32_unsuffixed(*line), Literal::u32_unsuffixed(*caller));
            quote!((#function, #file, #line, #caller))
        },
    );
    let part_count = placement.part_count();
    let mut parts: Vec<TokenStream> = (0..part_count).map(|index| part(context, index)).collect();
    let items = if part_count == 1 {
        parts.remove(0)
    } else {
        let (names, entry) = ((0..part_count).map(part_name), part_name(context.placement(unit.entry).part));
        quote!(pub use self::#entry::SCRIPT; #(pub mod #names { use super::*; #parts })*)
    };
    let (raw, layouts, source) = (&settings.raw, settings.layouts.import(), &placement.source);
    quote! {
        use #raw::{self, Code, Constructor, Data, Realm, Result, SLOPPY, STRICT, Value};
        use #raw::{construct, enter, fast, guard, language, number};
        #layouts
        #items
        static INLINED_LINES: &[raw::InlinedLine] = &[#(#inlined),*];
        static SOURCE: &str = #source;
    }
}

fn part(context: &UnitContext, part: usize) -> TokenStream {
    let mut sites = Sites::default();
    let ids = context.unit.iter().map(|(id, _)| id).filter(|&id| context.placement(id).part == part);
    let functions: Vec<TokenStream> = ids.map(|id| function(context, id, &mut sites)).collect();
    let sites = sites.declaration(&context.unit.source.name);
    quote!(#(#functions)* #sites)
}

fn function(context: &UnitContext, id: FunctionId, sites: &mut Sites) -> TokenStream {
    let (UnitContext { unit, settings, .. }, reference) = (context, FunctionRef { unit: context.index, id });
    let (function, Placement { part, name, code, text, implicits, reenters, .. }) =
        (unit.function(id), context.placement(id));
    let unpredicted = FunctionPredictions::default();
    let predictions = settings.plan.predictions.of(reference).unwrap_or(&unpredicted);
    let (EmittedFunction { parameters, arguments, body, .. }, generic) =
        match settings.plan.optimized.versions(reference) {
            Some(versions) => versions::emit(context, id, versions, sites),
            None => {
                let style = settings.plan.style(reference);
                let mut emitter =
                    FunctionEmitter::new(context, function, &predictions.sites, id, sites, style);
                emitter.stretches = Stretches::of(function);
                emitter.implicits.clone_from(implicits);
                (emitter.emit(), TokenStream::new())
            }
        };
    let position = comment(&format!("{}:{}", unit.source.name, unit.source.line(function.span.start)));
    let constructor = match function.constructor {
        Constructor::None => quote!(None),
        Constructor::Ordinary => quote!(Ordinary),
        Constructor::BaseClass => quote!(BaseClass),
        Constructor::DerivedClass => quote!(DerivedClass),
    };
    let mut entry = quote!(#name(cx, callee.sites(), #(#arguments),*));
    if *reenters {
        let tick = settings.options.interruptible.then(|| quote!(cx.tick()?;));
        entry = quote!({ #tick fast::reentering(|| #entry) });
    }
    let (script_name, strict) = (text_literal(&function.name), function.strict);
    let [length, start, end] = [function.length, text.start, text.end].map(Literal::u32_unsuffixed);
    let calls = settings.plan.calls.of(reference);
    let mut frameless =
        Vec::from_iter(calls.frameless.iter().map(|(&(line, callee), &path)| (path, line, callee)));
    frameless.sort_unstable();
    let frameless = frameless.into_iter().map(|(path, line, callee)| {
        let ([path, line], callee) =
            ([path, line].map(Literal::u32_unsuffixed), context.code_path(callee, *part));
        quote!((#path, #line, &#callee))
    });
    let inline = (calls.is_inlined && calls.takes_position).then(|| quote!(#[inline(always)]));
    let layout = settings.layouts.instance_layout(&predictions.layout);
    quote! {
        #[doc = #position]
        #inline
        pub fn #name(cx: &mut Realm, sites: &Sites, #(#parameters),*) -> Result<Value> {
            #body
        }
        #generic
        pub static #code: Code = Code {
            name: #script_name,
            length: #length,
            constructor: Constructor::#constructor,
            layout: #layout,
            strict: #strict,
            text: #start..#end,
            sites: &SITES,
            frameless: &[#(#frameless),*],
            entry: |cx, callee, this, args| #entry,
        };
    }
}
