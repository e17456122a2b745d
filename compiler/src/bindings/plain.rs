//! The Rust functions for a module's exports, where only primitives and arrays have types of their own.

use jsmelt_front::{Export, Parameter, PlainType, Signature, exports};
use jsmelt_ir::Source;

use super::{GENERIC, arguments, exported_function, function_names, namespace_function};
use crate::emit::names::Names;

pub fn of_module(module: &Source) -> String {
    let (mut rust, mut taken) = (namespace_function(module), function_names(Names::default()));
    for Export { name, signature } in exports(module) {
        let function = taken.fresh(&name, "export").to_string();
        rust += &match signature {
            Some(signature) => caller(&function, &name, &signature),
            None => format!(
                "/// Reads the export of this name.\n///\n/// # Errors\n/// If it does not convert.\n#[allow(dead_code)]\n\
                 pub fn {function}{GENERIC}(cx: &mut ::jsmelt::Context) -> ::jsmelt::Result<T> {{\n\
                 self::exports(cx)?.get(cx, {name:?})\n}}\n"
            ),
        };
    }
    rust
}

fn caller(function: &str, export: &str, Signature { parameters, rest, result }: &Signature) -> String {
    let (mut names, mut declared, mut passed) = (Names::default(), String::new(), String::new());
    for Parameter { name, plain_type } in parameters {
        let name = names.fresh(name, "argument");
        declared += &format!("{name}: {}, ", borrowed(plain_type));
        passed += &match plain_type {
            // `null` would not bring in the parameter's default.
            PlainType::Optional(_) => format!("&::jsmelt::raw::OrUndefined({name}), "),
            _ => format!("&{name}, "),
        };
    }
    let rest = rest.as_ref().map_or("&[(); 0]".to_owned(), |element| {
        let name = names.fresh("rest", "rest");
        declared += &format!("{name}: &[{}]", borrowed(element));
        name.to_string()
    });
    let generics = if is_vague(result) { GENERIC } else { "" };
    format!(
        "/// Calls the export of this name.\n///\n/// # Errors\n/// If it throws, or a value does not convert.\n\
         #[allow(dead_code, clippy::too_many_arguments, clippy::fn_params_excessive_bools)]\n\
         pub fn {function}{generics}(cx: &mut ::jsmelt::Context, {declared}) -> ::jsmelt::Result<{}> {{\n\
         {}.call(cx, {})\n}}\n",
        owned(result),
        exported_function(export),
        arguments(&passed, &rest)
    )
}

fn is_vague(plain_type: &PlainType) -> bool {
    match plain_type {
        PlainType::Array(inner)
        | PlainType::Optional(inner)
        | PlainType::Nullable(inner)
        | PlainType::Promise(inner) => is_vague(inner),
        other => *other == PlainType::Other,
    }
}

/// The type of a parameter.
fn borrowed(plain_type: &PlainType) -> String {
    match plain_type {
        PlainType::String => "&str".to_owned(),
        PlainType::Array(element) => format!("&[{}]", borrowed(element)),
        PlainType::Optional(inner) | PlainType::Nullable(inner) => {
            format!("::core::option::Option<{}>", borrowed(inner))
        }
        PlainType::Promise(_) | PlainType::Other => "impl ::jsmelt::serde::Serialize".to_owned(),
        PlainType::Number | PlainType::Boolean | PlainType::Void => owned(plain_type),
    }
}

/// The type of a result.
fn owned(plain_type: &PlainType) -> String {
    match plain_type {
        PlainType::Number => "f64".to_owned(),
        PlainType::String => "::std::string::String".to_owned(),
        PlainType::Boolean => "bool".to_owned(),
        PlainType::Void => "()".to_owned(),
        PlainType::Array(element) => format!("::std::vec::Vec<{}>", owned(element)),
        PlainType::Optional(inner) | PlainType::Nullable(inner) => {
            format!("::core::option::Option<{}>", owned(inner))
        }
        PlainType::Promise(inner) => format!("::jsmelt::Promise<{}>", owned(inner)),
        PlainType::Other => "T".to_owned(),
    }
}
