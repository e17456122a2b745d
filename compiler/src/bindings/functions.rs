//! Rust functions that call a script's, or read its variables.

use jsmelt_front::typings::{Field, Signature, Type};

use super::expand::{members, union};
use super::text::{ALLOW, doc, pascal_case};
use super::types::{Generator, option, split_nullish};
use super::{GENERIC, arguments, exported_function};
use crate::emit::names::Names;

const ANYTHING: &str = "impl ::jsmelt::serde::Serialize";

#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Export(&'a str),
    /// Of the class with this export's name.
    Constructor(&'a str),
    /// Of the object that an expression gives, or else of `self`.
    Method(Option<&'a str>, &'a str),
}

fn head(comment: &str, function: &str, is_generic: bool, has_self: bool) -> String {
    let (generics, receiver) = (if is_generic { GENERIC } else { "" }, if has_self { "&self, " } else { "" });
    format!("{}{ALLOW}pub fn {function}{generics}({receiver}cx: &mut ::jsmelt::Context", doc(comment))
}

impl Generator {
    /// The type of a parameter.
    fn borrowed(&mut self, of: &Type, hint: &str) -> String {
        let expanded = self.files.expand(of);
        let (has_null, has_undefined, rest) = split_nullish(members(expanded.clone()));
        if (has_null || has_undefined) && !rest.is_empty() {
            let (_, _, written) = split_nullish(members(of.clone()));
            if written.len() < members(of.clone()).len() {
                return option(&self.borrowed(&union(written), hint));
            }
            return format!("&{}", self.owned(of, hint));
        }
        match expanded {
            Type::String => "&str".to_owned(),
            Type::Any | Type::Function => ANYTHING.to_owned(),
            Type::Array(element) if self.files.expand(&element) == Type::String => "&[&str]".to_owned(),
            Type::Array(element) => format!("&[{}]", self.owned(&element, &format!("{hint}Item"))),
            // So that `Bytes` can move in, or a stream or a future's promise be given.
            Type::Named(name, _)
                if ["Uint8Array", "AsyncIterable", "Iterable", "Promise"].contains(&&*name.path) =>
            {
                ANYTHING.to_owned()
            }
            Type::Named(name, _) if name.path == "Date" => self.owned(of, hint),
            Type::Number | Type::Boolean => self.owned(of, hint),
            _ if rest.iter().all(|it| matches!(it, Type::Literal(_))) => self.owned(of, hint),
            _ => format!("&{}", self.owned(of, hint)),
        }
    }

    /// The type of a result. As it never goes back, it can be a copy of what a field holds only as a handle.
    fn returned(&mut self, of: &Type, hint: &str) -> (String, bool) {
        let wrapper = match self.files.expand(of) {
            Type::Any if *of == Type::Any => return ("T".to_owned(), true),
            Type::BigInt => return ("i128".to_owned(), false),
            Type::Named(name, arguments) if self.files.find(&name).is_none() => {
                match (&*name.path, &arguments[..]) {
                    ("Promise" | "PromiseLike", [inner]) => {
                        Some(("::jsmelt::Promise<".to_owned(), inner.clone()))
                    }
                    ("AsyncIterable" | "AsyncIterableIterator" | "AsyncGenerator", [inner, ..]) => {
                        Some(("::jsmelt::AsyncIter<".to_owned(), inner.clone()))
                    }
                    ("Set" | "ReadonlySet", [inner]) => Some(("::std::vec::Vec<".to_owned(), inner.clone())),
                    ("Map" | "ReadonlyMap", [Type::String, inner]) => Some((
                        "::std::collections::BTreeMap<::std::string::String, ".to_owned(),
                        inner.clone(),
                    )),
                    _ => None,
                }
            }
            _ => None,
        };
        match wrapper {
            Some((start, inner)) if inner != *of => {
                let (inner, is_generic) = self.returned(&inner, hint);
                (format!("{start}{inner}>"), is_generic)
            }
            _ => (self.owned(of, hint), false),
        }
    }

