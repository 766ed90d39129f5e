//! Exact lookahead, for the choices that two tokens do not settle.
//!
//! A *search* follows all options at once, token by token, on top of the parser's real callers, until a single thread
//! with a single stack is left. It then finds the preferred way to that point, and queues the option to take at every
//! fork on it. So no token is searched twice, and the cost is that of one generalised parse: linear while few threads
//! are alive, and cubic at worst.
//!
//! The search is the GLL parser in [`chart`], and [`prefer`] picks its preferred derivation. A [`race`] is tried first,
//! which is much cheaper and nearly always enough.

mod chains;
mod chart;
mod descriptor;
mod gss;
mod ids;
mod index;
mod prefer;
mod race;
#[cfg(test)]
mod tests;

pub(crate) use chart::Chart;
pub(crate) use descriptor::{DescriptorId, Link, Task};

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use prefer::Tracer;
use race::Race;

use crate::source::Source;
use crate::tables::Tables;
use crate::token::Token;
use crate::walker::{Caller, Halt, Look, Run, Thread, Window};

/// The default limit on work, in steps. A step takes about 12 bytes.
const DEFAULT_BUDGET: u64 = 25_000_000;
/// Each token gives this part of the budget back, so that length alone never exhausts it.
const TOKENS_TO_REFILL: u64 = 25_000;
/// However long it is, one search holds no more than this many budgets.
const BUDGETS_IN_MEMORY: u64 = 3;

/// An option of a fork: its number in the choice, and its first state.
pub(crate) type Branch = (u32, u32);

pub(crate) fn budget(tables: &Tables) -> u64 {
    tables.budget.unwrap_or(DEFAULT_BUDGET)
}

pub(crate) struct Lookahead {
    pub chart: Chart,
    /// The options to take at the next forks.
    pub decisions: VecDeque<Branch>,
    race: Race,
    /// A race has failed at this place. Up to there, another would only do the same.
    race_lost_at: Option<usize>,
    tracer: Tracer,
    /// How much work may still be done, in parts of [`TOKENS_TO_REFILL`] to a step.
    credit: u128,
}

impl Lookahead {
    pub fn new(tables: &'static Tables) -> Self {
        let credit = u128::from(budget(tables)) * u128::from(TOKENS_TO_REFILL);
        let (chart, race, tracer) = (Chart::new(tables), Race::default(), Tracer::default());
        Self { chart, decisions: VecDeque::new(), race, race_lost_at: None, tracer, credit }
    }

    /// The option to take at the fork where `thread` stands, before the token at `place`.
    pub fn choose<S: Source + ?Sized>(
        &mut self,
        run: &mut Run<'_, S>,
        thread: Thread,
        callers: &[Caller],
        place: usize,
        horizon: usize,
    ) -> Result<Branch, Halt> {
        if self.decisions.is_empty() && self.race_lost_at.is_none_or(|lost_at| lost_at < place) {
            match self.race.run(run, thread, callers, (place, horizon), &mut self.decisions) {
                race::Result::Won => {}
                race::Result::Stuck(place) => return Err(Halt::Stuck(place)),
                race::Result::Undecided(place) => self.race_lost_at = Some(place),
            }
        }
        if self.decisions.is_empty() {
            let last = self.search(run, thread, callers, place, horizon)?;
            self.tracer.trace(&self.chart, last, &mut self.decisions);
        }
        self.decisions.pop_front().ok_or(Halt::Stuck(place))
    }

    /// Follows all options to the end of the input, or to the exact error.
    pub fn explore<S: Source + ?Sized>(
        &mut self,
        run: &mut Run<'_, S>,
        thread: Thread,
        callers: &[Caller],
        place: usize,
    ) -> Result<(), Halt> {
        self.search(run, thread, callers, place, 0).map(drop)
    }

    /// Gives the descriptor that all parses pass through. Past `horizon`, that can only be the end of the input.
    pub fn search<S: Source + ?Sized>(
        &mut self,
        run: &mut Run<'_, S>,
        thread: Thread,
        callers: &[Caller],
        place: usize,
        horizon: usize,
    ) -> Result<DescriptorId, Halt> {
        let (budget, refill) = (budget(run.tables), u128::from(TOKENS_TO_REFILL));
        let (mut window, opened) = (Window::new(run, place, horizon), place);
        self.chart.begin(thread, callers.len());
        loop {
            let (look, place, before) = (window.look(), window.next.place, self.chart.size());
            let in_memory = budget.saturating_mul(BUDGETS_IN_MEMORY).min(u64::from(u32::MAX));
            let limit = in_memory.min(before.saturating_add((self.credit / refill) as u64));
            if self.chart.read(look, callers, limit).is_none() {
                return Err(Halt::TooAmbiguous { place, opened: self.chart.first_fork().map(|fork| (fork, opened)) });
            }
            let spent = u128::from(self.chart.size() - before) * refill;
            self.credit = (self.credit.saturating_sub(spent) + u128::from(budget)).min(u128::from(budget) * refill);

            let Some(&first) = self.chart.shifted().first() else {
                return Err(if look.second.is_some() {
                    Halt::Stuck(place)
                } else {
                    Halt::Unexpected(place, self.expected(run.tables, callers, window.next.token.skipped))
                });
            };
            if window.next.token.kind == Token::END || look.second.is_some() && self.chart.is_settled() {
                return Ok(first);
            }
            if self.chart.is_too_deep() {
                return Err(Halt::TooDeep(place));
            }
            self.chart.advance();
            window.advance(run);
        }
    }

    /// The kinds of token that some thread could have read in place of the last, with the end of the input last.
    ///
    /// `skipped` is the flags of the last, since the text before it stays as it is.
    fn expected(&mut self, tables: &Tables, callers: &[Caller], skipped: u16) -> Vec<u16> {
        let mut is_read = |&kind: &u16| {
            self.chart.forget_last_token();
            self.chart.read(Look { next: kind | skipped, second: None }, callers, u64::from(u32::MAX));
            !self.chart.shifted().is_empty()
        };
        (1..tables.token_names.len() as u16).chain([Token::END]).filter(|kind| is_read(kind)).collect()
    }
}
