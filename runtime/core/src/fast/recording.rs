//! Recording a profile: probes that note what each operation meets, and the text that they add up to.

use std::cell::RefCell;
use std::fmt::Write as _;
use std::io::{self, Read, Write as _};

use jsmelt_abi::profile::{ABSENT, INHERITED, MAGIC, RUNS_SCRIPT, VERSION, kind};
use rustc_hash::FxHashMap;

use crate::cache::builtin_name;
use crate::{Code, Content, Realm, Unpacked, Value};

/// A site that meets more callees than this has the rest recorded as unknown.
const MOST_CALLEES: usize = 16;

/// A function's key, its first probe, and its numbers of parameters and sites. Its probes count its
/// calls, then watch each parameter, then each site.
pub type RecordedFunction = (&'static str, u32, u32, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Callee {
    Closure(*const Code),
    Builtin(&'static str, &'static str),
    Unknown,
}

#[derive(Clone, Default)]
struct Probe {
    runs: u64,
    kinds: u32,
    runs_script: bool,
    is_inherited: bool,
    is_absent: bool,
    /// An access met something other than a script's getter or setter.
    met_others: bool,
    /// The address of the last receiver's shape.
    shape: usize,
    callees: Vec<(Callee, u64)>,
}

#[derive(Default)]
struct Recording {
    probes: Vec<Probe>,
    /// The first probe of each function that has run.
    functions: FxHashMap<*const Code, u32>,
    natives: FxHashMap<usize, Callee>,
}

thread_local!(static RECORDING: RefCell<Recording> = RefCell::default());

fn with_probe(probe: i32, update: impl FnOnce(&mut Probe)) {
    RECORDING.with_borrow_mut(|Recording { probes, .. }| {
        if probes.len() <= probe as usize {
            probes.resize(probe as usize + 1, Probe::default());
        }
        update(&mut probes[probe as usize]);
    });
}

pub fn record_entry(probe: i32, callee: Value) {
    let mut is_first = false;
    with_probe(probe, |probe| (is_first, probe.runs) = (probe.runs == 0, probe.runs + 1));
    if let Some(code) = callee.as_object().and_then(crate::Object::code).filter(|_| is_first) {
        RECORDING.with_borrow_mut(|recording| recording.functions.insert(code, probe.cast_unsigned()));
    }
}

pub fn record_run(probe: i32) {
    with_probe(probe, |probe| probe.runs += 1);
}

pub fn record_value(cx: &mut Realm, probe: i32, value: Value) {
    let bit = match value.unpack() {
        _ if value.is_empty() || value.as_scope().is_some() => return,
        Unpacked::Number(number) if super::int_of(number).is_some() => kind::INT,
        Unpacked::Number(number) if super::whole_of(number).is_some() => kind::WHOLE,
        Unpacked::Number(_) => kind::DOUBLE,
        Unpacked::Bool(_) => kind::BOOL,
        Unpacked::Undefined | Unpacked::Null => kind::NULLISH,
        Unpacked::String(_) => kind::STRING,
        Unpacked::Symbol(_) | Unpacked::BigInt(_) => kind::RARE,
        Unpacked::Object(object) if object.is_array() => kind::ARRAY,
        Unpacked::Object(object) => {
            object.as_typed_array().map_or(kind::OBJECT, |array| kind::typed(array.read(cx).element))
        }
    };
    with_probe(probe, |probe| probe.kinds |= bit);
}

/// Through `call` and `apply`, the receiver is recorded as a callee too.
pub fn record_callee(cx: &mut Realm, probe: i32, callee: Value, this: Value) {
    let object = callee.as_object();
    let seen = match (object.and_then(crate::Object::code), object.and_then(crate::Object::native)) {
        (Some(code), _) => Callee::Closure(code),
        (_, Some(spec)) => RECORDING.with_borrow_mut(|recording| {
            let identify = || {
                builtin_name(cx, callee).map_or(Callee::Unknown, |(owner, name)| Callee::Builtin(owner, name))
            };
            *recording.natives.entry(spec.function as usize).or_insert_with(identify)
        }),
        _ => Callee::Unknown,
    };
    with_probe(probe, |Probe { callees, .. }| {
        let seen = if callees.len() < MOST_CALLEES || callees.iter().any(|(known, _)| *known == seen) {
            seen
        } else {
            Callee::Unknown
        };
        match callees.iter_mut().find(|(known, _)| *known == seen) {
            Some((_, count)) => *count += 1,
            None => callees.push((seen, 1)),
        }
    });
    if matches!(seen, Callee::Builtin("Function", "call" | "apply")) {
        record_callee(cx, probe, this, Value::UNDEFINED);
    }
}

