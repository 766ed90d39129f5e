//! These tokens in; this automaton, these tokens or these mistakes out.

mod mistakes;
pub mod random;

use grammar_runtime::__private as rt;
use proc_macro2::Span;

use super::dfa::StateId;
use super::{Lexer, Tables, build_named, shape};
use crate::ids::{Id, IdVec};
use crate::model::{Lexeme, Lexicon, Matcher, TokenId};

/// A lexicon and the names of its tokens.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// No name stands for a skip.
    lexemes: Vec<(Option<String>, String, IsPattern)>,
    ignore_case: bool,
}

type IsPattern = bool;

impl Declarations {
    pub fn token(mut self, name: &str, pattern: &str) -> Self {
        self.lexemes.push((Some(name.to_owned()), pattern.to_owned(), true));
        self
    }

    pub fn skip(mut self, pattern: &str) -> Self {
        self.lexemes.push((None, pattern.to_owned(), true));
        self
    }

    /// Declares each word of `texts`.
    pub fn literals(mut self, texts: &str) -> Self {
        self.lexemes.extend(texts.split(' ').map(|text| (Some(format!("{text:?}")), text.to_owned(), false)));
        self
    }

    pub fn ignore_case(self) -> Self {
        Self { ignore_case: true, ..self }
    }

    pub fn names(&self) -> IdVec<TokenId, &str> {
        ["end of input"].into_iter().chain(self.lexemes.iter().filter_map(|(name, ..)| name.as_deref())).collect()
    }

    pub fn build(&self) -> Result<Lexer, Vec<String>> {
        let mut tokens = (1..).map(TokenId::new);
        let lexemes = self.lexemes.iter().map(|(name, text, is_pattern)| {
            let matcher = if *is_pattern { Matcher::Pattern(text.clone()) } else { Matcher::Literal(text.clone()) };
            Lexeme::plain(name.as_ref().and_then(|_| tokens.next()), matcher, Span::call_site())
        });
        build_named(
            &self.names(),
            &Lexicon { lexemes: lexemes.collect(), ignore_case: self.ignore_case, ..Lexicon::default() },
        )
        .map_err(|diagnostics| diagnostics.iter().map(|diagnostic| diagnostic.mistake.to_string()).collect())
    }

    /// Each token as `NAME:text`, with `?` for the name of an invalid one.
    fn split(&self, input: &str) -> String {
        let names = self.names();
        let describe = |token: rt::Token| match token.kind {
            rt::Token::INVALID => format!("?:{}", &input[token.start..token.end]),
            kind => format!("{}:{}", names[TokenId::new(kind.into())], &input[token.start..token.end]),
        };
        self.tokens(input).into_iter().map(describe).collect::<Vec<_>>().join(" ")
    }

    fn tokens(&self, input: &str) -> Vec<rt::Token> {
        let (tables, mut state, mut at) = (self.build().unwrap().tables().unwrap(), rt::ScanState::default(), 0);
        let next = || {
            let token = table_lexer(&tables).scan(input, at, &mut state);
            at = token.end;
            (token.kind != rt::Token::END).then_some(token)
        };
        std::iter::from_fn(next).collect()
    }

    fn state_count(&self) -> usize {
        self.build().unwrap().dfa.states.len()
    }
}

pub fn lexicon() -> Declarations {
    Declarations::default()
}

fn table_lexer(tables: &Tables) -> rt::TableLexer<'_> {
    rt::TableLexer {
        ascii_classes: &tables.ascii_classes,
        wide_classes: rt::WideClasses { starts: &tables.wide_starts, classes: &tables.wide_classes },
        class_count: tables.class_count,
        transitions: &tables.transitions,
        kinds: &tables.kinds,
    }
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_pattern() {
    let lexicon = lexicon().skip(" +").token("HEX", "[0-9a-f]+").token("NAME", "[a-z]+").literals("if add = ==");
    assert_eq!(
        lexicon.split("if iffy add face facet ==="),
        r#""if":if NAME:iffy "add":add HEX:face NAME:facet "==":== "=":="#
    );
}

#[test]
fn skips_compete_with_tokens() {
    let lexicon = lexicon().skip(r"//[^\n]*").skip(r"\s+").literals("/ \n");
    assert_eq!(lexicon.split("/ // x\n/\n\n/"), "\"/\":/ \"\\n\":\n \"/\":/ \"/\":/");
}

