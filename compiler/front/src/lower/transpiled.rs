//! The imports and exports of TypeScript that is CommonJS. They behave as in the output of `tsc`: an
//! import is a `require` where it stands, and an export is a property of `exports`.

use jsmelt_ir::{LoadKind, Op, Operand, RuntimeOp};
use oxc_ast::ast::*;

use super::Lowerer;
use super::literal::string_text;
use crate::scope::{declared_names, hidden, imported_name};
use crate::{ModuleRequest, Need, ir_span};

fn export_assignment<'p, 'a>(program: &'p Program<'a>) -> Option<&'p TSExportAssignment<'a>> {
    program.body.iter().find_map(|statement| match statement {
        Statement::TSExportAssignment(export) => Some(&**export),
        _ => None,
    })
}

/// The names that a statement exports, apart from a function's, which has its value from the start.
fn awaited_exports<'a>(statement: &Statement<'a>) -> Vec<&'a str> {
    let exported = |specifier: &ExportSpecifier<'a>| specifier.exported.name().as_str();
    match statement {
        Statement::ExportDeclaration(export) => match &export.declaration {
            Declaration::FunctionDeclaration(_) => Vec::new(),
            other => declared_names(other),
        },
        Statement::ExportNamedDeclaration(export) => export.specifiers.iter().map(exported).collect(),
        Statement::ExportFromDeclaration(export) => export.specifiers.iter().map(exported).collect(),
        Statement::ExportAllDeclaration(export) => {
            export.exported.iter().map(|it| it.name().as_str()).collect()
        }
        _ => Vec::new(),
    }
}

impl Lowerer<'_> {
    pub fn is_transpiled(&self) -> bool {
        self.scopes.own(self.scopes.top(), hidden::MODULE).is_some()
    }

    fn exports(&mut self) -> Operand {
        self.load_hidden(self.scopes.top(), hidden::EXPORTS)
    }

    pub fn set_export(&mut self, name: &str, value: Operand) {
        let exports = self.exports();
        self.set_property(&exports, name.into(), value);
    }

    /// Gives `exports` its names before any other module runs, so that one in a cycle sees them.
    pub fn announce_exports(&mut self, program: &Program) {
        if !self.is_transpiled() {
            return;
        }
        if export_assignment(program).is_none() {
            let exports = self.exports();
            self.perform(RuntimeOp::MarkEsModule, [&exports]);
        }
        for name in program.body.iter().flat_map(awaited_exports) {
            self.set_export(name, Operand::UNDEFINED);
        }
    }

    /// `export =` takes effect at the end of the file, wherever it stands.
    pub fn assign_exports(&mut self, program: &Program) {
        if let Some(export) = export_assignment(program) {
            let value = self.at(export.span, |this| this.expression(&export.expression));
            let module = self.load_hidden(self.scope, hidden::MODULE);
            self.set_property(&module, "exports".into(), value);
        }
    }

    /// The module's own `require`, whatever the name means here.
    pub fn require_function(&mut self) -> Operand {
        if !self.is_transpiled() || self.builder.root != self.scopes.top() {
            return self.runtime(RuntimeOp::NewRequire, [&self.source.name.as_str().into()]);
        }
        let module = self.load_hidden(self.scope, hidden::MODULE);
        self.get(&module, "require")
    }

    fn namespace_of(&mut self, module: &Operand) -> Operand {
        if self.typescript.options.without_interop {
            module.clone()
        } else {
            self.runtime(RuntimeOp::ImportStar, [module])
        }
    }

    pub fn require(&mut self, specifier: &StringLiteral) -> Operand {
        let text = string_text(specifier);
        self.requests.push(ModuleRequest {
            specifier: Some(text.to_string()),
            span: ir_span(specifier.span),
            kind: LoadKind::Require,
            need: Need::Always,
        });
        let callee = self.require_function();
        let (this, description) = (Operand::UNDEFINED, "require".into());
        self.value(Op::Call { callee, this, arguments: vec![text.into()], description })
    }

    /// Lowers a declaration that names another module.
    pub fn require_in_place(&mut self, declaration: &ModuleDeclaration) {
        match declaration {
            ModuleDeclaration::ImportDeclaration(import) => self.require_import(import),
            ModuleDeclaration::ExportFromDeclaration(export) if !export.specifiers.is_empty() => {
                let module = self.require(&export.source);
                for ExportSpecifier { local, exported, .. } in &export.specifiers {
                    let holder = self.holder_of(&module, &local.name());
                    self.forward(&exported.name(), &holder, &local.name());
                }
            }
            ModuleDeclaration::ExportAllDeclaration(export) => {
                let module = self.require(&export.source);
                if let Some(name) = &export.exported {
                    let namespace = self.namespace_of(&module);
                    return self.set_export(&name.name(), namespace);
                }
                let exports = self.exports();
                self.perform(RuntimeOp::ExportStar, [&exports, &module]);
            }
            _ => {}
        }
    }

    fn require_import(&mut self, import: &ImportDeclaration) {
        if import.phase.is_some() {
            self.unsupported("import phases are", import.span);
        }
        if import.specifiers.as_ref().is_some_and(|specifiers| specifiers.is_empty()) {
            return;
        }
        let (scopes, mut module) = (self.scopes, self.require(&import.source));
        if let Some(holder) = scopes.own(self.scope, &hidden::saved(import.span.start)) {
            module = self.store(holder, module);
        }
        for specifier in import.specifiers.iter().flatten() {
            let Some(id) = scopes.own(self.scope, &specifier.local().name) else { continue };
            let Some(name) = imported_name(specifier) else {
                let namespace = self.namespace_of(&module);
                self.store(id, namespace);
                continue;
            };
            let mut holder = self.holder_of(&module, name);
            if name == "default" {
                holder = self.store(scopes.storage(id), holder);
            }
            scopes[id].exported_as.iter().for_each(|exported| self.forward(exported, &holder, name));
        }
    }

    /// The object that has a module's export of this name as a property.
    fn holder_of(&mut self, module: &Operand, name: &str) -> Operand {
        if name == "default" && !self.typescript.options.without_interop {
            self.runtime(RuntimeOp::ImportDefault, [module])
        } else {
            module.clone()
        }
    }

    fn forward(&mut self, exported: &str, holder: &Operand, name: &str) {
        let exports = self.exports();
        self.perform(RuntimeOp::ForwardExport, [&exports, &exported.into(), holder, &name.into()]);
    }
}
