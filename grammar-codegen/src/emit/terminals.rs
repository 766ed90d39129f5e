//! The actions that belong to tokens: finishers for the built-in lexer, and patterns for supplied tokens.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Destination, patterns};
use crate::lower::{Lowered, finisher_name};
use crate::model::TokenSource;
use crate::syntax::Code;
use crate::syntax::ast::{Definition, Module};

/// The functions, each with its name.
pub fn functions(module: &Module, lowered: &Lowered, destination: Destination) -> Vec<(Ident, TokenStream)> {
    if matches!(lowered.grammar.token_source, TokenSource::Supplied) {
        return patterns::functions(module, lowered, destination);
    }
    let mut functions = Vec::new();
    for (index, terminal) in module.terminals.iter().enumerate() {
        if let Definition::Text { finisher: Some(function), .. } = &terminal.definition {
            let name = finisher_name(index);
            let function = finisher(&name, function);
            functions.push((name, function));
        }
    }
    functions
}

fn finisher(name: &Ident, function: &Code) -> TokenStream {
    let (text, length) = (quote!(&::core::primitive::str), quote!(::core::option::Option<::core::primitive::usize>));
    let signature = quote_spanned!(Span::call_site().located_at(function.span)=> __rt::Finisher);
    quote! {
        #[inline]
        pub(crate) fn #name(__opening: #text, __rest: #text) -> #length {
            let __finish: #signature = #function;
            __finish(__opening, __rest)
        }
    }
}
