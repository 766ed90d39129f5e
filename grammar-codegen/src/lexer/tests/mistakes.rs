use super::{Declarations, lexicon};

/// Compares the first line of each message.
#[track_caller]
fn check(lexicon: Declarations, expected: &[&str]) {
    let messages = lexicon.build().err().unwrap_or_default();
    assert_eq!(messages.iter().filter_map(|message| message.lines().next()).collect::<Vec<_>>(), expected);
}

#[test]
fn features_that_a_lexer_cannot_have() {
    for (pattern, feature) in [
        ("^a", "an anchor"),
        ("(?m)a$", "an anchor"),
        (r"if\b", "a word boundary"),
        ("a(?!b)", "look-around"),
        ("(?<=a)b", "look-around"),
        ("'.*?'", "lazy repetition"),
        ("(?U)a+", "lazy repetition"),
        (r"(a)\1", "a back-reference"),
    ] {
        let expected = format!("the pattern of `T` has {feature}, which a lexer cannot match");
        check(lexicon().token("T", pattern), &[&expected]);
    }
}

#[test]
fn independent_mistakes_come_together_in_order() {
    let lexicon = lexicon().token("A", "é[a").token("B", r"[^\s\S]").skip(r"\s*").token("C", r"(?-u:\xFF)");
    check(
        lexicon.token("D", r"\p{Klingon}").token("E", r"\0").literals(""),
        &[
            "invalid pattern for `A`: unclosed character class (`[` at character 2)",
            "the pattern of `B` matches nothing",
            r#"the pattern of `skip r"\s*"` matches the empty string"#,
            "the pattern of `C` can match invalid UTF-8",
            r"invalid pattern for `D`: Unicode property not found (`\p{Klingon}` at character 1)",
            "the pattern of `E` has an octal escape",
            r#"`""` matches the empty string"#,
        ],
    );
}

#[test]
fn a_hidden_token_names_what_hides_it() {
    check(lexicon().token("NAME", r"\w+").token("NUM", "[0-9]+"), &["`NUM` can never match: it is hidden by `NAME`"]);
    check(lexicon().skip(r"\s+").token("EOL", r"\n"), &[r#"`EOL` can never match: it is hidden by `skip r"\s+"`"#]);
    check(lexicon().token("OP", "[-+]").literals("+ -"), &[r#"`OP` can never match: it is hidden by `"+"` and `"-"`"#]);
    check(
        lexicon().token("T", "[a-f]").literals("a b c d e f"),
        &[r#"`T` can never match: it is hidden by `"a"`, `"b"`, `"c"`, `"d"` and 2 more"#],
    );
    check(
        lexicon().ignore_case().literals("if IF"),
        &[r#"`"IF"` can never match: under `#[ignore_case]` it is the same text as `"if"`"#],
    );
}

#[test]
fn a_skip_may_repeat_another_but_not_a_token() {
    check(lexicon().skip(r"\s+").skip(r"\n"), &[]);
    check(lexicon().token("ANY", ".").skip(" "), &[r#"`skip r" "` can never match: it is hidden by `ANY`"#]);
}

#[test]
fn a_lexer_that_is_too_large_names_the_cause() {
    for (pattern, excess) in [
        ("(a|b)*a(a|b){25}", "it needs more than 30000 states"),
        ("a{1000}{1000}", "its patterns, with repetitions written out, pass a size of 200000"),
        ("b(a?){5000}", "building it takes more than 10000000 steps"),
    ] {
        let expected = format!("the lexer is too large: {excess}, and `T` adds the most");
        check(lexicon().token("N", "[0-9]+").token("T", pattern).literals("ab"), &[&expected]);
    }
}
