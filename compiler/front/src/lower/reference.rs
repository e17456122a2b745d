//! References: the places that can be read, assigned, called as methods or deleted.

use jsmelt_ir::{Op, Operand, RuntimeOp, UnaryOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::literal::Key;
use super::variable::Variable;
use crate::{Diagnostic, call_targets};

#[derive(Clone)]
pub(super) enum Reference<'n> {
    Variable(Variable<'n>),
    /// A lexical variable, at its declaration.
    Declared(&'n str),
    Property {
        object: Operand,
        key: Key,
    },
    Super {
        base: Operand,
        key: Operand,
        this: Operand,
    },
    Private {
        object: Operand,
        name: &'n str,
    },
}

impl Lowerer<'_> {
    /// Evaluates an assignment target, to be used once the code up to `end` has run.
    pub fn target_reference<'n>(&mut self, target: &'n SimpleAssignmentTarget, end: u32) -> Reference<'n> {
        if let SimpleAssignmentTarget::AssignmentTargetIdentifier(it) = target {
            return Reference::Variable(self.look_up(&it.name, it.span));
        }
        match target.as_member_expression() {
            Some(MemberExpression::StaticMemberExpression(it)) if it.property.name == call_targets::MARK => {
                if self.is_strict() {
                    self.errors.push(Diagnostic::syntax("Cannot assign to this expression", it.span));
                }
                self.effect(&it.object);
                let object = self.runtime(
                    RuntimeOp::ThrowReferenceError,
                    [&"Invalid left-hand side in assignment".into()],
                );
                Reference::Property { object, key: Key::Computed(Operand::UNDEFINED) }
            }
            Some(member) => self.member_reference(member, end),
            None => {
                let object = self.unsupported("this assignment target is", target.span());
                Reference::Property { object, key: Key::Computed(Operand::UNDEFINED) }
            }
        }
    }

    pub fn member_reference<'n>(&mut self, member: &'n MemberExpression, end: u32) -> Reference<'n> {
        if member.is_specific_member_access("globalThis", "eval") {
            self.evaluates_source.get_or_insert(member.span());
        }
        let is_super = member.object().is_super();
        let object =
            if is_super { self.this(member.object().span()) } else { self.operand(member.object(), end) };
        if member.optional() {
            self.stop_chain_if_nullish(&object);
        }
        let key = match member {
            MemberExpression::StaticMemberExpression(it) => Key::Named(it.property.name.as_str().into()),
            MemberExpression::ComputedMemberExpression(it) => self.operand(&it.expression, end).into(),
            MemberExpression::PrivateFieldExpression(it) => {
                return Reference::Private { object, name: &it.field.name };
            }
        };
        if !is_super {
            return Reference::Property { object, key };
        }
        let home = self.scopes.home(self.scope).map_or(Operand::UNDEFINED, |home| self.load(home));
        Reference::Super {
            base: self.runtime(RuntimeOp::PrototypeOf, [&home]),
            key: key.operand(),
            this: object,
        }
    }

    /// The value of a member expression, and the `this` for a call of it.
    pub fn member_value(&mut self, member: &MemberExpression) -> (Operand, Operand) {
        self.member_value_until(member, member.span().end)
    }

    /// As `member_value`, with a `this` that lasts while the code up to `end` runs.
    pub fn member_value_until(&mut self, member: &MemberExpression, end: u32) -> (Operand, Operand) {
        let reference = self.member_reference(member, end);
        let value = self.at(property_span(member), |this| this.read(&reference));
        match reference {
            Reference::Property { object: this, .. }
            | Reference::Super { this, .. }
            | Reference::Private { object: this, .. } => (value, this),
            Reference::Variable(_) | Reference::Declared(_) => (value, Operand::UNDEFINED),
        }
    }

    pub fn read(&mut self, reference: &Reference) -> Operand {
        match reference.clone() {
            Reference::Variable(variable) => self.read_variable(&variable, false),
            Reference::Declared(name) => self.load_hidden(self.scope, name),
            Reference::Property { object, key: Key::Named(name) } => self.value(Op::Get { object, name }),
            Reference::Property { object, key: Key::Computed(key) } => {
                self.value(Op::GetKeyed { object, key })
            }
            Reference::Super { base, key, this } => self.runtime(RuntimeOp::SuperGet, [&base, &key, &this]),
            Reference::Private { object, name } => self.read_private(&object, name),
        }
    }

    /// Reads a reference that is about to be written. Its key is converted only once.
    pub fn read_for_update<'n>(&mut self, mut reference: Reference<'n>) -> (Reference<'n>, Operand) {
        if let Reference::Property { object, key: Key::Computed(key) }
        | Reference::Super { base: object, key, .. } = &mut reference
            && key.as_local().is_some()
        {
            *key = self.runtime(RuntimeOp::PrepareKey, [object, key]);
        }
        let value = self.read(&reference);
        (reference, value)
    }

    /// Assigns `value`, and returns what holds it from now on.
    pub fn write(&mut self, reference: &Reference, value: Operand) -> Operand {
        let (strict, result) = (self.is_strict(), value.clone());
        match reference.clone() {
            Reference::Variable(variable) => return self.write_variable(&variable, value),
            Reference::Declared(name) => return self.initialize(name, value),
            Reference::Property { object, key: Key::Named(name) } => {
                self.emit(None, Op::Set { object, name, value, strict });
            }
            Reference::Property { object, key: Key::Computed(key) } => {
                self.emit(None, Op::SetKeyed { object, key, value, strict });
            }
            Reference::Super { base, key, this } => {
                self.perform(RuntimeOp::SuperSet, [&base, &key, &value, &this, &strict.into()]);
            }
            Reference::Private { object, name } => self.write_private(&object, name, &value),
        }
        result
    }

    pub fn delete(&mut self, argument: &Expression) -> Operand {
        match argument.get_inner_expression() {
            Expression::Identifier(it) => {
                let variable = self.look_up(&it.name, it.span);
                self.delete_variable(&variable)
            }
            Expression::ChainExpression(chain) if chain.expression.is_member_expression() => self
                .optional_chain(true.into(), |this| {
                    this.delete_member(chain.expression.to_member_expression())
                }),
            other if other.is_member_expression() => self.delete_member(other.to_member_expression()),
            other => {
                self.effect(other);
                true.into()
            }
        }
    }

    fn delete_member(&mut self, member: &MemberExpression) -> Operand {
        match self.member_reference(member, member.span().end) {
            Reference::Property { object, key } => {
                self.runtime(RuntimeOp::Delete, [&object, &key.operand(), &self.is_strict().into()])
            }
            _ => self.runtime(RuntimeOp::ThrowReferenceError, [&"Unsupported reference to 'super'".into()]),
        }
    }

    /// The value of `lower`, or `fallback` if a `?.` in it stops short.
    pub fn optional_chain(&mut self, fallback: Operand, lower: impl FnOnce(&mut Self) -> Operand) -> Operand {
        let result = self.temporary();
        self.set(result, fallback);
        self.labelled(|this, exit| {
            let outer = this.builder.chain_exit.replace(exit);
            let value = lower(this);
            this.assign(result, value);
            this.builder.chain_exit = outer;
        });
        result.into()
    }

    /// The value of the last link of a chain, and the `this` for a call of it.
    pub fn chain_element(&mut self, chain: &ChainExpression) -> (Operand, Operand) {
        match &chain.expression {
            ChainElement::CallExpression(call) => (self.call(call), Operand::UNDEFINED),
            ChainElement::TSNonNullExpression(it) => (self.expression(&it.expression), Operand::UNDEFINED),
            member => self.member_value(member.to_member_expression()),
        }
    }

    pub fn stop_chain_if_nullish(&mut self, value: &Operand) {
        if let Some(exit) = self.builder.chain_exit {
            let is_nullish = self.unary(UnaryOp::IsNullish, value);
            self.break_if(is_nullish, exit);
        }
    }
}

/// Where errors about a member point: in a chain over several lines, at the line of its name.
pub(super) fn property_span(member: &MemberExpression) -> Span {
    match member {
        MemberExpression::StaticMemberExpression(it) => it.property.span,
        MemberExpression::ComputedMemberExpression(it) => it.expression.span(),
        MemberExpression::PrivateFieldExpression(it) => it.field.span,
    }
}
