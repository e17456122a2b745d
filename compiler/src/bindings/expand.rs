//! Works out what a type is made of: it follows aliases, merges intersections, and applies `Partial` and the like.

use jsmelt_front::typings::{Field, ItemKind, Literal, Name, Type};

use super::files::{Files, ItemId};

/// A type can be defined by itself.
const MOST_STEPS: usize = 2000;

pub struct Expander<'a> {
    files: &'a mut Files,
    steps_left: usize,
    /// The aliases that are being followed.
    open: Vec<ItemId>,
}

/// The members of a union, or a type as the one member of its own.
pub fn members(expanded: Type) -> Vec<Type> {
    if let Type::Union(members) = expanded { members } else { vec![expanded] }
}

pub fn union(mut members: Vec<Type>) -> Type {
    if members.len() == 1 { members.remove(0) } else { Type::Union(members) }
}

fn keys(expanded: Type) -> Option<Vec<String>> {
    let key = |member| match member {
        Type::Literal(Literal::String(name)) => Some(name),
        Type::Literal(Literal::Number(number)) => Some(number.to_string()),
        _ => None,
    };
    members(expanded).into_iter().map(key).collect()
}

impl Files {
    /// What an item's type parameters stand for.
    pub fn bindings(&self, id: ItemId, arguments: &[Type]) -> Vec<(String, Type)> {
        let mut bindings = Vec::new();
        for (position, (name, default)) in self.item(id).generics.iter().enumerate() {
            let bound = arguments.get(position).cloned().unwrap_or_else(|| default.substitute(&bindings));
            bindings.push((name.clone(), bound));
        }
        bindings
    }

    /// The outermost layer of a type. A class, and a name that cannot be followed, stay as they are.
    pub fn expand(&mut self, of: &Type) -> Type {
        Expander { files: self, steps_left: MOST_STEPS, open: Vec::new() }.expand(of)
    }
}

