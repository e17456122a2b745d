//! What patterns need to know of Unicode. The data is that of `icu_properties` and of Rust's library.

mod cases;
mod emoji;

pub use cases::{canonical, with_cases};
pub use emoji::sequences;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup, IdContinue, IdStart, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, PropertyParser};

use crate::set::{self, CharSet};

type Ranges = Box<dyn Iterator<Item = std::ops::RangeInclusive<u32>>>;

pub fn starts_name(letter: char) -> bool {
    matches!(letter, '$' | '_') || CodePointSetData::new::<IdStart>().contains(letter)
}

pub fn continues_name(letter: char) -> bool {
    letter == '$' || CodePointSetData::new::<IdContinue>().contains(letter)
}

/// The members of `\p{name}`. Those above `highest` may be missing, which spares most of the work.
pub fn property(name: &str, highest: u32) -> Option<CharSet> {
    let ranges: Ranges = match name.split_once('=') {
        Some(("General_Category" | "gc", value)) => category(value, highest)?,
        Some((key @ ("Script" | "sc" | "Script_Extensions" | "scx"), value)) => {
            let script = PropertyParser::<Script>::new().get_strict(value)?;
            let members = move || CodePointMapData::<Script>::new().iter_ranges_for_value(script);
            // ICU also names scripts that Unicode has not encoded.
            members().next()?;
            match key {
                "Script" | "sc" => Box::new(members()),
                _ => Box::new(ScriptWithExtensions::new().get_script_extensions_ranges(script)),
            }
        }
        Some(_) => return None,
        None if name == "Any" => Box::new([0..=set::LAST].into_iter()),
        None if name == "ASCII" => Box::new([0..=0x7F].into_iter()),
        None if name == "Assigned" => return Some(property("Unassigned", highest)?.complement()),
        None => {
            let name = if name == "space" { "White_Space" } else { name };
            match CodePointSetData::new_for_ecma262(name.as_bytes()) {
                Some(set) => Box::new(set.iter_ranges()),
                None => category(name, highest)?,
            }
        }
    };
    Some(CharSet::of(&Vec::from_iter(
        ranges.map(|range| range.into_inner()).take_while(|&(first, _)| first <= highest),
    )))
}

fn category(name: &str, highest: u32) -> Option<Ranges> {
    let group = PropertyParser::<GeneralCategoryGroup>::new().get_strict(name)?;
    let all = CodePointMapData::<GeneralCategory>::new().iter_ranges();
    let wanted =
        all.take_while(move |run| *run.range.start() <= highest).filter(move |run| group.contains(run.value));
    Some(Box::new(wanted.map(|run| run.range)))
}
