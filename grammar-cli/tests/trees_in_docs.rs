//! The trees on the page about ambiguity are those that the parser gives.
//!
//! A `text` block there has rules, an empty line, and lines of the form `input ⇒ grouping`.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

#[test]
fn the_page_on_ambiguity_is_true() {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/ambiguity.md")).unwrap();
    let page = page.replace("\r\n", "\n");
    let blocks = Vec::from_iter(page.split("```text\n").skip(1).map(|rest| rest.split_once("```").unwrap().0));
    assert!(blocks.len() > 10);
    for block in blocks {
        let (rules, examples) = block.split_once("\n\n").unwrap();
        for example in examples.lines() {
            let (input, expected) = example.split_once('⇒').unwrap();
            assert_eq!(grouping(rules, input.trim()), expected.trim(), "{rules}");
        }
    }
}

fn grouping(rules: &str, input: &str) -> String {
    let directory = TempDir::new().unwrap();
    let (grammar_file, input_file) = (directory.path().join("g.grammar"), directory.path().join("input"));
    fs::write(&grammar_file, format!(r#"mod g {{ skip " "; token N = r"[a-z]"; {rules} }}"#)).unwrap();
    fs::write(&input_file, input).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_grammar")).arg("parse").args([grammar_file, input_file]).output().unwrap();
    if !output.status.success() {
        assert!(String::from_utf8_lossy(&output.stderr).contains("input:1:"), "the grammar itself is refused");
        return "error".to_owned();
    }
    let drawing = String::from_utf8(output.stdout).unwrap();
    let lines = Vec::from_iter(drawing.lines().map(|line| {
        let label = line.trim_start_matches([' ', '│', '├', '└', '─']);
        (line.chars().count() - label.chars().count(), label)
    }));
    let whole = group(&lines);
    whole.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).unwrap_or(&whole).to_owned()
}

/// The grouping of the node on the first of `lines`, each of which is an indentation and a label.
fn group(lines: &[(usize, &str)]) -> String {
    let (depth, label) = lines[0];
    if let Some((_, text)) = label.split_once('"') {
        return text.trim_end_matches('"').to_owned();
    }
    let below = lines[1..].iter().take_while(|(indentation, _)| *indentation > depth).count();
    let children = (1..=below).filter(|&index| lines[index].0 == lines[1].0);
    let children = Vec::from_iter(children.map(|index| group(&lines[index..])));
    if let [only] = &children[..] { only.clone() } else { format!("{{{}}}", children.join(" ")) }
}
