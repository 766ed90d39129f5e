//! Random sentences of a grammar that has one rule a line, with spaces between its symbols.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

/// The length of a sentence: about that of a statement or a short function.
const SENTENCE_TOKENS: Range<usize> = 15..150;

/// Sentences in a row, to at least `bytes` bytes, the same on every run.
pub fn sentences(rules: &str, bytes: usize) -> String {
    let rules = Rules::read(rules);
    let mut rng = Rng::with_seed(5);
    let mut tokens = Vec::new();
    let mut text = String::new();
    while text.len() < bytes {
        rules.expand(rules.entry, rng.usize(SENTENCE_TOKENS), &mut rng, &mut tokens);
        if tokens.len() >= SENTENCE_TOKENS.start {
            text.extend(tokens.iter().flat_map(|&token| [token, " "]));
        }
        tokens.clear();
    }
    text
}

#[derive(Clone, Copy)]
enum Symbol<'g> {
    Token(&'g str),
    Rule(usize),
}

struct Rules<'g> {
    entry: usize,
    alternatives: Vec<Vec<Vec<Symbol<'g>>>>,
    /// The fewest tokens that each rule derives.
    shortest: Vec<usize>,
}

impl<'g> Rules<'g> {
    fn read(text: &'g str) -> Self {
        let lines: Vec<_> = text.lines().filter_map(|line| line.trim().strip_suffix(';')?.split_once(" = ")).collect();
        let numbers: BTreeMap<_, _> = lines.iter().map(|(name, _)| name.trim_start_matches("pub ")).zip(0..).collect();
        let symbol = |word: &'g str| match word.strip_prefix('"') {
            Some(token) => Symbol::Token(&token[..token.len() - 1]),
            None => Symbol::Rule(numbers[word]),
        };
        let alternative = |text: &'g str| text.split_whitespace().filter(|&word| word != "()").map(symbol).collect();
        let mut rules = Self {
            entry: lines.iter().position(|(name, _)| name.starts_with("pub ")).unwrap_or(0),
            alternatives: lines.iter().map(|(_, body)| body.split(" | ").map(alternative).collect()).collect(),
            shortest: vec![usize::MAX; lines.len()],
        };
        // Each pass settles at least one more rule.
        for _ in &lines {
            rules.shortest = (0..lines.len()).map(|rule| rules.shortest_alternative(rule)).collect();
        }
        rules
    }

    fn shortest_alternative(&self, rule: usize) -> usize {
        self.alternatives[rule].iter().map(|symbols| self.fewest_tokens(symbols)).min().unwrap_or(usize::MAX)
    }

    fn fewest_tokens(&self, symbols: &[Symbol]) -> usize {
        let length = |symbol: &Symbol| if let Symbol::Rule(rule) = symbol { self.shortest[*rule] } else { 1 };
        symbols.iter().map(length).fold(0, usize::saturating_add)
    }

    /// Adds a derivation of `rule` that is at most `spare` tokens longer than its shortest.
    fn expand(&self, rule: usize, spare: usize, rng: &mut Rng, tokens: &mut Vec<&'g str>) {
        let allowance = self.shortest[rule] + spare;
        let end = tokens.len() + allowance;
        let mut rest = self.choose(rule, allowance, rng);
        while let [symbol, after @ ..] = rest {
            match *symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => {
                    let spare = end - tokens.len() - self.fewest_tokens(rest);
                    let is_last = after.iter().all(|symbol| matches!(symbol, Symbol::Token(_)));
                    self.expand(rule, if is_last { spare } else { rng.usize(..=spare) }, rng, tokens);
                }
            }
            rest = after;
        }
    }

    /// Favours an alternative that is a lone rule, or else the loosest operators would use up every allowance.
    fn choose(&self, rule: usize, allowance: usize, rng: &mut Rng) -> &[Symbol<'g>] {
        let alternatives = &self.alternatives[rule];
        loop {
            let symbols = &alternatives[rng.usize(..alternatives.len())];
            if self.fewest_tokens(symbols) <= allowance
                && (matches!(symbols[..], [Symbol::Rule(_)]) || rng.u8(..4) == 0)
            {
                return symbols;
            }
        }
    }
}
