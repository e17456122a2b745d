//! Flow through methods and calls.

use jsmelt_ir::{Operand, Text};

use super::graph::Flow;
use super::{Analysis, ELEMENTS};
use crate::hints::builtins::{self, Behaviour};
use crate::hints::{Callee, FunctionRef, Kinds, TYPED_ARRAYS};
use crate::infer::Prediction;

impl Analysis<'_> {
    pub(super) fn get(&mut self, receiver: &Flow, name: &Text) -> Flow {
        let text = name.to_string();
        if text == "length" {
            return Flow::of(Kinds::INT);
        }
        if let Prediction::Method { sole: Some(function), .. } = *self.prediction() {
            return Flow::callee(Callee::Closure(function));
        }
        let member = |owner: &str| {
            builtins::find(&format!("{owner}.{text}")).map(|(name, _)| Flow::callee(Callee::Builtin(name)))
        };
        if receiver.callees() == [Callee::Builtin("Math")] {
            return member("Math").unwrap_or(Flow::of(Kinds::DOUBLE));
        }
        let is_static = builtins::is_static(&text);
        if let &[Callee::Builtin(owner)] = receiver.callees()
            && is_static
        {
            // What `Float32Array.of` makes is what `new Float32Array` does.
            let makes_typed =
                TYPED_ARRAYS.iter().any(|array| array.name == owner) && matches!(&*text, "of" | "from");
            if let Some(member) = member(owner).or_else(|| makes_typed.then(|| receiver.clone())) {
                return member;
            }
        }
        let stored = self.load(name);
        let is_vague = receiver.kinds.meets(Kinds::UNKNOWN);
        let owners = [
            ("Array", receiver.kinds.meets(Kinds::ARRAY | Kinds::TYPED) || is_vague),
            ("String", receiver.kinds.meets(Kinds::STRING) || is_vague),
            ("Function", receiver.callees.is_some() || is_vague),
            ("DataView", receiver.kinds.meets(Kinds::OBJECT) || is_vague),
        ];
        let members: Vec<Flow> = owners
            .into_iter()
            .filter(|owner| owner.1 && !is_static)
            .filter_map(|(owner, _)| member(owner))
            .collect();
        let is_builtin_only = !members.is_empty() && !receiver.kinds.meets(Kinds::OBJECT | Kinds::UNKNOWN);
        let is_unheard_of = stored.is_none() && members.is_empty() && receiver.kinds != Kinds::NONE;
        let mut flow = stored
            .filter(|_| !is_builtin_only && (self.settled || receiver.kinds != Kinds::NONE))
            .unwrap_or_default();
        for member in
            members.into_iter().chain(builtins::is_other_method(&text).then(|| Flow::callee(Callee::Unknown)))
        {
            flow = self.graph.join(flow, &member);
        }
        if is_unheard_of { self.known(flow) } else { flow }
    }

    pub(super) fn call(&mut self, callee: &Flow, this: &Flow, arguments: &[Flow]) -> Flow {
        let mut result = Flow::of(callee.kinds.within(Kinds::UNKNOWN));
        if self.settled
            && closures(callee).next().is_none()
            && !callee.callees().iter().any(passes_arguments_on)
        {
            // A function given to something unknown may be called with anything.
            for argument in arguments.iter().filter(|_| callee.kinds != Kinds::NONE) {
                self.call_back(argument, &Flow::default(), &[], Kinds::UNKNOWN);
            }
        }
        for &target in callee.callees() {
            let flow = match target {
                Callee::Closure(function) => self.enter(function, this, arguments, Kinds::NULLISH),
                Callee::Builtin(name) => self.call_builtin(name, this, arguments),
                Callee::Unknown => Flow::of(Kinds::UNKNOWN),
            };
            result = self.graph.join(result, &flow);
        }
        result
    }

    pub(super) fn construct(&mut self, callee: &Flow, arguments: &[Flow]) -> Flow {
        let result = self.call(callee, &Flow::of(Kinds::OBJECT), arguments);
        let is_builtin = callee.callees().iter().any(|callee| matches!(callee, Callee::Builtin(_)));
        if is_builtin && result.kinds.meets(Kinds::OBJECTS) || callee.kinds == Kinds::NONE {
            result
        } else {
            Flow::of(Kinds::OBJECT)
        }
    }

    /// `missing` is what the parameters with no argument get.
    fn enter(&mut self, function: FunctionRef, this: &Flow, arguments: &[Flow], missing: Kinds) -> Flow {
        // A constructor that several classes share calls the method of the one that is being made.
        let methods = match self.prediction() {
            Prediction::Call(callees) => &callees.methods[..],
            _ => &[],
        };
        let mut reached = vec![function];
        for position in 0.. {
            let Some(&next) = reached.get(position) else { break };
            let frame = self.frame(next);
            self.graph.add(frame.this, this);
            for (position, &parameter) in
                self.units[next.unit].function(next.id).parameters.iter().enumerate()
            {
                // A caller that is not followed would pass another number.
                let argument = arguments
                    .get(position)
                    .map_or(Flow::of(missing), |it| Flow { constant: None, ..it.clone() });
                self.graph.add(frame.local(parameter), &argument);
            }
            for site in self.forwards.get(&next).into_iter().flatten() {
                let Some(Prediction::Call(targets)) = self.predictions.of(next).map(|it| it.at(*site)) else {
                    continue;
                };
                let is_narrowed = targets.functions.iter().any(|target| methods.contains(target));
                let targets =
                    targets.functions.iter().filter(|target| !is_narrowed || methods.contains(target));
                targets.for_each(|target| reached.extend((!reached.contains(target)).then_some(*target)));
            }
        }
        self.graph.get(self.frame(function).result)
    }

    /// A call with the running function's arguments. If it is predicted, each caller passes those on itself.
    pub(super) fn forward(&mut self, callee: &Flow, this: &Flow) -> Flow {
        if !matches!(self.prediction(), Prediction::Call(_)) {
            return self.call_back(callee, this, &[], Kinds::UNKNOWN);
        }
        let sites = self.forwards.entry(self.function).or_default();
        if !sites.contains(&self.site) {
            sites.push(self.site);
            self.graph.changed = true;
        }
        self.call_back(callee, this, &[], Kinds::NONE)
    }

    /// Calls only the script's own functions, so that built-ins cannot call each other without end.
    pub(super) fn call_back(
        &mut self,
        callee: &Flow,
        this: &Flow,
        arguments: &[Flow],
        missing: Kinds,
    ) -> Flow {
        let is_vague =
            callee.kinds.meets(Kinds::UNKNOWN) || closures(callee).count() < callee.callees().len();
        closures(callee).fold(
            Flow::of(if is_vague { Kinds::UNKNOWN } else { Kinds::NONE }),
            |result, function| {
                let flow = self.enter(function, this, arguments, missing);
                self.graph.join(result, &flow)
            },
        )
    }

    fn call_builtin(&mut self, name: &str, this: &Flow, arguments: &[Flow]) -> Flow {
        let (first, rest) =
            arguments.split_first().map(|(first, rest)| (first.clone(), rest)).unwrap_or_default();
        let as_array = Flow {
            kinds: this.kinds.within(Kinds::ARRAY | Kinds::TYPED | Kinds::UNKNOWN),
            callees: None,
            ..*this
        };
        match builtins::find(name).map(|(_, behaviour)| behaviour) {
            Some(Behaviour::Returns(kinds)) => Flow::of(kinds),
            Some(Behaviour::ReturnsArgument) => {
                let kinds = arguments.iter().fold(Kinds::NONE, |all, argument| all | argument.kinds);
                Flow::of(
                    kinds.within(Kinds::NUMERIC)
                        | if kinds.meets(Kinds::UNKNOWN) { Kinds::NUMBER } else { Kinds::NONE },
                )
            }
            Some(Behaviour::Stores) => {
                arguments.iter().for_each(|argument| self.graph.store(this, ELEMENTS, argument));
                if name == "Array.fill" { as_array } else { Flow::of(Kinds::INT) }
            }
            Some(Behaviour::ReturnsElement) => self.element(&as_array),
            Some(Behaviour::ReturnsReceiver) => as_array,
            Some(Behaviour::MakesArray(kinds)) => {
                let listed =
                    if name == "Array" && arguments.len() > 1 { arguments } else { &[Flow::of(kinds)] };
                self.new_container(Kinds::ARRAY, listed)
            }
            Some(Behaviour::Visits) => {
                let element = self.element(&as_array);
                let second = if name == "Array.sort" { element.clone() } else { Flow::of(Kinds::INT) };
                let result = self.call_back(
                    &first,
                    &Flow::default(),
                    &[element.clone(), second, as_array.clone()],
                    Kinds::NULLISH,
                );
                match name {
                    "Array.map" => self.new_container(Kinds::ARRAY, &[result]),
                    "Array.filter" | "Array.sort" => as_array,
                    "Array.find" => Flow { kinds: element.kinds | Kinds::NULLISH, ..element },
                    "Array.findIndex" => Flow::of(Kinds::INT),
                    "Array.some" | "Array.every" => Flow::of(Kinds::BOOL),
                    _ => Flow::of(Kinds::UNKNOWN),
                }
            }
            Some(Behaviour::Folds) => {
                let element = self.element(&as_array);
                let totals = self.new_container(Kinds::NONE, &[rest.first().unwrap_or(&element).clone()]);
                let so_far = Flow { constant: None, ..self.graph.load(&totals, ELEMENTS) };
                let next = self.call_back(
                    &first,
                    &Flow::default(),
                    &[so_far.clone(), element, Flow::of(Kinds::INT), as_array],
                    Kinds::NULLISH,
                );
                // A sum that goes back into itself may outgrow an int32.
                let kinds =
                    next.kinds | if next.kinds.meets(Kinds::INT) { Kinds::WHOLE } else { Kinds::NONE };
                self.graph.store(&totals, ELEMENTS, &Flow { kinds, ..next });
                so_far
            }
            Some(Behaviour::Collects) => {
                let mut item = self.element(&first);
                item.kinds |= if first.kinds.meets(Kinds::OBJECT) { Kinds::UNKNOWN } else { Kinds::NONE };
                if let Some(mapper) = rest.first() {
                    item = self.call_back(
                        mapper,
                        &Flow::default(),
                        &[item, Flow::of(Kinds::INT)],
                        Kinds::NULLISH,
                    );
                }
                self.new_container(Kinds::ARRAY, &[item])
            }
            Some(Behaviour::Binds) => {
                self.call_back(this, &first, rest, if self.settled { Kinds::UNKNOWN } else { Kinds::NONE });
                Flow::callee(Callee::Unknown)
            }
            Some(Behaviour::Call) => self.call_back(this, &first, rest, Kinds::NULLISH),
            // What remains of a call that `forward` follows.
            Some(Behaviour::Apply) if self.forwards.contains_key(&self.function) => {
                self.call_back(this, &first, &[], Kinds::NONE)
            }
            Some(Behaviour::Apply) => {
                self.call_back(this, &first, &[], if self.settled { Kinds::UNKNOWN } else { Kinds::NONE })
            }
            None => Flow::of(Kinds::UNKNOWN),
        }
    }

    /// What a call reaches. A built-in that passes the call on is followed by the functions that get it.
    pub(super) fn likely_callees(
        &self,
        callee: &Operand,
        this: &Operand,
        arguments: &[Operand],
    ) -> Vec<Callee> {
        let callee = self.operand(callee);
        let mut callees = callee.callees().to_vec();
        let forwarded_to = match callees.iter().find_map(behaviour) {
            Some(Behaviour::Call | Behaviour::Apply) => Some(this),
            Some(Behaviour::Visits | Behaviour::Folds) => arguments.first(),
            _ => None,
        };
        // Maps, sets and typed arrays have methods of these names too.
        let receiver = self.operand(this).kinds;
        let may_be_other = match callees.iter().find_map(behaviour) {
            _ if callees.contains(&Callee::Builtin("Array.forEach")) => {
                receiver.meets(Kinds::TYPED | Kinds::OBJECT | Kinds::UNKNOWN)
            }
            Some(Behaviour::Visits | Behaviour::Folds) => receiver.meets(Kinds::TYPED),
            _ => false,
        };
        if (may_be_other || callee.kinds.meets(Kinds::UNKNOWN)) && !callees.contains(&Callee::Unknown) {
            callees.push(Callee::Unknown);
        }
        if let Some(target) = forwarded_to.map(|operand| self.operand(operand)) {
            callees.retain(|callee| !matches!(callee, Callee::Closure(_)));
            callees.extend(closures(&target).map(Callee::Closure));
            callees.extend(target.kinds.meets(Kinds::UNKNOWN).then_some(Callee::Unknown));
        }
        callees
    }
}

pub(super) fn closures(flow: &Flow) -> impl Iterator<Item = FunctionRef> {
    flow.callees()
        .iter()
        .filter_map(|callee| if let Callee::Closure(function) = callee { Some(*function) } else { None })
}

fn behaviour(callee: &Callee) -> Option<Behaviour> {
    if let Callee::Builtin(name) = callee {
        builtins::find(name).map(|(_, behaviour)| behaviour)
    } else {
        None
    }
}

/// Whether the analysis follows what a built-in does with the functions that it is given.
fn passes_arguments_on(callee: &Callee) -> bool {
    matches!(
        behaviour(callee),
        Some(
            Behaviour::Stores
                | Behaviour::Visits
                | Behaviour::Folds
                | Behaviour::Collects
                | Behaviour::Call
                | Behaviour::MakesArray(_)
        )
    )
}
