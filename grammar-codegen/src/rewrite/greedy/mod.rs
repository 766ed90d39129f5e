//! Turns `#[greedy]` into tests of the next token, wherever a rule could end although a greedy alternative can go on.
//!
//! ```text
//! stat = call | "(" N ")"                         stat → call !"(" | "(" N ")"
//! #[greedy] call = call "(" ")" | N               call → call "(" ")" | N
//! ```
//!
//! The later passes know nothing of greed. So it means the same for a tree and a forest, under either elimination, and
//! whichever starts are shared.
//!
//! Whether a rule may end depends on where it is used: on the alternatives that are open beside it, and on what comes
//! after it. So a rule is copied for each such use, and the copies that turn out alike are made one again.

mod facts;
mod merge;
mod optional_ends;
mod siblings;
mod surroundings;

use self::facts::Facts;
use self::merge::{Version, VersionId};
pub use self::optional_ends::extend_to_optional_ends;
use self::siblings::{Siblings, SiblingsId};
use self::surroundings::Surroundings;
use crate::form::{Form, NonterminalId, Site, Symbol, Tokens};
use crate::ids::{Id, IdVec};
use crate::model::Grammar;
use crate::sorted::Interner;

/// The most uses that are told apart. Their number can be exponential, though only in a grammar made for that.
pub const MAX_USES: usize = 200_000;

/// A rule in one place.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    rule: NonterminalId,
    siblings: SiblingsId,
    surroundings: Surroundings,
}

/// Gives a rule that has too many uses, if there is one.
pub fn forbid_early_ends(grammar: &Grammar, form: &mut Form) -> Result<(), NonterminalId> {
    if !form.has_greedy {
        return Ok(());
    }
    let source = form.clone();
    let facts = Facts::new(grammar, &source);
    let mut walk = Walk { facts: &facts, siblings: Siblings::new(&facts), uses: Interner::default() };
    for &start in &source.starts {
        let siblings = walk.siblings.at_start_of(start);
        walk.uses.intern(Use { rule: start, siblings, surroundings: Surroundings::none(&facts, start) });
    }
    let mut versions: IdVec<VersionId, Version> = IdVec::default();
    while versions.len() < walk.uses.values().len() {
        let used = walk.uses[VersionId::new(versions.len())].clone();
        if versions.len() > MAX_USES {
            return Err(used.rule);
        }
        let mut version = Version { original: used.rule, options: Vec::new(), callees: Vec::new() };
        let own = used.surroundings.with_growth(walk.siblings.growth_of(used.siblings, used.rule));
        for option in 0..source[used.rule].options.len() {
            version.options.push(walk.restricted(form, &used, &own, option, &mut version.callees));
        }
        versions.push(version);
    }
    merge::install(form, &versions);
    Ok(())
}

struct Walk<'a> {
    facts: &'a Facts<'a>,
    siblings: Siblings<'a>,
    uses: Interner<VersionId, Use>,
}

