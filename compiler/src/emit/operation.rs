//! The operations other than operators.

use jsmelt_abi::SiteKind;
use jsmelt_ir::{Fast, FunctionRef, Instruction, Op, Operand, RuntimeOp, Text, ValueKind};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::data;
use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::{identifier, mode, text_literal};
use super::signature::Implicit;
use crate::plan::Style;

fn number(number: u32) -> Literal {
    Literal::u32_unsuffixed(number)
}

/// What to call the temporary that holds an operation's result.
fn hint(op: &Op) -> String {
    match op {
        Op::Get { name, .. } | Op::LoadGlobal { name, .. } => name.to_string(),
        Op::Runtime(operation, _) => operation.path().1.to_owned(),
        Op::Binary(operator, ..) => format!("{operator:?}"),
        Op::Unary(operator, _) => format!("{operator:?}"),
        Op::GetKeyed { .. } => "element".to_owned(),
        Op::Call { .. } => "result".to_owned(),
        Op::Closure { .. } => "function".to_owned(),
        Op::New { .. } | Op::Object(_) => "object".to_owned(),
        Op::Array(_) => "array".to_owned(),
        Op::Fast { op: Fast::Call(primitive, names), .. } if names.is_empty() => primitive.name.to_owned(),
        Op::Fast { op: Fast::Call(_, names), .. } => {
            names.iter().map(Text::to_string).collect::<Vec<_>>().join(" ")
        }
        Op::Fast {
            op:
                Fast::OnField { name: Some(name), .. }
                | Fast::FindMethod { name, .. }
                | Fast::ExpectMethod { name, .. },
            ..
        } => name.to_string(),
        Op::Fast { op: Fast::OnLayout(..), .. } => "record".to_owned(),
        Op::This { .. } => "this".to_owned(),
        _ => "value".to_owned(),
    }
}

