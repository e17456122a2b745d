//! The Rust items for a module's exports. They sit beside `load`, and call it if nobody has yet.

mod classes;
mod enums;
mod expand;
mod files;
mod functions;
pub mod plain;
mod text;
mod types;

use std::path::PathBuf;

use jsmelt_front::typings::{ItemKind, Type};
use jsmelt_ir::Source;

use self::files::{Files, ItemId};
use self::functions::Callee;
use self::types::Generator;
use crate::Report;
use crate::emit::names::Names;

const GENERIC: &str = "<T: ::jsmelt::serde::de::DeserializeOwned>";

pub struct Typed {
    pub rust: String,
    /// For each type that became a handle for want of a better match.
    pub warnings: Vec<Report>,
    pub files: Vec<PathBuf>,
}

fn namespace_function(module: &Source) -> String {
    format!(
        "/// The module's namespace object, which has every export.\n///\n/// # Errors\n/// If loading it fails.\n\
         #[allow(dead_code)]\npub fn exports(cx: &mut ::jsmelt::Context) -> ::jsmelt::Result<::jsmelt::Object> {{\n\
         cx.module_exports({:?}, load)\n}}\n",
        module.name
    )
}

/// `passed` lists references to the named arguments, and `rest` is a slice of the others.
fn arguments(passed: &str, rest: &str) -> String {
    format!("::jsmelt::support::Prepared::new(&[{passed}], {rest})")
}

fn exported_function(name: &str) -> String {
    format!("self::exports(cx)?.get::<::jsmelt::Function>(cx, {name:?})?")
}

fn function_names(mut taken: Names) -> Names {
    for own in ["load", "exports"] {
        taken.fresh(own, own);
    }
    taken
}

/// Rust types for the types that a module exports or mentions, and functions that use them.
pub fn typed(module: &Source) -> Typed {
    let mut files = Files::new(module);
    let exports = files.exports_of_entry();
    let (mut generator, mut taken, mut functions) =
        (Generator::new(files, exports.clone()), function_names(Names::for_users()), String::new());
    for (name, id) in exports {
        let item = id.map(|id: ItemId| (id, generator.files.item(id).clone()));
        let (doc, of) = match &item {
            Some((_, item)) if let ItemKind::Function(signature) = &item.kind => {
                let function = taken.fresh(&name, "export").to_string();
                functions += &generator.caller(&function, &name, &item.doc, signature, Callee::Export(&name));
                continue;
            }
            Some((_, item)) if let ItemKind::Variable(of) = &item.kind => (item.doc.clone(), of.clone()),
            // A generic type has a Rust type for each of its uses.
            Some((id, item)) => {
                if item.generics.is_empty() || matches!(item.kind, ItemKind::Class { .. }) {
                    generator.named(*id, &[]);
                }
                continue;
            }
            None => (String::new(), Type::Any),
        };
        let function = taken.fresh(&name, "export").to_string();
        functions += &generator.getter(&function, &name, &doc, &of, Some("self::exports(cx)?"));
    }
    let Generator { rust, warnings, files, .. } = generator;
    Typed { rust: namespace_function(module) + &rust + &functions, warnings, files: files.paths }
}
