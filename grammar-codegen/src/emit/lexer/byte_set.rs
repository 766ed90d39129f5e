//! Sets of bytes, and the quickest code to test for one or to pass over a run of them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::statics::Statics;

/// Each stop costs a word-wide scan three more instructions for eight bytes.
const MAX_STOPS: u32 = 4;
/// Runs of so narrow a range are short, or are digits. An action then loops over those again, and the processor
/// predicts the end of its loop from the end of ours, so reading a word at a time gains nothing.
const FEW: u32 = 10;

/// Some ASCII bytes, and either all other bytes or none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet {
    pub ascii: u128,
    pub has_wide: bool,
}

impl ByteSet {
    pub const WIDE: Self = Self { ascii: 0, has_wide: true };

    pub fn ascii(ascii: u128) -> Self {
        Self { ascii, has_wide: false }
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, has_wide: self.has_wide || other.has_wide }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// A pattern for the bytes of a set that is not empty.
    pub fn pattern(self) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(first, last)| match (byte(first), byte(last)) {
            (only, _) if first == last => quote!(#only),
            (first, last) => quote!(#first..=#last),
        });
        quote!(#(#ranges)|*)
    }

    /// A statement that moves `at` past all the bytes of this set that stand there.
    pub fn run(self, statics: &mut Statics) -> TokenStream {
        let below = self.ascii.trailing_zeros();
        let stops = !self.ascii & u128::MAX.unbounded_shl(below);
        if self.has_wide && stops.count_ones() <= MAX_STOPS {
            let stops = (0..0x80).filter(|stop| stops >> stop & 1 == 1).map(byte);
            let below = Literal::u32_unsuffixed(below);
            quote!(at = rt::run_until(bytes, at, #below, [#(#stops),*]);)
        } else if !self.has_wide && self.ascii.count_ones() <= FEW && self.ranges().len() == 1 {
            let pattern = self.pattern();
            quote!(while let Some(#pattern) = bytes.get(at) { at += 1; })
        } else {
            let table = statics.byte_table(self);
            quote!(at = rt::run_in_set(bytes, at, &#table);)
        }
    }

    /// Inclusive and ascending.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let (mut ranges, mut rest) = (Vec::new(), self.ascii);
        while rest != 0 {
            let first = rest.trailing_zeros();
            let end = first + (rest >> first).trailing_ones();
            ranges.push((first as u8, (end - 1) as u8));
            rest &= u128::MAX.unbounded_shl(end);
        }
        match ranges.last_mut() {
            Some((_, last @ 0x7F)) if self.has_wide => *last = u8::MAX,
            _ => ranges.extend(self.has_wide.then_some((0x80, u8::MAX))),
        }
        ranges
    }
}

pub fn byte(byte: u8) -> Literal {
    Literal::byte_character(byte)
}
