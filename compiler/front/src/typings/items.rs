//! Reads a module's declarations, imports and exports.

use oxc_ast::ast::*;
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::GetSpan;
use oxc_syntax::constant_value::ConstantValue;

use super::jsdoc::DocComment;
use super::types::{Reader, literal};
use super::{
    Field, FileId, Import, Item, ItemKind, Literal, Member, MemberKind, Name, Signature, Type, Typings,
    Variant,
};
use crate::scope::imported_name;

struct Collector<'a> {
    reader: Reader<'a>,
    scoping: Scoping,
    typings: Typings,
}

/// What functions, methods and arrows have in common.
struct Callable<'a, 'b> {
    generics: Option<&'a TSTypeParameterDeclaration<'b>>,
    parameters: &'a FormalParameters<'b>,
    result: Option<&'a TSTypeAnnotation<'b>>,
    /// The generic type that its kind makes its result.
    wrapper: Option<&'static str>,
}

fn callable<'a, 'b>(function: &'a Function<'b>) -> Callable<'a, 'b> {
    Callable {
        generics: function.type_parameters.as_deref(),
        parameters: &function.params,
        result: function.return_type.as_deref(),
        wrapper: function.r#async.then_some(if function.generator { "AsyncIterable" } else { "Promise" }),
    }
}

fn is_public(accessibility: Option<TSAccessibility>) -> bool {
    accessibility.is_none_or(|it| it == TSAccessibility::Public)
}

/// The type of a value that has no annotation. A `const` assertion keeps its literals.
fn inferred(value: Option<&Expression>, is_const: bool) -> Type {
    match value {
        Some(Expression::TSAsExpression(it)) if it.type_annotation.is_const_type_reference() => {
            inferred(Some(&it.expression), true)
        }
        Some(Expression::TSSatisfiesExpression(it)) => inferred(Some(&it.expression), is_const),
        Some(Expression::ArrayExpression(it)) if is_const => Type::Array(
            Type::Union(it.elements.iter().map(|it| inferred(it.as_expression(), true)).collect()).into(),
        ),
        Some(Expression::TSAsExpression(_)) => Type::Any,
        _ => match value.and_then(literal) {
            Some(literal) if is_const => Type::Literal(literal),
            Some(Literal::String(_)) => Type::String,
            Some(Literal::Number(_)) => Type::Number,
            Some(Literal::Bool(_)) => Type::Boolean,
            None => Type::Any,
        },
    }
}

pub(super) fn of_program(program: &Program, file: FileId) -> Typings {
    let reader = Reader { file, text: program.source_text, comments: &program.comments, within: None };
    let scoping = SemanticBuilder::new().with_enum_eval(true).build(program).semantic.into_scoping();
    let mut collector = Collector { reader, scoping, typings: Typings::default() };
    for comment in program.comments.iter().filter(|it| it.is_jsdoc()) {
        DocComment::parse(reader.text, comment).define_types(&reader, &mut collector.typings);
    }
    program.body.iter().for_each(|statement| collector.statement(statement));
    collector.typings
}

