//! What a message says of the tokens that were expected.

use grammar_runtime::grammar;

grammar! {
    mod labelled {
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[label = "a number"]
        token NUM = r"[0-9]+";

        pub program = statement*;
        #[label = "a statement"]
        statement = "let" NAME (":" kind)? "=" expr ";" | "goto" NUM ";" | expr ";";
        #[label = "a type"]
        kind = NAME;
        #[label = "an expression"]
        expr = expr "+" term | term;
        term = NUM | NAME | term "(" expr ** "," ")" | "[" expr "]";
    }
}

grammar! {
    mod long_lists {
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[allow(ambiguous)]
        token DIGIT = r"[0-9]";
        left "+" "-" "*" "/" "%" "<" ">" "&" "|" "^";

        expr = expr ("+" | "-" | "*" | "/" | "%" | "<" | ">" | "&" | "|" | "^") expr | NAME;
        pub statement = "if" expr ":" statement | "while" expr "do" statement | "goto" DIGIT | "0";
        #[all_parses] pub all = statement;
    }
}

fn message(input: &str) -> String {
    let error = labelled::program(input).unwrap_err().to_string();
    error.split_once(' ').unwrap().1.to_owned()
}

#[test]
fn a_label_stands_for_the_tokens_that_start_it() {
    assert_eq!(message("let x = ;"), r#"expected an expression, found ";""#);
    assert_eq!(message("f(;"), r#"expected an expression or ")", found ";""#);
    assert_eq!(message("goto ;"), r#"expected a number, found ";""#);
    assert!(labelled::program("let x = ;").unwrap_err().expected().eq(["NAME", "NUM", "\"[\""]));
}

#[test]
fn the_outermost_label_wins() {
    assert_eq!(message(")"), r#"expected a statement or end of input, found ")""#);
    assert_eq!(message("a; )"), r#"expected a statement or end of input, found ")""#);
}

#[test]
fn a_label_covers_the_operands_of_its_rule() {
    assert_eq!(message("1 + ;"), r#"expected an expression, found ";""#);
}

#[test]
fn a_label_stays_where_its_rule_can_stand() {
    assert_eq!(message("let ;"), r#"expected NAME, found ";""#);
    assert_eq!(message("let x: ;"), r#"expected a type, found ";""#);
}

#[test]
fn a_shortened_list_keeps_what_would_finish_the_open_construct() {
    let error = long_lists::statement("if x").unwrap_err();
    assert_eq!(error.to_string(), r#"1:5: expected "+", "-", "*", "/", "%", ":" or one of 5 more, found end of input"#);
    assert!(long_lists::statement("if a: while b + c").unwrap_err().to_string().contains(r#""do" or one of"#));
    assert!(long_lists::all("if x").unwrap_err().to_string().contains(r#"":" or one of"#));
}

#[test]
fn says_that_a_literal_does_not_count_as_the_pattern() {
    let said = |input| long_lists::statement(input).unwrap_err().to_string();
    assert_eq!(said("if do"), r#"1:4: expected NAME, found "do", which is reserved and does not count as NAME"#);
    assert_eq!(said("goto 0"), r#"1:6: expected DIGIT, found "0", which is reserved and does not count as DIGIT"#);
    assert_eq!(said("goto do"), r#"1:6: expected DIGIT, found "do""#);
}
