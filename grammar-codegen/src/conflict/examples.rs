//! Short inputs that lead to a choice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::{Shortest, TOO_LONG};
use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Site};
use crate::model::{Grammar, TokenId};
use crate::sorted::SortedMap;

/// An example shows at most this many tokens before the choice.
const EXAMPLE_LENGTH: usize = 12;

/// The shortest inputs that lead to each choice.
pub struct Examples<'a> {
    pub form: &'a Form,
    sets: &'a Sets,
    shortest: Shortest<'a>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &Grammar, form: &'a Form, sets: &'a Sets) -> Self {
        Self { form, sets, shortest: Shortest::new(grammar, form, sets) }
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
                    let before = self.shortest.length_before(site);
                    work.push(Reverse((before.saturating_add(distance), site.owner, Some(site))));
                }
            }
        }
        Vec::new()
    }

    /// The last tokens of an input that leads to `id`, where `follower` can come after it, and whether there are more.
    pub fn before(&self, id: NonterminalId, follower: Option<TokenId>) -> (Vec<TokenId>, bool) {
        let mut path = follower.map_or_else(Vec::new, |token| self.followed_by(id, token));
        let mut outermost = path.last().map_or(id, |site| site.owner);
        while let (Some(site), _) = self.shortest.surroundings[outermost] {
            path.push(site);
            outermost = site.owner;
        }
        let mut is_cut = !self.form.starts.contains(&outermost);
        let mut tokens = Vec::new();
        for &site in path.iter().rev() {
            self.shortest.spell_before(site, &mut tokens);
            if self.shortest.length_before(site) >= TOO_LONG {
                tokens.clear();
                is_cut = true;
            }
        }
        let hidden = tokens.len().saturating_sub(EXAMPLE_LENGTH);
        (tokens.split_off(hidden), is_cut || hidden > 0)
    }
}