impl Expander<'_> {
    fn expand(&mut self, of: &Type) -> Type {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return Type::Any };
        self.steps_left = steps_left;
        let expanded = match of {
            Type::Union(types) => {
                let mut all = Vec::new();
                for member in types.iter().flat_map(|it| members(self.expand(it))) {
                    all.extend((!all.contains(&member)).then_some(member));
                }
                Some(union(all))
            }
            Type::Intersection(types) => {
                let parts = Vec::from_iter(types.iter().map(|it| self.expand(it)));
                parts.into_iter().reduce(|left, right| self.intersect(left, right))
            }
            Type::Named(name, arguments) => self.named(name, arguments),
            Type::KeyOf(object) => {
                let keys = self
                    .fields(object)
                    .map(|it| it.into_iter().map(|it| Type::Literal(Literal::String(it.name))));
                Some(keys.map_or(Type::String, |keys| union(keys.collect())))
            }
            Type::Indexed(object, index) => {
                Some(self.indexed(object, index).unwrap_or_else(|| self.failed(object)))
            }
            _ => None,
        };
        expanded.unwrap_or_else(|| of.clone())
    }

    /// What to give where a part of a type is beyond us.
    fn failed(&mut self, part: &Type) -> Type {
        match part {
            Type::Named(name, _) => Type::Unsupported(name.file, name.span),
            Type::Unsupported(..) => part.clone(),
            _ => Type::Any,
        }
    }

    fn fields(&mut self, of: &Type) -> Option<Vec<Field>> {
        if let Type::Object(fields, None) = self.expand(of) { Some(fields) } else { None }
    }

    fn indexed(&mut self, object: &Type, index: &Type) -> Option<Type> {
        let found = match (self.expand(object), self.expand(index)) {
            (Type::Array(element), _) => vec![*element],
            (Type::Tuple(elements), Type::Number) => elements,
            (Type::Object(fields, _), index) => {
                let names = keys(index)?;
                let chosen = fields.into_iter().filter(|field| names.contains(&field.name));
                chosen
                    .flat_map(|it| it.is_optional.then_some(Type::Undefined).into_iter().chain([it.of]))
                    .collect()
            }
            (Type::Union(all), _) => all.iter().map(|it| self.indexed(it, index)).collect::<Option<_>>()?,
            _ => return None,
        };
        (!found.is_empty()).then(|| self.expand(&Type::Union(found)))
    }

    fn intersect(&mut self, left: Type, right: Type) -> Type {
        self.steps_left = self.steps_left.saturating_sub(1);
        match (left, right) {
            _ if self.steps_left == 0 => Type::Any,
            (Type::Union(all), right) => {
                union(all.into_iter().flat_map(|it| members(self.intersect(it, right.clone()))).collect())
            }
            (left, Type::Union(all)) => {
                union(all.into_iter().flat_map(|it| members(self.intersect(left.clone(), it))).collect())
            }
            (Type::Object(mut fields, others), Type::Object(later, more)) => {
                fields.retain(|field| later.iter().all(|other| other.name != field.name));
                Type::Object([fields, later].concat(), more.or(others))
            }
            // A brand, as in `string & { unit: "euro" }`, is not there at run time.
            (
                plain @ (Type::String | Type::Number | Type::Boolean | Type::Literal(_) | Type::Array(_)),
                _,
            )
            | (
                _,
                plain @ (Type::String | Type::Number | Type::Boolean | Type::Literal(_) | Type::Array(_)),
            ) => plain,
            (Type::Opaque | Type::Function, _) | (_, Type::Opaque | Type::Function) => Type::Opaque,
            (Type::Object(..), other) | (other, _) => self.failed(&other),
        }
    }

    fn named(&mut self, name: &Name, arguments: &[Type]) -> Option<Type> {
        let Some((id, member)) = self.files.find(name) else { return self.built_in(&name.path, arguments) };
        let of = match (&self.files.item(id).kind, member) {
            _ if self.open.contains(&id) && arguments.is_empty() => {
                return Some(Type::Unsupported(name.file, name.span));
            }
            (ItemKind::Alias(of) | ItemKind::Variable(of), None) => {
                of.substitute(&self.files.bindings(id, arguments))
            }
            (ItemKind::Enum(variants), member) => {
                let chosen =
                    variants.iter().filter(|variant| member.as_ref().is_none_or(|it| *it == variant.name));
                union(chosen.map(|variant| Type::Literal(variant.value.clone())).collect())
            }
            (ItemKind::Function(_), None) => Type::Function,
            _ => return None,
        };
        self.open.push(id);
        let expanded = self.expand(&of);
        self.open.pop();
        Some(expanded)
    }

    fn built_in(&mut self, name: &str, arguments: &[Type]) -> Option<Type> {
        Some(match (name, arguments) {
            ("Array" | "ReadonlyArray", _) => {
                Type::Array(arguments.first().cloned().unwrap_or(Type::Any).into())
            }
            ("Readonly", [inner]) => self.expand(inner),
            ("String", []) => Type::String,
            ("Number", []) => Type::Number,
            ("Boolean", []) => Type::Boolean,
            ("Object", []) => Type::Opaque,
            ("Function", []) => Type::Function,
            ("Record" | "Object", [key, value]) => match keys(self.expand(key)) {
                Some(names) => {
                    let field =
                        |name| Field { name, doc: String::new(), is_optional: false, of: value.clone() };
                    Type::Object(names.into_iter().map(field).collect(), None)
                }
                None => Type::Object(Vec::new(), Some(value.clone().into())),
            },
            ("Partial" | "Required", [inner]) => {
                let Type::Object(fields, others) = self.expand(inner) else { return None };
                Type::Object(
                    fields.into_iter().map(|it| Field { is_optional: name == "Partial", ..it }).collect(),
                    others,
                )
            }
            ("Pick" | "Omit", [inner, chosen]) => {
                let (mut fields, names) = (self.fields(inner)?, keys(self.expand(chosen))?);
                fields.retain(|field| names.contains(&field.name) == (name == "Pick"));
                Type::Object(fields, None)
            }
            ("NonNullable", [inner]) => union(
                members(self.expand(inner))
                    .into_iter()
                    .filter(|it| !matches!(it, Type::Null | Type::Undefined))
                    .collect(),
            ),
            ("Exclude" | "Extract", [all, chosen]) => {
                let (all, chosen) = (members(self.expand(all)), members(self.expand(chosen)));
                all.iter().chain(&chosen).all(|it| matches!(it, Type::Literal(_))).then_some(())?;
                union(all.into_iter().filter(|it| chosen.contains(it) == (name == "Extract")).collect())
            }
            _ => return None,
        })
    }
}
