//! Translates a function into its specialised version, in one forward walk.
//!
//! Every operation gets a new temporary, so what is learnt about one stays true; see [`Fact`].

mod control;
mod conversions;
mod dialects;
mod expectations;
mod facts;
mod intrinsics;
mod methods;
mod operators;
mod properties;
mod regions;
mod unguarded;
mod virtuals;

use std::collections::{HashMap, HashSet};

use control::Targets;
use facts::{Effects, Fact, Facts};
use jsmelt_ir::{
    Block, Fast, Function, FunctionRef, Instruction, Label, Liveness, Local, Locals, Op, Operand, Primitive,
    Role, RuntimeOp, SiteId, Span, Statement, Text,
};
use jsmelt_opt::infer::Prediction;
use regions::Region;

use super::normalize::is_implicit;
use super::{Settings, primitives};
use crate::analysis::types::{INT32, Type, Types, WHOLE};
use crate::analysis::usage::Usage;
use crate::hints::{FunctionHints, Hint, Kinds};

/// A translated operand, with what the hints expect of it.
#[derive(Clone)]
struct Input {
    value: Operand,
    kinds: Kinds,
}

struct Translator<'a> {
    source: &'a Function,
    hints: &'a FunctionHints,
    settings: Settings,
    points: &'a HashMap<SiteId, u32>,
    live_after: HashMap<SiteId, Locals>,
    kinds: Vec<Kinds>,
    sees_zero_sign: Vec<bool>,
    callees: HashSet<Local>,
    candidates: methods::Candidates,
    assigned_names: HashSet<Text>,
    updated: HashSet<(Local, Text)>,
    loaded_from_slots: HashSet<Local>,

    function: Function,
    types: Types,
    /// By site.
    predictions: Vec<Prediction>,
    /// For each local of the source: its new variable, or else the value of its one assignment.
    variables: Vec<Option<Local>>,
    temporaries: Vec<Operand>,
    targets: HashMap<Label, Targets>,
    arrivals: HashMap<Label, Facts>,
    loop_effects: HashMap<Label, Effects>,
    /// The names that are read from each group.
    groups: HashMap<Local, Vec<Text>>,
    /// For a method's value: the search that found it, and its candidates.
    found_methods: HashMap<Local, (Operand, Vec<FunctionRef>)>,

    /// `None` where control cannot be.
    facts: Option<Facts>,
    /// Of the innermost loop or `try` so far.
    effects: Effects,
    block: Block,
    region: Option<Region>,
    instruction: Option<&'a Instruction>,
    /// The generic version cannot resume in an exception handler.
    in_handler: bool,
    try_depth: u32,
    /// How many branches and loops that may go either way lie around this point.
    branch_depth: u32,
    /// The virtual objects that the branches around this point leave alone.
    pinned: Vec<Local>,
    /// The last operation on the way here.
    last_site: Option<SiteId>,
}

pub fn run(
    source: &Function,
    hints: &FunctionHints,
    points: &HashMap<SiteId, u32>,
    credit: &Text,
    settings: Settings,
) -> (Function, Types, Vec<Prediction>) {
    let proven = Types::infer(source, settings.may_see_bigint);
    let mut translator = Translator {
        source,
        hints,
        settings,
        points,
        live_after: Liveness::of(&source.body, &|_| true).after,
        kinds: expectations::kinds_of_locals(source, hints),
        sees_zero_sign: expectations::sees_zero_sign(source, &proven),
        callees: crate::analysis::usage::callees(&source.body),
        candidates: methods::candidates(source),
        updated: expectations::updated_properties(source),
        loaded_from_slots: expectations::loaded_from_slots(source),
        assigned_names: expectations::assigned_names(source),
        function: Function { name: source.name.clone(), span: source.span, ..Function::default() },
        types: Types::empty(settings.may_see_bigint),
        predictions: Vec::new(),
        variables: vec![None; source.locals.len()],
        temporaries: vec![Operand::UNDEFINED; source.locals.len()],
        targets: HashMap::new(),
        arrivals: HashMap::new(),
        loop_effects: HashMap::new(),
        groups: HashMap::new(),
        found_methods: HashMap::new(),
        facts: Some(Facts::default()),
        effects: Effects::default(),
        block: Vec::new(),
        region: None,
        instruction: None,
        in_handler: false,
        try_depth: 0,
        branch_depth: 0,
        pinned: Vec::new(),
        last_site: None,
    };
    translator.declare_locals(&proven);
    translator.open_region(0, source.parameters.clone());
    translator.guard(&primitives::ENTER, Some(credit), &[]);
    translator.close_region();
    translator.sequence(&source.body);
    translator.name_groups();
    (Function { body: translator.block, ..translator.function }, translator.types, translator.predictions)
}

