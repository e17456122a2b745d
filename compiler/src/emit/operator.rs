//! Operators: plain Rust where the types are proved, and the runtime's operations elsewhere.

use jsmelt_abi::SiteKind;
use jsmelt_ir::{BinaryOp, Constant, Instruction, Op, Operand, UnaryOp};
use jsmelt_opt::infer::Prediction;
use proc_macro2::TokenStream;
use quote::quote;

use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::identifier;
use crate::analysis::types::Type;

/// The runtime's method for an operator, and Rust's own symbol.
fn spelling(operator: BinaryOp) -> (&'static str, TokenStream) {
    match operator {
        BinaryOp::Add => ("add", quote!(+)),
        BinaryOp::Subtract => ("sub", quote!(-)),
        BinaryOp::Multiply => ("mul", quote!(*)),
        BinaryOp::Divide => ("div", quote!(/)),
        BinaryOp::Remainder => ("rem", quote!(%)),
        BinaryOp::Exponent => ("pow", quote!()),
        BinaryOp::BitAnd => ("bit_and", quote!(&)),
        BinaryOp::BitOr => ("bit_or", quote!(|)),
        BinaryOp::BitXor => ("bit_xor", quote!(^)),
        BinaryOp::ShiftLeft => ("shl", quote!(<<)),
        BinaryOp::ShiftRight => ("shr", quote!(>>)),
        BinaryOp::ShiftRightUnsigned => ("shr_unsigned", quote!(>>)),
        BinaryOp::Less => ("less", quote!(<)),
        BinaryOp::LessOrEqual => ("less_or_equal", quote!(<=)),
        BinaryOp::Greater => ("greater", quote!(>)),
        BinaryOp::GreaterOrEqual => ("greater_or_equal", quote!(>=)),
        BinaryOp::LooseEqual | BinaryOp::LooseNotEqual => ("equals", quote!(==)),
        BinaryOp::StrictEqual | BinaryOp::StrictNotEqual => ("is", quote!(==)),
        BinaryOp::In => ("is_in", quote!()),
        BinaryOp::InstanceOf => ("instance_of", quote!()),
    }
}

fn is_negated(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::LooseNotEqual | BinaryOp::StrictNotEqual)
}

fn is_relation(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual)
}

