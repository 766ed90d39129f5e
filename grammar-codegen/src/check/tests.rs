use crate::testing::errors;

/// Each message starts as expected.
#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    let errors = errors(rules);
    let agree = errors.len() == expected.len() && errors.iter().zip(expected).all(|(it, start)| it.starts_with(start));
    assert!(agree, "{errors:#?}");
}

#[test]
fn left_recursion_is_no_mistake() {
    check(r#"a = a "x" | b; b = opt a "y" | (); opt = "z"?;"#, &[]);
    check(r#"a = a a "x" | (); b = a ++ ",";"#, &[]);
}

#[test]
fn a_cycle_is_shown_by_its_shortest_path() {
    check("a = a;", &["cycle: a -> a,"]);
    check(r#"a = b | "x"; b = c | (a | "y"); c = d; d = a;"#, &["cycle: a -> b -> a,"]);
    check(r#"a = opt a opt | "x"; opt = "y"?;"#, &["cycle: a -> a,"]);
    check(r#"a = a+ | "x";"#, &["cycle: a -> a,"]);
}

#[test]
fn a_repetition_must_read_something() {
    check(r#"a = b*; b = "x"?;"#, &["cycle: `b*` repeats"]);
    check(r#"a = ("x"?) ** ();"#, &[r#"cycle: `("x"?) ++ ()` repeats"#]);
}

#[test]
fn only_the_loop_without_a_base_case_is_blamed() {
    check(r#"pub s = a "x"; a = a "y";"#, &["`a` has no base case"]);
    check(r#"s = s "x" | a; a = "(" b ")"; b = a+;"#, &["`a` has no base case"]);
    check(r#"s = list; list = list s;"#, &["`list` has no base case"]);
}

#[test]
fn independent_mistakes_are_all_reported_in_unused_rules_too() {
    check(
        r#"pub s = "x"; a = a | "x"; b = b "x" c; c = c "y";"#,
        &["cycle: a -> a,", "`b` has no base case", "`c` has no base case"],
    );
}

#[test]
fn a_template_is_blamed_once() {
    check(r#"s = t<"a"> t<"b">; t<X> = t<X> X;"#, &[r#"`t<"a">` has no base case"#]);
}

#[test]
fn a_long_chain_takes_no_stack() {
    let rules = String::from_iter((0..20_000).map(|at| format!("r{at} = r{};", at + 1)));
    check(&format!("{rules} r20000 = r0;"), &["cycle: r0 -> r1 -> r2"]);
}
