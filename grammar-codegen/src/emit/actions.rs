//! A small typed function for each action.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::ids::Id;
use crate::lower::{Action, Body, Input, Lowered, State};
use crate::model::RuleKind;
use crate::syntax::Code;
use crate::syntax::ast::{Binding, Module};

/// An action of up to this many tokens is always inlined, even into several copies of its rule.
const SHORT_ACTION: usize = 80;

pub fn function(action: &Action, module: &Module, lowered: &Lowered) -> Option<TokenStream> {
    let RuleKind::Written(owner) = lowered.grammar.rules[action.owner].kind else { return None };
    let rule = &module.rules[owner.index()];
    let mut parameters = Vec::new();
    let mut units = TokenStream::new();
    for (index, input) in action.inputs.iter().enumerate() {
        let (pattern, ty) = (pattern(index, input), input.ty);
        match input.argument {
            Some(_) => parameters.push(quote!(#pattern: #ty)),
            None => units.extend(quote!(#[allow(clippy::let_unit_value)] let #pattern = ();)),
        }
    }
    let value = action.ty.located_at(action.type_span);
    let operands = Vec::from_iter(action.inputs.iter().enumerate().map(|(index, input)| operand(index, input)));
    let (result, body) = match &action.body {
        Body::Block { code, is_fallible, uses_state } => {
            let (result, body) = if *is_fallible { fallible(code, &value) } else { (value, quote!(#code)) };
            let body = with_states(&lowered.states, uses_state, &mut parameters, &result, body);
            (result, body)
        }
        Body::Operands if operands.len() == 1 => (value, quote!({ #(#operands)* })),
        Body::Operands => (value, quote_spanned!(action.span=> { (#(#operands),*) })),
        Body::Some => (value, quote!({ ::core::option::Option::Some(#(#operands)*) })),
        Body::None => (value, quote!({ ::core::option::Option::None })),
        Body::List => (value, list(operands.first())),
        Body::Append => (value, append(&operands)),
    };
    let body = if units.is_empty() {
        body
    } else {
        let body = as_if_it_ends(&body);
        quote!({ #units let __value: #result = #body; __value })
    };
    let (lints, name) = (&rule.attributes.lints, &action.name);
    let is_short = tokens_in(body.clone()) <= SHORT_ACTION;
    let inline = if is_short {
        quote!(#[cfg_attr(not(debug_assertions), inline(always), allow(clippy::inline_always))])
    } else {
        quote!(#[inline])
    };
    Some(quote! {
        #inline
        #lints
        pub(crate) fn #name<'input>(#(#parameters),*) -> #result #body
    })
}

fn tokens_in(code: TokenStream) -> usize {
    let (mut count, mut work) = (0, vec![code]);
    while let Some(stream) = work.pop().filter(|_| count <= SHORT_ACTION) {
        for token in stream {
            count += 1;
            if let TokenTree::Group(group) = token {
                work.push(group.stream());
            }
        }
    }
    count
}

fn pattern(index: usize, input: &Input) -> TokenStream {
    let Some(Binding { mutability, name }) = &input.binding else {
        let name = operand(index, input);
        return quote!(#name);
    };
    let mutability = mutability.map(|span| quote_spanned!(span=> mut));
    let name = if name.text == "_" { Ident::new("_", name.span) } else { name.ident() };
    quote!(#mutability #name)
}

/// It has the item's span, which is where a mismatch of types is reported.
fn operand(index: usize, input: &Input) -> Ident {
    format_ident!("__item_{index}", span = input.span)
}

/// The result type and the body of an action that may fail.
fn fallible(block: &Code, value: &TokenStream) -> (TokenStream, TokenStream) {
    let block = as_if_it_ends(&quote!(#block));
    let body = quote!({
        #[allow(clippy::diverging_sub_expression, clippy::let_unit_value)]
        let __value: #value = #block;
        ::core::result::Result::Ok(__value)
    });
    (quote!(::core::result::Result<#value, __rt::ActionError>), body)
}

/// The value of `block`, after which no code is called unreachable. An `allow` of that lint could be forbidden.
fn as_if_it_ends(block: &TokenStream) -> TokenStream {
    quote!(match () { () if true => #block, () => __rt::never() })
}

/// Adds the states to `parameters`, if any is used, and makes those that are visible in `body`.
fn with_states(
    states: &[State],
    uses_state: &[bool],
    parameters: &mut Vec<TokenStream>,
    result: &TokenStream,
    body: TokenStream,
) -> TokenStream {
    if !uses_state.contains(&true) {
        return body;
    }
    // A state may only seem to be used, so statements use it, where an `allow` could be forbidden.
    let (mut takes, mut returns) = (TokenStream::new(), TokenStream::new());
    for (index, (state, &is_used)) in states.iter().zip(uses_state).enumerate() {
        let (name, ty, slot) = (&state.name, state.passed_type(), format_ident!("__state_{index}"));
        if !is_used {
            parameters.push(quote!(_: #ty));
        } else if state.is_moved {
            parameters.push(quote!(#slot: #ty));
            takes.extend(quote! {
                let ::core::option::Option::Some(mut #name) = #slot.take() else { ::core::unreachable!() };
                let _ = &mut #name;
            });
            returns.extend(quote!(*#slot = ::core::option::Option::Some(#name);));
        } else {
            parameters.push(quote!(#name: #ty));
            takes.extend(quote!(let _ = #name;));
        }
    }
    if returns.is_empty() {
        // As the last expression, the user's block would be said to have needless braces.
        let body = as_if_it_ends(&body);
        return quote!({
            #takes
            #[allow(clippy::diverging_sub_expression, clippy::let_unit_value)]
            let __value: #result = #body;
            #[allow(clippy::needless_return)]
            return __value;
        });
    }
    // The closure catches `return`, after which the states must be put back too.
    quote!({
        #takes
        let __value = __rt::run(|| -> #result #body);
        #returns
        __value
    })
}

fn list(first: Option<&Ident>) -> TokenStream {
    match first {
        // Pushing reserves room for a few more, which an exact `vec!` would not.
        Some(first) => quote!({ __rt::append(__rt::empty(), #first) }),
        None => quote!({ __rt::empty() }),
    }
}

fn append(operands: &[Ident]) -> TokenStream {
    quote!({ __rt::append(#(#operands),*) })
}
