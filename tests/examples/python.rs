//! The `python` example. Each verdict here is that of CPython 3.11's `ast.parse`.

#[path = "../../examples/python/syntax.rs"]
mod syntax;

use grammar_runtime::{ErrorKind, Node, ParseError, Tree};

use super::command::{File, run, run_on_file};
use syntax::python::Rule;

fn parse(input: &str) -> Result<Tree<'_, Rule>, ParseError> {
    let (tree, errors) = syntax::python::file_input(input);
    errors.into_iter().next().map_or_else(|| Ok(tree.expect("valid input has a tree")), Err)
}

/// The tokens, with `⟨⟩` around each node that has several children.
fn grouping(node: Node<'_, '_, Rule>) -> String {
    let parts: Vec<String> = node.children().map(grouping).filter(|part| !part.is_empty()).collect();
    match &parts[..] {
        [] => node.text().to_owned(),
        [only] => only.clone(),
        _ => format!("⟨{}⟩", parts.join(" ")),
    }
}

#[test]
fn operators_group_as_in_the_reference() {
    for grouped in [
        "⟨a or ⟨b and ⟨not ⟨c < ⟨d | ⟨e ^ ⟨f & ⟨g << ⟨h + ⟨i * ⟨- ⟨j ** ⟨await ⟨k . l⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩",
        "⟨⟨⟨⟨⟨⟨⟨⟨⟨⟨a ** b⟩ @ c⟩ - d⟩ >> e⟩ & f⟩ ^ g⟩ | h⟩ in i⟩ and j⟩ or k⟩",
        "⟨⟨a - b⟩ - c⟩",
        "⟨⟨a // b⟩ % c⟩",
        "⟨a ** ⟨b ** c⟩⟩",
        "⟨⟨2 ** ⟨- x⟩⟩ * y⟩",
        "⟨⟨~ a⟩ * b⟩",
        "⟨⟨await a⟩ ** b⟩",
        "⟨a < b ⟨is not⟩ c ⟨not in⟩ d⟩",
        "⟨⟨not ⟨a == b⟩⟩ and c⟩",
        "⟨⟨a or b⟩ if c else ⟨d if e else f⟩⟩",
        "⟨lambda : ⟨a if b else ⟨lambda : c⟩⟩⟩",
        "⟨( ⟨a := ⟨b or c⟩⟩ )⟩",
        "⟨⟨* ⟨a | b⟩⟩ , c⟩",
        "⟨⟨⟨a . b⟩ ( c )⟩ [ d ]⟩",
        "⟨⟨a , b⟩ = c = ⟨d , e⟩⟩",
    ] {
        assert_eq!(grouping(parse(&grouped.replace(['⟨', '⟩'], "")).unwrap().root()), grouped);
    }
}

#[test]
fn an_else_belongs_to_the_block_that_it_lines_up_with() {
    let tree = parse("if a:\n  if b:\n    c\nelse:\n  d\n").unwrap();
    let clause = tree.descendants().find(|node| node.rule() == Some(Rule::else_clause)).unwrap();
    assert_eq!(clause.parent().unwrap().span().start, 0);
}

#[test]
fn takes_every_kind_of_statement() {
    let tree = parse(include_str!("sample.py")).unwrap();
    assert_eq!(tree.children().count(), 21);
}

#[test]
fn soft_keywords_are_names_elsewhere() {
    let first_rule = |input| parse(input).unwrap().children().next().unwrap().rule();
    assert_eq!(first_rule("match (a), -b:\n case case: _"), Some(Rule::match_stmt));
    assert_eq!(first_rule("match [a]:\n case _: match = case"), Some(Rule::match_stmt));
    for other in ["match (a), -b", "match [a]: case = _", "match * a", "match.case = 1", "match: int"] {
        assert_eq!(first_rule(other), Some(Rule::statement), "{other}");
    }
}

#[test]
fn an_error_is_at_the_first_token_that_cannot_be() {
    for marked in [
        "f() ✗= 1",
        "a + b ✗= 1",
        "(a, 1) ✗= b",
        "a, b ✗+= 1",
        "[a]✗: int",
        "(*a✗) = b",
        "del f()✗",
        "del ✗*a",
        "for f() ✗in a: b",
        "with a as 1✗: b",
        "a ✗:= 1",
        "f(a=1, b✗)",
        "f(**a, ✗*b)",
        "f(a for a in b✗, c)",
        "def f(a=1, b✗): c",
        "def f(*✗): c",
        "def f(✗/): c",
        "def f(a, /, ✗/): c",
        "lambda a=✗: b",
        "'a' ✗b'b'",
        "from a import b,✗",
        "try: a\n✗b",
        "try: a\nexcept* b: c\nexcept ✗d: e",
        "match a:\n case b as ✗_: c",
        "match a:\n case {**✗_}: c",
        "match a:\n case 1 + ✗2: c",
        "match a:\n case b(c=1, d✗): e",
        "0✗7",
        "a\n ✗b",
    ] {
        let input = marked.replace('✗', "");
        assert_eq!(Some(parse(&input).unwrap_err().span().start), marked.find('✗'), "{marked}");
    }
}

