//! Reads the syntax of a type.

use jsmelt_ir::Span;
use oxc_allocator::Allocator;
use oxc_ast::ast::*;
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use super::jsdoc::DocComment;
use super::{Field, FileId, Literal, Name, Type};
use crate::ir_span;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub comments: &'a [Comment],
    /// The comment that the text was taken from, if it was.
    pub within: Option<Span>,
}

pub(super) fn literal(expression: &Expression) -> Option<Literal> {
    match expression.get_inner_expression() {
        Expression::StringLiteral(it) => Some(Literal::String(it.value.to_string())),
        Expression::NumericLiteral(it) => Some(Literal::Number(it.value)),
        Expression::BooleanLiteral(it) => Some(Literal::Bool(it.value)),
        Expression::UnaryExpression(it) => negative(it),
        _ => None,
    }
}

fn negative(expression: &UnaryExpression) -> Option<Literal> {
    match (expression.operator, literal(&expression.argument)?) {
        (UnaryOperator::UnaryNegation, Literal::Number(number)) => Some(Literal::Number(-number)),
        _ => None,
    }
}

impl Reader<'_> {
    fn span(&self, span: oxc_span::Span) -> Span {
        self.within.unwrap_or(ir_span(span))
    }

    pub fn unsupported(&self, span: oxc_span::Span) -> Type {
        Type::Unsupported(self.file, self.span(span))
    }

    /// The documentation that stands directly before a position.
    pub fn doc(&self, start: u32) -> DocComment {
        let before = &self.comments[..self.comments.partition_point(|it| it.span.end <= start)];
        let comment = before.iter().rev().take_while(|it| it.attached_to == start).find(|it| it.is_jsdoc());
        comment
            .map(|it| DocComment::parse(self.text, it))
            .filter(|it| !it.defines_types())
            .unwrap_or_default()
    }

    pub fn named(&self, path: oxc_span::Span, arguments: Option<&TSTypeParameterInstantiation>) -> Type {
        let text = path.source_text(self.text).split_whitespace().collect();
        let name = Name { file: self.file, from: None, path: text, span: self.span(path) };
        Type::Named(name, arguments.iter().flat_map(|it| &it.params).map(|it| self.read(it)).collect())
    }

    pub fn annotation(&self, annotation: Option<&TSTypeAnnotation>) -> Option<Type> {
        annotation.map(|it| self.read(&it.type_annotation))
    }

    pub fn read(&self, syntax: &TSType) -> Type {
        let all = |types: &[TSType]| types.iter().map(|it| self.read(it)).collect();
        let unsupported = || self.unsupported(syntax.span());
        match syntax {
            TSType::TSAnyKeyword(_) | TSType::TSUnknownKeyword(_) | TSType::TSSymbolKeyword(_) => Type::Any,
            TSType::TSBigIntKeyword(_) => Type::BigInt,
            TSType::TSBooleanKeyword(_) => Type::Boolean,
            TSType::TSTypePredicate(it) => {
                if it.asserts {
                    Type::Undefined
                } else {
                    Type::Boolean
                }
            }
            TSType::TSNullKeyword(_) => Type::Null,
            TSType::TSNumberKeyword(_) => Type::Number,
            TSType::TSObjectKeyword(_) | TSType::TSThisType(_) => Type::Opaque,
            TSType::TSStringKeyword(_) | TSType::TSTemplateLiteralType(_) => Type::String,
            TSType::TSUndefinedKeyword(_) | TSType::TSVoidKeyword(_) | TSType::TSNeverKeyword(_) => {
                Type::Undefined
            }
            TSType::TSFunctionType(_) | TSType::TSConstructorType(_) => Type::Function,
            TSType::TSArrayType(it) => Type::Array(self.read(&it.element_type).into()),
            TSType::TSUnionType(it) => Type::Union(all(&it.types)),
            TSType::TSIntersectionType(it) => Type::Intersection(all(&it.types)),
            TSType::TSParenthesizedType(it) => self.read(&it.type_annotation),
            TSType::TSTypeLiteral(it) => self.object(&it.members),
            TSType::TSTypeReference(it) => self.named(it.type_name.span(), it.type_arguments.as_deref()),
            TSType::TSIndexedAccessType(it) => {
                Type::Indexed(self.read(&it.object_type).into(), self.read(&it.index_type).into())
            }
            TSType::TSTypeOperatorType(it) => match it.operator {
                TSTypeOperatorOperator::Keyof => Type::KeyOf(self.read(&it.type_annotation).into()),
                _ => self.read(&it.type_annotation),
            },
            TSType::TSLiteralType(it) => match &it.literal {
                TSLiteral::BooleanLiteral(it) => Type::Literal(Literal::Bool(it.value)),
                TSLiteral::NumericLiteral(it) => Type::Literal(Literal::Number(it.value)),
                TSLiteral::StringLiteral(it) => Type::Literal(Literal::String(it.value.to_string())),
                TSLiteral::UnaryExpression(it) => negative(it).map_or(Type::BigInt, Type::Literal),
                TSLiteral::TemplateLiteral(_) => Type::String,
                TSLiteral::BigIntLiteral(_) => Type::BigInt,
            },
            TSType::TSTupleType(it) => {
                let elements = it.element_types.iter().map(|it| Some(self.read(it.as_ts_type()?)));
                elements.collect::<Option<_>>().map_or_else(unsupported, Type::Tuple)
            }
            TSType::TSNamedTupleMember(it) => it
                .element_type
                .as_ts_type()
                .filter(|_| !it.optional)
                .map_or_else(unsupported, |it| self.read(it)),
            TSType::TSImportType(it) if let Some(qualifier) = &it.qualifier => {
                let mut named = self.named(qualifier.span(), it.type_arguments.as_deref());
                if let Type::Named(name, _) = &mut named {
                    name.from = Some(it.source.value.to_string());
                }
                named
            }
            TSType::TSTypeQuery(it) => {
                let path = format!("typeof {}", it.expr_name.span().source_text(self.text));
                Type::Named(Name { file: self.file, from: None, path, span: self.span(it.span) }, Vec::new())
            }
            TSType::JSDocNullableType(it) => Type::Union(vec![self.read(&it.type_annotation), Type::Null]),
            TSType::JSDocNonNullableType(it) => self.read(&it.type_annotation),
            _ => unsupported(),
        }
    }

    pub fn object(&self, members: &[TSSignature]) -> Type {
        let (mut fields, mut others) = (Vec::<Field>::new(), None);
        for member in members {
            let (key, is_optional, of) = match member {
                TSSignature::TSPropertySignature(it) => {
                    (&it.key, it.optional, self.annotation(it.type_annotation.as_deref()))
                }
                TSSignature::TSMethodSignature(it) if it.kind == TSMethodSignatureKind::Get => {
                    (&it.key, it.optional, self.annotation(it.return_type.as_deref()))
                }
                // A copy of its fields would part its methods from their `this`.
                TSSignature::TSMethodSignature(_) => return Type::Opaque,
                TSSignature::TSIndexSignature(it) => {
                    others = Some(self.read(&it.type_annotation.type_annotation).into());
                    continue;
                }
                _ => return Type::Function,
            };
            let doc = self.doc(member.span().start).text;
            fields.extend(key.static_name().map(|name| Field {
                name: name.into(),
                doc,
                is_optional,
                of: of.unwrap_or(Type::Any),
            }));
        }
        Type::Object(fields, others)
    }

    /// The type in the braces of a JSDoc tag, which may be in the style of the Closure compiler.
    pub fn of_comment(&self, text: &str, comment: Span) -> Type {
        let text = match text.trim() {
            "*" | "?" => "any".to_owned(),
            text if text.starts_with("function") => "Function".to_owned(),
            text if let Some(inner) = text.strip_prefix('?') => format!("({inner}) | null"),
            text => text
                .trim_start_matches('!')
                .replace(".<", "<")
                .replace("<*>", "<any>")
                .replace(" *>", " any>"),
        };
        let (allocator, text) = (Allocator::default(), format!("type T = {text}"));
        let parsed = Parser::new(&allocator, &text, SourceType::ts()).parse();
        match parsed.program.body.as_slice() {
            [Statement::TSTypeAliasDeclaration(alias)] if parsed.diagnostics.errors().next().is_none() => {
                Reader { text: &text, comments: &[], within: Some(comment), file: self.file }
                    .read(&alias.type_annotation)
            }
            _ => Type::Unsupported(self.file, comment),
        }
    }
}