/// Notes whether an access to a named property meets a hook, or a getter or setter that is a script's,
/// whether it ends at a prototype, and whether the receiver lacks the property. The getter (`half` 0)
/// or setter (1) counts as a callee.
pub fn record_access(cx: &mut Realm, probe: i32, receiver: Value, name: Value, half: i32) {
    let (Some(object), mut is_repeat) = (receiver.as_object(), false) else {
        return with_probe(probe, |probe| (probe.is_absent, probe.met_others) = (true, true));
    };
    let shape = object.shape().address();
    with_probe(probe, |probe| is_repeat = std::mem::replace(&mut probe.shape, shape) == shape);
    let Some(key) = name.as_key(cx).filter(|_| !is_repeat) else { return };
    let is_absent = object.stored_property(cx, key).is_none();
    let found = std::iter::successors(Some(object), |link| link.stored_prototype()).find_map(|link| {
        Some(match link.stored_property(cx, key).map(|property| property.content) {
            _ if let Some(hooks) = link.hooks_for(key) => (link, hooks.binding.is_none(), None),
            Some(Content::Accessor { get, set }) => {
                (link, !crate::cache::is_quiet_getter(get), Some(if half == 0 { get } else { set }))
            }
            Some(Content::Data(_)) => (link, false, None),
            None => return None,
        })
    });
    let (holder, runs_script, accessor) = found.unwrap_or((object, false, None));
    let accessor = accessor.filter(|accessor| accessor.as_object().and_then(crate::Object::code).is_some());
    accessor.inspect(|&accessor| record_callee(cx, probe, accessor, Value::UNDEFINED));
    with_probe(probe, |probe| {
        probe.is_absent |= is_absent;
        probe.runs_script |= runs_script;
        probe.is_inherited |= holder != object;
        probe.met_others |= accessor.is_none();
    });
}

/// Notes whether the right side of `instanceof` has a say in the answer.
pub fn record_class(cx: &mut Realm, probe: i32, class: Value) {
    let is_plain = class.as_object().is_some_and(|class| class.has_plain_instanceof(cx));
    with_probe(probe, |probe| probe.runs_script |= !is_plain);
}

/// Notes whether an access by key meets anything but a dense element.
pub fn record_element(probe: i32, base: Value, key: Value) {
    let is_absent = super::int(key).and_then(|index| super::has_element(base, index)).is_none();
    with_probe(probe, |probe| probe.is_absent |= is_absent);
}

/// Adds this run to a profile. A failure is reported, and leaves the file as it was.
pub fn save_recording(path: &str, functions: &[RecordedFunction]) {
    let text = RECORDING.with_borrow(|recording| recording.describe(functions));
    if let Err(error) = append(path, &text) {
        eprintln!("error: cannot add this run to the profile {path}: {error}");
    }
}

fn header() -> String {
    format!("{MAGIC} {VERSION}")
}

fn append(path: &str, text: &str) -> io::Result<()> {
    let mut file = std::fs::OpenOptions::new().read(true).append(true).create(true).open(path)?;
    file.lock()?;
    let (length, mut start) = (file.metadata()?.len(), Vec::new());
    (&file).take(64).read_to_end(&mut start)?;
    if length != 0 && !String::from_utf8_lossy(&start).contains(&header()) {
        return Err(io::Error::other("the file holds something else"));
    }
    file.write_all(text.as_bytes()).inspect_err(|_| _ = file.set_len(length))
}

impl Recording {
    fn describe(&self, functions: &[RecordedFunction]) -> String {
        let keys: FxHashMap<u32, &str> = functions.iter().map(|&(key, first, ..)| (first, key)).collect();
        let blank = Probe::default();
        let probe = |index: u32| self.probes.get(index as usize).unwrap_or(&blank);
        let mut text = header() + "\n";
        for &(key, first, parameters, sites) in functions {
            let _ = write!(text, "function {key} {}", probe(first).runs);
            (0..parameters).for_each(|position| _ = write!(text, " {:x}", probe(first + 1 + position).kinds));
            for (site, seen) in (0..sites)
                .map(|site| (site, probe(first + 1 + parameters + site)))
                .filter(|(_, seen)| seen.runs != 0)
            {
                let _ = write!(text, "\n{site} {} {:x}", seen.runs, seen.kinds);
                let notes = [
                    (seen.runs_script, RUNS_SCRIPT),
                    (seen.is_inherited, INHERITED),
                    (seen.is_absent, ABSENT),
                    (seen.met_others && !seen.callees.is_empty(), "?=1"),
                ];
                text.extend(
                    notes.into_iter().filter(|&(applies, _)| applies).flat_map(|(_, note)| [" ", note]),
                );
                for (callee, count) in &seen.callees {
                    let _ = match callee {
                        Callee::Closure(code) => write!(
                            text,
                            " {}={count}",
                            self.functions.get(code).map_or("?", |first| keys[first])
                        ),
                        Callee::Builtin(owner, name) => write!(text, " {owner}.{name}={count}"),
                        Callee::Unknown => write!(text, " ?={count}"),
                    };
                }
            }
            text.push('\n');
        }
        text + "end\n"
    }
}
