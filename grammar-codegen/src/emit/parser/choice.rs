//! Prints the branch among a nonterminal's options, as its plans have it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::body::Block;
use super::function::Printer;
use super::number;
use crate::decide::{Choice, Verdict};
use crate::form::{NonterminalId, Tokens};
use crate::model::TokenId;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// The first byte that the runtime gives for the end of the input.
const END_BYTE: u8 = 0xFF;
/// More tokens than this are looked up in a set of bits, which compiles far faster than a pattern.
const MAX_IN_PATTERN: usize = 32;

/// An arm of the `match` on the next token.
struct Case {
    tokens: Tokens,
    /// `None` stands for all.
    contexts: Option<Vec<u16>>,
    verdict: Verdict,
}

impl Printer<'_> {
    /// `arms` are the blocks of the options that can be taken. Twins share one.
    pub fn choice(&self, id: NonterminalId, arms: &[(Vec<usize>, Block)]) -> TokenStream {
        let choice = self.emitter.machine.plans.choices[id].as_ref().expect("a choice has a plan");
        let arm_of = SortedMap::from_iter(
            arms.iter().enumerate().flat_map(|(arm, (options, _))| options.iter().map(move |&it| (it, arm))),
        );
        let first_twin = |verdict: &Verdict| match verdict {
            Verdict::Take(option) => Verdict::Take(arms[arm_of[option]].0[0]),
            other => other.clone(),
        };
        let (cases, otherwise) = (cases(choice, &first_twin), &choice.plans[0].otherwise);

        let mut taken = SortedSet::new();
        let is_direct = cases.iter().map(|case| &case.verdict).chain([otherwise]).all(|verdict| match verdict {
            Verdict::Take(option) => taken.insert(*option),
            other => *other == Verdict::Fail,
        });
        if is_direct {
            return self.branch(id, cases, otherwise, &|option| self.block(&arms[arm_of[&option]].1));
        }
        // Several tests may lead to one option, so they give its number, and each option is written once.
        let branch = self.branch(id, cases, otherwise, &number);
        let arms = arms.iter().map(|(options, block)| {
            let (numbers, block) = (options.iter().map(|&option| number(option)), self.block(block));
            quote!(#(#numbers)|* => { #block })
        });
        quote! {
            let option: u32 = #branch;
            match option { #(#arms)* _ => return None }
        }
    }

    /// A `match` on the next token, in which `take` gives the code for an option.
    fn branch(
        &self,
        id: NonterminalId,
        mut cases: Vec<Case>,
        otherwise: &Verdict,
        take: &dyn Fn(usize) -> TokenStream,
    ) -> TokenStream {
        sort_by_key(&mut cases, |case| case.tokens.len() > MAX_IN_PATTERN);
        let arms = cases.iter().map(|case| {
            let condition = case.contexts.as_deref().map(is_in_contexts);
            let (pattern, code) =
                (self.next_token_pattern(&case.tokens, condition), self.verdict(id, &case.verdict, take));
            quote!(#pattern => { #code })
        });
        let (next, otherwise) = (self.peek(), self.verdict(id, otherwise, take));
        quote!(match #next { #(#arms)* _ => { #otherwise } })
    }

    fn verdict(&self, id: NonterminalId, verdict: &Verdict, take: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        let search = || {
            let machine = self.emitter.machine;
            let state = self.emitter.table_state(id, machine.tables.entry(id));
            let context = if machine.plans.context_counts[id] > 1 { self.own_context() } else { quote!(0) };
            quote!(parser.search(#state, #context)?)
        };
        match verdict {
            Verdict::Fail => quote!(return None),
            Verdict::Take(option) => take(*option),
            Verdict::Search(_) => search(),
            Verdict::Peek { cases, is_complete, .. } => {
                let arms = cases.iter().map(|(tokens, option)| {
                    let (pattern, code) = (self.kind_pattern(tokens, None), take(*option));
                    quote!(#pattern => #code,)
                });
                let otherwise = if *is_complete { quote!(return None) } else { search() };
                quote!(match parser.peek_second() { #(#arms)* _ => #otherwise })
            }
            Verdict::Bar { level, then } => {
                let (level, then) = (number(level.rank.into()), self.verdict(id, then, take));
                quote!(parser.bar(#level); #then)
            }
            Verdict::IfBarred { level, then, otherwise } => {
                let (then, otherwise) = (self.verdict(id, then, take), self.verdict(id, otherwise, take));
                let level = number(level.rank.into());
                quote!(if parser.is_barred(#level) { #then } else { #otherwise })
            }
        }
    }

    /// The expression that [`next_token_pattern`](Self::next_token_pattern) matches.
    pub fn peek(&self) -> TokenStream {
        if self.emitter.first_bytes.is_some() { quote!(parser.peek_byte()) } else { quote!(parser.peek()) }
    }

    /// The pattern for `tokens`, with a guard that holds `condition` too.
    pub fn next_token_pattern(&self, tokens: &Tokens, condition: Option<TokenStream>) -> TokenStream {
        let Some(first_bytes) = self.emitter.first_bytes else { return self.kind_pattern(tokens, condition) };
        let bytes_of = |token: TokenId| if token == TokenId::end() { &[END_BYTE][..] } else { &first_bytes[token][..] };
        let bytes = SortedSet::from_iter(tokens.iter().flat_map(bytes_of).copied());
        let ranges = bytes.chunk_by(|&byte, &next| byte + 1 == next).map(|run| {
            let (first, last) = (Literal::byte_character(run[0]), Literal::byte_character(run[run.len() - 1]));
            if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
        });
        let condition = condition.into_iter();
        quote!(#(#ranges)|* #(if #condition)*)
    }

    fn kind_pattern(&self, tokens: &Tokens, condition: Option<TokenStream>) -> TokenStream {
        let condition = condition.into_iter();
        if tokens.len() > MAX_IN_PATTERN {
            let set = self.emitter.token_set(tokens);
            return quote!(kind if rt::is_in(#set, kind) #(&& #condition)*);
        }
        let kinds = tokens.iter().map(|token| self.emitter.kind(token));
        quote!(#(#kinds)|* #(if #condition)*)
    }
}

/// The cases of all the plans together. `simplify` makes verdicts equal that lead to the same code.
fn cases(choice: &Choice, simplify: &dyn Fn(&Verdict) -> Verdict) -> Vec<Case> {
    // For each verdict, its tokens in each context.
    let mut by_verdict: SortedMap<Verdict, Vec<Tokens>> = SortedMap::new();
    for (context, plan) in choice.plans.iter().enumerate() {
        for (tokens, verdict) in &plan.cases {
            let none = || vec![Tokens::default(); choice.plans.len()];
            by_verdict.get_or_insert_with(simplify(verdict), none)[context].insert_all(tokens);
        }
    }
    let mut cases = Vec::new();
    for (verdict, by_context) in by_verdict {
        let mut all = Tokens::default();
        for tokens in &by_context {
            all.insert_all(tokens);
        }
        for tokens in all.classes(&by_context) {
            let contexts = Vec::from_iter(
                (0..by_context.len() as u16).filter(|&it| by_context[usize::from(it)].intersects(&tokens)),
            );
            let contexts = (contexts.len() < by_context.len()).then_some(contexts);
            cases.push(Case { tokens, contexts, verdict: verdict.clone() });
        }
    }
    cases
}

/// The condition that the function is in one of `contexts`, which are in ascending order.
fn is_in_contexts(contexts: &[u16]) -> TokenStream {
    let runs = Vec::from_iter(contexts.chunk_by(|&context, &next| context + 1 == next));
    let bounds = |run: &[u16]| (number(run[0].into()), number(run[run.len() - 1].into()));
    if let [run @ [0, ..]] = runs[..] {
        let (_, last) = bounds(run);
        return quote!(context <= #last);
    }
    let ranges = runs.into_iter().map(|run| match bounds(run) {
        (only, _) if run.len() == 1 => only,
        (first, last) => quote!(#first..=#last),
    });
    quote!(::core::matches!(context, #(#ranges)|*))
}
