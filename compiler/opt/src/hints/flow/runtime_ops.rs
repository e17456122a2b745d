//! Flow through the operations that are calls into the runtime.

use jsmelt_ir::{Operand, Role, RuntimeOp, Text, ValueKind};

use super::graph::Flow;
use super::{Analysis, ELEMENTS, calls, global};
use crate::hints::Kinds;
use crate::infer::Prediction;

impl Analysis<'_> {
    pub(super) fn runtime(&mut self, operation: RuntimeOp, operands: &[Operand], inputs: &[Flow]) -> Flow {
        let name = |position: usize| operands.get(position)?.as_text();
        match (operation, name(0), name(1)) {
            (
                RuntimeOp::DefineGlobalFunction | RuntimeOp::InitializeGlobal | RuntimeOp::StoreBlockFunction,
                Some(name),
                _,
            ) => self.store(&global(name), &inputs[1]),
            (RuntimeOp::DefineField | RuntimeOp::DefineMethod, _, Some(name)) => self.store(name, &inputs[2]),
            (RuntimeOp::DefineSetter, _, Some(name)) => {
                self.define_accessor(name, 1, &inputs[2]);
                let assigned = self.stored(name, name);
                self.call(&inputs[2], &Flow::of(Kinds::OBJECT), &[assigned])
            }
            (RuntimeOp::DefineClass, ..) => {
                for class in calls::closures(&inputs[0]) {
                    self.graph.add(self.frame(class).parent, &inputs[1]);
                }
                Flow::of(Kinds::OBJECT)
            }
            (RuntimeOp::PrototypeOf, ..) => match calls::closures(&inputs[0]).next() {
                Some(class) => self.graph.get(self.frame(class).parent),
                None => Flow::of(Kinds::OBJECT),
            },
            (RuntimeOp::SuperGet, _, Some(name)) => self.get(&Flow::of(Kinds::OBJECT | Kinds::UNKNOWN), name),
            (RuntimeOp::DefineGetter, _, Some(name)) => {
                self.define_accessor(name, 0, &inputs[2]);
                let result = self.call(&inputs[2], &Flow::of(Kinds::OBJECT), &[]);
                self.store(name, &result)
            }
            (RuntimeOp::Dialect(op), Some(name), _) if op.role == Role::DefinesGlobal => {
                self.store(&global(name), &inputs[1])
            }
            (RuntimeOp::Dialect(op), ..) if op.role == Role::KeepsObject => inputs[0].clone(),
            (RuntimeOp::Dialect(op), ..) if op.role == Role::MakesHeir => Flow::of(Kinds::OBJECT),
            (RuntimeOp::PrepareKey, ..) => inputs[1].clone(),
            (RuntimeOp::NewPrivateName, ..) => self.new_container(Kinds::RARE, &[]),
            (RuntimeOp::GetPrivate, ..) => self.element(&inputs[1]),
            (RuntimeOp::SetPrivate | RuntimeOp::DefinePrivate, ..) => {
                self.graph.store(&inputs[1], ELEMENTS, &inputs[2]);
                Flow::default()
            }
            (RuntimeOp::Append, ..) => {
                self.graph.store(&inputs[0], ELEMENTS, &inputs[1]);
                Flow::default()
            }
            (RuntimeOp::GetIterator | RuntimeOp::TakeElements | RuntimeOp::ToObject, ..) => inputs[0].clone(),
            (RuntimeOp::IteratorStep, ..) if matches!(self.prediction(), Prediction::Steps(_)) => {
                let yielded = self.load(&"value".into()).unwrap_or_default();
                let yielded = self.known(yielded);
                let stored = self.graph.load(&inputs[0], ELEMENTS);
                self.graph.join(yielded, &stored)
            }
            (RuntimeOp::IterationLength, ..) => Flow::of(Kinds::INT),
            (RuntimeOp::NewCopy, ..) => self.new_container(Kinds::OBJECT, &[]),
            (RuntimeOp::IteratorStep | RuntimeOp::IteratorElement, ..) => self.element(&inputs[0]),
            (RuntimeOp::ForInNext, ..) => Flow::of(Kinds::STRING),
            (RuntimeOp::BigIntLiteral, ..) => Flow::of(Kinds::RARE),
            (RuntimeOp::RegExpLiteral | RuntimeOp::DerivedResult, ..) => Flow::of(Kinds::OBJECT),
            _ => Flow::of(match operation.result() {
                ValueKind::Any => Kinds::UNKNOWN,
                ValueKind::Bool => Kinds::BOOL,
                ValueKind::Int32 => Kinds::INT,
                ValueKind::String => Kinds::STRING,
            }),
        }
    }

    fn define_accessor(&mut self, name: &Text, half: usize, function: &Flow) {
        let node =
            *self.accessor_functions.entry((name.clone(), half)).or_insert_with(|| self.graph.nodes(1));
        self.graph.add(node, function);
    }
}
