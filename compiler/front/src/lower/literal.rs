//! Constants, templates, and array and object literals.

use jsmelt_ir::{BinaryOp, Constant, Data, Op, Operand, RuntimeOp, Text};
use oxc_ast::ast::*;
use oxc_span::Span;
use rustc_hash::FxHashSet;

use super::Lowerer;
use super::condition::truth;
use crate::scope::{FunctionKind, ScopeKind, hidden};

/// The size from which a constant literal is smaller as static data than as code.
const MIN_DATA_SIZE: usize = 12;

#[derive(Clone)]
pub(super) enum Key {
    /// Never an array index, unless it only names a function.
    Named(Text),
    Computed(Operand),
}

impl Key {
    pub fn operand(&self) -> Operand {
        match self {
            Key::Named(name) => name.clone().into(),
            Key::Computed(operand) => operand.clone(),
        }
    }
}

impl From<Text> for Key {
    fn from(name: Text) -> Self {
        Key::Named(name)
    }
}

impl From<Operand> for Key {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Constant(Constant::String(name)) if name.as_array_index().is_none() => Key::Named(name),
            other => Key::Computed(other),
        }
    }
}

/// An element of an array literal, or an argument.
pub(super) enum Item<'p, 'a> {
    Value(&'p Expression<'a>),
    Spread(&'p Expression<'a>),
    Hole,
}

/// Undoes oxc's encoding of lone surrogates: U+FFFD, then the code unit in four hex digits.
fn decode(value: &str, has_lone_surrogates: bool) -> Text {
    if !has_lone_surrogates {
        return value.into();
    }
    let mut pieces = value.split(char::REPLACEMENT_CHARACTER);
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for (digits, rest) in pieces.filter_map(|piece| piece.split_at_checked(4)) {
        units.extend(u16::from_str_radix(digits, 16).into_iter().chain(rest.encode_utf16()));
    }
    units.into()
}

pub(super) fn string_text(literal: &StringLiteral) -> Text {
    decode(&literal.value, literal.lone_surrogates)
}

pub(super) fn cooked_text(element: &TemplateElement) -> Option<Text> {
    element.value.cooked.map(|cooked| decode(&cooked, element.lone_surrogates))
}

