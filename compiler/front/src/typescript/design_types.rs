//! Works out what `emitDecoratorMetadata` records: for each annotation of a decorated class or member,
//! the constructor that stands for it at run time.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SymbolId};
use oxc_span::Span;
use oxc_syntax::constant_value::ConstantValue;
use rustc_hash::{FxHashMap, FxHashSet};

/// Aliases may refer to each other in a circle.
const DEEPEST_ALIAS: u32 = 16;

/// A variable and the properties to read from it, or with no name `undefined`. It may prove to have
/// no value, if it comes from another file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DesignType<'a>(pub Vec<&'a str>);

pub(crate) enum MetadataEntry<'a> {
    Type(DesignType<'a>),
    Parameters(Vec<DesignType<'a>>),
    Result(DesignType<'a>),
}

#[derive(Default)]
pub(crate) struct Metadata<'a> {
    /// By the span of the class or member.
    entries: FxHashMap<Span, Vec<MetadataEntry<'a>>>,
    /// The imports that only metadata uses, which may therefore name types.
    pub imports: FxHashSet<&'a str>,
}

impl<'a> MetadataEntry<'a> {
    pub fn key(&self) -> &'static str {
        match self {
            MetadataEntry::Type(_) => "design:type",
            MetadataEntry::Parameters(_) => "design:paramtypes",
            MetadataEntry::Result(_) => "design:returntype",
        }
    }

    pub fn types(&self) -> &[DesignType<'a>] {
        match self {
            MetadataEntry::Type(only) | MetadataEntry::Result(only) => std::slice::from_ref(only),
            MetadataEntry::Parameters(types) => types,
        }
    }
}

impl<'a> Metadata<'a> {
    pub fn of(program: &Program<'a>, scoping: &Scoping, ignores_null: bool) -> Self {
        let mut declarations = Declarations::default();
        declarations.visit_program(program);
        let serializer = Serializer { scoping, declarations: &declarations, ignores_null };
        let entries: FxHashMap<_, _> =
            declarations.classes.iter().flat_map(|class| serializer.class(class)).collect();
        let is_only_a_type = |name: &&str| {
            scoping.get_root_binding((*name).into()).is_some_and(|symbol| {
                scoping.symbol_flags(symbol).is_import()
                    && !scoping.get_resolved_references(symbol).any(|reference| reference.is_value())
            })
        };
        let types = entries.values().flatten().flat_map(MetadataEntry::types);
        let imports = types.filter_map(|it| it.0.first().copied()).filter(is_only_a_type).collect();
        Metadata { entries, imports }
    }

    pub fn entries(&self, owner: Span) -> &[MetadataEntry<'a>] {
        self.entries.get(&owner).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
struct Declarations<'a> {
    classes: Vec<&'a Class<'a>>,
    aliases: FxHashMap<SymbolId, &'a TSType<'a>>,
    callable_interfaces: FxHashSet<SymbolId>,
}

fn is_callable(members: &[TSSignature]) -> bool {
    members.iter().any(|member| matches!(member, TSSignature::TSCallSignatureDeclaration(_)))
}

impl<'a> Visit<'a> for Declarations<'a> {
    fn visit_class(&mut self, it: &Class<'a>) {
        self.classes.push(self.alloc(it));
        walk::walk_class(self, it);
    }

    fn visit_ts_type_alias_declaration(&mut self, it: &TSTypeAliasDeclaration<'a>) {
        self.aliases.insert(it.id.symbol_id(), self.alloc(&it.type_annotation));
    }

    fn visit_ts_interface_declaration(&mut self, it: &TSInterfaceDeclaration<'a>) {
        self.callable_interfaces.extend(is_callable(&it.body.body).then(|| it.id.symbol_id()));
    }
}

struct Serializer<'a, 's> {
    scoping: &'s Scoping,
    declarations: &'s Declarations<'a>,
    ignores_null: bool,
}

fn global(name: &str) -> DesignType<'_> {
    DesignType(vec![name])
}

