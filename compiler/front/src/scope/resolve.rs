//! Matches uses with declarations, then decides where each variable is stored.

use rustc_hash::FxHashSet;

use super::collect::Collector;
use super::{BindingId, BindingKind, FunctionKind, Record, ScopeId, ScopeKind, Scopes, hidden};
use crate::Diagnostic;

impl<'a> Collector<'a> {
    pub fn finish(mut self) -> Result<Scopes<'a>, Vec<Diagnostic>> {
        self.hoist_block_functions();
        self.share_with_modules();
        self.merge_namespaces();
        self.expose_to_eval();
        self.inherit_parameters();
        let escaped = self.resolve_uses();
        for &function in &self.simple_functions {
            self.scopes.map_arguments_if_observable(function, &escaped);
        }
        self.scopes.assign_slots();

        let escaping = &mut self.scopes.escaping;
        let mut seen = FxHashSet::default();
        for names in [&mut escaping.functions, &mut escaping.vars, &mut escaping.block_functions] {
            names.retain(|&name| seen.insert(name));
        }
        if self.errors.is_empty() { Ok(self.scopes) } else { Err(self.errors) }
    }

    /// Whether a `var` cannot be hoisted from `scope`, as a lexical declaration is in its way.
    pub fn is_blocked(&self, scope: Option<ScopeId>, name: &str) -> bool {
        let Some(scope) = scope else { return false };
        let destination = self.scopes.var_scope(scope);
        // Code in a parameter list declares its variables outside the parameters.
        let in_parameters = |scope: ScopeId| {
            let bindings = self.scopes[scope].bindings.iter().map(|&id| &self.scopes[id]);
            bindings.filter(|it| it.kind == BindingKind::Parameter).any(|it| it.initialized.is_some())
        };
        for scope in self.scopes.chain(scope) {
            match self.scopes.own(scope, name).map(|id| self.scopes[id].kind) {
                None | Some(BindingKind::Var | BindingKind::CatchName) => {}
                Some(BindingKind::Parameter | BindingKind::Arguments) if !in_parameters(scope) => {}
                Some(_) => return true,
            }
            if Some(scope) == destination {
                break;
            }
        }
        false
    }

    /// Gives each sloppy block-level function a `var` too, where Annex B allows one.
    fn hoist_block_functions(&mut self) {
        for (block, name, span) in std::mem::take(&mut self.block_functions) {
            let scopes = &self.scopes;
            let destination = scopes.var_scope(block).filter(|scope| scope.0 >= scopes.inherited);
            let is_taken = match destination {
                Some(scope) => scopes.own(scopes[scope].function, name).is_some_and(|id| {
                    matches!(scopes[id].kind, BindingKind::Parameter | BindingKind::Arguments)
                }),
                None => scopes.escaping.lets.contains(&name) || scopes.escaping.consts.contains(&name),
            };
            if is_taken || self.is_blocked(scopes[block].parent, name) {
                continue;
            }
            self.scopes.hoisted_block_functions.insert(span);
            match destination {
                Some(scope) => drop(self.scopes.add_binding(scope, name, BindingKind::Var)),
                None => self.scopes.escaping.block_functions.push(name),
            }
        }
    }

    /// Makes everything that a direct `eval` can see available to it.
    fn expose_to_eval(&mut self) {
        let scopes = &mut self.scopes;
        for &site in &self.evals {
            let destination = scopes.var_scope(site).filter(|scope| scope.0 >= scopes.inherited);
            if let Some(scope) = destination.filter(|_| !scopes[site].is_strict) {
                scopes.add_binding(scope, hidden::OBJECT, BindingKind::Hidden);
            }
        }
        let mut exposed = FxHashSet::default();
        for &site in &self.evals {
            for scope in scopes.chain(site).take_while(|&scope| exposed.insert(scope)).collect::<Vec<_>>() {
                for id in scopes[scope].bindings.clone() {
                    scopes.expose(id);
                    scopes[id].writes.push(0);
                }
            }
        }
    }

    /// A `var` in a separate body starts with the value of the parameter that it shadows.
    fn inherit_parameters(&mut self) {
        let scopes = &mut self.scopes;
        let shadowed: Vec<_> = (scopes.bindings.iter())
            .filter(|it| it.kind == BindingKind::Var && scopes[it.scope].kind == ScopeKind::Body)
            .filter_map(|it| scopes.own(scopes[it.scope].function, it.name))
            .collect();
        for id in shadowed {
            scopes[id].is_used = true;
        }
    }

    /// Marks what each use needs of its variable. Returns the `arguments` objects that are used
    /// for more than reading a property.
    fn resolve_uses(&mut self) -> FxHashSet<BindingId> {
        let mut escaped = FxHashSet::default();
        for usage in std::mem::take(&mut self.uses) {
            let scopes = &mut self.scopes;
            let resolution = scopes.resolve(usage.scope, usage.name);
            for object in resolution.objects {
                if let Some(id) = scopes.own(object, hidden::OBJECT) {
                    scopes.use_from(id, usage.scope);
                }
            }
            let Some(id) = resolution.binding else {
                if usage.name.starts_with('#') {
                    let message =
                        format!("Private field '{}' must be declared in an enclosing class", usage.name);
                    self.error(message, usage.span);
                }
                continue;
            };
            let storage = scopes.storage(id);
            scopes.use_from(storage, usage.scope);
            scopes[storage].is_checked |= scopes.may_be_uninitialized(storage, usage.scope, usage.span.start);
            if usage.is_write {
                scopes[id].writes.push(usage.span.start);
            }
            if scopes[id].kind == BindingKind::Arguments && !usage.is_inspection {
                escaped.insert(id);
            }
        }
        self.scopes.bindings.iter_mut().for_each(|binding| binding.writes.sort_unstable());
        escaped
    }
}

