//! The built-ins whose usual case generic code does in line, once it has checked that they are the ones called.

#[derive(Debug, PartialEq, Eq)]
pub struct Intrinsic {
    /// Its owner and its name, such as `Math.floor`. A global function has no owner.
    pub path: &'static str,
    pub arguments: usize,
    /// In the runtime's `intrinsics`.
    pub function: &'static str,
}

/// Hands the table to another macro.
#[macro_export]
macro_rules! with_intrinsics {
    ($consumer:ident) => {
        $consumer! {
            "Array.pop" / 0 = pop;
            "Array.push" / 1 = push;
            "Math.abs" / 1 = abs;
            "Math.floor" / 1 = floor;
            "Math.imul" / 2 = imul;
            "Math.max" / 2 = max;
            "Math.min" / 2 = min;
            "Math.sqrt" / 1 = sqrt;
            "String.charCodeAt" / 1 = char_code_at;
            "Boolean" / 1 = boolean;
            "Number" / 1 = number;
            "String" / 1 = string;
            "isFinite" / 1 = is_finite;
            "isNaN" / 1 = is_nan;
            "parseInt" / 1 = parse_int;
            "parseInt" / 2 = parse_int_in;
        }
    };
}

macro_rules! declare {
    ($($path:literal / $arguments:literal = $function:ident;)*) => {
        pub static INTRINSICS: &[Intrinsic] =
            &[$(Intrinsic { path: $path, arguments: $arguments, function: stringify!($function) }),*];
    };
}

with_intrinsics!(declare);
