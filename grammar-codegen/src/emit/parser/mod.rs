//! Writes the parser: a recursive-descent function for each nonterminal that is called, and the tables for the walker.
//!
//! The functions come in two sets, one that runs actions and one that builds a tree, each only as far as an entry needs.

mod body;
mod boxing;
mod build;
mod choice;
mod constants;
mod data;
mod function;
mod kernel;
mod max_stack;
mod names;
mod recovery;
mod reduce;
mod statement;
mod twins;
mod usage;

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use self::boxing::{Boxing, plain_type};
use self::constants::Constants;
pub use self::names::entry as entry_name;
use super::{Destination, lexer};
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::ids::{Id, IdVec};
use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::model::{Build, EntryKind, Grammar, Rule, RuleId, TokenId};
use crate::program::{Machine, Program};
use crate::sorted::SortedMap;
use crate::{graph, textbook};

/// What a set of functions makes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Value,
    Tree,
}

enum Style<'a> {
    /// For rustc alone, which is faster without comments and names for numbers.
    Terse,
    Readable(textbook::Printer<'a>),
}

/// What all the functions of a parser have in common.
struct Emitter<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    /// Present if the parser branches on bytes, and not on the kinds of tokens.
    first_bytes: Option<&'a IdVec<TokenId, Vec<u8>>>,
    token_names: &'a IdVec<TokenId, Ident>,
    /// The aliases for the types in which the functions hold values.
    rule_types: IdVec<RuleId, Ident>,
    token_types: IdVec<TokenId, Ident>,
    function_names: SortedMap<NonterminalId, String>,
    /// The rules whose value is always `()`.
    unit_rules: BitSet<RuleId>,
    /// For each dispatch, the kernel whose exits it follows.
    kernel_before: SortedMap<NonterminalId, NonterminalId>,
    parser_type: TokenStream,
    tree_parser_type: TokenStream,
    style: Style<'a>,
    constants: RefCell<Constants>,
    boxing: Boxing<'a>,
}

