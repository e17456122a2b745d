//! Turns the operations of an activation into constraints.

use jsmelt_ir::{Constructor, Data, Fast, FunctionRef, Instruction, Op, Operand, Role, RuntimeOp};

use super::analysis::{
    Activation, ActivationId, Analysis, Builtin, Call, CallId, ITERATOR, Kind, Place, Rule, SOME_BUILTIN,
};
use super::graph::{Node, Thing};

/// Constant data is followed this far into each array, as its items are mostly alike.
const SAMPLED_ITEMS: usize = 2;

/// One operation of one activation.
struct Step<'s, 'a> {
    activation: &'s Activation,
    instruction: &'a Instruction,
    runs_once: bool,
    result: Node,
}

impl<'a> Analysis<'a> {
    pub fn follow(&mut self, id: ActivationId) {
        let activation = &self.activations[id.0 as usize].clone();
        let summary = self.summary(activation.function);
        self.graph.steps += summary.instructions.len();
        summary.returns.iter().for_each(|value| self.graph.flow(activation.node(value), activation.result));
        for &(instruction, in_loop) in &summary.instructions {
            let result = instruction.target.map_or(Node::NOTHING, |target| activation.node(&target.into()));
            self.operation(&Step {
                activation,
                instruction,
                runs_once: activation.runs_once && !in_loop,
                result,
            });
        }
    }

    fn make(&mut self, step: &Step, kind: Kind<'a>) -> Thing {
        let thing = self.new_thing(kind);
        self.things[thing.0 as usize].is_single = step.runs_once;
        self.graph.add(step.result, thing);
        thing
    }

    fn make_collection(&mut self, step: &Step, elements: impl IntoIterator<Item = Node>) {
        let collection = self.new_collection();
        self.graph.add(step.result, collection);
        elements.into_iter().for_each(|element| self.store(collection, Place::Elements, element));
    }

