//! Scalar replacement. A new object is *virtual* while only this code has seen it: its properties are
//! temporaries. It is made, with its final shape, once it escapes or control flow could lose track of it.

use std::collections::HashSet;

use jsmelt_ir::{DialectOp, Fast, Local, Op, Operand, Role, RuntimeOp, Statement, Text, UnaryOp};

use super::facts::{Fact, Virtual};
use super::{Input, Translator};
use crate::analysis::types::Type;
use crate::hints::Kinds;
use crate::specialize::primitives as fast;

const MOST_FIELDS: usize = 24;

/// Whether a shape can hold this name.
fn suits_shape(name: &Text) -> bool {
    name.as_array_index().is_none()
}

impl Translator<'_> {
    fn as_virtual(&self, value: &Operand) -> Option<&Virtual> {
        self.facts.as_ref()?.virtuals.get(&value.as_local()?)
    }

    pub(super) fn is_virtual(&self, value: &Operand) -> bool {
        self.as_virtual(value).is_some()
    }

    fn set_virtual(&mut self, identity: Local, object: Virtual) {
        self.facts.iter_mut().for_each(|facts| _ = facts.virtuals.insert(identity, object.clone()));
    }

    /// Translates an operation that makes a virtual object, or needs no more than one.
    pub(super) fn on_virtual(&mut self, op: &Op) -> Option<Operand> {
        let operands = op.operands();
        let made = match op {
            // A handler would see the variables as they really are.
            _ if self.try_depth > 0 => return None,
            Op::Object(properties)
                if properties.len() <= MOST_FIELDS
                    && properties.iter().all(|(name, _)| suits_shape(name)) =>
            {
                Virtual {
                    prototype: None,
                    fields: properties.iter().map(|(name, value)| (name.clone(), self.read(value))).collect(),
                }
            }
            Op::Fast { op: Fast::Call(primitive, _), .. } if **primitive == fast::NEW_THIS => {
                Virtual { prototype: Some(self.read(operands[0])), fields: Vec::new() }
            }
            Op::Runtime(RuntimeOp::Dialect(DialectOp { role: Role::MakesHeir, .. }), _)
                if !self.in_handler =>
            {
                let prototype = self.input(operands[0]);
                Virtual { prototype: Some(self.as_object(&prototype)?), fields: Vec::new() }
            }
            Op::Runtime(RuntimeOp::DerivedResult, _) if self.peek(operands[0]) == Operand::UNDEFINED => {
                return self.held(operands[1].as_local()?).filter(|value| self.is_virtual(value));
            }
            _ => {
                let subject =
                    self.held(operands.first()?.as_local()?).filter(|value| self.is_virtual(value))?;
                return self.use_virtual(op, subject);
            }
        };
        let identity = self.new_local(None, Type::Any);
        self.set_virtual(identity, made);
        Some(identity.into())
    }

    fn use_virtual(&mut self, op: &Op, subject: Operand) -> Option<Operand> {
        match op {
            Op::Copy(_) => Some(subject),
            Op::Fast { op: Fast::Call(primitive, _), .. } if **primitive == fast::COERCE_THIS => {
                Some(subject)
            }
            Op::CheckInitialized { .. } => Some(Operand::UNDEFINED),
            Op::Unary(UnaryOp::IsObject, _) => Some(true.into()),
            Op::Unary(UnaryOp::Not | UnaryOp::IsNullish | UnaryOp::IsEmpty, _) => Some(false.into()),
            Op::Runtime(RuntimeOp::RequireDestructurable, _) => Some(subject),
            Op::Get { name, .. } => self.own_value(&subject, name).or_else(|| {
                // Nothing on the chain runs a script for this name, so the prototype can answer for its heir.
                let prototype = self.require_plain_chain(&subject, name).filter(|_| !name.is("length"))?;
                if self.is_called() {
                    return Some(self.guard(&fast::GET_METHOD, Some(name), &[&prototype]));
                }
                self.access(op, &[Input { value: prototype, kinds: Kinds::OBJECT }])
            }),
            Op::Set { name, value, .. } => {
                if self.own_value(&subject, name).is_none() {
                    self.require_plain_chain(&subject, name)?;
                }
                self.define(&subject, name, value)
            }
            Op::Runtime(RuntimeOp::DefineField, operands) => {
                self.define(&subject, operands[1].as_text()?, &operands[2])
            }
            _ => None,
        }
    }

    fn own_value(&self, subject: &Operand, name: &Text) -> Option<Operand> {
        let (_, value) = self.as_virtual(subject)?.fields.iter().find(|field| field.0 == *name)?;
        Some(self.refined(value.clone()))
    }

    /// Guards that no prototype of a virtual object has a setter or a read-only property of this name.
    fn require_plain_chain(&mut self, subject: &Operand, name: &Text) -> Option<Operand> {
        let prototype = self
            .as_virtual(subject)?
            .prototype
            .clone()
            .filter(|_| suits_shape(name) && !self.hint().runs_script)?;
        let fact = Fact::Additions(prototype.as_local()?);
        let group = self.cached(Some(fact), |this| this.guard(&fast::MAY_ADD, Some(name), &[&prototype]));
        let names = self.groups.entry(group.as_local()?).or_default();
        if !names.contains(name) {
            names.push(name.clone());
        }
        Some(prototype)
    }

    fn define(&mut self, subject: &Operand, name: &Text, value: &Operand) -> Option<Operand> {
        // The value may be the object itself, which is then virtual no longer.
        let value = self.read(value);
        let mut object = self
            .as_virtual(subject)
            .filter(|object| object.fields.len() < MOST_FIELDS && suits_shape(name))?
            .clone();
        match object.fields.iter_mut().find(|field| field.0 == *name) {
            Some(field) => field.1 = value,
            None => object.fields.push((name.clone(), value)),
        }
        self.set_virtual(subject.as_local()?, object);
        Some(Operand::UNDEFINED)
    }

    /// The operation that makes a virtual object.
    pub(super) fn creation(&self, value: &Operand, is_cold: bool) -> Option<Op> {
        let Virtual { prototype, fields } = self.as_virtual(value)?.clone();
        if prototype.is_none() && !is_cold {
            return Some(Op::Object(fields));
        }
        let names = fields.iter().map(|(name, _)| name.clone()).collect();
        let operands = [prototype.unwrap_or(Operand::UNDEFINED)]
            .into_iter()
            .chain(fields.into_iter().map(|(_, value)| value));
        Some(Op::Fast {
            op: Fast::Instance { names, is_cold },
            operands: operands.collect(),
            otherwise: None,
        })
    }

    /// The value itself, made real if it is virtual.
    pub(super) fn materialized(&mut self, value: Operand) -> Operand {
        let (Some(op), Some(identity)) = (self.creation(&value, false), value.as_local()) else {
            return value;
        };
        let object = self.allocation(op);
        let fields =
            self.facts.as_mut().and_then(|facts| facts.virtuals.remove(&identity)).map(|it| it.fields);
        for (name, field) in fields.unwrap_or_default() {
            self.learn(object.as_local().map(|object| Fact::Property(object, name)), &field);
        }
        // Assigning it to a variable was put off until now.
        for holder in self.facts.as_ref().map(|facts| facts.variables_holding(identity)).unwrap_or_default() {
            self.write(holder, object.clone());
        }
        self.learn(Some(Fact::Refined(identity)), &object);
        object
    }

    /// Makes every virtual object that is still needed and not pinned, before paths part or meet.
    pub(super) fn materialize_all(&mut self) {
        if self.facts.as_ref().is_none_or(|facts| facts.virtuals.len() <= self.pinned.len()) {
            return;
        }
        let live = self.last_site.map(|site| self.live_after[&site].clone()).unwrap_or_default();
        for local in live {
            if let Some(value) =
                self.held(local).filter(|value| value.as_local().is_some_and(|it| !self.pinned.contains(&it)))
            {
                self.materialized(value);
            }
        }
        self.facts.iter_mut().for_each(|facts| facts.drop_virtuals_except(&self.pinned));
    }

    /// The virtual objects that can stay so across a branch, which neither names them nor jumps out.
    pub(super) fn unaffected_by(&self, branch: &Statement) -> Vec<Local> {
        let mut virtuals: Vec<Local> =
            self.facts.iter().flat_map(|facts| facts.virtuals.keys().copied()).collect();
        if virtuals.is_empty() {
            return virtuals;
        }
        let mut labels = HashSet::new();
        Statement::walk(std::slice::from_ref(branch), &mut |statement| {
            match statement {
                Statement::Block { label, .. } | Statement::Loop { label, .. } => _ = labels.insert(*label),
                Statement::Break(label) | Statement::Continue(label) if !labels.contains(label) => {
                    virtuals.clear()
                }
                _ => {}
            }
            for local in
                statement.operands().into_iter().filter_map(Operand::as_local).chain(statement.target())
            {
                let held = self.held(local).and_then(|value| value.as_local());
                virtuals.retain(|&identity| Some(identity) != held);
            }
        });
        virtuals
    }
}