/// The value of a literal, with or without a sign, `!` or `void`.
pub(super) fn constant(expression: &Expression) -> Option<Constant> {
    match expression.get_inner_expression() {
        Expression::NullLiteral(_) => Some(Constant::Null),
        Expression::BooleanLiteral(it) => Some(Constant::Bool(it.value)),
        Expression::NumericLiteral(it) => Some(Constant::Number(it.value)),
        Expression::StringLiteral(it) => Some(Constant::String(string_text(it))),
        Expression::TemplateLiteral(it) if it.expressions.is_empty() => {
            cooked_text(&it.quasis[0]).map(Constant::String)
        }
        Expression::UnaryExpression(it) if it.argument.is_literal() => {
            match (it.operator, constant(&it.argument)?) {
                (UnaryOperator::UnaryNegation, Constant::Number(number)) => Some(Constant::Number(-number)),
                (UnaryOperator::UnaryPlus, number @ Constant::Number(_)) => Some(number),
                (UnaryOperator::LogicalNot, value) => Some(Constant::Bool(!truth(&value))),
                (UnaryOperator::Void, _) => Some(Constant::Undefined),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The name of a property that is written as an identifier or a string, and is not an index.
fn plain_name(key: &PropertyKey) -> Option<Text> {
    match key {
        PropertyKey::StaticIdentifier(it) => Some(it.name.as_str().into()),
        PropertyKey::StringLiteral(it) => {
            Some(string_text(it)).filter(|name| name.as_array_index().is_none())
        }
        _ => None,
    }
}

fn sets_prototype(property: &ObjectProperty) -> bool {
    let is_plain = !(property.computed || property.shorthand || property.method);
    is_plain && property.kind == PropertyKind::Init && property.key.is_specific_static_name("__proto__")
}

/// The leading properties that are data properties with distinct plain names.
fn plain_properties<'p, 'a>(object: &'p ObjectExpression<'a>) -> Vec<(Text, &'p ObjectProperty<'a>)> {
    let mut seen = FxHashSet::default();
    let plain = |property: &'p ObjectPropertyKind<'a>| {
        let property =
            property.as_property().filter(|it| it.kind == PropertyKind::Init && !sets_prototype(it))?;
        Some((plain_name(&property.key).filter(|name| seen.insert(name.clone()))?, property))
    };
    object.properties.iter().map_while(plain).collect()
}

fn data(expression: &Expression) -> Option<Data> {
    match expression.get_inner_expression() {
        Expression::ArrayExpression(array) => array_data(array),
        Expression::ObjectExpression(object) => object_data(object),
        other => constant(other).map(Data::Constant),
    }
}

fn array_data(array: &ArrayExpression) -> Option<Data> {
    array
        .elements
        .iter()
        .map(|element| data(element.as_expression()?))
        .collect::<Option<_>>()
        .map(Data::Array)
}

fn object_data(object: &ObjectExpression) -> Option<Data> {
    let properties = Some(plain_properties(object)).filter(|plain| plain.len() == object.properties.len())?;
    let entries = properties.into_iter().map(|(name, property)| Some((name, data(&property.value)?)));
    entries.collect::<Option<_>>().map(Data::Object)
}

fn size(data: &Data) -> usize {
    match data {
        Data::Constant(_) => 1,
        Data::Array(elements) => 1 + elements.iter().map(size).sum::<usize>(),
        Data::Object(properties) => 1 + properties.iter().map(|(_, value)| size(value)).sum::<usize>(),
    }
}

impl Lowerer<'_> {
    /// The value of a literal that is made only the first time that it is reached.
    pub fn once(&mut self, span: Span, make: impl FnOnce(&mut Self) -> Operand) -> Operand {
        let Some(id) = self.scopes.own(self.scopes.top(), &hidden::saved(span.start)) else {
            return make(self);
        };
        let saved = self.load(id);
        let is_missing = self.equals(&saved, Operand::UNDEFINED);
        let save = |this: &mut Self| {
            let value = make(this);
            this.store(id, value)
        };
        self.select(is_missing, save, |_| saved)
    }

    pub fn template(&mut self, template: &TemplateLiteral) -> Operand {
        let mut result: Option<Operand> = None;
        let mut append = |this: &mut Self, piece: Operand| {
            result = Some(match result.take() {
                Some(start) => this.value(Op::Binary(BinaryOp::Add, start, piece)),
                None => piece,
            });
        };
        for (index, element) in template.quasis.iter().enumerate() {
            if let Some(text) = cooked_text(element).filter(|text| !text.units().is_empty()) {
                append(self, text.into());
            }
            if let Some(expression) = template.expressions.get(index) {
                let value = self.expression(expression);
                let text = self.runtime(RuntimeOp::ToString, [&value]);
                append(self, text);
            }
        }
        result.unwrap_or_else(|| "".into())
    }

    pub fn array_literal(&mut self, array: &ArrayExpression) -> Operand {
        if let Some(data) = array_data(array).filter(|data| size(data) >= MIN_DATA_SIZE) {
            return self.value(Op::Data(data));
        }
        let items = array.elements.iter().map(|element| match element {
            ArrayExpressionElement::SpreadElement(spread) => Item::Spread(&spread.argument),
            ArrayExpressionElement::Elision(_) => Item::Hole,
            other => Item::Value(other.to_expression()),
        });
        self.array(&items.collect::<Vec<_>>(), array.span.end)
    }

    pub fn array(&mut self, items: &[Item], end: u32) -> Operand {
        let value = |this: &mut Self, item: &Item| match item {
            Item::Value(expression) | Item::Spread(expression) => this.operand(expression, end),
            Item::Hole => Operand::EMPTY,
        };
        let fixed = items.iter().take_while(|item| !matches!(item, Item::Spread(_))).count();
        let elements = items[..fixed].iter().map(|item| value(self, item)).collect();
        let array = self.value(Op::Array(elements));
        for item in &items[fixed..] {
            let operation =
                if matches!(item, Item::Spread(_)) { RuntimeOp::AppendSpread } else { RuntimeOp::Append };
            let value = value(self, item);
            self.perform(operation, [&array, &value]);
        }
        array
    }

    /// Evaluates a key as far as a property key. It is never a private name.
    pub fn property_key(&mut self, key: &PropertyKey) -> Key {
        match key {
            PropertyKey::StaticIdentifier(it) => Key::Named(it.name.as_str().into()),
            PropertyKey::PrivateIdentifier(it) => Key::Named(hidden::private(&it.name).as_str().into()),
            PropertyKey::BigIntLiteral(it) => Operand::from(it.value.as_str()).into(),
            other => match self.expression(other.to_expression()) {
                constant @ Operand::Constant(_) => constant.into(),
                value => Key::Computed(self.runtime(RuntimeOp::ToPropertyKey, [&value])),
            },
        }
    }

    pub fn object_literal(&mut self, literal: &ObjectExpression) -> Operand {
        if let Some(data) = object_data(literal).filter(|data| size(data) >= MIN_DATA_SIZE) {
            return self.value(Op::Data(data));
        }
        let has_scope = self.scopes.of_node(literal.span, ScopeKind::Members).is_some();
        self.in_scope(literal.span, ScopeKind::Members, |this| {
            let mut leading = Vec::new();
            for (name, property) in plain_properties(literal) {
                let value = this.property_value(property, &name.clone().into());
                leading.push((name, this.hold(value, Span::new(property.span.end, literal.span.end))));
            }
            let count = leading.len();
            let object = this.value(Op::Object(leading));
            if has_scope {
                this.initialize_if_used(hidden::home(false), |_| object.clone());
            }
            for property in &literal.properties[count..] {
                this.add_property(&object, property);
            }
            object
        })
    }

    fn property_value(&mut self, property: &ObjectProperty, key: &Key) -> Operand {
        match &property.value {
            Expression::FunctionExpression(function)
                if property.method || property.kind != PropertyKind::Init =>
            {
                self.method(
                    function,
                    FunctionKind::Method { is_static: false },
                    property.kind,
                    key,
                    property.span,
                )
            }
            value => self.named_expression(value, key),
        }
    }

    fn add_property(&mut self, object: &Operand, property: &ObjectPropertyKind) {
        match property {
            ObjectPropertyKind::SpreadProperty(spread) => {
                let source = self.expression(&spread.argument);
                self.perform(RuntimeOp::CopyProperties, [object, &source, &Operand::UNDEFINED]);
            }
            ObjectPropertyKind::ObjectProperty(property) if sets_prototype(property) => {
                let prototype = self.expression(&property.value);
                self.perform(RuntimeOp::SetLiteralPrototype, [object, &prototype]);
            }
            ObjectPropertyKind::ObjectProperty(property) => {
                let key = self.property_key(&property.key);
                let value = self.property_value(property, &key);
                self.define_member(object, property.kind, &key.operand(), &value, true);
            }
        }
    }

    pub fn define_member(
        &mut self,
        object: &Operand,
        kind: PropertyKind,
        key: &Operand,
        value: &Operand,
        enumerable: bool,
    ) {
        match kind {
            PropertyKind::Init if enumerable => self.perform(RuntimeOp::DefineField, [object, key, value]),
            PropertyKind::Init => self.perform(RuntimeOp::DefineMethod, [object, key, value]),
            PropertyKind::Get => {
                self.perform(RuntimeOp::DefineGetter, [object, key, value, &enumerable.into()])
            }
            PropertyKind::Set => {
                self.perform(RuntimeOp::DefineSetter, [object, key, value, &enumerable.into()])
            }
        }
    }
}
