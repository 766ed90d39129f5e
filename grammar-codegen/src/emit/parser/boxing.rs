//! Keeps large values out of the frames of the recursive functions.
//!
//! A debug build gives every temporary a slot of its own, so a function has about ten copies of a value for each
//! operator that it reads. There the functions hold a large value in a box, and call an action through a wrapper, whose
//! frame is gone before the parser goes deeper:
//!
//! ```text
//! fn build_sum_0(item_0: Held<Expr>, item_1: Held<Expr>) -> Held<Expr> {
//!     hold(actions::build_sum_0(release(item_0), release(item_1)))
//! }
//! ```
//!
//! Only rustc knows a type's size, so it is rustc that settles whether `Held<Expr>` is `Box<Expr>` or `Expr`. A release
//! build has no boxes and no wrappers, unless the grammar has `#[max_stack]`.

use std::cell::RefCell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::bit_set::BitSet;
use crate::emit::payload_function;
use crate::ids::Id;
use crate::lower::{Lowered, TypeId, Types};
use crate::model::{Argument, Build, Item, ProductionId, TokenId};

/// The most bytes of a value that is not boxed in a debug build.
const LARGEST_IN_DEBUG: usize = 32;
/// The same in a release build under `#[max_stack]`.
const LARGEST_IN_RELEASE: usize = 128;

pub(super) struct Boxing<'a> {
    pub lowered: &'a Lowered,
    /// The types that are boxed if they turn out to be large.
    candidates: BitSet<TypeId>,
    /// The actions and the payloads whose wrappers have been called.
    wrapped_actions: RefCell<BitSet<ProductionId>>,
    wrapped_payloads: RefCell<BitSet<TokenId>>,
}

impl<'a> Boxing<'a> {
    /// `nests` is whether the parser can use more than a fixed number of frames.
    pub fn new(lowered: &'a Lowered, nests: bool) -> Self {
        let mut candidates = BitSet::default();
        if nests || lowered.grammar.settings.max_stack.is_some() {
            for &ty in lowered.rule_types.iter().chain(lowered.token_types.iter()) {
                if !is_plainly_small(&lowered.types, ty) {
                    candidates.insert(ty);
                }
            }
        }
        Self { lowered, candidates, wrapped_actions: RefCell::default(), wrapped_payloads: RefCell::default() }
    }

    pub fn may_box(&self, ty: TypeId) -> bool {
        self.candidates.contains(ty)
    }

