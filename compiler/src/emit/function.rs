//! One function: its signature, its locals, and the order in which its expressions are written.

use std::collections::HashSet;

use jsmelt_abi::SiteKind;
use jsmelt_ir::{Constant, Function, FunctionId, FunctionRef, Instruction, Local, Operand, Span, Text};
use jsmelt_opt::infer::{LayoutId, Prediction};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::expression::{Expression, Repr, placeholder, rust_type};
use super::names::Names;
use super::placement::UnitContext;
use super::shared::SharedLocals;
use super::signature::Implicit;
use super::sites::Sites;
use crate::analysis::stretches::Stretches;
use crate::analysis::types::{Type, Types};
use crate::analysis::usage::{Usage, callees};
use crate::plan::{Style, line_of};

/// At most this many operations are chained into one expression.
const LONGEST_CHAIN: u32 = 3;

pub struct EmittedFunction {
    pub implicits: Vec<Implicit>,
    pub parameters: Vec<TokenStream>,
    /// What the entry passes for them.
    pub arguments: Vec<TokenStream>,
    pub body: TokenStream,
}

/// A temporary whose one reader may be the next statement, which then takes the expression itself.
struct Pending {
    local: Local,
    expression: Expression,
    hint: String,
    chain: u32,
}

/// A Rust variable that sees a local as an object of one layout.
pub struct Record {
    /// `None` once the local may have changed.
    pub local: Option<Local>,
    pub layout: LayoutId,
    pub name: Ident,
}

pub struct FunctionEmitter<'a> {
    pub unit: &'a UnitContext<'a>,
    pub reference: FunctionRef,
    pub function: &'a Function,
    pub part: usize,
    pub sites: &'a mut Sites,
    pub types: Types,
    pub usage: Usage,
    pub callees: HashSet<Local>,
    pub style: Style,
    /// By site.
    pub predictions: &'a [Prediction],
    /// The checks of a layout whose results are in scope.
    pub records: Vec<Record>,
    /// The locals whose Rust type is `Callee`.
    pub methods: HashSet<Local>,
    pub is_optimized: bool,
    /// In an optimised version: what the generic one takes.
    pub generic_takes: Vec<Implicit>,
    /// Checking the limits may collect, so not where live values wait in the realm.
    pub ticks_at_entry: bool,
    /// The parts of the body that become functions of their own.
    pub stretches: Stretches,
    pub shared: SharedLocals,
    pub names: Names,
    locals: Vec<Option<Ident>>,
    pub implicits: Vec<Implicit>,
    /// The variables that have their `let`.
    declared: HashSet<Local>,
    /// The statements of the block being written.
    pub statements: TokenStream,
    pending: Option<Pending>,
    chain: u32,
    /// The label to break to when something throws.
    pub handler: Option<Lifetime>,
    pub try_count: u32,
    /// What `cx.line` is known to hold, and the line of the operation being written.
    pub stored_line: Option<u32>,
    pub line: u32,
}

impl<'a> FunctionEmitter<'a> {
    pub fn new(
        unit: &'a UnitContext<'a>,
        function: &'a Function,
        predictions: &'a [Prediction],
        id: FunctionId,
        sites: &'a mut Sites,
        style: Style,
    ) -> Self {
        // Only hot code is worth the room that using a prediction takes.
        let predictions = if style == Style::Hot { predictions } else { &[] };
        FunctionEmitter {
            unit,
            function,
            reference: FunctionRef { unit: unit.index, id },
            part: unit.placement(id).part,
            sites,
            types: Types::predicted(function, unit.settings.may_see_bigint, predictions),
            usage: Usage::of(function),
            callees: callees(&function.body),
            style,
            predictions,
            records: Vec::new(),
            methods: HashSet::new(),
            is_optimized: false,
            generic_takes: Vec::new(),
            ticks_at_entry: true,
            stretches: Stretches::default(),
            shared: SharedLocals::default(),
            declared: HashSet::new(),
            names: Names::default(),
            locals: vec![None; function.locals.len()],
            implicits: Vec::new(),
            statements: TokenStream::new(),
            pending: None,
            chain: 0,
            handler: None,
            try_count: 0,
            stored_line: None,
            line: 0,
        }
    }

