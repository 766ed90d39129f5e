//! A shared start that nests needs a function of its own, or there would be no end of points.
//!
//! ```text
//! x = "(" x ")" "a" | "n" "a"        after `(`, the threads are    x ")" "a" ⟨x⟩ …   and   y ")" "b" ⟨y⟩ …
//! y = "(" y ")" "b" | "n" "b"
//! ```
//!
//! The *kernel* of a point is what is left of the alternatives that it is in the middle of, without what follows them.
//! As a function, it reads until one of those alternatives is complete, and tells its caller which.

use super::point::{Scope, Sharer};
use crate::decide::ways::Holder;
use crate::form::{Ending, Exit, NonterminalId, Reduce, Role, Symbol, Tokens};
use crate::ids::{Id, IdVec, define_id};
use crate::rewrite::Parses;
use crate::sorted::{Interner, SortedMap, SortedSet, sort_by_key};

define_id! {
    KernelId
}
define_id! {
    VisitId
}

/// A kernel that ends with tokens becomes a function once it has been written out this often.
const MAX_COPIES: usize = 3;

/// The last kernel on the way to a point.
pub type Trail = Option<VisitId>;

struct Visit {
    kernel: KernelId,
    /// The number of symbols in the threads of its point.
    length: usize,
    before: Trail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Moment {
    AfterReading,
    /// In `r = q q q "a" | "b"; q = r "a" r "b"` any number of `q`s can pile up before an `a` takes the last three.
    /// Each may be the start of an `r`, so `q` is never called, and the pile only shows once a `q` has been built.
    AfterReducing,
}

/// The alternative that ends a piece, and how many of its items the piece has.
type End = (Reduce, u32);

/// A thread, cut where the alternative that it is in the middle of ends.
struct Cut {
    inside: Vec<Symbol>,
    end: End,
    outside: Vec<Symbol>,
}

#[derive(Default)]
pub struct Kernels {
    known: Interner<KernelId, SortedSet<(Vec<Symbol>, End)>>,
    visits: IdVec<VisitId, Visit>,
    copies: SortedMap<KernelId, usize>,
    nesting: SortedSet<KernelId>,
    /// By its first point.
    functions: SortedMap<NonterminalId, NonterminalId>,
}

impl Kernels {
    /// Forgets the functions among the nonterminals from `count` on.
    pub fn forget_from(&mut self, count: usize) {
        self.functions.retain(|_, function| function.index() < count);
    }

    /// Whether `kernel` has come up more than `patience` times on the way here, with shorter threads.
    fn nests(&self, kernel: KernelId, length: usize, trail: Trail, patience: usize) -> bool {
        let visits = std::iter::successors(trail, |&visit| self.visits[visit].before).map(|id| &self.visits[id]);
        let mut earlier = visits.filter(|visit| visit.kernel == kernel && visit.length < length);
        self.nesting.contains(&kernel) || earlier.nth(patience).is_some()
    }
}

impl Sharer<'_> {
    /// The symbols that go on with `threads`, which have just read something.
    pub fn after_reading(&mut self, scope: &Scope, threads: Vec<Vec<Symbol>>, trail: Trail) -> Vec<Symbol> {
        self.go_on(scope, threads, trail, Moment::AfterReading)
    }

    /// The same for threads that have just built something.
    pub fn after_reducing(&mut self, scope: &Scope, threads: Vec<Vec<Symbol>>, trail: Trail) -> Vec<Symbol> {
        self.go_on(scope, threads, trail, Moment::AfterReducing)
    }

