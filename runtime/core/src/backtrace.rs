//! The calls in progress, as stack traces show them.
//!
//! A frame may stand for several calls. Those that were inlined, or made without a frame, are encoded in the
//! line number: see [`jsmelt_abi::PATH_SHIFT`].

use std::borrow::Cow;
use std::fmt::{self, Display};

use jsmelt_abi::{INLINED, PATH_SHIFT};

use crate::{Code, Object, Realm};

/// A direct call that pushes no frame: the first of its paths, its line, and its callee.
pub type FramelessCall = (u32, u32, &'static Code);

/// What a call with no frame adds to its callee's line numbers.
#[inline(always)]
pub const fn path(first: u32) -> u32 {
    first << PATH_SHIFT
}

/// A call in progress.
pub(crate) struct Activation {
    /// `None` if the call has no frame.
    function: Option<Object>,
    code: Option<&'static Code>,
    line: u32,
}

pub struct TraceLine {
    pub name: Cow<'static, str>,
    pub file: &'static str,
    pub line: u32,
}

/// The calls that one frame stands for, innermost first.
pub(crate) fn activations(function: Object, position: u32) -> impl Iterator<Item = Activation> {
    let (mut calls, mut current) =
        (Vec::new(), Activation { function: Some(function), code: function.code(), line: position });
    if current.code.is_some_and(|code| !code.frameless.is_empty()) {
        let mut path = (position & !INLINED) >> PATH_SHIFT;
        let line = position - (path << PATH_SHIFT);
        while let Some(&(first, line, callee)) =
            current.code.and_then(|code| code.frameless.iter().rfind(|call| call.0 <= path))
        {
            calls.push(Activation { line, ..current });
            (current, path) = (Activation { function: None, code: Some(callee), line }, path - first);
        }
        current.line = line;
    }
    std::iter::once(current).chain(calls.into_iter().rev())
}

impl Activation {
    pub fn is_of(&self, function: Object) -> bool {
        let has_its_code = || self.code.zip(function.code()).is_some_and(|(own, its)| std::ptr::eq(own, its));
        // A closure with an empty scope stands in for that of a call which was inlined.
        let own = self.function.filter(|own| own.captured() != Some(crate::Value::EMPTY));
        own.map_or_else(has_its_code, |own| own == function)
    }

    /// One line unless it is a built-in, and one more for each call inlined into it.
    pub fn lines(self) -> impl Iterator<Item = TraceLine> {
        let Activation { function, code, line } = self;
        let interpreted = function.and_then(Object::native).filter(|spec| spec.source.is_some());
        let mut next = (code.is_some() || interpreted.is_some()).then_some(line);
        std::iter::from_fn(move || {
            let (line, file) = (next.take()?, code.map_or("<anonymous>", |code| code.sites.file));
            if let Some(&(name, file, line, caller)) =
                code.and_then(|code| code.sites.inlined.get((line ^ INLINED) as usize))
            {
                next = Some(caller);
                return Some(TraceLine { name: name.into(), file, line });
            }
            let name = code
                .map(|code| code.name.into())
                .or_else(|| Some(interpreted?.name.flat_units()?.to_string().into()));
            Some(TraceLine { name: name.unwrap_or_default(), file, line })
        })
    }
}

impl Display for TraceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TraceLine { name, file, line } = self;
        if name.is_empty() {
            write!(f, "    at {file}:{line}")
        } else {
            write!(f, "    at {name} ({file}:{line})")
        }
    }
}

impl Realm {
    /// Innermost first.
    pub(crate) fn activations(&self) -> impl Iterator<Item = Activation> {
        self.frames().flat_map(|(function, position)| activations(function, position))
    }

    /// Innermost first, without the calls up to and including `skip`.
    pub fn trace_lines(&self, skip: Option<Object>, most: usize) -> Vec<TraceLine> {
        let skipped = skip.and_then(|skip| self.activations().take(100).position(|call| call.is_of(skip)));
        let calls = self.activations().skip(skipped.map_or(0, |last| last + 1));
        let mut lines = Vec::new();
        for line in calls.flat_map(Activation::lines).take(most) {
            lines.push(line);
        }
        lines
    }

    /// The script of the innermost compiled function that is running.
    pub fn running_file(&self) -> Option<&'static str> {
        self.activations().find_map(|activation| activation.code).map(|code| code.sites.file)
    }
}
