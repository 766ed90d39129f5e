//! The entries that have `#[recover]`.
//!
//! They call the same functions as any entry. In such a grammar those take any reader, so that the runtime can have
//! them parse the mended tokens too.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, Output, entry_name, number, token_source};
use crate::emit::schema::slice;
use crate::ids::Id;
use crate::lexer::Lexer;
use crate::model::{Grammar, Item};

/// The first byte that the runtime gives for the end of the input.
const END_BYTE: u8 = 0xFF;

impl Emitter<'_> {
    pub(super) fn recovering_entry(&self, output: Output, index: usize, lexer: Option<&Lexer>) -> TokenStream {
        let start = self.machine.start(self.grammar, index);
        let state = number(self.machine.tables.entry(start) as usize);
        let (tokens, mut reader) = token_source(lexer, &quote!(&TABLES, #state));
        if lexer.is_none() {
            let keeps_values = output == Output::Value;
            reader =
                quote!(rt::Recorded::<SuppliedToken<'input>>::new(input, tokens, actions::classify, #keeps_values));
        }
        let (tree, parameters) = (self.start_tree(start), self.states(output).0);
        let (result, call) = match output {
            Output::Tree => {
                let call = quote!(rt::recover_tree(&RECOVERY, input, #reader, #tree, #tree, &SCHEMA, RULES));
                (quote!(rt::Tree<'input, Rule>), call)
            }
            Output::Value => {
                let (value, names) = (self.start_value(start, &quote!(parser)), self.state_names(output));
                let states = quote!((#(#names,)*));
                let parse = quote!(|parser, #states| #value);
                let call = quote!(rt::recover_value(&RECOVERY, input, #reader, #states, #tree, #tree, #parse, #parse));
                (self.entry_type(start), call)
            }
        };
        let (name, data) = (entry_name(self.grammar, index), self.recovery(index, &state));
        quote! {
            pub fn #name<'input>(input: &'input str #tokens #parameters) -> (Option<#result>, rt::Vec<rt::ParseError>) {
                static RECOVERY: rt::Recovery = #data;
                #call
            }
        }
    }

    fn recovery(&self, index: usize, state: &TokenStream) -> TokenStream {
        let grammar = self.grammar;
        let root = number(grammar.rules[grammar.entries[index].rule].productions[0].index());
        let literals = grammar.suppliable_literals();
        let first_bytes = self.first_bytes.iter().flat_map(|by_token| by_token.iter());
        let first_bytes = Vec::from_iter(first_bytes.map(|bytes| bytes.first().copied().unwrap_or(END_BYTE)));
        let (first_bytes, broken) = (Literal::byte_string(&first_bytes), slice(&broken(grammar)));
        quote! {
            rt::Recovery {
                tables: &TABLES,
                start: #state,
                root: #root,
                room: ROOM,
                literals: &[#(#literals),*],
                first_bytes: #first_bytes,
                broken: #broken,
            }
        }
    }
}

/// Each production whose rule has an `#[error]` alternative, with the token of that alternative.
fn broken(grammar: &Grammar) -> Vec<(usize, usize)> {
    let mut tokens = grammar.rules.fill(None);
    for production in grammar.productions.iter().filter(|production| production.is_error) {
        if let [Item::Token(token)] = production.items[..] {
            tokens[production.rule] = Some(token.index());
        }
    }
    grammar.productions.entries().filter_map(|(id, production)| Some((id.index(), tokens[production.rule]?))).collect()
}
