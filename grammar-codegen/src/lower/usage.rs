//! Finds the rules and tokens that no entry reaches.

use super::names::{Names, Symbol};
use super::resolve::Mention;
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, RuleMistake};
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec};
use crate::model::RuleNameId;
use crate::syntax::ast::{Module, RustAttributes};

/// Goes by the rules of rustc's `dead_code`, which is how the macro's users hear of these.
pub fn report_unused(
    module: &Module,
    names: &Names,
    mentions: &IdVec<RuleNameId, Vec<Mention>>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if module.attributes.rust.allows_dead_code || diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    let is_excused = |attributes: &RustAttributes, name: &str| attributes.allows_dead_code || name.starts_with('_');
    let rule_of = |mention: &Mention| if let Symbol::Rule(rule) = mention.symbol { Some(rule) } else { None };
    let graph: Graph<RuleNameId> =
        mentions.iter().map(|mentions| mentions.iter().filter_map(rule_of).collect()).collect();
    let rules = || graph.ids().map(|id| (id, &module.rules[id.index()]));
    let roots = rules().filter(|(_, rule)| rule.visibility.is_some() || is_excused(&rule.attributes, &rule.name.text));
    let used_rules = graph::reachable(&graph, roots.map(|(id, _)| id));

    let token_of = |mention: &Mention| if let Symbol::Token(token) = mention.symbol { Some(token) } else { None };
    let used_tokens: BitSet<_> = used_rules.iter().flat_map(|rule| &mentions[rule]).filter_map(token_of).collect();
    for (token, declaration) in names.declarations.entries().filter(|&(token, _)| !used_tokens.contains(token)) {
        let name = &names.tokens[token].name;
        if let Some(terminal) = declaration.map(|index| &module.terminals[index])
            && let Some(label) = &terminal.label
            && !is_excused(&terminal.attributes, name)
        {
            diagnostics.push(Diagnostic::new(label.span(), RuleMistake::UnusedToken(name.clone())));
        }
    }
    for (_, rule) in rules().filter(|&(id, _)| !used_rules.contains(id)) {
        diagnostics.push(Diagnostic::new(rule.name.span, RuleMistake::UnusedRule(rule.name.text.clone())));
    }
}
