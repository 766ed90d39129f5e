//! What one call adds to the context of its callee: what the symbols after the call would do with a contested token.
//!
//! ```text
//! E' → "+" E ⟨sum⟩ E' | ε
//! ```
//!
//! Before a `*`, what follows the `E` finishes a sum, and then either reads the token or returns.

use super::inclusion::Second;
use super::order::{self, Tier};
use super::outside::{Contest, Outside};
use super::ways::Way;
use super::{Analysis, Effort};
use crate::form::{Ending, NonterminalId, Site, Symbol, Tokens};
use crate::model::TokenId;
use crate::precedence::Claim;
use crate::sorted::{SortedMap, SortedSet};

/// What the rest of a caller does with the token of a contest.
pub struct Effect {
    /// If it can read the token.
    pub reading: Option<Outside>,
    /// If it can return, and leave the token to its own callers.
    returning: Option<Returning>,
    /// Whether it can do either only in theory, as greed keeps it from ending before the token.
    ///
    /// Its level still counts. In `#[greedy] e = e ("," e)+ | N` an item leaves the comma to its list, as it would
    /// without greed, although only the list can now read it.
    is_held_back: bool,
}

struct Returning {
    /// Those of all its ways.
    endings: SortedSet<Ending>,
    /// Whether the choice could itself have read all that the rest of the caller can.
    stays_enclosed: bool,
    /// Whether it returns only before some tokens. If the choice read more, another token would come to that test.
    is_tested: bool,
}

impl Effect {
    pub fn held_back(self) -> Self {
        Self { is_held_back: true, ..self }
    }

    /// Whether it makes foreign readers of its own callers.
    pub fn returns_past_test(&self) -> bool {
        self.returning.as_ref().is_some_and(|returning| returning.is_tested)
    }

    /// What happens to the token if the callee returns. `further` is what happens if the caller returns too.
    pub fn apply(&self, further: Option<&Outside>) -> Option<Outside> {
        let outside = self.if_free(further);
        if self.is_held_back { outside?.only_claim() } else { outside }
    }

    fn if_free(&self, further: Option<&Outside>) -> Option<Outside> {
        let mut outside = self.reading.clone();
        let (Some(returning), Some(further)) = (&self.returning, further) else { return outside };
        for &ending in returning.endings.iter() {
            let mut own = Outside { is_enclosing: further.is_enclosing && returning.stays_enclosed, ..further.clone() };
            own.is_foreign |= returning.is_tested;
            if ending != Ending::Inherited {
                (own.claim, own.loosest_claim, own.goes_on) = (Claim::of(ending), Claim::of(ending), false);
            }
            match &mut outside {
                Some(outside) => outside.merge(&own),
                None => outside = Some(own),
            }
        }
        outside
    }
}

/// The options with which the choice of a contest reads the token.
pub struct Readers {
    /// In the unshared grammar.
    sequences: Vec<Vec<Symbol>>,
    /// Whether a level can change the order of reading and returning.
    pub has_level: bool,
    /// Whether the token is an operator in one of them.
    pub has_operator: bool,
    /// Whether the choice can finish an alternative that has a level, and then either read or return.
    can_finish: bool,
    /// Whether to return is to finish an alternative such as `"if" s`.
    ends_prefix: bool,
}

impl Readers {
    pub fn new(analysis: &mut Analysis, choice: NonterminalId, token: TokenId) -> Self {
        let Analysis { grammar, form, sets, .. } = *analysis;
        let options = sets.options_for(choice, token);
        let mut readers = Self {
            sequences: Vec::new(),
            has_level: grammar.tokens[form.looks.token(token)].level.is_some(),
            has_operator: false,
            can_finish: false,
            ends_prefix: false,
        };
        let mut has_returned = false;
        for candidate in order::candidates(form, &mut analysis.ways, choice, &options, token) {
            // To go on with a token that has no level beats finishing, which only shows if the order says otherwise.
            readers.has_level |= has_returned && candidate.reads();
            has_returned |= candidate.returns();
            readers.has_operator |= candidate.ways.iter().any(|way| way.operator.is_some());
            readers.has_level |= readers.has_operator;
            readers.can_finish |= candidate.finishes_ranked();
            readers.ends_prefix |= candidate.ends_prefix(form, choice);
            if candidate.reads() && candidate.tier != Tier::StartsOperand {
                readers.sequences.extend(analysis.unshared_option(choice, candidate.option, token).unwrap_or_default());
            }
        }
        readers
    }
}

/// What follows a call in its caller.
pub struct AfterCall {
    site: Site,
    /// The tokens that it can read or pass.
    pub viable: Tokens,
    /// Whether a token that can follow the caller may keep it from being empty.
    is_tested: bool,
    /// In the unshared grammar, if it can be told.
    sequences: Option<Vec<Vec<Symbol>>>,
    /// By choice: whether this matches all that the choice and then this do, and whether the choice matches all that
    /// this does.
    inclusions: SortedMap<NonterminalId, (bool, bool)>,
}

