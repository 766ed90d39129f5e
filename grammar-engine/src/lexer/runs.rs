//! Reading several bytes in one step.
//!
//! A loop over single bytes ends in a branch that is mispredicted whenever tokens vary in length. These functions
//! compute the length from a word of eight bytes instead. Those that pass over something return the place after it.

/// A word with `byte` in each of its eight places.
pub(super) const fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Passes over the bytes of `blanks`.
///
/// Between two tokens there is mostly nothing or one space, which costs least a byte at a time. Anything longer is
/// mostly indentation, which is compared a word at a time if `blanks` has the space.
#[inline(always)]
pub fn pass_blanks(bytes: &[u8], at: usize, blanks: &[bool; 256]) -> usize {
    if !is_in(bytes, at, blanks) {
        at
    } else if !is_in(bytes, at + 1, blanks) {
        at + 1
    } else {
        pass_indentation(bytes, at + 1, blanks)
    }
}

#[inline(never)]
fn pass_indentation(bytes: &[u8], mut at: usize, blanks: &[bool; 256]) -> usize {
    while is_in(bytes, at, blanks) {
        at = if blanks[usize::from(b' ')] { pass_spaces(bytes, at + 1) } else { at + 1 };
    }
    at
}

#[inline(always)]
pub(crate) fn pass_spaces(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| word ^ spread(b' '))
}

#[inline]
fn is_in(bytes: &[u8], at: usize, set: &[bool; 256]) -> bool {
    at < bytes.len() && set[usize::from(bytes[at])]
}

/// Passes over all bytes but those less than `below` or among `stops`, as in the body of a string or a comment.
///
/// All the given bytes are ASCII.
#[inline(always)]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, below: u8, stops: [u8; N]) -> usize {
    run(
        bytes,
        at,
        #[inline(always)]
        |word| flag_stops(word, below, stops),
    )
}

#[inline(always)]
fn flag_stops<const N: usize>(word: u64, below: u8, stops: [u8; N]) -> u64 {
    // A byte that is too small borrows, which sets its top bit. The borrow can only spoil later bytes.
    let mut borrows = word.wrapping_sub(spread(below));
    for stop in stops {
        borrows |= (word ^ spread(stop)).wrapping_sub(spread(1));
    }
    borrows & !word & spread(0x80)
}

/// Passes over the bytes of any set, such as the rest of a name.
#[inline(always)]
pub fn run_in_set(bytes: &[u8], mut at: usize, set: &[bool; 256]) -> usize {
    while let Some(chunk) = chunk_at(bytes, at) {
        let mut members = 0;
        for (place, &byte) in chunk.iter().enumerate() {
            members |= u32::from(set[usize::from(byte)]) << place;
        }
        if members != 0xFF {
            return at + members.trailing_ones() as usize;
        }
        at += 8;
    }
    while is_in(bytes, at, set) {
        at += 1;
    }
    at
}

/// `flag_stops` leaves zero the bytes of a word that come before its first stop, and not that one.
#[inline(always)]
fn run(bytes: &[u8], mut at: usize, flag_stops: impl Fn(u64) -> u64) -> usize {
    while let Some(chunk) = chunk_at(bytes, at) {
        let stops = flag_stops(u64::from_le_bytes(*chunk));
        if stops != 0 {
            return at + first_flagged(stops);
        }
        at += 8;
    }
    bytes.len().min(at + first_flagged(flag_stops(last_word(bytes, at))))
}

#[inline]
pub(super) fn chunk_at(bytes: &[u8], at: usize) -> Option<&[u8; 8]> {
    bytes.get(at..at.wrapping_add(8))?.first_chunk()
}

/// The fewer than eight bytes from `at`, padded with zeros.
#[cold]
pub(super) fn last_word(bytes: &[u8], at: usize) -> u64 {
    bytes[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

#[inline]
fn first_flagged(word: u64) -> usize {
    word.trailing_zeros() as usize / 8
}

/// For each byte, whether it lies in one of the inclusive `ranges`.
pub const fn byte_table(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut table = [false; 256];
    while let [(first, last), rest @ ..] = ranges {
        let mut byte = *first as usize;
        while byte <= *last as usize {
            table[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    table
}

/// Whether `text` stands at `at`.
#[inline]
pub fn has_text<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(text)
}

/// Whether `text` stands at `at`, in any ASCII case.
#[inline]
pub fn has_text_in_any_case(bytes: &[u8], at: usize, text: &[u8]) -> bool {
    bytes.get(at..at + text.len()).is_some_and(|found| found.eq_ignore_ascii_case(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Puts every byte at every place in a run of members.
    fn check(is_member: impl Fn(u8) -> bool, run: impl Fn(&[u8], usize) -> usize) {
        let edges = (0..=u8::MAX).filter(|&byte| !is_member(byte.wrapping_sub(1)) || !is_member(byte.wrapping_add(1)));
        for filler in edges.chain([0, 0x7F, 0x80, 0xFF]).filter(|&byte| is_member(byte)) {
            for byte in 0..=u8::MAX {
                for place in 1..20 {
                    let mut bytes = [filler; 20];
                    bytes[place] = byte;
                    assert_eq!(run(&bytes, 1), if is_member(byte) { 20 } else { place }, "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn a_body_ends_at_its_first_stop() {
        check(|byte| !matches!(byte, ..b' ' | b'"' | b'\\'), |bytes, at| run_until(bytes, at, b' ', [b'"', b'\\']));
        check(|byte| byte != b'\n', |bytes, at| run_until(bytes, at, 0, [b'\n']));
        check(|byte| !byte.is_ascii(), |bytes, at| run_until(bytes, at, 0x80, []));
    }

    #[test]
    fn runs_and_blanks_end_at_the_first_byte_outside_their_set() {
        for set in [byte_table(&[(b'\t', b'\n'), (b' ', b' ')]), byte_table(&[(b'\t', b'\t'), (0x80, 0xFF)])] {
            check(|byte| set[usize::from(byte)], |bytes, at| run_in_set(bytes, at, &set));
            check(|byte| set[usize::from(byte)], |bytes, at| pass_blanks(bytes, at, &set));
        }
    }
}
