//! Where a program's modules and data files are, as scripts see them.
//!
//! An executable that is shipped has them under [`ROOT`], which no disk has. A path there that is not
//! in its archive means the same path beside the executable.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jsmelt_ir::archive::{Kind, ROOT, Reader, TOP};
use jsmelt_ir::{file_of, module_name, relative_path};

use crate::support::*;

/// What the compiler says about a program's files.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Where the names of modules start from. If it is empty, that is the current folder.
    pub folder: &'static str,
    /// The name of the main module. It is empty for a script inside a Rust program.
    pub entry: &'static str,
    pub archive: &'static [u8],
}

#[derive(Default)]
struct Tree {
    folder: Option<String>,
    entry: &'static str,
    is_placed: bool,
    /// The names in them start from [`TOP`], or for a program that has no place from `folder`.
    archives: Vec<Reader<'static>>,
}

trace_fields!(Tree);

pub enum Node {
    /// Only a compiled module has no content.
    File { content: Option<&'static [u8]>, is_executable: bool },
    /// The name with which those of its entries start.
    Folder(String),
}

/// What a path means that the program's own files may answer for.
pub struct Inside {
    pub node: Option<Node>,
    /// Its absolute form.
    pub path: String,
    /// Its stand-in on the disk.
    pub beside: PathBuf,
}

pub fn mount(cx: &mut Realm, Layout { folder, entry, archive }: Layout) -> Result<Value> {
    let tree = cx.state::<Tree>();
    if !folder.is_empty() {
        (tree.folder, tree.is_placed) = (Some(folder.to_owned()), true);
    }
    tree.entry = entry;
    tree.archives.extend((!archive.is_empty()).then_some(Reader(archive)));
    Ok(Value::UNDEFINED)
}

fn absolute(path: &str) -> String {
    std::path::absolute(path).map_or_else(|_| module_name(path), |path| module_name(&path.to_string_lossy()))
}

/// Where the names of modules start from. It stays the same when the program changes its folder.
pub fn folder(cx: &mut Realm) -> String {
    cx.state::<Tree>().folder.get_or_insert_with(|| absolute(".")).clone()
}

/// The absolute path that scripts see for a module's name.
pub fn file_path(cx: &mut Realm, name: &str) -> String {
    match file_of(name) {
        file if file.starts_with("node:") || file.starts_with("data:") || Path::new(file).is_absolute() => {
            file.to_owned()
        }
        file => module_name(&format!("{}/{file}", folder(cx))),
    }
}

pub fn is_entry(cx: &mut Realm, name: &str) -> bool {
    cx.state::<Tree>().entry == name
}

/// The path of an executable's main module.
pub fn entry_path(cx: &mut Realm) -> Option<String> {
    let Tree { entry, is_placed, .. } = *cx.state::<Tree>();
    is_placed.then(|| file_path(cx, entry))
}

pub fn is_under_root(path: &str) -> bool {
    path.strip_prefix(ROOT).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn node(archives: &[Reader<'static>], name: &str) -> Option<Node> {
    let prefix = if name.is_empty() { String::new() } else { format!("{name}/") };
    match archives.iter().find_map(|archive| archive.find(name)) {
        Some(entry) if entry.kind != Kind::EmptyFolder => Some(Node::File {
            content: (entry.kind != Kind::Module).then_some(entry.content),
            is_executable: entry.kind == Kind::Executable,
        }),
        Some(_) => Some(Node::Folder(prefix)),
        None => archives
            .iter()
            .any(|it| it.starting_with(&prefix).next().is_some())
            .then_some(Node::Folder(prefix)),
    }
}

/// None for an ordinary path.
pub fn look_up(cx: &mut Realm, path: &Path) -> Option<Inside> {
    let (path, tree) = (path.to_str()?, cx.state::<Tree>());
    if !tree.is_placed {
        return if tree.archives.is_empty() { None } else { replace_missing(cx, path) };
    }
    let path = path.contains(&ROOT[1..]).then(|| absolute(path)).filter(|path| is_under_root(path))?;
    let node = node(&tree.archives, &relative_path(TOP, &path));
    let beside = std::env::current_exe().ok()?.with_file_name("").join(relative_path(&folder(cx), &path));
    Some(Inside { node, path, beside })
}

/// A script inside a Rust program has real paths, and its archive only stands in for files that are gone.
fn replace_missing(cx: &mut Realm, given: &str) -> Option<Inside> {
    let path = absolute(given);
    let names = [relative_path(&folder(cx), &path), path.clone()];
    let found = names.iter().find_map(|name| node(&cx.state::<Tree>().archives, name));
    let node = found.filter(|node| matches!(node, Node::File { .. }) && !Path::new(given).exists())?;
    Some(Inside { node: Some(node), path, beside: given.into() })
}

/// The names in a [`Node::Folder`], each with whether it is a folder.
pub fn list(cx: &mut Realm, prefix: &str) -> BTreeMap<&'static str, bool> {
    let entries = cx.state::<Tree>().archives.iter().flat_map(|archive| archive.starting_with(prefix));
    let child = |entry: jsmelt_ir::archive::Entry<'static>| match entry.name[prefix.len()..].split_once('/') {
        Some((folder, _)) => (folder, true),
        None => (&entry.name[prefix.len()..], entry.kind == Kind::EmptyFolder),
    };
    entries.map(child).collect()
}
