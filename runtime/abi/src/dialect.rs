//! The languages that jsmelt compiles.

use std::fmt;
use std::str::FromStr;

/// The language of a source, or of a context. A context runs only scripts compiled for its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// JavaScript.
    #[default]
    Js,
    /// The strict subset of JavaScript that holds its own compiler.
    Sjs,
    /// 32-bit ints, strings and objects.
    SmallJs,
    /// Banana Script: JSON's types and functions, with no implicit conversion.
    Banana,
}

impl Dialect {
    /// How each is displayed and parsed, in the order of the variants.
    pub const NAMES: [&str; 4] = ["js", "sjs", "smalljs", "banana"];
    const ALL: [Dialect; 4] = [Dialect::Js, Dialect::Sjs, Dialect::SmallJs, Dialect::Banana];
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|dialect| dialect.to_string() == name);
        found.ok_or_else(|| format!("unknown dialect `{name}`: use one of {}", Self::NAMES.join(", ")))
    }
}
