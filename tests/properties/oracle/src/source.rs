//! Prints a grammar in the notation.

use crate::grammar::{Action, Alternative, Associativity, Grammar, Item, RuleId, Type};

/// The rewrite that a grammar asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elimination {
    /// `#[elimination(left_corner)]`
    LeftCorner,
    /// `#[elimination(paull)]`
    Paull,
}

impl Elimination {
    /// As the attribute spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::LeftCorner => "left_corner",
            Self::Paull => "paull",
        }
    }
}

/// An entry `R` comes with `forest_R`, and with `tree_R` if it has a type. Actions need `Log` and `Built` in scope.
pub fn module(grammar: &Grammar, name: &str, elimination: Elimination) -> String {
    let mut lines = vec!["state log: &mut Log;".to_owned()];
    lines.extend(declarations(grammar));
    for entry in grammar.entries() {
        if grammar.rules[entry.0].declared_type.is_some() {
            lines.push(format!("pub tree_{entry} = {entry};"));
        }
        lines.push(format!("#[all_parses] pub forest_{entry} = {entry};"));
    }
    enclose(grammar, name, elimination, &lines)
}

pub fn bare_module(grammar: &Grammar, elimination: Elimination) -> String {
    enclose(grammar, "bare", elimination, &declarations(&grammar.without_actions()))
}

fn declarations(grammar: &Grammar) -> Vec<String> {
    let mut lines = vec![r#"skip r" +";"#.to_owned()];
    let named = grammar.tokens.iter().enumerate().filter(|(_, token)| token.is_named);
    lines.extend(named.map(|(index, token)| format!("token T{index} = {:?};", token.text)));
    lines.extend((0..grammar.levels.len()).map(|index| level(grammar, index)));
    lines.extend((0..grammar.rules.len()).map(|index| rule(grammar, RuleId(index))));
    lines
}

fn enclose(grammar: &Grammar, name: &str, elimination: Elimination, lines: &[String]) -> String {
    let promise = if grammar.is_deterministic { "#[deterministic] " } else { "" };
    let attributes = format!("{promise}#[allow(ambiguous)] #[elimination({})]", elimination.name());
    format!("{attributes}\npub mod {name} {{\n    {}\n}}", lines.join("\n    "))
}

fn level(grammar: &Grammar, index: usize) -> String {
    let level = &grammar.levels[index];
    let keyword = match level.associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::None => "nonassoc",
    };
    let tokens = level.tokens.iter().map(|&token| grammar.token_name(token) + " ");
    format!("{keyword} {}L{index};", tokens.collect::<String>())
}

fn rule(grammar: &Grammar, id: RuleId) -> String {
    let rule = &grammar.rules[id.0];
    let greedy = if rule.is_greedy { "#[greedy] " } else { "" };
    let visibility = if rule.is_entry { "pub " } else { "" };
    let arrow = rule.declared_type.as_ref().map(|declared| format!(" -> {}", rust_type(declared))).unwrap_or_default();
    let alternatives: Vec<_> =
        rule.alternatives.iter().enumerate().map(|(number, each)| alternative(grammar, id, number, each)).collect();
    let gap = if rule.declared_type.is_some() { "\n        " } else { " " };
    format!("{greedy}{visibility}{id}{arrow}{gap}= {};", alternatives.join(&format!("{gap}| ")))
}

fn rust_type(declared: &Type) -> String {
    match declared {
        Type::Text => "&'input str".into(),
        Type::Unit => "()".into(),
        Type::Built => "Built".into(),
        Type::Option(inner) => format!("Option<{}>", rust_type(inner)),
        Type::Vec(inner) => format!("Vec<{}>", rust_type(inner)),
        Type::Tuple(parts) => format!("({})", parts.iter().map(rust_type).collect::<Vec<_>>().join(", ")),
    }
}

fn alternative(grammar: &Grammar, rule: RuleId, number: usize, alternative: &Alternative) -> String {
    let prec = alternative.prec.map(|level| format!("#[prec(L{level})] ")).unwrap_or_default();
    let Some(Action { bound, is_fallible }) = &alternative.action else {
        return prec + &sequence(grammar, &alternative.items);
    };
    let items = alternative.items.iter().enumerate().map(|(index, each)| {
        let binding = if bound.contains(&index) { format!("v{index}:") } else { String::new() };
        format!("{binding}{} ", item(grammar, each))
    });
    let values = bound.iter().map(|index| format!("&v{index}")).collect::<Vec<_>>().join(", ");
    let (method, question_mark) = if *is_fallible { ("try_build", "?") } else { ("build", "") };
    let action = format!("{{ log.{method}({}, {number}, at, &[{values}]){question_mark} }}", rule.0);
    format!("{prec}{}at:@ {action}", items.collect::<String>())
}

fn sequence(grammar: &Grammar, items: &[Item]) -> String {
    if items.is_empty() {
        return "()".into();
    }
    items.iter().map(|each| item(grammar, each)).collect::<Vec<_>>().join(" ")
}

fn item(grammar: &Grammar, written: &Item) -> String {
    match written {
        Item::Token(token) => grammar.token_name(*token),
        Item::Rule(rule) => rule.to_string(),
        Item::Group(alternatives) => {
            format!("({})", alternatives.iter().map(|items| sequence(grammar, items)).collect::<Vec<_>>().join(" | "))
        }
        Item::Optional(inner) => item(grammar, inner) + "?",
        Item::Repeated { item: inner, separator, may_be_empty } => {
            let (inner, suffix) = (item(grammar, inner), if *may_be_empty { "*" } else { "+" });
            match separator {
                Some(separator) => format!("{inner} {suffix}{suffix} {}", item(grammar, separator)),
                None => inner + suffix,
            }
        }
    }
}
