//! Holds seeded random grammars against the oracle, with parsers that run from the compiler's tables.
//!
//! | variable | chooses | default |
//! |---|---|---|
//! | `PROPERTY_SEED` | the first seed | 0 |
//! | `PROPERTY_GRAMMARS` | how many grammars each family gets, one a seed | 8 here, and 3 where rustc compiles them |
//! | `PROPERTY_FAMILY` | one family, such as `operators` | all |
//! | `PROPERTY_SLOW` | to print each grammar that takes more than this many seconds to compile | none |
//!
//! A grammar that fails is shrunk before it is shown. For a long run on new seeds:
//!
//! ```text
//! CARGO_PROFILE_DEV_OPT_LEVEL=1 PROPERTY_SEED=$RANDOM$RANDOM PROPERTY_GRAMMARS=500 PROPERTY_SLOW=1 \
//!     cargo test -p grammar-properties --test interpreted -- --nocapture
//! ```

#[path = "../common/mod.rs"]
mod common;

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{env, fmt, thread};

use grammar_oracle::{Case, Elimination, Family, RuleId, Selection, Text};

use common::interpreter::Interpreter;
use common::properties::{Trial, Verdict};
use common::{guarded, tokens};

const DEFAULT_GRAMMARS: u64 = 8;

/// Shrinking takes long, so only the first few failures of a family are shrunk.
const MOST_SHRUNK: usize = 3;

common::test_each_family!(check);

/// Seeds that have found a fault.
#[test]
fn earlier_failures() {
    let selections = [
        // A tree and a forest gave up different sentences.
        (Family::Greedy, 1037),
        (Family::Greedy, 4306),
        (Family::Greedy, 70_060),
        // Under Paull's rewrite, greed kept a loop from ending.
        (Family::GreedyStarts, 9),
        // Greed depended on whether a start was shared.
        (Family::GreedyStarts, 11),
        (Family::GreedyStarts, 35),
        (Family::GreedyStarts, 108),
        (Family::GreedyStarts, 136),
        // A list and its greedy copy could not share their start.
        (Family::GreedyStarts, 88_240_251),
        // An alternative of another rule let a greedy one stay empty.
        (Family::GreedyStarts, 99_240_356),
        // A later thread took a token over, where an earlier one would have left it to a caller.
        (Family::Choices, 99_240_128),
        // A later alternative won, because the earlier one read the token in a rule.
        (Family::Choices, 17),
        (Family::Extended, 5),
        // An alternative lost its place when the list at its start was opened.
        (Family::Choices, 241),
        (Family::Extended, 94),
        (Family::Choices, 1_225_147),
        // A list, or an empty item in a group, was taken for an operand.
        (Family::Extended, 25),
        (Family::Extended, 116),
        // What is no dangling end was read as one.
        (Family::Choices, 232),
        (Family::Choices, 1220),
        (Family::Extended, 9190),
        // Operands piled up past the size of a point.
        (Family::Lr1, 1556),
        // An operator with empty operands lost a sentence.
        (Family::Hollow, 220),
        // A kernel that exits at once hid a return, which lost a sentence.
        (Family::Hollow, 300_183),
        // A search found the bar that its own choice had set.
        (Family::Spread, 200_001),
        // One option, or one return, had several weights.
        (Family::Spread, 70_144),
        (Family::Spread, 200_045),
        (Family::AnyLevels, 70_051),
        (Family::Levels, 400_635),
        // A shared start hid the choice of a middle operand, or kept its threads apart for their order.
        (Family::Spread, 100_009),
        (Family::Spread, 100_679),
        (Family::Spread, 1_225_255),
        // A kernel hid the operator that came after it, or an alternative that it finishes at once.
        (Family::Levels, 300_015),
        (Family::Levels, 5311),
        // The exit of an inner kernel was taken for that of the outer one.
        (Family::Dense, 1_226_274),
        // An operand lent a `nonassoc` level to its users, as if it were half of a sign.
        (Family::Spread, 23_752_058),
        (Family::AnyLevels, 400_205),
        // `nonassoc` rejected more under one rewrite than under the other.
        (Family::Spread, 5829),
        // A level kept `#[deterministic]` from an LR(1) grammar.
        (Family::AnyLevels, 401_084),
    ];
    check_all(selections.map(|(family, seed)| Selection { family, seed }));
}

fn check(family: Family) {
    check_all(Selection::from_environment(DEFAULT_GRAMMARS).into_iter().filter(|it| it.family == family));
}

fn check_all(selections: impl IntoIterator<Item = Selection>) {
    let mut failures = 0;
    for selection @ Selection { family, seed } in selections {
        let case = Case::new(selection);
        let Err(failure) = check_grammar(&case) else { continue };
        failures += 1;
        let report = if failures <= MOST_SHRUNK { shrink(case, failure).to_string() } else { failure.kind() };
        println!("FAILED with PROPERTY_FAMILY={family:?} PROPERTY_SEED={seed} PROPERTY_GRAMMARS=1: {report}");
    }
    assert_eq!(failures, 0, "grammars failed");
}

