//! Prints one function: its signature, its loop over tails, and its stack of pending operands.
//!
//! Every path through a choice is an expression for the loop's next state, unless it returns. With one tail that is:
//!
//! ```text
//! let mut left = <a base>;
//! loop { left = <an option of the tail>; }
//! ```
//!
//! With right recursion, an operand's alternative waits in `pending` while the function starts over:
//!
//! ```text
//! 'descend: loop {
//!     let mut state = <a base>;              // may push a pending operand, and continue 'descend
//!     loop {
//!         state = match state {
//!             State::Tail(left) => <an option of the tail>,
//!             State::Done(value) => match pending.pop() {
//!                 None => return Some(value),
//!                 Some(Pending::Sum(left)) => <the rest of its alternative>,
//!             },
//!         };
//!     }
//! }
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Block, Body, End, Jump, Resumption, ResumptionId, StateId, Statement, Variable};
use super::names::Names;
use super::{Emitter, Output, Style, build, kernel, number, usage};
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role};
use crate::ids::IdVec;
use crate::program::layout::Function;

/// In a function with a context every right operand is pending, so it keeps this many without allocating.
pub const OPERANDS_IN_FRAME: usize = 4;

pub(super) struct Printer<'a> {
    pub emitter: &'a Emitter<'a>,
    pub form: &'a Form,
    pub output: Output,
    pub function: &'a Function,
    pub body: &'a Body,
    pub used: BitSet<Variable>,
    /// The names of the variables that are read.
    variables: IdVec<Variable, Option<Ident>>,
    states: IdVec<StateId, Ident>,
    resumptions: IdVec<ResumptionId, Ident>,
    /// Whether any of its members is called in several contexts.
    has_context: bool,
}

