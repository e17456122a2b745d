//! Runs oxc's parser and its checks for early errors.

use jsmelt_ir::Source;
use oxc_allocator::Allocator;
use oxc_ast::ast::{Program, Statement};
use oxc_diagnostics::OxcDiagnostic;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::SemanticBuilder;
use oxc_span::{SourceType, Span};

use crate::{Diagnostic, Dialect, Goal, InputType, call_targets, erase};

/// Marks of the errors that depend on what surrounds a direct `eval`, which oxc cannot see. The
/// scope analysis makes these checks again.
const CONTEXTUAL_ERRORS: [&str; 5] = [
    "Unexpected new.target",
    "'super' can only be referenced",
    "Super calls are not permitted",
    "is not allowed outside class bodies",
    "must be declared in an enclosing class",
];

pub(crate) fn parse<'a>(
    allocator: &'a Allocator,
    source: &'a Source,
    goal: Goal,
) -> Result<&'a Program<'a>, Vec<Diagnostic>> {
    let source_type = match goal.input_type() {
        // The parser takes a top-level `await` only in a module.
        _ if matches!(goal, Goal::Entered { awaits: true }) => SourceType::mjs(),
        InputType::Script => SourceType::script(),
        InputType::CommonJs => SourceType::cjs(),
        InputType::Module => SourceType::mjs(),
    };
    let (text, is_typescript) = (&*source.text, erase::has_types(source));
    let source_type = source_type.with_typescript(is_typescript);
    let is_block = matches!(goal, Goal::Program(options) if options.block_parameters.is_some());
    let options = ParseOptions {
        parse_regular_expression: true,
        allow_return_outside_function: is_block || source_type.is_commonjs(),
        ..ParseOptions::default()
    };
    let parse = |text| Parser::new(allocator, text, source_type).with_options(options).parse();
    let is_javascript = !matches!(goal, Goal::Program(options) if options.dialect != Dialect::Js);
    let parsed =
        if is_javascript { call_targets::parse_allowing(allocator, text, parse) } else { parse(text) };
    reject(parsed.diagnostics.errors(), goal)?;
    if parsed.panicked {
        return Err(vec![Diagnostic::syntax("Invalid or unexpected token", Span::default())]);
    }
    let program = allocator.alloc(parsed.program);
    let checked = SemanticBuilder::new().with_check_syntax_error(true).build(program);
    reject(checked.diagnostics.errors(), goal)?;
    let types = is_typescript.then(|| erase::type_names(checked.semantic.scoping()));
    drop(checked);
    if let Some(types) = types {
        erase::erase(allocator, program, types);
    }

    if let Goal::Function { body_start } = goal {
        // Neither the parameters nor the body may close the other's brackets.
        let body = match program.body.as_slice() {
            [Statement::FunctionDeclaration(function)] => function.body.as_ref(),
            _ => None,
        };
        if body.is_none_or(|body| body.span != Span::new(body_start, text.len() as u32)) {
            return Err(vec![Diagnostic::syntax("Invalid function parameters or body", program.span)]);
        }
    }
    Ok(program)
}

fn reject<'e>(errors: impl Iterator<Item = &'e OxcDiagnostic>, goal: Goal) -> Result<(), Vec<Diagnostic>> {
    let is_contextual = |error: &OxcDiagnostic| {
        matches!(goal, Goal::Eval(Some(_)))
            && CONTEXTUAL_ERRORS.iter().any(|mark| error.message.contains(mark))
    };
    let mut errors: Vec<_> = errors.filter(|error| !is_contextual(error)).map(convert).collect();
    errors.sort_by_key(|error| error.span.start);
    errors.dedup();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn convert(error: &OxcDiagnostic) -> Diagnostic {
    // Of two labels, the earlier one is background: a first declaration, or an opening bracket.
    let label = error.labels.iter().max_by_key(|label| (label.primary(), label.offset()));
    Diagnostic::syntax(error.message.clone(), label.map(|label| label.span()).unwrap_or_default())
}
