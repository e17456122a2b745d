//! Removes from a TypeScript tree what has no effect at run time. Positions are kept. Annotations
//! stay in the tree, where nothing reads them.

use oxc_allocator::{Allocator, TakeIn, Vec as ArenaVec};
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJsMut, walk_js_mut};
use oxc_semantic::{Scoping, SymbolId};
use rustc_hash::FxHashSet;

pub fn is_typescript(name: &str) -> bool {
    jsmelt_ir::has_extension(name, &["ts", "mts", "cts"])
}

pub(crate) fn has_types(source: &jsmelt_ir::Source) -> bool {
    source.is_typescript || is_typescript(&source.name)
}

/// The names that have no value at run time.
pub(crate) struct TypeNames {
    /// The imports that nothing uses as a value, and which may therefore name types.
    imports: FxHashSet<SymbolId>,
    /// The top-level interfaces and aliases.
    declared: FxHashSet<String>,
}

pub(crate) fn type_names(scoping: &Scoping) -> TypeNames {
    let is_unused = |symbol| !scoping.get_resolved_references(symbol).any(|reference| reference.is_value());
    let is_type = |&symbol: &SymbolId| {
        let flags = scoping.symbol_flags(symbol);
        flags.is_type_import() || !flags.is_import() && !flags.is_value()
    };
    let top_level = scoping.iter_bindings_in(scoping.root_scope_id());
    TypeNames {
        imports: (scoping.symbol_ids())
            .filter(|&symbol| scoping.symbol_flags(symbol).is_import() && is_unused(symbol))
            .collect(),
        declared: top_level.filter(is_type).map(|symbol| scoping.symbol_name(symbol).to_owned()).collect(),
    }
}

pub(crate) fn erase<'a>(allocator: &'a Allocator, program: &mut Program<'a>, types: TypeNames) {
    let is_commonjs = program.source_type.is_commonjs();
    Eraser { allocator, types, is_commonjs }.visit_program(program);
}

struct Eraser<'a> {
    allocator: &'a Allocator,
    types: TypeNames,
    is_commonjs: bool,
}

/// Whether a statement's own syntax shows that it is about types alone.
pub(crate) fn is_type_only(statement: &Statement) -> bool {
    match statement {
        Statement::ImportDeclaration(import) => import.import_kind.is_type(),
        Statement::ExportNamedDeclaration(export) => export.export_kind.is_type(),
        Statement::ExportFromDeclaration(export) => export.export_kind.is_type(),
        Statement::ExportAllDeclaration(export) => export.export_kind.is_type(),
        Statement::ExportDeclaration(export) => !has_effect(&export.declaration),
        Statement::ExportDefaultDeclaration(export) => match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.body.is_none(),
            other => matches!(other, ExportDefaultDeclarationKind::TSInterfaceDeclaration(_)),
        },
        Statement::TSNamespaceExportDeclaration(_) => true,
        other => other.as_declaration().is_some_and(|declaration| !has_effect(declaration)),
    }
}

fn has_effect(declaration: &Declaration) -> bool {
    match declaration {
        _ if declaration.declare() => false,
        Declaration::FunctionDeclaration(function) => function.body.is_some(),
        Declaration::TSNamespaceDeclaration(namespace) => has_values(namespace),
        Declaration::TSImportEqualsDeclaration(import) => import.import_kind.is_value(),
        other => {
            !matches!(other, Declaration::TSTypeAliasDeclaration(_) | Declaration::TSInterfaceDeclaration(_))
        }
    }
}

fn has_values(namespace: &TSNamespaceDeclaration) -> bool {
    match &namespace.body {
        TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => has_values(inner),
        TSNamespaceDeclarationBody::TSModuleBlock(block) => {
            block.body.iter().any(|statement| match statement {
                Statement::ExportDeclaration(export) => has_effect(&export.declaration),
                other => other.as_declaration().is_none_or(has_effect),
            })
        }
    }
}

impl<'a> Eraser<'a> {
    fn names_type(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Identifier(it) if self.types.declared.contains(it.name.as_str()))
    }

    /// Strips the types from an import or export, and says whether the statement is still needed.
    fn keep(&self, statement: &mut Statement<'a>) -> bool {
        match statement {
            _ if is_type_only(statement) => false,
            Statement::ImportDeclaration(import) => import.specifiers.as_mut().is_none_or(|specifiers| {
                specifiers.retain(|specifier| {
                    let is_type = matches!(specifier, ImportDeclarationSpecifier::ImportSpecifier(it) if it.import_kind.is_type());
                    !is_type && !self.types.imports.contains(&specifier.local().symbol_id())
                });
                // In CommonJS an empty list loads nothing, but still makes the file strict.
                !specifiers.is_empty() || self.is_commonjs
            }),
            Statement::TSImportEqualsDeclaration(import) => !self.types.imports.contains(&import.id.symbol_id()),
            Statement::ExportNamedDeclaration(export) => {
                export.specifiers.retain(|it| {
                    it.export_kind.is_value() && !self.types.declared.contains(it.local.name().as_str())
                });
                true
            }
            Statement::ExportFromDeclaration(export) => {
                export.specifiers.retain(|specifier| specifier.export_kind.is_value());
                true
            }
            Statement::ExportDefaultDeclaration(export) => {
                !export.declaration.as_expression().is_some_and(|it| self.names_type(it))
            }
            Statement::TSExportAssignment(export) => !self.names_type(&export.expression),
            _ => true,
        }
    }
}

impl<'a> VisitJsMut<'a> for Eraser<'a> {
    fn visit_statements(&mut self, it: &mut ArenaVec<'a, Statement<'a>>) {
        it.retain_mut(|statement| self.keep(statement));
        walk_js_mut::walk_statements(self, it);
    }

    fn visit_class_body(&mut self, it: &mut ClassBody<'a>) {
        let is_declared =
            |it: &ClassElement| matches!(it, ClassElement::PropertyDefinition(field) if field.declare);
        it.body.retain(|element| !element.is_typescript_syntax() && !is_declared(element));
        walk_js_mut::walk_class_body(self, it);
    }

    fn visit_simple_assignment_target(&mut self, it: &mut SimpleAssignmentTarget<'a>) {
        if let Some(wrapped) = it.get_expression_mut() {
            match wrapped.get_inner_expression_mut() {
                Expression::Identifier(name) => {
                    *it =
                        SimpleAssignmentTarget::AssignmentTargetIdentifier(name.take_in_box(&self.allocator));
                }
                inner if inner.is_member_expression() => {
                    *it = inner.take_in(&self.allocator).into_member_expression().into()
                }
                _ => {}
            }
        }
        walk_js_mut::walk_simple_assignment_target(self, it);
    }
}
