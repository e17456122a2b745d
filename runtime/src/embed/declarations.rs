//! TypeScript declarations of the host's API.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt;
use std::marker::PhantomData;

use crate::embed::call::Role;
use crate::{Class, Element, HostModule};

/// Writes a `.d.ts` file, with which editors and `tsc` check scripts against the host.
///
/// ```
/// struct Clock;
///
/// #[jsmelt::host_module("host:clock")]
/// impl Clock {
///     /// Seconds since the start.
///     fn elapsed(&self, is_rounded: Option<bool>) -> f64 { 0.0 }
/// }
///
/// let text = jsmelt::Declarations::new().module::<Clock>().global::<u32>("limit").to_string();
/// assert!(text.contains("export function elapsed(isRounded?: boolean | null): number;"));
/// assert!(text.contains("declare var limit: number;"));
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Declarations {
    globals: Scope,
    modules: Vec<(&'static str, Scope)>,
}

/// A Rust type whose form in scripts TypeScript can describe. `#[derive(TypeScript)]` follows serde's attributes.
/// Any other type is declared as `unknown`.
pub trait TypeScript {
    /// Its type, which may name others that it declares.
    #[doc(hidden)]
    fn describe(scope: &mut Scope) -> String;
}

/// The declarations of one module, or the global ones.
#[derive(Debug, Default)]
pub struct Scope {
    /// By name, each with its comment.
    items: Vec<(&'static str, &'static str, String)>,
}

impl Scope {
    /// Adds what `write` gives, such as `type A = …`, unless the name is there.
    pub fn declare(
        &mut self,
        name: &'static str,
        comment: &'static str,
        write: impl FnOnce(&mut Scope) -> String,
    ) {
        if self.items.iter().all(|(other, ..)| *other != name) {
            let position = self.items.len();
            self.items.push((name, comment, String::new()));
            self.items[position].2 = write(self);
        }
    }

    /// Without its constructor a class is an interface. With it, it takes the place of that.
    pub fn declare_class<T: Class>(
        &mut self,
        comment: &'static str,
        has_constructor: bool,
        members: impl FnOnce(&mut Scope) -> String,
    ) {
        self.items.retain(|(other, ..)| !has_constructor || *other != T::NAME);
        let is_closed = T::MEMBERS.into_iter().flatten().all(|member| member.role != Role::Constructor);
        let (keyword, first) = match (has_constructor, is_closed) {
            (true, true) => ("class", "  private constructor();\n"),
            (true, false) => ("class", ""),
            (false, _) => ("interface", ""),
        };
        self.declare(T::NAME, comment, |scope| {
            format!("{keyword} {} {{\n{first}{}}}", T::NAME, members(scope))
        });
    }

    fn text(&self, keyword: &str) -> String {
        self.items.iter().map(|(_, comment, text)| format!("{comment}{keyword} {text}\n")).collect()
    }
}

impl Declarations {
    /// Starts with nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a module, with its classes and the types that they mention.
    pub fn module<T: HostModule>(mut self) -> Self {
        let mut scope = Scope::default();
        T::declare(&mut scope);
        self.modules.push((T::NAME, scope));
        self
    }

    /// Adds a class whose constructor the host makes a global, under its own name.
    pub fn class<T: Class>(mut self) -> Self {
        T::declare(&mut self.globals, true);
        self
    }

    /// Adds a global variable.
    pub fn global<T: TypeScript + ?Sized>(mut self, name: &'static str) -> Self {
        self.globals.declare(name, "", |scope| format!("var {name}: {};", T::describe(scope)));
        self
    }
}

impl fmt::Display for Declarations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("// Written by jsmelt from the host's Rust.\n")?;
        f.write_str(&self.globals.text("declare"))?;
        for (name, scope) in &self.modules {
            writeln!(f, "\ndeclare module {name:?} {{")?;
            scope.text("export").lines().try_for_each(|line| writeln!(f, "  {line}"))?;
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}

/// Lets a macro describe a type if it can be: an inherent function goes before that of [`Undescribed`].
pub struct Described<T: ?Sized>(PhantomData<T>);

#[doc(hidden)]
impl<T: TypeScript + ?Sized> Described<T> {
    pub fn describe(scope: &mut Scope) -> String {
        T::describe(scope)
    }
}

#[doc(hidden)]
pub trait Undescribed {
    fn describe(_: &mut Scope) -> String {
        "unknown".to_owned()
    }
}

impl<T: ?Sized> Undescribed for Described<T> {}

macro_rules! named {
    ($($name:literal: $($type:ty),*;)*) => {$($(
        impl TypeScript for $type {
            fn describe(_: &mut Scope) -> String {
                $name.to_owned()
            }
        }
    )*)*};
}

named! {
    "boolean": bool;
    "number": u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64;
    "string": char, str, String, std::path::Path, std::path::PathBuf;
    "void": ();
    "unknown": crate::Value;
    "object": crate::Object;
    "unknown[]": crate::Array;
    "((...args: any[]) => unknown)": crate::Function, crate::RustFunction;
    "Uint8Array": crate::Bytes;
    "Date": crate::Date;
}

macro_rules! generic {
    ($($format:literal: $([$($parameters:tt)*] $type:ty),*;)*) => {$($(
        impl<$($parameters)*> TypeScript for $type where T: TypeScript {
            fn describe(scope: &mut Scope) -> String {
                format!($format, T::describe(scope))
            }
        }
    )*)*};
}

generic! {
    "{}": [T: ?Sized] &T, [T: ?Sized] &mut T, [T: ?Sized] Box<T>, [T: ?Sized] std::rc::Rc<T>, [T: ?Sized] std::sync::Arc<T>,
        [T, E] Result<T, E>, [T] crate::Instance<T>, [T] crate::WithoutNone<T>;
    "{} | null": [T] Option<T>;
    "Array<{}>": [T] [T], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>, [T, S] HashSet<T, S>, [T, const N: usize] [T; N];
    "Record<string, {}>": [K, T] BTreeMap<K, T>, [K, T, S] HashMap<K, T, S>;
    "Promise<{}>": [T] crate::Promise<T>;
    "AsyncIterable<{}>": [T] crate::AsyncIter<T>, [T] crate::RustStream<T>;
}

impl<T: Element> TypeScript for crate::TypedArray<T> {
    fn describe(_: &mut Scope) -> String {
        format!("{:?}Array", T::TYPE)
    }
}

macro_rules! tuples {
    ($($($type:ident)*;)*) => {$(
        impl<$($type: TypeScript),*> TypeScript for ($($type,)*) {
            fn describe(scope: &mut Scope) -> String {
                format!("[{}]", [$($type::describe(scope)),*].join(", "))
            }
        }
    )*};
}

tuples! { A; A B; A B C; A B C D; A B C D E; A B C D E F; }
