//! Removes from a TypeScript tree what has no effect at run time. Positions are kept. Annotations
//! stay in the tree, where nothing reads them.

use jsmelt_ir::has_extension;
use oxc_allocator::{Allocator, TakeIn, Vec as ArenaVec};
use oxc_ast::ast::*;
use oxc_ast::builder::AstBuilder;
use oxc_ast_visit::{VisitJsMut, walk_js_mut};
use oxc_semantic::{Scoping, SymbolId};
use rustc_hash::FxHashSet;

use crate::typescript::{ClassFields, CompilerOptions, TypeScript};

pub fn is_typescript(name: &str) -> bool {
    has_extension(name, &["ts", "mts", "cts", "tsx"]) && !name.starts_with("data:")
}

/// Whether a name is that of a `.d.ts` file or its kin.
pub fn is_declaration_file(name: &str) -> bool {
    is_typescript(name) && name.rsplit_once('.').is_some_and(|(stem, _)| stem.ends_with(".d"))
}

pub(crate) fn has_types(source: &jsmelt_ir::Source) -> bool {
    source.is_typescript || is_typescript(&source.name)
}

/// The names that have no value at run time.
struct TypeNames {
    /// The imports that nothing uses as a value, and which may therefore name types.
    imports: FxHashSet<SymbolId>,
    /// The top-level interfaces and aliases.
    declared: FxHashSet<String>,
}

fn type_names(scoping: &Scoping, typescript: &TypeScript) -> TypeNames {
    let is_unused = |symbol| {
        !typescript.options.verbatim_module_syntax
            && !scoping.get_resolved_references(symbol).any(|reference| reference.is_value())
            && !typescript.metadata.imports.contains(scoping.symbol_name(symbol))
    };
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

pub(crate) fn erase<'a>(
    allocator: &'a Allocator,
    program: &mut Program<'a>,
    scoping: &Scoping,
    typescript: &TypeScript,
) {
    if program.source_type.is_typescript_definition() {
        program.body.retain(|statement| match statement {
            Statement::ExportDeclaration(export) => is_const_enum(&export.declaration),
            other => other.as_declaration().is_some_and(is_const_enum),
        });
    }
    let (types, is_commonjs) = (type_names(scoping, typescript), program.source_type.is_commonjs());
    Eraser { allocator, options: &typescript.options, types, is_commonjs }.visit_program(program);
}

struct Eraser<'a, 'o> {
    allocator: &'a Allocator,
    options: &'o CompilerOptions,
    types: TypeNames,
    is_commonjs: bool,
}

