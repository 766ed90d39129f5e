//! Looks for sentences that two options of a choice can both complete.
//!
//! Each option is a *line*: the symbols that it has still to match. The search opens nonterminals until the lines start
//! alike, and takes that start off both. Where a line runs out, it picks a caller, whose rest is added to both. It has
//! a sentence once the lines are the same, and tries the shortest first.
//!
//! ```text
//! s' → "else" s | ε       "else" s          ε
//! called in "if" s s'     "else" s s'       s'
//! open s'                 "else" s s'       "else" s
//! take the start off      s'                ε            s' can be empty:  if if x • else x
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::conflict::shortest::{Passage, Shortest, TOO_LONG};
use crate::decide::Pair;
use crate::form::sets::Sets;
use crate::form::{Ending, Form, NonterminalId, Role, Site, Symbol, Tokens};
use crate::ids::{Id, IdVec, define_id};
use crate::model::{ProductionId, TokenId};
use crate::sorted::{SortedMap, SortedSet};

define_id! {
    StateId
}

/// What a token of the sentence weighs, against a symbol in which the lines differ.
const TOKEN_WEIGHT: u32 = 2;
/// A nonterminal that both lines start with is opened only when skipping it has led nowhere for a while.
const OPENING_PENALTY: u32 = 4;
/// Of equally near callers each waits this much longer than the one before, up to the limit. So the first is followed
/// to its end, and not all of them a step at a time.
const RETURN_PENALTY: u32 = 2;
const MAX_RETURN_PENALTY: u32 = 10;
/// This many moves weigh as much as a symbol, so that no search circles for free.
const MOVES_TO_A_SYMBOL: u32 = 3;
/// Looking at this many options or callers costs a step.
const GLANCES_TO_A_STEP: usize = 16;

/// The grammar that is searched.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub form: &'a Form,
    pub sets: &'a Sets,
    pub shortest: &'a Shortest<'a>,
    /// The looks that an input can have.
    pub possible: &'a Tokens,
}

/// What the lines do up to their first token. Sentences that agree in this would draw the same warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Meeting {
    /// The first alternative that each line ends, of those that have a weight.
    finished: [Option<ProductionId>; 2],
    /// Where the last caller was picked before that token.
    caller: Option<Site>,
}

/// How a state came from the one before.
#[derive(Clone, Copy)]
enum Move {
    Open,
    Return(Site),
    Read(TokenId),
    Skip(NonterminalId, Passage),
}

#[derive(Clone)]
struct State {
    lines: [Vec<Symbol>; 2],
    /// The nonterminal that ends where the lines end.
    root: NonterminalId,
    /// The tokens that can come next, if a test or the choice limits them.
    next: Option<Tokens>,
    meeting: Meeting,
    has_read: bool,
    /// The number of tokens in the root so far.
    length: u32,
    moves: u32,
}

pub struct Search<'a> {
    ground: Ground<'a>,
    /// With each state, the way to it. A rule can have hundreds of callers, so a return is only made in its turn.
    states: IdVec<StateId, (Option<State>, Option<StateId>, Move)>,
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// For each fingerprint, the fewest tokens with which it has been reached.
    seen: SortedMap<u64, u32>,
    closed: SortedSet<Meeting>,
    /// The work so far.
    pub steps: usize,
}

impl<'a> Search<'a> {
    pub fn new(ground: Ground<'a>, choice: NonterminalId, pair: Pair, tokens: &Tokens) -> Self {
        let (states, queue) = (IdVec::default(), BinaryHeap::new());
        let mut search = Self { ground, states, queue, seen: SortedMap::new(), closed: SortedSet::new(), steps: 0 };
        let first = State {
            lines: pair.map(|option| ground.form[choice].options[option].clone()),
            root: choice,
            next: (*tokens != ground.form.all_tokens).then(|| tokens.clone()),
            meeting: Meeting { finished: [None; 2], caller: None },
            has_read: false,
            length: 0,
            moves: 0,
        };
        search.add(first, None, Move::Open);
        search
    }

    pub fn is_over(&self) -> bool {
        self.queue.is_empty()
    }

    /// Asks for no more sentences with this meeting.
    pub fn close(&mut self, meeting: Meeting) {
        self.closed.insert(meeting);
    }

