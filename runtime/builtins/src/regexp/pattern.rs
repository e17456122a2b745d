//! A compiled pattern: the compact matcher where that applies, and regress for the rest.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;

use jsmelt_core::Units;
use regress::Regex;
use rustc_hash::FxHashMap;

use super::machine::{self, CompiledMatcher, Halt, Machine, Scratch, UNSET};
use crate::text;
use jsmelt_ir::regex::flags::Flags;
use jsmelt_ir::regex::{Program, Ranges};

/// Looking through a longer input for units that the compact program cannot take could outlast the match.
const LONGEST_SURVEYED: usize = 2048;

pub struct Pattern {
    source: Vec<u16>,
    pub flags: Flags,
    /// Includes group 0, the whole match.
    pub group_count: usize,
    /// Each name with its group, in order. A name can belong to several groups.
    pub names: Vec<(String, usize)>,
    /// Made on first use, as programs often make many more patterns than they run.
    compact: OnceCell<Option<Program>>,
    /// The Rust that the compiler made of the compact program.
    pub compiled: Cell<Option<CompiledMatcher>>,
    general: OnceCell<Option<Regex>>,
    /// Matches at once wherever it starts, and takes a character only where the pattern fails.
    /// regress has no anchored search, so this keeps a sticky one from scanning ahead.
    rejecter: OnceCell<Option<Regex>>,
}

fn compile_general(source: &[u16], flags: Flags) -> Result<Regex, regress::Error> {
    let options = regress::Flags {
        icase: flags.has(Flags::IGNORE_CASE),
        multiline: flags.has(Flags::MULTILINE),
        dot_all: flags.has(Flags::DOT_ALL),
        no_opt: false,
        unicode: flags.has(Flags::CODE_POINTS),
        unicode_sets: flags.has(Flags::UNICODE_SETS),
    };
    let characters: Vec<u32> = match options.unicode {
        true => char::decode_utf16(source.iter().copied())
            .map(|decoded| decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
            .collect(),
        false => source.iter().map(|&unit| unit.into()).collect(),
    };
    Regex::from_unicode(characters.iter().copied(), options)
}

/// The Latin-1 members of an escape such as `\p{L}`, as regress knows them.
fn property_members(escape: &[u16]) -> Option<Ranges> {
    thread_local!(static KNOWN: RefCell<FxHashMap<Vec<u16>, Ranges>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if !known.contains_key(escape) {
            let runs =
                compile_general(&[escape, &[b'+'.into()]].concat(), Flags::parse([b'u'.into()])?).ok()?;
            let units = Vec::from_iter(0..256);
            let members =
                runs.find_from_utf16(&units, 0).map(|run| (run.start() as u32, run.end() as u32 - 1));
            known.insert(escape.to_vec(), members.collect());
        }
        known.get(escape).cloned()
    })
}

