//! Reads source files and works out what kind of code they hold.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use data_url::DataUrl;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use jsmelt_ir::{Repair, Source, Span, has_extension};
use oxc_allocator::Allocator;

use crate::{
    CompilerOptions, Diagnostic, DiagnosticKind, Goal, InputType, ModuleOutput, ModuleSyntax, Options, erase,
    module_syntax, nesting, parse,
};

/// Several times the largest bundles in use; TypeScript's is 9 MB.
const MOST_MEGABYTES: u64 = 64;

/// Reads a file as UTF-8 or UTF-16, or failing that as Windows-1252.
pub fn read_source(path: impl AsRef<Path>) -> io::Result<Source> {
    let (path, mut bytes) = (path.as_ref(), Vec::new());
    if File::open(path)?.take((MOST_MEGABYTES << 20) + 1).read_to_end(&mut bytes)? as u64
        > MOST_MEGABYTES << 20
    {
        let message = format!("it is larger than {MOST_MEGABYTES} MB, the limit for a source file");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(decode_source(&path.display().to_string(), &bytes))
}

/// What [`read_source`] makes of a file's bytes.
pub fn decode_source(name: &str, bytes: &[u8]) -> Source {
    let (text, repair) = decode(bytes);
    let mut source = Source::new(name, &text);
    source.repair = repair;
    source
}

/// The module in a `data:` URL, which is also its name.
pub fn decode_data_url(url: &str) -> Result<Source, String> {
    let parsed = DataUrl::process(url).map_err(|error| error.to_string())?;
    let mime = parsed.mime_type();
    let kinds = [("text", "javascript"), ("application", "javascript"), ("application", "json")];
    if !kinds.contains(&(&mime.type_, &mime.subtype)) {
        return Err(format!("{mime} is neither JavaScript nor JSON"));
    }
    Ok(decode_source(url, &parsed.decode_to_vec().map_err(|error| error.to_string())?.0))
}

fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<Repair>) {
    // No script starts with NUL, so one there marks UTF-16. A byte order mark overrides this choice.
    let unmarked = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    let (text, encoding, is_malformed) = unmarked.decode(bytes);
    let first = || text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0) as u32;
    let has_utf8 = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    if is_malformed && encoding == UTF_8 && !has_utf8() {
        return (WINDOWS_1252.decode(bytes).0, Some(Repair::Windows1252(first())));
    }
    let repair = is_malformed.then(|| Repair::Replaced(first()));
    (text, repair)
}

/// Says so if the source's characters had to be guessed.
pub fn encoding_warning(source: &Source) -> Option<Diagnostic> {
    let (start, message) = match source.repair? {
        Repair::Windows1252(start) => (start, "this file is not UTF-8, so it was read as Windows-1252"),
        Repair::Replaced(start) => (start, "this file has malformed bytes, which were read as U+FFFD"),
    };
    Some(Diagnostic::warning(DiagnosticKind::Link, message, Span { start, end: start }))
}

/// Node's rule: the extension, then the nearest `package.json`, then the syntax.
pub fn detect_input_type(path: impl AsRef<Path>, source: &Source) -> InputType {
    detect_input_type_with(path.as_ref(), source, &CompilerOptions::default())
}

/// The same, where the `module` of a `tsconfig.json` comes before the syntax.
pub fn detect_input_type_with(path: &Path, source: &Source, options: &CompilerOptions) -> InputType {
    let is_commonjs = options.module != ModuleOutput::AsWritten && erase::has_types(source);
    match &*path.to_string_lossy() {
        name if has_extension(name, &["mjs", "mts"]) => InputType::Module,
        name if has_extension(name, &["cjs", "cts"]) => InputType::CommonJs,
        _ => package_type(path).unwrap_or_else(|| type_by_syntax(source, is_commonjs)),
    }
}

fn package_type(path: &Path) -> Option<InputType> {
    let path = path.canonicalize().ok()?;
    let mut folders = path.ancestors().skip(1).take_while(|folder| !folder.ends_with("node_modules"));
    let manifest = folders.find_map(|folder| read_source(folder.join("package.json")).ok())?;
    match serde_json::from_str::<serde_json::Value>(&manifest.text).ok()?.get("type")?.as_str()? {
        "module" => Some(InputType::Module),
        "commonjs" => Some(InputType::CommonJs),
        _ => None,
    }
}

/// A module if it has TypeScript's `import` or `export`, or is not valid CommonJS and reads further as a module.
fn type_by_syntax(source: &Source, prefers_commonjs: bool) -> InputType {
    let first_error = |input_type| {
        let options = Options { input_type, ..Options::default() };
        let parse = || parse::parse(&Allocator::default(), source, Goal::Program(&options)).map(drop);
        nesting::with_stack_for(&source.text, parse).err().map(|errors| errors[0].span.start)
    };
    if !["import", "export", "await"].iter().any(|keyword| source.text.contains(keyword)) {
        return InputType::CommonJs;
    }
    match module_syntax(source) {
        ModuleSyntax::Es if !prefers_commonjs => return InputType::Module,
        ModuleSyntax::Assignment => return InputType::CommonJs,
        ModuleSyntax::Absent | ModuleSyntax::Mixed | ModuleSyntax::Es => {}
    }
    match first_error(InputType::CommonJs) {
        Some(error) if first_error(InputType::Module).is_none_or(|other| other > error) => InputType::Module,
        _ => InputType::CommonJs,
    }
}
