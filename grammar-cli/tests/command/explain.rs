//! `grammar explain`.

use crate::{SUMS, assert_has, module, run};

const MUTUAL: &str = r#"pub S = A "a" | "b"; A = A "c" | S "d" | "e";"#;

#[track_caller]
fn explain(items: &str, options: &str) -> String {
    run(&module(items), &format!("explain {options}"), "").success()
}

#[track_caller]
fn loops(items: &str) -> Vec<String> {
    let text = explain(items, "");
    let section = text.lines().skip_while(|&line| line != "Left recursion:").skip(1);
    section.take_while(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// Each rule starts with the next in two ways.
fn ring(length: usize) -> String {
    let rule = |index| format!(r#"r{index} = r{next} "a" | r{next} "b";"#, next = index + 1);
    format!(r#"pub {} r{} = r0 "c" | "d";"#, (0..length - 1).map(rule).collect::<String>(), length - 1)
}

#[test]
fn shows_the_loops_the_rewrite_and_the_choices() {
    let expected = r#"Summary:
size            2 rules, 4 alternatives
left recursion  1 loop
shared starts   none
lookahead       none at run time
ambiguity       proved unambiguous

Left recursion:
direct    E → E

Rewritten:
E → T E'
E' → "+" T E' | ε
T → NUM | "(" E ")"

Every choice is settled at compile time.
"#;
    assert_eq!(run(SUMS, "explain", "").success(), expected);
}

#[test]
fn gives_each_loop_once_with_its_kind() {
    assert_eq!(loops(r#"pub e = e "+" "n" | e "-" "n" | "n";"#), ["direct    e → e"]);
    assert_eq!(loops(MUTUAL), ["indirect  S → A → S", "direct    A → A"]);
    assert_eq!(
        loops(r#"pub a = a a "x" | ();"#),
        ["direct    a → a", "hidden    a → a, behind `a`, which can be empty"]
    );
    assert_eq!(
        loops(r#"pub a = o b "x" | "y"; b = "p"* a; o = "o" | ();"#),
        [r#"hidden    a → b → a, behind `o` and `"p"*`, which can be empty"#]
    );
    assert_eq!(loops(r#"pub s = "s"; unused = unused "u" | "u";"#), ["direct    unused → unused"]);
}

#[test]
fn loops_are_in_the_names_of_written_rules() {
    assert_has(&explain(r#"pub a = "x"* "y"+ ("z" ** ",") | "(" a ")";"#, ""), "No left recursion.");
    for rule in [r#"(a "x" | "y") "z""#, r#"a? "x""#, r#"a* "x""#, r#"a ++ "," "x" | "y""#] {
        assert_eq!(loops(&format!("pub a = {rule};")), ["direct    a → a"], "{rule}");
    }
    assert_eq!(loops(r#"pub s = list<"a">; list<X> = list<X> X | X;"#), [r#"direct    list<"a"> → list<"a">"#]);
}

#[test]
fn a_dense_tangle_gives_few_loops() {
    let starts = (0..12).map(|index| format!(r#"r{index} "x" | "#)).collect::<String>();
    let rules = (0..12).map(|index| format!(r#"r{index} = {starts} "y{index}";"#)).collect::<String>();
    assert_eq!(loops(&format!("pub {rules}")).len(), 12 + 12 * 11 / 2);
}

#[test]
fn describes_a_choice_that_needs_lookahead() {
    let text = explain(r#"pub s = a "x" | b "y"; a = "(" a ")" | "n"; b = "(" b ")" | "n";"#, "");
    assert_has(&text, "A choice in `s` needs run-time lookahead:\nexample  ");
    for part in ["•", r#"`a = "(" a ")"`"#, r#"`b = "(" b ")"`"#, "\nremedy   "] {
        assert_has(&text, part);
    }
}

#[test]
fn tells_a_last_resort_from_the_option_that_precedence_prefers() {
    let text = explain(r#"left "&"; left "in"; pub e = e "&" e | e "in" e "&" e | "n";"#, "");
    assert_has(&text, "either   end `e`\nor       go on with `e = e \"&\" e`");
    assert_has(&text, "remedy   the levels prefer the first");
}

#[test]
fn a_grammar_that_is_not_as_deterministic_as_it_says_is_explained_and_fails() {
    let grammar = module(r#"#![deterministic] pub s = "a" s "a" | "a";"#);
    let outcome = run(&grammar, "explain", "");
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.out, "needs run-time lookahead");
    assert_has(&outcome.errors, "#[deterministic]");
    assert_has(&run(&grammar, "parse", "a").failure(1), "#[deterministic]");
}

#[test]
fn steps_show_each_change() {
    let text = explain(r#"pub a = "o"? a "x" | "y" "1" | "y" "2";"#, "--steps");
    let titles = Vec::from_iter(text.lines().filter(|line| line.starts_with("As ") || line.starts_with("After ")));
    let expected = [
        "As written:",
        "After applying precedence: no change.",
        "After splitting off empty starts:",
        "After the left-corner transform:",
        "After left factoring:",
    ];
    assert_eq!(titles[..5], expected);
    assert_has(&text, "As written:\na → ⟨\"o\"?⟩ a \"x\" | \"y\" \"1\" | \"y\" \"2\"\n");
}

#[test]
fn the_algorithm_comes_from_the_option_or_else_the_grammar() {
    let (left_corner, paull) = (explain(MUTUAL, ""), explain(MUTUAL, "--elimination paull"));
    assert_ne!(left_corner, paull);
    let declared = format!("#![elimination(paull)] {MUTUAL}");
    assert_eq!(explain(&declared, ""), paull);
    assert_eq!(explain(&declared, "--elimination left_corner"), left_corner);
    assert_eq!(explain(&declared, "--elimination left-corner"), left_corner);
}

#[test]
fn the_order_steers_paulls_algorithm() {
    let text = explain(MUTUAL, "--elimination paull --order S,A");
    assert_has(&text, "S → A \"a\" | \"b\"\nA → \"b\" \"d\" A' | \"e\" A'\nA' → \"c\" A' | \"a\" \"d\" A' | ε\n");
    assert_eq!(explain(MUTUAL, "--order S --order A"), text);
    assert_has(&explain(MUTUAL, "--order A,S"), "S' → \"d\" A' \"a\" S' | ε\n");
}

#[test]
fn a_wrong_order_is_bad_usage() {
    let message = |options: &str| run(&module(MUTUAL), &format!("explain {options}"), "").failure(2);
    assert_has(&message("--order S,B"), "there is no rule `B`");
    assert_has(&message("--order S,A,S"), "names `S` twice");
    assert_has(&message("--order S --elimination left_corner"), "is for Paull's");
}

#[test]
fn sizes_count_rules_and_symbols() {
    let text = run(SUMS, "explain --sizes", "").success();
    let rows = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")));
    let expected =
        ["rules symbols size ratio", "as written 2 8 10 1.00", "left_corner 3 9 12 1.20", "paull 3 9 12 1.20"];
    assert_eq!(rows, expected);
}

#[test]
fn paulls_budget_is_a_result_for_sizes_and_otherwise_an_error() {
    let order = Vec::from_iter((0..30).rev().map(|index| format!("r{index}"))).join(",");
    let text = explain(&ring(30), &format!("--sizes --order {order}"));
    assert_has(&text, "paull         passes its budget");
    let ratio = text.lines().find(|line| line.starts_with("left_corner")).unwrap().split(' ').next_back().unwrap();
    assert!(ratio.parse::<f64>().unwrap() < 2.0, "{text}");

    let outcome = run(&module(&ring(30)), &format!("explain --order {order}"), "");
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.errors, "left_corner");
}

#[test]
fn entries_of_every_kind_get_the_same_explanation() {
    let rules = r#"left "+"; left "*"; ENTRY e = e "+" e | e "*" e | "n";"#;
    let expected = explain(&rules.replace("ENTRY", "pub"), "");
    assert_eq!(explain(&rules.replace("ENTRY", "#[all_parses] pub"), ""), expected);
    assert_eq!(explain(&rules.replace("ENTRY", ""), ""), expected);
}

#[test]
fn without_an_entry_all_rules_are_explained() {
    assert_has(&explain(r#"t = "n"; e = e "+" t | t;"#, ""), "t → \"n\"\ne → t e'\n");
}

#[test]
fn says_what_is_known_of_the_number_of_trees() {
    for (rules, verdict) in [
        (r#"pub s = x "1" | y "2"; x = "n"+ "."; y = "n"+ ".";"#, "proved unambiguous"),
        (r#"pub list = "[" ("n" ("," "n")* ","?)? "]";"#, "proved unambiguous"),
        (r#"left "+"; pub e = e "+" e | "n";"#, "one tree after the declared levels"),
        (r#"pub text = line*; #[greedy] line = "w"+;"#, "one tree after the declared levels"),
        (r#"pub e = e "+" e | "n";"#, "ambiguous, but only found so in ways that need no warning"),
        (r#"#[allow(ambiguous)] pub s = "x" | "x";"#, "ambiguous: the written order or a default"),
        (r#"pub s = "a" s "a" | "b" s "b" | ();"#, "none found, but there is no proof"),
    ] {
        assert_has(&explain(rules, ""), &format!("\nambiguity       {verdict}"));
    }
}

#[test]
fn names_the_alternatives_that_share_a_start() {
    let rules = r#"
        pub stat = assign | call | "break";
        assign = path "=" path;
        call = path "(" ")";
        path = "n" ++ ".";"#;
    for options in ["", "--steps"] {
        assert_has(&explain(rules, options), "tells them apart:\nline 2    stat = assign | call\n\n");
    }
}

#[test]
fn a_choice_has_its_lines() {
    let text = explain("\npub s\n= \"a\" s \"a\"\n| \"a\";", "");
    assert_has(&text, "\nat       g.grammar:2\n");
    assert_has(&text, r#"`s = "a" s "a"` (line 3)"#);
    assert_has(&text, r#"`s = "a"` (line 4)"#);
}

#[test]
fn a_large_grammar_is_shortened_unless_the_steps_are_asked_for() {
    let layer = |index| format!(r#"e{index} = e{index} "{index}" e{next} | e{next};"#, next = index + 1);
    let rules = format!(r#"pub {} e200 = "n";"#, (0..200).map(layer).collect::<String>());
    let text = explain(&rules, "");
    assert!(text.lines().count() < 30, "{text}");
    assert_has(&text, "size            201 rules, 401 alternatives\nleft recursion  200 loops\n");
    assert_has(&text, "… and 188 more; --steps lists all");
    assert_has(&explain(&rules, "--steps"), "direct    e199 → e199");
}

#[test]
fn says_when_the_parser_does_not_use_paulls_form() {
    let calls = r#"pub e = call | field | "n"; call = e "(" ")"; field = e "." "n"; pub s = call ";";"#;
    assert_has(&explain(calls, "--elimination paull"), "the parser uses the left-corner form");
    assert!(!explain(calls, "").contains("left-corner form"));
    assert!(!run(SUMS, "explain --elimination paull", "").success().contains("left-corner form"));
}

#[test]
fn a_choice_behind_a_loop_of_tails_is_put_into_words() {
    let rules = r#"
        pub top = inner;
        inner = operand;
        apply = operand "(" "x" "x" ")" | operand "(" "x" "+" "x" ")";
        path = operand "." "x" | operand "." "(" kind ")" | operand "." "(" "y" ")" | operand "[" top "]"
            | operand "[" "x" "," "x" "]" | operand "[" "x" "," "x" "," "x" "]" | apply | "x" "(" top "x" ")"
            | "x" "x" "x" "x" ">" | path "<" "x" "x" ">" | kind "<" "x" ">" | "x";
        operand = path | kind ")";
        kind = top;
    "#;
    assert_has(&explain(rules, ""), "operand");
    assert_has(&run(&module(rules), "parse", "x.x").success(), "path");
    let promised = run(&format!("#[deterministic] {}", module(rules)), "check", "");
    assert_has(&promised.failure(1), "deterministic");
}
