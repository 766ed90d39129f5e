//! Linked lists that share their older links, in one vector.

use alloc::vec;
use alloc::vec::Vec;

/// The newest link of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Chain(u32);

impl Chain {
    pub const EMPTY: Self = Self(u32::MAX);
}

/// Links are not freed until there are this many, and then whenever their number has doubled.
const FIRST_COLLECTION: usize = 1 << 12;

pub(super) struct Chains<T> {
    /// Each with the rest of its list, which lies before it.
    links: Vec<(T, Chain)>,
    next_collection: usize,
}

impl<T> Default for Chains<T> {
    fn default() -> Self {
        Self { links: Vec::new(), next_collection: FIRST_COLLECTION }
    }
}

impl<T: Copy> Chains<T> {
    pub fn clear(&mut self) {
        self.links.clear();
        self.next_collection = FIRST_COLLECTION;
    }

    #[inline]
    pub fn push(&mut self, value: T, rest: Chain) -> Chain {
        self.links.push((value, rest));
        Chain(self.links.len() as u32 - 1)
    }

    /// The newest value and the rest, unless `chain` is empty.
    #[inline]
    pub fn split(&self, chain: Chain) -> Option<(T, Chain)> {
        self.links.get(chain.0 as usize).copied()
    }

    pub fn is_due_for_collection(&self) -> bool {
        self.links.len() >= self.next_collection
    }

    /// Frees the links that none of `chains` has, and renumbers those.
    #[cold]
    pub fn keep_only(&mut self, chains: &mut [&mut Chain]) {
        let mut moved_to = vec![Chain::EMPTY; self.links.len()];
        for chain in chains.iter() {
            let mut link = **chain;
            while moved_to.get(link.0 as usize) == Some(&Chain::EMPTY) {
                moved_to[link.0 as usize] = link;
                link = self.links[link.0 as usize].1;
            }
        }
        let new_place =
            |moved_to: &[Chain], chain: Chain| moved_to.get(chain.0 as usize).copied().unwrap_or(Chain::EMPTY);
        let mut kept = 0;
        for index in 0..self.links.len() {
            if moved_to[index] != Chain::EMPTY {
                let (value, rest) = self.links[index];
                self.links[kept] = (value, new_place(&moved_to, rest));
                moved_to[index] = Chain(kept as u32);
                kept += 1;
            }
        }
        self.links.truncate(kept);
        self.next_collection = FIRST_COLLECTION.max(2 * kept);
        for chain in chains {
            **chain = new_place(&moved_to, **chain);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collecting_keeps_what_is_shared_and_frees_the_rest() {
        let mut chains = Chains::default();
        let common = chains.push('a', Chain::EMPTY);
        chains.push('x', common);
        let (mut first, mut second, mut empty) = (chains.push('b', common), chains.push('c', common), Chain::EMPTY);
        chains.keep_only(&mut [&mut first, &mut second, &mut empty]);

        let text = |chain| core::iter::successors(chains.split(chain), |&(_, rest)| chains.split(rest)).map(|it| it.0);
        assert!(text(first).eq(['b', 'a']) && text(second).eq(['c', 'a']) && text(empty).eq([]));
        assert_eq!(chains.links.len(), 3);
    }
}
