//! Warns of an operator without a level that competes with another infix operator.

use crate::diagnostics::{Diagnostic, RewriteMistake};
use crate::form::{Ending, Form, NonterminalId, Reduce, Symbol, items, left_edge};
use crate::graph;
use crate::model::Grammar;

/// An alternative with a right operand.
struct Operation {
    rule: NonterminalId,
    reduce: Reduce,
    is_infix: bool,
    /// What stands before or between its operands.
    sign: Vec<Symbol>,
}

pub fn warn(grammar: &Grammar, form: &Form, diagnostics: &mut Vec<Diagnostic>) {
    let mut operations = Vec::new();
    for (rule, nonterminal) in form.live() {
        for option in &nonterminal.options {
            let Some(&Symbol::Reduce(reduce)) = option.last().filter(|_| option.len() > 1) else { continue };
            let after_left = option.iter().position(|symbol| matches!(symbol, Symbol::Operator(_)));
            let mut sign = items(&option[after_left.unwrap_or(0)..]);
            sign.pop();
            if reduce.has_right_operand {
                operations.push(Operation { rule, reduce, is_infix: after_left.is_some(), sign });
            }
        }
    }
    let nullable = form.nullable();
    let loop_of = graph::components(&form.graph(|option| left_edge(option, &nullable))).of;
    let name = |operation: &Operation| match *operation.sign.first()? {
        Symbol::Token(token) => Some(grammar.tokens[token].name.clone()),
        first => Some(grammar.rules[form[first.callee()?].rule].name.clone()),
    };
    let is_undeclared = |it: &&Operation| !matches!(it.reduce.ending, Ending::Ranked(level) if level.rank > 0);
    for operation in operations.iter().filter(is_undeclared) {
        let is_choice = |it: &Operation| {
            it.sign.first().and_then(|first| first.callee()).is_some_and(|id| form[id].options.len() > 1)
        };
        let is_rival = |it: &&Operation| {
            it.is_infix && loop_of[it.rule] == loop_of[operation.rule] && (it.sign != operation.sign || is_choice(it))
        };
        if let Some(rival) = operations.iter().find(is_rival) {
            let mistake = RewriteMistake::UndeclaredOperator {
                operator: name(operation),
                is_prefix: !operation.is_infix,
                rival: name(rival),
            };
            let production = &grammar.productions[operation.reduce.production];
            diagnostics.push(Diagnostic::new(production.span, mistake).about_rules(&[production.rule]));
        }
    }
}
