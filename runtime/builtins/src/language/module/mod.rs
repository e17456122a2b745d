//! Modules at run time. Each compiled module declares itself to the realm; importing one links
//! and evaluates it.

mod commonjs;
mod evaluate;
mod hosted;
mod interop;
mod link;
mod locate;
mod meta;
mod namespace;
mod outside;
mod require;

use std::collections::BTreeMap;
use std::rc::Rc;

use jsmelt_core::{Object, Realm, Result, Scope, Trace, Tracer, Value, trace_fields};
use jsmelt_ir::{LoadKind, is_json, module_name};

use self::commonjs::NamedExport;
pub use self::commonjs::{declare_commonjs, main_module};
use self::evaluate::Progress;
pub use self::hosted::declare_host_module;
pub use self::interop::{export_star, forward_export, import_default, import_star, mark_es_module};
use self::locate::Query;
pub use self::locate::declare_resolutions;
pub use self::meta::import_meta;
pub use self::namespace::is_namespace;
pub use self::outside::{allow_outside_modules, set_module_compiler};
pub use self::require::{create_require, intercept_require, is_compiled, require_later, require_of_module};
use super::coroutine::Coroutine;
use super::{as_index, as_list, as_text};
use crate::promise::{self, Outcome, PromiseState, Reaction};

/// An index into the [`Registry`].
type ModuleId = usize;

struct Request {
    specifier: String,
    /// The `type` attribute.
    module_type: Option<String>,
}

/// An export of a requested module, or with no name its namespace.
#[derive(Clone, PartialEq)]
struct Imported {
    request: usize,
    name: Option<String>,
}

/// What a module imports and exports. Slots are those of its scope.
#[derive(Default)]
struct Interface {
    requests: Vec<Request>,
    imports: Vec<(u32, Imported)>,
    /// The slots of the imports that may name types, and so be missing.
    possible_types: Vec<u32>,
    exports: Vec<(String, u32)>,
    forwards: Vec<(String, Imported)>,
    stars: Vec<usize>,
}

enum Body {
    Es {
        scope: Scope,
        code: Coroutine,
        /// Whether its own top-level code has an `await`.
        awaits: bool,
    },
    CommonJs {
        entry: Value,
        exports: Vec<NamedExport>,
        /// Runs it for an `import`. A program without CommonJS then links none of that.
        execute: fn(&mut Realm, ModuleId) -> Result<()>,
    },
}

impl Body {
    fn commonjs(entry: Value) -> Body {
        Body::CommonJs { entry, exports: Vec::new(), execute: commonjs::execute }
    }
}

impl Trace for Body {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Body::Es { scope, code, .. } => (*scope, *code).trace(tracer),
            Body::CommonJs { entry, exports, .. } => {
                entry.trace(tracer);
                exports.trace(tracer);
            }
        }
    }
}

struct Module {
    name: String,
    interface: Rc<Interface>,
    /// The module for each request, once they are found.
    dependencies: Vec<ModuleId>,
    is_linked: bool,
    /// Whether `require` has run it to its end.
    was_required: bool,
    body: Body,
    progress: Progress,
    /// The cell that holds its namespace object.
    namespace: Option<Scope>,
    /// The namespace that `require` gives, if that is another.
    facade: Option<Object>,
    meta: Option<Object>,
    /// Its `module.exports`, once it has run for the sake of an `import`.
    commonjs_exports: Option<Value>,
    /// Whether the host supplied it. Then its exports are known from the start.
    is_hosted: bool,
}

trace_fields!(Module: body, progress, namespace, facade, meta, commonjs_exports);

impl Module {
    fn new(name: String, body: Body) -> Module {
        Module {
            name,
            interface: Rc::default(),
            dependencies: Vec::new(),
            is_linked: false,
            was_required: false,
            body,
            progress: Progress::default(),
            namespace: None,
            facade: None,
            meta: None,
            commonjs_exports: None,
            is_hosted: false,
        }
    }

    fn scope(&self) -> Option<Scope> {
        if let Body::Es { scope, .. } = self.body { Some(scope) } else { None }
    }

    fn awaits(&self) -> bool {
        matches!(self.body, Body::Es { awaits: true, .. })
    }

    fn named_exports(&self) -> &[NamedExport] {
        if let Body::CommonJs { exports, .. } = &self.body { exports } else { &[] }
    }
}

