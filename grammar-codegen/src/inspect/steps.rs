//! The rewrite of a grammar for one parse, step by step.

use super::{Inspection, Loop, RuleHandle, loops, require_determinism, roots, starts, written_rules};
use crate::ambiguity::{Inquiry, Proof, proof};
use crate::conflict::conflicts;
use crate::diagnostics::Conflict;
use crate::form::{Form, NonterminalId, Role};
use crate::model::{Elimination, Grammar, ProductionId, RuleId};
use crate::program::parses_of;
use crate::rewrite::{Parses, Request, rewrite};
use crate::{pipeline, share, textbook};

/// What the compiler does to a grammar.
pub struct Explanation {
    /// The grammar after each step that was asked for, in textbook form.
    pub stages: Vec<(Stage, String)>,
    /// The choices that need lookahead at run time.
    pub choices: Vec<Choice>,
    /// In the order of the rules.
    pub shared_starts: Vec<SharedStart>,
    /// The rewrite that the parser is made from. Where Paull's would need lookahead, that is the other one.
    pub elimination: Elimination,
    /// What is known of the number of trees.
    pub trees: Trees,
    /// The number of written rules that the entries reach.
    pub rule_count: usize,
    /// The number of their alternatives.
    pub alternative_count: usize,
}

/// How many trees a sentence can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trees {
    /// It is proved that there is only one.
    One,
    /// It is proved that declared levels and `#[greedy]` leave one.
    OneAfterLevels,
    /// Some sentence has two, and draws a warning unless that is allowed.
    Unsettled,
    /// Some sentence has two, but only cases that need no warning have been found.
    SettledByDefaults,
    /// No sentence with two has been found that the levels do not settle, and there is no proof.
    Unknown,
}

/// Alternatives that are read together, for as long as they start alike.
pub struct SharedStart {
    /// The line of the rule in which that happens.
    pub line: usize,
    /// Each as the name of its rule, and its items.
    pub alternatives: Vec<(String, String)>,
}

/// The steps of the rewrite, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Templates, groups, options and repetitions have become rules.
    Written,
    /// Operators have their levels.
    WithPrecedence,
    /// No left recursion is hidden.
    Unhidden,
    /// There is no left recursion.
    Eliminated,
    /// No two alternatives of a rule start alike.
    Factored,
}

impl Stage {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Written, Self::WithPrecedence, Self::Unhidden, Self::Eliminated, Self::Factored];
}

/// A choice that is not settled at compile time.
pub struct Choice {
    /// The written rule in which it is made.
    pub rule: String,
    /// The file and the line of that rule.
    pub place: String,
    /// The start of an input, with a dot where the choice is made.
    pub example: String,
    /// What the parser could do there, each with the line of the alternative that it names.
    pub options: Vec<(String, Option<usize>)>,
    /// What would settle it at compile time.
    pub remedy: &'static str,
}

/// How large a grammar is.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The number of rules.
    pub rules: usize,
    /// The number of rules plus that of the symbols on their right-hand sides.
    pub total: usize,
}

impl Inspection {
    /// The rewrite that the grammar asks for.
    pub fn elimination(&self) -> Option<Elimination> {
        Some(self.grammar()?.settings.elimination)
    }

    /// The left-recursive loops of all rules, whether they are used or not.
    pub fn loops(&self) -> Vec<Loop> {
        self.grammar().map_or_else(Vec::new, loops::find)
    }

