//! Property accesses that have a prediction.

use jsmelt_abi::SiteKind;
use jsmelt_ir::{Instruction, Op, Operand, RuntimeOp, Statement, Text};
use jsmelt_opt::infer::{Field, FieldName, LayoutId, Prediction};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::expression::{Expression, Repr};
use super::function::{FunctionEmitter, Record};
use super::names::{identifier, mode};

impl FunctionEmitter<'_> {
    /// An operand, seen as an object of a layout.
    fn record(&mut self, object: &Operand, layout: LayoutId) -> TokenStream {
        let local = object.as_local().filter(|_| !self.is_pending(object));
        let known = self
            .records
            .iter()
            .find(|record| local.is_some() && (record.local, record.layout) == (local, layout));
        if let Some(name) = known.map(|record| record.name.clone()) {
            self.flush();
            return quote!(#name);
        }
        let layouts = &self.unit.settings.layouts;
        let (value, reference) = (self.receiver(object), layouts.reference(layout));
        let check = quote!(#value.record(sites.layouts, #reference));
        if local.is_none_or(|local| self.usage.reads(local) == 1) {
            return check;
        }
        let name = self.names.fresh(&layouts.noun(layout), "record");
        self.push(quote!(let #name = #check;));
        self.records.push(Record { local, layout, name: name.clone() });
        quote!(#name)
    }

    /// Checks the layout of `this` as soon as an instruction has read it, for all branches and loops to share.
    pub fn check_receiver(&mut self, instruction: &Instruction) {
        let Some(this) =
            instruction.target.filter(|&this| !self.usage.is_variable(this) && self.usage.reads(this) > 1)
        else {
            return;
        };
        if matches!(instruction.op, Op::This { .. }) {
            Statement::walk(&self.function.body, &mut |statement| {
                if let Statement::Do(access) = statement
                    && let Prediction::Field(field) = self.prediction(access)
                    && access.op.operands().first() == Some(&&this.into())
                {
                    self.record(&this.into(), field.layout);
                }
            });
        }
    }

    /// The call that does an access, which may throw.
    pub fn predicted_access(&mut self, instruction: &Instruction) -> Option<TokenStream> {
        match (self.prediction(instruction), &instruction.op) {
            (&Prediction::Field(field), op) => self.field_access(field, op),
            (Prediction::Constant, Op::Get { object, name }) => {
                let (object, line, site) =
                    (self.receiver(object), self.line_argument(), self.sites.own(SiteKind::Constant, name));
                Some(quote!(#object.constant(cx, #line, #site)))
            }
            _ => None,
        }
    }

    /// The runtime takes our word for a public name's slot, so no slip in a pass may change it.
    pub fn slot_of(&self, layout: LayoutId, slot: u32, name: Option<&Text>) -> Option<TokenStream> {
        let names = &self.unit.settings.layouts;
        let is_right =
            name.is_none_or(|name| names.layouts.slot(layout, &FieldName::public(name)) == Some(slot));
        is_right.then(|| names.slot(layout, slot))
    }

    /// Writes the read of an inherited method, if an instruction is predicted to be one. Says whether it did.
    pub fn predicted_method(&mut self, instruction: &Instruction) -> bool {
        let (&Prediction::Method { selector, sole }, Op::Get { object, name }, Some(target)) =
            (self.prediction(instruction), &instruction.op, instruction.target)
        else {
            return false;
        };
        let (object, line, selector) =
            (self.receiver(object), self.line_argument(), Literal::u32_unsuffixed(selector));
        let read = match sole {
            Some(function) => {
                let (site, code) =
                    (self.sites.own(SiteKind::Way, name), self.unit.code_path(function, self.part));
                quote!(#object.sole_method(cx, #line, #site, #selector, &#code))
            }
            None => {
                let site = self.sites.shared(SiteKind::Load, name);
                quote!(#object.method(cx, #line, #site, #selector))
            }
        };
        let (method, hint) = (self.unwrapped(Repr::Value, read), name.to_string());
        if self.usage.is_variable(target) || self.shared.place(target).is_some() {
            self.assign(target, Expression::compound(Repr::Value, quote!(*#method)), &hint);
        } else {
            let name = self.name(target, &hint);
            self.push(quote!(let #name = #method;));
            self.methods.insert(target);
        }
        true
    }

    /// A new site for an operation on the field of a class. Other operations have none.
    pub fn field_site(&mut self, operation: RuntimeOp) -> Option<TokenStream> {
        let kind = match operation {
            RuntimeOp::DefineField | RuntimeOp::DefinePrivate => SiteKind::Define,
            RuntimeOp::GetPrivate | RuntimeOp::SetPrivate => SiteKind::Private,
            _ => return None,
        };
        Some(self.site(kind, &"field".into()))
    }

    fn field_access(&mut self, Field { layout, slot, is_new, .. }: Field, op: &Op) -> Option<TokenStream> {
        let layouts = &self.unit.settings.layouts;
        let name = match op {
            Op::Get { name, .. } | Op::Set { name, .. } => Some(name),
            Op::Runtime(RuntimeOp::DefineField, operands) => Some(operands[1].as_text()?),
            Op::Runtime(RuntimeOp::GetPrivate | RuntimeOp::SetPrivate | RuntimeOp::DefinePrivate, _) => None,
            _ => return None,
        };
        let (slot, record) = (self.slot_of(layout, slot, name)?, self.record(op.operands()[0], layout));
        let (line, rest) = (self.line_argument(), self.values(op.operands().into_iter().skip(1)));
        Some(match op {
            Op::Get { name, .. } => {
                let site = self.sites.shared(SiteKind::Inherited, name);
                quote!(#record.get(cx, #line, #site, #slot))
            }
            Op::Set { name, strict, .. } => {
                let (site, mode) = (self.sites.shared(SiteKind::Store, name), mode(*strict));
                let method = identifier(if is_new { "init" } else { "set" });
                quote!(#record.#method(cx, #line, #site, #slot, #(#rest,)* #mode))
            }
            Op::Runtime(operation, _) => {
                let (function, site) = (identifier(operation.path().1), self.field_site(*operation)?);
                let (layout, key) = (layouts.reference(layout), &rest[0]);
                let private = name.is_none().then(|| quote!(.private(sites.layouts, #layout, #slot, #key)));
                quote!(language::fields::#function(#record #private, cx, #line, #site, #slot, #(#rest),*))
            }
            _ => return None,
        })
    }
}
