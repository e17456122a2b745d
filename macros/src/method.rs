//! One function or constant of an `impl`, as a member for the runtime and as a declaration.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Error, FnArg, Ident, ImplItem, ImplItemFn, ItemImpl, Pat, Result, ReturnType, Type};

use crate::declare::{Text, is_reserved};
use crate::options::{Options, camel_case};
use crate::parameter::{Kind, classify, head, is_named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Constructor,
    Method,
    Getter,
    Setter,
    Constant,
}

pub struct Member<'a> {
    pub name: String,
    pub role: Role,
    pub is_static: bool,
    pub attributes: &'a [Attribute],
    /// Those that take an argument, each with its name.
    pub parameters: Vec<(String, &'a Type)>,
    /// None for `()`.
    pub result: Option<&'a Type>,
    pub is_async: bool,
    /// The statements of a closure whose parameter is `call`.
    pub body: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Receiver {
    Shared,
    Mutable,
    Owned,
}

pub fn check_impl(block: &ItemImpl) -> Result<()> {
    match &block.trait_ {
        Some(_) => Err(Error::new_spanned(
            &block.self_ty,
            "this goes on the type's own `impl`, not on that of a trait",
        )),
        None if !block.generics.params.is_empty() => Err(Error::new_spanned(&block.generics, NOT_GENERIC)),
        None => Ok(()),
    }
}

pub const NOT_GENERIC: &str = "a script cannot choose types or lifetimes, so this cannot be generic";

/// The members of an `impl`. `allowed` lists the flags that its functions may have.
pub fn members<'a>(block: &'a ItemImpl, allowed: &[&str]) -> Result<Vec<Member<'a>>> {
    let mut members = Vec::<Member>::new();
    for item in &block.items {
        let (member, name) = match item {
            ImplItem::Fn(it) => (
                of_function(it, &block.self_ty, &Options::read(&it.attrs, allowed)?, allowed)?,
                &it.sig.ident,
            ),
            ImplItem::Const(it) => {
                let (options, name) = (Options::read(&it.attrs, &["skip"])?, &it.ident);
                let body = quote_spanned!(it.ty.span()=> .finish(|| Self::#name));
                let member = Member {
                    is_static: true,
                    result: Some(&it.ty),
                    ..Member::new(
                        options.name.clone().unwrap_or(name.to_string()),
                        Role::Constant,
                        &it.attrs,
                        quote!(call #body),
                    )
                };
                ((!options.has("skip")).then_some(member), name)
            }
            _ => continue,
        };
        let Some(member) = member else { continue };
        if member.conditions().is_empty() && members.iter().any(|other| other.clashes_with(&member)) {
            return Err(Error::new_spanned(
                name,
                format!("scripts would see two members called `{}`", member.name),
            ));
        }
        members.push(member);
    }
    Ok(members)
}

fn receiver_of(function: &ImplItemFn) -> Result<Option<Receiver>> {
    let Some(receiver) = function.sig.receiver() else { return Ok(None) };
    let words = Vec::from_iter(quote!(#receiver).into_iter().map(|token| token.to_string()));
    let has = |word: &str| words.iter().any(|it| it == word);
    match (has(":"), has("&"), has("mut")) {
        (true, ..) => Err(Error::new_spanned(receiver, "a method takes `&self`, `&mut self` or `self`")),
        (_, true, true) => Ok(Some(Receiver::Mutable)),
        (_, true, false) => Ok(Some(Receiver::Shared)),
        (_, false, _) => Ok(Some(Receiver::Owned)),
    }
}

fn of_function<'a>(
    function: &'a ImplItemFn,
    owner: &Type,
    options: &Options,
    allowed: &[&str],
) -> Result<Option<Member<'a>>> {
    let (signature, is_class) = (&function.sig, allowed.contains(&"constructor"));
    if let [_, second, ..] = options.flags() {
        return Err(Error::new_spanned(second, "a function can have only one role"));
    }
    let (rust_name, receiver) = (signature.ident.to_string(), receiver_of(function)?);
    let is_new = rust_name == "new" && receiver.is_none() && options.name.is_none();
    let role = match options.flags().first().map(Ident::to_string).as_deref() {
        Some("skip" | "heap_size") => return Ok(None),
        Some("get") => Role::Getter,
        Some("set") => Role::Setter,
        Some(_) => Role::Constructor,
        None if is_new && is_class => Role::Constructor,
        // A module's state is made by Rust.
        None if is_new => return Ok(None),
        None => Role::Method,
    };
    if signature.generics.type_params().next().is_some() || signature.generics.const_params().next().is_some()
    {
        return Err(Error::new_spanned(&signature.generics, NOT_GENERIC));
    }
    let name = match role {
        Role::Constructor => "constructor".to_owned(),
        Role::Setter => camel_case(rust_name.strip_prefix("set_").unwrap_or(&rust_name)),
        _ => camel_case(&rust_name),
    };
    let mut member = Member {
        is_static: receiver.is_none() && role != Role::Constructor,
        result: if let ReturnType::Type(_, result) = &signature.output { Some(result) } else { None },
        is_async: signature.asyncness.is_some(),
        ..Member::new(options.name.clone().unwrap_or(name), role, &function.attrs, TokenStream::new())
    };
    member.write_body(function, owner, receiver, is_class)?;
    let fault = match role {
        Role::Constructor if receiver.is_some() || member.is_async => {
            "a constructor takes no `self`, and is not `async`"
        }
        Role::Constructor if !member.result.is_some_and(|it| mentions(it, owner)) => {
            "a constructor returns `Self`, or a `Result` of it"
        }
        Role::Getter if !member.parameters.is_empty() => "a getter takes no argument",
        Role::Setter if member.parameters.len() != 1 => "a setter takes one argument",
        _ => return Ok(Some(member)),
    };
    Err(Error::new_spanned(&signature.ident, fault))
}

fn is_own(rust_type: &Type, owner: &Type) -> bool {
    is_named(rust_type, "Self") || head(owner).is_some_and(|(name, _)| is_named(rust_type, &name.to_string()))
}

fn mentions(rust_type: &Type, owner: &Type) -> bool {
    is_own(rust_type, owner)
        || head(rust_type).and_then(|(_, inner)| inner).is_some_and(|inner| mentions(inner, owner))
}

impl<'a> Member<'a> {
    pub fn new(name: String, role: Role, attributes: &'a [Attribute], body: TokenStream) -> Self {
        Member {
            name,
            role,
            is_static: false,
            attributes,
            parameters: Vec::new(),
            result: None,
            is_async: false,
            body,
        }
    }

    fn clashes_with(&self, other: &Member) -> bool {
        let is_pair =
            matches!((self.role, other.role), (Role::Getter, Role::Setter) | (Role::Setter, Role::Getter));
        (&self.name, self.is_static) == (&other.name, other.is_static) && !is_pair
    }

    /// Converts every argument before it borrows any, as a conversion can run a script that uses them.
    fn write_body(
        &mut self,
        function: &'a ImplItemFn,
        owner: &Type,
        receiver: Option<Receiver>,
        is_class: bool,
    ) -> Result<()> {
        let (mut conversions, mut borrows, mut values) = (TokenStream::new(), Vec::new(), Vec::new());
        if let Some(receiver) = receiver {
            // An `async` method outlives its call, so it needs a handle.
            conversions.extend(match self.is_async {
                true => quote!(let this = call.this::<::jsmelt::Instance<Self>>()?;),
                false => quote!(let this = call.receiver::<Self>()?;),
            });
            let (borrow, value) = match receiver {
                Receiver::Shared => (quote!(borrow), quote!(&*this)),
                Receiver::Mutable => (quote!(borrow_mut), quote!(&mut *this)),
                Receiver::Owned => (quote!(take), quote!(this)),
            };
            borrows.push((format_ident!("this"), borrow));
            values.push(value);
        }
        for (position, input) in function.sig.inputs.iter().enumerate() {
            let FnArg::Typed(input) = input else { continue };
            let (variable, index) = (format_ident!("argument_{position}"), self.parameters.len());
            let (conversion, value) = match classify(&input.ty, &variable) {
                Kind::Context if self.is_async => {
                    return Err(Error::new_spanned(
                        &input.ty,
                        "an `async` function cannot have the context, which would then own itself",
                    ));
                }
                Kind::Context => {
                    conversions.extend(quote!(let mut #variable = call.context();));
                    values.push(quote!(&mut #variable));
                    continue;
                }
                _ if matches!(*input.ty, Type::ImplTrait(_)) => {
                    return Err(Error::new_spanned(&input.ty, NOT_GENERIC));
                }
                Kind::Converted(owned, lent) => (quote!(call.argument::<#owned>(#index)), lent),
                Kind::Reference { referent, is_mutable: true } => {
                    borrows.push((variable.clone(), quote!(borrow_mut)));
                    (quote!(call.instance::<#referent>(#index)), quote!(&mut *#variable))
                }
                Kind::Reference { referent, is_mutable: false } => {
                    borrows.push((variable.clone(), quote!(borrow)));
                    (
                        quote!(<::jsmelt::support::Referent<#referent>>::take(call, #index)),
                        quote!(&*#variable),
                    )
                }
            };
            conversions.extend(quote!(let #variable = #conversion?;));
            values.push(value);
            let name = if let Pat::Ident(it) = &*input.pat {
                camel_case(&it.ident.to_string())
            } else {
                variable.to_string()
            };
            self.parameters.push((if is_reserved(&name) { name + "_" } else { name }, &input.ty));
        }

        let name = &function.sig.ident;
        let mut result = quote!(Self::#name(#(#values),*));
        result.extend(self.is_async.then(|| quote!(.await)));
        // A class may also be `Serialize`, which would leave its form in doubt.
        result = match self.result.filter(|_| is_class).map(|it| (it, head(it))) {
            Some((own, _)) if is_own(own, owner) => quote!(::jsmelt::Instance::new(#result)),
            Some((_, Some((outer, Some(own)))))
                if is_own(own, owner) && (outer == "Result" || outer == "Option") =>
            {
                quote!(#result.map(::jsmelt::Instance::new))
            }
            _ => result,
        };
        let (variables, borrows): (Vec<_>, Vec<_>) = borrows.into_iter().unzip();
        let finish = Ident::new("finish", self.result.map_or(name.span(), Spanned::span));
        self.body = match self.is_async {
            true => quote! {
                #conversions
                call.#finish(move || async move {
                    ::jsmelt::support::Attempted(async move {
                        #(let mut #variables = #variables.#borrows()?;)*
                        ::jsmelt::Result::Ok(#result)
                    }.await)
                })
            },
            false => quote! {
                #conversions
                #(let mut #variables = call.check(#variables.#borrows())?;)*
                call.#finish(|| #result)
            },
        };
        Ok(())
    }

    /// Its `#[cfg]` attributes.
    pub fn conditions(&self) -> TokenStream {
        self.attributes.iter().filter(|it| it.path().is_ident("cfg")).map(|it| quote!(#it)).collect()
    }

    /// An element of the table of members.
    pub fn row(&self) -> TokenStream {
        let (Member { name, is_static, body, .. }, conditions) = (self, self.conditions());
        let (role, length) = (format_ident!("{}", format!("{:?}", self.role)), self.required() as u32);
        quote! {
            #conditions
            ::jsmelt::support::Member {
                name: #name,
                role: ::jsmelt::support::Role::#role,
                is_static: #is_static,
                length: #length,
                body: |call| {
                    use ::jsmelt::support::AsData as _;
                    #body
                },
            },
        }
    }

    fn required(&self) -> usize {
        self.parameters.iter().rposition(|(_, of)| !is_named(of, "Option")).map_or(0, |last| last + 1)
    }

    /// Writes what follows its name in a declaration.
    pub fn declare(&self, text: &mut Text) {
        if self.role != Role::Constant {
            text.say("(");
            for (index, (name, of)) in self.parameters.iter().enumerate() {
                let mark = if index >= self.required() && self.role != Role::Setter { "?" } else { "" };
                text.say(&format!("{}{name}{mark}: ", if index == 0 { "" } else { ", " }));
                match of {
                    Type::Reference(it)
                        if let Type::Slice(it) = &*it.elem
                            && is_named(&it.elem, "u8") =>
                    {
                        text.say("Uint8Array")
                    }
                    _ => text.describe(of),
                };
            }
            text.say(")");
        }
        if !matches!(self.role, Role::Constructor | Role::Setter) {
            text.say(if self.is_async { ": Promise<" } else { ": " });
            match self.result {
                Some(result) => text.describe(result),
                None => text.say("void"),
            };
            text.say(if self.is_async { ">" } else { "" });
        }
        text.say(";");
    }
}

/// For the items that hold the members' bodies.
pub fn allowed_lints() -> TokenStream {
    quote!(#[allow(unused_mut, unused_imports, unused_variables, deprecated, clippy::all, clippy::pedantic, clippy::nursery)])
}
