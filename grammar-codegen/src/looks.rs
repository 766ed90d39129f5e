//! What a choice sees of the next token: its *look*.
//!
//! Mostly that is just the token. Where rules test skips, a flag for each such test comes with it, and says whether one of
//! those skips lies before the token. A look is numbered as a token is, with the flags in its high bits. So a token is a
//! set of looks, and a test of a skip is one too: planning needs no other notion.
//!
//! ```text
//! ";"        is  { ";", ";" after BREAK }
//! &BREAK     is  { NAME after BREAK, ";" after BREAK, … }
//! ```

use crate::bit_set::BitSet;
use crate::ids::Id;
use crate::model::{Grammar, SkipId, Test, TokenId, TokenSource};

/// Each flag doubles the looks.
const MAX_FLAGS: usize = 6;
/// The highest bit is left to the kind of an invalid token.
const LOOK_BITS: usize = 15;

/// How the looks of a grammar are numbered.
#[derive(Clone, Copy)]
pub struct Looks {
    token_count: usize,
    /// The bit of the first flag.
    token_bits: usize,
    flag_count: usize,
}

impl Looks {
    pub fn new(token_count: usize, flag_count: usize) -> Self {
        Self { token_count, token_bits: token_count.next_power_of_two().ilog2() as usize, flag_count }
    }

    pub fn of_grammar(grammar: &Grammar) -> Self {
        Self::new(grammar.tokens.len(), skip_tests(grammar).len())
    }

    /// How many flags there is room for.
    pub fn flag_limit(self) -> usize {
        MAX_FLAGS.min(LOOK_BITS.saturating_sub(self.token_bits))
    }

    /// The bit of the flag with this index, or none if there is no room for it.
    pub fn flag(self, index: usize) -> u16 {
        if index < self.flag_limit() { 1 << (self.token_bits + index) } else { 0 }
    }

    /// The bits of all the flags.
    pub fn flags(self) -> u16 {
        (0..self.flag_count).map(|index| self.flag(index)).sum()
    }

    /// The token that has this look.
    pub fn token(self, look: TokenId) -> TokenId {
        TokenId::new(look.index() & ((1 << self.token_bits) - 1))
    }

    /// Adds the looks of `token` to a set.
    pub fn add(self, token: TokenId, looks: &mut BitSet<TokenId>) {
        let mut flags = 0;
        while flags < 1 << self.flag_count {
            looks.insert(TokenId::new(flags << self.token_bits | token.index()));
            flags += 1;
        }
    }

    pub fn of(self, token: TokenId) -> BitSet<TokenId> {
        let mut looks = BitSet::default();
        self.add(token, &mut looks);
        looks
    }

    pub fn all(self) -> BitSet<TokenId> {
        self.of_each(&BitSet::all(self.token_count))
    }

    pub fn of_each(self, tokens: &BitSet<TokenId>) -> BitSet<TokenId> {
        let mut looks = tokens.clone();
        if self.flag_count > 0 {
            tokens.iter().for_each(|token| self.add(token, &mut looks));
        }
        looks
    }

    /// All the looks that have the flag with this index.
    pub fn with_flag(self, index: usize) -> BitSet<TokenId> {
        self.all().iter().filter(|look| look.index() & usize::from(self.flag(index)) != 0).collect()
    }

    /// The looks for which `test` holds.
    pub fn passing(self, test: &Test) -> BitSet<TokenId> {
        match test {
            Test::Next(tokens) => self.of_each(tokens),
            Test::Skip { flag, if_skipped, otherwise } => {
                let flagged = self.with_flag(*flag);
                let mut looks = self.of_each(otherwise).without(&flagged);
                looks.insert_all(&self.of_each(if_skipped).and(&flagged));
                looks
            }
        }
    }
}

/// The looks that an input can have. No token has the flag of `&SPACE` without that of `&(SPACE | COMMENT)`.
pub fn possible(grammar: &Grammar) -> BitSet<TokenId> {
    let (looks, tests) = (Looks::of_grammar(grammar), skip_tests(grammar));
    let is_possible = |look: &TokenId| {
        let has_flag = |index: &usize| look.index() & usize::from(looks.flag(*index)) != 0;
        let mut absent = BitSet::default();
        for index in (0..tests.len()).filter(|index| !has_flag(index)) {
            absent.insert_all(&tests[index]);
        }
        (0..tests.len()).filter(has_flag).all(|index| !tests[index].is_subset_of(&absent))
    };
    looks.of_each(&BitSet::all(grammar.input_token_count())).iter().filter(is_possible).collect()
}

/// For each flag, the skips that it stands for as a test would name them.
pub fn flag_names(grammar: &Grammar) -> Vec<String> {
    let TokenSource::Text(lexicon) = &grammar.token_source else { return Vec::new() };
    let name = |skips: &BitSet<SkipId>| Vec::from_iter(skips.iter().map(|skip| &*lexicon.skip_names[skip])).join(" | ");
    lexicon.skip_tests.iter().map(name).collect()
}

fn skip_tests(grammar: &Grammar) -> &[BitSet<SkipId>] {
    match &grammar.token_source {
        TokenSource::Text(lexicon) => &lexicon.skip_tests,
        TokenSource::Supplied => &[],
    }
}
