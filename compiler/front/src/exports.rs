//! What a module exports, as far as its syntax shows, for giving the exports Rust signatures.

use jsmelt_ir::{Declared, Source};
use oxc_allocator::Allocator;
use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, FormalParameters, Function, ImportOrExportKind,
    Statement, TSType, TSTypeAnnotation, TSTypeName,
};
use oxc_parser::Parser;
use oxc_span::SourceType;

use crate::{nesting, parse};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    pub name: String,
    /// Present if the module itself defines it as a function.
    pub signature: Option<Signature>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<Parameter>,
    /// The type of each further argument.
    pub rest: Option<PlainType>,
    pub result: PlainType,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Empty for a pattern.
    pub name: String,
    pub plain_type: PlainType,
}

/// A TypeScript type, as far as Rust has a match for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlainType {
    Number,
    String,
    Boolean,
    Void,
    Array(Box<PlainType>),
    /// Or `undefined`.
    Optional(Box<PlainType>),
    /// Or `null`.
    Nullable(Box<PlainType>),
    Promise(Box<PlainType>),
    Other,
}

/// `source` must be a valid module.
pub fn exports(source: &Source) -> Vec<Export> {
    let find = || {
        let allocator = Allocator::default();
        let parser = Parser::new(&allocator, &source.text, parse::source_type(source, SourceType::mjs()));
        Ok(of_module(&parser.parse().program.body))
    };
    nesting::with_stack_for(&source.text, find).unwrap_or_default()
}

fn of_module(body: &[Statement]) -> Vec<Export> {
    let declarations = body.iter().filter_map(|statement| match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    });
    let locals: Vec<_> = declarations.flat_map(declared).collect();
    let is_value = |kinds: [ImportOrExportKind; 2]| kinds.iter().all(|kind| kind.is_value());
    let mut found = Vec::new();
    for statement in body {
        match statement {
            Statement::ExportDeclaration(export) => found.extend(declared(&export.declaration)),
            Statement::ExportNamedDeclaration(export) => {
                for specifier in
                    export.specifiers.iter().filter(|it| is_value([it.export_kind, export.export_kind]))
                {
                    let local = locals.iter().find(|local| local.name == specifier.local.name().as_str());
                    let signature = local.and_then(|local| local.signature.clone());
                    found.push(Export { name: specifier.exported.name().to_string(), signature });
                }
            }
            Statement::ExportFromDeclaration(export) => found.extend(
                (export.specifiers.iter().filter(|it| is_value([it.export_kind, export.export_kind])))
                    .map(|it| Export { name: it.exported.name().to_string(), signature: None }),
            ),
            Statement::ExportDefaultDeclaration(export) => found.extend(match &export.declaration {
                ExportDefaultDeclarationKind::FunctionDeclaration(it) => of_function("default", it),
                ExportDefaultDeclarationKind::TSInterfaceDeclaration(_) => None,
                other => Some(of_value("default", other.as_expression())),
            }),
            _ => {}
        }
    }
    found
}

fn declared(declaration: &Declaration) -> Vec<Export> {
    match declaration {
        _ if declaration.declare() => Vec::new(),
        Declaration::FunctionDeclaration(it) => {
            it.id.iter().filter_map(|id| of_function(id.name.as_str(), it)).collect()
        }
        Declaration::VariableDeclaration(it) => (it.declarations.iter())
            .flat_map(|it| {
                let value = it.init.as_ref().filter(|_| it.id.is_binding_identifier());
                it.id.get_binding_identifiers().into_iter().map(move |id| of_value(id.name.as_str(), value))
            })
            .collect(),
        Declaration::ClassDeclaration(it) => {
            it.id.iter().map(|id| of_value(id.name.as_str(), None)).collect()
        }
        Declaration::TSEnumDeclaration(it) => vec![of_value(it.id.name.as_str(), None)],
        _ => Vec::new(),
    }
}

