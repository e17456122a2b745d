//! Calls whose callees are predicted. Each callee gets a test and a direct call, and any other the usual one.

use jsmelt_abi::{Intrinsic, SiteKind};
use jsmelt_ir::{Constructor, Fast, FunctionRef, Instruction, Op, Operand, RuntimeOp};
use jsmelt_opt::infer::{Prediction, Route};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::{identifier, mode};
use super::signature::Implicit;

enum Arguments {
    Listed(Vec<Expression>),
    /// Those of the running function.
    Forwarded,
}

enum Manner {
    Call {
        this: TokenStream,
    },
    /// `receiver` makes the object, unless the constructor does.
    Construct {
        new_target: TokenStream,
        receiver: TokenStream,
    },
}

struct Direct {
    closure: TokenStream,
    manner: Manner,
    arguments: Arguments,
    /// What must hold besides that the closure is the predicted one.
    condition: Option<TokenStream>,
}

impl Arguments {
    fn get(&self, position: usize) -> TokenStream {
        let index = Literal::usize_unsuffixed(position);
        match self {
            Arguments::Listed(values) => {
                values.get(position).map_or(quote!(Value::UNDEFINED), ToTokens::to_token_stream)
            }
            Arguments::Forwarded => quote!(args.get(#index)),
        }
    }

    fn slice(&self) -> TokenStream {
        match self {
            Arguments::Listed(values) => quote!(&[#(#values),*]),
            Arguments::Forwarded => quote!(args.as_slice()),
        }
    }
}

impl FunctionEmitter<'_> {
    /// The callees that an instruction calls directly, if it has any.
    fn direct_callees(&self, call: &Instruction) -> Option<Vec<FunctionRef>> {
        let callees = self.unit.settings.plan.calls.direct(self.unit.units, &call.op, self.prediction(call));
        Some(callees).filter(|callees| !callees.is_empty())
    }

    /// An operand that is called, with its code if that is at hand.
    pub fn callee(&mut self, operand: &Operand) -> TokenStream {
        let value = self.operand(operand);
        let value = if value.repr == Repr::Callee { value } else { value.boxed() }.operand();
        operand
            .as_local()
            .filter(|it| self.methods.contains(it))
            .map_or(value, |it| self.name(it, "").into_token_stream())
    }

    /// The expression that does a call, which may throw.
    pub fn predicted_call(&mut self, instruction: &Instruction) -> Option<TokenStream> {
        let (callees, selector) = match self.prediction(instruction) {
            Prediction::Call(callees) => (callees, None),
            Prediction::Accessor { selector, callees } => (callees, Some(Literal::u32_unsuffixed(*selector))),
            Prediction::Intrinsic(intrinsic) => return self.intrinsic_call(intrinsic, &instruction.op),
            _ => return None,
        };
        let functions = self.direct_callees(instruction)?;
        let (direct, otherwise) = match (&instruction.op, selector) {
            (Op::Call { callee, this, arguments, description }, None) => {
                let arguments = Arguments::Listed(self.values(arguments));
                self.call([callee, this], arguments, description, callees.route)
            }
            (Op::Fast { op: Fast::Forward(description), operands, .. }, None) => {
                self.implicit(Implicit::Args);
                self.call([&operands[0], &operands[1]], Arguments::Forwarded, description, Route::Direct)
            }
            (Op::New { callee, arguments, description }, None) => {
                let (class, arguments) =
                    (self.value(callee).operand(), Arguments::Listed(self.values(arguments)));
                let (line, site) = (self.line_argument(), self.site(SiteKind::Load, &"prototype".into()));
                let receiver = match callees.layout.map(|layout| self.unit.settings.layouts.reference(layout))
                {
                    Some(layout) => {
                        let site = self.sites.own(SiteKind::Constant, &"prototype".into());
                        quote!(#class.new_record(cx, #line, #site, sites.layouts, #layout))
                    }
                    None => quote!(#class.new_receiver(cx, #line, #site)),
                };
                let slice = arguments.slice();
                let otherwise = quote!(#class.new_as(cx, #line, #description, #site, #slice));
                let manner = Manner::Construct { new_target: class.clone(), receiver };
                (Direct { closure: class, manner, arguments, condition: None }, otherwise)
            }
            (op @ (Op::Get { .. } | Op::Set { .. }), Some(selector)) => self.accessor(op, &selector)?,
            _ => return None,
        };
        Some(self.dispatch(&functions, &direct, otherwise))
    }

    fn intrinsic_call(&mut self, intrinsic: &Intrinsic, op: &Op) -> Option<TokenStream> {
        let Op::Call { callee, this, arguments, description } = op else { return None };
        (arguments.len() == intrinsic.arguments).then_some(())?;
        let (callee, this, arguments) = (self.receiver(callee), self.value(this), self.values(arguments));
        let (site, function) =
            (self.site(SiteKind::Builtin, &intrinsic.path.into()), identifier(intrinsic.function));
        let (line, expected) = (self.line_argument(), quote!((#site, raw::intrinsics::#function)));
        Some(quote!(#callee.call_builtin(cx, #line, #description, #expected, #this, [#(#arguments),*])))
    }

    fn call(
        &mut self,
        operands: [&Operand; 2],
        arguments: Arguments,
        description: &str,
        route: Route,
    ) -> (Direct, TokenStream) {
        let ([callee, this], line) = (operands.map(|it| self.callee(it)), self.line_argument());
        let [callee_value, this_value] = operands.map(|it| self.value(it));
        let slice = arguments.slice();
        let otherwise = quote!(#callee.call_at(cx, #line, #description, #this_value, #slice));
        let direct = match (route, arguments) {
            (Route::ThroughCall, Arguments::Listed(mut values)) => {
                let receiver = if values.is_empty() {
                    quote!(Value::UNDEFINED)
                } else {
                    values.remove(0).into_token_stream()
                };
                let site = self.site(SiteKind::Builtin, &"Function.call".into());
                Direct {
                    closure: this,
                    manner: Manner::Call { this: receiver },
                    arguments: Arguments::Listed(values),
                    condition: Some(quote!(fast::is_builtin(cx, #site, #callee_value))),
                }
            }
            (_, arguments) => Direct {
                closure: callee,
                manner: Manner::Call { this: quote!(#this_value) },
                arguments,
                condition: None,
            },
        };
        (direct, otherwise)
    }

    fn accessor(&mut self, op: &Op, selector: &Literal) -> Option<(Direct, TokenStream)> {
        let (Op::Get { object, name } | Op::Set { object, name, .. }) = op else { return None };
        let (this, values) = (self.value(object).operand(), self.values(op.operands().into_iter().skip(1)));
        let (line, site) = (self.line_argument(), self.site(SiteKind::Load, name));
        let (role, access) = match op {
            Op::Set { strict, .. } => {
                let (site, mode) = (self.site(SiteKind::Store, name), mode(*strict));
                (
                    quote!(Setter),
                    quote!(raw::OutOfLine::set(#this, cx, #site, #(#values,)* #mode).map(|()| #this)),
                )
            }
            _ => (quote!(Getter), quote!(raw::OutOfLine::get(#this, cx, #site))),
        };
        let closure = self.names.fresh(&format!("{role} {name}"), "accessor");
        self.push(quote!(let #closure = #this.accessor(cx, #site, #selector, raw::Role::#role);));
        let (manner, arguments) = (Manner::Call { this }, Arguments::Listed(values));
        Some((
            Direct { closure: quote!(#closure), manner, arguments, condition: None },
            quote!(cx.line = #line; #access),
        ))
    }

    /// Writes a `super(…)` with the instruction that lists its arguments, if it has a prediction. Says whether it did.
    pub fn direct_super_call(&mut self, list: &Instruction, call: &Instruction) -> bool {
        let (Op::Array(arguments), Op::Runtime(RuntimeOp::SuperCall, operands)) = (&list.op, &call.op) else {
            return false;
        };
        let is_only_for_call =
            list.target.is_some_and(|it| operands[1] == it.into() && self.usage.reads(it) == 1);
        let Some(functions) = self.direct_callees(call).filter(|_| is_only_for_call) else {
            return false;
        };
        self.begin(call.span);
        let [parent, new_target] = [0, 2].map(|at| self.value(&operands[at]).operand());
        let (arguments, line) = (Arguments::Listed(self.values(arguments)), self.line_argument());
        let (slice, site) = (arguments.slice(), self.site(SiteKind::Load, &"prototype".into()));
        let otherwise = quote! {
            cx.line = #line;
            let args = cx.array(#slice);
            language::super_call(cx, #parent, args, #new_target)
        };
        let condition = Some(quote!(#new_target.is_object()));
        let manner =
            Manner::Construct { receiver: quote!(#new_target.new_receiver(cx, #line, #site)), new_target };
        let dispatch =
            self.dispatch(&functions, &Direct { closure: parent, manner, arguments, condition }, otherwise);
        let result = self.unwrapped(Repr::Value, dispatch);
        match call.target {
            Some(target) => self.assign(target, result, "this"),
            None => self.push(quote!(#result;)),
        }
        true
    }

    fn dispatch(
        &mut self,
        functions: &[FunctionRef],
        direct: &Direct,
        otherwise: TokenStream,
    ) -> TokenStream {
        self.flush();
        let (line, at) = (self.line_argument(), self.position().into_iter().collect::<Vec<_>>());
        // The callee leaves its own line behind.
        self.stored_line = None;
        let (Direct { closure, manner, condition, .. }, calls) =
            (direct, self.unit.settings.plan.calls.of(self.reference));
        let branches = functions.iter().map(|&function| {
            let (mut tests, code) =
                (Vec::from_iter(condition.clone()), self.unit.code_path(function, self.part));
            let call = match calls.frameless.get(&(self.line, function)).copied().map(Literal::u32_unsuffixed)
            {
                Some(path) => self.direct_call(function, direct, quote!(#(#at +)* raw::path(#path))),
                None => {
                    let call = self.direct_call(function, direct, quote!(0));
                    tests.push(quote!(cx.has_stack()));
                    quote!(enter!(cx, #closure.called_at(cx, #line), #call))
                }
            };
            let body = match manner {
                Manner::Construct { receiver, .. } if !self.is_derived(function) => {
                    quote!(construct!(instance = #receiver, #call))
                }
                _ => call,
            };
            quote!(if #closure.runs(&#code) #(&& #tests)* { #body })
        });
        quote!((#(#branches else)* { fast::cold_path(); #otherwise }))
    }

    fn is_derived(&self, function: FunctionRef) -> bool {
        self.unit.placement_of(function).constructor == Constructor::DerivedClass
    }

    fn direct_call(&self, function: FunctionRef, direct: &Direct, position: TokenStream) -> TokenStream {
        let (callee, Direct { closure, arguments, manner, .. }) = (self.unit.placement_of(function), direct);
        let is_near = function.unit == self.unit.index && callee.part == self.part;
        let sites = if is_near { quote!(sites) } else { quote!(#closure.function(cx).sites()) };
        let implicits = callee.implicits.iter().map(|implicit| match (implicit, manner) {
            (Implicit::Position, _) => position.clone(),
            (Implicit::Callee, _) => quote!(#closure.function(cx).value()),
            (Implicit::Scope, _) => quote!(#closure.function(cx).scope()),
            (Implicit::This, Manner::Call { this }) => this.clone(),
            (Implicit::This, _) if !self.is_derived(function) => quote!(instance),
            (Implicit::NewTarget, Manner::Construct { new_target, .. }) => new_target.clone(),
            (Implicit::This | Implicit::NewTarget, _) => quote!(Value::UNDEFINED),
            (Implicit::Args, _) => {
                let slice = arguments.slice();
                quote!(raw::Args::new(#slice))
            }
        });
        let values = implicits.chain((0..callee.parameter_count).map(|position| arguments.get(position)));
        let path = self.unit.function_path(function, self.part);
        quote!(#path(cx, #sites, #(#values),*))
    }
}
