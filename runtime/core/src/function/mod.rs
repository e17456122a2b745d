//! Function objects: compiled ones, native ones and bound ones.

mod arguments;
mod bound;
mod call;
mod direct;

use std::ops::Range;

pub use arguments::Args;
pub use call::Frame;

use crate::heap::{CellRef, Kind};
use crate::object::shape::Class;
use crate::object::{ObjectCell, flag};
use crate::{
    Attributes, FramelessCall, InstanceLayout, JsString, Layouts, NO_LAYOUTS, Object, Realm, Result,
    SiteTable, Trace, Tracer, Value,
};

/// A built-in: it takes the receiver and the arguments.
pub type NativeFn = fn(&mut Realm, Value, Args) -> Result<Value>;
/// How every callable object is entered: with itself, the receiver and the arguments.
pub type Entry = fn(&mut Realm, Function, Value, Args) -> Result<Value>;

/// What `new` does with a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constructor {
    /// It throws.
    None,
    /// It makes the receiver, and the function starts with a `prototype`.
    Ordinary,
    /// It makes the receiver; the class definition supplies `prototype`.
    BaseClass,
    /// The function makes the object itself, as built-in constructors do too.
    DerivedClass,
}

impl Constructor {
    #[inline(always)]
    const fn flags(self) -> u8 {
        flag::LAZY
            | match self {
                Constructor::None => 0,
                Constructor::Ordinary | Constructor::BaseClass => flag::CONSTRUCTOR | flag::GETS_THIS,
                Constructor::DerivedClass => flag::CONSTRUCTOR,
            }
    }
}

/// A function of a script, as emitted.
pub struct Code {
    pub name: &'static str,
    pub length: u32,
    pub constructor: Constructor,
    pub layout: InstanceLayout,
    pub strict: bool,
    /// Its source, within [`SiteTable::text`].
    pub text: Range<u32>,
    pub sites: &'static SiteTable,
    /// In the order of their paths.
    pub frameless: &'static [FramelessCall],
    pub entry: Entry,
}

impl Code {
    /// A script with no source of its own, which only runs others.
    pub const fn launcher(entry: Entry) -> Code {
        static NO_SITES: SiteTable = SiteTable {
            file: "<modules>",
            text: &"",
            inlined: &(&[] as &[_]),
            layouts: &NO_LAYOUTS,
            literals: &[],
            names: &[],
            lists: &[],
            size: size_of::<Layouts>(),
        };
        Code {
            name: "",
            length: 0,
            constructor: Constructor::None,
            layout: InstanceLayout::None,
            strict: true,
            text: 0..0,
            sites: &NO_SITES,
            frameless: &[],
            entry,
        }
    }
}

/// Everything about a function that is implemented in Rust.
#[derive(Clone, Copy)]
pub struct NativeSpec {
    pub function: NativeFn,
    pub name: JsString,
    pub length: u32,
    pub constructor: Constructor,
    pub strict: bool,
    /// Present for an interpreted function, which then shows in stack traces too.
    pub source: Option<JsString>,
}

#[repr(C)]
struct FunctionCell<T> {
    object: ObjectCell,
    entry: Entry,
    scope: Value,
    body: T,
}

struct Compiled {
    code: &'static Code,
    sites: *const (),
}

/// The running function, as its entry gets it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Function(pub(crate) Object);

impl Function {
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0.into()
    }

    /// What the function captured.
    #[inline(always)]
    pub fn scope(self) -> Value {
        // SAFETY: only compiled and native functions are asked, and both start like this.
        unsafe { self.0.0.view::<FunctionCell<()>>() }.scope
    }

    /// The sites of a compiled function. `S` must be the struct that its `sites!` declared.
    #[inline(always)]
    pub fn sites<S>(self) -> &'static S {
        // SAFETY: emitted entries name their own module's struct, which is laid out as its sites.
        unsafe { &*self.0.0.view::<FunctionCell<Compiled>>().body.sites.cast() }
    }
}

fn native_in(cell: CellRef) -> &'static NativeSpec {
    // SAFETY: callers have checked the kind.
    &unsafe { cell.view::<FunctionCell<NativeSpec>>() }.body
}