fn of_value(name: &str, value: Option<&Expression>) -> Export {
    let signature = match value.map(Expression::get_inner_expression) {
        Some(Expression::FunctionExpression(it)) => Some(function_signature(it)),
        Some(Expression::ArrowFunctionExpression(it)) => {
            Some(signature(&it.params, it.return_type.as_deref(), it.r#async))
        }
        _ => None,
    };
    Export { name: name.to_owned(), signature }
}

/// An overload has no body, and is not a function of its own.
fn of_function(name: &str, function: &Function) -> Option<Export> {
    function
        .body
        .is_some()
        .then(|| Export { name: name.to_owned(), signature: Some(function_signature(function)) })
}

fn function_signature(function: &Function) -> Signature {
    signature(&function.params, function.return_type.as_deref(), function.r#async && !function.generator)
}

fn signature(parameters: &FormalParameters, result: Option<&TSTypeAnnotation>, is_async: bool) -> Signature {
    let annotated = |annotation: Option<&TSTypeAnnotation>| {
        annotation.map_or(PlainType::Other, |it| plain(&it.type_annotation))
    };
    let named = parameters.items.iter().map(|it| Parameter {
        name: it.pattern.get_binding_identifier().map(|id| id.name.to_string()).unwrap_or_default(),
        plain_type: match annotated(it.type_annotation.as_deref()) {
            unchanged @ (PlainType::Other | PlainType::Optional(_) | PlainType::Nullable(_)) => unchanged,
            inner if it.optional || it.initializer.is_some() => PlainType::Optional(inner.into()),
            required => required,
        },
    });
    let rest = parameters.rest.as_ref().map(|it| match annotated(it.type_annotation.as_deref()) {
        PlainType::Array(element) => *element,
        _ => PlainType::Other,
    });
    let result = match annotated(result) {
        PlainType::Other if is_async => PlainType::Promise(PlainType::Other.into()),
        result => result,
    };
    Signature { parameters: named.collect(), rest, result }
}

fn plain(annotation: &TSType) -> PlainType {
    match annotation {
        TSType::TSNumberKeyword(_) => PlainType::Number,
        TSType::TSStringKeyword(_) => PlainType::String,
        TSType::TSBooleanKeyword(_) => PlainType::Boolean,
        TSType::TSVoidKeyword(_) => PlainType::Void,
        TSType::TSParenthesizedType(inner) => plain(&inner.type_annotation),
        TSType::TSTypeOperatorType(inner) if matches!(inner.type_annotation, TSType::TSArrayType(_)) => {
            plain(&inner.type_annotation)
        }
        TSType::TSArrayType(array) => PlainType::Array(plain(&array.element_type).into()),
        TSType::TSUnionType(union) => {
            let is_nullish =
                |it: &&TSType| matches!(it, TSType::TSUndefinedKeyword(_) | TSType::TSNullKeyword(_));
            let (nullish, others): (Vec<_>, Vec<_>) = union.types.iter().partition(is_nullish);
            match (nullish.as_slice(), others.as_slice()) {
                ([TSType::TSNullKeyword(_)], [only]) => PlainType::Nullable(plain(only).into()),
                ([_, ..], [only]) => PlainType::Optional(plain(only).into()),
                _ => PlainType::Other,
            }
        }
        TSType::TSTypeReference(reference) => {
            let argument = reference.type_arguments.as_ref().and_then(|it| it.params.first());
            match (&reference.type_name, argument.map(plain)) {
                (TSTypeName::IdentifierReference(id), Some(inner)) => match id.name.as_str() {
                    "Array" | "ReadonlyArray" => PlainType::Array(inner.into()),
                    "Promise" => PlainType::Promise(inner.into()),
                    _ => PlainType::Other,
                },
                _ => PlainType::Other,
            }
        }
        _ => PlainType::Other,
    }
}

/// What the optimiser can use of an annotation.
pub(crate) fn declared_kind(annotation: &TSTypeAnnotation) -> Option<Declared> {
    match plain(&annotation.type_annotation) {
        PlainType::Number => Some(Declared::Number),
        PlainType::String => Some(Declared::String),
        PlainType::Boolean => Some(Declared::Boolean),
        PlainType::Array(_) => Some(Declared::Array),
        _ => None,
    }
}

/// The first name in a type that may be that of a class.
pub(crate) fn declared_class(annotation: &TSType) -> Option<String> {
    match annotation {
        TSType::TSUnionType(union) => union.types.iter().find_map(declared_class),
        TSType::TSTypeReference(reference) => match &reference.type_name {
            TSTypeName::IdentifierReference(name) => Some(name.name.to_string()),
            _ => None,
        },
        _ => None,
    }
}
