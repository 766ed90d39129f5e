//! Makes the options of a point: one for each thing that its threads can do next, which leads to the next point.

use super::expand::Thread;
use super::extent::{Caution, CommonCalls};
use super::group::{Group, GroupKind, Ranked};
use super::kernel::{Kernels, Trail};
use super::unclear::{TokensByRule, Unclear};
use crate::bit_set::BitSet;
use crate::decide::Origins;
use crate::decide::ways::Ways;
use crate::form::sets::Sets;
use crate::form::{Form, Nonterminal, NonterminalId, Operator, Role, Symbol, Tokens, left_edge};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, RuleId};
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, sort_by_key};

/// Shared starts may add this many options to a grammar, and [`ROOM_PER_SYMBOL`] more for each of its symbols.
const BASE_ROOM: usize = 600;
const ROOM_PER_SYMBOL: usize = 4;
/// The threads of one point may have this many symbols more than the grammar has.
const BASE_POINT_SIZE: usize = 1_500;
/// A `#[deterministic]` grammar would rather be large than be refused. It gets this many times the [`BASE_ROOM`].
const DETERMINISTIC_ROOM: usize = 16;
/// The same for the other two. With more, it would take many seconds to refuse a grammar whose threads grow without
/// end.
const DETERMINISTIC_GROWTH: usize = 4;
/// How many threads may be looked at for each option of room, those of attempts that fail included.
const WORK_PER_OPTION: usize = 40;

/// The function that a point lies in.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope {
    pub rule: RuleId,
    /// The tokens that can come after it.
    pub follow: Tokens,
}

impl Scope {
    pub fn of(plain: &Form, sets: &Sets, id: NonterminalId) -> Self {
        Self { rule: plain[id].rule, follow: sets.follow[id].clone() }
    }
}

/// What a shared start is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// To read what some options have in common.
    Share,
    /// To see inside the rules that they call.
    Open,
}

/// A point that has no options yet.
struct Job {
    point: NonterminalId,
    trail: Trail,
}

pub struct Sharer<'a> {
    pub grammar: &'a Grammar,
    pub plain: &'a Form,
    pub sets: &'a Sets,
    pub ways: Ways<'a>,
    pub parses: Parses,
    pub caution: &'a Caution,
    pub unclear: &'a Unclear,
    /// See [`Unclear::ends`].
    pub unclear_ends: IdVec<NonterminalId, Tokens>,
    /// The rules that can build something, or end, before they have read a token.
    pub can_reduce_first: BitSet<NonterminalId>,
    pub ranked: Ranked,
    /// For each rule, the tokens before which it cannot be called. See `roots::open_ends`.
    open_ends: IdVec<NonterminalId, Tokens>,

    pub form: Form,
    pub origins: Origins,
    pub common_calls: CommonCalls,
    /// See [`Unclear::learn`].
    pub hidden_choices: TokensByRule,
    /// The points that must not be written out in their users.
    pub kept_points: BitSet<NonterminalId>,
    pub kernels: Kernels,
    points: SortedMap<(Vec<Vec<Symbol>>, Scope), NonterminalId>,
    jobs: Vec<Job>,
    room: usize,
    work_left: usize,
    /// If the threads of one point have more symbols than this, they are taken to grow without end.
    max_point_size: usize,
}

struct Options {
    options: Vec<Vec<Symbol>>,
    /// Whether the threads part ways where neither the next token nor the author chooses. That is an LR(1) conflict.
    is_split: bool,
    /// Whether they part ways where a level may choose.
    is_ranked: bool,
}

/// An option in the making.
struct Draft {
    symbols: Vec<Symbol>,
    /// The tokens for which it is meant, and those that it could go on with if it had no test.
    tokens: Tokens,
    viable: Tokens,
}

