//! Emits a lexer: its automaton in, the items of the generated `mod lexer` out.
//!
//! States become places in the code and edges become jumps (`flow`, `layout`, `matcher`). Only an automaton that is too
//! large for that, or that can back up without bound, brings tables along.

mod byte_set;
mod context;
mod flow;
mod keywords;
mod layout;
mod matcher;
mod statics;
#[cfg(test)]
mod tests;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::ids::{Id, IdVec};
use crate::lexer::dfa::{Outcome, StateId};
use crate::lexer::{Finisher, Lexer, shape};
use crate::model::{Grammar, TokenId};

use byte_set::ByteSet;
use flow::Flow;
use matcher::Answer;
use statics::Statics;

/// The items of `mod lexer`, which sees `super::rt` and `super::actions`.
pub fn emit(grammar: &Grammar, lexer: &Lexer) -> TokenStream {
    emit_named(lexer, &grammar.tokens.ids().map(|token| scanner_name(grammar, token)).collect())
}

/// The name of a token's own scanner, which exists if the lexer has `first_bytes`.
pub fn scanner_name(grammar: &Grammar, token: TokenId) -> Ident {
    let words = grammar.tokens[token].name.split(|character: char| !character.is_ascii_alphanumeric());
    let words: String = words.filter(|word| !word.is_empty()).flat_map(|word| ["_", word]).collect();
    format_ident!("scan_{}{}", token.index(), words.to_ascii_lowercase())
}

fn emit_named(lexer: &Lexer, scanner_names: &IdVec<TokenId, Ident>) -> TokenStream {
    let mut emitter =
        Emitter { lexer, blanks: shape::blanks(&lexer.dfa, &lexer.alphabet), statics: Statics::default() };
    let flow = shape::is_compiled(&lexer.dfa, &lexer.alphabet).then(|| Flow::new(lexer));
    let interface = match &lexer.context {
        Some(context) => emitter.automaton(context),
        None => emitter.scan(),
    };
    let longest_match = emitter.longest_match(flow.as_ref());
    let own_scanners = flow.as_ref().and_then(|flow| emitter.own_scanners(flow, scanner_names));
    let keywords = lexer.keywords.iter().map(|(&host, keywords)| keywords::lookup(host, keywords, lexer.ignore_case));
    let statics = emitter.statics.emit(lexer);
    let keeps_byte_order_mark = lexer.keeps_byte_order_mark;
    quote! {
        use super::rt;

        pub const KEEPS_BYTE_ORDER_MARK: bool = #keeps_byte_order_mark;

        pub struct Lexer;

        #interface
        #longest_match
        #own_scanners
        #(#keywords)*
        #statics
    }
}

struct Emitter<'a> {
    lexer: &'a Lexer,
    /// See [`shape::blanks`].
    blanks: u128,
    statics: Statics,
}

