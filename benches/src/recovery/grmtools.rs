//! grmtools' `lrpar` with CPCT+, on the tokens that the `lua` example finds. It gives up after half a second.

use std::time::Instant;

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseRepair, RTParserBuilder, RecoveryKind};
use lrtable::Minimiser;

use super::{Parser, Verdict, lua};

pub(super) fn parser() -> Parser<'static> {
    let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
    let grammar = YaccGrammar::<u32>::new_with_storaget(kind, include_str!("lua.y")).expect("the grammar is sound");
    let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("the grammar is sound");
    Box::new(move |text| {
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes<u32>>::new(text, lexemes(&grammar, text), NewlineCache::new());
        let parser = RTParserBuilder::new(&grammar, &table).recoverer(RecoveryKind::CPCTPlus);
        let start = Instant::now();
        let (root, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        let time = start.elapsed();
        let repairs = errors.iter().filter_map(|error| match error {
            LexParseError::ParseError(error) => error.repairs().first(),
            LexParseError::LexError(_) => None,
        });
        let deleted = repairs.flatten().map(|repair| match repair {
            ParseRepair::Delete(lexeme) => lexeme.span().len(),
            _ => 0,
        });
        Verdict { errors: errors.len(), bytes_in_error: root.map_or(text.len(), |()| deleted.sum()), time }
    })
}

fn lexemes(grammar: &YaccGrammar<u32>, text: &str) -> Vec<Result<DefaultLexeme<u32>, lrlex::LRLexError>> {
    let tree = lua::file(text).0.expect("no limit is passed");
    let leaves = tree.descendants().filter(|node| node.rule().is_none() && !node.is_error() && !node.is_missing());
    let lexeme = |leaf: grammar_runtime::Node<'_, '_, _>| {
        let kind = grammar.token_idx(leaf.name().trim_matches('"'))?;
        Some(Ok(DefaultLexeme::new(kind.0, leaf.span().start, leaf.span().len())))
    };
    leaves.filter_map(lexeme).collect()
}
