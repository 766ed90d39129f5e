//! The branch among a nonterminal's options, as its plan has it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::function::Writer;
use super::sequence::Slot;
use super::{number, twins};
use crate::decide::{Plan, Verdict};
use crate::form::{NonterminalId, Symbol};
use crate::ids::Id;
use crate::model::TokenId;
use crate::program::layout::taken_options;
use crate::sorted::{SortedMap, SortedSet};

/// The first byte that the runtime gives for the end of the input.
const END_BYTE: u8 = 0xFF;

impl Writer<'_> {
    /// Chooses an option of `id`, and runs it.
    pub fn choice(&mut self, id: NonterminalId, stack: Vec<Slot>) -> TokenStream {
        let (form, plans) = (self.form, &self.context.machine.plans);
        let groups = twins::group(self.context, id, taken_options(form, plans, id));
        let mut bodies: Vec<_> = groups.iter().map(|options| self.options(id, options, stack.clone())).collect();
        let Some(plan) = plans[id].as_ref().filter(|plan| !plan.cases.is_empty()) else {
            return bodies.pop().unwrap_or_else(|| quote!(return None));
        };
        if plan.cases.iter().all(|(_, verdict)| matches!(verdict, Verdict::Take(_))) {
            let group_of: SortedMap<_, _> = groups
                .iter()
                .enumerate()
                .flat_map(|(group, options)| options.iter().map(move |&it| (it, group)))
                .collect();
            let first_twin = |verdict: &Verdict| match verdict {
                Verdict::Take(option) => Verdict::Take(groups[group_of[option]][0]),
                other => other.clone(),
            };
            let cases = plan.cases.iter().map(|(token, verdict)| (*token, first_twin(verdict))).collect();
            return self.branch(id, &Plan { cases, ..plan.clone() }, &|option| bodies[group_of[&option]].clone());
        }
        // Several tests may lead to one option, so they give its number, and each option is written once.
        let branch = self.branch(id, plan, &number);
        let options = groups.iter().map(|options| options.iter().map(|&option| number(option)).collect::<Vec<_>>());
        quote! {
            let option: u32 = #branch;
            match option {
                #(#(#options)|* => { #bodies })*
                _ => return None,
            }
        }
    }

    /// A `match` on the next token, in which `take` gives the code for an option.
    fn branch(&self, id: NonterminalId, plan: &Plan, take: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        let arms =
            group(plan.cases.iter().map(|(token, verdict)| (*token, verdict))).into_iter().map(|(verdict, tokens)| {
                let guard =
                    if let Verdict::Take(option) = verdict { self.guard_of(id, *option) } else { None }.into_iter();
                let (pattern, code) = (self.first_pattern(&tokens), self.verdict(id, plan, verdict, take));
                quote!(#pattern #(if #guard)* => { #code })
            });
        let otherwise = self.verdict(id, plan, &plan.otherwise, take);
        let next = self.peek();
        quote!(match #next { #(#arms)* _ => { #otherwise } })
    }

    fn verdict(
        &self,
        id: NonterminalId,
        plan: &Plan,
        verdict: &Verdict,
        take: &dyn Fn(usize) -> TokenStream,
    ) -> TokenStream {
        let search = || {
            let (state, floor) = (number(self.context.machine.tables.entry(id) as usize), self.floor());
            quote!(parser.search(#state, #floor)?)
        };
        match verdict {
            Verdict::Fail => quote!(return None),
            Verdict::Take(option) => take(*option),
            Verdict::Search(_) => search(),
            Verdict::Peek { cases, is_complete, .. } => {
                let arms = group(cases.iter().copied()).into_iter().map(|(option, tokens)| {
                    let (pattern, code) = (self.kind_pattern(&tokens), take(option));
                    let way_out = self.verdict(id, plan, &plan.otherwise, take);
                    match self.guard_of(id, option) {
                        Some(guard) => quote!(#pattern => if #guard { #code } else { #way_out },),
                        None => quote!(#pattern => #code,),
                    }
                });
                let otherwise = if *is_complete { quote!(return None) } else { search() };
                quote!(match parser.peek_second() { #(#arms)* _ => #otherwise })
            }
        }
    }

    /// The expression that [`first_pattern`](Self::first_pattern) matches.
    pub fn peek(&self) -> TokenStream {
        if self.context.first_bytes.is_some() { quote!(parser.peek_byte()) } else { quote!(parser.peek()) }
    }

    fn guard_of(&self, id: NonterminalId, option: usize) -> Option<TokenStream> {
        self.guard(*self.form[id].options[option].first()?)
    }

    /// The condition on which `symbol` admits its operator, if it is a guard that can refuse.
    pub fn guard(&self, symbol: Symbol) -> Option<TokenStream> {
        let Symbol::Guard { rank, heeds_floor } = symbol else { return None };
        let (family, height) = (number(rank.family.index()), number(rank.height.into()));
        let floor = (heeds_floor && self.has_floor()).then(|| quote!(floor <= #height));
        let bar = self.context.nonassoc.contains(&rank).then(|| quote!(parser.admits(#family, #height)));
        floor.into_iter().chain(bar).reduce(|floor, bar| quote!(#floor && #bar))
    }

    pub fn first_pattern(&self, tokens: &[TokenId]) -> TokenStream {
        let Some(first_bytes) = self.context.first_bytes else { return self.kind_pattern(tokens) };
        let bytes_of =
            |&token: &TokenId| if token == TokenId::end() { &[END_BYTE][..] } else { &first_bytes[token][..] };
        let bytes: Vec<u8> = tokens.iter().flat_map(bytes_of).copied().collect::<SortedSet<_>>().into_vec();
        let ranges = bytes.chunk_by(|&byte, &next| byte + 1 == next).map(|run| {
            let (first, last) = (Literal::byte_character(run[0]), Literal::byte_character(run[run.len() - 1]));
            if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
        });
        quote!(#(#ranges)|*)
    }

    fn kind_pattern(&self, tokens: &[TokenId]) -> TokenStream {
        let kinds = tokens.iter().map(|&token| self.context.kind(token));
        quote!(#(#kinds)|*)
    }
}

/// The tokens of each verdict.
fn group<V: Ord>(cases: impl Iterator<Item = (TokenId, V)>) -> SortedMap<V, Vec<TokenId>> {
    let mut groups: SortedMap<V, Vec<TokenId>> = SortedMap::new();
    cases.for_each(|(token, verdict)| groups.get_or_insert_with(verdict, Default::default).push(token));
    groups
}
