//! Prepares a unit to be interpreted: control flow becomes jumps, and constants become values.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use jsmelt_core::{
    Constructor, Instance, JsString, List, LoadCache, Payload, Realm, Result, ToKey, Units, Value,
    trace_fields,
};
use jsmelt_ir::{self as ir, Block, Constant, Label, Local, Op, Operand, Source, Statement, Text, Unit};

/// Where an operand's value is.
#[derive(Clone, Copy)]
pub(crate) enum Input {
    Local(u32),
    /// An index into [`Program::constants`].
    Constant(u32),
}

/// An index into [`Routine::steps`].
pub(crate) type Address = usize;

pub(crate) enum Step {
    /// These four are the commonest operations, which are worth a step that need not be taken apart.
    Copy {
        source: Input,
        target: Local,
    },
    Get {
        object: Input,
        key: Input,
        cache: Box<LoadCache>,
        target: Local,
        line: u32,
    },
    Unary {
        operator: ir::UnaryOp,
        operand: Input,
        target: Local,
        line: u32,
    },
    Binary {
        operator: ir::BinaryOp,
        operands: [Input; 2],
        target: Local,
        line: u32,
    },
    /// The `inputs` are the operands, then the keys of the names that the operation has.
    Do {
        op: Box<Op>,
        inputs: Box<[Input]>,
        target: Option<Local>,
        line: u32,
    },
    Jump(Address),
    /// A jump back to the start of a loop.
    Repeat(Address),
    JumpUnless(Input, Address),
    /// Falls through if there is no case for the value. The cases are sorted.
    Switch(Input, Box<[(i32, Address)]>),
    Return(Input),
    Throw {
        value: Input,
        line: u32,
    },
}

pub(crate) struct Handler {
    pub covers: std::ops::Range<Address>,
    pub exception: Local,
    pub start: Address,
}

/// A function, ready to run.
pub(crate) struct Routine {
    /// The positions of its name and its source text among the constants.
    pub name: u32,
    pub text: u32,
    pub length: u32,
    pub constructor: Constructor,
    pub strict: bool,
    pub parameters: Vec<Local>,
    pub local_count: u32,
    pub steps: Vec<Step>,
    /// Inner ones come first.
    pub handlers: Vec<Handler>,
}

#[derive(Clone)]
pub(crate) struct Program {
    pub routines: Rc<[Routine]>,
    pub constants: List,
}

trace_fields!(Program: constants);

impl Payload for Program {
    fn external_bytes(&self) -> usize {
        self.routines.iter().map(|routine| routine.steps.len() * size_of::<(Step, Op)>()).sum()
    }
}

pub(crate) fn load(cx: &mut Realm, unit: Unit) -> Result<Instance<Program>> {
    let Unit { source, functions, .. } = unit;
    let (constants, text) = (cx.new_list(), cx.new_string(&source.text));
    let mut routines = Vec::new();
    for function in functions {
        let assembler = Assembler {
            cx,
            source: &source,
            constants,
            steps: Vec::new(),
            handlers: Vec::new(),
            labels: HashMap::new(),
        };
        routines.push(assembler.routine(function, text)?);
    }
    Ok(cx.new_instance(None, Program { routines: routines.into(), constants }))
}

pub(crate) fn string(cx: &mut Realm, text: &Text) -> Result<JsString> {
    let narrow: Option<Vec<u8>> = text.units().iter().map(|&unit| u8::try_from(unit).ok()).collect();
    cx.string_from_units(narrow.as_deref().map_or(Units::Utf16(text.units()), Units::Latin1))
}

pub(crate) fn constant_value(cx: &mut Realm, constant: &Constant) -> Result<Value> {
    Ok(match constant {
        Constant::Undefined => Value::UNDEFINED,
        Constant::Null => Value::NULL,
        Constant::Empty => Value::EMPTY,
        Constant::Bool(truth) => (*truth).into(),
        Constant::Number(number) => (*number).into(),
        Constant::String(text) => string(cx, text)?.into(),
    })
}

/// A block or loop that is being assembled.
struct OpenLabel {
    start: Address,
    /// The jumps that must be pointed at its end.
    breaks: Vec<Address>,
}

struct Assembler<'a> {
    cx: &'a mut Realm,
    source: &'a Source,
    constants: List,
    steps: Vec<Step>,
    handlers: Vec<Handler>,
    labels: HashMap<Label, OpenLabel>,
}

