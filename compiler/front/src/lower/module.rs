//! ES modules.
//!
//! A module's entry makes its scope and its hoisted functions, and declares the module to the realm
//! with its body as a coroutine. An exported variable lives in a cell: a scope with one slot.
//! Linking puts that cell in the importer's slot, so an import is read with two loads.

use jsmelt_ir::{self as ir, Constant, Data, LoadKind, Op, Operand, RuntimeOp, Text};
use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Lowerer;
use super::literal::string_text;
use crate::scope::{
    BindingKind, FunctionKind, ScopeKind, declared_names, default_export_name, imported_name,
};
use crate::{ModuleRequest, Need, ir_span};

/// What a module imports and exports, in the form that `DeclareModule` reads. A `request` is an
/// index into `requests`, and a missing name stands for the namespace.
#[derive(Default)]
struct Interface {
    /// `[specifier, type attribute]`
    requests: Vec<Data>,
    /// `[slot, request, name, whether it may be a type]`
    imports: Vec<Data>,
    /// `[exported name, slot]`
    exports: Vec<Data>,
    /// `[exported name, request, name]`
    forwards: Vec<Data>,
    /// `request`
    stars: Vec<Data>,
}

fn number(value: u32) -> Data {
    Data::Constant(Constant::Number(value.into()))
}

fn text(value: Option<Text>) -> Data {
    Data::Constant(value.map_or(Constant::Undefined, Constant::String))
}

fn export_name(name: &ModuleExportName) -> Data {
    text(Some(name.name().as_str().into()))
}