    fn operation(&mut self, step: &Step<'_, 'a>) {
        let Step { activation, instruction, result: to, .. } = *step;
        let (node, summary) = (|operand| activation.node(operand), self.summary(activation.function));
        let global = self.world.things["global"];
        match &instruction.op {
            Op::Copy(from) | Op::CloneScope(from) => self.graph.flow(node(from), to),
            Op::This { .. } => self.graph.flow(activation.this, to),
            Op::NewTarget => self.graph.flow(activation.new_target, to),
            Op::Callee => self.graph.add(to, activation.closure),
            Op::RestArguments(first) => {
                self.make_collection(step, activation.arguments.iter().skip(*first as usize).copied())
            }
            Op::Arguments { .. } => self.make_collection(step, activation.arguments.iter().copied()),
            Op::Array(elements) => self.make_collection(step, elements.iter().map(node)),
            Op::CapturedScope => {
                let captured = self.cell(activation.closure, Place::Parent);
                self.graph.flow(captured, to);
            }
            Op::NewScope { parent, .. } => {
                let scope = self.make(step, Kind::Other);
                self.store(scope, Place::Parent, node(parent));
            }
            Op::ParentScope(scope) => self.graph.watch(node(scope), Rule::Load { place: Place::Parent, to }),
            Op::LoadSlot { scope, slot } => {
                self.graph.watch(node(scope), Rule::Load { place: Place::Slot(*slot), to })
            }
            Op::StoreSlot { scope, slot, value } => {
                self.graph.watch(node(scope), Rule::Store { place: Place::Slot(*slot), from: node(value) })
            }
            Op::Closure { function, scope } => {
                self.closure(step, FunctionRef { unit: activation.function.unit, id: *function }, node(scope))
            }
            Op::LoadGlobal { name, .. } => {
                let place = Place::Named(self.name(name));
                let variable = self.cell(global, place);
                self.graph.flow(variable, to);
            }
            Op::StoreGlobal { name, value, .. } => {
                let place = Place::Named(self.name(name));
                self.store(global, place, node(value));
            }
            Op::Get { object, name } if name.is("__proto__") => {
                self.graph.watch(node(object), Rule::Load { place: Place::Prototype, to })
            }
            Op::Set { object, name, value, .. } if name.is("__proto__") => {
                self.graph.watch(node(object), Rule::Store { place: Place::Prototype, from: node(value) })
            }
            Op::Get { object, name } => {
                // A polyfill is stored where this is, and then is not the only callee.
                if !summary.is_called(instruction) && summary.is_built_in_function(object, name) {
                    self.graph.add(to, self.world.things[SOME_BUILTIN]);
                }
                let name = self.name(name);
                self.graph.watch(node(object), Rule::Get { name, to });
            }
            Op::Set { object, name, value, .. } => {
                let name = self.name(name);
                self.graph
                    .watch(node(object), Rule::Set { name, from: node(value), runs_once: step.runs_once });
            }
            Op::GetKeyed { object, key } => {
                let (object, key) = (node(object), self.key(activation, key));
                self.graph.watch(object, Rule::Load { place: Place::Elements, to });
                self.graph.watch(key, Rule::LoadByKey { object, to });
                let is_told = activation.depth > 0 && activation.arguments.contains(&key);
                if !is_told && instruction.op.operands()[1].as_local().is_some() {
                    self.graph.watch(object, Rule::Load { place: Place::Values, to });
                }
            }
            Op::SetKeyed { object, key, value, .. } => {
                let (object, from) = (node(object), node(value));
                if let Some(source) = summary.copied_from(key, value) {
                    self.graph.watch(node(source), Rule::CopyTo { object });
                }
                let key = self.key(activation, key);
                self.graph.watch(object, Rule::Store { place: Place::Elements, from });
                self.graph.watch(key, Rule::StoreByKey { object, from });
            }
            Op::Call { callee, this, arguments, .. } => {
                // Transpilers hand `this` to helpers that every class shares.
                let lends_this = arguments.first().is_some_and(|first| summary.is_this(first))
                    && this.as_local().is_none()
                    && self.function(activation.function).constructor == Constructor::Ordinary;
                let arguments =
                    Vec::from_iter(arguments.iter().map(|argument| self.key(activation, argument)));
                let call =
                    self.spelled_call(step, arguments, step.runs_once || lends_this || activation.depth > 0);
                match summary.method_name(callee, this) {
                    Some(name) => {
                        let name = self.name(name);
                        self.graph.watch(node(this), Rule::Dispatch { name, call });
                        if self.has_accessor[name.0 as usize] {
                            self.graph.watch(node(callee), Rule::Call { call, this: node(this) });
                        }
                    }
                    None => self.graph.watch(node(callee), Rule::Call { call, this: node(this) }),
                }
            }
            Op::Fast { op: Fast::Forward(_), operands, .. } => {
                let (call, [callee, this]) = (
                    self.spelled_call(step, activation.arguments.clone(), false),
                    [0, 1].map(|at| &operands[at]),
                );
                match summary.method_name(callee, this).map(|name| self.name(name)) {
                    Some(name) => self.graph.watch(node(this), Rule::Dispatch { name, call }),
                    None => self.graph.watch(node(callee), Rule::Call { call, this: node(this) }),
                }
            }
            Op::New { callee, arguments, .. } => {
                let call = self.spelled_call(step, arguments.iter().map(node).collect(), false);
                self.graph.watch(node(callee), Rule::Construct { call });
            }
            Op::Object(properties) => {
                let object = self.make(step, Kind::Literal(Some((activation.function, properties))));
                for (name, value) in properties {
                    if let Some(key) = value.as_text().filter(|_| name.is("key")).map(|key| self.name(key)) {
                        self.descriptor_keys.insert(object, key);
                    }
                    let place = Place::Named(self.name(name));
                    self.store(object, place, node(value));
                }
            }
            Op::Data(data) => {
                let (first, data) = (self.things.len(), self.data(data));
                self.things
                    .get_mut(first)
                    .into_iter()
                    .for_each(|outermost| outermost.is_single = step.runs_once);
                self.graph.flow(data, to);
            }
            Op::Runtime(operation, operands) => self.runtime_operation(step, *operation, operands),
            Op::Unary(..) | Op::Binary(..) | Op::CheckInitialized { .. } | Op::Fast { .. } => {}
        }
    }