    /// The type in which the functions hold a value of the type `ty`.
    pub fn held_type(&self, ty: TypeId) -> TokenStream {
        let (holder, plain) = (holder(ty), plain_type(ty));
        if self.may_box(ty) { quote!(<#holder as rt::Hold>::Held<#plain>) } else { plain }
    }

    /// What follows an `Option` of a held value, to make it one of the value itself.
    pub fn released(&self, ty: TypeId) -> Option<TokenStream> {
        let holder = holder(ty);
        self.may_box(ty).then(|| quote!(.map(<#holder as rt::Hold>::release)))
    }

    /// The path by which to call `name`, the action of `production`.
    pub fn action(&self, production: ProductionId, name: &Ident) -> TokenStream {
        let (arguments, result) = self.signature(production);
        if !self.may_box(result) && !arguments.iter().any(|&ty| self.may_box(ty)) {
            return quote!(actions::#name);
        }
        self.wrapped_actions.borrow_mut().insert(production);
        quote!(boxed::#name)
    }

    /// The path of the function that takes the payload out of `token`.
    pub fn payload(&self, token: TokenId) -> TokenStream {
        let name = payload_function(token);
        if !self.may_box(self.lowered.token_types[token]) {
            return quote!(actions::#name);
        }
        self.wrapped_payloads.borrow_mut().insert(token);
        quote!(boxed::#name)
    }

    /// The types that the action of `production` takes, and the type that it makes.
    pub fn signature(&self, production: ProductionId) -> (Vec<TypeId>, TypeId) {
        let production = &self.lowered.grammar.productions[production];
        let result = self.lowered.rule_types[production.rule];
        let Build::Action { arguments, .. } = &production.build else { return (Vec::new(), result) };
        let type_of = |argument: &Argument| match *argument {
            Argument::Span => TypeId::range(),
            Argument::Text => TypeId::text(),
            Argument::Item(item) => match production.items[item] {
                Item::Rule(rule) => self.lowered.rule_types[rule],
                Item::Token(token) => self.lowered.token_types[token],
            },
        };
        (arguments.iter().map(type_of).collect(), result)
    }

    /// The items that the functions have mentioned, once those are all written.
    pub fn items(&self) -> TokenStream {
        if self.candidates.is_empty() {
            return TokenStream::new();
        }
        let has_max_stack = self.lowered.grammar.settings.max_stack.is_some();
        let in_debug = number(LARGEST_IN_DEBUG);
        let in_release = if has_max_stack { number(LARGEST_IN_RELEASE) } else { quote!(usize::MAX) };
        let mut items = quote! {
            const LARGEST_UNBOXED: usize = if ::core::cfg!(debug_assertions) { #in_debug } else { #in_release };
        };
        for ty in self.candidates.iter() {
            let (holder, size) = (holder(ty), size_of(&plain_type(ty)));
            items.extend(quote!(type #holder = rt::BoxedIf<{ #size > LARGEST_UNBOXED }>;));
        }

        let mut wrappers = TokenStream::new();
        for production in self.wrapped_actions.borrow().iter() {
            wrappers.extend(self.action_wrapper(production));
        }
        for token in self.wrapped_payloads.borrow().iter() {
            wrappers.extend(self.payload_wrapper(token));
        }
        if wrappers.is_empty() {
            return items;
        }
        if !has_max_stack {
            items.extend(quote! {
                #[cfg(not(debug_assertions))]
                use self::actions as boxed;
                #[cfg(debug_assertions)]
            });
        }
        quote!(#items mod boxed { use super::*; #wrappers })
    }

    fn action_wrapper(&self, production: ProductionId) -> TokenStream {
        let grammar = &self.lowered.grammar;
        let Build::Action { name, is_fallible, takes_state, .. } = &grammar.productions[production].build else {
            unreachable!("only actions are wrapped")
        };
        let (types, result) = self.signature(production);
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (index, &ty) in types.iter().enumerate() {
            let (item, held, holder) = (format_ident!("item_{index}"), self.held_type(ty), holder(ty));
            parameters.push(quote!(#item: #held));
            arguments.push(if self.may_box(ty) {
                quote!(<#holder as rt::Hold>::release(#item))
            } else {
                quote!(#item)
            });
        }
        if *takes_state {
            for (index, ty) in grammar.settings.state_types.iter().enumerate() {
                let state = format_ident!("state_{index}");
                parameters.push(quote!(#state: #ty));
                arguments.push(quote!(#state));
            }
        }

        let (call, holder) = (quote!(actions::#name(#(#arguments),*)), holder(result));
        let body = match (self.may_box(result), is_fallible) {
            (false, _) => call,
            (true, false) => quote!(<#holder as rt::Hold>::hold(#call)),
            (true, true) => quote!(#call.map(<#holder as rt::Hold>::hold)),
        };
        let held = self.held_type(result);
        let result = if *is_fallible { quote!(Result<#held, rt::ActionError>) } else { held };
        quote!(#[inline(never)] pub fn #name<'input>(#(#parameters),*) -> #result { #body })
    }

    fn payload_wrapper(&self, token: TokenId) -> TokenStream {
        let (name, ty) = (payload_function(token), self.lowered.token_types[token]);
        let (held, holder) = (self.held_type(ty), holder(ty));
        quote! {
            #[inline(never)]
            pub fn #name<'input>(token: SuppliedToken<'input>) -> Option<#held> {
                actions::#name(token).map(<#holder as rt::Hold>::hold)
            }
        }
    }
}

/// The type as the user knows it.
pub fn plain_type(ty: TypeId) -> TokenStream {
    quote!(user::#ty)
}

/// A constant expression for the size of `ty`, in which `'input` is not in scope.
pub fn size_of(ty: &TokenStream) -> TokenStream {
    let ty = ty.to_string().replace("'input", "'static");
    format!("::core::mem::size_of::<{ty}>()").parse().expect("a type is made of tokens")
}

/// The alias that says how values of the type `ty` are held.
fn holder(ty: TypeId) -> Ident {
    format_ident!("Holder{}", ty.index())
}

/// Whether the type is small by its spelling. This only saves code: a wrong answer changes no value.
fn is_plainly_small(types: &Types, ty: TypeId) -> bool {
    const SMALL: &str = "() bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String";
    const POINTERS: [&str; 6] = ["&", "Box<", "Rc<", "Arc<", "Vec<", "__rt::Vec<"];

    let spelling = types.definitions[ty].to_string().replace(' ', "");
    let optional = spelling.strip_prefix("::core::option::").unwrap_or(&spelling).strip_prefix("Option<");
    let inner = optional.and_then(|rest| rest.strip_suffix('>')).unwrap_or(&spelling);
    let alias = inner.strip_prefix("__Type").and_then(|rest| rest.strip_suffix("<'input>")?.parse().ok());
    if let Some(index) = alias {
        return is_plainly_small(types, TypeId::new(index));
    }
    ty == TypeId::range()
        || SMALL.split(' ').any(|small| small == inner)
        || POINTERS.iter().any(|pointer| inner.starts_with(pointer))
}
