//! Chooses the Rust type for a TypeScript one, and writes the structs and aliases that it needs.

use jsmelt_front::typings::{Field, FileId, ItemKind, Name, Type};
use jsmelt_front::{Diagnostic, DiagnosticKind};
use jsmelt_ir::Span;

use super::expand::{members, union};
use super::files::{Files, ItemId};
use super::text::{ALLOW, SERDE, TypeNames, doc, pascal_case};
use crate::Report;
use crate::emit::names::Names;

pub const VALUE: &str = "::jsmelt::Value";
/// A generic type can grow with each level, and never repeat.
const MOST_NESTING: usize = 48;
const MOST_TYPES: usize = 5000;
/// As far as the standard traits go.
const LONGEST_TUPLE: usize = 12;

pub struct Generator {
    pub files: Files,
    pub exports: Vec<(String, Option<ItemId>)>,
    pub rust: String,
    pub warnings: Vec<Report>,
    names: TypeNames,
    /// The types that have been given a name.
    known: Vec<(Identity, String)>,
    /// Those that are being written, each with whether it is only an alias.
    open: Vec<(String, bool)>,
}

#[derive(PartialEq)]
enum Identity {
    Declared(ItemId, Vec<Type>),
    Anonymous(Type),
}

/// Parts a union into whether it has `null`, whether it has `undefined`, and the rest.
pub fn split_nullish(types: Vec<Type>) -> (bool, bool, Vec<Type>) {
    let (has_null, has_undefined) = (types.contains(&Type::Null), types.contains(&Type::Undefined));
    (
        has_null,
        has_undefined,
        types.into_iter().filter(|it| !matches!(it, Type::Null | Type::Undefined)).collect(),
    )
}

pub fn option(inner: &str) -> String {
    format!("::core::option::Option<{inner}>")
}

/// The Rust type of one of the standard classes.
fn standard_class(name: &str) -> Option<String> {
    let element = match name {
        "Date" => return Some("::jsmelt::Date".to_owned()),
        "Promise" | "PromiseLike" | "Iterable" | "AsyncIterable" => return Some(VALUE.to_owned()),
        "Map" | "ReadonlyMap" | "Set" | "ReadonlySet" | "WeakMap" | "WeakSet" | "RegExp" | "Error"
        | "ArrayBuffer" | "DataView" | "Generator" | "AsyncGenerator" | "URL" => {
            return Some("::jsmelt::Object".to_owned());
        }
        "Int8Array" => "i8",
        "Uint8Array" | "Uint8ClampedArray" | "Buffer" => "u8",
        "Int16Array" => "i16",
        "Uint16Array" => "u16",
        "Int32Array" => "i32",
        "Uint32Array" => "u32",
        "Float32Array" => "f32",
        "Float64Array" => "f64",
        "BigInt64Array" => "i64",
        "BigUint64Array" => "u64",
        _ => return None,
    };
    Some(format!("::jsmelt::TypedArray<{element}>"))
}

/// A word for a type, from which to make a name.
pub fn word_for(of: &Type) -> String {
    match of {
        Type::Named(name, arguments) => {
            pascal_case(name.path.rsplit('.').next().unwrap_or_default())
                + &String::from_iter(arguments.iter().map(word_for))
        }
        Type::Array(element) => word_for(element) + "List",
        Type::Boolean => "Boolean".to_owned(),
        Type::Number => "Number".to_owned(),
        Type::String => "String".to_owned(),
        Type::Tuple(_) => "Tuple".to_owned(),
        Type::Object(..) => "Object".to_owned(),
        Type::Null | Type::Undefined => "Null".to_owned(),
        _ => "Value".to_owned(),
    }
}

impl Generator {
    pub fn new(files: Files, exports: Vec<(String, Option<ItemId>)>) -> Generator {
        let (rust, warnings, names, known, open) = Default::default();
        Generator { files, exports, rust, warnings, names, known, open }
    }

    /// Gives the type of a handle, and says so.
    pub fn fall_back(&mut self, file: FileId, span: Span, reason: &str) -> String {
        let message = format!("{reason}, so in Rust it is a jsmelt::Value");
        let report = Report {
            source: self.files.source(file).clone(),
            diagnostic: Diagnostic::warning(DiagnosticKind::Unsupported, message, span),
        };
        let is_repeated = self
            .warnings
            .iter()
            .any(|it| it.diagnostic == report.diagnostic && it.source.name == report.source.name);
        self.warnings.extend((!is_repeated).then_some(report));
        VALUE.to_owned()
    }

    /// The type of a field, in which a type that is being written needs a box. `hint` names a type that has no name.
    pub fn boxed(&mut self, of: &Type, hint: &str) -> String {
        self.convert(of, hint, true)
    }

