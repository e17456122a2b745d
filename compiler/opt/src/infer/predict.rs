//! Reads a prediction for each site off the solved analysis.

use std::rc::Rc;

use jsmelt_abi::{INTRINSICS, Intrinsic};
use jsmelt_ir::{Constructor, Fast, FunctionRef, Instruction, Op, Operand, RuntimeOp, Text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Activation, Analysis, Builtin, Kind, Name, Place, SOME_BUILTIN};
use super::classes::Classes;
use super::graph::{LARGEST_SET, Thing};
use super::layouts::{FieldName, LayoutId};
use super::prediction::{Callees, Doubt, Field, FunctionPredictions, Prediction, Route};
use super::standard_names::{is_namespace, is_of_unfollowed, is_standard};
use super::summary::Summary;

/// A layout is predicted if this many of the objects that get to a site have it, for each that does not.
const MAJORITY: usize = 4;

/// What is known of the whole program.
struct Predictor<'p, 'a> {
    analysis: &'p Analysis<'a>,
    classes: &'p Classes,
    chains: Vec<Vec<Thing>>,
    /// For the names that prototypes have functions under.
    selectors: FxHashMap<Name, u32>,
    /// The functions under each name, for a receiver that is not known.
    functions_named: FxHashMap<Name, Vec<FunctionRef>>,
    /// Likewise the layout that has each name, if only one family does.
    declarers: FxHashMap<&'p FieldName, Option<LayoutId>>,
    /// The names under which a function is stored in something that has been lost track of, as plug-ins do.
    patched: FxHashSet<&'a Text>,
}

/// What is known of one function.
struct Sites<'s, 'a> {
    predictor: &'s Predictor<'s, 'a>,
    analysis: &'s Analysis<'a>,
    summary: &'a Summary<'a>,
    activations: &'s [&'s Activation],
    /// It runs on objects that are being constructed.
    initializes: bool,
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    items.into_iter().for_each(|item| list.extend((!list.contains(&item)).then_some(item)));
}

pub fn all(analysis: &Analysis, classes: &Classes) -> Vec<Vec<FunctionPredictions>> {
    let predictor = Predictor::new(analysis, classes);
    let mut activations = FxHashMap::<FunctionRef, Vec<&Activation>>::default();
    analysis.activations.iter().for_each(|it| activations.entry(it.function).or_default().push(it));
    let mut functions = Vec::from_iter(
        analysis.units.iter().map(|unit| vec![FunctionPredictions::default(); unit.functions.len()]),
    );
    for (&function, activations) in &activations {
        let (summary, predictions) =
            (analysis.summary(function), &mut functions[function.unit][function.id.0 as usize]);
        predictions.layout = classes.of_functions.get(&function).cloned().unwrap_or_default();
        predictions.sites = vec![Prediction::None; analysis.function(function).site_count as usize];
        let initializes = classes.initializers.contains(&function);
        let sites = Sites { predictor: &predictor, analysis, summary, activations, initializes };
        for (instruction, _) in &summary.instructions {
            predictions.sites[instruction.site.0 as usize] = sites.predict(instruction);
        }
    }
    functions
}

fn patched_names<'a>(analysis: &Analysis<'a>) -> FxHashSet<&'a Text> {
    let mut names = FxHashSet::default();
    for activation in &analysis.activations {
        let summary = analysis.summary(activation.function);
        for (instruction, _) in &summary.instructions {
            if let Op::Set { object, name, value, .. } = &instruction.op
                && matches!(summary.definition(value), Some(Op::Closure { .. }))
                && analysis.graph.things(activation.node(object)).is_empty()
            {
                names.insert(name);
            }
        }
    }
    names
}