    /// A parameter's type, and what to pass for it.
    fn parameter(
        &mut self,
        Field { is_optional, of, .. }: &Field,
        name: &str,
        hint: &str,
    ) -> (String, String) {
        let (has_null, has_undefined, _) = split_nullish(members(self.files.expand(of)));
        let mut rust = self.borrowed(of, hint);
        if *is_optional && !has_null && !has_undefined && rust != ANYTHING {
            rust = option(&rust);
        }
        // `null` would not bring in the parameter's default.
        let passed =
            match (rust.starts_with("::core::option::Option<"), has_null && !has_undefined && !is_optional) {
                (true, false) => format!("&::jsmelt::raw::OrUndefined({name})"),
                _ => format!("&{name}"),
            };
        (rust, passed)
    }

    /// `hint` starts the names of the types that have none.
    pub fn caller(
        &mut self,
        function: &str,
        hint: &str,
        comment: &str,
        signature: &Signature,
        callee: Callee,
    ) -> String {
        let (mut names, hint) = (Names::for_users(), pascal_case(hint));
        let (mut declared, mut passed, mut comment) = (String::new(), String::new(), comment.to_owned());
        names.fresh("cx", "cx");
        for parameter in &signature.parameters {
            let name = names.fresh(&parameter.name, "argument").to_string();
            let (rust, value) = self.parameter(parameter, &name, &(hint.clone() + &pascal_case(&name)));
            declared += &format!(", {name}: {rust}");
            passed += &(value + ", ");
            if !parameter.doc.is_empty() {
                comment += &format!("\n\n`{name}`: {}", parameter.doc);
            }
        }
        let rest = signature.rest.as_ref().map_or("&[(); 0]".to_owned(), |rest| {
            let (name, rust) = (names.fresh("rest", "rest"), self.borrowed(rest, &format!("{hint}Rest")));
            declared += &format!(
                ", {name}: {}",
                if rust.starts_with("&[") { rust } else { format!("&[{ANYTHING}]") }
            );
            name.to_string()
        });
        let (result, is_generic) = match callee {
            Callee::Constructor(_) => ("Self".to_owned(), false),
            _ => self.returned(&signature.result, &format!("{hint}Result")),
        };
        let arguments = arguments(&passed, &rest);
        let call = match callee {
            Callee::Export(name) => format!("{}.call(cx, {arguments})", exported_function(name)),
            Callee::Constructor(name) => format!("{}.construct(cx, {arguments})", exported_function(name)),
            Callee::Method(owner, name) => {
                format!("{}.call_method(cx, {name:?}, {arguments})", owner.unwrap_or("self.0"))
            }
        };
        let head = head(&comment, function, is_generic, matches!(callee, Callee::Method(None, _)));
        format!("{head}{declared}) -> ::jsmelt::Result<{result}> {{\n{call}\n}}\n")
    }

    /// `owner` is an expression for the object, unless that is `self`.
    pub fn getter(
        &mut self,
        function: &str,
        name: &str,
        comment: &str,
        of: &Type,
        owner: Option<&str>,
    ) -> String {
        let (result, is_generic) = self.returned(of, &pascal_case(name));
        let head = head(comment, function, is_generic, owner.is_none());
        format!(
            "{head}) -> ::jsmelt::Result<{result}> {{\n{}.get(cx, {name:?})\n}}\n",
            owner.unwrap_or("self.0")
        )
    }

    pub fn setter(
        &mut self,
        function: &str,
        name: &str,
        comment: &str,
        of: &Type,
        owner: Option<&str>,
    ) -> String {
        let field = Field { name: String::new(), doc: String::new(), is_optional: false, of: of.clone() };
        let (rust, passed) = self.parameter(&field, "value", &pascal_case(name));
        let head = head(comment, function, false, owner.is_none());
        format!(
            "{head}, value: {rust}) -> ::jsmelt::Result<()> {{\n{}.set_member(cx, {name:?}, {passed})\n}}\n",
            owner.unwrap_or("self.0")
        )
    }
}
