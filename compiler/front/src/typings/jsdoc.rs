//! Reads documentation comments: their text, and the tags that give types.

use jsmelt_ir::Span;
use oxc_ast::ast::Comment;

use super::types::Reader;
use super::{Field, Import, Item, ItemKind, Type, Typings};
use crate::ir_span;

#[derive(Default)]
pub(super) struct DocComment {
    /// All but the tags that give types.
    pub text: String,
    tags: Vec<Tag>,
    span: Span,
}

/// `@kind {of} rest`.
struct Tag {
    kind: String,
    of: Option<String>,
    rest: String,
}

const TYPE_TAGS: [&str; 12] = [
    "arg", "argument", "callback", "import", "param", "prop", "property", "return", "returns", "template",
    "type", "typedef",
];

/// The text inside the brackets that `text` starts with, and what follows them.
fn bracketed(text: &str, [open, close]: [char; 2]) -> Option<(&str, &str)> {
    let (inner, mut depth) = (text.strip_prefix(open)?, 1);
    let end = inner.find(|letter| {
        depth += i32::from(letter == open) - i32::from(letter == close);
        depth == 0
    })?;
    Some((&inner[..end], inner[end + 1..].trim_start()))
}

impl Tag {
    fn parse(text: &str) -> Tag {
        let (kind, rest) = text.split_at(text.find(|it: char| !it.is_alphabetic()).unwrap_or(text.len()));
        let (kind, rest) = (kind.to_owned(), rest.trim());
        match bracketed(rest, ['{', '}']) {
            Some((of, rest)) => Tag { kind, of: Some(of.trim().to_owned()), rest: rest.to_owned() },
            None => Tag { kind, of: None, rest: rest.to_owned() },
        }
    }

    fn is(&self, kinds: &[&str]) -> bool {
        kinds.contains(&self.kind.as_str())
    }

    /// The name that follows the type, whether that is in square brackets, and the description.
    fn name(&self) -> (&str, bool, &str) {
        let (name, is_optional, rest) = match bracketed(&self.rest, ['[', ']']) {
            Some((inner, rest)) => (inner.split('=').next().unwrap_or(inner).trim(), true, rest),
            None => {
                let (name, rest) = self.rest.split_once(char::is_whitespace).unwrap_or((&self.rest, ""));
                (name, false, rest)
            }
        };
        (name, is_optional, rest.trim().trim_start_matches("- "))
    }
}

