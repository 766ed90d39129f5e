//! Inputs on which recovery must stay bounded.

use grammar_runtime::{ErrorKind, grammar};

use super::fuzz::check_tree;
use super::lexers::lines;
use super::places;
use super::trees::script;
use super::values::fine;

grammar! {
    #[lookahead_budget(100_000)]
    mod ambiguous {
        #[recover] #[allow(ambiguous)] pub palindromes = "a" palindromes "a" | "b" palindromes "b" | ();
        #[recover] #[allow(ambiguous)] pub bags = "!" bag "." | "?";
        #[allow(ambiguous)] bag = bag bag "b" | bag bag | "a" bag "a" | "a";
    }
}

#[test]
fn at_most_a_hundred_errors_are_reported() {
    let input = "let a = ; ".repeat(150);
    let recovered = script::program(&input);
    assert_eq!(places(&recovered), Vec::from_iter((0..100).map(|index| index * 10 + 8)));
    check_tree(&recovered.0.unwrap(), &input);

    let (value, errors) = fine::program(&input);
    assert!(errors.len() == 100 && value.unwrap().len() >= 100);
}

#[test]
fn a_passed_limit_leaves_no_tree() {
    let deep = "(".repeat(10_000);
    let (tree, errors) = script::program(&deep);
    assert_eq!((tree, errors), (None, vec![script::plain(&deep).unwrap_err()]));

    let kinds = |errors: Vec<grammar_runtime::ParseError>| Vec::from_iter(errors.iter().map(|error| error.kind()));
    let input = format!("let = 1; {deep}");
    let (tree, errors) = script::program(&input);
    assert_eq!((tree, kinds(errors)), (None, vec![ErrorKind::UnexpectedToken, ErrorKind::TooDeep]));
    let (value, errors) = fine::program(&format!("let = 1; let a = {}", "[".repeat(10_000)));
    assert_eq!((value, kinds(errors)), (None, vec![ErrorKind::UnexpectedToken, ErrorKind::TooDeep]));
}

#[test]
fn a_grammar_that_needs_searches_recovers_within_its_budget() {
    let (tree, errors) = ambiguous::palindromes("abba?abba");
    assert_eq!(errors.len(), 1);
    check_tree(&tree.unwrap(), "abba?abba");
    let input = format!("{}.", "a".repeat(5_000));
    let (tree, errors) = ambiguous::bags(&input);
    assert_eq!((tree, errors.last().map(|error| error.kind())), (None, Some(ErrorKind::TooAmbiguous)));
}

#[test]
fn dropping_text_gets_past_an_indent_that_recovery_made_up() {
    let input = "  if a:\n  ) ) ) ) ) )\n  b = c\n";
    let (tree, errors) = lines::file(input);
    assert_eq!(errors.len(), 2);
    check_tree(&tree.unwrap(), input);
}

/// Quadratic work on any of these would take many minutes.
#[test]
fn long_runs_of_bad_text_take_linear_time() {
    for unit in ["$", ") ", "/* ", "\"", "\"\\q ", "a ", "let ", "= 1 "] {
        let input = format!("a; {}", unit.repeat(30_000));
        let (tree, errors) = script::program(&input);
        assert!(!errors.is_empty() || unit == "\"");
        check_tree(&tree.unwrap(), &input);
    }
}
