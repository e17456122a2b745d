//! `#[class]`, on a type and on its `impl`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, ImplItem, Item, ItemImpl, LitStr, Result};

use crate::declare::{Text, comment, is_identifier, key};
use crate::method::{self, Member, NOT_GENERIC, Role, allowed_lints};
use crate::options::{Options, camel_case};
use crate::trace;

const ROLES: &[&str] = &["constructor", "get", "set", "skip", "heap_size"];

pub fn expand(arguments: TokenStream, item: &Item) -> Result<TokenStream> {
    match item {
        Item::Struct(_) | Item::Enum(_) => of_type(arguments, &syn::parse2(item.to_token_stream())?),
        Item::Impl(block) if arguments.is_empty() => of_impl(block),
        Item::Impl(_) => Err(Error::new_spanned(arguments, "the class's name goes on the type's attribute")),
        _ => Err(Error::new(
            proc_macro2::Span::call_site(),
            "`class` goes on a struct or an enum, and on its `impl`",
        )),
    }
}

fn accessors(input: &DeriveInput) -> Result<Vec<Member<'_>>> {
    let Data::Struct(data) = &input.data else { return Ok(Vec::new()) };
    let mut members = Vec::new();
    for (field, access) in data.fields.iter().zip(data.fields.members()) {
        let (options, of) = (Options::read(&field.attrs, &["get", "set"])?, &field.ty);
        let name = options.name.clone().unwrap_or_else(|| camel_case(&access.to_token_stream().to_string()));
        if options.name.is_some() && options.flags().is_empty() {
            return Err(Error::new_spanned(field, "scripts see a field only if it has `get` or `set`"));
        }
        if options.has("get") {
            let finish = quote_spanned!(of.span()=> finish);
            let body = quote! {
                let this = call.receiver::<Self>()?;
                let this = call.check(this.borrow())?;
                call.#finish(|| &this.#access)
            };
            members.push(Member {
                result: Some(of),
                ..Member::new(name.clone(), Role::Getter, &field.attrs, body)
            });
        }
        if options.has("set") {
            let body = quote! {
                let (this, value) = (call.receiver::<Self>()?, call.argument::<#of>(0)?);
                let mut this = call.check(this.borrow_mut())?;
                call.finish(|| this.#access = value)
            };
            members.push(Member {
                parameters: vec![("value".to_owned(), of)],
                ..Member::new(name, Role::Setter, &field.attrs, body)
            });
        }
    }
    Ok(members)
}

/// Static members and the constructor are written only where `has_constructor` holds.
fn declarations(members: &[Member]) -> TokenStream {
    let mut all = Text::default();
    for member in members {
        let mut text = Text::default();
        let keyword = match member.role {
            Role::Getter => "get ",
            Role::Setter => "set ",
            Role::Constant => "readonly ",
            Role::Constructor | Role::Method => "",
        };
        let place = if member.is_static { "static " } else { "" };
        text.say(&format!("{}  {place}{keyword}{}", comment(member.attributes, "  "), key(&member.name)));
        member.declare(&mut text);
        let (text, conditions) = (text.say("\n").finish(), member.conditions());
        let is_shown = if member.is_static || member.role == Role::Constructor {
            quote!(has_constructor)
        } else {
            quote!(true)
        };
        all.code(quote!(#conditions if #is_shown { let line = #text; text.push_str(&line); }));
    }
    all.finish()
}

fn of_type(arguments: TokenStream, input: &DeriveInput) -> Result<TokenStream> {
    let (ident, mut name) = (&input.ident, input.ident.to_string());
    let read_name = syn::meta::parser(|meta| {
        let given: LitStr = if meta.path.is_ident("name") {
            meta.value()?.parse()?
        } else {
            return Err(meta.error("expected `name = \"…\"`"));
        };
        name = given.value();
        if is_identifier(&name) {
            Ok(())
        } else {
            Err(Error::new_spanned(given, "a class's name must be an identifier"))
        }
    });
    read_name.parse2(arguments)?;
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(&input.generics, NOT_GENERIC));
    }
    let members = accessors(input)?;
    let (rows, fields, comment) =
        (members.iter().map(Member::row), declarations(&members), comment(&input.attrs, ""));
    let (trace, are_leaves, allowed) =
        (trace::implementation(input)?, trace::are_leaves(input), allowed_lints());
    Ok(quote! {
        #trace
        #allowed
        const _: () = {
            use ::jsmelt::support::{NoMethods as _, Untraced as _};

            impl ::jsmelt::Class for #ident {
                const NAME: &'static str = #name;
                const HOLDS_HANDLES: bool = !#are_leaves;
                const MEMBERS: [&'static [::jsmelt::support::Member]; 2] = [&[#(#rows)*], Self::JSMELT_METHODS];

                fn heap_size(&self) -> usize {
                    Self::jsmelt_heap_size(self)
                }

                fn declare(scope: &mut ::jsmelt::support::Scope, has_constructor: bool) {
                    scope.declare_class::<Self>(#comment, has_constructor, |scope| {
                        let fields = #fields;
                        fields + &Self::jsmelt_declare_methods(scope, has_constructor)
                    });
                }
            }

            impl ::jsmelt::TypeScript for #ident {
                fn describe(scope: &mut ::jsmelt::support::Scope) -> ::std::string::String {
                    <Self as ::jsmelt::Class>::declare(scope, false);
                    ::std::borrow::ToOwned::to_owned(#name)
                }
            }
        };
    })
}

fn of_impl(block: &ItemImpl) -> Result<TokenStream> {
    method::check_impl(block)?;
    let (members, owner, allowed) = (method::members(block, ROLES)?, &block.self_ty, allowed_lints());
    let (rows, text) = (members.iter().map(Member::row), declarations(&members));
    let measure = block.items.iter().find_map(|item| match item {
        ImplItem::Fn(it) if Options::read(&it.attrs, ROLES).is_ok_and(|it| it.has("heap_size")) => {
            Some(&it.sig.ident)
        }
        _ => None,
    });
    let heap_size = measure
        .map(|name| quote!(#[doc(hidden)] pub fn jsmelt_heap_size(&self) -> usize { Self::#name(self) }));
    Ok(quote! {
        const _: &str = <#owner as ::jsmelt::Class>::NAME;
        #allowed
        impl #owner {
            #[doc(hidden)]
            pub const JSMELT_METHODS: &'static [::jsmelt::support::Member] = &[#(#rows)*];

            #[doc(hidden)]
            pub fn jsmelt_declare_methods(scope: &mut ::jsmelt::support::Scope, has_constructor: bool) -> ::std::string::String {
                #text
            }

            #heap_size
        }
    })
}
