use std::collections::HashMap;

use crate::bit_set::BitSet;
use crate::ids::Id;
use crate::model::{
    Argument, Associativity, Build, Grammar, Item, Level, PlacedTest, Production, RuleId, Test, TokenId,
};
use crate::testing::{errors, grammar, lowered};

/// Each rule on a line. Helpers that are spelt alike get primes, and a production ends in how its value is made.
fn show(grammar: &Grammar) -> Vec<String> {
    let mut seen = HashMap::new();
    let primed = |name| format!("{name}{}", "'".repeat(*seen.entry(name).and_modify(|count| *count += 1).or_insert(0)));
    let names = Vec::from_iter(grammar.rules.iter().map(|rule| &rule.name).map(primed));
    let argument = |argument: &Argument| match argument {
        Argument::Item(index) => index.to_string(),
        other => format!("{other:?}"),
    };
    let production = |production: &Production| {
        let items = production.items.iter().map(|&item| match item {
            Item::Token(token) => grammar.tokens[token].name.clone(),
            Item::Rule(rule) => names[rule.index()].clone(),
        });
        let build = match &production.build {
            Build::Unit => None,
            Build::Forward(only) => Some(format!("<{}>", argument(only))),
            Build::Action { arguments, is_fallible, takes_state, .. } => {
                let arguments = arguments.iter().map(argument).chain(takes_state.then(|| "state".to_owned()));
                Some(format!("<f({}){}>", Vec::from_iter(arguments).join(", "), if *is_fallible { "?" } else { "" }))
            }
        };
        Vec::from_iter(production.items.is_empty().then(|| "ε".to_owned()).into_iter().chain(items).chain(build))
            .join(" ")
    };
    let rule = |id: RuleId| {
        Vec::from_iter(grammar.rules[id].productions.iter().map(|&it| production(&grammar.productions[it])))
    };
    grammar.rules.ids().map(|id| format!("{} → {}", names[id.index()], rule(id).join(" | "))).collect()
}

#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    assert_eq!(show(&grammar(&format!(r#"token A = "a"; token B = "b"; {rules}"#))), expected);
}

#[track_caller]
fn check_error(rules: &str, expected: &str) {
    let errors = errors(rules);
    assert!(matches!(&errors[..], [only] if only.contains(expected)), "{errors:#?}");
}

#[test]
fn suffixes_become_left_recursive_helpers() {
    check(
        "s = A? A* A+ A ** B;",
        &[
            "s → A? A* A+ A ** B",
            "A? → A | ε",
            "A* → A* A | ε",
            "A+ → A+ A | A",
            "A ** B → A ++ B | ε",
            "A ++ B → A ++ B B A | A",
        ],
    );
}

#[test]
fn only_values_that_are_read_are_built() {
    check(
        "s -> T = x:A* B+ y:t u { f(x, y) }; t = A; u = B;",
        &["s → A* B+ t u <f(0, 2)>", "t → A <Text>", "u → B", "A* → A* A <f(0, 1)> | ε <f()>", "B+ → B+ B | B"],
    );
}

#[test]
fn default_values_leave_out_bare_literals() {
    check(
        r#"s -> T = "a" t "b" | () t @ A | "a" "b" | u; t -> T = x:@ { x? }; u -> U = A; v -> () = t;"#,
        &["s → A t B <1> | t A <f(0, 1)> | A B <f(Text)> | u <f(0)>", "t → ε <f(Span)?>", "u → A <f(0)>", "v → t"],
    );
}

#[test]
fn states_go_only_to_actions_that_might_use_them() {
    check(
        r#"state n: u8; s -> T = A { n } | B { m } | n:A A { n } | B B { format!("{n}") };"#,
        &["s → A <f(state)> | B <f()> | A A <f(0)> | B B <f(state)>"],
    );
}

#[test]
fn helpers_are_shared_after_the_same_items() {
    check(
        "s -> T = A B? A { 1 } | A x:B? B { x } | B B? { 2 };",
        &["s → A B? A <f()> | A B? B <f(1)> | B B?' <f()>", "B? → B <f(0)> | ε <f()>", "B?' → B | ε"],
    );
}

