//! Flow through named properties. Predictions keep the fields of unrelated classes apart, though they share a name.

use jsmelt_ir::{LayoutId, Operand, Text};

use super::Analysis;
use super::graph::Flow;
use crate::infer::Prediction;

impl Analysis<'_> {
    /// The layout that first has the field which the current operation is predicted to be on.
    fn declarer(&self) -> Option<LayoutId> {
        let Prediction::Field(field) = self.prediction() else { return None };
        Some(self.predictions.layouts.declarer(field.layout, field.slot))
    }

    fn store_in(&mut self, name: &Text, declarer: Option<LayoutId>, value: &Flow) {
        let all = *self.properties.entry(name.clone()).or_insert_with(|| self.graph.nodes(1));
        let own = *self.fields.entry((name.clone(), declarer)).or_insert_with(|| self.graph.nodes(1));
        // Joining merges arrays, so the sum of all takes only their kinds until something reads it.
        let is_summed = declarer.is_none() || self.read_by_name.contains(name);
        self.graph.add(all, &Flow { container: value.container.filter(|_| is_summed), ..value.clone() });
        self.graph.add(own, value);
    }

    pub(super) fn store(&mut self, name: &Text, value: &Flow) -> Flow {
        self.store_in(name, self.declarer(), value);
        Flow::default()
    }

    pub(super) fn store_literal(&mut self, properties: &[(Text, Operand)], values: &[Flow]) {
        let layouts = &self.predictions.layouts;
        let layout = layouts.of_literal(properties.iter().map(|(name, _)| name));
        for (slot, ((name, _), value)) in (0..).zip(properties.iter().zip(values)) {
            self.store_in(name, layout.map(|layout| layouts.declarer(layout, slot)), value);
        }
    }

    /// What the current operation may find under a name. `None` if nothing is stored there.
    pub(super) fn load(&mut self, name: &Text) -> Option<Flow> {
        let all = *self.properties.get(name)?;
        let Some(declarer) = self.declarer() else {
            self.graph.changed |= !self.read_by_name.contains(name) && self.read_by_name.insert(name.clone());
            return Some(self.graph.get(all));
        };
        let [own, stray] = [Some(declarer), None].map(|declarer| {
            self.fields.get(&(name.clone(), declarer)).map(|&node| self.graph.get(node)).unwrap_or_default()
        });
        Some(self.graph.join(own, &stray))
    }
}