    /// The next sentence, with the end of the input, unless `self.steps` reaches `limit` first.
    pub fn next_sentence(&mut self, limit: usize) -> Option<(Vec<TokenId>, Meeting)> {
        while self.steps < limit {
            let Reverse((cost, index)) = self.queue.pop()?;
            // Of equally good states the newest comes first, which leads to an end sooner.
            let id = StateId::new(usize::MAX - index);
            let Some(state) = self.states[id].0.take() else {
                self.make_return(id);
                continue;
            };
            if state.has_read && self.closed.contains(&state.meeting) {
                continue;
            }
            let Some(common) = self.common_rest(&state) else {
                self.expand(id, &state, cost);
                self.states[id].0 = Some(state);
                continue;
            };
            return Some((self.sentence(id, state.root, common), state.meeting));
        }
        None
    }

    /// The end that the lines share, if all that comes before it can be empty.
    fn common_rest<'s>(&self, state: &'s State) -> Option<&'s [Symbol]> {
        let shared = shared_end(&state.lines);
        let is_empty = |line: &Vec<Symbol>| {
            let is_nullable = |symbol: &Symbol| symbol.is_nullable(&self.ground.sets.nullable);
            line[..line.len() - shared].iter().all(is_nullable)
        };
        let line = &state.lines[0];
        (state.next.is_none() && state.lines.iter().all(is_empty)).then(|| &line[line.len() - shared..])
    }

    fn expand(&mut self, id: StateId, state: &State, cost: u32) {
        let Ground { form, sets, .. } = self.ground;
        let wanted = self.next_tokens(state);
        let firsts = [0, 1].map(|side| state.lines[side].first().copied());
        if let Some(side) = firsts.iter().position(|first| matches!(first, None | Some(Symbol::Exit(_)))) {
            return self.pick_callers(id, state, side, &wanted, cost);
        }
        let targets = firsts.map(|first| first.and_then(Symbol::target));
        match targets {
            [None, None] => {
                if let Some(look) = wanted.iter().next() {
                    let read = State { next: None, has_read: true, length: state.length + 1, ..without_firsts(state) };
                    self.add(read, Some(id), Move::Read(look));
                }
            }
            [Some(one), Some(other)] if one == other && state.next.is_none() => {
                for &passage in &self.ground.shortest.passages[one] {
                    let mut skipped = without_firsts(state);
                    skipped.length += passage.length;
                    for line in &mut skipped.lines {
                        line.splice(..0, passage.exit.map(Symbol::Exit));
                    }
                    self.add(skipped, Some(id), Move::Skip(one, passage));
                }
                let moves = state.moves + OPENING_PENALTY * MOVES_TO_A_SYMBOL;
                self.open(id, &State { moves, ..state.clone() }, 0, &wanted);
            }
            _ => {
                // What can be empty hides the line's real start. Otherwise the higher one may start with the lower.
                let rank = targets.map(|target| target.map(|it| (sets.nullable.contains(it), sets.height[it])));
                debug_assert!(targets.iter().flatten().all(|&target| form[target].role != Role::Dispatch));
                self.open(id, state, usize::from(rank[1] > rank[0]), &wanted);
            }
        }
    }

    /// Replaces the nonterminal that one line starts with by each of its options.
    fn open(&mut self, id: StateId, state: &State, side: usize, wanted: &Tokens) {
        let Ground { form, sets, .. } = self.ground;
        let line = &state.lines[side];
        let Some(target) = line[0].target() else { return };
        self.steps += form[target].options.len() / GLANCES_TO_A_STEP;
        // The options that are one token lead to the same lines. Only the other line can tell them apart.
        let other_is_open = state.lines[1 - side][0].target().is_some();
        let mut lone_tokens = 0;
        for (option, start) in form[target].options.iter().zip(&sets.options[target]) {
            if !start.reads.intersects(wanted) && !start.passes.intersects(wanted) {
                continue;
            }
            lone_tokens += usize::from(matches!(option[..], [Symbol::Token(_), Symbol::Reduce(_)]));
            let mut opened = state.clone();
            if other_is_open && matches!(option[..], [Symbol::Token(_), Symbol::Reduce(_)]) {
                opened.moves += lone_tokens as u32 - 1;
            }
            opened.lines[side] = [option, &line[1..]].concat();
            self.add(opened, Some(id), Move::Open);
        }
    }

    /// Goes on with each use of the root, since the line on `side` has nothing left to read in it.
    fn pick_callers(&mut self, id: StateId, state: &State, side: usize, wanted: &Tokens, cost: u32) {
        let Ground { form, sets, shortest, .. } = self.ground;
        self.steps += sets.uses[state.root].len() / GLANCES_TO_A_STEP;
        let mut penalties = SortedMap::new();
        for &site in &sets.uses[state.root] {
            let rest = &site.onward(form)[1..];
            if state.lines[side].is_empty()
                && !sets.start_of(form, rest).viable(&sets.follow[site.owner]).intersects(wanted)
            {
                continue;
            }
            let around = shortest.length_before(site) + shortest.length(rest) + shortest.surroundings[site.owner].1;
            let detour = around.saturating_sub(shortest.surroundings[state.root].1);
            let penalty = penalties.get_or_insert_with(detour, || 0);
            *penalty = MAX_RETURN_PENALTY.min(*penalty + RETURN_PENALTY);
            let planned = self.states.push((None, Some(id), Move::Return(site)));
            self.queue.push(Reverse((cost + TOKEN_WEIGHT * detour + *penalty, usize::MAX - planned.index())));
        }
    }

    fn make_return(&mut self, planned: StateId) {
        let Ground { form, shortest, .. } = self.ground;
        let (_, Some(parent), Move::Return(site)) = self.states[planned] else { return };
        let Some(mut returned) = self.states[parent].0.clone() else { return };
        returned.root = site.owner;
        returned.length += shortest.length_before(site);
        for line in &mut returned.lines {
            line.extend(&site.onward(form)[1..]);
        }
        if !returned.has_read {
            returned.meeting.caller = Some(site);
        }
        self.add(returned, Some(parent), Move::Return(site));
    }

    /// The tokens that both lines can go on with.
    fn next_tokens(&self, state: &State) -> Tokens {
        let Ground { form, sets, .. } = self.ground;
        let viable = |side: usize| sets.start_of(form, &state.lines[side]).viable(&sets.follow[state.root]);
        let both = viable(0).and(&viable(1)).and(self.ground.possible);
        state.next.as_ref().map_or_else(|| both.clone(), |next| next.and(&both))
    }

    fn add(&mut self, mut state: State, parent: Option<StateId>, last_move: Move) {
        let shortest = self.ground.shortest;
        self.steps += 1;
        state.moves += 1;
        self.settle(&mut state, 0);
        self.settle(&mut state, 1);
        let fingerprint = self.fingerprint(&state, matches!(last_move, Move::Return(_)));
        let fewest = self.seen.get_or_insert_with(fingerprint, || u32::MAX);
        if state.length >= *fewest {
            return;
        }
        *fewest = state.length;
        let [one, other] = &state.lines;
        let length = state.length + shortest.length(one).max(shortest.length(other));
        let length = length + shortest.surroundings[state.root].1;
        if length >= TOO_LONG || self.next_tokens(&state).is_empty() {
            return;
        }
        let shared = shared_end(&state.lines);
        let [ours, theirs] = [&one[..one.len() - shared], &other[..other.len() - shared]];
        let alike = ours.iter().zip(theirs).take_while(|(ours, theirs)| is_same(ours, theirs)).count();
        let solid = |line: &[Symbol]| line[alike..].iter().filter(|symbol| !symbol.is_silent()).count() as u32;
        let cost = TOKEN_WEIGHT * length + solid(ours) + solid(theirs) + state.moves / MOVES_TO_A_SYMBOL;
        let id = self.states.push((Some(state), parent, last_move));
        self.queue.push(Reverse((cost, usize::MAX - id.index())));
    }

    /// Does all at the start of a line that takes no choice.
    fn settle(&self, state: &mut State, side: usize) {
        let form = self.ground.form;
        let (line, has_read) = (&mut state.lines[side], state.has_read);
        loop {
            line.retain(|symbol| match symbol {
                Symbol::Reduce(reduce) => !has_read && reduce.ending != Ending::Inherited,
                Symbol::Operator(_) | Symbol::Skipped { .. } => false,
                _ => true,
            });
            match line[..] {
                [Symbol::Reduce(reduce), ..] => _ = state.meeting.finished[side].get_or_insert(reduce.production),
                [Symbol::Test(set), ..] => {
                    let passing = &form.token_sets[set];
                    state.next = Some(state.next.as_ref().map_or_else(|| passing.clone(), |next| next.and(passing)));
                }
                [Symbol::Exit(exit), Symbol::Goto(dispatch), ..] => {
                    *line = [&form[dispatch].options[form.exits[exit].index], &line[2..]].concat();
                    continue;
                }
                _ => return,
            }
            line.remove(0);
        }
    }

    /// Tells states apart. Right after a return it overlooks what may be empty, which a loop of callers piles up.
    fn fingerprint(&self, state: &State, has_returned: bool) -> u64 {
        let mut hash: u64 = 0;
        let mut mix = |kind: u64, index: usize| {
            hash = (hash.rotate_left(23) ^ ((index as u64) << 3 | kind)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        };
        mix(1 + u64::from(state.has_read) + 2 * u64::from(has_returned), state.root.index());
        mix(0, state.next.as_ref().map_or(0, |next| 1 + next.len()));
        let shortest_line = state.lines[0].len().min(state.lines[1].len());
        for (line, finished) in state.lines.iter().zip(state.meeting.finished) {
            mix(7, finished.map_or(0, |production| 1 + production.index()));
            for (place, &symbol) in line.iter().enumerate() {
                let is_piled = has_returned && place > 0 && place + shortest_line < line.len();
                match symbol {
                    _ if is_piled && symbol.is_nullable(&self.ground.sets.nullable) => {}
                    Symbol::Token(token) => mix(1, token.index()),
                    Symbol::Call(target, _) | Symbol::Goto(target) => mix(2, target.index()),
                    Symbol::Test(set) => mix(3, set.index()),
                    Symbol::Exit(exit) => mix(4, exit.index()),
                    Symbol::Reduce(reduce) => mix(5, reduce.production.index()),
                    Symbol::Operator(_) | Symbol::Skipped { .. } => {}
                }
            }
        }
        hash
    }

    /// The sentence of the state `id`, whose lines both go on with `common`.
    fn sentence(&self, id: StateId, root: NonterminalId, common: &[Symbol]) -> Vec<TokenId> {
        let Ground { form, shortest, .. } = self.ground;
        let mut moves = Vec::new();
        let mut earlier = Some(id);
        while let Some(id) = earlier {
            moves.push(self.states[id].2);
            earlier = self.states[id].1;
        }
        let mut outer = Vec::new();
        let mut owner = root;
        while let (Some(site), _) = shortest.surroundings[owner] {
            outer.push(site);
            owner = site.owner;
        }

        let mut text = Vec::new();
        for &site in outer.iter().rev() {
            shortest.spell_before(site, &mut text);
        }
        for &last_move in &moves {
            if let Move::Return(site) = last_move {
                shortest.spell_before(site, &mut text);
            }
        }
        for &first_move in moves.iter().rev() {
            match first_move {
                Move::Read(look) => text.push(look),
                Move::Skip(skipped, passage) => shortest.spell_passage(skipped, passage, &mut text),
                Move::Open | Move::Return(_) => {}
            }
        }
        let mut rest = common.to_vec();
        for site in outer {
            rest.extend(&site.onward(form)[1..]);
        }
        shortest.spell(&rest, &mut text);
        text
    }
}

fn without_firsts(state: &State) -> State {
    let mut rest = state.clone();
    for line in &mut rest.lines {
        line.remove(0);
    }
    rest
}

/// In how many of their last symbols the lines agree.
fn shared_end([one, other]: &[Vec<Symbol>; 2]) -> usize {
    one.iter().rev().zip(other.iter().rev()).take_while(|(one, other)| is_same(one, other)).count()
}

/// A context makes no difference to what a call can match.
fn is_same(one: &Symbol, other: &Symbol) -> bool {
    one == other || one.target().is_some() && one.target() == other.target()
}
