//! A whole-program flow analysis, for programs with no profile.
//!
//! It is quick and unsound: it ignores order, has one variable for each field of a layout and one for each
//! other name, and merges the arrays that meet. What it cannot follow is `UNKNOWN`.

mod accessors;
pub mod arithmetic;
mod calls;
mod fields;
mod graph;
mod runtime_ops;

use std::collections::{HashMap, HashSet};

use graph::{Container, Flow, Graph, Node};
use jsmelt_ir::{
    BinaryOp, Constant, Data, Fast, Function, Instruction, LayoutId, Local, Op, Operand, RuntimeOp, SiteId,
    Statement, Text, Unit,
};

use super::{Callee, FunctionHints, FunctionRef, Hint, Hints, Kinds, builtins};
use crate::infer::{Prediction, Predictions, Route};

/// Long chains of flow stop here; what they would have added stays a missed hint.
const MOST_ROUNDS: usize = 40;
/// A scope keeps its parent before its slots.
const PARENT: u32 = 0;
const ELEMENTS: u32 = 0;

/// The nodes of one function.
#[derive(Clone, Copy)]
struct Frame {
    this: Node,
    result: Node,
    captured: Node,
    /// What the class whose constructor this is extends.
    parent: Node,
    first_local: Node,
}

impl Frame {
    fn local(self, local: Local) -> Node {
        Node(self.first_local.0 + local.0)
    }
}

struct Analysis<'a> {
    units: &'a [Unit],
    graph: Graph,
    frames: Vec<Vec<Frame>>,
    predictions: &'a Predictions,
    /// All that is stored under each name. Global variables are among them.
    properties: HashMap<Text, Node>,
    /// The same, apart: by the layout that has the name first, or `None` for the stores with no prediction.
    fields: HashMap<(Text, Option<LayoutId>), Node>,
    /// The names that some operation reads with no prediction.
    read_by_name: HashSet<Text>,
    /// The functions that pass their arguments on, with the sites at which they do.
    forwards: HashMap<FunctionRef, Vec<SiteId>>,
    containers: HashMap<(FunctionRef, SiteId), Container>,
    accessors: accessors::Accessors,
    /// The getters (0) and setters (1) that syntax defines under each name.
    accessor_functions: HashMap<(Text, usize), Node>,
    /// The program reads `Symbol.hasInstance`.
    customises_instanceof: bool,
    /// The elements of the array that the last operation made, which may be the arguments of `super`.
    last_array: Option<Vec<Flow>>,
    /// Once true, a read that nothing has reached gives `UNKNOWN`.
    settled: bool,
    /// The operation being followed.
    function: FunctionRef,
    site: SiteId,
}

pub fn analyze(units: &[Unit], predictions: &Predictions) -> Hints {
    let mut graph = Graph::default();
    let mut frame = |function: &Function| {
        let [this, result, captured, parent] = [(); 4].map(|()| graph.nodes(1));
        Frame { this, result, captured, parent, first_local: graph.nodes(function.locals.len()) }
    };
    let frames = units.iter().map(|unit| unit.functions.iter().map(&mut frame).collect()).collect();
    let mut analysis = Analysis {
        units,
        graph,
        frames,
        predictions,
        properties: HashMap::new(),
        fields: HashMap::new(),
        read_by_name: HashSet::new(),
        forwards: HashMap::new(),
        containers: HashMap::new(),
        accessors: accessors::find(units),
        accessor_functions: HashMap::new(),
        customises_instanceof: false,
        last_array: None,
        settled: false,
        function: FunctionRef { unit: 0, id: jsmelt_ir::FunctionId(0) },
        site: SiteId(0),
    };
    let mut hints: Hints =
        units.iter().map(|unit| unit.functions.iter().map(FunctionHints::blank).collect()).collect();
    for settled in [false, true] {
        analysis.settled = settled;
        for _ in 0..MOST_ROUNDS {
            analysis.round(None);
            if !std::mem::take(&mut analysis.graph.changed) {
                break;
            }
        }
    }
    analysis.round(Some(&mut hints));
    hints
}

