//! Rust files, and files as people save them.

use crate::{Desk, SUMS, assert_has};

const SEVERAL: &str = r##"#!/usr/bin/env cargo
//! grammar! { mod in_comment { } }
use grammar_runtime::{grammar, grammar as syntax};

const TEXT: &str = r#"grammar! { mod in_string { } }"#;

mod outer {
    fn inner<'a>(grammar: &'a str) -> bool {
        ::grammar_runtime::grammar!(mod first { pub a = a "a" | "a"; });
        grammar != ("}")
    }
}

grammar! { pub mod second { pub b = "b"; } }
syntax![mod third { pub c = "c"; }];
"##;

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn one_invocation_is_as_good_as_a_grammar_file() {
    let rust = format!("use grammar_runtime::grammar;\ngrammar! {{ {SUMS} }}\nfn main() {{}}");
    let desk = Desk::with("g.grammar", SUMS).and("main.rs", &rust);
    for command in ["check", "expand", "explain", "parse"] {
        let expected = desk.run(&format!("{command} g.grammar"), "1").success();
        assert_eq!(desk.run(&format!("{command} main.rs"), "1").success(), expected);
    }
    assert_eq!(desk.run("explain -", &rust), desk.run("explain g.grammar", ""));
}

#[test]
fn all_invocations_are_found_in_order() {
    let desk = Desk::with("lib.rs", SEVERAL);
    let modules = |command| {
        let text = desk.run(command, "").success();
        let names = text.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
        Vec::from_iter(names.map(|name| name.trim_end_matches(" {").to_owned()))
    };
    assert_eq!(modules("explain lib.rs"), ["first", "second", "third"]);
    assert_eq!(modules("expand lib.rs"), ["first", "second", "third"]);
    assert_eq!(modules("expand lib.rs --module second"), ["second"]);
    assert_has(&desk.run("check lib.rs --module fourth", "").failure(2), "`first`, `second`, `third`");
}

#[test]
fn parse_takes_the_first_grammar_that_fits() {
    let desk = Desk::with("lib.rs", SEVERAL);
    let outcome = desk.run("parse lib.rs", "a");
    assert_has(&outcome.errors, "using `first`");
    assert_eq!(outcome.success(), "a\n└─ \"a\"\n");
    for choice in ["--rule c", "--module third"] {
        let outcome = desk.run(&format!("parse lib.rs {choice}"), "c");
        assert_eq!(outcome.errors, "");
        assert_eq!(outcome.success(), "c\n└─ \"c\"\n");
    }
}

#[test]
fn an_error_has_its_place_in_the_rust_file_and_spares_the_other_grammars() {
    let desk =
        Desk::with("lib.rs", "// é\ngrammar! { mod bad { pub a = é; } }\ngrammar! { mod good { pub b = \"b\"; } }");
    assert_has(&desk.run("check lib.rs", "").failure(1), "lib.rs:2:30");
    let outcome = desk.run("explain lib.rs", "");
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.out, "b → \"b\"");
    assert_eq!(desk.run("parse lib.rs --rule b --count", "b").success(), "1\n");
    assert_has(&Desk::with("lib.rs", "\n\n  grammar! {}").run("check lib.rs", "").failure(1), "lib.rs:3:3");
}

#[test]
fn a_grammar_that_a_macro_fills_in_is_left_out() {
    let text = "macro_rules! m {\n($n:ident) => { grammar! { mod $n { pub a = \"a\"; } } };\n\
                () => { grammar! { mod whole { pub b = \"b\"; } } }; }";
    let outcome = Desk::with("lib.rs", text).run("explain lib.rs", "");
    assert_has(&outcome.errors, "lib.rs:2: this grammar is left out");
    assert_has(&outcome.success(), "b → \"b\"");
}

#[test]
fn a_file_that_is_missing_or_has_no_grammar_is_named() {
    let desk = Desk::with("main.rs", "fn main() {}").and("g.grammar", SUMS);
    assert_has(&desk.run("check main.rs", "").failure(1), "main.rs has no `grammar!` invocation");
    assert_has(&desk.run("check absent.grammar", "").failure(1), "cannot read absent.grammar: ");
    assert_has(&desk.run("parse g.grammar absent", "").failure(1), "cannot read absent: ");
    assert_has(&desk.run("check .", "").failure(1), "cannot read .: ");
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let with_line_in_literal = "mod g {\n/// Two lines.\npub s = \"1\n\" | \"1\"; }";
    for grammar in [SUMS, with_line_in_literal, "mod g {\n  pub s = t;\n}\n"] {
        for (name, text) in [("g.grammar", grammar.to_owned()), ("g.rs", format!("grammar! {{\n{grammar} }}"))] {
            let windows = Desk::with(name, format!("\u{feff}{}", text.replace('\n', "\r\n")));
            let unix = Desk::with(name, text);
            for command in ["check", "expand", "explain", "parse"].map(|command| format!("{command} {name}")) {
                assert_eq!(windows.run(&command, "\u{feff}1\n"), unix.run(&command, "1\n"));
            }
        }
    }
}

#[test]
fn a_lone_cr_ends_a_comment() {
    let text = format!("// Sums.\n{SUMS}");
    let explain = |text| Desk::with("g.grammar", text).run("explain g.grammar", "").success();
    assert_eq!(explain(text.replace('\n', "\r")), explain(text));
}

#[test]
fn other_encodings_are_refused_by_name() {
    let marked = format!("\u{feff}{SUMS}");
    for (bytes, name) in [
        (utf16(&marked, u16::to_le_bytes), "UTF-16"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16"),
        (utf16(SUMS, u16::to_le_bytes), "UTF-16"),
        (utf16(SUMS, u16::to_be_bytes), "UTF-16"),
        (marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(), "UTF-32"),
        (b"//\n// caf\xe9\n".to_vec(), "line 2 is not UTF-8 (byte 0xE9, perhaps Latin-1"),
    ] {
        let desk = Desk::with("g.grammar", SUMS).and("other", &bytes);
        for command in ["check other", "parse g.grammar other", "parse g.grammar --count --lines"] {
            assert_has(&desk.run(command, &bytes).failure(1), name);
        }
    }
}
