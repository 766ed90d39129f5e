//! The rewritten grammar and its plans as constant data, for the runtime's table walker.
//!
//! The types mirror those of `grammar_runtime::__private`, where each is explained.

use super::layout::{Call, Layout};
use crate::decide::{Choice, Plan, Plans, Verdict};
use crate::form::{Context, ContextMapId, Form, NonterminalId, Role, Site, Symbol, Tokens};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, RuleKind, TokenSource};
use crate::sorted::SortedMap;

/// Stands for the caller's context in a [`Step::Call`].
pub const SAME_CONTEXT: u16 = u16::MAX;

/// Whether the walker is to build trees. Lookahead and the search for an error do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reductions {
    Kept,
    Dropped,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code, reason = "the macro reads it through `Debug`"))]
pub enum Step {
    Shift(u16),
    Call { entry: u32, context: u16, nests: bool },
    MappedCall { entry: u32, map: u32, nests: bool },
    Enter(u32),
    Jump(u32),
    Choose(u32),
    ChooseByContext(u32),
    Reduce { alternative: Option<u32>, arity: u16, skipped: u16 },
    Return(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Fail,
    Go(u32),
    Peek { row: u32, fork: u32 },
    Fork(u32),
    Bar { level: u16, then: u32 },
    IfBarred { level: u16, then: u32, otherwise: u32 },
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
    /// For each fork, the written rule in which it lies.
    pub fork_rules: Vec<String>,
    pub context_maps: Vec<u16>,
    /// How many nesting calls may be open at once.
    pub nesting_limit: u32,
    reductions: Reductions,
    /// For each call, whether it counts as nesting.
    nesting: SortedMap<Site, bool>,
    entries: IdVec<NonterminalId, u32>,
    option_starts: IdVec<NonterminalId, Vec<u32>>,
}

impl Tables {
    pub fn new(grammar: &Grammar, form: &Form, plans: &Plans, layout: &Layout, reductions: Reductions) -> Self {
        let mut tables = Self {
            steps: Vec::new(),
            rows: Vec::new(),
            cells: Vec::new(),
            outcomes: Vec::new(),
            forks: Vec::new(),
            fork_rules: Vec::new(),
            context_maps: Vec::new(),
            nesting_limit: counter_limit(grammar).saturating_mul(layout.counters.len().max(1) as u32),
            reductions,
            nesting: nesting_sites(layout),
            entries: form.nonterminals.fill(0),
            option_starts: form.nonterminals.fill(Vec::new()),
        };
        tables.number_steps(form, plans);
        let mut map_starts = IdVec::default();
        for map in form.context_maps.values().iter() {
            map_starts.push(tables.context_maps.len() as u32);
            tables.context_maps.extend(map);
        }
        let (known_cells, known_outcomes, known_forks) = (SortedMap::new(), SortedMap::new(), SortedMap::new());
        let mut builder =
            Builder { grammar, form, plans, tables, map_starts, known_cells, known_outcomes, known_forks };
        let choices = plans.choices.entries().map(|(id, choice)| Some(builder.choice_step(id, choice.as_ref()?)));
        let choices = choices.collect();
        builder.add_steps(&choices);
        builder.tables
    }

    /// The first step of a nonterminal.
    pub fn entry(&self, id: NonterminalId) -> u32 {
        self.entries[id]
    }

    /// The step with which the call at `site` goes on, unless the callee returns straight to the caller's caller.
    pub fn resumption(&self, form: &Form, plans: &Plans, site: Site) -> Option<u32> {
        let option = &form[site.owner].options[site.option];
        let is_last = option[site.index + 1..].iter().all(|&symbol| self.step_count(form, symbol) == 0);
        // A callee without a frame of its own has its caller's context.
        let keeps_context = match option[site.index] {
            Symbol::Call(callee, context) => context == Context::Same || plans.context_counts[callee] == 1,
            _ => false,
        };
        let before: u32 = option[..=site.index].iter().map(|&symbol| self.step_count(form, symbol)).sum();
        // Nesting is counted in frames.
        let needs_frame = !is_last || !keeps_context || self.nests(site);
        needs_frame.then_some(self.option_starts[site.owner][site.option] + before)
    }

    fn nests(&self, site: Site) -> bool {
        self.nesting.get(&site) == Some(&true)
    }

