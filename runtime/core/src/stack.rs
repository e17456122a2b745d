//! The native stacks that hold a realm's frames: how deep a call may go, and what the collector scans.
//!
//! A callback can move to another stack before it enters the realm again, as `stacker` and coroutine
//! libraries do. So the frames form *segments*, each from an entry down to the next callback.

use std::ops::Range;
use std::ptr::NonNull;

use crate::{Realm, Result, platform};

/// Scripts never use more stack than this, so that runaway recursion ends quickly.
pub(crate) const MOST_STACK: usize = 64 << 20;
/// What we assume is left on a system that describes no stack.
const ASSUMED_STACK: usize = 256 << 10;
/// The room kept for the frames between two checks of the depth, and for making the `RangeError`.
const USUAL_RESERVE: usize = 96 << 10;
const LEAST_RESERVE: usize = 24 << 10;

/// Gives the lowest address of the memory mapping around an address.
pub type MappingFinder = fn(usize) -> Option<usize>;

/// A segment's frames lie below `base`, on a stack that ends at `floor`.
#[derive(Clone, Copy)]
struct Segment {
    base: usize,
    floor: usize,
}

/// A segment whose script waits for a callback. It lies in that segment's last frame.
struct Suspended {
    segment: Segment,
    top: usize,
    registers: [usize; platform::SAVED_REGISTERS],
    outer: *const Suspended,
}

pub(crate) struct Stacks {
    running: Option<Segment>,
    suspended: *const Suspended,
    find_mapping: Option<MappingFinder>,
}

impl Stacks {
    pub fn new() -> Stacks {
        Stacks { running: None, suspended: std::ptr::null(), find_mapping: None }
    }

    fn suspended(&self) -> impl Iterator<Item = &Suspended> {
        // SAFETY: `suspend` unlinks each record before its frame ends, innermost first.
        std::iter::successors(unsafe { self.suspended.as_ref() }, |it| unsafe { it.outer.as_ref() })
    }

    /// The running segment, if `here` is on its stack.
    #[inline]
    fn around(&self, here: usize) -> Option<Segment> {
        self.running.filter(|segment| (segment.floor..segment.base).contains(&here))
    }

    /// All the frames that may hold a value, from `here` up. `None` if they cannot be known.
    pub fn frames(&self, here: usize) -> Option<Vec<Range<usize>>> {
        let running = here..self.around(here)?.base;
        Some(self.suspended().map(|it| it.top..it.segment.base).chain([running]).collect())
    }

    /// Where the stack that holds `here` ends. If nothing says, no room is assumed.
    #[inline]
    fn floor(&self, here: usize) -> usize {
        match (platform::thread_stack(), self.find_mapping) {
            (Some((low, high)), _) if (low..high).contains(&here) => low,
            (None, None) => here.saturating_sub(ASSUMED_STACK),
            (_, find) => find.and_then(|find| find(here)).unwrap_or(here),
        }
    }
}

/// The address below which a call throws.
#[inline]
fn limit(Segment { base, floor }: Segment) -> usize {
    let room = (base - floor).min(MOST_STACK);
    base - room + (room / 8).max(USUAL_RESERVE).min(room * 3 / 4).max(LEAST_RESERVE)
}

impl Realm {
    /// Lets scripts run on a stack that is not the thread's own. Without it, their calls throw there.
    pub fn find_stacks_with(&mut self, find_mapping: MappingFinder) {
        self.stacks.find_mapping = Some(find_mapping);
    }

    /// Runs `body`, in which raw values on the stack are safe. None may come in or go out. Calls
    /// may nest. Nothing is collected outside one.
    pub fn enter<R>(&mut self, body: impl FnOnce(&mut Realm) -> R) -> R {
        /// Puts the realm right again even if `body` panics.
        struct Exit<'a> {
            cx: &'a mut Realm,
            frame: *const crate::function::Frame,
            line: u32,
            limit: usize,
            running: Option<Segment>,
        }

        impl Drop for Exit<'_> {
            fn drop(&mut self) {
                (self.cx.frame, self.cx.line) = (self.frame, self.line);
                (self.cx.stack_limit, self.cx.stacks.running) = (self.limit, self.running);
            }
        }

        /// Keeps the locals of `body` below the base.
        #[inline(never)]
        fn in_new_frame<R>(cx: &mut Realm, body: impl FnOnce(&mut Realm) -> R) -> R {
            body(cx)
        }

        let (frame, line, limit, running) = (self.frame, self.line, self.stack_limit, self.stacks.running);
        if running.is_none() {
            self.begin_segment(platform::stack_pointer());
        }
        let exit = Exit { cx: self, frame, line, limit, running };
        in_new_frame(exit.cx, body)
    }

    #[inline]
    fn begin_segment(&mut self, base: usize) {
        let outer = self.stacks.suspended().next().filter(|it| (it.segment.floor..it.top).contains(&base));
        // On the same stack the limit stays, or each new entry would eat into the reserve.
        let segment = match outer {
            Some(outer) => Segment { base, floor: outer.segment.floor },
            None => {
                let segment = Segment { base, floor: self.stacks.floor(base) };
                self.stack_limit = limit(segment);
                segment
            }
        };
        self.stacks.running = Some(segment);
    }

    /// As [`Realm::check_stack`], for code that the host calls back without entering again, such
    /// as a deserializer. It also throws if the host has moved to another stack.
    #[inline]
    pub fn check_same_stack(&mut self) -> Result<()> {
        match self.stacks.around(platform::stack_pointer()) {
            Some(_) => self.check_stack(),
            None => Err(self.range_error("A conversion cannot move to another stack")),
        }
    }
}

/// Runs `body`, which may enter the realm from any stack, with the running segment set aside. As it
/// is never inlined, its callers' values are on the stack or in the registers that it saves.
///
/// # Safety
/// `realm` must be valid, and nothing but `body` may use it meanwhile.
#[inline(never)]
pub(crate) unsafe fn suspend<R>(realm: NonNull<Realm>, body: impl FnOnce() -> R) -> R {
    struct Resume<'a>(*mut Stacks, &'a Suspended);

    impl Drop for Resume<'_> {
        #[inline]
        fn drop(&mut self) {
            // SAFETY: the realm is valid, and this only copies two fields.
            let (running, innermost) = unsafe { ((*self.0).running, (*self.0).suspended) };
            if running.is_some() || innermost != self.1 {
                left_in_disorder();
            }
            // SAFETY: every entry that `body` made has ended, so nothing else has the realm.
            unsafe { ((*self.0).running, (*self.0).suspended) = (Some(self.1.segment), self.1.outer) };
        }
    }

    let registers = platform::saved_registers();
    // SAFETY: the caller lends us the realm, and these borrows end before `body` runs.
    let (stacks, running, outer) = unsafe {
        let stacks = &raw mut (*realm.as_ptr()).stacks;
        (stacks, (*stacks).running.take(), (*stacks).suspended)
    };
    let Some(segment) = running else { return body() };
    let top = platform::stack_pointer();
    assert!((segment.floor..segment.base).contains(&top), "a script runs on the stack that it entered on");
    let record = Suspended { segment, top, registers, outer };
    std::hint::black_box(&record.registers);
    // SAFETY: as above. `Resume` unlinks the record, even after a panic.
    unsafe { (*stacks).suspended = &raw const record };
    let _resume = Resume(stacks, &record);
    body()
}

/// A coroutine still has frames that point into ours, so neither returning nor unwinding is sound.
#[cold]
fn left_in_disorder() -> ! {
    eprintln!("jsmelt: a callback returned while a coroutine was suspended inside its context");
    std::process::abort()
}
