//! The operations that only the optimiser makes.

use jsmelt_abi::{MOST_VIRTUAL_FIELDS, Naming, SiteKind};
use jsmelt_ir::{Fast, FunctionRef, Instruction, Label, LayoutId, Operand, Primitive, Step, StepKind, Text};
use jsmelt_opt::infer::FieldName;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::control::label_name;
use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::{identifier, text_literal};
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
            Fast::Call(primitive, names) => {
                (self.primitive_call(primitive, names, operands, None), primitive.result)
            }
            Fast::OnLayout(primitive, layout) => {
                (self.primitive_call(primitive, &[], operands, Some((*layout, None))), primitive.result)
            }
            Fast::OnField { primitive, layout, slot, name } => {
                let slot =
                    self.slot_of(*layout, *slot, name.as_ref()).expect("a pass keeps a field with its name");
                let name = [name.clone().unwrap_or("field".into())];
                (
                    self.primitive_call(primitive, &name, operands, Some((*layout, Some(slot)))),
                    primitive.result,
                )
            }
            Fast::FindMethod { name, selector, sole: None } => {
                let (receiver, selector) = (self.value(&operands[0]), Literal::u32_unsuffixed(*selector));
                let site = self.sites.shared(SiteKind::Load, name);
                (quote!(fast::method(cx, #site, #receiver, #selector)), Some(Repr::Callee))
            }
            Fast::FindMethod { name, selector, sole: Some(function) } => (
                self.sole_method(quote!(sole_method), name, *selector, *function, &operands[0]),
                Some(Repr::Callee),
            ),
            Fast::ExpectMethod { name, selector, function } => (
                self.sole_method(quote!(expect_method), name, *selector, *function, &operands[0]),
                Some(Repr::Value),
            ),
            Fast::Path(steps) => (self.path(steps, &operands[0]), Some(Repr::Path)),
            other => return self.unguarded(other, operands, instruction),
        };
        let call = otherwise.map(label_name).map_or(call.clone(), |label| quote!(guard!(#label, #call)));
        if result.is_none() {
            self.push(quote!(#call;));
        }
        result.map(|repr| Expression::atom(repr, call))
    }

    fn unguarded(
        &mut self,
        op: &Fast,
        operands: &[Operand],
        instruction: &Instruction,
    ) -> Option<Expression> {
        if let Fast::IsClosureOf(function) = op {
            let (callee, code) = (self.callee(&operands[0]), self.unit.code_path(*function, self.part));
            return Some(Expression::atom(Repr::Bool, quote!(#callee.runs(&#code))));
        }
        if let (Fast::Steer, [resume, last, condition]) = (op, operands) {
            let (resume, last, condition) =
                (self.operand(resume), self.operand(last), self.operand(condition).truth().operand());
            let steered = match last.constant() {
                Some(0.0) => quote!(#resume == 0 && #condition),
                _ => quote!(if #resume == 0 { #condition } else { #resume <= #last }),
            };
            return Some(Expression::compound(Repr::Bool, steered));
        }
        let values = self.values(operands.iter().filter(|_| *op != Fast::Resume));
        Some(match (op, values.as_slice()) {
            (Fast::Instance { names, layout, is_cold }, [prototype, values @ ..]) => {
                let site = self.sites.reference(SiteKind::Blueprint, names, *is_cold);
                Expression::value(match layout.and_then(|it| Some((it, self.in_slots(it, names, values)?))) {
                    Some((layout, fields)) => {
                        let layout = self.unit.settings.layouts.reference(layout);
                        quote!(fast::record_instance(cx, #site, #prototype, [#(#fields),*], (sites.layouts, #layout)))
                    }
                    None if *is_cold => {
                        quote!(fast::instance_for_exit(cx, #site, #prototype, &[#(#values),*]))
                    }
                    None => quote!(fast::instance(cx, #site, #prototype, &[#(#values),*])),
                })
            }
            (Fast::Scope, [parent, values @ ..]) => {
                Expression::value(quote!(fast::scope(cx, #parent, &[#(#values),*])))
            }
            (&Fast::Deoptimize { state, is_thrown }, _) => {
                let (states, row) =
                    (self.unit.placement(self.reference.id).frame_states(), Literal::u32_unsuffixed(state));
                let (at, throw) =
                    (self.position().map_or(quote!(0), |at| quote!(#at)), is_thrown.then(|| quote!(throw)));
                Expression::atom(
                    Repr::I32,
                    quote!(fast::deoptimize!(cx, #at, #states[#row]; #throw #(#values),*)),
                )
            }
            (Fast::Resume, _) => {
                let (generic, point) =
                    (&self.unit.placement(self.reference.id).generic_name, self.operand(&operands[0]));
                let implicits =
                    Vec::from_iter(self.generic_takes.clone().into_iter().map(|it| self.implicit(it)));
                self.unwrapped(Repr::Value, quote!(self::#generic(cx, sites, #(#implicits,)* #point)))
            }
            (Fast::ResumePoint, _) => Expression::atom(Repr::I32, quote!(point)),
            (Fast::Reload(slot), _) => {
                let (slot, repr) = (Literal::u8_unsuffixed(*slot), self.repr(instruction.target?));
                match repr {
                    Repr::Bool => Expression::compound(repr, quote!(cx.spilled(#slot) == Value::TRUE)),
                    _ if repr.is_number() => {
                        Expression::atom(Repr::F64, quote!(cx.spilled_number(#slot))).cast(repr)
                    }
                    _ => Expression::value(quote!(cx.spilled(#slot))),
                }
            }
            (Fast::Deliver, [outcome]) => self.unwrapped(Repr::Value, quote!(fast::deliver(cx, #outcome))),
            _ => self.on_arguments(op, &values),
        })
    }

    /// A value or a hole for each field of a layout, if that has all the names and not too many more.
    fn in_slots(&self, layout: LayoutId, names: &[Text], values: &[Expression]) -> Option<Vec<TokenStream>> {
        let layouts = self.unit.settings.layouts.layouts;
        let mut fields = vec![quote!(Value::EMPTY); layouts.get(layout).fields.len()];
        for (name, value) in names.iter().zip(values) {
            fields[layouts.slot(layout, &FieldName::public(name))? as usize] = quote!(#value);
        }
        Some(fields).filter(|fields| fields.len() <= 2 * MOST_VIRTUAL_FIELDS)
    }

    fn path(&mut self, steps: &[Step], root: &Operand) -> TokenStream {
        let (root, site) = (self.value(root), self.sites.own(SiteKind::Path, &"path".into()));
        let steps = steps.iter().map(|Step { subject, kind }| {
            let subject = Literal::u8_unsuffixed(*subject);
            match kind {
                StepKind::Get(name) => {
                    let name = text_literal(name);
                    quote!(Get(#subject, #name))
                }
                StepKind::HeirPrototype => quote!(HeirPrototype(#subject)),
                StepKind::IsObject => quote!(IsObject(#subject)),
                StepKind::IsNumber(bits) => {
                    let number = Expression::number(Repr::F64, f64::from_bits(*bits));
                    quote!(IsNumber(#subject, #number))
                }
                StepKind::IsClosureOf(function) => {
                    let code = self.unit.code_path(*function, self.part);
                    quote!(IsClosureOf(#subject, &#code))
                }
                StepKind::IsBuiltin(name) => {
                    let name = text_literal(name);
                    quote!(IsBuiltin(#subject, #name))
                }
                StepKind::MayAdd(names) => {
                    let names = names.iter().map(text_literal);
                    quote!(MayAdd(#subject, &[#(#names),*]))
                }
            }
        });
        quote!(fast::path(cx, #site, #root, const { &[#(fast::Step::#steps),*] }))
    }

    fn on_arguments(&mut self, op: &Fast, values: &[Expression]) -> Expression {
        let args = self.implicit(Implicit::Args);
        match (op, values) {
            (Fast::Forward(description), [callee, this]) => self.checked(
                Repr::Value,
                callee.operand(),
                "call_as",
                quote!(#description, #this, #args.as_slice()),
            ),
            (Fast::SloppyArguments, [callee]) => {
                Expression::value(quote!(Value::from(cx.new_arguments(#args, Some(#callee)))))
            }
            (_, [index]) => Expression::value(quote!(fast::argument(#args.as_slice(), #index))),
            _ => Expression::compound(Repr::I32, quote!(#args.len() as i32)),
        }
    }

    fn sole_method(
        &mut self,
        guard: TokenStream,
        name: &Text,
        selector: u32,
        function: FunctionRef,
        receiver: &Operand,
    ) -> TokenStream {
        let (receiver, selector) = (self.value(receiver), Literal::u32_unsuffixed(selector));
        let (site, code) = (self.sites.own(SiteKind::Way, name), self.unit.code_path(function, self.part));
        quote!(fast::#guard(cx, #site, #receiver, #selector, &#code))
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
        let is_shared =
            |kind: SiteKind| self.shares(kind) || field.is_some() && kind.naming() == Naming::Named;
        let site = primitive.site.map(|kind| (kind, is_shared(kind)));
        arguments.extend(site.map(|(kind, is_shared)| self.sites.reference(kind, names, is_shared)));
        for (operand, repr) in operands.iter().zip(primitive.operands()) {
            // Nothing is evaluated before a lone operand, and the realm is not borrowed while it is.
            let is_alone = operands.len() == 1 && !primitive.takes_realm;
            let operand =
                if is_alone { self.leading(operand) } else { self.operand(operand) }.into_repr(repr);
            arguments.push(quote!(#operand));
        }
        if let Some((layout, slot)) = field {
            let layout = self.unit.settings.layouts.reference(layout);
            arguments.extend(
                primitive.parameters.contains(&Repr::Layout).then(|| quote!((sites.layouts, #layout))),
            );
            arguments.extend(slot);
        }
        let name = identifier(primitive.name);
        quote!(fast::#name(#(#arguments),*))
    }
}
