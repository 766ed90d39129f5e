//! One function: its signature, its loops over tails, and its stack of pending operands.
//!
//! Every path through a choice is an expression for what the innermost loop needs next, unless it leaves that loop.
//! With one tail and right recursion, the whole is:
//!
//! ```text
//! 'descend: loop {
//!     let mut left = <a base>;                      // may push a pending operand, and continue 'descend
//!     loop {
//!         let value = 'tails: loop { left = <a tail>; };
//!         left = match pending.pop() { None => return Some(value), Some(..) => <the rest of its alternative> };
//!     }
//! }
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::sequence::{Slot, Variable, Variables};
use super::{Context, Output, number};
use crate::emit::rule_type;
use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::model::{Argument, Build};
use crate::program::layout::{Function, is_outer_tail};
use crate::sorted::sort_by_key;
use crate::syntax::lifetime;

/// In a function with a floor every right operand is pending, so it keeps this many without allocating.
const OPERANDS_IN_FRAME: usize = 4;

pub(super) struct Writer<'a> {
    pub context: &'a Context<'a>,
    pub form: &'a Form,
    pub output: Output,
    pub root: NonterminalId,
    pub function: &'a Function,
    pub variables: Variables,
    /// Where the function's value starts: a position, or a mark in the tree.
    pub start: Variable,
    /// The loop over the function's tails, which may have none, and then those of the widened choices around here.
    loops: Vec<Loop>,
    loop_count: usize,
    /// For each call that leaves its operands pending, the arm that takes them up again.
    resumptions: Vec<TokenStream>,
    pending_calls: usize,
    has_pending: bool,
    needs_start: bool,
}

struct Loop {
    states: Vec<NonterminalId>,
    number: usize,
    /// Whether any path breaks out of it.
    is_left: bool,
}

