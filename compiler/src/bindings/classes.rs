//! A script's class as a Rust handle with methods.

use std::mem::discriminant;

use jsmelt_front::typings::{ItemKind, Member, MemberKind, Signature, Type};

use super::files::ItemId;
use super::functions::Callee;
use super::text::{ALLOW, SERDE, doc};
use super::types::Generator;
use crate::emit::names::Names;

impl Generator {
    /// Its own members, and then those that it inherits.
    fn members_of(&mut self, class: ItemId) -> Vec<Member> {
        let (mut all, mut seen, mut next) = (Vec::<Member>::new(), Vec::new(), Some((class, Vec::new())));
        while let Some((id, arguments)) = next.take().filter(|(id, _)| !seen.contains(id)) {
            let ItemKind::Class { parent, members } = self.files.item(id).kind.clone() else { break };
            let bindings = self.files.bindings(id, &arguments);
            for member in members {
                let kind = match &member.kind {
                    MemberKind::Constructor(signature) => {
                        MemberKind::Constructor(signature.substitute(&bindings))
                    }
                    MemberKind::Method(signature) => MemberKind::Method(signature.substitute(&bindings)),
                    MemberKind::Getter(of) => MemberKind::Getter(of.substitute(&bindings)),
                    MemberKind::Setter(of) => MemberKind::Setter(of.substitute(&bindings)),
                };
                let hides = |it: &Member| {
                    (&it.name, it.is_static, discriminant(&it.kind))
                        == (&member.name, member.is_static, discriminant(&kind))
                };
                if !all.iter().any(hides) {
                    all.push(Member { kind, ..member });
                }
            }
            seen.push(id);
            if let Some(Type::Named(name, arguments)) = parent.map(|parent| parent.substitute(&bindings)) {
                next = self.files.find(&name).map(|(parent, _)| (parent, arguments));
            }
        }
        if !all.iter().any(|it| matches!(it.kind, MemberKind::Constructor(_))) {
            let kind =
                MemberKind::Constructor(Signature { parameters: Vec::new(), rest: None, result: Type::Any });
            all.push(Member { name: "constructor".to_owned(), doc: String::new(), is_static: false, kind });
        }
        all
    }

    /// Only an exported class has its constructor and its static members.
    pub fn class(&mut self, name: &str, id: ItemId) -> String {
        let export = self.exports.iter().find(|(_, it)| *it == Some(id)).map(|(export, _)| export.clone());
        let constructor = export
            .as_ref()
            .map(|export| format!("self::exports(cx)?.get::<::jsmelt::Object>(cx, {export:?})?"));
        let (mut names, mut functions) = (Names::for_users(), String::new());
        names.fresh("new", "new");
        for Member { name: key, doc: comment, is_static, kind } in self.members_of(id) {
            let (owner, hint) = (constructor.as_deref().filter(|_| is_static), format!("{name} {key}"));
            let mut function = |wish: &str| names.fresh(wish, "member").to_string();
            functions += &match (&kind, &export) {
                (MemberKind::Constructor(signature), Some(export)) => {
                    self.caller("new", name, &comment, signature, Callee::Constructor(export))
                }
                (MemberKind::Constructor(_), None) => continue,
                (_, None) if is_static => continue,
                (MemberKind::Method(signature), _) => {
                    self.caller(&function(&key), &hint, &comment, signature, Callee::Method(owner, &key))
                }
                (MemberKind::Getter(of), _) => self.getter(&function(&key), &key, &comment, of, owner),
                (MemberKind::Setter(of), _) => {
                    self.setter(&function(&format!("set {key}")), &key, &comment, of, owner)
                }
            };
        }
        format!(
            "{}{ALLOW}#[derive(Clone, Debug)]\n{SERDE}#[serde(transparent)]\npub struct {name}(pub ::jsmelt::Object);\n\
             impl ::jsmelt::Trace for {name} {{\nfn trace(&self, tracer: &mut ::jsmelt::Tracer<'_>) {{\n\
             ::jsmelt::Trace::trace(&self.0, tracer);\n}}\n}}\n{ALLOW}impl {name} {{\n{functions}}}\n",
            doc(&self.files.item(id).doc)
        )
    }
}
