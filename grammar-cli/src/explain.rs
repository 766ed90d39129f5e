//! `grammar explain`.

use std::io::{self, Write};

use grammar_codegen::__private::{
    Choice, Elimination, Explanation, Inspection, Loop, LoopKind, RuleHandle, Severity, SharedStart, Size, Stage,
    Trees, growth_limit,
};

use crate::arguments::{Algorithm, Explain};
use crate::console::Console;
use crate::failure::Failure;
use crate::files;

/// With more rules than this, the rewritten grammar is left out and the lists are shortened as below.
const MAX_SHOWN_RULES: usize = 50;
const MAX_LISTED: usize = 12;
const MAX_ALTERNATIVES: usize = 3;
const MAX_CHOICES_OF_A_RULE: usize = 2;

pub fn run(options: &Explain, console: &mut Console) -> Result<(), Failure> {
    if options.elimination == Some(Algorithm::LeftCorner) && !options.order.is_empty() && !options.sizes {
        return Err(Failure::Usage("--order is for Paull's algorithm; the left-corner transform has no order".into()));
    }
    let mut grammars = files::grammars(&options.grammar, console)?;
    let (orders, has_several) = (orders(&grammars, &options.order)?, grammars.len() > 1);
    for (grammar, order) in grammars.iter_mut().zip(orders) {
        if let Some(name) = grammar.name().filter(|_| has_several && grammar.is_sound()) {
            console.heading(format_args!("mod {name}"))?;
        }
        let printed = explain(grammar, &order, options, console);
        console.diagnostics(grammar, Severity::Warning);
        printed?;
    }
    Ok(())
}

/// For each grammar, those of the named rules that it has. Some grammar must have each.
fn orders(grammars: &[Inspection], names: &[String]) -> Result<Vec<Vec<RuleHandle>>, Failure> {
    let names = Vec::from_iter(names.iter().map(|name| name.trim()));
    for (index, name) in names.iter().enumerate() {
        if names[..index].contains(name) {
            return Err(Failure::Usage(format!("--order names `{name}` twice")));
        }
        if grammars.iter().all(|grammar| grammar.is_sound() && grammar.rule(name).is_err()) {
            grammars[0].rule(name).map_err(Failure::Usage)?;
        }
    }
    Ok(grammars.iter().map(|grammar| names.iter().filter_map(|name| grammar.rule(name).ok()).collect()).collect())
}

fn explain(grammar: &mut Inspection, order: &[RuleHandle], options: &Explain, console: &mut Console) -> io::Result<()> {
    let Some(declared) = grammar.elimination().filter(|_| grammar.is_sound()) else { return Ok(()) };
    if options.sizes {
        print_sizes(grammar, order, console)?;
        if !options.steps {
            return Ok(());
        }
    }
    let implied = if options.order.is_empty() { declared } else { Elimination::Paull };
    let elimination = options.elimination.map_or(implied, Elimination::from);
    let loops = grammar.loops();
    let stages = if options.steps { Stage::ALL } else { &[Stage::Factored] };
    let Some(explanation) = grammar.explain(elimination, order, stages) else {
        return print_loops(&loops, usize::MAX, console);
    };
    let is_shortened = explanation.rule_count > MAX_SHOWN_RULES && !options.steps;
    let limit = if is_shortened { MAX_LISTED } else { usize::MAX };
    print_summary(&explanation, loops.len(), elimination, console)?;
    print_loops(&loops, limit, console)?;
    if options.steps {
        print_steps(&explanation.stages, elimination, console)?;
    } else if is_shortened {
        console.heading("The rewritten grammar is long; --steps prints it.")?;
    } else {
        console.heading("Rewritten:")?;
        explanation.stages.iter().try_for_each(|(_, rules)| console.out.write_all(rules.as_bytes()))?;
    }
    print_shared_starts(&explanation.shared_starts, limit, console)?;
    print_choices(&explanation.choices, is_shortened, console)
}

