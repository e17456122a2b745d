//! Walks the syntax tree to find its scopes and every use of a name.

use oxc_allocator::Allocator;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJs, walk_js as walk};
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;

use super::module::Shared;
use super::namespace::Namespace;
use super::{BindingKind, FunctionKind, ScopeId, ScopeKind, Scopes, bound_names, hidden, is_direct_eval};
use crate::nesting::TOO_DEEP;
use crate::typescript::TypeScript;
use crate::{Diagnostic, DiagnosticKind, Goal, InputType, ir_span, module_syntax};

/// How deeply statements and expressions may nest, chains aside. Everything after the front end
/// recurses over that nesting, rustc included.
const MAX_NESTING: u32 = 1000;

pub(super) struct Use<'a> {
    pub name: &'a str,
    pub scope: ScopeId,
    pub span: Span,
    pub is_write: bool,
    /// Whether this only reads a property of the variable's value.
    pub is_inspection: bool,
}

pub(super) struct Collector<'a> {
    pub allocator: &'a Allocator,
    pub typescript: &'a TypeScript<'a>,
    pub scopes: Scopes<'a>,
    pub scope: ScopeId,
    pub uses: Vec<Use<'a>>,
    /// The scopes that directly contain a direct `eval`.
    pub evals: Vec<ScopeId>,
    /// The sloppy block-level functions, each with its block.
    pub block_functions: Vec<(ScopeId, &'a str, Span)>,
    /// The functions whose parameters are plain names.
    pub simple_functions: Vec<ScopeId>,
    /// The top-level names that are imported or exported.
    pub shared_with_modules: Vec<Shared<'a>>,
    pub namespaces: Vec<Namespace<'a>>,
    /// The scope of the innermost `switch`, and where its current case ends.
    pub switch_case: Option<(ScopeId, u32)>,
    pub errors: Vec<Diagnostic>,
    loop_depth: u32,
    nesting: u32,
}

pub(crate) fn analyze<'a>(
    allocator: &'a Allocator,
    program: &Program<'a>,
    goal: Goal<'a>,
    typescript: &'a TypeScript<'a>,
) -> Result<Scopes<'a>, Vec<Diagnostic>> {
    let mut scopes = Scopes::default();
    let (kind, outside) = match goal {
        Goal::Eval(Some(surroundings)) => (FunctionKind::DirectEval, scopes.inherit(surroundings)),
        Goal::Eval(None) => (FunctionKind::IndirectEval, None),
        _ if goal.input_type() == InputType::Module => (FunctionKind::Module, None),
        _ if goal.input_type() == InputType::CommonJs => (FunctionKind::Enclosed, None),
        _ if goal.is_block() => (FunctionKind::Enclosed, None),
        _ => (FunctionKind::Script, None),
    };
    let top = scopes.add_scope(ScopeKind::Function(kind), outside, 0);
    let is_transpiled = goal.input_type() == InputType::CommonJs && module_syntax::is_present(program);
    scopes[top].is_strict = kind == FunctionKind::Module
        || is_transpiled
        || typescript.options.always_strict
        || program.has_use_strict_directive();
    let mut collector = Collector {
        allocator,
        typescript,
        scopes,
        scope: top,
        uses: Vec::new(),
        evals: Vec::new(),
        block_functions: Vec::new(),
        simple_functions: Vec::new(),
        shared_with_modules: Vec::new(),
        namespaces: Vec::new(),
        switch_case: None,
        errors: Vec::new(),
        loop_depth: 0,
        nesting: 0,
    };
    collector.declare_receiver(kind);
    if is_transpiled {
        collector.declare(hidden::MODULE, BindingKind::Hidden);
        collector.refer(hidden::MODULE, Span::default(), false);
        collector.declare_shared(hidden::EXPORTS, BindingKind::Hidden);
        collector.refer(hidden::EXPORTS, Span::default(), false);
    }
    if let Some(options) = goal.options() {
        for name in options.block_parameters.iter().flatten() {
            collector.declare(name, BindingKind::Parameter);
        }
    }
    collector.visit_statements(&program.body);
    if goal.input_type() == InputType::CommonJs {
        for (name, _) in super::COMMONJS_VARIABLES {
            collector.declare(name, BindingKind::Var);
        }
    }
    collector.finish()
}