impl Walk<'_> {
    /// An option of the rule of `used`, with its tests. Adds the version that each of its calls means to `callees`.
    ///
    /// `own` are the surroundings of `used`, with the alternatives that build on it there.
    fn restricted(
        &mut self,
        form: &mut Form,
        used: &Use,
        own: &Surroundings,
        option: usize,
        callees: &mut Vec<VersionId>,
    ) -> Vec<Symbol> {
        let (facts, owner) = (self.facts, used.rule);
        let (mut symbols, mut siblings) = (Vec::new(), used.siblings);
        let mut site = Site { owner, option, index: 0 };
        let mut forbidden = self.forbidden_when_empty(own, site);
        for &symbol in site.onward(facts.form) {
            // The note of an operator stays next to its left operand.
            if !forbidden.is_empty() && !matches!(symbol, Symbol::Operator(_)) {
                symbols.push(form.test(facts.form.all_tokens.without(&std::mem::take(&mut forbidden))));
            }
            symbols.push(symbol);
            let is_corner = site.index == 0 && facts.is_recursion(site);
            if let Symbol::Call(callee, _) = symbol {
                // The rules of a loop must stay a loop, so all of them count as used where the first is.
                callees.push(match is_corner {
                    true => self.uses.intern(Use { rule: callee, ..used.clone() }),
                    false => self.enter(callee, siblings, own, site),
                });
                if !facts.is_recursion(site) {
                    forbidden = self.forbidden_after_operand(callee, own, site.next());
                }
            }
            site = site.next();
            if !matches!(symbol, Symbol::Operator(_) | Symbol::Reduce(_)) {
                siblings = self.siblings.after(siblings, symbol, is_corner.then_some(owner));
            }
            if !symbol.is_silent() {
                forbidden.insert_all(&self.forbidden_at_end(siblings, own, site));
            }
        }
        symbols
    }

    fn enter(&mut self, rule: NonterminalId, siblings: SiblingsId, own: &Surroundings, call: Site) -> VersionId {
        let siblings = self.siblings.entering(siblings, rule);
        let surroundings = match self.siblings.is_empty(siblings) {
            true => Surroundings::none(self.facts, rule),
            false => own.of_callee(self.facts, rule, call),
        };
        self.uses.intern(Use { rule, siblings, surroundings })
    }

    /// A greedy rule is not empty before a token that it can start with, unless its own loop would build on that.
    fn forbidden_when_empty(&self, own: &Surroundings, start: Site) -> Tokens {
        let (facts, owner) = (self.facts, start.owner);
        if !facts.form[owner].is_greedy || facts.is_recursion(start) || !facts.can_be_empty_from(start) {
            return Tokens::default();
        }
        let (around, mut forbidden) = (own.at(facts, start), Tokens::default());
        for option in 0..facts.form[owner].options.len() {
            forbidden.insert_all(&around.yields_to(facts, Site { option, ..start }));
        }
        forbidden
            .and(&around.ends_rule_before)
            .and(&facts.sets.follow[owner])
            .without(&facts.after_empty_operand[owner])
    }

    /// A left-recursive rule is not left before a token with which a greedy alternative would build on it.
    fn forbidden_after_operand(&mut self, operand: NonterminalId, own: &Surroundings, next: Site) -> Tokens {
        let (facts, growth) = (self.facts, self.siblings.growth_in_loop(operand));
        if growth.is_empty() {
            return Tokens::default();
        }
        let (around, mut forbidden) = (own.at(facts, next), Tokens::default());
        for site in growth {
            forbidden.insert_all(&around.yields_to(facts, site));
        }
        let viable = facts.start_at(next).viable(&facts.sets.follow[next.owner]);
        if forbidden.intersects(&viable) { forbidden.and(&facts.sets.follow[operand]) } else { Tokens::default() }
    }

    /// No rule ends before a token with which one of the `siblings` can go on.
    fn forbidden_at_end(&mut self, siblings: SiblingsId, own: &Surroundings, next: Site) -> Tokens {
        let facts = self.facts;
        if self.siblings.is_empty(siblings) || !facts.can_be_empty_from(next) {
            return Tokens::default();
        }
        let (around, mut forbidden) = (own.at(facts, next), Tokens::default());
        for sequel in self.siblings.sequels(siblings) {
            // A sibling that must itself end a rule first only beats the rules that could have started with it, and
            // none that a greedy alternative builds on with the same token.
            if !sequel.ends_rule {
                forbidden.insert_all(&around.yields_to(facts, sequel.site));
            } else if facts.starts_with.holds(own.outermost_name, sequel.site.owner) {
                forbidden.insert_all(&around.yields_to(facts, sequel.site).without(&around.grows_with(facts)));
            }
        }
        forbidden.and(&around.ends_rule_before).and(&facts.sets.follow[next.owner])
    }
}
