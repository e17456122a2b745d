//! Turns JSX into calls, with oxc's transformer. The later stages know syntax by its position, which
//! new nodes lack, so the result is printed, and parsed again like any other source.

use std::path::Path;

use jsmelt_ir::Source;
use oxc_allocator::Allocator;
use oxc_ast::ast::{JSXElement, JSXFragment, Program};
use oxc_ast_visit::Visit;
use oxc_codegen::{Codegen, CodegenOptions};
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::SemanticBuilder;
use oxc_span::{SourceType, Span};
use oxc_transformer::{JsxOptions, JsxRuntime, TransformOptions, Transformer};

use super::{CompilerOptions, JsxMode};
use crate::{Diagnostic, DiagnosticKind, InputType, erase, ir_span, nesting, parse};

/// A source without JSX, whose diagnostics and lines are those of `source`.
pub fn transform_jsx(
    source: &Source,
    input_type: InputType,
    options: &CompilerOptions,
) -> Result<Source, Vec<Diagnostic>> {
    if !parse::may_have_jsx(source) {
        return Ok(source.clone());
    }
    nesting::with_stack_for(&source.text, || {
        let allocator = Allocator::default();
        // TypeScript imports the runtime even in CommonJS, which takes its imports as `tsc` does.
        let is_module = input_type == InputType::Module || erase::has_types(source);
        let base = if is_module { SourceType::mjs() } else { SourceType::cjs() };
        let settings = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
        let parser = Parser::new(&allocator, &source.text, parse::source_type(source, base));
        let parsed = parser.with_options(settings).parse();
        parse::reject(parsed.diagnostics.errors())?;
        let mut program = parsed.program;
        let Some(first) = first_element(&program) else { return Ok(source.clone()) };
        let jsx = jsx_options(&program, options, first)?;

        let scoping = SemanticBuilder::new().build(&program).semantic.into_scoping();
        // The transformer strips types unless it takes this for JavaScript, and the eraser needs them.
        program.source_type = base.with_jsx(true);
        let transform = TransformOptions { jsx, ..TransformOptions::default() };
        let transformer = Transformer::new(&allocator, Path::new(&source.name), &transform);
        parse::reject(transformer.build_with_scoping(scoping, &mut program).diagnostics.errors())?;

        let settings =
            CodegenOptions { source_map_path: Some(source.name.clone().into()), ..CodegenOptions::default() };
        let printed = Codegen::new().with_options(settings).build(&program);
        let tokens = printed.map.iter().flat_map(|map| map.get_tokens());
        let mappings =
            tokens.map(|it| [it.get_dst_line(), it.get_dst_col(), it.get_src_line(), it.get_src_col()]);
        Ok(source.generate(&printed.code, mappings))
    })
}

fn first_element(program: &Program) -> Option<Span> {
    struct Finder(Option<Span>);
    impl<'a> Visit<'a> for Finder {
        fn visit_jsx_element(&mut self, it: &JSXElement<'a>) {
            self.0.get_or_insert(it.span);
        }

        fn visit_jsx_fragment(&mut self, it: &JSXFragment<'a>) {
            self.0.get_or_insert(it.span);
        }
    }
    let mut finder = Finder(None);
    finder.visit_program(program);
    finder.0
}

/// The transformer reads the pragmas itself, but unlike `tsc` does not let them imply a runtime.
fn jsx_options(
    program: &Program,
    options: &CompilerOptions,
    first: Span,
) -> Result<JsxOptions, Vec<Diagnostic>> {
    let comments =
        || program.comments.iter().map(|comment| comment.content_span().source_text(program.source_text));
    let has_pragma = |name: &str| comments().any(|text| text.split_whitespace().any(|word| word == name));
    if options.jsx == JsxMode::Preserve
        && !["@jsx", "@jsxRuntime", "@jsxImportSource"].into_iter().any(has_pragma)
    {
        let message = "tsconfig.json leaves JSX to another tool: set \"jsx\" to \"react\" or \"react-jsx\"";
        return Err(vec![Diagnostic::error(DiagnosticKind::Unsupported, message, ir_span(first))]);
    }
    let development = options.jsx == JsxMode::AutomaticForDevelopment;
    let is_automatic = development
        || options.jsx == JsxMode::Automatic
        || options.jsx_import_source.is_some()
        || has_pragma("@jsxImportSource");
    Ok(JsxOptions {
        jsx_plugin: true,
        runtime: if is_automatic { JsxRuntime::Automatic } else { JsxRuntime::Classic },
        development,
        jsx_self_plugin: development,
        jsx_source_plugin: development,
        import_source: options.jsx_import_source.clone(),
        pragma: options.jsx_factory.clone(),
        pragma_frag: options.jsx_fragment_factory.clone(),
        ..JsxOptions::disable()
    })
}
