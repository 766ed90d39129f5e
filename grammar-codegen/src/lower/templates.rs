//! Finds the templates that expand without end, before any is expanded.
//!
//! An argument flows from a parameter to those that it is passed on to. The instances are endless just when it can
//! flow round to where it was, and grows on the way.

use proc_macro2::Span;

use super::names::{Names, Symbol};
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, RuleMistake};
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec, define_id};
use crate::model::RuleNameId;
use crate::syntax::ast::{self, ExpressionKind, Module};

define_id! {
    /// A parameter of any template.
    ParameterId
}

/// A parameter that is passed on, inside the instance at `span`.
struct Flow {
    from: ParameterId,
    to: ParameterId,
    grows: bool,
    span: Span,
}

pub fn find_endless(module: &Module, names: &Names, diagnostics: &mut Vec<Diagnostic>) -> BitSet<RuleNameId> {
    let mut owners = IdVec::<ParameterId, RuleNameId>::default();
    let parameters: IdVec<RuleNameId, Vec<ParameterId>> = (module.rules.iter().enumerate())
        .map(|(index, rule)| rule.parameters.iter().map(|_| owners.push(RuleNameId::new(index))).collect())
        .collect();
    let flows = flows(module, names, &parameters);
    let mut graph: Graph<ParameterId> = owners.fill(Vec::new());
    flows.iter().for_each(|flow| graph[flow.from].push(flow.to));
    let components = graph::components(&graph);

    let mut endless = BitSet::default();
    for flow in flows.iter().filter(|flow| flow.grows && components.of[flow.from] == components.of[flow.to]) {
        let template = owners[flow.to];
        if !endless.contains(template) {
            let name = module.rules[template.index()].name.text.clone();
            diagnostics.push(Diagnostic::new(flow.span, RuleMistake::EndlessTemplate(name)));
            for &member in &components.members[components.of[flow.to]] {
                endless.insert(owners[member]);
            }
        }
    }
    endless
}

fn flows(module: &Module, names: &Names, parameters: &IdVec<RuleNameId, Vec<ParameterId>>) -> Vec<Flow> {
    let mut flows = Vec::new();
    for (rule, own) in module.rules.iter().zip(parameters.iter()).filter(|(_, own)| !own.is_empty()) {
        ast::walk(&rule.alternatives, &mut |instance| {
            let ExpressionKind::Name(name, arguments) = &instance.kind else { return };
            let (None, Some(Symbol::Rule(template))) = (rule.parameter(name), names.symbol(name)) else { return };
            for (argument, &to) in arguments.iter().zip(&parameters[template]) {
                argument.walk(&mut |part| {
                    if let ExpressionKind::Name(name, _) = &part.kind
                        && let Some(index) = rule.parameter(name)
                    {
                        flows.push(Flow {
                            from: own[index],
                            to,
                            grows: !std::ptr::eq(part, argument),
                            span: instance.span,
                        });
                    }
                });
            }
        });
    }
    flows
}
