//! Finds a rule's operators and their levels, by writing out the helper rules and groups that hide them.
//!
//! No nullable rule is written out in front of a symbol that may be left-recursive. So no mark ever stands there,
//! which the later steps rely on.

use super::levels::{Known, Levels};
use super::operator::Operator;
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol, first_callee, last_item, left_edge, splice, without_marks};
use crate::graph::{self, Components, Graph};
use crate::ids::Id;
use crate::model::{Grammar, RuleKind};
use crate::sorted::SortedSet;

/// How many helpers deep an operator is looked for.
pub(super) const MAX_HELPER_DEPTH: usize = 24;
/// How many options may be written out for one written alternative.
const MAX_EXPANSIONS: usize = 4096;

/// A rule's alternatives as operators on a family.
#[derive(Default)]
pub struct Alternatives {
    pub operators: Vec<Operator>,
    /// The rules that were written out to find a left operand.
    pub helpers: SortedSet<NonterminalId>,
    /// Those of them that stand as an operand, and can also be something other than the family.
    pub wider: SortedSet<NonterminalId>,
}

pub struct Finder<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) form: &'a Form,
    pub(super) nullable: BitSet<NonterminalId>,
    pub(super) left_loops: Components<NonterminalId>,
    pub(super) right_loops: Components<NonterminalId>,
    /// From each rule to those that are a whole alternative of it.
    units: Graph<NonterminalId>,
    pub(super) known: Known,
}

/// The search for the operators in one written alternative.
pub(super) struct Search {
    pub family: NonterminalId,
    /// The helpers that are being written out.
    path: Vec<NonterminalId>,
    found: Alternatives,
    room: usize,
}

