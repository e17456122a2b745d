//! The costly members of streams. Any module may hand out a `Readable`, so these go by its own module.

const READABLE: &str = "internal/streams/readable";
const OPERATORS: &[&str] =
    &["drop", "every", "filter", "find", "flatMap", "forEach", "map", "reduce", "some", "take"];
/// Wherever one of the web's streams can come from.
const WEB: &[&str] = &[
    "toWeb",
    "fromWeb",
    "ReadableStream",
    "WritableStream",
    "TransformStream",
    "TextDecoderStream",
    "TextEncoderStream",
    "Blob",
    "File",
    "openAsBlob",
    "readableWebStream",
];

pub const EXTRAS: &[super::Extra] = &[
    (READABLE, OPERATORS, r#"require("node:internal/streams/operators");"#),
    (READABLE, &["compose", "duplexPair", "Duplex"], r#"require("node:internal/streams/joining");"#),
    (READABLE, WEB, r#"require("node:internal/streams/adapters");"#),
];