    pub fn emit(mut self) -> EmittedFunction {
        let function = self.function;
        self.push(if self.style == Style::Hot {
            quote!(
                use raw::{Inline, InlineRealm};
            )
        } else {
            quote!(
                use raw::{OutOfLine, OutOfLineRealm};
            )
        });
        let mut named = Vec::new();
        for (position, &parameter) in function.parameters.iter().enumerate() {
            let (name, position) = (self.name(parameter, "parameter"), Literal::usize_unsuffixed(position));
            let mutability = self.usage.is_variable(parameter).then(|| quote!(mut));
            named.push((quote!(#mutability #name: Value), quote!(args.get(#position))));
        }
        self.share_locals();
        let opening = std::mem::take(&mut self.statements);
        if self.ticks_at_entry {
            self.tick();
        }
        self.body();

        // Variables come first, but their assignments give them their names.
        let body = std::mem::replace(&mut self.statements, opening);
        self.declare_variables((0..function.locals.len() as u32).map(Local));
        self.push(body);

        self.implicits.sort_unstable();
        self.implicits.dedup();
        let implicits = self.implicits.iter().map(|implicit| (implicit.parameter(), implicit.at_entry()));
        let (parameters, arguments) = implicits.chain(named).unzip();
        EmittedFunction { implicits: self.implicits, parameters, arguments, body: self.statements }
    }

    pub fn prediction(&self, instruction: &Instruction) -> &'a Prediction {
        self.predictions.get(instruction.site.0 as usize).unwrap_or(&Prediction::None)
    }

    /// Forgets the layouts of the locals that may change.
    pub fn forget_records(&mut self, may_change: impl Fn(&Usage, Local) -> bool) {
        self.records
            .iter_mut()
            .for_each(|record| _ = record.local.take_if(|local| may_change(&self.usage, *local)));
    }

    pub fn is_pending(&self, operand: &Operand) -> bool {
        self.pending.as_ref().is_some_and(|pending| operand.as_local() == Some(pending.local))
    }

    pub fn implicit(&mut self, implicit: Implicit) -> Ident {
        self.implicits.push(implicit);
        implicit.name()
    }

    /// Declares those of the locals that are variables, and have no place yet.
    pub fn declare_variables(&mut self, locals: impl IntoIterator<Item = Local>) {
        for local in locals {
            let has_place = self.function.parameters.contains(&local) || self.shared.place(local).is_some();
            if self.usage.is_variable(local) && !has_place && self.declared.insert(local) {
                let (name, repr) = (self.name(local, "value"), self.repr(local));
                let (repr, placeholder) = (rust_type(repr), placeholder(repr));
                self.push(quote!(let mut #name: #repr = #placeholder;));
            }
        }
    }

    pub fn tick(&mut self) {
        if self.unit.settings.options.interruptible {
            self.attempt(quote!(cx.tick()));
        }
    }

    pub fn site(&mut self, kind: SiteKind, name: &Text) -> TokenStream {
        self.sites.reference(kind, std::slice::from_ref(name), self.shares(kind))
    }

    /// Whether sites of this kind with the same names are one.
    pub fn shares(&self, kind: SiteKind) -> bool {
        match kind {
            // The name says all that there is to these.
            SiteKind::Global | SiteKind::SetGlobal | SiteKind::Builtin | SiteKind::Debt => true,
            // Each of these is for one function, object, class or literal.
            SiteKind::Way
            | SiteKind::Constant
            | SiteKind::Blueprint
            | SiteKind::Path
            | SiteKind::Literal
            | SiteKind::Private
            | SiteKind::Define => false,
            // Code that runs once gains nothing from sites of its own.
            SiteKind::Load
            | SiteKind::Inherited
            | SiteKind::Length
            | SiteKind::Accessor
            | SiteKind::Method
            | SiteKind::Store
            | SiteKind::Replace
            | SiteKind::Additions => self.style == Style::Cold,
        }
    }

    pub fn repr(&self, local: Local) -> Repr {
        self.types.of(&local.into()).repr()
    }

    pub fn name(&mut self, local: Local, hint: &str) -> Ident {
        let wish = self.function.locals[local.index()].name.as_deref().unwrap_or(hint);
        self.locals[local.index()].get_or_insert_with(|| self.names.fresh(wish, "value")).clone()
    }

    pub fn push(&mut self, statement: TokenStream) {
        self.flush();
        self.statements.extend(statement);
    }

    /// Gives the pending expression a `let` after all.
    pub fn flush(&mut self) {
        if let Some(Pending { local, expression, hint, .. }) = self.pending.take() {
            self.declare(local, expression, &hint);
        }
    }

    fn declare(&mut self, local: Local, expression: Expression, hint: &str) {
        let (name, repr) = (self.name(local, hint), rust_type(expression.repr));
        self.push(if expression.repr.is_number() {
            quote!(let #name: #repr = #expression;)
        } else {
            quote!(let #name = #expression;)
        });
    }

    /// `hint` names the local if the script does not.
    pub fn assign(&mut self, local: Local, expression: Expression, hint: &str) {
        let expression = expression.into_repr(self.repr(local));
        self.forget_records(|_, other| other == local);
        let is_temporary = self.function.locals[local.index()].name.is_none() && self.usage.reads(local) == 1;
        if let Some(place) = self.shared.place(local) {
            self.push(quote!(#place = #expression;));
        } else if self.usage.is_variable(local) {
            let name = self.name(local, hint);
            self.push(quote!(#name = #expression;));
        } else if is_temporary && self.chain < LONGEST_CHAIN && self.handler.is_none() {
            self.flush();
            self.pending = Some(Pending { local, expression, hint: hint.to_owned(), chain: self.chain + 1 });
        } else {
            self.declare(local, expression, hint);
        }
    }

    /// Makes a local another name for something that never changes.
    pub fn alias(&mut self, local: Local, name: Ident) -> bool {
        let is_constant = !self.usage.is_variable(local) && self.shared.place(local).is_none();
        if is_constant {
            self.locals[local.index()] = Some(name);
        }
        is_constant
    }

    pub fn operand(&mut self, operand: &Operand) -> Expression {
        match operand {
            Operand::Local(local) => {
                self.flush();
                let name = self
                    .shared
                    .place(*local)
                    .unwrap_or_else(|| self.name(*local, "value").into_token_stream());
                if self.methods.contains(local) {
                    return Expression::compound(Repr::Value, quote!(*#name));
                }
                let (repr, is_shared) = (self.repr(*local), self.usage.reads(*local) > 1);
                Expression::atom(
                    repr,
                    if repr == Repr::Bool && is_shared { quote!(raw::holds(#name)) } else { quote!(#name) },
                )
            }
            Operand::Constant(constant) => match constant {
                Constant::Undefined => Expression::value(quote!(Value::UNDEFINED)),
                Constant::Null => Expression::value(quote!(Value::NULL)),
                Constant::Empty => Expression::value(quote!(Value::EMPTY)),
                Constant::Bool(truth) => Expression::atom(Repr::Bool, quote!(#truth)),
                Constant::String(text) => Expression::value(self.sites.literal(text)),
                Constant::Number(number) => match Type::of_constant(constant) {
                    Type::Number => Expression::number(Repr::F64, *number).boxed(),
                    proven => Expression::number(proven.repr(), *number),
                },
            },
        }
    }

    /// An operand that Rust will evaluate before anything else in its statement, and just once.
    pub fn leading(&mut self, operand: &Operand) -> Expression {
        match self.pending.take_if(|pending| operand.as_local() == Some(pending.local)) {
            Some(pending) => {
                self.chain = pending.chain;
                pending.expression
            }
            None => self.operand(operand),
        }
    }

    pub fn value(&mut self, operand: &Operand) -> Expression {
        self.operand(operand).boxed()
    }

    pub fn values<'o>(&mut self, operands: impl IntoIterator<Item = &'o Operand>) -> Vec<Expression> {
        operands.into_iter().map(|operand| self.value(operand)).collect()
    }

    /// Starts an operation, or a `throw`.
    pub fn begin(&mut self, span: Span) {
        let line = line_of(self.unit.unit, span);
        if line != self.line {
            self.flush();
        }
        (self.line, self.chain) = (line, 0);
    }
}
