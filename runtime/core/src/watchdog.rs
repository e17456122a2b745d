//! Raises a realm's alert when its deadline comes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Wake;
use std::time::Instant;

use jsmelt_abi::Alert;

use crate::{Alarm, Realm, trace_fields};

#[derive(Default)]
struct Watchdog(Option<Arc<Watch>>);

trace_fields!(Watchdog);

struct Watch {
    alert: Arc<Alert>,
    times: Mutex<Times>,
}

#[derive(Default)]
struct Times {
    deadline: Option<Instant>,
    /// It may be for an earlier deadline, and then sets the next itself. So most calls leave it alone.
    alarm: Option<Alarm>,
}

impl Watch {
    fn times(&self) -> MutexGuard<'_, Times> {
        self.times.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// With no alarm to be had, the alert stays up, and each tick reads the clock.
    fn arm(self: &Arc<Self>, times: &mut Times, deadline: Instant) {
        times.alarm = Alarm::set(deadline, Arc::clone(self).into());
        if times.alarm.is_none() {
            self.alert.raise();
        }
    }
}

impl Wake for Watch {
    fn wake(self: Arc<Self>) {
        let times = &mut *self.times();
        times.alarm = None;
        match times.deadline {
            Some(deadline) if deadline > Instant::now() => self.arm(times, deadline),
            _ => self.alert.raise(),
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        if let Some(watch) = &self.0 {
            *watch.times() = Times::default();
        }
    }
}

pub(crate) fn watch(cx: &mut Realm, deadline: Instant) {
    if cx.state::<Watchdog>().0.is_none() {
        let watch = Watch { alert: Arc::clone(cx.alert()), times: Mutex::default() };
        cx.state::<Watchdog>().0 = Some(Arc::new(watch));
    }
    let Some(watch) = &cx.state::<Watchdog>().0 else { return };
    let times = &mut *watch.times();
    times.deadline = Some(deadline);
    if times.alarm.as_ref().is_none_or(|alarm| alarm.moment() > deadline) {
        watch.arm(times, deadline);
    }
}
