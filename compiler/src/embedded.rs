//! What `js!`, `include_js!` and [`Build`](crate::Build) share: a script as Rust for a `Context`.

use jsmelt_front::{ExportedFunction, PlainType, exported_functions};
use jsmelt_ir::Source;

use crate::emit::names::Names;
use crate::{Eval, Input, Options, Profile, Report, compile_module};

/// Rust for a script, with the warnings about it.
pub(crate) fn compile(input: &Input, profile: Option<Profile>) -> Result<(String, Vec<Report>), Vec<Report>> {
    // The host picks the built-ins and the interpreter by cargo feature, and may set a deadline.
    let options = Options {
        optimize: true,
        interruptible: true,
        link_all: true,
        eval: Eval::Always,
        profile,
        ..Options::default()
    };
    let compiled = compile_module(input, &options)?;
    let expression = format!(
        "{{\n#[allow(clippy::all, clippy::pedantic, clippy::nursery)]\nmod script {{\n{}\n}}\n\
         ::jsmelt::raw::Embedded {{ code: &script::SCRIPT, dialect: ::jsmelt::Dialect::{:?} }}\n}}",
        compiled.rust, input.options.dialect
    );
    Ok((expression, compiled.warnings))
}

/// A Rust expression for the compiled script. It brings no name into the scope around it.
pub fn script_expression(input: &Input) -> Result<String, Vec<Report>> {
    compile(input, None).map(|(expression, _)| expression)
}

/// Rust functions for a module's exports. They sit beside `load`, and call it if nobody has yet.
pub(crate) fn export_wrappers(module: &Source) -> String {
    let mut rust = format!(
        "/// The module's namespace object, which has every export.\n///\n/// # Errors\n/// If loading it fails.\n\
         #[allow(dead_code)]\npub fn exports(cx: &mut ::jsmelt::Context) -> ::jsmelt::Result<::jsmelt::Object> {{\n\
         cx.module_exports({:?}, load)\n}}\n",
        module.name
    );
    let mut taken = Names::default();
    for own in ["load", "exports"] {
        taken.fresh(own, own);
    }
    for ExportedFunction { name, parameters, has_rest, result } in exported_functions(module) {
        let (function, mut names) = (taken.fresh(&name, "export"), Names::default());
        let parameters: Vec<_> = parameters.iter().map(|name| names.fresh(name, "argument")).collect();
        let mut declared: String =
            parameters.iter().map(|name| format!("{name}: impl ::jsmelt::serde::Serialize, ")).collect();
        let mut rest = "&[(); 0]".to_string();
        if has_rest {
            rest = names.fresh("rest", "rest").to_string();
            declared += &format!("{rest}: &[impl ::jsmelt::serde::Serialize]");
        }
        let passed: String = parameters.iter().map(|name| format!("&{name}, ")).collect();
        let (generics, result) = match result {
            Some(PlainType::Number) => ("", "f64"),
            Some(PlainType::String) => ("", "::std::string::String"),
            Some(PlainType::Boolean) => ("", "bool"),
            Some(PlainType::Void) => ("", "()"),
            None => ("<T: ::jsmelt::serde::de::DeserializeOwned>", "T"),
        };
        rust += &format!(
            "/// Calls the export of this name.\n///\n/// # Errors\n/// If it throws, or a value does not convert.\n\
             #[allow(dead_code, clippy::too_many_arguments)]\n\
             pub fn {function}{generics}(cx: &mut ::jsmelt::Context, {declared}) -> ::jsmelt::Result<{result}> {{\n\
             self::exports(cx)?.call_export(cx, {name:?}, &[{passed}], {rest})\n}}\n"
        );
    }
    rust
}

/// A report with its place and source line, worded to follow rustc's or cargo's own `error:`.
pub fn describe(report: &Report) -> String {
    let text = report.diagnostic.render(&report.source, false);
    text.strip_prefix("error: ").or(text.strip_prefix("warning: ")).unwrap_or(&text).trim_end().to_string()
}
