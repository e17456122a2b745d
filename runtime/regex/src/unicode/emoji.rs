//! The properties of strings, all of which are sets of emoji. `icu_properties` has only the first.

use icu_properties::props::{BasicEmoji, Emoji, EmojiModifierBase};
use icu_properties::{CodePointSetData, EmojiSetData};

const SELECTOR: u32 = 0xFE0F;
const JOINER: u32 = 0x200D;
const TONES: std::ops::RangeInclusive<u32> = 0x1F3FB..=0x1F3FF;
/// A family can take a tone, but no such sequence is recommended.
const FAMILY: u32 = 0x1F46A;

/// Each first letter of a region that has a flag, and the second letters that go with it.
const REGIONS: &str = include_str!("regions.txt");
/// `+` is the joiner, `'` the variation selector, `~` any tone, and `^` any but the one before.
const JOINED: &str = include_str!("joined.txt");

type Sequences = Vec<Vec<u32>>;
type Property = (&'static str, fn() -> Sequences);

pub fn sequences(name: &str) -> Option<Sequences> {
    let properties: [Property; 6] = [
        ("Basic_Emoji", basic),
        ("Emoji_Keycap_Sequence", || {
            "#*0123456789".chars().map(|key| vec![key.into(), SELECTOR, 0x20E3]).collect()
        }),
        ("RGI_Emoji_Flag_Sequence", flags),
        ("RGI_Emoji_Modifier_Sequence", toned),
        ("RGI_Emoji_Tag_Sequence", tagged),
        ("RGI_Emoji_ZWJ_Sequence", || JOINED.split_whitespace().flat_map(expand).collect()),
    ];
    let chosen = properties.into_iter().filter(|(property, _)| name == *property || name == "RGI_Emoji");
    Some(Vec::from_iter(chosen.flat_map(|(_, members)| members()))).filter(|all| !all.is_empty())
}

fn basic() -> Sequences {
    let spellings = |letter: char| [String::from(letter), format!("{letter}\u{FE0F}")];
    let candidates = CodePointSetData::new::<Emoji>()
        .iter_ranges()
        .flatten()
        .filter_map(char::from_u32)
        .flat_map(spellings);
    let members = candidates.filter(|text| EmojiSetData::new::<BasicEmoji>().contains_str(text));
    members.map(|text| text.chars().map(u32::from).collect()).collect()
}

fn flags() -> Sequences {
    let indicator = |letter: u8| 0x1F1E6 + u32::from(letter - b'A');
    let of_line = |line: &'static str| {
        line.bytes().skip(2).map(move |second| vec![indicator(line.as_bytes()[0]), indicator(second)])
    };
    REGIONS.lines().flat_map(of_line).collect()
}

fn toned() -> Sequences {
    let bases =
        CodePointSetData::new::<EmojiModifierBase>().iter_ranges().flatten().filter(|&base| base != FAMILY);
    bases.flat_map(|base| TONES.map(move |tone| vec![base, tone])).collect()
}

fn tagged() -> Sequences {
    let spell = |region: &str| {
        [0x1F3F4].into_iter().chain(region.bytes().chain([0x7F]).map(|it| 0xE0000 + u32::from(it))).collect()
    };
    ["gbeng", "gbsct", "gbwls"].map(spell).into()
}

fn expand(pattern: &str) -> Sequences {
    pattern.chars().fold(vec![Vec::new()], |starts, symbol| {
        let choices = match symbol {
            '+' => JOINER..=JOINER,
            '\'' => SELECTOR..=SELECTOR,
            '~' | '^' => TONES,
            _ => symbol.into()..=symbol.into(),
        };
        let pairs = starts.iter().flat_map(|start| choices.clone().map(move |next| (start, next)));
        pairs
            .filter(|(start, next)| symbol != '^' || !start.contains(next))
            .map(|(start, next)| [start, &[next][..]].concat())
            .collect()
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn the_tables_have_every_recommended_emoji_and_no_other() {
        let spell = |codes: Vec<u32>| codes.into_iter().filter_map(char::from_u32).collect::<String>();
        let ours = BTreeSet::from_iter(super::sequences("RGI_Emoji").unwrap().into_iter().map(spell));
        let toned = emojis::iter().flat_map(|emoji| emoji.skin_tones().into_iter().flatten().chain([emoji]));
        let components = (0x1F3FB..=0x1F3FF).chain(0x1F9B0..=0x1F9B3).map(|code| spell(vec![code]));
        let theirs = BTreeSet::from_iter(toned.map(|emoji| emoji.as_str().to_string()).chain(components));
        assert_eq!(Vec::from_iter(ours.symmetric_difference(&theirs)), Vec::<&String>::new());
    }
}
