//! Scope analysis: which declaration each name means, and where each variable is stored.
//!
//! What the language keeps hidden (`this`, home objects, private names, the object of a `with`) is
//! treated as variables with unspellable names, so closures and `eval` capture it like any other.

mod collect;
mod declare;
mod decorators;
mod module;
mod namespace;
mod resolve;
mod surroundings;

use std::ops::{Index, IndexMut, Range};

use oxc_span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use collect::analyze;
pub(crate) use declare::{bound_names, declared_names, is_direct_eval, is_simple};
pub(crate) use decorators::{decorators_of, is_decorated, parameter_decorators};
pub(crate) use module::{default_export_name, imported_name};
pub(crate) use surroundings::describes_strict_code;

/// The variables that a CommonJS module is given, each with the property of `module` that holds it.
pub(crate) const COMMONJS_VARIABLES: [(&str, Option<&str>); 5] = [
    ("module", None),
    ("exports", Some("exports")),
    ("require", Some("require")),
    ("__filename", Some("filename")),
    ("__dirname", Some("path")),
];

/// The names of hidden variables.
pub(crate) mod hidden {
    pub const THIS: &str = "this";
    pub const NEW_TARGET: &str = "new.target";
    pub const CALLEE: &str = "%callee";
    /// The object of a `with`, or the one that holds the variables declared by `eval`.
    pub const OBJECT: &str = "%object";
    /// The function that defines a class's instance fields.
    pub const FIELDS: &str = "%fields";
    pub const DEFAULT_EXPORT: &str = "%default";
    /// The objects that TypeScript's imports and exports go through, when it is CommonJS.
    pub const MODULE: &str = "%module";
    pub const EXPORTS: &str = "%exports";
    /// The object of the TypeScript namespace that the code is in.
    pub const NAMESPACE: &str = "%namespace";

