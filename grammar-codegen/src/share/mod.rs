//! Puts a choice off for as long as its options start alike, however many rules down.
//!
//! ```text
//! stat   = assign | call              stat   → path stat.1
//! assign = path "=" path              stat.1 → "=" path ⟨assign⟩ ⟨stat⟩ | "(" ")" ⟨call⟩ ⟨stat⟩
//! call   = path "(" ")"
//! ```
//!
//! The options that are still open are *threads*, and a *point* is a list of them in order of preference: a state of a
//! local LR automaton. A point reads what its threads have in common, calls a rule where all of them expect it, and
//! goes back to plain descent as soon as one thread is left. This is generalised left-corner parsing, and it leaves no
//! search in an LR(1) grammar.

mod deterministic;
mod expand;
mod extent;
mod group;
mod handed_over;
mod kernel;
mod overrule;
mod point;
mod roots;
mod unclear;
mod weigh;

use self::extent::Caution;
use self::roots::Shared;
use self::unclear::{TokensByRule, Unclear};
use crate::decide::{self, Effort, Plans, Precision, Task};
use crate::form::Form;
use crate::form::sets::Sets;
use crate::model::Grammar;
use crate::rewrite::Parses;

/// How often sharing may be done again, with what its plans have shown.
const MAX_ROUNDS: usize = 5;
/// Shared starts that add searches may make a parser this many times as large, and [`SPARE_SIZE`] symbols more.
const MAX_GROWTH: usize = 4;
const SPARE_SIZE: usize = 2_500;

/// A grammar whose choices all have their plans.
#[derive(Clone)]
pub struct Planned {
    pub form: Form,
    pub plans: Plans,
}

/// A grammar without left recursion, in which no start is shared yet.
struct Plain<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    sets: &'a Sets,
    effort: Effort,
}

/// Whether `plain` has a choice that two tokens do not settle, or that the levels cannot order.
pub fn is_needed(grammar: &Grammar, plain: &Form) -> bool {
    let plain = Plain { grammar, form: plain, sets: &Sets::new(plain), effort: Effort::Faithful };
    !plain.decide(None, Parses::Preferred, Precision::Merged).plans.are_final()
}

/// Plans the choices of `form`, and shares starts wherever a choice would otherwise need a search.
pub fn plan(grammar: &Grammar, form: &Form, parses: Parses) -> Planned {
    let plain = Plain { grammar, form, sets: &Sets::new(form), effort: Effort::Faithful };
    let forest = |shared| plain.decide(shared, Parses::All, Precision::Merged);
    // A forest gains nothing from sharing, except that `nonassoc` then meets the same choices as for a tree.
    if parses == Parses::All && !grammar.has_nonassoc() {
        return forest(None);
    }
    let first = plain.decide(None, Parses::Preferred, Precision::Merged);
    if first.plans.are_final() {
        return if parses == Parses::All { forest(None) } else { first };
    }
    let rounds = plain.share(&first, parses, Caution::default());
    let is_harmful = !grammar.settings.is_deterministic && does_harm(&first, &rounds.planned);
    match parses {
        Parses::All => forest(Some(&rounds.shared).filter(|_| !is_harmful)),
        Parses::Preferred if grammar.settings.is_deterministic => plain.without_search(&first, rounds),
        Parses::Preferred if is_harmful => first,
        Parses::Preferred => rounds.planned,
    }
}

/// Whether the parser is better off with no shared start.
///
/// In a grammar that is ambiguous throughout, sharing only multiplies the states that a search must follow. That is
/// worth it if it lets the levels speak, unless the parser would take minutes to compile.
fn does_harm(unshared: &Planned, shared: &Planned) -> bool {
    let searches = unshared.plans.clash_count();
    let is_mostly_searched = 3 * searches > unshared.plans.choices.iter().flatten().count();
    let serves_levels = unshared.form.has_levels || !unshared.plans.are_clear();
    let is_huge = || shared.form.size_as_functions() > SPARE_SIZE + MAX_GROWTH * unshared.form.size_as_functions();
    shared.plans.clash_count() > searches && (is_mostly_searched && !serves_levels || is_huge())
}

/// What the last round of sharing gave.
struct Rounds<'a> {
    shared: Shared<'a>,
    planned: Planned,
    /// For `#[deterministic]`, the last plans that needed no search. A later round may need one only to rank two trees,
    /// and those then get a warning.
    settled: Option<Planned>,
    /// For `#[deterministic]`, whether to share anew would only put off the error, and for minutes.
    is_hopeless: bool,
}

impl Plain<'_> {
    /// Plans the grammar with `shared` starts, or else as it is.
    fn decide(&self, shared: Option<&Shared>, parses: Parses, precision: Precision) -> Planned {
        let none = self.form.nonterminals.fill(Vec::new());
        let (mut form, origins) =
            shared.map_or_else(|| (self.form.clone(), &none), |it| (it.form.clone(), &it.origins));
        let unshared = shared.map(|shared| shared.unshared);
        let task = Task { grammar: self.grammar, parses, precision, effort: self.effort, origins, unshared };
        let plans = decide::decide(task, self.form, self.sets, &mut form);
        Planned { form, plans }
    }

    /// Shares the starts that the `first` plans ask for, until the new plans show nothing more to heed.
    fn share<'a>(&self, first: &'a Planned, parses: Parses, mut caution: Caution) -> Rounds<'a> {
        let (grammar, mut unclear) = (self.grammar, Unclear::default());
        unclear.learn(first, &TokensByRule::default());
        let if_settled =
            |it: &Planned| (grammar.settings.is_deterministic && !it.plans.has_clash()).then(|| it.clone());
        let (mut settled, mut round) = (if_settled(first), 1);
        loop {
            let shared = roots::share(grammar, self.form, self.sets, &first.plans, parses, &caution, &unclear);
            let planned = self.decide(Some(&shared), Parses::Preferred, Precision::Merged);
            settled = if_settled(&planned).or(settled);
            let is_clearer = unclear.learn(&planned, &shared.hidden_choices);
            let is_hopeless = grammar.settings.is_deterministic && deterministic::is_hopeless(first, &shared, &planned);
            if round == MAX_ROUNDS
                || is_hopeless
                || !(caution.learn(grammar, &planned, &shared.common_calls) || is_clearer)
            {
                return Rounds { shared, planned, settled, is_hopeless };
            }
            round += 1;
        }
    }
}
