//! One random grammar, and all the questions that the oracle answers about it.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;

use crate::actions::{ActionRun, Actions};
use crate::chart::{Chart, Match};
use crate::derivation::{Derivation, Derivations, Tree};
use crate::family::Selection;
use crate::generate;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::inputs;
use crate::levels::Levels;
use crate::lookahead::lookahead_needed;
use crate::lr1::is_lr1;
use crate::operators::{OperatorTable, is_expression};
use crate::plain::Plain;
use crate::preference::{self, Standing};
use crate::source::{self, Elimination};
use crate::text::Text;
use crate::variants;

/// Where and how an input stops being the start of a sentence.
#[derive(Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the token, which is the number of tokens at the end of the input.
    pub at: usize,
    /// The names of the tokens that could come there, sorted.
    pub expected: Vec<String>,
}

/// A well-formed grammar.
pub struct Case {
    seed: u64,
    grammar: Grammar,
    plain: Plain,
    operators: Option<OperatorTable>,
    has_operators: bool,
    lookahead: Option<usize>,
}

impl Case {
    /// Generates the grammar.
    pub fn new(Selection { family, seed }: Selection) -> Self {
        let mut rng = Rng::with_seed(seed ^ ((family as u64) << 56));
        let (grammar, operators) = generate::grammar(family, &mut rng);
        let mut case = Self::of(seed, grammar, operators);
        case.grammar.is_deterministic = case.needs_no_search();
        case
    }

    fn of(seed: u64, mut grammar: Grammar, operators: Option<OperatorTable>) -> Self {
        let plain = Plain::new(&grammar);
        let lookahead = lookahead_needed(&grammar, &plain);
        // Inputs may hold any token, so one that no rule uses must be declared.
        for (index, token) in grammar.tokens.iter_mut().enumerate() {
            token.is_named |= !plain.uses_token(TokenId(index));
        }
        Self { seed, has_operators: plain.has_operators(), lookahead, grammar, plain, operators }
    }

    fn variant(&self, grammar: Grammar) -> Self {
        let mut case = Self::of(self.seed, grammar, None);
        case.grammar.is_deterministic &= case.needs_no_search();
        case
    }

    fn needs_no_search(&self) -> bool {
        // The levels settle every conflict in an expression, unless an operator's token can also follow it.
        let is_settled_by_levels = self.operators.as_ref().is_some_and(|table| table.ending.is_empty());
        is_settled_by_levels || self.lookahead.is_some() || self.entries().all(|entry| is_lr1(&self.plain, entry))
    }

    /// What `grammar!` takes.
    pub fn source(&self, module_name: &str, elimination: Elimination) -> String {
        source::module(&self.grammar, module_name, elimination)
    }

    /// The same with no types, actions or further entries.
    pub fn bare_source(&self, elimination: Elimination) -> String {
        source::bare_module(&self.grammar, elimination)
    }

    /// The well-formed grammars that have one part less, and no actions. A table of operators has none.
    pub fn smaller(&self) -> impl Iterator<Item = Self> {
        let bare = self.operators.is_none().then(|| self.grammar.without_actions());
        let variants = bare.into_iter().flat_map(|grammar| variants::smaller(&grammar));
        let is_well_formed = |grammar: &Grammar| Plain::new(grammar).is_well_formed(&Vec::from_iter(grammar.entries()));
        variants.filter(is_well_formed).map(|grammar| self.variant(grammar))
    }

    /// Grammars that must treat this one's sentences alike, since none of those can use the alternative that they add.
    ///
    /// There are none if levels have a say: a new operator can change which token gives another its level.
    pub fn with_unused_alternatives(&self) -> impl Iterator<Item = Self> {
        let mut rng = Rng::with_seed(self.seed);
        let count = if self.grammar.levels.is_empty() { 6 } else { 0 };
        let variants =
            (0..count).filter_map(move |_| variants::with_unused_alternative(&self.grammar, &self.plain, &mut rng));
        variants.map(|grammar| self.variant(grammar))
    }

    /// The same with `#[deterministic]`, which may refuse it but must not change its language.
    ///
    /// `None` if it has the attribute, or gives up sentences anyway.
    pub fn made_deterministic(&self) -> Option<Self> {
        let is_wanted = !self.grammar.is_deterministic && !self.has_greedy() && !self.has_nonassoc();
        is_wanted.then(|| Self::of(self.seed, Grammar { is_deterministic: true, ..self.grammar.clone() }, None))
    }

    /// Whether a rule is left-recursive through another, or behind an item that can be empty. The two rewrites may then
    /// make the choices of the rule "left to right" in another order.
    pub fn has_indirect_left_recursion(&self) -> bool {
        !self.plain.has_only_direct_left_recursion()
    }

