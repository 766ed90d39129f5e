//! Takes the options of a choice apart where one of them could both win and lose by the levels.
//!
//! ```text
//! t' → ⟨e = t⟩ e' | ε        e' → [1] "not" "in" e … | [3] "not" "like" e …
//! ```
//!
//! Before a `not`, the first option of `t'` goes on with either of two levels, and a claim of the callers can lie
//! between them. The same happens to a return, if the callers can finish alternatives of different levels. `decide`
//! reports such a token as *unclear*. For it, threads are opened until each has one *weight*, and then grouped by that.

use super::expand::Thread;
use super::group::{Group, GroupKind};
use super::point::{Scope, Sharer};
use crate::form::sets::Sets;
use crate::form::{Ending, Form, NonterminalId, Operator, Symbol, Tokens, splice};
use crate::model::Level;
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// What some symbols do that the levels can weigh, on their way to the next token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Returns,
    Finishes(Ending),
    /// With an operator, or else inside an alternative.
    GoesOn(Option<Operator>),
    /// After an operand in the middle of an alternative that has a level.
    GoesOnAfterMiddle,
    /// With the start of an operand, where the token could be part of an operator. Juxtaposition says so in its note.
    StartsOperand,
}

/// All that `symbols` can have before one of `tokens`, each with those of the tokens that it is for.
///
/// Their nonterminals are those of `plain`, and their tests those of `form`.
pub fn weights(
    [plain, form]: [&Form; 2],
    sets: &Sets,
    symbols: &[Symbol],
    tokens: &Tokens,
) -> SortedMap<Weight, Tokens> {
    let (mut found, mut seen, mut work) = (SortedMap::new(), SortedSet::new(), vec![symbols.to_vec()]);
    while let Some(symbols) = work.pop() {
        let viable = sets.start_of(form, &symbols).viable(tokens).and(tokens);
        if viable.is_empty() {
            continue;
        }
        let Some((index, choice)) = undecided_at(form, sets, &symbols) else {
            found.get_or_insert_with(weight(form, &symbols, None), Tokens::default).insert_all(&viable);
            continue;
        };
        for option in &plain[choice].options {
            // Without the reductions that have no weight, rules that can be empty in many ways come to the same.
            let mut opened = splice(&symbols, index, option);
            opened.retain(|symbol| !matches!(symbol, Symbol::Reduce(it) if it.ending == Ending::Inherited));
            work.extend(seen.insert(opened.clone()).then_some(opened));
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
        let tokens = &self.unclear_ends[callee];
        if tokens.is_empty() {
            return false;
        }
        let mut seen = Tokens::default();
        self.weights_of_all(rests, tokens).iter().any(|(weight, own)| {
            let is_hidden = seen.intersects(own) || matches!(weight, Weight::GoesOn(_));
            seen.insert_all(own);
            is_hidden
        })
    }

    /// What an [`Exit`](crate::form::Exit) tells of the `onward` threads of its caller. Nothing if no level has a say.
    pub fn weights_by_token(&self, onward: &[Vec<Symbol>]) -> Vec<(Tokens, Ending, Option<Operator>)> {
        if !onward.iter().any(|symbols| self.meets_level(symbols)) {
            return Vec::new();
        }
        let all = self.weights_of_all(&Vec::from_iter(onward.iter().map(Vec::as_slice)), &self.plain.all_tokens);
        let (mut found, mut ranked) = (Vec::new(), Tokens::default());
        for (weight, tokens) in all {
            let (ending, operator) = match weight {
                Weight::Finishes(ending) => (ending, None),
                Weight::GoesOn(operator) => (Ending::Inherited, operator),
                _ => (Ending::Inherited, None),
            };
            if ending.is_ranked() || operator.is_some() {
                ranked.insert_all(&tokens);
            }
            found.push((tokens, ending, operator));
        }
        // Kernels with the same exits are one function, so an exit says no more than it must.
        found.iter_mut().for_each(|(tokens, ..)| *tokens = tokens.and(&ranked));
        found.retain(|(tokens, ..)| !tokens.is_empty());
        found
    }

    fn weights_of_all(&self, sequences: &[&[Symbol]], tokens: &Tokens) -> SortedMap<Weight, Tokens> {
        let mut all = SortedMap::new();
        for symbols in sequences {
            for (weight, own) in weights([self.plain, &self.form], self.sets, symbols, tokens) {
                all.get_or_insert_with(weight, Tokens::default).insert_all(&own);
            }
        }
        all
    }

    /// Opens each thread whose weight is undecided, for the unclear tokens for which another thread does something
    /// else.
    ///
    /// Returns whether there was any.
    pub fn open_undecided(&mut self, scope: &Scope, threads: &mut Vec<Thread>) -> bool {
        let unclear = self.unclear.in_function(scope.rule);
        let rivals = Vec::from_iter(threads.iter().filter(|thread| thread.tokens.intersects(&unclear)).cloned());
        let mut has_opened = false;
        for thread in std::mem::take(threads) {
            let is_due = self.has_room() && thread.tokens.intersects(&unclear);
            let at = is_due.then(|| undecided_at(&self.form, self.sets, &thread.symbols));
            let Some((index, _)) = at.flatten() else {
                threads.push(thread);
                continue;
            };
            self.spend(rivals.len() / 16);
            let mut disputed = Tokens::default();
            for rival in rivals.iter().filter(|rival| !rival.symbols.starts_with(&thread.symbols[..=index])) {
                disputed.insert_all(&rival.tokens);
            }
            let disputed = disputed.and(&unclear);
            has_opened |= disputed.intersects(&thread.tokens);
            self.open_for(scope, thread, Some((index, &disputed)), threads);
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
