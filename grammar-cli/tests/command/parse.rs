//! `grammar parse`.

use std::collections::BTreeSet;

use crate::{Desk, PAIRS, SUMS, assert_has, module, run};

const ONE: &str = "E\n└─ T\n   └─ NUM \"1\"\n";

#[test]
fn draws_the_tree_of_the_grammar_as_written() {
    let expected = r#"E
├─ E
│  └─ T
│     └─ NUM "1"
├─ "+"
└─ T
   └─ NUM "2"
"#;
    let desk = Desk::with("g.grammar", SUMS).and("input", "1 + 2");
    assert_eq!(desk.run("parse g.grammar input", "").success(), expected);
    assert_eq!(desk.run("parse g.grammar", "1+2").success(), expected);
    assert_eq!(desk.run("parse g.grammar -", "1+2").success(), expected);
    assert_eq!(desk.run("parse - input", SUMS).success(), expected);
    assert_has(&desk.run("parse -", SUMS).failure(2), "both be standard input");
}

#[test]
fn draws_the_preferred_tree_whatever_the_entry_returns() {
    let rules = r#"left "+"; left "*"; ENTRY = e "+" e | e "*" e | "n";"#;
    for entry in ["pub e", "#[all_parses] pub e", "pub e -> ()", "e"] {
        let grammar = module(&rules.replace("ENTRY", entry));
        assert!(run(&grammar, "parse", "n*n+n").success().ends_with("├─ \"+\"\n└─ e\n   └─ \"n\"\n"), "{entry}");
        assert_eq!(run(&grammar, "parse --count", "n*n+n").success(), "2\n");
    }
}