    /// The `pub` rules.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.entries()
    }

    /// Whether the rule gives a value, and not a tree.
    pub fn has_type(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule.0].declared_type.is_some()
    }

    /// As messages call it.
    pub fn token_name(&self, token: TokenId) -> String {
        self.grammar.token_name(token)
    }

    /// Inputs for an entry, shortest first.
    pub fn inputs(&self, entry: RuleId) -> Vec<Text> {
        let mut rng = Rng::with_seed(self.seed);
        let inputs = inputs::inputs(&self.plain, self.grammar.tokens.len(), entry, &mut rng);
        inputs.into_iter().map(|tokens| Text::new(&self.grammar, tokens, &mut rng)).collect()
    }

    /// `None` for a sentence. It heeds `nonassoc` in a table of operators, and never `#[greedy]`.
    pub fn rejection(&self, entry: RuleId, input: &[TokenId]) -> Option<Rejection> {
        if self.is_sentence(entry, input) {
            return None;
        }
        let ends: Vec<_> = (1..=input.len()).collect();
        let at = ends.partition_point(|&end| self.starts_sentence(entry, &input[..end]));
        let can_come = |&token: &TokenId| self.starts_sentence(entry, &[&input[..at], &[token]].concat());
        let tokens = (0..self.grammar.tokens.len()).map(TokenId).filter(can_come);
        let mut expected: Vec<_> = tokens.map(|token| self.grammar.token_name(token)).collect();
        expected.extend(self.is_sentence(entry, &input[..at]).then(|| "end of input".into()));
        expected.sort();
        Some(Rejection { at, expected })
    }

    /// Whether some sentences are given up, and errors may come early, in a way that [`Case::rejection`] ignores.
    pub fn gives_up_sentences(&self) -> bool {
        self.has_greedy() || self.has_nonassoc() && self.deciding_table().is_none()
    }

    /// The table of operators, if it alone tells what `nonassoc` rejects.
    ///
    /// It does not where an operator's token can also follow the expression. The parser then keeps both uses open, and
    /// may find a parse that goes against the levels and has no chain.
    fn deciding_table(&self) -> Option<&OperatorTable> {
        self.operators.as_ref().filter(|table| self.has_nonassoc() && table.ending.len() < 2)
    }

    /// Whether this is an operator grammar, and its levels give the input a tree.
    pub fn has_grouping(&self, text: &Text) -> bool {
        self.operators.as_ref().is_some_and(|table| table.grouping(&text.tokens).is_some())
    }

    /// Whether some rule is greedy.
    pub fn has_greedy(&self) -> bool {
        self.grammar.rules.iter().any(|rule| rule.is_greedy)
    }

    /// Whether some operators do not chain.
    pub fn has_nonassoc(&self) -> bool {
        self.grammar.has_nonassoc()
    }

    fn is_sentence(&self, entry: RuleId, input: &[TokenId]) -> bool {
        match self.deciding_table() {
            Some(table) => table.grouping(input).is_some(),
            None => Chart::new(&self.plain, input).is_sentence(entry),
        }
    }

    fn starts_sentence(&self, entry: RuleId, input: &[TokenId]) -> bool {
        match self.deciding_table() {
            Some(table) => table.starts_sentence(input),
            None => Chart::new(&self.plain, input).starts_sentence(entry),
        }
    }

    /// All that the rules derive, whatever the precedence; or only what is made of the nodes of a given tree.
    pub fn derivations<'a>(&'a self, entry: RuleId, text: &'a Text, within: Option<&Tree>) -> Derivations<'a> {
        Derivations::new(&self.plain, entry, &text.tokens, within)
    }

    /// The tree that a derivation shows.
    pub fn tree(&self, derivation: &Derivation) -> Tree {
        derivation.tree(&self.plain)
    }

    /// Whether two derivations can differ in groups, options and repetitions alone, and so show the same tree.
    pub fn has_helpers(&self) -> bool {
        self.plain.rules.len() > self.grammar.rules.len()
    }

    /// The index of a token at which the levels prefer another of the derivations to each of those that show `tree`.
    pub fn defeat(&self, tree: &Tree, derivations: &[Rc<Derivation>]) -> Option<usize> {
        let of_tree = derivations.iter().filter(|derivation| self.tree(derivation) == *tree);
        let defeats: Option<Vec<_>> = of_tree.map(|chosen| self.levels().first_defeat(chosen, derivations)).collect();
        defeats?.into_iter().max()
    }

    fn levels(&self) -> Levels<'_> {
        Levels { grammar: &self.grammar, plain: &self.plain }
    }

    /// Of all the derivations of a sentence, those that the rule "left to right" may choose, where it alone decides.
    pub fn preferred(&self, text: &Text, derivations: &[Rc<Derivation>]) -> Option<Vec<Rc<Derivation>>> {
        let is_alone = self.is_read_left_to_right() && !self.has_greedy() && self.grammar.levels.is_empty();
        is_alone.then(|| preference::preferred(&self.plain, &text.tokens, derivations))
    }

    /// Whether the grammar has no operators, and at most direct left recursion.
    pub fn is_read_left_to_right(&self) -> bool {
        self.plain.has_only_direct_left_recursion() && !self.has_operators
    }

    /// For an operator grammar, the token ranges of the expressions: as precedence has them, and as the tree does.
    pub fn groupings(&self, text: &Text, tree: &Tree) -> Option<[BTreeSet<(usize, usize)>; 2]> {
        let expressions = tree.nodes().into_iter().filter(|node| is_expression(node));
        let found = expressions.map(|node| (node.tokens.start, node.tokens.end)).collect();
        let table = self.operators.as_ref()?;
        // The table cannot tell whether a `nonassoc` token is an operator or starts the ending.
        let may_be_stuck = self.has_nonassoc() && !table.ending.is_empty();
        Some([table.grouping(&text.tokens).or_else(|| (!may_be_stuck).then(BTreeSet::new))?, found])
    }

    /// Whether a derivation is a parse.
    pub fn standing(&self, text: &Text, derivation: &Derivation) -> Standing {
        if let Some(table) = self.operators.as_ref().filter(|_| self.has_nonassoc()) {
            let chains = table.chains_nonassoc(&text.tokens, &self.tree(derivation));
            return if chains { Standing::Forbidden } else { Standing::Allowed };
        }
        if self.has_nonassoc() && self.levels().may_chain(&text.tokens, derivation) {
            return Standing::Open;
        }
        match (self.has_greedy(), self.is_read_left_to_right()) {
            (false, _) => Standing::Allowed,
            (true, false) => Standing::Open,
            (true, true) => preference::greedy_standing(&self.grammar, &self.plain, &text.tokens, derivation),
        }
    }

    /// The value of a derivation, as `{:?}` prints it.
    pub fn value(&self, text: &Text, derivation: &Derivation) -> String {
        self.actions(text).value(derivation)
    }

    /// Whether the log has each of the tree's actions once, in the documented order and with the right span.
    pub fn is_log_of(&self, text: &Text, tree: &Tree, log: &[ActionRun]) -> bool {
        self.actions(text).are_in_order(tree, log)
    }

    /// A run in the log whose node is in no parse of any sentence that starts with the valid tokens, or that crosses
    /// or repeats an earlier one.
    ///
    /// A known limit is let through: a choice made by the last valid token together with the bad one may end nodes
    /// that only the tokens before those two allow.
    pub fn stray_run<'a>(
        &self,
        entry: RuleId,
        text: &Text,
        valid: usize,
        log: &'a [ActionRun],
    ) -> Option<&'a ActionRun> {
        let nodes_after = |count: usize| Chart::new(&self.plain, &text.tokens[..count]).possible_nodes(entry);
        let (possible, possible_before) =
            (LazyCell::new(|| nodes_after(valid)), LazyCell::new(|| nodes_after(valid - 1)));
        let is_known_limit =
            |node: Match| self.lookahead != Some(1) && node.end + 1 == valid && possible_before.contains(&node);
        let mut earlier: Vec<Match> = Vec::new();
        log.iter().find(|&&ActionRun { rule, alternative, ref span }| {
            let Some(Range { start, end }) = text.tokens_in(span) else { return true };
            let node = Match { rule, alternative, start, end };
            let fits_in = end <= valid
                && (possible.contains(&node) || is_known_limit(node))
                && earlier.iter().all(|&each| can_follow(each, node));
            earlier.push(node);
            !fits_in
        })
    }

    /// An action that the log lacks, though the valid tokens settle its node and no choice can be looking past it.
    pub fn missing_run(&self, entry: RuleId, text: &Text, valid: usize, log: &[ActionRun]) -> Option<String> {
        let decided = (valid + 1).checked_sub(self.lookahead?)?;
        let chart = Chart::new(&self.plain, &text.tokens[..valid]);
        let is_missing = |&node @ Match { rule, alternative, start, end }: &Match| {
            let is_its_run = |run: &ActionRun| {
                (run.rule, run.alternative) == (rule, alternative) && text.is_span_of(&run.span, &(start..end))
            };
            let has_action = self.grammar.has_action(rule, alternative);
            has_action && start < end && end <= decided && !log.iter().any(is_its_run) && chart.settles(entry, node)
        };
        chart.possible_nodes(entry).into_iter().find(is_missing).map(|node| format!("{node:?}"))
    }

    fn actions<'a>(&'a self, text: &'a Text) -> Actions<'a> {
        Actions { grammar: &self.grammar, plain: &self.plain, text }
    }
}

/// Whether `later` can come after `earlier` in the post-order of a tree. Empty nodes may repeat, and may run late.
fn can_follow(earlier: Match, later: Match) -> bool {
    let is_repeat = (earlier.rule, earlier.start, earlier.end) == (later.rule, later.start, later.end);
    let is_above = later.start <= earlier.start && earlier.end <= later.end && !is_repeat;
    later.start == later.end || earlier.end <= later.start || is_above
}
