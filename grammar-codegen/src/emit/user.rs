//! The module in which all the user's Rust goes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{actions, terminals};
use crate::lower::{Lowered, State, TypeId};
use crate::model::TokenSource;
use crate::syntax::Code;
use crate::syntax::ast::Module;

/// `unknown_type` is there if the grammar has an error.
pub fn user_module(
    module: &Module,
    lowered: &Lowered,
    unknown_type: Option<TokenStream>,
    runtime: &TokenStream,
) -> TokenStream {
    let imports = module.imports.iter().map(Code::one_module_deeper);
    let aliases = aliases(module, lowered, unknown_type.as_ref());
    let actions = lowered.actions.iter().map(|action| actions::function(action, module, lowered));
    let terminals = terminals::functions(module, lowered);
    quote! {
        mod __user {
            #[allow(unused_imports, clippy::wildcard_imports)]
            use super::super::*;
            #[allow(unused_imports)]
            use #runtime::__private as __rt;
            #(#imports;)*

            #aliases

            #[allow(dead_code)]
            pub(super) struct __Actions;

            // Only lints about the signatures are allowed, since the bodies are the user's.
            #[allow(dead_code, single_use_lifetimes, unused_lifetimes)]
            #[allow(clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]
            #[allow(clippy::boxed_local, clippy::needless_pass_by_value, clippy::large_types_passed_by_value)]
            #[allow(clippy::ptr_arg, clippy::ref_option, clippy::trivially_copy_pass_by_ref)]
            #[allow(clippy::too_many_arguments, clippy::unnecessary_wraps)]
            impl __Actions {
                #(#actions)* #terminals
            }
        }
    }
}

fn aliases(module: &Module, lowered: &Lowered, unknown_type: Option<&TokenStream>) -> TokenStream {
    let allow = quote! {
        #[allow(dead_code, single_use_lifetimes, unused_lifetimes, unused_qualifications)]
        #[allow(clippy::option_option, clippy::type_complexity)]
    };
    let values = lowered.types.definitions.entries().filter_map(|(id, definition)| {
        let (alias, definition) = (id.alias(), if id == TypeId::unknown() { unknown_type? } else { definition });
        Some(quote!(#allow pub(super) type #alias<'input> = #definition;))
    });
    let states = lowered.states.iter().map(|State { alias, lifetimes, definition, .. }| {
        quote!(#allow pub(super) type #alias<'input #(, #lifetimes)*> = #definition;)
    });
    let token = matches!(lowered.grammar.token_source, TokenSource::Supplied).then(|| {
        let written =
            module.token_type.as_ref().map(|ty| ty.name_lifetimes(&mut || "input".to_owned()).one_module_deeper());
        let definition = written.map_or_else(|| TypeId::unknown().to_token_stream(), |ty| quote!(#ty));
        quote!(#allow pub(super) type __Token<'input> = #definition;)
    });
    quote!(#(#values)* #(#states)* #token)
}