struct Failure {
    fault: String,
    rule: RuleId,
    input: String,
    source: String,
}

impl Failure {
    /// The first words, which tell the property.
    fn kind(&self) -> String {
        let words = self.fault.split(' ').filter(|word| !word.contains(|letter: char| letter.is_ascii_digit()));
        Vec::from_iter(words.take(3)).join(" ")
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { fault, rule, input, source } = self;
        writeln!(formatter, "\n{source}\nentry {rule}, input {input:?}\n{fault}")
    }
}

/// The failure of the smallest grammar that still fails in the same way.
fn shrink(mut case: Case, mut failure: Failure) -> Failure {
    loop {
        let fails_alike = |smaller: Case| {
            let found = check_grammar(&smaller).err().filter(|found| found.kind() == failure.kind())?;
            Some((smaller, found))
        };
        let Some(smaller) = case.smaller().find_map(fails_alike) else { return failure };
        (case, failure) = smaller;
    }
}

/// Stops at the shortest input that fails.
fn check_grammar(case: &Case) -> Result<(), Failure> {
    for rule in case.entries() {
        let inputs = case.inputs(rule);
        let trials = Vec::from_iter(inputs.iter().map(|text| (text, Trial::new(case, rule, text))));

        let left_corner = Subject { case, rule, elimination: Elimination::LeftCorner };
        let too_large = || left_corner.failure("the left-corner rewrite is too large".into(), "");
        let first = left_corner.compile()?.ok_or_else(too_large)?;
        left_corner.try_all(&trials, |trial| first.with_entry(|entry| trial.check(entry)))?;

        let paull = Subject { elimination: Elimination::Paull, ..left_corner };
        if let Some(second) = paull.compile()? {
            paull.try_all(&trials, |trial| {
                second.with_entry(|entry| {
                    trial.check(entry)?;
                    first.with_entry(|first| trial.check_rewrites_agree(first, entry))
                })
            })?;
        }

        // To refuse a grammar takes long, and is the same for every entry.
        if let Some(strict) = case.made_deterministic().filter(|_| case.entries().next() == Some(rule)) {
            let strict = Subject { case: &strict, ..left_corner };
            match strict.compile() {
                Ok(Some(second)) => {
                    strict.try_all(&trials, |trial| second.with_entry(|entry| trial.check_language(entry)))?
                }
                Err(failure) if !failure.fault.contains("needs lookahead at run time") => return Err(failure),
                _ => {}
            }
        }

        for larger in case.with_unused_alternatives().filter(|_| case.has_greedy()) {
            let padded = Subject { case: &larger, ..left_corner };
            let Some(second) = padded.compile()? else { continue };
            let names = ["without the alternative that ends in @", "with it"];
            padded.try_all(&trials, |trial| {
                first.with_entry(|first| second.with_entry(|second| trial.check_same_parses(names, [first, second])))
            })?;
        }
    }
    Ok(())
}

/// One parser to test.
#[derive(Clone, Copy)]
struct Subject<'a> {
    case: &'a Case,
    rule: RuleId,
    elimination: Elimination,
}

impl Subject<'_> {
    fn compile(&self) -> Result<Option<Interpreter>, Failure> {
        let _watch = self.watch();
        let compiled = guarded(|| Interpreter::new(self.case, self.rule, self.elimination));
        compiled.map_err(|fault| self.failure(fault, ""))
    }

    /// Prints the grammar once `PROPERTY_SLOW` has passed, unless the result is dropped first. So a hang shows too.
    fn watch(&self) -> Option<Sender<()>> {
        let seconds = env::var("PROPERTY_SLOW").ok()?.parse().expect("PROPERTY_SLOW must be a number");
        let (source, started) = (self.case.bare_source(self.elimination), Instant::now());
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            if receiver.recv_timeout(Duration::from_secs_f64(seconds)) == Err(RecvTimeoutError::Timeout) {
                println!("SLOW: {source}");
                _ = receiver.recv();
                println!("that took {:.1?}", started.elapsed());
            }
        });
        Some(sender)
    }

    fn try_all(&self, trials: &[(&Text, Trial)], property: impl Fn(&Trial) -> Verdict) -> Result<(), Failure> {
        for (text, trial) in trials {
            guarded(|| property(trial)).map_err(|fault| self.failure(fault, &text.string))?;
        }
        Ok(())
    }

    fn failure(&self, fault: String, input: &str) -> Failure {
        Failure { fault, rule: self.rule, input: input.into(), source: self.case.bare_source(self.elimination) }
    }
}
