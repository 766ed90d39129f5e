//! The checks for `#[max_stack]`.
//!
//! Before each call, the parser measures the stack that it has used and adds what the call can take until the next
//! check: the callee's frame, and a reserve for what returns without a check, such as an action. A frame cannot be
//! measured before it is there, so its size is estimated from above, by the symbols that the function reads:
//!
//! ```text
//! parser.check_stack(STACK_RESERVE + 9 * VALUE_BYTES + 544)?;
//! let Some(term) = parse_term(parser) else { return None };
//! ```
//!
//! The estimate does not grow with the user's types, since [`boxing`](super::boxing) keeps large values out of frames.

use proc_macro2::TokenStream;
use quote::quote;

use super::boxing::{plain_type, size_of};
use super::function::OPERANDS_IN_FRAME;
use super::{Emitter, Output, number};
use crate::form::{NonterminalId, Symbol};
use crate::lower::TypeId;
use crate::model::{EntryKind, TokenSource};
use crate::program::layout::{self, Call};
use crate::sorted::SortedSet;

/// For the lexer, a search, the allocator and the making of an error, none of which recurses.
const RUNTIME_BYTES: usize = 8 << 10;
/// What a function takes besides values: once, and for each of its symbols.
const FUNCTION_BYTES: usize = 256;
const SYMBOL_BYTES: usize = 48;
/// The copies of a value that a function may make for each mention of it.
const COPIES_IN_FUNCTION: usize = 2;
/// The unboxed copies that an action and its wrapper may make.
const COPIES_OF_ARGUMENT: usize = 2;
const COPIES_OF_RESULT: usize = 4;
/// The unboxed copies of its result that an entry may make, without and with `#[recover]`.
const COPIES_IN_ENTRY: usize = 3;
const COPIES_IN_RECOVERY: usize = 12;

/// An upper bound on the frame of a function, with those that it inlines.
#[derive(Default)]
struct Frame {
    values: usize,
    other_bytes: usize,
}

impl Emitter<'_> {
    pub(super) fn has_max_stack(&self) -> bool {
        self.grammar.settings.max_stack.is_some()
    }

    /// The statement that comes before a call to `callee`, if one does.
    pub(super) fn stack_check(&self, output: Output, callee: NonterminalId) -> Option<TokenStream> {
        if !self.has_max_stack() || self.machine.layout.inlined.contains(callee) {
            return None;
        }
        let mut frame = Frame::default();
        self.add_frame(callee, &mut frame);
        let (values, other_bytes) = (number(frame.values), number(frame.other_bytes));
        Some(match output {
            Output::Value => quote!(parser.check_stack(STACK_RESERVE + #values * VALUE_BYTES + #other_bytes)?;),
            Output::Tree => {
                let bytes = number(RUNTIME_BYTES + frame.other_bytes);
                quote!(parser.check_stack(#bytes)?;)
            }
        })
    }

    fn add_frame(&self, root: NonterminalId, frame: &mut Frame) {
        let (form, layout) = (&self.machine.form, &self.machine.layout);
        let function = &layout.functions[&root];
        frame.other_bytes += FUNCTION_BYTES;
        let mut most_pending = 0;
        for site in function.region.iter().flat_map(|&id| layout::sites(form, &self.machine.plans, id)) {
            frame.other_bytes += SYMBOL_BYTES;
            frame.values += self.values_at(site.symbol(form));
            match (function.calls.get(&site), site.symbol(form).target()) {
                // What stands before the call waits, beside the left operand. It is pushed, and later popped.
                (Some(Call::Pending), _) => {
                    frame.values += site.index + 1;
                    most_pending = most_pending.max(site.index + 1);
                }
                (Some(_), Some(callee)) if layout.inlined.contains(callee) => self.add_frame(callee, frame),
                _ => {}
            }
        }
        frame.values += OPERANDS_IN_FRAME * most_pending;
    }

    /// How many values the code for `symbol` mentions.
    fn values_at(&self, symbol: Symbol) -> usize {
        let form = &self.machine.form;
        match symbol {
            Symbol::Token(token) => 2 * usize::from(self.grammar.tokens[token].has_payload),
            Symbol::Call(callee, _) => match form.kernel_exits.get(&callee) {
                Some(exits) => exits.iter().map(|&exit| form.exits[exit].values as usize).max().unwrap_or(0),
                None => 1,
            },
            Symbol::Exit(exit) => 2 * form.exits[exit].values as usize,
            Symbol::Reduce(reduce) => 1 + reduce.arity as usize,
            Symbol::Goto(_) | Symbol::Skipped { .. } => 2,
            _ => 0,
        }
    }

    /// The constants that the checks of typed parses use.
    pub(super) fn stack_constants(&self) -> Option<TokenStream> {
        let (grammar, lowered) = (self.grammar, self.boxing.lowered);
        let typed_entries = Vec::from_iter(grammar.entries.iter().filter(|entry| entry.kind == EntryKind::Value));
        if !self.has_max_stack() || typed_entries.is_empty() {
            return None;
        }
        let types = SortedSet::from_iter(lowered.rule_types.iter().chain(lowered.token_types.iter()).copied());
        let mut held = Vec::from_iter(types.iter().map(|&ty| size_of(&self.boxing.held_type(ty))));
        if matches!(grammar.token_source, TokenSource::Supplied) {
            held.push(size_of(&quote!(SuppliedToken<'input>)));
        }

        // Each is a list of types with their numbers of copies.
        let mut actions = SortedSet::new();
        for production in grammar.productions.ids() {
            let (arguments, result) = self.boxing.signature(production);
            let arguments = arguments.into_iter().map(|ty| (ty, COPIES_OF_ARGUMENT));
            actions.insert(Vec::from_iter(arguments.chain([(result, COPIES_OF_RESULT)])));
        }
        for &payload in lowered.token_types.iter() {
            actions.insert(vec![(payload, COPIES_OF_ARGUMENT + COPIES_OF_RESULT)]);
        }
        let actions = actions.iter().map(|copies| self.unboxed_bytes(copies));
        let entries = typed_entries.iter().map(|entry| {
            let copies = if entry.recovers { COPIES_IN_RECOVERY } else { COPIES_IN_ENTRY };
            self.unboxed_bytes(&[(lowered.rule_types[entry.rule], copies)])
        });
        let (copies, runtime) = (number(COPIES_IN_FUNCTION), number(RUNTIME_BYTES));
        Some(quote! {
            const VALUE_BYTES: usize = #copies * rt::largest(&[#(#held),*]);
            const STACK_RESERVE: usize = #runtime + rt::largest(&[#(#entries),*]) + rt::largest(&[#(#actions),*]);
        })
    }

    /// A constant expression for the size of so many copies of each type, leaving out those that are small for sure.
    fn unboxed_bytes(&self, copies: &[(TypeId, usize)]) -> TokenStream {
        let terms = copies.iter().filter(|(ty, _)| self.boxing.may_box(*ty)).map(|&(ty, count)| {
            let (count, size) = (number(count), size_of(&plain_type(ty)));
            quote!(#count * #size)
        });
        quote!(0 #(+ #terms)*)
    }
}
