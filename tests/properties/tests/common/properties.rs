//! What must hold for one entry on one input.

use std::collections::HashSet;
use std::error::Error;
use std::fmt;
use std::rc::Rc;

use grammar_oracle::{Case, Derivation, Rejection, RuleId, Standing, Text, Tree};
use grammar_runtime::{ErrorKind, ParseError};

use super::entry::{Entry, MOST_TREES, Parser, Seen, SeenForest};
use super::log::Log;

/// The oracle lists up to this many derivations of a sentence.
const MOST_DERIVATIONS: u128 = 150;

pub type Verdict<T = ()> = Result<T, String>;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

pub struct Trial<'a> {
    case: &'a Case,
    rule: RuleId,
    text: &'a Text,
    rejection: Option<Rejection>,
    /// How many derivations the rules alone give.
    count: u128,
    /// All of them, unless there are too many.
    derivations: Option<Vec<Rc<Derivation>>>,
    /// The tree of each derivation, unless there are too many.
    standings: Option<Vec<(Tree, Standing)>>,
    /// `None` unless the rule "left to right" decides.
    preferred: Option<Vec<Rc<Derivation>>>,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, rule: RuleId, text: &'a Text) -> Self {
        let mut derivations = case.derivations(rule, text, None);
        let all = derivations.list(MOST_DERIVATIONS);
        let judge = |derivation: &Rc<Derivation>| (case.tree(derivation), case.standing(text, derivation));
        Self {
            case,
            rule,
            text,
            rejection: case.rejection(rule, &text.tokens),
            count: derivations.count(),
            standings: all.as_ref().map(|all| all.iter().map(judge).collect()),
            preferred: all.as_ref().and_then(|all| case.preferred(text, all)),
            derivations: all,
        }
    }

    pub fn check(&self, entry: &Entry) -> Verdict {
        let (result, log) = self.run(entry.tree);
        require!(log.runs.is_empty(), "the tree entry ran actions");
        match result {
            Ok(seen) => {
                let tree = self.check_tree(&seen)?;
                self.check_value(entry, &tree)?;
            }
            Err(error) => {
                self.check_error(&error)?;
                self.check_value_error(entry, &error)?;
            }
        }
        self.check_forest(entry)?;
        self.check_forest_agrees(entry)
    }

    /// The forest holds the tree that a plain entry chooses, and fails as that does.
    fn check_forest_agrees(&self, entry: &Entry) -> Verdict {
        match (self.run(entry.tree).0, self.run(entry.forest).0) {
            (Ok(tree), Ok(forest)) => {
                require!(
                    forest.count > MOST_TREES || forest.trees.contains(&tree),
                    "the forest lacks the chosen {:?}",
                    self.read(&tree, 0)
                );
            }
            // A forest may hold parses that get around `nonassoc` by ignoring the other levels.
            (Err(_), _) if self.case.has_nonassoc() => {}
            (tree, forest) => {
                // The two may name different tokens of a long list in their messages.
                let facts = |error: ParseError| (error.kind(), error.span(), Vec::from_iter(error.expected()));
                let (error, other) = (tree.err().map(facts), forest.err().map(facts));
                require!(error == other, "the tree entry's error is {error:?}, and the forest's {other:?}");
            }
        }
        Ok(())
    }

    pub fn check_rewrites_agree(&self, left_corner: &Entry, paull: &Entry) -> Verdict {
        if !self.case.has_indirect_left_recursion() {
            return self.check_agreement(["left_corner", "paull"], [left_corner, paull]);
        }
        // Which of many expected tokens a message lists goes by the depth of the calls, and that differs.
        let facts = |error: ParseError| (error.kind(), error.span(), Vec::from_iter(error.expected()));
        let [first, second] = [left_corner, paull].map(|entry| self.run(entry.tree).0.err().map(facts));
        require!(first == second, "the two rewrites disagree: {first:?} against {second:?}");
        Ok(())
    }

    /// The parser accepts just the sentences, whatever their trees.
    pub fn check_language(&self, entry: &Entry) -> Verdict {
        let result = self.run(entry.tree).0;
        require!(result.is_ok() == self.rejection.is_none(), "the language is another: {}", self.show(&result));
        Ok(())
    }

    /// Two parsers give the same tree or the same error. `names` say which is which.
    pub fn check_agreement(&self, names: [&str; 2], entries: [&Entry; 2]) -> Verdict {
        let [first, second] = entries.map(|entry| self.run(entry.tree).0);
        require!(first == second, "{names:?} disagree: {} against {}", self.show(&first), self.show(&second));
        Ok(())
    }

    /// Two parsers leave the same parses to choose from. Errors may differ: those of a larger grammar come later.
    pub fn check_same_parses(&self, names: [&str; 2], entries: [&Entry; 2]) -> Verdict {
        let [first, second] = entries.map(|entry| self.run(entry.forest).0.unwrap_or_default());
        let has_same_trees = first.count > MOST_TREES || first.trees.iter().all(|tree| second.trees.contains(tree));
        let counts = [first.count, second.count];
        require!(first.count == second.count && has_same_trees, "{names:?} have other forests, of {counts:?} trees");
        self.check_forest_agrees(entries[1])
    }

    fn show(&self, result: &Result<Seen, ParseError>) -> String {
        match result {
            Ok(seen) => self.read(seen, 0).map_or_else(|fault| fault, |tree| format!("{tree:?}")),
            Err(error) => format!("`{error}`"),
        }
    }

    fn check_error(&self, error: &ParseError) -> Verdict {
        if self.case.gives_up_sentences() {
            let latest = self.rejection.as_ref().map_or(self.text.tokens.len(), |rejection| rejection.at);
            require!(error.span().start <= self.text.span_of_token(latest).start, "the error comes too late: {error}");
            // The levels may steer the parser to a place where two `nonassoc` operators meet.
            let has_parse = match self.case.has_nonassoc() {
                true => self.standings.as_ref().is_some_and(|all| self.allowed_trees().count() == all.len().max(1)),
                false => self.allowed_trees().next().is_some(),
            };
            require!(
                !has_parse && !self.case.has_grouping(self.text),
                "nothing forbids the sentence, and yet: {error}"
            );
            return Ok(());
        }
        let rejection = self.rejection.as_ref().ok_or(format!("a sentence is rejected: {error}"))?;
        let kind = match rejection.at {
            at if at == self.text.tokens.len() => ErrorKind::UnexpectedEnd,
            at if self.text.is_stray(at) => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut expected: Vec<_> = error.expected().map(String::from).collect();
        expected.sort();
        let found = (error.kind(), error.span(), &expected);
        let wanted = (kind, self.text.span_of_token(rejection.at), &rejection.expected);
        require!(found == wanted, "the error is {found:?}, and should be {wanted:?}");
        Ok(())
    }

    fn check_value_error(&self, entry: &Entry, error: &ParseError) -> Verdict {
        if let Some(parser) = entry.value {
            let (other, Log { runs, .. }) = self.run(parser);
            require!(other.as_ref() == Err(error), "the tree entry fails with {error:?}, the value is {other:?}");
            let valid = self.text.tokens_before(error.span().start);
            let stray = self.case.stray_run(self.rule, self.text, valid, &runs);
            require!(stray.is_none(), "an action ran for no node of the valid tokens: {stray:?} in {runs:?}");
            let missing = self.case.missing_run(self.rule, self.text, valid, &runs);
            require!(missing.is_none(), "the valid tokens settle {missing:?}, but the actions are {runs:?}");
        }
        Ok(())
    }

    fn check_tree(&self, seen: &Seen) -> Verdict<Tree> {
        require!(self.rejection.is_none(), "what is no sentence is accepted: {:?}", self.rejection);
        let tree = self.read(seen, 0)?;
        self.check_is_parse(&tree)?;
        if let Some([wanted, found]) = self.case.groupings(self.text, &tree) {
            require!(found == wanted, "precedence gives the expressions {wanted:?}, but the tree is {tree:?}");
        }
        if let Some(derivations) = self.derivations.as_ref().filter(|_| !self.case.gives_up_sentences())
            && let Some(token) = self.case.defeat(&tree, derivations)
        {
            return Err(format!("the levels prefer another way before token {token}, but the tree is {tree:?}"));
        }
        if let Some(preferred) = &self.preferred {
            let wanted = self.trees(preferred);
            require!(wanted.contains(&tree), "left to right gives {wanted:?}, but the tree is {tree:?}");
        }
        Ok(tree)
    }

    fn check_value(&self, entry: &Entry, tree: &Tree) -> Verdict {
        let Some(parser) = entry.value else { return Ok(()) };
        let (result, log) = self.run(parser);
        let value = result.map_err(|error| format!("the value entry rejects a sentence: {error}"))?;
        if let Some(derivations) = self.preferred.clone().or_else(|| self.derivations_of(tree)) {
            let of_tree = derivations.iter().filter(|derivation| self.case.tree(derivation) == *tree);
            let wanted: HashSet<_> = of_tree.map(|derivation| self.case.value(self.text, derivation)).collect();
            require!(wanted.contains(&value), "the value is {value}, and should be one of {wanted:#?}");
        }
        require!(self.case.is_log_of(self.text, tree, &log.runs), "the actions of {tree:?} ran as {:?}", log.runs);
        self.check_failing_action(entry, &log)
    }

    /// Parses again, and lets an action from the middle of the log fail.
    fn check_failing_action(&self, entry: &Entry, whole: &Log) -> Verdict {
        let middle = whole.fallible_runs.get(whole.fallible_runs.len() / 2);
        let (Some(parser), Some(&index)) = (entry.value, middle) else { return Ok(()) };
        let mut log = Log { failing_run: Some(index), ..Log::default() };
        let error = parser(&self.text.string, &mut log).err().ok_or("an action's failure is lost")?;
        let is_own =
            error.kind() == ErrorKind::Action && error.source().is_some_and(|source| source.is::<fmt::Error>());
        require!(is_own && error.span() == whole.runs[index].span, "{:?} fails with {error:?}", whole.runs[index]);
        require!(log.runs == whole.runs[..=index], "action {index} fails, and the log is {:?}", log.runs);
        Ok(())
    }

    fn check_forest(&self, entry: &Entry) -> Verdict {
        let SeenForest { count, trees: listed } = self.run(entry.forest).0.unwrap_or_default();
        require!(listed.len() as u128 == count.min(MOST_TREES + 1), "{count} trees counted, {} yielded", listed.len());
        let holds_all = !self.case.has_nonassoc() && !self.case.has_greedy();
        require!(count == self.count || !holds_all, "the forest counts {count} trees, not {}", self.count);
        let trees = listed.iter().map(|seen| self.read(seen, 0)).collect::<Verdict<HashSet<_>>>()?;
        require!(trees.len() == listed.len() || self.case.has_helpers(), "the forest yields a tree twice");
        let sample = if self.standings.is_some() { trees.len() } else { 3 };
        trees.iter().take(sample).try_for_each(|tree| self.check_is_parse(tree))?;
        let missing = self.allowed_trees().find(|tree| !trees.contains(tree));
        require!(missing.is_none() || count > MOST_TREES, "the forest lacks {missing:?}");
        Ok(())
    }

    fn allowed_trees(&self) -> impl Iterator<Item = &Tree> {
        self.standings.iter().flatten().filter(|(_, standing)| *standing == Standing::Allowed).map(|(tree, _)| tree)
    }

    fn check_is_parse(&self, tree: &Tree) -> Verdict {
        let is_parse = match &self.standings {
            Some(standings) => {
                standings.iter().any(|(each, standing)| each == tree && *standing != Standing::Forbidden)
            }
            None => self.derivations_of(tree).is_none_or(|derivations| self.trees(&derivations).contains(tree)),
        };
        require!(is_parse, "{tree:?} is no parse");
        Ok(())
    }

    /// `None` if the tree's groups, options and repetitions can match in too many ways to list.
    fn derivations_of(&self, tree: &Tree) -> Option<Vec<Rc<Derivation>>> {
        self.case.derivations(self.rule, self.text, Some(tree)).list(MOST_DERIVATIONS)
    }

    /// Checks what a node says about itself. `start` is the index of its first token.
    fn read(&self, seen: &Seen, start: usize) -> Verdict<Tree> {
        let (mut children, mut end) = (Vec::new(), start + usize::from(seen.alternative.is_none()));
        for child in &seen.children {
            let is_inside = seen.span.start <= child.span.start && child.span.end <= seen.span.end;
            require!(is_inside, "a child lies outside its parent: {seen:?}");
            let child = self.read(child, end)?;
            end = child.tokens.end;
            children.push(child);
        }
        require!(self.text.is_span_of(&seen.span, &(start..end)), "the span is wrong: {seen:?}");
        require!(seen.text == self.text.string[seen.span.clone()], "the text is wrong: {seen:?}");
        let label = match seen.alternative {
            Some(number) => {
                let rule = seen.name[1..].parse().map_err(|_| format!("no rule has this name: {seen:?}"))?;
                Some((RuleId(rule), number))
            }
            None => {
                let name = self.case.token_name(self.text.tokens[start]);
                require!(seen.name == name, "the name should be {name}: {seen:?}");
                None
            }
        };
        Ok(Tree { label, tokens: start..end, children })
    }

    fn trees(&self, derivations: &[Rc<Derivation>]) -> HashSet<Tree> {
        derivations.iter().map(|derivation| self.case.tree(derivation)).collect()
    }

    fn run<T>(&self, parser: Parser<T>) -> (Result<T, ParseError>, Log) {
        let mut log = Log::default();
        (parser(&self.text.string, &mut log), log)
    }
}
