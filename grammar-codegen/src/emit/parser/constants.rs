//! The numbers and sets that the functions mention, and their names.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::names::{self, Names};
use super::{Emitter, Style, number};
use crate::form::{NonterminalId, Tokens};
use crate::ids::Id;
use crate::model::ProductionId;
use crate::program::tables::counter_limit;
use crate::schema::node_code;
use crate::sorted::SortedMap;

#[derive(Default)]
pub(super) struct Constants {
    /// By the number that the tree's builder is given.
    alternatives: Numbers,
    /// By the index of the step in the tables.
    table_states: Numbers,
    /// By the index of the counter.
    counters: Numbers,
    /// Each with its name, and a comment for people.
    token_sets: SortedMap<Tokens, (Ident, Option<String>)>,
}

#[derive(Default)]
struct Numbers {
    names: Names,
    known: SortedMap<u32, Ident>,
}

impl Numbers {
    fn name(&mut self, value: u32, wanted: impl FnOnce() -> String) -> Ident {
        self.known.get_or_insert_with(value, || self.names.distinct(&wanted().to_ascii_uppercase())).clone()
    }

    fn module(&self, name: &str, ty: &str, about: &str) -> Option<TokenStream> {
        let (name, ty, names) = (format_ident!("{name}"), format_ident!("{ty}"), self.known.values());
        let values = self.known.keys().map(|&value| Literal::u32_unsuffixed(value));
        (!self.known.is_empty()).then(|| quote!(#[doc = #about] mod #name { #(pub const #names: #ty = #values;)* }))
    }
}

impl Constants {
    pub fn items(&self) -> TokenStream {
        let alternatives =
            self.alternatives.module("alternative", "u32", " The alternatives of the rules, counted from 0 in each.");
        let states =
            self.table_states.module("step", "u32", " Where the tables go on, for a search or to find an error.");
        let counters =
            self.counters.module("nesting", "usize", " A counter for the cycles of calls through each of these.");
        let sets = self.token_sets.iter().map(|(tokens, (name, about))| {
            let mut bytes = vec![0_u8; tokens.iter().last().map_or(0, |last| last.index() / 8 + 1)];
            for token in tokens.iter() {
                bytes[token.index() / 8] |= 1 << (token.index() % 8);
            }
            let (bytes, about) = (Literal::byte_string(&bytes), about.iter());
            quote!(#(#[doc = #about])* const #name: &[u8] = #bytes;)
        });
        quote!(#alternatives #states #counters #(#sets)*)
    }
}

impl Emitter<'_> {
    fn is_readable(&self) -> bool {
        matches!(self.style, Style::Readable(_))
    }

    /// The number by which a tree knows `production`.
    pub(super) fn alternative(&self, production: ProductionId) -> TokenStream {
        let code = node_code(self.grammar, production).expect("the production makes a node");
        if !self.is_readable() {
            return number(code as usize);
        }
        let wanted = || names::alternative(self.grammar, production);
        let name = self.constants.borrow_mut().alternatives.name(code, wanted);
        quote!(alternative::#name)
    }

    /// The index of a step of the tables, which lies in `owner`.
    pub(super) fn table_state(&self, owner: NonterminalId, state: u32) -> TokenStream {
        if !self.is_readable() {
            return number(state as usize);
        }
        let wanted = || format!("in_{}", names::rule_name(self.grammar, self.machine.form[owner].rule));
        let name = self.constants.borrow_mut().table_states.name(state, wanted);
        quote!(step::#name)
    }

    /// The generic argument for the counter of nesting with this index.
    pub(super) fn counter(&self, index: usize) -> TokenStream {
        if !self.is_readable() {
            return number(index);
        }
        let head = self.machine.layout.counters[index];
        let name = self.constants.borrow_mut().counters.name(index as u32, || self.function_names[&head].clone());
        quote!({ nesting::#name })
    }

    pub(super) fn nesting_constants(&self) -> TokenStream {
        let (count, room) = (number(self.machine.layout.counters.len()), number(counter_limit(self.grammar) as usize));
        quote! {
            const COUNTERS: usize = #count;
            /// How many calls each counter of nesting admits.
            const ROOM: u32 = #room;
        }
    }

    /// A constant with a bit for each of `tokens`.
    pub(super) fn token_set(&self, tokens: &Tokens) -> Ident {
        let sets = &mut self.constants.borrow_mut().token_sets;
        let count = sets.len();
        let about = || {
            let plain = Tokens::from_iter(tokens.iter().map(|look| self.machine.form.looks.token(look)));
            plain.iter().fold(String::new(), |list, token| format!("{list} {}", self.token_names[token]))
        };
        sets.get_or_insert_with(tokens.clone(), || (format_ident!("TOKEN_SET_{count}"), self.is_readable().then(about)))
            .0
            .clone()
    }
}
