//! `js!`: counts the words of the command line's arguments, with the script written in place.

use jsmelt::js;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize)]
struct Count {
    word: String,
    times: u32,
}

fn commonest(text: &str, limit: usize) -> jsmelt::Result<Vec<Count>> {
    // Rust's tokenizer refuses this regular expression, so it goes in a raw string.
    let words: Vec<String> = js!(r"text.toLowerCase().match(/\p{Letter}+/gu) ?? []", text = text)?;
    js! {
        const counts = new Map();
        for (const word of @{words}) counts.set(word, (counts.get(word) ?? 0) + 1);
        [...counts]
            .map(([word, times]) => ({ word, times }))
            .sort((a, b) => b.times - a.times)
            .slice(0, @{limit})
    }
}

fn main() -> jsmelt::Result<()> {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    for Count { word, times } in commonest(&text, 10)? {
        println!("{times:4} {word}");
    }
    Ok(())
}

#[test]
fn counts_words_whatever_their_case() {
    assert_eq!(commonest("Un été, un ÉTÉ, un hiver", 1).unwrap(), [Count { word: "un".into(), times: 3 }]);
}
