//! Decides which heavy parts of the library a program links: those whose syntax it has, or one of
//! whose names it mentions as a global, a property or a string.

mod intl;

use jsmelt_ir::{Constant, Data, Function, Local, Op, Operand, RuntimeOp, Statement, Text, Unit};
use rustc_hash::FxHashSet;

/// The interpreter. Source that appears at run time can name anything, so it brings every other part but those of `Intl`.
const EVAL: &str = "EVAL";

struct Part {
    /// The name of its static in the runtime's `parts`.
    name: &'static str,
    triggers: &'static [&'static str],
    syntax: Option<RuntimeOp>,
}

const PARTS: &[Part] = &[
    Part {
        name: "BIGINT",
        triggers: &[
            "BigInt",
            "BigInt64Array",
            "BigUint64Array",
            "getBigInt64",
            "getBigUint64",
            "readBigInt64BE",
            "readBigInt64LE",
            "readBigUInt64BE",
            "readBigUInt64LE",
            "readBigUint64BE",
            "readBigUint64LE",
            "Temporal",
            "toTemporalInstant",
        ],
        syntax: Some(RuntimeOp::BigIntLiteral),
    },
    Part {
        name: "BINARY",
        triggers: &[
            "ArrayBuffer",
            "SharedArrayBuffer",
            "DataView",
            "Atomics",
            "Int8Array",
            "Uint8Array",
            "Uint8ClampedArray",
            "Int16Array",
            "Uint16Array",
            "Int32Array",
            "Uint32Array",
            "Float16Array",
            "Float32Array",
            "Float64Array",
            "BigInt64Array",
            "BigUint64Array",
        ],
        syntax: None,
    },
    Part {
        name: "COLLECTIONS",
        triggers: &["Map", "Set", "WeakMap", "WeakSet", "WeakRef", "FinalizationRegistry"],
        syntax: None,
    },
    Part { name: "JSON", triggers: &["JSON"], syntax: None },
    Part { name: "REFLECTION", triggers: &["Proxy", "Reflect"], syntax: None },
    Part { name: "DATE", triggers: &["Date"], syntax: None },
    Part {
        name: "REGEXP",
        triggers: &["RegExp", "match", "matchAll", "search"],
        syntax: Some(RuntimeOp::RegExpLiteral),
    },
    Part { name: "TEMPORAL", triggers: &["Temporal", "toTemporalInstant"], syntax: None },
    Part { name: "UNICODE", triggers: &["normalize"], syntax: None },
];

/// The properties of `Error` that the part `CALL_SITES` heeds.
const STACK_SETTINGS: [&str; 2] = ["prepareStackTrace", "stackTraceLimit"];

/// The parts under Node's modules, each with the hidden global through which only those modules reach it.
const BINDINGS: &[(&str, &str)] = &[
    ("NODE_BUFFER", "jsmelt:buffer"),
    ("NODE_CHILDREN", "jsmelt:children"),
    ("NODE_DECODERS", "jsmelt:decoders"),
    ("NODE_ENVIRONMENT", "jsmelt:environment"),
    ("NODE_EVENTS", "jsmelt:events"),
    ("NODE_FILES", "jsmelt:files"),
    ("NODE_HASHES", "jsmelt:hashes"),
    ("NODE_KINDS", "jsmelt:kinds"),
    ("NODE_LOADER", "jsmelt:loader"),
    ("NODE_PROCESS", "jsmelt:process"),
    ("NODE_READING", "jsmelt:reading"),
    ("NODE_SIGNALS", "jsmelt:signals"),
    ("NODE_SYSTEM", "jsmelt:system"),
    ("NODE_TERMINAL", "jsmelt:terminal"),
    ("NODE_URL", "jsmelt:url"),
];

/// The one that comes with any of those.
const COMMON_BINDING: (&str, &str) = ("NODE", "jsmelt:node");

/// What a program needs for reasons that its units do not show.
#[derive(Clone, Copy, Default)]
pub struct Demands {
    /// It has a classic script, which gets `print`.
    pub print: bool,
    pub interpreter: bool,
    /// Every built-in, named or not.
    pub everything: bool,
}

/// The names of the statics in the runtime's `parts` that these units need.
pub fn needed_parts(units: &[Unit], demands: Demands) -> Vec<&'static str> {
    let survey = Survey::of(units);
    let needs_all = demands.interpreter || demands.everything || survey.reads_any_global;
    let is_needed = |part: &&Part| {
        needs_all
            || part.syntax.is_some_and(|syntax| survey.operations.contains(&syntax))
            || part.triggers.iter().any(|&trigger| survey.mentions(trigger))
    };
    let has_call_sites = needs_all || STACK_SETTINGS.iter().any(|name| survey.mentions_or_sets(name));
    let demanded = [
        has_call_sites.then_some("CALL_SITES"),
        demands.print.then_some("PRINT"),
        demands.interpreter.then_some(EVAL),
    ];
    let mut bindings =
        Vec::from_iter(BINDINGS.iter().filter(|(_, global)| survey.mentions(global)).map(|(part, _)| *part));
    if !bindings.is_empty() || survey.mentions(COMMON_BINDING.1) {
        bindings.insert(0, COMMON_BINDING.0);
    }
    PARTS
        .iter()
        .filter(is_needed)
        .map(|part| part.name)
        .chain(demanded.into_iter().flatten())
        .chain(bindings)
        .chain(if demands.everything { vec![intl::WHOLE] } else { intl::needed_parts(&survey) })
        .collect()
}