/// The items of the parser's module. There is a `lexer` unless the tokens are the user's own.
pub fn emit(lowered: &Lowered, program: &Program, lexer: Option<&Lexer>, destination: Destination) -> TokenStream {
    let grammar = &lowered.grammar;
    let token_names = names::tokens(grammar);
    let kinds = token_names.entries().map(|(token, name)| {
        let kind = number(token.index());
        quote!(pub const #name: u16 = #kind;)
    });
    // The functions come first, since they are what a reader looks for.
    let (mut functions, mut items) = (TokenStream::new(), quote!(mod token { #(#kinds)* }));
    items.extend(lexer.map(|lexer| lexer_module(grammar, lexer, &token_names)));
    items.extend(super::schema::items(grammar, lexer));

    let recovers = grammar.entries.iter().any(|entry| entry.recovers);
    let reader = match lexer {
        Some(_) if recovers => quote!(impl rt::Reader),
        Some(lexer) if lexer.first_bytes().is_some() => quote!(rt::ByFirstByte<lexer::Lexer>),
        Some(lexer) if lexer.context.is_some() => quote!(rt::InContext<lexer::Lexer>),
        Some(_) => quote!(rt::Scanned<lexer::Lexer>),
        None => quote!(impl rt::Supply<SuppliedToken<'input>>),
    };
    let tree_reader = if recovers { quote!(impl rt::Reader) } else { reader.clone() };
    if let Some(machine) = &program.preferred {
        let (rule_types, token_types) = names::value_types(grammar, &token_names);
        let is_unit =
            |rule: &Rule| rule.productions.iter().all(|&it| matches!(grammar.productions[it].build, Build::Unit));
        let emitter = Emitter {
            grammar,
            machine,
            first_bytes: lexer.and_then(Lexer::first_bytes),
            token_names: &token_names,
            rule_types,
            token_types,
            function_names: names::functions(grammar, machine),
            unit_rules: grammar.rules.entries().filter(|(_, rule)| is_unit(rule)).map(|(id, _)| id).collect(),
            kernel_before: kernels_before_dispatches(&machine.form),
            style: match destination {
                Destination::Macro => Style::Terse,
                Destination::File => Style::Readable(textbook::Printer::new(grammar, &machine.form)),
            },
            constants: RefCell::default(),
            boxing: Boxing::new(lowered, !machine.layout.counters.is_empty()),
            parser_type: quote!(rt::Parser<'input, #reader, COUNTERS>),
            tree_parser_type: quote!(rt::Parser<'input, #tree_reader, COUNTERS>),
        };
        items.extend(data::tables(grammar, &machine.tables, &format_ident!("TABLES")));
        functions.extend([Output::Value, Output::Tree].map(|output| emitter.functions(output, lexer)));
        functions.extend([kernel::declarations(&emitter), emitter.constants.borrow().items()]);
        items.extend(emitter.nesting_constants());
        items.extend(emitter.value_items());
    }
    if let Some(machine) = &program.all {
        items.extend(data::tables(grammar, &machine.tables, &format_ident!("FOREST_TABLES")));
        items.extend(entries_of(grammar, EntryKind::Forest).map(|index| forest_entry(grammar, machine, index, lexer)));
    }
    quote!(#functions #items)
}

fn kernels_before_dispatches(form: &Form) -> SortedMap<NonterminalId, NonterminalId> {
    let mut kernels = SortedMap::new();
    for option in form.nonterminals.iter().flat_map(|nonterminal| &nonterminal.options) {
        if let [.., Symbol::Call(kernel, _), Symbol::Goto(dispatch)] = option[..]
            && form[dispatch].role == Role::Dispatch
        {
            kernels.insert(dispatch, kernel);
        }
    }
    kernels
}

fn lexer_module(grammar: &Grammar, lexer: &Lexer, token_names: &IdVec<TokenId, Ident>) -> TokenStream {
    let items = lexer::emit(grammar, lexer);
    let by_first_byte = lexer.first_bytes().map(|first_bytes| {
        let scanners = token_names.entries().skip(1).map(|(token, name)| {
            let scanner = lexer::scanner_name(grammar, token);
            match &grammar.tokens[token].literal {
                Some(text) if text.len() == 1 => {
                    let bytes = first_bytes[token].iter().map(|&byte| Literal::byte_character(byte));
                    quote!(token::#name => if let #(#bytes)|* = first { Some(at + 1) } else { None },)
                }
                _ => quote!(token::#name => lexer::#scanner(input, at),),
            }
        });
        quote! {
            impl rt::FirstByteLexer for lexer::Lexer {
                #[inline(always)]
                fn is_blank(byte: u8) -> bool {
                    lexer::is_blank(byte)
                }

                #[inline(always)]
                fn may_skip(byte: u8) -> bool {
                    lexer::may_skip(byte)
                }

                #[inline(always)]
                fn skip(input: &str, at: usize) -> usize {
                    lexer::skip(input, at)
                }

                #[inline(always)]
                fn token<const KIND: u16>(input: &str, at: usize, first: u8) -> Option<usize> {
                    match KIND {
                        #(#scanners)*
                        _ => None,
                    }
                }
            }
        }
    });
    quote!(mod lexer { #items } #by_first_byte)
}

impl Emitter<'_> {
    /// The types of the values, and what keeps them within the stack.
    fn value_items(&self) -> Option<TokenStream> {
        let (grammar, lowered) = (self.grammar, self.boxing.lowered);
        entries_of(grammar, EntryKind::Value).next()?;
        let mut items = quote!(
            use super::__user as user;
        );
        for (rule, &ty) in lowered.rule_types.entries() {
            let (name, held) = (self.value_type(Output::Value, rule), self.boxing.held_type(ty));
            items.extend(quote!(type #name = #held;));
        }
        for (token, &ty) in lowered.token_types.entries().filter(|&(token, _)| grammar.tokens[token].has_payload) {
            let (name, held) = (self.token_type(token), self.boxing.held_type(ty));
            items.extend(quote!(type #name = #held;));
        }
        items.extend(self.boxing.items());
        items.extend(self.stack_constants());
        Some(items)
    }

    /// The functions that the entries with this output need, and those entries.
    fn functions(&self, output: Output, lexer: Option<&Lexer>) -> TokenStream {
        let kind = if output == Output::Value { EntryKind::Value } else { EntryKind::Tree };
        // A typed entry that recovers checks its input with the functions for a tree.
        let checked = entries_of(self.grammar, EntryKind::Value).filter(|&index| self.grammar.entries[index].recovers);
        let starts = entries_of(self.grammar, kind).chain(checked).map(|index| self.machine.start(self.grammar, index));
        let needed = graph::reachable(&self.machine.layout.calls, starts);
        let functions = needed.iter().map(|root| function::emit(self, output, root));
        entries_of(self.grammar, kind).map(|index| self.entry(output, index, lexer)).chain(functions).collect()
    }

    fn entry(&self, output: Output, index: usize, lexer: Option<&Lexer>) -> TokenStream {
        if self.grammar.entries[index].recovers {
            return self.recovering_entry(output, index, lexer);
        }
        let start = self.machine.start(self.grammar, index);
        let state = self.table_state(start, self.machine.tables.entry(start));
        let (name, (tokens, reader)) = (entry_name(self.grammar, index), token_source(lexer, &quote!(&TABLES, #state)));
        let parameters = self.states(output).0;
        let (result, finish) = match output {
            Output::Value => {
                let value = self.start_value(start, &quote!(&mut parser));
                (self.entry_type(start), quote!(let value = #value; parser.finish(value, #state)))
            }
            Output::Tree => {
                let function = self.start_tree(start);
                (quote!(rt::Tree<'input, Rule>), quote!(parser.finish_tree(#function, #state, &SCHEMA, RULES)))
            }
        };
        quote! {
            pub fn #name<'input>(input: &'input str #tokens #parameters) -> Result<#result, rt::ParseError> {
                let mut parser = rt::Parser::new(input, #reader, &TABLES, ROOM);
                #finish
            }
        }
    }

    /// The type of the value that a typed entry gives.
    fn entry_type(&self, start: NonterminalId) -> TokenStream {
        plain_type(self.boxing.lowered.rule_types[self.machine.form[start].rule])
    }

    /// The expression that runs a typed entry's function, where `parser` is the argument for it.
    fn start_value(&self, start: NonterminalId, parser: &TokenStream) -> TokenStream {
        let (function, arguments) = (self.function_name(Output::Value, start), self.states(Output::Value).1);
        let released = self.boxing.released(self.boxing.lowered.rule_types[self.machine.form[start].rule]);
        match self.stack_check(Output::Value, start) {
            Some(check) => quote!(rt::run(|| { #check #function(#parser #arguments) })#released),
            None => quote!(#function(#parser #arguments)#released),
        }
    }

    /// The function, or the closure, that builds the tree of an entry.
    fn start_tree(&self, start: NonterminalId) -> TokenStream {
        let function = self.function_name(Output::Tree, start);
        match self.stack_check(Output::Tree, start) {
            Some(check) => quote!(|parser| { #check #function(parser) }),
            None => quote!(#function),
        }
    }

    fn value_type(&self, output: Output, rule: RuleId) -> TokenStream {
        let alias = &self.rule_types[rule];
        if output == Output::Value { quote!(#alias<'input>) } else { quote!(()) }
    }

    fn token_type(&self, token: TokenId) -> TokenStream {
        let alias = &self.token_types[token];
        if self.grammar.tokens[token].has_payload { quote!(#alias<'input>) } else { quote!(&'input str) }
    }

    fn function_name(&self, output: Output, id: NonterminalId) -> Ident {
        format_ident!("{}_{}", if output == Output::Value { "parse" } else { "tree" }, self.function_names[&id])
    }

    /// The parameters and the arguments that hand the user's states on, each with a comma before it.
    fn states(&self, output: Output) -> (TokenStream, TokenStream) {
        let (names, types) = (Vec::from_iter(self.state_names(output)), &self.grammar.settings.state_types);
        (quote!(#(, #names: #types)*), quote!(#(, #names)*))
    }

    fn state_names(&self, output: Output) -> impl Iterator<Item = Ident> + use<> {
        let count = if output == Output::Value { self.grammar.settings.state_types.len() } else { 0 };
        (0..count).map(|index| format_ident!("state_{index}"))
    }

    /// The constant for a token, or the number of a look that has flags.
    fn kind(&self, token: TokenId) -> TokenStream {
        if self.machine.form.looks.token(token) != token {
            return number(token.index());
        }
        let name = &self.token_names[token];
        quote!(token::#name)
    }
}

fn forest_entry(grammar: &Grammar, machine: &Machine, index: usize, lexer: Option<&Lexer>) -> TokenStream {
    let name = entry_name(grammar, index);
    let state = number(machine.tables.entry(machine.start(grammar, index)) as usize);
    let (tokens, source) = token_source(lexer, &quote!(&FOREST_TABLES, #state));
    quote! {
        pub fn #name<'input>(input: &'input str #tokens) -> Result<rt::Forest<'input, Rule>, rt::ParseError> {
            rt::parse_forest(input, &mut #source, &FOREST_TABLES, #state, &SCHEMA, RULES)
        }
    }
}

/// An entry's parameter for the user's tokens, if it has one, and the expression for its reader.
///
/// `start` is the tables and the state in them at which the parse begins.
fn token_source(lexer: Option<&Lexer>, start: &TokenStream) -> (TokenStream, TokenStream) {
    let Some(lexer) = lexer else {
        let parameter =
            quote!(, tokens: impl ::core::iter::IntoIterator<Item: rt::SpannedToken<SuppliedToken<'input>>>);
        let tokens = quote!(::core::iter::IntoIterator::into_iter(tokens));
        return (parameter, quote!(rt::Supplied::<SuppliedToken<'input>, _, _>::new(#tokens, actions::classify)));
    };
    if lexer.context.is_some() {
        return (TokenStream::new(), quote!(rt::InContext::new(input, lexer::Lexer, #start)));
    }
    let reader = if lexer.first_bytes().is_some() { quote!(ByFirstByte) } else { quote!(Scanned) };
    (TokenStream::new(), quote!(rt::#reader::<lexer::Lexer>::new(input, lexer::KEEPS_BYTE_ORDER_MARK)))
}

fn entries_of(grammar: &Grammar, kind: EntryKind) -> impl Iterator<Item = usize> {
    (0..grammar.entries.len()).filter(move |&index| grammar.entries[index].kind == kind)
}

fn number(value: usize) -> TokenStream {
    Literal::usize_unsuffixed(value).into_token_stream()
}
