//! `#[host_module("host:name", classes(A, B))]`, on an `impl`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, Item, LitStr, Result, Token, Type, parenthesized};

use crate::declare::{Text, comment, is_identifier, is_reserved};
use crate::method::{self, Member, Role, allowed_lints};

const USAGE: &str = "`#[host_module(\"host:db\", classes(Row))]`";

fn read_arguments(input: ParseStream) -> Result<(LitStr, Vec<Type>)> {
    let name: LitStr = input
        .parse()
        .map_err(|error| Error::new(error.span(), format!("expected the module's name, as in {USAGE}")))?;
    if !name.value().starts_with("host:") {
        return Err(Error::new_spanned(name, "the name of a host's module starts with \"host:\""));
    }
    if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
        return Ok((name, Vec::new()));
    }
    let (word, classes): (Ident, _);
    word = input.parse()?;
    if word != "classes" {
        return Err(Error::new_spanned(word, format!("expected `classes`, as in {USAGE}")));
    }
    parenthesized!(classes in input);
    input.parse::<Option<Token![,]>>()?;
    Ok((name, Punctuated::<Type, Token![,]>::parse_terminated(&classes)?.into_iter().collect()))
}

fn declaration(member: &Member) -> TokenStream {
    let (name, comment, conditions) = (&member.name, comment(member.attributes, ""), member.conditions());
    let (keyword, mut text) =
        (if member.role == Role::Constant { "const" } else { "function" }, Text::default());
    // A name such as `delete` can be exported, but not declared.
    let is_plain = is_identifier(name) && !is_reserved(name);
    let local = if is_plain {
        name.clone()
    } else {
        format!("_{}", name.replace(|it: char| !it.is_alphanumeric(), "_"))
    };
    member.declare(text.say(&format!("{keyword} {local}")));
    if !is_plain {
        text.say(&format!("\nexport {{ {local} as {name:?} }};"));
    }
    let text = text.finish();
    quote!(#conditions scope.declare(#name, #comment, |scope| #text);)
}

pub fn expand(arguments: TokenStream, item: &Item) -> Result<TokenStream> {
    let Item::Impl(block) = item else {
        return Err(Error::new(Span::call_site(), "`host_module` goes on the `impl` of the module's state"));
    };
    let (name, classes) = read_arguments.parse2(arguments)?;
    method::check_impl(block)?;
    let (members, owner, allowed) = (method::members(block, &["skip"])?, &block.self_ty, allowed_lints());
    let (rows, declarations) = (members.iter().map(Member::row), members.iter().map(declaration));
    Ok(quote! {
        #allowed
        impl ::jsmelt::HostModule for #owner {
            const NAME: &'static str = #name;
            const MEMBERS: &'static [::jsmelt::support::Member] = &[
                #(#rows)*
                #(::jsmelt::support::Member {
                    name: <#classes as ::jsmelt::Class>::NAME,
                    role: ::jsmelt::support::Role::Constant,
                    is_static: true,
                    length: 0,
                    body: |call| call.finish(::jsmelt::constructor::<#classes>),
                },)*
            ];

            fn declare(scope: &mut ::jsmelt::support::Scope) {
                #(<#classes as ::jsmelt::Class>::declare(scope, true);)*
                #(#declarations)*
            }
        }
    })
}
