//! The likely results of the operators.

use jsmelt_ir::{BinaryOp, Constant, Operand, UnaryOp};

use crate::hints::Kinds;

/// A product with a constant this large is probably a hash or a random number, and overflows.
const LARGE_FACTOR: f64 = 65536.0;

/// The kinds after ToNumeric.
fn numeric(kinds: Kinds) -> Kinds {
    let known = kinds.within(Kinds::NUMERIC | Kinds::RARE);
    let is_vague = kinds.meets(Kinds::UNKNOWN)
        || known == Kinds::NONE && kinds.meets(Kinds::STRING | Kinds::OBJECTS | Kinds::BOOL);
    if is_vague { known | Kinds::NUMBER } else { known }
}

/// Two int32s are taken to give one.
fn combine(left: Kinds, right: Kinds) -> Kinds {
    let (left, right) = (numeric(left), numeric(right));
    if left == Kinds::NONE || right == Kinds::NONE { Kinds::NONE } else { left | right }
}

pub fn unary(operator: UnaryOp, operand: Kinds) -> Kinds {
    match operator {
        UnaryOp::Not | UnaryOp::IsNullish | UnaryOp::IsObject | UnaryOp::IsEmpty => Kinds::BOOL,
        UnaryOp::TypeOf => Kinds::STRING,
        UnaryOp::BitNot => Kinds::INT,
        _ => numeric(operand),
    }
}

/// `accumulates` says that the result goes back into the left operand.
pub fn binary(
    operator: BinaryOp,
    operands: [&Operand; 2],
    [left, right]: [Kinds; 2],
    accumulates: bool,
) -> Kinds {
    use BinaryOp::*;
    let constant = |operand: &Operand| {
        if let Operand::Constant(Constant::Number(number)) = operand { Some(*number) } else { None }
    };
    let beyond_int = |kinds: Kinds, wider: Kinds| if kinds.meets(Kinds::INT) { kinds | wider } else { kinds };
    let bigint = (left | right).within(Kinds::RARE);
    match operator {
        Add if left == Kinds::STRING || right == Kinds::STRING => Kinds::STRING,
        Add | Subtract => {
            let text = if operator == Add { (left | right).within(Kinds::STRING) } else { Kinds::NONE };
            let vague = if operator == Add { left.within(right).within(Kinds::UNKNOWN) } else { Kinds::NONE };
            let sum = combine(left.without(text), right.without(text));
            text | vague
                | if accumulates && constant(operands[1]).is_none() {
                    beyond_int(sum, Kinds::WHOLE)
                } else {
                    sum
                }
        }
        Multiply
            if accumulates
                || operands.into_iter().filter_map(constant).any(|factor| factor.abs() > LARGE_FACTOR) =>
        {
            beyond_int(combine(left, right), Kinds::DOUBLE)
        }
        Multiply => combine(left, right),
        // A large modulus suggests a hash, whose doubles are whole.
        Remainder
            if constant(operands[1]).is_some_and(|divisor| {
                divisor.fract() == 0.0 && (divisor > LARGE_FACTOR || !left.meets(Kinds::DOUBLE))
            }) && left.meets(Kinds::INT | Kinds::WHOLE) =>
        {
            right
        }
        Remainder => combine(left, right),
        Divide | Exponent => Kinds::DOUBLE | bigint,
        ShiftRightUnsigned if constant(operands[1]).is_none_or(|count| count == 0.0) => {
            Kinds::INT | Kinds::WHOLE
        }
        BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned => Kinds::INT | bigint,
        _ => Kinds::BOOL,
    }
}

/// The bits of the number that an operator makes of two constants, as programs do of their flags.
pub fn of_flags(operator: BinaryOp, operands: Option<(u64, u64)>) -> Option<u64> {
    let (left, right) = operands?;
    let int = |bits: u64| Some(f64::from_bits(bits) as i32).filter(|&int| f64::from(int).to_bits() == bits);
    let result = match (operator, int(left)?, int(right)?) {
        (BinaryOp::BitOr, left, right) => left | right,
        (BinaryOp::ShiftLeft, left, right) => left << (right & 31),
        _ => return None,
    };
    Some(f64::from(result).to_bits())
}
