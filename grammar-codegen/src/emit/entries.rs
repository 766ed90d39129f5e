//! The public items: a function for each `pub` rule, and the enum `Rule`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Destination, docs, names, parser};
use crate::ids::Id;
use crate::lower::{Lowered, State};
use crate::model::{Entry, EntryKind, RuleKind, RuleNameId, TokenSource};
use crate::syntax::ast::{Module, Rule, RustAttributes};

pub fn entries(
    module: &Module,
    lowered: &Lowered,
    has_parser: bool,
    destination: Destination,
    runtime: &TokenStream,
) -> TokenStream {
    let emitter = Entries { module, lowered, has_parser, destination, runtime };
    lowered.grammar.entries.iter().enumerate().filter_map(|(index, entry)| emitter.function(index, entry)).collect()
}

pub fn rule_enum(module: &Module, lowered: &Lowered, destination: Destination) -> TokenStream {
    let allow = destination.allow(quote!(non_camel_case_types, unreachable_pub));
    let rules =
        module.rules.iter().enumerate().filter(|&(index, _)| !lowered.duplicates.contains(RuleNameId::new(index)));
    let variants = rules.map(|(_, rule)| {
        let (docs, name) = (docs::variant(rule), rule.name.ident_at(Span::call_site().located_at(rule.name.span)));
        quote!(#docs #name)
    });
    quote! {
        /// The rule that a node of a tree stands for.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #allow
        #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]
        pub enum Rule {
            #(#variants),*
        }
    }
}

struct Entries<'a> {
    module: &'a Module,
    lowered: &'a Lowered,
    has_parser: bool,
    destination: Destination,
    runtime: &'a TokenStream,
}

impl Entries<'_> {
    fn function(&self, index: usize, entry: &Entry) -> Option<TokenStream> {
        let Self { runtime, lowered, .. } = self;
        let RuleKind::Written(definition) = lowered.grammar.rules[entry.rule].kind else { return None };
        let rule = &self.module.rules[definition.index()];
        let value = match entry.kind {
            EntryKind::Value => {
                let alias = lowered.rule_types[entry.rule].alias();
                quote!(__user::#alias<'input>)
            }
            EntryKind::Tree => quote!(#runtime::Tree<'input, Rule>),
            EntryKind::Forest => quote!(#runtime::Forest<'input, Rule>),
        };
        let result = if entry.recovers {
            quote!((::core::option::Option<#value>, #runtime::__private::Vec<#runtime::ParseError>))
        } else {
            quote!(::core::result::Result<#value, #runtime::ParseError>)
        };
        let must_use = entry.recovers.then(|| quote!(#[must_use]));
        let is_supplied = matches!(lowered.grammar.token_source, TokenSource::Supplied);
        let tokens = is_supplied.then(
            || quote!(, tokens: impl ::core::iter::IntoIterator<Item: #runtime::SpannedToken<__user::__Token<'input>>>),
        );
        let states = lowered.states.iter().map(|state| {
            let (name, ty) = (self.parameter(state), state.declared_type());
            quote!(#name: __user::#ty)
        });
        let (docs, body) = (docs::entry(rule, entry.kind), self.body(index, entry.kind, is_supplied));
        let (RustAttributes { lints, others, .. }, visibility, name) =
            (&rule.attributes, &rule.visibility, rule.name.ident());
        let allow = self.destination.allow(quote!(unreachable_pub, single_use_lifetimes));
        let allow_name = names::allow_function_name(&rule.name);
        let mention = self.mention(rule, is_supplied);
        Some(quote! {
            #mention
            #docs #others #must_use #allow #allow_name
            #[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes, clippy::needless_pass_by_value)]
            #[allow(clippy::module_name_repetitions, clippy::too_many_arguments, clippy::implicit_hasher)]
            #[allow(clippy::used_underscore_binding, clippy::no_effect_underscore_binding)]
            #lints
            #visibility fn #name<'input>(input: &'input ::core::primitive::str #tokens #(, #states)*)
                -> #result
            {
                #body
            }
        })
    }

    /// An item that keeps an entry which nobody calls from being dead code, as an `allow` would if none were forbidden.
    fn mention(&self, rule: &Rule, is_supplied: bool) -> TokenStream {
        let name = rule.name.ident_at(Span::call_site());
        let allow = (!rule.attributes.others.is_empty()).then(|| quote!(#[allow(deprecated)]));
        // The function is generic over the tokens, so it takes a type to name it.
        let ty = is_supplied.then(|| {
            let states = self.lowered.states.iter().map(|_| quote!(_));
            quote!(: fn(_, [(__user::__Token<'static>, ::core::ops::Range<::core::primitive::usize>); 0] #(, #states)*) -> _)
        });
        quote!(#allow const _: () = { let _ #ty = #name; };)
    }

    fn body(&self, index: usize, kind: EntryKind, is_supplied: bool) -> TokenStream {
        let (parse, tokens) = (parser::entry_name(&self.lowered.grammar, index), is_supplied.then(|| quote!(, tokens)));
        let names = self.lowered.states.iter().map(|state| self.parameter(state));
        if !self.has_parser {
            return quote! {
                let _ = (input #tokens #(, #names)*);
                ::core::unreachable!()
            };
        }
        if kind != EntryKind::Value {
            return quote! {
                #(let _ = #names;)*
                __parser::#parse(input #tokens)
            };
        }
        let states = self.lowered.states.iter().zip(names).map(|(state, name)| {
            if state.is_moved { quote!(&mut ::core::option::Option::Some(#name)) } else { quote!(#name) }
        });
        quote!(__parser::#parse(input #tokens #(, #states)*))
    }

    /// The user's name for a state, unless another parameter has it. Build scripts have no hygiene to keep them apart.
    fn parameter(&self, state: &State) -> Ident {
        let mut name = state.name.clone();
        if name == "input" || name == "tokens" {
            while name == state.name || self.lowered.states.iter().any(|other| other.name == name) {
                name = format_ident!("{name}_");
            }
        }
        name.set_span(Span::call_site());
        name
    }
}