impl<'p, 'a> Predictor<'p, 'a> {
    fn new(analysis: &'p Analysis<'a>, classes: &'p Classes) -> Self {
        let things = (0..analysis.things.len() as u32).map(Thing);
        let (mut selectors, mut functions_named) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        let mut next_selector = 0;
        for thing in things.clone() {
            for &place in &analysis.things[thing.0 as usize].stored {
                let (Place::Named(name) | Place::Getter(name) | Place::Setter(name)) = place else {
                    continue;
                };
                let functions = Vec::from_iter(
                    analysis.held(thing, place).iter().filter_map(|&it| analysis.function_of(it)),
                );
                if !functions.is_empty() && classes.prototypes.contains(&thing) {
                    selectors.entry(name).or_insert_with(|| {
                        // A setter comes after its getter.
                        let width = 1 + u32::from(analysis.has_accessor[name.0 as usize]);
                        next_selector += width;
                        next_selector - width
                    });
                }
                let known = functions_named.entry(name).or_default();
                if matches!(place, Place::Named(_)) && known.len() < LARGEST_SET {
                    push_new(known, functions);
                }
            }
        }
        let mut declarers = FxHashMap::default();
        for (id, layout) in classes.layouts.iter() {
            let inherited = layout.parent.map_or(0, |parent| classes.layouts.get(parent).fields.len());
            for name in &layout.fields[inherited..] {
                declarers.entry(name).and_modify(|declarer| *declarer = None).or_insert(Some(id));
            }
        }
        let chains = things.map(|thing| analysis.chain(thing)).collect();
        Predictor {
            analysis,
            classes,
            chains,
            selectors,
            functions_named,
            declarers,
            patched: patched_names(analysis),
        }
    }

    fn holder(&self, thing: Thing, place: Place) -> Option<Thing> {
        self.analysis.holder(&self.chains[thing.0 as usize], place)
    }

    /// What a thing has or inherits in a place.
    fn nearest(&self, thing: Thing, place: Place) -> &'p [Thing] {
        self.holder(thing, place).map_or(&[], |holder| self.analysis.held(holder, place))
    }

    fn functions(&self, things: impl IntoIterator<Item = Thing>) -> Vec<FunctionRef> {
        let mut functions = Vec::new();
        push_new(&mut functions, things.into_iter().filter_map(|thing| self.analysis.function_of(thing)));
        functions
    }

    /// Whether only the analysis itself has made such an object.
    fn is_abstract(&self, thing: Thing) -> bool {
        matches!(self.analysis.kind(thing), Kind::Instance(class) if !self.analysis.constructed.contains(&class))
    }

    /// The functions that these receivers find in a place.
    fn dispatch(&self, receivers: &[Thing], place: Place) -> Vec<Thing> {
        let has_real = receivers.iter().any(|&it| !self.is_abstract(it) && self.holder(it, place).is_some());
        let receivers = receivers.iter().filter(|&&it| !has_real || !self.is_abstract(it));
        receivers.flat_map(|&receiver| self.nearest(receiver, place)).copied().collect()
    }

    fn sole_method(&self, receivers: &[Thing], place: Place) -> Option<FunctionRef> {
        let mut classes = Vec::new();
        let real = receivers.iter().filter(|&&it| !self.is_abstract(it) && self.holder(it, place).is_some());
        push_new(
            &mut classes,
            real.map(|&it| if let Kind::Instance(class) = self.analysis.kind(it) { class } else { it }),
        );
        let functions = self.functions(self.dispatch(receivers, place));
        functions.first().copied().filter(|_| classes.len() == 1 && functions.len() == 1)
    }

    /// The functions that an object inherits, less those that it overrides.
    fn methods(&self, instance: Thing) -> Rc<[FunctionRef]> {
        let places = self.chains[instance.0 as usize]
            .iter()
            .skip(1)
            .flat_map(|link| &self.analysis.things[link.0 as usize].stored);
        self.functions(places.flat_map(|&place| self.nearest(instance, place)).copied()).into()
    }
}