impl DocComment {
    pub fn parse(source: &str, comment: &Comment) -> DocComment {
        let body = comment.content_span().source_text(source);
        let lines = body.lines().map(|line| line.trim_start().strip_prefix('*').unwrap_or(line));
        let text =
            Vec::from_iter(lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())).join("\n");
        let starts_type_tag = |&(at, _): &(usize, &str)| {
            let is_word_start = text[..at].chars().next_back().is_none_or(char::is_whitespace);
            let word = text[at + 1..].split(|it: char| !it.is_alphabetic()).next().unwrap_or_default();
            is_word_start && (TYPE_TAGS.contains(&word) || text[..at].ends_with('\n'))
        };
        let mut bounds = Vec::from_iter(text.match_indices('@').filter(starts_type_tag).map(|(at, _)| at));
        bounds.push(text.len());
        let mut doc =
            DocComment { text: text[..bounds[0]].to_owned(), tags: Vec::new(), span: ir_span(comment.span) };
        for piece in bounds.windows(2).map(|pair| &text[pair[0]..pair[1]]) {
            match Tag::parse(&piece[1..]) {
                tag if tag.is(&TYPE_TAGS) => doc.tags.push(tag),
                _ => doc.text += piece,
            }
        }
        doc.text = doc.text.trim().to_owned();
        doc
    }

    pub fn defines_types(&self) -> bool {
        self.tags.iter().any(|tag| tag.is(&["typedef", "callback", "import"]))
    }

    /// The type of the first tag of one of these kinds.
    pub fn type_of(&self, reader: &Reader, kinds: &[&str]) -> Option<Type> {
        Some(reader.of_comment(self.tags.iter().find(|tag| tag.is(kinds))?.of.as_ref()?, self.span))
    }

    pub fn generics(&self, reader: &Reader) -> Vec<(String, Type)> {
        let mut generics = Vec::new();
        for tag in self.tags.iter().filter(|tag| tag.is(&["template"])) {
            let bound = tag.of.as_ref().map_or(Type::Any, |of| reader.of_comment(of, self.span));
            let names = tag.rest.split(',').filter_map(|name| name.split_whitespace().next());
            generics.extend(names.map(|name| (name.to_owned(), bound.clone())));
        }
        generics
    }

    /// The type of a rest parameter is that of its array.
    pub fn parameters(&self, reader: &Reader) -> Vec<Field> {
        self.fields(reader, self.tags.iter().filter(|tag| tag.is(&["param", "arg", "argument"])))
    }

    fn fields<'a>(&self, reader: &Reader, tags: impl Iterator<Item = &'a Tag>) -> Vec<Field> {
        let mut fields = Vec::new();
        for tag in tags {
            let ((path, is_bracketed, doc), of) = (tag.name(), tag.of.as_deref().unwrap_or("any"));
            let plain = reader.of_comment(of.trim_start_matches("...").trim_end_matches('='), self.span);
            let field = Field {
                name: path.rsplit('.').next().unwrap_or(path).to_owned(),
                doc: doc.to_owned(),
                is_optional: is_bracketed || of.ends_with('='),
                of: if of.starts_with("...") { Type::Array(plain.into()) } else { plain },
            };
            insert(&mut fields, path, field);
        }
        fields
    }

    /// Adds the types that this comment defines, all of which count as exported.
    pub fn define_types(&self, reader: &Reader, typings: &mut Typings) {
        for (position, tag) in self.tags.iter().enumerate() {
            let properties =
                self.tags[position + 1..].iter().take_while(|tag| !tag.is(&["typedef", "callback"]));
            let fields = self.fields(reader, properties.filter(|tag| tag.is(&["property", "prop"])));
            let of = match (tag.kind.as_str(), &tag.of) {
                ("callback", _) => Type::Function,
                ("typedef", _) if !fields.is_empty() => Type::Object(fields, None),
                ("typedef", of) => reader.of_comment(of.as_deref().unwrap_or("object"), self.span),
                ("import", Some(names)) => {
                    let specifier = tag.rest.split(['"', '\'']).nth(1).unwrap_or_default();
                    for words in names.split(',').map(|name| Vec::from_iter(name.split_whitespace())) {
                        let (Some(&name), Some(&local)) = (words.first(), words.last()) else { continue };
                        typings.imports.push(Import {
                            local: local.into(),
                            specifier: specifier.into(),
                            name: Some(name.into()),
                        });
                    }
                    continue;
                }
                _ => continue,
            };
            let (name, _, description) = tag.name();
            let doc = if description.is_empty() { self.text.clone() } else { description.to_owned() };
            typings.items.push(Item {
                name: name.into(),
                doc,
                generics: self.generics(reader),
                kind: ItemKind::Alias(of),
            });
            typings.exports.push((name.into(), name.into()));
        }
    }
}

/// Puts a field at a path such as `options.width` or `lines[].count`.
fn insert(fields: &mut Vec<Field>, path: &str, field: Field) {
    let Some((head, rest)) = path.split_once('.') else { return fields.push(field) };
    let Some(owner) = fields.iter_mut().find(|it| it.name == head.trim_end_matches("[]")) else { return };
    let object = match &mut owner.of {
        Type::Array(element) => &mut **element,
        other => other,
    };
    if !matches!(object, Type::Object(..)) {
        *object = Type::Object(Vec::new(), None);
    }
    if let Type::Object(inner, _) = object {
        insert(inner, rest, field);
    }
}
