//! A Rust item for each rule and token, which mentions the others just as the grammar does.
//!
//! That lets an editor go from a name to its definition, and lets rustc find what is unused.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::ids::Id;
use crate::lower::{Lowered, Symbol};
use crate::model::TokenId;
use crate::syntax::ast::{Label, Module, Terminal};

/// After an error, what looks unused may not be.
pub fn names_module(module: &Module, lowered: &Lowered, has_errors: bool) -> TokenStream {
    let declaration = |token: TokenId| lowered.declarations[token].map(|index| &module.terminals[index]);
    let tokens = lowered.declarations.ids().filter_map(|token| {
        let terminal = declaration(token)?;
        let (lints, span) = (&terminal.attributes.lints, terminal.label.as_ref()?.span());
        let name = token_name(token, terminal, span);
        Some(quote_spanned!(span=> #lints const #name: () = ();))
    });
    let rules = lowered.mentions.entries().filter(|&(id, _)| !lowered.duplicates.contains(id)).map(|(id, mentions)| {
        let rule = &module.rules[id.index()];
        let mentions = mentions.iter().filter_map(|mention| match mention.symbol {
            Symbol::Rule(rule) => Some(module.rules[rule.index()].name.ident_at(mention.span)),
            Symbol::Skip(_) => None,
            Symbol::Token(token) => Some(token_name(token, declaration(token)?, mention.span)),
        });
        let (lints, name) = (&rule.attributes.lints, rule.name.ident());
        let root = rule.visibility.as_ref().map(|_| quote!(#[allow(dead_code)]));
        let body = quote!(#(let _ = #mentions;)*);
        quote_spanned!(name.span()=> #lints #root fn #name() { #body })
    });
    let excuse = has_errors.then(|| quote!(#[allow(dead_code)]));
    quote! {
        #[allow(nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
        #excuse
        mod __names {
            #(#tokens)* #(#rules)*
        }
    }
}

fn token_name(token: TokenId, terminal: &Terminal, span: Span) -> Ident {
    match &terminal.label {
        Some(Label::Name(name)) => name.ident_at(span),
        _ => format_ident!("literal_token_{}", token.index(), span = span),
    }
}
