//! Scopes and the storage of variables: locals, record slots, globals and the objects of `with`.

use jsmelt_ir::{Constant, Local, Op, Operand, RuntimeOp, Statement};
use oxc_span::Span;

use super::Lowerer;
use crate::scope::{BindingId, BindingKind, Property, ScopeId, ScopeKind, hidden};

/// A name that has been looked up.
#[derive(Clone)]
pub(super) struct Variable<'n> {
    pub name: &'n str,
    offset: u32,
    /// The declaration, or none for a global.
    pub binding: Option<BindingId>,
    pub shadow: Option<Shadow>,
}

/// The outcome, at run time, of looking for a name in the objects of `with` and `eval`.
#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// The object that has the name, or `undefined`.
    object: Local,
    /// The `this` for a call of the name.
    pub receiver: Local,
}

impl Lowerer<'_> {
    /// Runs `lower` inside the scope that the analysis made for a node.
    pub fn in_scope<T>(&mut self, span: Span, kind: ScopeKind, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope;
        if let Some(scope) = self.scopes.of_node(span, kind) {
            self.enter_scope(scope);
        }
        let result = lower(self);
        self.scope = outer;
        result
    }

    pub fn enter_scope(&mut self, id: ScopeId) {
        let scopes = self.scopes;
        let scope = &scopes[id];
        self.scope = id;
        if let Some(record) = scope.record {
            let parent = scope.parent.map_or(Operand::UNDEFINED, |parent| self.record(parent));
            let local = self.named_local("scope");
            self.builder.records.insert(id, local);
            self.emit(Some(local), Op::NewScope { parent, size: record.size, empty: record.empty });
        }
        for &binding in &scope.bindings {
            if scopes[binding].is_checked && !scopes[binding].is_captured {
                self.store(binding, Operand::EMPTY);
            }
        }
        if let Some(variables) = scopes.own(id, hidden::OBJECT).filter(|_| scope.kind != ScopeKind::With) {
            let object = self.runtime(RuntimeOp::NewEvalVariables, []);
            self.store(variables, object);
        }
    }

    /// Gives the closures of the next iteration their own copy of the loop's variables.
    pub fn renew_scope(&mut self) {
        if let Some(&record) = self.builder.records.get(&self.scope) {
            self.emit(Some(record), Op::CloneScope(record.into()));
        }
    }

    /// The innermost record in `scope`, or `undefined`.
    pub fn record(&mut self, scope: ScopeId) -> Operand {
        let scopes = self.scopes;
        let Some(owner) = scopes.record_owner(scope) else { return Operand::UNDEFINED };
        if scopes[owner].function == self.builder.root {
            return self.builder.records[&owner].into();
        }
        let between = scopes.chain(self.builder.root).skip(1).take_while(|&scope| scope != owner);
        let hops = between.filter(|&scope| scopes[scope].record.is_some()).count();
        while self.builder.outer_records.len() <= hops {
            let record = self.named_local("outer");
            self.builder.outer_records.push(record);
        }
        self.builder.outer_records[hops].into()
    }

    /// The local of a variable that is not captured.
    pub fn variable_local(&mut self, id: BindingId) -> Local {
        if let Some(&local) = self.builder.locals.get(&id) {
            return local;
        }
        let local = self.named_local(&self.scopes[id].name.replace('.', "_").replace('%', ""));
        self.builder.locals.insert(id, local);
        self.builder.variables.insert(local, id);
        local
    }

    /// The scope and slot that hold a captured variable.
    fn slot(&mut self, id: BindingId) -> (Operand, u32) {
        let binding = &self.scopes[id];
        let (scope, slot) = (self.record(binding.scope), binding.slot);
        if binding.is_cell { (self.value(Op::LoadSlot { scope, slot }), 0) } else { (scope, slot) }
    }

    /// Reads a variable with no check.
    pub fn load(&mut self, id: BindingId) -> Operand {
        let binding = &self.scopes[id];
        if let Some(Property { holder, name }) = binding.property {
            let object = self.load(holder);
            return self.get(&object, name);
        }
        if !binding.is_captured {
            return self.variable_local(id).into();
        }
        let (scope, slot) = self.slot(id);
        let value = if binding.kind == BindingKind::Hidden {
            self.temporary()
        } else {
            self.named_local(binding.name)
        };
        self.emit(Some(value), Op::LoadSlot { scope, slot });
        value.into()
    }

    /// Writes a variable with no check. Returns what holds `value` from now on.
    pub fn store(&mut self, id: BindingId, value: Operand) -> Operand {
        let value = self.store_own(id, value);
        for &name in &self.scopes[id].exported_as {
            self.set_export(name, value.clone());
        }
        value
    }

    fn store_own(&mut self, id: BindingId, value: Operand) -> Operand {
        if let Some(Property { holder, name }) = self.scopes[id].property {
            let object = self.load(holder);
            self.set_property(&object, name.into(), value.clone());
            return value;
        }
        if self.scopes[id].is_captured {
            let (scope, slot) = self.slot(id);
            self.emit(None, Op::StoreSlot { scope, slot, value: value.clone() });
            return value;
        }
        let local = self.variable_local(id);
        self.assign(local, value);
        local.into()
    }

    /// Reads a hidden variable of `scope` or of one around it.
    pub fn load_hidden(&mut self, scope: ScopeId, name: &str) -> Operand {
        self.scopes.find(scope, name).map_or(Operand::UNDEFINED, |id| self.load(id))
    }

    pub fn this(&mut self, span: Span) -> Operand {
        let Some(id) = self.scopes.find(self.scope, hidden::THIS) else { return Operand::UNDEFINED };
        self.load_checked(id, span.start)
    }

    fn load_checked(&mut self, id: BindingId, offset: u32) -> Operand {
        let storage = self.scopes.storage(id);
        if !self.scopes.may_be_uninitialized(storage, self.scope, offset) {
            return self.load(id);
        }
        let value = self.load(storage);
        if self.scopes[id].name == hidden::THIS {
            let is_unbound = self.unary(jsmelt_ir::UnaryOp::IsEmpty, &value);
            let message = "Must call super constructor in derived class before accessing 'this' or returning \
                           from derived constructor";
            self.when(is_unbound, |this| this.perform(RuntimeOp::ThrowReferenceError, [&message.into()]));
        } else {
            self.emit(None, Op::CheckInitialized { value: value.clone(), name: self.scopes[id].name.into() });
        }
        self.scopes[id].property.map_or(value.clone(), |property| self.get(&value, property.name))
    }

    /// Ends the dead zone of a variable that is declared in the current scope or one around it.
    pub fn initialize(&mut self, name: &str, value: Operand) -> Operand {
        match self.scopes.find(self.scope, name) {
            Some(id) => self.store(id, value),
            None => {
                self.perform(RuntimeOp::InitializeGlobal, [&name.into(), &value]);
                value
            }
        }
    }

    /// Sets a variable of the current scope, unless nothing reads it. `value` stays readable.
    pub fn initialize_if_used(&mut self, name: &str, value: impl FnOnce(&mut Self) -> Operand) {
        let id = self.scopes.own(self.scope, name);
        if let Some(id) = id.filter(|&id| self.scopes[id].is_used || self.scopes[id].is_captured) {
            let before = self.builder.block.len();
            let value = value(self);
            if self.builder.block.len() > before || self.scopes[id].is_captured {
                self.store(id, value);
            } else {
                let local = self.variable_local(id);
                self.set(local, value);
            }
        }
    }

    /// Keeps `value` as it is now while the code in `later` runs, which takes a copy only if it is
    /// a variable that is assigned there.
    pub fn hold(&mut self, value: Operand, later: Span) -> Operand {
        let Some(&id) = value.as_local().and_then(|local| self.builder.variables.get(&local)) else {
            return value;
        };
        let writes = &self.scopes[id].writes;
        let next = writes.get(writes.partition_point(|&offset| offset < later.start));
        if next.is_some_and(|&offset| offset < later.end) { self.value(Op::Copy(value)) } else { value }
    }

    pub fn look_up<'n>(&mut self, name: &'n str, span: Span) -> Variable<'n> {
        let resolution = self.scopes.resolve(self.scope, name);
        if resolution.binding.is_none() && name == "eval" {
            self.evaluates_source.get_or_insert(span);
        }
        let shadow = (!resolution.objects.is_empty()).then(|| self.find_shadow(name, &resolution.objects));
        Variable { name, offset: span.start, binding: resolution.binding, shadow }
    }

    fn find_shadow(&mut self, name: &str, scopes: &[ScopeId]) -> Shadow {
        let shadow = Shadow { object: self.temporary(), receiver: self.temporary() };
        self.set(shadow.object, Operand::UNDEFINED);
        self.set(shadow.receiver, Operand::UNDEFINED);
        self.labelled(|this, found| {
            for &scope in scopes {
                let object = this.load_hidden(scope, hidden::OBJECT);
                let has = this.runtime(RuntimeOp::HasBinding, [&object, &name.into()]);
                this.when(has, |this| {
                    if this.scopes[scope].kind == ScopeKind::With {
                        this.set(shadow.receiver, object.clone());
                    }
                    this.set(shadow.object, object);
                    this.push(Statement::Break(found));
                });
            }
        });
        shadow
    }

    /// Computes a result from the object that shadows `variable`, if there is one at run time, and
    /// otherwise from the variable itself.
    fn through_shadow(
        &mut self,
        variable: &Variable,
        shadowed: impl FnOnce(&mut Self, Operand) -> Operand,
        plain: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let Some(Shadow { object, .. }) = variable.shadow else { return plain(self) };
        self.select(object.into(), |this| shadowed(this, object.into()), plain)
    }

    pub fn read_variable(&mut self, variable: &Variable, for_typeof: bool) -> Operand {
        let (name, strict) = (variable.name, self.is_strict().into());
        self.through_shadow(
            variable,
            |this, object| this.runtime(RuntimeOp::GetBinding, [&object, &name.into(), &strict]),
            |this| match (variable.binding, global_constant(name)) {
                (Some(id), _) => this.load_checked(id, variable.offset),
                (None, Some(constant)) => constant.into(),
                (None, None) => this.value(Op::LoadGlobal { name: name.into(), for_typeof }),
            },
        )
    }

    /// Assigns to a variable. Returns what holds `value` from now on.
    pub fn write_variable(&mut self, variable: &Variable, value: Operand) -> Operand {
        let (name, strict) = (variable.name, self.is_strict());
        let shadowed = |this: &mut Self, object| {
            this.perform(RuntimeOp::SetBinding, [&object, &name.into(), &value, &strict.into()]);
            value.clone()
        };
        self.through_shadow(variable, shadowed, |this| {
            let Some(id) = variable.binding else {
                this.emit(None, Op::StoreGlobal { name: name.into(), value: value.clone(), strict });
                return value.clone();
            };
            let kind = this.scopes[id].kind;
            if kind != BindingKind::Import
                && this.scopes.may_be_uninitialized(id, this.scope, variable.offset)
            {
                this.load_checked(id, variable.offset);
            }
            match kind {
                BindingKind::FunctionName if !strict => {}
                BindingKind::FunctionName
                | BindingKind::Const
                | BindingKind::ClassName
                | BindingKind::Import => {
                    this.throw_type_error("Assignment to constant variable.");
                }
                _ => return this.store(id, value.clone()),
            }
            value.clone()
        })
    }

    pub fn delete_variable(&mut self, variable: &Variable) -> Operand {
        let name = variable.name.into();
        self.through_shadow(
            variable,
            |this, object| this.runtime(RuntimeOp::Delete, [&object, &name, &false.into()]),
            |this| match variable.binding {
                Some(_) => false.into(),
                None => this.runtime(RuntimeOp::DeleteGlobal, [&name]),
            },
        )
    }
}

/// The globals that no script can change, delete or redeclare.
fn global_constant(name: &str) -> Option<Constant> {
    match name {
        "undefined" => Some(Constant::Undefined),
        "NaN" => Some(Constant::Number(f64::NAN)),
        "Infinity" => Some(Constant::Number(f64::INFINITY)),
        _ => None,
    }
}
