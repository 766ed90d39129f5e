//! The constant data that a lexer's code asks for, each piece emitted once.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::byte_set::{ByteSet, byte};
use super::number;
use crate::lexer::{Lexer, Tables};

#[derive(Default)]
pub struct Statics {
    byte_tables: Vec<ByteSet>,
    needs_wide_classes: bool,
    needs_tables: bool,
}

impl Statics {
    /// The name of a `[bool; 256]` that says which bytes are in the set.
    pub fn byte_table(&mut self, set: ByteSet) -> Ident {
        let index = self.byte_tables.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.byte_tables.push(set);
            self.byte_tables.len() - 1
        });
        byte_table_name(index)
    }

    /// The name of the runtime's `WideClasses` for the alphabet.
    pub fn wide_classes(&mut self) -> TokenStream {
        self.needs_wide_classes = true;
        quote!(WIDE_CLASSES)
    }

    /// The name of the runtime's `TableLexer` for the automaton.
    pub fn tables(&mut self) -> TokenStream {
        self.needs_tables = true;
        quote!(TABLES)
    }

    pub fn emit(&self, lexer: &Lexer) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, set) in self.byte_tables.iter().enumerate() {
            let name = byte_table_name(index);
            let (firsts, lasts): (Vec<_>, Vec<_>) = set.ranges().into_iter().map(|(a, b)| (byte(a), byte(b))).unzip();
            items.extend(quote!(static #name: [bool; 256] = rt::byte_table(&[#((#firsts, #lasts)),*]);));
        }
        if self.needs_wide_classes || self.needs_tables {
            let tables = Tables::new(lexer, &lexer.dfa);
            let (starts, classes) = (array(&tables.wide_starts), array(&tables.wide_classes));
            items.extend(quote! {
                static WIDE_CLASSES: rt::WideClasses<'static> = rt::WideClasses { starts: #starts, classes: #classes };
            });
            if self.needs_tables {
                let lexer = table_lexer(&tables);
                items.extend(quote!(static TABLES: rt::TableLexer<'static> = #lexer;));
            }
        }
        items
    }
}

fn byte_table_name(index: usize) -> Ident {
    format_ident!("BYTE_SET_{index}")
}

/// An expression, which needs `WIDE_CLASSES`.
pub fn table_lexer(tables: &Tables) -> TokenStream {
    let (ascii_classes, transitions) = (array(&tables.ascii_classes), array(&tables.transitions));
    let (class_count, kinds) = (number(tables.class_count), array(&tables.kinds));
    quote! {
        rt::TableLexer {
            ascii_classes: #ascii_classes,
            wide_classes: WIDE_CLASSES,
            class_count: #class_count,
            transitions: #transitions,
            kinds: #kinds,
        }
    }
}

pub fn array(values: &[impl Copy + Into<u32>]) -> TokenStream {
    let values = values.iter().map(|&value| Literal::u32_unsuffixed(value.into()));
    quote!(&[#(#values),*])
}
