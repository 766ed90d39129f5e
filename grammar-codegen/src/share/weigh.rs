//! Takes the options of a choice apart where one of them could both win and lose by the levels.
//!
//! ```text
//! nonassoc "+"; left "*"; …      t' → ⟨e = t⟩ e' | ε        e' → [+] "x" e … | [*] "x" "y" e …
//! ```
//!
//! Before an `x`, the first option of `t'` goes on with either of two levels, and a claim of the callers can lie between
//! them. The same happens to a return, if the callers can finish alternatives of different levels. `decide` reports
//! such a token as *unclear*. For it, threads are opened until each has one *weight*, and then grouped by that.

use super::expand::Thread;
use super::group::{Group, GroupKind};
use super::point::{Scope, Sharer};
use crate::decide::Plans;
use crate::form::sets::Sets;
use crate::form::{Ending, Form, NonterminalId, Operator, Symbol, Tokens, splice};
use crate::ids::IdVec;
use crate::model::{Level, RuleId, TokenId};
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// The tokens that plans have found unclear so far.
#[derive(Default)]
pub struct Unclear {
    pub anywhere: Tokens,
    /// By the rule of the choice: those that its options leave unclear, and those that its callers do.
    among_options: SortedMap<RuleId, Tokens>,
    among_callers: SortedMap<RuleId, Tokens>,
}

impl Unclear {
    /// Returns whether `plans` show anything new.
    pub fn learn(&mut self, form: &Form, plans: &Plans) -> bool {
        let mut is_new = false;
        for (id, choice) in plans.choices.entries() {
            let Some(choice) = choice else { continue };
            let lists = [&mut self.among_options, &mut self.among_callers];
            for (list, tokens) in lists.into_iter().zip([&choice.unclear_options, &choice.unclear_callers]) {
                if !tokens.is_empty() {
                    is_new |= list.get_or_insert_with(form[id].rule, Tokens::default).insert_all(tokens);
                    self.anywhere.insert_all(tokens);
                }
            }
        }
        is_new
    }

    /// To read a token for threads among which rule 1 would choose is harmless, if they leave only one tree.
    ///
    /// `hidden` are the tokens for which each rule does that. Returns whether `plans` show that one must not.
    pub fn learn_hidden(&mut self, form: &Form, plans: &Plans, hidden: &SortedMap<RuleId, Tokens>) -> bool {
        let mut is_new = false;
        for (id, choice) in plans.choices.entries() {
            let is_open = choice.as_ref().is_some_and(|it| !it.doubts.is_empty() || it.is_settled_by_author);
            if let Some(tokens) = hidden.get(&form[id].rule).filter(|_| is_open) {
                is_new |= self.anywhere.insert_all(tokens);
            }
        }
        is_new
    }

    pub fn in_rule(&self, rule: RuleId) -> Tokens {
        self.among_options.get(&rule).cloned().unwrap_or_default()
    }

    /// For each nonterminal, the tokens for which a choice at its end must see what comes after its call.
    pub fn ends(&self, plain: &Form, sets: &Sets) -> IdVec<NonterminalId, Tokens> {
        let mut ends = plain.nonterminals.fill(Tokens::default());
        let mut work = Vec::new();
        for (id, nonterminal) in plain.live() {
            let start = &sets.start[id];
            work.extend(
                self.among_callers.get(&nonterminal.rule).map(|it| (id, it.and(&start.reads).and(&start.passes))),
            );
        }
        while let Some((id, tokens)) = work.pop() {
            if ends[id].insert_all(&tokens) {
                for site in &sets.uses[id] {
                    let returns = |&token: &TokenId| {
                        weights([plain; 2], sets, site.next().onward(plain), token).contains(&Weight::Returns)
                    };
                    work.push((site.owner, tokens.iter().filter(returns).collect()));
                }
            }
        }
        ends
    }
}

