//! The long tail of operations, each a plain call into the runtime.
//!
//! Every one is a function `fn(&mut Realm, Value, …) -> Result<Value>` with one `Value` per
//! operand. The emitter and the interpreter both work from the table here, so a new operation needs
//! only a row and its function.

/// What is known about the result of a [`RuntimeOp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Any,
    Bool,
    Int32,
    String,
}

/// Passes the table of runtime operations to the macro `$consumer`. A row gives the variant, the
/// function's path under `jsmelt::raw`, its operands and the kind of its result.
#[macro_export]
macro_rules! runtime_ops {
    ($consumer:ident) => {
        $consumer! {
            ToString = ops::to_string(value) -> String;
        }
    };
}

macro_rules! define_runtime_op {
    ($($variant:ident = $module:ident::$function:ident($($operand:ident),*) -> $kind:ident;)*) => {
        /// An operation that the compiler knows only by its row in [`runtime_ops!`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum RuntimeOp {
            $($variant,)*
        }

        impl RuntimeOp {
            /// The module and function that implement it.
            pub fn path(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$variant => (stringify!($module), stringify!($function)),)*
                }
            }

            pub fn operand_names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$(stringify!($operand)),*],)*
                }
            }

            pub fn result(self) -> ValueKind {
                match self {
                    $(Self::$variant => ValueKind::$kind,)*
                }
            }
        }
    };
}

runtime_ops!(define_runtime_op);