impl Emitter<'_> {
    fn scan(&mut self) -> TokenStream {
        let pass_blanks = self.pass_blanks();
        let hosts = self.lexer.keywords.keys().map(|&host| {
            let (kind, lookup) = (number(host.index()), keywords::lookup_name(host));
            quote!(#kind => return rt::Token::new(#lookup(input.as_bytes(), at, end), at, end),)
        });
        let openings = self.lexer.finishers.iter().enumerate().map(|(index, finisher)| self.finish(index, finisher));
        quote! {
            impl rt::Lexer for Lexer {
                #[inline]
                fn scan(input: &str, mut at: usize, state: &mut rt::ScanState) -> rt::Token {
                    loop {
                        #pass_blanks
                        let (kind, end) = longest_match(input, at, state);
                        match kind {
                            rt::SKIP => at = end,
                            rt::Token::INVALID => return rt::no_match(input, at, state),
                            #(#hosts)*
                            #(#openings)*
                            _ => return rt::Token::new(kind, at, end),
                        }
                    }
                }
            }
        }
    }

    fn pass_blanks(&mut self) -> Option<TokenStream> {
        let table = (self.blanks != 0).then(|| self.statics.byte_table(ByteSet::ascii(self.blanks)))?;
        Some(quote!(at = rt::pass_blanks(input.as_bytes(), at, &#table);))
    }

    /// The arm of `scan` for an opening.
    fn finish(&self, index: usize, Finisher { token, function }: &Finisher) -> TokenStream {
        let opening = number(self.lexer.kind(Outcome::Opening(index)).into());
        let kind = kind(self.lexer, token.map_or(Outcome::Skip, Outcome::Token));
        let finished = quote!(rt::finish(input, rt::Token::new(#kind, at, end), super::actions::#function, state));
        match token {
            Some(_) => quote!(#opening => return #finished,),
            None => quote! {
                #opening => match #finished {
                    rt::Token { kind: rt::SKIP, end, .. } => at = end,
                    invalid => return invalid,
                },
            },
        }
    }

    fn longest_match(&mut self, flow: Option<&Flow>) -> TokenStream {
        let Some(flow) = flow else {
            let tables = self.statics.tables();
            return quote! {
                fn longest_match(input: &str, at: usize, state: &mut rt::ScanState) -> (u16, usize) {
                    #tables.longest_match(input, at, state)
                }
            };
        };
        let state = if flow.overrun.is_bounded() { quote!(_) } else { quote!(state) };
        let body = self.matcher(flow, Answer::KindAndEnd, |_| true);
        quote! {
            #[inline(always)]
            fn longest_match(input: &str, start: usize, #state: &mut rt::ScanState) -> (u16, usize) {
                #body
            }
        }
    }

    /// `skip`, and a scanner for each token, for a parser that branches on the first byte itself.
    fn own_scanners(&mut self, flow: &Flow, names: &IdVec<TokenId, Ident>) -> Option<TokenStream> {
        self.lexer.first_bytes()?;
        let outcomes = shape::sole_outcomes(&self.lexer.dfa)?;
        let mut items = self.skip(flow, |state| outcomes[state] == Some(Outcome::Skip));
        for (token, name) in names.entries().filter(|&(token, _)| token != TokenId::end()) {
            let body = self.matcher(flow, Answer::End, |state| outcomes[state] == Some(Outcome::Token(token)));
            items.extend(quote! {
                #[inline]
                pub fn #name(input: &str, start: usize) -> Option<usize> {
                    #body
                }
            });
        }
        Some(items)
    }

    /// What `rt::FirstByteLexer` needs to know of the skips.
    fn skip(&mut self, flow: &Flow, is_skip: impl Fn(StateId) -> bool) -> TokenStream {
        let start = flow.start(self.blanks, &is_skip);
        let others = start.branches.iter().fold(ByteSet::default(), |set, branch| set.union(branch.test.first_bytes()));
        let (pass_blanks, one_skip) = (self.pass_blanks(), self.matcher(flow, Answer::End, is_skip));
        let blanks = self.statics.byte_table(ByteSet::ascii(self.blanks));
        // With all the control characters, the usual blanks take one comparison.
        let up_to_space = if self.blanks >> b' ' & 1 == 1 { (2 << b' ') - 1 } else { 0 };
        let starts = others.union(ByteSet::ascii(self.blanks | up_to_space));
        let starts = (!starts.is_empty()).then(|| starts.pattern()).into_iter();
        quote! {
            #[inline(always)]
            pub fn is_blank(byte: u8) -> bool {
                #blanks[byte as usize]
            }

            #[inline(always)]
            pub fn may_skip(byte: u8) -> bool {
                match byte {
                    #(#starts => true,)*
                    _ => false,
                }
            }

            #[inline]
            pub fn skip(input: &str, mut at: usize) -> usize {
                loop {
                    #pass_blanks
                    let Some(end) = one_skip(input, at) else { return at };
                    at = end;
                }
            }

            #[inline]
            fn one_skip(input: &str, start: usize) -> Option<usize> {
                #one_skip
            }
        }
    }

    /// The body of a function that finds the longest match whose first step leads to a state that is `wanted`.
    fn matcher(&mut self, flow: &Flow, answer: Answer, wanted: impl Fn(StateId) -> bool) -> TokenStream {
        matcher::emit(self.lexer, flow, &flow.start(self.blanks, wanted), answer, &mut self.statics)
    }
}

fn kind(lexer: &Lexer, outcome: Outcome) -> TokenStream {
    let kind = number(lexer.kind(outcome).into());
    if outcome == Outcome::Skip { quote!(rt::SKIP) } else { quote!(#kind) }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
