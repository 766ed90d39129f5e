//! The constant data that the runtime's table walker and trees need.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::model::{EntryKind, Grammar};
use crate::program::tables::{Outcome, Row, Step, Tables, alternatives, has_skip};

/// `TOKEN_NAMES`, and `SCHEMA` if an entry makes trees.
pub fn names(grammar: &Grammar) -> TokenStream {
    let tokens = grammar.tokens.iter().map(|token| &token.name);
    let schema = grammar.entries.iter().any(|entry| entry.kind != EntryKind::Value).then(|| {
        let (rules, alternatives) = (grammar.rule_names.iter(), alternatives(grammar).into_iter().map(pair));
        quote! {
            static SCHEMA: rt::Schema =
                rt::Schema { rule_names: &[#(#rules),*], token_names: TOKEN_NAMES, alternatives: &[#(#alternatives),*] };
        }
    });
    quote!(const TOKEN_NAMES: &[&str] = &[#(#tokens),*]; #schema)
}

pub fn tables(grammar: &Grammar, tables: &Tables, name: &Ident) -> TokenStream {
    // One call to the compiler's lexer is much faster than building these many tokens one at a time.
    let list = |items: Vec<String>| items.join(",").parse::<TokenStream>().expect("numbers and paths are tokens");
    let steps = list(tables.steps.iter().map(step).collect());
    let rows = list(tables.rows.iter().map(row).collect());
    let outcomes = list(tables.outcomes.iter().map(outcome).collect());
    let forks = list(tables.forks.iter().map(|branches| format!("&{branches:?}")).collect());
    let (cells, has_skip, nesting_limit) =
        (Literal::byte_string(&tables.cells), has_skip(grammar), tables.nesting_limit);
    let max_depth = grammar.settings.max_depth;
    let budget = grammar.settings.lookahead_budget.map_or(quote!(None), |budget| quote!(Some(#budget)));
    quote! {
        static #name: rt::Tables = {
            use rt::{Outcome, Row, Step};
            rt::Tables {
                steps: &[#steps],
                rows: &[#rows],
                cells: #cells,
                outcomes: &[#outcomes],
                forks: &[#forks],
                token_names: TOKEN_NAMES,
                has_skip: #has_skip,
                max_depth: #max_depth,
                nesting_limit: #nesting_limit,
                budget: #budget,
            }
        };
    }
}

// These types mirror the runtime's, so their `Debug` forms are the expressions that build those.

fn step(step: &Step) -> String {
    format!("Step::{step:?}")
}

fn row(row: &Row) -> String {
    format!("{row:?}")
}

fn outcome(outcome: &Outcome) -> String {
    format!("Outcome::{outcome:?}")
}

fn pair((first, second): (u32, u32)) -> TokenStream {
    let (first, second) = (Literal::u32_unsuffixed(first), Literal::u32_unsuffixed(second));
    quote!((#first, #second))
}
