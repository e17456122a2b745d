//! Units and their functions.

use crate::{Block, Label, SiteId, Source, Span, Text};

/// Everything compiled from one source text.
#[derive(Clone, Debug)]
pub struct Unit {
    pub source: Source,
    pub functions: Vec<Function>,
    /// The top-level code. Running a unit means making a closure of this function and calling it.
    pub entry: FunctionId,
}

/// An index into [`Unit::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// A function of the program: a unit's position, and a function in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionRef {
    pub unit: usize,
    pub id: FunctionId,
}

/// An index into [`Function::locals`]: a variable that no closure sees, or a temporary.
///
/// A local may be assigned any number of times, and is `undefined` until it first is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub u32);

#[derive(Clone, Debug, Default)]
pub struct LocalInfo {
    /// The script's name for it. Only readers see this; it need not be unique.
    pub name: Option<String>,
    /// What its annotation says that a parameter holds. It is never more than a hint.
    pub declared: Option<Declared>,
    /// Likewise the class that it names.
    pub class: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    Number,
    String,
    Boolean,
    Array,
}

/// What `new` does with a function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Constructor {
    /// It throws: arrows, methods, generators.
    #[default]
    None,
    /// The runtime makes `this` and returns it unless the body returns an object. The function
    /// starts with a writable `prototype`.
    Ordinary,
    /// As `Ordinary`, but the class definition supplies `prototype`.
    BaseClass,
    /// The body gets no `this` and must return an object.
    DerivedClass,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// The `name` property.
    pub name: Text,
    /// The name of the class or object that it is written for. It is never more than a hint.
    pub owner: Option<String>,
    /// The `length` property.
    pub length: u32,
    pub constructor: Constructor,
    pub strict: bool,
    /// It is the half of a coroutine that resumes, and its first parameter is the state.
    pub resumes: bool,
    /// The text that `toString` returns.
    pub span: Span,
    /// Distinct locals that receive the arguments, in order.
    pub parameters: Vec<Local>,
    pub locals: Vec<LocalInfo>,
    /// Reaching the end returns `undefined`.
    pub body: Block,
    pub label_count: u32,
    pub site_count: u32,
}

impl Unit {
    pub fn iter(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        (0..).map(FunctionId).zip(&self.functions)
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl Function {
    pub fn new_local(&mut self, name: Option<String>) -> Local {
        self.locals.push(LocalInfo { name, ..LocalInfo::default() });
        Local(self.locals.len() as u32 - 1)
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn new_site(&mut self) -> SiteId {
        self.site_count += 1;
        SiteId(self.site_count - 1)
    }
}

impl Local {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
