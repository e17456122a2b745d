//! The layouts of a program: lists of names, in sorted order.
//!
//! One layout *extends* another that is a prefix of it, whether or not their classes are related. Sorting puts
//! a layout's extensions straight after it, so "is one of these" is a test of a range.

use std::collections::BTreeMap;

pub use jsmelt_ir::LayoutId;
use jsmelt_ir::{FunctionRef, SiteId, Text};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldName {
    pub text: Text,
    /// For a private name: the operation that makes it.
    pub private: Option<(FunctionRef, u32)>,
}

#[derive(Debug)]
pub struct Layout {
    /// The class that has it, or else a word for people.
    pub label: String,
    pub fields: Vec<FieldName>,
    /// It and the layouts that extend it.
    pub family: u32,
    pub parent: Option<LayoutId>,
}

#[derive(Default)]
pub struct Layouts(Vec<Layout>);

impl FieldName {
    pub fn public(text: &Text) -> FieldName {
        FieldName { text: text.clone(), private: None }
    }

    pub(super) fn private(text: &Text, function: FunctionRef, site: SiteId) -> FieldName {
        FieldName { text: text.clone(), private: Some((function, site.0)) }
    }
}

fn shared_length(first: &[FieldName], second: &[FieldName]) -> usize {
    first.iter().zip(second).take_while(|(first, second)| first == second).count()
}

impl Layouts {
    /// The layouts of these labelled lists, and one for each prefix at which some of them part.
    pub(super) fn new(mut lists: BTreeMap<Vec<FieldName>, String>) -> Layouts {
        let neighbours = lists.keys().zip(lists.keys().skip(1));
        let prefixes =
            Vec::from_iter(neighbours.map(|(first, second)| first[..shared_length(first, second)].to_vec()));
        for prefix in prefixes.into_iter().filter(|prefix| !prefix.is_empty()) {
            let label = format!("with {}", prefix[prefix.len() - 1].text);
            lists.entry(prefix).or_insert(label);
        }
        let (mut layouts, mut open) = (Vec::<Layout>::new(), Vec::<usize>::new());
        for (fields, label) in lists {
            open.retain(|&outer| fields.starts_with(&layouts[outer].fields));
            open.iter().for_each(|&outer| layouts[outer].family += 1);
            let parent = open.last().map(|&parent| LayoutId(parent as u32));
            open.push(layouts.len());
            layouts.push(Layout { label, fields, family: 1, parent });
        }
        Layouts(layouts)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (LayoutId, &Layout)> {
        (0..).map(LayoutId).zip(&self.0)
    }

    pub fn get(&self, id: LayoutId) -> &Layout {
        &self.0[id.0 as usize]
    }

    pub fn find(&self, fields: &[FieldName]) -> Option<LayoutId> {
        self.0
            .binary_search_by(|layout| layout.fields.as_slice().cmp(fields))
            .ok()
            .map(|at| LayoutId(at as u32))
    }

    /// The layout of an object literal with these names.
    pub fn of_literal<'a>(&self, names: impl Iterator<Item = &'a Text>) -> Option<LayoutId> {
        self.find(&Vec::from_iter(names.map(FieldName::public)))
    }

    pub fn slot(&self, id: LayoutId, name: &FieldName) -> Option<u32> {
        self.get(id).fields.iter().position(|field| field == name).map(|slot| slot as u32)
    }

    fn ancestors(&self, id: LayoutId) -> impl Iterator<Item = LayoutId> {
        std::iter::successors(Some(id), |&id| self.get(id).parent)
    }

    /// The shortest layout that `id` is or extends, and that has this slot.
    pub fn declarer(&self, id: LayoutId, slot: u32) -> LayoutId {
        self.ancestors(id).take_while(|&id| self.get(id).fields.len() > slot as usize).last().unwrap_or(id)
    }

    /// The longest layout that both are or extend.
    pub(super) fn common(&self, first: LayoutId, second: LayoutId) -> Option<LayoutId> {
        self.ancestors(first).find(|&id| (id.0..id.0 + self.get(id).family).contains(&second.0))
    }
}