#[derive(Default)]
struct Registry {
    modules: Vec<Module>,
    by_name: BTreeMap<String, ModuleId>,
    /// The name of the module for a referrer, a specifier and a kind of request.
    resolutions: BTreeMap<(String, String, LoadKind), String>,
    /// The name of the file at each path, for the first `indexed` modules.
    by_path: BTreeMap<String, String>,
    indexed: usize,
    outside: Option<&'static outside::Outside>,
    /// Counts the modules that have begun to wait, which fixes the order in which they go on.
    async_count: u32,
    /// The modules whose namespaces list names that only running a CommonJS module reveals.
    open_namespaces: Vec<ModuleId>,
    /// `require.main` and `require.cache`.
    main: Option<Object>,
    cache: Option<Object>,
    /// What [`intercept_require`] was given.
    interceptor: Option<[Value; 2]>,
}

trace_fields!(Registry: modules, main, cache, interceptor);

fn module(cx: &mut Realm, id: ModuleId) -> &mut Module {
    &mut cx.state::<Registry>().modules[id]
}

fn find(cx: &mut Realm, name: &str) -> Option<ModuleId> {
    cx.state::<Registry>().by_name.get(name).copied()
}

fn register(cx: &mut Realm, module: Module) -> ModuleId {
    let Registry { modules, by_name, .. } = cx.state();
    by_name.insert(module.name.clone(), modules.len());
    modules.push(module);
    modules.len() - 1
}

impl Interface {
    /// Reads the arrays that the front end describes.
    fn read(cx: &mut Realm, data: Value) -> Interface {
        let mut text = |value: Value| value.as_string().map(|text| text.to_rust_string(cx));
        let [requests, imports, exports, forwards, stars] = fields(data).map(|list| as_list(list).iter());
        let mut interface =
            Interface { stars: stars.map(|it| as_index(it) as usize).collect(), ..Interface::default() };
        for [specifier, module_type] in requests.map(fields) {
            interface.requests.push(Request {
                specifier: text(specifier).unwrap_or_default(),
                module_type: text(module_type),
            });
        }
        for [slot, request, name, may_be_type] in imports.map(fields) {
            interface.possible_types.extend(may_be_type.to_boolean().then(|| as_index(slot)));
            interface
                .imports
                .push((as_index(slot), Imported { request: as_index(request) as usize, name: text(name) }));
        }
        for [name, slot] in exports.map(fields) {
            interface.exports.push((text(name).unwrap_or_default(), as_index(slot)));
        }
        for [exported, request, name] in forwards.map(fields) {
            let imported = Imported { request: as_index(request) as usize, name: text(name) };
            interface.forwards.push((text(exported).unwrap_or_default(), imported));
        }
        interface
    }
}

fn fields<const N: usize>(row: Value) -> [Value; N] {
    std::array::from_fn(|index| as_list(row).get(index).unwrap_or_default())
}

pub fn declare_module(
    cx: &mut Realm,
    frame: Value,
    resume: Value,
    name: Value,
    interface: Value,
    scope: Value,
    awaits: Value,
) -> Result<Value> {
    let (name, interface) =
        (module_name(&as_text(name).to_rust_string(cx)), Interface::read(cx, interface).into());
    let body =
        Body::Es { scope: scope.scope(), code: Coroutine::new(frame, resume), awaits: awaits.to_boolean() };
    Ok(register(cx, Module { interface, ..Module::new(name, body) }).into())
}

/// The number of the program's own modules that have begun and not ended.
#[derive(Default)]
struct Unfinished(u32);

trace_fields!(Unfinished);

/// Whether the program's own module is still at a top-level `await`.
pub fn is_module_waiting(cx: &mut Realm) -> bool {
    cx.state::<Unfinished>().0 > 0
}

/// Links and evaluates a program's own module, and returns the promise of its end. A failure is
/// thrown: now, or else from the job queue.
pub fn run_module(cx: &mut Realm, id: Value) -> Result<Value> {
    link::link(cx, as_index(id) as ModuleId)?;
    run_lone_module(cx, id)
}

