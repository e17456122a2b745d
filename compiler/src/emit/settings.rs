//! What holds for every function of a compilation.

use jsmelt_ir::Unit;
use proc_macro2::TokenStream;
use quote::quote;

use super::layouts::LayoutNames;
use super::matcher::Matchers;
use crate::Options;
use crate::plan::Plan;

pub struct Settings<'a> {
    pub(super) options: &'a Options,
    pub(super) plan: &'a Plan,
    /// The path of the runtime's raw layer.
    pub(super) raw: TokenStream,
    pub(super) may_see_bigint: bool,
    /// No other compilation makes a `main` that runs in the same realm.
    pub(super) is_executable: bool,
    pub(super) matchers: Matchers,
    pub(super) layouts: LayoutNames<'a>,
}

impl<'a> Settings<'a> {
    pub fn new(
        units: &[Unit],
        options: &'a Options,
        plan: &'a Plan,
        may_see_bigint: bool,
        is_executable: bool,
    ) -> Self {
        let runtime: TokenStream = options.runtime_path.parse().expect("the runtime's path is a Rust path");
        Settings {
            options,
            plan,
            raw: quote!(#runtime::raw),
            may_see_bigint,
            is_executable,
            matchers: if options.specializes() { Matchers::choose(units) } else { Matchers::default() },
            layouts: LayoutNames::new(&plan.predictions.layouts),
        }
    }
}
