//! Turns declared and default precedence into guards and floors: precedence climbing, written as a grammar.
//!
//! A rule `E` is a *family* of operators if one alternative starts with `E` and one ends with it, be it through helper
//! rules. Each operator that follows a left operand gets a guard, and each right operand a floor below which it takes
//! no operator. An operand at the open floor takes them all, and every restricted operand lies at the right end of
//! one. So whatever an operand may not take, an enclosing one does, and the language stays the same.

mod all_parses;
mod operators;

use operators::{Finder, Operator};

use super::Parses;
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, RewriteMistake};
use crate::form::{Floor, Form, NonterminalId, Rank, Symbol};
use crate::graph;
use crate::model::{Associativity, Grammar, Level, RuleId};
use crate::sorted::SortedSet;

pub fn apply(grammar: &Grammar, form: &mut Form, parses: Parses, diagnostics: &mut Vec<Diagnostic>) {
    let source = form.clone();
    let mut finder = Finder::new(grammar, &source);
    let mut families = Vec::new();
    for id in finder.candidates() {
        let (operators, helpers) = finder.alternatives(id, id);
        if operators.iter().any(|it| it.left.is_some()) && operators.iter().any(|it| it.right.is_some()) {
            families.push((id, operators, helpers));
        }
    }
    let is_family: SortedSet<_> = families.iter().map(|&(id, ..)| id).collect();
    let mut ladders = Vec::new();
    for (id, operators, helpers) in families {
        if parses == Parses::All {
            all_parses::restrict(form, id, &operators);
            continue;
        }
        warn_of_undeclared(grammar, &source, &operators, diagnostics);
        let ladder = Ladder::new(source[id].rule, &operators);
        form[id].options = share_operands(operators.iter().map(|operator| ladder.climb(operator)).collect());
        for helper in helpers.into_iter().filter(|helper| !is_family.contains(helper)) {
            // Used on its own, a helper such as `sum = e "+" e` must match even where precedence would root the tree
            // elsewhere. So the options that obey it come first, and the written ones stay as a last resort.
            let (operators, _) = finder.alternatives(id, helper);
            let obedient: Vec<_> = operators.iter().filter_map(|operator| ladder.obey(operator)).collect();
            form[helper].options.splice(0..0, obedient);
        }
        ladders.push((id, ladder));
    }
    for (family, ladder) in ladders {
        restrict_inside_helpers(form, &mut finder, family, &ladder);
    }
}

/// Gives a floor to the declared prefix operators in helpers that could not be written out, since they are recursive.
fn restrict_inside_helpers(form: &mut Form, finder: &mut Finder, family: NonterminalId, ladder: &Ladder) {
    let mut restricted = Vec::new();
    for helper in finder.right_helpers(form, family) {
        for (index, option) in form[helper].options.iter().enumerate() {
            let prefix = finder.declared_prefix(option, family);
            restricted
                .extend(prefix.map(|it| (helper, index, ladder.restrict_right(&it))).filter(|it| it.2 != *option));
        }
    }
    if restricted.is_empty() {
        return;
    }
    let exposed = exposed_helpers(&form.pruned(), family);
    for (helper, index, option) in restricted.into_iter().rev() {
        let written = std::mem::replace(&mut form[helper].options[index], option);
        form[helper].options.extend(exposed.contains(helper).then_some(written));
    }
}

/// The nonterminals that can end elsewhere than at the end of a `family`, where no operand takes what they leave.
fn exposed_helpers(form: &Form, family: NonterminalId) -> BitSet<NonterminalId> {
    let (mut ends, mut exposed) = (form.nonterminals.fill(Vec::new()), Vec::new());
    for (id, nonterminal) in form.live() {
        for option in &nonterminal.options {
            let mut items = option.iter().rev().filter(|symbol| !symbol.is_mark()).map(|symbol| symbol.callee());
            ends[id].extend(items.next().flatten().filter(|_| id != family));
            exposed.extend(items.flatten());
        }
    }
    graph::reachable(&ends, exposed)
}

/// The level of an undeclared infix operator.
const LOOSEST: Level = Level { rank: 0, associativity: Associativity::Left };
/// The level of an undeclared postfix operator.
const TIGHTEST: Level = Level { rank: u16::MAX, associativity: Associativity::Left };

/// The levels at which a family has operators that follow a left operand.
struct Ladder {
    family: RuleId,
    ranks: Vec<u16>,
}

impl Ladder {
    fn new(family: RuleId, operators: &[Operator]) -> Self {
        let guarded = operators.iter().filter(|operator| operator.left.is_some());
        let ranks: SortedSet<_> = guarded.map(|operator| Self::level(operator).rank).collect();
        Self { family, ranks: ranks.into_vec() }
    }

