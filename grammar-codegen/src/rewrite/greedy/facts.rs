//! What greed needs to know of a grammar that still has its left recursion.

use crate::bit_set::BitSet;
use crate::form::sets::{Sets, Start};
use crate::form::{Form, NonterminalId, Operator, Site, Symbol, Tokens, left_edge, right_edge};
use crate::graph::{self, Reach};
use crate::ids::IdVec;
use crate::model::Grammar;

pub struct Facts<'a> {
    pub grammar: &'a Grammar,
    pub form: &'a Form,
    pub sets: Sets,
    pub starts_with: Reach<NonterminalId>,
    /// The rules that are greedy, or use one that is.
    pub reach_greed: BitSet<NonterminalId>,
    /// For each rule, the tokens that can be an operator right after it.
    pub operators_after: IdVec<NonterminalId, Tokens>,
    loop_tokens: IdVec<NonterminalId, Tokens>,
    /// For each rule, those of its loop tokens that can come after a left operand which is empty.
    pub after_empty_operand: IdVec<NonterminalId, Tokens>,
}

impl<'a> Facts<'a> {
    pub fn new(grammar: &'a Grammar, form: &'a Form) -> Self {
        let sets = Sets::new(form);
        let starts_with = Reach::new(&form.graph(|option| left_edge(option, &sets.nullable)));
        let greedy = form.live().map(|(id, _)| id).filter(|&id| form[id].is_greedy);
        let reach_greed = graph::reachable(&graph::reversed(&form.graph(|option| option)), greedy);
        let none = form.nonterminals.fill(Tokens::default());
        let [operators_after, loop_tokens, after_empty_operand] = [none.clone(), none.clone(), none];
        let mut facts =
            Self { grammar, form, sets, starts_with, reach_greed, operators_after, loop_tokens, after_empty_operand };
        facts.find_tokens_after_recursion();
        facts
    }

    fn find_tokens_after_recursion(&mut self) {
        let ends_with = self.form.graph(|option| right_edge(option, &self.sets.nullable));
        for (operand, sites) in self.sets.uses.entries() {
            let (mut all, mut operators) = (Tokens::default(), Tokens::default());
            for site in sites.iter().filter(|&&site| self.is_recursion(site)).map(|site| site.next()) {
                let reads = self.start_at(site).reads;
                all.insert_all(&reads);
                if self.operator_at(site).is_some_and(|operator| !operator.is_juxtaposed) {
                    operators.insert_all(&reads);
                }
            }
            if all.is_empty() {
                continue;
            }
            for member in self.form.nonterminals.ids().filter(|&it| self.starts_with.holds_both_ways(it, operand)) {
                self.loop_tokens[member].insert_all(&all);
                if self.sets.nullable.contains(operand) {
                    self.after_empty_operand[member].insert_all(&all);
                }
            }
            for last in graph::reachable(&ends_with, [operand]).iter() {
                self.operators_after[last].insert_all(&operators);
            }
        }
    }

    /// The tokens with which the left-recursive alternatives of the loop of `rule` go on.
    pub fn loop_tokens(&self, rule: NonterminalId) -> &Tokens {
        &self.loop_tokens[rule]
    }

    pub fn is_written(&self, rule: NonterminalId) -> bool {
        self.grammar.rules[self.form[rule].rule].is_written()
    }

    pub fn start_at(&self, site: Site) -> Start {
        self.sets.start_of(self.form, site.onward(self.form))
    }

    pub fn operator_at(&self, site: Site) -> Option<Operator> {
        match site.onward(self.form) {
            [Symbol::Operator(operator), ..] => Some(*operator),
            _ => None,
        }
    }

    pub fn can_be_empty_from(&self, site: Site) -> bool {
        self.are_nullable(site.onward(self.form))
    }

    pub fn can_be_empty_before(&self, site: Site) -> bool {
        self.are_nullable(site.before(self.form))
    }

    /// Whether the alternative is left-recursive through the symbol at `site`.
    pub fn is_recursion(&self, site: Site) -> bool {
        let callee = site.onward(self.form).first().and_then(|symbol| symbol.callee());
        callee.is_some_and(|it| self.starts_with.holds_both_ways(it, site.owner)) && self.can_be_empty_before(site)
    }

    /// Whether `site` comes right after the first item of a written alternative.
    pub fn is_growth(&self, site: Site) -> bool {
        self.is_written(site.owner) && site.index > 0 && self.can_be_empty_before(site.previous())
    }

    fn are_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.is_nullable(&self.sets.nullable))
    }
}
