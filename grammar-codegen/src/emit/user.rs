//! The module in which all the user's Rust goes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Destination, actions, scope, terminals};
use crate::lower::{Lowered, State, TypeId};
use crate::model::TokenSource;
use crate::syntax::ast::Module;

/// Items among which is the module `__user`. `unknown_type` is there if the grammar has an error.
pub fn user_module(
    module: &Module,
    lowered: &Lowered,
    unknown_type: Option<TokenStream>,
    destination: Destination,
    runtime: &TokenStream,
) -> TokenStream {
    let imports = &module.imports;
    let aliases = aliases(module, lowered, unknown_type.as_ref(), destination);
    let mut functions = Vec::new();
    for action in &lowered.actions {
        let function = actions::function(action, module, lowered);
        functions.extend(function.map(|function| (action.name.clone(), function)));
    }
    functions.extend(terminals::functions(module, lowered, destination));
    let names = functions.iter().map(|(name, _)| name);
    let functions = functions.iter().map(|(_, function)| function);
    let allow = destination.allow(quote!(single_use_lifetimes, unused_lifetimes));
    let items = quote! {
        #(#imports;)*

        #aliases

        pub(crate) struct __Actions;

        // Only lints about the signatures are allowed, since the bodies are the user's.
        #allow
        #[allow(clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]
        #[allow(clippy::boxed_local, clippy::needless_pass_by_value, clippy::large_types_passed_by_value)]
        #[allow(clippy::ptr_arg, clippy::ref_option, clippy::trivially_copy_pass_by_ref)]
        #[allow(clippy::too_many_arguments, clippy::unnecessary_wraps)]
        impl __Actions {
            #(#functions)*
        }

        // What an action uses is no dead code, even if no entry runs it.
        const _: () = {
            let _: __rt::Finisher;
            #(let _ = __Actions::#names;)*
        };
    };
    let enclosed = scope::enclose(&items, &module.name.ident(), destination, runtime);
    // In a grammar that only gives trees, nothing else uses the module.
    quote!(#enclosed const _: () = { let _ = __user::__Actions; };)
}

fn aliases(
    module: &Module,
    lowered: &Lowered,
    unknown_type: Option<&TokenStream>,
    destination: Destination,
) -> TokenStream {
    let mut allow = destination.allow(quote!(single_use_lifetimes, unused_lifetimes));
    allow.extend(quote!(#[allow(unused_qualifications, clippy::option_option, clippy::type_complexity)]));
    let values = lowered.types.definitions.entries().filter_map(|(id, definition)| {
        let (alias, definition) = (id.alias(), if id == TypeId::unknown() { unknown_type? } else { definition });
        Some(quote!(#allow pub(crate) type #alias<'input> = #definition;))
    });
    let states = lowered.states.iter().map(|State { alias, lifetimes, definition, .. }| {
        quote!(#allow pub(crate) type #alias<'input #(, #lifetimes)*> = #definition;)
    });
    let token = matches!(lowered.grammar.token_source, TokenSource::Supplied).then(|| {
        let written = module.token_type.as_ref().map(|ty| ty.name_lifetimes(&mut || "input".to_owned()));
        let definition = written.map_or_else(|| TypeId::unknown().to_token_stream(), |ty| quote!(#ty));
        quote!(#allow pub(crate) type __Token<'input> = #definition;)
    });
    quote!(#(#values)* #(#states)* #token)
}
