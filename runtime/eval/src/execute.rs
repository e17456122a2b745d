//! Runs prepared functions.

use jsmelt_builtins::language;
use jsmelt_core::{
    Args, Instance, Key, List, NativeSpec, OutOfLine, Realm, Result, Scope, ToKey, Value, ops,
};
use jsmelt_ir::{BinaryOp, Data, FunctionId, Op, RuntimeOp, UnaryOp};

use crate::operation::{Operation, dialect_operation};
use crate::program::{Address, Input, Program, Routine, Step, constant_value, string};

/// What an interpreted closure captures, by slot.
const PROGRAM: u32 = 0;
const ROUTINE: u32 = 1;
const SCOPE: u32 = 2;

/// Up to this many operands are gathered on the stack.
const FEW: usize = 6;

pub(crate) fn closure(cx: &mut Realm, program: Instance<Program>, id: FunctionId, scope: Value) -> Value {
    let Program { routines, constants } = program.read(cx);
    let Routine { name, text, length, constructor, strict, .. } = routines[id.0 as usize];
    let [name, source] = [name, text].map(|index| constants.as_slice()[index as usize].as_string());
    let name = name.expect("a routine's name is a string");
    let captured = cx.new_record(&[program.into(), id.0.into(), scope]);
    cx.new_function(NativeSpec { function: call, name, length, constructor, strict, source }, captured.into())
        .into()
}

fn call(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    cx.tick()?;
    let captured = cx.captured().scope();
    let program = captured.get(PROGRAM).downcast::<Program>().expect("the closure holds its program");
    let Program { routines, constants } = program.read(cx).clone();
    let routine = &routines[captured.get(ROUTINE).as_int().unwrap_or_default() as usize];
    let locals = cx.new_scope(Value::UNDEFINED, routine.local_count, 0);
    for (parameter, &value) in routine.parameters.iter().zip(args.as_slice()) {
        locals.set(cx, parameter.0, value);
    }

    let mut frame = Frame { program, constants, locals, scope: captured.get(SCOPE), this, args, address: 0 };
    loop {
        let throw = match frame.run(cx, &routine.steps) {
            Ok(value) => return Ok(value),
            Err(throw) => throw,
        };
        let handler =
            routine.handlers.iter().find(|handler| handler.covers.contains(&frame.address)).ok_or(throw)?;
        let exception = cx.catch()?;
        locals.set(cx, handler.exception.0, exception);
        frame.address = handler.start;
    }
}

struct Frame<'a> {
    program: Instance<Program>,
    constants: List,
    locals: Scope,
    scope: Value,
    this: Value,
    args: Args<'a>,
    /// The step that is running.
    address: Address,
}

