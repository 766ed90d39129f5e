use quote::quote;

use super::{Code, parse};

/// The grammar as it is understood, and the first line of each message.
fn read(items: &str) -> (String, Vec<String>) {
    let mut diagnostics = Vec::new();
    let module = parse(format!("mod m {{ {items} }}").parse().unwrap(), &mut diagnostics).unwrap();
    let messages = diagnostics.iter().map(|it| it.mistake.to_string().lines().next().unwrap().to_owned());
    (module.to_string().trim_end().replace('\n', " "), messages.collect())
}

#[track_caller]
fn check(items: &str, expected: &str) {
    assert_eq!(read(items), (expected.to_owned(), Vec::new()));
}

/// There is one mistake, and the grammar around it is still understood.
#[track_caller]
fn check_recovery(items: &str, message: &str, expected: &str) {
    let (grammar, messages) = read(items);
    assert!(matches!(&messages[..], [only] if only.contains(message)), "{messages:?}");
    assert_eq!(grammar, expected);
}

fn code(text: &str) -> Code {
    Code::new(text.parse().unwrap(), proc_macro2::Span::call_site())
}

#[test]
fn reads_every_form_of_item() {
    check(
        r#"pub a -> T = | mut x:b? s:@ c* d+ e**"," f++(g|()) { x } | #[prec(P)] list<b, "x"*,> | { y };"#,
        r#"pub a = b? c* d+ e ** "," f ++ (g | ()) | #[prec(P)] list<b, "x"*> | ();"#,
    );
}

#[test]
fn doc_comments_may_stand_between_alternatives() {
    check("a -> T = /** 1 */ | b { 1 } /** 2 */ | /** 3 */ c /** 4 */ d;", "a = b | c d;");
}

#[test]
fn reads_declarations() {
    check(
        r##"use a::{b, c}; skip "#" => x::y; token N = r#"""#; state s: &mut S; left "+" N; right P; nonassoc Q;"##,
        r##"skip "#" => …; token N = r#"""#; left "+" N; right P; nonassoc Q;"##,
    );
}

#[test]
fn reads_tokens_in_context() {
    let items =
        r#"skip S = " " => …; #[contextual] token T = r"a" !"b"; layout N I D outside "(" R; a = !S &(T | _) _*;"#;
    check(&items.replace('…', "f"), items);
    check("layout = x layout y; outside = layout;", "layout = x layout y; outside = layout;");
}

#[test]
fn keywords_are_names_too() {
    check(
        "a<left> = x left x right x skip x; right = x; r#skip = x;",
        "a<left> = x left x right x skip x; right = x; skip = x;",
    );
    check(
        "skip = token tokens; token -> u8 = state left; tokens<right> = type; state = r#fn; left = nonassoc;",
        "skip = token tokens; token = state left; tokens<right> = type; state = fn; left = nonassoc;",
    );
}

#[test]
fn a_type_ends_at_its_equals_sign() {
    let types = [
        "Vec<Vec<u8>>",
        "Box<dyn Iterator<Item = &'input str> + 'input>",
        "Box<dyn for<'a> Fn(&'a u8) -> Option<u8>>",
        "for<'a, 'b> unsafe extern \"C\" fn(&'a u8, &'b u8) -> !",
        "<T as Trait>::Output",
        "&'static mut [u8; 2]",
        "::a::B<{ 1 + 1 }, -1>",
        "*const (u8, u8)",
        "ty![a = b]",
    ];
    for ty in types {
        check(&format!("a -> {ty}= b; state s: {ty}; c = d;"), "a = b; c = d;");
    }
}

#[test]
fn a_missing_semicolon_loses_no_item() {
    for next in ["b = c;", "pub b = c;", "#[greedy] b = c;", "b<X> = c;", "token B = \"c\";", "skip r\"c\";"] {
        for (first, read) in [("a = x", "a = x;"), ("a -> T = x { 1 }", "a = x;"), ("use x::y", ""), ("state s: S", "")]
        {
            let is_terminal = next.contains('"');
            let expected = if is_terminal { format!("{next} {read}") } else { format!("{read} {next}") };
            check_recovery(&format!("{first} {next}"), "missing `;`", expected.trim());
        }
    }
    check_recovery("use a::left left B;", "missing `;`", "left B;");
    check_recovery("a = x right B;", "missing `;`", "right B; a = x;");
    check_recovery("a = x skip \" \";", "missing `;`", "skip \" \"; a = x;");
    check_recovery("a = x", "missing `;`", "a = x;");
    check_recovery("left A right B;", "missing `;`", "left A; right B;");
    check_recovery("token A = \"a\" left B;", "missing `;`", "token A = \"a\"; left B;");
}

#[test]
fn other_notations_are_understood() {
    check_recovery("a ::= b;", "instead of `::=`", "a = b;");
    check_recovery("a -> T : b;", "instead of `:`", "a = b;");
    check_recovery("a <- b;", "instead of `<-`", "a = b;");
    check_recovery("a = b / c / d;", "not `/`", "a = b | c | d;");
    check_recovery("a = b ~ c ~ d;", "remove the `~`", "a = b c d;");
    check_recovery("a -> T = b => x / 2 | c => { 1 };", "no `=>`", "a = b | c;");
    check_recovery("a = '(' b ')' | '+';", "double quotes", "a = … b … | …;");
}

#[test]
fn a_mistake_stays_in_its_alternative() {
    check_recovery("a = b $ % c | d; e = f;", "found `$`", "a = b … … c | d; e = f;");
    check_recovery("a = t<b c | d; e = f;", "`,` or `>`", "a = … c | d; e = f;");
    check_recovery("a = t<; e = f;", "found `;`", "a = …; e = f;");
    check_recovery("a -> Vec<u8 = b; e = f;", "never closed", "a = (); e = f;");
    check_recovery("tokn A = \"a\"; e = f;", "did you mean `token`", "A = (); e = f;");
}

#[test]
fn nesting_is_bounded() {
    for (open, close, depth) in [("(", ")", 200), ("t<", ">", 100_000)] {
        let (_, messages) = read(&format!("a = {} b {};", open.repeat(depth), close.repeat(depth)));
        assert_eq!(messages, ["this is nested more than 64 deep; move a part of it out"]);
    }
    let mut diagnostics = Vec::new();
    let deep = format!("mod m {{ a = {} b {}; }}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(parse(deep.parse().unwrap(), &mut diagnostics).is_none());
    assert_eq!(diagnostics.len(), 1);
}

#[test]
fn only_some_code_can_leave_its_function() {
    for leaves in ["{ a? }", "{ if a { return b } }", "{ bail!() }", "{ vec![a?] }", "{ format!(\"\", try_it![]) }"] {
        assert!(code(leaves).may_leave(), "{leaves}");
    }
    for stays in ["{ a + b }", "{ vec![a] }", "{ a != (b) }", "{ \"?\" }", "{ if !(a) { b } else { todo!() } }"] {
        assert!(!code(stays).may_leave(), "{stays}");
    }
}

#[test]
fn elided_lifetimes_are_named_outside_signatures() {
    let named = code("&mut (A<'_>, &'static B, Box<dyn Fn(&C) -> &D>, &E)").name_lifetimes(&mut || "x".to_owned());
    let expected = "&'xmut(A<'x>,&'staticB,Box<dynFn(&C)->&D>,&'xE)";
    assert_eq!(quote!(#named).to_string().replace(' ', ""), expected);
}
