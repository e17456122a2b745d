//! sjs: a check that the source keeps to the subset, then JavaScript's own lowering in strict mode.

use jsmelt_ir::{Instruction, Op, Source, Statement as IrStatement};
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::*;
use oxc_ast_visit::Visit;
use oxc_span::GetSpan;

use super::{Dialect, dialect_ops, refusal};
use crate::{Diagnostic, Goal, Lowered, Options, ir_span, nesting, parse};

/// The parser cannot be told that a script is strict. This stays on line 1, so lines keep their numbers.
const STRICT: &str = "\"use strict\";";

/// Passes the table of this dialect's operations to the macro `$consumer`.
#[macro_export]
macro_rules! sjs_ops {
    ($consumer:ident) => {
        $consumer! { sjs: INSTALL = install() -> Any, Opaque; }
    };
}

sjs_ops!(dialect_ops);

pub fn lower(source: &Source, options: &Options) -> Result<Lowered, Vec<Diagnostic>> {
    nesting::with_stack_for(&source.text, || {
        let allocator = Allocator::default();
        let program = parse::parse(&allocator, source, Goal::Program(options))?;
        // The expression that gives a block its value needs no semicolon, as in Rust.
        let result = program.body.last().filter(|_| options.completion_value).map(GetSpan::span);
        let mut check = Check { text: &source.text, result, refusals: Vec::new() };
        check.visit_program(program);
        check.refusals.sort_by_key(|refusal| refusal.span.start);
        if check.refusals.is_empty() { Ok(()) } else { Err(check.refusals) }
    })?;

    let text =
        source.text.strip_prefix("#!").map_or_else(|| source.text.to_string(), |rest| format!("//{rest}"));
    let mut strict = Source::new(&source.name, &format!("{STRICT}{text}"));
    strict.first_line = source.first_line;
    let mut lowered = crate::compile(&strict, Goal::Program(options)).map_err(unshift)?;
    lowered.warnings = unshift(lowered.warnings);

    let entry = &mut lowered.unit.functions[lowered.unit.entry.0 as usize];
    let (op, site) = (Op::Runtime(INSTALL, Vec::new()), entry.new_site());
    entry.body.insert(0, IrStatement::Do(Instruction { target: None, op, site, span: entry.span }));
    Ok(lowered)
}

fn unshift(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    for offset in diagnostics.iter_mut().flat_map(|it| [&mut it.span.start, &mut it.span.end]) {
        *offset = offset.saturating_sub(STRICT.len() as u32);
    }
    diagnostics
}

struct Check<'s> {
    text: &'s str,
    result: Option<Span>,
    refusals: Vec<Diagnostic>,
}