    pub fn owned(&mut self, of: &Type, hint: &str) -> String {
        self.convert(of, hint, false)
    }

    fn convert(&mut self, of: &Type, hint: &str, is_inline: bool) -> String {
        match of {
            Type::Any | Type::BigInt => VALUE.to_owned(),
            Type::Boolean => "bool".to_owned(),
            Type::Number => "f64".to_owned(),
            Type::String => "::std::string::String".to_owned(),
            Type::Null | Type::Undefined => "()".to_owned(),
            Type::Function => "::jsmelt::Function".to_owned(),
            Type::Opaque => "::jsmelt::Object".to_owned(),
            Type::Array(element) => {
                format!("::std::vec::Vec<{}>", self.owned(element, &format!("{hint}Item")))
            }
            Type::Tuple(elements) if (1..=LONGEST_TUPLE).contains(&elements.len()) => {
                let element = |(index, it)| self.convert(it, &format!("{hint}{index}"), is_inline) + ", ";
                format!("({})", String::from_iter(elements.iter().enumerate().map(element)))
            }
            Type::Tuple(elements) => self.owned(&Type::Array(union(elements.clone()).into()), hint),
            Type::Object(fields, Some(others)) if fields.is_empty() => self.map(others, hint),
            Type::Union(types)
                if let (has_null, has_undefined, rest) = split_nullish(types.clone())
                    && (has_null || has_undefined) =>
            {
                match rest.is_empty() {
                    true => "()".to_owned(),
                    false => option(&self.convert(&union(rest), hint, is_inline)),
                }
            }
            Type::Unsupported(file, span) => {
                self.fall_back(*file, *span, "this kind of type is not converted")
            }
            Type::Named(name, arguments) if let Some(rust) = self.reference(of, name, arguments) => {
                self.place(rust, is_inline)
            }
            _ => {
                let hint = if let Type::Named(..) = of { word_for(of) } else { hint.to_owned() };
                match self.files.expand(of) {
                    Type::Union(types) if types.contains(&Type::Null) || types.contains(&Type::Undefined) => {
                        self.convert(&Type::Union(types), &hint, is_inline)
                    }
                    expanded if self.needs_name(&expanded) => {
                        let rust =
                            self.once(Identity::Anonymous(expanded.clone()), &hint, false, |this, name| {
                                this.define(name, "", of, expanded)
                            });
                        self.place(rust, is_inline)
                    }
                    Type::Union(types) => self.common_type(types),
                    expanded => self.convert(&expanded, &hint, is_inline),
                }
            }
        }
    }

    pub fn map(&mut self, values: &Type, hint: &str) -> String {
        format!(
            "::std::collections::BTreeMap<::std::string::String, {}>",
            self.owned(values, &format!("{hint}Value"))
        )
    }

    fn place(&self, rust: String, is_inline: bool) -> String {
        match is_inline && self.open.iter().any(|(open, _)| *open == rust) {
            true => format!("::std::boxed::Box<{rust}>"),
            false => rust,
        }
    }

    /// Gives nothing for a type that is worked out from others, as `Partial<A>` is.
    fn reference(&mut self, of: &Type, name: &Name, arguments: &[Type]) -> Option<String> {
        match self.files.find(name) {
            Some((id, None)) if !name.path.starts_with("typeof ") => Some(self.named(id, arguments)),
            _ if self.files.expand(of) != *of => None,
            _ => standard_class(&name.path).or_else(|| {
                Some(self.fall_back(
                    name.file,
                    name.span,
                    &format!("the type {} cannot be followed", name.path),
                ))
            }),
        }
    }

    pub fn named(&mut self, id: ItemId, arguments: &[Type]) -> String {
        let item = self.files.item(id).clone();
        // A class is a handle, whatever its type arguments are.
        let arguments = if let ItemKind::Class { .. } = item.kind { &[] } else { arguments };
        let exported = self.exports.iter().find(|(name, it)| *it == Some(id) && name != "default");
        let wish = pascal_case(exported.map_or(&item.name, |(name, _)| name))
            + &String::from_iter(arguments.iter().map(word_for));
        let body = if let ItemKind::Alias(of) = &item.kind {
            of.substitute(&self.files.bindings(id, arguments))
        } else {
            Type::Opaque
        };
        let expanded = self.files.expand(&body);
        let renames = matches!(&body, Type::Named(name, _) if self.files.find(name).is_some_and(|(_, member)| member.is_none()));
        let is_alias = matches!(item.kind, ItemKind::Alias(_)) && (renames || !self.needs_name(&expanded));
        self.once(Identity::Declared(id, arguments.to_vec()), &wish, is_alias, |this, name| {
            match &item.kind {
                ItemKind::Class { .. } => this.class(name, id),
                ItemKind::Enum(variants) => this.literal_enum(name, &item.doc, variants),
                _ if is_alias => format!(
                    "{}{ALLOW}pub type {name} = {};\n",
                    doc(&item.doc),
                    this.boxed(&body, &format!("{name}Value"))
                ),
                _ => this.define(name, &item.doc, &body, expanded),
            }
        })
    }

