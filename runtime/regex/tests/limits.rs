//! Patterns and texts that are too large, too deep or too slow end in an error, and spare the machine.

use std::time::Instant;

use jsmelt_regex::machine::{Halt, Machine};
use jsmelt_regex::{Flags, Regex, SyntaxError};

fn parse(source: &str) -> Result<Regex, SyntaxError> {
    Regex::new(source.encode_utf16().collect(), Flags::default())
}

fn find(machine: &mut Machine, source: &str, text: &str) -> Result<Option<[u32; 2]>, Halt> {
    let found = parse(source).unwrap().find(machine, text.as_bytes(), 0, false)?;
    Ok(found.then(|| [machine.registers[0], machine.registers[1]]))
}

#[test]
fn a_deadline_stops_each_kind_of_slow_search() {
    let long = "a".repeat(100_000);
    let slow = [
        (r"^(a*)*\1$", format!("{}!", &long[..100])),
        (r"(?<=\d(a*)*)!", format!("{}!", &long[..100])),
        (r"(?:(?:(x?){99999}){99999}){99999}\d", "1".to_owned()),
        (r"a[ab]*?[c-x]", long.clone()),
        (r"(?=[ab]*)a\b\w", long),
    ];
    let mut machine = Machine::default();
    machine.deadline = Some(Instant::now());
    machine.alert.raise();
    for (source, text) in slow {
        assert_eq!(find(&mut machine, source, &text), Err(Halt::Deadline), "{source}");
    }
    machine.deadline = None;
    assert_eq!(find(&mut machine, "(a|ab)c", "xabc"), Ok(Some([1, 4])));
}

#[test]
fn backtracking_stays_within_its_memory() {
    let (mut machine, text) = (Machine::default(), "ab".repeat(50_000));
    assert_eq!(find(&mut machine, "(a|ab|b)*$", &text), Ok(Some([0, 100_000])));
    machine.memory_limit = 1 << 16;
    assert_eq!(find(&mut machine, "(a|ab|b)*$", &text), Err(Halt::TooDeep));
    assert_eq!(find(&mut machine, "(a|ab|b)*$", "abab"), Ok(Some([0, 4])));
}

#[test]
fn a_pattern_may_be_long_but_not_deep() {
    let words: Vec<_> = (0..200_000).map(|word| format!("w{word};")).collect();
    assert_eq!(find(&mut Machine::default(), &words.join("|"), "w w199999;"), Ok(Some([2, 10])));
    let nested = |depth| format!("{}a{}", "(?:b|".repeat(depth), ")+?".repeat(depth));
    assert_eq!(find(&mut Machine::default(), &nested(250), "xa"), Ok(Some([1, 2])));
    assert!(parse(&nested(100_000)).is_err());
    assert!(parse(&"()".repeat(32_767)).is_ok());
    assert!(parse(&"()".repeat(32_768)).is_err());
}
