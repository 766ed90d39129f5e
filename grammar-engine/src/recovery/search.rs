//! Looks for a few insertions and deletions at one place, after which the input goes on.
//!
//! Candidates are tried from the cheapest up, and the first that *lasts* is taken: it reads to the end of the input, or
//! well past the goal. If none does, another mistake is near, and the cheapest of those that get furthest is taken.
//! All limits are counts of steps, so the result is the same on every run.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::mender::{Deletion, Failure, Repair};
use super::rescan::Rescan;
use super::walk::{Spot, Walk};
use crate::error::TERMINATORS;
use crate::token::Token;

/// A repair is believed once this many tokens have fitted after it.
pub(super) const CONVINCING: usize = 3;
/// It lasts if it gets this many tokens past the goal.
const LASTING: usize = 24;
/// A mistake often shows only a few tokens later, as a lost `if` does, and now and then many.
const NEAR: usize = 3;
pub(super) const FAR: usize = 48;
/// The most tokens that one repair deletes, and the most that it inserts.
const MAX_EDITS: usize = 3;
/// The most sequences of insertions, of one length, that are tried.
const MAX_SEQUENCES: usize = 64;
/// The steps that a search may take, and how many more for each token that lies before the goal.
const EFFORT: u64 = 100_000;
const EFFORT_PER_TOKEN: u64 = 16;

// What an edit costs. Only the order of the sums matters.
/// Inserting a literal that is the plain way on, such as a closing bracket.
const OBVIOUS: u32 = 10;
const DELETION: u32 = 11;
/// Inserting a token whose text is unknown. As an operand it claims less than a literal such as `nil` would.
const UNKNOWN_TEXT: u32 = 12;
/// Inserting one of many literals, such as an operator.
const GUESS: u32 = 14;
/// A dearer edit that does not last may well have got as far as it did by chance.
const PLAUSIBLE: u32 = DELETION + UNKNOWN_TEXT;

/// A repair, and where it leaves the parser.
#[derive(Clone)]
struct Candidate<C> {
    repair: Repair,
    cost: u32,
    spot: Spot<C>,
    /// The lexer's progress after each of the last few tokens that it has got past, the oldest first.
    trail: [usize; CONVINCING],
}

/// A candidate that got past the mistake, but did not last.
struct RunnerUp {
    repair: Repair,
    cost: u32,
    /// The lexer's progress after the last token that it is sure of, and after the one that did not fit.
    sure: usize,
    failed: usize,
}

pub(super) struct RepairSearch<'a, 'walk, L: Rescan> {
    walk: &'a mut Walk<'walk, L>,
    failure: &'a Failure<L::Cursor>,
    /// The lexer's progress after the token that a repair has to get past.
    goal: usize,
    effort_limit: u64,
    candidates: Vec<Candidate<L::Cursor>>,
    runners_up: Vec<RunnerUp>,
    /// Where the candidates stood at distances from the mistake that double. One that comes to the same spot as an
    /// earlier one can do no better.
    milestones: Vec<Vec<Spot<L::Cursor>>>,
}

impl<'a, 'walk, L: Rescan> RepairSearch<'a, 'walk, L> {
    pub fn new(walk: &'a mut Walk<'walk, L>, failure: &'a Failure<L::Cursor>, goal: usize) -> Self {
        let effort_limit = walk.effort() + EFFORT;
        let (candidates, runners_up, milestones) = Default::default();
        Self { walk, failure, goal, effort_limit, candidates, runners_up, milestones }
    }

    /// A repair for the token after `spot`. The likeliest kinds are tried by themselves first, since they mostly do.
    pub fn first_choice(mut self, spot: &Spot<L::Cursor>) -> Option<Repair> {
        let here = Candidate::at(spot.clone(), 0);
        self.candidates = self.smallest_edits(&here);
        let strings = self.broken_strings(&here);
        self.add_after_each(&strings, 1);
        if let Some(repair) = self.try_candidates() {
            return Some(repair);
        }
        // An input that just stops is finished, and not changed.
        if self.failure.token.kind == Token::END {
            return None;
        }
        let lasting = self.try_single_edits().or_else(|| {
            self.add_after_each(&strings, MAX_EDITS);
            self.try_candidates()
        });
        // An opening with no end that nothing else explains takes the rest of the input.
        let token = self.walk.scan(&mut spot.clone());
        if lasting.is_some() || self.walk.is_unterminated(token) {
            return lasting;
        }
        // Longer edits come last, even if they would get further: they can swallow the next mistake.
        if self.runners_up.iter().any(|runner| runner.cost <= PLAUSIBLE) {
            return self.furthest();
        }
        self.first_of_two(&here).or_else(|| {
            self.add_longer_edits(here);
            self.try_candidates().or_else(|| self.furthest())
        })
    }