impl Scopes<'_> {
    fn use_from(&mut self, id: BindingId, scope: ScopeId) {
        let is_outside = self[self[id].scope].function != self[scope].function;
        self[id].is_used = true;
        self[id].is_captured |= is_outside;
    }

    /// Prepares a variable for uses that this analysis cannot see.
    pub(super) fn expose(&mut self, id: BindingId) {
        let id = self.storage(id);
        let binding = &mut self[id];
        (binding.is_used, binding.is_captured) = (true, true);
        binding.is_checked = binding.initialized.is_some();
    }

    /// Aliasing shows only if a parameter is assigned, or is read while `arguments` may be changed.
    fn map_arguments_if_observable(&mut self, function: ScopeId, escaped: &FxHashSet<BindingId>) {
        let Some(arguments) = self.own(function, "arguments") else { return };
        if self[function].is_strict
            || self[arguments].kind != BindingKind::Arguments
            || !self[arguments].is_used
        {
            return;
        }
        let mut parameters = self[function].bindings.clone();
        parameters.retain(|&id| self[id].kind == BindingKind::Parameter);
        let shows =
            |&id: &BindingId| !self[id].writes.is_empty() || self[id].is_used && escaped.contains(&arguments);
        if parameters.iter().any(shows) {
            self[function].maps_arguments = true;
            parameters.into_iter().for_each(|id| self.expose(id));
        }
    }

    /// The record that can also hold the variables of `scope`: the nearest one, provided that it is
    /// made every time that `scope` is entered.
    fn shareable_record(&self, scope: ScopeId) -> Option<ScopeId> {
        let owner = self.record_owner(scope)?;
        let (inner, outer) = (&self[scope], &self[owner]);
        let in_step = inner.function == outer.function && inner.loop_depth == outer.loop_depth;
        (in_step && inner.kind != ScopeKind::Loop && outer.kind != ScopeKind::Loop).then_some(owner)
    }

    fn assign_slots(&mut self) {
        let mut members = vec![Vec::new(); self.scopes.len()];
        for scope in (self.inherited..self.scopes.len() as u32).map(ScopeId) {
            let mut captured = self[scope].bindings.clone();
            captured.retain(|&id| self[id].is_captured);
            // A module's record is how the linker reaches it, so it always has one.
            if captured.is_empty() && self[scope].kind != ScopeKind::Function(FunctionKind::Module) {
                continue;
            }
            let owner = self.shareable_record(scope).unwrap_or(scope);
            self[owner].record = Some(Record::default());
            members[owner.0 as usize].extend(captured);
        }
        for (owner, mut bindings) in members.into_iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            bindings.sort_by_key(|&id| !self[id].is_checked);
            let empty = bindings.iter().filter(|&&id| self[id].is_checked).count() as u32;
            self.scopes[owner].record = Some(Record { size: bindings.len() as u32, empty });
            for (slot, id) in bindings.into_iter().enumerate() {
                self[id].slot = slot as u32;
            }
        }
    }
}
