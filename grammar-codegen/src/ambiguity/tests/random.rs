//! Random grammars, against an oracle that counts trees by brute force.

use std::collections::HashMap;

use super::super::tree::Node;
use super::super::{Inquiry, Proof, proof, unchosen};
use crate::diagnostics::Diagnostic;
use crate::model::{Grammar, Item, RuleId, TokenId};
use crate::rewrite::{Parses, Request, rewrite};
use crate::{pipeline, testing};

/// The oracle tries all inputs up to this length.
const MAX_LENGTH: usize = 6;

fn random_rules(random: &mut fastrand::Rng) -> String {
    let rule_count = random.usize(1..=4);
    let mut text = "pub ".to_owned();
    for rule in 0..rule_count {
        let mut alternatives = Vec::new();
        for _ in 0..random.usize(1..=3) {
            let mut items = Vec::new();
            for _ in 0..random.usize(0..=3).max(random.usize(0..=2)) {
                let is_token = random.usize(..5) < 3;
                let item = if is_token {
                    format!("\"{}\"", random.char('a'..='c'))
                } else {
                    format!("r{}", random.usize(..rule_count))
                };
                items.push(item + ["?", "*", "+"].get(random.usize(..24)).unwrap_or(&""));
            }
            alternatives.push(if items.is_empty() { "()".to_owned() } else { items.join(" ") });
        }
        text += &format!("r{rule} = {}; ", alternatives.join(" | "));
    }
    text
}

/// Counts the trees of one input, up to two.
struct Counter<'a> {
    grammar: &'a Grammar,
    input: &'a [TokenId],
    counts: HashMap<(RuleId, usize, usize), u8>,
}

impl Counter<'_> {
    fn trees(grammar: &Grammar, input: &[TokenId]) -> u8 {
        let mut counter = Counter { grammar, input, counts: HashMap::new() };
        for length in 0..=input.len() {
            for start in 0..=input.len() - length {
                while counter.improve(start, start + length) {}
            }
        }
        counter.of_items(&[Item::Rule(grammar.entries[0].rule)], 0, input.len())
    }

    fn improve(&mut self, start: usize, end: usize) -> bool {
        let mut has_changed = false;
        for (id, rule) in self.grammar.rules.entries() {
            let counts =
                rule.productions.iter().map(|&it| self.of_items(&self.grammar.productions[it].items, start, end));
            let count = counts.sum::<u8>().min(2);
            has_changed |= count > 0 && self.counts.insert((id, start, end), count) != Some(count);
        }
        has_changed
    }

    fn of_items(&self, items: &[Item], start: usize, end: usize) -> u8 {
        match *items {
            [] => u8::from(start == end),
            [Item::Token(token), ..] if start < end && self.input[start] == token => {
                self.of_items(&items[1..], start + 1, end)
            }
            [Item::Token(_), ..] => 0,
            [Item::Rule(rule), ..] => {
                let split = |at| Some(self.counts.get(&(rule, start, at))? * self.of_items(&items[1..], at, end));
                (start..=end).filter_map(split).fold(0, |sum, count| (sum + count).min(2))
            }
        }
    }
}

/// Whether any short sentence has two trees. It collects each rule's texts with their numbers of trees.
fn is_ambiguous(grammar: &Grammar) -> bool {
    let mut texts = grammar.rules.fill(HashMap::<Vec<TokenId>, u8>::new());
    loop {
        let mut next = grammar.rules.fill(HashMap::new());
        for production in grammar.productions.iter() {
            let mut starts = vec![(Vec::new(), 1)];
            for &item in &production.items {
                let ends = match item {
                    Item::Token(token) => HashMap::from([(vec![token], 1)]),
                    Item::Rule(rule) => texts[rule].clone(),
                };
                let mut longer = Vec::new();
                for (start, count) in &starts {
                    let fitting = ends.iter().filter(|(end, _)| start.len() + end.len() <= MAX_LENGTH);
                    longer.extend(fitting.map(|(end, more)| ([&start[..], end].concat(), 2.min(count * more))));
                }
                starts = longer;
            }
            for (text, count) in starts {
                let known: &mut u8 = next[production.rule].entry(text).or_default();
                *known = 2.min(*known + count);
            }
        }
        let is_found = next[grammar.entries[0].rule].values().any(|&count| count > 1);
        if is_found || next == texts {
            return is_found;
        }
        texts = next;
    }
}

fn derives(grammar: &Grammar, node: &Node, item: Item, input: &[TokenId]) -> bool {
    let Some(production) = node.production().map(|id| &grammar.productions[id]) else {
        return item == Item::Token(input[node.start]);
    };
    item == Item::Rule(production.rule)
        && node.children.len() == production.items.len()
        && node.children.iter().zip(&production.items).all(|(child, &item)| derives(grammar, child, item, input))
}

#[test]
fn warned_sentences_have_two_trees_and_most_ambiguous_grammars_are_found() {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().expect("a number"));
    let mut random = fastrand::Rng::with_seed(setting("GRAMMAR_FUZZ_SEED", 1));
    let (mut ambiguous, mut found, mut warned, mut proved) = (0, 0, 0, 0);
    for _ in 0..setting("GRAMMAR_FUZZ_ROUNDS", 400) {
        let rules = random_rules(&mut random);
        let (lowered, diagnostics) = testing::lowered(&rules);
        if diagnostics.iter().any(Diagnostic::is_error) {
            continue;
        }
        let (grammar, root) = (&lowered.grammar, lowered.grammar.entries[0].rule);
        let request = Request { entries: vec![root], elimination: grammar.settings.elimination, order: Vec::new() };
        let rewritten = rewrite(grammar, &request, &mut Vec::new()).expect("the grammar is small");
        let planned = pipeline::plan(grammar, rewritten, Parses::Preferred);

        let inquiry = Inquiry::new(grammar, &planned);
        let unchosen = unchosen::find(grammar, &planned);
        for finding in &inquiry.findings {
            let sentence = &finding.sentence;
            assert_eq!(Counter::trees(grammar, sentence), 2, "{sentence:?} in {rules}");
            for tree in [&finding.taken.tree, &finding.other.tree] {
                assert!(tree.end == sentence.len() && derives(grammar, tree, Item::Rule(root), sentence), "{rules}");
            }
            let is_unchosen = |node: &&Node| node.production().is_some_and(|it| unchosen.contains(&it));
            assert!(!finding.taken.tree.alternatives().iter().any(is_unchosen), "{rules}");
        }
        let is_proved = proof(&planned) == Proof::Unambiguous;
        proved += usize::from(is_proved);
        if is_ambiguous(grammar) {
            assert!(!is_proved, "{rules}");
            ambiguous += 1;
            found += usize::from(inquiry.has_two_trees);
            warned += usize::from(!inquiry.findings.is_empty());
        }
    }
    // Those that draw no warning are the cases that need none, such as a single binary operator.
    println!("of {ambiguous} ambiguous grammars, {found} are found and {warned} warned of; {proved} others are proved");
    assert!(ambiguous > 50 && found * 100 >= ambiguous * 97 && warned * 100 >= ambiguous * 75);
    assert!(proved > 50, "{proved}");
}
