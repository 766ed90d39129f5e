//! Builds a tree from the tables alone.

use alloc::vec::Vec;

use super::{Halt, Run, Stop, Walker, diagnose};
use crate::error::ParseError;
use crate::lookahead::Lookahead;
use crate::source::Source;
use crate::tables::Tables;
use crate::token::Token;
use crate::tree::{Schema, Tree, TreeBuilder};

/// The preferred tree of `input`, from the state `start` of tables that have their reduce steps.
///
/// # Errors
/// As for a generated parser.
pub fn parse_tree<'input, R>(
    input: &'input str,
    source: &mut dyn Source,
    tables: &'static Tables,
    start: u32,
    schema: &'static Schema,
    rules: &'static [R],
) -> Result<Tree<'input, R>, ParseError> {
    let too_long = || ParseError::too_long(input);
    let (tree, mut run) = (TreeBuilder::for_input(input).ok_or_else(too_long)?, Run { tables, input, source });
    match replay(&mut run, &mut Lookahead::new(tables), start, tables.nesting_limit, tree) {
        Ok(tree) => tree.finish(input, schema, rules).ok_or_else(too_long),
        Err(halt) => Err(diagnose(&mut run, start, halt)),
    }
}

/// Fills `tree`, taking the options that `lookahead` gives.
pub(crate) fn replay(
    run: &mut Run<'_, dyn Source + '_>,
    lookahead: &mut Lookahead,
    start: u32,
    nesting_limit: u32,
    tree: TreeBuilder,
) -> Result<TreeBuilder, Halt> {
    let mut grower = Grower { tree, marks: Vec::new(), previous_end: 0 };
    let mut walker = Walker::new(run, lookahead, start, usize::MAX);
    // For each open call that nests, how many callers it has.
    let mut nested = Vec::new();
    loop {
        let next = walker.window.next;
        match walker.step(run)? {
            Stop::Shift if next.token.kind == Token::END => return Ok(grower.tree),
            Stop::Shift => {
                grower.shift(next.token);
                walker.window.advance(run);
            }
            Stop::Reduce { alternative, arity, skipped } => grower.reduce(alternative, arity, skipped, next.token),
            Stop::Call { nests: true, .. } if nested.len() >= nesting_limit as usize => {
                return Err(Halt::TooDeep(next.place));
            }
            Stop::Call { nests: true, .. } => nested.push(walker.callers.len() - 1),
            Stop::Return => _ = nested.pop_if(|callers| *callers == walker.callers.len()),
            Stop::Call { .. } | Stop::Fork(_) | Stop::Fail => {}
        }
    }
}

struct Grower {
    tree: TreeBuilder,
    /// For each item that waits for its alternative, where its subtrees start.
    marks: Vec<usize>,
    previous_end: usize,
}

impl Grower {
    fn shift(&mut self, token: Token) {
        self.marks.push(self.tree.mark());
        self.tree.leaf(token.kind, token.start, token.end);
        self.previous_end = token.end;
    }

    fn reduce(&mut self, alternative: Option<u32>, arity: u16, skipped: u16, next: Token) {
        let first = self.marks.len() - usize::from(arity);
        let mark = self.marks.get(first).copied().unwrap_or(self.tree.mark());
        if skipped > 0 {
            self.tree.move_to_front(mark, self.marks[self.marks.len() - usize::from(skipped)]);
        }
        if let Some(alternative) = alternative {
            self.tree.node(alternative, mark, next.start, self.previous_end);
        }
        self.marks.truncate(first);
        self.marks.push(mark);
    }
}