impl<'a> Analysis<'a> {
    /// That of the operation being followed.
    fn prediction(&self) -> &'a Prediction {
        self.predictions.of(self.function).map_or(&Prediction::None, |function| function.at(self.site))
    }

    fn frame(&self, function: FunctionRef) -> Frame {
        self.frames[function.unit][function.id.0 as usize]
    }

    /// Follows every statement once, and with `hints` writes down what it finds.
    fn round(&mut self, mut hints: Option<&mut Hints>) {
        for (unit, functions) in self.units.iter().enumerate() {
            for (id, function) in functions.iter() {
                self.function = FunctionRef { unit, id };
                let mut hints = hints.as_mut().map(|hints| &mut hints[unit][id.0 as usize]);
                let frame = self.frame(self.function);
                for (position, &parameter) in function.parameters.iter().enumerate() {
                    let flow = self.operand(&parameter.into());
                    hints.iter_mut().for_each(|hints| hints.parameters[position] = flow.kinds);
                }
                Statement::walk(&function.body, &mut |statement| {
                    self.statement(statement, hints.as_deref_mut())
                });
                if !returns_always(&function.body) {
                    self.graph.add(frame.result, &Flow::of(Kinds::NULLISH));
                }
            }
        }
    }

    fn statement(&mut self, statement: &Statement, hints: Option<&mut FunctionHints>) {
        let frame = self.frame(self.function);
        let (node, flow) = match statement {
            Statement::Return(value) => (Some(frame.result), self.operand(value)),
            Statement::Try { exception, .. } => (Some(frame.local(*exception)), Flow::of(Kinds::UNKNOWN)),
            Statement::Do(instruction) => {
                self.site = instruction.site;
                let flow = self.operation(instruction);
                if let Some(hints) = hints {
                    hints.sites[instruction.site.0 as usize] = self.hint(&instruction.op, &flow);
                }
                (instruction.target.map(|target| frame.local(target)), flow)
            }
            _ => return,
        };
        node.inspect(|&node| self.graph.add(node, &flow));
    }

    fn hint(&mut self, op: &Op, flow: &Flow) -> Hint {
        let runs_script = match op {
            Op::Get { name, .. } | Op::Set { name, .. } => self.may_meet_accessor(name),
            _ => self.customises_instanceof && matches!(op, Op::Binary(BinaryOp::InstanceOf, ..)),
        };
        let callees = match op {
            Op::Call { callee, this, arguments, .. } => self.likely_callees(callee, this, arguments),
            Op::Fast { op: Fast::Forward(_), operands, .. } => self.operand(&operands[0]).callees().to_vec(),
            Op::New { callee, .. } => self.operand(callee).callees().to_vec(),
            Op::Runtime(RuntimeOp::SuperCall, operands) => self.operand(&operands[0]).callees().to_vec(),
            Op::Get { name, .. } | Op::Set { name, .. } if runs_script => {
                let node =
                    self.accessor_functions.get(&(name.clone(), usize::from(matches!(op, Op::Set { .. }))));
                // Other objects may keep data under the same name.
                node.map_or(Vec::new(), |&node| [self.graph.get(node).callees(), &[Callee::Unknown]].concat())
            }
            _ => Vec::new(),
        };
        // A property may be changed in ways that are not followed, so only its name can say that it never is.
        let is_constant = match op {
            Op::Get { name, .. } => {
                *self.prediction() == Prediction::Constant && name.to_string().starts_with(char::is_uppercase)
            }
            _ => matches!(op, Op::LoadSlot { .. } | Op::LoadGlobal { for_typeof: false, .. }),
        };
        let constant =
            flow.constant.filter(|_| is_constant && flow.kinds.is_only(Kinds::NUMERIC)).map(f64::from_bits);
        let never_runs = matches!(op, Op::Runtime(RuntimeOp::IteratorStep, operands)
            if self.operand(&operands[0]).kinds.iterates_by_index());
        Hint { kinds: flow.kinds, constant, callees, runs_script, never_runs, ..Hint::default() }
    }

    fn may_meet_accessor(&self, name: &Text) -> bool {
        // `process.env` is a proxy, and its names are in capitals.
        let is_variable =
            || !self.properties.contains_key(name) && !name.to_string().contains(char::is_lowercase);
        let is_unknown = matches!(self.prediction(), Prediction::Doubt(_)) && !name.is("length");
        self.accessors.names.contains(name) || is_unknown && (self.accessors.has_unnamed || is_variable())
    }

    fn operand(&self, operand: &Operand) -> Flow {
        match operand {
            Operand::Local(local) => {
                let flow = self.graph.get(self.frame(self.function).local(*local));
                let declared =
                    self.units[self.function.unit].function(self.function.id).locals[local.index()].declared;
                match declared.filter(|_| self.settled).map(Kinds::of_declared) {
                    Some((allowed, _)) if flow.kinds.meets(allowed) && !flow.kinds.meets(Kinds::UNKNOWN) => {
                        flow
                    }
                    Some((allowed, assumed)) => Flow { kinds: flow.kinds.within(allowed) | assumed, ..flow },
                    None => flow,
                }
            }
            Operand::Constant(constant) => {
                let bits =
                    if let Constant::Number(number) = constant { Some(number.to_bits()) } else { None };
                Flow { constant: bits, ..Flow::of(Kinds::of_constant(constant)) }
            }
        }
    }

    fn known(&self, flow: Flow) -> Flow {
        if self.settled && flow.kinds == Kinds::NONE && flow.container.is_none() {
            Flow::of(flow.kinds | Kinds::UNKNOWN)
        } else {
            flow
        }
    }

    /// The container that the current operation makes.
    fn new_container(&mut self, kinds: Kinds, contents: &[Flow]) -> Flow {
        let container =
            *self.containers.entry((self.function, self.site)).or_insert_with(|| self.graph.container());
        let flow = Flow::holding(kinds, container);
        contents.iter().for_each(|item| self.graph.store(&flow, ELEMENTS, item));
        flow
    }

    fn operation(&mut self, instruction: &Instruction) -> Flow {
        let frame = self.frame(self.function);
        let mut inputs: Vec<Flow> =
            instruction.op.operands().into_iter().map(|operand| self.operand(operand)).collect();
        if let Prediction::Call(callees) = self.prediction() {
            inputs[usize::from(callees.route == Route::ThroughCall)].focus(&callees.functions);
        }
        let last_array = self.last_array.take();
        match &instruction.op {
            Op::Copy(_) | Op::CloneScope(_) => inputs[0].clone(),
            Op::Unary(operator, _) => Flow::of(arithmetic::unary(*operator, inputs[0].kinds)),
            Op::Binary(operator, left, right) => {
                let accumulates = instruction.target.is_some() && left.as_local() == instruction.target;
                let kinds = arithmetic::binary(
                    *operator,
                    [left, right],
                    [inputs[0].kinds, inputs[1].kinds],
                    accumulates,
                );
                // A result that is not known yet must not count as a second value.
                let is_pending = inputs.iter().any(|input| input.kinds == Kinds::NONE) && !self.settled;
                let constant = arithmetic::of_flags(*operator, inputs[0].constant.zip(inputs[1].constant));
                Flow {
                    constant,
                    ..Flow::of(if is_pending && kinds == Kinds::INT { Kinds::NONE } else { kinds })
                }
            }
            Op::This { .. } => {
                Flow { kinds: self.graph.get(frame.this).kinds | Kinds::OBJECT, ..self.graph.get(frame.this) }
            }
            Op::Callee => Flow::callee(Callee::Closure(self.function)),
            Op::RestArguments(_) | Op::Arguments { .. } => {
                self.new_container(Kinds::ARRAY, &[Flow::of(Kinds::UNKNOWN)])
            }
            Op::CapturedScope => self.graph.get(frame.captured),
            Op::NewScope { .. } => self.new_container(Kinds::NONE, &inputs),
            Op::ParentScope(_) => self.graph.load(&inputs[0], PARENT),
            Op::LoadSlot { slot, .. } => self.graph.load(&inputs[0], slot + 1),
            Op::StoreSlot { slot, .. } => {
                self.graph.store(&inputs[0], slot + 1, &inputs[1]);
                Flow::default()
            }
            Op::Closure { function, .. } => {
                let function = FunctionRef { unit: self.function.unit, id: *function };
                self.graph.add(self.frame(function).captured, &inputs[0]);
                Flow::callee(Callee::Closure(function))
            }
            Op::LoadGlobal { name, .. } => match builtins::find(&name.to_string()) {
                Some((builtin, _)) => Flow::callee(Callee::Builtin(builtin)),
                None => self.stored(&global(name), name),
            },
            Op::StoreGlobal { name, .. } => self.store(&global(name), &inputs[0]),
            Op::Get { name, .. } => {
                self.customises_instanceof |= name.is("hasInstance");
                self.get(&inputs[0], name)
            }
            Op::Set { name, .. } => self.store(name, &inputs[1]),
            Op::GetKeyed { .. } => self.element(&inputs[0]),
            Op::SetKeyed { .. } => {
                self.graph.store(&inputs[0], ELEMENTS, &inputs[2]);
                Flow::default()
            }
            Op::Call { .. } => self.call(&inputs[0], &inputs[1], &inputs[2..]),
            Op::New { .. } => self.construct(&inputs[0], &inputs[1..]),
            Op::Object(properties) => {
                self.store_literal(properties, &inputs);
                self.new_container(Kinds::OBJECT, &[])
            }
            Op::Array(_) => {
                let array = self.new_container(Kinds::ARRAY, &inputs);
                self.last_array = Some(inputs);
                array
            }
            Op::Runtime(RuntimeOp::SuperCall, _) => {
                let missing = if last_array.is_some() { Kinds::NULLISH } else { Kinds::UNKNOWN };
                self.call_back(
                    &inputs[0],
                    &Flow::of(Kinds::OBJECT),
                    &last_array.unwrap_or_default(),
                    missing,
                );
                Flow::of(Kinds::OBJECT)
            }
            Op::Data(data) => self.data(data, None),
            Op::Runtime(operation, operands) => self.runtime(*operation, operands, &inputs),
            Op::Fast { op: Fast::ArgumentCount, .. } => Flow::of(Kinds::INT),
            Op::Fast { op: Fast::Forward(_), .. } => self.forward(&inputs[0], &inputs[1]),
            Op::NewTarget | Op::CheckInitialized { .. } | Op::Fast { .. } => Flow::of(Kinds::UNKNOWN),
        }
    }

    /// What was stored under a name, or failing that under another.
    fn stored(&mut self, name: &Text, fallback: &Text) -> Flow {
        let node =
            self.properties.get(name).or_else(|| self.properties.get(fallback).filter(|_| self.settled));
        node.map_or_else(|| self.known(Flow::default()), |&node| self.graph.get(node))
    }

    fn element(&mut self, holder: &Flow) -> Flow {
        let mut flow = self.graph.load(holder, ELEMENTS);
        flow.kinds |= holder.kinds.typed_elements() | holder.kinds.within(Kinds::STRING | Kinds::UNKNOWN);
        if holder.kinds.meets(Kinds::OBJECT) && holder.container.is_none() { self.known(flow) } else { flow }
    }

    /// `outer` holds the arrays at one depth of the literal, which all share their elements.
    fn data(&mut self, data: &Data, outer: Option<&Flow>) -> Flow {
        match data {
            Data::Constant(constant) => Flow::of(Kinds::of_constant(constant)),
            Data::Array(items) => {
                let sibling = outer.and_then(|outer| self.graph.load(outer, ELEMENTS).container);
                let array = match (outer, sibling) {
                    (None, _) => self.new_container(Kinds::ARRAY, &[]),
                    (_, sibling) => {
                        Flow::holding(Kinds::ARRAY, sibling.unwrap_or_else(|| self.graph.container()))
                    }
                };
                for item in items {
                    let flow = self.data(item, Some(&array));
                    self.graph.store(&array, ELEMENTS, &flow);
                }
                array
            }
            Data::Object(properties) => {
                for (name, item) in properties {
                    let flow = if matches!(item, Data::Array(_)) {
                        self.data(item, None)
                    } else {
                        self.data(item, outer)
                    };
                    self.store(name, &flow);
                }
                Flow::of(Kinds::OBJECT)
            }
        }
    }
}

/// The key under which a global variable is kept apart from the properties of its name.
fn global(name: &Text) -> Text {
    Text::from([&[0], name.units()].concat())
}

/// Whether the last statement is a branch or a loop that control cannot fall out of.
fn returns_always(block: &[Statement]) -> bool {
    match block.last() {
        Some(Statement::Return(_) | Statement::Throw { .. }) => true,
        Some(
            branch @ (Statement::If { .. }
            | Statement::Switch { .. }
            | Statement::Try { .. }
            | Statement::Block { .. }),
        ) => branch.blocks().into_iter().all(|inner| returns_always(inner)),
        last => matches!(last, Some(Statement::Loop { .. })),
    }
}