impl<'a> Translator<'a> {
    fn declare_locals(&mut self, proven: &Types) {
        let (usage, unguarded) = (Usage::of(self.source), expectations::assigned_in_handlers(self.source));
        for local in (0..self.source.locals.len() as u32).map(Local) {
            let name = self.source.locals[local.index()].name.clone();
            if self.source.parameters.contains(&local) {
                self.temporaries[local.index()] = self.new_local(name, Type::Any).into();
            } else if usage.is_variable(local) {
                let chosen = if unguarded.contains(&local) {
                    Type::Any
                } else {
                    variable_type(proven.of(&local.into()), self.kinds[local.index()])
                };
                self.variables[local.index()] = Some(self.new_local(name, chosen));
            }
        }
        self.function.parameters =
            self.source.parameters.iter().filter_map(|it| self.temporaries[it.index()].as_local()).collect();
    }

    fn new_local(&mut self, name: Option<String>, local_type: Type) -> Local {
        self.types.push(local_type);
        self.function.new_local(name)
    }

    fn hint(&self) -> &'a Hint {
        self.hints.at(self.instruction.expect("an instruction is being translated").site)
    }

    fn span(&self) -> Span {
        self.instruction.map_or(self.source.span, |instruction| instruction.span)
    }

    fn push(&mut self, target: Option<Local>, op: Op) {
        let (site, span) = (self.function.new_site(), self.span());
        let is_kept = self.instruction.is_some_and(|source| match &op {
            Op::Fast { op: Fast::Call(primitive, _), .. } => {
                [&primitives::GET, &primitives::SET].contains(primitive)
            }
            _ => std::mem::discriminant(&source.op) == std::mem::discriminant(&op),
        });
        self.predictions.push(if is_kept { self.hint().prediction.clone() } else { Prediction::None });
        self.block.push(Statement::Do(Instruction { target, op, site, span }));
    }

    /// Adds an operation, whose result is known to have this type.
    fn typed(&mut self, op: Op, result: Type) -> Operand {
        let name = self
            .instruction
            .and_then(|it| it.target)
            .and_then(|it| self.source.locals[it.index()].name.clone());
        let target = self.new_local(name, result);
        self.push(Some(target), op);
        target.into()
    }

    /// Adds an operation that changes nothing.
    fn pure(&mut self, op: Op) -> Operand {
        let result = self.types.result(&op);
        self.typed(op, result)
    }

    fn primitive(
        &mut self,
        primitive: &'static Primitive,
        site: Option<&Text>,
        operands: &[&Operand],
        otherwise: Option<Label>,
    ) -> Operand {
        let op = Op::Fast {
            op: Fast::Call(primitive, Vec::from_iter(site.cloned())),
            operands: operands.iter().copied().cloned().collect(),
            otherwise,
        };
        if primitive.result.is_some() {
            return self.pure(op);
        }
        self.push(None, op);
        Operand::UNDEFINED
    }

    /// Adds a primitive that cannot fail.
    fn compute(&mut self, primitive: &'static Primitive, operands: &[&Operand]) -> Operand {
        self.primitive(primitive, None, operands, None)
    }

    /// Says that a temporary has a narrower type than its operation promises.
    fn assume(&mut self, value: Operand, narrower: Type) -> Operand {
        if narrower.repr() == self.types.of(&value).repr() {
            value.as_local().inspect(|&local| self.types.set(local, narrower));
            return value;
        }
        self.typed(Op::Copy(value), narrower)
    }

    fn known(&self, fact: &Fact) -> Option<Operand> {
        self.facts.as_ref()?.get(fact)
    }

    fn learn(&mut self, fact: Option<Fact>, answer: &Operand) {
        if let Some((facts, fact)) = self.facts.as_mut().zip(fact) {
            facts.insert(fact, answer.clone());
        }
    }

    /// The answer to a question, worked out only if it is not at hand.
    fn cached(&mut self, fact: Option<Fact>, work_out: impl FnOnce(&mut Self) -> Operand) -> Operand {
        let answer = fact.as_ref().and_then(|fact| self.known(fact)).unwrap_or_else(|| work_out(self));
        self.learn(fact, &answer);
        answer
    }

    /// Notes what the last operation may have changed, if a script could see that.
    fn changed(&mut self, effects: Effects) {
        self.close_region();
        self.note(&effects);
    }

    fn note(&mut self, effects: &Effects) {
        self.facts.iter_mut().for_each(|facts| facts.forget(effects));
        self.effects.add(effects);
    }

    /// The temporary or constant that an operand of the source stands for here.
    fn read(&mut self, operand: &Operand) -> Operand {
        let value = self.peek(operand);
        self.materialized(value)
    }

    /// What a local of the source stands for, if that is at hand. It may be virtual.
    fn held(&self, local: Local) -> Option<Operand> {
        let value = match self.variables[local.index()] {
            Some(_) => self.known(&Fact::Variable(local))?,
            None => self.temporaries[local.index()].clone(),
        };
        Some(self.refined(value))
    }

    /// As `read`, but a virtual object stays so.
    fn peek(&mut self, operand: &Operand) -> Operand {
        let Operand::Local(local) = *operand else { return operand.clone() };
        let value = match self.variables[local.index()] {
            Some(variable) => self.cached(Some(Fact::Variable(local)), |this| {
                let copy = this.new_local(
                    this.source.locals[local.index()].name.clone(),
                    this.types.of(&variable.into()),
                );
                this.push(Some(copy), Op::Copy(variable.into()));
                copy.into()
            }),
            None => self.temporaries[local.index()].clone(),
        };
        self.refined(value)
    }

    fn refined(&self, value: Operand) -> Operand {
        value
            .as_local()
            .and_then(|local| self.known(&Fact::Refined(local)))
            .map_or(value, |narrower| self.refined(narrower))
    }

    fn input(&mut self, operand: &Operand) -> Input {
        let kinds = match operand {
            Operand::Local(local) if self.kinds[local.index()] == Kinds::NONE => Kinds::UNKNOWN,
            Operand::Local(local) => self.kinds[local.index()],
            Operand::Constant(constant) => Kinds::of_constant(constant),
        };
        Input { value: self.read(operand), kinds }
    }

    fn write(&mut self, target: Local, value: Operand) {
        let Some(variable) = self.variables[target.index()] else {
            return self.temporaries[target.index()] = value;
        };
        if self.is_virtual(&value) && self.types.of(&variable.into()) == Type::Any {
            self.effects.variables.insert(target);
            return self.learn(Some(Fact::Variable(target)), &value);
        }
        let value = self.materialized(value);
        let value = self.convert(value, self.types.of(&variable.into()));
        self.push(Some(variable), Op::Copy(value.clone()));
        self.effects.variables.insert(target);
        self.learn(Some(Fact::Variable(target)), &value);
    }

    /// Whether to leave an operation to the generic version.
    fn is_unlikely(&self, instruction: &Instruction) -> bool {
        let is_unseen = self.hints.at(instruction.site).never_runs || always_fails(&instruction.op);
        // Closure conversion adds these, under sites that an older profile does not have.
        let is_plumbing =
            matches!(instruction.op, Op::ParentScope(_) | Op::LoadSlot { .. } | Op::StoreSlot { .. });
        is_unseen && !is_plumbing && !self.in_handler && !is_implicit(&instruction.op)
    }

    fn instruction(&mut self, instruction: &'a Instruction) {
        self.instruction = Some(instruction);
        if self.is_unlikely(instruction) {
            self.guard(&primitives::EXPECT, None, &[&false.into()]);
            self.close_region();
            self.block.push(Statement::Return(Operand::UNDEFINED));
            self.facts = None;
            return;
        }
        let result = self.on_virtual(&instruction.op).unwrap_or_else(|| {
            let inputs: Vec<Input> =
                instruction.op.operands().into_iter().map(|operand| self.input(operand)).collect();
            let speculated = if self.in_handler { None } else { self.speculate(&instruction.op, &inputs) };
            speculated.unwrap_or_else(|| self.unguarded(&instruction.op, &inputs))
        });
        self.last_site = Some(instruction.site);
        if let Some(target) = instruction.target {
            self.write(target, result);
        }
    }

    /// Translates an operation with guards, unless the hints say that they would fail.
    fn speculate(&mut self, op: &Op, inputs: &[Input]) -> Option<Operand> {
        match op {
            Op::Unary(operator, _) => self.unary(*operator, &inputs[0]),
            Op::Binary(operator, ..) => self.binary(*operator, &inputs[0], &inputs[1]),
            // Each call gets its own wrapper for a primitive, but an object is its own.
            Op::Fast { op: Fast::Call(primitive, _), .. } if **primitive == primitives::COERCE_THIS => {
                self.as_object(&inputs[0])
            }
            Op::Fast { op: Fast::Call(primitive, names), .. }
                if **primitive == primitives::IS_BUILTIN
                    && let [name] = names.as_slice()
                    && name.is("Function.apply") =>
            {
                self.require_builtin(name, &inputs[0].value);
                Some(true.into())
            }
            Op::Runtime(RuntimeOp::Dialect(operation), _) => self.dialect_operation(operation, op, inputs),
            Op::Call { .. } => self.intrinsic(&inputs[0], &inputs[1], &inputs[2..]),
            _ if self.hint().runs_script => None,
            _ => self.access(op, inputs),
        }
    }
}

