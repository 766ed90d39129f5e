//! What a `#[recover]` entry calls.

use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use super::cover::cover;
use super::mended::{Checking, Mended};
use super::mender::{Fate, MAX_ERRORS, Mending, Outcome, Piece, Shortcuts, mend};
use super::rescan::Rescan;
use crate::error::{ErrorKind, ParseError};
use crate::lookahead::{Lookahead, budget};
use crate::parser::{Failure, Parser};
use crate::source::{Reader, Source};
use crate::token::Token;
use crate::tree::{Schema, Tree, TreeBuilder};
use crate::walker::{Halt, Run, diagnose, replay};

type Recovered<T> = (Option<T>, Vec<ParseError>);

/// A tree as far as its parse got, and why that stopped short if it did.
type Built = (TreeBuilder, Option<Halt>);

/// A tree entry. `plain` and `mended` are the same generated function, for two readers.
#[inline]
pub fn recover_tree<'input, R: Reader + Rescan, Rule, const COUNTERS: usize>(
    grammar: &'static Recovery,
    input: &'input str,
    reader: R,
    plain: impl FnOnce(&mut Parser<'input, R, COUNTERS>) -> Option<()>,
    mended: impl Fn(&mut Parser<'input, Mended<()>, COUNTERS>) -> Option<()>,
    schema: &'static Schema,
    rules: &'static [Rule],
) -> Recovered<Tree<'input, Rule>> {
    let (mut reader, built) = build_tree(grammar, input, reader, plain);
    let build = |tokens| build_tree(grammar, input, tokens, &mended);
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
        match replay(&mut run, &mut Lookahead::new(tables), start, tables.nesting_limit, TreeBuilder::new()) {
            Ok(tree) => (tree, None),
            Err(halt) => (TreeBuilder::new(), Some(halt)),
        }
    };
    let built = build(lexer);
    let build_mended = |mut tokens| {
        let built = build(&mut tokens);
        (tokens, built)
    };
    finish_tree(grammar, input, lexer, built, build_mended, schema, rules)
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
    let mending = is_mistaken.then(|| mend(grammar, input, &mut reader, None));
    if let Some(mending) = mending.filter(|mending| !mending.mistakes.is_empty()) {
        return mended_value(grammar, input, reader, &mending, outline, |parser| mended(parser, states));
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
) -> (R, Built) {
    let mut parser = Parser::new(input, reader, grammar.tables, grammar.room);
    parser.start_tree(TreeBuilder::for_input(input).unwrap_or_default());
    let is_valid = parse(&mut parser).is_some();
    match parser.into_parts() {
        (reader, tree, Failure::Halt(halt)) if !is_valid => (reader, (tree, Some(halt))),
        (reader, tree, _) => (reader, (tree, None)),
    }
}

/// `plain` is what a plain parse made of the input. `build` parses mended tokens, and gives them back.
fn finish_tree<'input, Rule>(
    grammar: &'static Recovery,
    input: &'input str,
    lexer: &mut impl Rescan,
    plain: Built,
    build: impl Fn(Mended<()>) -> (Mended<()>, Built),
    schema: &'static Schema,
    rules: &'static [Rule],
) -> Recovered<Tree<'input, Rule>> {
    let or_too_long = |tree: Option<Tree<'input, Rule>>, mut errors: Vec<ParseError>| {
        errors.extend(tree.is_none().then(|| ParseError::too_long(input)));
        (tree, errors)
    };
    if !TreeBuilder::can_hold(input) {
        return or_too_long(None, Vec::new());
    }
    let (start, halt) = match plain {
        (tree, None) => return or_too_long(tree.finish(input, schema, rules), Vec::new()),
        (start, Some(halt)) => (start, halt),
    };
    let parse_pieces = |pieces: &mut Vec<Piece>, end: Token| {
        let (reader, built) = build(Mended::new(grammar, core::mem::take(pieces), end, ()));
        *pieces = reader.into_pieces();
        built
    };
    let mut judged = None;
    let mut judge = |pieces: &mut Vec<Piece>| {
        judged = Some(parse_pieces(pieces, end_at(input.len()))).filter(|(_, halt)| halt.is_none());
        judged.is_some()
    };
    let is_mistaken = matches!(halt, Halt::Stuck(_) | Halt::Unexpected(..));
    let mending = is_mistaken.then(|| mend(grammar, input, lexer, Some(Shortcuts { start, judge: &mut judge })));
    let Some(mut mending) = mending.filter(|mending| !mending.mistakes.is_empty()) else {
        return (None, vec![diagnose(&mut Run { tables: grammar.tables, input, source: lexer }, grammar.start, halt)]);
    };
    let built = match mending.outcome {
        Outcome::Sentence => Some(judged.unwrap_or_else(|| parse_pieces(&mut mending.pieces, mending.end))),
        Outcome::Unfinished => None,
        Outcome::PassedLimit(_) => return (None, mending.errors()),
    };
    let tree = match built {
        Some((tree, None)) => tree.finish(input, schema, rules).and_then(|tree| tree.mended(&mending.pieces)),
        Some((_, Some(halt @ (Halt::TooDeep(piece) | Halt::TooAmbiguous { place: piece, .. })))) => {
            return (None, mending.errors_up_to(grammar, input, piece, Failure::Halt(halt)));
        }
        _ => Tree::all_in_error(input, grammar.root, &mending.pieces, schema, rules),
    };
    or_too_long(tree, mending.errors())
}

