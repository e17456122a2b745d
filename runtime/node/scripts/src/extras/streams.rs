//! The members of streams. Any module may hand out a `Readable`, so these go by its own module.

use super::Demand::Rare;
use super::Form::Installed;
use super::{Extra, extra};

const READABLE: &str = "internal/streams/readable";

pub const EXTRAS: &[Extra] = &[
    extra(
        READABLE,
        Rare,
        Installed,
        "streams/operators",
        "drop every filter find flatMap forEach map reduce some take",
    ),
    extra(READABLE, Rare, Installed, "streams/joining", "compose duplexPair Duplex"),
    // Wherever one of the web's streams can come from.
    extra(
        READABLE,
        Rare,
        Installed,
        "streams/adapters",
        "toWeb fromWeb ReadableStream WritableStream TransformStream TextDecoderStream \
         TextEncoderStream Blob File openAsBlob readableWebStream",
    ),
    extra("internal/web/readable", Rare, Installed, "web/stream_transfer", "structuredClone"),
];
