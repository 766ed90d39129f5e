//! Lets the tokens that have a condition compete with the automaton's match.
//!
//! A contextual token is matched first, and the grammar is asked only if it would win. A long match that is then turned
//! down was read in vain. Within that text the grammar is asked first, which keeps lexing linear.

use core::iter::{once, repeat, repeat_n};

use super::lines::Change;
use super::prefix::TooAmbiguous;
use super::scanner::{Cursor, Match, Scanner};
use super::tables::{Automaton, Rival, Rivals};
use crate::lexer::SHORT_WAY_BACK;
use crate::token::Token;

impl<A: Automaton> Scanner<A> {
    /// The best of `plain` and the matches of the rivals in `group`, all of which start at `cursor`.
    #[inline(never)]
    pub(super) fn compete(
        &mut self,
        input: &str,
        cursor: &Cursor,
        rivals: &Rivals,
        group: &[u16],
        plain: Match,
    ) -> Result<Match, TooAmbiguous> {
        let is_read_again = cursor.place < self.frontier;
        if is_read_again && let Ok(index) = self.winners.binary_search_by_key(&cursor.at, |&(start, _)| start) {
            return Ok(self.winners[index].1);
        }
        let mut best = plain;
        let mut is_contextual = false;
        for rival in group.iter().map(|&index| &rivals.list[usize::from(index)]) {
            let found = match rival.predecessors {
                None => self.better_match(input, cursor.at, rivals, rival, best),
                // If it had won the first time, it would be among the winners.
                Some(_) if is_read_again => None,
                Some(predecessors) if !self.may_come_after(cursor, predecessors) => None,
                Some(_) => self.better_match_in_context(input, cursor, rivals, rival, best)?,
            };
            if let Some(found) = found {
                best = found;
                is_contextual = rival.predecessors.is_some();
            }
        }
        if is_contextual && self.winners.last().is_none_or(|&(start, _)| start < cursor.at) {
            self.winners.push((cursor.at, best));
        }
        Ok(best)
    }

    /// The longest match of `rival` that the text after it allows, if that beats `best`.
    fn better_match(&mut self, input: &str, at: usize, rivals: &Rivals, rival: &Rival, best: Match) -> Option<Match> {
        let automata = &rivals.automata;
        let followers = &mut self.follower_state;
        let counts = |end| rival.not_before.is_none_or(|follower| !automata.has_match(follower, input, end, followers));
        let (kind, end) = automata.longest_match_from(rival.start, input, at, &mut self.rival_state, counts);
        if kind == Token::INVALID || end < best.end {
            return None;
        }
        let rank = |kind: u16| self.automaton.tables().meanings[usize::from(kind)].rank;
        (end > best.end || rank(rival.kind) < rank(best.kind)).then_some(Match { kind: rival.kind, end })
    }

    fn better_match_in_context(
        &mut self,
        input: &str,
        cursor: &Cursor,
        rivals: &Rivals,
        rival: &Rival,
        best: Match,
    ) -> Result<Option<Match>, TooAmbiguous> {
        let asks_first = cursor.at < self.turned_down_until;
        if asks_first && !self.can_go_on_with(input, cursor, rival)? {
            return Ok(None);
        }
        let Some(found) = self.better_match(input, cursor.at, rivals, rival, best) else { return Ok(None) };
        if asks_first || self.can_go_on_with(input, cursor, rival)? {
            return Ok(Some(found));
        }
        if found.end - cursor.at > SHORT_WAY_BACK {
            self.turned_down_until = found.end;
        }
        Ok(None)
    }

    /// Whether the token before `cursor` leaves it open that a rival comes here.
    fn may_come_after(&self, cursor: &Cursor, predecessors: &[u8]) -> bool {
        let has = |kind: u16| predecessors.get(usize::from(kind / 8)).is_some_and(|bits| bits >> (kind % 8) & 1 == 1);
        match self.automaton.tables().layout {
            Some(layout) if !cursor.lines.has_token => has(cursor.previous) || has(layout.indent) || has(layout.dedent),
            _ => has(cursor.previous),
        }
    }

    fn can_go_on_with(&mut self, input: &str, cursor: &Cursor, rival: &Rival) -> Result<bool, TooAmbiguous> {
        let tables = self.automaton.tables();
        let kind = tables.meanings[usize::from(rival.kind)].kind;
        // As the first token of its line, it would come after that line's `INDENT` or `DEDENT`s.
        let before = match tables.layout {
            Some(layout) if !cursor.lines.has_token => match cursor.lines.change(input, &self.levels) {
                Change::Deeper => repeat_n(layout.indent, 1),
                Change::Leaves(count) => repeat_n(layout.dedent, count),
                Change::Unmatched(_) => return Ok(false),
            },
            _ => repeat_n(kind, 0),
        };
        // The skipped text lies before the first of these tokens.
        let flags = once(cursor.flags).chain(repeat(0));
        self.prefix.can_go_on_with(before.chain(once(kind)).zip(flags).map(|(kind, flags)| kind | flags))
    }
}