impl Frame<'_> {
    #[inline(always)]
    fn read(&self, input: Input) -> Value {
        match input {
            Input::Local(index) => self.locals.get(index),
            Input::Constant(index) => self.constants.as_slice()[index as usize],
        }
    }

    /// Runs until the function returns or something throws.
    fn run(&mut self, cx: &mut Realm, steps: &[Step]) -> Result<Value> {
        loop {
            let next = self.address + 1;
            self.address = match &steps[self.address] {
                &Step::Copy { source, target } => {
                    self.locals.set(cx, target.0, self.read(source));
                    next
                }
                &Step::Get { object, key, ref cache, target, line } => {
                    let value = cache.load(cx.at(line), self.read(object), Key::decode(self.read(key)))?;
                    self.locals.set(cx, target.0, value);
                    next
                }
                &Step::Unary { operator, operand, target, line } => {
                    let value = unary(cx.at(line), operator, self.read(operand))?;
                    self.locals.set(cx, target.0, value);
                    next
                }
                &Step::Binary { operator, operands: [left, right], target, line } => {
                    let value = binary(cx.at(line), operator, self.read(left), self.read(right))?;
                    self.locals.set(cx, target.0, value);
                    next
                }
                Step::Do { op, inputs, target, line } => {
                    let mut few = [Value::UNDEFINED; FEW];
                    let operands = self.gather(cx, inputs, &mut few);
                    cx.line = *line;
                    let value = self.apply(cx, op, operands)?;
                    if let Some(target) = target {
                        self.locals.set(cx, target.0, value);
                    }
                    next
                }
                Step::Jump(destination) => *destination,
                Step::Repeat(start) => cx.tick().map(|()| *start)?,
                Step::JumpUnless(condition, _) if self.read(*condition).to_boolean() => next,
                Step::JumpUnless(_, destination) => *destination,
                Step::Switch(value, table) => {
                    let find = |case| table.binary_search_by_key(&case, |arm| arm.0).ok();
                    self.read(*value).case().and_then(find).map_or(next, |position| table[position].1)
                }
                Step::Return(value) => return Ok(self.read(*value)),
                Step::Throw { value, line } => {
                    cx.line = *line;
                    return Err(cx.throw(self.read(*value)));
                }
            };
        }
    }

    #[inline(always)]
    fn gather<'v>(&self, cx: &mut Realm, inputs: &[Input], few: &'v mut [Value; FEW]) -> &'v [Value] {
        if inputs.len() > FEW {
            let many = cx.list_with_capacity(inputs.len());
            inputs.iter().for_each(|&input| many.push(cx, self.read(input)));
            return many.as_slice();
        }
        for index in 0..inputs.len() {
            few[index] = self.read(inputs[index]);
        }
        &few[..inputs.len()]
    }

    /// Calls are apart from the other operations, so that recursion needs little stack.
    #[inline]
    fn apply(&self, cx: &mut Realm, op: &Op, operands: &[Value]) -> Result<Value> {
        match op {
            Op::Copy(_) => Ok(operands[0]),
            Op::Call { description, .. } => operands[0].call_as(cx, description, operands[1], &operands[2..]),
            Op::New { description, .. } => {
                match operands[0].as_object().filter(|callee| callee.is_constructor()) {
                    Some(callee) => callee.construct(cx, &operands[1..], callee).map(Value::from),
                    None => Err(cx.not_a(operands[0], Some(description), "constructor")),
                }
            }
            Op::Runtime(operation, _) => runtime(cx, *operation)(cx, operands),
            _ => self.compute(cx, op, operands),
        }
    }

    #[inline(never)]
    fn compute(&self, cx: &mut Realm, op: &Op, operands: &[Value]) -> Result<Value> {
        let key = || Key::decode(operands[operands.len() - 1]);
        let nothing = |()| Value::UNDEFINED;
        Ok(match op {
            Op::Unary(operator, _) => unary(cx, *operator, operands[0])?,
            Op::Binary(operator, ..) => binary(cx, *operator, operands[0], operands[1])?,
            Op::This { coerce: true } => self.this.sloppy_this(cx),
            Op::This { coerce: false } => self.this,
            Op::NewTarget => cx.new_target(),
            Op::Callee => cx.callee().into(),
            Op::RestArguments(first) => cx.new_array(self.args.rest(*first as usize)).into(),
            Op::Arguments { strict } => {
                cx.new_arguments(self.args, (!strict).then(|| cx.callee().into())).into()
            }
            Op::CapturedScope => self.scope,
            Op::NewScope { size, empty, .. } => cx.new_scope(operands[0], *size, *empty).into(),
            Op::CloneScope(_) => operands[0].clone_scope(cx),
            Op::ParentScope(_) => operands[0].scope().parent(),
            Op::LoadSlot { slot, .. } => operands[0].scope().get(*slot),
            Op::StoreSlot { slot, .. } => {
                operands[0].scope().set(cx, *slot, operands[1]);
                Value::UNDEFINED
            }
            Op::CheckInitialized { name, .. } if operands[0].is_empty() => {
                return Err(cx.uninitialized(&name.to_string()));
            }
            Op::CheckInitialized { .. } => Value::UNDEFINED,
            Op::Closure { function, .. } => closure(cx, self.program, *function, operands[0]),
            Op::LoadGlobal { for_typeof, .. } => cx.load_global(key(), *for_typeof)?,
            Op::StoreGlobal { strict, .. } => cx.store_global(key(), operands[0], *strict).map(nothing)?,
            Op::Get { .. } => operands[0].get_property(cx, key())?,
            Op::Set { strict, .. } => operands[0].put(cx, key(), operands[1], *strict).map(nothing)?,
            Op::GetKeyed { .. } => operands[0].get_at(cx, operands[1])?,
            Op::SetKeyed { strict, .. } => {
                operands[0].set_at(cx, operands[1], operands[2], *strict).map(nothing)?
            }
            Op::Object(properties) => {
                let (object, (values, keys)) = (cx.new_object(), operands.split_at(properties.len()));
                for (&key, &value) in keys.iter().zip(values) {
                    object.create_data_property(cx, Key::decode(key), value)?;
                }
                object.into()
            }
            Op::Array(_) => cx.list_from(operands).into(),
            Op::Data(data) => instantiate(cx, data)?,
            Op::Copy(_) | Op::Call { .. } | Op::New { .. } | Op::Runtime(..) | Op::Fast { .. } => {
                self.apply(cx, op, operands)?
            }
        })
    }
}

