//! The suites that put each of our parsers through the same trial: a late error, and ten times the input.

use grammar_runtime::{ParseError, Tree};

use crate::measure::{Bench, Contender, Role, Work};
use crate::{INPUT_BYTES, Outcome, arithmetic, json, large, lua};

pub type Parse = fn(&str) -> Result<Box<dyn Parsed + '_>, ParseError>;

pub struct Subject {
    pub name: &'static str,
    pub parse: Parse,
    /// Valid input of at least so many bytes.
    pub generate: Box<dyn Fn(usize) -> String>,
    /// A token that cannot follow a whole input.
    stray: &'static str,
}

/// Any parser's result.
pub trait Parsed {
    /// For a tree, the number of its nodes and leaves.
    fn node_count(&self) -> Option<usize> {
        None
    }
}

impl Parsed for i64 {}

impl Parsed for json::value::Value<'_> {}

impl<R: 'static> Parsed for Tree<'_, R> {
    fn node_count(&self) -> Option<usize> {
        Some(crate::nodes(self).count())
    }
}

#[cfg(feature = "peers")]
impl Parsed for pest::iterators::Pairs<'_, json::pest::Rule> {
    fn node_count(&self) -> Option<usize> {
        Some(self.clone().flatten().count())
    }
}

pub fn erase<'i>(result: Result<impl Parsed + 'i, ParseError>) -> Result<Box<dyn Parsed + 'i>, ParseError> {
    Ok(Box::new(result?))
}

pub fn all() -> Vec<Subject> {
    let subject = |name, parse: Parse, generate: fn(usize) -> String, stray| Subject {
        name,
        parse,
        generate: Box::new(generate),
        stray,
    };
    let mut subjects = vec![
        subject(
            "Arithmetic, layered",
            |s| erase(arithmetic::layered::parser::sum(s)),
            arithmetic::input::generate,
            ")",
        ),
        subject(
            "Arithmetic, precedence",
            |s| erase(arithmetic::precedence::parser::expr(s)),
            arithmetic::input::generate,
            ")",
        ),
        subject("JSON", |s| erase(json::repetitions::parser::value(s)), json::input::generate, "]"),
        subject("JSON into a tree", |s| erase(json::tree::parser::value(s)), json::input::generate, "]"),
        subject("Lua", |s| erase(lua::parse(s)), lua::input::generate, ")"),
    ];
    subjects.extend(large::GRAMMARS.iter().map(|grammar| Subject {
        name: grammar.name,
        parse: grammar.parse,
        generate: Box::new(|bytes| grammar.derive(bytes)),
        stray: "ELSE",
    }));
    subjects
}

pub fn errors(bench: &mut Bench) -> Outcome {
    for Subject { name, parse, generate, stray } in all() {
        let valid = generate(INPUT_BYTES);
        let invalid = format!("{valid} {stray}");
        let work = Work::Bytes(valid.len());
        let contenders = [
            Contender::timing("valid", Role::Ours, work, || parse(&valid)),
            Contender::timing("error at the end", Role::Ours, work, || error_at(valid.len() + 1, parse(&invalid))),
        ];
        bench.race(&format!("{name}: a late error"), contenders)?;
    }
    Ok(())
}

pub fn scaling(bench: &mut Bench) -> Outcome {
    for Subject { name, parse, generate, .. } in all() {
        let inputs = [INPUT_BYTES, 10 * INPUT_BYTES].map(generate);
        let contenders = inputs.iter().map(|input| {
            let size = format!("{} MB", input.len() / 1_000_000);
            Contender::timing(&size, Role::Ours, Work::Bytes(input.len()), move || parse(input))
        });
        bench.race(&format!("{name}: ten times the input"), contenders)?;
    }
    Ok(())
}

/// Succeeds only on an error that starts at byte `start`.
pub fn error_at<T>(start: usize, result: Result<T, ParseError>) -> Outcome<ParseError> {
    match result {
        Err(error) if error.span().start == start => Ok(error),
        Err(error) => Err(format!("the error is misplaced: {error}").into()),
        Ok(_) => Err("invalid input is accepted".into()),
    }
}
