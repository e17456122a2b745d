//! Rust expressions, and conversions between the Rust types that hold script values.

pub use jsmelt_ir::Repr;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub fn rust_type(repr: Repr) -> TokenStream {
    match repr {
        Repr::I32 => quote!(i32),
        Repr::I64 => quote!(i64),
        Repr::F64 => quote!(f64),
        Repr::Bool => quote!(bool),
        Repr::Value => quote!(Value),
        Repr::View => quote!(fast::View),
        Repr::Record => quote!(raw::Record),
        Repr::Callee => quote!(raw::Callee),
        Repr::Path => quote!(fast::Path),
        Repr::Layout | Repr::Slot => unreachable!("no local holds a {repr:?}"),
    }
}

/// A value for a variable that is assigned before it is read.
pub fn placeholder(repr: Repr) -> TokenStream {
    match repr {
        Repr::I32 | Repr::I64 => quote!(0),
        Repr::F64 => quote!(0.0),
        Repr::Bool => quote!(false),
        Repr::Value => quote!(Value::UNDEFINED),
        Repr::View => quote!(fast::View::EMPTY),
        Repr::Record => quote!(raw::Record::placeholder()),
        Repr::Callee => quote!(raw::Callee::PLACEHOLDER),
        Repr::Path => quote!(fast::Path::PLACEHOLDER),
        Repr::Layout | Repr::Slot => unreachable!("no local holds a {repr:?}"),
    }
}

#[derive(Clone)]
pub struct Expression {
    tokens: TokenStream,
    pub repr: Repr,
    /// It needs no parentheses as an operand or a receiver.
    is_atom: bool,
    /// A constant is written afresh in each type, not converted.
    number: Option<f64>,
}

impl ToTokens for Expression {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Expression {
    pub fn atom(repr: Repr, tokens: TokenStream) -> Expression {
        Expression { tokens, repr, is_atom: true, number: None }
    }

    pub fn compound(repr: Repr, tokens: TokenStream) -> Expression {
        Expression { tokens, repr, is_atom: false, number: None }
    }

    pub fn value(tokens: TokenStream) -> Expression {
        Expression::atom(Repr::Value, tokens)
    }

    /// `repr` must be able to hold the number.
    pub fn number(repr: Repr, number: f64) -> Expression {
        let magnitude = number.abs();
        let digits = match repr {
            Repr::I32 => Literal::u32_unsuffixed(magnitude as u32).into_token_stream(),
            Repr::I64 => Literal::i64_suffixed(magnitude as i64).into_token_stream(),
            _ if number.is_nan() => quote!(f64::NAN),
            _ if number.is_infinite() => quote!(f64::INFINITY),
            _ => format!("{magnitude:?}").parse().expect("Rust prints a double as it would read it"),
        };
        let is_negative = number.is_sign_negative() && !number.is_nan();
        let tokens = if is_negative { quote!(-#digits) } else { digits };
        Expression { tokens, repr, is_atom: !is_negative, number: Some(number) }
    }

    pub fn constant(&self) -> Option<f64> {
        self.number
    }

    /// The expression in a form that any operator or method can take.
    pub fn operand(&self) -> TokenStream {
        if self.is_atom { self.tokens.clone() } else { quote!((#self)) }
    }

    /// The same value in another type, which must be able to hold it.
    pub fn into_repr(self, repr: Repr) -> Expression {
        match (self.repr, repr, self.number) {
            _ if self.repr == repr => self,
            (Repr::I64, Repr::Value, Some(_)) => self.into_repr(Repr::F64).into_repr(repr),
            (Repr::I32, Repr::Value, _) => Expression::value(quote!(Value::int(#self))),
            (Repr::I64, Repr::Value, _) => Expression::value(quote!(Value::from(#self))),
            (Repr::F64, Repr::Value, _) => Expression::value(quote!(Value::boxed(#self, cx))),
            (Repr::Bool, Repr::Value, _) => Expression::value(quote!(Value::bool(#self))),
            (Repr::Callee, Repr::Value, _) => {
                let callee = self.operand();
                Expression::compound(repr, quote!(*#callee))
            }
            (.., Some(number)) => Expression::number(repr, number),
            (Repr::I32 | Repr::Bool, ..) => {
                let target = rust_type(repr);
                Expression::atom(repr, quote!(#target::from(#self)))
            }
            (Repr::I64, ..) => self.cast(repr),
            (from, ..) => unreachable!("inference never narrows {from:?} to {repr:?}"),
        }
    }

    pub fn boxed(self) -> Expression {
        self.into_repr(Repr::Value)
    }

    pub fn cast(self, repr: Repr) -> Expression {
        let (operand, target) = (self.operand(), rust_type(repr));
        Expression::compound(repr, quote!(#operand as #target))
    }

    /// ToBoolean.
    pub fn truth(self) -> Expression {
        let operand = self.operand();
        match self.repr {
            Repr::Bool => self,
            Repr::I32 | Repr::I64 => Expression::compound(Repr::Bool, quote!(#operand != 0)),
            Repr::F64 => Expression::compound(Repr::Bool, quote!(f64::abs(#self) > 0.0)),
            _ => Expression::atom(Repr::Bool, quote!(#operand.truthy())),
        }
    }

    /// The opposite of a `bool`.
    pub fn negated(self) -> Expression {
        let operand = self.operand();
        Expression::compound(Repr::Bool, quote!(!#operand))
    }
}