impl<'a> Collector<'a> {
    pub fn error(&mut self, message: impl Into<String>, span: Span) {
        self.errors.push(Diagnostic::syntax(message, span));
    }

    pub fn refer(&mut self, name: &'a str, span: Span, is_write: bool) {
        self.uses.push(Use { name, scope: self.scope, span, is_write, is_inspection: false });
    }

    pub fn in_scope(&mut self, span: Span, kind: ScopeKind, visit: impl FnOnce(&mut Self)) {
        let outer = self.scope;
        let scope = self.scopes.add_scope(kind, Some(outer), span.start);
        self.scopes[scope].loop_depth = self.loop_depth;
        self.scopes.by_node.insert((span, kind), scope);
        self.scope = scope;
        visit(self);
        self.scope = outer;
    }

    pub fn in_function(&mut self, span: Span, kind: FunctionKind, visit: impl FnOnce(&mut Self)) {
        let outer_depth = std::mem::take(&mut self.loop_depth);
        self.in_scope(span, ScopeKind::Function(kind), |this| {
            this.declare_receiver(kind);
            visit(this);
        });
        self.loop_depth = outer_depth;
    }

    fn in_loop(&mut self, visit: impl FnOnce(&mut Self)) {
        self.loop_depth += 1;
        visit(self);
        self.loop_depth -= 1;
    }

    fn nested(&mut self, span: Span, visit: impl FnOnce(&mut Self)) {
        if self.nesting < MAX_NESTING {
            self.nesting += 1;
            visit(self);
            self.nesting -= 1;
        } else if self.errors.is_empty() {
            self.errors.push(Diagnostic::error(DiagnosticKind::Unsupported, TOO_DEEP, ir_span(span)));
        }
    }

    /// Visits the link of a chain that lowering flattens, so that it does not count as nesting.
    fn chained(&mut self, visit: impl FnOnce(&mut Self)) {
        self.nesting -= 1;
        visit(self);
        self.nesting += 1;
    }

    /// Annex B treats a function that is the whole branch of an `if` as if it were in a block.
    fn branch(&mut self, statement: &Statement<'a>) {
        match statement {
            Statement::FunctionDeclaration(function) => {
                self.in_scope(function.span, ScopeKind::Block, |this| this.visit_statement(statement));
            }
            Statement::IfStatement(_) => self.chained(|this| this.visit_statement(statement)),
            _ => self.visit_statement(statement),
        }
    }

    fn for_each(
        &mut self,
        span: Span,
        left: &ForStatementLeft<'a>,
        right: &Expression<'a>,
        body: &Statement<'a>,
    ) {
        self.in_scope(span, ScopeKind::Loop, |this| {
            this.visit_expression(right);
            this.in_loop(|this| {
                match left {
                    ForStatementLeft::VariableDeclaration(declaration) => {
                        this.note_await(declaration.kind == VariableDeclarationKind::AwaitUsing);
                        this.declare_variables(declaration, Some(right.span().end));
                    }
                    _ => this.visit_for_statement_left(left),
                }
                this.visit_statement(body);
            });
        });
    }

    fn note_await(&mut self, awaits: bool) {
        self.scopes.has_top_level_await |= awaits && self.scopes[self.scope].function == self.scopes.top();
    }

    /// Gives a literal a top-level variable in which to keep its value.
    fn save_literal(&mut self, span: Span) {
        let inner = std::mem::replace(&mut self.scope, self.scopes.top());
        self.declare_shared(&hidden::saved(span.start), BindingKind::Hidden);
        self.scope = inner;
    }

