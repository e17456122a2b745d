//! The names that inspection gives to objects, functions, errors and keys.

use super::layout;
use crate::object::former_class;
use crate::support::*;
use crate::{error, language};

/// What kind of object something says it is.
pub struct Identity {
    /// `None` for an object with no prototype.
    pub constructor: Option<String>,
    /// Its `Symbol.toStringTag`, where that adds anything.
    pub tag: Option<String>,
    /// The constructor that it had while it had a prototype.
    former: Option<String>,
}

fn string_property(cx: &mut Realm, object: Object, key: impl ToKey) -> Result<Option<String>> {
    Ok(object.get(cx, key)?.as_string().filter(|text| !text.is_empty()).map(|text| text.to_rust_string(cx)))
}

/// Older code makes its errors by inheritance alone.
pub fn is_error_like(cx: &mut Realm, object: Object) -> bool {
    let base = cx.intrinsic(&error::PROTOTYPE);
    object.is_error()
        || std::iter::successors(object.stored_prototype(), |link| link.stored_prototype())
            .any(|link| link == base)
}

fn constructor_name(cx: &mut Realm, object: Object) -> Result<Option<String>> {
    for link in std::iter::successors(Some(object), |link| link.stored_prototype()) {
        let key = "constructor".to_key(cx);
        let own =
            link.ordinary_get_own_property(cx, key)?.and_then(Property::value).and_then(Value::as_object);
        if let Some(constructor) = own.filter(|constructor| constructor.is_callable())
            && let Some(name) = string_property(cx, constructor, "name")?
            && constructor.get(cx, "prototype")?.is_object()
            && Value::from(constructor).ordinary_has_instance(cx, object.into())?
        {
            return Ok(Some(name));
        }
    }
    Ok(object.stored_prototype().map(|_| "Object <[Object: null prototype] {}>".to_owned()))
}

impl Identity {
    pub fn of(cx: &mut Realm, object: Object, show_hidden: bool) -> Result<Identity> {
        let (constructor, key) = (constructor_name(cx, object)?, WellKnown::ToStringTag.to_key(cx));
        // An enumerable tag is shown among the properties.
        let is_listed = object.own_attributes(cx, key)?.is_some_and(|own| show_hidden || own.enumerable());
        let tag =
            string_property(cx, object, key)?.filter(|tag| !is_listed && Some(tag) != constructor.as_ref());
        let former =
            former_class::of(cx, object).map_or(Ok(None), |class| string_property(cx, class, "name"))?;
        Ok(Identity { constructor, tag, former })
    }

    pub fn is(&self, constructor: &str) -> bool {
        self.constructor.as_deref() == Some(constructor) && self.tag.is_none()
    }

    fn tag_suffix(&self) -> String {
        self.tag.as_ref().map(|tag| format!(" [{tag}]")).unwrap_or_default()
    }

    /// Such as `Map(2)`. `kind` is for an object with no prototype.
    pub fn title(&self, kind: &str, size: Option<usize>) -> String {
        let size = size.map(|size| format!("({size})")).unwrap_or_default();
        let kind = self.former.as_deref().filter(|_| kind == "Object").unwrap_or(kind);
        match &self.constructor {
            Some(name) => format!("{name}{size}{}", self.tag_suffix()),
            None if self.tag.as_deref() == Some(kind) => format!("[{kind}{size}: null prototype]"),
            None => format!("[{kind}{size}: null prototype]{}", self.tag_suffix()),
        }
    }

    /// What goes before the bracket: nothing for an object that is just a `kind`.
    pub fn prefix(&self, kind: &str, size: Option<usize>) -> String {
        if self.is(kind) { String::new() } else { self.title(kind, size) + " " }
    }

    pub fn function(&self, cx: &mut Realm, function: Object) -> Result<String> {
        let name = string_property(cx, function, "name")?;
        let source = function.source_text(cx).filter(|_| function.is_constructor());
        if source.is_some_and(|source| crate::text::matches_at(source.units(cx), Units::Latin1(b"class"), 0))
        {
            let parent =
                function.stored_prototype().map(|parent| string_property(cx, parent, "name")).transpose()?;
            let heritage = parent.flatten().map(|parent| format!(" extends {parent}")).unwrap_or_default();
            return Ok(format!("[class {}{heritage}]", name.as_deref().unwrap_or("(anonymous)")));
        }
        let name = name.map_or_else(|| " (anonymous)".to_owned(), |name| format!(": {name}"));
        Ok(match self.constructor.as_deref() {
            None => format!("[Function (null prototype){name}]"),
            Some(kind) if kind.ends_with("Function") => format!("[{kind}{name}]{}", self.tag_suffix()),
            Some(kind) => format!("[Function{name}] {kind}{}", self.tag_suffix()),
        })
    }

    pub fn wrapper(&self, primitive: Value, shown: &str) -> String {
        let kind = match primitive.unpack() {
            Unpacked::Number(_) => "Number",
            Unpacked::String(_) => "String",
            Unpacked::Bool(_) => "Boolean",
            Unpacked::Symbol(_) => "Symbol",
            _ => "BigInt",
        };
        let class =
            Some(self.constructor.as_deref().unwrap_or("null prototype")).filter(|&class| class != kind);
        format!(
            "[{kind}{}: {shown}]{}",
            class.map(|class| format!(" ({class})")).unwrap_or_default(),
            self.tag_suffix()
        )
    }

    /// The error's stack, under the name of its class where that says more than its own `name`.
    pub fn error(&self, cx: &mut Realm, object: Object) -> Result<String> {
        let mut stack = match string_property(cx, object, "stack")? {
            Some(stack) => stack,
            None => error::to_string(cx, object.into(), Args::new(&[]))?.to_rust_string(cx)?,
        };
        let stated = stack.split([':', '\n']).next().unwrap_or_default().to_owned();
        let own_name = string_property(cx, object, "name")?
            .filter(|name| *name != stated && !name.contains(char::is_whitespace));
        if let Some(class) = own_name.or_else(|| self.constructor.clone().filter(|class| class != "Error"))
            && stated.ends_with("Error")
            && stated != class
        {
            let is_renamed = class.contains(&stated) || self.constructor.as_ref() != Some(&class);
            stack.replace_range(
                ..stated.len(),
                &if is_renamed { class } else { format!("{class} [{stated}]") },
            );
        }
        Ok(if stack.contains("\n    at ") { stack } else { format!("[{stack}]") })
    }

    /// The kind to show for an ordinary-looking object with no prototype.
    pub fn ordinary_kind(object: Object) -> &'static str {
        if language::is_namespace(object) { "Module" } else { "Object" }
    }
}

pub fn key(cx: &mut Realm, key: Key, attributes: Attributes) -> Result<String> {
    let text = key.describe(cx);
    let is_identifier = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && text.starts_with(|first: char| !first.is_ascii_digit());
    let name = match () {
        () if key.is("__proto__") => return Ok("['__proto__']".to_owned()),
        () if key.is_symbol() || is_identifier => text,
        () => layout::quote(&crate::text::to_utf16(key.to_value(cx).to_string(cx)?.units(cx))),
    };
    Ok(if attributes.enumerable() { name } else { format!("[{name}]") })
}
