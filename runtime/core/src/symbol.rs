//! Symbols, and the private names of classes, which are symbols that no script can list.

use crate::heap::{CellRef, Header, Kind};
use crate::{JsString, Key, Realm};

const PRIVATE: u8 = 1;
const REGISTERED: u8 = 2;

#[repr(C)]
struct SymbolCell {
    header: Header,
    description: Option<JsString>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Symbol(pub(crate) CellRef);

impl Symbol {
    pub fn description(self) -> Option<JsString> {
        // SAFETY: a `Symbol` is only made from a symbol cell.
        unsafe { self.0.view::<SymbolCell>() }.description
    }

    pub fn is_private(self) -> bool {
        self.0.header().has_flag(PRIVATE)
    }

    /// Whether `Symbol.for` made it.
    pub fn is_registered(self) -> bool {
        self.0.header().has_flag(REGISTERED)
    }

    pub fn mark_registered(self) {
        self.0.header().set_flag(REGISTERED, true);
    }
}

macro_rules! well_known {
    ($($variant:ident $name:literal)*) => {
        /// The symbols that the language itself looks up.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum WellKnown {
            $($variant,)*
        }

        impl WellKnown {
            pub const ALL: &[WellKnown] = &[$(WellKnown::$variant),*];

            /// Such as `Symbol.iterator`.
            pub const fn description(self) -> &'static str {
                match self {
                    $(WellKnown::$variant => concat!("Symbol.", $name),)*
                }
            }
        }
    };
}

well_known! {
    AsyncDispose "asyncDispose" AsyncIterator "asyncIterator" Dispose "dispose" HasInstance "hasInstance"
    IsConcatSpreadable "isConcatSpreadable" Iterator "iterator" Match "match" MatchAll "matchAll"
    Replace "replace" Search "search" Species "species" Split "split" ToPrimitive "toPrimitive"
    ToStringTag "toStringTag" Unscopables "unscopables"
}

impl Realm {
    pub fn new_symbol(&mut self, description: Option<JsString>) -> Symbol {
        Symbol(self.allocate(0, SymbolCell { header: Header::new(Kind::Symbol, 0, 0, 0), description }))
    }

    pub fn new_private_name(&mut self, description: JsString) -> Symbol {
        let symbol = self.new_symbol(Some(description));
        symbol.0.header().set_flag(PRIVATE, true);
        symbol
    }

    #[inline]
    pub fn symbol(&mut self, which: WellKnown) -> Symbol {
        self.well_known[which as usize].unwrap_or_else(|| self.new_well_known(which))
    }

    pub(crate) fn is_has_instance(&self, key: Key) -> bool {
        key.is_symbol() && key.as_symbol() == self.well_known[WellKnown::HasInstance as usize]
    }

    #[cold]
    fn new_well_known(&mut self, which: WellKnown) -> Symbol {
        let description = self.new_string(which.description());
        let symbol = self.new_symbol(Some(description));
        self.keep_forever(symbol.into());
        *self.well_known[which as usize].insert(symbol)
    }
}
