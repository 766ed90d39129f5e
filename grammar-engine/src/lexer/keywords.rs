//! Telling keywords from the other matches of a pattern, without a branch that depends on the text.

use super::runs::{chunk_at, last_word, spread};

/// A perfect hash table of keywords of at most eight bytes.
pub struct Keywords<const SLOTS: usize, const ENTRIES: usize> {
    /// A keyword's slot is the top bits of its word times this. `SLOTS` is a power of two, and at least two.
    pub multiplier: u64,
    /// Indices into `entries`.
    pub slots: [u8; SLOTS],
    /// Each keyword's word, length and kind.
    pub entries: [(u64, u8, u16); ENTRIES],
}

impl<const SLOTS: usize, const ENTRIES: usize> Keywords<SLOTS, ENTRIES> {
    /// The kind of the keyword with this word and length, or `otherwise`.
    #[inline]
    pub fn kind(&self, word: u64, length: usize, otherwise: u16) -> u16 {
        let slot = word.wrapping_mul(self.multiplier) >> (u64::BITS - SLOTS.ilog2());
        let (its_word, its_length, kind) = self.entries[usize::from(self.slots[slot as usize])];
        core::hint::select_unpredictable((its_word == word) & (usize::from(its_length) == length), kind, otherwise)
    }
}

/// The first eight of the `length` bytes at `start`, as a little-endian word padded with zeros. `length` is not 0.
#[inline]
pub fn first_word(bytes: &[u8], start: usize, length: usize) -> u64 {
    let word = chunk_at(bytes, start).map_or_else(|| last_word(bytes, start), |chunk| u64::from_le_bytes(*chunk));
    word & u64::MAX >> (64 - 8 * length.min(8))
}

/// The word with its ASCII letters in lower case.
#[inline]
pub fn fold_case(word: u64) -> u64 {
    let ascii = word & spread(0x7F);
    let (from_a, past_z) = (ascii + spread(0x80 - b'A'), ascii + spread(0x7F - b'Z'));
    word | (from_a & !past_z & !word & spread(0x80)) >> 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_changes_only_ascii_capitals() {
        for byte in 0..=u8::MAX {
            assert_eq!(fold_case(spread(byte)), spread(byte.to_ascii_lowercase()));
        }
    }

    #[test]
    fn a_word_holds_only_its_own_bytes() {
        assert_eq!(first_word(b" if x then y", 1, 2), u64::from_le_bytes(*b"if\0\0\0\0\0\0"));
        assert_eq!(first_word(b" if x", 1, 2), u64::from_le_bytes(*b"if\0\0\0\0\0\0"));
        assert_eq!(first_word(b"functions", 0, 9), u64::from_le_bytes(*b"function"));
    }
}
