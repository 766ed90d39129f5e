//! Turns two trees of a sentence into a warning in the user's names.

use super::judge::Cause;
use super::reading::Reading;
use super::tree::Node;
use crate::diagnostics::{Ambiguity, Diagnostic, Example, Reason};
use crate::ids::Id;
use crate::looks::{self, Looks};
use crate::model::{Grammar, ProductionId, RuleId, RuleKind, TokenId};

/// A sentence with two trees, between which the author has not decided.
pub struct Finding {
    /// The looks of its tokens, without the end of the input.
    pub sentence: Vec<TokenId>,
    pub taken: Reading,
    pub other: Reading,
    pub cause: Cause,
}

impl Finding {
    /// The alternative that the warning stands on.
    pub fn blamed(&self) -> ProductionId {
        match self.cause {
            Cause::Undeclared { operator, .. } => operator,
            Cause::Guess { alternative, .. } => alternative,
            Cause::Extent { inner, .. } => inner,
            Cause::Order { other, .. } => other,
        }
    }

    /// Whether one change to the grammar is likely to mend both.
    pub fn is_same_mistake(&self, grammar: &Grammar, earlier: &Self) -> bool {
        let is_same = |one, other| is_same_text(grammar, one, other);
        match (self.cause, earlier.cause) {
            (Cause::Extent { outer, .. }, Cause::Extent { outer: known, .. }) if is_same(outer, known) => true,
            (Cause::Order { taken, other }, Cause::Order { taken: known, other: known_other })
                if is_same(taken, known_other) && is_same(other, known) =>
            {
                true
            }
            _ => is_same(self.blamed(), earlier.blamed()),
        }
    }

    /// Whether it shows the same mistake better: two different operators say more than one twice.
    pub fn is_clearer_than(&self, earlier: &Self) -> bool {
        let obscurity = |finding: &Self| (finding.repeats_operator(), finding.sentence.len());
        self.blamed() == earlier.blamed() && obscurity(self) < obscurity(earlier)
    }

    pub fn repeats_operator(&self) -> bool {
        let (before, after) = self.sentence.split_at(self.taken.place);
        matches!(self.cause, Cause::Undeclared { .. }) && after.first().is_some_and(|token| before.contains(token))
    }

    /// Whether only the tree that the parser does not take has this alternative.
    pub fn passes_over(&self, production: ProductionId) -> bool {
        let has = |reading: &Reading| reading.tree.alternatives().iter().any(|it| it.production() == Some(production));
        has(&self.other) && !has(&self.taken)
    }

    /// With `unchosen`, the warning is that the parser never takes this alternative.
    pub fn warning(&self, grammar: &Grammar, unchosen: Option<ProductionId>) -> Diagnostic {
        let text = |production| alternative(grammar, production);
        let reason = match (unchosen, self.cause) {
            (Some(production), _) => Reason::NeverChosen { alternative: text(production) },
            (_, Cause::Undeclared { operator, is_prefix, rival }) => Reason::Undeclared {
                operator: sign(grammar, operator, is_prefix),
                is_prefix,
                rival: sign(grammar, rival, false),
            },
            (_, Cause::Guess { alternative, token }) => {
                Reason::Guess { alternative: text(alternative), token: grammar.tokens[token].name.clone() }
            }
            (_, Cause::Extent { inner, goes_on, .. }) => Reason::Extent {
                goes_on,
                alternative: text(inner),
                rule: grammar.rules[grammar.productions[inner].rule].name.clone(),
                token: grammar.tokens[Looks::of_grammar(grammar).token(self.sentence[self.taken.place])].name.clone(),
            },
            (_, Cause::Order { taken, other }) if taken == other => Reason::Split { alternative: text(taken) },
            (_, Cause::Order { taken, other }) => Reason::Order { taken: text(taken), other: text(other) },
        };
        let blamed = &grammar.productions[unchosen.unwrap_or(self.blamed())];
        let ambiguity = Ambiguity { reason, example: Some(self.example(grammar)) };
        Diagnostic::new(blamed.span, ambiguity).about_rules(&[blamed.rule]).about_rules(&self.rules(grammar))
    }

    /// The rules of the alternatives that are in one tree and not in the other, and of the one in which the trees part.
    fn rules(&self, grammar: &Grammar) -> Vec<RuleId> {
        let [ours, theirs] = [&self.taken, &self.other].map(|reading| reading.tree.alternatives());
        let mut nodes = Vec::from_iter(self.taken.tree.parting(&self.other.tree).into_iter().flatten());
        nodes.extend(ours.iter().filter(|node| !theirs.iter().any(|it| it.is_like(node))));
        nodes.extend(theirs.iter().filter(|node| !ours.iter().any(|it| it.is_like(node))));
        nodes.iter().filter_map(|node| Some(grammar.productions[node.production()?].rule)).collect()
    }