/// The same for one that imports nothing, whose program then needs no loader.
pub fn run_lone_module(cx: &mut Realm, id: Value) -> Result<Value> {
    let evaluation = evaluate::evaluate(cx, as_index(id) as ModuleId)?;
    let run = |cx: &mut Realm, _, outcome: Outcome| {
        cx.state::<Unfinished>().0 -= 1;
        outcome.map(drop).map_err(|reason| cx.throw(reason))
    };
    if let Some(PromiseState::Rejected(reason)) =
        evaluation.as_object().and_then(|it| promise::inspect_state(cx, it))
    {
        promise::mark_handled(cx, evaluation);
        return Err(cx.throw(reason));
    }
    promise::subscribe(cx, evaluation, Reaction::new(run, Value::UNDEFINED));
    cx.state::<Unfinished>().0 += 1;
    Ok(evaluation)
}

/// The namespace object of the declared module whose source has this name, or its `module.exports`.
pub fn module_namespace(cx: &mut Realm, name: &str) -> Result<Option<Value>> {
    let Some(id) = find(cx, &module_name(name)) else { return Ok(None) };
    if let Body::CommonJs { .. } = module(cx, id).body {
        return commonjs::exports_of(cx, id, Value::UNDEFINED).map(Some);
    }
    link::link(cx, id)?;
    Ok(Some(namespace::cell(cx, id)?.get(0)))
}

/// The module that a request names.
fn load(cx: &mut Realm, referrer: &str, Request { specifier, module_type }: &Request) -> Result<ModuleId> {
    let raw_type = module_type.as_deref().filter(|it| matches!(*it, "text" | "bytes"));
    let id = locate::locate(cx, Query { referrer, specifier, kind: LoadKind::Import }, raw_type)?;
    match (is_json(&module(cx, id).name), module_type.as_deref()) {
        (true, Some("json")) | (false, None | Some("text" | "bytes")) => Ok(id),
        (true, _) => Err(
            cx.type_error(format_args!("Module \"{specifier}\" needs an import attribute of \"type: json\""))
        ),
        (false, Some(other)) => {
            Err(cx.type_error(format_args!("Module \"{specifier}\" is not of type \"{other}\"")))
        }
    }
}

pub fn dynamic_import(cx: &mut Realm, referrer: Value, specifier: Value, options: Value) -> Result<Value> {
    promise::deferred(cx, |cx, result| {
        let specifier = specifier.to_string(cx)?.to_rust_string(cx);
        let (referrer, module_type) =
            (module_name(&as_text(referrer).to_rust_string(cx)), type_attribute(cx, options)?);
        let id = load(cx, &referrer, &Request { specifier, module_type })?;
        // The importer may be in the middle of its own evaluation, which must end first.
        promise::await_value(
            cx,
            Value::UNDEFINED,
            Reaction { run: import, data: [result, id.into(), Value::UNDEFINED] },
        )
    })
}

fn import(cx: &mut Realm, data: [Value; 3], _: Outcome) -> Result<()> {
    let id = as_index(data[1]) as ModuleId;
    let run = |cx: &mut Realm, [result, id, _]: [Value; 3], outcome: Outcome| {
        let namespace = namespace::cell(cx, as_index(id) as ModuleId)?.get(0);
        promise::settle(cx, result, outcome.and(Ok(namespace)))
    };
    match link::link(cx, id).and_then(|()| evaluate::evaluate(cx, id)) {
        Ok(evaluation) => promise::subscribe(cx, evaluation, Reaction { run, data }),
        failure => promise::conclude(cx, data[0], failure)?,
    }
    Ok(())
}

/// Checks the second argument of `import()`, and returns its `type` attribute.
fn type_attribute(cx: &mut Realm, options: Value) -> Result<Option<String>> {
    let optional_object = |cx: &mut Realm, value: Value, what: &str| match value.as_object() {
        None if !value.is_undefined() => Err(cx.type_error(format_args!("The {what} must be an object"))),
        object => Ok(object),
    };
    let Some(options) = optional_object(cx, options, "second argument of import()")? else { return Ok(None) };
    let attributes = options.get(cx, "with")?;
    let Some(attributes) = optional_object(cx, attributes, "'with' option")? else { return Ok(None) };
    let (mut module_type, mut unknown) = (None, None);
    for key in attributes.enumerable_keys(cx)?.iter() {
        let value = attributes.get(cx, key)?.as_string();
        let value = value.ok_or_else(|| cx.type_error("Import attribute value must be a string"))?;
        if key.is("type") {
            module_type = Some(value.to_rust_string(cx));
        } else {
            unknown = Some(key.describe(cx));
        }
    }
    match unknown {
        Some(key) => Err(cx.type_error(format_args!("Import attribute \"{key}\" is not supported"))),
        None => Ok(module_type),
    }
}
