//! Tokens that depend on where the parser is.

mod contextual;
mod followers;
mod layout;
mod linear;
mod tests;

use grammar_runtime::{Node, ParseError, Tree};

/// The tokens, with `⟨⟩` around each node that has several children, or the input with `✗` at its error.
fn outcome<R: Copy>(parse: fn(&str) -> Result<Tree<'_, R>, ParseError>, input: &str) -> String {
    match parse(input) {
        Ok(tree) => grouping(tree.root()),
        Err(error) => format!("{}✗{}", &input[..error.span().start], &input[error.span().start..]),
    }
}

fn grouping<R: Copy>(node: Node<'_, '_, R>) -> String {
    let parts: Vec<_> = node.children().filter(|child| !child.text().is_empty()).map(grouping).collect();
    match &parts[..] {
        [] => node.text().into(),
        [only] => only.clone(),
        several => format!("⟨{}⟩", several.join(" ")),
    }
}

/// The name of each token, which for a literal is its text.
fn token_names<R: Copy>(tree: &Tree<'_, R>) -> String {
    let leaves = tree.descendants().filter(|node| node.rule().is_none());
    Vec::from_iter(leaves.map(|leaf| leaf.name().trim_matches('"'))).join(" ")
}

fn expected(error: &ParseError) -> Vec<&'static str> {
    let mut names: Vec<_> = error.expected().collect();
    names.sort_unstable();
    names
}
