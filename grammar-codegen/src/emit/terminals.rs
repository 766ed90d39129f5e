//! The actions that belong to tokens: finishers for the built-in lexer, and patterns for supplied tokens.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::payload_function;
use crate::ids::Id;
use crate::lower::{Lowered, finisher_name};
use crate::model::{TokenId, TokenSource};
use crate::syntax::Code;
use crate::syntax::ast::{Definition, Module, Payload};

pub fn functions(module: &Module, lowered: &Lowered) -> TokenStream {
    if matches!(lowered.grammar.token_source, TokenSource::Text(_)) {
        let finisher = |(index, definition): (usize, &Definition)| match definition {
            Definition::Text { finisher: Some(function), .. } => Some(finisher(index, function)),
            _ => None,
        };
        return module.terminals.iter().map(|terminal| &terminal.definition).enumerate().filter_map(finisher).collect();
    }
    let (mut arms, mut payloads) = (TokenStream::new(), TokenStream::new());
    for (token, declaration) in lowered.declarations.entries() {
        let Some(terminal) = declaration.map(|index| &module.terminals[index]) else { continue };
        let Definition::Supplied { pattern, guard, payload } = &terminal.definition else { continue };
        let (lints, pattern) = (&terminal.attributes.lints, pattern.one_module_deeper());
        let arm = arm(token, &pattern, guard.as_ref(), payload.is_some());
        arms.extend(quote!(#lints #arm));
        if let Some(payload) = payload {
            let function = take_payload(token, &pattern, payload, lowered);
            payloads.extend(quote!(#lints #function));
        }
    }
    quote! {
        #[inline]
        #[allow(clippy::match_wildcard_for_single_variants, clippy::match_ref_pats, clippy::match_single_binding)]
        pub(super) fn classify<'input>(__token: &__Token<'input>) -> ::core::primitive::u16 {
            match __token {
                #arms
                #[allow(unreachable_patterns)]
                _ => __rt::Token::INVALID,
            }
        }
        #payloads
    }
}

fn finisher(index: usize, function: &Code) -> TokenStream {
    let (name, function) = (finisher_name(index), function.one_module_deeper());
    let (text, length) = (quote!(&::core::primitive::str), quote!(::core::option::Option<::core::primitive::usize>));
    let signature = quote_spanned!(Span::call_site().located_at(function.span)=> __rt::Finisher);
    quote! {
        #[inline]
        pub(super) fn #name(__opening: #text, __rest: #text) -> #length {
            let __finish: #signature = #function;
            __finish(__opening, __rest)
        }
    }
}

fn arm(token: TokenId, pattern: &Code, guard: Option<&Code>, has_payload: bool) -> TokenStream {
    let kind = Literal::usize_unsuffixed(token.index());
    let guard = guard.map(Code::one_module_deeper).map(|guard| quote!(if #guard));
    let (unused, pattern) =
        (has_payload.then(|| quote!(unused_variables,)), for_reference(&pattern.without_binding_modes()));
    quote!(#[allow(#unused unused_parens, clippy::needless_borrowed_reference)] #pattern #guard => #kind,)
}

/// Constants and strings do not match through a reference, and bindings must not move out of one.
fn for_reference(pattern: &Code) -> TokenStream {
    match pattern.split_at_binding() {
        Some((name, rest)) => {
            let rest = for_reference(&rest);
            quote!(#name @ #rest)
        }
        None if pattern.has_bindings() => quote!(#pattern),
        None => quote_spanned!(pattern.span=> &(#pattern)),
    }
}

fn take_payload(token: TokenId, pattern: &Code, payload: &Payload, lowered: &Lowered) -> TokenStream {
    let (name, ty) = (payload_function(token), lowered.token_types[token].located_at(payload.ty.span));
    let block = payload.block.one_module_deeper();
    // In the closure, `?` and `return` cannot be taken for "this is another kind of token".
    quote! {
        #[inline]
        pub(super) fn #name<'input>(__token: __Token<'input>) -> ::core::option::Option<#ty> {
            #[allow(irrefutable_let_patterns, unused_parens, unused_variables)]
            let (#pattern) = __token else { return ::core::option::Option::None };
            ::core::option::Option::Some(__rt::run(|| -> #ty #block))
        }
    }
}
