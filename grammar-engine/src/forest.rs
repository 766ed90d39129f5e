//! Every parse of an input.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::error::ParseError;
use crate::lookahead::{Chart, DescriptorId, Link, Lookahead, Task};
use crate::source::{Placed, Source};
use crate::tables::Tables;
use crate::token::{Flaw, Token};
use crate::tree::{Schema, Tree, TreeBuilder};
use crate::walker::{self, Run, Thread};

/// All the parse trees of an input, packed in polynomial space. An `#[all_parses]` rule returns one.
///
/// It holds at least one tree. `R` is the grammar's enum `Rule`.
pub struct Forest<'input, R: 'static> {
    input: &'input str,
    tokens: Vec<Token>,
    chart: Chart,
    last: DescriptorId,
    /// For each descriptor, in how many ways it is reached from the start of its nonterminal.
    counts: Vec<u128>,
    start: u32,
    schema: &'static Schema,
    rules: &'static [R],
}

/// The forest of `input`, from the state `start` of tables that have their reduce steps.
///
/// # Errors
/// As for a generated parser.
pub fn parse_forest<'input, R>(
    input: &'input str,
    source: &mut dyn Source,
    tables: &'static Tables,
    start: u32,
    schema: &'static Schema,
    rules: &'static [R],
) -> Result<Forest<'input, R>, ParseError> {
    TreeBuilder::for_input(input).ok_or_else(|| ParseError::too_long(input))?;
    let (first_place, mut lookahead) = (source.first_place(), Lookahead::new(tables));
    let mut run = Run { tables, input, source };
    let outcome = lookahead.search(&mut run, Thread::at(start, 0), &[], first_place, 0);
    let last = outcome.map_err(|halt| walker::diagnose(&mut run, start, halt))?;
    let first = source.read(input, first_place);
    let read = |previous: &Placed| (previous.token.kind != Token::END).then(|| source.read(input, previous.after));
    let tokens = core::iter::successors(Some(first), read).map(|placed| placed.token).collect();
    let counts = count_derivations(&lookahead.chart, last);
    Ok(Forest { input, tokens, chart: lookahead.chart, last, counts, start, schema, rules })
}

impl<'input, R> Forest<'input, R> {
    /// The number of trees, or `u128::MAX` if there are more. None of them is built for it.
    #[must_use]
    pub fn count(&self) -> u128 {
        self.counts[self.last.index()]
    }

    /// The trees. Each is built when it is asked for, and their order is not specified.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'input, R>> {
        (0..self.count()).map_while(|number| self.tree(number))
    }

    fn tree(&self, number: u128) -> Option<Tree<'input, R>> {
        let tables = self.chart.tables;
        let mut lookahead = Lookahead::new(tables);
        lookahead.decisions = self.decisions(number)?;
        let mut run = Run { tables, input: self.input, source: &mut Recorded(&self.tokens) as &mut dyn Source };
        let tree = walker::replay(&mut run, &mut lookahead, self.start, u32::MAX, TreeBuilder::new()).ok()?;
        tree.finish(self.input, self.schema, self.rules)
    }

    /// The branches that derivation `number` takes, found from its end backwards.
    fn decisions(&self, number: u128) -> Option<VecDeque<(u32, u32)>> {
        let (chart, mut decisions, mut work) = (&self.chart, VecDeque::new(), vec![(self.last, number)]);
        while let Some((id, mut number)) = work.pop() {
            if matches!(chart.descriptors[id].task, Task::Start { .. }) {
                continue;
            }
            let link = *chart.links_of(id).iter().find(|&&link| {
                let rest = number.checked_sub(weight(&self.counts, link));
                rest.inspect(|&rest| number = rest).is_none()
            })?;
            if let Some(returned) = link.via.callee_return() {
                let inner = self.counts[returned.index()];
                work.extend([(link.from, number / inner), (returned, number % inner)]);
                continue;
            }
            if let Task::Fork(fork) = chart.descriptors[link.from].task {
                decisions.push_front(chart.tables.forks[fork as usize][link.via.branch()?]);
            }
            work.push((link.from, number));
        }
        Some(decisions)
    }
}

impl<R> fmt::Debug for Forest<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count()).finish_non_exhaustive()
    }
}

/// How many derivations end with `link`.
fn weight(counts: &[u128], link: Link) -> u128 {
    counts[link.from.index()].saturating_mul(link.via.callee_return().map_or(1, |returned| counts[returned.index()]))
}

/// Counts for the descriptors that lead to `last`. Every one has a derivation, so 0 means "not yet".
fn count_derivations(chart: &Chart, last: DescriptorId) -> Vec<u128> {
    let (mut counts, mut work) = (vec![0; chart.descriptors.len()], vec![last]);
    while let Some(&id) = work.last() {
        let waiting = work.len();
        if counts[id.index()] == 0 {
            let links = chart.links_of(id).iter().copied();
            let needs = links.clone().flat_map(|link| [Some(link.from), link.via.callee_return()]).flatten();
            work.extend(needs.filter(|&need| counts[need.index()] == 0));
            if work.len() > waiting {
                continue;
            }
            let weights = links.map(|link| weight(&counts, link));
            counts[id.index()] = weights.reduce(u128::saturating_add).unwrap_or(1);
        }
        work.pop();
    }
    counts
}

/// Tokens that have been read before, up to the end of the input.
struct Recorded<'a>(&'a [Token]);

impl Source for Recorded<'_> {
    fn first_place(&self) -> usize {
        0
    }

    fn read(&mut self, _: &str, place: usize) -> Placed {
        Placed { token: self.0[place.min(self.0.len() - 1)], place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        Flaw::default()
    }
}
