//! The constant data that the runtime's table walker needs.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::looks::Looks;
use crate::model::Grammar;
use crate::program::tables::{Outcome, Row, Step, Tables, has_skip};

pub fn tables(grammar: &Grammar, tables: &Tables, name: &Ident) -> TokenStream {
    // One call to the compiler's lexer is much faster than building these many tokens one at a time.
    let list = |items: Vec<String>| items.join(",").parse::<TokenStream>().expect("numbers and paths are tokens");
    let steps = list(tables.steps.iter().map(step).collect());
    let rows = list(tables.rows.iter().map(row).collect());
    let outcomes = list(tables.outcomes.iter().map(outcome).collect());
    let forks = list(tables.forks.iter().map(|branches| format!("&{branches:?}")).collect());
    let context_maps = list(tables.context_maps.iter().map(u16::to_string).collect());
    let fork_rules = &tables.fork_rules;
    let (cells, has_skip, nesting_limit) =
        (Literal::byte_string(&tables.cells), has_skip(grammar), tables.nesting_limit);
    let skip_flags = Looks::of_grammar(grammar).flags();
    let max_depth = grammar.settings.max_depth;
    let max_stack = grammar.settings.max_stack.map_or(quote!(None), |bytes| quote!(Some(#bytes)));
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
                fork_rules: &[#(#fork_rules),*],
                context_maps: &[#context_maps],
                token_names: TOKEN_NAMES,
                skip_flags: #skip_flags,
                wording: WORDING,
                has_skip: #has_skip,
                max_depth: #max_depth,
                max_stack: #max_stack,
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