/// Decodes the `\u` escapes in a group's name.
fn decode_name(raw: &[u16]) -> String {
    let raw = String::from_utf16_lossy(raw);
    let mut pieces = raw.split("\\u");
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for piece in pieces {
        let braced = piece.strip_prefix('{').and_then(|piece| piece.split_once('}'));
        let (digits, rest) = braced.or_else(|| piece.split_at_checked(4)).unwrap_or_default();
        let code = u32::from_str_radix(digits, 16).unwrap_or_default();
        match char::from_u32(code) {
            Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
        units.extend(rest.encode_utf16());
    }
    String::from_utf16_lossy(&units)
}

/// The count and the names of a valid pattern's groups, which regress only reveals with a match.
fn scan_groups(source: &[u16], flags: Flags) -> (usize, Vec<(String, usize)>) {
    let bytes = text::to_bytes(Units::Utf16(source));
    let (mut count, mut names, mut class_depth, mut index) = (1, Vec::new(), 0, 0);
    while index < bytes.len() {
        match &bytes[index..] {
            [b'\\', ..] => index += 1,
            [b'[', ..] if class_depth == 0 || flags.has(Flags::UNICODE_SETS) => class_depth += 1,
            [b']', ..] if class_depth > 0 => class_depth -= 1,
            _ if class_depth > 0 => {}
            [b'(', b'?', b'<', rest @ ..] if !matches!(rest, [b'=' | b'!', ..]) => {
                let length = rest.iter().take_while(|&&byte| byte != b'>').count();
                names.push((decode_name(&source[index + 3..][..length]), count));
                count += 1;
            }
            [b'(', next, ..] if *next != b'?' => count += 1,
            _ => {}
        }
        index += 1;
    }
    (count, names)
}

impl Pattern {
    /// Fails with the reason for a syntax error.
    pub fn compile(source: Vec<u16>, flags: Flags) -> Result<Pattern, String> {
        let (general, (group_count, names)) = match jsmelt_ir::regex::groups(&source, flags, property_members)
        {
            Some(groups) => (OnceCell::new(), groups),
            None => {
                let regex = compile_general(&source, flags).map_err(|error| error.text)?;
                (Some(regex).into(), scan_groups(&source, flags))
            }
        };
        Ok(Pattern {
            source,
            flags,
            group_count,
            names,
            compact: OnceCell::new(),
            compiled: Cell::new(None),
            general,
            rejecter: OnceCell::new(),
        })
    }

    #[inline]
    fn compact(&self) -> Option<&Program> {
        self.compact.get_or_init(|| Program::compile(&self.source, self.flags, property_members)).as_ref()
    }

    /// The compact program, if it is right for this input.
    #[inline]
    fn compact_for(&self, input: Units) -> Option<&Program> {
        self.compact().filter(|program| match input {
            Units::Utf16(units) if program.highest_unit < u16::MAX => {
                units.len() <= LONGEST_SURVEYED
                    && units.iter().fold(0, |most, &unit| unit.max(most)) <= program.highest_unit
            }
            _ => true,
        })
    }

    /// A place from `start` on before which no match begins. Most searches of short text end here,
    /// which spares them setting up a match.
    #[inline]
    pub fn first_candidate(&self, input: Units, start: usize, sticky: bool) -> Option<usize> {
        match (input, self.compact()) {
            _ if start > input.len() => None,
            (Units::Latin1(input), Some(program)) => machine::first_candidate(program, input, start, sticky),
            _ => Some(start),
        }
    }

    /// Whether [`Pattern::find`] would have to copy this input to UTF-16 on every call.
    #[inline]
    pub fn needs_widening(&self, input: Units) -> bool {
        self.compact().is_none() && matches!(input, Units::Latin1(_))
    }

    /// Looks for a match at `start` or, unless `sticky`, after it, and leaves it in `scratch`.
    #[inline]
    pub fn find(
        &self,
        input: Units,
        start: usize,
        sticky: bool,
        scratch: &mut Scratch,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Result<bool, Halt> {
        match self.compact_for(input) {
            Some(program) => match input {
                Units::Latin1(input) => {
                    let attempt = self.compiled.get().unwrap_or(|machine, at| machine.interpret(at));
                    machine::find(program, input, start, sticky, scratch, should_stop, attempt)
                }
                Units::Utf16(input) => {
                    machine::find(program, input, start, sticky, scratch, should_stop, Machine::interpret)
                }
            },
            None => self.find_general(&text::to_utf16(input), start, sticky, &mut scratch.registers),
        }
    }

    fn find_general(
        &self,
        input: &[u16],
        mut start: usize,
        sticky: bool,
        registers: &mut Vec<u32>,
    ) -> Result<bool, Halt> {
        let by_code_points = self.flags.has(Flags::CODE_POINTS);
        if by_code_points && start > 0 && matches!(input[start - 1..], [0xD800..0xDC00, 0xDC00..0xE000, ..]) {
            start -= 1;
        }
        let search = |regex: &Regex| match by_code_points {
            true => regex.find_from_utf16(input, start).next(),
            false => regex.find_from_ucs2(input, start).next(),
        };
        if sticky && self.rejecter().and_then(search).is_some_and(|probe| !probe.range.is_empty()) {
            return Ok(false);
        }
        let regex = self.general.get_or_init(|| compile_general(&self.source, self.flags).ok());
        let found =
            search(regex.as_ref().ok_or(Halt::TooDeep)?).filter(|found| !sticky || found.start() == start);
        let Some(found) = found else { return Ok(false) };
        let bounds = |group: Option<Range<usize>>| {
            group.map_or([UNSET; 2], |group| [group.start as u32, group.end as u32])
        };
        registers.clear();
        registers.extend(found.groups().flat_map(bounds));
        registers.resize(2 * self.group_count, UNSET);
        Ok(true)
    }

    fn rejecter(&self) -> Option<&Regex> {
        let compile = || {
            let source: Vec<u16> = "(?!"
                .encode_utf16()
                .chain(self.source.iter().copied())
                .chain(")[^]|".encode_utf16())
                .collect();
            compile_general(&source, self.flags).ok()
        };
        self.rejecter.get_or_init(compile).as_ref()
    }
}
