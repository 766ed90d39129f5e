//! Draws a track with the `railroad` crate, which also escapes the labels.

use grammar_codegen::__private::Track;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

use super::links::Links;

/// A sequence that is wider than this many pixels goes on in another row.
const ROW_WIDTH: i64 = 760;
/// What `railroad` leaves between the parts of a sequence.
const GAP: i64 = 10;

type Part = Box<dyn Node>;

/// An `<svg>` element.
pub fn draw(track: &Track, links: &Links) -> String {
    let parts: Vec<Part> = vec![Box::new(SimpleStart), part(track, links), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    // Without a size of its own, each picture would be stretched to the page's.
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

fn part(track: &Track, links: &Links) -> Part {
    match track {
        Track::Token(label) => Box::new(Terminal::new(label.clone())),
        Track::Parameter(label) => Box::new(NonTerminal::new(label.clone())),
        Track::Note(text) => Box::new(Comment::new(text.clone())),
        Track::Name { label, name, .. } => {
            let label = label.clone();
            let shape: Part =
                if links.is_rule(name) { Box::new(NonTerminal::new(label)) } else { Box::new(Terminal::new(label)) };
            Box::new(Link::new(shape, format!("#{}", links.id(name))))
        }
        Track::Sequence(tracks) | Track::Choice(tracks) if tracks.is_empty() => Box::new(Empty),
        Track::Sequence(tracks) | Track::Choice(tracks) if tracks.len() == 1 => part(&tracks[0], links),
        Track::Sequence(tracks) => rows(tracks, links),
        Track::Choice(tracks) => Box::new(Choice::new(tracks.iter().map(|track| part(track, links)).collect())),
        Track::Optional(item) => Box::new(Optional::new(part(item, links))),
        Track::Repeat(item, separator) => Box::new(Repeat::new(part(item, links), part(separator, links))),
    }
}

fn rows(tracks: &[Track], links: &Links) -> Part {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut row_width = 0;
    for track in tracks {
        let part = part(track, links);
        let width = part.width() + GAP;
        if row_width + width > ROW_WIDTH && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            row_width = 0;
        }
        row.push(part);
        row_width += width;
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}
