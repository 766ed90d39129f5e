//! A Rust item for each rule and token, which mentions the others just as the grammar does.
//!
//! That lets an editor go from a name to its definition, and lets rustc find what is unused.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::ids::Id;
use crate::lower::{Lowered, Symbol};
use crate::model::TokenId;
use crate::syntax::ast::{Label, Module, Name, Terminal};

/// After an error, what looks unused may not be.
pub fn names_module(module: &Module, lowered: &Lowered, has_errors: bool) -> TokenStream {
    let declaration = |token: TokenId| lowered.declarations[token].map(|index| &module.terminals[index]);
    let tokens = lowered.declarations.ids().filter_map(|token| {
        let terminal = declaration(token)?;
        let (lints, span) = (&terminal.attributes.lints, terminal.label.as_ref()?.span());
        let name = token_name(token, terminal, span);
        let allow = name.to_string().contains(char::is_lowercase).then(|| quote!(#[allow(non_upper_case_globals)]));
        let root = has_errors.then(|| root(&name));
        Some(quote_spanned!(span=> #lints #allow const #name: () = (); #root))
    });
    let rules = lowered.mentions.entries().filter(|&(id, _)| !lowered.duplicates.contains(id)).map(|(id, mentions)| {
        let rule = &module.rules[id.index()];
        let mentions = mentions.iter().filter_map(|mention| match mention.symbol {
            Symbol::Rule(rule) => Some(module.rules[rule.index()].name.ident_at(mention.span)),
            Symbol::Skip(_) => None,
            Symbol::Token(token) => Some(token_name(token, declaration(token)?, mention.span)),
        });
        let (lints, name) = (&rule.attributes.lints, rule.name.ident());
        let allow = allow_function_name(&rule.name);
        let root = (rule.visibility.is_some() || has_errors).then(|| root(&name));
        let body = quote!(#(let _ = #mentions;)*);
        quote_spanned!(name.span()=> #lints #allow fn #name() { #body } #root)
    });
    quote! {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        mod __names {
            #(#tokens)* #(#rules)*
        }
    }
}

/// Lets a function have this name, if that takes an `allow`, which the crate might forbid.
pub fn allow_function_name(name: &Name) -> Option<TokenStream> {
    let is_snake_case = !name.text.contains(char::is_uppercase) && !name.text.contains("__");
    (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]))
}

/// An item that uses the one called `name`, and is never dead code itself.
fn root(name: &Ident) -> TokenStream {
    let mut name = name.clone();
    name.set_span(Span::call_site());
    quote!(const _: () = { let _ = #name; };)
}

fn token_name(token: TokenId, terminal: &Terminal, span: Span) -> Ident {
    match &terminal.label {
        Some(Label::Name(name)) => name.ident_at(span),
        _ => format_ident!("LITERAL_TOKEN_{}", token.index(), span = span),
    }
}
