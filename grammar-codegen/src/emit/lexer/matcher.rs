//! The body of a function that finds one longest match in `input`, from `start`.
//!
//! Every state's code ends in a jump or a `return`. `longest` holds the last match, and is only written on a step from
//! a match to a state that is none.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::byte_set::ByteSet;
use super::flow::{Branch, Flow, Node, Test, Text};
use super::layout::{Jump, Layout};
use super::statics::Statics;
use super::{kind, number};
use crate::ids::Id;
use crate::lexer::Lexer;
use crate::lexer::dfa::{Outcome, StateId};
use crate::syntax::lifetime;

/// What the function returns.
#[derive(Clone, Copy)]
pub enum Answer {
    /// `(u16, usize)`, with `Token::INVALID` for no match. It needs `state` if backing up is not bounded.
    KindAndEnd,
    /// `Option<usize>`, where only one kind can match.
    End,
}

pub fn emit(lexer: &Lexer, flow: &Flow, start: &Node, answer: Answer, statics: &mut Statics) -> TokenStream {
    let layout = Layout::new(flow, start);
    let mut matcher = Matcher { lexer, flow, start, layout: &layout, answer, statics, backs_up: false };
    let no_match = matcher.no_match();
    if start.is_final() {
        return quote!(let _ = (input, start); #no_match);
    }
    let code = matcher.with_children(StateId::start());
    let mutable = matcher.backs_up.then(|| quote!(mut));
    quote! {
        let bytes = input.as_bytes();
        let mut at = start;
        let #mutable longest = #no_match;
        #code
    }
}

struct Matcher<'a> {
    lexer: &'a Lexer,
    flow: &'a Flow,
    start: &'a Node,
    layout: &'a Layout,
    answer: Answer,
    statics: &'a mut Statics,
    /// Whether the code so far writes `longest`.
    backs_up: bool,
}

impl<'a> Matcher<'a> {
    fn with_children(&mut self, state: StateId) -> TokenStream {
        let mut code = self.own_code(state);
        let followers = &self.layout.followers[state];
        if self.layout.dispatchers.contains(state) {
            let (label, next) = (label("from", state), format_ident!("next_from_{}", state.index()));
            let (own_number, numbers) = (number(state.index()), followers.iter().map(|it| number(it.index())));
            let arms: Vec<_> = followers.iter().map(|&follower| self.with_children(follower)).collect();
            code = quote! {
                let mut #next: u16 = #own_number;
                #label: loop {
                    match #next {
                        #(#numbers => { #arms })*
                        _ => { #code }
                    }
                }
            };
        } else {
            for &follower in followers {
                let (label, its_code) = (label("to", follower), self.with_children(follower));
                code = quote!(#label: { #code } #its_code);
            }
        }
        let label = label("state", state);
        if self.layout.loops.contains(state) { quote!(#label: loop { #code }) } else { code }
    }

    fn own_code(&mut self, state: StateId) -> TokenStream {
        let node = self.node(state);
        let run = (!node.run.is_empty()).then(|| node.run.run(self.statics));
        let (mut arms, mut wide_arms) = (Vec::new(), Vec::new());
        for branch in &node.branches {
            let arm = self.arm(state, branch);
            if let Test::Wide(_) = branch.test { &mut wide_arms } else { &mut arms }.push(arm);
        }
        if !wide_arms.is_empty() {
            let classes = self.statics.wide_classes();
            arms.push(quote!(Some(0x80..) => match #classes.at(input, at) { #(#wide_arms)* _ => {} },));
        }
        let branches = (!arms.is_empty()).then(|| quote!(match bytes.get(at) { #(#arms)* _ => {} }));
        let end = self.end(state);
        quote!(#run #branches #end)
    }

    fn arm(&mut self, from: StateId, branch: &Branch) -> TokenStream {
        let (pattern, length) = match &branch.test {
            Test::Ascii(characters, text) => {
                let (characters, guard) = (ByteSet::ascii(*characters).pattern(), guard(text));
                let length = number(1 + text.bytes.len());
                (quote!(Some(#characters) #guard), quote!(#length))
            }
            Test::AnyWide => (quote!(Some(lead @ 0x80..)), quote!(lead.leading_ones() as usize)),
            Test::Wide(classes) => {
                let classes = classes.iter().map(|class| number(class.index()));
                (quote!((#(#classes)|*, length)), quote!(length))
            }
        };
        let (remember, jump) = (self.remember(from, branch.target), self.jump(from, branch.target));
        quote!(#pattern => { #remember at += #length; #jump })
    }

    /// What a step must do first if it leaves a match behind.
    fn remember(&mut self, from: StateId, to: StateId) -> Option<TokenStream> {
        let outcome = self.node(from).outcome;
        let may_back_up = outcome.is_some() || from == StateId::start() && self.lexer.has_rivals();
        if !may_back_up || self.node(to).outcome.is_some() {
            return None;
        }
        self.backs_up |= outcome.is_some();
        let stay_linear = self.flow.overrun.unbounded.contains(to).then(|| {
            let tables = self.statics.tables();
            quote!(if state.was_read_in_vain(at) { return #tables.longest_match(input, start, state); })
        });
        let matched = outcome.map(|outcome| self.matched(outcome)).into_iter();
        Some(quote!(#stay_linear #(longest = #matched;)*))
    }

    fn jump(&mut self, from: StateId, to: StateId) -> TokenStream {
        match self.layout.jump(from, to) {
            Jump::Inline => self.with_children(to),
            Jump::Continue => {
                let label = label("state", to);
                quote!(continue #label;)
            }
            Jump::Break => {
                let label = label("to", to);
                quote!(break #label;)
            }
            Jump::Dispatch(parent) => {
                let (label, next) = (label("from", parent), format_ident!("next_from_{}", parent.index()));
                let to = number(to.index());
                quote!(#next = #to; continue #label;)
            }
        }
    }

    /// Ends the match in a state where no branch fits.
    fn end(&mut self, state: StateId) -> TokenStream {
        let overrun = &self.flow.overrun;
        match self.node(state).outcome.map(|outcome| self.matched(outcome)) {
            Some(matched) => quote!(return #matched;),
            None if overrun.states.contains(state) && !overrun.is_bounded() => {
                quote!(state.back_up(at, longest.1); return longest;)
            }
            None => quote!(return longest;),
        }
    }

    fn matched(&self, outcome: Outcome) -> TokenStream {
        let kind = kind(self.lexer, outcome);
        match self.answer {
            Answer::KindAndEnd => quote!((#kind, at)),
            Answer::End => quote!(Some(at)),
        }
    }

    fn no_match(&self) -> TokenStream {
        match self.answer {
            Answer::KindAndEnd => quote!((rt::Token::INVALID, start)),
            Answer::End => quote!(None),
        }
    }

    fn node(&self, state: StateId) -> &'a Node {
        if state == StateId::start() { self.start } else { &self.flow.nodes[state] }
    }
}

fn guard(text: &Text) -> Option<TokenStream> {
    let compare = if text.ignores_case == Some(true) { quote!(has_text_in_any_case) } else { quote!(has_text) };
    let bytes = Literal::byte_string(&text.bytes);
    (!text.bytes.is_empty()).then(|| quote!(if rt::#compare(bytes, at + 1, #bytes)))
}

fn label(role: &str, state: StateId) -> TokenStream {
    lifetime(&format!("{role}_{}", state.index()))
}
