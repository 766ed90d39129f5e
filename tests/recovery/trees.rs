//! Mended trees, and the errors that come with them.

use grammar_runtime::{ErrorKind, grammar};

use super::{mended, places};

grammar! {
    pub mod script {
        skip r"\s+";
        skip COMMENT = r"//[^\n]*";
        skip "/*" => super::rest_of_comment;
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+";
        token STRING = r#""([^"\\\n]|\\[n"])*""#;
        left "+" "-";
        left "*";

        #[recover] pub program = statement*;
        pub plain = statement*;
        #[label = "a statement"]
        statement
            = "let" name:NAME "=" value:expr ";"
            | "if" expr block ("else" block)?
            | "for" NAME "in" expr block
            | expr ";";
        block = "{" statement* "}";
        #[label = "an expression"] #[collapse]
        expr = expr ("+" | "-" | "*") expr | expr "(" args:expr ** "," ")" | "(" expr ")" | NAME | NUM | STRING;
    }
}

fn rest_of_comment(_opening: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

fn help(input: &str) -> Option<String> {
    let rendered = script::program(input).1[0].render("file", input);
    Some(rendered.split_once("\n  = help: ")?.1.to_owned())
}

#[test]
fn valid_input_gives_the_plain_tree_and_no_errors() {
    let input = "let a = f(1, 2); if a { b; }";
    let (tree, errors) = script::program(input);
    assert!(errors.is_empty());
    assert!(tree.unwrap().children().eq(script::plain(input).unwrap().children()));
}

#[test]
fn each_mistake_gets_the_plainest_repair() {
    for (input, repaired) in [
        ("let a = (1 + 2; b;", "let a = ( 1 + 2 ‹)› ; b ;"),
        ("let a = 1 let b = 2;", "let a = 1 ‹;› let b = 2 ;"),
        ("let a 1;", "let a ‹=› 1 ;"),
        ("let a = ;", "let a = ‹NAME› ;"),
        ("let = 1;", "let ‹NAME› = 1 ;"),
        ("f(a b);", "f ( a ‹,› b ) ;"),
        ("f(a,, b);", "f ( a , «,» b ) ;"),
        ("let a = 1); b;", "let a = 1 «)» ; b ;"),
        ("let a = f(1}; b;", "let a = f ( 1 «}» ‹)› ; b ;"),
        ("let a = f(g(1; b;", "let a = f ( g ( 1 ‹)› ‹)› ; b ;"),
        ("a = 1; b;", "‹let› a = 1 ; b ;"),
        ("x in y { z; }", "‹for› x in y { z ; }"),
        ("a; ) ) , = = ) b; c;", "a ; «) ) , = = )» b ; c ;"),
        ("}", "«}»"),
    ] {
        let recovered = script::program(input);
        assert_eq!((mended(&recovered).as_str(), recovered.1.len()), (repaired, 1), "{input}");
    }
}

#[test]
fn an_input_that_stops_is_finished() {
    let recovered = script::program("if a { for b in c { let d = f(1 +");
    assert_eq!(mended(&recovered), "if a { for b in c { let d = f ( 1 + ‹NAME› ‹)› ‹;› ‹}› ‹}›");
    assert_eq!(recovered.1.iter().map(|error| error.kind()).collect::<Vec<_>>(), [ErrorKind::UnexpectedEnd]);
}

#[test]
fn errors_come_in_order_and_the_first_is_the_plain_one() {
    let input = "let a = ; let b = 1 +; f(1; let = 2; if c { d }";
    let recovered = script::program(input);
    assert_eq!(places(&recovered), [8, 21, 26, 32, 46]);
    assert_eq!(recovered.1[0], script::plain(input).unwrap_err());
    assert_eq!(recovered.1[1].to_string(), r#"1:22: expected an expression, found ";""#);
    assert!(recovered.1[3].expected().eq(["NAME"]));
}

#[test]
fn a_repair_that_fails_much_later_is_revised() {
    // Without the `if`, a `;` and an `if` and a name would do as well, up to the `else`.
    let input = format!("a {{ {} }} else {{ c; }}", "b; ".repeat(100));
    let recovered = script::program(&input);
    assert!(mended(&recovered).starts_with("‹if› a {") && recovered.1.len() == 1);
    let input = format!("if a b; {} }} c;", "b; ".repeat(100));
    assert_eq!(places(&script::program(&input)), [5]);
}

#[test]
fn invalid_and_unterminated_text_is_set_aside() {
    for (input, repaired) in [
        ("let a = $1;", "let a = «$» 1 ;"),
        ("a; #$%&?# b;", "a ; «#$%&?#» b ;"),
        ("let a = \"b c, d;\nlet e = 1;", "let a = «\"b c, d;» ‹NAME› ‹;› let e = 1 ;"),
        ("f(\"a \\q b\", 1);", "f ( «\"a \\q b\"» ‹NAME› , 1 ) ;"),
        ("a; /* it's not\nclosed, is it?", "a ; «/* it's not\nclosed, is it?»"),
        ("if a { /* b c\nd e f", "if a { «/* b c\nd e f» ‹}›"),
    ] {
        let recovered = script::program(input);
        assert_eq!((mended(&recovered).as_str(), recovered.1.len()), (repaired, 1), "{input}");
        assert_eq!(recovered.1[0].kind(), ErrorKind::InvalidToken);
    }
    assert_eq!(places(&script::program("a $; let = 1; b $;")), [2, 9, 16]);
}

#[test]
fn missing_leaves_and_error_nodes_lie_where_they_belong() {
    let tree = script::program("let = f(1 ) ) ; // c\n g(2  ;").0.unwrap();
    let first = r#"(statement "let" (MISSING NAME) "=" (expr "f" "(" "1" ")") (ERROR ")") ";")"#;
    assert_eq!(tree.to_string(), format!(r#"(program {first} (statement (expr "g" "(" "2" (MISSING ")")) ";"))"#));
    let [declaration, call] = [0, 1].map(|index| tree.children().nth(index).unwrap());
    let name = declaration.field("name").unwrap();
    assert_eq!((name.is_missing(), name.is_error(), name.span(), name.rule()), (true, false, 4..4, None));
    assert_eq!(declaration.fields("value").map(|value| value.text()).collect::<Vec<_>>(), ["f(1 )"]);
    let error = tree.leaf_at(12).unwrap().parent().unwrap();
    assert_eq!(
        (error.is_error(), error.name(), error.rule(), error.parent()),
        (true, "ERROR", None, Some(declaration))
    );
    assert_eq!(call.children().next().unwrap().text(), "g(2");
    assert!(tree.skipped().any(|piece| piece.name() == Some("COMMENT") && piece.text() == "// c"));
}

#[test]
fn the_rendering_tells_a_repair_that_helps() {
    assert_eq!(help("f(g(1), (2);").unwrap(), "insert `)` to close the `(` at 1:2");
    assert_eq!(help("let a 1;").unwrap(), "insert `=`");
    assert_eq!(help("a); b;").unwrap(), "remove `)`");
    assert_eq!(help("f(1};").unwrap(), "replace `}` with `)` to close the `(` at 1:2");
    assert_eq!(help("b; a = 1;").unwrap(), "insert `let` at 1:4");
    assert_eq!(help("let a = ;"), None);
    assert_eq!(help("a $;"), None);
}