/// What a program names.
#[derive(Default)]
pub(crate) struct Survey<'a> {
    globals: FxHashSet<&'a Text>,
    /// Those of the globals that are read from the global object.
    global_properties: FxHashSet<&'a Text>,
    names: FxHashSet<&'a Text>,
    /// The names of the properties that it assigns, or gives to an object literal.
    keys: FxHashSet<&'a Text>,
    operations: FxHashSet<RuntimeOp>,
    reads_any_global: bool,
}

/// The locals of `function` that an operation accepted by `is_source` assigns, directly or by copies.
fn locals_from(function: &Function, is_source: impl Fn(&Op) -> bool) -> FxHashSet<Local> {
    let mut locals = FxHashSet::default();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement
            && (is_source(&instruction.op)
                || matches!(&instruction.op, Op::Copy(from) if is_among(from, &locals)))
        {
            locals.extend(instruction.target);
        }
    });
    locals
}

fn is_among(operand: &Operand, locals: &FxHashSet<Local>) -> bool {
    operand.as_local().is_some_and(|local| locals.contains(&local))
}

fn loads_global(op: &Op, wanted: &str) -> bool {
    matches!(op, Op::LoadGlobal { name, for_typeof: false } if name.is(wanted))
}

impl<'a> Survey<'a> {
    pub fn of(units: impl IntoIterator<Item = &'a Unit>) -> Self {
        let mut survey = Survey::default();
        for unit in units {
            for (index, function) in unit.functions.iter().enumerate() {
                survey.function(function, index == unit.entry.0 as usize);
            }
        }
        survey
    }

    /// Whether the name is there as a global, a property or a string.
    pub fn mentions(&self, name: &str) -> bool {
        self.uses_global(name) || self.names.contains(&Text::from(name))
    }

    /// Like [`Self::mentions`], for a name that has an effect when it is merely given a value.
    pub fn mentions_or_sets(&self, name: &str) -> bool {
        self.mentions(name) || self.keys.contains(&Text::from(name))
    }

    /// Whether it may get at a global other than by its bare name.
    pub fn may_read_as_property(&self, name: &str) -> bool {
        self.reads_any_global || self.global_properties.contains(&Text::from(name))
    }

    /// Whether the program has a way to learn a module's path, or to load one.
    pub fn uses_module_paths(&self) -> bool {
        use RuntimeOp::{DeclareResolutions, DynamicImport, ImportMeta, MainModule, NewRequire};
        [DeclareResolutions, DynamicImport, ImportMeta, MainModule, NewRequire]
            .iter()
            .any(|it| self.operations.contains(it))
    }

    /// Whether the name is read as a variable that nothing declares, or from the global object.
    pub fn uses_global(&self, name: &str) -> bool {
        self.globals.contains(&Text::from(name))
    }

    fn function(&mut self, function: &'a Function, is_entry: bool) {
        let global_object = locals_from(function, |op| {
            loads_global(op, "globalThis")
                || loads_global(op, "global")
                || (is_entry && matches!(op, Op::This { .. }))
        });
        Statement::walk(&function.body, &mut |statement| {
            for operand in statement.operands() {
                if let Operand::Constant(constant) = operand {
                    self.constant(constant);
                }
            }
            let Statement::Do(instruction) = statement else { return };
            match &instruction.op {
                Op::LoadGlobal { name, .. } => _ = self.globals.insert(name),
                Op::Get { object, name } if is_among(object, &global_object) => {
                    self.globals.insert(name);
                    self.global_properties.insert(name);
                }
                Op::Get { name, .. } => _ = self.names.insert(name),
                Op::Set { name, .. } => _ = self.keys.insert(name),
                Op::Object(properties) => self.keys.extend(properties.iter().map(|(key, _)| key)),
                Op::GetKeyed { object, key: Operand::Local(_) } => {
                    self.reads_any_global |= is_among(object, &global_object);
                }
                Op::Data(data) => self.data(data),
                Op::Runtime(operation, _) => _ = self.operations.insert(*operation),
                _ => {}
            }
        });
    }

    fn constant(&mut self, constant: &'a Constant) {
        if let Constant::String(text) = constant {
            self.names.insert(text);
        }
    }

    fn data(&mut self, data: &'a Data) {
        match data {
            Data::Constant(constant) => self.constant(constant),
            Data::Array(elements) => elements.iter().for_each(|element| self.data(element)),
            Data::Object(properties) => {
                for (key, value) in properties {
                    self.keys.insert(key);
                    self.data(value);
                }
            }
        }
    }
}
