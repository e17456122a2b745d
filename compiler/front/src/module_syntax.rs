//! What a TypeScript file's imports and exports say about its kind. The parser takes them in any kind.

use jsmelt_ir::Source;
use oxc_allocator::Allocator;
use oxc_ast::ast::{Declaration, Program, Statement, TSModuleReference};
use oxc_parser::Parser;
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;

use crate::scope::COMMONJS_VARIABLES;
use crate::{erase, nesting, parse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuleSyntax {
    /// No import or export, unless of types alone.
    Absent,
    Es,
    /// Imports or exports beside `require` or another of CommonJS's variables, which only `tsc` can run.
    Mixed,
    /// `export =` or `import … = require(…)`.
    Assignment,
}

fn is_assignment(statement: &Statement) -> bool {
    let declaration = match statement {
        Statement::TSExportAssignment(_) => return true,
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    };
    matches!(declaration, Some(Declaration::TSImportEqualsDeclaration(import))
        if matches!(import.module_reference, TSModuleReference::ExternalModuleReference(_)))
}

/// Whether a tree whose types are erased imports or exports.
pub(crate) fn is_present(program: &Program) -> bool {
    program.body.iter().any(|statement| statement.is_module_declaration() || is_assignment(statement))
}

/// The answer for JavaScript is always `Absent`, as there the parser decides.
pub fn module_syntax(source: &Source) -> ModuleSyntax {
    if !erase::has_types(source) {
        return ModuleSyntax::Absent;
    }
    let find = || {
        let allocator = Allocator::default();
        let parser = Parser::new(&allocator, &source.text, parse::source_type(source, SourceType::mjs()));
        Ok(of_program(&parser.parse().program))
    };
    nesting::with_stack_for(&source.text, find).unwrap_or(ModuleSyntax::Absent)
}

fn of_program(program: &Program) -> ModuleSyntax {
    let statements = || program.body.iter().filter(|statement| !erase::is_type_only(statement));
    if statements().any(is_assignment) {
        return ModuleSyntax::Assignment;
    }
    if !statements().any(Statement::is_module_declaration) {
        return ModuleSyntax::Absent;
    }
    // An ES module that imports CommonJS gets all of `exports` as the default, which would be a surprise.
    let has_default = statements().any(|it| matches!(it, Statement::ExportDefaultDeclaration(_)));
    let semantic = SemanticBuilder::new().build(program).semantic;
    let is_commonjs = |name: &str| COMMONJS_VARIABLES.iter().any(|&(variable, _)| variable == name);
    match !has_default && semantic.scoping().root_unresolved_references().keys().any(|it| is_commonjs(it)) {
        true => ModuleSyntax::Mixed,
        false => ModuleSyntax::Es,
    }
}