impl Lowerer<'_> {
    pub fn module(&mut self, program: &Program, runs_itself: bool) {
        let (scopes, top) = (self.scopes, self.scope);
        self.enter_scope(top);
        let scope = self.record(top);
        for binding in scopes[top].bindings.iter().map(|&id| &scopes[id]) {
            if binding.is_cell && binding.kind != BindingKind::Import {
                let empty = binding.is_checked.into();
                let value = self.value(Op::NewScope { parent: Operand::UNDEFINED, size: 1, empty });
                self.emit(None, Op::StoreSlot { scope: scope.clone(), slot: binding.slot, value });
            }
        }
        let Interface { requests, imports, exports, forwards, stars } = self.interface(program);
        let run = if requests.is_empty() { RuntimeOp::RunLoneModule } else { RuntimeOp::RunModule };
        self.hoist_functions(&program.body);
        self.begin_coroutine();
        self.body(&program.body);
        let (frame, resume) = self.end_coroutine();

        let interface = self.value(Op::Data(Data::Array(
            [requests, imports, exports, forwards, stars].map(Data::Array).into(),
        )));
        let (name, awaits) = (self.source.name.as_str().into(), scopes.has_top_level_await.into());
        let mut result =
            self.runtime(RuntimeOp::DeclareModule, [&frame, &resume, &name, &interface, &scope, &awaits]);
        if runs_itself {
            result = self.runtime(run, [&result]);
        }
        self.push(ir::Statement::Return(result));
    }

    fn interface(&mut self, program: &Program) -> Interface {
        let mut interface = Interface::default();
        // Each local export, by its exported name and its variable.
        let mut exported: Vec<(Data, &str)> = Vec::new();
        let mut imported: Vec<(&str, Data, Data)> = Vec::new();
        for declaration in program.body.iter().filter_map(Statement::as_module_declaration) {
            match declaration {
                ModuleDeclaration::ImportDeclaration(it) => {
                    if it.phase.is_some() {
                        self.unsupported("import phases are", it.span);
                    }
                    let request = self.request(&mut interface, &it.source, it.with_clause.as_deref());
                    for specifier in it.specifiers.iter().flatten() {
                        let name = text(imported_name(specifier).map(Text::from));
                        imported.push((specifier.local().name.as_str(), request.clone(), name));
                    }
                }
                ModuleDeclaration::ExportAllDeclaration(it) => {
                    let request = self.request(&mut interface, &it.source, it.with_clause.as_deref());
                    match &it.exported {
                        Some(name) => {
                            interface.forwards.push(Data::Array(vec![export_name(name), request, text(None)]))
                        }
                        None => interface.stars.push(request),
                    }
                }
                ModuleDeclaration::ExportFromDeclaration(it) => {
                    let request = self.request(&mut interface, &it.source, it.with_clause.as_deref());
                    for ExportSpecifier { exported, local, .. } in &it.specifiers {
                        interface.forwards.push(Data::Array(vec![
                            export_name(exported),
                            request.clone(),
                            export_name(local),
                        ]));
                    }
                }
                ModuleDeclaration::ExportNamedDeclaration(it) => {
                    exported.extend(
                        it.specifiers.iter().map(|it| (export_name(&it.exported), it.local.name().as_str())),
                    );
                }
                ModuleDeclaration::ExportDeclaration(it) => {
                    exported.extend(
                        declared_names(&it.declaration)
                            .into_iter()
                            .map(|name| (text(Some(name.into())), name)),
                    );
                }
                ModuleDeclaration::ExportDefaultDeclaration(it) => {
                    exported.push((text(Some("default".into())), default_export_name(it)));
                }
                other => {
                    let message = "'export =' cannot be used in an ES module: write 'export default', or name the file .cts";
                    self.errors.push(crate::Diagnostic::syntax(message, other.span()));
                }
            }
        }

        let slot = |variable| self.scopes.own(self.scope, variable).map(|id| number(self.scopes[id].slot));
        for (name, variable) in exported {
            match imported.iter().find(|import| import.0 == variable) {
                Some((_, request, original)) => {
                    interface.forwards.push(Data::Array(vec![name, request.clone(), original.clone()]))
                }
                None => interface.exports.extend(slot(variable).map(|slot| Data::Array(vec![name, slot]))),
            }
        }
        for (variable, request, name) in imported {
            let may_be_type = self
                .typescript
                .metadata
                .imports
                .contains(variable)
                .then_some(Data::Constant(Constant::Bool(true)));
            let row = |slot| Data::Array([slot, request, name].into_iter().chain(may_be_type).collect());
            interface.imports.extend(slot(variable).map(row));
        }
        interface
    }

    fn request(
        &mut self,
        interface: &mut Interface,
        specifier: &StringLiteral,
        attributes: Option<&WithClause>,
    ) -> Data {
        let is_json = self.typescript.options.resolve_json_module && ir::is_json(&specifier.value);
        let mut module_type = is_json.then(|| "json".into());
        for attribute in attributes.iter().flat_map(|clause| &clause.with_entries) {
            match attribute.key.as_arena_str().as_str() {
                "type" => module_type = Some(string_text(&attribute.value)),
                key => {
                    let message = format!("Import attribute \"{key}\" is not supported");
                    self.errors.push(crate::Diagnostic::syntax(message, attribute.span));
                }
            }
        }
        let (specifier, span) = (string_text(specifier), ir_span(specifier.span));
        self.requests.push(ModuleRequest {
            specifier: Some(specifier.to_string()),
            span,
            kind: LoadKind::Import,
            need: Need::Always,
        });
        interface.requests.push(Data::Array(vec![text(Some(specifier)), text(module_type)]));
        number(interface.requests.len() as u32 - 1)
    }

    /// The part of an import or export that runs in the module's body.
    pub fn module_declaration(&mut self, declaration: &ModuleDeclaration) {
        match declaration {
            ModuleDeclaration::ExportDeclaration(export) => self.declaration(&export.declaration),
            ModuleDeclaration::ExportDefaultDeclaration(export) => {
                let name = Text::from("default").into();
                let value = match &export.declaration {
                    ExportDefaultDeclarationKind::ClassDeclaration(class) => self.class(class, &name),
                    other if other.is_expression() => self.named_expression(other.to_expression(), &name),
                    _ => return,
                };
                self.initialize(default_export_name(export), value);
            }
            other if self.is_transpiled() => self.require_in_place(other),
            _ => {}
        }
    }

    fn is_commonjs(&self) -> bool {
        self.scopes[self.scopes.top()].kind == ScopeKind::Function(FunctionKind::Enclosed)
    }

    pub fn dynamic_import(&mut self, import: &ImportExpression) -> Operand {
        if import.phase.is_some() {
            return self.unsupported("import phases are", import.span);
        }
        if self.typescript.requires_instead_of_import(self.is_commonjs()) {
            self.note_request(&import.source, LoadKind::Require, Need::IfReached);
            let (require, specifier) = (self.require_function(), self.expression(&import.source));
            let interop = (!self.typescript.options.without_interop).into();
            return self.runtime(RuntimeOp::RequireLater, [&require, &specifier, &interop]);
        }
        self.note_request(&import.source, LoadKind::Import, Need::IfReached);
        let specifier = self.operand(&import.source, import.span.end);
        let options = import.options.as_ref().map_or(Operand::UNDEFINED, |options| self.expression(options));
        self.runtime(RuntimeOp::DynamicImport, [&self.source.name.as_str().into(), &specifier, &options])
    }
}
