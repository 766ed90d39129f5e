//! Moves a test of the next token out of the way of left recursion.
//!
//! The test must see the first token of the whole operand, which is read long before the alternative is chosen. So it
//! goes into a copy of the operand, and on down to the alternatives that are not left-recursive:
//!
//! ```text
//! e = !"{" e "+" t | t          e   = e.1 "+" t | t
//!                               e.1 = e.1 "+" t | !"{" t
//! ```

use crate::form::{Form, NonterminalId, Role, Symbol, Tokens, left_edge};
use crate::graph;
use crate::ids::{Id, IdVec};
use crate::sorted::SortedMap;

/// Tests could be combined in exponentially many ways, so only this many copies are made.
const MAX_COPIES: usize = 1_000;

/// Gives a rule in which a test still stands before left recursion, if there is one.
pub fn move_tests_inward(form: &mut Form) -> Result<(), NonterminalId> {
    if form.token_sets.values().is_empty() {
        return Ok(());
    }
    let source = form.clone();
    let mut mover =
        Mover { loop_of: left_loops(form), source: &source, copies: SortedMap::new(), unfilled: Vec::new() };
    for (id, nonterminal) in source.live() {
        form[id].options =
            nonterminal.options.iter().map(|option| mover.guard(form, id, option, &source.all_tokens)).collect();
    }
    while let Some((copy, original, tokens)) = mover.unfilled.pop() {
        if mover.copies.len() > MAX_COPIES {
            return Err(original);
        }
        form[copy].options =
            source[original].options.iter().map(|it| mover.guard(form, original, it, &tokens)).collect();
    }
    hidden_test(form).map_or(Ok(()), Err)
}

fn left_loops(form: &Form) -> IdVec<NonterminalId, usize> {
    let nullable = form.nullable();
    graph::components(&form.graph(|option| left_edge(option, &nullable))).of
}

/// A rule in which a test stands before left recursion together with, or inside, something that may be empty.
fn hidden_test(form: &Form) -> Option<NonterminalId> {
    let (nullable, loop_of) = (form.nullable(), left_loops(form));
    let is_empty = |option: &&Vec<Symbol>| option.iter().all(|symbol| symbol.is_nullable(&nullable));
    let mut users = form.nonterminals.fill(Vec::new());
    let mut tested = Vec::new();
    for (id, nonterminal) in form.live() {
        for symbol in nonterminal.options.iter().filter(is_empty).flatten() {
            tested.extend(matches!(symbol, Symbol::Test(_)).then_some(id));
            symbol.callee().into_iter().for_each(|callee| users[callee].push(id));
        }
    }
    let tested = graph::reachable(&users, tested);
    let hides_test = |id: NonterminalId, option: &[Symbol]| {
        let edge = left_edge(option, &nullable);
        let recursion = edge.iter().rposition(|symbol| symbol.callee().is_some_and(|it| loop_of[it] == loop_of[id]));
        let is_test = |symbol: &Symbol| {
            matches!(symbol, Symbol::Test(_)) || symbol.callee().is_some_and(|it| tested.contains(it))
        };
        edge[..recursion.unwrap_or(0)].iter().any(is_test)
    };
    form.live().find(|(id, nonterminal)| nonterminal.options.iter().any(|it| hides_test(*id, it))).map(|(id, _)| id)
}

struct Mover<'a> {
    source: &'a Form,
    loop_of: IdVec<NonterminalId, usize>,
    copies: SortedMap<(NonterminalId, Tokens), NonterminalId>,
    /// The copies that have no options yet, each with its original and its tokens.
    unfilled: Vec<(NonterminalId, NonterminalId, Tokens)>,
}

impl Mover<'_> {
    /// `option` of `owner`, for when the next token must be one of `tokens`.
    fn guard(&mut self, form: &mut Form, owner: NonterminalId, mut option: &[Symbol], tokens: &Tokens) -> Vec<Symbol> {
        let mut tokens = tokens.clone();
        while let [Symbol::Test(set), rest @ ..] = option {
            (tokens, option) = (tokens.and(&self.source.token_sets[*set]), rest);
        }
        match option {
            _ if tokens == self.source.all_tokens => option.to_vec(),
            [Symbol::Call(first, _), rest @ ..] if self.loop_of[*first] == self.loop_of[owner] => {
                debug_assert!(first.index() < self.source.nonterminals.len(), "only originals are copied");
                let copy = *self.copies.get_or_insert_with((*first, tokens.clone()), || {
                    let copy = form.derive(*first, Role::Copy, Vec::new());
                    self.unfilled.push((copy, *first, tokens));
                    copy
                });
                [&[Symbol::call(copy)], rest].concat()
            }
            _ => [&[form.test(tokens)], option].concat(),
        }
    }
}