    fn go_on(&mut self, scope: &Scope, threads: Vec<Vec<Symbol>>, trail: Trail, moment: Moment) -> Vec<Symbol> {
        if let Some(known) = self.known_point(scope, &threads) {
            return vec![Symbol::Goto(known)];
        }
        let mut cuts = Vec::new();
        let can_cut = threads.iter().all(|thread| self.cut(thread, moment, &mut cuts));
        if !can_cut || cuts.iter().all(|cut| cut.inside.is_empty()) {
            return vec![Symbol::Goto(self.point(scope, threads, trail))];
        }
        let kernel = self.kernels.known.intern(cuts.iter().map(|cut| (cut.inside.clone(), cut.end)).collect());
        let length = threads.iter().map(Vec::len).max().unwrap_or(0);
        let is_careful = self.caution.is_careful(scope.rule)
            && self.caution.is_loose(scope.rule, &self.plain.all_tokens)
            && !threads.iter().any(|thread| self.is_ranked(scope, thread));
        // A kernel after a token serves most nesting, and is smaller, so it gets the first chance.
        let patience = usize::from(moment == Moment::AfterReducing);
        if self.kernels.nests(kernel, length, trail, patience) {
            self.kernels.nesting.insert(kernel);
            return if is_careful {
                self.one_at_a_time(scope, threads)
            } else {
                self.call_kernel(scope, kernel, cuts, trail)
            };
        }
        // A function hides its callers from an operand at its end, so only a closed kernel is made one for its size.
        let is_closed = cuts.iter().all(|cut| !matches!(cut.inside.last(), Some(Symbol::Call(..) | Symbol::Goto(_))));
        let is_long = cuts.iter().map(|cut| cut.inside.len()).sum::<usize>() > 2;
        let copies = self.kernels.copies.get_or_insert_with(kernel, || 0);
        *copies += 1;
        if *copies > MAX_COPIES && is_closed && is_long && !is_careful && moment == Moment::AfterReading {
            return self.call_kernel(scope, kernel, cuts, trail);
        }
        let trail = Some(self.kernels.visits.push(Visit { kernel, length, before: trail }));
        vec![Symbol::Goto(self.point(scope, threads, trail))]
    }

    /// Shares no further: a search will choose among the threads.
    fn one_at_a_time(&mut self, scope: &Scope, threads: Vec<Vec<Symbol>>) -> Vec<Symbol> {
        let choice = self.add_nonterminal(scope, Role::Shared, threads.clone());
        for thread in threads {
            let option = self.unopened(scope, thread);
            self.form[choice].options.push(option);
        }
        vec![Symbol::Goto(choice)]
    }

    /// An option for `thread` that calls all its rules.
    fn unopened(&mut self, scope: &Scope, mut thread: Vec<Symbol>) -> Vec<Symbol> {
        for index in 0..thread.len().saturating_sub(1) {
            match thread[index] {
                Symbol::Goto(tail) if self.plain[tail].role.is_tail() => thread[index] = Symbol::call(tail),
                Symbol::Goto(_) => {
                    let onward = thread.split_off(index);
                    thread.push(Symbol::Goto(self.point(scope, vec![onward], None)));
                    break;
                }
                _ => {}
            }
        }
        thread
    }

    fn call_kernel(&mut self, scope: &Scope, kernel: KernelId, cuts: Vec<Cut>, trail: Trail) -> Vec<Symbol> {
        self.common_calls.insert((scope.rule, scope.rule), self.plain.all_tokens.clone());
        let keys = exit_keys(&cuts);
        let distinct = SortedSet::from_iter(&keys);
        let (mut exits, mut dispatch) = (Vec::new(), Vec::new());
        for (index, &key @ &((reduce, values), _)) in distinct.iter().enumerate() {
            let (mut follow, mut onward) = (Tokens::default(), Vec::new());
            for (cut, _) in cuts.iter().zip(&keys).filter(|&(_, own)| own == key) {
                follow.insert_all(&self.viable(scope, &cut.outside));
                if self.parses == Parses::All || !onward.contains(&cut.outside) {
                    onward.push(cut.outside.clone());
                }
            }
            let weighed = if reduce.ending == Ending::Inherited { self.weights_by_token(&onward) } else { Vec::new() };
            exits.push(self.form.exits.intern(Exit { index, reduce, values, follow, onward: weighed }));
            dispatch.push(vec![Symbol::Goto(self.point(scope, onward, trail))]);
        }
        let mut threads = Vec::new();
        for (cut, key) in cuts.iter().zip(&keys) {
            let exit = Symbol::Exit(exits[distinct.partition_point(|&other| other < key)]);
            let thread = [&cut.inside[..], &[exit]].concat();
            if !threads.contains(&thread) {
                threads.push(thread);
            }
        }
        let trail = Some(self.kernels.visits.push(Visit { kernel, length: 0, before: None }));
        // Its threads all end with an exit, so they mean the same in any scope, and the first serves all later ones.
        let function = match self.kernels.function_of(&threads, &self.origins) {
            Some(function) => function,
            None => {
                let first = self.point(scope, threads, trail);
                let function = self.add_nonterminal(scope, Role::Kernel, Vec::new());
                self.form[function].options = vec![vec![Symbol::Goto(first)]];
                self.kernels.functions.insert(first, function);
                self.form.kernel_exits.insert(function, exits);
                function
            }
        };
        let after = self.add_nonterminal(scope, Role::Dispatch, Vec::new());
        self.form[after].options = dispatch;
        vec![Symbol::call(function), Symbol::Goto(after)]
    }

