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
//! | pass bytes with no copy | [`Bytes`], [`TypedArray`] |
//! | let a script call Rust | [`function()`], [`class`], [`host_module`] |
//! | await a script, or let it await Rust | [`Promise`], [`AsyncIter`], [`stream`] |
//! | use scripts from other threads | [`Pool`], [`Interrupter`] |
//! | describe the host to TypeScript | [`Declarations`] |
//!
//! Any `Serialize` value goes into a script, and any `DeserializeOwned` value comes out.
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `embed` | yes | everything above but the procedural macros |
//! | `macros` | yes | [`js!`], [`include_js!`] and the attributes |
//! | `library` | yes | `RegExp`, `Date`, `BigInt`, typed arrays and Unicode data in every context |
//! | `eval` | no | the interpreter, for `eval` and `Function` of strings made at run time |
//! | `jsx` | no | JSX in [`include_js!`] |
//! | `log` | no | `Context::log_console` |
//! | `intl` | no | `Intl`, and locales for `toLocaleString` and its like |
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
/// A block with a top-level `await` starts at once, and is a future of its result:
///
/// ```
/// # pollster::block_on(async {
/// let answer: u32 = jsmelt::js! { await new Promise(resolve => setTimeout(resolve, 1, 42)) }.await?;
/// # assert_eq!(answer, 42);
/// # Ok::<(), jsmelt::Error>(()) })?;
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
/// | After the path | Effect |
/// |---|---|
/// | `types` | makes Rust types of the module's TypeScript or JSDoc types |
/// | `host_modules = ["host:db"]` | lets it import these [modules of the host](host_module) |
/// | `globals = ["rate"]` | names the host's globals; with this or `host_modules`, any other undeclared name is a warning |
/// | `dialect = banana` | another language |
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

/// As [`function()`], for a closure with parameters such as `&str`, `Option<&str>` or `&[T]`.
///
/// ```
/// let words = jsmelt::function!(|text: &str| text.split(' ').count());
/// assert_eq!(jsmelt::js!(@{words}("to be or")).ok(), Some(3));
/// ```
#[cfg(feature = "macros")]
pub use jsmelt_macros::function;

/// As [`function_mut()`], for a closure with parameters such as `&str`.
#[cfg(feature = "macros")]
pub use jsmelt_macros::function_mut;

/// Makes a class of a struct or an enum. It goes on the type, and on one `impl` of it.
///
/// ```
/// use jsmelt::{Context, Instance, js};
///
/// #[jsmelt::class]
/// struct Counter {
///     #[js(get, set)]
///     count: u32,
/// }
///
/// #[jsmelt::class]
/// impl Counter {
///     fn new(count: u32) -> Self {
///         Counter { count }
///     }
///
///     fn add_length(&mut self, text: &str) {
///         self.count += text.len() as u32;
///     }
/// }
///
/// let mut cx = Context::new();
/// cx.set_global("Counter", jsmelt::constructor::<Counter>())?;
/// let counter: Instance<Counter> = js! { in cx; const it = new Counter(1); it.addLength("abc"); it.count *= 2; it }?;
/// assert_eq!(counter.borrow()?.count, 8);
/// # Ok::<(), jsmelt::Error>(())
/// ```
///
/// Each function and constant of the `impl` is a member, and a static one if it has no `self`. Functions are named in camel case, and
/// `new` is the constructor. They take and return what a [`function!`] does, and classes by reference or by value.
///
/// | `#[js(…)]` | Effect |
/// |---|---|
/// | `get`, `set` | makes an accessor of a field or a function; a setter's name loses its `set_` |
/// | `constructor` | for one that is not called `new` |
/// | `name = "…"` | another name; `#[class(name = "…")]` names the class |
/// | `skip` | hides a function or a constant |
/// | `heap_size` | marks a `fn(&self) -> usize` for the bytes that a new instance owns, which count towards the memory limit |
#[cfg(feature = "macros")]
pub use jsmelt_macros::class;

/// Makes a module of an `impl`, for [`Context::add_module`]. Its functions and constants are the exports, as those of a
/// [`class`] are its members, but for `new`. `classes(A, B)` after the name also exports those.
///
/// ```
/// struct Store(Vec<String>);
///
/// #[jsmelt::host_module("host:store")]
/// impl Store {
///     fn add(&mut self, item: String) {
///         self.0.push(item);
///     }
/// }
///
/// let mut cx = jsmelt::Context::new();
/// let store = cx.add_module(Store(Vec::new()))?;
/// let added = jsmelt::js! { in cx; const { add } = await import("host:store"); add("tea") };
/// let () = pollster::block_on(added)?;
/// assert_eq!(store.borrow()?.0, ["tea"]);
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[cfg(feature = "macros")]
pub use jsmelt_macros::host_module;

/// Implements [`Trace`](trait@Trace) by following each field whose type has it.
#[cfg(feature = "macros")]
pub use jsmelt_macros::Trace;

/// Implements [`TypeScript`](trait@TypeScript), by the type's fields and serde's attributes.
#[cfg(feature = "macros")]
pub use jsmelt_macros::TypeScript;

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
