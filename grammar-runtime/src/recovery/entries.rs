//! What a `#[recover]` entry calls.

use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use super::cover::cover;
use super::mended::{Checking, Given, Mended};
use super::mender::{MAX_ERRORS, Mending, Outcome, Piece, Role, mend};
use super::rescan::Rescan;
use crate::error::{ErrorKind, ParseError};
use crate::lookahead::{Lookahead, budget};
use crate::parser::{Failure, Parser};
use crate::source::{Reader, Source};
use crate::token::Token;
use crate::tree::{Schema, Tree, TreeBuilder};
use crate::walker::{Halt, Run, diagnose, replay};

type Recovered<T> = (Option<T>, Vec<ParseError>);

/// A tree entry. `plain` and `mended` are the same generated function, for two readers.
#[inline]
pub fn recover_tree<'input, R: Reader + Rescan, Rule, const COUNTERS: usize>(
    grammar: &'static Recovery,
    input: &'input str,
    reader: R,
    plain: impl FnOnce(&mut Parser<'input, R, COUNTERS>) -> Option<()>,
    mended: impl FnOnce(&mut Parser<'input, Mended<()>, COUNTERS>) -> Option<()>,
    schema: &'static Schema,
    rules: &'static [Rule],
) -> Recovered<Tree<'input, Rule>> {
    let (mut reader, built) = build_tree(grammar, input, reader, plain);
    let build = |tokens| build_tree(grammar, input, tokens, mended).1;
    finish_tree(grammar, input, &mut reader, built, build, schema, rules)
}

/// The same from tables that have their reduce steps.
pub fn recover_tree_from_tables<'input, Rule>(
    grammar: &'static Recovery,
    input: &'input str,
    lexer: &mut impl Rescan,
    schema: &'static Schema,
    rules: &'static [Rule],
) -> Recovered<Tree<'input, Rule>> {
    let Recovery { tables, start, .. } = *grammar;
    let build = |source: &mut dyn Source| {
        let mut run = Run { tables, input, source };
        replay(&mut run, &mut Lookahead::new(tables), start, tables.nesting_limit, TreeBuilder::new())
    };
    let built = build(lexer);
    finish_tree(grammar, input, lexer, built, |mut tokens| build(&mut tokens), schema, rules)
}

/// A typed entry. `check` and `outline` are the generated function that builds a tree, and `plain` and `mended` the one
/// that runs the actions, with the user's `states`. Actions must run once, so the input is checked before any does.
#[inline]
#[expect(clippy::too_many_arguments, reason = "a generic function cannot be passed as one value")]
pub fn recover_value<'input, R: Reader + Rescan, S, T, const COUNTERS: usize>(
    grammar: &'static Recovery,
    input: &'input str,
    reader: R,
    states: S,
    check: impl FnOnce(&mut Parser<'input, Checking<R>, COUNTERS>) -> Option<()>,
    outline: impl FnOnce(&mut Parser<'input, Mended<()>, COUNTERS>) -> Option<()>,
    plain: impl FnOnce(&mut Parser<'input, R, COUNTERS>, S) -> Option<T>,
    mended: impl FnOnce(&mut Parser<'input, Mended<R>, COUNTERS>, S) -> Option<T>,
) -> Recovered<T> {
    let mut checker = Parser::new(input, Checking(reader), grammar.tables, grammar.room);
    let is_valid = check(&mut checker).is_some();
    let (Checking(mut reader), _, failure) = checker.into_parts();
    let is_mistaken = !is_valid && matches!(failure, Failure::Halt(Halt::Stuck(_) | Halt::Unexpected(..)));
    let mending = is_mistaken.then(|| mend(grammar, input, &mut reader));
    if let Some(mending) = mending.filter(|mending| !mending.mistakes.is_empty()) {
        return mended_value(grammar, input, reader, mending, outline, |parser| mended(parser, states));
    }
    let mut parser = Parser::new(input, reader, grammar.tables, grammar.room);
    let value = plain(&mut parser, states);
    match parser.finish(value, grammar.start) {
        Ok(value) => (Some(value), Vec::new()),
        Err(error) => (None, vec![error]),
    }
}

#[inline]
fn build_tree<'input, R: Reader, const COUNTERS: usize>(
    grammar: &Recovery,
    input: &'input str,
    reader: R,
    parse: impl FnOnce(&mut Parser<'input, R, COUNTERS>) -> Option<()>,
) -> (R, Result<TreeBuilder, Halt>) {
    let mut parser = Parser::new(input, reader, grammar.tables, grammar.room);
    parser.start_tree(TreeBuilder::for_input(input).unwrap_or_default());
    let is_valid = parse(&mut parser).is_some();
    match parser.into_parts() {
        (reader, _, Failure::Halt(halt)) if !is_valid => (reader, Err(halt)),
        (reader, tree, _) => (reader, Ok(tree)),
    }
}

/// `built` is what a plain parse made of the input. `build` parses mended tokens.
fn finish_tree<'input, Rule>(
    grammar: &'static Recovery,
    input: &'input str,
    lexer: &mut impl Rescan,
    built: Result<TreeBuilder, Halt>,
    build: impl FnOnce(Mended<()>) -> Result<TreeBuilder, Halt>,
    schema: &'static Schema,
    rules: &'static [Rule],
) -> Recovered<Tree<'input, Rule>> {
    let or_too_long = |tree: Option<Tree<'input, Rule>>, mut errors: Vec<ParseError>| {
        errors.extend(tree.is_none().then(|| ParseError::too_long(input)));
        (tree, errors)
    };
    let halt = match built {
        Ok(tree) => return or_too_long(tree.finish(input, schema, rules), Vec::new()),
        Err(halt) => halt,
    };
    let is_mistaken = matches!(halt, Halt::Stuck(_) | Halt::Unexpected(..));
    let mending = is_mistaken.then(|| mend(grammar, input, lexer));
    let Some(mending) = mending.filter(|mending| !mending.mistakes.is_empty()) else {
        return (None, vec![diagnose(&mut Run { tables: grammar.tables, input, source: lexer }, grammar.start, halt)]);
    };
    let pieces = &mending.pieces;
    let outcome = match mending.outcome {
        Outcome::Sentence => build(numbered(grammar, pieces)),
        Outcome::Unfinished => Err(Halt::Stuck(0)),
        Outcome::PassedLimit(_) => return (None, mending.errors()),
    };
    let tree = match outcome {
        Ok(tree) => tree.finish(input, schema, rules).and_then(|tree| tree.mended(pieces)),
        Err(halt @ (Halt::TooDeep(place) | Halt::TooAmbiguous(place))) => {
            return (None, mending.errors_up_to(grammar, input, mending.piece_of_token(place), Failure::Halt(halt)));
        }
        Err(_) => Tree::all_in_error(input, grammar.root, pieces, schema, rules),
    };
    or_too_long(tree, mending.errors())
}

