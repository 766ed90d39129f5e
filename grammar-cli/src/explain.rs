//! `grammar explain`.

use std::io::{self, Write};

use grammar_codegen::__private::{
    Choice, Elimination, Inspection, Loop, LoopKind, RuleHandle, Severity, Size, Stage, growth_limit,
};

use crate::arguments::{Algorithm, Explain};
use crate::console::Console;
use crate::failure::Failure;
use crate::files;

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
    print_loops(&grammar.loops(), console)?;
    let stages = if options.steps { Stage::ALL } else { &[Stage::Factored, Stage::Shared] };
    let Some(explanation) = grammar.explain(elimination, order, stages) else { return Ok(()) };
    if options.steps {
        print_steps(&explanation.stages, elimination, console)?;
    } else {
        print_result(&explanation.stages, console)?;
    }
    print_choices(&explanation.choices, console)
}

fn print_loops(loops: &[Loop], console: &mut Console) -> io::Result<()> {
    console.heading(if loops.is_empty() { "No left recursion." } else { "Left recursion:" })?;
    for found in loops {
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
    Ok(())
}

/// Sharing repeats parts of the grammar, which hides its shape, so it is only mentioned.
fn print_result(stages: &[(Stage, String)], console: &mut Console) -> io::Result<()> {
    let after = |wanted| stages.iter().find(|(stage, _)| *stage == wanted).map_or("", |(_, rules)| rules);
    console.heading("Rewritten:")?;
    console.out.write_all(after(Stage::Factored).as_bytes())?;
    if after(Stage::Shared) != after(Stage::Factored) {
        console.paragraph()?;
        writeln!(console.out, "Starts are then shared and calls get their contexts; --steps shows how.")?;
    }
    Ok(())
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
            (Stage::Shared, _) => "After sharing starts",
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

fn print_choices(choices: &[Choice], console: &mut Console) -> io::Result<()> {
    if choices.is_empty() {
        return console.heading("Every choice is settled at compile time.");
    }
    for Choice { rule, example, options, remedy } in choices {
        console.heading(format_args!("A choice in `{rule}` needs run-time lookahead:"))?;
        writeln!(console.out, "example  {example}")?;
        for (index, option) in options.iter().enumerate() {
            writeln!(console.out, "{:<7}  {option}", if index == 0 { "either" } else { "or" })?;
        }
        writeln!(console.out, "remedy   {remedy}")?;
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
