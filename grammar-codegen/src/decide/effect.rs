//! What one call adds to the context of its callee: what the symbols after the call would do with a contested token.
//!
//! ```text
//! E' → "+" E ⟨sum⟩ E' | ε
//! ```
//!
//! Before a `*`, what follows the `E` finishes a sum, and then either reads the token or returns.

use super::Analysis;
use super::order::{self, Tier};
use super::outside::{Contest, Outside};
use super::ways::{Way, holders};
use crate::form::{Ending, Form, NonterminalId, Site, Symbol, Tokens};
use crate::model::TokenId;
use crate::precedence::Claim;
use crate::sorted::SortedMap;

/// What the rest of a caller does with the token of a contest.
pub struct Effect {
    /// If it can read the token.
    pub reading: Option<Outside>,
    /// If it can return, and leave the token to its own callers.
    returning: Option<Returning>,
}

struct Returning {
    ending: Ending,
    /// Whether the choice could itself have read all that the rest of the caller can.
    stays_enclosed: bool,
}

impl Effect {
    /// What happens to the token if the callee returns. `further` is what happens if the caller returns too.
    pub fn apply(&self, further: Option<&Outside>) -> Option<Outside> {
        let (Some(returning), Some(further)) = (&self.returning, further) else { return self.reading.clone() };
        let mut outside = Outside {
            claim: match returning.ending {
                Ending::Inherited => further.claim,
                Ending::Unranked => Claim::None,
                Ending::Ranked(level) => Claim::Finish(level),
            },
            is_enclosing: further.is_enclosing && returning.stays_enclosed,
            ..further.clone()
        };
        if let Some(reading) = &self.reading {
            let inherited = std::mem::replace(&mut outside, reading.clone());
            outside.merge(&inherited);
        }
        Some(outside)
    }
}

/// The options with which the choice of a contest reads the token.
pub struct Readers {
    /// In the unshared grammar.
    sequences: Vec<Vec<Symbol>>,
    /// Whether a level can make the choice prefer to return.
    pub has_level: bool,
}

impl Readers {
    pub fn new(analysis: &mut Analysis, choice: NonterminalId, token: TokenId) -> Self {
        let Analysis { grammar, form, sets, .. } = *analysis;
        let options = sets.options_for(choice, token);
        let mut readers =
            Self { sequences: Vec::new(), has_level: grammar.tokens[form.looks.token(token)].level.is_some() };
        for candidate in order::candidates(form, &mut analysis.ways, choice, &options, token) {
            readers.has_level |= candidate.ways.iter().any(|way| way.operator.is_some());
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
    /// In the unshared grammar, if it can be told.
    sequences: Option<Vec<Vec<Symbol>>>,
    /// By choice: whether this matches all that the choice and then this do, and whether the choice matches all that this does.
    inclusions: SortedMap<NonterminalId, (bool, bool)>,
}

impl AfterCall {
    pub fn new(analysis: &mut Analysis, call: Site) -> Self {
        let symbols = call.next().onward(analysis.form);
        Self {
            site: call.next(),
            viable: analysis.sets.start_of(analysis.form, symbols).viable(&analysis.sets.follow[call.owner]),
            sequences: analysis.prover.unshared(symbols, analysis.origins),
            inclusions: SortedMap::new(),
        }
    }

    pub fn effect(&mut self, analysis: &mut Analysis, contest: Contest, readers: &Readers) -> Effect {
        let (reading, returning): (Vec<Way>, Vec<Way>) =
            analysis.ways.from(self.site, contest.token).into_iter().partition(|way| way.reader.is_some());
        let (encloses, is_included) =
            if readers.has_level { self.inclusions(analysis, contest.choice) } else { (false, false) };

        let returning = returning.iter().map(|way| way.ending).max().map(|ending| Returning {
            // Where no level has a say, contexts must not differ by one.
            ending: if readers.has_level { ending } else { Ending::Inherited },
            stays_enclosed: is_included,
        });
        if reading.is_empty() {
            return Effect { reading: None, returning };
        }
        let claims = reading.iter().filter(|_| readers.has_level).map(|way| claim(analysis.form, way));
        let outside = Outside {
            claim: claims.fold(Claim::None, Claim::or_tighter),
            is_foreign: !self.is_absorbed(analysis, contest.token, readers),
            is_enclosing: encloses,
            is_operator: readers.has_level
                && reading.iter().any(|way| way.operator.is_some_and(|it| !it.is_juxtaposed)),
            seconds: Tokens::default(),
        };
        Effect { reading: Some(outside), returning }
    }

    /// Whether the `readers` could take over whatever this reads from `token` on, and leave it the remainder.
    fn is_absorbed(&self, analysis: &mut Analysis, token: TokenId, readers: &Readers) -> bool {
        let Some(sequences) = &self.sequences else { return false };
        let prover = &mut analysis.prover;
        sequences.iter().all(|rest| prover.includes_from(token, &readers.sequences, rest, std::slice::from_ref(rest)))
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

    pub fn seconds(&self, analysis: &mut Analysis, token: TokenId, follow: &Tokens) -> Tokens {
        analysis.seconds.after(self.site.onward(analysis.form), token).followed_by(follow)
    }
}

/// The level with which a way that reads after a call asks for the token.
fn claim(form: &Form, way: &Way) -> Claim {
    match (way.ending, way.reader) {
        (Ending::Ranked(level), _) => Claim::Finish(level),
        // The callee is an operand in the middle if an item stands before it, and so two before the reader.
        (Ending::Inherited, Some(reader)) if way.operator.is_none() => {
            let holders = holders(form, reader, 1);
            let middle = holders.iter().filter(|it| it.reduce.arity >= it.items_on + 2).find_map(|it| it.reduce.middle);
            middle.map_or(Claim::None, Claim::Middle)
        }
        _ => Claim::None,
    }
}
