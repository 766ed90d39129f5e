//! The rewritten grammar and its plans as constant data, for the runtime's table walker.
//!
//! The types mirror those of `grammar_runtime::__private`, where each is explained.

use super::layout::{Call, Layout};
use crate::decide::{Plan, Plans, Verdict};
use crate::form::{Floor, Form, NonterminalId, Rank, Site, Symbol};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, RuleKind, TokenId, TokenSource};
use crate::sorted::SortedMap;

/// Stands for the caller's floor in a [`Step::Call`].
pub const SAME_FLOOR: u16 = u16::MAX;

/// Whether the walker is to build trees. Lookahead and the search for an error do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marks {
    Kept,
    Dropped,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code, reason = "the macro reads it through `Debug`"))]
pub enum Step {
    Shift(u16),
    Call { entry: u32, floor: u16, nests: bool },
    Enter(u32),
    Jump(u32),
    Choose(u32),
    Guard { family: u32, height: u16, heeds_floor: bool },
    Bar { family: u32, height: u16 },
    Reduce { alternative: Option<u32>, arity: u16, skipped: u16 },
    Return,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code, reason = "the macro reads it through `Debug`"))]
pub enum Outcome {
    Fail,
    Go(u32),
    Guarded { guard: u32, otherwise: u32 },
    Peek { row: u32, fork: u32 },
    Fork(u32),
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code, reason = "the macro reads it through `Debug`"))]
pub struct Row {
    pub first_token: u16,
    pub length: u16,
    pub cells: u32,
    pub outcomes: u32,
}

pub struct Tables {
    pub steps: Vec<Step>,
    pub rows: Vec<Row>,
    /// Two bytes a cell, the low one first.
    pub cells: Vec<u8>,
    pub outcomes: Vec<Outcome>,
    /// For each fork, its options with their first steps.
    pub forks: Vec<Vec<(u32, u32)>>,
    /// How many nesting calls may be open at once.
    pub nesting_limit: u32,
    marks: Marks,
    has_search: bool,
    entries: IdVec<NonterminalId, u32>,
    option_starts: IdVec<NonterminalId, Vec<u32>>,
}

impl Tables {
    pub fn new(grammar: &Grammar, form: &Form, plans: &Plans, layout: &Layout, marks: Marks) -> Self {
        let mut tables = Self {
            steps: Vec::new(),
            rows: Vec::new(),
            cells: Vec::new(),
            outcomes: Vec::new(),
            forks: Vec::new(),
            nesting_limit: counter_limit(grammar).saturating_mul(layout.counters.max(1) as u32),
            marks,
            has_search: layout.searching.iter().next().is_some(),
            entries: form.nonterminals.fill(0),
            option_starts: form.nonterminals.fill(Vec::new()),
        };
        tables.number_steps(form);
        let mut builder =
            Builder { grammar, form, tables, known_cells: SortedMap::new(), known_forks: SortedMap::new() };
        let rows: IdVec<_, _> = plans.entries().map(|(id, plan)| Some(builder.plan_row(id, plan.as_ref()?))).collect();
        builder.add_steps(&rows, &nesting_sites(layout));
        builder.tables
    }

    /// The first step of a nonterminal.
    pub fn entry(&self, id: NonterminalId) -> u32 {
        self.entries[id]
    }

    /// The step with which the call at `site` goes on, unless the callee returns straight to the caller's caller.
    pub fn resumption(&self, form: &Form, site: Site) -> Option<u32> {
        let option = &form[site.owner].options[site.option];
        let before = option[..=site.index].iter().filter(|symbol| self.has_step(symbol)).count();
        let is_last = !option[site.index + 1..].iter().any(|symbol| self.has_step(symbol));
        let needs_frame = !is_last || matches!(option[site.index], Symbol::Call(_, Floor::At(_)));
        needs_frame.then_some(self.option_starts[site.owner][site.option] + before as u32)
    }

    fn has_step(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Reduce(_) | Symbol::Skipped { .. } => self.marks == Marks::Kept,
            Symbol::Bar { is_nonassoc, .. } => *is_nonassoc || self.has_search,
            _ => true,
        }
    }

    fn number_steps(&mut self, form: &Form) {
        let mut next = 0;
        for (id, nonterminal) in form.live() {
            self.entries[id] = next;
            next += u32::from(nonterminal.options.len() > 1);
            for option in &nonterminal.options {
                self.option_starts[id].push(next);
                next +=
                    option.iter().filter(|symbol| self.has_step(symbol)).count() as u32 + u32::from(returns(option));
            }
        }
    }
}

/// What each counter admits. The way into the outermost level and the innermost operand are calls too.
pub fn counter_limit(grammar: &Grammar) -> u32 {
    grammar.settings.max_depth.saturating_add(1)
}

fn returns(option: &[Symbol]) -> bool {
    !matches!(option.last(), Some(Symbol::Goto(_)))
}

/// For each call, whether every function that holds it counts it.
fn nesting_sites(layout: &Layout) -> SortedMap<Site, bool> {
    let mut is_counted = SortedMap::new();
    for function in layout.functions.values() {
        for (&site, call) in function.calls.iter() {
            *is_counted.get_or_insert_with(site, || true) &= matches!(call, Call::Counted(_));
        }
    }
    is_counted
}

struct Builder<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    tables: Tables,
    known_cells: SortedMap<Vec<u8>, u32>,
    known_forks: SortedMap<Vec<(u32, u32)>, u32>,
}

