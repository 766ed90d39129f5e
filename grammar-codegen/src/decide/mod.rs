//! A plan for each choice: one token, two tokens, or a search at run time.
//!
//! The plans are exact. An option is only left out for a token if it cannot lead to a parse, if an option that is
//! preferred to it leads to one whenever it does, or if `nonassoc` says so. Levels only give the order.

mod contexts;
mod doubts;
mod effect;
mod greed;
mod inclusion;
mod last_resort;
mod numbering;
pub mod order;
mod outside;
mod outside_seconds;
mod plan;
mod planner;
mod referee;
mod second;
#[cfg(test)]
mod tests;
mod verdict;
pub mod ways;

use self::contexts::Contexts;
pub use self::doubts::Pair;
pub use self::inclusion::{Origins, Prover};
pub use self::plan::{Choice, Clash, Plan, Plans, Verdict};
use self::planner::Planner;
use self::second::Seconds;
use self::ways::Ways;
use crate::bit_set::BitSet;
use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Role, Site, Symbol};
use crate::model::{Grammar, Level, RuleId, TokenId};
use crate::rewrite::Parses;
use crate::sorted::SortedSet;

/// How much a context tells of the second token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Nothing: whatever follows a rule anywhere may follow it here.
    Merged,
    /// All. In `s = "a" opt "x" "y" | "b" opt "y"; opt = "x" | ()` only that settles `x y`. It takes far more contexts.
    Exact,
}

/// What may be given up to do without a search. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Nothing.
    Faithful,
    /// What `last_resort` gives up.
    LastResort,
    /// Also the order of the threads of a shared start.
    AnyOrder,
    /// Also an option that is only needed to get round a test of `#[greedy]` further on.
    ///
    /// With `e = "if" e end | e "!" | N; #[greedy] end = ";" | ()`, the `!` in `if a ! ;` goes to the `a`, and `end`
    /// then takes the `;`. Only if the `if` ended before the `!` could something else have it.
    PastGreed,
}

/// What to plan for.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub grammar: &'a Grammar,
    pub parses: Parses,
    pub precision: Precision,
    pub effort: Effort,
    pub origins: &'a Origins,
    /// The plans from which the shared starts were made, if there are any.
    pub unshared: Option<&'a Plans>,
}

/// A grammar, and what is worked out about it on demand.
struct Analysis<'a> {
    grammar: &'a Grammar,
    parses: Parses,
    precision: Precision,
    effort: Effort,
    origins: &'a Origins,
    unshared: Option<&'a Plans>,
    form: &'a Form,
    sets: &'a Sets,
    seconds: Seconds<'a>,
    ways: Ways<'a>,
    prover: Prover<'a>,
    /// See [`greed::greedy_ends`].
    greedy_ends: BitSet<RuleId>,
}

/// Plans the choices of `form`, and gives each of its calls a context. `plain` is the same grammar with no shared
/// start.
pub fn decide(task: Task, plain: &Form, plain_sets: &Sets, form: &mut Form) -> Plans {
    let Task { grammar, parses, precision, effort, origins, unshared } = task;
    let sets = &Sets::new(form);
    let (seconds, ways, prover) =
        (Seconds::new(form, sets), Ways::new(form, sets), Prover::new(plain, plain_sets, effort == Effort::PastGreed));
    let greedy_ends = if effort == Effort::Faithful { BitSet::default() } else { greed::greedy_ends(grammar) };
    let mut analysis = Analysis {
        grammar,
        parses,
        precision,
        effort,
        origins,
        unshared,
        form,
        sets,
        seconds,
        ways,
        prover,
        greedy_ends,
    };
    let contexts = Contexts::new(&mut analysis);
    let mut plans = plan_all(&mut analysis, &contexts, &[]);
    let barred = barred_levels(&plans);
    if !barred.is_empty() {
        plans = plan_all(&mut analysis, &contexts, &barred);
    }
    numbering::number_contexts(&contexts, form, &mut plans);
    plans
}

fn plan_all(analysis: &mut Analysis, contexts: &Contexts, barred: &[Level]) -> Plans {
    let form = analysis.form;
    let mut planner = Planner { analysis, contexts, barred };
    let is_choice = |id: NonterminalId| form[id].options.len() > 1 && form[id].role != Role::Dispatch;
    let choices = form.nonterminals.ids().map(|id| is_choice(id).then(|| planner.plan(id))).collect();
    Plans { choices, context_counts: form.nonterminals.fill(1) }
}

fn barred_levels(plans: &Plans) -> SortedSet<Level> {
    let mut barred = SortedSet::new();
    for verdict in plans.choices.iter().flatten().flat_map(Choice::verdicts) {
        if let Verdict::Bar { level, .. } = verdict {
            barred.insert(*level);
        }
    }
    barred
}

impl Analysis<'_> {
    /// Whether the symbols from `site` on, which stand for `sequences`, can return before `token` although no way shows
    /// it.
    ///
    /// That is so behind a kernel that exits at once: it looks as if it read whatever can come next.
    fn hides_return(&self, site: Site, sequences: &[Vec<Symbol>], token: TokenId) -> bool {
        self.sets.follow[site.owner].contains(token)
            && self.prover.can_be_empty(sequences)
            && !self.sets.start_of(self.form, site.onward(self.form)).passes.contains(token)
    }

    /// The sequences of the unshared grammar that an option stands for, before a `token` that it can start with.
    fn unshared_option(&self, choice: NonterminalId, option: usize, token: TokenId) -> Option<Vec<Vec<Symbol>>> {
        let mut sequences = self.prover.unshared(&self.form[choice].options[option], self.origins)?;
        // A test before anything is read is one of `token`, so its outcome is known.
        sequences.retain_mut(|symbols| {
            let silent = symbols.iter().take_while(|symbol| symbol.is_silent()).count();
            symbols.drain(..silent).all(|symbol| self.sets.passes(self.form, symbol, token))
        });
        Some(sequences)
    }
}
