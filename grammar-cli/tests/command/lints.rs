//! `#[allow]` and its kin, as the command takes them.

use crate::{assert_has, module, run};

/// Each draws a warning, unless an attribute in place of the `@` silences it.
const DOUBTFUL: [&str; 6] = [
    r#"@ mod g { pub e = e "+" e | e "*" e | "n"; }"#,
    r#"@ mod g { skip r"\s+"; pub s = "a" ++ "\n"; }"#,
    r#"mod g { skip "-"; @ skip r"\s+"; pub s = "a" ++ "\n"; }"#,
    r#"mod g { skip r"\s+"; @ token END = "\n"; pub s = "a" ++ END; }"#,
    r#"mod g { @ token D = r"[0-9]"; pub s = D | "2" D; }"#,
    r#"mod g { token D = r"[0-9]"; pub s = D | t; @ t = "x" ("2" "x")*; }"#,
];

#[test]
fn an_allow_silences_a_warning() {
    for grammar in DOUBTFUL {
        let errors = |attribute| run(&grammar.replace('@', attribute), "check", "").errors;
        for attribute in ["", "#[allow(unused)]", "#[warn(ambiguous)]", "#[deny(deprecated)]"] {
            assert!(errors(attribute).starts_with("warning: "), "{attribute} in {grammar}");
        }
        for attribute in ["#[allow(ambiguous)]", "#[allow(deprecated)]", "#[expect(unused, ambiguous)]"] {
            assert_eq!(errors(attribute), "", "{attribute} in {grammar}");
        }
    }
}

#[test]
fn an_allow_elsewhere_does_not() {
    let grammar = module(r#"#[allow(ambiguous)] skip " "; skip r"\{.*\}"; #[allow(ambiguous)] pub s = "s";"#);
    assert_has(&run(&grammar, "check", "").errors, "runs past its own closing text");
}

#[test]
fn a_denied_warning_is_an_error() {
    for grammar in DOUBTFUL {
        for command in ["check", "expand"] {
            let errors = run(&grammar.replace('@', "#[deny(ambiguous)]"), command, "").failure(1);
            assert!(errors.starts_with("error: "), "{errors}");
        }
    }
}

#[test]
fn rustc_never_hears_of_the_lint() {
    let grammar = r#"#[allow(ambiguous, unused_mut)] #[cfg_attr(test, deny(ambiguous))] mod g {
        #[allow(ambiguous)] use std::ops::Range;
        #[warn(ambiguous, reason = "why")] pub s -> Range<usize> = at:@ { at };
    }"#;
    let code = run(grammar, "expand", "").success();
    assert!(!code.contains("ambiguous"), "{code}");
    assert_has(&code, "#[allow(unused_mut)]\n");
}