    fn spelled_call(&mut self, step: &Step, arguments: Vec<Node>, is_distinct: bool) -> CallId {
        let Step { result, runs_once, activation, .. } = *step;
        self.add_call(Call { arguments, result, runs_once, is_distinct, depth: activation.depth })
    }

    fn closure(&mut self, step: &Step, function: FunctionRef, scope: Node) {
        let closure = self.make(step, Kind::Closure(function));
        self.store(closure, Place::Parent, scope);
        self.put(closure, Place::Prototype, self.world.things["Function.prototype"]);
        if self.function(function).constructor != Constructor::None {
            let prototype = self.new_thing(Kind::PrototypeOf(closure));
            self.things[prototype.0 as usize].is_single = step.runs_once;
            self.put_under(closure, "prototype", prototype);
        }
    }

    fn data(&mut self, data: &Data) -> Node {
        let thing = match data {
            Data::Constant(_) => return Node::NOTHING,
            Data::Array(items) => {
                let array = self.new_collection();
                for item in items.iter().take(SAMPLED_ITEMS) {
                    let item = self.data(item);
                    self.store(array, Place::Elements, item);
                }
                array
            }
            Data::Object(properties) => {
                let object = self.new_thing(Kind::Literal(None));
                for (name, item) in properties {
                    let (place, item) = (Place::Named(self.name(name)), self.data(item));
                    self.store(object, place, item);
                }
                object
            }
        };
        self.alone(thing)
    }

