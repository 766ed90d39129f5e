//! How a `state` gets from the entry function to the actions.

use crate::syntax::lifetime;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::types::TypeId;
use crate::syntax::ast;

/// A `state`, whose type is written once, in an alias.
pub struct State {
    pub name: Ident,
    pub alias: Ident,
    /// The alias has one for each lifetime that the user elided.
    pub lifetimes: Vec<TokenStream>,
    pub definition: TokenStream,
    /// Whether it is kept in an `Option`, out of which each action takes it for as long as it runs.
    pub is_moved: bool,
}

impl State {
    pub(super) fn new((index, state): (usize, &ast::State)) -> Self {
        let mut lifetimes = Vec::new();
        let mut next_lifetime = || {
            let name = format!("elided_{}", lifetimes.len());
            lifetimes.push(lifetime(&name));
            name
        };
        let (definition, is_moved) = match &state.ty {
            ast::Type::Written(ty) => {
                let definition = ty.name_lifetimes(&mut next_lifetime);
                (quote!(#definition), !ty.is_reborrowable())
            }
            ast::Type::Absent | ast::Type::Broken => (TypeId::unknown().to_token_stream(), true),
        };
        Self { name: state.name.ident(), alias: format_ident!("__State{index}"), lifetimes, definition, is_moved }
    }

    /// The type as the user declared it, for a parameter.
    pub fn declared_type(&self) -> TokenStream {
        let (alias, elided) = (&self.alias, self.lifetimes.iter().map(|_| quote!('_)));
        quote!(#alias<'input #(, #elided)*>)
    }

    /// The reference that parser functions and actions take.
    pub fn passed_type(&self) -> TokenStream {
        let declared = self.declared_type();
        if self.is_moved { quote!(&mut ::core::option::Option<#declared>) } else { declared }
    }
}