    /// Gives the name of a type, and writes its definition the first time.
    fn once(
        &mut self,
        identity: Identity,
        wish: &str,
        is_alias: bool,
        define: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        if let Some((_, name)) = self.known.iter().find(|(known, _)| *known == identity) {
            // Rust's aliases cannot lead back to themselves.
            let is_circular =
                self.open.iter().rev().take_while(|(_, is_alias)| *is_alias).any(|(open, _)| open == name);
            return if is_circular { VALUE.to_owned() } else { name.clone() };
        }
        if self.open.len() >= MOST_NESTING || self.known.len() >= MOST_TYPES {
            return self.fall_back(0, Span::default(), "a type here nests too deeply");
        }
        let name = self.names.fresh(wish);
        self.known.push((identity, name.clone()));
        self.open.push((name.clone(), is_alias));
        let definition = define(self, &name);
        self.open.pop();
        self.rust += &definition;
        name
    }

    /// Whether an expanded type becomes a struct or an enum.
    fn needs_name(&mut self, expanded: &Type) -> bool {
        match expanded {
            Type::Object(fields, others) => !fields.is_empty() || others.is_none(),
            Type::Literal(_) => true,
            Type::Union(types) => self.form_of(types).is_some(),
            _ => false,
        }
    }

    fn define(&mut self, name: &str, comment: &str, written: &Type, expanded: Type) -> String {
        let head = format!("{}{ALLOW}{}", doc(comment), self.derives(&expanded));
        match expanded {
            Type::Object(fields, others) => {
                format!(
                    "{head}{SERDE}pub struct {name} {{\n{}}}\n",
                    self.fields(name, &fields, others.as_deref(), "pub ")
                )
            }
            other => self.enumeration(name, comment, &head, written, members(other)),
        }
    }

    fn derives(&mut self, expanded: &Type) -> &'static str {
        match self.has_handles(expanded) {
            true => "#[derive(Clone, Debug)]\n",
            false => "#[derive(Clone, Debug, PartialEq)]\n",
        }
    }

    pub fn fields(
        &mut self,
        owner: &str,
        fields: &[Field],
        others: Option<&Type>,
        visibility: &str,
    ) -> String {
        let (mut names, mut rust) = (Names::for_users(), String::new());
        for Field { name, doc: comment, is_optional, of } in fields {
            let (has_null, has_undefined, _) = split_nullish(members(self.files.expand(of)));
            let mut rust_type = self.boxed(of, &format!("{owner}{}", pascal_case(name)));
            if *is_optional && !has_null && !has_undefined {
                rust_type = option(&rust_type);
            }
            // `None` is `null` where the type allows only that, and else the field is left out.
            let omits = (*is_optional || has_undefined)
                && rust_type != "()"
                && !rust_type.starts_with("::std::boxed::Box<");
            let omission = if omits {
                ", default, skip_serializing_if = \"::core::option::Option::is_none\""
            } else {
                ""
            };
            rust += &format!(
                "{}#[serde(rename = {name:?}{omission})]\n{visibility}{}: {rust_type},\n",
                doc(comment),
                names.fresh(name, "field")
            );
        }
        if let Some(others) = others {
            let (name, map) = (names.fresh("others", "others"), self.map(others, owner));
            rust +=
                &format!("/// The fields of other names.\n#[serde(flatten)]\n{visibility}{name}: {map},\n");
        }
        rust
    }

    /// Whether its Rust type holds a handle. Such a type cannot be compared, nor copied through serde's buffers.
    pub fn has_handles(&mut self, of: &Type) -> bool {
        let (mut pending, mut seen) = (vec![of.clone()], Vec::new());
        while let Some(next) = pending.pop() {
            if seen.contains(&next) {
                continue;
            }
            match self.files.expand(&next) {
                _ if seen.len() > MOST_TYPES / 10 => return true,
                Type::Named(name, _) if name.path == "Date" && self.files.find(&name).is_none() => {}
                Type::Any
                | Type::BigInt
                | Type::Function
                | Type::Opaque
                | Type::Named(..)
                | Type::Unsupported(..) => return true,
                expanded => {
                    _ = expanded.map(&mut |inner| {
                        pending.push(inner.clone());
                        Type::Any
                    })
                }
            }
            seen.push(next);
        }
        false
    }
}
