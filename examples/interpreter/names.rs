//! Interned names, which are compared as numbers.

use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(usize);

#[derive(Default)]
pub struct Names<'input> {
    by_text: HashMap<&'input str, Name>,
    texts: Vec<&'input str>,
}

impl<'input> Names<'input> {
    pub fn intern(&mut self, text: &'input str) -> Name {
        *self.by_text.entry(text).or_insert_with(|| {
            self.texts.push(text);
            Name(self.texts.len() - 1)
        })
    }

    pub fn text(&self, name: Name) -> &'input str {
        self.texts[name.0]
    }
}