fn print_summary(explanation: &Explanation, loops: usize, asked: Elimination, console: &mut Console) -> io::Result<()> {
    let Explanation { rule_count, alternative_count, choices, shared_starts, .. } = explanation;
    console.heading("Summary:")?;
    let out = &mut console.out;
    writeln!(out, "size            {}, {}", counted(*rule_count, "rule"), counted(*alternative_count, "alternative"))?;
    writeln!(out, "left recursion  {}", counted(loops, "loop"))?;
    if explanation.elimination != asked && loops > 0 {
        writeln!(
            out,
            "rewrite         the parser uses the left-corner form, which settles choices that Paull's cannot"
        )?;
    }
    writeln!(
        out,
        "shared starts   {}",
        if shared_starts.is_empty() { "none".into() } else { shared_starts.len().to_string() }
    )?;
    let rules = choices.chunk_by(|one, next| one.rule == next.rule).count();
    match choices.len() {
        0 => writeln!(out, "lookahead       none at run time")?,
        count => writeln!(out, "lookahead       {} in {}", counted(count, "choice"), counted(rules, "rule"))?,
    }
    let trees = match explanation.trees {
        Trees::One => "proved unambiguous",
        Trees::OneAfterLevels => "one tree after the declared levels and #[greedy]",
        Trees::Unsettled => "ambiguous: the written order or a default chooses the tree",
        Trees::SettledByDefaults => "ambiguous, but only found so in ways that need no warning",
        Trees::Unknown => "none found, but there is no proof",
    };
    writeln!(out, "ambiguity       {trees}")
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => "none".to_owned(),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn print_left_out(count: usize, limit: usize, console: &mut Console) -> io::Result<()> {
    if count > limit { writeln!(console.out, "… and {} more; --steps lists all", count - limit) } else { Ok(()) }
}

fn print_loops(loops: &[Loop], limit: usize, console: &mut Console) -> io::Result<()> {
    console.heading(if loops.is_empty() { "No left recursion." } else { "Left recursion:" })?;
    let mut shown = Vec::from_iter(loops);
    if loops.len() > limit {
        // The direct ones are plain to see in the source.
        shown.sort_by_key(|found| matches!(found.kind(), LoopKind::Direct));
        shown.truncate(limit);
    }
    for found in shown {
        let kind = match found.kind() {
            LoopKind::Direct => "direct",
            LoopKind::Indirect => "indirect",
            LoopKind::Hidden => "hidden",
        };
        write!(console.out, "{kind:<8}  {} → {}", found.path.join(" → "), found.path[0])?;
        if !found.behind.is_empty() {
            write!(console.out, ", behind `{}`, which can be empty", found.behind.join("` and `"))?;
        }
        writeln!(console.out)?;
    }
    print_left_out(loops.len(), limit, console)
}

fn print_shared_starts(starts: &[SharedStart], limit: usize, console: &mut Console) -> io::Result<()> {
    if starts.is_empty() {
        return Ok(());
    }
    console.heading("Shared starts, where alternatives are read together until a token tells them apart:")?;
    for SharedStart { line, alternatives } in starts.iter().take(limit) {
        let shown = if limit == usize::MAX { alternatives.len() } else { MAX_ALTERNATIVES.min(alternatives.len()) };
        let rule = |group: &[(String, String)]| {
            format!("{} = {}", group[0].0, Vec::from_iter(group.iter().map(|(_, items)| items.as_str())).join(" | "))
        };
        let mut parts = Vec::from_iter(alternatives[..shown].chunk_by(|one, next| one.0 == next.0).map(rule));
        if shown < alternatives.len() {
            parts.push(format!("and {} more", alternatives.len() - shown));
        }
        writeln!(console.out, "line {line:<4} {}", parts.join("; "))?;
    }
    print_left_out(starts.len(), limit, console)
}

fn print_steps(stages: &[(Stage, String)], elimination: Elimination, console: &mut Console) -> io::Result<()> {
    let mut before = None;
    for (stage, rules) in stages {
        let title = match (stage, elimination) {
            (Stage::Written, _) => "As written",
            (Stage::WithPrecedence, _) => "After applying precedence",
            (Stage::Unhidden, _) => "After splitting off empty starts",
            (Stage::Eliminated, Elimination::LeftCorner) => "After the left-corner transform",
            (Stage::Eliminated, Elimination::Paull) => "After Paull's substitution",
            (Stage::Factored, _) => "After left factoring",
        };
        if before.replace(rules) == Some(rules) {
            console.heading(format_args!("{title}: no change."))?;
        } else {
            console.heading(format_args!("{title}:"))?;
            console.out.write_all(rules.as_bytes())?;
        }
    }
    Ok(())
}

fn print_choices(choices: &[Choice], is_shortened: bool, console: &mut Console) -> io::Result<()> {
    if choices.is_empty() {
        return console.heading("Every choice is settled at compile time.");
    }
    let limit = if is_shortened { MAX_CHOICES_OF_A_RULE } else { usize::MAX };
    for of_rule in choices.chunk_by(|one, next| one.rule == next.rule) {
        for Choice { rule, place, example, options, remedy } in of_rule.iter().take(limit) {
            console.heading(format_args!("A choice in `{rule}` needs run-time lookahead:"))?;
            writeln!(console.out, "example  {example}")?;
            writeln!(console.out, "at       {place}")?;
            for (index, (option, line)) in options.iter().enumerate() {
                let line = line.map(|line| format!(" (line {line})")).unwrap_or_default();
                writeln!(console.out, "{:<7}  {option}{line}", if index == 0 { "either" } else { "or" })?;
            }
            writeln!(console.out, "remedy   {remedy}")?;
        }
        print_left_out(of_rule.len(), limit, console)?;
    }
    Ok(())
}

fn print_sizes(grammar: &Inspection, order: &[RuleHandle], console: &mut Console) -> io::Result<()> {
    let Some(written) = grammar.written_size() else { return Ok(()) };
    let size = |elimination| grammar.rewritten_size(elimination, order).ok_or(growth_limit(elimination));
    let rows = [
        ("as written", Ok(written)),
        ("left_corner", size(Elimination::LeftCorner)),
        ("paull", size(Elimination::Paull)),
    ];
    console.heading(format_args!("{:<11} {:>7} {:>8} {:>8} {:>7}", "", "rules", "symbols", "size", "ratio"))?;
    for (name, size) in rows {
        let Size { rules, total } = match size {
            Ok(size) => size,
            Err(limit) => {
                writeln!(console.out, "{name:<11}   passes its budget of {limit} added symbols")?;
                continue;
            }
        };
        let ratio = if written.total == 0 { 1.0 } else { total as f64 / written.total as f64 };
        writeln!(console.out, "{name:<11} {rules:>7} {:>8} {total:>8} {ratio:>7.2}", total - rules)?;
    }
    Ok(())
}