/// What some symbols do that the levels can weigh, on their way to the next token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Returns,
    Finishes(Ending),
    /// With an operator, or else inside an alternative.
    GoesOn(Option<Operator>),
    /// After an operand in the middle of an alternative that has a level.
    GoesOnAfterMiddle,
    /// With the start of an operand, where the token could be part of an operator. Juxtaposition says so in its note.
    StartsOperand,
}

/// All that `symbols` can have before `token`. Their nonterminals are those of `plain`, and their tests those of `form`.
fn weights([plain, form]: [&Form; 2], sets: &Sets, symbols: &[Symbol], token: TokenId) -> SortedSet<Weight> {
    let (mut found, mut work) = (SortedSet::new(), vec![symbols.to_vec()]);
    while let Some(symbols) = work.pop() {
        let start = sets.start_of(form, &symbols);
        if !start.reads.contains(token) && !start.passes.contains(token) {
            continue;
        }
        match undecided_at(form, sets, &symbols) {
            Some((index, choice)) => work.extend(plain[choice].options.iter().map(|it| splice(&symbols, index, it))),
            None => _ = found.insert(weight(form, &symbols, None)),
        }
    }
    found
}

/// The first nonterminal of `symbols`, if their weight depends on its choice.
fn undecided_at(form: &Form, sets: &Sets, symbols: &[Symbol]) -> Option<(usize, NonterminalId)> {
    let index = symbols.iter().position(|&symbol| !symbol.is_silent() || form.ending(symbol) != Ending::Inherited)?;
    let choice = symbols[index].target()?;
    (form[choice].role.is_continuation() || sets.nullable.contains(choice)).then_some((index, choice))
}

/// That of `symbols` which are not undecided, after the note of an `operator`.
fn weight(form: &Form, symbols: &[Symbol], mut operator: Option<Operator>) -> Weight {
    for &symbol in symbols {
        match (symbol, form.ending(symbol)) {
            (Symbol::Operator(own), _) => operator = operator.or(Some(own)),
            (_, Ending::Inherited) if symbol.is_silent() => {}
            (_, Ending::Inherited) => return Weight::GoesOn(operator),
            (_, ending) => return Weight::Finishes(ending),
        }
    }
    Weight::Returns
}

