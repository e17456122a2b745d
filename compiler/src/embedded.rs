//! What `js!`, `include_js!` and [`Build`](crate::Build) share: a script as Rust for a `Context`.

use jsmelt_front::{Dialect, with_large_stack};

use crate::graph::Purpose;
use crate::host::{self, Globals};
use crate::program::{Product, Program};
use crate::{Compiled, Eval, Input, Options, Profile, Report, features, link};

/// A compiled `js!` block.
pub struct Block {
    /// An expression that brings no name into the scope around it.
    pub rust: String,
    /// Whether its value is the promise of its end.
    pub awaits: bool,
    pub undeclared: Vec<Report>,
}

/// Rust for a script, with the warnings about it and the files that it imports, and whether it is a block that awaits.
/// Without a list of `host_modules`, it may import any.
pub(crate) fn compile(
    input: &Input,
    profile: Option<Profile>,
    host_modules: Option<&[String]>,
    globals: &mut Globals,
) -> Result<(Compiled, bool), Vec<Report>> {
    // The host picks the built-ins and the interpreter by cargo feature, and may set a deadline.
    let options = Options {
        optimize: true,
        interruptible: true,
        link_all: true,
        eval: Eval::Always,
        profile,
        ..Options::default()
    };
    let (compiled, checks, awaits) = with_large_stack(|| {
        let program = Program::load_unplaced(
            std::slice::from_ref(input),
            options.eval,
            Purpose::Embedded,
            Product::Module,
        )?;
        let loader = &program.loaders[0];
        let errors = host_modules.map(|declared| host::check_modules(loader, declared)).unwrap_or_default();
        if !errors.is_empty() {
            return Err(errors);
        }
        if input.options.dialect == Dialect::Js {
            globals.add(loader);
        }
        let awaits = loader.modules[0].uses.awaits;
        let parts = link::needed_parts(
            &program.units,
            link::Demands { interpreter: true, ..link::Demands::default() },
        );
        let checks: String = program.loaders.iter().map(|loader| features::checks(loader, &parts)).collect();
        program.compile(&options, Product::Module).map(|compiled| (compiled, checks, awaits))
    })?;
    // rust-analyzer would spend long on the emitted code, and finds errors in it that rustc does not.
    let expression = format!(
        "{{\n{checks}#[allow(unexpected_cfgs, clippy::all, clippy::pedantic, clippy::nursery)]\nmod script {{\n\
         #[cfg(rust_analyzer)]\npub use ::jsmelt::raw::ELIDED as SCRIPT;\n\
         #[cfg(not(rust_analyzer))]\npub use self::compiled::SCRIPT;\n\
         #[cfg(not(rust_analyzer))]\nmod compiled {{\n{}\n}}\n}}\n\
         ::jsmelt::raw::Embedded {{ code: &script::SCRIPT, dialect: ::jsmelt::Dialect::{:?}, \
         trust: ::jsmelt::raw::trust!(unsafe) }}\n}}",
        compiled.rust, input.options.dialect
    );
    Ok((Compiled { rust: expression, ..compiled }, awaits))
}

/// With the list of the host's globals, it also finds the names that nothing declares.
pub fn block(input: &Input, declared: Option<&[String]>) -> Result<Block, Vec<Report>> {
    let mut globals = Globals::default();
    let (Compiled { rust, warnings, .. }, awaits) = compile(input, None, None, &mut globals)?;
    let warnings: String =
        warnings.iter().map(|warning| features::warning_unless("false", &describe(warning))).collect();
    let parameters = input.options.block_parameters.as_deref().unwrap_or_default();
    let undeclared =
        declared.map(|declared| globals.undeclared(&[declared, parameters].concat(), "`use { NAME };`"));
    let rust = if warnings.is_empty() { rust } else { format!("{{{warnings}{rust}}}") };
    Ok(Block { rust, awaits, undeclared: undeclared.unwrap_or_default() })
}

/// A report with its place and source line, worded to follow rustc's or cargo's own `error:`.
pub fn describe(report: &Report) -> String {
    let text = report.diagnostic.render(&report.source, false);
    text.strip_prefix("error: ").or(text.strip_prefix("warning: ")).unwrap_or(&text).trim_end().to_string()
}
