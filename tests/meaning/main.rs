//! Which sentences a grammar accepts, and which tree it chooses.

mod actions;
mod deterministic;
mod forests;
mod greedy;
mod helper_rules;
mod left_to_right;
mod levels_across_rules;
mod lookahead;
mod operand_lists;
mod precedence;
mod right_recursion;
mod several_weights;
mod signs;
mod undeclared_operators;

use std::thread;

use grammar_runtime::{Node, ParseError, Tree};

/// Each case is the outcome that its own tokens must give: braces show how they group, and `✗` stands before the token
/// at which the parse must fail.
#[track_caller]
fn check<R: Copy>(parse: fn(&str) -> Result<Tree<'_, R>, ParseError>, cases: &[&str]) {
    for &case in cases {
        let input = case.replace(['{', '}', '✗'], "");
        let outcome = match parse(&input) {
            Ok(tree) => grouping(tree.root()),
            Err(error) => format!("{}✗{}", &input[..error.span().start], &input[error.span().start..]),
        };
        assert_eq!(outcome, case);
    }
}

/// The tokens, with braces around each node that has several children that are not empty.
fn grouping<R: Copy>(node: Node<'_, '_, R>) -> String {
    let parts: Vec<_> = node.children().filter(|child| !child.text().is_empty()).map(grouping).collect();
    match &parts[..] {
        [] => node.text().into(),
        [only] => only.clone(),
        several => format!("{{{}}}", several.join(" ")),
    }
}

fn expected(error: &ParseError) -> Vec<&'static str> {
    let mut names: Vec<_> = error.expected().collect();
    names.sort_unstable();
    names
}

fn on_small_stack(test: fn()) {
    thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}
