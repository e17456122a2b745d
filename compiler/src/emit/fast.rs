//! The operations of the specialising tier.

use jsmelt_abi::SiteKind;
use jsmelt_ir::{Fast, FunctionRef, Instruction, Label, Operand, Primitive, Text};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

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
        let statement = match op {
            Fast::Call(primitive, names) => {
                let call = self
                    .guarded_field(instruction)
                    .unwrap_or_else(|| self.primitive_call(primitive, names, operands));
                match (primitive.result, otherwise.map(label_name)) {
                    (Some(repr), None) => return Some(Expression::atom(repr, call)),
                    (Some(repr), Some(label)) => {
                        return Some(Expression::atom(repr, quote!(guard!(#label, #call))));
                    }
                    (None, None) => quote!(#call;),
                    (None, Some(label)) => quote!(guard!(#label, #call);),
                }
            }
            Fast::IsClosureOf(function) => {
                let (test, arguments) = match operands {
                    [method, position] => {
                        (quote!(is_method), vec![self.operand(method), self.operand(position)])
                    }
                    _ => (quote!(is_closure_of), self.values(operands)),
                };
                let code = self.unit.code_path(*function, self.part);
                return Some(Expression::atom(Repr::Bool, quote!(fast::#test(#(#arguments,)* &#code))));
            }
            Fast::FindMethod { name, candidates, selector } => {
                let (label, search) =
                    (label_name(otherwise?), self.find_method(name, candidates, *selector, &operands[0]));
                return Some(Expression::atom(Repr::Method, quote!(guard!(#label, #search))));
            }
            Fast::Instance { names, is_cold } => {
                let function = if *is_cold { quote!(instance_for_exit) } else { quote!(instance) };
                let site = self.sites.reference(SiteKind::Blueprint, names, *is_cold);
                let (prototype, values) = (self.value(&operands[0]), self.values(&operands[1..]));
                return Some(Expression::value(
                    quote!(fast::#function(cx, #site, #prototype, &[#(#values),*])),
                ));
            }
            Fast::ArgumentCount | Fast::Argument | Fast::Forward(_) => {
                let (args, operands) = (self.implicit(Implicit::Args), self.values(operands));
                return Some(match (op, operands.as_slice()) {
                    (Fast::Forward(description), [callee, this]) => self.checked(
                        Repr::Value,
                        callee.operand(),
                        "call_as",
                        quote!(#description, #this, #args.as_slice()),
                    ),
                    (_, [index]) => Expression::value(quote!(fast::argument(#args.as_slice(), #index))),
                    _ => Expression::compound(Repr::I32, quote!(#args.len() as i32)),
                });
            }
            Fast::ResumePoint => return Some(Expression::atom(Repr::I32, quote!(point))),
            Fast::Reload(slot) => {
                let (slot, repr) = (Literal::u32_unsuffixed(*slot), self.repr(instruction.target?));
                return Some(match repr {
                    Repr::Bool => Expression::compound(repr, quote!(cx.spilled(#slot) == Value::TRUE)),
                    _ if repr.is_number() => {
                        Expression::atom(Repr::F64, quote!(cx.spilled_number(#slot))).cast(repr)
                    }
                    _ => Expression::value(quote!(cx.spilled(#slot))),
                });
            }
            Fast::Exit { point, slots } => self.exit(*point, slots, operands),
        };
        self.push(statement);
        None
    }

    fn find_method(
        &mut self,
        name: &Text,
        candidates: &[FunctionRef],
        selector: Option<u32>,
        receiver: &Operand,
    ) -> TokenStream {
        let kind = if selector.is_some() { SiteKind::Load } else { SiteKind::Method };
        let (receiver, site) = (self.value(receiver), self.sites.own(kind, name));
        if let Some(selector) = selector.map(Literal::u32_unsuffixed) {
            let codes = candidates.iter().map(|&candidate| self.unit.code_path(candidate, self.part));
            return quote!(fast::dispatch(cx, #site, #receiver, #selector, [#(&#codes),*]));
        }
        let ways = (0..).zip(candidates).map(|(position, &candidate)| {
            let (position, way) = (Literal::i32_unsuffixed(position), self.sites.own(SiteKind::Way, name));
            let code = self.unit.code_path(candidate, self.part);
            quote!(#position: #way => #code)
        });
        quote!(fast::find_method!(cx, #site, #receiver, #(#ways),*))
    }

    fn primitive_call(&mut self, primitive: &Primitive, names: &[Text], operands: &[Operand]) -> TokenStream {
        let (name, realm) = (identifier(primitive.name), primitive.takes_realm.then(|| quote!(cx)));
        let site = primitive.site.map(|kind| self.sites.reference(kind, names, self.shares(kind)));
        let operands: Vec<Expression> = operands
            .iter()
            .zip(primitive.parameters)
            .map(|(operand, &repr)| self.operand(operand).into_repr(repr))
            .collect();
        let arguments = realm.into_iter().chain(site).chain(operands.iter().map(|operand| quote!(#operand)));
        quote!(fast::#name(#(#arguments),*))
    }

    fn exit(&mut self, point: u32, slots: &[u32], operands: &[Operand]) -> TokenStream {
        let (generic, implicits) = self.generic.clone().expect("only a specialised version has exits");
        let (slots, values) =
            (slots.iter().map(|&slot| Literal::u32_unsuffixed(slot)), self.values(operands));
        // The generic version reads the values among them before its first point.
        let pass = |implicit: Implicit| match implicit {
            _ if point != 0 && !matches!(implicit, Implicit::Args | Implicit::Position) => {
                quote!(Value::UNDEFINED)
            }
            _ => self.implicit(implicit).into_token_stream(),
        };
        let (implicits, point): (Vec<TokenStream>, _) =
            (implicits.into_iter().map(pass).collect(), Literal::u32_unsuffixed(point));
        quote! {
            fast::cold_path();
            #(cx.spills[#slots] = #values;)*
            return #generic(cx, sites, #(#implicits,)* #point);
        }
    }
}
