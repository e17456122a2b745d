//! Which time zone is the local one. One that cannot be found is reported.

use std::cell::RefCell;
use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use jiff::tz::TimeZone;

use crate::output;

/// The value of `TZ`, or none if it is not set.
type Setting = Option<OsString>;

struct Choice {
    /// What a script has set, in place of the environment's value.
    chosen: Option<Setting>,
    zone: Option<TimeZone>,
}

static CHOICE: Mutex<Choice> = Mutex::new(Choice { chosen: None, zone: None });
/// Counts the changes of `CHOICE`, so that a thread can keep its own copy of the zone.
static CHANGES: AtomicU32 = AtomicU32::new(0);

/// Names that need no data.
const UTC_NAMES: [&str; 8] = ["", "UTC", "UCT", "GMT", "GMT0", "Greenwich", "Universal", "Zulu"];
const SYSTEM_FILE: &str = "/etc/localtime";

/// Replaces the value of `TZ` for the whole process, as assigning to `process.env.TZ` does.
pub fn choose_zone(setting: Setting) {
    *CHOICE.lock().unwrap_or_else(PoisonError::into_inner) = Choice { chosen: Some(setting), zone: None };
    CHANGES.fetch_add(1, Ordering::Release);
}

/// A name, a path or a POSIX rule.
fn zone_called(setting: &str) -> Option<TimeZone> {
    let setting = setting.strip_prefix(':').unwrap_or(setting);
    let name = setting.rsplit_once("zoneinfo/").map_or(setting, |(_, name)| name);
    if UTC_NAMES.iter().any(|utc| utc.eq_ignore_ascii_case(name.strip_prefix("Etc/").unwrap_or(name))) {
        return Some(TimeZone::UTC);
    }
    let from_file = || {
        TimeZone::tzif(name, &std::fs::read(Some(setting).filter(|it| Path::new(it).is_file())?).ok()?).ok()
    };
    TimeZone::get(name).or_else(|_| TimeZone::posix(setting)).ok().or_else(from_file)
}

/// Gives what was asked for, if that cannot be found.
fn resolve(setting: Setting) -> Result<TimeZone, String> {
    // Without `TZ` the system decides, but jiff would still follow a value that a script has deleted.
    let setting = match setting {
        Some(setting) => setting,
        None if env::var_os("TZ").is_none()
            && let Ok(zone) = TimeZone::try_system() =>
        {
            return Ok(zone);
        }
        // A machine with no zone at all is on UTC by convention.
        None if Path::new(SYSTEM_FILE).symlink_metadata().is_err() => return Ok(TimeZone::UTC),
        None => std::fs::read_link(SYSTEM_FILE).unwrap_or_else(|_| SYSTEM_FILE.into()).into(),
    };
    let setting = setting.to_string_lossy();
    zone_called(&setting).ok_or_else(|| setting.into_owned())
}

#[cold]
fn shared_zone() -> TimeZone {
    let Choice { chosen, zone } = &mut *CHOICE.lock().unwrap_or_else(PoisonError::into_inner);
    let load = || {
        resolve(chosen.clone().unwrap_or_else(|| env::var_os("TZ"))).unwrap_or_else(|wanted| {
            let advice = "Check its name, or install tzdata";
            output::warn(&format!("Warning: the time zone {wanted:?} is unknown, so UTC is used. {advice}."));
            TimeZone::UTC
        })
    };
    zone.get_or_insert_with(load).clone()
}

/// It differs whenever the local zone may.
#[inline]
pub fn zone_version() -> u32 {
    CHANGES.load(Ordering::Acquire)
}

/// Lends the zone of local times to `read`.
pub fn with_local_zone<T>(read: impl Fn(&TimeZone) -> T) -> T {
    thread_local!(static COPY: RefCell<Option<(u32, TimeZone)>> = const { RefCell::new(None) });
    let changes = zone_version();
    let from_copy = COPY.try_with(|copy| {
        let mut copy = copy.borrow_mut();
        copy.take_if(|(seen, _)| *seen != changes);
        read(&copy.get_or_insert_with(|| (changes, shared_zone())).1)
    });
    // A script may run in a destructor, after the thread's copy is gone.
    from_copy.unwrap_or_else(|_| read(&shared_zone()))
}
