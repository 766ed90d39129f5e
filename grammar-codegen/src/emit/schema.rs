//! The constant data behind trees and messages.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::ids::Id;
use crate::labels::{Label, labels};
use crate::lexer::{Lexer, Tables};
use crate::model::{Grammar, TokenSource};
use crate::program::tables::alternatives;
use crate::schema::Fields;

/// `TOKEN_NAMES` and `WORDING`, and `SCHEMA` if an entry makes trees.
pub fn items(grammar: &Grammar, lexer: Option<&Lexer>) -> TokenStream {
    let tokens = grammar.token_names();
    let wording = wording(grammar, lexer);
    let schema = grammar.gives_trees().then(|| schema(grammar, lexer));
    quote! {
        const TOKEN_NAMES: &[&str] = &[#(#tokens),*];
        const WORDING: rt::Wording = #wording;
        #schema
    }
}

fn wording(grammar: &Grammar, lexer: Option<&Lexer>) -> TokenStream {
    let starts = Vec::from_iter(grammar.entries.iter().map(|entry| entry.rule));
    let labels = labels(grammar, &starts).into_iter().map(|Label { text, first, after }| {
        let (first, after) = (Literal::byte_string(&first), Literal::byte_string(&after));
        quote!(rt::Label { text: #text, first: #first, after: #after })
    });
    let hosts = lexer.iter().flat_map(|lexer| &lexer.hosts);
    let hosts = slice(&Vec::from_iter(hosts.map(|(literal, host)| (literal.index(), host.index()))));
    quote!(rt::Wording { labels: &[#(#labels),*], hosts: #hosts })
}

fn schema(grammar: &Grammar, lexer: Option<&Lexer>) -> TokenStream {
    let (rules, alternatives) = (grammar.rule_names.iter(), slice(&alternatives(grammar)));
    let fields = fields(&Fields::of(grammar));
    let skips = lexer.and_then(|lexer| lexer.skips.as_ref()).map_or(quote!(None), |tables| skips(grammar, tables));
    quote! {
        static SCHEMA: rt::Schema = rt::Schema {
            rule_names: &[#(#rules),*],
            token_names: TOKEN_NAMES,
            alternatives: #alternatives,
            fields: #fields,
            skips: #skips,
        };
    }
}

fn fields(fields: &Fields) -> TokenStream {
    if fields.sets.len() == 1 {
        return quote!(rt::Fields::NONE);
    }
    let sets = fields.sets.iter().map(|names| quote!(&[#(#names),*]));
    let items = fields.items.iter().map(|sets| slice(sets));
    let unions = slice(&Vec::from_iter(fields.unions.iter().map(|(&(outer, own), &union)| (outer, own, union))));
    quote!(rt::Fields { sets: &[#(#sets),*], items: &[#(#items),*], unions: #unions })
}

fn skips(grammar: &Grammar, tables: &Tables) -> TokenStream {
    let TokenSource::Text(lexicon) = &grammar.token_source else { return quote!(None) };
    let kinds = lexicon.lexemes.iter().filter(|lexeme| lexeme.token.is_none()).map(|skip| {
        let finisher = skip.finisher.as_ref().map_or(quote!(None), |name| quote!(Some(actions::#name)));
        let name = skip.skip.map(|id| &lexicon.skip_names[id]).map_or(quote!(None), |name| quote!(Some(#name)));
        quote!((#name, #finisher))
    });
    let (ascii_classes, transitions) = (slice(&tables.ascii_classes), slice(&tables.transitions));
    let (starts, classes) = (slice(&tables.wide_starts), slice(&tables.wide_classes));
    let (class_count, matched) = (tables.class_count, slice(&tables.kinds));
    quote! {
        Some(&rt::Skips {
            lexer: rt::TableLexer {
                ascii_classes: #ascii_classes,
                wide_classes: rt::WideClasses { starts: #starts, classes: #classes },
                class_count: #class_count,
                transitions: #transitions,
                kinds: #matched,
            },
            kinds: &[#(#kinds),*],
        })
    }
}

/// `&[…]` of numbers or tuples of them. One call to the compiler's lexer is much faster than a token at a time.
pub fn slice(values: &[impl std::fmt::Debug]) -> TokenStream {
    format!("&{values:?}").parse().expect("numbers are tokens")
}
