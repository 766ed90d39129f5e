//! The name that a misspelt one was probably meant to be.

use std::fmt::{self, Display, Formatter};

/// Prints as the end of a message, or as nothing.
#[derive(Debug)]
pub struct Suggestion(Option<String>);

/// The first of the candidates that are closest to `name`, if that is close enough. Case counts for nothing.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Suggestion {
    nearest_among(name, &mut candidates.into_iter())
}

/// This is compiled once, and not for each caller.
fn nearest_among(name: &str, candidates: &mut dyn Iterator<Item = &str>) -> Suggestion {
    let wanted = letters(name);
    let limit = (wanted.len() + 1) / 3;
    let mut best = None;
    let mut least = limit + 1;
    for candidate in candidates {
        if candidate.len().abs_diff(name.len()) > limit {
            continue;
        }
        let distance = distance(&wanted, &letters(candidate));
        if distance < least {
            (best, least) = (Some(candidate), distance);
        }
    }
    Suggestion(best.map(str::to_owned))
}

fn letters(word: &str) -> Vec<char> {
    word.to_lowercase().chars().collect()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let (mut before_last, mut last) = (Vec::new(), Vec::from_iter(0..=b.len()));
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let plain = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            row.push(if is_swap { plain.min(before_last[j - 1] + 1) } else { plain });
        }
        before_last = std::mem::replace(&mut last, row);
    }
    last[b.len()]
}

impl Display for Suggestion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|name| write!(f, "; did you mean `{name}`?"))
    }
}
