//! The types of values. Each is an alias, so that what the user wrote is emitted once, and a mistake in it is too.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use crate::ids::{Id, IdVec, define_id};
use crate::sorted::SortedMap;
use crate::syntax::Code;

define_id! {
    /// A type. Equal ids are the same Rust type; different ones may be too.
    TypeId
}

impl TypeId {
    /// The type of what a mistake has left in doubt.
    pub fn unknown() -> Self {
        Self::new(0)
    }

    pub fn unit() -> Self {
        Self::new(1)
    }

    pub fn text() -> Self {
        Self::new(2)
    }

    pub fn range() -> Self {
        Self::new(3)
    }

    pub fn alias(self) -> Ident {
        format_ident!("__Type{}", self.index())
    }

    /// The type, for a place that rustc's messages should show as `span`.
    pub fn located_at(self, span: Span) -> TokenStream {
        let span = Span::call_site().located_at(span);
        let (alias, lifetime) = (Ident::new(&self.alias().to_string(), span), quote!('input));
        quote_spanned!(span=> #alias<#lifetime>)
    }
}

/// With no span of the user's, which an editor would take for one more meaning of the name there.
impl ToTokens for TypeId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let alias = self.alias();
        tokens.extend(quote!(#alias<'input>));
    }
}

/// The definitions of the aliases, in which `__rt` is the runtime.
pub struct Types {
    /// That of [`TypeId::unknown`] is empty.
    pub definitions: IdVec<TypeId, TokenStream>,
    by_text: SortedMap<String, TypeId>,
}

impl Types {
    pub(super) fn new() -> Self {
        let mut types = Self { definitions: IdVec::default(), by_text: SortedMap::new() };
        let range = quote!(::core::ops::Range<::core::primitive::usize>);
        for definition in [quote!(), quote!(()), quote!(&'input ::core::primitive::str), range] {
            types.intern(definition);
        }
        types
    }

    /// A type of the user's, in which `parameter` gives the types that names stand for.
    pub(super) fn written(
        &mut self,
        ty: &Code,
        parameter: &mut impl FnMut(&mut Self, &Ident) -> Option<TypeId>,
    ) -> TypeId {
        let mut last_parameter = None;
        let ty = ty.name_lifetimes(&mut || "input".to_owned()).substitute(&mut |name| {
            last_parameter = parameter(self, name);
            last_parameter.map(|id| id.to_token_stream())
        });
        let text = quote!(#ty).to_string();
        // A repeated type gets an alias that nothing uses, so that editors know what its names refer to.
        let id = self.definitions.push(quote!(#ty));
        match last_parameter {
            Some(parameter) if parameter.to_token_stream().to_string() == text => parameter,
            _ => *self.by_text.get_or_insert_with(text, || id),
        }
    }

    pub(super) fn option(&mut self, item: TypeId) -> TypeId {
        self.intern(quote!(::core::option::Option<#item>))
    }

    pub(super) fn list(&mut self, item: TypeId) -> TypeId {
        self.intern(quote!(__rt::Vec<#item>))
    }

    /// The type of a default value that is made of `parts`.
    pub(super) fn default_value(&mut self, parts: &[TypeId]) -> TypeId {
        match parts {
            [] => TypeId::text(),
            &[only] => only,
            _ => self.intern(quote!((#(#parts),*))),
        }
    }

    fn intern(&mut self, definition: TokenStream) -> TypeId {
        *self.by_text.get_or_insert_with(definition.to_string(), || self.definitions.push(definition))
    }
}
