//! Counts and lists the derivations of a sentence.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::chart::{Chart, Match, Stretch};
use crate::grammar::{RuleId, TokenId};
use crate::plain::{Plain, Symbol};

/// A parse tree of the grammar as written, with no node for a group, option or repetition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree {
    /// The rule and the number of its alternative; `None` for a leaf.
    pub label: Option<(RuleId, usize)>,
    /// The indices of the tokens that it covers.
    pub tokens: Range<usize>,
    /// From left to right.
    pub children: Vec<Tree>,
}

/// A parse that also tells how each group, option and repetition matched.
pub struct Derivation {
    pub(crate) label: Option<(RuleId, usize)>,
    pub(crate) tokens: Range<usize>,
    pub(crate) children: Vec<Rc<Derivation>>,
}

/// The derivations of one input.
pub struct Derivations<'a> {
    chart: Chart<'a>,
    root: Stretch,
    /// If given, the only nodes of written rules that may be used.
    allowed: Option<BTreeSet<Match>>,
    counts: BTreeMap<Stretch, u128>,
    lists: BTreeMap<Stretch, Vec<Rc<Derivation>>>,
}

impl<'a> Derivations<'a> {
    /// With a tree, only the derivations that are made of its nodes.
    pub(crate) fn new(plain: &'a Plain, entry: RuleId, input: &'a [TokenId], within: Option<&Tree>) -> Self {
        Self {
            chart: Chart::new(plain, input),
            root: Stretch { symbol: Symbol::Rule(entry), start: 0, end: input.len() },
            allowed: within.map(|tree| tree.nodes().into_iter().filter_map(Tree::as_match).collect()),
            counts: BTreeMap::new(),
            lists: BTreeMap::new(),
        }
    }

    /// How many there are, saturating.
    pub fn count(&mut self) -> u128 {
        self.count_of(self.root)
    }

    /// All of them, unless there are more than `limit`.
    pub fn list(&mut self, limit: u128) -> Option<Vec<Rc<Derivation>>> {
        (self.count() <= limit).then(|| self.list_of(self.root))
    }

    fn count_of(&mut self, stretch: Stretch) -> u128 {
        if let Symbol::Token(_) = stretch.symbol {
            return 1;
        }
        if let Some(&count) = self.counts.get(&stretch) {
            return count;
        }
        let expansions = self.expansions(stretch);
        let count = expansions.iter().fold(0, |sum, (_, parts)| self.count_together(parts).saturating_add(sum));
        self.counts.insert(stretch, count);
        count
    }

    fn count_together(&mut self, parts: &[Stretch]) -> u128 {
        parts.iter().fold(1, |product, &part| self.count_of(part).saturating_mul(product))
    }

    fn list_of(&mut self, stretch: Stretch) -> Vec<Rc<Derivation>> {
        let build = |label, children| Rc::new(Derivation { label, tokens: stretch.start..stretch.end, children });
        if let Symbol::Token(_) = stretch.symbol {
            return vec![build(None, Vec::new())];
        }
        if let Some(list) = self.lists.get(&stretch) {
            return list.clone();
        }
        let mut list = Vec::new();
        for (node, parts) in self.expansions(stretch) {
            if self.count_together(&parts) > 0 {
                let label = Some((node.rule, node.alternative));
                list.extend(self.list_together(&parts).into_iter().map(|children| build(label, children)));
            }
        }
        self.lists.insert(stretch, list.clone());
        list
    }

    fn list_together(&mut self, parts: &[Stretch]) -> Vec<Vec<Rc<Derivation>>> {
        parts.iter().fold(vec![Vec::new()], |fronts, &part| {
            let lasts = self.list_of(part);
            let pairs = fronts.iter().flat_map(|front| lasts.iter().map(move |last| (front, last)));
            pairs.map(|(front, last)| front.iter().chain([last]).cloned().collect()).collect()
        })
    }

    fn expansions(&self, stretch: Stretch) -> Vec<(Match, Vec<Stretch>)> {
        let mut expansions = self.chart.expansions(stretch);
        if let Some(allowed) = &self.allowed {
            expansions.retain(|(node, _)| self.chart.plain.helper_item(node.rule).is_some() || allowed.contains(node));
        }
        expansions
    }
}

impl Derivation {
    /// What a bottom-up parser does: `None` reads a token, and a label finishes that alternative.
    ///
    /// Those that are empty or a single rule are left out.
    pub(crate) fn labels_in_post_order(&self) -> Vec<Option<(RuleId, usize)>> {
        let children = self.children.iter().filter(|child| !child.tokens.is_empty());
        let only_renames = matches!(&self.children[..], [only] if only.label.is_some());
        children.flat_map(|child| child.labels_in_post_order()).chain((!only_renames).then_some(self.label)).collect()
    }

    pub(crate) fn tree(&self, plain: &Plain) -> Tree {
        let mut children = Vec::new();
        self.push_children(plain, &mut children);
        Tree { label: self.label, tokens: self.tokens.clone(), children }
    }

    fn push_children(&self, plain: &Plain, children: &mut Vec<Tree>) {
        for child in &self.children {
            match child.label.and_then(|(rule, _)| plain.helper_item(rule)) {
                Some(_) => child.push_children(plain, children),
                None => children.push(child.tree(plain)),
            }
        }
    }
}

impl Tree {
    /// The tree and all that is below it.
    pub(crate) fn nodes(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::nodes)).collect()
    }

    fn as_match(&self) -> Option<Match> {
        let (rule, alternative) = self.label?;
        Some(Match { rule, alternative, start: self.tokens.start, end: self.tokens.end })
    }
}

/// Prints `(R0.1 0 (R1.0 1))`: a node as its rule and alternative, a leaf as the index of its token.
impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Some((rule, alternative)) = self.label else { return write!(formatter, "{}", self.tokens.start) };
        write!(formatter, "({rule}.{alternative}")?;
        self.children.iter().try_for_each(|child| write!(formatter, " {child:?}"))?;
        write!(formatter, ")")
    }
}