pub(super) fn emit(context: &Context, output: Output, root: NonterminalId) -> TokenStream {
    let (form, function) = (&context.machine.form, &context.machine.layout.functions[&root]);
    let mut variables = Variables::default();
    let states = function.states.iter().copied().filter(|&id| is_outer_tail(form, id)).collect();
    let mut writer = Writer {
        context,
        form,
        output,
        root,
        function,
        start: variables.named("start"),
        variables,
        loops: vec![Loop { states, number: 0, is_left: false }],
        loop_count: 1,
        resumptions: Vec::new(),
        pending_calls: 0,
        has_pending: function.has_pending(),
        needs_start: false,
    };
    writer.needs_start = output == Output::Tree || writer.symbols().any(|symbol| writer.reads_start(symbol));
    let (signature, body) = (writer.signature(), writer.body());
    // In a debug build inlining only makes frames larger.
    let inline = context
        .machine
        .layout
        .inlined
        .contains(root)
        .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    quote!(#inline #signature { #body })
}

impl<'a> Writer<'a> {
    fn symbols(&self) -> impl Iterator<Item = Symbol> + use<'a> {
        let form = self.form;
        self.function.region.iter().flat_map(move |&id| form[id].options.iter().flatten().copied())
    }

    fn reads_start(&self, symbol: Symbol) -> bool {
        let is_spanned = |argument: &Argument| !matches!(argument, Argument::Item(_));
        match symbol {
            Symbol::Reduce(reduce) => match &self.context.grammar.productions[reduce.production].build {
                Build::Unit => false,
                Build::Forward(argument) => is_spanned(argument),
                Build::Action { arguments, is_fallible, .. } => *is_fallible || arguments.iter().any(is_spanned),
            },
            Symbol::Call(callee, _) => self.form[callee].role.corner().is_some(),
            _ => matches!(symbol, Symbol::Skipped { .. }),
        }
    }

    pub fn has_floor(&self) -> bool {
        self.context.machine.layout.with_floor.contains(self.root)
    }

    pub fn floor(&self) -> TokenStream {
        if self.has_floor() { quote!(floor) } else { quote!(0) }
    }

    fn value_type(&self, id: NonterminalId) -> TokenStream {
        if self.output == Output::Value { rule_type(self.context.grammar, self.form[id].rule) } else { quote!(()) }
    }

    fn signature(&self) -> TokenStream {
        let name = self.context.function_name(self.output, self.root);
        let parser =
            if self.output == Output::Tree { &self.context.tree_parser_type } else { &self.context.parser_type };
        let mutable = self.has_pending.then(|| quote!(mut));
        let floor = self.has_floor().then(|| quote!(, #mutable floor: u16));
        let corner = self.form[self.root].role.corner().map(|corner| self.value_type(corner)).into_iter();
        let (states, result) = (self.context.states(self.output).0, self.value_type(self.root));
        quote!(fn #name<'input>(parser: &mut #parser #floor #(, corner: #corner, start: usize)* #states) -> Option<#result>)
    }

    fn body(&mut self) -> TokenStream {
        let states = self.loops[0].states.clone();
        let (mut prelude, mut stack) = (TokenStream::new(), Vec::new());
        let head = if self.form[self.root].role.corner().is_some() {
            stack.push(Slot { value: self.variables.named("corner"), start: self.start });
            self.goto(self.root, stack)
        } else {
            let (here, mutable) = (self.here(), self.has_pending.then(|| quote!(mut)));
            prelude.extend(self.needs_start.then(|| quote!(let #mutable start = #here;)));
            prelude.extend(self.lifts_bar().then(|| quote!(parser.lift_bar();)));
            self.choice(self.root, stack)
        };
        let (declaration, next, tails) = self.states(0, &[], self.start);
        if !self.has_pending {
            return match states[..] {
                [] => quote!(#prelude #head),
                _ => quote!(#declaration #prelude let mut #next = { #head }; loop { #next = #tails; }),
            };
        }
        let (arms, operands) = (&self.resumptions, generic_enum(&format_ident!("Operands"), self.resumptions.len()));
        let near = number(if self.has_floor() { OPERANDS_IN_FRAME } else { 1 });
        let value = if states.is_empty() { quote!(#next) } else { quote!('tails: loop { #next = #tails; }) };
        quote! {
            #declaration
            #operands
            let mut pending = <rt::Pending<_, #near> as ::core::default::Default>::default();
            'descend: loop {
                #prelude
                let mut #next = { #head };
                loop {
                    let value = #value;
                    #next = match pending.pop() {
                        None => return Some(value),
                        #(#arms)*
                    };
                }
            }
        }
    }

    /// The tables lift a bar at every call. That only shows where a guard can come before the next token.
    fn lifts_bar(&self) -> bool {
        let nonassoc = &self.context.nonassoc;
        let is_barrable = |symbol| matches!(symbol, Symbol::Guard { rank, .. } if nonassoc.contains(&rank));
        !nonassoc.is_empty() && (self.context.nullable.contains(self.root) || self.symbols().any(is_barrable))
    }

    /// The expression for where the next value starts.
    pub fn here(&self) -> TokenStream {
        if self.output == Output::Value { quote!(parser.position()) } else { quote!(parser.mark()) }
    }

    /// For the loop at `depth`: the type that it needs, its variable, and the expression for that one's next value.
    fn states(&mut self, depth: usize, below: &[Slot], start: Variable) -> (TokenStream, Ident, TokenStream) {
        let (states, number) = (self.loops[depth].states.clone(), self.loops[depth].number);
        let left = self.variables.named(&numbered("left", number));
        let stack = [below, &[Slot { value: left, start }]].concat();
        let bodies: Vec<_> = states.iter().map(|&state| self.choice(state, stack.clone())).collect();
        let left = format_ident!("{}", numbered("left", number));
        if states.len() <= 1 {
            return (TokenStream::new(), left, quote!({ #(#bodies)* }));
        }
        let (name, next) =
            (format_ident!("{}", numbered("Tail", number)), format_ident!("{}", numbered("tail", number)));
        let variants = (0..states.len()).map(variant);
        (
            generic_enum(&name, states.len()),
            next.clone(),
            quote!(match #next { #(#name::#variants(#left) => { #bodies })* }),
        )
    }

    /// Goes on with a tail or a rest.
    pub fn goto(&mut self, target: NonterminalId, mut stack: Vec<Slot>) -> TokenStream {
        let find = |(depth, it): (usize, &Loop)| Some((depth, it.states.iter().position(|&state| state == target)?));
        if let Some((depth, state)) = self.loops.iter().enumerate().find_map(find) {
            let value = self.top(&mut stack);
            let (name, variant) = (format_ident!("{}", numbered("Tail", self.loops[depth].number)), variant(state));
            let next = if self.loops[depth].states.len() == 1 { value } else { quote!(#name::#variant(#value)) };
            return self.hand_to(depth, next);
        }
        let is_own = |&id: &NonterminalId| matches!(self.form[id].role, Role::Tail { owner, .. } if owner == target);
        let states: Vec<_> = self.function.states.iter().copied().filter(is_own).collect();
        if states.is_empty() { self.choice(target, stack) } else { self.widened(target, states, &stack) }
    }

    /// A choice with tails of its own.
    fn widened(&mut self, choice: NonterminalId, states: Vec<NonterminalId>, stack: &[Slot]) -> TokenStream {
        let (number, start) = (self.loop_count, self.start_at(stack));
        self.loop_count += 1;
        self.loops.push(Loop { states, number, is_left: false });
        let head = self.choice(choice, stack.to_vec());
        let (declaration, next, tails) = self.states(self.loops.len() - 1, stack, start);
        let label = self.loops.pop().is_some_and(|it| it.is_left).then(|| label(number)).into_iter();
        let start = self.declare_start(start);
        quote!(#(#label:)* { #declaration #start let mut #next = { #head }; loop { #next = #tails; } })
    }

    /// Ends the function's nonterminal, whose value is on top.
    pub fn finish(&mut self, mut stack: Vec<Slot>) -> TokenStream {
        let value = self.top(&mut stack);
        match (self.has_pending, self.loops[0].states.is_empty()) {
            (false, true) if self.loops.len() == 1 => quote!(Some(#value)),
            (false, _) => quote!(return Some(#value)),
            (true, true) => self.hand_to(0, value),
            (true, false) => quote!(break 'tails #value),
        }
    }

    fn top(&mut self, stack: &mut Vec<Slot>) -> TokenStream {
        match stack.pop().filter(|_| self.output == Output::Value) {
            Some(slot) => self.variables.read(slot.value),
            None => quote!(()),
        }
    }

    /// Makes `next` the next value of the loop at `depth`.
    fn hand_to(&mut self, depth: usize, next: TokenStream) -> TokenStream {
        let Some(inner) = self.loops.get_mut(depth + 1) else { return next };
        inner.is_left = true;
        let label = label(inner.number);
        quote!(break #label #next)
    }

    /// Starts the function over at `floor`. When it ends, `resume` goes on with its value, and may read `kept`.
    pub fn descend(
        &mut self,
        floor: TokenStream,
        mut kept: Vec<Variable>,
        resume: impl FnOnce(&mut Self, Variable) -> TokenStream,
    ) -> TokenStream {
        let variant = variant(self.pending_calls);
        self.pending_calls += 1;
        let (inner, value) = (self.loops.split_off(1), self.variables.fresh("v"));
        let rest = resume(self, value);
        let operand = self.variables.name_if_read(value).map(|name| quote!(let #name = value;));
        self.loops.extend(inner);

        kept.retain(|&variable| variable != self.start);
        sort_by_key(&mut kept, |&it| it);
        kept.dedup();
        let mut saved: Vec<_> = kept.into_iter().filter_map(|variable| self.variables.name_if_read(variable)).collect();
        let (mut taken, mut restore) = (saved.clone(), TokenStream::new());
        for (name, _) in [("start", self.needs_start), ("floor", self.has_floor())].into_iter().filter(|it| it.1) {
            let (name, outer) = (format_ident!("{name}"), format_ident!("outer_{name}"));
            restore.extend(quote!(#name = #outer;));
            saved.push(name);
            taken.push(outer);
        }
        self.resumptions.push(quote!(Some(Operands::#variant((#(#taken,)*))) => { #restore #operand #rest }));
        let floor = self.has_floor().then(|| quote!(floor = #floor;));
        quote!(pending.push(Operands::#variant((#(#saved,)*))); #floor continue 'descend)
    }
}

fn numbered(name: &str, number: usize) -> String {
    if number == 0 { name.to_owned() } else { format!("{name}{number}") }
}

fn label(number: usize) -> TokenStream {
    lifetime(&format!("corner{number}"))
}

fn variant(index: usize) -> Ident {
    format_ident!("At{index}")
}

/// An enum that leaves its payloads to inference.
fn generic_enum(name: &Ident, variants: usize) -> TokenStream {
    let parameters: Vec<_> = (0..variants).map(|index| format_ident!("T{index}")).collect();
    let variants = (0..variants).map(variant);
    quote!(enum #name<#(#parameters),*> { #(#variants(#parameters)),* })
}
