//! Runs the compiler's tables on the runtime's walker.
//!
//! The runtime takes `'static` data, as generated code has it. A run of the command makes one parser, so it is leaked.

use grammar_codegen::__private::{self as compiler, ParserTables};
use grammar_runtime::__private::{
    Fields, Label, Outcome, Profile, Recovery, Row, Schema, Source, Step, Tables, Wording, parse_forest, parse_tree,
    profile,
};
use grammar_runtime::{Forest, ParseError, Tree};

use crate::tokens::Lexer;

pub struct Parser {
    lexer: Lexer,
    tables: &'static Tables,
    start: u32,
    recovery: &'static Recovery,
    schema: &'static Schema,
    /// Stands for the variants of the enum `Rule`.
    rules: &'static [()],
}

impl Parser {
    pub fn new(data: ParserTables) -> Self {
        let (token_names, rule_names) = (leak_names(data.token_names), leak_names(data.rule_names));
        let tables = Tables {
            steps: leak(data.steps, step),
            rows: leak(data.rows, row),
            cells: data.cells.leak(),
            outcomes: leak(data.outcomes, outcome),
            forks: leak(data.forks, |branches| &*branches.leak()),
            fork_rules: leak_names(data.fork_rules),
            context_maps: data.context_maps.leak(),
            token_names,
            wording: Wording { labels: leak(data.labels, label), hosts: data.hosts.leak() },
            skip_flags: data.skip_flags,
            has_skip: data.has_skip,
            max_depth: data.max_depth,
            max_stack: None,
            nesting_limit: data.nesting_limit,
            budget: data.budget,
        };
        let schema = Schema {
            rule_names,
            token_names,
            alternatives: data.alternatives.leak(),
            fields: Fields::NONE,
            skips: None,
        };
        let tables = Box::leak(Box::new(tables));
        // The walker has no counters, goes by kinds of token, and runs no actions.
        let (start, root, literals) = (data.start, data.root, leak_names(data.literals));
        let recovery = Recovery { tables, start, root, room: 0, literals, first_bytes: &[], broken: &[] };
        Self {
            lexer: Lexer::new(data.lexer, data.context),
            tables,
            start,
            recovery: Box::leak(Box::new(recovery)),
            schema: Box::leak(Box::new(schema)),
            rules: vec![(); rule_names.len()].leak(),
        }
    }

    /// For tables that were made for the preferred parse.
    pub fn tree<'input>(&self, input: &'input str) -> Result<Tree<'input, ()>, ParseError> {
        parse_tree(input, &mut *self.tokens(input), self.tables, self.start, self.schema, self.rules)
    }

    pub fn profile(&self, input: &str) -> Profile {
        profile(input, &mut *self.tokens(input), self.tables, self.start)
    }

    /// The mended tree, and all the errors.
    pub fn recover<'input>(&self, input: &'input str) -> (Option<Tree<'input, ()>>, Vec<ParseError>) {
        self.lexer.recover(input, self.recovery, self.schema, self.rules)
    }

    /// For tables that were made for all parses.
    pub fn forest<'input>(&self, input: &'input str) -> Result<Forest<'input, ()>, ParseError> {
        parse_forest(input, &mut *self.tokens(input), self.tables, self.start, self.schema, self.rules)
    }

    fn tokens(&self, input: &str) -> Box<dyn Source> {
        self.lexer.tokens(input, self.tables, self.start)
    }
}

fn leak<T, U>(items: Vec<T>, convert: impl Fn(T) -> U) -> &'static [U] {
    Vec::from_iter(items.into_iter().map(convert)).leak()
}

fn leak_names(names: Vec<String>) -> &'static [&'static str] {
    leak(names, |name| &*name.leak())
}

// The runtime depends on the compiler, by way of the macro, so the compiler has its own copies of these types.

fn step(step: compiler::Step) -> Step {
    match step {
        compiler::Step::Shift(kind) => Step::Shift(kind),
        compiler::Step::Call { entry, context, nests } => Step::Call { entry, context, nests },
        compiler::Step::MappedCall { entry, map, nests } => Step::MappedCall { entry, map, nests },
        compiler::Step::Enter(entry) => Step::Enter(entry),
        compiler::Step::Jump(state) => Step::Jump(state),
        compiler::Step::Choose(row) => Step::Choose(row),
        compiler::Step::ChooseByContext(row) => Step::ChooseByContext(row),
        compiler::Step::Reduce { alternative, arity, skipped } => Step::Reduce { alternative, arity, skipped },
        compiler::Step::Return(exit) => Step::Return(exit),
    }
}

fn label(compiler::Label { text, first, after }: compiler::Label) -> Label {
    Label { text: text.leak(), first: first.leak(), after: after.leak() }
}

fn row(compiler::Row { first_token, length, cells, outcomes }: compiler::Row) -> Row {
    Row { first_token, length, cells, outcomes }
}

fn outcome(outcome: compiler::Outcome) -> Outcome {
    match outcome {
        compiler::Outcome::Fail => Outcome::Fail,
        compiler::Outcome::Go(state) => Outcome::Go(state),
        compiler::Outcome::Bar { level, then } => Outcome::Bar { level, then },
        compiler::Outcome::IfBarred { level, then, otherwise } => Outcome::IfBarred { level, then, otherwise },
        compiler::Outcome::Peek { row, fork } => Outcome::Peek { row, fork },
        compiler::Outcome::Fork(fork) => Outcome::Fork(fork),
    }
}
