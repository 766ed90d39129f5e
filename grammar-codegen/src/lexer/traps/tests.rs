use crate::diagnostics::{Mistake, Trap};
use crate::pipeline::analyse;

/// The example of each trap in a module with these items.
#[track_caller]
fn examples(items: &str) -> Vec<String> {
    let mut diagnostics = Vec::new();
    analyse(format!("mod g {{ token N = r\"[a-z]+\"; {items} }}").parse().unwrap(), &mut diagnostics);
    let mut examples = Vec::new();
    for diagnostic in diagnostics {
        assert!(!diagnostic.is_error(), "{} in {items}", diagnostic.mistake);
        if let Mistake::Trap(trap) = diagnostic.mistake {
            let (Trap::Swallows { example, .. }
            | Trap::TakesCharacter { example, .. }
            | Trap::RunsPastClosing { example, .. }) = *trap;
            examples.push(example);
        }
    }
    examples
}

#[test]
fn a_skip_swallows_a_token() {
    for (items, example) in [
        (r#"skip r"\s+"; pub s = N ++ "\n";"#, " \n"),
        (r#"skip r"\s+"; pub s = N ++ "\r\n";"#, " \r\n"),
        (r#"token END = r"\r?\n"; skip r"\s+"; pub s = N ++ END;"#, " \n"),
        (r#"skip r"\s+"; token END = r"[;\n]"; pub s = N ++ END;"#, " \n"),
        (r#"skip r"\s+"; pub s = N ++ "\n---";"#, " \n---"),
        (r#"skip r"[ ,]+"; pub s = N ++ ",";"#, " ,"),
        (r#"skip r" +"; pub s = N " " N;"#, "  "),
        (r#"skip r"\n+"; pub s = N ++ "\n";"#, "\n\n"),
        (r##"skip r"#[^\n]*\n"; pub s = N ++ "\n";"##, "#x\n"),
        (r#"skip r"//.*\n?"; pub s = N ++ "\n";"#, "//x\n"),
        (r##"skip r"#.*"; pub s = "#if" N;"##, "#ifx"),
        (r#"skip r"\s+"; #[contextual] token END = "\n"; pub s = N ++ END;"#, " \n"),
        (r#"skip r"\s+"; layout END IN OUT; pub s = N END IN N END OUT;"#, " \n"),
        (r#"skip r"\s+"; skip BREAK = "\n"; pub s = N !BREAK N;"#, " \n"),
        (r#"skip NOTE = r"//.*\n"; skip BREAK = "\n"; pub s = N !BREAK N;"#, "//x\n"),
    ] {
        let found = examples(items);
        assert_eq!(found, [example], "{items}");
    }
}

#[test]
fn a_literal_takes_a_character() {
    for (items, example) in [
        (r#"token D = r"[0-9]"; pub s = D+ | "x" "2" D | "y" "1";"#, "2"),
        (r#"token D = r"\d"; pub s = D+ | "25" D;"#, "25"),
        (r#"token C = r"[^'a-z]"; pub s = ("'" C* "'") ++ ",";"#, ","),
        (r#"token G = r"\p{Greek}"; pub s = G | "λ" G "." s;"#, "λ"),
    ] {
        assert_eq!(examples(items), [example], "{items}");
    }
}

#[test]
fn a_skip_runs_past_its_closing_text() {
    for (skip, example) in [
        (r"/\*(.|\n)*\*/", "/**/x/**/"),
        (r"\s+|/\*.*\*/", "/**/x/**/"),
        (r"(?s)<!--.+-->", "<!--x-->x<!--x-->"),
        (r"\{.*\}", "{}x{}"),
        (r"--.*|--\[\[(?s:.*)\]\]", "--[[]]\nx\n--[[]]"),
    ] {
        assert_eq!(examples(&format!("skip r\"{skip}\"; pub s = N;")), [example], "{skip}");
    }
}

#[test]
fn what_is_meant_is_quiet() {
    for items in [
        r#"skip r"\s+"; pub s = "if" N | "a" N | N;"#,
        r##"skip r"[ \t]+"; skip r"#[^\n]*"; skip r"\\[ \t]*\r?\n"; pub s = N ++ "\n";"##,
        r#"skip r" +|//.*|/\*([^*]|\*+[^*/])*\*+/"; pub s = N ("/" | "*" | "\n") N;"#,
        r##"skip r"(\s|#[^\n]*\n|\{[^}]*\})+"; pub s = N;"##,
        r##"skip r"\n *#.*"; pub s = N ++ "\n";"##,
        r#"token DOC = r"///([^/\n].*)?"; skip r"//.*"; skip r"\s+"; pub s = DOC* N;"#,
        r#"skip r"\s+"; token TEXT = r"[^<>]+"; pub s = "<" N ">" TEXT;"#,
        r#"skip r" +"; token COMMA = r" ?,"; pub s = N ++ COMMA;"#,
        r#"skip r"\s+"; token _END = "\n"; pub s = N;"#,
        r#"token D = r"[0-9]"; pub s = digit+ | "x" "2" D; digit = D | low; low = "2";"#,
        r#"token D = r"[0-9]+"; pub s = D | "x" "2";"#,
        r#"token L = r"[A-Z]"; token OP = r"[=<]"; pub s = L OP L | "IF" L "==" L;"#,
        r#"skip r"\s+"; skip UNTESTED = "\n"; pub s = N;"#,
        r#"skip BREAK = r"\s*\n\s*"; skip r"\s+"; pub s = N !BREAK N;"#,
        r#"skip NOTE = r"//.*\n"; skip BREAK = "\n"; pub s = N !(BREAK | NOTE) N;"#,
        r#"#[contextual] token END = r"\r?\n"; skip r"[ \r\n]"; pub s = N ++ END;"#,
        r##"skip r"[ \t\r]+"; skip r"#[^\n]*"; layout END IN OUT; pub s = N END IN N END OUT;"##,
        r#"token D = r"[0-9]"; #[contextual] token TWO = "2"; pub s = D+ | "x" "2" D;"#,
    ] {
        assert_eq!(examples(items), [""; 0], "{items}");
    }
}