impl Builder<'_> {
    fn add_steps(&mut self, rows: &IdVec<NonterminalId, Option<u32>>, nesting: &SortedMap<Site, bool>) {
        for (owner, nonterminal) in self.form.live() {
            self.tables.steps.extend(rows[owner].map(Step::Choose));
            for (option, symbols) in nonterminal.options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    if self.tables.has_step(symbol) {
                        let site = Site { owner, option, index };
                        self.tables.steps.push(self.step(site, rows, nesting.get(&site) == Some(&true)));
                    }
                }
                self.tables.steps.extend(returns(symbols).then_some(Step::Return));
            }
        }
    }

    fn step(&self, site: Site, rows: &IdVec<NonterminalId, Option<u32>>, nests: bool) -> Step {
        let entries = &self.tables.entries;
        let family = |rank: Rank| rank.family.index() as u32;
        match site.onward(self.form)[0] {
            Symbol::Token(token) => Step::Shift(token.index() as u16),
            Symbol::Call(callee, _) if self.tables.resumption(self.form, site).is_none() => {
                Step::Enter(entries[callee])
            }
            Symbol::Call(callee, floor) => {
                let floor = match floor {
                    Floor::Open => 0,
                    Floor::Same => SAME_FLOOR,
                    Floor::At(height) => height,
                };
                Step::Call { entry: entries[callee], floor, nests }
            }
            Symbol::Skipped { empty, .. } => Step::Call { entry: entries[empty], floor: 0, nests: false },
            Symbol::Goto(next) => rows[next].map_or(Step::Jump(entries[next]), Step::Choose),
            Symbol::Guard { rank, heeds_floor } => {
                Step::Guard { family: family(rank), height: rank.height, heeds_floor }
            }
            Symbol::Bar { rank, .. } => Step::Bar { family: family(rank), height: rank.height },
            Symbol::Reduce(reduce) => {
                let alternative = crate::schema::node_code(self.grammar, reduce.production);
                Step::Reduce { alternative, arity: reduce.arity as u16, skipped: reduce.skipped as u16 }
            }
        }
    }

    fn plan_row(&mut self, id: NonterminalId, plan: &Plan) -> u32 {
        self.row(id, plan, &plan.cases, &plan.otherwise)
    }

    fn row(&mut self, id: NonterminalId, plan: &Plan, cases: &[(TokenId, Verdict)], otherwise: &Verdict) -> u32 {
        let first_token = cases.first().map_or(0, |(token, _)| token.index());
        let length = cases.last().map_or(0, |(token, _)| token.index() + 1 - first_token);
        let (mut cells, mut outcomes) = (vec![0; 2 * length], vec![self.outcome(id, plan, otherwise)]);
        let mut known = SortedMap::from_iter([(otherwise, 0)]);
        for (token, verdict) in cases {
            let cell = *known.get_or_insert_with(verdict, || {
                outcomes.push(self.outcome(id, plan, verdict));
                outcomes.len() as u16 - 1
            });
            cells[2 * (token.index() - first_token)..][..2].copy_from_slice(&cell.to_le_bytes());
        }
        let tables = &mut self.tables;
        let cells = *self.known_cells.get_or_insert_with(cells.clone(), || {
            tables.cells.extend(&cells);
            (tables.cells.len() - cells.len()) as u32
        });
        let row = Row {
            first_token: first_token as u16,
            length: length as u16,
            cells,
            outcomes: tables.outcomes.len() as u32,
        };
        tables.outcomes.append(&mut outcomes);
        tables.rows.push(row);
        tables.rows.len() as u32 - 1
    }

    fn outcome(&mut self, id: NonterminalId, plan: &Plan, verdict: &Verdict) -> Outcome {
        let start = |option: usize| self.tables.option_starts[id][option];
        match (verdict, &plan.otherwise) {
            (Verdict::Fail, _) => Outcome::Fail,
            (&Verdict::Take(option), &Verdict::Take(way_out))
                if matches!(self.form[id].options[option][..], [Symbol::Guard { .. }, ..]) =>
            {
                Outcome::Guarded { guard: start(option), otherwise: start(way_out) }
            }
            (&Verdict::Take(option), _) => Outcome::Go(start(option)),
            (Verdict::Search(candidates), _) => Outcome::Fork(self.fork(id, candidates)),
            (Verdict::Peek { cases, is_complete, candidates }, _) => {
                let cases: Vec<_> = cases.iter().map(|&(token, option)| (token, Verdict::Take(option))).collect();
                let otherwise = if *is_complete { Verdict::Fail } else { Verdict::Search(candidates.clone()) };
                Outcome::Peek { row: self.row(id, plan, &cases, &otherwise), fork: self.fork(id, candidates) }
            }
        }
    }

    fn fork(&mut self, id: NonterminalId, candidates: &[usize]) -> u32 {
        let tables = &mut self.tables;
        let branches: Vec<_> =
            candidates.iter().map(|&option| (option as u32, tables.option_starts[id][option])).collect();
        *self.known_forks.get_or_insert_with(branches.clone(), || {
            tables.forks.push(branches);
            tables.forks.len() as u32 - 1
        })
    }
}

/// For each production, the index of its rule's name and its number in that rule. Helpers make no nodes, and get zeros.
pub fn alternatives(grammar: &Grammar) -> Vec<(u32, u32)> {
    let mut alternatives = vec![(0, 0); grammar.productions.len()];
    for rule in grammar.rules.iter() {
        let RuleKind::Written(name) = rule.kind else { continue };
        for (number, production) in rule.productions.iter().enumerate() {
            alternatives[production.index()] = (name.index() as u32, number as u32);
        }
    }
    alternatives
}

/// Whether anything is passed over between tokens. The user's own lexer may well do that.
pub fn has_skip(grammar: &Grammar) -> bool {
    match &grammar.token_source {
        TokenSource::Text(lexicon) => lexicon.lexemes.iter().any(|lexeme| lexeme.token.is_none()),
        TokenSource::Supplied => true,
    }
}
