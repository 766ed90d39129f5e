//! Inputs worth trying: the shortest ones, random sentences, and near misses.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;

use crate::chart::Chart;
use crate::grammar::{RuleId, TokenId};
use crate::plain::{Plain, Symbol};

const SHORT_INPUTS: usize = 80;
const SENTENCES: usize = 40;
const LONGEST_SENTENCE: usize = 18;

/// Shortest first, so that the first failure is a small one.
pub fn inputs(plain: &Plain, token_count: usize, entry: RuleId, rng: &mut Rng) -> Vec<Vec<TokenId>> {
    let mut inputs = short_inputs(plain, token_count, entry);
    for sentence in sentences(plain, entry, rng) {
        inputs.insert(near_miss(sentence.clone(), token_count, rng));
        inputs.insert(sentence);
    }
    let mut inputs = Vec::from_iter(inputs);
    inputs.sort_by_key(Vec::len);
    inputs
}

/// The shortest starts of sentences, each followed by every token.
fn short_inputs(plain: &Plain, token_count: usize, entry: RuleId) -> BTreeSet<Vec<TokenId>> {
    let mut inputs = BTreeSet::new();
    let mut pending = VecDeque::from([Vec::new()]);
    while let Some(input) = pending.pop_front().filter(|_| inputs.len() < SHORT_INPUTS) {
        if Chart::new(plain, &input).starts_sentence(entry) {
            pending.extend((0..token_count).map(|token| [&input[..], &[TokenId(token)]].concat()));
        }
        inputs.insert(input);
    }
    inputs
}

pub fn sentences(plain: &Plain, entry: RuleId, rng: &mut Rng) -> BTreeSet<Vec<TokenId>> {
    let heights = heights(plain);
    let mut sentences = BTreeSet::new();
    for _ in 0..SENTENCES * 4 {
        let mut writer = Writer { plain, heights: &heights, sentence: Vec::new() };
        writer.write(Symbol::Rule(entry), rng.usize(1..10), rng);
        if writer.sentence.len() <= LONGEST_SENTENCE && sentences.len() < SENTENCES {
            sentences.insert(writer.sentence);
        }
    }
    sentences
}

fn near_miss(mut input: Vec<TokenId>, token_count: usize, rng: &mut Rng) -> Vec<TokenId> {
    let at = rng.usize(..=input.len());
    let token = if rng.u8(..8) == 0 { TokenId::STRAY } else { TokenId(rng.usize(..token_count)) };
    match rng.u8(..4) {
        0 if at < input.len() => input.truncate(at),
        1 if at < input.len() => input[at] = token,
        2 if at < input.len() => _ = input.remove(at),
        _ => input.insert(at, token),
    }
    input
}

struct Writer<'a> {
    plain: &'a Plain,
    heights: &'a [usize],
    sentence: Vec<TokenId>,
}

impl Writer<'_> {
    /// Chooses freely for `freedom` levels, and below those heads for the nearest end.
    fn write(&mut self, symbol: Symbol, freedom: usize, rng: &mut Rng) {
        let rule = match symbol {
            Symbol::Token(token) => return self.sentence.push(token),
            Symbol::Rule(rule) => rule,
        };
        let is_free = freedom > 0 && self.sentence.len() < LONGEST_SENTENCE;
        let is_option = |symbols: &&Vec<Symbol>| is_free || height(symbols, self.heights) == self.heights[rule.0];
        let options: Vec<_> = self.plain.rules[rule.0].iter().filter(is_option).collect();
        for &symbol in options[rng.usize(..options.len())] {
            self.write(symbol, freedom.saturating_sub(1), rng);
        }
    }
}

/// The height of each rule's lowest tree.
fn heights(plain: &Plain) -> Vec<usize> {
    let mut heights = vec![usize::MAX; plain.rules.len()];
    for _ in 0..heights.len() {
        for (rule, alternatives) in plain.rules.iter().enumerate() {
            heights[rule] = alternatives.iter().map(|symbols| height(symbols, &heights)).fold(usize::MAX, usize::min);
        }
    }
    heights
}

fn height(symbols: &[Symbol], heights: &[usize]) -> usize {
    let of_symbol = |symbol: &Symbol| if let Symbol::Rule(rule) = symbol { heights[rule.0] } else { 0 };
    symbols.iter().map(of_symbol).fold(0, usize::max).saturating_add(1)
}
