//! The automaton as code will run it: edges gathered by target, loops as runs, and chains as text to compare.

use super::byte_set::ByteSet;
use crate::bit_set::BitSet;
use crate::ids::IdVec;
use crate::lexer::dfa::{Outcome, StateId};
use crate::lexer::shape::Overrun;
use crate::lexer::{ClassId, Lexer};
use crate::sorted::SortedMap;

pub struct Flow {
    /// The states inside a chain are still here, but nothing leads to them.
    pub nodes: IdVec<StateId, Node>,
    pub overrun: Overrun,
}

/// What the code does in a state: it passes over the run, takes the branch that fits, or else ends the match.
pub struct Node {
    pub run: ByteSet,
    pub branches: Vec<Branch>,
    pub outcome: Option<Outcome>,
}

#[derive(Clone)]
pub struct Branch {
    pub test: Test,
    pub target: StateId,
}

/// What a branch reads.
#[derive(Clone)]
pub enum Test {
    /// One of these characters, and then the text.
    Ascii(u128, Text),
    /// Any character outside ASCII.
    AnyWide,
    /// A character of one of these classes, which needs decoding.
    Wide(Vec<ClassId>),
}

#[derive(Clone, Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// `None` until there is a letter.
    pub ignores_case: Option<bool>,
}

impl Flow {
    pub fn new(lexer: &Lexer) -> Self {
        let nodes = lexer.dfa.states.ids().map(|state| Node::new(lexer, state)).collect();
        let overrun = if lexer.has_rivals() { Overrun::with_start(&lexer.dfa) } else { Overrun::of(&lexer.dfa) };
        let mut flow = Self { nodes, overrun };
        flow.join_chains();
        flow
    }

    /// The start, without the `blanks` that have been passed already, and with only the branches to `wanted` states.
    pub fn start(&self, blanks: u128, wanted: impl Fn(StateId) -> bool) -> Node {
        let mut branches = self.nodes[StateId::start()].branches.clone();
        branches.retain(|branch| wanted(branch.target) && branch.test.first_bytes().ascii & blanks == 0);
        Node { run: ByteSet::default(), branches, outcome: None }
    }

    /// Lets each branch also read what must follow it, such as the `rue` of `true`.
    fn join_chains(&mut self) {
        let mut ways_in = self.nodes.fill(0);
        for branch in self.nodes.iter().flat_map(|node| &node.branches) {
            ways_in[branch.target] += 1;
        }
        let (mut work, mut seen) = (vec![StateId::start()], BitSet::default());
        while let Some(state) = work.pop() {
            let mut branches = self.nodes[state].branches.clone();
            for branch in &mut branches {
                while let Test::Ascii(_, text) = &mut branch.test
                    && ways_in[branch.target] == 1
                    && let Some((characters, next)) = self.nodes[branch.target].only_step()
                    && text.try_push(characters)
                {
                    branch.target = next;
                }
                work.extend(seen.insert(branch.target).then_some(branch.target));
            }
            self.nodes[state].branches = branches;
        }
    }
}

impl Node {
    fn new(lexer: &Lexer, state: StateId) -> Self {
        let mut by_target = SortedMap::<StateId, (u128, Vec<ClassId>)>::new();
        for &(class, target) in &lexer.dfa.states[state].edges {
            let (ascii, wide) = by_target.get_or_insert_with(target, Default::default);
            match lexer.alphabet.ascii_members(class) {
                0 => wide.push(class),
                members => *ascii |= members,
            }
        }
        let mut node = Self { run: ByteSet::default(), branches: Vec::new(), outcome: lexer.dfa.states[state].outcome };
        for (target, (ascii, wide)) in by_target {
            let is_any_wide = wide.len() == lexer.alphabet.wide_class_count();
            if target == state {
                node.run = ByteSet { ascii, has_wide: is_any_wide };
            } else {
                node.branches
                    .extend((ascii != 0).then(|| Branch { test: Test::Ascii(ascii, Text::default()), target }));
                node.branches.extend(is_any_wide.then_some(Branch { test: Test::AnyWide, target }));
            }
            if !is_any_wide && !wide.is_empty() {
                node.branches.push(Branch { test: Test::Wide(wide), target });
            }
        }
        node
    }

    /// Whether all it does is end the match, which is shorter to repeat than to jump to.
    pub fn is_final(&self) -> bool {
        self.run.is_empty() && self.branches.is_empty()
    }

    /// The ASCII characters and the target of a node that can only take one step or fail.
    fn only_step(&self) -> Option<(u128, StateId)> {
        match (self.branches.as_slice(), self.outcome) {
            ([Branch { test: Test::Ascii(characters, text), target }], None) => {
                (self.run.is_empty() && text.bytes.is_empty()).then_some((*characters, *target))
            }
            _ => None,
        }
    }
}

impl Test {
    /// The bytes that it can start with, or more.
    pub fn first_bytes(&self) -> ByteSet {
        match self {
            Self::Ascii(characters, _) => ByteSet::ascii(*characters),
            Self::AnyWide | Self::Wide(_) => ByteSet::WIDE,
        }
    }
}

impl Text {
    /// Appends one character, or a letter in both cases, unless that is not how the other letters are compared.
    fn try_push(&mut self, characters: u128) -> bool {
        let byte = characters.ilog2() as u8;
        let is_both_cases = byte.is_ascii_lowercase() && characters == 1 << byte | 1 << byte.to_ascii_uppercase();
        let fits = (is_both_cases || characters == 1 << byte)
            && (!byte.is_ascii_alphabetic() || *self.ignores_case.get_or_insert(is_both_cases) == is_both_cases);
        self.bytes.extend(fits.then_some(byte));
        fits
    }
}
