//! What `js!`, `include_js!` and [`Build`](crate::Build) share: a script as Rust for a `Context`.

use jsmelt_front::with_large_stack;

use crate::graph::Purpose;
use crate::program::{Product, Program};
use crate::{Compiled, Eval, Input, Options, Profile, Report, features, link};

/// Rust for a script, with the warnings about it and the files that it imports.
pub(crate) fn compile(input: &Input, profile: Option<Profile>) -> Result<Compiled, Vec<Report>> {
    // The host picks the built-ins and the interpreter by cargo feature, and may set a deadline.
    let options = Options {
        optimize: true,
        interruptible: true,
        link_all: true,
        eval: Eval::Always,
        profile,
        ..Options::default()
    };
    let (compiled, checks) = with_large_stack(|| {
        let program = Program::load_unplaced(
            std::slice::from_ref(input),
            options.eval,
            Purpose::Embedded,
            Product::Module,
        )?;
        let parts = link::needed_parts(
            &program.units,
            link::Demands { interpreter: true, ..link::Demands::default() },
        );
        let checks: String = program.loaders.iter().map(|loader| features::checks(loader, &parts)).collect();
        program.compile(&options, Product::Module).map(|compiled| (compiled, checks))
    })?;
    let expression = format!(
        "{{\n{checks}#[allow(clippy::all, clippy::pedantic, clippy::nursery)]\nmod script {{\n{}\n}}\n\
         ::jsmelt::raw::Embedded {{ code: &script::SCRIPT, dialect: ::jsmelt::Dialect::{:?}, \
         trust: ::jsmelt::raw::trust!(unsafe) }}\n}}",
        compiled.rust, input.options.dialect
    );
    Ok(Compiled { rust: expression, ..compiled })
}

/// A Rust expression for the compiled script. It brings no name into the scope around it.
pub fn script_expression(input: &Input) -> Result<String, Vec<Report>> {
    let Compiled { rust, warnings, .. } = compile(input, None)?;
    let warnings: String =
        warnings.iter().map(|warning| features::warning_unless("false", &describe(warning))).collect();
    Ok(if warnings.is_empty() { rust } else { format!("{{{warnings}{rust}}}") })
}

/// A report with its place and source line, worded to follow rustc's or cargo's own `error:`.
pub fn describe(report: &Report) -> String {
    let text = report.diagnostic.render(&report.source, false);
    text.strip_prefix("error: ").or(text.strip_prefix("warning: ")).unwrap_or(&text).trim_end().to_string()
}