#[cold]
fn mended_value<'input, R, T, const COUNTERS: usize>(
    grammar: &'static Recovery,
    input: &'input str,
    values: R,
    mending: Mending,
    outline: impl FnOnce(&mut Parser<'input, Mended<()>, COUNTERS>) -> Option<()>,
    parse: impl FnOnce(&mut Parser<'input, Mended<R>, COUNTERS>) -> Option<T>,
) -> Recovered<T> {
    let mut limit = None;
    let outline = || {
        let tokens = numbered(grammar, &mending.pieces).keeping_every_node();
        build_tree(grammar, input, tokens, outline).1.map_err(|halt| limit = Some(halt)).ok()
    };
    let covered = cover(grammar, input, &mending, outline);
    let mut parser = Parser::new(input, Mended::new(grammar, covered.tokens, values), grammar.tables, grammar.room);
    let value = parse(&mut parser);
    let piece = covered.first_pieces[parser.place()];
    let errors = match (&value, parser.into_parts().2, limit) {
        (None, failure @ (Failure::Action(_) | Failure::Halt(Halt::TooDeep(_) | Halt::TooAmbiguous(_))), _) => {
            mending.errors_up_to(grammar, input, piece, failure)
        }
        (None, _, Some(halt @ (Halt::TooDeep(place) | Halt::TooAmbiguous(place)))) => {
            let piece = mending.piece_of_token(place);
            mending.errors_up_to(grammar, input, piece, Failure::Halt(halt))
        }
        _ => mending.errors(),
    };
    (value, errors)
}

/// The tokens of the mended input, each with its index for its position.
fn numbered(grammar: &'static Recovery, pieces: &[Piece]) -> Mended<()> {
    let kinds = pieces.iter().filter(|piece| piece.role != Role::Dropped).map(|piece| piece.token.kind);
    let mut tokens = Vec::with_capacity(pieces.len() + 1);
    for (start, kind) in kinds.chain([Token::END]).enumerate() {
        tokens.push(Given { token: Token { kind, start, end: start + 1 }, origin: None });
    }
    Mended::new(grammar, tokens, ())
}

impl Mending {
    fn errors(&self) -> Vec<ParseError> {
        let limit = if let Outcome::PassedLimit(error) = &self.outcome { Some(error) } else { None };
        let mistakes = self.mistakes.iter().take(MAX_ERRORS - usize::from(limit.is_some()));
        mistakes.map(|mistake| &mistake.error).chain(limit).cloned().collect()
    }

    fn piece_of_token(&self, token: usize) -> usize {
        let mut kept = (0..self.pieces.len()).filter(|&index| self.pieces[index].role != Role::Dropped);
        kept.nth(token).unwrap_or(self.pieces.len())
    }

    /// The errors of a parse that `failure` ended before this piece.
    fn errors_up_to(&self, grammar: &Recovery, input: &str, piece: usize, failure: Failure) -> Vec<ParseError> {
        let span = self.pieces.get(piece).map_or(input.len()..input.len(), |it| it.token.start..it.token.end);
        let last = match failure {
            Failure::Action(error) => error,
            Failure::Halt(Halt::TooDeep(_)) => ParseError::too_deep(input, span, grammar.tables.max_depth),
            Failure::Halt(_) => ParseError::too_ambiguous(input, span, budget(grammar.tables)),
        };
        // The check found no limit passed before the first mistake, so a repair must be to blame for this one.
        let is_limit = last.kind() != ErrorKind::Action;
        let count = self.mistakes.partition_point(|mistake| mistake.piece < piece).max(usize::from(is_limit));
        let earlier = self.mistakes.iter().take(count.min(MAX_ERRORS - 1));
        earlier.map(|mistake| mistake.error.clone()).chain([last]).collect()
    }
}
