//! The sites of one Rust module of emitted code, which a realm makes all at once.
//!
//! An empty site of any kind is all zeros, but for a last word that points to its name or names. The kinds
//! that have such a word are all of one size, so making sites takes no code for each.

use std::cell::Cell;

use crate::{LayoutTable, Realm, Value};

/// The size of a site that has a name or a list of names.
const SITE_WORDS: usize = 5;

/// One Rust module of emitted code. Each realm makes its sites on first use.
pub struct SiteTable {
    /// The script's name in stack traces.
    pub file: &'static str,
    /// The text of the script's functions. It refers to a static, or rustc would copy it into every module.
    pub text: &'static &'static str,
    pub literals: &'static [&'static str],
    /// The name of each site that has one.
    pub names: &'static [&'static str],
    /// The names of each site that has a list.
    pub lists: &'static [&'static [&'static str]],
    /// The size of the struct, which ends with the sites that have neither.
    pub size: usize,
    /// What a line number with [`INLINED`] set stands for.
    pub inlined: &'static &'static [InlinedLine],
    pub layouts: &'static LayoutTable,
}

/// A function's name, its file, a line in it, and the line of the call in whose place it was inlined.
pub type InlinedLine = (&'static str, &'static str, u32, u32);

/// Declares a struct with a field for each string literal and each site of an emitted module, and
/// the table that describes it.
#[macro_export]
macro_rules! sites {
    (
        $file:expr, $source:expr, $inlined:expr, $layouts:expr;
        $($literal:ident $text:literal,)*;
        $($named:ident: $named_kind:ident $name:literal,)*;
        $($listed:ident: $listed_kind:ident $list:tt,)*;
        $($unnamed:ident: $unnamed_kind:ident,)*
    ) => {
        #[repr(C)]
        pub struct Sites {
            layouts: $crate::Layouts,
            $($literal: $crate::Value,)*
            $($named: $crate::site::named::$named_kind,)*
            $($listed: $crate::site::listed::$listed_kind,)*
            $($unnamed: $crate::site::unnamed::$unnamed_kind,)*
        }
        static SITES: $crate::SiteTable = $crate::SiteTable {
            file: $file,
            text: &$source,
            inlined: &$inlined,
            layouts: &$layouts,
            literals: &[$($text),*],
            names: &[$($name),*],
            lists: &[$(&$list),*],
            size: ::core::mem::size_of::<Sites>(),
        };
    };
}

macro_rules! export {
    ($($naming:ident { $($(#[$doc:meta])* $kind:ident = $type:ident,)* })*) => {
        /// The type of each kind of site. [`sites!`](crate::sites) finds it in the module for its naming, so
        /// a site with the wrong sort of name does not compile.
        pub mod site {
            pub use crate::cache::{$($($type,)*)*};
            $(pub mod $naming {
                pub use super::{$($type as $kind),*};
            })*
        }
        $($(const _: () = assert!(export!(@fits $naming site::$type));)*)*
    };
    (@fits unnamed $type:ty) => { align_of::<$type>() == 8 };
    (@fits $naming:ident $type:ty) => { size_of::<$type>() == SITE_WORDS * 8 && align_of::<$type>() == 8 };
}

jsmelt_abi::with_site_kinds!(export);

/// The memory of one realm's `Sites` struct.
pub(crate) type SiteStorage = Box<[Cell<u64>]>;

impl Realm {
    /// The struct that `table` describes.
    pub(crate) fn sites_of(&mut self, table: &'static SiteTable) -> *const () {
        if let Some(storage) = self.sites.get(&std::ptr::from_ref(table)) {
            return storage.as_ptr().cast();
        }
        let mut words = Vec::with_capacity(table.size / 8);
        words.extend(self.layouts_of(table.layouts).to_words().map(Cell::new));
        words.extend(
            table.literals.iter().map(|text| Cell::new(Value::from(self.permanent_atom(text)).bits())),
        );
        let names = table.names.iter().map(|name| std::ptr::from_ref(name) as u64);
        let lists = table.lists.iter().map(|list| std::ptr::from_ref(list) as u64);
        for last in names.chain(lists) {
            words.resize(words.len() + SITE_WORDS - 1, Cell::new(0));
            words.push(Cell::new(last));
        }
        words.resize(table.size / 8, Cell::new(0));
        self.sites.entry(table).or_insert(words.into()).as_ptr().cast()
    }
}
