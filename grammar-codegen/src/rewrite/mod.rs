//! From the grammar as written to one without left recursion.
//!
//! Each step keeps the language and the trees, but for those that `#[greedy]` gives up. After the last, no nonterminal
//! can reach itself without reading a token, and no two options of one start alike.

mod factor;
mod flatten;
mod greedy;
mod guarded;
mod hidden;
mod left_corner;
mod levels;
mod paull;
#[cfg(test)]
mod tests;

pub use self::flatten::flatten;
use crate::diagnostics::{Diagnostic, RewriteMistake};
use crate::form::{Form, NonterminalId, first_callee};
use crate::graph;
use crate::model::{Elimination, Grammar, RuleId};

/// The most symbols that elimination may add to a grammar. Paull's puts them all into a few functions, which must
/// still compile and fit the stack.
pub fn growth_limit(elimination: Elimination) -> usize {
    match elimination {
        Elimination::LeftCorner => 200_000,
        Elimination::Paull => 50_000,
    }
}

/// Which of a sentence's trees are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parses {
    /// The one that precedence and the order of the choices prefer.
    Preferred,
    /// All that `nonassoc` and `#[greedy]` allow, each by exactly one derivation.
    All,
}

/// What to rewrite a grammar for, and how.
#[derive(Clone)]
pub struct Request {
    pub entries: Vec<RuleId>,
    pub elimination: Elimination,
    /// The rules that Paull's algorithm takes first, in this order.
    pub order: Vec<RuleId>,
}

/// The grammar after each step.
#[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "only the command shows every step"))]
pub struct Rewritten {
    pub elimination: Elimination,
    pub written: Form,
    pub with_precedence: Form,
    /// All left recursion goes through the first symbols of options.
    pub unhidden: Form,
    pub eliminated: Form,
    pub factored: Form,
}

/// A left-recursive group whose rewrite would pass [`growth_limit`].
struct TooLarge(Vec<NonterminalId>);

/// Gives `None`, after an error, if the result would be too large.
pub fn rewrite(grammar: &Grammar, request: &Request, diagnostics: &mut Vec<Diagnostic>) -> Option<Rewritten> {
    let written = Form::written(grammar, &request.entries);
    let with_precedence = step(&written, |form| {
        greedy::extend_to_optional_ends(form);
        levels::assign(grammar, form);
    });
    let mut unhidden = with_precedence.clone();
    if let Err(id) = guarded::move_tests_inward(&mut unhidden) {
        let rule = &grammar.rules[grammar.written_rule(unhidden[id].rule)];
        diagnostics.push(Diagnostic::new(rule.span, RewriteMistake::TestBeforeRecursion { rule: rule.name.clone() }));
        return None;
    }
    unhidden.prune();
    if let Err(id) = greedy::forbid_early_ends(grammar, &mut unhidden) {
        let rule = &grammar.rules[grammar.written_rule(unhidden[id].rule)];
        let mistake = RewriteMistake::TooManyUses { rule: rule.name.clone(), limit: greedy::MAX_USES };
        diagnostics.push(Diagnostic::new(rule.span, mistake));
        return None;
    }
    hidden::expose(&mut unhidden);
    unhidden.prune();
    let (mut eliminated, room) = (unhidden.clone(), growth_limit(request.elimination));
    let outcome = match request.elimination {
        Elimination::LeftCorner => left_corner::eliminate(&mut eliminated, room),
        Elimination::Paull => paull::eliminate(&mut eliminated, &request.order, room),
    };
    if let Err(TooLarge(group)) = outcome {
        let rule = &grammar.rules[unhidden[group[0]].rule];
        let mistake = RewriteMistake::TooLarge {
            rule: rule.name.clone(),
            group: group.len(),
            elimination: request.elimination,
            limit: room,
        };
        diagnostics.push(Diagnostic::new(rule.span, mistake));
        return None;
    }
    eliminated.prune();
    let factored = factored(&eliminated);
    Some(Rewritten { elimination: request.elimination, written, with_precedence, unhidden, eliminated, factored })
}

/// The last two steps again, by the left-corner transform. Gives `None` if the result would be too large.
pub fn by_left_corner(mut unhidden: Form) -> Option<Form> {
    left_corner::eliminate(&mut unhidden, growth_limit(Elimination::LeftCorner)).ok()?;
    unhidden.prune();
    Some(factored(&unhidden))
}

fn factored(eliminated: &Form) -> Form {
    step(eliminated, |form| factor::factor(form, form.nonterminals.ids()))
}

fn step(before: &Form, change: impl FnOnce(&mut Form)) -> Form {
    let mut after = before.clone();
    change(&mut after);
    after.prune();
    after
}

/// The groups of nonterminals that reach each other, or themselves, through first symbols.
fn left_recursive_groups(form: &Form) -> Vec<Vec<NonterminalId>> {
    let first_callees = |options: &[Vec<_>]| options.iter().filter_map(|option| first_callee(option)).collect();
    let graph: graph::Graph<_> = form.nonterminals.iter().map(|member| first_callees(&member.options)).collect();
    let mut groups = graph::components(&graph).members;
    groups.retain(|group| group.len() > 1 || graph[group[0]].contains(&group[0]));
    groups
}
