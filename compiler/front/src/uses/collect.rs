//! Walks the syntax tree for its [`Uses`], and keeps track of whether the code is sure to run.

use std::collections::BTreeSet;

use jsmelt_ir::LoadKind;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJs, walk_js as walk};
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;

use super::values::{Evaluator, Value, plain_callee};
use super::{ANY, Access, Import, Load, NameUse, PathUse, Pattern, Uses};
use crate::parse::Parsed;
use crate::scope::{declared_names, imported_name};
use crate::{Need, ir_span};

const LONGEST_FILE_NAME: usize = 200;

pub(super) struct Finder<'a, 's> {
    pub evaluator: Evaluator<'a, 's>,
    pub uses: Uses,
    /// The number of functions, branches and `try` blocks around the code, and of `return`s before it.
    pub conditions: u32,
    /// What `import()` means here.
    pub import_kind: LoadKind,
    /// Whether the source can know its own path.
    has_anchors: bool,
    has_returned: bool,
}

pub(crate) fn find(Parsed { program, scoping, typescript }: &Parsed) -> Uses {
    let requires = typescript.requires_instead_of_import(program.source_type.is_commonjs());
    let anchors = ["__dirname", "__filename", "import.meta", "require.resolve"];
    let mut finder = Finder {
        evaluator: Evaluator::new(program, scoping),
        uses: Uses::default(),
        conditions: 0,
        import_kind: if requires { LoadKind::Require } else { LoadKind::Import },
        has_anchors: anchors.iter().any(|anchor| program.source_text.contains(anchor)),
        has_returned: false,
    };
    let exported = program.body.iter().flat_map(|statement| match statement {
        Statement::ExportDeclaration(export) => declared_names(&export.declaration),
        Statement::ExportNamedDeclaration(export) => {
            export.specifiers.iter().map(|it| it.local.name().as_str()).collect()
        }
        _ => Vec::new(),
    });
    let exported: BTreeSet<&str> = exported.collect();
    for statement in &program.body {
        if let Some(declaration) =
            statement.as_module_declaration().filter(|_| program.source_type.is_module())
        {
            finder.interface(declaration, &exported, |name| typescript.metadata.imports.contains(name));
        }
        finder.visit_statement(statement);
        finder.conditions = finder.has_returned.into();
    }
    for symbol in exported.iter().filter_map(|&name| scoping.get_root_binding(name.into())) {
        if let Value::Text(path) = finder.evaluator.variable(symbol) {
            finder.note_path(path, Access::Passed);
        }
    }
    finder.uses.containment = super::containment::find(program, scoping, &exported);
    if program.source_type.is_script() {
        let globals = scoping.iter_bindings_in(scoping.root_scope_id());
        finder.uses.provided.extend(globals.map(|symbol| scoping.symbol_name(symbol).to_owned()));
    }
    finder.uses
}

