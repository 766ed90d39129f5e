//! The functions that hold the patterns of supplied tokens: one tells a token's kind, and others take out payloads.
//!
//! A pattern is written for a token that is owned, but the kind must be told from a borrowed one. The pattern stays as
//! it is, and one of three arms is put around it:
//!
//! | pattern | arm |
//! |---|---|
//! | `Token::Plus`, `"and"` | `&(Token::Plus) => 1` |
//! | `Token::Name(name)` | `Token::Name(name) => 2`, which binds a reference by itself |
//! | `Token::Name(mut name)`, `word @ "yes"` | `&(Token::Name(mut name)) if { true } && return 3 => 3` |
//!
//! The last would move `name` out of the borrowed token. But nothing is moved until a guard has passed, and this one
//! has returned by then.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Destination, payload_function};
use crate::ids::Id;
use crate::lower::Lowered;
use crate::model::TokenId;
use crate::syntax::Code;
use crate::syntax::ast::{Definition, Module, Payload};
use crate::syntax::pattern::{Bindings, Place, Variable};

/// The functions, each with its name.
pub fn functions(module: &Module, lowered: &Lowered, destination: Destination) -> Vec<(Ident, TokenStream)> {
    let mut arms = TokenStream::new();
    let mut functions = Vec::new();
    for (token, declaration) in lowered.declarations.entries() {
        let Some(terminal) = declaration.map(|index| &module.terminals[index]) else { continue };
        let Definition::Supplied { pattern, guard, payload } = &terminal.definition else { continue };
        let declaration =
            Declaration { token, pattern, bindings: pattern.bindings(), guard: guard.as_ref(), destination };
        let (lints, arm) = (&terminal.attributes.lints, declaration.arm(payload.is_some()));
        arms.extend(quote!(#lints #arm));
        if let Some(payload) = payload {
            let function = declaration.take_payload(payload, lowered);
            functions.push((payload_function(token), quote!(#lints #function)));
        }
    }
    let name = Ident::new("classify", Span::call_site());
    let allow = destination.allow(quote!(unreachable_patterns));
    let classify = quote! {
        #[inline]
        #[allow(clippy::match_wildcard_for_single_variants, clippy::match_ref_pats, clippy::match_single_binding)]
        #[allow(clippy::needless_borrowed_reference, clippy::diverging_sub_expression)]
        pub(crate) fn #name<'input>(__token: &__Token<'input>) -> ::core::primitive::u16 {
            match __token {
                #arms
                #allow
                _ => __rt::Token::INVALID,
            }
        }
    };
    functions.insert(0, (name, classify));
    functions
}

struct Declaration<'a> {
    token: TokenId,
    pattern: &'a Code,
    bindings: Bindings,
    guard: Option<&'a Code>,
    destination: Destination,
}

impl Declaration<'_> {
    fn arm(&self, has_payload: bool) -> TokenStream {
        let kind = Literal::usize_unsuffixed(self.token.index());
        // The variables that look unused here are there for the payload.
        let (excuse, uses) = if has_payload { self.excuse_variables() } else { Default::default() };
        let pattern = self.pattern.borrowing_immutably();
        let guard = self.guard.map(|guard| quote!(if #guard));
        let allow = self.allow_parentheses();
        if self.matches_through_reference() {
            return quote!(#allow #excuse #pattern #guard => { #uses #kind });
        }
        let dereferenced = quote_spanned!(Span::call_site().located_at(pattern.span)=> &(#pattern));
        if self.bindings.variables.is_empty() && !has_payload {
            return quote!(#allow #dereferenced #guard => #kind,);
        }
        let by_value = self.bindings.variables.iter().filter(|it| !it.is_ref && self.is_in_guard(it));
        let names = by_value.map(|variable| &variable.name);
        // A guard is promised references. It may be an `if let`, so it has to stay a guard.
        let test = match guard {
            Some(guard) => {
                quote!(#(let #names = &#names; let _ = #names;)* match () { () #guard => true, () => false })
            }
            None => quote!(true),
        };
        let excuse_mut = pattern.contains_word("mut").then(|| quote!(#[allow(unused_mut)]));
        let allow_braces = self.destination.allow(quote!(unused_braces));
        quote! {
            #allow #allow_braces #excuse #excuse_mut
            #[allow(clippy::match_like_matches_macro, clippy::blocks_in_conditions, clippy::nonminimal_bool)]
            #dereferenced if { #uses #test } && return #kind => #kind,
        }
    }

    /// Beside ours, the user's may look needless.
    fn allow_parentheses(&self) -> TokenStream {
        if self.bindings.has_parentheses {
            quote!(#[allow(unused_parens)])
        } else {
            self.destination.allow(quote!(unused_parens))
        }
    }

    /// A constant or a string does not, so it takes a variable inside brackets to show that the pattern is neither.
    fn matches_through_reference(&self) -> bool {
        let is_proof = |variable: &Variable| match variable.place {
            Place::Whole => false,
            Place::Part => true,
            Place::Macro => self.is_in_guard(variable),
        };
        !self.bindings.has_modes && self.bindings.variables.iter().any(is_proof)
    }

    fn is_in_guard(&self, variable: &Variable) -> bool {
        let name = variable.name.to_string();
        let is_used = |guard: &Code| guard.contains_word(&name);
        // Outside macros the name is a variable for sure, and a format string or a macro may use it unseen.
        self.guard.is_some_and(|guard| variable.place != Place::Macro || is_used(guard))
    }

    /// An attribute and statements that keep rustc from calling the pattern's variables unused.
    fn excuse_variables(&self) -> (Option<TokenStream>, TokenStream) {
        let variables = &self.bindings.variables;
        if variables.iter().any(|variable| variable.place == Place::Macro) {
            return (Some(quote!(#[allow(unused_variables)])), TokenStream::new());
        }
        let names = variables.iter().map(|variable| &variable.name);
        (None, quote!(#(let _ = &#names;)*))
    }

    fn take_payload(&self, payload: &Payload, lowered: &Lowered) -> TokenStream {
        let name = payload_function(self.token);
        let ty = lowered.token_types[self.token].located_at(payload.ty.span);
        let (pattern, block) = (self.pattern, &payload.block);
        // The variables that look unused here are there for the guard.
        let (excuse, uses) = self.excuse_variables();
        let mut allow = self.destination.allow(quote!(irrefutable_let_patterns));
        allow.extend(self.allow_parentheses());
        // In the closure, `?` and `return` cannot be taken for "this is another kind of token".
        quote! {
            #[inline]
            pub(crate) fn #name<'input>(mut __token: __Token<'input>) -> ::core::option::Option<#ty> {
                let _ = &mut __token;
                #allow #excuse
                #[allow(clippy::question_mark)]
                let (#pattern) = __token else { return ::core::option::Option::None };
                #uses
                ::core::option::Option::Some(__rt::run(|| -> #ty #block))
            }
        }
    }
}
