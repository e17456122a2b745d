//! The stretches of a very long function, as nested Rust functions.

use std::mem::take;

use jsmelt_ir::Statement;
use quote::quote;

use super::expression::rust_type;
use super::function::FunctionEmitter;
use super::shared::Array;
use crate::analysis::stretches::mentions;

impl FunctionEmitter<'_> {
    /// Declares the arrays, and copies parameters into them.
    pub fn share_locals(&mut self) {
        for local in take(&mut self.stretches.shared) {
            let (repr, arrays) = (self.repr(local), &mut self.shared.arrays);
            let position = arrays.iter().position(|array| array.repr == repr).unwrap_or_else(|| {
                let name = self.names.fresh(&format!("shared {}", rust_type(repr)), "shared");
                arrays.push(Array { name, repr, length: 0 });
                arrays.len() - 1
            });
            self.shared.places.insert(local, (position, arrays[position].length));
            arrays[position].length += 1;
        }
        self.push(self.shared.arrays.iter().map(Array::declaration).collect());
        for &parameter in &self.function.parameters {
            if let Some(place) = self.shared.place(parameter) {
                let name = self.name(parameter, "parameter");
                self.push(quote!(#place = #name;));
            }
        }
    }

    pub fn stretch(&mut self, statements: &[Statement]) {
        self.flush();
        let (handler, outer_implicits) = (self.handler.take(), take(&mut self.implicits));
        self.forget_records(|_, _| true);
        let body = self.block(statements);
        let mut locals = Vec::from_iter(mentions(statements).into_keys());
        locals.sort_unstable_by_key(|local| local.index());
        let variables = self.nested(|this| this.declare_variables(locals));

        self.implicits.sort_unstable();
        self.implicits.dedup();
        let implicits = self.implicits.iter().map(|implicit| (implicit.parameter(), implicit.name()));
        let arrays = self.shared.arrays.iter().map(|array| (array.parameter(), array.name.clone()));
        let (parameters, arguments): (Vec<_>, Vec<_>) = implicits.chain(arrays).unzip();
        self.implicits.extend(outer_implicits);
        self.handler = handler;

        let name = self.names.fresh("stretch", "stretch");
        self.push(quote! {
            #[inline(never)]
            fn #name(cx: &mut Realm, sites: &Sites, #(#parameters),*) -> Result<()> {
                #variables
                #body
                Ok(())
            }
        });
        self.attempt(quote!(#name(cx, sites, #(#arguments),*)));
    }
}