#[cold]
fn mended_value<'input, R, T, const COUNTERS: usize>(
    grammar: &'static Recovery,
    input: &'input str,
    values: R,
    mending: &Mending,
    outline: impl FnOnce(&mut Parser<'input, Mended<()>, COUNTERS>) -> Option<()>,
    parse: impl FnOnce(&mut Parser<'input, Mended<R>, COUNTERS>) -> Option<T>,
) -> Recovered<T> {
    let mut limit = None;
    let outline = || {
        let (_, (tree, halt)) = build_tree(grammar, input, numbered(grammar, mending), outline);
        limit = halt;
        limit.is_none().then_some(tree)
    };
    let covered = cover(grammar, input, mending, outline);
    let reader = Mended::new(grammar, covered.pieces, covered.last, values);
    let mut parser = Parser::new(input, reader, grammar.tables, grammar.room);
    let value = parse(&mut parser);
    let piece = covered.origins[parser.place()];
    let errors = match (&value, parser.into_parts().2, limit) {
        (None, failure @ (Failure::Action(_) | Failure::Halt(Halt::TooDeep(_) | Halt::TooAmbiguous { .. })), _) => {
            mending.errors_up_to(grammar, input, piece, failure)
        }
        (None, _, Some(halt @ (Halt::TooDeep(piece) | Halt::TooAmbiguous { place: piece, .. }))) => {
            mending.errors_up_to(grammar, input, piece, Failure::Halt(halt))
        }
        _ => mending.errors(),
    };
    (value, errors)
}

fn end_at(at: usize) -> Token {
    Token::new(Token::END, at, at)
}

/// The mended input, with each token's index among those that are not dropped for its position.
fn numbered(grammar: &'static Recovery, mending: &Mending) -> Mended<()> {
    let (mut pieces, mut count) = (mending.pieces.clone(), 0);
    for piece in pieces.iter_mut().filter(|piece| piece.fate != Fate::Dropped) {
        (piece.token.start, piece.token.end) = (count, count + 1);
        count += 1;
    }
    Mended::new(grammar, pieces, Token { start: count, end: count, ..mending.end }, ()).keeping_every_node()
}

impl Mending {
    fn errors(&self) -> Vec<ParseError> {
        let limit = if let Outcome::PassedLimit(error) = &self.outcome { Some(error) } else { None };
        let mistakes = self.mistakes.iter().take(MAX_ERRORS - usize::from(limit.is_some()));
        mistakes.map(|mistake| &mistake.error).chain(limit).cloned().collect()
    }

    /// The errors of a parse that `failure` ended before this piece.
    fn errors_up_to(&self, grammar: &Recovery, input: &str, piece: usize, failure: Failure) -> Vec<ParseError> {
        let span = self.pieces.get(piece).map_or(input.len()..input.len(), |it| it.token.start..it.token.end);
        let last = match failure {
            Failure::Action(error) => error,
            Failure::Halt(Halt::TooDeep(_)) => {
                ParseError::too_deep(input, span, grammar.tables.max_depth, grammar.tables.max_stack)
            }
            Failure::Halt(_) => ParseError::too_ambiguous(input, span, budget(grammar.tables), None),
        };
        // The check found no limit passed before the first mistake, so a repair must be to blame for this one.
        let is_limit = last.kind() != ErrorKind::Action;
        let count = self.mistakes.partition_point(|mistake| mistake.piece < piece).max(usize::from(is_limit));
        let earlier = self.mistakes.iter().take(count.min(MAX_ERRORS - 1));
        earlier.map(|mistake| mistake.error.clone()).chain([last]).collect()
    }
}
