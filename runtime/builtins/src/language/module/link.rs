//! Connects each import to the cell of the variable that it names.

use std::collections::{BTreeSet, HashSet};

use jsmelt_core::{Realm, Result, Scope, Value};
use jsmelt_ir::has_extension;

use super::{Imported, ModuleId, Registry, commonjs, hosted, load, module, namespace};

/// What an exported name comes down to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Export {
    /// A name of a CommonJS module, which may turn out not to have it.
    Presumed(Scope),
    Missing,
    Ambiguous,
    Variable(ModuleId, u32),
    Namespace(ModuleId),
}

impl Export {
    pub fn cell(self, cx: &mut Realm) -> Result<Option<Scope>> {
        Ok(match self {
            Export::Missing | Export::Ambiguous => None,
            Export::Presumed(cell) => Some(cell),
            Export::Variable(id, slot) => module(cx, id).scope().and_then(|scope| scope.get(slot).as_scope()),
            Export::Namespace(id) => Some(namespace::cell(cx, id)?),
        })
    }
}

/// Links a module and all that it depends on. If that fails, none of them counts as linked.
pub(super) fn link(cx: &mut Realm, root: ModuleId) -> Result<()> {
    let (mut pending, mut found) = (vec![root], BTreeSet::new());
    while let Some(id) = pending.pop() {
        if module(cx, id).is_linked || !found.insert(id) {
            continue;
        }
        let (name, interface) = (module(cx, id).name.clone(), module(cx, id).interface.clone());
        let dependencies =
            interface.requests.iter().map(|request| load(cx, &name, request)).collect::<Result<Vec<_>>>()?;
        pending.extend(&dependencies);
        module(cx, id).dependencies = dependencies;
    }
    for &id in &found {
        let interface = module(cx, id).interface.clone();
        for (_, imported) in &interface.forwards {
            if !is_forwarded_type(cx, id, imported)? {
                require(cx, id, imported)?;
            }
        }
        for (slot, imported) in &interface.imports {
            let cell = if interface.possible_types.contains(slot) {
                follow(cx, id, imported, &mut HashSet::new())?
                    .cell(cx)?
                    .unwrap_or_else(|| cx.new_record(&[Value::UNDEFINED]))
            } else if is_forwarded_type(cx, id, imported)? {
                cx.new_record(&[Value::EMPTY])
            } else {
                require(cx, id, imported)?
            };
            module(cx, id).scope().inspect(|scope| scope.set(cx, *slot, cell.into()));
        }
    }
    found.into_iter().for_each(|id| module(cx, id).is_linked = true);
    Ok(())
}

/// Whether TypeScript exports again a name that other TypeScript has no value for. Its syntax does
/// not show that such a name is a type.
fn is_forwarded_type(cx: &mut Realm, importer: ModuleId, imported: &Imported) -> Result<bool> {
    let source = module(cx, importer).dependencies[imported.request];
    Ok([importer, source].iter().all(|&id| has_extension(&module(cx, id).name, &["ts", "mts", "tsx"]))
        && module(cx, importer).interface.forwards.iter().any(|(_, forwarded)| forwarded == imported)
        && follow(cx, importer, imported, &mut HashSet::new())? == Export::Missing)
}

fn require(cx: &mut Realm, importer: ModuleId, imported: &Imported) -> Result<Scope> {
    let export = follow(cx, importer, imported, &mut HashSet::new())?;
    export.cell(cx)?.ok_or_else(|| {
        let specifier = module(cx, importer).interface.requests[imported.request].specifier.clone();
        let problem = match export {
            Export::Ambiguous => "contains conflicting star exports for name",
            _ => "does not provide an export named",
        };
        let name = imported.name.as_deref().unwrap_or_default();
        cx.syntax_error(format_args!("The requested module '{specifier}' {problem} '{name}'"))
    })
}

/// The pairs of a module and a name that one search has tried, which stops it going round a cycle.
pub(super) type Tried = HashSet<(ModuleId, String)>;

fn follow(cx: &mut Realm, importer: ModuleId, imported: &Imported, tried: &mut Tried) -> Result<Export> {
    let source = module(cx, importer).dependencies[imported.request];
    imported
        .name
        .as_ref()
        .map_or(Ok(Export::Namespace(source)), |name| resolve_export(cx, source, name, tried))
}

pub(super) fn resolve_export(cx: &mut Realm, id: ModuleId, name: &str, tried: &mut Tried) -> Result<Export> {
    cx.check_stack()?;
    if !tried.insert((id, name.to_owned())) || hosted::lacks(cx, id, name)? {
        return Ok(Export::Missing);
    }
    if module(cx, id).scope().is_none() {
        return Ok(Export::Presumed(commonjs::export_cell(cx, id, name)));
    }
    let interface = module(cx, id).interface.clone();
    if let Some((_, slot)) = interface.exports.iter().find(|(exported, _)| exported == name) {
        return Ok(Export::Variable(id, *slot));
    }
    if let Some((_, imported)) = interface.forwards.iter().find(|(exported, _)| exported == name) {
        return follow(cx, id, imported, tried);
    }
    let mut result = Export::Missing;
    for &request in interface.stars.iter().filter(|_| name != "default") {
        let source = module(cx, id).dependencies[request];
        match resolve_export(cx, source, name, tried)? {
            Export::Missing => {}
            Export::Presumed(_) if result != Export::Missing => {}
            found if matches!(result, Export::Missing | Export::Presumed(_)) || result == found => {
                result = found
            }
            _ => return Ok(Export::Ambiguous),
        }
    }
    Ok(result)
}

/// Every name that a module might export. Some may not resolve.
pub(super) fn candidate_names(cx: &mut Realm, root: ModuleId) -> Result<BTreeSet<String>> {
    let (mut names, mut pending, mut seen) = (BTreeSet::new(), vec![root], HashSet::from([root]));
    while let Some(id) = pending.pop() {
        if module(cx, id).scope().is_none() {
            names.extend(commonjs::export_names(cx, id)?);
            if module(cx, id).commonjs_exports.is_none() {
                cx.state::<Registry>().open_namespaces.push(root);
            }
        }
        let super::Module { interface, dependencies, .. } = module(cx, id);
        names.extend(
            interface
                .exports
                .iter()
                .map(|it| &it.0)
                .chain(interface.forwards.iter().map(|it| &it.0))
                .cloned(),
        );
        pending.extend(
            interface
                .stars
                .iter()
                .map(|&request| dependencies[request])
                .filter(|&source| seen.insert(source)),
        );
    }
    Ok(names)
}