fn has_decorated_parameter(function: &Function) -> bool {
    function.params.items.iter().any(|parameter| !parameter.decorators.is_empty())
}

impl<'a> Serializer<'a, '_> {
    fn class(&self, class: &Class<'a>) -> Vec<(Span, Vec<MetadataEntry<'a>>)> {
        let of_field = |annotation: Option<&TSTypeAnnotation<'a>>| {
            vec![MetadataEntry::Type(self.annotation(annotation))]
        };
        let of_element = |element: &ClassElement<'a>| match element {
            ClassElement::MethodDefinition(method) if method.value.body.is_none() => None,
            ClassElement::MethodDefinition(method) if method.kind.is_constructor() => {
                (!class.decorators.is_empty() || has_decorated_parameter(&method.value))
                    .then(|| (class.span, vec![self.parameters(&method.value)]))
            }
            ClassElement::MethodDefinition(method) => (!method.decorators.is_empty()
                || has_decorated_parameter(&method.value))
            .then(|| (method.span, self.method(class, method))),
            ClassElement::PropertyDefinition(it) if !it.decorators.is_empty() => {
                Some((it.span, of_field(it.type_annotation.as_deref())))
            }
            ClassElement::AccessorProperty(it) if !it.decorators.is_empty() => {
                Some((it.span, of_field(it.type_annotation.as_deref())))
            }
            _ => None,
        };
        class.body.body.iter().filter_map(of_element).collect()
    }

    fn method(&self, class: &Class<'a>, method: &MethodDefinition<'a>) -> Vec<MetadataEntry<'a>> {
        let function = &method.value;
        if method.kind == MethodDefinitionKind::Method {
            let result = match &function.return_type {
                Some(annotation) => self.annotation(Some(annotation)),
                None if function.r#async => global("Promise"),
                None => DesignType::default(),
            };
            return vec![
                MetadataEntry::Type(global("Function")),
                self.parameters(function),
                MetadataEntry::Result(result),
            ];
        }
        let half = |kind| {
            class.body.body.iter().find_map(|element| match element {
                ClassElement::MethodDefinition(it) if it.kind == kind && it.r#static == method.r#static => {
                    (it.key.static_name() == method.key.static_name()).then_some(&it.value)
                }
                _ => None,
            })
        };
        let (getter, setter) = (half(MethodDefinitionKind::Get), half(MethodDefinitionKind::Set));
        let annotation = (setter.and_then(|it| it.params.items.first()?.type_annotation.as_deref()))
            .or_else(|| getter?.return_type.as_deref());
        vec![MetadataEntry::Type(self.annotation(annotation)), self.parameters(setter.unwrap_or(function))]
    }

    fn parameters(&self, function: &Function<'a>) -> MetadataEntry<'a> {
        let named = function.params.items.iter().map(|it| self.annotation(it.type_annotation.as_deref()));
        let rest = function.params.rest.iter().map(|rest| {
            let element = rest.type_annotation.as_ref().and_then(|it| match &it.type_annotation {
                TSType::TSArrayType(array) => Some(&array.element_type),
                TSType::TSTypeReference(reference) => reference.type_arguments.as_ref()?.params.first(),
                _ => None,
            });
            element.map_or(global("Object"), |element| self.of_type(element, 0))
        });
        MetadataEntry::Parameters(named.chain(rest).collect())
    }

    fn annotation(&self, annotation: Option<&TSTypeAnnotation<'a>>) -> DesignType<'a> {
        annotation.map_or(global("Object"), |it| self.of_type(&it.type_annotation, 0))
    }

    fn of_type(&self, node: &TSType<'a>, depth: u32) -> DesignType<'a> {
        use TSType::*;
        global(match node {
            TSVoidKeyword(_) | TSUndefinedKeyword(_) | TSNullKeyword(_) | TSNeverKeyword(_) => {
                return DesignType::default();
            }
            TSTypePredicate(it) if it.asserts => return DesignType::default(),
            TSParenthesizedType(it) => return self.of_type(&it.type_annotation, depth),
            TSTypeOperatorType(it) if it.operator == TSTypeOperatorOperator::Readonly => {
                return self.of_type(&it.type_annotation, depth);
            }
            TSUnionType(it) => return self.common(&it.types, depth),
            TSIntersectionType(it) => return self.common(&it.types, depth),
            TSConditionalType(it) => return self.common([&it.true_type, &it.false_type], depth),
            TSTypeReference(it) => return self.reference(&it.type_name, depth).unwrap_or(global("Object")),
            TSTypeLiteral(it) if depth > 0 && is_callable(&it.members) => "Function",
            TSFunctionType(_) | TSConstructorType(_) => "Function",
            TSArrayType(_) | TSTupleType(_) => "Array",
            TSBooleanKeyword(_) | TSTypePredicate(_) => "Boolean",
            TSStringKeyword(_) | TSTemplateLiteralType(_) => "String",
            TSNumberKeyword(_) => "Number",
            TSBigIntKeyword(_) => "BigInt",
            TSSymbolKeyword(_) => "Symbol",
            TSLiteralType(it) => match &it.literal {
                TSLiteral::BooleanLiteral(_) => "Boolean",
                TSLiteral::NumericLiteral(_) | TSLiteral::UnaryExpression(_) => "Number",
                TSLiteral::BigIntLiteral(_) => "BigInt",
                TSLiteral::StringLiteral(_) | TSLiteral::TemplateLiteral(_) => "String",
            },
            _ => "Object",
        })
    }

    /// What all the members of a union agree on.
    fn common<'t>(&self, members: impl IntoIterator<Item = &'t TSType<'a>>, depth: u32) -> DesignType<'a>
    where
        'a: 't,
    {
        let counts = |member: &&TSType| match member {
            TSType::TSNeverKeyword(_) => false,
            TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_) => !self.ignores_null,
            _ => true,
        };
        let mut types = members.into_iter().filter(counts).map(|member| self.of_type(member, depth));
        let first = types.next().unwrap_or_default();
        if types.all(|other| other == first) { first } else { global("Object") }
    }

    fn reference(&self, mut name: &TSTypeName<'a>, depth: u32) -> Option<DesignType<'a>> {
        let mut path = Vec::new();
        let root = loop {
            match name {
                TSTypeName::IdentifierReference(root) => break root,
                TSTypeName::QualifiedName(qualified) => {
                    path.insert(0, qualified.right.name.as_str());
                    name = &qualified.left;
                }
                TSTypeName::ThisExpression(_) => return None,
            }
        };
        path.insert(0, if root.name == "ReadonlyArray" { "Array" } else { root.name.as_str() });
        let Some(symbol) = self.scoping.get_reference(root.reference_id.get()?).symbol_id() else {
            return Some(DesignType(path));
        };
        if let Some(alias) = self.declarations.aliases.get(&symbol) {
            // An alias of a class has no constructor of its own.
            let aliased = (depth < DEEPEST_ALIAS).then(|| self.of_type(alias, depth + 1))?;
            let kinds = ["Function", "Array", "Boolean", "String", "Number", "BigInt", "Symbol"];
            return aliased.0.first().is_none_or(|name| kinds.contains(name)).then_some(aliased);
        }
        if let Some(bodies) = self.scoping.get_enum_body_scopes(symbol) {
            let members = bodies.iter().flat_map(|&body| self.scoping.iter_bindings_in(body));
            let is_text =
                |member| matches!(self.scoping.get_enum_member_value(member), Some(ConstantValue::String(_)));
            let (texts, numbers): (Vec<_>, Vec<_>) = members.partition(|&member| is_text(member));
            return if texts.is_empty() {
                Some(global("Number"))
            } else {
                numbers.is_empty().then(|| global("String"))
            };
        }
        let flags = self.scoping.symbol_flags(symbol);
        match flags.is_value() && !flags.is_type_import() {
            true => Some(DesignType(path)),
            false => self.declarations.callable_interfaces.contains(&symbol).then(|| global("Function")),
        }
    }
}
