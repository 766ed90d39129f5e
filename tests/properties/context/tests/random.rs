//! Typed parsers, trees and forests must give the oracle's tokens, or its error.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use grammar_context_properties::case::{ALPHABET, Case, Item};
use grammar_context_properties::oracle::{self, Mistake, Token};
use grammar_runtime::{Node, ParseError};

const INPUTS: usize = 300;
const MAX_LENGTH: usize = 14;
const TREES_OF_A_FOREST: usize = 5;

struct Compiled {
    seed: u64,
    value: fn(&str) -> Result<&str, ParseError>,
    tree: fn(&str) -> Result<Shape, ParseError>,
    forest: fn(&str) -> Result<Vec<Shape>, ParseError>,
}

/// A node, without the type of its grammar.
#[derive(Debug)]
struct Shape {
    name: &'static str,
    alternative: usize,
    span: Range<usize>,
    children: Vec<Shape>,
}

macro_rules! compiled {
    ($seed:literal, $module:ident) => {
        Compiled {
            seed: $seed,
            value: $module::value,
            tree: |input| Ok(shape($module::tree(input)?.root())),
            forest: |input| {
                Ok($module::forest(input)?.trees().take(TREES_OF_A_FOREST).map(|it| shape(it.root())).collect())
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

fn shape<R>(node: Node<'_, '_, R>) -> Shape {
    let children = node.children().map(shape).collect();
    Shape { name: node.name(), alternative: node.alternative(), span: node.span(), children }
}

#[test]
fn parsers_agree_with_the_oracle() {
    let mut valid = 0;
    let mut failures = Vec::new();
    for compiled in ALL {
        let case = Case::new(compiled.seed);
        for input in inputs(&case, &mut Rng::with_seed(compiled.seed)) {
            let wanted = oracle::parse(&case, &input);
            valid += usize::from(wanted.is_ok());
            if let Err(fault) = check(compiled, &case, &input, &wanted) {
                failures.push(format!("seed {}, input {input:?}: {fault}\n{case}", compiled.seed));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{} grammars fail:\n{}", failures.len(), failures.join("\n"));
    assert!(valid >= ALL.len(), "only {valid} inputs are valid");
}

/// Each input is an earlier one with a character more. Only those with no early mistake grow further.
fn inputs(case: &Case, rng: &mut Rng) -> BTreeSet<String> {
    let mut all = BTreeSet::from([String::new()]);
    let mut growing = vec![String::new()];
    for _ in 0..INPUTS {
        let later = rng.usize(..growing.len()).max(rng.usize(..growing.len()));
        let input = format!("{}{}", growing[later], ALPHABET[rng.usize(..ALPHABET.len())]);
        if !all.insert(input.clone()) || input.len() == MAX_LENGTH {
            continue;
        }
        let slack = usize::from(rng.u8(..4) == 0) * 2;
        if oracle::parse(case, &input).err().is_none_or(|mistake| mistake.span.start + slack >= input.len()) {
            growing.push(input);
        }
    }
    all
}

fn check(compiled: &Compiled, case: &Case, input: &str, wanted: &Result<Vec<Token>, Mistake>) -> Result<(), String> {
    let value = (compiled.value)(input).map(|_| Vec::new());
    let tree = (compiled.tree)(input).map(|tree| vec![tree]);
    for (entry, outcome) in [("value", value), ("tree", tree), ("forest", (compiled.forest)(input))] {
        let outcome = outcome
            .map_err(|error| Mistake { span: error.span(), expected: error.expected().map(str::to_owned).collect() });
        let agrees = match (&outcome, wanted) {
            (Ok(roots), Ok(tokens)) => {
                let is_whole = |root: &Shape| derives(case, &root.children[0], tokens).is_some_and(|it| it.len() == 1);
                roots.iter().all(is_whole) && (entry == "value" || !roots.is_empty())
            }
            (Err(found), Err(mistake)) => found == mistake,
            _ => false,
        };
        if !agrees {
            return Err(format!("`{entry}` gives {outcome:?}, not {wanted:?}"));
        }
    }
    Ok(())
}

/// The tokens that are left after `node`, if it follows its alternative and passes the tests in that.
fn derives<'t>(case: &Case, node: &Shape, mut tokens: &'t [Token]) -> Option<&'t [Token]> {
    let rule: usize = node.name.strip_prefix('r')?.parse().ok()?;
    let mut children = node.children.iter();
    for item in &case.rules[rule][node.alternative] {
        let next = tokens.first()?;
        tokens = match item {
            Item::Test { is_negated, lexemes } => oracle::holds(*is_negated, lexemes, next).then_some(tokens)?,
            Item::Rule(callee) => derives(case, children.next().filter(|it| it.name == format!("r{callee}"))?, tokens)?,
            Item::Token(token) if next.lexeme != Some(*token) => return None,
            Item::Token(_) | Item::AnyToken => {
                let leaf = children.next()?;
                (leaf.name == case.name(next.lexeme?) && leaf.span == next.span).then_some(&tokens[1..])?
            }
        };
    }
    children.next().is_none().then_some(tokens)
}