    /// Whether `thread` goes on after an operand in the middle of an alternative that has a level.
    pub fn is_after_middle(&self, thread: &[Symbol]) -> bool {
        let mut cuts = Vec::new();
        self.cut(thread, Moment::AfterReading, &mut cuts);
        cuts.iter()
            .any(|&Cut { end: (reduce, items_on), .. }| Holder { reduce, items_on }.middle(self.grammar).is_some())
    }

    /// Adds the ways to cut `thread`. Returns `false` if it is in the middle of no alternative.
    fn cut(&self, thread: &[Symbol], moment: Moment, cuts: &mut Vec<Cut>) -> bool {
        // The number of values that the thread has put on the stack.
        let mut height = 0;
        for (index, &symbol) in thread.iter().enumerate() {
            let reduce = match symbol {
                Symbol::Reduce(reduce) if reduce.arity > height => Some(reduce),
                Symbol::Exit(exit) => Some(self.form.exits[exit].reduce),
                Symbol::Skipped { depth, .. } if depth > height => {
                    thread[index..].iter().find_map(|&later| match later {
                        Symbol::Reduce(reduce) => Some(reduce),
                        _ => None,
                    })
                }
                _ => None,
            };
            if let Some(reduce) = reduce {
                cuts.push(Cut {
                    inside: thread[..index].to_vec(),
                    end: (reduce, height),
                    outside: thread[index..].to_vec(),
                });
                return true;
            }
            match (symbol, symbol.target().map(|target| self.plain[target].role)) {
                (_, Some(Role::Tail { .. })) if height > 0 => {}
                (_, Some(Role::Tail { .. })) if moment == Moment::AfterReading => return false,
                (Symbol::Call(..), Some(Role::After { .. })) if height > 0 => {}
                (
                    Symbol::Goto(rest) | Symbol::Call(rest, _),
                    Some(Role::Rest | Role::After { .. } | Role::Tail { .. }),
                ) => {
                    let mut options = Vec::from_iter(&self.plain[rest].options);
                    sort_by_key(&mut options, |option| matches!(option.first(), None | Some(Symbol::Reduce(_))));
                    let opened = |option: &Vec<Symbol>| crate::form::splice(thread, index, option);
                    return options.into_iter().all(|option| self.cut(&opened(option), moment, cuts));
                }
                (Symbol::Reduce(reduce), _) => height = height + 1 - reduce.arity,
                (Symbol::Token(_) | Symbol::Call(..) | Symbol::Skipped { .. }, _) => height += 1,
                _ => {}
            }
        }
        false
    }
}

impl Kernels {
    fn function_of(&self, threads: &[Vec<Symbol>], origins: &crate::decide::Origins) -> Option<NonterminalId> {
        self.functions.iter().find(|(first, _)| origins[**first] == threads).map(|(_, &function)| function)
    }
}

/// Cuts leave by the same exit if their keys are equal.
///
/// It is not enough that they end the same alternative. Greed and hidden left recursion make copies of one that read
/// other text, and a caller must not go on with the threads of a copy that has failed.
fn exit_keys(cuts: &[Cut]) -> Vec<(End, SortedSet<&[Symbol]>)> {
    let mut outsides = SortedMap::new();
    for cut in cuts {
        outsides.get_or_insert_with((cut.end, &cut.inside), SortedSet::new).insert(&cut.outside[..]);
    }
    cuts.iter().map(|cut| (cut.end, outsides[&(cut.end, &cut.inside)].clone())).collect()
}
