//! The bindings. The compiler links the part `NODE_X` into a program whose modules name the global `jsmelt:x`.

use std::env::consts::ARCH;

use jsmelt_builtins::parts::{Hook, Part};
use jsmelt_builtins::support::*;
use jsmelt_builtins::{console, language};

use crate::{
    buffer, child, decoder, environment, errors, events, files, hash, hooks, kinds, process, signal_handlers,
    system, terminal,
};

const HOOKS: &[(Hook, NativeFn)] = &[(Hook::NotifyHost, hooks::notify)];
const COMMON_ROW: Member = link("jsmelt:node", &COMMON);

/// What every one of Node's modules has.
pub static NODE: Part = Part { globals: &[COMMON_ROW], hooks: HOOKS, ..Part::EMPTY };

static COMMON: Intrinsic = namespace(&[
    link("hooks", &hooks::HOOKS),
    text("platform", process::PLATFORM),
    text("arch", ARCH),
    method("now", 0, |_, _, _| Ok(process::now().into())),
    method("format", 0, |cx, _, args| {
        console::format(cx, args.as_slice()).and_then(|text| text_value(cx, &text))
    }),
    method("inspect", 2, console::inspect_with_options),
    method("printWarning", 1, hooks::print_warning_for_script),
    method("deprecate", 2, hooks::deprecate_for_script),
    link("errors", &errors::ERRORS),
    method("hideGlobal", 1, hide_global),
]);

/// Makes one of Node's globals non-enumerable, and gives the global object Node's tag. A script that did so would
/// keep the compiler from following the globals.
fn hide_global(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (global, name, tag) =
        (cx.global_object(), args.get(0).to_property_key(cx)?, cx.static_string("global"));
    global.define_or_throw(cx, name, Descriptor { enumerable: Some(false), ..Descriptor::default() })?;
    let tag = Property::data(tag.into(), Attributes::CONFIGURABLE);
    global.define_or_throw(cx, WellKnown::ToStringTag, tag).map(crate::done)
}

macro_rules! bindings {
    ($($part:ident $global:literal $binding:expr;)*) => {
        $(pub static $part: Part = Part { globals: &[link($global, $binding)], ..Part::EMPTY };)*

        /// All but the parser of URLs.
        pub static NODE_WHOLE: Part =
            Part { globals: &[COMMON_ROW, $(link($global, $binding)),*], hooks: HOOKS, ..Part::EMPTY };
    };
}

bindings! {
    NODE_BUFFER "jsmelt:buffer" &buffer::BUFFERS;
    NODE_CHILDREN "jsmelt:children" &child::CHILDREN;
    NODE_DECODERS "jsmelt:decoders" &decoder::DECODERS;
    NODE_ENVIRONMENT "jsmelt:environment" &environment::ENVIRONMENT;
    NODE_EVENTS "jsmelt:events" &events::EVENTS;
    NODE_FILES "jsmelt:files" &files::FILES;
    NODE_HASHES "jsmelt:hashes" &hash::HASHES;
    NODE_KINDS "jsmelt:kinds" &kinds::KINDS;
    NODE_LOADER "jsmelt:loader" &LOADER;
    NODE_PROCESS "jsmelt:process" &process::PROCESS;
    NODE_READING "jsmelt:reading" &files::READING;
    NODE_SIGNALS "jsmelt:signals" &signal_handlers::SIGNALS;
    NODE_SYSTEM "jsmelt:system" &system::SYSTEM;
    NODE_TERMINAL "jsmelt:terminal" &terminal::TERMINAL;
}

static LOADER: Intrinsic = namespace(&[
    method("requireFor", 1, language::create_require),
    method("isCompiled", 1, language::is_compiled),
    method("intercept", 2, language::intercept_require),
    link("evaluate", &language::EVAL_FUNCTION),
]);

#[cfg(feature = "url")]
pub static NODE_URL: Part = Part { globals: &[link("jsmelt:url", &crate::url::URL)], ..Part::EMPTY };
