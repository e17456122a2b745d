//! `#[derive(TypeScript)]`: the type of what serde makes of a struct or an enum.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Data, DataEnum, DeriveInput, Error, Fields, Ident, LitStr, Result, Token};

use crate::declare::{Text, comment, key};
use crate::options::{camel_case, capitalized};
use crate::parameter::is_named;

/// The words of an item's `#[serde(…)]` attributes, each with its text if it has one.
struct Serde(Vec<(Ident, Option<String>)>);

impl Serde {
    fn read(attributes: &[Attribute]) -> Result<Serde> {
        let mut words = Vec::new();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("serde")) {
            attribute.parse_nested_meta(|meta| {
                let word = meta.path.require_ident()?.clone();
                if meta.input.peek(syn::token::Paren) && word != "bound" {
                    return Err(meta.error("a TypeScript type cannot differ by direction"));
                }
                let text = if meta.input.peek(Token![=]) {
                    Some(meta.value()?.parse::<LitStr>()?.value())
                } else {
                    None
                };
                if meta.input.peek(syn::token::Paren) {
                    meta.input.parse::<TokenTree>()?;
                }
                words.push((word, text));
                Ok(())
            })?;
        }
        Ok(Serde(words))
    }

    fn has(&self, wanted: &[&str]) -> bool {
        self.0.iter().any(|(word, _)| wanted.iter().any(|it| word == it))
    }

    fn text(&self, wanted: &str) -> Option<&str> {
        self.0.iter().find(|(word, _)| word == wanted)?.1.as_deref()
    }

    /// Whether the user's own code decides its form.
    fn is_custom(&self) -> bool {
        self.has(&["with", "serialize_with", "deserialize_with", "from", "try_from", "into"])
    }

    /// The name of a field or a variant under a rule such as `camelCase`.
    fn name(&self, ident: &Ident, rule: Option<&str>) -> String {
        let name = ident.to_string().trim_start_matches("r#").to_owned();
        let mut snake = String::new();
        for letter in name.chars() {
            snake.extend((letter.is_uppercase() && !snake.is_empty()).then_some('_'));
            snake.push(letter.to_ascii_lowercase());
        }
        match (self.text("rename"), rule) {
            (Some(given), _) => given.to_owned(),
            (_, Some("lowercase")) => name.to_ascii_lowercase(),
            (_, Some("UPPERCASE")) => name.to_ascii_uppercase(),
            (_, Some("camelCase")) => camel_case(&snake),
            (_, Some("PascalCase")) => capitalized(&camel_case(&snake)),
            (_, Some("snake_case")) => snake,
            (_, Some("SCREAMING_SNAKE_CASE")) => snake.to_ascii_uppercase(),
            (_, Some("kebab-case")) => snake.replace('_', "-"),
            (_, Some("SCREAMING-KEBAB-CASE")) => snake.to_ascii_uppercase().replace('_', "-"),
            _ => name,
        }
    }
}

/// Writes the type of a struct's or a variant's fields.
fn fields(text: &mut Text, fields: &Fields, owner: &Serde, rule: Option<&str>) -> Result<()> {
    let mut kept =
        fields.iter().map(|field| Ok((field, Serde::read(&field.attrs)?))).collect::<Result<Vec<_>>>()?;
    kept.retain(|(_, serde)| !serde.has(&["skip"]));
    let describe = |text: &mut Text, (field, serde): &(&syn::Field, Serde)| {
        _ = if serde.is_custom() { text.say("unknown") } else { text.describe(&field.ty) };
    };
    match (fields, &kept[..]) {
        (Fields::Unit, _) => _ = text.say("null"),
        (_, [only]) if only.0.ident.is_none() || owner.has(&["transparent"]) => describe(text, only),
        (Fields::Unnamed(_), all) => {
            for (index, field) in all.iter().enumerate() {
                describe(text.say(if index == 0 { "[" } else { ", " }), field);
            }
            text.say(if all.is_empty() { "[]" } else { "]" });
        }
        (Fields::Named(_), all) => {
            let (flattened, own): (Vec<_>, Vec<_>) =
                all.iter().partition(|(_, serde)| serde.has(&["flatten"]));
            text.say("{\n");
            for entry @ (field, serde) in own {
                let name =
                    field.ident.as_ref().map(|ident| key(&serde.name(ident, rule))).unwrap_or_default();
                let is_optional = is_named(&field.ty, "Option")
                    || owner.has(&["default"])
                    || serde.has(&[
                        "default",
                        "skip_serializing_if",
                        "skip_serializing",
                        "skip_deserializing",
                    ]);
                describe(
                    text.say(&format!(
                        "{}  {name}{}: ",
                        comment(&field.attrs, "  "),
                        if is_optional { "?" } else { "" }
                    )),
                    entry,
                );
                text.say(";\n");
            }
            text.say("}");
            for field in flattened {
                describe(text.say(" & ("), field);
                text.say(")");
            }
        }
    }
    Ok(())
}

fn variants(text: &mut Text, data: &DataEnum, owner: &Serde) -> Result<()> {
    let mut separator = "";
    for variant in &data.variants {
        let serde = Serde::read(&variant.attrs)?;
        if serde.has(&["skip"]) {
            continue;
        }
        let name = format!("{:?}", serde.name(&variant.ident, owner.text("rename_all")));
        let (start, end) = match (owner.text("tag").map(key), owner.text("content").map(key), &variant.fields)
        {
            _ if owner.has(&["untagged"]) || serde.has(&["untagged"]) => (String::new(), Some("")),
            (None, _, Fields::Unit) => (name, None),
            (Some(tag), _, Fields::Unit) => (format!("{{ {tag}: {name} }}"), None),
            (None, ..) => (format!("{{ {name}: "), Some(" }")),
            (Some(tag), None, _) => (format!("{{ {tag}: {name} }} & "), Some("")),
            (Some(tag), Some(content), _) => (format!("{{ {tag}: {name}; {content}: "), Some(" }")),
        };
        text.say(std::mem::replace(&mut separator, " | ")).say(&start);
        if let Some(end) = end {
            fields(
                text,
                &variant.fields,
                &serde,
                serde.text("rename_all").or(owner.text("rename_all_fields")),
            )?;
            text.say(end);
        }
    }
    text.say(if separator.is_empty() { "never" } else { "" });
    Ok(())
}

pub fn implementation(input: &DeriveInput) -> Result<TokenStream> {
    if let Some(parameter) = input.generics.type_params().next() {
        return Err(Error::new_spanned(parameter, "a generic type has no one declaration"));
    }
    let (serde, ident, mut text) = (Serde::read(&input.attrs)?, &input.ident, Text::default());
    let (name, comment) = (ident.to_string(), comment(&input.attrs, ""));
    text.say(&format!("type {name} = "));
    match &input.data {
        Data::Struct(data) if !serde.is_custom() => {
            fields(&mut text, &data.fields, &serde, serde.text("rename_all"))?
        }
        Data::Enum(data) if !serde.is_custom() => variants(&mut text, data, &serde)?,
        _ => _ = text.say("unknown"),
    }
    let (text, (parameters, arguments, bounds)) = (text.say(";").finish(), input.generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        #[allow(unused_variables, clippy::all)]
        impl #parameters ::jsmelt::TypeScript for #ident #arguments #bounds {
            fn describe(scope: &mut ::jsmelt::support::Scope) -> ::std::string::String {
                scope.declare(#name, #comment, |scope| #text);
                ::std::borrow::ToOwned::to_owned(#name)
            }
        }
    })
}
