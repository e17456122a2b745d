//! Sites that recognise a built-in function.

use std::cell::Cell;

use super::site::{Site, impl_site, is_held};
use crate::{Definition, Intrinsic, Member, Name, NativeSpec, Object, Realm, Value};

#[repr(C)]
pub struct BuiltinSite {
    /// The heap keeps its address from being reused until the next flush.
    function: Cell<Option<Value>>,
    listed: Cell<bool>,
    _padding: [u64; 2],
    /// Its owner and its name, such as `Math.floor`.
    path: &'static &'static str,
}

impl_site!(Site for BuiltinSite [function]);

impl BuiltinSite {
    #[inline(always)]
    pub(crate) fn is(&self, cx: &mut Realm, callee: Value) -> bool {
        is_held(&self.function, callee) || self.recognise(cx, callee).is_some()
    }

    #[cold]
    #[inline(never)]
    fn recognise(&self, cx: &mut Realm, callee: Value) -> Option<()> {
        is_named(cx, callee, self.path).then_some(())?;
        cx.heap.cached.push(callee);
        self.function.set(Some(callee));
        self.enlist(cx);
        Some(())
    }
}

/// Whether a value is the built-in with this owner and name, or the global function with this name.
pub(super) fn is_named(cx: &Realm, callee: Value, path: &str) -> bool {
    let (owner, name) = path.split_once('.').unwrap_or(("", path));
    let is_called_so = |spec: &&NativeSpec| spec.name.flat_units().is_some_and(|own| own.is(name));
    let Some(spec) = callee.as_object().and_then(Object::native).filter(is_called_so) else { return false };
    if owner.is_empty() {
        return cx.library.globals.iter().any(|member| match member.definition {
            Definition::Object(function) => cx.existing_intrinsic(function) == callee.as_object(),
            _ => name_of(member, spec).is_some(),
        });
    }
    owners(cx).any(|(known, table)| known == owner && name_in(table, spec).is_some())
}

/// The owner and name of a method that optimised code may know.
pub(crate) fn builtin_name(cx: &Realm, callee: Value) -> Option<(&'static str, &'static str)> {
    let spec = callee.as_object()?.native()?;
    owners(cx).find_map(|(owner, table)| Some((owner, name_in(table, spec)?)))
}

fn owners(cx: &Realm) -> impl Iterator<Item = (&'static str, &'static Intrinsic)> {
    let library = cx.library;
    let always = [
        ("Math", library.math),
        ("Array", library.array_prototype),
        ("String", library.string_prototype),
        ("Function", library.function_prototype),
        ("Number", library.number_prototype),
        ("Object", library.object_prototype),
    ];
    always.into_iter().chain(cx.data_view_prototype.map(|prototype| ("DataView", prototype)))
}

/// The name of a function that is a method of a prototype, or of its constructor.
fn name_in(prototype: &Intrinsic, spec: &NativeSpec) -> Option<&'static str> {
    let statics = |member: &Member| match (member.name, member.definition) {
        (Name::Text("constructor"), Definition::Object(constructor)) => constructor.members,
        _ => &[],
    };
    let mut members = prototype.members.iter().chain(prototype.members.iter().flat_map(statics));
    members.find_map(|member| name_of(member, spec))
}

/// The name of a row, if a function was made from it.
fn name_of(member: &Member, spec: &NativeSpec) -> Option<&'static str> {
    match (member.name, member.definition) {
        // The address was copied from this very row, so comparing it is reliable.
        (Name::Text(name), Definition::Method(_, function))
            if function as usize == spec.function as usize =>
        {
            spec.name.flat_units()?.is(name).then_some(name)
        }
        _ => None,
    }
}