#[test]
fn starts_from_the_first_entry_or_from_any_rule() {
    let grammar =
        module(r#"type = "t"; pub first = list<type, ",">; pub second = "s"; list<X, S> = X ++ S; unused = "u";"#);
    assert!(run(&grammar, "parse", "t,t").success().starts_with("first\n"));
    assert_eq!(run(&grammar, "parse --rule unused", "u").success(), "unused\n└─ \"u\"\n");
    assert_eq!(run(&grammar, "parse --rule r#type", "t").success(), "type\n└─ \"t\"\n");
    assert!(run(&grammar, r#"parse --rule list<type,",">"#, "t").success().starts_with("list\n"));
    assert_has(&run(&grammar, "parse --rule list", "t").failure(2), "is a template");
    assert_has(&run(&grammar, "parse --rule secnod", "s").failure(2), "did you mean `second`?");
}

#[test]
fn bad_input_gets_the_parsers_own_error() {
    let expected = "error: <stdin>:1:5: expected NUM or \"(\", found \"+\"\n  |\n1 | 1 + + 2\n  |     ^\n";
    assert_eq!(run(SUMS, "parse", "1 + + 2").failure(1), expected);
    assert_eq!(run(SUMS, "parse --all", "1 + + 2").failure(1), expected);
}

#[test]
fn all_draws_each_tree_once_up_to_the_limit() {
    let outcome = run(PAIRS, "parse --all", "aaaaa");
    assert_eq!(outcome.errors, "");
    let text = outcome.success();
    let trees = Vec::from_iter(text.trim_end().split("\n\n"));
    assert_eq!((trees.len(), BTreeSet::from_iter(&trees).len()), (14, 14));

    let outcome = run(PAIRS, "parse --all --limit 3", "aaaaa");
    assert_has(&outcome.errors, "drew 3 of 14 trees");
    assert_eq!(outcome.success().split("\n\n").count(), 3);
    assert_eq!(run(PAIRS, "parse --all", &"a".repeat(30)).success().split("\n\n").count(), 100);
}

#[test]
fn count_prints_the_number_alone() {
    for (input, count) in [("a", "1\n"), ("aaaaaaaaaaaaaaaaaaaaa", "6564120420\n"), ("", "0\n"), ("ab", "0\n")] {
        let outcome = run(PAIRS, "parse --count", input);
        assert_eq!(outcome.errors, "");
        assert_eq!(outcome.success(), count);
    }
    let outcome = run(PAIRS, "parse --count", &"a".repeat(80));
    assert_has(&outcome.errors, "there may be more");
    assert_eq!(outcome.success(), format!("{}\n", u128::MAX));
}

#[test]
fn a_limit_is_not_taken_for_a_count_of_zero() {
    let grammar = module(r#"#![lookahead_budget(2000)] pub S = S S | "a";"#);
    let long = "a".repeat(200);
    assert_has(&run(&grammar, "parse --count", &long).failure(1), "<stdin>:1:");
    let outcome = run(&grammar, "parse --count --lines", &format!("aaa\n{long}\nb\n"));
    assert_eq!((outcome.status, outcome.out.as_str()), (1, "2\n?\n0\n"));
}

#[test]
fn each_line_is_an_input() {
    for input in ["aaa\n\naaaa\n", "aaa\n\naaaa", "\u{feff}aaa\r\n\r\naaaa\r\n", "aaa\r\raaaa\r"] {
        assert_eq!(run(PAIRS, "parse --count --lines", input).success(), "2\n0\n5\n", "{input:?}");
    }
    assert_eq!(run(PAIRS, "parse --count --lines", "").success(), "");
    assert_eq!(run(PAIRS, "parse --count --lines", "\u{feff}").success(), "");
}

#[test]
fn a_bad_line_is_reported_by_its_number_and_the_rest_go_on() {
    let outcome = run(SUMS, "parse --lines", &format!("{}1 1\n1\n", "1\n".repeat(11)));
    assert_eq!((outcome.status, outcome.out), (1, [ONE; 12].join("\n")));
    assert!(outcome.errors.starts_with("error: <stdin>:12:3: expected "), "{}", outcome.errors);
    assert!(outcome.errors.ends_with("\n   |\n12 | 1 1\n   |   ^\n"), "{}", outcome.errors);
}

#[test]
fn the_last_line_end_is_forgiven_unless_the_grammar_takes_it() {
    for input in ["1\n", "1\r\n", "\u{feff}1\r\n"] {
        let outcome = run(SUMS, "parse", input);
        assert_eq!(outcome.errors, "");
        assert_eq!(outcome.success(), ONE);
    }
    assert_has(&run(SUMS, "parse", "1\n\n").failure(1), "<stdin>:1:2:");
    assert_has(&run(SUMS, "parse", "1 +\n").failure(1), "found end of input");
    let words = module(r#"token OTHER = r"[^ ]+"; pub s = "go";"#);
    assert_eq!(run(&words, "parse --count", "go\n").success(), "1\n");
    assert_eq!(run(&module(r#"pub s = "a" "\n"?;"#), "parse", "a\n").success(), "s\n├─ \"a\"\n└─ \"\\n\"\n");
}

#[test]
fn crlf_is_read_as_lf_only_for_a_grammar_that_does_not_know_it() {
    let unix = module(r#"pub s = ("a" "\n")+;"#);
    let outcome = run(&unix, "parse", "a\r\na\r\n");
    assert_has(&outcome.errors, "read as LF");
    assert_eq!(outcome.success(), run(&unix, "parse", "a\na\n").success());
    assert_has(&run(&module(r#"pub s = "a" "\r\n";"#), "parse", "a\r\n").success(), r#""\r\n""#);
}

#[test]
fn a_grammar_that_needs_rust_for_its_tokens_says_so() {
    for (items, cause) in [
        (r#"token LONG = "[[" => close; pub s = LONG;"#, "the token `LONG`"),
        (r#"skip "/*" => close; pub s = "a";"#, "a `skip`"),
        ("tokens char; token A = 'a'; pub s = A;", "your own lexer"),
    ] {
        let message = run(&module(items), "parse", "a").failure(1);
        assert_has(&message, "needs your Rust code");
        assert_has(&message, cause);
        assert_has(&run(&module(items), "explain", "").success(), "s → ");
    }
}

#[test]
fn long_chains_are_drawn_and_deep_nesting_meets_its_limit() {
    let chain = run(SUMS, "parse", &format!("1{}", "+1".repeat(5_000))).success();
    assert_eq!(chain.matches("NUM").count(), 5_001);
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(run(SUMS, "parse", &nested(256)).status, 0);
    assert_has(&run(SUMS, "parse", &nested(100_000)).failure(1), "256");
}

#[test]
fn recover_reports_every_error_and_draws_the_mended_tree() {
    let grammar = module(r#"token N = r"[0-9]"; pub list = "(" N ("," N)* ")" ";";"#);
    let mended = run(&grammar, "parse --recover", "(1,,2,3,4;\n");
    let children = [r#""(""#, r#"N "1""#, r#"",""#, "ERROR\n│  └─ \",\"", r#"N "2""#];
    assert!(mended.out.starts_with(&format!("list\n├─ {}", children.join("\n├─ "))), "{}", mended.out);
    assert!(mended.out.ends_with("├─ MISSING \")\"\n└─ \";\"\n"), "{}", mended.out);
    assert_eq!((mended.status, mended.errors.matches("expected").count()), (1, 2));

    let by_line = run(&grammar, "parse --recover --lines", "(1);\n(2;\n").errors;
    assert_has(&by_line, "  = help: insert `)` to close the `(` at 2:1");
    assert_eq!(run(&grammar, "parse --recover", "(1);").success(), run(&grammar, "parse", "(1);").success());
    assert_has(&run(&grammar, "parse --recover --all", "").failure(2), "--all");
}

#[test]
fn the_tree_heeds_inline_and_collapse_and_keeps_any_root() {
    let grammar = module(r##"pub s = a a; #[inline] a = "(" b ")"; #[collapse] #[label = "an x"] b = "x";"##);
    assert_eq!(run(&grammar, "parse --rule a", "(x)").success(), "a\n├─ \"(\"\n├─ \"x\"\n└─ \")\"\n");
    assert_eq!(run(&grammar, "parse", "(x)(x)").success().lines().count(), 7);
    assert_has(&run(&grammar, "parse", "()").failure(1), "expected an x");
}

#[test]
fn a_shared_start_that_nests_accepts_no_more_than_greed_allows() {
    // Only some uses of `item` may end before a `d`. The generated code would be too large for a compiled test.
    let grammar = module(
        r#"right "b"; right "d"; left "c";
        #[greedy] pub pair = item item "c";
        item = item "d" pair | () | group "b";
        #[greedy] group = pair | group "d" | item item;"#,
    );
    let outcome = run(&grammar, "parse --lines", "bdcc\nbdcdcc\n");
    assert_has(&outcome.errors, "<stdin>:2:");
    assert!(!outcome.errors.contains("<stdin>:1:"), "{}", outcome.errors);
}

#[test]
fn a_shared_start_that_nests_builds_the_alternative_that_it_has_read() {
    let grammar = module(
        r#"left "a"; left P;
        pub S = "a" | C A "a" | #[prec(P)] A B;
        A = S "b" C B | "b" | S A B;
        B = B "b" "b" | "b" "a" | ();
        C = "b" | C A "a" | B;"#,
    );
    let tree = run(&grammar, "parse", "aaba").success();
    assert_eq!(tree.split(|it: char| !it.is_ascii_alphabetic()).collect::<String>(), "SCBASaASabCBBBa");
}
