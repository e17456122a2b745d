//! What the flow analysis assumes of the standard library.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::Kinds;

/// How a built-in passes values on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    Returns(Kinds),
    /// The kinds of its numeric arguments.
    ReturnsArgument,
    /// Adds its arguments to the receiver's elements.
    Stores,
    ReturnsElement,
    /// An array with the receiver's elements.
    ReturnsReceiver,
    /// A new array of these kinds.
    MakesArray(Kinds),
    /// Calls its first argument with each element.
    Visits,
    /// Calls it with each element and with its last result.
    Folds,
    /// A new array of what its second argument makes of each element of its first.
    Collects,
    /// A function that calls the receiver.
    Binds,
    Call,
    Apply,
}

const TABLE: &[(Behaviour, &str)] = &[
    (
        Behaviour::Returns(Kinds::INT),
        "Math.floor Math.ceil Math.round Math.trunc Math.sign Math.imul Math.clz32 String.charCodeAt String.codePointAt \
         String.indexOf String.lastIndexOf String.search Array.indexOf Array.lastIndexOf parseInt \
         DataView.getInt8 DataView.getUint8 DataView.getInt16 DataView.getUint16 DataView.getInt32",
    ),
    (
        Behaviour::Returns(Kinds::DOUBLE),
        "Math.sqrt Math.sin Math.cos Math.tan Math.asin Math.acos Math.atan Math.atan2 Math.exp Math.log Math.log2 \
         Math.log10 Math.pow Math.random Math.hypot Math.cbrt Math.fround parseFloat DataView.getFloat32 DataView.getFloat64",
    ),
    (Behaviour::Returns(Kinds::NUMBER), "Number"),
    (Behaviour::Returns(Kinds(Kinds::STRING.0 | Kinds::NULLISH.0)), "String.at"),
    (Behaviour::Returns(Kinds::WHOLE), "DataView.getUint32"),
    (
        Behaviour::Returns(Kinds::NULLISH),
        "DataView.setInt8 DataView.setUint8 DataView.setInt16 DataView.setUint16 DataView.setInt32 DataView.setUint32 \
         DataView.setFloat32 DataView.setFloat64",
    ),
    (
        Behaviour::Returns(Kinds::STRING),
        "String String.charAt String.slice String.substring String.substr String.toLowerCase String.toUpperCase \
         String.trim String.replace String.repeat String.concat String.padStart String.padEnd Array.join \
         String.trimStart String.trimEnd String.replaceAll String.fromCharCode",
    ),
    (
        Behaviour::Returns(Kinds::BOOL),
        "Boolean isNaN isFinite String.startsWith String.endsWith String.includes Array.includes Array.isArray \
         Number.isInteger Number.isSafeInteger Number.isFinite Number.isNaN Object.is",
    ),
    (
        Behaviour::Returns(Kinds::OBJECT),
        "Math Object Map Set Error TypeError RangeError RegExp Date Promise DataView",
    ),
    (Behaviour::ReturnsArgument, "Math.abs Math.min Math.max"),
    (Behaviour::Stores, "Array.push Array.unshift Array.fill"),
    (Behaviour::ReturnsElement, "Array.pop Array.shift Array.at"),
    (Behaviour::ReturnsReceiver, "Array.slice Array.concat Array.splice Array.reverse Array.subarray"),
    (Behaviour::MakesArray(Kinds::NONE), "Array"),
    (Behaviour::MakesArray(Kinds::STRING), "String.split String.match Object.keys"),
    (
        Behaviour::Visits,
        "Array.forEach Array.map Array.filter Array.some Array.every Array.find Array.findIndex Array.sort",
    ),
    (Behaviour::Folds, "Array.reduce Array.reduceRight"),
    (Behaviour::Returns(Kinds::RARE), "BigInt"),
    (Behaviour::Collects, "Array.from"),
    (Behaviour::Binds, "Function.bind"),
    (Behaviour::Call, "Function.call"),
    (Behaviour::Apply, "Function.apply"),
];

/// Methods of built-ins that are not in the table. A script's method of the same name may not be the one called.
const OTHER_METHODS: &str = "add clear delete entries exec get has hasOwnProperty keys next return set test then throw \
    toString valueOf values write";
/// The members of the table that belong to a constructor, not to its prototype.
const STATICS: &str = "from fromCharCode is isArray isFinite isInteger isNaN isSafeInteger keys of";

/// Built-in properties with getters that optimised code does not call.
const ACCESSORS: &str = "__proto__ description flags global ignoreCase multiline source sticky unicode";

static BY_NAME: LazyLock<HashMap<&str, Behaviour>> = LazyLock::new(|| {
    let typed =
        super::TYPED_ARRAYS.iter().map(|array| (array.name, Behaviour::Returns(Kinds::typed(array.element))));
    TABLE
        .iter()
        .flat_map(|&(behaviour, names)| names.split(' ').map(move |name| (name, behaviour)))
        .chain(typed)
        .collect()
});

/// A global such as `parseInt`, or a member such as `Math.floor`, under its lasting name.
pub fn find(name: &str) -> Option<(&'static str, Behaviour)> {
    BY_NAME.get_key_value(name).map(|(&name, &behaviour)| (name, behaviour))
}

pub fn is_static(name: &str) -> bool {
    STATICS.split(' ').any(|method| method == name)
}

pub fn is_other_method(name: &str) -> bool {
    OTHER_METHODS.split(' ').any(|method| method == name)
}

pub fn accessors() -> impl Iterator<Item = &'static str> {
    ACCESSORS.split(' ')
}

/// Whether a callee that is written so, such as `list.map`, may be an array method that takes a callback.
pub fn takes_callback(written: &str) -> bool {
    written
        .rsplit_once('.')
        .and_then(|(_, method)| find(&format!("Array.{method}")))
        .is_some_and(|found| matches!(found.1, Behaviour::Visits | Behaviour::Folds))
}