    /// `None` after an error. A grammar that breaks its promise to be `#[deterministic]` has an error and is explained.
    ///
    /// Paull's algorithm takes the rules in `order` first.
    pub fn explain(&mut self, elimination: Elimination, order: &[RuleHandle], wanted: &[Stage]) -> Option<Explanation> {
        let file = self.source.name().to_owned();
        let (compilation, diagnostics) = self.checked()?;
        let grammar = &compilation.lowered.grammar;
        let rewritten = rewrite(grammar, &request(grammar, elimination, order), diagnostics)?;
        require_determinism(grammar, diagnostics);
        let forms = [
            (Stage::Written, &rewritten.written),
            (Stage::WithPrecedence, &rewritten.with_precedence),
            (Stage::Unhidden, &rewritten.unhidden),
            (Stage::Eliminated, &rewritten.eliminated),
            (Stage::Factored, &rewritten.factored),
        ];
        let print = |(stage, form)| wanted.contains(&stage).then(|| (stage, textbook::print(grammar, form)));
        let stages = Vec::from_iter(forms.into_iter().filter_map(print));
        let used = Vec::from_iter(written_rules(grammar).filter(|&rule| is_used(&rewritten.written, rule)));

        let (form, elimination) = pipeline::form_to_plan(grammar, rewritten);
        let planned = share::plan(grammar, &form, Parses::Preferred);
        let inquiry = Inquiry::new(grammar, &planned);
        // A grammar that only gives forests chooses no tree, so the macro has nothing to say about it.
        if grammar.entries.iter().all(|entry| parses_of(entry) == Parses::Preferred) {
            diagnostics.extend(inquiry.warnings());
        }
        let conflicts = conflicts(grammar, &planned.form, &planned.plans);
        Some(Explanation {
            stages,
            choices: conflicts.into_iter().map(|conflict| choice(grammar, &file, conflict)).collect(),
            shared_starts: shared_starts(grammar, &planned.form),
            elimination,
            trees: match proof(&planned) {
                Proof::Unambiguous => Trees::One,
                Proof::SettledByAuthor => Trees::OneAfterLevels,
                Proof::Unknown if inquiry.has_findings() => Trees::Unsettled,
                Proof::Unknown if inquiry.has_two_trees => Trees::SettledByDefaults,
                Proof::Unknown => Trees::Unknown,
            },
            rule_count: used.len(),
            alternative_count: used.iter().map(|&rule| grammar.rules[rule].productions.len()).sum(),
        })
    }

    /// The line of the written rule of this name, or 0 if there is none.
    pub fn line_of(&self, name: &str) -> usize {
        let rule = self.grammar().and_then(|grammar| grammar.rules.iter().find(|rule| rule.name == name));
        rule.map_or(0, |rule| rule.span.start().line)
    }

    /// The size of what the entries reach. `None` after an error.
    pub fn written_size(&self) -> Option<Size> {
        let grammar = self.grammar().filter(|_| self.is_sound())?;
        Some(size(&Form::written(grammar, &roots(grammar))))
    }

    /// The size before any start is shared. `None` after an error, or if the rewrite passes its budget, which is no error here.
    pub fn rewritten_size(&self, elimination: Elimination, order: &[RuleHandle]) -> Option<Size> {
        let grammar = self.grammar().filter(|_| self.is_sound())?;
        Some(size(&rewrite(grammar, &request(grammar, elimination, order), &mut Vec::new())?.factored))
    }
}

fn request(grammar: &Grammar, elimination: Elimination, order: &[RuleHandle]) -> Request {
    let order = order.iter().map(|rule| rule.0).collect();
    Request { entries: roots(grammar), elimination, order }
}

fn is_used(written: &Form, rule: RuleId) -> bool {
    !written[NonterminalId::of_rule(rule)].options.is_empty()
}

fn choice(grammar: &Grammar, file: &str, conflict: Conflict) -> Choice {
    let rule = &grammar.rules[conflict.rule];
    let line = |production: ProductionId| grammar.productions[production].span.start().line;
    Choice {
        rule: rule.name.clone(),
        place: format!("{file}:{}", rule.span.start().line),
        example: format!("{} • {}", conflict.before, conflict.after).trim_matches(' ').to_owned(),
        remedy: conflict.remedy(),
        options: conflict.options.into_iter().map(|phrase| (phrase.text, phrase.production.map(line))).collect(),
    }
}

fn shared_starts(grammar: &Grammar, form: &Form) -> Vec<SharedStart> {
    let alternative =
        |id: ProductionId| (grammar.rules[grammar.productions[id].rule].name.clone(), grammar.items_text(id));
    let shared_start = |(rule, group): (RuleId, Vec<ProductionId>)| SharedStart {
        line: grammar.rules[rule].span.start().line,
        alternatives: group.into_iter().map(alternative).collect(),
    };
    starts::find(grammar, form).into_iter().map(shared_start).collect()
}

fn size(form: &Form) -> Size {
    Size { rules: form.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start).count(), total: form.size() }
}
