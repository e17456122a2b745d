//! Built-ins that specialised code does itself, once it has checked that they are the ones called.

use jsmelt_ir::{Operand, Primitive, Text};

use super::conversions::Class;
use super::facts::{Effects, Fact};
use super::{Input, Translator};
use crate::analysis::types::{Range, Type};
use crate::hints::{Callee, Kinds};
use crate::specialize::primitives as fast;

/// These are called, but directly, and with the knowledge that they change nothing.
const COMPUTED: &str = "Math.round Math.trunc Math.sign Math.sin Math.cos Math.tan Math.asin Math.acos Math.atan Math.atan2 \
    Math.exp Math.log Math.log2 Math.log10 Math.pow Math.cbrt";

impl Translator<'_> {
    pub(super) fn intrinsic(&mut self, callee: &Input, this: &Input, arguments: &[Input]) -> Option<Operand> {
        let &[Callee::Builtin(name)] = self.hint().callees.as_slice() else { return None };
        let classes: Option<Vec<Class>> =
            arguments.iter().map(|argument| self.class(argument, true)).collect();
        let is_array = !this.kinds.meets(Kinds::OBJECT | Kinds::TYPED)
            || this.kinds.meets(Kinds::ARRAY) && !self.hints.observed;
        let is_integer =
            classes.as_ref().is_some_and(|classes| classes.iter().all(|&class| class <= Class::Whole));
        let is_float = classes.as_ref().is_some_and(|classes| classes.contains(&Class::Float));
        let plan: fn(&mut Self, &Input, &Input, &[Input]) -> Operand =
            match (name, arguments.len(), classes.is_some()) {
                ("Array.push", 1, _) if is_array => {
                    |it, _, this, arguments| it.change_array(&fast::PUSH, &[&this.value, &arguments[0].value])
                }
                ("Array.pop", 0, _) if is_array => {
                    |it, _, this, _| it.change_array(&fast::POP, &[&this.value])
                }
                ("String.charCodeAt", 0 | 1, true) => {
                    |it, _, this, arguments| it.read_string(&fast::CHAR_CODE, this, arguments, Type::Number)
                }
                ("String.charAt", 0 | 1, true) => {
                    |it, _, this, arguments| it.read_string(&fast::CHAR_AT, this, arguments, Type::String)
                }
                ("Math.floor" | "Math.ceil" | "Math.round" | "Math.trunc", 1, true) if is_integer => {
                    |it, _, _, arguments| it.integer(&arguments[0])
                }
                ("Math.floor", 1, true) => |it, _, _, arguments| it.on_floats(&fast::FLOOR, arguments),
                ("Math.ceil", 1, true) => |it, _, _, arguments| it.on_floats(&fast::CEIL, arguments),
                ("Math.sqrt", 1, true) => |it, _, _, arguments| it.on_floats(&fast::SQRT, arguments),
                ("Math.fround", 1, true) => |it, _, _, arguments| it.on_floats(&fast::FROUND, arguments),
                ("Math.abs", 1, true) if is_integer => {
                    |it, _, _, arguments| it.on_integers(&fast::ABS_WHOLE, arguments)
                }
                ("Math.min", 2, true) if is_integer => {
                    |it, _, _, arguments| it.on_integers(&fast::MIN_WHOLE, arguments)
                }
                ("Math.max", 2, true) if is_integer => {
                    |it, _, _, arguments| it.on_integers(&fast::MAX_WHOLE, arguments)
                }
                ("Math.abs", 1, true) if is_float => {
                    |it, _, _, arguments| it.on_floats(&fast::ABS, arguments)
                }
                ("Math.min", 2, true) if is_float => {
                    |it, _, _, arguments| it.on_floats(&fast::MIN, arguments)
                }
                ("Math.max", 2, true) if is_float => {
                    |it, _, _, arguments| it.on_floats(&fast::MAX, arguments)
                }
                ("Math.imul", 2, true) => |it, _, _, arguments| it.on_bits(&fast::IMUL, arguments),
                ("Math.clz32", 1, true) => |it, _, _, arguments| it.on_bits(&fast::CLZ32, arguments),
                ("Math.abs", 1, true) | ("Math.min" | "Math.max", 2, true) => Self::call_directly,
                (_, 1 | 2, true) if COMPUTED.split(' ').any(|computed| computed == name) => {
                    Self::call_directly
                }
                _ => return None,
            };
        self.require_builtin(&name.into(), &callee.value);
        Some(plan(self, callee, this, arguments))
    }

    pub(super) fn require_builtin(&mut self, name: &Text, callee: &Operand) {
        let fact = callee.as_local().map(|local| Fact::IsBuiltin(local, name.clone()));
        let answer =
            self.cached(fact.clone(), |this| this.primitive(&fast::IS_BUILTIN, Some(name), &[callee], None));
        if answer != true.into() {
            self.guard(&fast::EXPECT, None, &[&answer]);
            self.learn(fact, &true.into());
        }
    }

    fn change_array(&mut self, primitive: &'static Primitive, operands: &[&Operand]) -> Operand {
        let result = self.guard(primitive, None, operands);
        self.changed(Effects::of(primitive, None));
        result
    }

    fn read_string(
        &mut self,
        primitive: &'static Primitive,
        string: &Input,
        arguments: &[Input],
        result_type: Type,
    ) -> Operand {
        let index = arguments.first().map_or(0.into(), |index| self.int(&index.value));
        let result = self.guard(primitive, None, &[&string.value, &index]);
        self.assume(result, result_type)
    }

    fn on_floats(&mut self, primitive: &'static Primitive, arguments: &[Input]) -> Operand {
        let floats: Vec<Operand> = arguments.iter().map(|argument| self.float(&argument.value)).collect();
        let result = self.compute(primitive, &floats.iter().collect::<Vec<_>>());
        if self.types.of(&result) == Type::Any { self.assume(result, Type::Number) } else { result }
    }

    /// For a result that is no larger than its arguments.
    fn on_integers(&mut self, primitive: &'static Primitive, arguments: &[Input]) -> Operand {
        let integers: Vec<Operand> = arguments.iter().map(|argument| self.integer(argument)).collect();
        let ranges = integers
            .iter()
            .filter_map(|it| if let Type::Integer(range) = self.types.of(it) { Some(range) } else { None });
        let range = ranges
            .reduce(|a, b| Range { min: a.min.min(b.min), max: a.max.max(b.max) })
            .expect("there is an argument");
        let range =
            if integers.len() == 1 { Range { min: 0, max: range.max.max(-range.min) } } else { range };
        let result = self.compute(primitive, &integers.iter().collect::<Vec<_>>());
        self.assume(result, Type::Integer(range))
    }

    fn on_bits(&mut self, primitive: &'static Primitive, arguments: &[Input]) -> Operand {
        let bits: Vec<Operand> = arguments.iter().map(|argument| self.truncated(&argument.value)).collect();
        self.compute(primitive, &bits.iter().collect::<Vec<_>>())
    }

    fn call_directly(&mut self, callee: &Input, _: &Input, arguments: &[Input]) -> Operand {
        let [first, second] = [0, 1]
            .map(|position| arguments.get(position).map_or(Operand::UNDEFINED, |it| self.number(&it.value)));
        let result = self.guard(&fast::COMPUTE, None, &[&callee.value, &first, &second]);
        self.assume(result, Type::Number)
    }
}