#[test]
fn takes_every_number_and_string() {
    let numbers = "0 00 0_0 1_000 0b1_0 0O17 0xDEAD_beef 1. .5 1_0.0_1e-1_0 09.5 1E5 1j 09J 1.e+3j";
    let strings = r#"'' "" 'a\'b' r"\"" Rb'\\' fR"{a!r}" u'é' '''''' """"a""b\"""" '''\\''' bR"""'''""""#;
    for literal in numbers.split(' ').chain(strings.split(' ')).chain(["'a\\\r\nb'", "'''a\n\rb'''"]) {
        let tree = parse(literal).unwrap();
        assert_eq!(tree.leaf_at(0).unwrap().text(), literal);
    }
    for unclosed in ["'a", "'a\nb'", "'''a'", r#"r"\""#, r"'''\'''"] {
        assert_eq!(parse(unclosed).unwrap_err().kind(), ErrorKind::InvalidToken, "{unclosed}");
    }
}

#[test]
fn takes_tabs_form_feeds_and_joined_lines() {
    assert_eq!(parse("if a:\n\tb\n\x0C\n\tc = 1 + \\\n2\n\x0Cd").unwrap().children().count(), 2);
    assert_eq!(parse("if a:\n\tb\n        c").unwrap_err().kind(), ErrorKind::InvalidToken);
}

/// Only its end shows that a list is no target. A set never is one, and has the same tree.
#[test]
fn looking_past_a_large_literal_takes_little_memory() {
    for item in ["1, ", "a, ", "[a.b, (c,)], ", "{'a': -1.5},\n"] {
        let items = item.repeat(60_000 / item.len());
        let [list, set] = [format!("x = [{items}]"), format!("x = {{{items}}}")]
            .map(|input| allocation_counter::measure(|| assert!(parse(&input).is_ok())).bytes_max);
        assert!(list < set + set / 2, "{item}: {list} bytes against {set}");
    }
}

#[test]
fn a_file_says_which_encoding_it_has() {
    let draw = |bytes: &[u8]| run("python", &["--tree".as_ref(), &*File::new(bytes).0]);
    assert!(draw(b"#!python\r\n# -*- coding: Latin_1 -*-\r\n\xe9 = '\xff'").output().contains("'ÿ'"));
    assert!(draw(b"# coding=iso-8859-1\n'\xc3\xa9'").output().contains("'Ã©'"));
    run_on_file("python", b"# coding: cp1252\na").output();
    run_on_file("python", b"# coding: koi8-r\n'\xe9'").assert_fails_with("the encoding koi8-r, which cannot be read");
    run_on_file("python", b"a\n# coding: latin-1\n'\xe9'").assert_fails_with("not UTF-8 (byte 0xE9 on line 3)");
    run_on_file("python", "\u{feff}# coding: latin-1").assert_fails_with("byte-order mark");
}

#[test]
fn the_command_reports_every_bad_file_and_draws_the_good() {
    let [first, good, last] = ["x = = 1", "pass", "if x:\ny"].map(File::new);
    let failed = run("python", &["--tree".as_ref(), &*first.0, &*good.0, &*last.0]);
    failed.assert_fails_with(&format!("{}:1:5: expected", first.0.display()));
    failed.assert_fails_with(&format!("{}:2:1: expected INDENT", last.0.display()));
    assert!(failed.stdout.contains("\"pass\""), "{failed:?}");
}

#[test]
fn the_command_reports_every_error_of_a_file() {
    let file = File::new("x = f(1\ndef g(a)\n    return a +\n\nif x:\n    y = 1\n      z = 2\nprint('a)\n");
    let failed = run("python", &[&file.0]);
    let errors = Vec::from_iter(failed.stderr.lines().filter_map(|line| line.strip_prefix(file.0.to_str().unwrap())));
    let places = Vec::from_iter(errors.iter().map(|error| error.split(' ').next().unwrap()));
    assert_eq!(places, [":2:1:", ":2:9:", ":3:15:", ":7:7:", ":8:7:"], "{}", failed.stderr);
    assert!(failed.stderr.contains("help: insert `)` to close the `(` at 1:6"), "{}", failed.stderr);
}