    /// Visits an expression whose value is about to be read, and not called as a method or deleted.
    fn value(&mut self, expression: &Expression<'a>) {
        let first = self.uses.len();
        walk::walk_expression(self, expression);
        if let Some(member) = expression.as_member_expression()
            && matches!(member.object(), Expression::Identifier(_))
            && let Some(object) = self.uses.get_mut(first)
        {
            object.is_inspection = true;
        }
    }

    /// Visits an expression that is used as a reference, so that its object may be changed.
    fn reference(&mut self, expression: &Expression<'a>) {
        self.nested(expression.span(), |this| walk::walk_expression(this, expression.get_inner_expression()));
    }
}

impl<'a> VisitJs<'a> for Collector<'a> {
    fn visit_statement(&mut self, it: &Statement<'a>) {
        self.nested(it.span(), |this| walk::walk_statement(this, it));
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        self.nested(it.span(), |this| this.value(it));
    }

    fn visit_binding_pattern(&mut self, it: &BindingPattern<'a>) {
        self.nested(it.span(), |this| walk::walk_binding_pattern(this, it));
    }

    fn visit_assignment_target(&mut self, it: &AssignmentTarget<'a>) {
        self.nested(it.span(), |this| walk::walk_assignment_target(this, it));
    }

    fn visit_binary_expression(&mut self, it: &BinaryExpression<'a>) {
        self.chained(|this| this.visit_expression(&it.left));
        self.visit_expression(&it.right);
    }

    fn visit_logical_expression(&mut self, it: &LogicalExpression<'a>) {
        self.chained(|this| this.visit_expression(&it.left));
        self.visit_expression(&it.right);
    }

    fn visit_conditional_expression(&mut self, it: &ConditionalExpression<'a>) {
        self.visit_expression(&it.test);
        self.visit_expression(&it.consequent);
        self.chained(|this| this.visit_expression(&it.alternate));
    }

    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        if it.name == "arguments"
            && matches!(self.scopes.receiver_function(self.scope).1, FunctionKind::Fields { .. })
        {
            self.error(
                "'arguments' is not allowed in class field initializer or static initialization block",
                it.span,
            );
        }
        self.refer(it.name.as_str(), it.span, false);
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        match it {
            SimpleAssignmentTarget::AssignmentTargetIdentifier(id) => {
                self.refer(id.name.as_str(), id.span, true)
            }
            _ => walk::walk_simple_assignment_target(self, it),
        }
    }

    fn visit_assignment_target_property_identifier(&mut self, it: &AssignmentTargetPropertyIdentifier<'a>) {
        self.refer(it.binding.name.as_str(), it.binding.span, true);
        it.init.iter().for_each(|init| self.visit_expression(init));
    }

    fn visit_this_expression(&mut self, it: &ThisExpression) {
        self.refer(hidden::THIS, it.span, false);
    }

    fn visit_new_target(&mut self, it: &NewTarget) {
        let kind = self.scopes.receiver_function(self.scope).1;
        if matches!(kind, FunctionKind::Script | FunctionKind::Module | FunctionKind::IndirectEval) {
            self.error("new.target expression is not allowed here", it.span);
        }
        self.refer(hidden::NEW_TARGET, it.span, false);
    }

    fn visit_super(&mut self, it: &Super) {
        match self.scopes.home(self.scope) {
            Some(home) => self.scopes[home].is_captured = true,
            None => self.error("'super' keyword unexpected here", it.span),
        }
        self.refer(hidden::THIS, it.span, false);
    }

    fn visit_private_identifier(&mut self, it: &PrivateIdentifier<'a>) {
        self.refer(self.allocator.alloc_str(&hidden::private(&it.name)), it.span, false);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if it.callee.is_super() {
            if self.scopes.receiver_function(self.scope).1 != (FunctionKind::Constructor { is_derived: true })
            {
                self.error("'super' keyword unexpected here", it.callee.span());
            }
            for name in [hidden::THIS, hidden::NEW_TARGET, hidden::CALLEE] {
                self.refer(name, it.span, false);
            }
        } else {
            self.reference(&it.callee);
        }
        if is_direct_eval(it) {
            self.evals.push(self.scope);
        }
        self.visit_arguments(&it.arguments);
    }

    fn visit_unary_expression(&mut self, it: &UnaryExpression<'a>) {
        match it.operator {
            UnaryOperator::Delete => self.reference(&it.argument),
            _ => self.visit_expression(&it.argument),
        }
    }

    fn visit_tagged_template_expression(&mut self, it: &TaggedTemplateExpression<'a>) {
        self.reference(&it.tag);
        self.save_literal(it.quasi.span);
        self.visit_template_literal(&it.quasi);
    }

    fn visit_big_int_literal(&mut self, it: &BigIntLiteral<'a>) {
        self.save_literal(it.span);
    }

    fn visit_await_expression(&mut self, it: &AwaitExpression<'a>) {
        self.note_await(true);
        self.visit_expression(&it.argument);
    }

    fn visit_object_expression(&mut self, it: &ObjectExpression<'a>) {
        let is_method = |it: &ObjectProperty| it.method || it.kind != PropertyKind::Init;
        if !it.properties.iter().filter_map(ObjectPropertyKind::as_property).any(is_method) {
            return walk::walk_object_expression(self, it);
        }
        self.in_scope(it.span, ScopeKind::Members, |this| {
            this.declare(hidden::home(false), BindingKind::Hidden);
            for property in &it.properties {
                match property.as_property().map(|it| (it, &it.value)) {
                    Some((method, Expression::FunctionExpression(function))) if is_method(method) => {
                        this.visit_property_key(&method.key);
                        this.function(function, FunctionKind::Method { is_static: false });
                    }
                    _ => this.visit_object_property_kind(property),
                }
            }
        });
    }

    fn visit_function(&mut self, it: &Function<'a>, _: ScopeFlags) {
        if it.is_declaration() {
            self.declare_function(it);
        }
        self.function(it, FunctionKind::Plain);
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.in_function(it.span, FunctionKind::Arrow, |this| {
            let scope = this.scope;
            this.scopes[scope].is_strict |= it.has_use_strict_directive();
            this.parameters_and_body(&it.params, it.body.span(), |this| {
                this.visit_arrow_function_body(&it.body)
            });
        });
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        if let Some(id) = it.id.as_ref().filter(|_| it.is_declaration()) {
            self.declare_lexical(id.name.as_str(), BindingKind::Let, it.span.end);
        }
        if !self.typescript.options.experimental_decorators {
            self.visit_decorators(&it.decorators);
        }
        self.class(it);
    }

    fn visit_decorator(&mut self, it: &Decorator<'a>) {
        self.reference(&it.expression);
    }

    /// Its decorators belong to the class.
    fn visit_formal_parameter(&mut self, it: &FormalParameter<'a>) {
        self.visit_binding_pattern(&it.pattern);
        it.initializer.iter().for_each(|initializer| self.visit_expression(initializer));
    }

    fn visit_formal_parameter_rest(&mut self, it: &FormalParameterRest<'a>) {
        self.visit_binding_rest_element(&it.rest);
    }

    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        self.note_await(it.kind == VariableDeclarationKind::AwaitUsing);
        self.declare_variables(it, None);
    }

    fn visit_module_declaration(&mut self, it: &ModuleDeclaration<'a>) {
        // The parser leaves these two checks to TypeScript's own compiler.
        let top = self.scopes.top();
        let is_module = self.scopes[top].kind == ScopeKind::Function(FunctionKind::Module)
            || self.scopes.own(top, hidden::MODULE).is_some();
        if self.scope != top || self.nesting > 1 {
            self.error("An import or export can only be used at the top level of a module", it.span());
        } else if !is_module {
            self.error("Cannot use an import or export statement outside a module", it.span());
        } else {
            self.module_declaration(it);
        }
    }

    fn visit_ts_module_block(&mut self, it: &TSModuleBlock<'a>) {
        for statement in &it.body {
            match statement {
                Statement::ExportDeclaration(export) => {
                    self.nested(export.span, |this| this.visit_declaration(&export.declaration))
                }
                other => self.visit_statement(other),
            }
        }
    }

    fn visit_ts_import_equals_declaration(&mut self, it: &TSImportEqualsDeclaration<'a>) {
        self.declare_lexical(it.id.name.as_str(), BindingKind::Const, it.span.end);
        self.visit_ts_module_reference(&it.module_reference);
    }

    fn visit_ts_enum_declaration(&mut self, it: &TSEnumDeclaration<'a>) {
        self.declare_merged(&it.id);
        self.in_scope(it.body.span, ScopeKind::Block, |this| {
            for member in &it.body.members {
                this.declare_lexical(member.id.static_name().as_str(), BindingKind::Const, member.span.end);
                member.initializer.iter().for_each(|initializer| this.visit_expression(initializer));
            }
        });
    }

    fn visit_ts_namespace_declaration(&mut self, it: &TSNamespaceDeclaration<'a>) {
        self.namespace(it);
    }

    fn visit_block_statement(&mut self, it: &BlockStatement<'a>) {
        self.in_scope(it.span, ScopeKind::Block, |this| this.visit_statements(&it.body));
    }

    fn visit_if_statement(&mut self, it: &IfStatement<'a>) {
        self.visit_expression(&it.test);
        self.nested(it.span, |this| this.branch(&it.consequent));
        it.alternate.iter().for_each(|alternate| self.branch(alternate));
    }

    fn visit_while_statement(&mut self, it: &WhileStatement<'a>) {
        self.in_loop(|this| walk::walk_while_statement(this, it));
    }

    fn visit_do_while_statement(&mut self, it: &DoWhileStatement<'a>) {
        self.in_loop(|this| walk::walk_do_while_statement(this, it));
    }

    fn visit_for_statement(&mut self, it: &ForStatement<'a>) {
        self.in_scope(it.span, ScopeKind::Loop, |this| {
            it.init.iter().for_each(|init| this.visit_for_statement_init(init));
            this.in_loop(|this| {
                it.test.iter().chain(&it.update).for_each(|expression| this.visit_expression(expression));
                this.visit_statement(&it.body);
            });
        });
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'a>) {
        self.for_each(it.span, &it.left, &it.right, &it.body);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        self.note_await(it.r#await);
        self.for_each(it.span, &it.left, &it.right, &it.body);
    }

    fn visit_switch_statement(&mut self, it: &SwitchStatement<'a>) {
        self.visit_expression(&it.discriminant);
        self.in_scope(it.span, ScopeKind::Block, |this| {
            let outer = this.switch_case;
            for case in &it.cases {
                this.switch_case = Some((this.scope, case.span.end));
                this.visit_switch_case(case);
            }
            this.switch_case = outer;
        });
    }

    fn visit_catch_clause(&mut self, it: &CatchClause<'a>) {
        self.in_scope(it.span, ScopeKind::Catch, |this| {
            if let Some(CatchParameter { pattern, span, .. }) = &it.param {
                for name in bound_names(pattern).into_iter().map(|identifier| identifier.name.as_str()) {
                    if pattern.is_binding_identifier() {
                        this.declare(name, BindingKind::CatchName);
                    } else {
                        this.declare_lexical(name, BindingKind::Let, span.end);
                    }
                }
                this.visit_binding_pattern(pattern);
            }
            this.visit_block_statement(&it.body);
        });
    }

    fn visit_with_statement(&mut self, it: &WithStatement<'a>) {
        self.visit_expression(&it.object);
        self.in_scope(it.span, ScopeKind::With, |this| {
            this.declare(hidden::OBJECT, BindingKind::Hidden);
            this.visit_statement(&it.body);
        });
    }
}
