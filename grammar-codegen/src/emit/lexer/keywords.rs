//! The function that tells a host's keywords from its other matches.
//!
//! Keywords of up to eight bytes are one word, and go into the runtime's perfect hash table. The few others are found
//! by a `match` on their length and their first word.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::ids::Id;
use crate::lexer::Keyword;
use crate::model::TokenId;

const WORD: usize = 8;
const MAX_SLOTS_LOG2: u32 = 12;
/// How many multipliers are tried for each size of table.
const TRIES: usize = 64;

pub fn lookup_name(host: TokenId) -> Ident {
    format_ident!("keyword_or_{}", host.index())
}

/// `fn(bytes, start, end) -> u16`, which gives the kind of a match of `host`.
pub fn lookup(host: TokenId, keywords: &[Keyword], ignore_case: bool) -> TokenStream {
    let (name, host) = (lookup_name(host), number(host.index()));
    let table = HashTable::new(keywords);
    let others = keywords.iter().filter(|keyword| !table.entries.iter().any(|entry| entry.token == keyword.token));
    let find_others = find_by_match(&others.collect::<Vec<_>>(), ignore_case);
    let table = table.emit();
    let word = quote!(rt::first_word(bytes, start, length));
    let word = if ignore_case { quote!(rt::fold_case(#word)) } else { word };
    quote! {
        #[inline]
        fn #name(bytes: &[u8], start: usize, end: usize) -> u16 {
            #table
            let length = end - start;
            let word = #word;
            #find_others
            KEYWORDS.kind(word, length, #host)
        }
    }
}

fn find_by_match(keywords: &[&Keyword], ignore_case: bool) -> Option<TokenStream> {
    let shortest = number(keywords.iter().map(|keyword| keyword.text.len()).min()?);
    let compare = if ignore_case { quote!(has_text_in_any_case) } else { quote!(has_text) };
    let arms = keywords.iter().map(|keyword| {
        let (length, word, kind) = (number(keyword.text.len()), word_code(keyword), number(keyword.token.index()));
        let rest = keyword.text.as_bytes().get(WORD..).filter(|rest| !rest.is_empty()).map(Literal::byte_string);
        let guard = rest.map(|rest| quote!(if rt::#compare(bytes, start + 8, #rest)));
        quote!((#length, #word) #guard => return #kind,)
    });
    Some(quote! {
        if length >= #shortest {
            match (length, word) {
                #(#arms)*
                _ => {}
            }
        }
    })
}

struct HashTable<'a> {
    multiplier: u64,
    /// From 1, since an empty slot leads to an entry that nothing equals.
    slots: Vec<u8>,
    entries: Vec<&'a Keyword>,
}

impl<'a> HashTable<'a> {
    /// A small table that holds all the short keywords, or failing that a large one with most of them.
    fn new(keywords: &'a [Keyword]) -> Self {
        let short = keywords.iter().filter(|keyword| keyword.text.len() <= WORD).take(u8::MAX.into());
        let short: Vec<(u64, &Keyword)> = short.map(|keyword| (word(keyword), keyword)).collect();
        // With fewer slots than this, hardly any multiplier is free of collisions.
        let least_log2 = (short.len().pow(2) / 8).max(2).next_power_of_two().ilog2().min(MAX_SLOTS_LOG2);
        let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
        let mut best = Self::filled(&short, multiplier, least_log2);
        for slots_log2 in (least_log2..=MAX_SLOTS_LOG2).flat_map(|size| [size; TRIES]) {
            if best.entries.len() == short.len() {
                break;
            }
            multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(29) | 1;
            let table = Self::filled(&short, multiplier, slots_log2);
            if table.entries.len() > best.entries.len() {
                best = table;
            }
        }
        best
    }

    /// Leaves out each keyword whose slot is taken.
    fn filled(keywords: &[(u64, &'a Keyword)], multiplier: u64, slots_log2: u32) -> Self {
        let mut table = Self { multiplier, slots: vec![0; 1 << slots_log2], entries: Vec::new() };
        for &(word, keyword) in keywords {
            let slot = &mut table.slots[(word.wrapping_mul(multiplier) >> (u64::BITS - slots_log2)) as usize];
            if *slot == 0 {
                table.entries.push(keyword);
                *slot = table.entries.len() as u8;
            }
        }
        table
    }

    fn emit(&self) -> TokenStream {
        let (slot_count, entry_count) = (number(self.slots.len()), number(self.entries.len() + 1));
        let (multiplier, slots) = (Literal::u64_unsuffixed(self.multiplier), Literal::byte_string(&self.slots));
        let entries = self.entries.iter().map(|keyword| {
            let (word, length, kind) = (word_code(keyword), number(keyword.text.len()), number(keyword.token.index()));
            quote!((#word, #length, #kind))
        });
        quote! {
            static KEYWORDS: rt::Keywords<#slot_count, #entry_count> =
                rt::Keywords { multiplier: #multiplier, slots: *#slots, entries: [(0, 0, 0), #(#entries),*] };
        }
    }
}

/// As the runtime's `first_word` gives it.
fn word(keyword: &Keyword) -> u64 {
    keyword.text.bytes().take(WORD).rev().fold(0, |word, byte| word << 8 | u64::from(byte))
}

fn word_code(keyword: &Keyword) -> Literal {
    Literal::u64_unsuffixed(word(keyword))
}
