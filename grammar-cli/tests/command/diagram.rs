//! `grammar diagram`.

use crate::{Desk, SUMS, assert_has, module, run};

/// Each piece of `page` that lies between `before` and `after`.
fn between<'a>(page: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    page.split(before).skip(1).map(|rest| rest.split_once(after).unwrap().0).collect()
}

/// The text in the boxes of each diagram, as a browser shows it.
fn labels(page: &str) -> Vec<String> {
    let entities = [("&quot;", "\""), ("&#x27;", "'"), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
    let label = |element: &str| {
        let text = element.split_once('>').unwrap().1.trim().to_owned();
        entities.iter().fold(text, |text, (entity, character)| text.replace(entity, character))
    };
    let labels_of = |svg| Vec::from_iter(between(svg, "<text", "</text>").into_iter().map(label)).join(" ");
    between(page, "<svg", "</svg>").into_iter().map(labels_of).collect()
}

#[track_caller]
fn assert_links_lead_somewhere(page: &str) {
    let ids = between(page, " id=\"", "\"");
    for link in between(page, "href=\"", "\"") {
        let count = ids.iter().filter(|id| link.strip_prefix('#') == Some(id)).count();
        assert_eq!(count, 1, "{link} among {ids:?}");
    }
}

#[test]
fn each_rule_has_a_diagram_and_links() {
    let page = run(SUMS, "diagram", "").success();
    assert!(page.starts_with("<!DOCTYPE html>\n") && page.ends_with("</html>\n"));
    assert_eq!(labels(&page), [r#"E "+" T T"#, r#"NUM "(" E ")""#]);
    assert_eq!(between(&page, "xlink:href=\"", "\""), ["#E", "#T", "#T", "#NUM", "#E"]);
    assert_has(&page, r##"<p>Used by <a href="#E">E</a> <a href="#T">T</a></p>"##);
    assert_has(&page, r#"<pre id="NUM">token NUM = r"[0-9]+";</pre>"#);
    assert_links_lead_somewhere(&page);
    assert_eq!(run(SUMS, "diagram", "").success(), page);
}

#[test]
fn the_rewritten_grammar_has_tails() {
    let page = run(SUMS, "diagram --rewritten", "").success();
    assert_eq!(between(&page, "<h2><code>", "<"), ["E", "E'", "T"]);
    assert_eq!(labels(&page), ["T E'", r#""+" T E'"#, r#"NUM "(" E ")""#]);
    assert_links_lead_somewhere(&page);
}

#[test]
fn every_kind_of_item_is_drawn() {
    let grammar = module(
        r#"left "+"; right NEG;
        pub größe = "a"? e* (e | "|" | ()) ++ " → " at:@ list<e, "[">;
        e = e "+" e | #[prec(NEG)] "-" e | "\"ε\\";
        list<X, S> = X ** S;"#,
    );
    let page = run(&grammar, "diagram", "").success();
    let sorted = |labels: &str| {
        let mut words = Vec::from_iter(labels.split(' ').map(str::to_owned));
        words.sort();
        words
    };
    let expected = [r#""a" e e "|" " → " list<e, "[">"#, r#"e "+" e prec NEG "-" e "\"ε\\""#, "X S"];
    assert_eq!(Vec::from_iter(labels(&page).iter().map(|labels| sorted(labels))), expected.map(sorted));
    assert_links_lead_somewhere(&page);

    let rewritten = run(&grammar, "diagram --rewritten", "").success();
    assert_links_lead_somewhere(&rewritten);
    for label in [r#""|""#, r#"" → ""#, r#"list<e, "[">"#, r#""\"ε\\""#] {
        assert_has(&labels(&rewritten).join("\n"), label);
    }
}

#[test]
fn a_name_that_is_cut_short_is_one_box() {
    let grammar = module(&format!(r#"pub s = ("{}" | "b") "c";"#, "a ".repeat(200)));
    let page = run(&grammar, "diagram --rewritten", "").success();
    let first = between(&page, "<svg", "</svg>")[0];
    assert_eq!((first.matches("<text").count(), first.matches("<a ").count()), (2, 1));
    assert_links_lead_somewhere(&page);
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let grammar = module(r#"token T = r"<b>+&lt;"; left "<i>"; pub s = ("<script>" | "</svg>" | "&amp;")+ T "<i>";"#);
    for command in ["diagram", "diagram --rewritten"] {
        let page = run(&grammar, command, "").success();
        for markup in ["<script", "<b>", "<i>", "src=", "url("] {
            assert!(!page.contains(markup), "{markup} in {page}");
        }
        assert_has(&page, "&lt;b&gt;+&amp;lt;");
        for literal in [r#""<script>""#, r#""</svg>""#, r#""&amp;""#] {
            assert_has(&labels(&page).join(" "), literal);
        }
    }
}

#[test]
fn the_grammars_of_a_rust_file_share_a_page() {
    let invocation = format!("grammar! {{ {SUMS} }}\n");
    let page = Desk::with("two.rs", invocation.repeat(2)).run("diagram two.rs", "").success();
    assert_eq!((page.matches("<html").count(), labels(&page).len()), (1, 4));
    assert_links_lead_somewhere(&page);
}

#[test]
fn a_mistake_leaves_no_page() {
    for command in ["diagram", "diagram --rewritten"] {
        assert_has(&run(&module("pub s = t;"), command, "").failure(1), "g.grammar:1:17");
    }
}
