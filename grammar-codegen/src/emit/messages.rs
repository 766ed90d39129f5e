//! Diagnostics as tokens that make rustc show them.

use proc_macro2::{Literal, TokenStream};
use quote::quote_spanned;

use crate::diagnostics::Diagnostic;

/// Can stand as an item or as an expression.
pub fn error(diagnostic: &Diagnostic) -> TokenStream {
    let mut message = Literal::string(&diagnostic.mistake.to_string());
    message.set_span(diagnostic.span);
    quote_spanned!(diagnostic.span=> ::core::compile_error! { #message })
}

/// On stable Rust a macro can only warn by using something that it has deprecated.
pub fn warning(diagnostic: &Diagnostic) -> Option<TokenStream> {
    let message = diagnostic.mistake.to_string();
    (!diagnostic.is_error() && !diagnostic.mistake.is_dead_code()).then(|| {
        quote_spanned! {diagnostic.span=>
            const _: () = {
                #[deprecated = #message]
                const WARNING: () = ();
                WARNING
            };
        }
    })
}
