//! Rust enums for TypeScript's enums and unions.

use jsmelt_front::typings::{Field, Literal, Type, Variant};

use super::expand::members;
use super::text::{ALLOW, SERDE, TypeNames, doc, pascal_case};
use super::types::{Generator, VALUE, word_for};

/// How the members of a union are told apart.
pub enum Form {
    Literals,
    /// By the string in this field.
    Tagged(String),
    /// By trying each.
    Untagged,
}

fn word_for_literal(literal: &Literal) -> String {
    match literal {
        Literal::String(text) if text.is_empty() => "Empty".to_owned(),
        Literal::String(text) => text.clone(),
        Literal::Number(number) => number.to_string().replace('-', "minus "),
        Literal::Bool(truth) => truth.to_string(),
    }
}

/// The primitive type that a literal belongs to, or else the type itself.
fn widened(of: &Type) -> &Type {
    match of {
        Type::Literal(Literal::String(_)) => &Type::String,
        Type::Literal(Literal::Number(_)) => &Type::Number,
        Type::Literal(Literal::Bool(_)) => &Type::Boolean,
        other => other,
    }
}

fn are_alike(types: &[Type]) -> bool {
    types.iter().all(|it| widened(it) == widened(&types[0]))
}

impl Generator {
    /// The strings that a field of an object type can have, if it is one of those.
    fn tags_of(&mut self, of: &Type, name: &str) -> Option<Vec<String>> {
        let Type::Object(fields, None) = of else { return None };
        let field = fields.iter().find(|field| field.name == name && !field.is_optional)?;
        let text = |it| if let Type::Literal(Literal::String(text)) = it { Some(text) } else { None };
        members(self.files.expand(&field.of)).into_iter().map(text).collect()
    }

    fn is_tag(&mut self, types: &[Type], name: &str) -> bool {
        let tags = types
            .iter()
            .map(|it| self.tags_of(it, name))
            .collect::<Option<Vec<_>>>()
            .map(|tags| tags.concat());
        tags.is_some_and(|tags| {
            tags.iter().enumerate().all(|(position, tag)| !tags[..position].contains(tag))
        })
    }

    /// None for an expanded union that becomes no enum.
    pub fn form_of(&mut self, types: &[Type]) -> Option<Form> {
        let is_literal = |it: &Type| matches!(it, Type::Literal(_));
        match types {
            _ if types.iter().any(|it| matches!(it, Type::Null | Type::Undefined)) || types.is_empty() => {
                None
            }
            [Type::Literal(Literal::Bool(_)), Type::Literal(Literal::Bool(_))] => None,
            _ if types.iter().all(is_literal) => Some(Form::Literals),
            _ if are_alike(types) => None,
            [Type::Object(fields, _), ..]
                if let Some(tag) = fields.iter().find(|it| self.is_tag(types, &it.name)) =>
            {
                Some(Form::Tagged(tag.name.clone()))
            }
            _ => (!self.has_handles(&Type::Union(types.to_vec()))).then_some(Form::Untagged),
        }
    }

    /// The type for a union that becomes no enum.
    pub fn common_type(&mut self, types: Vec<Type>) -> String {
        match types.first().filter(|_| are_alike(&types)) {
            Some(first) => self.owned(widened(first), ""),
            None => VALUE.to_owned(),
        }
    }

    /// `head` has the attributes, and `written` is the union before it was expanded to `types`.
    pub fn enumeration(
        &mut self,
        name: &str,
        comment: &str,
        head: &str,
        written: &Type,
        types: Vec<Type>,
    ) -> String {
        let (form, variants) = match self.form_of(&types) {
            Some(Form::Tagged(tag)) if self.has_handles(&Type::Union(types.clone())) => (
                format!("rename = {:?}", format!("$jsmelt::tag:{tag}")),
                self.tagged(name, &tag, written, &types),
            ),
            Some(Form::Tagged(tag)) => (format!("tag = {tag:?}"), self.tagged(name, &tag, written, &types)),
            Some(Form::Untagged) => ("untagged".to_owned(), self.untagged(name, written, types)),
            _ => {
                let variant = |it| match it {
                    Type::Literal(value) => {
                        Some(Variant { name: word_for_literal(&value), doc: String::new(), value })
                    }
                    _ => None,
                };
                return self.literal_enum(
                    name,
                    comment,
                    &Vec::from_iter(types.into_iter().filter_map(variant)),
                );
            }
        };
        format!("{head}{SERDE}#[serde({form})]\npub enum {name} {{\n{variants}}}\n")
    }

