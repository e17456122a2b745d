//! The types that a module declares, in TypeScript or in JSDoc, for generating Rust types from them.

mod items;
mod jsdoc;
mod types;

use jsmelt_ir::{Source, Span};
use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use crate::{nesting, parse};

/// The caller's number for a source. Names in a type are looked up there.
pub type FileId = usize;

#[derive(Clone, Debug, Default)]
pub struct Typings {
    pub items: Vec<Item>,
    pub imports: Vec<Import>,
    /// Each exported name with its local one.
    pub exports: Vec<(String, String)>,
    /// The specifiers of `export * from`.
    pub stars: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub local: String,
    pub specifier: String,
    /// None for the namespace.
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    pub doc: String,
    /// Its type parameters, each with the type that stands for it where none is given.
    pub generics: Vec<(String, Type)>,
    pub kind: ItemKind,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// An interface is one too.
    Alias(Type),
    Enum(Vec<Variant>),
    Class {
        parent: Option<Type>,
        members: Vec<Member>,
    },
    Function(Signature),
    Variable(Type),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Any,
    BigInt,
    Boolean,
    Function,
    Null,
    Number,
    /// `object`.
    Opaque,
    String,
    Undefined,
    Literal(Literal),
    Array(Box<Type>),
    Tuple(Vec<Type>),
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    /// The fields, and the type of all others if there is an index signature.
    Object(Vec<Field>, Option<Box<Type>>),
    Named(Name, Vec<Type>),
    /// `A[B]`.
    Indexed(Box<Type>, Box<Type>),
    KeyOf(Box<Type>),
    Unsupported(FileId, Span),
}

#[derive(Clone, Debug)]
pub struct Name {
    pub file: FileId,
    /// The module of `import("…").A`.
    pub from: Option<String>,
    /// It has dots where it goes into a namespace or an enum.
    pub path: String,
    pub span: Span,
}

/// Two mentions of a type are the same type.
impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        (self.file, &self.from, &self.path) == (other.file, &other.from, &other.path)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    String(String),
    Number(f64),
    Bool(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Empty for a parameter that is a pattern.
    pub name: String,
    pub doc: String,
    pub is_optional: bool,
    pub of: Type,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    pub doc: String,
    pub value: Literal,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub parameters: Vec<Field>,
    /// The type of the array of further arguments.
    pub rest: Option<Type>,
    pub result: Type,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub doc: String,
    pub is_static: bool,
    pub kind: MemberKind,
}

#[derive(Clone, Debug)]
pub enum MemberKind {
    Constructor(Signature),
    Method(Signature),
    Getter(Type),
    Setter(Type),
}

impl Type {
    /// The same type, with what `change` makes of each type directly inside it.
    pub fn map(&self, change: &mut impl FnMut(&Type) -> Type) -> Type {
        let mut all = |types: &[Type]| types.iter().map(&mut *change).collect();
        match self {
            Type::Tuple(types) => Type::Tuple(all(types)),
            Type::Union(types) => Type::Union(all(types)),
            Type::Intersection(types) => Type::Intersection(all(types)),
            Type::Named(name, arguments) => Type::Named(name.clone(), all(arguments)),
            Type::Array(element) => Type::Array(change(element).into()),
            Type::KeyOf(object) => Type::KeyOf(change(object).into()),
            Type::Indexed(object, index) => Type::Indexed(change(object).into(), change(index).into()),
            Type::Object(fields, others) => Type::Object(
                fields.iter().map(|field| Field { of: change(&field.of), ..field.clone() }).collect(),
                others.as_deref().map(|others| change(others).into()),
            ),
            leaf => leaf.clone(),
        }
    }

    /// Puts types in the place of type parameters.
    pub fn substitute(&self, bindings: &[(String, Type)]) -> Type {
        match self {
            Type::Named(Name { from: None, path, .. }, _)
                if let Some((_, bound)) = bindings.iter().find(|(name, _)| name == path) =>
            {
                bound.clone()
            }
            other => other.map(&mut |inner| inner.substitute(bindings)),
        }
    }
}

impl Signature {
    pub fn substitute(&self, bindings: &[(String, Type)]) -> Signature {
        Signature {
            parameters: self
                .parameters
                .iter()
                .map(|it| Field { of: it.of.substitute(bindings), ..it.clone() })
                .collect(),
            rest: self.rest.as_ref().map(|rest| rest.substitute(bindings)),
            result: self.result.substitute(bindings),
        }
    }
}

/// A source that does not parse has none.
pub fn typings(source: &Source, file: FileId) -> Typings {
    let find = || {
        let allocator = Allocator::default();
        let parsed =
            Parser::new(&allocator, &source.text, parse::source_type(source, SourceType::mjs())).parse();
        Ok(items::of_program(&parsed.program, file))
    };
    nesting::with_stack_for(&source.text, find).unwrap_or_default()
}
