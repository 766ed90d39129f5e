//! The modules around the user's Rust, which make `super` mean there what it would mean in the grammar's own module.
//!
//! That Rust cannot go into the grammar's module, where an entry `count` would hide the user's function `count`. One
//! module further in, `super` would be a step too short. So each module that a `super` can reach gets a stand-in with
//! all its names, and no path has to be rewritten:
//!
//! ```text
//! mod calc {
//!     mod __outer {
//!         use super::super::*;
//!         mod __user { use super::*; … super::ONE … }
//!     }
//! }
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::Destination;
use crate::syntax::{is_sign, is_word};

/// Items for the grammar's module, which is called `module`, among which `__user` is a module with `items`.
pub fn enclose(items: &TokenStream, module: &Ident, destination: Destination, runtime: &TokenStream) -> TokenStream {
    let count = longest_reach(items.clone(), 0).max(1);
    // Each stand-in is equally far from the module that it stands for.
    let supers = vec![quote!(super); count + 1];
    let import_all = quote!(#[allow(clippy::wildcard_imports)] use #(#supers)::*::*;);
    // In a file, rustc reports an unused glob, and the crate may forbid an `allow`. So the runtime comes through both.
    let (exported_runtime, imported_runtime) = match destination {
        Destination::Macro => (None, quote!(#runtime::__private as __rt)),
        Destination::File => (Some(quote!(use #runtime::__private as __rt;)), quote!(self::#module::__rt)),
    };
    let mut stand_in = quote! {
        #import_all
        use #imported_runtime;

        pub(crate) mod __user {
            #[allow(clippy::wildcard_imports)]
            use super::*;
            #items
        }
    };
    let allow = destination.allow(quote!(unused_imports));
    for _ in 1..count {
        stand_in = quote!(#allow #import_all pub(crate) mod __outer { #stand_in });
    }
    let path = vec![quote!(__outer); count];
    quote! {
        #exported_runtime
        use self::#(#path)::*::__user;

        #[allow(clippy::redundant_pub_crate, clippy::module_inception)]
        mod __outer { #stand_in }
    }
}

/// How many modules the longest `super::super::…` leads out of the user's, where `depth` others lie around `code`.
fn longest_reach(code: TokenStream, depth: usize) -> usize {
    let tokens = Vec::from_iter(code);
    let mut longest = 0;
    for (at, token) in tokens.iter().enumerate() {
        let reach = match token {
            TokenTree::Group(_) if at >= 2 && is_word(tokens.get(at - 2), "stringify") => 0,
            TokenTree::Group(group) => {
                let is_module = at >= 2 && is_word(tokens.get(at - 2), "mod");
                longest_reach(group.stream(), depth + usize::from(is_module))
            }
            _ => {
                let is_step = |step: &&[TokenTree]| is_sign(step.get(1), ':') && is_word(step.first(), "super");
                tokens[at..].chunks(3).take_while(is_step).count().saturating_sub(depth)
            }
        };
        longest = longest.max(reach);
    }
    longest
}
