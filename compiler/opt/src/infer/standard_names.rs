//! The names that built-in objects have too, and that so say little about an object of the script.

use std::collections::HashMap;
use std::sync::LazyLock;

use jsmelt_ir::Text;

/// The built-ins whose own properties hot code reads.
const NAMESPACES: [&str; 9] =
    ["Array", "Date", "JSON", "Math", "Number", "Object", "Reflect", "String", "Symbol"];
/// Those of strings, numbers, dates, regular expressions and errors.
const OF_UNFOLLOWED: &str = "charAt charCodeAt codePointAt concat endsWith exec flags getDate getDay getFullYear getHours \
    getMinutes getMonth getSeconds getTime includes indexOf lastIndex lastIndexOf length localeCompare match matchAll \
    padEnd padStart repeat replace replaceAll search slice source split startsWith substr substring test toFixed \
    toISOString toJSON toLocaleString toLowerCase toString toUpperCase trim trimEnd trimStart valueOf";
/// Those of collections, functions, promises and namespaces.
const OF_OTHERS: &str = "add apply assign at bind buffer byteLength call catch clear create delete entries every fill \
    filter finally find findIndex findLast flat flatMap forEach from get has hasOwnProperty join keys map max message min \
    name next now parse pop push reduce reduceRight return reverse set shift size some sort splice stringify subarray \
    then throw unshift values";

/// Whether each is among the first.
static NAMES: LazyLock<HashMap<Text, bool>> = LazyLock::new(|| {
    let each =
        |names: &'static str, is_unfollowed| names.split(' ').map(move |name| (name.into(), is_unfollowed));
    each(OF_UNFOLLOWED, true).chain(each(OF_OTHERS, false)).collect()
});

pub fn is_namespace(global: &Text) -> bool {
    NAMESPACES.iter().any(|namespace| global.is(namespace))
}

pub fn is_standard(name: &Text) -> bool {
    NAMES.contains_key(name)
}

/// Whether values that inference does not follow have it. One of those may arrive wherever it sees only objects.
pub fn is_of_unfollowed(name: &Text) -> bool {
    NAMES.get(name) == Some(&true)
}