fn always_fails(op: &Op) -> bool {
    match op {
        Op::Runtime(RuntimeOp::Dialect(operation), _) => operation.role == Role::Fails,
        _ => matches!(op, Op::Runtime(RuntimeOp::ThrowTypeError | RuntimeOp::ThrowReferenceError, _)),
    }
}

fn with_inputs(op: &Op, inputs: &[Input]) -> Op {
    let mut op = op.clone();
    op.operands_mut().into_iter().zip(inputs).for_each(|(operand, input)| *operand = input.value.clone());
    op
}

/// How to keep a variable. Whatever is assigned to it is guarded to fit.
fn variable_type(proven: Type, expected: Kinds) -> Type {
    match proven {
        Type::Integer(range) => Type::Integer(if INT32.contains(range) { INT32 } else { WHOLE }),
        Type::Bool => proven,
        _ if expected == Kinds::INT => Type::Integer(INT32),
        _ if expected.is_only(Kinds::INT | Kinds::WHOLE) => Type::Integer(WHOLE),
        _ if expected.is_only(Kinds::NUMERIC) && expected.meets(Kinds::DOUBLE) => Type::Float,
        _ if expected.is_only(Kinds::NUMERIC) || proven.is_number() => Type::Number,
        _ => Type::Any,
    }
}
