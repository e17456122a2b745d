//! JavaScript compiled ahead of time into Rust programs. Scripts are checked and compiled with the
//! crate that holds them; there is no engine to start, and no source to parse at run time.
//!
//! ```
//! let n = 20;
//! let fib: u32 = jsmelt::js! {
//!     function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
//!     fib(@{n})
//! }?;
//! assert_eq!(fib, 6765);
//! # Ok::<(), jsmelt::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | write a script inside Rust | [`js!`] |
//! | compile a file with the crate | [`include_js!`] |
//! | compile files from `build.rs` | `jsmelt_compiler::Build`, then [`include_module!`] |
//! | keep globals, or set limits | [`Context`] |
//! | keep a script's value | [`Value`], [`Object`], [`Array`], [`Function`] |
//! | let a script call Rust | [`function`] |
//! | await a script, or let it await Rust | [`Promise`] |
//!
//! Any `Serialize` value goes into a script, and any `DeserializeOwned` value comes out.
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `embed` | yes | everything above but the two procedural macros |
//! | `macros` | yes | [`js!`] and [`include_js!`] |
//! | `library` | yes | `RegExp`, `Date`, `BigInt`, typed arrays and Unicode data in every context |
//! | `eval` | no | the interpreter, for `eval` and `Function` of strings made at run time |
//! | `temporal` | no | `Temporal` |
//! | `node`, `node-url` | no | Node's modules and globals; the second adds `URL` |

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod raw;

#[cfg(feature = "embed")]
mod embed;
#[cfg(feature = "embed")]
pub use embed::*;

/// Compiles a script with the crate, and runs it where it stands. The result is a [`Result`] of its
/// last expression's value, or of what it returns. Its declarations are local to it.
///
/// `@{…}` takes any Rust expression. Each is evaluated once, in order, before the script starts, and
/// is passed as a value, never pasted as text.
///
/// ```
/// use jsmelt::{Context, js};
///
/// let prices = [3.5, 4.0];
/// let total: f64 = js! { @{prices}.reduce((sum, price) => sum + price) }?;
/// assert_eq!(total, 7.5);
///
/// // Without `in cx;` the thread's own context is used.
/// let mut cx = Context::new();
/// let () = js! { in cx; globalThis.answer = 42 }?;
/// assert_eq!(js! { in cx; answer }.ok(), Some(42));
///
/// let size: u8 = js! { dialect banana; length(@{"né"}) }?;
/// assert_eq!(size, 3);
/// # Ok::<(), jsmelt::Error>(())
/// ```
///
/// Rust's tokenizer reads the script first, and refuses `'text'`, `` `templates` ``, `/\d/` and
/// `"\u00e9"`. A raw string takes any source, with its values named after it:
///
/// ```
/// let slug: String = jsmelt::js!(r#" `${title}`.replace(/\W+/g, '-') "#, title = "a b")?;
/// assert_eq!(slug, "a-b");
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[cfg(feature = "macros")]
pub use jsmelt_macros::js;

/// Compiles a script file into a Rust module, whose `load(&mut cx)` runs it. The path starts at the
/// crate's root, and a change to the file rebuilds the crate. Each export of an ES module
/// becomes a Rust function too.
///
/// ```
/// jsmelt::include_js!(mod shapes = "tests/embedding/js/shapes.mjs");
/// jsmelt::include_js!(pub mod shout = "tests/embedding/js/shout.banana.js", dialect = banana);
///
/// let mut cx = jsmelt::Context::new();
/// assert_eq!(shapes::area::<f64>(&mut cx, 2.0, 3.0)?, 6.0);
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[cfg(feature = "macros")]
pub use jsmelt_macros::include_js;

/// Declares the module that the build script made with `jsmelt_compiler::Build::compile`.
///
/// It needs that build script, so this sample is not run. `examples/build-script` is a whole crate.
///
/// ```ignore
/// jsmelt::include_module!(app);
///
/// app::load(&mut cx)?;
/// ```
#[cfg(feature = "embed")]
#[macro_export]
macro_rules! include_module {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        $visibility mod $name {
            ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/jsmelt_", ::core::stringify!($name), ".rs"));
        }
    };
}