impl<'a> Finder<'a, '_> {
    fn interface(
        &mut self,
        declaration: &ModuleDeclaration<'a>,
        exported: &BTreeSet<&str>,
        may_be_type: impl Fn(&str) -> bool,
    ) {
        let Uses { imports, exports, stars, .. } = &mut self.uses;
        let mut import = |source: &StringLiteral, name: &str, span: Span, is_exported| {
            imports.push(Import {
                specifier: source.value.to_string(),
                name: name.to_owned(),
                span: ir_span(span),
                is_exported,
            });
        };
        match declaration {
            ModuleDeclaration::ImportDeclaration(it) => {
                for specifier in it.specifiers.iter().flatten().filter(|it| !may_be_type(&it.local().name)) {
                    let is_exported = exported.contains(specifier.local().name.as_str());
                    imported_name(specifier)
                        .inspect(|name| import(&it.source, name, specifier.span(), is_exported));
                }
                self.typed_import(&it.source, it.with_clause.as_deref());
            }
            ModuleDeclaration::ExportFromDeclaration(it) => {
                for specifier in &it.specifiers {
                    import(&it.source, &specifier.local.name(), specifier.span, true);
                    exports.insert(specifier.exported.name().to_string());
                }
                self.typed_import(&it.source, it.with_clause.as_deref());
            }
            ModuleDeclaration::ExportAllDeclaration(it) => {
                match &it.exported {
                    Some(name) => _ = exports.insert(name.name().to_string()),
                    None => stars.push(it.source.value.to_string()),
                }
                self.typed_import(&it.source, it.with_clause.as_deref());
            }
            ModuleDeclaration::ExportNamedDeclaration(it) => {
                exports.extend(it.specifiers.iter().map(|it| it.exported.name().to_string()));
            }
            ModuleDeclaration::ExportDeclaration(it) => {
                exports.extend(declared_names(&it.declaration).into_iter().map(String::from))
            }
            ModuleDeclaration::ExportDefaultDeclaration(_) => _ = exports.insert("default".to_owned()),
            _ => {}
        }
    }

    fn typed_import(&mut self, source: &StringLiteral, attributes: Option<&WithClause>) {
        let mut attributes = attributes.iter().flat_map(|clause| &clause.with_entries);
        let Some(attribute) = attributes.find(|it| it.key.as_arena_str() == "type") else { return };
        self.uses.loads.push(Load {
            specifier: Pattern::of_text(source.value.as_str()),
            span: ir_span(source.span),
            kind: LoadKind::Import,
            need: Need::Always,
            module_type: Some(attribute.value.value.to_string()),
            only_resolves: false,
            folders: Vec::new(),
        });
    }

    /// Keeps a path that starts from a module, or that adds a constant to a folder which might.
    pub fn note_path(&mut self, path: Pattern, access: Access) {
        let tail = path.text.strip_prefix(ANY).and_then(|rest| rest.strip_prefix('/'));
        if path.anchor.is_some() || tail.is_some_and(|tail| !tail.is_empty() && !tail.starts_with(ANY)) {
            self.uses.paths.push(PathUse { path, access });
        }
    }

    fn may_be_path(&self, expression: &Expression) -> bool {
        match expression {
            Expression::CallExpression(it) => self.has_anchors || it.arguments.len() > 1,
            Expression::TemplateLiteral(it) => {
                self.has_anchors || it.quasis.get(1).is_some_and(|it| it.value.raw.starts_with('/'))
            }
            Expression::BinaryExpression(it) => {
                self.has_anchors
                    || matches!(&it.right, Expression::StringLiteral(it) if it.value.starts_with('/'))
            }
            Expression::Identifier(_)
            | Expression::NewExpression(_)
            | Expression::StaticMemberExpression(_) => self.has_anchors,
            _ => false,
        }
    }

    fn note_name(&mut self, name: String, span: Span) {
        let is_unconditional = self.conditions == 0 && !self.uses.tested.contains(&name);
        let usage = NameUse { span: ir_span(span), is_unconditional };
        let first = self.uses.names.entry(name).or_insert(usage);
        if is_unconditional && !first.is_unconditional {
            *first = usage;
        }
    }

    /// Notes an expression that fails if its value is `undefined`.
    fn needs(&mut self, expression: &Expression<'a>) {
        if let Value::Name(name) = self.evaluator.value(plain_callee(expression)) {
            self.note_name(name, expression.span());
        }
    }

    /// Notes an object that gets properties whose names are not known.
    fn may_extend(&mut self, object: &Expression<'a>) {
        if let Value::Name(name) = self.evaluator.value(object) {
            self.uses.provided.insert(format!("{name}.*"));
        }
    }

    fn tests(&mut self, expression: &Expression<'a>) {
        if let Value::Name(name) = self.evaluator.value(expression) {
            self.uses.tested.insert(name);
        }
    }

    fn conditionally(&mut self, visit: impl FnOnce(&mut Self)) {
        self.conditions += 1;
        visit(self);
        self.conditions -= 1;
    }

    fn in_function(&mut self, visit: impl FnOnce(&mut Self)) {
        let has_returned = self.has_returned;
        self.conditionally(visit);
        self.has_returned = has_returned;
    }
}

/// Methods of the visitor for syntax none of which is sure to run.
macro_rules! conditional {
    ($($visit:ident $walk:ident $node:ident;)*) => {$(
        fn $visit(&mut self, it: &$node<'a>) {
            self.conditionally(|this| walk::$walk(this, it));
        }
    )*};
}

impl<'a> VisitJs<'a> for Finder<'a, '_> {
    conditional! {
        visit_try_statement walk_try_statement TryStatement;
        visit_switch_case walk_switch_case SwitchCase;
        visit_while_statement walk_while_statement WhileStatement;
        visit_do_while_statement walk_do_while_statement DoWhileStatement;
        visit_for_statement walk_for_statement ForStatement;
        visit_for_in_statement walk_for_in_statement ForInStatement;
        visit_for_of_statement walk_for_of_statement ForOfStatement;
        visit_labeled_statement walk_labeled_statement LabeledStatement;
        visit_with_statement walk_with_statement WithStatement;
        visit_chain_expression walk_chain_expression ChainExpression;
        visit_class_body walk_class_body ClassBody;
        visit_assignment_pattern walk_assignment_pattern AssignmentPattern;
        visit_assignment_target_pattern walk_assignment_target_pattern AssignmentTargetPattern;
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        self.in_function(|this| walk::walk_function(this, it, flags));
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.in_function(|this| walk::walk_arrow_function_expression(this, it));
    }

