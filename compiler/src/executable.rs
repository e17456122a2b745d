//! A program as the command line builds it: one that knows where its files are.

use std::path::{Path, PathBuf};
use std::{env, iter};

use jsmelt_front::{Diagnostic, DiagnosticKind, with_large_stack};
use jsmelt_ir::archive::TOP;
use jsmelt_ir::{Span, module_name};

use crate::assets::{Archive, Selection};
use crate::emit::{Files, Mount};
use crate::graph::{Loader, Purpose};
use crate::program::{Placed, Program};
use crate::{Compiled, Input, Options, Product, Report};

/// What becomes of the files that a program reads beside its modules.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Packaging {
    /// The program reads them where they are, and nothing is embedded.
    pub in_place: bool,
    /// Globs for more files to embed.
    pub assets: Vec<String>,
    /// Where the executable goes, which is never embedded in its successor.
    pub output: Option<PathBuf>,
    /// Puts the archive in the Rust itself. Otherwise that includes it from [`Archive::FILE_NAME`].
    pub is_one_file: bool,
}

/// Compiles a `main.rs` that runs the inputs in order, each of which is named by its path. The last is the main module.
pub fn compile_executable(
    inputs: &[Input],
    options: &Options,
    packaging: &Packaging,
) -> Result<(Compiled, Archive), Vec<Report>> {
    with_large_stack(|| {
        let (program, archive) = load(inputs, options, packaging)?;
        Ok((program.compile(options, Product::Program)?, archive))
    })
}

/// The warnings of such a compilation, or its errors.
pub fn check_executable(
    inputs: &[Input],
    options: &Options,
    packaging: &Packaging,
) -> Result<Vec<Report>, Vec<Report>> {
    with_large_stack(|| load(inputs, options, packaging).map(|(program, _)| program.warnings))
}

/// Gives an input the name of its real file: from the current folder, if it is there and was named so. Otherwise
/// that is absolute, or for shipping from its package's folder. Also gives the folder that the name starts from.
fn place(input: &Input, in_place: bool) -> (Placed, PathBuf) {
    let (given, here) = (Path::new(&input.source.name), Path::new(".").canonicalize().unwrap_or_default());
    let path = given.canonicalize().unwrap_or_else(|_| here.join(given));
    let own = path.parent().unwrap_or(&path);
    let base = match given.is_relative() && path.starts_with(&here) {
        true => &here,
        false if in_place => Path::new(""),
        false => own.ancestors().find(|folder| folder.join("package.json").is_file()).unwrap_or(own),
    };
    let (mut input, name) =
        (input.clone(), module_name(&path.strip_prefix(base).unwrap_or(&path).to_string_lossy()));
    if name != module_name(&input.source.name) {
        input.source.name = name;
    }
    let base = if in_place { here.clone() } else { base.to_owned() };
    (Placed { input, path }, base)
}

fn load(
    inputs: &[Input],
    options: &Options,
    packaging: &Packaging,
) -> Result<(Program, Archive), Vec<Report>> {
    let (placed, bases): (Vec<_>, Vec<_>) =
        inputs.iter().map(|input| place(input, packaging.in_place)).unzip();
    let base = bases.last().cloned().unwrap_or_default();
    let is_elsewhere = Path::new(".").canonicalize().is_ok_and(|here| here != base);
    let from_here = |reports: &mut [Report]| {
        for report in reports.iter_mut().filter(|it| is_elsewhere && base.join(&it.source.name).exists()) {
            report.source.name = module_name(&base.join(&report.source.name).to_string_lossy());
        }
    };
    let purpose = if packaging.in_place { Purpose::InPlace } else { Purpose::Shipped };
    let mut program = Program::load(&placed, options.eval, purpose).map_err(|mut reports| {
        from_here(&mut reports);
        reports
    })?;
    from_here(&mut program.warnings);

    let (Some(loader), Some(main)) = (program.loaders.last(), placed.last()) else {
        return Ok((program, Archive::default()));
    };
    let refuse = |message| {
        let diagnostic = Diagnostic::error(DiagnosticKind::Link, message, Span::default());
        vec![Report { source: main.input.source.clone(), diagnostic }]
    };
    let loads_outside = program.loaders.iter().any(|loader| loader.looks_outside);
    let can_read = loads_outside || program.has_module("node:fs") || !packaging.assets.is_empty();
    let mut archive = if can_read && !packaging.in_place {
        select(loader, packaging).map_err(refuse)?
    } else {
        Archive::default()
    };
    let folder = if packaging.in_place {
        base.to_string_lossy().into_owned()
    } else {
        let names = program.units.iter().map(|unit| unit.source.name.as_str()).chain(archive.names());
        archive.prefix = enclosing_folders(
            &base,
            names.map(|name| name.split('/').take_while(|it| *it == "..").count()).max(),
        );
        module_name(&format!("{TOP}/{}", archive.prefix))
    };
    let files = match packaging.is_one_file || archive.is_empty() {
        true => Files::inline(&archive).map_err(|cause| refuse(format!("cannot embed {cause}")))?,
        false => Files::Beside,
    };
    let mount = Mount { folder, entry: module_name(&main.input.source.name), files, loads_outside };
    program.mount = program.has_modules().then_some(mount);
    Ok((program, archive))
}

fn select(loader: &Loader, packaging: &Packaging) -> Result<Archive, String> {
    let mut selection = Selection::new(loader, packaging.output.as_deref());
    selection.take_all(loader);
    packaging.assets.iter().try_for_each(|glob| selection.take_glob(glob))?;
    Ok(selection.archive)
}

/// The last `count` names of `base`, which a file above it may go by. Where they would spell out the
/// way from the root or the builder's home, they are blanked.
fn enclosing_folders(base: &Path, count: Option<usize>) -> String {
    let count = count.unwrap_or(0);
    let top = base.ancestors().nth(count).unwrap_or(base);
    let is_private = top.parent().is_none() || env::home_dir().is_some_and(|home| home.starts_with(top));
    match base.strip_prefix(top) {
        Ok(inner) if !is_private => module_name(&inner.to_string_lossy()),
        _ => Vec::from_iter(iter::repeat_n("_", count)).join("/"),
    }
}
