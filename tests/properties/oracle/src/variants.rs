//! Grammars that differ a little from a given one: smaller ones, and one with an alternative that no input uses.

use fastrand::Rng;

use crate::grammar::{Grammar, Item, RuleId, TokenId};
use crate::plain::{Plain, Symbol};

/// Each has one part less. They need not be well formed.
pub fn smaller(grammar: &Grammar) -> Vec<Grammar> {
    let mut variants = Vec::new();
    let mut add = |change: &dyn Fn(&mut Grammar)| {
        let mut variant = grammar.clone();
        change(&mut variant);
        variants.push(without_unused_rules(variant));
    };
    for (rule, written) in grammar.rules.iter().enumerate() {
        for number in 0..written.alternatives.len() {
            add(&|it| _ = it.rules[rule].alternatives.remove(number));
        }
    }
    for (rule, written) in grammar.rules.iter().enumerate() {
        if written.is_greedy {
            add(&|it| it.rules[rule].is_greedy = false);
        }
        for (number, alternative) in written.alternatives.iter().enumerate() {
            if alternative.prec.is_some() {
                add(&|it| it.rules[rule].alternatives[number].prec = None);
            }
            for (index, item) in alternative.items.iter().enumerate() {
                for items in replacements(grammar, item, RuleId(rule)) {
                    add(&|it| _ = it.rules[rule].alternatives[number].items.splice(index..=index, items.clone()));
                }
            }
        }
    }
    for (level, declared) in grammar.levels.iter().enumerate() {
        for index in 0..declared.tokens.len() {
            add(&|it| _ = it.levels[level].tokens.remove(index));
        }
    }
    variants
}

/// What is simpler than an item of `owner`.
fn replacements(grammar: &Grammar, item: &Item, owner: RuleId) -> Vec<Vec<Item>> {
    let mut replacements = vec![Vec::new()];
    match item {
        Item::Token(_) => {}
        Item::Rule(rule) => {
            let alternatives = grammar.rules[rule.0].alternatives.iter().map(|it| it.items.clone());
            let is_plain = |items: &Vec<Item>| items.iter().all(|item| matches!(item, Item::Token(_)));
            let is_alone = alternatives.len() == 1 && *rule != owner;
            replacements.extend(alternatives.filter(|items| is_alone || is_plain(items)));
        }
        Item::Group(alternatives) => replacements.extend(alternatives.iter().cloned()),
        Item::Optional(item) | Item::Repeated { item, .. } => replacements.push(vec![(**item).clone()]),
    }
    replacements
}

fn without_unused_rules(mut grammar: Grammar) -> Grammar {
    let mut used = Vec::from_iter(grammar.entries());
    let mut rules = Vec::new();
    while let Some(next) = used.get(rules.len()) {
        let mut rule = grammar.rules[next.0].clone();
        rule.alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|item| renumber(item, &mut used));
        rules.push(rule);
    }
    grammar.rules = rules;
    grammar
}

/// A rule's new number is its place in `used`.
fn renumber(item: &mut Item, used: &mut Vec<RuleId>) {
    match item {
        Item::Token(_) => {}
        Item::Rule(rule) => {
            let place = used.iter().position(|known| known == rule).unwrap_or(used.len());
            if place == used.len() {
                used.push(*rule);
            }
            *rule = RuleId(place);
        }
        Item::Group(alternatives) => alternatives.iter_mut().flatten().for_each(|item| renumber(item, used)),
        Item::Optional(item) => renumber(item, used),
        Item::Repeated { item, separator, .. } => {
            renumber(item, used);
            separator.iter_mut().for_each(|separator| renumber(separator, used));
        }
    }
}

/// Gives a rule that is not greedy a last alternative, which ends with a new token. It starts like another, and then
/// has a few tokens or a palindrome, so that it changes which starts can be shared and which choices need a search.
pub fn with_unused_alternative(grammar: &Grammar, plain: &Plain, rng: &mut Rng) -> Option<Grammar> {
    let hosts = Vec::from_iter((0..grammar.rules.len()).filter(|&rule| !grammar.rules[rule].is_greedy));
    let host = rng.choice(hosts)?;
    let token = |rng: &mut Rng| Item::Token(TokenId(rng.usize(..grammar.tokens.len())));
    let number = rng.usize(..plain.rules[host].len());
    let mut items = grammar.rules[host].alternatives[number].items.clone();
    items.truncate(rng.usize(..=items.len()));
    // If the host could start with more tokens, or were an optional end, more would continue a greedy user of it.
    let is_used = plain.uses().any(|(_, _, used, _)| used.0 == host);
    let is_solid = |symbols: &[Symbol]| !plain.can_vanish(symbols);
    if is_used && !(is_solid(&[Symbol::Rule(RuleId(host))]) && is_solid(&plain.rules[host][number][..items.len()])) {
        return None;
    }
    // A rule that can only end with an operand is a part of an operator, and would no longer be.
    if plain.always_recurs_at_end(RuleId(host)) {
        return None;
    }
    items.extend((0..rng.usize(..=2)).map(|_| token(rng)));

    let mut padded = grammar.clone();
    if rng.bool() {
        let (outer, itself) = (token(rng), Item::Rule(RuleId(padded.rules.len())));
        padded.add_rule(vec![vec![outer.clone(), itself.clone(), outer].into(), vec![token(rng)].into()]);
        items.push(itself);
    }
    items.push(Item::Token(padded.add_token("@")));
    padded.rules[host].alternatives.push(items.into());
    Some(padded)
}
