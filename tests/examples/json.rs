//! The `json` example.

use super::command::run_on_file;

#[test]
fn prints_what_it_read() {
    for (input, output) in [
        (
            " { \"a\" : [ 1 , -2.50e+3 , true , false , null ] , \"a\" : { } } ",
            r#"{"a":[1,-2.50e+3,true,false,null],"a":{}}"#,
        ),
        ("[[], [[]], 0, -0, 1E400]", "[[],[[]],0,-0,1E400]"),
        (r#""\"\\\/\b\f\n\r\t\u0041\u00e9""#, r#""\"\\/\u0008\u000c\n\r\tAé""#),
        (r#"["a\ud83d\ude00b", "\ud83d!", "\\u0041"]"#, "[\"a😀b\",\"\u{fffd}!\",\"\\\\u0041\"]"),
    ] {
        assert_eq!(run_on_file("json", input).output(), format!("{output}\n"));
    }
}

#[test]
fn rejects_what_the_rfc_does_not_allow() {
    for (input, message) in [
        ("", ":1:1: expected"),
        ("[1,]", ":1:4: expected"),
        ("[01]", r#"found NUMBER "1""#),
        ("[1.]", r#"found ".""#),
        ("{\"a\" 1}", r#":1:6: expected ":", found NUMBER "1""#),
        ("{1: 2}", ":1:2: expected"),
        ("[\"a\tb\"]", "starts no valid token"),
        (r#"["\x"]"#, "starts no valid token"),
        ("[“a”]", "a curly quote"),
        ("[]\u{c}", "U+000C"),
        ("1 2", "expected end of input"),
    ] {
        run_on_file("json", input).assert_fails_with(message);
    }
}