impl<'a> Sites<'_, 'a> {
    fn things(&self, operand: &Operand) -> Vec<Thing> {
        let mut things = Vec::new();
        for activation in self.activations.iter().take(LARGEST_SET) {
            push_new(
                &mut things,
                self.analysis
                    .graph
                    .things(activation.node(operand))
                    .iter()
                    .copied()
                    .filter(|it| !it.is_constant()),
            );
        }
        things
    }

    /// Whether a member of an object may well be something that inference has not seen.
    fn is_doubtful(&self, object: &Operand, name: &Text) -> bool {
        let is_collection = |thing: &Thing| matches!(self.analysis.kind(*thing), Kind::Collection);
        let may_be_built_in =
            is_of_unfollowed(name) || is_standard(name) && self.things(object).iter().any(is_collection);
        self.predictor.patched.contains(name) || may_be_built_in && !self.is_own_object(object)
    }

    /// Whether an operand is sure not to be a built-in object or a primitive.
    fn is_own_object(&self, object: &Operand) -> bool {
        let is_made = matches!(self.summary.definition(object), Some(Op::New { .. } | Op::Object(_)));
        self.summary.is_this(object) || is_made
    }

    fn predict(&self, instruction: &'a Instruction) -> Prediction {
        match &instruction.op {
            Op::Get { object, name } => self.access(instruction, object, name, Place::Getter),
            Op::Set { object, name, .. } => self.access(instruction, object, name, Place::Setter),
            Op::Runtime(RuntimeOp::DefineField, operands) if let Some(name) = operands[1].as_text() => {
                self.field(&operands[0], &FieldName::public(name), None, true)
            }
            Op::Runtime(
                op @ (RuntimeOp::GetPrivate | RuntimeOp::SetPrivate | RuntimeOp::DefinePrivate),
                operands,
            ) => {
                let name =
                    self.things(&operands[1]).first().and_then(|&name| self.analysis.private_name(name));
                name.map_or(Prediction::None, |name| {
                    self.field(&operands[0], &name, None, *op == RuntimeOp::DefinePrivate)
                })
            }
            Op::Call { callee, this, arguments, .. } => match self.call(callee, this) {
                predicted @ Prediction::Call(_) => predicted,
                other => self.intrinsic(callee, this, arguments.len()).map_or(other, Prediction::Intrinsic),
            },
            Op::Fast { op: Fast::Forward(_), operands, .. } => self.call(&operands[0], &operands[1]),
            Op::Runtime(RuntimeOp::IteratorStep, operands) => self.steps(&operands[0]),
            Op::New { callee, .. } => self.construction(self.things(callee), true),
            Op::Runtime(RuntimeOp::SuperCall, operands) => {
                self.construction(self.things(&operands[0]), false)
            }
            _ => Prediction::None,
        }
    }

    fn access(
        &self,
        instruction: &Instruction,
        object: &'a Operand,
        text: &Text,
        half: fn(Name) -> Place,
    ) -> Prediction {
        let (predictor, mut receivers) = (self.predictor, self.things(object));
        // What is done to an instance that became a prototype is done far more often to the others.
        let is_prototype = |thing: &Thing| predictor.classes.prototypes.contains(thing);
        if !receivers.iter().all(is_prototype) {
            receivers.retain(|thing| {
                !is_prototype(thing) || !matches!(self.analysis.kind(*thing), Kind::Instance(_))
            });
        }
        let Some(name) = self.analysis.known_name(text) else { return Prediction::None };
        let (place, is_read) = (Place::Named(name), matches!(instruction.op, Op::Get { .. }));
        if is_read && self.is_constant(object, &receivers, name) {
            return Prediction::Constant;
        }
        if let Some(&selector) = predictor.selectors.get(&name) {
            let inherits = |place| {
                let mut holders =
                    receivers.iter().filter_map(|&it| Some((it, predictor.holder(it, place)?))).peekable();
                holders.peek().is_some() && holders.all(|(receiver, holder)| receiver != holder)
            };
            if inherits(half(name))
                && (!is_read || !receivers.iter().any(|&it| self.analysis.has_own(it, place)))
            {
                let functions = predictor.functions(predictor.dispatch(&receivers, half(name)));
                let is_open = self.is_doubtful(object, text);
                let callees = Callees { is_open, ..Callees::new(functions, Route::Direct) };
                return Prediction::Accessor { selector: selector + u32::from(!is_read), callees };
            }
            let is_unknown = receivers.iter().all(|&it| predictor.holder(it, place).is_none());
            if is_read && self.summary.is_called(instruction) && (inherits(place) || is_unknown) {
                let sole =
                    predictor.sole_method(&receivers, place).filter(|_| !self.is_doubtful(object, text));
                return Prediction::Method { selector, sole };
            }
        }
        if receivers.iter().any(|&it| matches!(self.analysis.kind(it), Kind::Collection))
            && receivers.iter().all(|&it| !predictor.classes.of_things.contains_key(&it))
        {
            return Prediction::None;
        }
        let is_new = !is_read && (self.initializes || !self.summary.is_this(object) && self.is_fresh(object));
        self.field(object, &FieldName::public(text), Some(place), is_new)
    }

    fn is_constant(&self, object: &'a Operand, receivers: &[Thing], name: Name) -> bool {
        let (analysis, place) = (self.analysis, Place::Named(name));
        let (field, is_single) = (FieldName::public(&analysis.names[name.0 as usize]), |it: &Thing| {
            analysis.things[it.0 as usize].is_single
        });
        if let Some(Op::LoadGlobal { name: variable, .. }) = self.summary.definition(object)
            && is_namespace(variable)
        {
            return receivers.iter().all(is_single);
        }
        let Classes { layouts, of_things, .. } = self.predictor.classes;
        let is_field =
            |it: &Thing| of_things.get(it).is_some_and(|&layout| layouts.slot(layout, &field).is_some());
        let mut owners =
            receivers.iter().filter_map(|it| Some((it, analysis.stored.get(&(*it, place))?))).peekable();
        self.summary.is_path(object)
            && owners.peek().is_some()
            && owners.all(|(owner, stores)| {
                is_single(owner) && !is_field(owner) && (stores.count == 1 || !stores.may_repeat)
            })
    }

    /// Whether an operand may be an object that this function has just made.
    fn is_fresh(&self, object: &'a Operand) -> bool {
        matches!(self.summary.definition(object), Some(Op::New { .. } | Op::Call { .. }))
    }

    fn field(&self, object: &'a Operand, name: &FieldName, place: Option<Place>, is_new: bool) -> Prediction {
        let (predictor, mut receivers) = (self.predictor, self.things(object));
        let (Classes { layouts, of_things, prototypes, .. }, is_sample) =
            (predictor.classes, receivers.len() >= LARGEST_SET);
        let layout_of = |thing: &Thing| {
            of_things.get(thing).copied().filter(|&layout| layouts.slot(layout, name).is_some())
        };
        if receivers.iter().any(|thing| layout_of(thing).is_some()) {
            // A method that is also called on its prototype is mostly called on instances.
            receivers.retain(|thing| !prototypes.contains(thing));
        }
        let has_elsewhere = |thing: &Thing| {
            let has = |place| predictor.holder(*thing, place).is_some();
            layout_of(thing).is_none() && place.is_some_and(has)
                || name.text.is("length") && matches!(self.analysis.kind(*thing), Kind::Collection)
        };
        let is_copy = matches!(self.summary.definition(object), Some(Op::Runtime(RuntimeOp::NewCopy, _)));
        // The others fail the check and go to an inline cache, which a clear majority repays.
        let strays = receivers.iter().filter(|it| has_elsewhere(it)).count();
        let candidates = Vec::from_iter(receivers.iter().filter_map(layout_of));
        if is_copy || strays * MAJORITY > candidates.len() {
            return Prediction::Doubt(Doubt::ReceiverWithoutLayout);
        }
        let declarer =
            |layout: LayoutId| layouts.slot(layout, name).map(|slot| layouts.declarer(layout, slot));
        let kin =
            |layout: LayoutId| candidates.iter().copied().filter(move |&it| declarer(it) == declarer(layout));
        let (layout, related) = match candidates.iter().copied().max_by_key(|&layout| kin(layout).count()) {
            Some(layout) => (
                kin(layout).try_fold(layout, |first, second| layouts.common(first, second)),
                kin(layout).count(),
            ),
            None => match predictor.declarers.get(name).filter(|_| !is_standard(&name.text)) {
                Some(&Some(declarer)) => (Some(declarer), 0),
                _ => return Prediction::Doubt(Doubt::UnknownReceiver),
            },
        };
        let layout = layout.filter(|_| (strays + candidates.len() - related) * MAJORITY <= related);
        let Some((layout, slot)) = layout.and_then(|layout| Some((layout, layouts.slot(layout, name)?)))
        else {
            return Prediction::Doubt(Doubt::LayoutsDiffer);
        };
        let is_wide = is_sample && !self.summary.is_this(object) || name.private.is_some();
        let always_has = |thing: &Thing| match self.analysis.kind(*thing) {
            Kind::Instance(class) => (self.analysis.made.get(&(None, class)))
                .is_some_and(|&instance| predictor.classes.initialized.contains(&(instance, name.clone()))),
            _ => true,
        };
        receivers.retain(|&thing| !predictor.is_abstract(thing));
        let is_exact = |it: &Thing| {
            let is_suspect = matches!(self.analysis.kind(*it), Kind::Instance(class) if predictor.classes.suspects.contains(&class));
            // Literals that share a name are mostly variants of one thing, of which inference may have missed some.
            let is_variant = matches!(self.analysis.kind(*it), Kind::Literal(_))
                && predictor.declarers.get(name) == Some(&None)
                && !self.is_own_object(object);
            // A copy has no layout, and is likely to go wherever its source does.
            layout_of(it).is_some()
                && !is_suspect
                && !is_variant
                && self.analysis.things[it.0 as usize].copies.is_empty()
        };
        let is_sure = !receivers.is_empty()
            && !is_sample
            && related == candidates.len()
            && receivers.iter().all(is_exact);
        Prediction::Field(Field {
            is_sure,
            is_initialized: is_sure && receivers.iter().all(always_has),
            layout: if is_wide { layouts.declarer(layout, slot) } else { layout },
            slot,
            is_new,
        })
    }

    /// What a callee operand may be.
    fn callees(&self, callee: &'a Operand) -> Vec<Thing> {
        let (object, name) = match self.summary.definition(callee) {
            Some(Op::Get { object, name }) => (object, Some(name)),
            Some(Op::Runtime(RuntimeOp::SuperGet, operands)) => (&operands[0], operands[1].as_text()),
            _ => return self.things(callee),
        };
        let place = name.and_then(|name| self.analysis.known_name(name)).map(Place::Named);
        let found = place.map(|place| self.predictor.dispatch(&self.things(object), place));
        found.filter(|found| !found.is_empty()).unwrap_or_else(|| self.things(callee))
    }

    fn call(&self, callee: &'a Operand, this: &'a Operand) -> Prediction {
        let (predictor, mut things, mut route) = (self.predictor, self.callees(callee), Route::Direct);
        if things.iter().any(|&thing| matches!(self.analysis.kind(thing), Kind::Builtin(Builtin::Call))) {
            (things, route) = (self.callees(this), Route::ThroughCall);
        }
        let mut functions = predictor.functions(things.iter().copied());
        let is_built_in =
            matches!(self.summary.definition(this), Some(Op::LoadGlobal { name, .. }) if is_namespace(name));
        let name = self.summary.method_name(callee, this).filter(|_| route == Route::Direct);
        if let Some(name) = name.filter(|name| things.is_empty() && !is_built_in && !is_standard(name)) {
            let named = self.analysis.known_name(name).and_then(|name| predictor.functions_named.get(&name));
            functions = named.cloned().unwrap_or_default();
        }
        let is_open = name.is_some_and(|name| self.is_doubtful(this, name))
            || things.contains(&self.analysis.world.things[SOME_BUILTIN]);
        match (functions.is_empty(), things.is_empty() && !is_built_in) {
            (true, true) => Prediction::Doubt(Doubt::UnknownCallee),
            (true, false) => Prediction::None,
            _ => Prediction::Call(Callees { is_open, ..Callees::new(functions, route) }),
        }
    }

    fn steps(&self, iterator: &Operand) -> Prediction {
        let next = self.analysis.known_name(&"next".into()).map(Place::Named);
        let methods = next.map(|next| self.predictor.dispatch(&self.things(iterator), next));
        let functions = self.predictor.functions(methods.unwrap_or_default());
        if functions.is_empty() { Prediction::None } else { Prediction::Steps(functions) }
    }

    /// Arrays and strings are told by the name of the method alone.
    fn intrinsic(
        &self,
        callee: &'a Operand,
        this: &'a Operand,
        arguments: usize,
    ) -> Option<&'static Intrinsic> {
        let mut fitting = INTRINSICS.iter().filter(|it| it.arguments == arguments);
        if let Some(Op::LoadGlobal { name, .. }) = self.summary.definition(callee) {
            return fitting.find(|it| name.is(it.path));
        }
        let name = self.summary.method_name(callee, this)?;
        let is_math =
            matches!(self.summary.definition(this), Some(Op::LoadGlobal { name, .. }) if name.is("Math"));
        fitting.find(|it| {
            it.path
                .split_once('.')
                .is_some_and(|(owner, method)| name.is(method) && is_math == (owner == "Math"))
        })
    }

    fn construction(&self, mut things: Vec<Thing>, is_new: bool) -> Prediction {
        let (analysis, predictor) = (self.analysis, self.predictor);
        things.retain(|&it| {
            analysis.function_of(it).is_some_and(|it| analysis.function(it).constructor != Constructor::None)
        });
        let instance = match things[..] {
            [] => return Prediction::None,
            [constructor] if is_new => analysis.made.get(&(None, constructor)),
            _ => None,
        };
        Prediction::Call(Callees {
            functions: predictor.functions(things),
            route: Route::Direct,
            is_open: false,
            layout: instance.and_then(|instance| predictor.classes.of_things.get(instance).copied()),
            methods: instance.map(|&instance| predictor.methods(instance)).unwrap_or_default(),
        })
    }
}
