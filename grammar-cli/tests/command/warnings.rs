//! The tree that a warning says the parser takes is the one that it does take.

use std::collections::BTreeSet;

use crate::{module, run};

type Spans = BTreeSet<(usize, usize)>;

/// Two rules of three alternatives, picked by the digits of a scrambled `seed`.
fn rules(seed: u64) -> String {
    const PIECES: [&str; 11] = [
        "s t",
        "t s",
        r#"s "+" s"#,
        r#"s "*" t"#,
        r#""+" s"#,
        r#"t "*""#,
        r#""a" t"#,
        r#""a" s "b""#,
        r#""b"+"#,
        "t t t",
        r#""a" "b""#,
    ];
    let mut digits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut piece = || {
        digits /= PIECES.len() as u64;
        PIECES[(digits % PIECES.len() as u64) as usize]
    };
    let levels = ["", r#"left "+";"#, r#"right "*"; left "+";"#][seed as usize % 3];
    format!(r#"skip " "; {levels} pub s = {} | {} | "a"; t = {} | {} | "b";"#, piece(), piece(), piece(), piece())
}

fn spans_of_braces(grouping: &str) -> Spans {
    let (mut spans, mut open) = (Spans::new(), Vec::new());
    for (place, word) in grouping.split(' ').enumerate() {
        open.extend(word.matches('{').map(|_| place));
        spans.extend(word.matches('}').map(|_| (open.pop().unwrap(), place + 1)));
    }
    spans
}

/// The tokens under each node of a drawn tree.
fn spans_of_nodes(drawing: &str) -> Spans {
    let (mut spans, mut open, mut place) = (Spans::new(), Vec::new(), 0);
    for line in drawing.lines().chain([""]) {
        let depth = line.chars().take_while(|c| " │├└─".contains(*c)).count() / 3;
        spans.extend(open.drain(depth..).map(|start| (start, place)));
        if line.ends_with('"') { place += 1 } else { open.push(place) }
    }
    spans
}

#[test]
fn the_parser_takes_the_tree_that_a_warning_says() {
    let mut compared = 0;
    for seed in 1..=40 {
        let grammar = module(&rules(seed));
        let warnings = run(&grammar, "check", "").errors;
        for line in warnings.lines().filter(|line| line.contains("note: the parser takes")) {
            let grouping = line.split('`').nth(1).unwrap();
            let sentence = grouping.replace(['{', '}'], "");
            let (said, real) =
                (spans_of_braces(grouping), spans_of_nodes(&run(&grammar, "parse", &sentence).success()));
            let length = sentence.split(' ').count();
            let mut groups = real.iter().filter(|(start, end)| (2..length).contains(&(end - start)));
            assert!(said.is_subset(&real) && groups.all(|group| said.contains(group)), "{grouping} in {grammar}");
            compared += 1;
        }
    }
    assert!(compared > 40, "{compared}");
}
