//! Where the names of one grammar lead on the page.

use std::collections::HashSet;

use grammar_codegen::__private::{Pictures, Track};

use super::escape;

pub struct Links<'a> {
    rules: HashSet<&'a str>,
    /// What all ids of this grammar start with.
    prefix: String,
}

impl<'a> Links<'a> {
    pub fn new(pictures: &'a Pictures, prefix: String) -> Self {
        Self { rules: pictures.rules.iter().map(|rule| rule.name.as_str()).collect(), prefix }
    }

    pub fn is_rule(&self, name: &str) -> bool {
        self.rules.contains(name)
    }

    /// An id that needs no escapes, in an attribute or in a URL: `E'` has `E.27.`.
    pub fn id(&self, name: &str) -> String {
        let mut id = self.prefix.clone();
        for character in name.chars() {
            if character.is_ascii_alphanumeric() || character == '_' {
                id.push(character);
            } else {
                id += &format!(".{:x}.", u32::from(character));
            }
        }
        id
    }

    /// The HTML for a link to each of these.
    pub fn list(&self, names: &[&str]) -> String {
        let links = names.iter().map(|name| format!("<a href=\"#{}\">{}</a>", self.id(name), escape(name)));
        Vec::from_iter(links).join(" ")
    }

    /// The rules that `track` uses, each once, from left to right.
    pub fn rules_in<'t>(&self, track: &'t Track) -> Vec<&'t str> {
        let mut names = Vec::new();
        add_names(track, &mut names);
        let mut seen = HashSet::new();
        names.retain(|name| self.is_rule(name) && seen.insert(*name));
        names
    }
}

fn add_names<'t>(track: &'t Track, names: &mut Vec<&'t str>) {
    match track {
        Track::Token(_) | Track::Parameter(_) | Track::Note(_) => {}
        Track::Name { name, arguments, .. } => {
            names.push(name);
            names.extend(arguments.iter().map(String::as_str));
        }
        Track::Sequence(parts) | Track::Choice(parts) => parts.iter().for_each(|part| add_names(part, names)),
        Track::Optional(item) => add_names(item, names),
        Track::Repeat(item, separator) => {
            add_names(item, names);
            add_names(separator, names);
        }
    }
}
