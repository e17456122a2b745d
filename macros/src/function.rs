//! `function!` and `function_mut!`: a closure whose parameters may borrow. A trait cannot tell `&str` from an
//! owned type, since only their lifetimes differ, so this rewrites the closure to take owned ones.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, ExprClosure, Pat, Result, parse_quote};

use crate::parameter::{Kind, classify};

pub fn expand(wrapper: &str, input: TokenStream) -> Result<TokenStream> {
    let (mut closure, mut bindings) = (syn::parse2::<ExprClosure>(input)?, TokenStream::new());
    for (index, input) in closure.inputs.iter_mut().enumerate() {
        let Pat::Type(typed) = input else { continue };
        let variable = Ident::new(&format!("argument_{index}"), Span::mixed_site());
        let (owner, lent) = match classify(&typed.ty, &variable) {
            Kind::Context => continue,
            Kind::Converted(owner, lent) => (owner, lent),
            Kind::Reference { referent, is_mutable: false } => (quote!(#referent), quote!(&#variable)),
            Kind::Reference { .. } => {
                return Err(Error::new_spanned(
                    &typed.ty,
                    "a closure cannot change its argument in place: take a handle or an `Instance`",
                ));
            }
        };
        bindings.extend(quote!(let #typed = #lent;));
        (*typed.pat, *typed.ty) = (parse_quote!(#variable), parse_quote!(#owner));
    }
    let (body, wrapper) = (&closure.body, Ident::new(wrapper, Span::call_site()));
    let statements = match &**body {
        syn::Expr::Block(it) if it.label.is_none() => it.block.stmts.iter().map(|it| quote!(#it)).collect(),
        other => quote!(#other),
    };
    closure.body = parse_quote!({ #bindings #statements });
    Ok(quote!(::jsmelt::#wrapper(#closure)))
}
