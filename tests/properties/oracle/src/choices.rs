//! Spells a derivation out as the choices that a reader makes from left to right. Left recursion must be direct.

use std::ops::Range;

use crate::derivation::Derivation;
use crate::grammar::RuleId;
use crate::plain::{Plain, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Read(Symbol),
    EndAlternative(usize),
    /// Wrap no more left-recursive alternatives around what has been read.
    EndRecursion,
}

pub struct Choice<'a> {
    pub step: Step,
    /// The alternative that the derivation ends up in.
    pub alternative: usize,
    /// The first alternative that shares this step and those before it.
    pub first_sharer: usize,
    /// The rest of the alternative, and the tokens that it takes.
    pub symbols: &'a [Symbol],
    pub rest: Range<usize>,
    /// What is left to read in each alternative that this step gives up.
    pub passed_over: Vec<&'a [Symbol]>,
    /// The use of a written rule in which the choice is made.
    pub owner: &'a Derivation,
}

pub fn choices<'a>(plain: &'a Plain, derivation: &'a Derivation) -> Vec<Choice<'a>> {
    let mut speller = Speller { plain, choices: Vec::new() };
    speller.spell(derivation, derivation);
    speller.choices
}

struct Speller<'a> {
    plain: &'a Plain,
    choices: Vec<Choice<'a>>,
}

impl<'a> Speller<'a> {
    fn spell(&mut self, node: &'a Derivation, owner: &'a Derivation) {
        let Some(label @ (rule, _)) = node.label else { return };
        let owner = if self.plain.helper_item(rule).is_some() { owner } else { node };
        self.spell_outward(label, node, owner);
        self.choices.push(Choice {
            step: Step::EndRecursion,
            alternative: usize::MAX,
            first_sharer: usize::MAX,
            symbols: &[],
            rest: node.tokens.end..node.tokens.end,
            passed_over: self.options(rule, &[Symbol::Rule(rule)]).map(|(_, rest)| rest).collect(),
            owner,
        });
    }

    /// Spells a node's left operand, if it has one, and then its other items.
    fn spell_outward(&mut self, (rule, alternative): (RuleId, usize), node: &'a Derivation, owner: &'a Derivation) {
        let symbols = &self.plain.rules[rule.0][alternative];
        let operand = node.children.first().and_then(|first| first.label).filter(|&(first, _)| first == rule);
        if let Some(label) = operand {
            self.spell_outward(label, &node.children[0], owner);
        }
        for index in usize::from(operand.is_some())..=symbols.len() {
            let (next, child) = (symbols.get(index), node.children.get(index));
            let (sharers, others): (Vec<_>, Vec<_>) =
                self.options(rule, &symbols[..index]).partition(|(_, rest)| rest.first() == next);
            self.choices.push(Choice {
                step: next.map_or(Step::EndAlternative(alternative), |&symbol| Step::Read(symbol)),
                alternative,
                first_sharer: if next.is_some() { sharers[0].0 } else { alternative },
                symbols: &symbols[index..],
                rest: child.map_or(node.tokens.end, |child| child.tokens.start)..node.tokens.end,
                passed_over: others.into_iter().map(|(_, rest)| rest).collect(),
                owner,
            });
            child.into_iter().for_each(|child| self.spell(child, owner));
        }
    }

    /// The number and the rest of each alternative that is open after `read`. Left recursion needs its operand first.
    fn options(&self, rule: RuleId, read: &[Symbol]) -> impl Iterator<Item = (usize, &'a [Symbol])> {
        let alternatives = self.plain.rules[rule.0].iter().enumerate();
        alternatives
            .filter(move |(_, symbols)| !read.is_empty() || symbols.first() != Some(&Symbol::Rule(rule)))
            .filter_map(move |(number, symbols)| Some((number, symbols.strip_prefix(read)?)))
    }
}
