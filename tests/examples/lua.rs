//! The `lua` example.

#[path = "../../examples/lua/syntax.rs"]
mod syntax;

use grammar_runtime::{ErrorKind, Node};

use super::command::{File, run};
use syntax::lua::{Rule, chunk};

/// The tokens, with braces around each operation.
fn grouping(node: Node<'_, '_, Rule>) -> String {
    let parts: Vec<String> = node.children().map(grouping).collect();
    match node.rule() {
        None => node.text().to_owned(),
        Some(Rule::exp) if parts.len() > 1 => format!("{{{}}}", parts.join(" ")),
        Some(_) => parts.join(" "),
    }
}

fn statements(input: &str) -> Vec<&str> {
    let tree = chunk(input).unwrap();
    tree.children().flat_map(|block| block.children()).map(|statement| statement.text()).collect()
}

#[test]
fn operators_group_as_in_the_manual() {
    for grouped in [
        "{- {x ^ 2}}",
        "{a .. {b .. c}}",
        "{{not a} == b}",
        "{a ^ {b ^ c}}",
        "{{2 ^ {- x}} * y}",
        "{{a - b} - c}",
        "{{- a} * b}",
        "{{~ a} ~ {b & c}}",
        "{{# t} + 1}",
        "{{a < b} == c}",
        "{a or {b and {c < {d | {e ~ {f & {g << {h .. {i + {j * {- {k ^ l}}}}}}}}}}}}",
        "{{{{{{{{{{{a ^ b} // c} - d} .. e} >> f} & g} ~ h} | i} ~= j} and k} or l}",
    ] {
        let input = format!("return {}", grouped.replace(['{', '}'], ""));
        assert_eq!(grouping(chunk(&input).unwrap().root()), format!("return {grouped}"));
    }
}

#[test]
fn a_bracket_continues_a_call() {
    assert_eq!(statements("a = f\n(g)(h)"), ["a = f\n(g)(h)"]);
    assert_eq!(statements("f()\n(g).x = 1"), ["f()\n(g).x = 1"]);
    assert_eq!(statements("a = 1\n(g)(h) b.c:d'e'{f}[1], i = 2"), ["a = 1", "(g)(h)", "b.c:d'e'{f}[1], i = 2"]);
}

#[test]
fn takes_every_kind_of_statement() {
    assert_eq!(statements(include_str!("../fuzz/sample.lua")).len(), 16);
}

#[test]
fn takes_every_numeral_and_string() {
    let numerals = "3 345 0xff 0XBEBADA 3. .5 3.0 314.16e-2 0.31416E1 34e+1 0x0.1E 0xA23p-4 0x.8P+1 0xe+1 0x1.";
    let strings =
        r#""" '"' "\a\b\f\n\r\t\v\\\"\'" '\0\10\255\2555\25a\9\99' "12\x7F3" '\u{0}\u{007FFFFFFF}' [[]] [=[]]]=]"#;
    let multiline = ["'a\\\nb'", "'a\\\r\nb'", "'a\\z \n\t b'", "[==[\n]=]\n]===]]==]"];
    for literal in numerals.split(' ').chain(strings.split(' ')).chain(multiline) {
        assert_eq!(statements(&format!("x = {literal} y = 1")).len(), 2, "{literal}");
    }
}

#[test]
fn refuses_bad_numerals_and_strings() {
    let literals = r#"3y=1 1..2 0x 1e 1e+ 0x1p 1.2.3 '\q' '\256' "\999" '\x1' '\u{}' '\u{80000000}' 'a [=[]] [=a"#;
    for literal in literals.split(' ').chain(["'a\nb'", "'a\\\n\nb'"]) {
        assert_eq!(chunk(&format!("x = {literal}")).unwrap_err().span().start, 4, "{literal}");
    }
}

#[test]
fn comments_are_long_or_end_with_the_line() {
    assert_eq!(statements("--[==[ ]] \n ]==] a() --[ b()\nc() --[=x d()\r--\ne()--"), ["a()", "c()", "e()"]);
    let error = chunk("a() --[[ b()").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 4..6));
}

#[test]
fn refuses_what_is_no_statement() {
    for (input, at) in
        [("f() = 1", 4), ("(a) = 1", 4), ("a.b", 3), ("a:b = 1", 4), ("return 1 x()", 9), ("a, f() = 1", 7)]
    {
        assert_eq!(chunk(input).unwrap_err().span().start, at, "{input}");
    }
}

#[test]
fn the_command_reports_every_bad_file_and_draws_the_good() {
    let [first, good, last] = ["x = = 1", "break", "if x then"].map(File::new);
    assert_eq!(run("lua", &[&good.0]).output(), "");
    let failed = run("lua", &["--tree".as_ref(), &*first.0, &*good.0, &*last.0]);
    failed.assert_fails_with(&format!("{}:1:5: expected", first.0.display()));
    failed.assert_fails_with(&format!("{}:1:10: expected", last.0.display()));
    assert_eq!(failed.stdout, "chunk\n└─ block\n   └─ stat\n      └─ \"break\"\n");
}

#[test]
fn the_command_reports_every_error_of_a_file() {
    let file = File::new("local a = (1 + 2\nif a print(a) end\nlocal b = \nfor i = 1, 2 do\n");
    let failed = run("lua", &[&file.0]);
    let errors = Vec::from_iter(failed.stderr.lines().filter_map(|line| line.strip_prefix(file.0.to_str().unwrap())));
    assert_eq!(errors.len(), 4, "{}", failed.stderr);
    assert!(errors[2].starts_with(":4:1: expected an expression, found \"for\""), "{}", failed.stderr);
    assert!(failed.stderr.contains("help: insert `)` to close the `(` at 1:11"), "{}", failed.stderr);
}
