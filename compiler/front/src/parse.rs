//! Runs oxc's parser and its checks for early errors.

use jsmelt_ir::{Source, has_extension};
use oxc_allocator::Allocator;
use oxc_ast::ast::{Program, Statement};
use oxc_diagnostics::OxcDiagnostic;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::{GetSpan, SourceType, Span};

use crate::typescript::{self, CompilerOptions, Metadata, TypeScript};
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

/// A checked tree, with its types erased.
pub(crate) struct Parsed<'a> {
    pub program: &'a Program<'a>,
    pub scoping: Scoping,
    pub typescript: TypeScript<'a>,
}

pub(crate) fn may_have_jsx(source: &Source) -> bool {
    has_extension(&source.name, &["jsx", "tsx"]) && !source.is_generated()
}

/// `base`, with the extensions to JavaScript that the source may use.
pub(crate) fn source_type(source: &Source, base: SourceType) -> SourceType {
    base.with_typescript(erase::has_types(source))
        .with_typescript_definition(erase::is_declaration_file(&source.name))
        .with_jsx(may_have_jsx(source))
}

pub(crate) fn parse<'a>(
    allocator: &'a Allocator,
    source: &'a Source,
    goal: Goal,
) -> Result<&'a Program<'a>, Vec<Diagnostic>> {
    parse_with(allocator, source, goal, &CompilerOptions::default()).map(|parsed| parsed.program)
}

pub(crate) fn parse_with<'a>(
    allocator: &'a Allocator,
    source: &'a Source,
    goal: Goal,
    compiler_options: &CompilerOptions,
) -> Result<Parsed<'a>, Vec<Diagnostic>> {
    let base = match goal.input_type() {
        // The parser takes a top-level `await` only in a module.
        _ if goal.awaits() => SourceType::mjs(),
        InputType::Script => SourceType::script(),
        InputType::CommonJs => SourceType::cjs(),
        InputType::Module => SourceType::mjs(),
    };
    let (text, is_typescript) = (&*source.text, erase::has_types(source));
    let source_type = source_type(source, base);
    let options = ParseOptions {
        parse_regular_expression: true,
        allow_return_outside_function: goal.is_block() || source_type.is_commonjs(),
        ..ParseOptions::default()
    };
    let parse = |text| Parser::new(allocator, text, source_type).with_options(options).parse();
    let is_javascript = !matches!(goal, Goal::Program(options) if options.dialect != Dialect::Js);
    let parsed =
        if is_javascript { call_targets::parse_allowing(allocator, text, parse) } else { parse(text) };
    let counts = |error: &&OxcDiagnostic| {
        !matches!(goal, Goal::Eval(Some(_)))
            || !CONTEXTUAL_ERRORS.iter().any(|mark| error.message.contains(mark))
    };
    reject(parsed.diagnostics.errors().filter(counts))?;
    if parsed.panicked {
        return Err(vec![Diagnostic::syntax("Invalid or unexpected token", Span::default())]);
    }
    let program = allocator.alloc(parsed.program);
    if let Some(declaration) = program.body.iter().find(|it| goal.awaits() && it.is_module_declaration()) {
        return Err(vec![Diagnostic::syntax("Only a module can import or export", declaration.span())]);
    }
    let checked =
        SemanticBuilder::new().with_check_syntax_error(true).with_enum_eval(is_typescript).build(program);
    reject(checked.diagnostics.errors().filter(counts))?;
    let (scoping, mut typescript) = (checked.semantic.into_scoping(), TypeScript::default());
    if is_typescript {
        typescript.options = compiler_options.clone();
        if compiler_options.experimental_decorators && compiler_options.emit_decorator_metadata {
            typescript.metadata = Metadata::of(program, &scoping, compiler_options.ignores_null);
        }
        typescript::inline_enum_values(allocator, program, &scoping);
        erase::erase(allocator, program, &scoping, &typescript);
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
    Ok(Parsed { program, scoping, typescript })
}

pub(crate) fn reject<'e>(errors: impl Iterator<Item = &'e OxcDiagnostic>) -> Result<(), Vec<Diagnostic>> {
    let mut errors: Vec<_> = errors.map(convert).collect();
    errors.sort_by_key(|error| error.span.start);
    errors.dedup();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn convert(error: &OxcDiagnostic) -> Diagnostic {
    // Of two labels, the earlier one is background: a first declaration, or an opening bracket.
    let label = error.labels.iter().max_by_key(|label| (label.primary(), label.offset()));
    Diagnostic::syntax(error.message.clone(), label.map(|label| label.span()).unwrap_or_default())
}