fn unary(cx: &mut Realm, operator: UnaryOp, operand: Value) -> Result<Value> {
    match operator {
        UnaryOp::Negate => operand.negate(cx),
        UnaryOp::ToNumber => operand.plus(cx),
        UnaryOp::ToNumeric => operand.numeric_of(cx),
        UnaryOp::Increment => operand.increment(cx),
        UnaryOp::Decrement => operand.decrement(cx),
        UnaryOp::BitNot => operand.bit_not(cx),
        UnaryOp::Not => Ok((!operand.truthy()).into()),
        UnaryOp::TypeOf => Ok(operand.type_of(cx)),
        UnaryOp::IsNullish => Ok(operand.is_nullish().into()),
        UnaryOp::IsObject => Ok(operand.is_object().into()),
        UnaryOp::IsEmpty => Ok(operand.is_empty().into()),
    }
}

fn binary(cx: &mut Realm, operator: BinaryOp, left: Value, right: Value) -> Result<Value> {
    let truth = match operator {
        BinaryOp::Add => return left.add(cx, right),
        BinaryOp::Subtract => return left.sub(cx, right),
        BinaryOp::Multiply => return left.mul(cx, right),
        BinaryOp::Divide => return left.div(cx, right),
        BinaryOp::Remainder => return left.rem(cx, right),
        BinaryOp::Exponent => return left.pow(cx, right),
        BinaryOp::BitAnd => return left.bit_and(cx, right),
        BinaryOp::BitOr => return left.bit_or(cx, right),
        BinaryOp::BitXor => return left.bit_xor(cx, right),
        BinaryOp::ShiftLeft => return left.shl(cx, right),
        BinaryOp::ShiftRight => return left.shr(cx, right),
        BinaryOp::ShiftRightUnsigned => return left.shr_unsigned(cx, right),
        BinaryOp::Less => left.less(cx, right)?,
        BinaryOp::LessOrEqual => left.less_or_equal(cx, right)?,
        BinaryOp::Greater => left.greater(cx, right)?,
        BinaryOp::GreaterOrEqual => left.greater_or_equal(cx, right)?,
        BinaryOp::LooseEqual => left.equals(cx, right)?,
        BinaryOp::LooseNotEqual => !left.equals(cx, right)?,
        BinaryOp::StrictEqual => left.is(cx, right),
        BinaryOp::StrictNotEqual => !left.is(cx, right),
        BinaryOp::In => left.is_in(cx, right)?,
        BinaryOp::InstanceOf => left.is_instance_of(cx, right)?,
    };
    Ok(truth.into())
}

fn instantiate(cx: &mut Realm, data: &Data) -> Result<Value> {
    cx.check_stack()?;
    match data {
        Data::Constant(constant) => constant_value(cx, constant),
        Data::Array(elements) => {
            let list = cx.list_with_capacity(elements.len());
            for element in elements {
                let value = instantiate(cx, element)?;
                list.push(cx, value);
            }
            Ok(list.into())
        }
        Data::Object(properties) => {
            let object = cx.new_object();
            for (name, data) in properties {
                let (key, value) = (string(cx, name)?.to_key(cx), instantiate(cx, data)?);
                object.create_data_property(cx, key, value)?;
            }
            Ok(object.into())
        }
    }
}

macro_rules! dispatch {
    ($($variant:ident = $module:ident::$function:ident($($operand:ident),*) -> $kind:ident;)*) => {
        /// The function in an operation's row.
        fn runtime(cx: &mut Realm, operation: RuntimeOp) -> Operation {
            match operation {
                $(RuntimeOp::$variant => crate::operation!($module::$function($($operand),*)),)*
                RuntimeOp::Dialect(operation) => dialect_operation(cx, operation),
            }
        }
    };
}

jsmelt_ir::runtime_ops!(dispatch);
