//! Short inputs that lead to a choice.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::decide::sets::Sets;
use crate::form::{Form, Nonterminal, NonterminalId, Site, Symbol};
use crate::ids::IdVec;
use crate::model::TokenId;
use crate::sorted::SortedMap;

/// An example shows at most this many tokens before the choice.
const EXAMPLE_LENGTH: usize = 30;

/// The shortest inputs that lead to each choice.
pub struct Examples<'a> {
    pub form: &'a Form,
    sets: &'a Sets,
    /// The length of each nonterminal's shortest sentence, and the option that gives it.
    shortest: IdVec<NonterminalId, (u64, usize)>,
    /// The use through which each nonterminal is reached after the fewest tokens.
    nearest: IdVec<NonterminalId, Option<Site>>,
}

impl<'a> Examples<'a> {
    pub fn new(form: &'a Form, sets: &'a Sets) -> Self {
        let (shortest, nearest) = (form.nonterminals.fill((u64::MAX, 0)), form.nonterminals.fill(None));
        let mut examples = Self { form, sets, shortest, nearest };
        examples.find_shortest();
        examples.find_nearest();
        examples
    }

    fn length(&self, symbols: &[Symbol]) -> u64 {
        let length = |symbol: &Symbol| {
            symbol.target().map_or(u64::from(matches!(symbol, Symbol::Token(_))), |id| self.shortest[id].0)
        };
        symbols.iter().map(length).fold(0, u64::saturating_add)
    }

    fn find_shortest(&mut self) {
        let options =
            |(id, nonterminal): (_, &Nonterminal)| (0..nonterminal.options.len()).map(move |option| (id, option));
        let mut work: VecDeque<_> = self.form.live().flat_map(options).collect();
        while let Some((id, option)) = work.pop_front() {
            let length = self.length(&self.form[id].options[option]);
            if length < self.shortest[id].0 {
                self.shortest[id] = (length, option);
                work.extend(self.sets.uses[id].iter().map(|site| (site.owner, site.option)));
            }
        }
    }

    fn find_nearest(&mut self) {
        let mut is_done = self.form.nonterminals.fill(false);
        let mut work: BinaryHeap<_> = self.form.starts.iter().map(|&start| Reverse((0, start, None))).collect();
        while let Some(Reverse((distance, owner, site))) = work.pop() {
            if std::mem::replace(&mut is_done[owner], true) {
                continue;
            }
            self.nearest[owner] = site;
            for (option, symbols) in self.form[owner].options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    let distance = self.length(&symbols[..index]).saturating_add(distance);
                    work.extend(
                        symbol.target().map(|target| Reverse((distance, target, Some(Site { owner, option, index })))),
                    );
                }
            }
        }
    }

    /// The uses that lead from a place where `token` can come next down to `id`, innermost first.
    fn followed_by(&self, id: NonterminalId, token: TokenId) -> Vec<Site> {
        let (mut below, mut work) = (SortedMap::new(), BinaryHeap::from([Reverse((0, id, None))]));
        while let Some(Reverse((distance, inner, way_down))) = work.pop() {
            if below.contains_key(&inner) {
                continue;
            }
            below.insert(inner, way_down);
            for &site in &self.sets.uses[inner] {
                let rest = &site.onward(self.form)[1..];
                let before_itself = rest.split(|symbol| symbol.target() == Some(id)).next().unwrap_or(rest);
                if self.sets.start_of(self.form, before_itself).reads.contains(token) {
                    let step = |site: &Site| below[&site.onward(self.form)[0].target()?];
                    let mut path: Vec<_> = std::iter::successors(Some(site), step).collect();
                    path.reverse();
                    return path;
                }
                if rest.iter().all(|symbol| symbol.is_nullable(&self.sets.nullable)) {
                    let before = self.length(&self.form[site.owner].options[site.option][..site.index]);
                    work.push(Reverse((before.saturating_add(distance), site.owner, Some(site))));
                }
            }
        }
        Vec::new()
    }

    /// The last tokens of an input that leads to `id`, where `follower` can come after it, and whether there are more.
    pub fn before(&self, id: NonterminalId, follower: Option<TokenId>) -> (Vec<TokenId>, bool) {
        let path = follower.map_or_else(Vec::new, |token| self.followed_by(id, token));
        let outermost = path.last().map_or(id, |site| site.owner);
        let mut tokens = Vec::new();
        for site in
            path.into_iter().chain(std::iter::successors(self.nearest[outermost], |site| self.nearest[site.owner]))
        {
            let mut work = self.form[site.owner].options[site.option][..site.index].to_vec();
            while let Some(symbol) = work.pop() {
                match (symbol, symbol.target()) {
                    (Symbol::Token(_), _) if tokens.len() == EXAMPLE_LENGTH => {
                        tokens.reverse();
                        return (tokens, true);
                    }
                    (Symbol::Token(token), _) => tokens.push(token),
                    (_, Some(inner)) if (1..u64::MAX).contains(&self.shortest[inner].0) => {
                        work.extend(&self.form[inner].options[self.shortest[inner].1]);
                    }
                    _ => {}
                }
            }
        }
        tokens.reverse();
        (tokens, false)
    }
}
