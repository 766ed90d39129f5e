//! The searches, on tables that leave every choice to them.
//!
//! ```text
//! list  = "a" list list | ();         n tokens have the nth Catalan number of trees
//! ended = list "x" | list "y";
//! endless = "y" endless;
//! ```

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::descriptor::{PackedVia, Via};
use super::race::{self, Race};
use super::{Branch, Chart, DescriptorId, Lookahead};
use crate::error::Wording;
use crate::source::{Placed, Source};
use crate::tables::{Outcome, Row, Step, Tables};
use crate::token::{Flaw, Token};
use crate::walker::{Caller, Halt, Look, Run, Thread};

const A: u16 = 1;
const X: u16 = 2;
const Y: u16 = 3;

const LIST: u32 = 0;
const ENDED: u32 = 6;
const ENDLESS: u32 = 13;
/// The state after the call in `list "y"`.
const BEFORE_Y: u32 = 11;

const MORE: Branch = (0, 1);
const EMPTY: Branch = (1, 5);
const WITH_X: Branch = (0, 7);
const WITH_Y: Branch = (1, 10);

const fn call_list(nests: bool) -> Step {
    Step::Call { entry: LIST, context: 0, nests }
}

const fn always(outcome: u32) -> Row {
    Row { first_token: 0, length: 0, cells: 0, outcomes: outcome }
}

static TABLES: Tables = Tables {
    steps: &[
        Step::Choose(0),
        Step::Shift(A),
        call_list(true),
        call_list(true),
        Step::Return(0),
        Step::Return(0),
        Step::Choose(1),
        call_list(false),
        Step::Shift(X),
        Step::Shift(Token::END),
        call_list(false),
        Step::Shift(Y),
        Step::Shift(Token::END),
        Step::Shift(Y),
        Step::Call { entry: ENDLESS, context: 0, nests: true },
    ],
    rows: &[always(0), always(1)],
    cells: &[],
    outcomes: &[Outcome::Fork(0), Outcome::Fork(1)],
    forks: &[&[MORE, EMPTY], &[WITH_X, WITH_Y]],
    fork_rules: &["list", "ended"],
    context_maps: &[],
    token_names: &["the end", "a", "x", "y"],
    skip_flags: 0,
    wording: Wording::NONE,
    has_skip: false,
    max_depth: 4,
    max_stack: None,
    nesting_limit: 4,
    budget: None,
};

/// Each letter is a token.
struct Letters;

impl Source for Letters {
    fn first_place(&self) -> usize {
        0
    }

    fn read(&mut self, input: &str, place: usize) -> Placed {
        let kind = match input.as_bytes().get(place) {
            Some(b'a') => A,
            Some(b'x') => X,
            Some(_) => Y,
            None => Token::END,
        };
        Placed { token: Token::new(kind, place, place + 1), place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        Flaw::default()
    }
}

fn search(input: &str, state: u32, callers: &[Caller]) -> Result<(Lookahead, DescriptorId), Halt> {
    let mut lookahead = Lookahead::new(&TABLES);
    let mut run = Run { tables: &TABLES, input, source: &mut Letters };
    let last = lookahead.search(&mut run, Thread::at(state, 0), callers, 0, 0)?;
    Ok((lookahead, last))
}

fn traced(input: &str, state: u32, callers: &[Caller]) -> VecDeque<Branch> {
    let (mut lookahead, last) = search(input, state, callers).unwrap();
    lookahead.tracer.trace(&lookahead.chart, last, &mut lookahead.decisions);
    lookahead.decisions
}

fn raced(input: &str, state: u32, callers: &[Caller]) -> (race::Result, VecDeque<Branch>) {
    let mut decisions = VecDeque::new();
    let mut run = Run { tables: &TABLES, input, source: &mut Letters };
    let result = Race::default().run(&mut run, Thread::at(state, 0), callers, (0, usize::MAX), &mut decisions);
    (result, decisions)
}

fn derivations(chart: &Chart, id: DescriptorId) -> usize {
    let by_link = chart.links_of(id).iter().map(|link| {
        derivations(chart, link.from) * link.via.callee_return().map_or(1, |returned| derivations(chart, returned))
    });
    by_link.sum::<usize>().max(1)
}

#[test]
fn two_calls_before_one_token_share_a_node() {
    let mut chart = Chart::new(&TABLES);
    chart.begin(Thread::at(ENDED, 0), 0);
    chart.read(Look { next: A, second: None }, &[], u64::MAX).unwrap();
    assert_eq!((chart.nodes.len(), chart.shifted().len()), (2, 1));
    assert!(!chart.is_settled(), "the one thread has two stacks");

    chart.advance();
    chart.read(Look { next: Y, second: None }, &[], u64::MAX).unwrap();
    assert!(chart.is_settled());
}

#[test]
fn the_links_hold_every_derivation_once() {
    for (input, catalan) in [("x", 1), ("ax", 1), ("aay", 2), ("aaax", 5), ("aaaay", 14), ("aaaaax", 42)] {
        let (lookahead, last) = search(input, ENDED, &[]).unwrap();
        assert_eq!(derivations(&lookahead.chart, last), catalan, "{input}");
    }
}

#[test]
fn the_chart_and_the_race_take_the_first_option_that_leads_on() {
    let preferred = [WITH_Y, MORE, MORE, EMPTY, EMPTY, EMPTY];
    assert_eq!(traced("aay", ENDED, &[]), preferred);
    let (result, decisions) = raced("aay", ENDED, &[]);
    assert!(matches!(result, race::Result::Won));
    assert_eq!(decisions, preferred);
}

#[test]
fn a_search_returns_to_the_callers_of_the_parser() {
    let callers = [Caller { resume: BEFORE_Y, context: 0 }];
    assert_eq!(traced("ay", LIST, &callers), [MORE, EMPTY, EMPTY]);
    assert_eq!(raced("y", LIST, &callers).1, [EMPTY]);
    assert!(matches!(raced("x", LIST, &callers).0, race::Result::Stuck(0)));
    assert!(matches!(search("ax", LIST, &callers), Err(Halt::Unexpected(1, kinds)) if kinds == [A, Y]));
}

#[test]
fn input_is_too_deep_only_when_every_thread_is() {
    assert!(search("aaaaaaaax", ENDED, &[]).is_ok());
    assert!(matches!(search("yyyyyyyy", ENDLESS, &[]), Err(Halt::TooDeep(5))));
}

#[test]
fn a_race_whose_best_reading_is_too_deep_leaves_it_to_the_chart() {
    let (result, decisions) = raced("aaaaaaaax", ENDED, &[]);
    assert!(matches!(result, race::Result::Undecided(_)) && decisions.is_empty());
}

#[test]
fn a_chart_stops_at_its_limit() {
    let mut chart = Chart::new(&TABLES);
    chart.begin(Thread::at(ENDED, 0), 0);
    assert_eq!(chart.read(Look { next: A, second: None }, &[], 10), None);
    assert_eq!(chart.first_fork(), Some(1));
}

#[test]
fn packing_keeps_each_kind_of_via() {
    let ids = [0, 1 << 30].map(|index| Via::Return(DescriptorId::new(index)));
    let all = Vec::from_iter([Via::Direct, Via::Branch(0), Via::Branch(70_000)].into_iter().chain(ids));
    assert!(all.iter().all(|&via| PackedVia::new(via).get() == via));
}