impl<'a> Sharer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        plain: &'a Form,
        sets: &'a Sets,
        parses: Parses,
        caution: &'a Caution,
        unclear: &'a Unclear,
        open_ends: IdVec<NonterminalId, Tokens>,
    ) -> Self {
        let (factor, growth) =
            if grammar.settings.is_deterministic { (DETERMINISTIC_ROOM, DETERMINISTIC_GROWTH) } else { (1, 1) };
        let room = factor * BASE_ROOM + growth * ROOM_PER_SYMBOL * plain.size();
        Self {
            grammar,
            plain,
            sets,
            ways: Ways::new(plain, sets),
            parses,
            caution,
            unclear,
            unclear_ends: unclear.ends(plain, sets),
            can_reduce_first: can_reduce_first(plain, sets),
            ranked: Ranked::new(plain, sets),
            open_ends,
            form: plain.clone(),
            origins: plain.nonterminals.fill(Vec::new()),
            common_calls: CommonCalls::new(),
            hidden_choices: TokensByRule::default(),
            kept_points: BitSet::default(),
            kernels: Kernels::default(),
            points: SortedMap::new(),
            jobs: Vec::new(),
            room,
            max_point_size: growth * BASE_POINT_SIZE + plain.size(),
            work_left: room * WORK_PER_OPTION,
        }
    }

    /// The point for `threads` with all that it leads to, unless that is too large or does not serve the `aim`.
    pub fn attempt(&mut self, scope: Scope, threads: Vec<Vec<Symbol>>, aim: Aim) -> Option<NonterminalId> {
        let (count, room) = (self.form.nonterminals.len(), self.room);
        let (mut splits, mut is_futile, mut is_needed) = (0, false, self.grammar.settings.is_deterministic);
        let root = self.point(&scope, threads, Trail::default());
        while self.has_room()
            && !is_futile
            && let Some(job) = self.jobs.pop()
        {
            let Options { options, is_split, is_ranked } = self.options(&scope, &job);
            self.room = self.room.saturating_sub(options.len());
            self.form[job.point].options = options;
            is_needed |= is_ranked;
            splits += usize::from(is_split);
            let is_endless = self.origins[job.point].iter().map(Vec::len).sum::<usize>() > self.max_point_size;
            is_futile = is_endless || !is_needed && is_futile_at(room - self.room, splits);
        }
        let is_common = |id: NonterminalId| self.origins[id].len() > 1 || self.form[id].role == Role::Dispatch;
        let mut next = self.form[root].options.iter().filter_map(|option| option.last()?.continuation());
        if self.has_room() && !is_futile && (aim == Aim::Open || next.any(is_common)) {
            return Some(root);
        }
        self.jobs.clear();
        self.room = room;
        self.form.nonterminals.truncate(count);
        self.origins.truncate(count);
        self.points.retain(|_, point| point.index() < count);
        self.kept_points = self.kept_points.and(&BitSet::all(count));
        self.kernels.forget_from(count);
        self.form.kernel_exits.retain(|kernel, _| kernel.index() < count);
        None
    }

    pub fn has_room(&self) -> bool {
        self.room > 0 && self.work_left > 0
    }

    pub fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    pub fn viable(&self, scope: &Scope, symbols: &[Symbol]) -> Tokens {
        self.sets.start_of(&self.form, symbols).viable(&scope.follow)
    }

    /// Whether `callee` could not tell where it ends, if `rest` came after a call of it.
    pub fn must_open(&self, callee: NonterminalId, rest: &[Symbol]) -> bool {
        let tokens = &self.open_ends[callee];
        !tokens.is_empty() && self.reads_before_reducing(rest, tokens) || self.hides_weights(callee, &[rest])
    }

    fn reads_before_reducing(&self, symbols: &[Symbol], tokens: &Tokens) -> bool {
        for (index, &symbol) in left_edge(symbols, &self.sets.nullable).iter().enumerate() {
            match symbol {
                Symbol::Reduce(_) | Symbol::Exit(_) => return false,
                Symbol::Goto(rest) => {
                    let with_rest = |option: &Vec<Symbol>| [option, &symbols[index + 1..]].concat();
                    return self.plain[rest]
                        .options
                        .iter()
                        .any(|it| self.reads_before_reducing(&with_rest(it), tokens));
                }
                _ if tokens.iter().any(|token| self.sets.reads(&self.form, symbol, token)) => return true,
                _ => {}
            }
        }
        false
    }

    pub fn add_nonterminal(&mut self, scope: &Scope, role: Role, origins: Vec<Vec<Symbol>>) -> NonterminalId {
        self.origins.push(origins);
        self.form.nonterminals.push(Nonterminal { rule: scope.rule, role, is_greedy: false, options: Vec::new() })
    }

    pub fn known_point(&self, scope: &Scope, threads: &[Vec<Symbol>]) -> Option<NonterminalId> {
        self.points.get(&(threads.to_vec(), scope.clone())).copied()
    }

    pub fn point(&mut self, scope: &Scope, threads: Vec<Vec<Symbol>>, trail: Trail) -> NonterminalId {
        if let Some(known) = self.known_point(scope, &threads) {
            return known;
        }
        let point = self.add_nonterminal(scope, Role::Shared, threads.clone());
        self.points.insert((threads, scope.clone()), point);
        self.jobs.push(Job { point, trail });
        point
    }

    fn options(&mut self, scope: &Scope, job: &Job) -> Options {
        let sequences = self.origins[job.point].clone();
        if let [only] = &sequences[..]
            && let Some(option) = self.plain_descent(scope, only, job.trail)
        {
            return Options { options: vec![option], is_split: false, is_ranked: false };
        }
        let threads = self.expand(scope, &sequences);
        let mut all = Tokens::default();
        for thread in &threads {
            all.insert_all(&thread.tokens);
        }
        let mut drafts: Vec<Draft> = Vec::new();
        let (mut is_split, mut is_ranked) = (false, false);
        for class in
            all.classes(threads.iter().map(|thread| &thread.tokens).chain([&self.unclear.in_function(scope.rule)]))
        {
            self.spend(1);
            let open = Vec::from_iter(threads.iter().filter(|thread| thread.tokens.intersects(&class)));
            // The options for one class must stay in their order.
            let mut earliest = 0;
            self.spend(threads.len() / 4);
            let groups = self.group_by_action(scope, &open, &class);
            if groups.len() > 1 {
                *if self.is_settled_by_author(&open, &class) { &mut is_ranked } else { &mut is_split } = true;
            }
            for group in groups {
                let (symbols, viable) = match group.kind {
                    GroupKind::AtLeast(loosest) => {
                        (self.overlapping(scope, &group, loosest, &class, job.trail), class.clone())
                    }
                    _ => self.option_for(scope, &threads, &group, job.trail),
                };
                let known = drafts[earliest..].iter().position(|draft| draft.symbols == symbols);
                let index = known.map_or(drafts.len(), |offset| earliest + offset);
                if known.is_none() {
                    drafts.push(Draft { symbols, tokens: Tokens::default(), viable });
                }
                drafts[index].tokens.insert_all(&class);
                earliest = index + 1;
            }
        }
        if drafts.is_empty() {
            // Only tests that nothing passes lead here. The threads stay as they are, and fail at run time.
            let failing = [vec![self.form.test(Tokens::default())], self.without_choices(&sequences[0])].concat();
            return Options { options: vec![failing], is_split, is_ranked };
        }
        let option = |draft: Draft| {
            let test = (!draft.viable.is_subset_of(&draft.tokens)).then(|| self.form.test(draft.tokens));
            test.into_iter().chain(draft.symbols).collect()
        };
        Options { options: drafts.into_iter().map(option).collect(), is_split, is_ranked }
    }

    /// One sentential form of `symbols` with no `Goto` in its middle.
    fn without_choices(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let mut symbols = symbols.to_vec();
        while let Some(at) = symbols.iter().position(|symbol| symbol.continuation().is_some()) {
            let id = symbols[at].target().expect("it is a goto");
            let is_tail = self.plain[id].role.is_tail();
            symbols.splice(at..=at, if is_tail { vec![Symbol::call(id)] } else { self.plain[id].options[0].clone() });
        }
        symbols
    }

    /// The option for a thread that is alone: its symbols, up to one that must be opened. `None` if that is the first.
    fn plain_descent(&mut self, scope: &Scope, thread: &[Symbol], trail: Trail) -> Option<Vec<Symbol>> {
        let mut option = Vec::new();
        for (index, &symbol) in thread.iter().enumerate() {
            let rest = &thread[index + 1..];
            let step = match symbol {
                Symbol::Goto(_) if rest.is_empty() => Some(symbol),
                Symbol::Goto(tail) if !self.plain[tail].role.is_tail() => None,
                Symbol::Goto(callee) | Symbol::Call(callee, _) => {
                    (!self.must_open(callee, rest)).then_some(Symbol::call(callee))
                }
                _ => Some(symbol),
            };
            match step {
                Some(step) => option.push(step),
                None if option.iter().all(|it| matches!(it, Symbol::Test(_) | Symbol::Operator(_))) => return None,
                None => {
                    let onward = vec![thread[index..].to_vec()];
                    let has_just_read = !thread[index - 1].is_silent();
                    let next = if has_just_read {
                        self.after_reading(scope, onward, trail)
                    } else {
                        self.after_reducing(scope, onward, trail)
                    };
                    return Some([option, next].concat());
                }
            }
        }
        Some(option)
    }

    /// Notes that several threads call `callee` together, and go on with `onward`.
    pub fn note_common_call(&mut self, scope: &Scope, callee: RuleId, onward: &[Vec<Symbol>]) {
        for symbols in onward {
            let follow = self.viable(scope, symbols);
            self.common_calls.get_or_insert_with((scope.rule, callee), Tokens::default).insert_all(&follow);
        }
    }

    /// The option for a group that overlaps with others. It has a point of its own, whose origins show `decide` that.
    fn overlapping(
        &mut self,
        scope: &Scope,
        group: &Group,
        loosest: Option<Operator>,
        class: &Tokens,
        trail: Trail,
    ) -> Vec<Symbol> {
        let test = self.form.test(class.clone());
        let threads = group.threads.iter().map(|thread| [&[test], &thread.symbols[..]].concat()).collect();
        let point = self.point(scope, threads, trail);
        self.kept_points.insert(point);
        loosest.map(Symbol::Operator).into_iter().chain([Symbol::Goto(point)]).collect()
    }

    /// The option for `group`, and the tokens that it could go on with.
    fn option_for(
        &mut self,
        scope: &Scope,
        all: &[Thread],
        Group { threads: group, kind }: &Group,
        trail: Trail,
    ) -> (Vec<Symbol>, Tokens) {
        let first = group[0];
        let operator = first.operator.filter(|_| group.iter().all(|thread| thread.operator == first.operator));
        let mut symbols = Vec::from_iter(operator.map(Symbol::Operator));
        let is_reading = matches!(first.action(), Some(Symbol::Token(_) | Symbol::Call(..)));
        // A reduction reads nothing, so the next point can tell the threads apart just as well, for all classes at
        // once.
        let is_alike = |thread: &&Thread| thread.action() == first.action() && thread.operator == first.operator;
        let takes_all = !is_reading && *kind == GroupKind::Whole && group.iter().all(is_alike);
        let group = if takes_all { all.iter().filter(is_alike).collect() } else { group.to_vec() };

        let (mut viable, mut onward) = (Tokens::default(), Vec::new());
        for thread in &group {
            let own = self.viable(scope, &thread.symbols);
            let is_limited = !is_reading && group.len() > 1 && !own.is_subset_of(&thread.tokens);
            let test = is_limited.then(|| self.form.test(thread.tokens.clone()));
            let rest = Vec::from_iter(test.into_iter().chain(thread.symbols.iter().skip(1).copied()));
            if self.parses == Parses::All || !onward.contains(&rest) {
                onward.push(rest);
            }
            viable.insert_all(&own);
        }
        match first.action() {
            None => {}
            Some(exit @ Symbol::Exit(_)) => symbols.push(exit),
            Some(_) if onward.len() == 1 => {
                symbols.push(Symbol::Goto(self.point(scope, vec![first.symbols.clone()], trail)))
            }
            Some(action) if is_reading => {
                if let Symbol::Call(callee, _) = action {
                    self.note_common_call(scope, self.plain[callee].rule, &onward);
                }
                symbols.push(action);
                symbols.extend(self.after_reading(scope, onward, trail));
            }
            Some(action) => {
                symbols.push(action);
                symbols.extend(self.after_reducing(scope, onward, trail));
            }
        }
        (symbols, viable)
    }
}

/// A large shared start that keeps running into conflicts only puts the search off, at a high price in code.
fn is_futile_at(options: usize, splits: usize) -> bool {
    options > 60 && splits > 3 + options / 100
}

fn can_reduce_first(plain: &Form, sets: &Sets) -> BitSet<NonterminalId> {
    let mut ids = Vec::from_iter(plain.nonterminals.ids());
    sort_by_key(&mut ids, |&id| sets.height[id]);
    let mut found = BitSet::default();
    for id in ids {
        let reduces_first = |option: &Vec<Symbol>| match option
            .iter()
            .find(|symbol| !matches!(symbol, Symbol::Test(_) | Symbol::Operator(_)))
        {
            Some(Symbol::Token(_)) => false,
            Some(Symbol::Call(first, _) | Symbol::Goto(first)) => found.contains(*first),
            _ => true,
        };
        if plain[id].options.iter().any(reduces_first) {
            found.insert(id);
        }
    }
    found
}
