//! Diagnostics as tokens that make rustc show them.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostics::{Diagnostic, Mistake, SyntaxMistake};

/// An item that rustc reports the error for.
pub fn error(diagnostic: &Diagnostic) -> TokenStream {
    let ty = error_type(diagnostic);
    quote!(const _: #ty = [];)
}

/// A type that rustc reports the error for, and about whose values it then says nothing more.
pub fn error_type(diagnostic: &Diagnostic) -> TokenStream {
    // Such a literal is an error by itself, and rustc does not report it twice.
    if let Mistake::Syntax(SyntaxMistake::MalformedLiteral(literal)) = &diagnostic.mistake {
        return quote!([(); #literal]);
    }
    let mut message = Literal::string(&diagnostic.mistake.to_string());
    message.set_span(diagnostic.span);
    let error = quote_spanned!(diagnostic.span=> ::core::compile_error! { #message });
    quote!([(); #error])
}

/// On stable Rust a macro can only warn by using something that it has deprecated.
pub fn warning(diagnostic: &Diagnostic) -> Option<TokenStream> {
    let message = diagnostic.mistake.to_string();
    (!diagnostic.mistake.is_dead_code()).then(|| {
        quote_spanned! {diagnostic.span=>
            const _: () = {
                #[deprecated = #message]
                const WARNING: () = ();
                WARNING
            };
        }
    })
}
