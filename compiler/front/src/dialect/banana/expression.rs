//! Lowers Banana Script's expressions. An expression cannot assign to a local, so a variable can be
//! an operand without being copied first.

use jsmelt_ir::{BinaryOp, Constant, Op, Operand, Text, UnaryOp};
use rustc_hash::FxHashSet;

use super::syntax::{Expression, Item, Kind, Operator, Prefix};
use super::{Lowerer, byte_string, bytes, ops};
use crate::dialect::builder::{Lowering, string};

/// What an expression's form says about its value, which saves a check.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Nothing,
    Boolean,
    Number,
    NotNull,
}

pub struct Typed {
    pub operand: Operand,
    known: Known,
}

impl Typed {
    pub fn any(operand: Operand) -> Typed {
        Typed { operand, known: Known::Nothing }
    }
}

/// The key as a property name. One that could be taken for an array index is left to the runtime,
/// which keeps it in insertion order.
fn plain_name(key: &Operand) -> Option<Text> {
    match key {
        Operand::Constant(Constant::String(name)) if name.as_array_index().is_none() => Some(name.clone()),
        _ => None,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expression<'a>) -> Typed {
        let outer = std::mem::replace(&mut self.code().span, expression.span);
        let typed = self.expression_kind(&expression.kind);
        self.code().span = outer;
        typed
    }

    fn expression_kind(&mut self, kind: &'a Kind<'a>) -> Typed {
        let (operand, known) = match kind {
            Kind::Null => (Operand::UNDEFINED, Known::Nothing),
            Kind::Bool(truth) => (Constant::Bool(*truth).into(), Known::Boolean),
            Kind::Number(number) => (Constant::Number(*number).into(), Known::Number),
            Kind::String(text) => (byte_string(text), Known::NotNull),
            Kind::Variable(name) => (self.read(name), Known::Nothing),
            Kind::Array(items) => (self.array(items), Known::NotNull),
            Kind::Object(fields) => (self.object(fields), Known::NotNull),
            Kind::Function(function) => (self.function(function), Known::NotNull),
            Kind::Prefix(prefix, operand) => self.prefix(*prefix, operand),
            Kind::Binary(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.expression(operand));
                return self.binary(*operator, &left, &right);
            }
            Kind::Logical { is_and, operands } => {
                let left = self.condition(&operands[0]);
                let goes_on = if *is_and { left } else { self.code().unary(UnaryOp::Not, &left) };
                let decided = Constant::Bool(!is_and).into();
                (self.choose(goes_on, |this| this.condition(&operands[1]), |_| decided), Known::Boolean)
            }
            Kind::Conditional(parts) => {
                let condition = self.condition(&parts[0]);
                let arm = |index: usize| move |this: &mut Self| this.expression(&parts[index]).operand;
                (self.choose(condition, arm(1), arm(2)), Known::Nothing)
            }
            Kind::Member(parts) => {
                let [subject, key] = parts.each_ref().map(|part| self.expression(part).operand);
                (self.get_member(&subject, &key), Known::Nothing)
            }
            Kind::OptionalMember(subject, name) => {
                let object = self.expression(subject).operand;
                let is_object = self.code().call(ops::IS_OBJECT, [&object]);
                let get = |this: &mut Self| this.code().value(Op::Get { object, name: bytes(name) });
                (self.choose(is_object, get, |_| Operand::UNDEFINED), Known::Nothing)
            }
            Kind::Call(callee, arguments) => (self.call(callee, arguments), Known::Nothing),
        };
        Typed { operand, known }
    }

    pub(super) fn condition(&mut self, expression: &'a Expression<'a>) -> Operand {
        let value = self.expression(expression);
        if value.known == Known::Boolean {
            return value.operand;
        }
        self.code().span = expression.span;
        self.code().call(ops::EXPECT_BOOLEAN, [&value.operand])
    }

    fn prefix(&mut self, prefix: Prefix, operand: &'a Expression<'a>) -> (Operand, Known) {
        if prefix == Prefix::Not {
            let truth = self.condition(operand);
            return (self.code().unary(UnaryOp::Not, &truth), Known::Boolean);
        }
        let (value, code) = (self.expression(operand), self.code());
        let (op, symbol) = match prefix {
            Prefix::TypeOf => return (code.call(ops::TYPE_OF, [&value.operand]), Known::NotNull),
            Prefix::Minus => (UnaryOp::Negate, "-"),
            _ => (UnaryOp::ToNumber, "+"),
        };
        if value.known != Known::Number {
            let is_number = code.call(ops::ARE_NUMBERS, [&value.operand, &value.operand]);
            let refuse =
                |this: &mut Self| this.code().run(ops::REFUSE_OPERAND, [&value.operand, &string(symbol)]);
            self.branch(is_number, |_| {}, refuse);
        }
        (self.code().unary(op, &value.operand), Known::Number)
    }

    pub(super) fn binary(&mut self, operator: Operator, left: &Typed, right: &Typed) -> Typed {
        use BinaryOp::*;
        let numbers = [left, right].iter().filter(|operand| operand.known == Known::Number).count();
        let is_step = matches!(operator.symbol, "++" | "--");
        let (check, known) = match operator.op {
            StrictEqual | StrictNotEqual => (None, Known::Boolean),
            Less | LessOrEqual | Greater | GreaterOrEqual => (Some(ops::EXPECT_STRINGS), Known::Boolean),
            Add if !is_step => {
                (Some(ops::EXPECT_STRINGS), if numbers > 0 { Known::Number } else { Known::NotNull })
            }
            _ => (Some(ops::REFUSE_OPERANDS), Known::Number),
        };
        let (left, right) = (&left.operand, &right.operand);
        self.code().span = operator.span;
        if let Some(check) = check.filter(|_| numbers < 2) {
            let are_numbers = self.code().call(ops::ARE_NUMBERS, [left, right]);
            self.branch(
                are_numbers,
                |_| {},
                |this| this.code().run(check, [left, right, &string(operator.symbol)]),
            );
        }
        Typed { operand: self.code().binary(operator.op, left, right), known }
    }

    /// JavaScript's own access where that means the same, and the runtime's otherwise.
    pub(super) fn get_member(&mut self, subject: &Operand, key: &Operand) -> Operand {
        let (object, code) = (subject.clone(), self.code());
        if let Some(name) = plain_name(key) {
            let is_object = code.call(ops::IS_OBJECT, [subject]);
            self.branch(is_object, |_| {}, |this| this.code().run(ops::REFUSE_MEMBER, [subject, key]));
            return self.code().value(Op::Get { object, name });
        }
        let is_element = code.call(ops::IS_ELEMENT, [subject, key]);
        self.choose(
            is_element,
            |this| this.code().value(Op::GetKeyed { object, key: key.clone() }),
            |this| this.code().call(ops::GET_MEMBER, [subject, key]),
        )
    }

    pub(super) fn set_member(&mut self, subject: &Operand, key: &Operand, typed: &Typed) {
        let (object, value, code) = (subject.clone(), typed.operand.clone(), self.code());
        let (is_plain, set) = match plain_name(key) {
            Some(name) => (
                code.call(ops::IS_NAMED_STORE, [subject, &value]),
                Op::Set { object, name, value, strict: true },
            ),
            None => (
                code.call(ops::IS_ELEMENT_STORE, [subject, key, &value]),
                Op::SetKeyed { object, key: key.clone(), value, strict: true },
            ),
        };
        let general = |this: &mut Self| this.code().run(ops::SET_MEMBER, [subject, key, &typed.operand]);
        self.branch(is_plain, |this| this.code().effect(set), general);
    }

    /// One allocation if no field turns out to be null; otherwise the fields are stored one by one.
    fn object(&mut self, fields: &'a [(Vec<u8>, Expression<'a>)]) -> Operand {
        let fields: Vec<_> =
            fields.iter().map(|(key, value)| (byte_string(key), self.expression(value))).collect();
        let one_by_one = |this: &mut Self| {
            let object = this.code().value(Op::Object(Vec::new()));
            fields.iter().for_each(|(key, value)| this.set_member(&object, key, value));
            object
        };
        let mut seen = FxHashSet::default();
        let named = |(key, value): &(Operand, Typed)| {
            plain_name(key).filter(|name| seen.insert(name.clone())).map(|name| (name, value.operand.clone()))
        };
        let Some(mut literal) = fields.iter().map(named).collect::<Option<Vec<_>>>() else {
            return one_by_one(self);
        };
        literal.retain(|(_, value)| *value != Operand::UNDEFINED);

        let code = self.code();
        let unsure = fields
            .iter()
            .filter(|(_, value)| value.known == Known::Nothing && value.operand.as_local().is_some());
        let unsure: Vec<_> = unsure.map(|(_, value)| value.operand.clone()).collect();
        let any_null = unsure.iter().fold(None, |earlier: Option<Operand>, value| {
            Some(code.call(ops::IS_NULL_OR, [value, &earlier.unwrap_or(Constant::Bool(false).into())]))
        });
        let at_once = |this: &mut Self| this.code().value(Op::Object(literal));
        match any_null {
            Some(any_null) => self.choose(any_null, one_by_one, at_once),
            None => at_once(self),
        }
    }

    fn array(&mut self, items: &'a [Item<'a>]) -> Operand {
        let (plain, rest) = items.split_at(items.iter().take_while(|item| !item.is_spread).count());
        let values = plain.iter().map(|item| self.expression(&item.value).operand).collect();
        let array = self.code().value(Op::Array(values));
        for item in rest {
            let value = self.expression(&item.value).operand;
            self.code().run(if item.is_spread { ops::APPEND_ALL } else { ops::APPEND }, [&array, &value]);
        }
        array
    }

    fn call(&mut self, function: &'a Expression<'a>, items: &'a [Item<'a>]) -> Operand {
        let callee = self.expression(function).operand;
        if items.iter().any(|item| item.is_spread) {
            let (arguments, this) = (self.array(items), self.variables_for(function, items));
            return self.code().call(ops::APPLY, [&callee, &this, &arguments]);
        }
        let arguments = items.iter().map(|item| self.expression(&item.value).operand).collect();
        let this = self.variables_for(function, items);
        let description = match &function.kind {
            Kind::Variable(name) => (*name).to_string(),
            Kind::Member(parts) if let Kind::String(name) = &parts[1].kind => {
                format!("the member `{}`", String::from_utf8_lossy(name))
            }
            _ => "the called value".to_string(),
        };
        self.code().value(Op::Call { callee, this, arguments, description })
    }

    /// `dump` and `format` see the caller's variables, as an array of names and values. It goes in
    /// as the receiver, which scripts have no way to read.
    fn variables_for(&mut self, function: &Expression<'a>, arguments: &[Item<'a>]) -> Operand {
        let names = match (&function.kind, arguments.first().map(|first| &first.value.kind)) {
            (Kind::Variable("dump"), _) => self.visible_names(),
            (Kind::Variable("format"), Some(Kind::String(text))) => {
                let text = String::from_utf8_lossy(text);
                self.visible_names()
                    .into_iter()
                    .filter(|name| text.contains(&format!("${{{name}}}")))
                    .collect()
            }
            _ => return Operand::UNDEFINED,
        };
        let pairs =
            names.into_iter().flat_map(|name| [byte_string(name), self.read_unless_global(name)]).collect();
        self.code().value(Op::Array(pairs))
    }
}