    /// A repair that also gets past the goal, which lies `distance` tokens after the first choice.
    pub fn second_choice(mut self, distance: usize) -> Option<Repair> {
        self.effort_limit += distance as u64 * EFFORT_PER_TOKEN;
        let spot = self.failure.history(self.walk, 0).swap_remove(0);
        let strings = self.broken_strings(&Candidate::at(spot, 0));
        self.add_after_each(&strings, 2);
        self.try_single_edits().or_else(|| self.furthest())
    }

    /// The near ones go first, so that making the others takes no steps from them.
    fn try_single_edits(&mut self) -> Option<Repair> {
        [0..=NEAR, NEAR + 1..=FAR / 4, FAR / 4 + 1..=FAR].into_iter().find_map(|backs| {
            self.add_single_edits(backs);
            self.try_candidates()
        })
    }

    /// Each way to insert a token, and the deletion of one.
    fn smallest_edits(&mut self, from: &Candidate<L::Cursor>) -> Vec<Candidate<L::Cursor>> {
        let mut edits = self.insertions(from);
        edits.extend(deletion(self.walk, from));
        edits
    }

    /// An edit that would convince if a second mistake, which one more edit mends, did not come so soon after it.
    fn first_of_two(&mut self, here: &Candidate<L::Cursor>) -> Option<Repair> {
        let edits = self.smallest_edits(here);
        // After one token it could as well be a run of words that mean nothing, unless only one token can come here.
        let is_forced = edits.iter().filter(|edit| !edit.repair.inserted.is_empty()).count() == 1;
        let found = cheapest_first(&edits).find(|&index| {
            let mut second = edits[index].clone();
            let read = self.walk.tokens_that_fit(second.spot.clone(), CONVINCING);
            if read < if is_forced && !second.repair.inserted.is_empty() { 1 } else { 2 } {
                return false;
            }
            for _ in 0..read {
                self.walk.read_again(&mut second.spot);
            }
            let seconds =
                if self.walk.effort() <= self.effort_limit { self.smallest_edits(&second) } else { Vec::new() };
            seconds.into_iter().any(|edit| self.walk.tokens_that_fit(edit.spot, CONVINCING) == CONVINCING)
        });
        found.map(|index| edits[index].repair.clone())
    }

    /// Each way to insert, delete or replace one token, this many tokens back.
    fn add_single_edits(&mut self, backs: RangeInclusive<usize>) {
        let history = self.failure.history(self.walk, *backs.end());
        for (back, spot) in history.into_iter().rev().enumerate().skip(*backs.start()) {
            if self.walk.effort() > self.effort_limit {
                return;
            }
            let here = Candidate::at(spot, back);
            let insertions = self.insertions(&here);
            if let Some(deleted) = deletion(self.walk, &here) {
                for inserted in &insertions {
                    let replaced = self.insertion_after(&deleted, inserted, here.cost);
                    self.candidates.push(replaced);
                }
                self.candidates.push(deleted);
            }
            self.candidates.extend(insertions);
        }
    }

    /// Up to a few deletions and a few insertions, at the token that did not fit.
    fn add_longer_edits(&mut self, here: Candidate<L::Cursor>) {
        let mut starts = Vec::from([here]);
        while starts.len() <= MAX_EDITS
            && let Some(mut deleted) = deletion(self.walk, &starts[starts.len() - 1])
        {
            // Only a lone deletion counts as a token that was got past.
            deleted.trail = [0; CONVINCING];
            starts.push(deleted);
        }
        self.add_after_each(&starts, MAX_EDITS);
    }