/// Even a declared one is kept, as other files cannot have its values put in.
fn is_const_enum(declaration: &Declaration) -> bool {
    matches!(declaration, Declaration::TSEnumDeclaration(it) if it.r#const)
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
        _ if declaration.declare() => is_const_enum(declaration),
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

impl<'a> Eraser<'a, '_> {
    /// Whether this is `import a = b.c`, where `b` holds only types.
    fn aliases_type(&self, declaration: &Declaration) -> bool {
        let Declaration::TSImportEqualsDeclaration(import) = declaration else { return false };
        let root = match &import.module_reference {
            TSModuleReference::IdentifierReference(name) => Some(&**name),
            TSModuleReference::QualifiedName(name) => name.left.get_identifier_reference(),
            TSModuleReference::ExternalModuleReference(_) => None,
        };
        root.is_some_and(|root| self.types.declared.contains(root.name.as_str()))
    }

    /// Marks as declared the fields that make no property.
    fn settle_field(&self, field: &mut PropertyDefinition) {
        let is_plain = field.decorators.is_empty() || self.options.experimental_decorators;
        let style = self.options.class_fields;
        let is_never_assigned = (style == ClassFields::Assigned
            || style == ClassFields::Defined && field.r#static)
            && field.value.is_none()
            && !field.key.is_private_identifier();
        field.declare |= field.r#type.is_abstract() || is_plain && is_never_assigned;
    }

    /// Parameter properties come first among an instance's properties, though they get their values last.
    fn reserve_parameter_properties(&self, body: &mut ClassBody<'a>) {
        let has_fields =
            body.body.iter().any(|it| matches!(it, ClassElement::PropertyDefinition(it) if !it.r#static));
        let parameters = body.body.iter().flat_map(|element| match element {
            ClassElement::MethodDefinition(it) if has_fields && it.kind.is_constructor() => {
                it.value.params.items.as_slice()
            }
            _ => &[],
        });
        let builder = &AstBuilder::new(self.allocator);
        let field = |id: &BindingIdentifier<'a>| {
            let (kind, key) = (
                PropertyDefinitionType::PropertyDefinition,
                PropertyKey::new_static_identifier(id.span, id.name, builder),
            );
            let decorators = ArenaVec::new_in(builder);
            ClassElement::new_property_definition(
                id.span, kind, decorators, key, None, None, false, false, false, false, false, false, false,
                None, builder,
            )
        };
        let names =
            parameters.filter(|it| it.has_modifier()).filter_map(|it| it.pattern.get_binding_identifier());
        let fields: Vec<_> = names.map(field).collect();
        body.body.splice(..0, fields);
    }

    fn names_type(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Identifier(it) if self.types.declared.contains(it.name.as_str()))
    }

    /// Strips the types from an import or export, and says whether the statement is still needed.
    fn keep(&self, statement: &mut Statement<'a>) -> bool {
        match statement {
            _ if is_type_only(statement) => false,
            Statement::ExportDeclaration(export) => !self.aliases_type(&export.declaration),
            _ if statement.as_declaration().is_some_and(|it| self.aliases_type(it)) => false,
            Statement::ImportDeclaration(import) => {
                let Some(specifiers) = &mut import.specifiers else { return true };
                specifiers.retain(|specifier| {
                    let is_type = matches!(specifier, ImportDeclarationSpecifier::ImportSpecifier(it) if it.import_kind.is_type());
                    !is_type && !self.types.imports.contains(&specifier.local().symbol_id())
                });
                if specifiers.is_empty() && self.options.verbatim_module_syntax {
                    import.specifiers = None;
                }
                // In CommonJS an empty list loads nothing, but still makes the file strict.
                import.specifiers.as_ref().is_none_or(|specifiers| !specifiers.is_empty()) || self.is_commonjs
            }
            Statement::TSImportEqualsDeclaration(import) => {
                !self.types.imports.contains(&import.id.symbol_id())
            }
            Statement::ExportNamedDeclaration(export) => {
                export.specifiers.retain(|it| {
                    it.export_kind.is_value() && !self.types.declared.contains(it.local.name().as_str())
                });
                true
            }
            Statement::ExportFromDeclaration(export) => {
                export.specifiers.retain(|specifier| specifier.export_kind.is_value());
                !export.specifiers.is_empty() || self.is_commonjs || self.options.verbatim_module_syntax
            }
            Statement::ExportDefaultDeclaration(export) => {
                !export.declaration.as_expression().is_some_and(|it| self.names_type(it))
            }
            Statement::TSExportAssignment(export) => !self.names_type(&export.expression),
            _ => true,
        }
    }
}

impl<'a> VisitJsMut<'a> for Eraser<'a, '_> {
    fn visit_statements(&mut self, it: &mut ArenaVec<'a, Statement<'a>>) {
        it.retain_mut(|statement| self.keep(statement));
        walk_js_mut::walk_statements(self, it);
    }

    fn visit_class_body(&mut self, it: &mut ClassBody<'a>) {
        it.body.retain_mut(|element| match element {
            ClassElement::PropertyDefinition(field) => {
                self.settle_field(field);
                !field.declare || !field.decorators.is_empty()
            }
            other => !other.is_typescript_syntax(),
        });
        if self.options.class_fields == ClassFields::Native {
            self.reserve_parameter_properties(it);
        }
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
