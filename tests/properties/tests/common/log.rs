//! The state and the value type of the random grammars' actions.

use std::fmt::{self, Debug};
use std::ops::Range;

use grammar_oracle::{ActionRun, RuleId};

/// An S-expression. It is not `Clone`, since values need not be.
pub struct Built(String);

#[derive(Default)]
pub struct Log {
    pub runs: Vec<ActionRun>,
    /// The indices of the runs that could have failed.
    pub fallible_runs: Vec<usize>,
    pub failing_run: Option<usize>,
}

impl Log {
    pub fn build(&mut self, rule: usize, alternative: usize, span: Range<usize>, bindings: &[&dyn Debug]) -> Built {
        let rule = RuleId(rule);
        self.runs.push(ActionRun { rule, alternative, span });
        let values: String = bindings.iter().map(|value| format!(" {value:?}")).collect();
        Built(format!("({rule}.{alternative}{values})"))
    }

    #[allow(dead_code, reason = "a small selection of grammars may have no fallible action")]
    pub fn try_build(
        &mut self,
        rule: usize,
        alternative: usize,
        span: Range<usize>,
        bindings: &[&dyn Debug],
    ) -> Result<Built, fmt::Error> {
        let index = self.runs.len();
        self.fallible_runs.push(index);
        let built = self.build(rule, alternative, span, bindings);
        if self.failing_run == Some(index) { Err(fmt::Error) } else { Ok(built) }
    }
}

impl Debug for Built {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
