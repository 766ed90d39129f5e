//! What can come after the token of a contest if a caller reads it, in any context.

use super::effect::{AfterCall, Readers};
use super::outside::Contest;
use super::{Analysis, Effort};
use crate::form::{Site, Symbol, Tokens};

/// With more foreign calls than this, a proof for each would seldom succeed and take long.
const MAX_PROVED_CALLS: usize = 32;
/// The same for the second tokens whose proof fails.
const MAX_FAILURES: usize = 8;

#[derive(Clone, Default)]
pub struct OutsideSeconds {
    pub all: Tokens,
    /// Those after the calls whose caller can read more than the choice itself could.
    foreign: Tokens,
    /// The first few of those calls, each with its own.
    foreign_calls: Vec<(Site, Tokens)>,
    /// Whether a test can lie between the choice and a reader, which may make any reader foreign.
    pub passes_a_test: bool,
}

impl OutsideSeconds {
    pub fn add(&mut self, call: Site, seconds: Tokens, is_foreign: bool) {
        self.all.insert_all(&seconds);
        if is_foreign {
            self.foreign.insert_all(&seconds);
            self.foreign_calls.extend((self.foreign_calls.len() <= MAX_PROVED_CALLS).then_some((call, seconds)));
        }
    }

    /// Those before which the choice may not be able to take its token over from a caller.
    pub fn foreign(&self, analysis: &mut Analysis, Contest { choice, token }: Contest) -> Tokens {
        if self.passes_a_test {
            return self.all.clone();
        }
        let mut foreign = self.foreign.clone();
        if !(1..=MAX_PROVED_CALLS).contains(&self.foreign_calls.len()) {
            return foreign;
        }
        let own = analysis.seconds.of(&[Symbol::Goto(choice)], token, &analysis.sets.follow[choice]);
        let disputed = own.and(&foreign);
        if disputed.is_empty() {
            return foreign;
        }
        let readers = Readers::new(analysis, choice, token);
        // Away from operators the clash must show, or a shared call could overrule the order of its threads unseen.
        if !readers.has_operator && analysis.effort == Effort::Faithful {
            return foreign;
        }
        let rests = Vec::from_iter(self.foreign_calls.iter().map(|(call, own)| (AfterCall::new(analysis, *call), own)));
        let mut failures = 0;
        for second in disputed.iter() {
            let mut takers = rests.iter().filter(|(_, seconds)| seconds.contains(second));
            if takers.all(|(rest, _)| rest.is_absorbed_before(analysis, [token, second], &readers)) {
                foreign = foreign.without(&Tokens::of(second));
            } else {
                failures += 1;
            }
            if failures > MAX_FAILURES {
                return self.foreign.clone();
            }
        }
        foreign
    }
}
