//! `Trace` for a struct or an enum. It follows each field whose type has that trait.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Error, Field, Fields, Result, parse_quote};

/// Each variant's path with its fields. A struct is one variant.
fn variants(input: &DeriveInput) -> Vec<(TokenStream, &Fields)> {
    match &input.data {
        Data::Struct(it) => vec![(quote!(Self), &it.fields)],
        Data::Enum(it) => it
            .variants
            .iter()
            .map(|syn::Variant { ident, fields, .. }| (quote!(Self::#ident), fields))
            .collect(),
        Data::Union(_) => Vec::new(),
    }
}

/// An attribute macro sees the fields that are configured out.
fn conditions(field: &Field) -> TokenStream {
    field.attrs.iter().filter(|it| it.path().is_ident("cfg")).map(|it| quote!(#it)).collect()
}

/// An expression for whether no field can hold a handle.
pub fn are_leaves(input: &DeriveInput) -> TokenStream {
    let tests = variants(input).into_iter().flat_map(|(_, fields)| fields).map(|field| {
        let (conditions, of) = (conditions(field), &field.ty);
        quote!(#conditions let all = all && <::jsmelt::support::Traced<#of>>::IS_LEAF;)
    });
    quote!({ let all = true; #(#tests)* all })
}

pub fn implementation(input: &DeriveInput) -> Result<TokenStream> {
    if let Data::Union(it) = &input.data {
        return Err(Error::new_spanned(it.union_token, "a union cannot be traced"));
    }
    let arms = variants(input).into_iter().map(|(path, fields)| {
        let (members, types) = (fields.members(), fields.iter().map(|field| &field.ty));
        let variables = Vec::from_iter((0..fields.len()).map(|index| format_ident!("field_{index}")));
        let conditions = Vec::from_iter(fields.iter().map(conditions));
        quote! {
            #path { #(#conditions #members: ref #variables,)* } => {
                #(#conditions <::jsmelt::support::Traced<#types>>::trace(#variables, tracer);)*
            }
        }
    });
    let mut generics = input.generics.clone();
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!(::jsmelt::Trace)));
    let ((parameters, arguments, bounds), name) = (generics.split_for_impl(), &input.ident);
    Ok(quote! {
        #[automatically_derived]
        #[allow(unused_imports, unused_variables, clippy::all)]
        impl #parameters ::jsmelt::Trace for #name #arguments #bounds {
            fn trace(&self, tracer: &mut ::jsmelt::Tracer<'_>) {
                use ::jsmelt::support::Untraced as _;
                match *self { #(#arms)* }
            }
        }
    })
}