impl AfterCall {
    pub fn new(analysis: &mut Analysis, call: Site) -> Self {
        let symbols = call.next().onward(analysis.form);
        let (start, follow) = (analysis.sets.start_of(analysis.form, symbols), &analysis.sets.follow[call.owner]);
        Self {
            site: call.next(),
            viable: start.viable(follow),
            is_tested: analysis.effort != Effort::PastGreed && !follow.is_subset_of(&start.passes),
            sequences: analysis.prover.unshared(symbols, analysis.origins),
            inclusions: SortedMap::new(),
        }
    }

    pub fn effect(&mut self, analysis: &mut Analysis, contest: Contest, readers: &Readers) -> Effect {
        let (reading, returning): (Vec<Way>, Vec<Way>) =
            analysis.ways.from(self.site, contest.token).into_iter().partition(|way| way.reader.is_some());
        let (encloses, is_included) =
            if readers.has_level { self.inclusions(analysis, contest.choice) } else { (false, false) };

        // Where no level has a say, contexts must not differ by one.
        let endings = returning.iter().map(|way| if readers.has_level { way.ending } else { Ending::Inherited });
        let returning = (!returning.is_empty()).then(|| Returning {
            endings: endings.collect(),
            stays_enclosed: is_included,
            is_tested: self.is_tested,
        });
        if reading.is_empty() {
            return Effect { reading: None, returning, is_held_back: false };
        }
        let hides_return =
            self.sequences.as_ref().is_some_and(|it| analysis.hides_return(self.site, it, contest.token));
        let claims = reading.iter().filter(|_| readers.has_level).map(|way| way.claim(analysis.grammar, analysis.form));
        let claims = Vec::from_iter(claims);
        let outside = Outside {
            claim: claims.iter().copied().fold(Claim::None, Claim::or_tighter),
            loosest_claim: claims.into_iter().fold(Claim::None, Claim::or_looser),
            goes_on: readers.can_finish && reading.iter().any(Way::goes_on),
            is_foreign: hides_return || !self.is_absorbed(analysis, (contest.token, None), readers),
            is_enclosing: encloses,
            is_operator: readers.has_level
                && reading.iter().any(|way| way.operator.is_some_and(|it| !it.is_juxtaposed)),
            seconds: Tokens::default(),
        };
        Effect { reading: Some(outside), returning, is_held_back: false }
    }

    /// Whether the `readers` could take over whatever this reads from the `start` tokens on, and leave it the
    /// remainder.
    fn is_absorbed(&self, analysis: &mut Analysis, start: (TokenId, Option<Second>), readers: &Readers) -> bool {
        let Some(sequences) = &self.sequences else { return false };
        let (ignores_order, prover) = (analysis.effort >= Effort::AnyOrder, &mut analysis.prover);
        // In a shared start, the remainder may be left to a thread that ends here: the `if` that has no `else`.
        // Any other thread would do as well, but the callee would then overrule the order of the threads.
        let has_operand = |symbol: &Symbol| matches!(symbol, Symbol::Reduce(reduce) if reduce.has_right_operand);
        let may_take = |rest: &[Symbol]| ignores_order || readers.ends_prefix && rest.iter().any(has_operand);
        let ending = sequences.iter().find(|&rest| may_take(rest) && prover.can_be_empty(std::slice::from_ref(rest)));
        sequences.iter().all(|rest| {
            let mut remainders = [rest].into_iter().chain(ending.filter(|&ending| ending != rest));
            remainders.any(|then| prover.includes_from(start, &readers.sequences, then, std::slice::from_ref(rest)))
        })
    }

    fn inclusions(&mut self, analysis: &mut Analysis, choice: NonterminalId) -> (bool, bool) {
        let Some(rests) = &self.sequences else { return (false, false) };
        *self.inclusions.get_or_insert_with(choice, || {
            let Some(starts) = analysis.prover.unshared(&[Symbol::Goto(choice)], analysis.origins) else {
                return (false, false);
            };
            let both = starts.iter().flat_map(|start| rests.iter().map(move |rest| [&start[..], rest].concat()));
            let can_be_empty =
                rests.iter().any(|rest| analysis.prover.includes(std::slice::from_ref(rest), &[Vec::new()]));
            let is_included = can_be_empty && analysis.prover.includes(&starts, rests);
            (analysis.prover.includes(rests, &Vec::from_iter(both)), is_included)
        })
    }

    /// Whether the `readers` could take `token` over before `second`, even if they cannot before all tokens.
    ///
    /// In `s = x x "a"; x = "a" | ()` the first `x` can take an `a` if another follows.
    pub fn is_absorbed_before(
        &self,
        analysis: &mut Analysis,
        [token, second]: [TokenId; 2],
        readers: &Readers,
    ) -> bool {
        let second = Second { token: second, can_follow: analysis.sets.follow[self.site.owner].contains(second) };
        self.sequences.as_ref().is_some_and(|sequences| !analysis.hides_return(self.site, sequences, token))
            && self.is_absorbed(analysis, (token, Some(second)), readers)
    }

    pub fn seconds(&self, analysis: &mut Analysis, token: TokenId, follow: &Tokens) -> Tokens {
        analysis.seconds.of(self.site.onward(analysis.form), token, follow)
    }
}
