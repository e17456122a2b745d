//! The attribute `#[js(…)]`, on the members of a class or a host module.

use syn::{Attribute, Ident, ImplItem, Item, LitStr, Result};

#[derive(Default)]
pub struct Options {
    pub name: Option<String>,
    flags: Vec<Ident>,
}

impl Options {
    /// `allowed` lists the flags that mean something here.
    pub fn read(attributes: &[Attribute], allowed: &[&str]) -> Result<Options> {
        let mut options = Options::default();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("js")) {
            attribute.parse_nested_meta(|meta| {
                match meta.path.get_ident() {
                    Some(word) if word == "name" => {
                        options.name = Some(meta.value()?.parse::<LitStr>()?.value())
                    }
                    Some(word) if allowed.iter().any(|flag| word == flag) => options.flags.push(word.clone()),
                    _ => {
                        return Err(
                            meta.error(format!("expected `{}` or `name = \"…\"`", allowed.join("`, `")))
                        );
                    }
                }
                Ok(())
            })?;
        }
        Ok(options)
    }

    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|word| word == flag)
    }

    pub fn flags(&self) -> &[Ident] {
        &self.flags
    }
}

pub fn camel_case(name: &str) -> String {
    let name = name.trim_start_matches("r#");
    let mut words = name.split('_').filter(|word| !word.is_empty());
    words.next().unwrap_or(name).to_owned() + &words.map(capitalized).collect::<String>()
}

pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Removes the attributes, which rustc does not know.
pub fn strip(item: &mut Item) {
    let lists: Vec<&mut Vec<Attribute>> = match item {
        Item::Struct(it) => it.fields.iter_mut().map(|field| &mut field.attrs).collect(),
        Item::Impl(it) => (it.items.iter_mut())
            .filter_map(|member| match member {
                ImplItem::Fn(it) => Some(&mut it.attrs),
                ImplItem::Const(it) => Some(&mut it.attrs),
                _ => None,
            })
            .collect(),
        _ => Vec::new(),
    };
    lists.into_iter().for_each(|list| list.retain(|it| !it.path().is_ident("js")));
}
