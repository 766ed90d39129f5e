//! Which grammars draw which warning.

mod random;

use crate::{pipeline, testing};

fn messages(rules: &str) -> Vec<String> {
    let mut diagnostics = Vec::new();
    pipeline::program(&testing::grammar(rules), &mut diagnostics).expect("the grammar compiles");
    diagnostics.iter().map(|diagnostic| diagnostic.mistake.to_string()).collect()
}

/// `expected` has, for each warning, the start of its message and its sentence.
#[track_caller]
fn check(rules: &str, expected: &[(&str, &str)]) {
    let found = messages(rules);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (message, (start, sentence)) in found.iter().zip(expected) {
        assert!(message.starts_with(start) && message.contains(&format!("`{sentence}` has two trees")), "{message}");
    }
}

#[track_caller]
fn quiet(rules: &str) {
    check(rules, &[]);
}

#[test]
fn what_levels_or_greed_settle_is_quiet() {
    quiet(r#"left "+"; right "-"; pub e = e "+" e | "-" e | "n";"#);
    quiet(r#"left "+" "-"; left "*"; pub e = e op e | "-" e | "n"; op = "+" | "-" | "*";"#);
    quiet(r#"nonassoc "<"; left "+"; pub e = e "<" e | e "+" e | "n";"#);
    quiet(r#"left "and"; left "between"; pub e = e "and" e | e "between" e "and" e | "n";"#);
    quiet(r#"left "-"; left APP; pub e = #[prec(APP)] e e | e "-" e | "-" e | "n";"#);
    quiet(r#"pub text = line*; #[greedy] line = "w"+ "."?;"#);
}

#[test]
fn an_operator_beats_the_start_of_an_operand_without_a_word() {
    quiet(r#"right "not"; left "is"; pub e = e "is" e | e "is" "not" e | "not" e | "n";"#);
    quiet(r#"right "not"; left "is"; pub e = e op e | "not" e | "n"; op = "is" | "is" "not";"#);
    quiet(r#"left "-"; pub e = e atom | e "-" e | atom; atom = "n" | "-" "n";"#);
}

#[test]
fn a_literal_with_a_sign_is_no_operator() {
    check(r#"pub e = "-" e | "-" "1" | "1";"#, &[(r#"`e = "-" "1"` can never be chosen"#, "- 1")]);
}

#[test]
fn one_binary_operator_and_postfix_ones_need_no_level() {
    quiet(r#"pub e = e "-" e | e "!" | "n";"#);
    quiet(r#"pub e = e e | "n";"#);
    quiet(r#"pub e = e "not" "in" e | "n";"#);
    quiet(r#"pub e = "-" e | e "(" e ")" | "n";"#);
    quiet(r#"pub e = difference | "n"; difference = e "-" e;"#);
}

#[test]
fn an_end_that_competes_only_with_itself_is_quiet() {
    quiet(r#"pub s = "if" s | "if" s "else" s | "x";"#);
    quiet(r#"pub s = "if" s ("else" s)? | "x";"#);
    quiet(r#"pub s = "if" s rest | "x"; rest = "else" s | ();"#);
    quiet(r#"pub s = chain | "x"; chain = "if" s | chain "elif" s;"#);
    quiet(r#"pub e = "match" ("|" e)+ | "x";"#);
}

#[test]
fn an_end_that_competes_with_something_else_warns() {
    let rules = r#"pub s = "if" s ("else" s)? | "try" s "else" s | "x";"#;
    assert_eq!(messages(rules).len(), 1, "{:#?}", messages(rules));
    check(r#"pub text = line*; line = "w"+ "."?;"#, &[(r#"`line = "w"+ "."?` goes on with a `"w"`"#, "w w")]);
    check(r#"pub s = "a"* "a"*;"#, &[(r#"`s = "a"* "a"*` matches the same text in two ways"#, "a")]);
}

#[test]
fn each_undeclared_operator_beside_another_warns_once() {
    check(
        r#"pub e = e "+" e | e "*" e | "n";"#,
        &[(r#"`"+"` has no declared"#, "n * n + n"), (r#"`"*"` has no declared"#, "n + n * n")],
    );
    check(r#"pub e = e ("+" | "*") e | "n";"#, &[(r#"`("+" | "*")` has no declared"#, "n + n * n")]);
    check(r#"left "+"; pub e = e "+" e | "fn" e | "n";"#, &[(r#"prefix `"fn"` has no declared"#, "fn n + n")]);
    check(r#"pub e = e "?" e ":" e | "n";"#, &[(r#"`"?"` has no declared"#, "n ? n : n ? n : n")]);
}

#[test]
fn a_borrowed_level_warns_only_where_it_ends_the_alternative() {
    let rules = r#"pub e = "fn" "n" "." e | e "+" e | e "." "n" | "n";"#;
    check(&format!(r#"left "+"; left "."; {rules}"#), &[(r#"`e = "fn" "n" "." e` borrows"#, "fn n . n + n")]);
    quiet(&format!(r#"right "."; left "+"; {rules}"#));
    quiet(&format!(r#"right "fn"; left "+"; left "."; {rules}"#));
    let with_head = r#"left "+"; left "."; pub e = head e | e "+" e | e "." "n" | "n"; head = "fn" "n" ".";"#;
    check(with_head, &[("`e = head e` borrows", "fn n . n + n")]);
}

#[test]
fn one_missing_separator_is_one_warning() {
    let rules =
        r#"left "-"; pub block = e*; e = e "-" e | "-" e | e "(" ")" | e "[" e "]" | "(" ")" | "[" e "]" | "n";"#;
    assert_eq!(messages(rules).len(), 1, "{:#?}", messages(rules));
}

#[test]
fn a_call_that_could_be_the_next_statement_is_one_warning() {
    let rules = r#"pub block = stat*; stat = call | "until" e; e = "(" e ")" | "n" | call; call = e "(" e ")";"#;
    assert_eq!(messages(rules).len(), 1, "{:#?}", messages(rules));
}

#[test]
fn operators_are_found_in_a_rule_that_has_many_callers() {
    let statements = Vec::from_iter((0..150).map(|index| format!(r#""s{index}" e ";""#))).join(" | ");
    let operators = Vec::from_iter((0..30).map(|index| format!(r#"e "o{index}" e"#))).join(" | ");
    let count = messages(&format!(r#"pub s = {statements}; e = {operators} | "n";"#)).len();
    assert_eq!(count, 30);
}

#[test]
fn instances_of_a_template_share_a_warning() {
    let rules = r#"pub s = twice<"a"> twice<"b">; twice<x> = x | x;"#;
    assert_eq!(messages(rules).len(), 1, "{:#?}", messages(rules));
}

#[test]
fn an_alternative_that_is_never_chosen_warns() {
    check(r#"pub s = "x" | "x" | "y";"#, &[(r#"`s = "x"` can never be chosen"#, "x")]);
    check(r#"pub s = any | "a" "b"; any = ("a" | "b")+;"#, &[(r#"`s = "a" "b"` can never be chosen"#, "a b")]);
}

#[test]
fn a_search_with_one_outcome_is_quiet() {
    quiet(r#"pub s = "a" s "a" | "b" s "b" | ();"#);
    quiet(r#"pub s = x "1" | y "2"; x = "(" x ")" | "n"; y = "(" y ")" | "n";"#);
}

#[test]
fn two_trees_are_found_behind_a_start_that_nests() {
    let rules =
        r#"pub s = x "!" | y "!"; x = "(" x ")" | "n" | "a"; y = "(" y ")" | "(" "n" "," ")" | "[" "]" | "(" "a" ")";"#;
    check(rules, &[(r#"`s = y "!"` matches text"#, "( a ) !")]);
}

#[test]
fn a_test_of_the_next_token_can_leave_one_tree() {
    quiet(r#"pub text = line*; line = "w"+ !"w";"#);
    quiet(r#"pub s = !"k" name | "k"; name = "k" | "n";"#);
}

#[test]
fn a_sentence_has_only_skips_that_can_come_together_and_shows_them() {
    let skips = r##"skip SPACE = " "; skip NOTE = "#";"##;
    quiet(&format!(r#"{skips} pub s = "a" (!(SPACE | NOTE) "b" | &SPACE "b");"#));
    check(&format!(r#"{skips} pub s = "a" t; t = &NOTE "b" | "b";"#), &[("`t = ", "a ⟨NOTE⟩ b")]);
}
