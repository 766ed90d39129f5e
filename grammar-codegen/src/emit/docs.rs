//! The documentation that the generated items get beside the user's.

use proc_macro2::TokenStream;
use quote::quote;

use crate::compilation::Compilation;
use crate::model::EntryKind;
use crate::syntax::ast::Rule;

/// The end of the module's documentation, which shows the grammar.
pub fn grammar(compilation: &Compilation) -> TokenStream {
    let module = &compilation.module;
    let mut text =
        String::from(if module.attributes.rust.docs.is_empty() { "A parser made from a grammar.\n" } else { "" });
    text += &format!("\n# Grammar\n\n{}", verbatim(&module.to_string()));
    let rewritten = compilation.program.as_ref().map(|program| &program.rewritten).filter(|rules| !rules.is_empty());
    text.extend(rewritten.map(|rules| format!("\n# Without left recursion\n\n{}", verbatim(rules))));
    lines(&text)
}

pub fn entry(rule: &Rule, kind: EntryKind) -> TokenStream {
    let (own, name) = (&rule.attributes.docs, &rule.name.text);
    let result = match kind {
        EntryKind::Value => "its value",
        EntryKind::Tree => "its tree",
        EntryKind::Forest => "all its trees",
    };
    if rule.tooling.recover.is_some() {
        let summary = format!("Parses the whole input as `{name}`, and gives {result} and all its errors.");
        return if own.is_empty() { lines(&summary) } else { own.clone() };
    }
    let summary = own.is_empty().then(|| lines(&format!("Parses the whole input as `{name}`, and gives {result}.")));
    let failure = if kind == EntryKind::Value { ", or if an action fails" } else { "" };
    let errors = format!("\n# Errors\n\nIf the input does not match `{name}` or passes a limit{failure}.");
    let errors = (!own.to_string().contains("# Errors")).then(|| lines(&errors));
    quote!(#own #summary #errors)
}

pub fn variant(rule: &Rule) -> TokenStream {
    // An entry has the user's text already, and its examples should be run once.
    if rule.attributes.docs.is_empty() || rule.visibility.is_some() && rule.attributes.docs.to_string().contains("```")
    {
        lines(&format!("The rule `{}`.", rule.name.text))
    } else {
        rule.attributes.docs.clone()
    }
}

/// A block that rustdoc neither runs nor searches for links, and that nothing in `text` can close.
fn verbatim(text: &str) -> String {
    let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{}\n{fence}\n", text.trim_end())
}

/// What `///` comments with this text would be.
pub fn lines(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| {
        // rustc refuses a lone carriage return, and the marks that turn text around, in a comment.
        let is_refused =
            |letter: char| letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let escape =
            |letter: char| if is_refused(letter) { letter.escape_default().to_string() } else { letter.to_string() };
        let line = if line.contains(is_refused) { line.chars().map(escape).collect() } else { line.to_owned() };
        if line.is_empty() { line } else { format!(" {line}") }
    });
    quote!(#(#[doc = #lines])*)
}