    fn step_count(&self, form: &Form, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Reduce(_) | Symbol::Skipped { .. } => u32::from(self.reductions == Reductions::Kept),
            // A return adds the number of its exit to the caller's state, so there is a jump for each.
            Symbol::Goto(next) if form[next].role == Role::Dispatch => form[next].options.len() as u32,
            _ => 1,
        }
    }

    fn number_steps(&mut self, form: &Form, plans: &Plans) {
        let mut next = 0;
        for (id, nonterminal) in form.live() {
            self.entries[id] = next;
            next += u32::from(plans.choices[id].is_some());
            for option in &nonterminal.options {
                self.option_starts[id].push(next);
                next += option.iter().map(|&symbol| self.step_count(form, symbol)).sum::<u32>()
                    + u32::from(returns(option));
            }
        }
    }
}

/// What each counter admits. The way into the outermost level and the innermost operand are calls too.
pub fn counter_limit(grammar: &Grammar) -> u32 {
    grammar.settings.max_depth.saturating_add(1)
}

fn returns(option: &[Symbol]) -> bool {
    !matches!(option.last(), Some(Symbol::Goto(_) | Symbol::Exit(_)))
}

/// For each call, whether every function that holds it counts it.
fn nesting_sites(layout: &Layout) -> SortedMap<Site, bool> {
    let mut sites = Vec::from_iter(layout.functions.values().flat_map(|function| function.calls.iter()));
    crate::sorted::sort_by_key(&mut sites, |(site, _)| **site);
    let mut is_counted = SortedMap::new();
    for (&site, call) in sites {
        *is_counted.get_or_insert_with(site, || true) &= matches!(call, Call::Counted(_));
    }
    is_counted
}

struct Builder<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    plans: &'a Plans,
    tables: Tables,
    map_starts: IdVec<ContextMapId, u32>,
    known_cells: SortedMap<Vec<u8>, u32>,
    known_outcomes: SortedMap<Vec<Outcome>, u32>,
    known_forks: SortedMap<Vec<(u32, u32)>, u32>,
}

