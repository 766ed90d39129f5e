//! Timing: contenders take turns, in a new order each round, and each gets the median of its rounds.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Outcome;
use crate::options::Options;
use crate::table::{Row, Table};

/// A shorter run is repeated within its round until this much time has been measured.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(1);
const PROFILED_ROUNDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Baseline,
    Ours,
    Peer,
}

/// What one run gets through, for its rate.
#[derive(Clone, Copy)]
pub enum Work {
    Bytes(usize),
    Tokens(usize),
    Unrated,
}

pub struct Contender<'a> {
    name: String,
    role: Role,
    work: Work,
    run: Box<dyn Fn() -> Outcome<Duration> + 'a>,
}

impl<'a> Contender<'a> {
    /// A contender that keeps its own time.
    pub fn new(name: &str, role: Role, work: Work, run: impl Fn() -> Outcome<Duration> + 'a) -> Self {
        Self { name: name.to_owned(), role, work, run: Box::new(run) }
    }

    /// A contender whose time is that of `parse`, without the dropping of its value.
    pub fn timing<T, E>(name: &str, role: Role, work: Work, parse: impl Fn() -> Result<T, E> + 'a) -> Self
    where
        E: Into<Box<dyn Error>>,
    {
        Self::new(name, role, work, move || time(&parse))
    }

    fn sample(&self, shortest: Duration) -> Outcome<Duration> {
        settle_allocator();
        let (mut total, mut runs) = (Duration::ZERO, 0);
        while runs == 0 || total < shortest {
            total += (self.run)().map_err(|error| format!("{}: {error}", self.name))?.max(Duration::from_nanos(1));
            runs += 1;
        }
        Ok(total / runs)
    }
}

/// One suite's settings and results.
pub struct Bench<'a> {
    pub options: &'a Options,
    pub tables: Vec<Table>,
    rounds: usize,
}

impl<'a> Bench<'a> {
    pub fn new(options: &'a Options, usual_rounds: usize) -> Self {
        let default = if options.only.is_some() { PROFILED_ROUNDS } else { usual_rounds };
        Self { options, tables: Vec::new(), rounds: options.rounds.map_or(default, usize::from) }
    }

    /// Times the contenders and prints their table, with ratios to the first.
    pub fn race<'c>(&mut self, title: &str, contenders: impl IntoIterator<Item = Contender<'c>>) -> Outcome {
        let contenders = contenders.into_iter().filter(|contender| self.options.selects_contender(&contender.name));
        let contenders: Vec<_> = contenders.collect();
        if contenders.is_empty() || !self.options.selects_table(title) {
            return Ok(());
        }
        let medians = self.medians(&contenders).map_err(|error| format!("{title}: {error}"))?;
        let row = |(Contender { name, role, work, .. }, time)| Row { name, role, work, time };
        let table = Table { title: title.to_owned(), rows: contenders.into_iter().zip(medians).map(row).collect() };
        println!("{table}");
        self.tables.push(table);
        Ok(())
    }

    /// Fails unless `result` is the same for every parser.
    pub fn check_agreement<P, T>(&self, input: &str, parsers: &[(&str, Role, P)], result: impl Fn(&P) -> T) -> Outcome
    where
        T: PartialEq,
    {
        let ([(first, _, parser), others @ ..], None) = (parsers, &self.options.only) else { return Ok(()) };
        let expected = result(parser);
        match others.iter().find(|(_, _, parser)| result(parser) != expected) {
            Some((other, ..)) => Err(format!("{other} and {first} disagree on {input}").into()),
            None => Ok(()),
        }
    }

    fn medians(&self, contenders: &[Contender]) -> Outcome<Vec<Duration>> {
        // A profiler's counts can be compared only if the number of runs is fixed.
        let shortest = if self.options.only.is_some() { Duration::ZERO } else { SHORTEST_SAMPLE };
        let mut samples = vec![Vec::new(); contenders.len()];
        let mut order: Vec<_> = (0..contenders.len()).collect();
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..self.rounds {
            rng.shuffle(&mut order);
            for &index in &order {
                samples[index].push(contenders[index].sample(shortest)?);
            }
        }
        Ok(samples.iter_mut().map(|times| *times.select_nth_unstable(self.rounds / 2).1).collect())
    }
}

/// How long `run` takes to succeed, without the dropping of its value.
pub fn time<T, E: Into<Box<dyn Error>>>(run: impl Fn() -> Result<T, E>) -> Outcome<Duration> {
    let start = Instant::now();
    let result = timed(&run);
    let elapsed = start.elapsed();
    result.map(|_| elapsed).map_err(Into::into)
}

/// Holds all that is timed and nothing else, so that a profiler can select it by name.
#[inline(never)]
fn timed<T>(run: &dyn Fn() -> T) -> T {
    black_box(black_box(run)())
}

/// glibc merges freed blocks at the next large request, which would charge one contender for another's value.
fn settle_allocator() {
    black_box(Vec::<u8>::with_capacity(1 << 16));
}
