//! Built-ins that optimised code does itself, once it has checked that they are the ones called.

use jsmelt_abi::{Primitive, primitives as fast};
use jsmelt_ir::Constant;

use super::Speculator;
use super::conversions::Class;
use crate::analysis::types::{Range, Type};
use crate::hints::{Callee, Kinds, TYPED_ARRAYS, TypedArray};
use crate::infer::Prediction;
use crate::ssa::NodeId;

/// These are called, but directly, and with the knowledge that they change nothing.
const COMPUTED: &str = "Math.sign Math.sin Math.cos Math.tan Math.asin Math.acos Math.atan Math.atan2 Math.exp Math.log \
                        Math.log2 Math.log10 Math.pow Math.cbrt Math.abs";
/// So are these methods of strings, each with the type of its result. To them a missing argument is `undefined`.
const ON_STRINGS: [(&str, Type); 3] = [
    ("slice substring substr trim trimStart trimEnd toLowerCase toUpperCase", Type::String),
    ("indexOf lastIndexOf", Type::Number),
    ("includes startsWith endsWith", Type::Bool),
];

/// How a call is done.
enum Intrinsic {
    /// On the receiver and the arguments as they are.
    OnArray(&'static Primitive),
    /// On the receiver and an index.
    AtIndex(&'static Primitive, Type),
    /// On the arguments, whatever they are.
    Test(&'static Primitive),
    TestOfNumber(&'static Primitive),
    Truth,
    OnString(Type),
    /// On a `DataView`, in the byte order of this node, if there is one.
    Read(&'static TypedArray, Option<NodeId>),
    Write(&'static TypedArray, Option<NodeId>),
    /// On two numbers in any form at a time.
    Folded(&'static Primitive),
    /// An integer is its own result.
    Rounding,
    OnFloats(&'static Primitive),
    /// For a result that is no larger than its arguments.
    OnIntegers(&'static Primitive),
    OnBits(&'static Primitive, Option<Type>),
    Computed,
}

impl Speculator<'_> {
    fn builtin(&self) -> Option<&'static str> {
        let hint = self.hint();
        match (hint.callees.as_slice(), &hint.prediction) {
            (&[Callee::Builtin(name)], _) => Some(name),
            // Something unknown may get here too, but no function of the program has this name.
            (&[Callee::Builtin(name), Callee::Unknown], Prediction::Intrinsic(intrinsic))
                if !hint.is_observed =>
            {
                Some(name).filter(|&name| name == intrinsic.path)
            }
            _ => None,
        }
    }

    fn choose(&self, name: &str, this: NodeId, arguments: &[NodeId]) -> Option<Intrinsic> {
        let is_array = !self.kinds(this).meets(Kinds::OBJECT | Kinds::TYPED)
            || self.kinds(this).meets(Kinds::ARRAY) && !self.hint().is_observed;
        let is_number = |position: usize| self.class(arguments[position], false).is_some();
        match (name, arguments.len()) {
            ("Array.push", 1) if is_array => return Some(Intrinsic::OnArray(&fast::PUSH)),
            ("Array.pop", 0) if is_array => return Some(Intrinsic::OnArray(&fast::POP)),
            ("Array.isArray", 1) => return Some(Intrinsic::Test(&fast::IS_ARRAY)),
            ("Number.isInteger", 1) => return Some(Intrinsic::Test(&fast::IS_INTEGER)),
            ("Number.isSafeInteger", 1) => return Some(Intrinsic::Test(&fast::IS_SAFE_INTEGER)),
            ("Number.isFinite", 1) => return Some(Intrinsic::Test(&fast::IS_FINITE)),
            ("Number.isNaN", 1) => return Some(Intrinsic::Test(&fast::IS_NAN)),
            ("Object.is", 2) => return Some(Intrinsic::Test(&fast::SAME_VALUE)),
            ("Boolean", 1) => return Some(Intrinsic::Truth),
            // These convert whatever they are given, so only a sure number will do.
            ("isFinite", 1) if is_number(0) => return Some(Intrinsic::TestOfNumber(&fast::IS_FINITE)),
            ("isNaN", 1) if is_number(0) => return Some(Intrinsic::TestOfNumber(&fast::IS_NAN)),
            ("parseInt" | "Number", 1) if self.ty(arguments[0]).range().is_some() => {
                return Some(Intrinsic::Rounding);
            }
            _ if let Some(method) = name.strip_prefix("DataView.") => {
                return self.on_data_view(method, arguments);
            }
            (_, ..=2) if let Some(ty) = self.result_on_string(name, this, arguments) => {
                return Some(Intrinsic::OnString(ty));
            }
            _ => {}
        }
        let classes: Vec<Class> =
            arguments.iter().map(|&argument| self.class(argument, true)).collect::<Option<_>>()?;
        let (is_integer, is_float) =
            (classes.iter().all(|&class| class <= Class::Whole), classes.contains(&Class::Float));
        Some(match (name, arguments.len()) {
            ("String.charCodeAt", 0 | 1) => Intrinsic::AtIndex(&fast::CHAR_CODE, Type::Number),
            ("String.charAt", 0 | 1) => Intrinsic::AtIndex(&fast::CHAR_AT, Type::String),
            ("String.codePointAt", 0 | 1) => Intrinsic::AtIndex(&fast::CODE_POINT, Type::Any),
            ("Array.at", 1) if is_array && is_integer => Intrinsic::AtIndex(&fast::ARRAY_AT, Type::Any),
            ("String.fromCharCode", 1) => Intrinsic::OnBits(&fast::FROM_CHAR_CODE, Some(Type::String)),
            ("Math.floor" | "Math.ceil" | "Math.round" | "Math.trunc", 1) if is_integer => {
                Intrinsic::Rounding
            }
            ("Math.floor", 1) => Intrinsic::OnFloats(&fast::FLOOR),
            ("Math.ceil", 1) => Intrinsic::OnFloats(&fast::CEIL),
            ("Math.round", 1) => Intrinsic::OnFloats(&fast::ROUND),
            ("Math.trunc", 1) => Intrinsic::OnFloats(&fast::TRUNC),
            ("Math.sqrt", 1) => Intrinsic::OnFloats(&fast::SQRT),
            ("Math.fround", 1) => Intrinsic::OnFloats(&fast::FROUND),
            ("Math.abs", 1) if is_integer => Intrinsic::OnIntegers(&fast::ABS_WHOLE),
            ("Math.min", 2) if is_integer => Intrinsic::OnIntegers(&fast::MIN_WHOLE),
            ("Math.max", 2) if is_integer => Intrinsic::OnIntegers(&fast::MAX_WHOLE),
            ("Math.abs", 1) if is_float => Intrinsic::OnFloats(&fast::ABS),
            ("Math.min", 2) if is_float => Intrinsic::OnFloats(&fast::MIN),
            ("Math.max", 2) if is_float => Intrinsic::OnFloats(&fast::MAX),
            ("Math.imul", 2) => Intrinsic::OnBits(&fast::IMUL, None),
            ("Math.clz32", 1) => Intrinsic::OnBits(&fast::CLZ32, None),
            ("Math.min", 1..=4) => Intrinsic::Folded(&fast::MIN_NUMBERS),
            ("Math.max", 1..=4) => Intrinsic::Folded(&fast::MAX_NUMBERS),
            (_, 1 | 2) if COMPUTED.split(' ').any(|computed| computed == name) => Intrinsic::Computed,
            _ => return None,
        })
    }

    fn result_on_string(&self, name: &str, this: NodeId, arguments: &[NodeId]) -> Option<Type> {
        let method = name.strip_prefix("String.")?;
        let is_plain = |&node: &NodeId| {
            !self.kinds(node).is_only(Kinds::OBJECTS | Kinds::NULLISH) || self.kinds(node) == Kinds::NULLISH
        };
        let row = ON_STRINGS.iter().find(|(methods, _)| methods.split(' ').any(|known| known == method))?;
        (is_plain(&this) && arguments.iter().all(is_plain)).then_some(row.1)
    }

    fn on_data_view(&self, method: &str, arguments: &[NodeId]) -> Option<Intrinsic> {
        let (verb, element) = method.split_at_checked(3)?;
        let array = TYPED_ARRAYS.iter().find(|array| array.name.strip_suffix("Array") == Some(element))?;
        let (numbers, rest) = arguments.split_at_checked(if verb == "get" { 1 } else { 2 })?;
        numbers.iter().try_for_each(|&number| self.class(number, true).map(drop))?;
        let order = rest
            .first()
            .copied()
            .filter(|&order| self.graph.as_constant(order) != Some(&Constant::Undefined));
        order.map_or(Some(()), |order| (self.kinds(order) == Kinds::BOOL).then_some(()))?;
        Some(if verb == "get" { Intrinsic::Read(array, order) } else { Intrinsic::Write(array, order) })
    }

    /// The inputs that all accesses to a `DataView` start with.
    fn locate(
        &mut self,
        this: NodeId,
        array: &TypedArray,
        offset: NodeId,
        order: Option<NodeId>,
    ) -> Vec<NodeId> {
        let order = match order {
            Some(order) if self.ty(order) == Type::Bool => order,
            Some(order) => self.call(&fast::BOOLEAN, &[order]),
            None => self.graph.bool(false),
        };
        vec![
            self.call(&fast::DATA_VIEW, &[this]),
            self.graph.int(array.element as i32),
            self.int(offset),
            order,
        ]
    }

    pub(super) fn intrinsic(&mut self, callee: NodeId, this: NodeId, arguments: &[NodeId]) -> Option<NodeId> {
        let name = self.builtin()?;
        let intrinsic = self.choose(name, this, arguments)?;
        self.expect_builtin(callee, name);
        let mut each = |convert: fn(&mut Self, NodeId) -> NodeId| {
            Vec::from_iter(arguments.iter().map(|&it| convert(self, it)))
        };
        let (primitive, inputs, ty) = match intrinsic {
            Intrinsic::OnArray(primitive) => {
                return Some(self.call(primitive, &[&[this], arguments].concat()));
            }
            Intrinsic::AtIndex(primitive, ty) => {
                let index = each(Self::int).pop();
                (primitive, vec![this, index.unwrap_or_else(|| self.graph.int(0))], ty)
            }
            Intrinsic::Rounding => return each(Self::integer).pop(),
            Intrinsic::OnFloats(primitive) => {
                let is_boxed = primitive.result == Some(jsmelt_ir::Repr::Value);
                (primitive, each(Self::float), if is_boxed { Type::Number } else { Type::Float })
            }
            Intrinsic::OnIntegers(primitive) => {
                let integers = each(Self::integer);
                let range = integers.iter().filter_map(|&it| self.ty(it).range()).reduce(Range::union)?;
                let magnitudes = Range { min: 0, max: range.max.max(-range.min) };
                (primitive, integers, Type::Integer(if arguments.len() == 1 { magnitudes } else { range }))
            }
            Intrinsic::OnBits(primitive, Some(ty)) => (primitive, each(Self::truncated), ty),
            Intrinsic::OnBits(primitive, None) => {
                let bits = each(Self::truncated);
                return Some(self.call(primitive, &bits));
            }
            Intrinsic::Test(primitive) => return Some(self.call(primitive, arguments)),
            Intrinsic::TestOfNumber(primitive) => (primitive, each(Self::number), Type::Bool),
            Intrinsic::Truth => {
                let is_falsy = self.not(arguments[0]);
                return Some(self.not(is_falsy));
            }
            Intrinsic::Folded(primitive) => {
                let numbers = each(Self::number).into_iter();
                return numbers.reduce(|left, right| self.call_for(Type::Number, primitive, &[left, right]));
            }
            Intrinsic::OnString(ty) => {
                let mut inputs = [&[callee, this], arguments].concat();
                inputs.resize(4, self.graph.undefined());
                let result = self.call_for(
                    if ty == Type::Bool { Type::Any } else { ty },
                    &fast::CALL_ON_STRING,
                    &inputs,
                );
                return Some(if ty == Type::Bool { self.call(&fast::BOOLEAN, &[result]) } else { result });
            }
            Intrinsic::Read(array, order) => {
                let place = self.locate(this, array, arguments[0], order);
                match array.range {
                    Some(range) => (&fast::READ_WHOLE, place, Type::Integer(range)),
                    None => (&fast::READ_FLOAT, place, Type::Float),
                }
            }
            Intrinsic::Write(array, order) => {
                let place = self.locate(this, array, arguments[0], order);
                let (primitive, value) = match array.range {
                    Some(_) => (&fast::WRITE_INT, self.truncated(arguments[1])),
                    None => (&fast::WRITE_FLOAT, self.float(arguments[1])),
                };
                self.call(primitive, &[place, vec![value]].concat());
                return Some(self.graph.undefined());
            }
            Intrinsic::Computed => {
                let mut inputs = [vec![callee], each(Self::number)].concat();
                inputs.resize(3, self.graph.undefined());
                (&fast::COMPUTE, inputs, Type::Number)
            }
        };
        Some(self.call_for(ty, primitive, &inputs))
    }
}