    fn visit_return_statement(&mut self, it: &ReturnStatement<'a>) {
        walk::walk_return_statement(self, it);
        self.has_returned = true;
    }

    fn visit_if_statement(&mut self, it: &IfStatement<'a>) {
        self.visit_expression(&it.test);
        self.conditionally(|this| {
            [&it.consequent].into_iter().chain(&it.alternate).for_each(|it| this.visit_statement(it))
        });
    }

    fn visit_conditional_expression(&mut self, it: &ConditionalExpression<'a>) {
        self.visit_expression(&it.test);
        self.conditionally(|this| {
            [&it.consequent, &it.alternate].into_iter().for_each(|it| this.visit_expression(it))
        });
    }

    fn visit_logical_expression(&mut self, it: &LogicalExpression<'a>) {
        self.visit_expression(&it.left);
        self.conditionally(|this| this.visit_expression(&it.right));
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        if self.may_be_path(it)
            && !self.evaluator.consumed.contains(&it.span())
            && let Value::Text(path) = self.evaluator.value(it)
        {
            self.note_path(path, Access::Passed);
        }
        match it {
            Expression::Identifier(name) if self.evaluator.symbol(name).is_none() => {
                self.note_name(name.name.to_string(), name.span);
            }
            Expression::StringLiteral(text) if self.has_anchors && text.value.len() <= LONGEST_FILE_NAME => {
                self.uses.strings.insert(text.value.to_string());
            }
            Expression::AwaitExpression(wait)
                if let Expression::ImportExpression(import) = wait.argument.get_inner_expression() =>
            {
                self.dynamic_import(import, true);
                walk::walk_import_expression(self, import);
            }
            _ => walk::walk_expression(self, it),
        }
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        self.dynamic_import(it, false);
        walk::walk_import_expression(self, it);
    }

    /// Each use of the variable then counts in the place of its value.
    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        match (&it.id, &it.init) {
            (BindingPattern::BindingIdentifier(_), Some(init)) if self.has_anchors => {
                _ = self.evaluator.text(init)
            }
            (BindingPattern::ObjectPattern(_), Some(init)) => self.needs(init),
            _ => {}
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_unary_expression(&mut self, it: &UnaryExpression<'a>) {
        if matches!(it.operator, UnaryOperator::Typeof | UnaryOperator::LogicalNot) {
            self.tests(&it.argument);
        }
        if it.operator != UnaryOperator::Typeof
            || !it.argument.get_inner_expression().is_identifier_reference()
        {
            self.visit_expression(&it.argument);
        }
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        match (&it.left, it.left.as_member_expression()) {
            (AssignmentTarget::AssignmentTargetIdentifier(id), _) if self.evaluator.symbol(id).is_none() => {
                self.uses.provided.insert(id.name.to_string());
            }
            (_, Some(member)) if let Some(property) = member.static_property_name() => {
                // The global object goes by many names.
                self.uses.provided.insert(match self.evaluator.value(member.object()) {
                    Value::Name(name) if !matches!(&*name, "globalThis" | "self" | "window") => {
                        format!("{name}.{property}")
                    }
                    Value::Name(_) => property.to_owned(),
                    _ => format!(".{property}"),
                });
            }
            (_, Some(member)) => self.may_extend(member.object()),
            _ => {}
        }
        match it.operator.is_logical() {
            true => self.conditionally(|this| walk::walk_assignment_expression(this, it)),
            false => walk::walk_assignment_expression(self, it),
        }
    }

    fn visit_member_expression(&mut self, it: &MemberExpression<'a>) {
        if !it.optional() {
            self.needs(it.object());
        }
        walk::walk_member_expression(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if !it.optional {
            self.needs(&it.callee);
        }
        match (it.callee_name(), it.arguments.get(1)) {
            // Few programs call this on a value that can be followed back to `process.stdin`.
            (Some("defineProperty"), Some(Argument::StringLiteral(name))) => {
                self.uses.provided.insert(format!(".{}", name.value));
            }
            (Some("assign" | "defineProperty" | "defineProperties"), Some(_)) => {
                it.arguments[0].as_expression().inspect(|target| self.may_extend(target));
            }
            _ => {}
        }
        self.call(&it.callee, &it.arguments, false);
        walk::walk_call_expression(self, it);
    }

    fn visit_new_expression(&mut self, it: &NewExpression<'a>) {
        self.needs(&it.callee);
        self.call(&it.callee, &it.arguments, true);
        walk::walk_new_expression(self, it);
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        it.heritage.iter().for_each(|heritage| self.needs(&heritage.expression));
        walk::walk_class(self, it);
    }
}