impl Search {
    fn new(family: NonterminalId, path: Vec<NonterminalId>) -> Self {
        Self { family, path, found: Alternatives::default(), room: MAX_EXPANSIONS }
    }
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, form: &'a Form) -> Self {
        let nullable = form.nullable();
        let left_loops = graph::components(&form.graph(|option| left_edge(option, &nullable)));
        let right_loops = graph::components(&form.graph(|option| right_edge(option, &nullable)));
        let units = form.graph(|option| if without_marks(option).len() == 1 { option } else { &[] });
        Self { grammar, form, nullable, left_loops, right_loops, units, known: Known::default() }
    }

    /// The written rules that are both left- and right-recursive.
    pub fn candidates(&self) -> Vec<NonterminalId> {
        let is_candidate = |&id: &NonterminalId| {
            let options = &self.form[id].options;
            let recurs = |edge: &[Symbol], loops: &Components<NonterminalId>| {
                edge.iter().filter_map(|symbol| symbol.callee()).any(|callee| loops.of[callee] == loops.of[id])
            };
            matches!(self.kind(id), RuleKind::Written(_))
                && self.form[id].role != Role::Start
                && options.iter().any(|option| recurs(left_edge(option, &self.nullable), &self.left_loops))
                && options.iter().any(|option| recurs(right_edge(option, &self.nullable), &self.right_loops))
        };
        self.form.nonterminals.ids().filter(is_candidate).collect()
    }

    /// The alternatives of `rule`, which is `family` or one of its helpers.
    pub fn alternatives(&mut self, family: NonterminalId, rule: NonterminalId) -> Alternatives {
        let mut all = Alternatives::default();
        for written in &self.form[rule].options {
            let (mut search, mut operators) = (Search::new(family, vec![rule]), Vec::new());
            for option in self.open_left(written, &mut search).unwrap_or_else(|| vec![written.clone()]) {
                for option in self.open_right(option, &mut search) {
                    self.find_level(self.operator(option, family), &mut search, &mut operators);
                }
            }
            if operators.iter().any(Operator::is_operator) {
                all.operators.append(&mut operators);
                all.helpers.extend(search.found.helpers);
                all.wider.extend(search.found.wider);
            } else {
                all.operators.push(self.operator(written.clone(), family));
            }
        }
        all
    }

    /// The rules that can still be the end of `family` in `form`, and can end with it.
    pub fn right_helpers(&self, form: &Form, family: NonterminalId) -> SortedSet<NonterminalId> {
        let (mut helpers, mut work) = (SortedSet::new(), vec![family]);
        while let Some(id) = work.pop() {
            let ends = form[id].options.iter().filter_map(|option| option[last_item(option)?].callee());
            let ends = ends.filter(|&end| end != family && self.knows(end));
            let ends = ends.filter(|&end| self.right_loops.of[end] == self.right_loops.of[family]);
            work.extend(ends.filter(|&end| helpers.insert(end)));
        }
        helpers
    }

    /// `option` as a prefix operator on `family`, if it is one and has a level.
    pub fn declared_prefix(&mut self, option: &[Symbol], family: NonterminalId) -> Option<Operator> {
        if !option.iter().filter_map(|symbol| symbol.callee()).all(|callee| self.knows(callee)) {
            return None;
        }
        let operator = self.operator(option.to_vec(), family);
        match (operator.left, operator.right, self.level_of(&operator, family, &[])) {
            (None, Some(1..), Levels::Same(level @ Some(_))) => Some(Operator { level, ..operator }),
            _ => None,
        }
    }

    /// Whether `id` is no copy that was made later. Those have their floors already.
    fn knows(&self, id: NonterminalId) -> bool {
        id.index() < self.form.nonterminals.len()
    }

    /// Whether `helper` is a `family` by itself, as `atom` is in `e = e "+" atom | atom`. Behind an operator it is then an
    /// operand and no part of that operator, so its own prefix operators keep their levels.
    pub(super) fn stands_alone(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        graph::reachable(&self.units, [family]).contains(helper)
    }

    /// The rule that is the only alternative of `id`.
    pub fn alias_of(&self, id: NonterminalId) -> Option<NonterminalId> {
        self.units[id].first().copied().filter(|_| self.form[id].options.len() == 1)
    }

    /// Whether a rule at the end of `family` has a prefix operator on it with a level.
    pub fn has_declared_prefix(&mut self, family: NonterminalId) -> bool {
        let form = self.form;
        let mut options = self.right_helpers(form, family).into_iter().flat_map(|helper| &form[helper].options);
        options.any(|option| self.declared_prefix(option, family).is_some())
    }

    pub(super) fn kind(&self, id: NonterminalId) -> RuleKind {
        self.grammar.rules[self.form[id].rule].kind
    }

    pub(super) fn operator(&self, symbols: Vec<Symbol>, family: NonterminalId) -> Operator {
        let is_operand = |symbol: &Symbol| symbol.callee() == Some(family);
        let left = left_edge(&symbols, &self.nullable).iter().position(is_operand);
        let right = last_item(&symbols).filter(|&last| is_operand(&symbols[last]));
        // A helper's alternative can be the operand alone.
        let (left, right) = if left == right { (None, None) } else { (left, right) };
        Operator { symbols, left, right, list: None, level: None, inner_level: None }
    }

    /// `option` with each alternative of the helper at `index`, or `None` if that one may not be written out.
    pub(super) fn write_out(&self, option: &[Symbol], index: usize, search: &mut Search) -> Option<Vec<Vec<Symbol>>> {
        let helper = option[index].callee().filter(|&helper| helper != search.family)?;
        let in_loop = |callee: NonterminalId| self.left_loops.of[callee] == self.left_loops.of[search.family];
        let edge = left_edge(option, &self.nullable);
        if edge.iter().skip(index + 1).filter_map(|symbol| symbol.callee()).any(in_loop) {
            return None;
        }
        search.room = search.room.checked_sub(self.form[helper].options.len())?;
        Some(self.form[helper].options.iter().map(|inner| splice(option, index, inner)).collect())
    }

    /// Writes out the helpers that lead to a left operand. Gives `None` if `option` starts with one on the path.
    fn open_left(&self, option: &[Symbol], search: &mut Search) -> Option<Vec<Vec<Symbol>>> {
        let in_loop = |&first: &NonterminalId| self.left_loops.of[first] == self.left_loops.of[search.family];
        let Some(helper) = first_callee(option).filter(|&first| first != search.family).filter(in_loop) else {
            return Some(vec![option.to_vec()]);
        };
        if search.path.contains(&helper) || search.path.len() > MAX_HELPER_DEPTH {
            return None;
        }
        let Some(options) = self.write_out(option, 0, search) else { return Some(vec![option.to_vec()]) };
        search.path.push(helper);
        let opened: Option<Vec<_>> = options.iter().map(|option| self.open_left(option, search)).collect();
        search.path.pop();
        // A helper with a loop of its own stays a rule, and so does each helper on the way to it.
        let opened = opened?.concat();
        search.found.helpers.insert(helper);
        let is_operand = option[1..].iter().any(|symbol| !symbol.is_mark());
        if is_operand && opened.iter().any(|option| first_callee(option) != Some(search.family)) {
            search.found.wider.insert(helper);
        }
        Some(opened)
    }

    /// Writes out the helpers that lead to a right operand, and the optional items behind one.
    fn open_right(&mut self, option: Vec<Symbol>, search: &mut Search) -> Vec<Vec<Symbol>> {
        let family = search.family;
        let leads_to_operand = |symbol: &Symbol| {
            symbol.callee().is_some_and(|callee| self.right_loops.of[callee] == self.right_loops.of[family])
        };
        let Some((last, helper)) = last_item(&option).and_then(|last| Some((last, option[last].callee()?))) else {
            return vec![option];
        };
        let is_list = leads_to_operand(&option[last]) && self.has_own_left_loop(helper, family);
        let is_closed = !right_edge(&option, &self.nullable).iter().any(leads_to_operand);
        if is_list || is_closed || search.path.contains(&helper) || search.path.len() > MAX_HELPER_DEPTH {
            return vec![option];
        }
        if last > 0 && self.stands_alone(helper, family) {
            return vec![option];
        }
        let Some(options) = self.write_out(&option, last, search) else { return vec![option] };
        search.path.push(helper);
        let opened: Vec<_> = options.into_iter().flat_map(|option| self.open_right(option, search)).collect();
        search.path.pop();

        // In `block = block stmt; stmt = "do" block | …` the `do` is no operator, unless the user gave it a level.
        let operators: Vec<_> = opened.iter().map(|option| self.operator(option.clone(), family)).collect();
        let is_transparent =
            last == 0 || self.nullable.contains(helper) || !matches!(self.kind(helper), RuleKind::Written(_));
        let open = operators.iter().filter(|operator| operator.right.is_some()).count();
        let is_declared = |operator: &Operator| {
            (operator.right.is_some() || self.trailing_list(operator, family).is_some())
                && self.level_of(operator, family, &[]) != Levels::Same(None)
        };
        let is_worth_it = open > 0 && (is_transparent || open == operators.len()) || operators.iter().any(is_declared);
        if is_worth_it { opened } else { vec![option] }
    }

    pub(super) fn has_own_left_loop(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        let its_loop = self.left_loops.of[helper];
        if its_loop == self.left_loops.of[family] {
            return self.open_left(&[Symbol::call(helper)], &mut Search::new(family, Vec::new())).is_none();
        }
        let mut corners = self.form[helper].options.iter().flat_map(|option| left_edge(option, &self.nullable));
        corners.any(|corner| corner.callee().is_some_and(|corner| self.left_loops.of[corner] == its_loop))
    }
}

/// The symbols of `option` that only nullable ones follow.
pub(super) fn right_edge<'a>(option: &'a [Symbol], nullable: &BitSet<NonterminalId>) -> &'a [Symbol] {
    &option[option.iter().rposition(|symbol| !symbol.is_nullable(nullable)).unwrap_or(0)..]
}
