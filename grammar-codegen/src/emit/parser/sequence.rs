//! The statements of one option.
//!
//! The stack of values exists only here, as a stack of variables. An option's symbols are first followed forwards, and
//! then written backwards, when it is known which variables are read: no text is sliced and no position noted in vain.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::function::Writer;
use super::{Output, number};
use crate::emit::payload_function;
use crate::form::{Floor, NonterminalId, Reduce, Role, Site, Symbol};
use crate::ids::{Id, IdVec, define_id};
use crate::model::{Argument, Build, RuleKind, TokenId};
use crate::program::layout::Call;

define_id! {
    /// A local variable of a generated function.
    Variable
}

/// A value on the stack, and where it starts.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub value: Variable,
    pub start: Variable,
}

/// The variables' names, and whether each is read. One without a name is `()`.
#[derive(Default)]
pub(super) struct Variables(IdVec<Variable, (Option<String>, bool)>);

impl Variables {
    pub fn named(&mut self, name: &str) -> Variable {
        self.0.push((Some(name.to_owned()), false))
    }

    pub fn fresh(&mut self, prefix: &str) -> Variable {
        self.named(&format!("{prefix}{}", self.0.len()))
    }

    pub fn read(&mut self, variable: Variable) -> TokenStream {
        self.0[variable].1 = true;
        self.name_if_read(variable).map_or(quote!(()), |name| quote!(#name))
    }

    pub fn name_if_read(&self, variable: Variable) -> Option<Ident> {
        let (name, is_read) = &self.0[variable];
        name.as_ref().filter(|_| *is_read).map(|name| format_ident!("{name}"))
    }

    /// A statement that evaluates `expression`, into `variable` if that is read.
    fn bind(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        self.name_if_read(variable).map_or(quote!(let _ = #expression;), |name| quote!(let #name = #expression;))
    }
}

/// A symbol with the variables that it takes and gives.
enum Statement {
    /// Notes where the next value starts.
    Start(Variable),
    Token {
        token: TokenId,
        value: Variable,
    },
    Call {
        site: Site,
        corner: Option<Slot>,
        value: Variable,
    },
    Skipped {
        empty: NonterminalId,
        start: Variable,
        value: Variable,
    },
    /// The items are in their written order.
    Reduce {
        reduce: Reduce,
        items: Vec<Slot>,
        result: Slot,
    },
    Fixed(TokenStream),
}

impl Writer<'_> {
    /// The code from `site` to the end of its option.
    pub fn sequence(&mut self, site: Site, mut stack: Vec<Slot>) -> TokenStream {
        let (mut statements, mut end) = (Vec::new(), None);
        for (offset, &symbol) in site.onward(self.form).iter().enumerate() {
            let site = Site { index: site.index + offset, ..site };
            match symbol {
                Symbol::Goto(next) => end = Some(self.goto(next, std::mem::take(&mut stack))),
                Symbol::Call(_, floor) if self.function.calls[&site] == Call::Pending => {
                    let start = self.start_at(&stack);
                    statements.push(Statement::Start(start));
                    end = Some(self.pending_call(site, floor, std::mem::take(&mut stack), start));
                    break;
                }
                _ => self.follow(site, &mut stack, &mut statements),
            }
        }
        let end = end.unwrap_or_else(|| self.finish(stack));
        let backwards: Vec<_> = statements.into_iter().rev().map(|statement| self.write(statement)).collect();
        backwards.into_iter().rev().chain([end]).collect()
    }

    /// The variable for the start of the next value on `stack`.
    pub fn start_at(&mut self, stack: &[Slot]) -> Variable {
        if stack.is_empty() { self.start } else { self.variables.fresh("start") }
    }

    pub fn declare_start(&self, start: Variable) -> Option<TokenStream> {
        let (name, here) = (self.variables.name_if_read(start).filter(|_| start != self.start)?, self.here());
        Some(quote!(let #name = #here;))
    }

    fn follow(&mut self, site: Site, stack: &mut Vec<Slot>, statements: &mut Vec<Statement>) {
        let mut new_slot = |writer: &mut Self, stack: &[Slot]| {
            let start = writer.start_at(stack);
            statements.push(Statement::Start(start));
            Slot { value: writer.variables.fresh("v"), start }
        };
        let statement = match site.onward(self.form)[0] {
            // The start of an entry gives the entry's value, not the end of the input.
            Symbol::Token(token) if self.form[site.owner].role == Role::Start => {
                let end = self.context.kind(token);
                Statement::Fixed(quote!(parser.token::<{ #end }>()?;))
            }
            Symbol::Token(token) => {
                stack.push(new_slot(self, stack));
                Statement::Token { token, value: stack[stack.len() - 1].value }
            }
            Symbol::Call(callee, _) => {
                let corner = self.form[callee].role.corner().and_then(|_| stack.pop());
                let slot = match corner {
                    Some(corner) => Slot { value: self.variables.fresh("v"), ..corner },
                    None => new_slot(self, stack),
                };
                stack.push(slot);
                Statement::Call { site, corner, value: slot.value }
            }
            Symbol::Skipped { empty, depth } => {
                let (start, slot) = (stack[stack.len() - depth as usize].start, new_slot(self, stack));
                stack.push(slot);
                Statement::Skipped { empty, start, value: slot.value }
            }
            Symbol::Reduce(reduce) => {
                let mut items = stack.split_off(stack.len() - reduce.arity as usize);
                let start = items.first().map_or_else(|| new_slot(self, stack).start, |first| first.start);
                items.rotate_right(reduce.skipped as usize);
                let value = match self.context.grammar.productions[reduce.production].build {
                    Build::Unit => self.variables.0.push((None, false)),
                    Build::Forward(Argument::Item(item)) => items[item].value,
                    _ => self.variables.fresh("v"),
                };
                stack.push(Slot { value, start });
                Statement::Reduce { reduce, items, result: Slot { value, start } }
            }
            Symbol::Bar { rank, is_nonassoc: true } => {
                let (family, height) = (number(rank.family.index()), number(rank.height.into()));
                Statement::Fixed(quote!(parser.bar(#family, #height);))
            }
            // The choice has tested the guard that starts one of its options.
            guard @ Symbol::Guard { .. } if site.index > 0 || self.context.machine.plans[site.owner].is_none() => {
                let condition = self.guard(guard).into_iter();
                Statement::Fixed(quote!(#(if !(#condition) { return None; })*))
            }
            Symbol::Guard { .. } | Symbol::Bar { .. } | Symbol::Goto(_) => return,
        };
        statements.push(statement);
    }

    fn write(&mut self, statement: Statement) -> TokenStream {
        match statement {
            Statement::Start(start) => self.declare_start(start).unwrap_or_default(),
            Statement::Token { token, value } => self.token(token, value),
            Statement::Call { site, corner, value } => self.call(site, corner, value),
            Statement::Skipped { empty, start, value } => {
                let (name, states) =
                    (self.context.function_name(self.output, empty), self.context.states(self.output).1);
                if self.output == Output::Tree {
                    return quote!(#name(parser)?;);
                }
                let start = self.variables.read(start);
                self.variables.bind(value, &quote!(parser.back_at(#start, |parser| #name(parser #states))?))
            }
            Statement::Reduce { reduce, items, result } if self.output == Output::Tree => {
                self.node(reduce, &items, result)
            }
            Statement::Reduce { reduce, items, result } => self.build(reduce, &items, result),
            Statement::Fixed(code) => code,
        }
    }

    fn token(&self, token: TokenId, value: Variable) -> TokenStream {
        let kind = self.context.kind(token);
        match self.variables.name_if_read(value) {
            _ if self.output == Output::Tree => quote!(parser.leaf::<{ #kind }>()?;),
            None => quote!(parser.token::<{ #kind }>()?;),
            Some(name) if self.context.grammar.tokens[token].has_payload => {
                let payload = payload_function(token);
                quote!(let #name = actions::#payload(parser.supplied::<{ #kind }, SuppliedToken<'input>>()?)?;)
            }
            Some(name) => quote!(let #name = parser.text::<{ #kind }>()?;),
        }
    }

    fn floor_argument(&self, floor: Floor) -> TokenStream {
        match floor {
            Floor::Open => quote!(0),
            Floor::Same => self.floor(),
            Floor::At(height) => TokenStream::from_iter([proc_macro2::TokenTree::from(number(height.into()))]),
        }
    }

    /// The statements around a call that tell a search where it returns to, if one may need to know.
    fn caller_frame(&self, site: Site, callee: NonterminalId) -> (TokenStream, TokenStream) {
        let machine = self.context.machine;
        match machine.tables.resumption(self.form, site).filter(|_| machine.layout.searching.contains(callee)) {
            Some(resume) => {
                let (resume, floor) = (number(resume as usize), self.floor());
                (quote!(parser.push_caller(#resume, #floor);), quote!(parser.pop_caller();))
            }
            None => Default::default(),
        }
    }

    fn call(&mut self, site: Site, corner: Option<Slot>, value: Variable) -> TokenStream {
        let Symbol::Call(callee, floor) = site.onward(self.form)[0] else { return TokenStream::new() };
        let layout = &self.context.machine.layout;
        let floor = layout.with_floor.contains(callee).then(|| self.floor_argument(floor)).into_iter();
        let corner = corner.map(|corner| {
            let value = if self.output == Output::Value { self.variables.read(corner.value) } else { quote!(()) };
            let start = self.variables.read(corner.start);
            quote!(, #value, #start)
        });
        let (name, states) = (self.context.function_name(self.output, callee), self.context.states(self.output).1);
        let call = quote!(#name(parser #(, #floor)* #corner #states)?);
        let call = if self.output == Output::Value { self.variables.bind(value, &call) } else { quote!(#call;) };
        let (push, pop) = self.caller_frame(site, callee);
        if self.function.calls[&site] != Call::Counted {
            return quote!(#push #call #pop);
        }
        let counter = number(layout.counters[&callee]);
        quote!(parser.enter::<#counter>()?; #push #call #pop parser.leave::<#counter>();)
    }

    fn pending_call(&mut self, site: Site, floor: Floor, stack: Vec<Slot>, start: Variable) -> TokenStream {
        let (push, pop) = self.caller_frame(site, self.root);
        let mut kept = stack.clone();
        kept.push(Slot { value: start, start });
        let descend = self.descend(self.floor_argument(floor), &kept, |writer, value| {
            let stack = stack.into_iter().chain([Slot { value, start }]).collect();
            let rest = writer.sequence(Site { index: site.index + 1, ..site }, stack);
            quote!(#pop #rest)
        });
        quote!(#push #descend)
    }

    fn node(&mut self, reduce: Reduce, items: &[Slot], result: Slot) -> TokenStream {
        let mut code = TokenStream::new();
        if reduce.skipped > 0 {
            let (mark, from) = (self.variables.read(result.start), self.variables.read(items[0].start));
            code.extend(quote!(parser.move_to_front(#mark, #from);));
        }
        let grammar = self.context.grammar;
        if let RuleKind::Written(_) = grammar.rules[grammar.productions[reduce.production].rule].kind {
            let (alternative, mark) = (number(reduce.production.index()), self.variables.read(result.start));
            code.extend(quote!(parser.node(#alternative, #mark);));
        }
        code
    }

    fn build(&mut self, reduce: Reduce, items: &[Slot], result: Slot) -> TokenStream {
        let is_read = self.variables.name_if_read(result.value).is_some();
        let states = self.context.states(self.output).1;
        let variables = &mut self.variables;
        let mut argument = |argument: &Argument| {
            let read =
                variables.read(if let Argument::Item(item) = argument { items[*item].value } else { result.start });
            match argument {
                Argument::Item(_) => read,
                Argument::Span => quote!(parser.span_from(#read)),
                Argument::Text => quote!(parser.text_from(#read)),
            }
        };
        let value = match &self.context.grammar.productions[reduce.production].build {
            Build::Forward(spanned @ (Argument::Span | Argument::Text)) if is_read => argument(spanned),
            Build::Unit | Build::Forward(_) => return TokenStream::new(),
            Build::Action { name, arguments, is_fallible, takes_state } => {
                let arguments: Vec<_> = arguments.iter().map(argument).collect();
                // Each state comes with a comma before it.
                let states = states.into_iter().skip(usize::from(arguments.is_empty())).filter(|_| *takes_state);
                let call = quote!(actions::#name(#(#arguments),* #(#states)*));
                let start = is_fallible.then(|| variables.read(result.start));
                start.map_or(call.clone(), |start| quote!(parser.check(#call, #start)?))
            }
        };
        self.variables.bind(result.value, &value)
    }
}
