//! The rewrite of a grammar for one parse, step by step.

use super::{Inspection, Loop, RuleHandle, loops, require_determinism, roots};
use crate::ambiguity::Inquiry;
use crate::conflict::{Conflict, conflicts};
use crate::form::{Form, Role};
use crate::model::{Elimination, Grammar};
use crate::rewrite::{Parses, Request, rewrite};
use crate::share::Planned;
use crate::{pipeline, textbook};

/// What the compiler does to a grammar.
pub struct Explanation {
    /// The grammar after each step that was asked for, in textbook form.
    pub stages: Vec<(Stage, String)>,
    /// The choices that need lookahead at run time.
    pub choices: Vec<Choice>,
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
    /// Choices are put off for as long as their options start alike, where that spares lookahead.
    Shared,
}

impl Stage {
    /// All of them.
    pub const ALL: &[Self] =
        &[Self::Written, Self::WithPrecedence, Self::Unhidden, Self::Eliminated, Self::Factored, Self::Shared];
}

/// A choice that is not settled at compile time.
pub struct Choice {
    /// The written rule in which it is made.
    pub rule: String,
    /// The start of an input, with a dot where the choice is made.
    pub example: String,
    /// What the parser could do there.
    pub options: Vec<String>,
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
        let mut stages = Vec::from_iter(forms.into_iter().filter_map(print));
        let planned = pipeline::plan(grammar, rewritten, Parses::Preferred);
        let inquiry = Inquiry::new(grammar, &planned);
        let _unshown = (inquiry.has_two_trees, crate::ambiguity::proof(&planned) == crate::ambiguity::Proof::Unknown);
        diagnostics.extend(inquiry.warnings());
        let Planned { form, plans } = planned;
        stages.extend(wanted.contains(&Stage::Shared).then(|| (Stage::Shared, textbook::print(grammar, &form))));
        let choices = conflicts(grammar, &form, &plans).into_iter().map(|it| choice(grammar, it)).collect();
        Some(Explanation { stages, choices })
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

fn choice(grammar: &Grammar, conflict: Conflict) -> Choice {
    Choice {
        rule: grammar.rules[conflict.rule].name.clone(),
        example: format!("{} • {}", conflict.before, conflict.after).trim_matches(' ').to_owned(),
        remedy: conflict.remedy(),
        options: conflict.options,
    }
}

fn size(form: &Form) -> Size {
    Size { rules: form.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start).count(), total: form.size() }
}
