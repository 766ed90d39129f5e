//! Recovery from mistakes in Lua, against tree-sitter-lua and grmtools' CPCT+, and what `#[recover]` costs valid input.

#[cfg(feature = "peers")]
mod grmtools;
mod mistakes;
#[cfg(feature = "peers")]
mod tree_sitter_lua;
mod valid;

use std::convert::Infallible;
use std::time::Duration;

use crate::lua::syntax::lua;
use crate::measure::{Bench, time};
use crate::{Outcome, files};
use mistakes::Valid;

/// How many broken copies of each file are made, with one mistake and with three.
const COPIES: usize = 20;
const GENERATED_FILES: usize = 40;

/// What a parser made of a text.
struct Verdict {
    errors: usize,
    /// How much of the text it set aside.
    bytes_in_error: usize,
    time: Duration,
}

type Parser<'a> = Box<dyn Fn(&str) -> Verdict + 'a>;

pub fn run(bench: &mut Bench) -> Outcome {
    let mut texts = Vec::from_iter(files::read_all(&bench.options.paths, "lua")?.into_iter().map(|(_, text)| text));
    let origin = if texts.is_empty() { "generated" } else { "given" };
    if texts.is_empty() {
        texts.extend((1..=GENERATED_FILES).map(|number| crate::lua::input::generate(500 * number)));
    }
    let files = Vec::from_iter(texts.iter().filter_map(|text| Valid::new(text)));
    let title = format!("Mistakes in {} {origin} Lua files", files.len());
    if bench.options.selects_table(&title) {
        println!("{title}\n");
        compare(bench, &files);
    }
    valid::run(bench, &files)
}

fn compare(bench: &Bench, files: &[Valid]) {
    let mut random = fastrand::Rng::with_seed(0);
    let mut copies = |count| -> Vec<Vec<String>> {
        files.iter().map(|file| (0..COPIES).filter_map(|_| file.with_mistakes(count, &mut random)).collect()).collect()
    };
    let (with_one, with_three) = (copies(1), copies(3));
    let [ones, threes] = [&with_one, &with_three].map(|copies| copies.iter().flatten().count());
    println!("{ones} copies have one token deleted, inserted or replaced, and {threes} have three, far apart.\n");
    println!("| | one error | no error | over a tenth set aside | three errors for three | time, median | worst |");
    println!("|---|--:|--:|--:|--:|--:|--:|");

    let parsers: Vec<(&str, Parser)> = vec![
        ("grammar!", Box::new(ours)),
        #[cfg(feature = "peers")]
        ("tree-sitter-lua", tree_sitter_lua::parser()),
        #[cfg(feature = "peers")]
        ("grmtools, without lexing", grmtools::parser()),
    ];
    for (name, parse) in parsers.iter().filter(|(name, _)| bench.options.selects_contender(name)) {
        let (mut exact, mut missed, mut spoiled, mut ratios, mut worst) = (0, 0, 0, Vec::new(), Duration::ZERO);
        for (file, copies) in files.iter().zip(&with_one) {
            let valid_time = best_of_three(parse, file.text).time;
            for copy in copies {
                let verdict = best_of_three(parse, copy);
                exact += usize::from(verdict.errors == 1);
                missed += usize::from(verdict.errors == 0);
                spoiled += usize::from(verdict.bytes_in_error * 10 > copy.len());
                ratios.push(verdict.time.div_duration_f64(valid_time));
                worst = worst.max(verdict.time);
            }
        }
        let all_three = with_three.iter().flatten().filter(|copy| parse(copy).errors == 3).count();
        ratios.sort_by(f64::total_cmp);
        let median = ratios.get(ratios.len() / 2).copied().unwrap_or(f64::NAN);
        let shares = [(exact, ones), (missed, ones), (spoiled, ones), (all_three, threes)];
        let shares = shares.map(|(count, of)| format!("{:.1}%", 100.0 * count as f64 / of as f64)).join(" | ");
        println!("| {name} | {shares} | {median:.1} × valid | {worst:.1?} |");
    }
    println!();
}

/// A slow parse is timed once, since noise is no part of it.
fn best_of_three(parse: &Parser, text: &str) -> Verdict {
    let mut verdict = parse(text);
    for _ in 0..2 {
        if verdict.time < Duration::from_millis(10) {
            verdict.time = verdict.time.min(parse(text).time);
        }
    }
    verdict
}

fn time_of<T>(parse: impl Fn() -> T) -> Duration {
    time(|| Ok::<_, Infallible>(parse())).unwrap_or_default()
}

fn ours(text: &str) -> Verdict {
    let (tree, errors) = lua::file(text);
    let in_error = |tree: grammar_runtime::Tree<'_, _>| {
        tree.descendants().filter(|node| node.is_error()).map(|node| node.span().len()).sum()
    };
    let bytes_in_error = tree.map_or(text.len(), in_error);
    Verdict { errors: errors.len(), bytes_in_error, time: time_of(|| lua::file(text)) }
}
