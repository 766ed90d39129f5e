//! Writes the Rust.
//!
//! In: a [`Compilation`]. Out: one module, with the user's name for it. Guarantee: this cannot fail. After an error the
//! module still has its entry functions and its actions, so that neither callers nor editors add errors of their own.
//!
//! ```text
//! mod calc {
//!     pub fn expr(…)     an entry
//!     mod __parser       the parser and the lexer, which see none of the user's names
//!     pub enum Rule      if an entry gives trees
//!     mod __outer        holds `__user`: the user's types and actions, which see the user's names and no generated ones
//!     mod __names        an item for each rule and token, for editors and for `dead_code`
//! }
//! ```

mod actions;
mod docs;
mod entries;
pub mod lexer;
mod messages;
mod names;
mod parser;
mod patterns;
mod schema;
mod scope;
mod terminals;
mod user;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::compilation::Compilation;
use crate::diagnostics::Diagnostic;
use crate::ids::Id;
use crate::model::{TokenId, TokenSource};
use crate::syntax::LintLevel;
use crate::syntax::ast::{Rule, RustAttributes, Type};

/// Where the module goes.
#[derive(Clone, Copy)]
enum Destination {
    Macro,
    #[cfg_attr(not(feature = "build"), expect(dead_code))]
    File,
}

impl Destination {
    /// Keeps some of rustc's lints off generated code.
    ///
    /// An `allow` is an error in a crate that forbids the lint. A macro can do without, since rustc reports little but
    /// unreachable code among its tokens. A file cannot, but it has no dead code and no unused imports to allow.
    fn allow(self, lints: TokenStream) -> TokenStream {
        match self {
            Self::Macro => TokenStream::new(),
            Self::File => quote!(#[allow(#lints)]),
        }
    }
}

/// The macro's expansion, which makes rustc show the diagnostics. `runtime` is the path of the runtime crate.
pub fn for_macro(compilation: Option<&Compilation>, diagnostics: &[Diagnostic], runtime: &TokenStream) -> TokenStream {
    let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.level(compilation) == LintLevel::Deny);
    let Some(compilation) = compilation else { return errors.map(messages::error).collect() };
    let unknown_type = errors.next().map(messages::error_type);
    let errors = errors.map(messages::error);
    // rustc silences what the module expects, and complains if it does not come.
    let is_expected = compilation.module.attributes.rust.own_lints.expects_deprecated;
    let is_warning = |diagnostic: &&Diagnostic| match diagnostic.level(Some(compilation)) {
        LintLevel::Allow => is_expected,
        LintLevel::Warn => true,
        LintLevel::Deny => false,
    };
    let warnings = diagnostics.iter().filter(is_warning).filter_map(messages::warning);
    let names = names::names_module(&compilation.module, &compilation.lowered, unknown_type.is_some());
    module(compilation, Destination::Macro, runtime, unknown_type, &quote!(#(#errors)* #(#warnings)* #names))
}

/// The module of a grammar without errors, and nothing that only makes sense with the user's spans.
#[cfg(feature = "build")]
pub fn for_file(compilation: &Compilation, runtime: &TokenStream) -> TokenStream {
    module(compilation, Destination::File, runtime, None, &TokenStream::new())
}

fn module(
    compilation: &Compilation,
    destination: Destination,
    runtime: &TokenStream,
    unknown_type: Option<TokenStream>,
    rest: &TokenStream,
) -> TokenStream {
    let Compilation { module, lowered, .. } = compilation;
    let parser = if unknown_type.is_none() { parser_module(compilation, destination, runtime) } else { None };
    let entries = entries::entries(module, lowered, parser.is_some(), destination, runtime);
    let may_give_trees = |rule: &Rule| rule.visibility.is_some() && !matches!(rule.ty, Type::Written(_));
    let rule_enum = module.rules.iter().any(may_give_trees).then(|| entries::rule_enum(module, lowered, destination));
    let user = user::user_module(module, lowered, unknown_type, destination, runtime);
    let RustAttributes { docs, lints, others, .. } = &module.attributes.rust;
    let (grammar_docs, visibility, name) = (docs::grammar(compilation), &module.visibility, module.name.ident());
    quote! {
        #docs #grammar_docs #others #lints
        #visibility mod #name {
            #entries #parser #rule_enum #user #rest
        }
    }
}

/// The name of the action that takes the payload out of a supplied token.
pub fn payload_function(token: TokenId) -> Ident {
    format_ident!("payload_{}", token.index())
}

/// The parser, and the names that it expects to be in scope.
fn parser_module(compilation: &Compilation, destination: Destination, runtime: &TokenStream) -> Option<TokenStream> {
    let lowered = &compilation.lowered;
    let grammar = &lowered.grammar;
    let items = parser::emit(lowered, compilation.program.as_ref()?, compilation.lexer.as_ref(), destination);
    let states = lowered.states.iter().map(|state| &state.alias);
    let supplied_token = matches!(grammar.token_source, TokenSource::Supplied).then(|| {
        quote!(
            use super::__user::__Token as SuppliedToken;
        )
    });
    let rules = grammar.gives_trees().then(|| {
        let variants = compilation.module.rules.iter().map(|rule| rule.name.ident_at(Span::call_site()));
        quote! {
            use super::Rule;
            const RULES: &[Rule] = &[#(Rule::#variants),*];
        }
    });
    let allow = destination.allow(quote! {
        warnings, unreachable_pub, nonstandard_style, unreachable_patterns, unused_assignments,
        unused_braces, unused_labels, unused_mut, unused_must_use, unused_parens, unused_variables, path_statements
    });
    Some(quote! {
        #allow
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        mod __parser {
            use #runtime::__private as rt;
            use super::__user::{__Actions as actions #(, #states)*};
            #supplied_token #items #rules
        }
    })
}
