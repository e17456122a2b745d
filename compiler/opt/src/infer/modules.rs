//! Flow from one module to another.

use jsmelt_ir::{Constant, Data, FunctionRef, Op, RuntimeOp, Text};
use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Builtin, Call, Kind, Place, Rule};
use super::graph::Node;

fn items(data: &Data) -> &[Data] {
    if let Data::Array(items) = data { items } else { &[] }
}

fn text(data: Option<&Data>) -> Option<&Text> {
    if let Data::Constant(Constant::String(text)) = data? { Some(text) } else { None }
}

fn number(data: Option<&Data>) -> Option<u32> {
    if let Data::Constant(Constant::Number(number)) = data? { Some(*number as u32) } else { None }
}

impl Analysis<'_> {
    /// Gives each unit its module, and runs its top-level code.
    pub fn declare_modules(&mut self) {
        let units: FxHashMap<Text, usize> =
            self.units.iter().map(|unit| unit.source.name.as_str().into()).zip(0..).collect();
        for (unit, source) in self.units.iter().enumerate() {
            let entry = FunctionRef { unit, id: source.entry };
            let [module, exports, namespace] = [(); 3].map(|()| self.new_thing(Kind::Other));
            let require = self.new_thing(Kind::Builtin(Builtin::Require(unit)));
            self.things[exports.0 as usize].is_single = true;
            self.put_under(module, "exports", exports);
            self.put_under(module, "require", require);
            self.world.modules.push((module, namespace));
            let mut this = self.alone(self.world.things["global"]);
            let summary = self.summary(entry);
            for (instruction, _) in &summary.instructions {
                match &instruction.op {
                    Op::Runtime(RuntimeOp::DeclareResolutions, operands) => {
                        let Some(Op::Data(table)) = summary.definition(&operands[0]) else { continue };
                        self.world.resolutions.extend(items(table).iter().map(items).filter_map(|row| {
                            let [referrer, target] = [0, 3].map(|at| units.get(text(row.get(at))?));
                            Some(((*referrer?, text(row.get(1))?.clone()), *target?))
                        }));
                    }
                    Op::Runtime(RuntimeOp::DeclareCommonJs, _) => {
                        let (exports_place, default) = (self.named("exports"), self.named("default"));
                        let value = self.cell(module, exports_place);
                        self.store(namespace, default, value);
                        self.store(namespace, Place::Prototype, value);
                        this = self.alone(exports);
                    }
                    Op::Runtime(RuntimeOp::DeclareModule, _) => self.put_under(module, "exports", namespace),
                    _ => {}
                }
            }
            let closure = self.new_thing(Kind::Closure(entry));
            self.run_once(self.alone(closure), this, vec![self.alone(module)]);
        }
        // Node's own modules need no resolving.
        for (name, &unit) in units.iter().filter(|(name, _)| name.to_string().starts_with("node:")) {
            let bare: Text = name.to_string()["node:".len()..].into();
            self.world.resolutions.extend([name.clone(), bare].map(|name| ((usize::MAX, name), unit)));
        }
    }

    pub fn run_once(&mut self, callee: Node, this: Node, arguments: Vec<Node>) {
        let call = self.add_call(Call {
            arguments,
            result: Node::NOTHING,
            runs_once: true,
            is_distinct: false,
            depth: 0,
        });
        self.graph.watch(callee, Rule::Call { call, this });
    }

    fn resolve(&self, referrer: usize, specifier: &Text) -> Option<usize> {
        [referrer, usize::MAX]
            .into_iter()
            .find_map(|unit| self.world.resolutions.get(&(unit, specifier.clone())).copied())
    }

    pub fn require(&mut self, referrer: usize, specifier: Node, result: Node) {
        let name = self.graph.things(specifier).first().and_then(|thing| thing.as_name());
        if let Some(unit) = name.and_then(|name| self.resolve(referrer, &self.names[name.0 as usize])) {
            let place = self.named("exports");
            let exports = self.cell(self.world.modules[unit].0, place);
            self.graph.flow(exports, result);
        }
    }

    /// Follows the imports and exports in the operand of [`RuntimeOp::DeclareModule`]. Each is a scope of one
    /// slot, which lies in a slot of the module's own.
    pub fn link(&mut self, unit: usize, interface: &Data, scope: Node) {
        let [requests, imports, exports, forwards, stars] =
            std::array::from_fn(|at| items(interface).get(at).map_or(&[][..], items));
        let namespace = self.world.modules[unit].1;
        let requested = |this: &Self, request: Option<&Data>| {
            let specifier = text(items(requests.get(number(request)? as usize)?).first())?;
            Some(this.world.modules[this.resolve(unit, specifier)?].1)
        };
        // A row that ends in a request and a name, or in no name for the namespace itself.
        let imported = |this: &mut Self, row: &[Data]| {
            let source = requested(this, row.get(1))?;
            let place = text(row.get(2)).map(|name| Place::Named(this.name(name)));
            Some(place.map_or(this.alone(source), |place| this.lookup(source, place)))
        };
        for row in imports.iter().map(items) {
            let Some((slot, value)) = number(row.first()).zip(imported(self, row)) else { continue };
            let cell = self.new_thing(Kind::Other);
            self.store(cell, Place::Slot(0), value);
            self.graph.watch(scope, Rule::Store { place: Place::Slot(slot), from: self.alone(cell) });
        }
        for row in exports.iter().map(items) {
            let Some((name, slot)) = text(row.first()).zip(number(row.get(1))) else { continue };
            let (cell, value, place) = (self.graph.node(), self.graph.node(), Place::Named(self.name(name)));
            self.graph.watch(scope, Rule::Load { place: Place::Slot(slot), to: cell });
            self.graph.watch(cell, Rule::Load { place: Place::Slot(0), to: value });
            self.store(namespace, place, value);
        }
        for row in forwards.iter().map(items) {
            let Some((name, value)) = text(row.first()).zip(imported(self, row)) else { continue };
            let place = Place::Named(self.name(name));
            self.store(namespace, place, value);
        }
        for source in Vec::from_iter(stars.iter().filter_map(|request| requested(self, Some(request)))) {
            self.put(namespace, Place::Prototype, source);
        }
    }
}
