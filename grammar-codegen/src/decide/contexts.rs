//! Who can read the next token if a nullable choice reads nothing.
//!
//! This is FOLLOW, less what the choice *absorbs*. If the token would go to an enclosing instance of the same choice,
//! as an `else` to an outer `if` or an operator to an outer operand, then the inner one may read it just as well, and
//! leave the outer one empty. Going on beats stopping, so such a context is no reason to look further.

use super::sets::Sets;
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Site, Symbol};
use crate::model::{Grammar, RuleId, RuleKind};

/// Which contexts count.
#[derive(Clone, Copy)]
pub struct Reach {
    pub absorbs: bool,
    /// Only those that are reached without ending a written rule.
    pub stays_in_rule: bool,
}

/// The symbols that can be the next to read a token after `choice`.
pub fn contexts(grammar: &Grammar, form: &Form, sets: &Sets, choice: NonterminalId, reach: Reach) -> Vec<Site> {
    let families = form[choice].options.iter().filter_map(|option| guarded_family(option)).collect();
    let mut walk = Walk {
        grammar,
        form,
        sets,
        choice,
        reach,
        families,
        entered: BitSet::default(),
        inner: Vec::new(),
        found: Vec::new(),
    };
    let (mut ended, mut work) = (BitSet::from_iter([choice]), vec![choice]);
    while let Some(id) = work.pop() {
        if reach.stays_in_rule && walk.is_written(form[id].rule) {
            continue;
        }
        for &site in &sets.uses[id] {
            if walk.scan(Site { index: site.index + 1, ..site }) && ended.insert(site.owner) {
                work.push(site.owner);
            }
        }
    }
    while let Some(site) = walk.inner.pop() {
        walk.scan(site);
    }
    walk.found
}

fn guarded_family(option: &[Symbol]) -> Option<RuleId> {
    if let Some(Symbol::Guard { rank, .. }) = option.first() { Some(rank.family) } else { None }
}

struct Walk<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    sets: &'a Sets,
    choice: NonterminalId,
    reach: Reach,
    /// The families whose operators the choice takes. Any other tail of theirs takes the same ones.
    families: BitSet<RuleId>,
    entered: BitSet<NonterminalId>,
    /// Options of tails and rests that are still to be scanned.
    inner: Vec<Site>,
    found: Vec<Site>,
}

impl Walk<'_> {
    fn is_written(&self, rule: RuleId) -> bool {
        matches!(self.grammar.rules[rule].kind, RuleKind::Written(_))
    }

    /// Notes the readers from `site` on, and returns whether the option can end without any.
    fn scan(&mut self, site: Site) -> bool {
        for (offset, &symbol) in site.onward(self.form).iter().enumerate() {
            match (symbol, symbol.target()) {
                (Symbol::Reduce(reduce), _) if self.reach.stays_in_rule => {
                    if self.is_written(self.grammar.productions[reduce.production].rule) {
                        return false;
                    }
                }
                _ if symbol.is_mark() => {}
                (_, Some(target)) if self.reach.absorbs && target == self.choice => {}
                (_, Some(target)) if self.form[target].role.is_continuation() => self.enter(target),
                _ => self.found.push(Site { index: site.index + offset, ..site }),
            }
            if !symbol.is_nullable(&self.sets.nullable) {
                return false;
            }
        }
        true
    }

    fn enter(&mut self, owner: NonterminalId) {
        let is_tail = matches!(self.form[owner].role, Role::Tail { .. });
        if self.entered.insert(owner) {
            for (option, symbols) in self.form[owner].options.iter().enumerate() {
                if !(is_tail && guarded_family(symbols).is_some_and(|family| self.families.contains(family))) {
                    self.inner.push(Site { owner, option, index: 0 });
                }
            }
        }
    }
}
