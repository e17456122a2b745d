//! Which loads of Node's modules, and which globals, are only ever asked for members by name.
//!
//! Unlike the rest of [`Uses`](super::Uses) this must not guess: the members that nothing names may be left out.

use std::collections::BTreeSet;

use jsmelt_ir::{Span, is_builtin};
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJs, walk_js as walk};
use oxc_semantic::{Scoping, SymbolId};
use oxc_span::GetSpan;
use rustc_hash::FxHashSet;

use crate::ir_span;
use crate::scope::imported_name;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Containment {
    /// The specifiers of the loads whose value goes nowhere whole.
    pub loads: Vec<Span>,
    /// The globals whose value may.
    pub loose_globals: BTreeSet<String>,
}

/// The members that are as good as the module itself, or as a module of their own.
const WHOLES: [&str; 3] = ["default", "promises", "posix"];

struct Finder<'s> {
    scoping: &'s Scoping,
    /// The expressions whose parents only take named members of them.
    contained: FxHashSet<oxc_span::Span>,
    /// Each load's specifier, with the variables that hold the module.
    loads: Vec<(Span, Vec<SymbolId>)>,
    loose_variables: FxHashSet<SymbolId>,
    loose_globals: BTreeSet<String>,
}

/// `exported` has the names of the variables that a module exports.
pub(super) fn find(program: &Program, scoping: &Scoping, exported: &BTreeSet<&str>) -> Containment {
    let mut finder = Finder {
        scoping,
        contained: FxHashSet::default(),
        loads: Vec::new(),
        loose_variables: exported.iter().filter_map(|&name| scoping.get_root_binding(name.into())).collect(),
        loose_globals: BTreeSet::new(),
    };
    finder.visit_program(program);
    let Finder { loads, loose_variables, loose_globals, .. } = finder;
    let is_contained = |holders: &[SymbolId]| {
        let is_seen_by_eval =
            |&holder| scoping.scope_flags(scoping.symbol_scope_id(holder)).contains_direct_eval();
        !holders.iter().any(|holder| loose_variables.contains(holder) || is_seen_by_eval(holder))
    };
    let loads =
        loads.into_iter().filter(|(_, holders)| is_contained(holders)).map(|(span, _)| span).collect();
    Containment { loads, loose_globals }
}

fn required_specifier(expression: &Expression) -> Option<Span> {
    let Expression::CallExpression(call) = expression.get_inner_expression() else { return None };
    call.common_js_require().filter(|it| is_builtin(&it.value)).map(|it| ir_span(it.span))
}

fn takes_only_named(pattern: &ObjectPattern) -> bool {
    let is_named = |it: &BindingProperty| it.key.static_name().is_some_and(|name| !WHOLES.contains(&&*name));
    pattern.rest.is_none() && pattern.properties.iter().all(is_named)
}

impl Finder<'_> {
    fn contain(&mut self, expression: &Expression) {
        match required_specifier(expression) {
            Some(specifier) => self.loads.push((specifier, Vec::new())),
            None if expression.get_inner_expression().is_identifier_reference() => {
                self.contained.insert(expression.get_inner_expression().span());
            }
            None => {}
        }
    }
}

impl<'a> VisitJs<'a> for Finder<'_> {
    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        if !WHOLES.contains(&it.property.name.as_str()) {
            self.contain(&it.object);
        }
        walk::walk_static_member_expression(self, it);
    }

    fn visit_unary_expression(&mut self, it: &UnaryExpression<'a>) {
        self.contain(&it.argument);
        walk::walk_unary_expression(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        match (&it.id, &it.init) {
            (BindingPattern::ObjectPattern(pattern), Some(init)) if takes_only_named(pattern) => {
                self.contain(init)
            }
            (BindingPattern::BindingIdentifier(id), Some(init)) => {
                let holder = required_specifier(init).zip(id.symbol_id.get());
                self.loads.extend(holder.map(|(specifier, holder)| (specifier, vec![holder])));
            }
            _ => {}
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        let is_whole =
            |it: &&ImportDeclarationSpecifier| imported_name(it).is_none_or(|name| WHOLES.contains(&name));
        let holders = it.specifiers.iter().flatten().filter(is_whole).map(|it| it.local().symbol_id.get());
        self.loads.extend(holders.collect::<Option<_>>().map(|holders| (ir_span(it.source.span), holders)));
    }

    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        if self.contained.remove(&it.span) {
            return;
        }
        match it.reference_id.get().and_then(|reference| self.scoping.get_reference(reference).symbol_id()) {
            Some(variable) => _ = self.loose_variables.insert(variable),
            None if self.loose_globals.contains(it.name.as_str()) => {}
            None => _ = self.loose_globals.insert(it.name.to_string()),
        }
    }
}
