//! `grammar diagram`: one HTML page with a railroad diagram for each rule. It has no scripts, and loads nothing.

mod links;
mod svg;

use std::collections::HashMap;
use std::io::{self, Write};

use grammar_codegen::__private::{Picture, Pictures, Severity};

use self::links::Links;
use crate::arguments::Diagram;
use crate::console::Console;
use crate::failure::Failure;
use crate::files;

const STYLE: &str = include_str!("page.css");

pub fn run(options: &Diagram, console: &mut Console) -> Result<(), Failure> {
    let mut modules = Vec::new();
    let mut has_errors = false;
    for mut grammar in files::grammars(&options.grammar, console)? {
        let pictures = if options.rewritten { grammar.rewritten_pictures() } else { grammar.written_pictures() };
        console.diagnostics(&grammar, Severity::Warning);
        match (grammar.name(), pictures) {
            (Some(name), Some(pictures)) => modules.push((name.to_owned(), pictures)),
            _ => has_errors = true,
        }
    }
    if has_errors {
        return Ok(());
    }
    let remark = if options.rewritten { ", rewritten" } else { "" };
    Ok(write_page(&modules, remark, &mut console.out)?)
}

fn write_page(modules: &[(String, Pictures)], remark: &str, out: &mut dyn Write) -> io::Result<()> {
    let names = Vec::from_iter(modules.iter().map(|(name, _)| name.as_str()));
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{}{remark}</title>", escape(&names.join(", ")))?;
    writeln!(out, "<style>\n{STYLE}</style>\n</head>\n<body>")?;
    for (index, (name, pictures)) in modules.iter().enumerate() {
        // Two modules of a Rust file may have the same name, and rules of the same names.
        let prefix = if modules.len() == 1 { String::new() } else { format!("{}-", index + 1) };
        writeln!(out, "<h1>mod {}{remark}</h1>", escape(name))?;
        write_module(pictures, &Links::new(pictures, prefix), out)?;
    }
    writeln!(out, "</body>\n</html>")
}

fn write_module(pictures: &Pictures, links: &Links, out: &mut dyn Write) -> io::Result<()> {
    let mut names = Vec::from_iter(pictures.rules.iter().map(|rule| rule.name.as_str()));
    // The rules that stand for groups and repetitions would crowd the index.
    names.retain(|name| !name.starts_with('⟨'));
    writeln!(out, "<nav>{}</nav>", links.list(&names))?;
    let mut users: HashMap<&str, Vec<&str>> = HashMap::new();
    for rule in &pictures.rules {
        for used in links.rules_in(&rule.track) {
            users.entry(used).or_default().push(&rule.name);
        }
    }
    for rule in &pictures.rules {
        write_rule(rule, users.get(&*rule.name).map_or(&[], Vec::as_slice), links, out)?;
    }
    if pictures.declarations.is_empty() {
        return Ok(());
    }
    writeln!(out, "<section>\n<h2>Declarations</h2>")?;
    for declaration in &pictures.declarations {
        let id = declaration.name.as_ref().map(|name| format!(" id=\"{}\"", links.id(name)));
        writeln!(out, "<pre{}>{}</pre>", id.unwrap_or_default(), escape(&declaration.text))?;
    }
    writeln!(out, "</section>")
}

fn write_rule(rule: &Picture, users: &[&str], links: &Links, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<section id=\"{}\">\n<h2><code>{}</code></h2>", links.id(&rule.name), escape(&rule.title))?;
    writeln!(out, "<figure>\n{}</figure>", svg::draw(&rule.track, links))?;
    for (heading, names) in [("Uses", &links.rules_in(&rule.track)[..]), ("Used by", users)] {
        if !names.is_empty() {
            writeln!(out, "<p>{heading} {}</p>", links.list(names))?;
        }
    }
    writeln!(out, "</section>")
}

/// `text`, as it must read between HTML's tags.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            _ if character.is_control() => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}