    /// Each of `starts`, which have inserted nothing, with each sequence of up to `longest` insertions.
    fn add_after_each(&mut self, starts: &[Candidate<L::Cursor>], longest: usize) {
        let Some(first) = starts.first() else { return };
        self.candidates.extend_from_slice(starts);
        let mut sequences = Vec::from([first.clone()]);
        for _ in 0..longest {
            let mut longer = Vec::new();
            for sequence in &sequences {
                if self.walk.effort() <= self.effort_limit {
                    longer.extend(self.insertions(sequence));
                }
            }
            sequences.clear();
            for index in cheapest_first(&longer) {
                let is_known = sequences.iter().any(|known| self.walk.are_alike(&known.spot, &longer[index].spot));
                if !is_known && sequences.len() < MAX_SEQUENCES {
                    sequences.push(longer[index].clone());
                }
            }
            for (start, sequence) in starts.iter().flat_map(|start| sequences.iter().map(move |it| (start, it))) {
                let candidate = self.insertion_after(start, sequence, first.cost);
                self.candidates.push(candidate);
            }
        }
    }

    /// The deletions of `deleted`, and then the insertions of `inserted`, which had cost `base` without them.
    fn insertion_after(
        &self,
        deleted: &Candidate<L::Cursor>,
        inserted: &Candidate<L::Cursor>,
        base: u32,
    ) -> Candidate<L::Cursor> {
        let mut both = deleted.clone();
        both.cost += inserted.cost - base;
        both.spot.readings = inserted.spot.readings;
        both.repair.inserted.clone_from(&inserted.repair.inserted);
        for &kind in &inserted.repair.inserted {
            self.walk.lexer.note_insertion(&mut both.spot.cursor, kind);
        }
        both
    }

    /// `from`, with each kind of token that fits there.
    fn insertions(&mut self, from: &Candidate<L::Cursor>) -> Vec<Candidate<L::Cursor>> {
        let (grammar, walk) = (self.walk.grammar, &mut *self.walk);
        let fitting = Vec::from_iter(walk.kinds().filter_map(|kind| {
            let spot = walk.insert(&from.spot, kind)?;
            Some((kind, walk.recogniser.depth(spot.readings), spot))
        }));
        let least_depth = |is_literal: bool| {
            let depths = fitting.iter().filter(|(kind, ..)| grammar.literal(*kind).is_some() == is_literal);
            depths.map(|&(_, depth, _)| depth).min().unwrap_or(u32::MAX)
        };
        let (of_literals, of_others) = (least_depth(true), least_depth(false));
        let open = walk.recogniser.depth(from.spot.readings);
        let candidate = |(kind, depth, spot): (u16, u32, Spot<L::Cursor>)| {
            let finishes = depth == of_literals && depth < of_others && depth <= open;
            let cost = match grammar.literal(kind) {
                None => UNKNOWN_TEXT,
                Some(_) if finishes || TERMINATORS.contains(&grammar.tables.token_names[usize::from(kind)]) => OBVIOUS,
                Some(_) => GUESS,
            };
            let inserted = from.repair.inserted.iter().copied().chain([kind]).collect();
            Candidate { repair: Repair { inserted, ..from.repair }, cost: from.cost + cost, spot, trail: from.trail }
        };
        fitting.into_iter().map(candidate).collect()
    }

    /// If the token that did not fit opens a string that is wrong or has no end, the ways to drop all that string.
    fn broken_strings(&mut self, here: &Candidate<L::Cursor>) -> Vec<Candidate<L::Cursor>> {
        let mut deleted = here.clone();
        let token = self.walk.delete(&mut deleted.spot);
        let input = self.walk.input;
        let Some(opening) = input.get(token.start..token.end) else { return Vec::new() };
        let is_quote = token.kind == Token::INVALID && matches!(opening, "\"" | "'" | "`");
        if !is_quote && !self.walk.is_unterminated(token) {
            return Vec::new();
        }
        let line = input[token.end..].split(['\n', '\r']).next().unwrap_or("");
        let closing = line.match_indices(opening).find(|&(at, _)| is_quote && !line[..at].ends_with('\\'));
        let lengths = closing.map(|(at, _)| at + opening.len()).into_iter().chain([line.len()]);
        let up_to = |(length, cost)| {
            let mut candidate = Candidate { cost, ..deleted.clone() };
            self.walk.lexer.jump(&mut candidate.spot.cursor, token.end + length)?;
            candidate.repair.deletion = Deletion { tokens: 1, up_to: Some(token.end + length) };
            Some(candidate)
        };
        lengths.zip(0..).filter_map(up_to).collect()
    }

