//! Lays a tree out. Only the white space between tokens and comments ever changes.

use std::collections::{BTreeMap, HashSet};
use std::iter::successors;
use std::ops::Range;

use super::syntax::script::Rule;

type Tree<'input> = grammar_runtime::Tree<'input, Rule>;
type Node<'tree, 'input> = grammar_runtime::Node<'tree, 'input, Rule>;

const INDENT: &str = "    ";

/// Text that is copied as it is.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    Token,
    Comment,
    Broken,
}

pub fn format(tree: &Tree<'_>, input: &str) -> String {
    let line_starts = starts(tree.descendants().filter(|node| node.rule() == Some(Rule::statement)));
    let call_brackets = starts(tree.descendants().filter_map(|node| node.field("open")));
    let (mut out, mut depth) = (String::new(), 0_usize);
    let (mut previous, mut previous_span) = (Word::Token, 0..0);
    for (word, span) in words(tree) {
        let text = &input[span.clone()];
        let token = if word == Word::Token { text } else { "" };
        let line_ends = input[previous_span.end..span.start].matches('\n').count();
        depth = depth.saturating_sub(usize::from(token == "}"));

        let starts_line = match word {
            Word::Token => line_starts.contains(&span.start) || token == "}",
            Word::Comment => line_ends > 0,
            Word::Broken => true,
        };
        let is_tight = matches!(token, "," | ";" | ")") || call_brackets.contains(&span.start);
        if !out.is_empty() && (starts_line || previous == Word::Comment) {
            out += if line_ends > 1 { "\n\n" } else { "\n" };
            out += &INDENT.repeat(depth + usize::from(!starts_line));
        } else if !out.is_empty() && !is_tight && (word == Word::Comment || &input[previous_span] != "(") {
            out += " ";
        }
        out += text;
        depth += usize::from(token == "{");
        (previous, previous_span) = (word, span);
    }
    if out.is_empty() { out } else { out + "\n" }
}

fn starts<'tree, 'input: 'tree>(nodes: impl Iterator<Item = Node<'tree, 'input>>) -> HashSet<usize> {
    nodes.map(|node| node.span().start).collect()
}

/// The broken statements, and the tokens and comments outside them, in the order of the text.
fn words(tree: &Tree<'_>) -> Vec<(Word, Range<usize>)> {
    let mut by_start = BTreeMap::new();
    for node in tree.descendants().filter(|node| node.rule().is_none() && !node.is_error() && !node.is_missing()) {
        by_start.insert(node.span().start, (Word::Token, node.span()));
    }
    for comment in tree.skipped().filter(|piece| piece.name() == Some("COMMENT")) {
        by_start.insert(comment.span().start, (Word::Comment, comment.span()));
    }
    for fault in tree.descendants().filter(|node| node.is_error() || node.is_missing()) {
        let span = broken_part(fault).span();
        if let Some(word) = by_start.get_mut(&span.start).filter(|(_, known)| known.end <= span.end) {
            *word = (Word::Broken, span);
        }
    }
    let mut end = 0;
    let mut words = Vec::from_iter(by_start.into_values());
    words.retain(|(_, span)| {
        let is_outside = span.start >= end;
        end = end.max(span.end);
        is_outside
    });
    words
}

/// The innermost statement around a fault, or the fault itself if it is text between two statements.
fn broken_part<'tree, 'input>(fault: Node<'tree, 'input>) -> Node<'tree, 'input> {
    let is_in_list = matches!(fault.parent().and_then(|parent| parent.rule()), Some(Rule::file | Rule::block));
    let mut ancestors = successors(fault.parent(), Node::parent);
    let statement = ancestors.find(|node| node.rule() == Some(Rule::statement));
    statement.filter(|_| !(fault.is_error() && is_in_list)).unwrap_or(fault)
}
