//! What deoptimisation needs: where each call in progress resumes, and its live values.

use std::rc::Rc;

use jsmelt_ir::{Local, Span};

use super::NodeId;
use crate::prepare::{Point, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ActivationId(pub u32);

/// The function that is being optimised, or one inlined call in it.
pub struct Activation {
    pub source: Rc<Source>,
    /// Its caller, and the call.
    pub caller: Option<(ActivationId, Span)>,
    /// How many arguments its frame keeps, for code that reads them other than by its parameters.
    pub arguments: u8,
    /// Its frame keeps the receiver, which is the result unless it returns an object.
    pub constructs: bool,
    /// How often it runs in one call of the whole function.
    pub runs: f64,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub activation: ActivationId,
    pub point: Point,
    pub locals: Rc<[Local]>,
    pub caller: Option<Rc<Frame>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameState {
    pub frame: Rc<Frame>,
    /// For each frame from the innermost: its locals, its arguments, and its receiver.
    pub values: Vec<NodeId>,
    /// It resumes on the way that its guard excludes, so it is right for no other guard.
    pub presumes_failure: bool,
}

impl ActivationId {
    pub const ROOT: ActivationId = ActivationId(0);
}

impl Frame {
    /// It and its callers.
    pub fn chain(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self), |frame| frame.caller.as_deref())
    }
}

impl FrameState {
    /// Given the state before a call: that of the caller while the call runs.
    pub fn during_call(&self, source: &Source) -> FrameState {
        let Frame { activation, point: Point::Before(site), locals, caller } = &*self.frame else {
            unreachable!("an operation's state lies before it")
        };
        let (live, (own, outer)) = (source.live_after(*site), self.values.split_at(locals.len()));
        let (locals, mut values): (Vec<Local>, Vec<NodeId>) =
            locals.iter().zip(own).filter(|(local, _)| live.contains(local)).unzip();
        values.extend(outer);
        let frame = Frame {
            activation: *activation,
            point: Point::After(*site),
            locals: locals.into(),
            caller: caller.clone(),
        };
        FrameState { frame: Rc::new(frame), values, presumes_failure: false }
    }
}