    fn level(operator: &Operator) -> Level {
        operator.level.unwrap_or(match (operator.left, operator.right) {
            (Some(_), Some(_)) => LOOSEST,
            (Some(_), None) => TIGHTEST,
            (None, _) => Level { associativity: Associativity::Right, ..LOOSEST },
        })
    }

    /// The height of the loosest operator that is tighter than `level`, or as tight if `includes_level`.
    fn height(&self, level: Level, includes_level: bool) -> u16 {
        self.ranks.partition_point(|&rank| rank < level.rank || rank == level.rank && !includes_level) as u16
    }

    fn rank(&self, height: u16) -> Rank {
        Rank { family: self.family, height }
    }

    /// The operator as an option of the family.
    fn climb(&self, operator: &Operator) -> Vec<Symbol> {
        let (mut symbols, level) = (self.restrict_right(operator), Self::level(operator));
        if let Some(right) = operator.right {
            let floor = self.height(level, level.associativity == Associativity::Right);
            let barred = self.height(level, level.associativity != Associativity::Left);
            if usize::from(barred) < self.ranks.len() {
                symbols.insert(right + 1, Symbol::Bar { rank: self.rank(barred), is_nonassoc: barred < floor });
            }
        }
        if let Some(left) = operator.left {
            symbols.insert(left + 1, Symbol::Guard { rank: self.rank(self.height(level, true)), heeds_floor: true });
        }
        symbols
    }

    /// An infix operator with both operands restricted, and no loop around it to take what they leave.
    fn obey(&self, operator: &Operator) -> Option<Vec<Symbol>> {
        let (mut symbols, level) = (self.restrict_right(operator), Self::level(operator));
        set_floor(&mut symbols[operator.left?], self.height(level, level.associativity == Associativity::Left));
        operator.right.map(|_| symbols)
    }

    fn restrict_right(&self, operator: &Operator) -> Vec<Symbol> {
        let (mut symbols, level) = (operator.symbols.clone(), Self::level(operator));
        if let Some(right) = operator.right {
            set_floor(&mut symbols[right], self.height(level, level.associativity == Associativity::Right));
        }
        symbols
    }
}

fn set_floor(operand: &mut Symbol, height: u16) {
    if let (Symbol::Call(_, floor), 1..) = (operand, height) {
        *floor = Floor::At(height);
    }
}

/// In `e LIKE e | e LIKE e ESCAPE e` one operand has a floor and its twin has none, so they could not be factored.
/// The longer option gets the floor too, and stays as it was, last of all, for an operand that needs to be looser.
fn share_operands(mut options: Vec<Vec<Symbol>>) -> Vec<Vec<Symbol>> {
    let up_to_operand = |option: &Vec<Symbol>| {
        let operand = option.iter().position(|symbol| matches!(symbol, Symbol::Call(_, Floor::At(_))))?;
        let twin = Symbol::call(option[operand].callee()?);
        Some(([&option[..operand], &[twin]].concat(), option[operand]))
    };
    let operands: Vec<_> = options.iter().filter_map(up_to_operand).collect();
    let mut last_resorts = Vec::new();
    for option in &mut options {
        let goes_on =
            |start: &[Symbol]| option.strip_prefix(start).is_some_and(|rest| rest.iter().any(|it| !it.is_mark()));
        if let Some((start, operand)) = operands.iter().find(|(start, _)| goes_on(start)) {
            last_resorts.push(option.clone());
            option[start.len() - 1] = *operand;
        }
    }
    options.extend(last_resorts);
    options
}

fn warn_of_undeclared(grammar: &Grammar, form: &Form, operators: &[Operator], diagnostics: &mut Vec<Diagnostic>) {
    let mut warned = SortedSet::new();
    for (index, operator) in operators.iter().enumerate().filter(|(_, it)| it.right.is_some() && it.level.is_none()) {
        let is_choice = |sign: &Symbol| sign.callee().is_some_and(|id: NonterminalId| form[id].options.len() > 1);
        let rival = operators.iter().enumerate().find(|&(other, rival)| {
            rival.is_infix()
                && (other != index && rival.sign() != operator.sign() || rival.sign().first().is_some_and(is_choice))
        });
        if let Some((_, rival)) = rival.filter(|_| warned.insert(operator.production(grammar))) {
            let name = |operator: &Operator| match operator.sign().first() {
                Some(&Symbol::Token(token)) => Some(grammar.tokens[token].name.clone()),
                sign => Some(grammar.rules[form[sign?.callee()?].rule].name.clone()),
            };
            let mistake = RewriteMistake::UndeclaredOperator {
                operator: name(operator),
                is_prefix: operator.left.is_none(),
                rival: name(rival),
            };
            diagnostics.push(Diagnostic::new(grammar.productions[operator.production(grammar)].span, mistake));
        }
    }
}