#[test]
fn helpers_are_shared_between_rules_only_at_the_start() {
    check(
        "s = A? B; t = A? A; u = B A?; #[greedy] v = A? B;",
        &["s → A? B", "t → A? A", "u → B A?'", "v → A?'' B", "A? → A | ε", "A?' → A | ε", "A?'' → A | ε"],
    );
}

#[test]
fn equal_instances_are_one_rule() {
    check(
        r#"s = list<A, "b"> list<"a", B> list<list<A, B>, ()>; list<X, S> = list<X, S> S X | X;"#,
        &[
            "s → list<A, B> list<A, B> list<list<A, B>, ()>",
            "list<A, B> → list<A, B> B A | A",
            "list<list<A, B>, ()> → list<list<A, B>, ()> list<A, B> | list<A, B>",
        ],
    );
}

#[test]
fn a_parameter_counts_in_a_default_value() {
    check(r#"s = t<"a">; t<X> -> X = "b" X;"#, &["s → t<A>", "t<A> → B A <1>"]);
}

#[test]
fn templates_that_only_pass_their_arguments_round_are_finite() {
    check(
        "s = t<A, B>; t<X, Y> = X | Y t<Y, X>;",
        &["s → t<A, B>", "t<A, B> → A | B t<B, A>", "t<B, A> → B | A t<A, B>"],
    );
    check_error(r#"s = t<"a">; t<X> = X | u<X?>; u<X> = "b" t<X>;"#, "`u` expands without end");
}

#[test]
fn templates_that_explode_are_refused() {
    let chain = |count: usize, body: &str| {
        let links = (0..count).map(|at| format!("t{at}<X> = {};", body.replace("next", &format!("t{}", at + 1))));
        format!(r#"s = t0<"a">; {} t{count}<X> = X;"#, String::from_iter(links))
    };
    check_error(&chain(40, r#"next<(X "a")> | next<(X "b")>"#), "instances of templates");
    check_error(&chain(40, r#"next<((X "a") (X "b"))>"#), "groups, options and repetitions");
    check_error(&chain(1000, r#"next<("a" X)>"#), "levels of nesting");
}

#[test]
fn tokens_are_counted() {
    let rule = |count: usize| format!("s = {};", Vec::from_iter((0..count).map(|at| format!("\"{at}\""))).join("|"));
    assert_eq!(grammar(&rule(16_000)).tokens.len(), 16_001);
    check_error(&rule(16_001), "limit of 16000 tokens");
}

#[test]
fn a_level_belongs_to_a_token_under_either_name_and_declares_none() {
    let grammar =
        grammar(r#"token PLUS = "+"; left "+" "-"; right NEG; s = PLUS | #[prec(NEG)] "n" | #[prec("-")] "m";"#);
    let left = Some(Level { rank: 1, associativity: Associativity::Left });
    let right = Some(Level { rank: 2, associativity: Associativity::Right });
    let tokens = Vec::from_iter(grammar.tokens.iter().map(|token| (&*token.name, token.level)));
    assert_eq!(tokens, [("end of input", None), ("PLUS", left), ("\"n\"", None), ("\"m\"", None)]);
    assert_eq!(Vec::from_iter(grammar.productions.iter().map(|production| production.level)), [None, right, left]);
}

#[test]
fn spellings_are_one_token_when_case_is_ignored() {
    assert_eq!(show(&grammar(r#"#![ignore_case] s = "if" "IF";"#)), [r#"s → "if" "if""#]);
}

#[test]
fn a_mistake_is_reported_once() {
    check_error(r#"s = t<"a"> t<"b">; t<X> = X nope | nope;"#, "unknown name `nope`");
    check_error(r#"s = s "a"; s = "b";"#, "defined twice");
    check_error(r#"s = s "a" | t; t<X> = X;"#, "takes 1 argument, but 0 are given");
    check_error(r#"expr = tern; term = "a";"#, "did you mean `term`?");
}

/// For each test: its place, and the tokens for which it holds.
fn tests_of(rules: &str) -> Vec<String> {
    let grammar = grammar(&format!(r#"token A = "a"; token B = "b"; skip S = " "; {rules}"#));
    let names = |tokens: &BitSet<TokenId>| Vec::from_iter(tokens.iter().map(|it| &*grammar.tokens[it].name)).join(", ");
    let tests = grammar.productions.iter().flat_map(|production| &production.tests);
    let show = |PlacedTest { before, test }: &PlacedTest| match test {
        Test::Next(tokens) => format!("{before}: {}", names(tokens)),
        Test::Skip { if_skipped, otherwise, .. } => format!("{before}: {} / {}", names(if_skipped), names(otherwise)),
    };
    tests.map(show).collect()
}

#[test]
fn a_test_is_the_set_of_tokens_for_which_it_holds() {
    assert_eq!(tests_of("s = !A () B &(A | (B)) A !_;"), ["0: end of input, B", "1: A, B", "2: end of input"]);
    assert_eq!(tests_of("s = A ++ !S;"), ["1:  / end of input, A, B"]);
    assert_eq!(tests_of("s = t<S>; t<X> = &(X | B);"), ["0: end of input, A, B / B"]);
}

#[test]
fn any_token_is_a_group_whose_value_is_its_text() {
    check("s -> T = !A x:_ { x };", &["s → _ <f(0)>", "_ → A <Text> | B <Text>"]);
}

#[test]
fn a_misuse_of_tokens_in_context_gets_one_error() {
    let cases = [
        (r#"s = !t "a"; t = "b";"#, "`t` is a rule"),
        (r#"s = u<"a"> u<"b">; u<X> = &("c" | t) X; t = "b";"#, "`t` is a rule"),
        (r#"s = !("a" "b") "a";"#, "is not one token"),
        (r#"s = !!"a" "a";"#, "is not one token"),
        (r#"s = !"a"* "b";"#, "cannot be repeated"),
        (r#"s = (&"a")+ "b";"#, "cannot be repeated"),
        (r#"s -> T = x:!"a" "b" { 1 };"#, "no value to bind"),
        (r#"s = "a" !; t = "b";"#, "expected a literal"),
        (r#"skip S = " "; s = "a" S;"#, "is a skip"),
        (r#"skip S = " "; token S = "s"; s = "a";"#, "defined twice"),
        (r#"#[contextual] skip " "; s = "a";"#, "cannot be `#[contextual]`"),
        (r#"skip " " !"a"; s = "a";"#, "a skip cannot"),
        (r#"token A = "a" &"b"; s = A;"#, "starts with `!`"),
        (
            r#"skip A = "1"; skip B = "2"; skip C = "3"; s = &A &B &C &(A | B) &(A | C) &(B | C) !A &(A | B | C) "a";"#,
            "limit of 6 different skips",
        ),
        ("s = _;", "the grammar has none"),
        (r#"layout N I D outside "(" ")" "["; s = N I D;"#, r#"`"["` has no closing bracket"#),
        (r#"layout N I D outside "|" "|"; s = N I D;"#, "both open and close"),
        (r#"layout N I D outside s ")"; s = N I D;"#, "cannot be a bracket"),
        (r#"layout N I outside "(" ")"; s = N I;"#, "three names"),
        (r#"layout N I D "(" ")"; s = N I D;"#, "`outside` or `;`"),
        ("layout N I D; layout N I D; s = N I D;", "declared twice"),
        ("tokens T; layout N I D; s = N I D;", "cannot be used with `tokens`"),
        (r#"tokens T; token A = T::A; skip S = " "; s = !S A;"#, "cannot be used with `tokens`"),
        ("tokens T; #[contextual] token A = T::A; s = A;", "cannot be used with `tokens`"),
    ];
    for (rules, message) in cases {
        check_error(rules, message);
    }
}

#[test]
fn what_no_entry_reaches_is_unused() {
    let (_, diagnostics) = lowered(
        r#"token A = "a"; token B = "b"; token C = "c"; #[allow(dead_code)] token D = "d";
        pub s = "a"; t = B | B t; #[allow(dead_code)] u = v; v = C; _w = A;"#,
    );
    let messages = Vec::from_iter(diagnostics.iter().map(|it| it.mistake.to_string()));
    assert_eq!(messages, ["token `B` is never used", "rule `t` is never used"]);
}
