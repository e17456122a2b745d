//! Names and comments for generated items. A script's text must stay text in them.

use std::collections::HashSet;

/// Generated items follow the script's style, not the host's lints.
pub const ALLOW: &str = "#[allow(dead_code, missing_docs, nonstandard_style, rustdoc::all, clippy::all, clippy::pedantic, clippy::nursery)]\n";
pub const SERDE: &str = "#[derive(::jsmelt::serde::Serialize, ::jsmelt::serde::Deserialize)]\n#[serde(crate = \"::jsmelt::serde\")]\n";

const LONGEST_NAME: usize = 60;

/// Hands out distinct names for types or variants.
#[derive(Default)]
pub struct TypeNames(HashSet<String>);

impl TypeNames {
    pub fn fresh(&mut self, wish: &str) -> String {
        let mut stem = pascal_case(wish);
        stem.truncate(LONGEST_NAME);
        // Generated functions and serde's derives have type parameters of one letter.
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic())
            || matches!(&*stem, "Self" | "T" | "S" | "D")
        {
            stem.insert(0, 'V');
        }
        let names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        names.into_iter().find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }
}

pub fn pascal_case(name: &str) -> String {
    let word = |word: &str| {
        let is_shouted = name.len() > 3 && !name.contains(|letter: char| letter.is_ascii_lowercase());
        word[..1].to_ascii_uppercase()
            + &if is_shouted { word[1..].to_ascii_lowercase() } else { word[1..].to_owned() }
    };
    name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).map(word).collect()
}

/// Attributes for a comment. rustdoc would run a code block in it as a test, so each is marked as text.
pub fn doc(comment: &str) -> String {
    let (mut attributes, mut is_code) = (String::new(), false);
    for line in comment.lines() {
        let defused = |line: &str| line.replace("```", "` ` `").replace("~~~", "~ ~ ~");
        let line = match (line.trim_start().starts_with("```"), is_code) {
            (true, _) => {
                is_code = !is_code;
                if is_code { "```text" } else { "```" }.to_owned()
            }
            (false, true) => defused(line),
            (false, false) => defused(&Vec::from_iter(line.split_whitespace()).join(" ")),
        };
        attributes += &format!("#[doc = {:?}]\n", format!(" {}", line.replace('\r', " ")));
    }
    attributes + if is_code { "#[doc = \" ```\"]\n" } else { "" }
}
