//! The lexer of a grammar with tokens in context. The runtime drives it, a match at a time.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::statics::{array, table_lexer};
use super::{Emitter, keywords, number};
use crate::ids::Id;
use crate::lexer::context::{ContextTables, Meaning, Rival, Rivals};

impl Emitter<'_> {
    /// What stands in place of `scan`.
    pub(super) fn automaton(&mut self, context: &ContextTables) -> TokenStream {
        let pass_blanks = self.pass_blanks();
        let hosts = self.lexer.keywords.keys().map(|&host| {
            let (kind, lookup) = (number(host.index()), keywords::lookup_name(host));
            quote!((#kind, end) => (#lookup(input.as_bytes(), at, end), end),)
        });
        let meanings = context.meanings.iter().map(meaning);
        let has_skip_flags = context.has_skip_flags();
        let rivals = optional(context.rivals.as_ref().map(|rivals| self.rivals(rivals)));
        let layout = optional(context.layout.map(
            |[newline, indent, dedent]| quote!(rt::LayoutKinds { newline: #newline, indent: #indent, dedent: #dedent }),
        ));
        quote! {
            static CONTEXT: rt::ContextTables = rt::ContextTables {
                meanings: &[#(#meanings),*],
                rivals: #rivals,
                layout: #layout,
                has_skip_flags: #has_skip_flags,
                keeps_byte_order_mark: KEEPS_BYTE_ORDER_MARK,
            };

            impl rt::Automaton for Lexer {
                #[inline(always)]
                fn tables(&self) -> &'static rt::ContextTables {
                    &CONTEXT
                }

                #[inline(always)]
                fn pass_blanks(&self, input: &str, mut at: usize) -> usize {
                    #pass_blanks
                    at
                }

                #[inline(always)]
                fn longest_match(&self, input: &str, at: usize, state: &mut rt::ScanState) -> (u16, usize) {
                    match longest_match(input, at, state) {
                        #(#hosts)*
                        other => other,
                    }
                }
            }
        }
    }

    fn rivals(&mut self, rivals: &Rivals) -> TokenStream {
        self.statics.wide_classes();
        let automata = table_lexer(&rivals.automata);
        let group_of_byte = Literal::byte_string(&rivals.group_of_byte);
        let groups = rivals.groups.iter().map(|group| array(group));
        let list = rivals.list.iter().map(rival);
        quote! {
            rt::Rivals { automata: #automata, group_of_byte: #group_of_byte, groups: &[#(#groups),*], list: &[#(#list),*] }
        }
    }
}

fn meaning(Meaning { kind, role, rank, flags, finisher }: &Meaning) -> TokenStream {
    let role = format_ident!("{}", format!("{role:?}"));
    let finisher = optional(finisher.as_ref().map(|function| quote!(super::actions::#function)));
    quote!(rt::Meaning { kind: #kind, role: rt::LayoutRole::#role, rank: #rank, flags: #flags, finisher: #finisher })
}

fn rival(Rival { kind, start, not_before, predecessors }: &Rival) -> TokenStream {
    let not_before = optional(not_before.map(|state| quote!(#state)));
    let predecessors = optional(predecessors.as_deref().map(array));
    quote!(rt::Rival { kind: #kind, start: #start, not_before: #not_before, predecessors: #predecessors })
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
