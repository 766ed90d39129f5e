//! The generated code reads as recursive descent.

use crate::{assert_has, module, run};

const CALCULATOR: &str = include_str!("../../../examples/calculator.rs");
const LUA: &str = include_str!("../../../examples/lua/syntax.rs");

fn expand(source: &str) -> String {
    crate::Desk::with("g.rs", source).run("expand g.rs", "").success()
}

/// The lines from the start of the parser's module to its table of tokens, without their indentation.
fn functions(code: &str) -> Vec<&str> {
    let lines = code.lines().map(str::trim).skip_while(|&line| line != "mod __parser {");
    lines.take_while(|&line| line != "mod token {").collect()
}

#[test]
fn the_parser_comes_before_the_lexer_the_tables_and_the_actions() {
    let code = expand(CALCULATOR);
    let places = ["pub fn expr<", "fn parse_expr<", "fn parse_factor<", "mod lexer {", "static TABLES", "mod __user {"]
        .map(|part| code.find(part).expect(part));
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn each_function_stands_under_its_rewritten_rule() {
    for source in [CALCULATOR, LUA] {
        let code = expand(source);
        let mut lines = functions(&code);
        lines.retain(|line| !line.starts_with("#["));
        let headed = Vec::from_iter(lines.windows(2).filter(|pair| pair[1].starts_with("fn ")));
        assert!(headed.len() > 3);
        for pair in headed {
            assert!(pair[0].starts_with("///"), "{pair:?}");
        }
    }
    let lines = functions(&expand(CALCULATOR)).join("\n");
    assert_has(&lines, "/// expr → term expr'\n/// expr' → \"+\" term expr' | \"-\" term expr' | ε\nfn parse_expr<");
}

#[test]
fn things_have_the_names_of_the_grammar() {
    let calculator = expand(CALCULATOR);
    for name in ["entry_expr", "Option<TermValue<'input>>", "let mut left_1", "token::OPEN", "nesting::EXPR"] {
        assert_has(&calculator, name);
    }

    let lua = expand(LUA);
    assert_has(&lua, "parser.node(alternative::STAT_");
    assert_has(&lua, "State::AfterPrefixexp");
    for line in functions(&lua) {
        for call in ["node(", "leaf(", "leaf::<", "enter::<", "search("] {
            let argument = line.split_once(call).map_or("", |(_, argument)| argument);
            assert!(!argument.starts_with(|letter: char| letter.is_ascii_digit()), "{line}");
        }
        assert!(!line.contains("=> token::"), "a token is mapped to a token: {line}");
    }
}

#[test]
fn only_a_grammar_that_needs_them_has_boxes_or_checks_of_the_stack() {
    let of_type = |ty: &str| module(&format!(r#"pub e -> {ty} = "(" e ")" | "n" {{ todo!() }};"#));
    let expand = |grammar: &str| run(grammar, "expand", "").success();
    let (small, unknown) = (expand(&of_type("Option<i64>")), expand(&of_type("Node")));
    assert!(!small.contains("boxed::") && !small.contains("check_stack"));
    assert!(unknown.contains("boxed::") && !unknown.contains("check_stack"));
    assert_has(&expand(&format!("#[max_stack(65_536)] {}", of_type("u8"))), "check_stack");
}