#[test]
fn a_match_backs_up_to_its_last_success() {
    assert_eq!(lexicon().token("N", r"[0-9]+(\.[0-9]+)?").literals("..").split("1..2.5"), r#"N:1 "..":.. N:2.5"#);
}

#[test]
fn an_invalid_token_is_one_character() {
    assert_eq!(lexicon().token("S", "«[a-z]*»").literals("a").split("«a"), r#"?:« "a":a"#);
    assert_eq!(lexicon().split("a"), "?:a");
}

#[test]
fn ignoring_case_affects_only_the_ascii_letters_of_literals() {
    let lexicon = lexicon().ignore_case().skip(" ").token("X", "x").literals("ok é");
    assert_eq!(lexicon.split("oK x X É o\u{212A}"), "\"ok\":oK X:x ?:X ?:É ?:o ?:\u{212A}");
}

#[test]
fn the_automaton_is_minimal() {
    assert_eq!(lexicon().token("NAME", r"\p{XID_Start}\p{XID_Continue}*").state_count(), 2);
    assert_eq!(lexicon().token("T", "(a|b)*abb").state_count(), 5);
    assert_eq!(lexicon().token("T", r"xa+|ya*a|z[^\s\S]").state_count(), 3);
}

#[test]
fn keywords_leave_the_automaton() {
    let lexicon = lexicon().token("NAME", "[a-z]+").literals("while until +=");
    let lexer = lexicon.build().unwrap();
    let keywords: Vec<&str> = lexer.keywords[&TokenId::new(1)].iter().map(|keyword| keyword.text.as_str()).collect();
    assert_eq!((keywords, lexer.dfa.states.len()), (vec!["while", "until"], 4));
    // `NAME` does not match `WHILE`.
    assert!(lexicon.ignore_case().build().unwrap().keywords.is_empty());
}

#[test]
fn first_bytes_are_given_only_where_they_decide() {
    let first_bytes = |lexicon: Declarations| {
        lexicon.build().unwrap().first_bytes().map(|bytes| bytes.iter().skip(1).cloned().collect::<Vec<_>>())
    };
    let arithmetic = lexicon().skip(r"\s+").token("N", r"[0-2]+(\.[0-9]+)?").literals("+ ×");
    assert_eq!(first_bytes(arithmetic.clone()), Some(vec![b"012".to_vec(), b"+".to_vec(), vec![0xC3]]));
    assert_eq!(first_bytes(arithmetic.clone().literals("++")), None);
    assert_eq!(first_bytes(arithmetic.clone().literals("÷")), None);
    assert_eq!(first_bytes(arithmetic.clone().skip(r"\+-")), None);
    assert_eq!(first_bytes(arithmetic.token("T", "a|a*b")), None);
    assert_eq!(first_bytes(lexicon().token("NAME", "[a-z]+").literals("if")), None);
}

#[test]
fn blanks_are_the_characters_that_are_skipped_whatever_follows() {
    let blanks = |lexicon: Declarations| {
        let lexer = lexicon.build().unwrap();
        shape::blanks(&lexer.dfa, &lexer.alphabet)
    };
    assert_eq!(blanks(lexicon().skip("[ \t]+").skip("#.*")), 1 << b' ' | 1 << b'\t');
    assert_eq!(blanks(lexicon().skip("[ \t]").literals("\t\t")), 1 << b' ');
    assert_eq!(blanks(lexicon().skip(" [ x]*")), 0);
}

#[test]
fn only_a_loop_past_a_match_backs_up_without_bound() {
    let is_bounded = |lexicon: Declarations| shape::Overrun::of(&lexicon.build().unwrap().dfa).is_bounded();
    assert!(is_bounded(lexicon().token("S", "'[^']*'").token("N", "1(e-?1+)?")));
    assert!(!is_bounded(lexicon().token("S", "'[^']*'").literals("'")));
}

#[test]
fn no_edge_leads_to_the_start() {
    let lexer = lexicon().token("T", "a*b").build().unwrap();
    assert!(lexer.dfa.graph().iter().flatten().all(|&target| target != StateId::start()));
}

#[test]
fn a_byte_order_mark_is_kept_only_for_a_literal() {
    assert!(lexicon().literals("\u{FEFF}#").build().unwrap().keeps_byte_order_mark);
    assert!(!lexicon().token("ANY", ".").build().unwrap().keeps_byte_order_mark);
}

#[test]
fn the_tables_stay_linear_where_every_match_backs_up() {
    assert_eq!(lexicon().token("T", "(aaa)*b").literals("a").tokens(&"a".repeat(300_000)).len(), 300_000);
}
