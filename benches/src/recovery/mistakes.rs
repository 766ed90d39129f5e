//! Broken copies of valid files.

use std::ops::Range;

use fastrand::Rng;

use super::lua;

/// A file must have this many tokens for each of several mistakes.
const TOKENS_PER_MISTAKE: usize = 100;
/// Some edits leave a file valid. So many are tried for one that does not.
const TRIES: usize = 20;

pub struct Valid<'a> {
    pub text: &'a str,
    tokens: Vec<Range<usize>>,
}

impl<'a> Valid<'a> {
    /// `None` if the text is not Lua, or has no tokens.
    pub fn new(text: &'a str) -> Option<Self> {
        let tree = lua::chunk(text).ok()?;
        let tokens = Vec::from_iter(tree.descendants().filter(|node| node.rule().is_none()).map(|leaf| leaf.span()));
        (!tokens.is_empty()).then_some(Self { text, tokens })
    }

    /// Each mistake alone makes the file invalid. Several lie in the middle halves of equal parts of the file.
    pub fn with_mistakes(&self, count: usize, random: &mut Rng) -> Option<String> {
        let part = self.tokens.len() / count;
        if count > 1 && part < TOKENS_PER_MISTAKE {
            return None;
        }
        let margin = if count > 1 { part / 4 } else { 0 };
        let mut text = self.text.to_owned();
        for index in (0..count).rev() {
            let tokens = index * part + margin..(index + 1) * part - margin;
            let (span, new) = (0..TRIES).find_map(|_| self.mistake(random.usize(tokens.clone()), random))?;
            text.replace_range(span, &new);
        }
        Some(text)
    }

    /// Deletes or replaces this token, or puts one before it, if that makes the file invalid. A new token is one of the
    /// file's own.
    fn mistake(&self, token: usize, random: &mut Rng) -> Option<(Range<usize>, String)> {
        let (span, other) = (self.tokens[token].clone(), self.tokens[random.usize(..self.tokens.len())].clone());
        let other = format!(" {} ", &self.text[other]);
        let (span, new) = match random.u8(..3) {
            0 => (span, " ".to_owned()),
            1 => (span.start..span.start, other),
            _ => (span, other),
        };
        let mut text = self.text.to_owned();
        text.replace_range(span.clone(), &new);
        lua::chunk(&text).is_err().then_some((span, new))
    }
}