    fn example(&self, grammar: &Grammar) -> Example {
        let words = Vec::from_iter(self.sentence.iter().map(|&token| word(grammar, token)));
        let trees = [&self.taken.tree, &self.other.tree];
        let mut groupings = trees.map(|tree| grouping(grammar, tree, None, &words));
        let is_about_alternatives = matches!(self.cause, Cause::Order { taken, other } if taken != other);
        if groupings[0] == groupings[1] && !is_about_alternatives {
            let finer = [0, 1].map(|side| grouping(grammar, trees[side], Some(trees[1 - side]), &words));
            if finer[0] != finer[1] {
                groupings = finer;
            }
        }
        if let Some(parting) = trees[0].parting(trees[1])
            && (is_about_alternatives || groupings[0] == groupings[1])
        {
            let mut details =
                parting.map(|node| node.production().map(|it| format!("by `{}`", alternative(grammar, it))));
            if details[0] == details[1] {
                details = [0, 1].map(|side| tell_apart(grammar, parting[side], parting[1 - side], &words));
            }
            for (grouping, detail) in groupings.iter_mut().zip(details) {
                grouping.extend(detail.map(|detail| format!(", {detail}")));
            }
        }
        let [taken, other] = groupings;
        Example { sentence: words.join(" "), taken, other }
    }
}

/// The warning for an alternative that is never chosen, where no sentence shows why.
pub fn never_chosen(grammar: &Grammar, production: ProductionId) -> Diagnostic {
    let reason = Reason::NeverChosen { alternative: alternative(grammar, production) };
    let production = &grammar.productions[production];
    Diagnostic::new(production.span, Ambiguity { reason, example: None }).about_rules(&[production.rule])
}

/// What sets `node` apart from `other`, whose alternative is written the same.
fn tell_apart(grammar: &Grammar, node: &Node, other: &Node, words: &[String]) -> Option<String> {
    let id = node.production()?;
    let production = &grammar.productions[id];
    if node.production() != other.production() {
        let rule = &grammar.rules[production.rule];
        let number = 1 + rule.productions.iter().position(|&it| it == id)?;
        return Some(format!("by alternative {number} of `{}`", rule.name));
    }
    let index = node.children.iter().zip(&other.children).position(|(ours, theirs)| ours.end != theirs.end)?;
    let (child, name) = (&node.children[index], grammar.item_name(production.items[index]));
    let is_repeated = production.items.iter().filter(|&&item| grammar.item_name(item) == name).count() > 1;
    let item = if is_repeated { format!("item {}, `{name}`,", index + 1) } else { format!("`{name}`") };
    Some(match &words[child.start..child.end] {
        [] => format!("where {item} is empty"),
        matched => format!("where {item} is `{}`", matched.join(" ")),
    })
}

/// The sentence with braces around each written alternative of several tokens, as in `{n + n} * n`.
///
/// With a `rival`, the alternatives that it lacks get braces too, however long they are.
fn grouping(grammar: &Grammar, tree: &Node, rival: Option<&Node>, words: &[String]) -> String {
    let theirs = rival.map(Node::alternatives);
    let mut groups = Vec::new();
    for node in tree.alternatives().into_iter().skip(1).filter(|node| node.end > node.start) {
        let length = node.end - node.start;
        let is_own = theirs.as_ref().is_some_and(|theirs| !theirs.iter().any(|it| it.is_like(node)));
        if length > 1 && length < words.len() && node.is_written(grammar) || is_own && !node.is_repetition(grammar) {
            groups.push((node.start, node.end));
        }
    }
    groups.dedup();
    let mut words = words.to_vec();
    for (start, end) in groups {
        words[start].insert(0, '{');
        words[end - 1].push('}');
    }
    if words.is_empty() { "the empty text".to_owned() } else { format!("`{}`", words.join(" ")) }
}

/// A literal stands for itself, unless it could be taken for a group or would not show. A skip that is tested
/// stands before its token, as in `⟨BREAK⟩ (`.
fn word(grammar: &Grammar, look: TokenId) -> String {
    let looks = Looks::of_grammar(grammar);
    let mut word = String::new();
    for (index, name) in looks::flag_names(grammar).into_iter().enumerate() {
        if look.index() & usize::from(looks.flag(index)) != 0 {
            word += &format!("⟨{name}⟩ ");
        }
    }
    let token = &grammar.tokens[looks.token(look)];
    let is_plain = |text: &&String| !text.contains(|c: char| c.is_whitespace() || c.is_control() || "{}`".contains(c));
    word + token.literal.as_ref().filter(is_plain).unwrap_or(&token.name)
}

/// The first item of an operator's sign. Juxtaposition has none.
fn sign(grammar: &Grammar, operator: ProductionId, is_prefix: bool) -> Option<String> {
    let items = &grammar.productions[operator].items;
    let item = match items[..] {
        [first, ..] if is_prefix => first,
        [left, right] if left == right => return None,
        [_, second, ..] => second,
        _ => return None,
    };
    Some(grammar.item_name(item).to_owned())
}

/// As `rule = items`. The alternative of a group or a repetition is given with the name of that.
fn alternative(grammar: &Grammar, production: ProductionId) -> String {
    let (rule, items) = (&grammar.rules[grammar.productions[production].rule], grammar.items_text(production));
    match rule.kind {
        RuleKind::Written(_) => format!("{} = {items}", rule.name),
        RuleKind::Group { .. } => format!("{items}` in `{}", rule.name),
        RuleKind::Repetition { .. } => rule.name.clone(),
    }
}

/// Whether both are one alternative in the source, as in two instances of a template.
fn is_same_text(grammar: &Grammar, one: ProductionId, other: ProductionId) -> bool {
    let place = |id: ProductionId| {
        let rule = &grammar.rules[grammar.productions[id].rule];
        (rule.kind, rule.productions.iter().position(|&it| it == id))
    };
    one == other || matches!(place(one).0, RuleKind::Written(_)) && place(one) == place(other)
}