fn infix(repr: Repr, left: &Expression, operator: BinaryOp, right: &Expression) -> Expression {
    let (left, symbol, right) = (left.operand(), spelling(operator).1, right.operand());
    Expression::compound(repr, quote!(#left #symbol #right))
}

/// The narrowest type that holds both of two unboxed numbers.
fn common_repr(left: Repr, right: Repr) -> Repr {
    [Repr::F64, Repr::I64].into_iter().find(|&wide| left == wide || right == wide).unwrap_or(Repr::I32)
}

impl FunctionEmitter<'_> {
    pub fn unary(&mut self, op: &Op, operator: UnaryOp, operand: &Operand) -> Expression {
        let (result, value) = (self.types.result(op).repr(), self.leading(operand));
        let one = Expression::number(Repr::I32, 1.0);
        let method = match operator {
            UnaryOp::Not => return value.truth().negated(),
            UnaryOp::ToNumber | UnaryOp::ToNumeric if value.repr.is_number() => return value,
            UnaryOp::Increment if result.is_number() => {
                return self.arithmetic(result, value, BinaryOp::Add, one);
            }
            UnaryOp::Decrement if result.is_number() => {
                return self.arithmetic(result, value, BinaryOp::Subtract, one);
            }
            UnaryOp::Negate if result.is_number() => {
                let repr = common_repr(value.repr, result);
                let value = value.into_repr(repr).operand();
                return Expression::compound(repr, quote!(-#value)).into_repr(result);
            }
            UnaryOp::BitNot if result.is_number() => {
                let value = self.int32(value).operand();
                return Expression::compound(Repr::I32, quote!(!#value));
            }
            UnaryOp::IsNullish => "is_nullish",
            UnaryOp::IsObject => "is_object",
            UnaryOp::IsEmpty => "is_empty",
            UnaryOp::TypeOf => "type_of",
            UnaryOp::ToNumber => "plus",
            UnaryOp::ToNumeric => "numeric_of",
            UnaryOp::Increment => "increment",
            UnaryOp::Decrement => "decrement",
            UnaryOp::Negate => "negate",
            UnaryOp::BitNot => "bit_not",
        };
        let (value, name, method) = (value.boxed().operand(), method, identifier(method));
        match operator {
            _ if result == Repr::Bool => Expression::atom(result, quote!(#value.#method())),
            UnaryOp::TypeOf => Expression::value(quote!(#value.#method(cx))),
            _ => self.checked(Repr::Value, value, name, quote!()),
        }
    }

    pub fn binary(
        &mut self,
        instruction: &Instruction,
        operator: BinaryOp,
        left: &Operand,
        right: &Operand,
    ) -> Expression {
        let is_nullish =
            |operand: &Operand| matches!(operand, Operand::Constant(Constant::Undefined | Constant::Null));
        if matches!(operator, BinaryOp::LooseEqual | BinaryOp::LooseNotEqual)
            && (is_nullish(left) || is_nullish(right))
        {
            let other = self.receiver(if is_nullish(left) { right } else { left });
            let outcome = Expression::atom(Repr::Bool, quote!(#other.is_nullish()));
            return if is_negated(operator) { outcome.negated() } else { outcome };
        }
        let is_small_constant = |operand: &Operand| {
            matches!(
                operand,
                Operand::Constant(Constant::Undefined | Constant::Null | Constant::Empty | Constant::Bool(_))
            )
        };
        let compares_bits = is_small_constant(left) || is_small_constant(right);
        // `in` stores its line first, which a direct call on its left would then overwrite.
        let left = if operator == BinaryOp::In { self.operand(left) } else { self.leading(left) };
        let (is_double, right) = (*self.prediction(instruction) == Prediction::Double, self.operand(right));
        let result = match (self.types.result(&instruction.op), instruction.target.map(|it| self.repr(it))) {
            // The optimiser may know more of a result than the types of its operands show.
            (Type::Number, Some(wanted)) if wanted.is_number() && self.is_optimized => wanted,
            (Type::Integer(_), Some(Repr::I32)) if self.is_optimized => Repr::I32,
            (Type::Number, _) if is_double => Repr::F64,
            (proven, _) => proven.repr(),
        };
        if result.is_number() {
            return self.arithmetic(result, left, operator, right);
        }
        let is_strict = matches!(operator, BinaryOp::StrictEqual | BinaryOp::StrictNotEqual);
        let is_comparison = result == Repr::Bool && !matches!(operator, BinaryOp::In | BinaryOp::InstanceOf);
        let outcome = if is_comparison && left.repr.is_number() && right.repr.is_number() {
            let repr = common_repr(left.repr, right.repr);
            infix(result, &left.into_repr(repr), operator, &right.into_repr(repr))
        } else if is_relation(operator)
            && [left.repr, right.repr].contains(&Repr::F64)
            && !self.unit.settings.may_see_bigint
        {
            let (left, right) = (self.double(left), self.double(right));
            infix(result, &left, operator, &right)
        } else if is_strict && compares_bits {
            infix(result, &left.boxed(), operator, &right.boxed())
        } else {
            let (left, method, right) = (left.boxed().operand(), spelling(operator).0, right.boxed());
            let site = (operator == BinaryOp::InstanceOf)
                .then(|| self.site(SiteKind::Load, &"prototype".into()))
                .into_iter();
            match operator {
                _ if is_strict => Expression::atom(result, quote!(#left.is(cx, #right))),
                BinaryOp::Add if is_double => self.checked(result, left, "add_doubles", quote!(#right)),
                BinaryOp::In => self.fallible(result, quote!(#left.is_in(cx, #right))),
                _ => self.checked(result, left, method, quote!(#(#site,)* #right)),
            }
        };
        if is_negated(operator) { outcome.negated() } else { outcome }
    }

    /// An operator whose result is proved to be an unboxed number.
    fn arithmetic(
        &mut self,
        result: Repr,
        left: Expression,
        operator: BinaryOp,
        right: Expression,
    ) -> Expression {
        use BinaryOp::*;
        if let BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned = operator {
            let (left, right) = (self.int32(left), self.int32(right));
            return bitwise(result, left, operator, right);
        }
        if result.is_integer() {
            let repr = common_repr(result, common_repr(left.repr, right.repr));
            return infix(repr, &left.into_repr(repr), operator, &right.into_repr(repr)).into_repr(result);
        }
        let (left, right) = (self.double(left), self.double(right));
        match operator {
            Remainder => Expression::atom(result, quote!(number::remainder(#left, #right))),
            Exponent => Expression::atom(result, quote!(number::exponentiate(#left, #right))),
            _ => infix(result, &left, operator, &right),
        }
    }

    /// ToNumber.
    fn double(&mut self, value: Expression) -> Expression {
        let receiver = value.operand();
        if value.repr == Repr::Value {
            self.checked(Repr::F64, receiver, "number_of", quote!())
        } else {
            value.into_repr(Repr::F64)
        }
    }

    /// ToInt32.
    fn int32(&mut self, value: Expression) -> Expression {
        let receiver = value.operand();
        match (value.repr, value.constant()) {
            (Repr::I64, Some(constant)) => Expression::number(Repr::I32, f64::from(constant as i64 as i32)),
            (Repr::F64, _) => Expression::atom(Repr::I32, quote!(number::to_int32(#value))),
            (Repr::Value, _) => self.checked(Repr::I32, receiver, "int32_of", quote!()),
            _ => value.into_repr(Repr::I32),
        }
    }

    /// Writes `typeof x === "…"` as one test, if these two instructions are that.
    pub fn type_test(&mut self, first: &Instruction, second: &Instruction) -> bool {
        use BinaryOp::{LooseEqual, LooseNotEqual, StrictEqual, StrictNotEqual};
        let (Op::Unary(UnaryOp::TypeOf, operand), Some(name), Some(target)) =
            (&first.op, first.target, second.target)
        else {
            return false;
        };
        let Op::Binary(operator @ (LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual), left, right) =
            &second.op
        else {
            return false;
        };
        let ((Operand::Local(compared), Operand::Constant(Constant::String(wanted)))
        | (Operand::Constant(Constant::String(wanted)), Operand::Local(compared))) = (left, right)
        else {
            return false;
        };
        let test = match wanted.to_string().as_str() {
            _ if *compared != name || self.usage.reads(name) != 1 => return false,
            "boolean" => "is_bool".to_owned(),
            "function" => "is_callable".to_owned(),
            "object" => "has_object_type".to_owned(),
            kind @ ("undefined" | "number" | "string" | "symbol" | "bigint") => format!("is_{kind}"),
            _ => return false,
        };
        self.begin(first.span);
        let (operand, test) = (self.receiver(operand), identifier(&test));
        let outcome = Expression::atom(Repr::Bool, quote!(#operand.#test()));
        self.assign(target, if is_negated(*operator) { outcome.negated() } else { outcome }, "has_type");
        true
    }
}

fn bitwise(result: Repr, left: Expression, operator: BinaryOp, right: Expression) -> Expression {
    if matches!(operator, BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor) {
        return infix(Repr::I32, &left, operator, &right);
    }
    let count = match right.constant() {
        Some(count) => Expression::number(Repr::I32, f64::from(count as i32 & 31)),
        None => infix(Repr::I32, &right, BinaryOp::BitAnd, &Expression::number(Repr::I32, 31.0)),
    };
    // These functions give a literal on the left its type, which the shift operators would not.
    match operator {
        BinaryOp::ShiftRightUnsigned => {
            let unsigned = Expression::atom(Repr::I64, quote!(i32::cast_unsigned(#left)));
            infix(Repr::I64, &unsigned, operator, &count).cast(result)
        }
        _ if left.constant().is_some() => infix(Repr::I32, &left.cast(Repr::I32), operator, &count),
        _ => infix(Repr::I32, &left, operator, &count),
    }
}
