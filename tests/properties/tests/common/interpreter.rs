//! Runs a grammar from the compiler's tables, as `grammar parse` does. That takes no call of rustc.

use grammar_codegen::__private::{Parses, Severity, read};
use grammar_oracle::{Case, Elimination, RuleId};

use super::entry::{Entry, see, see_forest};
use super::parser::Parser;
use super::properties::Verdict;

pub struct Interpreter {
    preferred: Parser,
    all: Parser,
}

impl Interpreter {
    /// `None` if the grammar is past the size budget of the rewrite.
    pub fn new(case: &Case, rule: RuleId, elimination: Elimination) -> Verdict<Option<Self>> {
        let mut grammar = read("random".into(), &case.bare_source(elimination), false).grammars.remove(0);
        let root = grammar.rule(&rule.to_string());
        let mut parser = |parses| grammar.parser(*root.as_ref().ok()?, parses).ok()?.map(Parser::new);
        if let (Some(preferred), Some(all)) = (parser(Parses::Preferred), parser(Parses::All)) {
            return Ok(Some(Self { preferred, all }));
        }
        let errors = grammar.messages(Severity::Error, false);
        if errors.iter().any(|error| error.contains("would add more than")) {
            return Ok(None);
        }
        Err(format!("the grammar is refused: {}", errors.first().map_or("", String::as_str)))
    }

    pub fn with_entry<T>(&self, test: impl FnOnce(&Entry) -> T) -> T {
        test(&Entry {
            value: None,
            tree: &|input, _| Ok(see(self.preferred.tree(input)?.root())),
            forest: &|input, _| Ok(see_forest(&self.all.forest(input)?)),
        })
    }
}
