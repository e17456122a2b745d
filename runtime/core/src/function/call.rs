//! Calling and constructing, and the chain of frames that stack traces are read from.

use std::mem::MaybeUninit;

use super::{Function, FunctionCell};
use crate::heap::Kind;
use crate::object::flag;
use crate::{Args, Object, Realm, Result, Throw, Value, platform};

/// In [`Frame::caller_line`]: `new_target` is set.
const CONSTRUCTING: u64 = 1 << 32;

/// Lies on the caller's stack for the length of a call.
pub struct Frame {
    callee: Object,
    parent: *const Frame,
    caller_line: u64,
    new_target: MaybeUninit<Object>,
}

impl Frame {
    #[inline(always)]
    pub(super) fn new(cx: &Realm, callee: Object, line: u32, new_target: Option<Object>) -> Frame {
        Frame {
            callee,
            parent: cx.frame,
            caller_line: u64::from(line) | if new_target.is_some() { CONSTRUCTING } else { 0 },
            new_target: new_target.map_or(MaybeUninit::uninit(), MaybeUninit::new),
        }
    }

    /// The frame must stay where it is until [`Frame::pop`].
    #[inline(always)]
    pub fn push(&self, cx: &mut Realm) {
        cx.frame = self;
    }

    #[inline(always)]
    pub fn pop(&self, cx: &mut Realm) {
        // SAFETY: this is a reference. Reloading the parent spares the caller a register.
        cx.frame = unsafe { (&raw const self.parent).read_volatile() };
    }
}

impl Object {
    /// The object must be callable. The caller is at `line`.
    #[inline(always)]
    fn enter(
        self,
        cx: &mut Realm,
        line: u32,
        this: Value,
        args: &[Value],
        new_target: Option<Object>,
    ) -> Result<Value> {
        let frame = Frame::new(cx, self, line, new_target);
        frame.push(cx);
        // SAFETY: every callable kind keeps its entry here.
        let entry =
            unsafe { self.0.field::<super::Entry>(std::mem::offset_of!(FunctionCell<()>, entry)).read() };
        let result = entry(cx, Function(self), this, Args::new(args));
        frame.pop(cx);
        // SAFETY: the frame is a local.
        cx.line = unsafe { (&raw const frame.caller_line).read_volatile() } as u32;
        result
    }

    #[inline]
    pub fn call(self, cx: &mut Realm, this: Value, args: &[Value]) -> Result<Value> {
        Value::from(self).call(cx, this, args)
    }

    /// `new_target` must be a constructor; it is usually this object.
    pub fn construct(self, cx: &mut Realm, args: &[Value], new_target: Object) -> Result<Object> {
        if !self.is_constructor() {
            return Err(cx.not_a(self.into(), None, "constructor"));
        }
        let mut prototype = Value::UNDEFINED;
        if self.has_flag(flag::GETS_THIS) {
            prototype = new_target.get(cx, cx.common.prototype)?;
        }
        self.construct_with(cx, args, new_target, prototype)
    }

    #[inline(always)]
    pub(crate) fn construct_with(
        self,
        cx: &mut Realm,
        args: &[Value],
        new_target: Object,
        prototype: Value,
    ) -> Result<Object> {
        cx.check_stack()?;
        let this = self.has_flag(flag::GETS_THIS).then(|| cx.new_receiver(new_target, prototype));
        let result =
            self.enter(cx, cx.line, this.map_or(Value::UNDEFINED, Value::from), args, Some(new_target))?;
        result.as_object().or(this).ok_or_else(|| cx.type_error("A constructor must return an object"))
    }
}

impl Value {
    /// It ticks, so a built-in's loop over a callback needs no tick of its own, even if the callback is a built-in too.
    pub fn call(self, cx: &mut Realm, this: Value, args: &[Value]) -> Result<Value> {
        cx.tick()?;
        self.call_described(cx, cx.line, None, this, args)
    }

    /// `description` names the callee if it is not a function.
    #[inline(always)]
    pub(crate) fn call_described(
        self,
        cx: &mut Realm,
        line: u32,
        description: Option<&str>,
        this: Value,
        args: &[Value],
    ) -> Result<Value> {
        match self.as_object() {
            Some(callee) if callee.is_callable() && cx.has_stack() => {
                callee.enter(cx, line, this, args, None)
            }
            _ => Err(cx.at(line).failed_call(self, description)),
        }
    }

    pub fn require_callable(self, cx: &mut Realm) -> Result<Value> {
        if self.is_callable() { Ok(self) } else { Err(cx.not_a(self, None, "function")) }
    }
}

impl Realm {
    /// OrdinaryCreateFromConstructor, given what `new_target` has as its `prototype`.
    #[inline(always)]
    pub(super) fn new_receiver(&mut self, new_target: Object, prototype: Value) -> Object {
        match prototype.as_object() {
            Some(prototype) if self.choose_layout(new_target, prototype) => self.new_heir(prototype),
            Some(prototype) => self.new_object_of_kind(Kind::Ordinary, Some(prototype)),
            None => self.new_object(),
        }
    }

    #[inline(always)]
    pub fn has_stack(&self) -> bool {
        platform::stack_pointer() >= self.stack_limit
    }

    /// Throws if little stack is left. Whatever recurses without calling a function must ask.
    #[inline]
    pub fn check_stack(&mut self) -> Result<()> {
        if self.has_stack() { Ok(()) } else { Err(self.stack_overflow()) }
    }

    #[cold]
    fn stack_overflow(&mut self) -> Throw {
        self.range_error("Maximum call stack size exceeded")
    }

    #[cold]
    #[inline(never)]
    fn failed_call(&mut self, callee: Value, description: Option<&str>) -> Throw {
        if callee.is_callable() { self.stack_overflow() } else { self.not_a(callee, description, "function") }
    }

    /// The `TypeError` for a value that is not a function, or not a constructor.
    #[cold]
    pub fn not_a(&mut self, value: Value, description: Option<&str>, wanted: &str) -> Throw {
        let subject = description.map_or_else(|| value.describe_quoted(self), str::to_owned);
        self.type_error(format_args!("{subject} is not a {wanted}"))
    }

    #[inline(always)]
    fn top_frame(&self) -> Option<&Frame> {
        // SAFETY: a frame is unlinked before its call returns, or by `enter` after a panic.
        unsafe { self.frame.as_ref() }
    }

    /// The running function.
    ///
    /// # Panics
    /// If none is.
    #[inline]
    pub fn callee(&self) -> Object {
        self.top_frame().expect("a function is running").callee
    }

    /// What the running native closure captured.
    #[inline]
    pub fn captured(&self) -> Value {
        self.callee().captured().unwrap_or_default()
    }

    /// `new.target` of the running function.
    #[inline]
    pub fn new_target(&self) -> Value {
        let constructing = self.top_frame().filter(|frame| frame.caller_line & CONSTRUCTING != 0);
        // SAFETY: the flag says that it was set.
        constructing.map_or(Value::UNDEFINED, |frame| unsafe { frame.new_target.assume_init() }.into())
    }

    /// The running functions that have a frame, innermost first, each with the line that it has reached.
    pub(crate) fn frames(&self) -> impl Iterator<Item = (Object, u32)> {
        // SAFETY: a frame's parent outlives it.
        let frames = std::iter::successors(self.top_frame(), |frame| unsafe { frame.parent.as_ref() });
        frames.scan(self.line, |line, frame| {
            Some((frame.callee, std::mem::replace(line, frame.caller_line as u32)))
        })
    }
}
