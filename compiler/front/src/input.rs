//! Reads source files and works out what kind of code they hold.

use std::path::Path;
use std::{fs, io};

use jsmelt_ir::Source;
use oxc_allocator::Allocator;

use crate::{Goal, InputType, Options, nesting, parse};

/// Reads a file as UTF-8, or as UTF-16 if its byte order mark says so. Malformed bytes become
/// U+FFFD, as in Node.
pub fn read_source(path: impl AsRef<Path>) -> io::Result<Source> {
    let path = path.as_ref();
    let bytes = fs::read(path)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    if u32::try_from(text.len()).is_err() {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, "a source file must be under 4 GB"));
    }
    Ok(Source::new(path.display().to_string(), &text))
}

/// Node's rule: the extension, then the nearest `package.json`, then the syntax.
pub fn detect_input_type(path: impl AsRef<Path>, source: &Source) -> InputType {
    let path = path.as_ref();
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("mjs" | "mts") => InputType::Module,
        Some("cjs" | "cts") => InputType::CommonJs,
        _ => package_type(path).unwrap_or_else(|| type_by_syntax(source)),
    }
}

fn package_type(path: &Path) -> Option<InputType> {
    let path = path.canonicalize().ok()?;
    let mut folders = path.ancestors().skip(1).take_while(|folder| !folder.ends_with("node_modules"));
    let manifest = folders.find_map(|folder| fs::read(folder.join("package.json")).ok())?;
    match serde_json::from_slice::<serde_json::Value>(&manifest).ok()?.get("type")?.as_str()? {
        "module" => Some(InputType::Module),
        "commonjs" => Some(InputType::CommonJs),
        _ => None,
    }
}

/// A module if it is not valid CommonJS, and reads further as a module.
fn type_by_syntax(source: &Source) -> InputType {
    let first_error = |input_type| {
        let options = Options { input_type, ..Options::default() };
        let parse = || parse::parse(&Allocator::default(), source, Goal::Program(&options)).map(drop);
        nesting::with_stack_for(&source.text, parse).err().map(|errors| errors[0].span.start)
    };
    if !["import", "export", "await"].iter().any(|keyword| source.text.contains(keyword)) {
        return InputType::CommonJs;
    }
    match first_error(InputType::CommonJs) {
        Some(error) if first_error(InputType::Module).is_none_or(|other| other > error) => InputType::Module,
        _ => InputType::CommonJs,
    }
}
