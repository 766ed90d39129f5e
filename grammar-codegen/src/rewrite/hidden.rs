//! Brings left recursion out from behind nullable symbols.
//!
//! In a loop that passes a nullable symbol, each option is split by which of its symbols is the first to read a
//! token: `a → O a x` becomes `a → O⁺ a x | a x`. An option of n symbols gives at most n. Other loops are left alone.

use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol, left_edge};
use crate::graph;
use crate::ids::IdVec;
use crate::sorted::SortedMap;

/// Afterwards, all left recursion goes through the first symbols of options.
pub fn expose(form: &mut Form) {
    let nullable = form.nullable();
    let loops = graph::components(&form.graph(|option| left_edge(option, &nullable)));
    let mut splitter = Splitter {
        source: &form.clone(),
        can_read: can_read(form),
        nullable,
        loop_of: loops.of,
        parts: SortedMap::new(),
        unfilled: Vec::new(),
        form,
    };
    for members in &loops.members {
        if members.iter().any(|&member| splitter.hides_recursion(member)) {
            members.iter().for_each(|&member| splitter.split(member));
        }
    }
    splitter.fill_parts();
}

/// The nonterminals that derive more than the empty string.
fn can_read(form: &Form) -> BitSet<NonterminalId> {
    let has_token = |options: &[Vec<Symbol>]| options.iter().flatten().any(|symbol| matches!(symbol, Symbol::Token(_)));
    let readers = form.live().filter(|(_, nonterminal)| has_token(&nonterminal.options)).map(|(id, _)| id);
    graph::reachable(&graph::reversed(&form.graph(|option| option)), readers)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    NonEmpty,
    Empty,
    /// The same in front of left recursion. It is matched late, so the tests of `#[greedy]` are left out.
    Skipped,
}

struct Splitter<'a> {
    source: &'a Form,
    form: &'a mut Form,
    nullable: BitSet<NonterminalId>,
    can_read: BitSet<NonterminalId>,
    loop_of: IdVec<NonterminalId, usize>,
    parts: SortedMap<(NonterminalId, Part), NonterminalId>,
    unfilled: Vec<(NonterminalId, Part)>,
}

impl Splitter<'_> {
    fn hides_recursion(&self, id: NonterminalId) -> bool {
        let behind_first = |option| left_edge(option, &self.nullable).iter().skip(1);
        self.source[id].options.iter().flat_map(|option| behind_first(option)).any(|&symbol| self.recurs(id, symbol))
    }

    fn recurs(&self, id: NonterminalId, symbol: Symbol) -> bool {
        symbol.callee().is_some_and(|callee| self.loop_of[callee] == self.loop_of[id])
    }

    fn split(&mut self, id: NonterminalId) {
        let mut options = Vec::new();
        if self.nullable.contains(id) {
            options.push(vec![Symbol::call(self.part(id, Part::NonEmpty))]);
            options.push(vec![Symbol::call(self.part(id, Part::Empty))]);
        } else {
            for option in &self.source[id].options {
                if left_edge(option, &self.nullable).iter().any(|&symbol| self.recurs(id, symbol)) {
                    options.extend(self.non_empty_variants(id, option));
                } else {
                    options.push(option.clone());
                }
            }
        }
        self.form[id].options = options;
    }

    fn part(&mut self, id: NonterminalId, part: Part) -> NonterminalId {
        *self.parts.get_or_insert_with((id, part), || {
            self.unfilled.push((id, part));
            self.form.derive(id, if part == Part::NonEmpty { Role::NonEmpty } else { Role::Empty }, Vec::new())
        })
    }

    fn fill_parts(&mut self) {
        while let Some((id, part)) = self.unfilled.pop() {
            let mut options = Vec::new();
            for option in &self.source[id].options {
                if part == Part::NonEmpty {
                    options.extend(self.non_empty_variants(id, option));
                } else if option.iter().all(|symbol| symbol.is_nullable(&self.nullable)) {
                    options.push(self.emptied(option, part));
                }
            }
            self.form[self.parts[&(id, part)]].options = options;
        }
    }

    fn emptied(&mut self, symbols: &[Symbol], part: Part) -> Vec<Symbol> {
        let emptied = symbols.iter().filter_map(|&symbol| match symbol {
            Symbol::Call(callee, _) => Some(Symbol::call(self.part(callee, part))),
            Symbol::Reduce(_) => Some(symbol),
            Symbol::Test(_) if part == Part::Empty => Some(symbol),
            _ => None,
        });
        emptied.collect()
    }

    fn non_empty_variants(&mut self, id: NonterminalId, option: &[Symbol]) -> Vec<Vec<Symbol>> {
        let mut variants = Vec::new();
        for (index, &symbol) in left_edge(option, &self.nullable).iter().enumerate() {
            let first = match symbol {
                Symbol::Call(callee, _) if !self.can_read.contains(callee) => continue,
                Symbol::Call(callee, _) if self.nullable.contains(callee) => {
                    Symbol::call(self.part(callee, Part::NonEmpty))
                }
                _ if symbol.is_silent() => continue,
                _ => symbol,
            };
            // An operator is only infix or postfix while its left operand comes first.
            let keeps = |&(at, symbol): &(usize, &Symbol)| at == 0 || !matches!(symbol, Symbol::Operator(_));
            let rest = option[index + 1..].iter().enumerate().filter(keeps).map(|(_, &symbol)| symbol);
            let body = [first].into_iter().chain(rest).collect();
            variants.push(match self.recurs(id, symbol) {
                true => postpone(&self.emptied(&option[..index], Part::Skipped), body),
                false => [self.emptied(&option[..index], Part::Empty), body].concat(),
            });
        }
        variants
    }
}

/// Moves each of `empties` from in front of `body` to just before the reduction that takes its value.
fn postpone(mut empties: &[Symbol], body: Vec<Symbol>) -> Vec<Symbol> {
    let (mut option, mut height) = (Vec::new(), 0);
    for mut symbol in body {
        if let Symbol::Reduce(reduce) = &mut symbol {
            reduce.skipped = reduce.arity.saturating_sub(height);
            let (earlier, taken) = empties.split_at(empties.len() - reduce.skipped as usize);
            for empty in taken.iter().filter_map(|symbol| symbol.callee()) {
                option.push(Symbol::Skipped { empty, depth: height });
                height += 1;
            }
            (empties, height) = (earlier, height - reduce.arity + 1);
        } else if !symbol.is_silent() {
            height += 1;
        }
        option.push(symbol);
    }
    option
}
