//! How a parameter that borrows gets its argument.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

pub enum Kind<'a> {
    /// `&mut Context`, which takes no argument.
    Context,
    /// The type that the argument converts to, and the expression that lends a variable of it.
    Converted(TokenStream, TokenStream),
    /// A reference to a class, or if it is shared, to any data.
    Reference { referent: &'a Type, is_mutable: bool },
}

/// The last name of a type's path, with its first type argument.
pub fn head(rust_type: &Type) -> Option<(&Ident, Option<&Type>)> {
    let segment = match rust_type {
        Type::Path(it) => it.path.segments.last()?,
        Type::Group(it) => return head(&it.elem),
        _ => return None,
    };
    let first = match &segment.arguments {
        PathArguments::AngleBracketed(it) if let Some(GenericArgument::Type(first)) = it.args.first() => {
            Some(first)
        }
        _ => None,
    };
    Some((&segment.ident, first))
}

pub fn is_named(rust_type: &Type, name: &str) -> bool {
    head(rust_type).is_some_and(|(word, _)| word == name)
}

/// The owned form of `&str` or `&[T]`.
fn owner_of(rust_type: &Type) -> Option<TokenStream> {
    let Type::Reference(reference) = rust_type else { return None };
    match &*reference.elem {
        _ if reference.mutability.is_some() => None,
        Type::Slice(slice) if is_named(&slice.elem, "u8") => Some(quote!(::jsmelt::support::ByteSlice)),
        Type::Slice(syn::TypeSlice { elem, .. }) => Some(quote!(::std::vec::Vec<#elem>)),
        other => is_named(other, "str").then(|| quote!(::std::string::String)),
    }
}

pub fn classify<'a>(rust_type: &'a Type, variable: &Ident) -> Kind<'a> {
    match rust_type {
        Type::Group(it) => classify(&it.elem, variable),
        _ if let Some(owner) = owner_of(rust_type) => Kind::Converted(owner, quote!(&*#variable)),
        Type::Reference(it) if is_named(&it.elem, "Context") => Kind::Context,
        Type::Reference(it) => Kind::Reference { referent: &it.elem, is_mutable: it.mutability.is_some() },
        _ if is_named(rust_type, "Option")
            && let Some(owner) = head(rust_type).and_then(|(_, inner)| owner_of(inner?)) =>
        {
            Kind::Converted(quote!(::core::option::Option<#owner>), quote!(#variable.as_deref()))
        }
        _ => Kind::Converted(quote!(#rust_type), quote!(#variable)),
    }
}