impl Sharer<'_> {
    /// Whether the levels could not speak at the end of `callee`, if one of `rests` came after a call of it.
    pub fn hides_weights(&self, callee: NonterminalId, rests: &[&[Symbol]]) -> bool {
        self.unclear_ends[callee].iter().any(|token| {
            let found = rests.iter().flat_map(|rest| weights([self.plain, &self.form], self.sets, rest, token));
            let found = SortedSet::from_iter(found);
            !matches!(found[..], [] | [Weight::Returns | Weight::Finishes(_)])
        })
    }

    /// Opens each thread whose weight is undecided, for the unclear tokens that it has a rival for. Returns whether any was.
    pub fn open_undecided(&mut self, scope: &Scope, threads: &mut Vec<Thread>) -> bool {
        let (mut seen, mut disputed) = (Tokens::default(), Tokens::default());
        for thread in threads.iter().filter(|_| !self.unclear.anywhere.is_empty()) {
            disputed.insert_all(&seen.and(&thread.tokens).and(&self.unclear.anywhere));
            seen.insert_all(&thread.tokens);
        }
        let mut has_opened = false;
        for thread in std::mem::take(threads) {
            let at = disputed.intersects(&thread.tokens).then(|| undecided_at(&self.form, self.sets, &thread.symbols));
            has_opened |= at.flatten().is_some();
            self.open_for(scope, thread, at.flatten().map(|(index, _)| (index, &disputed)), threads);
        }
        has_opened
    }

    /// Puts together the `open` threads that do the same, and have the same weight. `None` if no weight matters.
    pub fn group_by_weight<'t>(&self, open: &[&'t Thread], class: &Tokens) -> Option<Vec<Group<'t>>> {
        let weights = Vec::from_iter(open.iter().map(|thread| self.weight_of(thread)));
        let can_finish = weights.iter().any(|weight| matches!(weight, Weight::Returns | Weight::Finishes(_)));
        if !can_finish && !self.hides_choice(open) {
            return None;
        }
        let mut kinds: Vec<(Option<Symbol>, Weight)> = Vec::new();
        for (thread, &weight) in open.iter().zip(&weights) {
            if !kinds.contains(&(thread.action(), weight)) {
                kinds.push((thread.action(), weight));
            }
        }
        let token_level =
            class.iter().filter_map(|token| self.grammar.tokens[self.plain.looks.token(token)].level).min();
        // Whatever beats the callers' claim, so does all that is tighter. So a group also takes those threads, and the
        // first group that wins has all that do. They are then told apart later, where other levels can speak.
        let includes = |(action, weight), (other_action, other)| {
            let is_tighter = self.parses == Parses::Preferred && is_as_tight(other, weight, token_level);
            action == other_action && (other == weight || is_tighter)
        };
        let mut groups = Vec::new();
        for &kind in &kinds {
            let is_member = |&index: &usize| includes(kind, (open[index].action(), weights[index]));
            let members = Vec::from_iter((0..open.len()).filter(is_member));
            let overlaps = kinds.iter().any(|&other| other != kind && (includes(kind, other) || includes(other, kind)));
            let kind = match kind.1 {
                Weight::GoesOn(operator) if overlaps => GroupKind::AtLeast(operator),
                _ => GroupKind::Part,
            };
            let group = Group { threads: members.iter().map(|&index| open[index]).collect(), kind };
            groups.push(((members[0], open.len() - members.len()), group));
        }
        sort_by_key(&mut groups, |(place, _)| *place);
        Some(groups.into_iter().map(|(_, group)| group).collect())
    }

    /// Whether rule 1 chooses among `threads` although all go on: between an operator and an operand, or the
    /// alternative around it, or by a bar.
    pub fn hides_choice(&self, threads: &[&Thread]) -> bool {
        let is_juxtaposed = |thread: &Thread| thread.operator.is_some_and(|operator| operator.is_juxtaposed);
        let operands = threads.iter().filter(|thread| thread.starts_operand || is_juxtaposed(thread)).count();
        let can_be_barred = |thread: &&Thread| thread.operator.is_some_and(Operator::can_be_barred);
        (1..threads.len()).contains(&operands)
            || threads.iter().any(can_be_barred) && threads.iter().any(|thread| thread.operator != threads[0].operator)
            || threads.iter().any(|thread| thread.operator.is_some())
                && threads.iter().any(|thread| self.weight_of(thread) == Weight::GoesOnAfterMiddle)
    }

    fn weight_of(&self, thread: &Thread) -> Weight {
        let silent = thread.symbols.iter().take_while(|symbol| symbol.is_silent()).count();
        match weight(&self.form, &thread.symbols, thread.operator) {
            Weight::GoesOn(None) if thread.starts_operand => Weight::StartsOperand,
            Weight::GoesOn(None) if self.is_after_middle(&thread.symbols[silent..]) => Weight::GoesOnAfterMiddle,
            weight => weight,
        }
    }
}

/// Whether whatever lets `loose` go on lets `tight` do so too, and a group with the note of `loose` may hold both.
fn is_as_tight(tight: Weight, loose: Weight, token_level: Option<Level>) -> bool {
    let rank = |level: Option<Level>| level.map_or(usize::MAX, |level| level.rank as usize);
    match (tight, loose) {
        // No bar would stop a `nonassoc` operator in another's group.
        (Weight::GoesOn(Some(tight)), Weight::GoesOn(Some(loose))) => {
            !tight.can_be_barred()
                && tight.is_juxtaposed == loose.is_juxtaposed
                && rank(tight.level) >= rank(loose.level)
        }
        (Weight::GoesOn(None), Weight::GoesOn(Some(loose))) => {
            !loose.is_juxtaposed && rank(token_level) >= rank(loose.level)
        }
        _ => false,
    }
}