    fn runtime_operation(&mut self, step: &Step<'_, 'a>, operation: RuntimeOp, operands: &'a [Operand]) {
        use RuntimeOp::*;
        let Step { activation, result: to, .. } = *step;
        let [first, second, third] =
            std::array::from_fn(|at| operands.get(at).map_or(Node::NOTHING, |it| activation.node(it)));
        let name = operands.get(1).and_then(Operand::as_text).map(|name| self.name(name));
        let (summary, unit) = (self.summary(activation.function), activation.function.unit);
        let role = if let Dialect(operation) = operation { operation.role } else { Role::Opaque };
        match (operation, name) {
            _ if role == Role::DefinesGlobal
                || matches!(operation, DefineGlobalFunction | InitializeGlobal | StoreBlockFunction) =>
            {
                if let Some(place) = operands[0].as_text().map(|name| Place::Named(self.name(name))) {
                    self.store(self.world.things["global"], place, second);
                }
            }
            (DefineField | DefineMethod, Some(name)) => {
                self.graph.watch(first, Rule::Store { place: Place::Named(name), from: third })
            }
            (DefineField | DefineMethod, None) => {
                let key = self.key(activation, &operands[1]);
                self.graph.watch(key, Rule::StoreByKey { object: first, from: third })
            }
            (DefineGetter | DefineSetter, Some(name)) => {
                let place = if operation == DefineGetter { Place::Getter(name) } else { Place::Setter(name) };
                self.has_accessor[name.0 as usize] = true;
                self.graph.watch(first, Rule::Store { place, from: third });
            }
            (DefineClass, _) => {
                let (place, [own, inherited]) =
                    (self.named("prototype"), [(); 2].map(|()| self.graph.node()));
                self.graph.watch(first, Rule::Load { place, to: own });
                self.graph.watch(second, Rule::Load { place, to: inherited });
                self.graph.flow(own, to);
                self.graph.watch(own, Rule::Store { place: Place::Prototype, from: inherited });
                self.graph.watch(first, Rule::Store { place: Place::Prototype, from: second });
            }
            (SetLiteralPrototype, _) => {
                self.graph.watch(first, Rule::Store { place: Place::Prototype, from: second })
            }
            (PrototypeOf, _) => self.graph.watch(first, Rule::Load { place: Place::Prototype, to }),
            (SuperCall, _) => {
                let arguments = match summary.definition(&operands[1]) {
                    Some(Op::Array(arguments)) => {
                        arguments.iter().map(|argument| activation.node(argument)).collect()
                    }
                    _ => activation.arguments.clone(),
                };
                let call = self.spelled_call(step, arguments, false);
                self.graph.watch(first, Rule::Super { call, this: activation.this, new_target: third });
                self.graph.flow(activation.this, to);
            }
            (SuperGet, Some(name)) => self.graph.watch(first, Rule::Get { name, to }),
            (CallSpread | NewSpread, _) => {
                let call = self.spelled_call(step, Vec::new(), false);
                let rule = if operation == NewSpread {
                    Rule::Construct { call }
                } else {
                    Rule::Call { call, this: second }
                };
                self.graph.watch(first, rule);
            }
            (NewPrivateName, _) if let Some(text) = operands[0].as_text() => {
                self.make(step, Kind::PrivateName(text, activation.function, step.instruction.site));
            }
            (GetPrivate, _) => self.graph.watch(second, Rule::LoadByKey { object: first, to }),
            (DefinePrivate | SetPrivate, _) => {
                self.graph.watch(second, Rule::StoreByKey { object: first, from: third })
            }
            (CopyProperties, _) => self.graph.watch(second, Rule::CopyTo { object: first }),
            (NewCopy, _) => {
                let copy = self.make(step, Kind::Literal(None));
                self.graph.watch(first, Rule::CopyTo { object: self.alone(copy) });
            }
            (Append, _) => self.graph.watch(first, Rule::Store { place: Place::Elements, from: second }),
            (AppendSpread, _) => {
                let from = self.elements_of(second);
                self.graph.watch(first, Rule::Store { place: Place::Elements, from });
            }
            (GetIterator, _) => {
                let (name, call) = (self.name(&ITERATOR.into()), self.new_call(Vec::new(), to));
                self.graph.watch(first, Rule::Dispatch { name, call });
                self.graph.flow(first, to);
            }
            (IteratorStep | IteratorElement, _) => {
                let ([next, value], result) =
                    (["next", "value"].map(|it| self.name(&it.into())), self.graph.node());
                let call = self.new_call(Vec::new(), result);
                self.graph.watch(first, Rule::Dispatch { name: next, call });
                self.graph.watch(result, Rule::Get { name: value, to });
                self.graph.watch(first, Rule::Load { place: Place::Elements, to });
            }
            (PrepareKey | DerivedResult, _) => self.graph.flow(second, to),
            (StartGenerator | StartAsync | StartAsyncGenerator, _) => {
                let call = self.new_call(Vec::new(), Node::NOTHING);
                self.graph.watch(second, Rule::Call { call, this: Node::NOTHING });
            }
            (DeclareModule, _) => {
                if let Some(Op::Data(interface)) = summary.definition(&operands[3]) {
                    self.link(unit, interface, activation.node(&operands[4]));
                }
                if let Some(&Op::Closure { function: id, .. }) = summary.definition(&operands[1]) {
                    self.world.bodies.insert(FunctionRef { unit, id });
                }
                self.run_once(second, Node::NOTHING, Vec::new());
            }
            (NewRequire, _) => _ = self.make(step, Kind::Builtin(Builtin::Require(unit))),
            (ExportStar, _) => self.graph.watch(first, Rule::Store { place: Place::Prototype, from: second }),
            (ForwardExport, Some(exported))
                if let Some(name) = operands[3].as_text().map(|name| self.name(name)) =>
            {
                let from = self.graph.node();
                self.graph.watch(third, Rule::Get { name, to: from });
                self.graph.watch(first, Rule::Store { place: Place::Named(exported), from });
            }
            (ImportDefault | ImportStar, _) => {
                let (wrapper, default) = (self.make(step, Kind::Other), self.named("default"));
                self.store(wrapper, default, first);
                self.graph.flow(first, to);
            }
            (
                ToObject
                | ToPropertyKey
                | RequireDestructurable
                | TakeElements
                | MakeAsyncFunction
                | MakeGeneratorFunction
                | MakeAsyncGeneratorFunction,
                _,
            ) => self.graph.flow(first, to),
            _ if role == Role::KeepsObject => self.graph.flow(first, to),
            _ if role == Role::MakesHeir => {
                let heir = self.make(step, Kind::Other);
                self.store(heir, Place::Prototype, first);
            }
            _ => {}
        }
    }
}
