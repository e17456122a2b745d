//! The operations that only the optimiser makes.

use jsmelt_abi::{Naming, SiteKind};
use jsmelt_ir::{Fast, FunctionRef, Instruction, Label, LayoutId, Operand, Primitive, Text};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::control::label_name;
use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::identifier;
use super::signature::Implicit;

impl FunctionEmitter<'_> {
    /// Writes an operation that has no value, and returns the expression for any other.
    pub fn fast(
        &mut self,
        op: &Fast,
        operands: &[Operand],
        otherwise: Option<Label>,
        instruction: &Instruction,
    ) -> Option<Expression> {
        let (call, result) = match op {
            Fast::Call(primitive, names) => (self.primitive_call(primitive, names, operands, None), primitive.result),
            Fast::OnLayout(primitive, layout) => {
                (self.primitive_call(primitive, &[], operands, Some((*layout, None))), primitive.result)
            }
            Fast::OnField { primitive, layout, slot, name } => {
                let slot = self.slot_of(*layout, *slot, name.as_ref()).expect("a pass keeps a field with its name");
                let name = [name.clone().unwrap_or("field".into())];
                (self.primitive_call(primitive, &name, operands, Some((*layout, Some(slot)))), primitive.result)
            }
            Fast::FindMethod { name, selector, sole } => {
                (self.find_method(name, *selector, *sole, &operands[0]), Some(Repr::Callee))
            }
            other => return self.unguarded(other, operands, instruction),
        };
        let call = otherwise.map(label_name).map_or(call.clone(), |label| quote!(guard!(#label, #call)));
        if result.is_none() {
            self.push(quote!(#call;));
        }
        result.map(|repr| Expression::atom(repr, call))
    }

    fn unguarded(&mut self, op: &Fast, operands: &[Operand], instruction: &Instruction) -> Option<Expression> {
        if let Fast::IsClosureOf(function) = op {
            let (callee, code) = (self.callee(&operands[0]), self.unit.code_path(*function, self.part));
            return Some(Expression::atom(Repr::Bool, quote!(#callee.runs(&#code))));
        }
        let values = self.values(operands.iter().filter(|_| *op != Fast::Resume));
        Some(match (op, values.as_slice()) {
            (Fast::Instance { names, is_cold }, [prototype, values @ ..]) => {
                let function = if *is_cold { quote!(instance_for_exit) } else { quote!(instance) };
                let site = self.sites.reference(SiteKind::Blueprint, names, *is_cold);
                Expression::value(quote!(fast::#function(cx, #site, #prototype, &[#(#values),*])))
            }
            (Fast::Scope, [parent, values @ ..]) => Expression::value(quote!(fast::scope(cx, #parent, &[#(#values),*]))),
            (&Fast::Deoptimize { state, is_thrown }, _) => {
                let (states, row) = (self.unit.placement(self.reference.id).frame_states(), Literal::u32_unsuffixed(state));
                let (at, throw) = (self.position().map_or(quote!(0), |at| quote!(#at)), is_thrown.then(|| quote!(throw)));
                Expression::atom(Repr::I32, quote!(fast::deoptimize!(cx, #at, #states[#row]; #throw #(#values),*)))
            }
            (Fast::Resume, _) => {
                let (generic, point) = (&self.unit.placement(self.reference.id).generic_name, self.operand(&operands[0]));
                let implicits = Vec::from_iter(self.generic_takes.clone().into_iter().map(|it| self.implicit(it)));
                self.unwrapped(Repr::Value, quote!(self::#generic(cx, sites, #(#implicits,)* #point)))
            }
            (Fast::ResumePoint, _) => Expression::atom(Repr::I32, quote!(point)),
            (Fast::Reload(slot), _) => {
                let (slot, repr) = (Literal::u8_unsuffixed(*slot), self.repr(instruction.target?));
                match repr {
                    Repr::Bool => Expression::compound(repr, quote!(cx.spilled(#slot) == Value::TRUE)),
                    _ if repr.is_number() => Expression::atom(Repr::F64, quote!(cx.spilled_number(#slot))).cast(repr),
                    _ => Expression::value(quote!(cx.spilled(#slot))),
                }
            }
            (Fast::Deliver, [outcome]) => self.unwrapped(Repr::Value, quote!(fast::deliver(cx, #outcome))),
            _ => self.on_arguments(op, &values),
        })
    }

    fn on_arguments(&mut self, op: &Fast, values: &[Expression]) -> Expression {
        let args = self.implicit(Implicit::Args);
        match (op, values) {
            (Fast::Forward(description), [callee, this]) => {
                self.checked(Repr::Value, callee.operand(), "call_as", quote!(#description, #this, #args.as_slice()))
            }
            (Fast::SloppyArguments, [callee]) => Expression::value(quote!(Value::from(cx.new_arguments(#args, Some(#callee))))),
            (_, [index]) => Expression::value(quote!(fast::argument(#args.as_slice(), #index))),
            _ => Expression::compound(Repr::I32, quote!(#args.len() as i32)),
        }
    }

    fn find_method(&mut self, name: &Text, selector: u32, sole: Option<FunctionRef>, receiver: &Operand) -> TokenStream {
        let (receiver, selector) = (self.value(receiver), Literal::u32_unsuffixed(selector));
        let Some(function) = sole else {
            let site = self.sites.shared(SiteKind::Load, name);
            return quote!(fast::method(cx, #site, #receiver, #selector));
        };
        let (site, code) = (self.sites.own(SiteKind::Way, name), self.unit.code_path(function, self.part));
        quote!(fast::sole_method(cx, #site, #receiver, #selector, &#code))
    }

    /// `field` is a layout, and perhaps a slot of it.
    fn primitive_call(
        &mut self,
        primitive: &Primitive,
        names: &[Text],
        operands: &[Operand],
        field: Option<(LayoutId, Option<TokenStream>)>,
    ) -> TokenStream {
        let mut arguments = Vec::from_iter(primitive.takes_realm.then(|| quote!(cx)));
        // The site of a field serves only its slow path.
        let is_shared = |kind: SiteKind| self.shares(kind) || field.is_some() && kind.naming() == Naming::Named;
        let site = primitive.site.map(|kind| (kind, is_shared(kind)));
        arguments.extend(site.map(|(kind, is_shared)| self.sites.reference(kind, names, is_shared)));
        for (operand, repr) in operands.iter().zip(primitive.operands()) {
            let operand = self.operand(operand).into_repr(repr);
            arguments.push(quote!(#operand));
        }
        if let Some((layout, slot)) = field {
            let layout = self.unit.settings.layouts.reference(layout);
            arguments.extend(primitive.parameters.contains(&Repr::Layout).then(|| quote!((sites.layouts, #layout))));
            arguments.extend(slot);
        }
        let name = identifier(primitive.name);
        quote!(fast::#name(#(#arguments),*))
    }
}
