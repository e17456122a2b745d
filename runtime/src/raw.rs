//! What emitted code calls. It changes with every version. Misuse can corrupt the heap, so using it
//! takes an `unsafe` promise: see [`Trust`].

pub use jsmelt_builtins::{CORE, host, language, output, promise, tree};
pub use jsmelt_core::*;
pub use jsmelt_dialects::{banana, sjs, smalljs};

#[cfg(feature = "eval")]
pub use jsmelt_eval as eval;

#[cfg(feature = "embed")]
pub use crate::embed::{Embedded, OrUndefined};

#[cfg(feature = "executable")]
#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// The parts of the runtime that a program links only where it uses them.
pub mod parts {
    use jsmelt_builtins::parts::ALL as STANDARD;
    pub use jsmelt_builtins::parts::*;
    #[cfg(feature = "eval")]
    pub use jsmelt_eval::EVAL;
    #[cfg(feature = "intl")]
    pub use jsmelt_intl::parts::*;
    #[cfg(feature = "node")]
    pub use jsmelt_node::parts::*;
    #[cfg(feature = "temporal")]
    pub use jsmelt_temporal::TEMPORAL;

    #[cfg(not(feature = "intl"))]
    pub use without_intl::*;

    /// A program that names these still builds without the feature, and its locale methods know only en-US.
    #[cfg(not(feature = "intl"))]
    mod without_intl {
        use jsmelt_builtins::parts::Part;
        pub use jsmelt_builtins::parts::UNICODE as INTL_COMPARISON;

        macro_rules! empty {
            ($($part:ident)*) => { $(pub static $part: Part = Part::EMPTY;)* };
        }

        empty! {
            INTL INTL_CASE INTL_COLLATOR INTL_CURRENCIES INTL_CURRENCY_NAMES INTL_DATES INTL_DATE_TIME_FORMAT
            INTL_DISPLAY_NAMES INTL_DURATIONS INTL_DURATION_FORMAT INTL_LIST_FORMAT INTL_LOCALE INTL_NUMBERS
            INTL_NUMBER_FORMAT INTL_PLURAL_RULES INTL_RELATIVE_TIME_FORMAT INTL_SEGMENTER INTL_SUPPORTED_VALUES
            INTL_UNITS INTL_WHOLE INTL_WORDS INTL_ZONE_NAMES
        }
    }

    const OPTIONAL: &[&Part] = &[
        #[cfg(feature = "eval")]
        &EVAL,
        #[cfg(feature = "intl")]
        &INTL_WHOLE,
        #[cfg(feature = "temporal")]
        &TEMPORAL,
        #[cfg(feature = "node")]
        &NODE_WHOLE,
        #[cfg(feature = "node-url")]
        &NODE_URL,
    ];

    /// Every part that the cargo features give.
    pub static ALL: &[&Part] = &{
        let mut all = [&PRINT; STANDARD.len() + OPTIONAL.len()];
        let (standard, optional) = all.split_at_mut(STANDARD.len());
        standard.copy_from_slice(STANDARD);
        optional.copy_from_slice(OPTIONAL);
        all
    };
}

/// Which cargo features are on, for the checks that come with a script that needs them.
pub mod features {
    pub const EVAL: bool = cfg!(feature = "eval");
    pub const INTL: bool = cfg!(feature = "intl");
    pub const NODE: bool = cfg!(feature = "node");
    pub const NODE_URL: bool = cfg!(feature = "node-url");
    pub const TEMPORAL: bool = cfg!(feature = "temporal");
}

/// Stands for a `js!` block that did not compile, so that its type causes no second error.
#[cfg(feature = "embed")]
pub fn refused<T>() -> crate::Result<T> {
    unreachable!("this call comes with a compile error")
}

/// Stands for a script in an editor, which runs nothing.
pub static ELIDED: Code =
    Code::launcher(|cx, _, _, _| Err(cx.type_error("this script was left out for an editor")));

/// Stands for a value whose type an editor must take from its use.
pub fn unknown<T>(_: impl Sized) -> T {
    unreachable!("only an editor sees this call")
}
