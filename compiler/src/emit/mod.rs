//! The emitter: IR to Rust source.

mod calls;
mod control;
mod data;
mod expression;
mod fast;
mod fields;
mod function;
mod layouts;
mod matcher;
mod mount;
pub mod names;
mod operation;
mod operator;
mod placement;
mod print;
mod settings;
mod shared;
mod signature;
mod sites;
mod stretch;
mod throwing;
mod unit;
mod versions;

use std::path::Path;

use jsmelt_ir::Unit;
pub use mount::{Files, Mount};
use names::Names;
use placement::{UnitContext, UnitPlacement};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
pub use settings::Settings;

use crate::packages::{Home, Package};
use jsmelt_opt::hints::record::Probes;

/// A `main.rs` that runs the units in the order of `homes`. `probes` are those of a program that records a profile.
pub fn program(
    units: &[Unit],
    homes: &[Home],
    parts: &[&str],
    probes: &[Probes],
    mount: Option<&Mount>,
    settings: &Settings,
) -> String {
    let options = settings.options;
    let raw = &settings.raw;
    let (modules, names) = unit_modules(units, settings);
    let parts = parts.iter().map(|part| names::identifier(part));
    let parts =
        if options.link_all { quote!(#raw::parts::ALL) } else { quote!(&[#(&#raw::parts::#parts),*]) };
    let mut own = names.iter();
    let scripts = homes.iter().map(|home| match *home {
        Home::Program => own.next().map(|name| quote!(&self::#name::SCRIPT)),
        Home::Package(package, unit) => {
            let (package, unit) =
                (names::identifier(&Package::crate_name(package)), Literal::usize_unsuffixed(unit));
            Some(quote!(::#package::SCRIPTS[#unit]))
        }
    });
    let scripts = mount.map(|_| Some(quote!(&self::MOUNT))).into_iter().chain(scripts);
    let mut body = quote!(#raw::host::main(#parts, &[#(#scripts),*], #raw::trust!(unsafe)));
    if let Some(path) = &options.record {
        let functions = probes
            .iter()
            .map(|Probes { key, first, parameters, sites }| quote!((#key, #first, #parameters, #sites)));
        body = quote! {
            let status = #body;
            #raw::fast::save_recording(#path, &[#(#functions),*]);
            status
        };
    }
    let main = quote!(fn main() -> ::std::process::ExitCode { #body });
    format([main].into_iter().chain(mount.map(|mount| mount.script(raw))).chain(modules))
}

/// A `lib.rs` whose `SCRIPTS` are the entries of the units.
pub fn package(units: &[Unit], settings: &Settings) -> String {
    let (raw, (modules, names)) = (&settings.raw, unit_modules(units, settings));
    let scripts = quote!(pub static SCRIPTS: &[&#raw::Code] = &[#(&self::#names::SCRIPT),*];);
    format([scripts].into_iter().chain(modules))
}

/// The items of a module whose `SCRIPT` runs the last unit, after the others have declared themselves.
pub fn module(units: &[Unit], mount: Option<&Mount>, settings: &Settings) -> String {
    let raw = &settings.raw;
    let (modules, names) = unit_modules(units, settings);
    let (last, imported) = names.split_last().expect("a program has a unit");
    let (mounting, mount) =
        (mount.map(|_| quote!(cx.run(&self::MOUNT, &[])?;)), mount.map(|it| it.script(raw)));
    let script = if imported.is_empty() && mounting.is_none() {
        quote!(pub use self::#last::SCRIPT;)
    } else {
        quote! {
            #mount
            pub static SCRIPT: #raw::Code = #raw::Code::launcher(|cx, _, _, args| {
                #mounting
                #(cx.run(&self::#imported::SCRIPT, &[])?;)*
                cx.run(&self::#last::SCRIPT, args.as_slice())
            });
        }
    };
    format([script].into_iter().chain(modules))
}

fn unit_modules(units: &[Unit], settings: &Settings) -> (Vec<TokenStream>, Vec<Ident>) {
    let mut names = Names::default();
    let placements = Vec::from_iter(units.iter().enumerate().map(|(index, unit)| {
        let stem = Path::new(&unit.source.name).file_stem().unwrap_or_default().to_string_lossy();
        UnitPlacement::new(names.fresh(&stem, "script"), unit, index, settings)
    }));
    let module = |name: &Ident, items: TokenStream| {
        // The script decides what is unused or unreachable, and that is no fault in the Rust.
        quote! {
            #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, nonstandard_style)]
            #[allow(arithmetic_overflow, unconditional_panic, invalid_nan_comparisons, unused_comparisons)]
            #[allow(unused_qualifications, unreachable_pub, missing_docs, trivial_numeric_casts, elided_lifetimes_in_paths)]
            mod #name {
                #items
            }
        }
    };
    let unit_module = |(index, unit): (usize, &Unit)| {
        module(
            &placements[index].module,
            unit::emit(&UnitContext { units, unit, index, settings, placements: &placements }),
        )
    };
    let layouts = settings
        .layouts
        .items(&settings.raw, settings.is_executable)
        .map(|items| module(&names::identifier("layouts"), items));
    let modules = layouts.into_iter().chain(units.iter().enumerate().map(unit_module)).collect();
    (modules, placements.into_iter().map(|placement| placement.module).collect())
}

fn format(items: impl Iterator<Item = TokenStream>) -> String {
    items.map(print::print).collect::<Vec<_>>().join("\n")
}
