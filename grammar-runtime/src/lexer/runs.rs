//! Reading several bytes in one step.

/// A word with `byte` in each of its eight places.
pub(super) const fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The first place from `at` whose byte is less than `below` or among `stops`, or else the end of the input.
///
/// This passes over the body of a string or a comment a word at a time. All the given bytes are ASCII.
#[inline]
pub fn run_until<const N: usize>(bytes: &[u8], mut at: usize, below: u8, stops: [u8; N]) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        // A byte that is too small borrows, which sets its top bit. The borrow can only spoil later bytes.
        let mut borrows = word.wrapping_sub(spread(below));
        for stop in stops {
            borrows |= (word ^ spread(stop)).wrapping_sub(spread(1));
        }
        let found = borrows & !word & spread(0x80);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|&byte| byte >= below && stops.iter().all(|&stop| stop != byte)) {
        at += 1;
    }
    at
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

    #[test]
    fn a_run_ends_at_its_first_stop_whatever_stands_around_it() {
        for filler in [b' ', b'!', b'#', b']', 0x7F, 0x80, 0xA2, 0xDC, 0xFF] {
            for byte in 0..=u8::MAX {
                for place in 1..20 {
                    let mut bytes = [filler; 20];
                    bytes[place] = byte;
                    let expected = if matches!(byte, ..b' ' | b'"' | b'\\') { place } else { 20 };
                    assert_eq!(run_until(&bytes, 1, b' ', [b'"', b'\\']), expected);
                    assert_eq!(run_until(&bytes, 1, 0, [b'\n']), if byte == b'\n' { place } else { 20 });
                }
            }
        }
    }
}