impl FunctionEmitter<'_> {
    pub fn instruction(&mut self, instruction: &Instruction) {
        self.begin(instruction.span);
        let implicit = match instruction.op {
            Op::This { coerce: false } => Some(Implicit::This),
            Op::Callee => Some(Implicit::Callee),
            Op::NewTarget => Some(Implicit::NewTarget),
            Op::CapturedScope => Some(Implicit::Scope),
            _ => None,
        };
        if let Some((implicit, target)) = implicit.zip(instruction.target) {
            let name = self.implicit(implicit);
            if self.alias(target, name) {
                return self.check_receiver(instruction);
            }
        }
        if self.predicted_method(instruction) {
            return;
        }
        let result = match self.predicted_access(instruction).or_else(|| self.predicted_call(instruction)) {
            Some(call) if matches!(instruction.op, Op::Set { .. }) => {
                self.attempt(call);
                None
            }
            Some(call) => Some(self.unwrapped(Repr::Value, call)),
            None => self.operation(instruction),
        };
        match (result, instruction.target) {
            (Some(result), Some(target)) => self.assign(target, result, &hint(&instruction.op)),
            (Some(result), None) => self.push(quote!(#result;)),
            (None, Some(target)) => self.assign(target, Expression::value(quote!(Value::UNDEFINED)), "value"),
            (None, None) => {}
        }
        self.check_receiver(instruction);
    }

    /// The object that an operation is a method of.
    pub fn receiver(&mut self, operand: &Operand) -> TokenStream {
        self.leading(operand).boxed().operand()
    }

    /// Writes an operation that has no value, and returns the expression for any other.
    fn operation(&mut self, instruction: &Instruction) -> Option<Expression> {
        if let Some((operands, matcher)) = self.unit.settings.matchers.closure(&instruction.op) {
            let operands = self.values(&operands);
            let literal =
                self.fallible(Repr::Value, quote!(language::compiled_regexp(cx, #(#operands,)* #matcher)));
            if !matches!(instruction.op, Op::New { .. }) {
                return Some(literal);
            }
            // The constructor finds the matcher among the patterns that the realm has made.
            self.push(quote!(#literal;));
        }
        let call = match &instruction.op {
            Op::Copy(operand) => return Some(self.leading(operand)),
            Op::Unary(operator, operand) => return Some(self.unary(&instruction.op, *operator, operand)),
            Op::Binary(operator, left, right) => {
                return Some(self.binary(instruction, *operator, left, right));
            }
            Op::Runtime(operation, operands) => return Some(self.runtime_call(*operation, operands)),
            Op::Fast { op, operands, otherwise } => {
                return self.fast(op, operands, *otherwise, instruction);
            }
            Op::LoadGlobal { name, for_typeof } => {
                let site = self.site(SiteKind::Global, name);
                self.throwing(None, if *for_typeof { "global_if_any" } else { "global" }, site)
            }
            Op::Get { object, name } => {
                let (kind, method) = match instruction.target {
                    _ if name.is("length") => (SiteKind::Length, "get_length"),
                    Some(target) if self.callees.contains(&target) => (SiteKind::Inherited, "get_method"),
                    _ => (SiteKind::Load, "get"),
                };
                let (object, site) = (self.receiver(object), self.site(kind, name));
                self.throwing(Some(object), method, site)
            }
            Op::GetKeyed { object, key } => {
                let (object, key) = (self.receiver(object), self.value(key));
                self.throwing(Some(object), "get_at", quote!(#key))
            }
            Op::Call { callee, this, arguments, description } => {
                let (callee, this, arguments) =
                    (self.receiver(callee), self.value(this), self.values(arguments));
                self.throwing(Some(callee), "call_as", quote!(#description, #this, &[#(#arguments),*]))
            }
            Op::New { callee, arguments, description } => {
                let (callee, arguments) = (self.receiver(callee), self.values(arguments));
                let site = self.site(SiteKind::Load, &"prototype".into());
                self.throwing(Some(callee), "new_as", quote!(#description, #site, &[#(#arguments),*]))
            }
            Op::Data(data) => return Some(self.fallible(Repr::Value, data::copy(data))),
            other => {
                let value = self.infallible(other);
                if value.is_none() {
                    self.effect(other);
                }
                return value.map(Expression::value);
            }
        };
        Some(self.unwrapped(Repr::Value, call))
    }

    /// An operation that has a value and cannot throw.
    fn infallible(&mut self, op: &Op) -> Option<TokenStream> {
        Some(match op {
            Op::This { coerce } => {
                let (this, coercion) =
                    (self.implicit(Implicit::This), coerce.then(|| quote!(.sloppy_this(cx))));
                quote!(#this #coercion)
            }
            Op::Callee | Op::CapturedScope => {
                let name = self.implicit(if *op == Op::Callee { Implicit::Callee } else { Implicit::Scope });
                quote!(#name)
            }
            Op::NewTarget => self.implicit(Implicit::NewTarget).into_token_stream(),
            Op::RestArguments(first) => {
                let (args, first) = (self.implicit(Implicit::Args), number(*first));
                quote!(cx.array(#args.rest(#first)))
            }
            Op::Arguments { strict } => {
                let args = self.implicit(Implicit::Args);
                let callee = (!strict)
                    .then(|| self.implicit(Implicit::Callee))
                    .map_or(quote!(None), |callee| quote!(Some(#callee)));
                quote!(Value::from(cx.new_arguments(#args, #callee)))
            }
            Op::NewScope { parent, size, empty } => {
                let (parent, size, empty) = (self.value(parent), number(*size), number(*empty));
                quote!(cx.scope(#parent, #size, #empty))
            }
            Op::CloneScope(scope) | Op::ParentScope(scope) | Op::LoadSlot { scope, .. } => {
                let scope = self.receiver(scope);
                match op {
                    Op::CloneScope(_) => quote!(#scope.clone_scope(cx)),
                    Op::LoadSlot { slot, .. } => {
                        let slot = number(*slot);
                        quote!(#scope.slot(cx, #slot))
                    }
                    _ => quote!(#scope.parent_scope(cx)),
                }
            }
            Op::Closure { function, scope } => {
                let reference = FunctionRef { unit: self.unit.index, id: *function };
                let (code, scope) = (self.unit.code_path(reference, self.part), self.value(scope));
                if self.unit.placement(*function).part == self.part {
                    quote!(cx.closure(sites, &#code, #scope))
                } else {
                    quote!(cx.distant_closure(&#code, #scope))
                }
            }
            Op::Object(properties) => {
                let names = properties.iter().map(|(name, _)| text_literal(name));
                let values = self.values(properties.iter().map(|(_, value)| value));
                let layouts = &self.unit.settings.layouts;
                if let Some(layout) = layouts.layouts.of_literal(properties.iter().map(|(name, _)| name)) {
                    let layout = layouts.reference(layout);
                    return Some(quote!(cx.record(sites.layouts, #layout, &[#(#values),*])));
                }
                let site = self.site(SiteKind::Literal, &Text::from("literal"));
                quote!(cx.object(#site, &[#(#names),*], &[#(#values),*]))
            }
            Op::Array(elements) => {
                let elements = self.values(elements);
                quote!(cx.array(&[#(#elements),*]))
            }
            _ => return None,
        })
    }

    /// Writes an operation that has no value.
    fn effect(&mut self, op: &Op) {
        let call = match op {
            Op::StoreSlot { scope, slot, value } => {
                let (scope, slot, value) = (self.receiver(scope), number(*slot), self.value(value));
                return self.push(quote!(#scope.set_slot(cx, #slot, #value);));
            }
            Op::CheckInitialized { value, name } => {
                let (value, name) = (self.receiver(value), name.to_string());
                self.throwing(Some(value), "check_initialized", quote!(#name))
            }
            Op::StoreGlobal { name, value, strict } => {
                let (site, value, mode) =
                    (self.site(SiteKind::SetGlobal, name), self.value(value), mode(*strict));
                self.throwing(None, "set_global", quote!(#site, #value, #mode))
            }
            Op::Set { object, name, value, strict } => {
                let (object, value, mode) = (self.receiver(object), self.value(value), mode(*strict));
                let site = self.site(SiteKind::Store, name);
                self.throwing(Some(object), "set", quote!(#site, #value, #mode))
            }
            Op::SetKeyed { object, key, value, strict } => {
                let (object, key, value, mode) =
                    (self.receiver(object), self.value(key), self.value(value), mode(*strict));
                self.throwing(Some(object), "set_at", quote!(#key, #value, #mode))
            }
            other => unreachable!("{other:?} has a value"),
        };
        self.attempt(call);
    }

    fn runtime_call(&mut self, operation: RuntimeOp, operands: &[Operand]) -> Expression {
        let (module, function) = operation.path();
        if let (RuntimeOp::SuperGet, [base, key, this]) = (operation, operands)
            && let Some(name) =
                key.as_text().filter(|name| self.style != Style::Cold && name.as_array_index().is_none())
        {
            let (site, [base, key, this]) =
                (self.site(SiteKind::Inherited, name), [base, key, this].map(|it| self.value(it)));
            return self
                .fallible(Repr::Value, quote!(language::cached::super_get(cx, #site, #base, #key, #this)));
        }
        if self.style != Style::Cold
            && let Some(site) = self.field_site(operation)
        {
            let (function, operands) = (identifier(function), self.values(operands));
            return self
                .fallible(Repr::Value, quote!(language::cached::#function(cx, #site, #(#operands),*)));
        }
        let module = module.split("::").map(identifier);
        let prefix = (operation.path().0 != "language").then(|| quote!(raw::));
        let (function, operands) = (identifier(function), self.values(operands));
        let result = self.fallible(Repr::Value, quote!(#prefix #(#module::)* #function(cx, #(#operands),*)));
        match operation.result() {
            ValueKind::Bool => result.truth(),
            ValueKind::Int32 => Expression::atom(Repr::I32, quote!(#result.int32())),
            ValueKind::Any | ValueKind::String => result,
        }
    }
}