impl Assembler<'_> {
    fn routine(mut self, function: ir::Function, whole_text: JsString) -> Result<Routine> {
        let ir::Function { name, length, constructor, strict, span, parameters, locals, mut body, .. } =
            function;
        let name = string(self.cx, &name)?;
        // If the text is ASCII, its byte offsets are code unit offsets too, and it can be shared.
        let text = match whole_text.len() == self.source.text.len() {
            true => whole_text.substring(self.cx, span.start as usize..span.end as usize),
            false => self.cx.new_string(self.source.slice(span)),
        };
        let (name, text) = (self.constant(name.into()), self.constant(text.into()));
        body.push(Statement::Return(Operand::UNDEFINED));
        self.block(body)?;
        let constructor = match constructor {
            ir::Constructor::None => Constructor::None,
            ir::Constructor::Ordinary => Constructor::Ordinary,
            ir::Constructor::BaseClass => Constructor::BaseClass,
            ir::Constructor::DerivedClass => Constructor::DerivedClass,
        };
        let (local_count, Assembler { steps, handlers, .. }) = (locals.len() as u32, self);
        Ok(Routine { name, text, length, constructor, strict, parameters, local_count, steps, handlers })
    }

    fn constant(&mut self, value: Value) -> u32 {
        self.constants.push(self.cx, value);
        self.constants.len() as u32 - 1
    }

    fn input(&mut self, operand: &Operand) -> Result<Input> {
        Ok(match operand {
            Operand::Local(local) => Input::Local(local.0),
            Operand::Constant(constant) => {
                let value = constant_value(self.cx, constant)?;
                Input::Constant(self.constant(value))
            }
        })
    }

    fn inputs(&mut self, op: &Op) -> Result<Box<[Input]>> {
        let mut inputs =
            op.operands().into_iter().map(|operand| self.input(operand)).collect::<Result<Vec<_>>>()?;
        let names = match op {
            Op::LoadGlobal { name, .. }
            | Op::StoreGlobal { name, .. }
            | Op::Get { name, .. }
            | Op::Set { name, .. } => vec![name],
            Op::Object(properties) => properties.iter().map(|(name, _)| name).collect(),
            _ => Vec::new(),
        };
        for name in names {
            let key = string(self.cx, name)?.to_key(self.cx);
            inputs.push(Input::Constant(self.constant(key.encoded())));
        }
        Ok(inputs.into())
    }

    fn add(&mut self, step: Step) -> Address {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Points an earlier jump at the next step to be added.
    fn land(&mut self, jump: Address) {
        let here = self.steps.len();
        if let Step::Jump(destination) | Step::JumpUnless(_, destination) = &mut self.steps[jump] {
            *destination = here;
        }
    }

    fn block(&mut self, block: Block) -> Result<()> {
        self.cx.check_stack()?;
        block.into_iter().try_for_each(|statement| self.statement(statement))
    }

    fn labelled(&mut self, label: Label, body: Block, repeats: bool) -> Result<()> {
        let start = self.steps.len();
        self.labels.insert(label, OpenLabel { start, breaks: Vec::new() });
        self.block(body)?;
        self.steps.extend(repeats.then_some(Step::Repeat(start)));
        self.labels.remove(&label).into_iter().flat_map(|open| open.breaks).for_each(|jump| self.land(jump));
        Ok(())
    }

    fn statement(&mut self, statement: Statement) -> Result<()> {
        match statement {
            Statement::Do(ir::Instruction { target, op, span, .. }) => {
                let (inputs, line) = (self.inputs(&op)?, self.source.line(span.start));
                self.add(match (&op, &inputs[..], target) {
                    (Op::Copy(_), &[source], Some(target)) => Step::Copy { source, target },
                    (Op::Get { .. }, &[object, key], Some(target)) => {
                        Step::Get { object, key, cache: Box::default(), target, line }
                    }
                    (&Op::Unary(operator, _), &[operand], Some(target)) => {
                        Step::Unary { operator, operand, target, line }
                    }
                    (&Op::Binary(operator, ..), &[left, right], Some(target)) => {
                        Step::Binary { operator, operands: [left, right], target, line }
                    }
                    _ => Step::Do { op: Box::new(op), inputs, target, line },
                });
            }
            Statement::Block { label, body } => self.labelled(label, body, false)?,
            Statement::Loop { label, body } => self.labelled(label, body, true)?,
            Statement::If { condition, then, otherwise } => {
                let condition = self.input(&condition)?;
                let test = self.add(Step::JumpUnless(condition, 0));
                self.block(then)?;
                let skip = (!otherwise.is_empty()).then(|| self.add(Step::Jump(0)));
                self.land(test);
                self.block(otherwise)?;
                skip.into_iter().for_each(|jump| self.land(jump));
            }
            Statement::Switch { value, arms, default } => {
                let value = self.input(&value)?;
                let switch = self.add(Step::Switch(value, Box::default()));
                self.block(default)?;
                let (mut table, mut exits) = (BTreeMap::new(), Vec::new());
                for arm in arms {
                    exits.push(self.add(Step::Jump(0)));
                    table.extend(arm.cases.into_iter().map(|case| (case, self.steps.len())));
                    self.block(arm.body)?;
                }
                self.steps[switch] = Step::Switch(value, table.into_iter().collect());
                exits.into_iter().for_each(|jump| self.land(jump));
            }
            Statement::Try { body, exception, handler } => {
                let first = self.steps.len();
                self.block(body)?;
                let skip = self.add(Step::Jump(0));
                self.handlers.push(Handler { covers: first..skip, exception, start: skip + 1 });
                self.block(handler)?;
                self.land(skip);
            }
            Statement::Break(label) => {
                let jump = self.add(Step::Jump(0));
                self.labels.get_mut(&label).expect("a break is inside its label").breaks.push(jump);
            }
            Statement::Continue(label) => self.steps.push(Step::Repeat(self.labels[&label].start)),
            Statement::Return(value) => {
                let value = self.input(&value)?;
                self.add(Step::Return(value));
            }
            Statement::Throw { value, span } => {
                let value = self.input(&value)?;
                self.add(Step::Throw { value, line: self.source.line(span.start) });
            }
        }
        Ok(())
    }
}