    /// The member of a written union that has a name and expands to this type.
    fn source_of(&mut self, written: &Type, expanded: &Type) -> Option<Type> {
        members(written.clone())
            .into_iter()
            .find(|it| matches!(it, Type::Named(..)) && self.files.expand(it) == *expanded)
    }

    fn tagged(&mut self, name: &str, tag: &str, written: &Type, types: &[Type]) -> String {
        let (mut names, mut rust) = (TypeNames::default(), String::new());
        for member in types {
            let Type::Object(fields, _) = member else { continue };
            let (tags, fields): (Vec<Field>, Vec<Field>) =
                fields.iter().cloned().partition(|field| field.name == tag);
            let comment = match self.source_of(written, member) {
                Some(Type::Named(source, _)) => {
                    self.files.find(&source).map(|(id, _)| self.files.item(id).doc.clone())
                }
                _ => tags.first().map(|tag| tag.doc.clone()),
            };
            for value in self.tags_of(member, tag).unwrap_or_default() {
                let variant = names.fresh(&value);
                let fields = self.fields(&format!("{name}{variant}"), &fields, None, "");
                rust += &format!(
                    "{}#[serde(rename = {value:?})]\n{variant} {{\n{fields}}},\n",
                    doc(comment.as_deref().unwrap_or_default())
                );
            }
        }
        rust
    }

    /// serde takes the first variant that fits, so the narrower ones go first.
    fn untagged(&mut self, name: &str, written: &Type, types: Vec<Type>) -> String {
        let (literals, mut others): (Vec<_>, Vec<_>) =
            types.into_iter().partition(|it| matches!(it, Type::Literal(_)));
        others.sort_by_key(|it| match it {
            Type::Object(fields, _) => (
                1,
                usize::MAX - fields.iter().filter(|it| !it.is_optional).count(),
                usize::MAX - fields.len(),
            ),
            _ => (0, 0, 0),
        });
        let (mut names, mut rust) = (TypeNames::default(), String::new());
        if !literals.is_empty() {
            rust += &format!(
                "{}({}),\n",
                names.fresh("Literal"),
                self.owned(&Type::Union(literals), &format!("{name}Literal"))
            );
        }
        for member in others {
            let member = self.source_of(written, &member).unwrap_or(member);
            let variant = names.fresh(&match &member {
                Type::Object(fields, _)
                    if let Some(first) = fields.iter().find(|it| !matches!(it.of, Type::Literal(_))) =>
                {
                    pascal_case(&first.name)
                }
                other => word_for(other),
            });
            rust += &format!("{variant}({}),\n", self.boxed(&member, &format!("{name}{variant}")));
        }
        rust
    }

    pub fn literal_enum(&mut self, name: &str, comment: &str, variants: &[Variant]) -> String {
        let (mut names, mut declared, mut pairs) = (TypeNames::default(), String::new(), String::new());
        for Variant { name: wish, doc: comment, value } in variants {
            let variant = names.fresh(wish);
            declared += &format!("{}{variant},\n", doc(comment));
            pairs += &match value {
                Literal::String(text) => format!("{variant} = String({text:?}), "),
                Literal::Number(number) if number.is_finite() => format!("{variant} = Number({number:?}), "),
                Literal::Number(number) => {
                    format!("{variant} = Number(f64::from_bits({})), ", number.to_bits())
                }
                Literal::Bool(truth) => format!("{variant} = Bool({truth}), "),
            };
        }
        format!(
            "{}{ALLOW}#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\npub enum {name} {{\n{declared}}}\n\
             ::jsmelt::literal_enum!({name}: {pairs});\n",
            doc(comment)
        )
    }
}
