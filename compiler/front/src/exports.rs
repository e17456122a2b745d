//! The functions that a module exports, as far as its syntax shows, for giving them Rust signatures.

use oxc_allocator::Allocator;
use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, FormalParameters, Function, Statement, TSType,
    TSTypeAnnotation,
};
use oxc_parser::Parser;
use oxc_span::SourceType;

use jsmelt_ir::Source;

use crate::{erase, nesting};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExportedFunction {
    pub name: String,
    /// A pattern has an empty name.
    pub parameters: Vec<String>,
    pub has_rest: bool,
    /// What TypeScript says that it returns, where that is simple.
    pub result: Option<PlainType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlainType {
    Number,
    String,
    Boolean,
    Void,
}

/// `source` must be a valid module.
pub fn exported_functions(source: &Source) -> Vec<ExportedFunction> {
    let find = || {
        let (allocator, is_typescript) = (Allocator::default(), erase::is_typescript(&source.name));
        let parser = Parser::new(&allocator, &source.text, SourceType::mjs().with_typescript(is_typescript));
        Ok(exports(&parser.parse().program.body))
    };
    nesting::with_stack_for(&source.text, find).unwrap_or_default()
}

fn exports(body: &[Statement]) -> Vec<ExportedFunction> {
    let declarations = body.iter().filter_map(|statement| match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    });
    let locals: Vec<_> = declarations.flat_map(declared).collect();
    let mut found = Vec::new();
    for statement in body {
        match statement {
            Statement::ExportDeclaration(export) => found.extend(declared(&export.declaration)),
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let local = locals.iter().find(|local| local.name == specifier.local.name().as_str());
                    let name = specifier.exported.name().to_string();
                    found.extend(local.cloned().map(|local| ExportedFunction { name, ..local }));
                }
            }
            Statement::ExportDefaultDeclaration(export) => found.extend(match &export.declaration {
                ExportDefaultDeclarationKind::FunctionDeclaration(it) => of_function("default", it),
                other => other.as_expression().and_then(|value| of_expression("default", value)),
            }),
            _ => {}
        }
    }
    found
}

fn declared(declaration: &Declaration) -> Vec<ExportedFunction> {
    match declaration {
        Declaration::FunctionDeclaration(it) => {
            it.id.iter().filter_map(|id| of_function(id.name.as_str(), it)).collect()
        }
        Declaration::VariableDeclaration(it) => (it.declarations.iter())
            .filter_map(|it| of_expression(it.id.get_binding_identifier()?.name.as_str(), it.init.as_ref()?))
            .collect(),
        _ => Vec::new(),
    }
}

fn of_expression(name: &str, value: &Expression) -> Option<ExportedFunction> {
    match value.get_inner_expression() {
        Expression::FunctionExpression(it) => of_function(name, it),
        Expression::ArrowFunctionExpression(it) => {
            Some(signature(name, &it.params, it.return_type.as_deref()))
        }
        _ => None,
    }
}

/// An overload has no body, and is not a function of its own.
fn of_function(name: &str, function: &Function) -> Option<ExportedFunction> {
    function.body.is_some().then(|| signature(name, &function.params, function.return_type.as_deref()))
}

fn signature(
    name: &str,
    parameters: &FormalParameters,
    result: Option<&TSTypeAnnotation>,
) -> ExportedFunction {
    let names =
        parameters.items.iter().map(|it| it.pattern.get_binding_identifier().map(|id| id.name.to_string()));
    ExportedFunction {
        name: name.to_string(),
        parameters: names.map(Option::unwrap_or_default).collect(),
        has_rest: parameters.rest.is_some(),
        result: result.and_then(|result| match result.type_annotation {
            TSType::TSNumberKeyword(_) => Some(PlainType::Number),
            TSType::TSStringKeyword(_) => Some(PlainType::String),
            TSType::TSBooleanKeyword(_) => Some(PlainType::Boolean),
            TSType::TSVoidKeyword(_) => Some(PlainType::Void),
            _ => None,
        }),
    }
}