pub(super) fn emit(emitter: &Emitter, output: Output, root: NonterminalId) -> TokenStream {
    let machine = emitter.machine;
    let (form, function) = (&machine.form, &machine.layout.functions[&root]);
    let body = &build::body(emitter, function);
    let used = usage::used_variables(emitter, output, body, form[root].role == Role::Kernel);
    let (mut locals, mut variants, mut waiting) = (Names::default(), Names::default(), Names::default());
    let local = |(id, name): (_, &Option<String>)| Some(locals.numbered(name.as_ref().filter(|_| used.contains(id))?));
    let printer = Printer {
        emitter,
        form,
        output,
        function,
        body,
        variables: body.variables.entries().map(local).collect(),
        used,
        states: body.states.iter().map(|state| variants.distinct(&state.name)).collect(),
        resumptions: body.resumptions.iter().map(|resumption| waiting.distinct(&resumption.name)).collect(),
        has_context: function.members.iter().any(|&member| machine.plans.context_counts[member] > 1),
    };
    let inline = if machine.layout.inlined.contains(root) {
        // In a debug build inlining only makes frames larger.
        Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))]))
    } else {
        // With `#[max_stack]`, the frame must not be there before the check that comes before the call.
        (machine.layout.is_large || emitter.has_max_stack()).then(|| quote!(#[inline(never)]))
    };
    let (docs, signature, code) = (printer.docs(), printer.signature(), printer.code());
    quote!(#docs #inline #signature { #code })
}

impl Printer<'_> {
    fn root(&self) -> NonterminalId {
        self.function.members[0]
    }

    /// The rewritten rules that the function reads.
    fn docs(&self) -> TokenStream {
        let Style::Readable(textbook) = &self.emitter.style else { return TokenStream::new() };
        let mut region = self.function.region.clone();
        crate::sorted::sort_by_key(&mut region[1..], |&id| id);
        let plans = &self.emitter.machine.plans;
        let lines = Vec::from_iter(region.iter().map(|&id| textbook.line_of(id, &plans.taken_options(self.form, id))));
        crate::emit::docs::lines(&lines.join("\n"))
    }

    fn signature(&self) -> TokenStream {
        let (root, body) = (self.root(), self.body);
        let name = self.emitter.function_name(self.output, root);
        let parser =
            if self.output == Output::Tree { &self.emitter.tree_parser_type } else { &self.emitter.parser_type };
        let mutable = (!body.resumptions.is_empty()).then(|| quote!(mut));
        let context = (self.emitter.machine.plans.context_counts[root] > 1).then(|| quote!(, #mutable context: u16));
        let corner = body.corner.zip(self.form[root].role.corner()).map(|(value, corner)| {
            let (value, start) = (self.pattern(value), self.pattern(body.start));
            let ty = self.emitter.value_type(self.output, self.form[corner].rule);
            quote!(, #value: #ty, #start: usize)
        });
        let result = match self.form[root].role {
            Role::Kernel => kernel::result_type(self.emitter, self.output, root),
            _ => self.emitter.value_type(self.output, self.form[root].rule),
        };
        let states = self.emitter.states(self.output).0;
        quote!(fn #name<'input>(parser: &mut #parser #context #corner #states) -> Option<#result>)
    }

    fn code(&self) -> TokenStream {
        let body = self.body;
        let start = body.corner.is_none().then(|| self.statement(&Statement::Start(body.start)));
        let entry = if body.states.is_empty() { self.block(&body.entry) } else { self.next_state(&body.entry) };
        let (declaration, run) = match &body.states.iter().as_slice() {
            [] => (TokenStream::new(), entry),
            [only] => {
                let (parameters, block) = (self.patterns(&only.parameters), self.next_state(&only.block));
                let run = match &parameters[..] {
                    [] => quote!({ #entry }; loop { #block }),
                    [left] => quote!(let mut #left = { #entry }; loop { #left = { #block }; }),
                    _ => quote!(let (#(mut #parameters),*) = { #entry }; loop { (#(#parameters),*) = { #block }; }),
                };
                (TokenStream::new(), run)
            }
            _ => {
                let has_jump = body.states.iter().any(|state| state.block.may_jump(body));
                let arms = body.states.entries().map(|(id, state)| {
                    let variant = variant(&self.states[id], &self.patterns(&state.parameters));
                    let block = if has_jump { self.block(&state.block) } else { self.next_state(&state.block) };
                    quote!(State::#variant => { #block })
                });
                let variants =
                    body.states.entries().map(|(id, it)| (&self.states[id], self.patterns(&it.parameters).len()));
                (
                    generic_enum("State", variants),
                    quote!(let mut state = { #entry }; loop { state = match state { #(#arms)* }; }),
                )
            }
        };
        if body.resumptions.is_empty() {
            return quote!(#declaration #start #run);
        }
        let waiting = generic_enum(
            "Pending",
            body.resumptions.entries().map(|(id, it)| (&self.resumptions[id], self.saved(it).len())),
        );
        let near = number(if self.has_context { OPERANDS_IN_FRAME } else { 1 });
        let has_own_context = self.emitter.machine.plans.context_counts[self.root()] > 1;
        let context = (self.has_context && !has_own_context).then(|| quote!(let mut context: u16 = 0;));
        let run = if body.corner.is_some() { run } else { quote!('descend: loop { #start #run }) };
        quote!(#declaration #waiting #context let mut pending = rt::Pending::<_, #near>::new(); #run)
    }

    /// `block` as an expression for the loop's next state. If it never gives one, rustc must not see that, or it would
    /// call the loop unreachable, and an `allow` of that lint could be forbidden.
    fn next_state(&self, block: &Block) -> TokenStream {
        let code = self.block(block);
        if block.may_jump(self.body) { code } else { quote!(if true { #code } else { rt::never() }) }
    }

    /// The expression for a variable.
    pub fn read(&self, variable: Variable) -> TokenStream {
        self.variables[variable].as_ref().map_or(quote!(()), |name| quote!(#name))
    }

    /// The pattern that binds a variable, if it is read.
    pub fn pattern(&self, variable: Variable) -> TokenStream {
        self.variables[variable].as_ref().map_or(quote!(_), |name| quote!(#name))
    }

    /// The patterns for those of `variables` that are read.
    fn patterns(&self, variables: &[Variable]) -> Vec<TokenStream> {
        variables.iter().filter(|&&it| self.used.contains(it)).map(|&it| self.pattern(it)).collect()
    }

    pub fn own_context(&self) -> TokenStream {
        if self.has_context { quote!(context) } else { quote!(0) }
    }

    pub fn block(&self, block: &Block) -> TokenStream {
        // A value that is only handed on needs no variable.
        if let [before @ .., Statement::Reduce(last)] = &block.statements[..]
            && self.output == Output::Value
            && self.handed_on(&block.end) == Some(last.result.value)
            && last.computes(self.emitter.grammar, &self.used)
        {
            let before = before.iter().map(|statement| self.statement(statement));
            let end = self.hand_on(&block.end, vec![self.computed(last)]);
            return quote!(#(#before)* #end);
        }
        let statements = block.statements.iter().map(|statement| self.statement(statement));
        let end = self.end(&block.end);
        quote!(#(#statements)* #end)
    }

    /// The variable that `end` reads, if it returns or jumps and reads no other.
    fn handed_on(&self, end: &End) -> Option<Variable> {
        match end {
            End::Return(value) => Some(*value).filter(|&value| self.used.contains(value)),
            End::Goto(jump) => {
                if let [only] = self.arguments(jump)[..] {
                    Some(only)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    fn arguments(&self, jump: &Jump) -> Vec<Variable> {
        let pairs = self.body.states[jump.state].parameters.iter().zip(&jump.arguments);
        pairs.filter(|(parameter, _)| self.used.contains(**parameter)).map(|(_, &argument)| argument).collect()
    }

    /// A return or a jump, with these expressions for what it hands on.
    fn hand_on(&self, end: &End, values: Vec<TokenStream>) -> TokenStream {
        let is_in_loop = !self.body.states.is_empty() || !self.body.resumptions.is_empty();
        match end {
            End::Goto(jump) | End::Descend { jump: Some(jump), .. } => match &values[..] {
                _ if self.body.states.len() > 1 => {
                    let variant = variant(&self.states[jump.state], &values);
                    quote!(State::#variant)
                }
                [] => TokenStream::new(),
                [only] => only.clone(),
                _ => quote!((#(#values),*)),
            },
            _ if is_in_loop => quote!(return Some(#(#values)*)),
            _ => quote!(Some(#(#values)*)),
        }
    }

    fn end(&self, end: &End) -> TokenStream {
        let read_all = |jump| self.arguments(jump).into_iter().map(|argument| self.read(argument)).collect();
        match end {
            End::Choice { id, arms } => self.choice(*id, arms),
            End::Dispatch { kernel, result, arms } => self.dispatch(*kernel, *result, arms),
            End::Goto(jump) => self.hand_on(end, read_all(jump)),
            End::Return(value) => self.hand_on(end, vec![self.read(*value)]),
            End::Descend { resumption, jump } => {
                let waiting = &self.body.resumptions[*resumption];
                let variant = variant(&self.resumptions[*resumption], &self.saved(waiting));
                let push_caller = self.caller_frame(waiting.site).0;
                let context = self.passed_context(waiting.site).map(|passed| quote!(context = #passed;));
                let go_on = jump.as_ref().map_or(quote!(continue 'descend), |jump| self.hand_on(end, read_all(jump)));
                quote!(#push_caller pending.push(Pending::#variant); #context #go_on)
            }
            End::Resume { member, value } => self.resume(*member, *value),
            End::Fail => quote!(return None),
        }
    }

    /// What waits on the heap for an operand.
    fn saved(&self, resumption: &Resumption) -> Vec<TokenStream> {
        let mut saved = self.patterns(&resumption.saved);
        saved.extend(self.has_context.then(|| quote!(context)));
        saved
    }

    fn resume(&self, member: NonterminalId, value: Variable) -> TokenStream {
        let waiting =
            self.body.resumptions.entries().filter(|(_, it)| it.site.symbol(self.form).callee() == Some(member));
        let arms = waiting.map(|(id, resumption)| {
            let mut fields = self.patterns(&resumption.saved);
            fields.extend(self.has_context.then(|| quote!(outer_context)));
            let variant = variant(&self.resumptions[id], &fields);
            let context = self.has_context.then(|| quote!(context = outer_context;));
            let (operand, value) = (self.variables[resumption.value].iter(), self.read(value));
            let (pop_caller, block) = (self.caller_frame(resumption.site).1, self.block(&resumption.block));
            quote!(Some(Pending::#variant) => { #context #(let #operand = #value;)* #pop_caller #block })
        });
        let value = self.read(value);
        let last = (member == self.root()).then(|| quote!(None => return Some(#value),));
        // What is on top always waits for this member, but rustc cannot know that.
        let others = (self.function.members.len() > 1).then(|| quote!(_ => return None,));
        quote!(match pending.pop() { #last #(#arms)* #others })
    }
}

/// A variant of a [`generic_enum`], as a pattern or an expression.
pub fn variant(name: &Ident, fields: &[TokenStream]) -> TokenStream {
    match fields {
        [] => quote!(#name),
        [only] => quote!(#name(#only)),
        _ => quote!(#name((#(#fields),*))),
    }
}

/// An enum that leaves the types of its payloads to inference. Each variant comes with its number of fields.
fn generic_enum<'a>(name: &str, variants: impl Iterator<Item = (&'a Ident, usize)>) -> TokenStream {
    let (mut parameters, mut declarations) = (Vec::new(), Vec::new());
    for (variant, fields) in variants {
        if fields == 0 {
            declarations.push(quote!(#variant));
            continue;
        }
        let parameter = format_ident!("T{}", parameters.len());
        declarations.push(quote!(#variant(#parameter)));
        parameters.push(parameter);
    }
    let name = format_ident!("{name}");
    let generics = (!parameters.is_empty()).then(|| quote!(<#(#parameters),*>));
    quote!(enum #name #generics { #(#declarations),* })
}