    /// Uses the candidates up, and gives the cheapest that lasts.
    fn try_candidates(&mut self) -> Option<Repair> {
        let mut candidates = core::mem::take(&mut self.candidates);
        // Making candidates must not take all the steps from trying them.
        self.effort_limit = self.effort_limit.max(self.walk.effort() + EFFORT / 2);
        for index in cheapest_first(&candidates) {
            if self.lasts(&mut candidates[index]) {
                return Some(candidates.swap_remove(index).repair);
            }
        }
        None
    }

    fn lasts(&mut self, candidate: &mut Candidate<L::Cursor>) -> bool {
        let (mut savepoint, mut milestone, mut past_goal) = (self.walk.recogniser.savepoint(), 0, 0);
        while self.walk.effort() <= self.effort_limit {
            let outcome = self.walk.read_and_release(&mut candidate.spot, savepoint);
            let progress = L::progress(&candidate.spot.cursor);
            match outcome {
                Ok(token) if token.kind == Token::END => return true,
                Ok(_) => candidate.pass(progress),
                Err(_) => {
                    let Candidate { repair, cost, trail: [sure, ..], .. } = candidate;
                    // Where line ends count for nothing, much fits for a while.
                    let is_drastic = repair.inserted.iter().any(|&kind| self.walk.lexer.changes_lines(kind));
                    if *sure >= self.goal && progress > self.goal && !is_drastic {
                        self.runners_up.push(RunnerUp {
                            repair: repair.clone(),
                            cost: *cost,
                            sure: *sure,
                            failed: progress,
                        });
                    }
                    break;
                }
            }
            past_goal += usize::from(progress >= self.goal);
            if past_goal >= LASTING {
                return true;
            }
            let Some(distance) = progress.checked_sub(self.failure.progress) else { continue };
            let reached = (distance + 1).ilog2() as usize + 1;
            if reached > core::mem::replace(&mut milestone, reached) {
                if !self.is_first_at(milestone, &candidate.spot) {
                    break;
                }
                savepoint = self.walk.recogniser.savepoint();
            }
        }
        self.walk.recogniser.rewind(savepoint);
        false
    }

    fn is_first_at(&mut self, milestone: usize, spot: &Spot<L::Cursor>) -> bool {
        if self.milestones.len() <= milestone {
            self.milestones.resize(milestone + 1, Vec::new());
        }
        let earlier = &mut self.milestones[milestone];
        let is_first = !earlier.iter().any(|other| self.walk.are_alike(other, spot));
        if is_first && earlier.len() < MAX_SEQUENCES {
            earlier.push(spot.clone());
        }
        is_first
    }

    /// A token or two more may be luck, so a dearer candidate must get convincingly further to win.
    fn furthest(&self) -> Option<Repair> {
        let sure = self.runners_up.iter().map(|runner| runner.sure).max()?;
        let leaders = self.runners_up.iter().filter(|runner| runner.failed > sure || runner.sure == sure);
        leaders.min_by_key(|runner| runner.cost).map(|runner| runner.repair.clone())
    }
}

impl<C> Candidate<C> {
    /// No edit yet, `back` tokens before the one that did not fit.
    fn at(spot: Spot<C>, back: usize) -> Self {
        let repair = Repair { back, deletion: Deletion::default(), inserted: Vec::new() };
        let cost = 2 * back.min(NEAR) + back / 4;
        Self { repair, cost: cost as u32, spot, trail: [0; CONVINCING] }
    }

    fn pass(&mut self, progress: usize) {
        let [_, second, third] = self.trail;
        self.trail = [second, third, progress];
    }
}

/// `from`, with one more token deleted, unless the input ends there.
fn deletion<L: Rescan>(walk: &mut Walk<'_, L>, from: &Candidate<L::Cursor>) -> Option<Candidate<L::Cursor>> {
    let mut deleted = from.clone();
    let token = walk.delete(&mut deleted.spot);
    deleted.repair.deletion.tokens += 1;
    deleted.cost += DELETION;
    deleted.pass(L::progress(&deleted.spot.cursor));
    let takes_the_rest = from.repair.deletion.tokens > 0 && walk.is_unterminated(token);
    (token.kind != Token::END && !takes_the_rest).then_some(deleted)
}

/// The indices of `candidates` by cost, and in their own order where that is the same.
fn cheapest_first<C>(candidates: &[Candidate<C>]) -> impl Iterator<Item = usize> + use<C> {
    let keys = candidates.iter().zip(0..).map(|(candidate, index)| u64::from(candidate.cost) << 32 | index);
    let mut keys = Vec::from_iter(keys);
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize)
}
