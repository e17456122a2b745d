//! Chooses what each closure holds, and which links each scope has.

use std::collections::{BTreeSet, HashMap};

use jsmelt_ir::FunctionId;

use super::survey::{Need, ScopeId, Survey};

pub struct Captures {
    /// What the closures of a function hold: a constant, or a scope. The others hold nothing.
    pub held: HashMap<FunctionId, Need>,
    /// By scope: its links, or `None` if it is never made. The first is its parent, and the rest follow its slots.
    pub links: Vec<Option<Vec<ScopeId>>>,
}

impl Captures {
    pub fn choose(survey: &Survey, entry: FunctionId) -> Captures {
        let mut captures = Captures { held: HashMap::new(), links: vec![None; survey.scopes.len()] };
        captures.visit(survey, entry, false);
        captures
    }

    /// Returns what the function's maker must have at hand.
    fn visit(&mut self, survey: &Survey, id: FunctionId, is_in_coroutine: bool) -> BTreeSet<Need> {
        let body = &survey.bodies[&id];
        let settle = |&need: &Need| match need {
            Need::Slot(scope, slot) if survey.is_constant(scope, slot) => need,
            _ => Need::Whole(need.scope()),
        };
        let mut needs: BTreeSet<Need> = body.uses.iter().map(settle).collect();
        for &child in &body.children {
            needs.extend(self.visit(survey, child, body.is_resumed));
        }
        let own = body.scopes.values().map(|&scope| survey.scope(scope)).filter(|scope| scope.owner == id);
        needs
            .extend(own.filter(|scope| scope.keeps_parent).filter_map(|scope| scope.parent).map(Need::Whole));
        needs.retain(|&need| {
            if let Need::Whole(scope) = need {
                self.make(survey, scope);
            }
            survey.scope(need.scope()).owner != id
        });
        if let (Some(&constant @ Need::Slot(..)), 1, false) = (needs.first(), needs.len(), is_in_coroutine) {
            self.held.insert(id, constant);
            return needs;
        }
        let mut scopes: BTreeSet<ScopeId> = needs.into_iter().map(Need::scope).collect();
        if is_in_coroutine && !scopes.is_empty() {
            scopes.extend(body.captured);
        }
        scopes.iter().for_each(|&scope| _ = self.make(survey, scope));
        if let Some(&innermost) = scopes.last() {
            self.held.insert(id, Need::Whole(innermost));
            // A coroutine finds the others in its frame.
            for &outer in scopes.iter().filter(|_| !body.is_resumed) {
                self.link(survey, innermost, outer);
            }
        }
        scopes.into_iter().map(Need::Whole).collect()
    }

    fn make(&mut self, survey: &Survey, id: ScopeId) -> &mut Vec<ScopeId> {
        let scope = survey.scope(id);
        self.links[id.0].get_or_insert_with(|| Vec::from_iter(scope.parent.filter(|_| scope.keeps_parent)))
    }

    fn link(&mut self, survey: &Survey, from: ScopeId, to: ScopeId) {
        let (scope, links) = (survey.scope(from), self.make(survey, from));
        if from == to || links.contains(&to) {
            return;
        }
        match scope.parent {
            // Its maker may no longer have `to` in a local.
            Some(parent) if survey.bodies[&scope.owner].is_resumed => self.link(survey, parent, to),
            _ => links.push(to),
        }
    }
}
