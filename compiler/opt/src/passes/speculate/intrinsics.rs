//! Built-ins that optimised code does itself, once it has checked that they are the ones called.

use jsmelt_abi::{Primitive, primitives as fast};

use super::Speculator;
use super::conversions::Class;
use crate::analysis::types::{Range, Type};
use crate::hints::{Callee, Kinds};
use crate::infer::Prediction;
use crate::ssa::NodeId;

/// These are called, but directly, and with the knowledge that they change nothing.
const COMPUTED: &str = "Math.round Math.trunc Math.sign Math.sin Math.cos Math.tan Math.asin Math.acos Math.atan Math.atan2 \
    Math.exp Math.log Math.log2 Math.log10 Math.pow Math.cbrt Math.abs Math.min Math.max";

/// How a call is done.
enum Intrinsic {
    /// On the receiver and the arguments as they are.
    OnArray(&'static Primitive),
    /// On the receiver and an index.
    OnString(&'static Primitive, Type),
    /// An integer is its own result.
    Rounding,
    OnFloats(&'static Primitive),
    /// For a result that is no larger than its arguments.
    OnIntegers(&'static Primitive),
    OnBits(&'static Primitive),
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
        match (name, arguments.len()) {
            ("Array.push", 1) if is_array => return Some(Intrinsic::OnArray(&fast::PUSH)),
            ("Array.pop", 0) if is_array => return Some(Intrinsic::OnArray(&fast::POP)),
            _ => {}
        }
        let classes: Vec<Class> =
            arguments.iter().map(|&argument| self.class(argument, true)).collect::<Option<_>>()?;
        let (is_integer, is_float) =
            (classes.iter().all(|&class| class <= Class::Whole), classes.contains(&Class::Float));
        Some(match (name, arguments.len()) {
            ("String.charCodeAt", 0 | 1) => Intrinsic::OnString(&fast::CHAR_CODE, Type::Number),
            ("String.charAt", 0 | 1) => Intrinsic::OnString(&fast::CHAR_AT, Type::String),
            ("Math.floor" | "Math.ceil" | "Math.round" | "Math.trunc", 1) if is_integer => {
                Intrinsic::Rounding
            }
            ("Math.floor", 1) => Intrinsic::OnFloats(&fast::FLOOR),
            ("Math.ceil", 1) => Intrinsic::OnFloats(&fast::CEIL),
            ("Math.sqrt", 1) => Intrinsic::OnFloats(&fast::SQRT),
            ("Math.fround", 1) => Intrinsic::OnFloats(&fast::FROUND),
            ("Math.abs", 1) if is_integer => Intrinsic::OnIntegers(&fast::ABS_WHOLE),
            ("Math.min", 2) if is_integer => Intrinsic::OnIntegers(&fast::MIN_WHOLE),
            ("Math.max", 2) if is_integer => Intrinsic::OnIntegers(&fast::MAX_WHOLE),
            ("Math.abs", 1) if is_float => Intrinsic::OnFloats(&fast::ABS),
            ("Math.min", 2) if is_float => Intrinsic::OnFloats(&fast::MIN),
            ("Math.max", 2) if is_float => Intrinsic::OnFloats(&fast::MAX),
            ("Math.imul", 2) => Intrinsic::OnBits(&fast::IMUL),
            ("Math.clz32", 1) => Intrinsic::OnBits(&fast::CLZ32),
            ("Math.min" | "Math.max", 1) => return None,
            (_, 1 | 2) if COMPUTED.split(' ').any(|computed| computed == name) => Intrinsic::Computed,
            _ => return None,
        })
    }

    pub(super) fn intrinsic(&mut self, callee: NodeId, this: NodeId, arguments: &[NodeId]) -> Option<NodeId> {
        let name = self.builtin()?;
        let intrinsic = self.choose(name, this, arguments)?;
        let is_builtin = self.call_at(&fast::IS_BUILTIN, &name.into(), &[callee]);
        self.check(is_builtin);
        let mut each = |convert: fn(&mut Self, NodeId) -> NodeId| {
            Vec::from_iter(arguments.iter().map(|&it| convert(self, it)))
        };
        let (primitive, inputs, ty) = match intrinsic {
            Intrinsic::OnArray(primitive) => {
                return Some(self.call(primitive, &[&[this], arguments].concat()));
            }
            Intrinsic::OnString(primitive, ty) => {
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
            Intrinsic::OnBits(primitive) => {
                let bits = each(Self::truncated);
                return Some(self.call(primitive, &bits));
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
