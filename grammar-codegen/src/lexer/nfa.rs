//! Thompson's construction: one nondeterministic automaton for all the regexes.

use super::LexemeId;
use super::limits::{Limit, MAX_PATTERN_SIZE, TooLarge};
use super::pattern::{Regex, SetId};
use crate::ids::{IdVec, define_id};

define_id! {
    /// A state of the nondeterministic automaton.
    NodeId
}

#[derive(Default)]
pub struct Nfa {
    /// The nodes of a lexeme are adjacent, and come before those of the lexemes that it beats in a tie.
    pub nodes: IdVec<NodeId, Node>,
    pub owners: IdVec<NodeId, LexemeId>,
    pub starts: Vec<NodeId>,
}

pub enum Node {
    /// Reads a character of the set.
    Step(SetId, NodeId),
    /// Goes on to all of these without reading.
    Fork(Vec<NodeId>),
    Accept,
}

/// The regexes come in the order of their priority.
pub fn build(regexes: &[(LexemeId, Regex)]) -> Result<Nfa, TooLarge> {
    let sizes = regexes.iter().map(|(lexeme, regex)| (regex.size(), *lexeme));
    if sizes.clone().map(|(size, _)| size).fold(0, usize::saturating_add) > MAX_PATTERN_SIZE
        && let Some((_, culprit)) = sizes.max()
    {
        return Err(TooLarge { culprit, limit: Limit::PatternSize(MAX_PATTERN_SIZE) });
    }
    let mut nfa = Nfa::default();
    for (lexeme, regex) in regexes {
        let accept = nfa.nodes.push(Node::Accept);
        let start = nfa.add(regex, accept);
        nfa.starts.push(start);
        while nfa.owners.len() < nfa.nodes.len() {
            nfa.owners.push(*lexeme);
        }
    }
    Ok(nfa)
}

impl Nfa {
    /// The node that matches `regex` and then goes on to `next`.
    fn add(&mut self, regex: &Regex, next: NodeId) -> NodeId {
        match regex {
            Regex::Set(set) => self.nodes.push(Node::Step(*set, next)),
            Regex::Sequence(parts) => parts.iter().rev().fold(next, |next, part| self.add(part, next)),
            Regex::Choice(parts) => {
                let starts = parts.iter().map(|part| self.add(part, next)).collect();
                self.nodes.push(Node::Fork(starts))
            }
            Regex::Repeat { body, min, max: Some(max) } => {
                let optional = (*min..*max).fold(next, |rest, _| {
                    let once_more = self.add(body, rest);
                    self.nodes.push(Node::Fork(vec![once_more, next]))
                });
                (0..*min).fold(optional, |rest, _| self.add(body, rest))
            }
            Regex::Repeat { body, min, max: None } => {
                let again = self.nodes.push(Node::Fork(Vec::new()));
                let last = self.add(body, again);
                self.nodes[again] = Node::Fork(vec![last, next]);
                if *min == 0 { again } else { (1..*min).fold(last, |rest, _| self.add(body, rest)) }
            }
        }
    }
}