impl Builder<'_> {
    fn add_steps(&mut self, choices: &IdVec<NonterminalId, Option<Step>>) {
        for (owner, nonterminal) in self.form.live() {
            debug_assert_eq!(
                self.tables.steps.len() as u32,
                self.tables.entries[owner],
                "steps are as they were numbered"
            );
            self.tables.steps.extend(choices[owner]);
            for (option, symbols) in nonterminal.options.iter().enumerate() {
                for (index, &symbol) in symbols.iter().enumerate() {
                    let site = Site { owner, option, index };
                    match symbol {
                        _ if self.tables.step_count(self.form, symbol) == 0 => {}
                        Symbol::Goto(next) if self.form[next].role == Role::Dispatch => {
                            self.tables.steps.extend(self.tables.option_starts[next].iter().map(|&it| Step::Jump(it)));
                        }
                        _ => {
                            let step = self.step(site, choices);
                            self.tables.steps.push(step);
                        }
                    }
                }
                self.tables.steps.extend(returns(symbols).then_some(Step::Return(0)));
            }
        }
    }

    fn step(&mut self, site: Site, choices: &IdVec<NonterminalId, Option<Step>>) -> Step {
        let nests = self.tables.nests(site);
        let entries = &self.tables.entries;
        match site.symbol(self.form) {
            Symbol::Token(token) => Step::Shift(token.index() as u16),
            Symbol::Call(callee, _) if self.tables.resumption(self.form, self.plans, site).is_none() => {
                Step::Enter(entries[callee])
            }
            Symbol::Call(callee, Context::Fixed(context)) => Step::Call { entry: entries[callee], context, nests },
            Symbol::Call(callee, Context::Same) => Step::Call { entry: entries[callee], context: SAME_CONTEXT, nests },
            Symbol::Call(callee, Context::Mapped(map)) => {
                Step::MappedCall { entry: entries[callee], map: self.map_starts[map], nests }
            }
            Symbol::Skipped { empty, .. } => Step::Call { entry: entries[empty], context: 0, nests: false },
            Symbol::Goto(next) => choices[next].unwrap_or(Step::Jump(entries[next])),
            Symbol::Test(set) => {
                let next = Outcome::Go(self.tables.steps.len() as u32 + 1);
                let row = self.row(&[(&self.form.token_sets[set], next)], Outcome::Fail);
                Step::Choose(self.add_rows(vec![row]))
            }
            Symbol::Exit(exit) => Step::Return(self.form.exits[exit].index as u32),
            Symbol::Reduce(reduce) => {
                let alternative = crate::schema::node_code(self.grammar, reduce.production);
                Step::Reduce { alternative, arity: reduce.arity as u16, skipped: reduce.skipped as u16 }
            }
            Symbol::Operator(_) => unreachable!("levels have gone into the plans"),
        }
    }

    fn choice_step(&mut self, id: NonterminalId, choice: &Choice) -> Step {
        let rows = choice.plans.iter().map(|plan| self.plan_row(id, plan)).collect();
        let first = self.add_rows(rows);
        if choice.plans.len() > 1 { Step::ChooseByContext(first) } else { Step::Choose(first) }
    }

    fn add_rows(&mut self, mut rows: Vec<Row>) -> u32 {
        let first = self.tables.rows.len() as u32;
        self.tables.rows.append(&mut rows);
        first
    }

    fn plan_row(&mut self, id: NonterminalId, plan: &Plan) -> Row {
        let cases = Vec::from_iter(plan.cases.iter().map(|(tokens, verdict)| (tokens, self.outcome(id, verdict))));
        let otherwise = self.outcome(id, &plan.otherwise);
        self.row(&cases, otherwise)
    }

    fn row(&mut self, cases: &[(&Tokens, Outcome)], otherwise: Outcome) -> Row {
        let mut all = Tokens::default();
        for (tokens, _) in cases {
            all.insert_all(tokens);
        }
        let first_token = all.iter().next().map_or(0, Id::index);
        let length = all.iter().last().map_or(0, |token| token.index() + 1 - first_token);
        let (mut cells, mut outcomes) = (vec![0; 2 * length], vec![otherwise]);
        for &(tokens, outcome) in cases {
            for token in tokens.iter() {
                let cell = 2 * (token.index() - first_token);
                [cells[cell], cells[cell + 1]] = (outcomes.len() as u16).to_le_bytes();
            }
            outcomes.push(outcome);
        }
        let tables = &mut self.tables;
        let cells = *self.known_cells.get_or_insert_with(cells.clone(), || {
            tables.cells.extend(&cells);
            (tables.cells.len() - cells.len()) as u32
        });
        Row { first_token: first_token as u16, length: length as u16, cells, outcomes: self.add_outcomes(outcomes) }
    }

    /// Gives the index of the first.
    fn add_outcomes(&mut self, outcomes: Vec<Outcome>) -> u32 {
        let all = &mut self.tables.outcomes;
        *self.known_outcomes.get_or_insert_with(outcomes.clone(), || {
            all.extend(&outcomes);
            (all.len() - outcomes.len()) as u32
        })
    }

    fn outcome(&mut self, id: NonterminalId, verdict: &Verdict) -> Outcome {
        match verdict {
            Verdict::Fail => Outcome::Fail,
            &Verdict::Take(option) => Outcome::Go(self.tables.option_starts[id][option]),
            Verdict::Search(candidates) => Outcome::Fork(self.fork(id, candidates)),
            Verdict::Peek { cases, is_complete, candidates } => {
                let fork = self.fork(id, candidates);
                let starts = &self.tables.option_starts[id];
                let cases = Vec::from_iter(cases.iter().map(|(tokens, option)| (tokens, Outcome::Go(starts[*option]))));
                let row = self.row(&cases, if *is_complete { Outcome::Fail } else { Outcome::Fork(fork) });
                Outcome::Peek { row: self.add_rows(vec![row]), fork }
            }
            Verdict::Bar { level, then } => Outcome::Bar { level: level.rank, then: self.inner_outcome(id, then) },
            Verdict::IfBarred { level, then, otherwise } => {
                let (then, otherwise) = (self.inner_outcome(id, then), self.inner_outcome(id, otherwise));
                Outcome::IfBarred { level: level.rank, then, otherwise }
            }
        }
    }

    fn inner_outcome(&mut self, id: NonterminalId, verdict: &Verdict) -> u32 {
        let outcome = self.outcome(id, verdict);
        self.add_outcomes(vec![outcome])
    }

    fn fork(&mut self, id: NonterminalId, candidates: &[usize]) -> u32 {
        let (grammar, tables) = (self.grammar, &mut self.tables);
        let branches =
            Vec::from_iter(candidates.iter().map(|&option| (option as u32, tables.option_starts[id][option])));
        *self.known_forks.get_or_insert_with(branches.clone(), || {
            tables.forks.push(branches);
            tables.fork_rules.push(grammar.rules[grammar.written_rule(self.form[id].rule)].name.clone());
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
