//! The `grammar!` procedural macro. Most users take it from `grammar-runtime`, which its expansion needs anyway.

use proc_macro::TokenStream;

/// Turns a context-free grammar, left-recursive or not, into a module of parser functions.
///
/// The expansion refers to `::grammar_runtime`. That crate has the same macro under any name that the dependency is
/// given, and its page is the reference for the notation.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    grammar_codegen::__private::expand(input.into(), &grammar_codegen::__private::default_runtime()).into()
}

/// [`grammar!`], with the name of the runtime crate as its first token.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_with_runtime(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = TokenStream::from_iter(tokens.next());
    grammar_codegen::__private::expand(TokenStream::from_iter(tokens).into(), &runtime.into()).into()
}