    pub fn home(is_static: bool) -> &'static str {
        if is_static { "%static_home" } else { "%home" }
    }

    /// The private name that marks the objects that have a class's private methods.
    pub fn brand(is_static: bool) -> &'static str {
        if is_static { "%static_brand" } else { "%brand" }
    }

    pub fn private(name: &str) -> String {
        format!("#{name}")
    }

    pub fn private_setter(name: &str) -> String {
        format!("#{name}=")
    }

    /// The private name under which the `accessor` at `offset` keeps its value.
    pub fn storage(offset: u32) -> String {
        format!("#%storage{offset}")
    }

    /// The functions through which decorators pass the first value of the field at `offset`.
    pub fn initializers(offset: u32) -> String {
        format!("%initializers{offset}")
    }

    /// What the decorators of the field at `offset` gave to `addInitializer`.
    pub fn extras(offset: u32) -> String {
        format!("%extras{offset}")
    }

    /// The same for all the methods, getters and setters of one side of a class.
    pub fn method_extras(is_static: bool) -> &'static str {
        if is_static { "%static_extras" } else { "%extras" }
    }

    /// A value that is computed once for the syntax at `offset`: a field's key, a literal or a module.
    pub fn saved(offset: u32) -> String {
        format!("%saved{offset}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BindingId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FunctionKind {
    Script,
    /// Top-level code whose declarations are its own: CommonJS, or a block inside Rust.
    Enclosed,
    Module,
    DirectEval,
    IndirectEval,
    Plain,
    Arrow,
    Method {
        is_static: bool,
    },
    Constructor {
        is_derived: bool,
    },
    /// The field initialisers of a class, with its static blocks.
    Fields {
        is_static: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ScopeKind {
    /// A function's parameters and, unless it has a `Body`, its declarations.
    Function(FunctionKind),
    /// The declarations of a static block, or of a function whose parameters are not simple.
    Body,
    Block,
    /// The head of a `for`, whose variables are new in each iteration.
    Loop,
    Catch,
    With,
    /// Holds what the methods of a class or object literal share.
    Members,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BindingKind {
    Var,
    Parameter,
    Arguments,
    Let,
    Const,
    /// A function declared in a block.
    BlockFunction,
    /// A `catch` parameter that is a plain name, which `var` may redeclare.
    CatchName,
    /// A function expression's name, as its body sees it.
    FunctionName,
    /// A class's name, as its body sees it.
    ClassName,
    Import,
    Hidden,
    PrivateField,
    PrivateMethod {
        is_static: bool,
    },
    PrivateAccessor {
        is_static: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Binding<'a> {
    pub name: &'a str,
    pub kind: BindingKind,
    pub scope: ScopeId,
    /// For a binding with a dead zone, the source offsets at which it is sure to be initialised.
    pub initialized: Option<Range<u32>>,
    pub is_used: bool,
    /// Whether it lives in a scope record and not in a local.
    pub is_captured: bool,
    /// Whether some use checks for the dead zone, so that it must start empty.
    pub is_checked: bool,
    /// Whether its slot holds a one-slot scope, shared between modules, that holds the value.
    pub is_cell: bool,
    /// The source offsets at which it is assigned, in order.
    pub writes: Vec<u32>,
    pub slot: u32,
    /// Where its value is, if it has no storage of its own.
    pub property: Option<Property<'a>>,
    /// The properties of CommonJS's `exports` that each write is copied to.
    pub exported_as: Vec<&'a str>,
}

/// A property of the object in a hidden variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Property<'a> {
    pub holder: BindingId,
    pub name: &'a str,
}

#[derive(Debug)]
pub(crate) struct Scope<'a> {
    pub kind: ScopeKind,
    pub parent: Option<ScopeId>,
    /// The outermost scope of the function that this is in.
    pub function: ScopeId,
    pub is_strict: bool,
    /// The number of loops around it in its function.
    pub loop_depth: u32,
    /// The earliest source offset at which its code can run.
    start: u32,
    names: FxHashMap<&'a str, BindingId>,
    /// Kept apart from `names` because everything else in the function shadows it.
    pub function_name: Option<BindingId>,
    pub bindings: Vec<BindingId>,
    /// The record that entering this scope makes. Without one, it uses the nearest outside it.
    pub record: Option<Record>,
    /// Whether `arguments` and the parameters must alias each other.
    pub maps_arguments: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub size: u32,
    pub empty: u32,
}

/// The declarations that top-level code adds to the global scope, or `eval` to its caller's.
#[derive(Debug, Default)]
pub(crate) struct Escaping<'a> {
    pub vars: Vec<&'a str>,
    pub functions: Vec<&'a str>,
    pub block_functions: Vec<&'a str>,
    pub lets: Vec<&'a str>,
    pub consts: Vec<&'a str>,
}

/// What a name means at some place.
pub(crate) struct Resolution {
    /// The scopes, innermost first, whose [`hidden::OBJECT`] may have the name at run time.
    pub objects: Vec<ScopeId>,
    /// The declaration, or none for a global.
    pub binding: Option<BindingId>,
}

#[derive(Debug, Default)]
pub(crate) struct Scopes<'a> {
    scopes: Vec<Scope<'a>>,
    bindings: Vec<Binding<'a>>,
    by_node: FxHashMap<(Span, ScopeKind), ScopeId>,
    /// The number of scopes that came from the surroundings of a direct `eval`.
    inherited: u32,
    pub escaping: Escaping<'a>,
    /// The block-level functions that Annex B also assigns to a `var`.
    pub hoisted_block_functions: FxHashSet<Span>,
    pub has_top_level_await: bool,
}

impl<'a> Scopes<'a> {
    /// The scope of the top-level code.
    pub fn top(&self) -> ScopeId {
        ScopeId(self.inherited)
    }

    pub fn of_node(&self, span: Span, kind: ScopeKind) -> Option<ScopeId> {
        self.by_node.get(&(span, kind)).copied()
    }

    /// `scope` and those around it, innermost first.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    pub fn own(&self, scope: ScopeId, name: &str) -> Option<BindingId> {
        self[scope].names.get(name).copied()
    }

    /// Finds a hidden variable, which no object can shadow.
    pub fn find(&self, scope: ScopeId, name: &str) -> Option<BindingId> {
        self.chain(scope).find_map(|scope| self.own(scope, name))
    }

    pub fn resolve(&self, scope: ScopeId, name: &str) -> Resolution {
        let mut objects = Vec::new();
        let binding = self.chain(scope).find_map(|scope| {
            self.own(scope, name).or_else(|| {
                objects.extend(self.own(scope, hidden::OBJECT).map(|_| scope));
                self[scope].function_name.filter(|&binding| self[binding].name == name)
            })
        });
        Resolution { objects, binding }
    }

    /// The variable that a read of `binding` loads: itself, or the holder of its property.
    pub fn storage(&self, binding: BindingId) -> BindingId {
        self[binding].property.map_or(binding, |property| property.holder)
    }

    /// The function that gives `this` and `super` their meaning in `scope`.
    pub fn receiver_function(&self, scope: ScopeId) -> (ScopeId, FunctionKind) {
        let found = self.chain(scope).find_map(|scope| match self[scope].kind {
            ScopeKind::Function(FunctionKind::Arrow | FunctionKind::DirectEval) => None,
            ScopeKind::Function(kind) => Some((scope, kind)),
            _ => None,
        });
        found.expect("the outermost scope has a receiver")
    }

    /// The object whose prototype `super.name` reads in `scope`.
    pub fn home(&self, scope: ScopeId) -> Option<BindingId> {
        let (function, kind) = self.receiver_function(scope);
        let is_static = match kind {
            FunctionKind::Method { is_static } | FunctionKind::Fields { is_static } => is_static,
            FunctionKind::Constructor { .. } => false,
            _ => return None,
        };
        self.own(self[function].parent?, hidden::home(is_static))
    }

    /// The scope in which a `var` in `scope` is declared, or none for the global one.
    pub fn var_scope(&self, scope: ScopeId) -> Option<ScopeId> {
        self.chain(scope).find(|&scope| match self[scope].kind {
            ScopeKind::Function(FunctionKind::Script) => false,
            ScopeKind::Function(FunctionKind::DirectEval | FunctionKind::IndirectEval) => {
                self[scope].is_strict
            }
            kind => matches!(kind, ScopeKind::Function(_) | ScopeKind::Body),
        })
    }

    /// The scope whose record is the innermost one in `scope`.
    pub fn record_owner(&self, scope: ScopeId) -> Option<ScopeId> {
        self.chain(scope).find(|&scope| self[scope].record.is_some())
    }

    /// Whether a use of `binding` at `offset` in `scope` might come before its initialisation.
    pub fn may_be_uninitialized(&self, binding: BindingId, scope: ScopeId, mut offset: u32) -> bool {
        let binding = &self[binding];
        let Some(initialized) = &binding.initialized else { return false };
        // Code in an inner function runs no earlier than that function is made.
        let mut function = self[scope].function;
        while function != self[binding.scope].function {
            let Scope { kind, parent: Some(parent), start, .. } = self[function] else { return true };
            let is_member = !matches!(
                kind,
                ScopeKind::Function(FunctionKind::Plain | FunctionKind::Arrow | FunctionKind::DirectEval)
            );
            if is_member && binding.kind == BindingKind::ClassName && parent == binding.scope {
                return false;
            }
            (offset, function) = (start, self[parent].function);
        }
        !initialized.contains(&offset)
    }

    fn add_scope(&mut self, kind: ScopeKind, parent: Option<ScopeId>, start: u32) -> ScopeId {
        let id = ScopeId(self.scopes.len() as u32);
        let function = match (kind, parent) {
            (ScopeKind::Function(_), _) | (_, None) => id,
            (_, Some(parent)) => self[parent].function,
        };
        self.scopes.push(Scope {
            kind,
            parent,
            function,
            is_strict: parent.is_some_and(|parent| self[parent].is_strict),
            loop_depth: 0,
            start,
            names: FxHashMap::default(),
            function_name: None,
            bindings: Vec::new(),
            record: None,
            maps_arguments: false,
        });
        id
    }

    /// Declares `name` in `scope`, unless it is there already.
    fn add_binding(&mut self, scope: ScopeId, name: &'a str, kind: BindingKind) -> BindingId {
        if let Some(existing) = self.own(scope, name) {
            return existing;
        }
        let id = BindingId(self.bindings.len() as u32);
        self.bindings.push(Binding {
            name,
            kind,
            scope,
            initialized: None,
            is_used: false,
            is_captured: false,
            is_checked: false,
            is_cell: false,
            writes: Vec::new(),
            slot: 0,
            property: None,
            exported_as: Vec::new(),
        });
        self[scope].bindings.push(id);
        if kind == BindingKind::FunctionName {
            self[scope].function_name = Some(id);
        } else {
            self[scope].names.insert(name, id);
        }
        id
    }
}

/// The [`Binding::initialized`] range of a binding that every use must check.
const NEVER: Option<Range<u32>> = Some(0..0);

macro_rules! index_by {
    ($id:ty, $field:ident, $item:ident) => {
        impl<'a> Index<$id> for Scopes<'a> {
            type Output = $item<'a>;

            fn index(&self, id: $id) -> &$item<'a> {
                &self.$field[id.0 as usize]
            }
        }

        impl<'a> IndexMut<$id> for Scopes<'a> {
            fn index_mut(&mut self, id: $id) -> &mut $item<'a> {
                &mut self.$field[id.0 as usize]
            }
        }
    };
}

index_by!(ScopeId, scopes, Scope);
index_by!(BindingId, bindings, Binding);