impl Object {
    #[inline(always)]
    pub fn code(self) -> Option<&'static Code> {
        // SAFETY: the kind says what the cell is.
        (self.kind() == Kind::Function).then(|| unsafe { self.0.view::<FunctionCell<Compiled>>() }.body.code)
    }

    pub fn native(self) -> Option<&'static NativeSpec> {
        (self.kind() == Kind::Native).then(|| native_in(self.0))
    }

    /// What a compiled or native function captured.
    pub fn captured(self) -> Option<Value> {
        (self.kind() >= Kind::Native).then(|| Function(self).scope())
    }

    /// The source of a function that a script defined.
    pub fn source_text(self, cx: &mut Realm) -> Option<JsString> {
        let Some(code) = self.code() else { return self.native()?.source };
        Some(cx.new_string(code.sites.text.get(code.text.start as usize..code.text.end as usize)?))
    }

    /// The name that a function had when it was made.
    pub fn initial_name(self, cx: &mut Realm) -> Option<JsString> {
        self.code().map(|code| cx.static_string(code.name)).or_else(|| Some(self.native()?.name))
    }

    /// A function's length, its kind of constructor, and whether it is strict.
    fn signature(self) -> Option<(u32, Constructor, bool)> {
        let compiled = self.code().map(|code| (code.length, code.constructor, code.strict));
        compiled.or_else(|| self.native().map(|spec| (spec.length, spec.constructor, spec.strict)))
    }

    /// Whether this is a plain `function` of sloppy code.
    pub fn is_sloppy_function(self) -> bool {
        matches!(self.signature(), Some((_, Constructor::Ordinary, false)))
    }

    /// Gives a new function its own properties, which most functions never need.
    #[inline]
    pub(crate) fn materialize(self, cx: &mut Realm) {
        if self.has_flag(flag::LAZY) {
            self.add_function_properties(cx);
        }
    }

    #[cold]
    fn add_function_properties(self, cx: &mut Realm) {
        let (Some(name), Some((length, constructor, _))) = (self.initial_name(cx), self.signature()) else {
            return;
        };
        self.header().set_flag(flag::LAZY, false);
        self.cell().shape.set(cx.root_shape(self.stored_prototype(), Class::Ordinary));
        self.add_slot(cx, cx.common.length, length.into(), Attributes::CONFIGURABLE);
        self.add_slot(cx, cx.common.name, name.into(), Attributes::CONFIGURABLE);
        if constructor == Constructor::Ordinary {
            let prototype = cx.new_object();
            prototype.init(cx, "constructor", self, Attributes::HIDDEN);
            self.add_slot(cx, cx.common.prototype, prototype.into(), Attributes::WRITABLE);
        }
    }

    pub(crate) fn scan_function(self, tracer: &mut Tracer) {
        tracer.visit(Function(self).scope());
        if let Some(spec) = self.native() {
            (spec.name, spec.source).trace(tracer);
        }
    }
}

impl Realm {
    #[inline(always)]
    fn new_function_cell<T>(
        &mut self,
        kind: Kind,
        constructor: Constructor,
        entry: Entry,
        scope: Value,
        body: T,
    ) -> Object {
        let object = ObjectCell::new(kind, constructor.flags(), self.common.function_shape);
        Object(self.allocate(0, FunctionCell { object, entry, scope, body }))
    }

    /// A closure of a function in the module whose sites these are.
    #[inline(always)]
    pub fn closure<S>(&mut self, sites: &S, code: &'static Code, scope: Value) -> Value {
        self.closure_with(std::ptr::from_ref(sites).cast(), code, scope)
    }

    /// A closure of a function in any module.
    pub fn distant_closure(&mut self, code: &'static Code, scope: Value) -> Value {
        let sites = self.sites_of(code.sites);
        self.closure_with(sites, code, scope)
    }

    #[inline(never)]
    fn closure_with(&mut self, sites: *const (), code: &'static Code, scope: Value) -> Value {
        self.new_function_cell(Kind::Function, code.constructor, code.entry, scope, Compiled { code, sites })
            .into()
    }

    /// Runs a script's top-level code, with the global object as its receiver.
    pub fn run(&mut self, script: &'static Code, args: &[Value]) -> Result<Value> {
        self.distant_closure(script, Value::UNDEFINED).call(self, self.global_object().into(), args)
    }

    /// The function finds `captured` again in [`Realm::captured`].
    pub fn new_function(&mut self, spec: NativeSpec, captured: Value) -> Object {
        let entry: Entry = |cx, callee, this, args| (native_in(callee.0.0).function)(cx, this, args);
        self.new_function_cell(Kind::Native, spec.constructor, entry, captured, spec)
    }

    /// A built-in function that is not a constructor.
    pub fn new_closure(
        &mut self,
        name: &'static str,
        length: u32,
        function: NativeFn,
        captured: Value,
    ) -> Object {
        let spec = NativeSpec::method(self.static_string(name), length, function);
        self.new_function(spec, captured)
    }

    pub fn new_native(&mut self, name: &'static str, length: u32, function: NativeFn) -> Object {
        self.new_closure(name, length, function, Value::UNDEFINED)
    }

    /// A built-in that `new` may call. It tells the two apart by [`Realm::new_target`].
    pub fn new_constructor(&mut self, name: &'static str, length: u32, function: NativeFn) -> Object {
        let method = NativeSpec::method(self.static_string(name), length, function);
        self.new_function(NativeSpec { constructor: Constructor::DerivedClass, ..method }, Value::UNDEFINED)
    }
}

impl NativeSpec {
    pub fn method(name: JsString, length: u32, function: NativeFn) -> NativeSpec {
        NativeSpec { function, name, length, constructor: Constructor::None, strict: true, source: None }
    }
}
