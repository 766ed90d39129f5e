//! `grammar parse --profile`: which choices cost the lookahead on an input.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use grammar_runtime::__private::Profile;

use crate::console::Console;

/// The searches of all inputs so far.
pub struct Costs {
    /// For each fork, the line and the name of its rule.
    forks: Vec<(usize, String)>,
    by_rule: BTreeMap<(usize, String), Cost>,
    tokens: u64,
}

#[derive(Default)]
struct Cost {
    searches: u64,
    tokens: u64,
    longest: u64,
    /// The line of the input on which the longest began.
    longest_line: usize,
}

impl Costs {
    pub fn new(forks: Vec<(usize, String)>) -> Self {
        Self { forks, by_rule: BTreeMap::new(), tokens: 0 }
    }

    /// Adds the profile of `input`, which starts on the line `first_line` of its file.
    pub fn add(&mut self, profile: &Profile, input: &str, first_line: usize) {
        self.tokens += profile.tokens;
        for (rule, searches) in self.forks.iter().zip(&profile.forks).filter(|(_, searches)| searches.count > 0) {
            let cost = self.by_rule.entry(rule.clone()).or_default();
            cost.searches += searches.count;
            cost.tokens += searches.tokens;
            if searches.longest > cost.longest || cost.longest_line == 0 {
                cost.longest = searches.longest;
                cost.longest_line = first_line + line_ends(&input[..searches.longest_start]);
            }
        }
    }

    /// Prints the dearest rule first.
    pub fn print(&self, console: &mut Console) -> io::Result<()> {
        if self.by_rule.is_empty() {
            return console.heading(format_args!("Tokens read: {}. No choice needed lookahead.", self.tokens));
        }
        let total: u64 = self.by_rule.values().map(|cost| cost.tokens).sum();
        console.heading(format_args!("Tokens read: {}. Looked at by searches: {total}.", self.tokens))?;
        let mut rows = Vec::from_iter(&self.by_rule);
        rows.sort_by_key(|(_, cost)| Reverse(cost.tokens));
        let width = rows.iter().map(|((_, rule), _)| rule.chars().count()).fold("rule".len(), usize::max);
        console.heading(format_args!("{:<width$}  line  searches    tokens  longest", "rule"))?;
        for ((line, rule), Cost { searches, tokens, longest, longest_line }) in rows {
            let figures = format!("{line:>4}  {searches:>8}  {tokens:>8}  {longest:>7}");
            writeln!(console.out, "{rule:<width$}  {figures}, from line {longest_line} of the input")?;
        }
        Ok(())
    }
}

fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