impl Check<'_> {
    fn refuse(&mut self, lacks: &str, advice: &str, span: Span) {
        self.refusals.push(refusal(Dialect::Sjs, lacks, advice, ir_span(span)));
    }

    fn refuse_operator(&mut self, operator: &str, span: Span) {
        let advice = match operator {
            "===" => "write `==`",
            "!==" => "write `!=`",
            "%" | "%=" => "write `a - b * Math.trunc(a / b)`",
            "+" => "call `Number(x)`",
            "void" => "write `undefined`",
            "delete" => "assign `undefined`, or call `Reflect.deleteProperty`",
            "instanceof" => "call `Type.prototype.isPrototypeOf(x)`",
            "??" => "test `x == null` with `if`",
            assignment if assignment.ends_with('=') => {
                "only `=`, `+=` and `-=` assign; write the operation out"
            }
            _ => "use arithmetic",
        };
        self.refuse(&format!("`{operator}` operator"), advice, span);
    }

    fn require_braces(&mut self, body: &Statement) {
        if !matches!(body, Statement::BlockStatement(_)) {
            self.refuse("bodies without braces", "put `{` and `}` around this", body.span());
        }
    }

    fn require_semicolon(&mut self, span: Span) {
        if !span.source_text(self.text).ends_with(';') && self.result != Some(span) {
            let last = self.text.floor_char_boundary(span.end as usize - 1) as u32;
            self.refuse("automatic semicolons", "end this statement with `;`", Span::new(last, span.end));
        }
    }

    /// The rules about a construct that sjs has.
    fn check_form(&mut self, node: AstKind) {
        let span = node.span();
        match node {
            AstKind::Program(program) => program.body.iter().for_each(|it| self.check_statement(it)),
            AstKind::BlockStatement(block) => block.body.iter().for_each(|it| self.check_statement(it)),
            AstKind::FunctionBody(body) => body.statements.iter().for_each(|it| self.check_statement(it)),
            AstKind::Directive(_) => self.require_semicolon(span),
            AstKind::IfStatement(statement) => {
                self.require_braces(&statement.consequent);
                let otherwise =
                    statement.alternate.iter().filter(|it| !matches!(it, Statement::IfStatement(_)));
                otherwise.for_each(|body| self.require_braces(body));
            }
            AstKind::WhileStatement(statement) => self.require_braces(&statement.body),
            AstKind::DoWhileStatement(statement) => self.require_braces(&statement.body),
            AstKind::ForStatement(statement) => self.require_braces(&statement.body),
            AstKind::ForInStatement(statement) => {
                if !matches!(statement.left, ForStatementLeft::VariableDeclaration(_)) {
                    self.refuse(
                        "`for in` without a declaration",
                        "write `for (let k in o)`",
                        statement.left.span(),
                    );
                }
                self.require_braces(&statement.body);
            }
            AstKind::TryStatement(statement) => {
                if let Some(block) = &statement.finalizer {
                    self.refuse("`finally`", "repeat the code after `try` and in `catch`", block.span);
                }
            }
            AstKind::VariableDeclaration(declaration) if declaration.kind != VariableDeclarationKind::Let => {
                self.refuse(&format!("`{}`", declaration.kind.as_str()), "it has only `let`", span);
            }
            AstKind::UnaryExpression(it) if !["-", "!", "typeof"].contains(&it.operator.as_str()) => {
                self.refuse_operator(it.operator.as_str(), span);
            }
            AstKind::BinaryExpression(it) => {
                let known = ["+", "-", "*", "/", "**", "==", "!=", "<", ">", "<=", ">=", "in"];
                if !known.contains(&it.operator.as_str()) {
                    self.refuse_operator(it.operator.as_str(), span);
                }
            }
            AstKind::LogicalExpression(it) if it.operator.is_coalesce() => self.refuse_operator("??", span),
            AstKind::AssignmentExpression(it) if !["=", "+=", "-="].contains(&it.operator.as_str()) => {
                self.refuse_operator(it.operator.as_str(), span);
            }
            AstKind::UpdateExpression(it) if !it.prefix => {
                let operator = it.operator.as_str();
                self.refuse(&format!("postfix `{operator}`"), &format!("write `{operator}x`"), span);
            }
            _ => {}
        }
    }

    /// A declaration in the head of a loop has no semicolon of its own, so these are checked by list.
    fn check_statement(&mut self, statement: &Statement) {
        use Statement::*;
        if let ExpressionStatement(_)
        | VariableDeclaration(_)
        | DoWhileStatement(_)
        | BreakStatement(_)
        | ContinueStatement(_)
        | ReturnStatement(_)
        | ThrowStatement(_) = statement
        {
            self.require_semicolon(statement.span());
        }
    }

    /// What sjs lacks, with what to write instead.
    fn lack(&self, node: AstKind) -> Option<(&'static str, &'static str)> {
        Some(match node {
            AstKind::Function(it) if it.r#async || it.generator => {
                ("async or generator functions", "use callbacks")
            }
            AstKind::Function(it) if it.is_declaration() => {
                ("function declarations", "write `let name = function () { … };`")
            }
            AstKind::Function(it) if it.id.is_some() => ("named function expressions", "leave the name out"),
            AstKind::ArrowFunctionExpression(_) => ("arrow functions", "write `function (…) { return …; }`"),
            AstKind::Class(_) => ("classes", "use a function and its `prototype`"),
            AstKind::FormalParameter(it) if it.initializer.is_some() => {
                ("default parameters", "test for `undefined` in the body")
            }
            AstKind::FormalParameterRest(_) => ("rest parameters", "pass an array"),
            AstKind::ObjectPattern(_)
            | AstKind::ArrayPattern(_)
            | AstKind::ObjectAssignmentTarget(_)
            | AstKind::ArrayAssignmentTarget(_) => ("destructuring", "read each member by itself"),
            AstKind::SpreadElement(_) => ("spread", "call `concat`, `apply` or `Object.assign`"),
            AstKind::Elision(_) => ("array holes", "write `undefined`"),
            AstKind::ObjectProperty(it) if it.kind != PropertyKind::Init => {
                ("getters or setters", "call `Object.defineProperty`")
            }
            AstKind::ObjectProperty(it) if it.method => {
                ("method shorthand", "write `name: function () { … }`")
            }
            AstKind::ObjectProperty(it) if it.shorthand => ("property shorthand", "write `name: name`"),
            AstKind::ObjectProperty(it) if it.computed => {
                ("computed keys", "assign `object[key]` afterwards")
            }
            AstKind::ConditionalExpression(_) => ("`?:` operator", "use `if` and `else`"),
            AstKind::SequenceExpression(_) => ("comma operator", "write separate statements"),
            AstKind::ChainExpression(_) => ("`?.` operator", "test for `null` with `if` or `&&`"),
            AstKind::RegExpLiteral(_) => ("regular expression literals", "write `new RegExp(\"…\")`"),
            AstKind::TemplateLiteral(_) => ("template literals", "join strings with `+`"),
            AstKind::BigIntLiteral(_) => ("BigInt literals", "call `BigInt(\"…\")`"),
            AstKind::NumericLiteral(it) if !is_decimal(it.span.source_text(self.text)) => {
                ("numbers but decimal ones", "write it in plain decimal digits")
            }
            AstKind::NewTarget(_) => ("`new.target`", "examine `this`"),
            AstKind::ImportExpression(_) => ("modules", "pass other files with --preload"),
            AstKind::SwitchStatement(_) => ("`switch`", "use `if` and `else if`"),
            AstKind::LabeledStatement(_) => ("labels", "use a flag, or `return` from a function"),
            AstKind::ForOfStatement(_) => ("`for of`", "count with `for (let i = 0; i < a.length; ++i)`"),
            AstKind::CatchClause(it) if it.param.is_none() => ("`catch` without a name", "write `catch (e)`"),
            AstKind::WithStatement(_) => ("`with`", "name the object each time"),
            AstKind::DebuggerStatement(_) => ("`debugger`", "remove it"),
            AstKind::EmptyStatement(_) => ("empty statements", "remove this `;`"),
            _ => return None,
        })
    }
}

impl<'a> Visit<'a> for Check<'_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match self.lack(node) {
            Some((lacks, advice)) => self.refuse(lacks, advice, node.span()),
            None => self.check_form(node),
        }
    }
}

fn is_decimal(literal: &str) -> bool {
    let is_padded = matches!(literal.as_bytes(), [b'0', b'0'..=b'9', ..]);
    !is_padded && literal.parse::<f64>().is_ok()
}
