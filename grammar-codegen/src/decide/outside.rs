//! What a function knows of its callers.

use crate::form::{NonterminalId, Tokens};
use crate::ids::define_id;
use crate::model::TokenId;
use crate::precedence::Claim;

define_id! {
    /// A [`Contest`].
    ContestId
}

/// A choice that can either read a token or return, where a caller can read that token too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contest {
    pub choice: NonterminalId,
    pub token: TokenId,
}

/// What happens to the token of a contest if the choice returns.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outside {
    /// The tightest and the loosest, since the callers may have several ways to the token.
    pub claim: Claim,
    pub loosest_claim: Claim,
    /// Whether a caller can go on with the token and finish nothing, where the choice itself can finish something.
    pub goes_on: bool,
    /// Whether some caller can read more with the token than the choice itself could.
    ///
    /// If none can, going on loses no sentence. An outer `if` is no such caller for an `else`.
    pub is_foreign: bool,
    /// Whether the callers can read all that the choice could.
    ///
    /// If so, returning loses no sentence. That holds at the end of a right operand, but not in the middle of an
    /// operator.
    pub is_enclosing: bool,
    /// Whether the token is an operator there.
    pub is_operator: bool,
    /// The tokens that can come after it. Only exact contexts keep them.
    pub seconds: Tokens,
}

impl Outside {
    /// What is safe to assume of callers about which nothing is known.
    pub fn unknown() -> Self {
        Self {
            claim: Claim::None,
            loosest_claim: Claim::None,
            goes_on: false,
            is_foreign: true,
            is_enclosing: false,
            is_operator: false,
            seconds: Tokens::default(),
        }
    }

    /// The claim of callers that cannot read the token after all, if they have one.
    pub fn only_claim(self) -> Option<Self> {
        let Self { claim, loosest_claim, .. } = self;
        (claim != Claim::None).then(|| Self { claim, loosest_claim, is_foreign: false, ..Self::unknown() })
    }

    /// Adds another way for the token to be read.
    pub fn merge(&mut self, other: &Self) {
        self.claim = self.claim.or_tighter(other.claim);
        self.loosest_claim = self.loosest_claim.or_looser(other.loosest_claim);
        self.goes_on |= other.goes_on;
        self.is_foreign |= other.is_foreign;
        self.is_enclosing |= other.is_enclosing;
        self.is_operator |= other.is_operator;
        self.seconds.insert_all(&other.seconds);
    }
}
