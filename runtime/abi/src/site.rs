//! The kinds of site. A site is the memory that one place in emitted code has in each realm.

/// Hands the kinds to another macro, each with its type in the runtime, and grouped by [`Naming`].
#[macro_export]
macro_rules! with_site_kinds {
    ($consumer:ident) => {
        $consumer! {
            named {
                /// Reads an own property.
                Load = LoadSite,
                /// Reads a property that may be inherited.
                Inherited = InheritedSite,
                /// Reads the `length` of what is neither an array nor a string.
                Length = LengthSite,
                /// Finds a getter and a setter.
                Accessor = AccessorSite,
                /// Reads a method, whichever it is.
                Method = MethodSite,
                /// Holds an inherited closure of one function.
                Way = WaySite,
                /// Reads a property that is set once on one object.
                Constant = ConstantSite,
                /// Assigns to a property, which may be new.
                Store = StoreSite,
                /// Assigns to a property that is there.
                Replace = ReplaceSite,
                /// Reads a global variable.
                Global = GlobalSite,
                /// Assigns to a global variable.
                SetGlobal = SetGlobalSite,
                /// Recognises the built-in of its name.
                Builtin = BuiltinSite,
            }
            listed {
                /// Checks that assigning to its names would only add them.
                Additions = AdditionsSite,
                /// Makes an object with all of its first properties.
                Blueprint = BlueprintSite,
            }
            unnamed {
                /// Makes an object literal.
                Literal = LiteralSite,
                /// Reads or assigns to a private field.
                Private = PrivateSite,
                /// Defines a public or private field.
                Define = DefineSite,
                /// Holds what several lookups from one object find.
                Path = PathSite,
                /// Counts how often a function's guards have failed.
                Debt = DebtSite,
            }
        }
    };
}

/// How many names a site has at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Named,
    Listed,
    Unnamed,
}

macro_rules! declare {
    (
        named { $($(#[$named_doc:meta])* $named:ident = $_named:ident,)* }
        listed { $($(#[$listed_doc:meta])* $listed:ident = $_listed:ident,)* }
        unnamed { $($(#[$unnamed_doc:meta])* $unnamed:ident = $_unnamed:ident,)* }
    ) => {
        /// What a site is for. Emitted code declares a site with the name of its variant.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum SiteKind {
            $($(#[$named_doc])* $named,)*
            $($(#[$listed_doc])* $listed,)*
            $($(#[$unnamed_doc])* $unnamed,)*
        }

        impl SiteKind {
            pub fn naming(self) -> Naming {
                match self {
                    $(SiteKind::$named)|* => Naming::Named,
                    $(SiteKind::$listed)|* => Naming::Listed,
                    $(SiteKind::$unnamed)|* => Naming::Unnamed,
                }
            }
        }
    };
}

with_site_kinds!(declare);