impl Collector<'_> {
    fn statement(&mut self, statement: &Statement) {
        let doc = self.reader.doc(statement.span().start);
        let Typings { imports, exports, stars, .. } = &mut self.typings;
        match statement {
            Statement::ImportDeclaration(it) => {
                imports.extend(it.specifiers.iter().flatten().map(|specifier| Import {
                    local: specifier.local().name.to_string(),
                    specifier: it.source.value.to_string(),
                    name: imported_name(specifier).map(String::from),
                }))
            }
            Statement::ExportFromDeclaration(it) => {
                for specifier in &it.specifiers {
                    // No identifier can clash with this.
                    let local = format!("export {}", specifier.exported.name());
                    exports.push((specifier.exported.name().to_string(), local.clone()));
                    let name = Some(specifier.local.name().to_string());
                    imports.push(Import { local, specifier: it.source.value.to_string(), name });
                }
            }
            Statement::ExportAllDeclaration(it) if it.exported.is_none() => {
                stars.push(it.source.value.to_string())
            }
            Statement::ExportNamedDeclaration(it) => {
                exports.extend(
                    it.specifiers
                        .iter()
                        .map(|it| (it.exported.name().to_string(), it.local.name().to_string())),
                );
            }
            Statement::ExportDeclaration(it) => {
                for name in self.declaration(&it.declaration, &doc) {
                    self.typings.exports.push((name.clone(), name));
                }
            }
            Statement::ExportDefaultDeclaration(it) => {
                let local = self.default_export(&it.declaration, &doc);
                self.typings.exports.extend(local.map(|local| ("default".to_owned(), local)));
            }
            other => _ = other.as_declaration().map(|it| self.declaration(it, &doc)),
        }
    }

    fn default_export(
        &mut self,
        declaration: &ExportDefaultDeclarationKind,
        doc: &DocComment,
    ) -> Option<String> {
        match declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(it) => self.function(it, doc),
            ExportDefaultDeclarationKind::ClassDeclaration(it) => Some(self.class(it, doc)),
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(it) => Some(self.interface(it, doc)),
            ExportDefaultDeclarationKind::Identifier(it) => Some(it.name.to_string()),
            other => Some(self.add("default", doc, None, self.value(None, other.as_expression(), doc))),
        }
    }

    /// Gives the names that it declares.
    fn declaration(&mut self, declaration: &Declaration, doc: &DocComment) -> Vec<String> {
        let name = match declaration {
            Declaration::VariableDeclaration(it) => {
                let mut names = Vec::new();
                for declarator in &it.declarations {
                    let kind = match declarator.id.is_binding_identifier() {
                        true => {
                            self.value(declarator.type_annotation.as_deref(), declarator.init.as_ref(), doc)
                        }
                        false => ItemKind::Variable(Type::Any),
                    };
                    let ids = declarator.id.get_binding_identifiers();
                    names.extend(ids.into_iter().map(|id| self.add(&id.name, doc, None, kind.clone())));
                }
                return names;
            }
            Declaration::FunctionDeclaration(it) => self.function(it, doc),
            Declaration::ClassDeclaration(it) => Some(self.class(it, doc)),
            Declaration::TSInterfaceDeclaration(it) => Some(self.interface(it, doc)),
            Declaration::TSEnumDeclaration(it) => {
                Some(self.add(&it.id.name, doc, None, self.enumeration(it)))
            }
            Declaration::TSTypeAliasDeclaration(it) => {
                let kind = ItemKind::Alias(self.reader.read(&it.type_annotation));
                Some(self.add(&it.id.name, doc, it.type_parameters.as_deref(), kind))
            }
            _ => None,
        };
        name.into_iter().collect()
    }

    fn generics(
        &self,
        declared: Option<&TSTypeParameterDeclaration>,
        doc: &DocComment,
    ) -> Vec<(String, Type)> {
        let declared = declared.iter().flat_map(|it| &it.params).map(|it| {
            let bound = it.default.as_ref().or(it.constraint.as_ref());
            (it.name.name.to_string(), bound.map_or(Type::Any, |bound| self.reader.read(bound)))
        });
        declared.chain(doc.generics(&self.reader)).collect()
    }

    fn add(
        &mut self,
        name: &str,
        doc: &DocComment,
        generics: Option<&TSTypeParameterDeclaration>,
        kind: ItemKind,
    ) -> String {
        let generics = self.generics(generics, doc);
        self.typings.items.push(Item { name: name.to_owned(), doc: doc.text.clone(), generics, kind });
        name.to_owned()
    }

    /// An overload has no body, and is not a function of its own.
    fn function(&mut self, function: &Function, doc: &DocComment) -> Option<String> {
        let name = function.id.as_ref().map_or("default", |id| id.name.as_str());
        let kind = ItemKind::Function(self.signature(callable(function), doc));
        function.body.is_some().then(|| self.add(name, doc, None, kind))
    }

    fn value(
        &self,
        annotation: Option<&TSTypeAnnotation>,
        value: Option<&Expression>,
        doc: &DocComment,
    ) -> ItemKind {
        let callable = match value.map(Expression::get_inner_expression) {
            Some(Expression::FunctionExpression(it)) => callable(it),
            Some(Expression::ArrowFunctionExpression(it)) => Callable {
                generics: it.type_parameters.as_deref(),
                parameters: &it.params,
                result: it.return_type.as_deref(),
                wrapper: it.r#async.then_some("Promise"),
            },
            _ => {
                let declared =
                    self.reader.annotation(annotation).or_else(|| doc.type_of(&self.reader, &["type"]));
                return ItemKind::Variable(declared.unwrap_or_else(|| inferred(value, false)));
            }
        };
        ItemKind::Function(self.signature(callable, doc))
    }

    fn signature(
        &self,
        Callable { generics, parameters, result, wrapper }: Callable,
        doc: &DocComment,
    ) -> Signature {
        let documented = doc.parameters(&self.reader);
        let parameter = |(position, it): (usize, &FormalParameter)| {
            let name = it.pattern.get_binding_identifier().map(|id| id.name.to_string());
            let tag = name
                .as_ref()
                .map_or(documented.get(position), |name| documented.iter().find(|it| it.name == *name));
            let declared =
                self.reader.annotation(it.type_annotation.as_deref()).or_else(|| tag.map(|it| it.of.clone()));
            Field {
                name: name.or_else(|| tag.map(|it| it.name.clone())).unwrap_or_default(),
                doc: tag.map(|it| it.doc.clone()).unwrap_or_default(),
                is_optional: it.optional || it.initializer.is_some() || tag.is_some_and(|it| it.is_optional),
                of: declared.unwrap_or_else(|| inferred(it.initializer.as_deref(), false)),
            }
        };
        let rest = parameters.rest.as_ref().map(|it| {
            let tag = documented.last().filter(|_| documented.len() > parameters.items.len());
            self.reader
                .annotation(it.type_annotation.as_deref())
                .or_else(|| tag.map(|it| it.of.clone()))
                .unwrap_or(Type::Any)
        });
        let result =
            self.reader.annotation(result).or_else(|| doc.type_of(&self.reader, &["returns", "return"]));
        let name = |path: &str| Name {
            file: self.reader.file,
            from: None,
            path: path.to_owned(),
            span: Default::default(),
        };
        let result =
            result.unwrap_or_else(|| wrapper.map_or(Type::Any, |it| Type::Named(name(it), vec![Type::Any])));
        let parameters = parameters.items.iter().enumerate().map(parameter).collect();
        Signature { parameters, rest, result }.substitute(&self.generics(generics, doc))
    }

    fn interface(&mut self, it: &TSInterfaceDeclaration, doc: &DocComment) -> String {
        let parents =
            it.extends.iter().map(|it| self.reader.named(it.type_name.span(), it.type_arguments.as_deref()));
        let parts = Type::Intersection(parents.chain([self.reader.object(&it.body.body)]).collect());
        // Interfaces of one name merge.
        for earlier in self.typings.items.iter_mut().filter(|earlier| earlier.name == it.id.name.as_str()) {
            if let ItemKind::Alias(Type::Intersection(earlier)) = &mut earlier.kind {
                earlier.push(parts);
                return it.id.name.to_string();
            }
        }
        self.add(&it.id.name, doc, it.type_parameters.as_deref(), ItemKind::Alias(parts))
    }

    fn enumeration(&self, it: &TSEnumDeclaration) -> ItemKind {
        let variant = |member: &TSEnumMember| {
            let name = member.id.static_name();
            let symbol = self.scoping.get_binding(it.body.scope_id.get()?, name.as_str().into())?;
            let value = match self.scoping.get_enum_member_value(symbol)? {
                ConstantValue::Number(number) => Literal::Number(*number),
                ConstantValue::String(text) => Literal::String(text.to_string()),
            };
            Some(Variant { name: name.to_string(), doc: self.reader.doc(member.span.start).text, value })
        };
        // Only numbers can be computed at run time.
        it.body
            .members
            .iter()
            .map(variant)
            .collect::<Option<_>>()
            .map_or(ItemKind::Alias(Type::Number), ItemKind::Enum)
    }

    fn class(&mut self, class: &Class, doc: &DocComment) -> String {
        let mut members = Vec::new();
        for element in &class.body.body {
            let doc = self.reader.doc(element.span().start);
            let key = element.property_key().filter(|key| !key.is_private_identifier());
            let Some(name) = key.and_then(PropertyKey::static_name) else { continue };
            let kinds = self.member(element, &doc, &mut members);
            let is_hidden = !is_public(element.accessibility()) || doc.text.contains("@private");
            let member = |kind| Member {
                name: name.to_string(),
                doc: doc.text.clone(),
                is_static: element.r#static(),
                kind,
            };
            members.extend(kinds.into_iter().filter(|_| !is_hidden).map(member));
        }
        let parent = class
            .heritage
            .as_ref()
            .map(|it| self.reader.named(it.expression.span(), it.type_arguments.as_deref()));
        let name = class.id.as_ref().map_or("default", |id| id.name.as_str());
        self.add(name, doc, class.type_parameters.as_deref(), ItemKind::Class { parent, members })
    }

    /// A constructor also adds the properties that its parameters declare to `others`.
    fn member(&self, element: &ClassElement, doc: &DocComment, others: &mut Vec<Member>) -> Vec<MemberKind> {
        let property = |kind: ItemKind, is_optional: bool, is_readonly: bool| match kind {
            ItemKind::Function(signature) => vec![MemberKind::Method(signature)],
            ItemKind::Variable(of) => {
                let of = if is_optional { Type::Union(vec![of, Type::Undefined]) } else { of };
                [MemberKind::Getter(of.clone())]
                    .into_iter()
                    .chain((!is_readonly).then_some(MemberKind::Setter(of)))
                    .collect()
            }
            _ => Vec::new(),
        };
        let method = match element {
            ClassElement::PropertyDefinition(it) => {
                return property(
                    self.value(it.type_annotation.as_deref(), it.value.as_ref(), doc),
                    it.optional,
                    it.readonly,
                );
            }
            ClassElement::AccessorProperty(it) => {
                return property(
                    self.value(it.type_annotation.as_deref(), it.value.as_ref(), doc),
                    false,
                    false,
                );
            }
            ClassElement::MethodDefinition(it) if it.value.body.is_some() || it.r#type.is_abstract() => it,
            _ => return Vec::new(),
        };
        let signature = self.signature(callable(&method.value), doc);
        for (syntax, field) in method.value.params.items.iter().zip(&signature.parameters) {
            if (syntax.readonly || syntax.accessibility.is_some()) && is_public(syntax.accessibility) {
                let kinds = property(ItemKind::Variable(field.of.clone()), syntax.optional, syntax.readonly);
                others.extend(kinds.into_iter().map(|kind| Member {
                    name: field.name.clone(),
                    doc: field.doc.clone(),
                    is_static: false,
                    kind,
                }));
            }
        }
        vec![match method.kind {
            MethodDefinitionKind::Constructor => MemberKind::Constructor(signature),
            MethodDefinitionKind::Method => MemberKind::Method(signature),
            MethodDefinitionKind::Get => {
                MemberKind::Getter(doc.type_of(&self.reader, &["type"]).unwrap_or(signature.result))
            }
            MethodDefinitionKind::Set => {
                MemberKind::Setter(signature.parameters.first().map_or(Type::Any, |it| it.of.clone()))
            }
        }]
    }
}
