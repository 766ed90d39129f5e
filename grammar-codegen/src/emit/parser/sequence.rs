//! The statements of one option.
//!
//! The stack of values exists only here, as a stack of variables. An option's symbols are first followed forwards, and
//! then written backwards, when it is known which variables are read: no text is sliced and no position noted in vain.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::function::Writer;
use super::{Output, number, twins};
use crate::emit::payload_function;
use crate::form::{Floor, NonterminalId, Role, Site, Symbol};
use crate::ids::{Id, IdVec, define_id};
use crate::model::{Argument, Build, TokenId};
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
    pub fn bind(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        self.name_if_read(variable).map_or(quote!(let _ = #expression;), |name| quote!(let #name = #expression;))
    }

    /// The same for an expression that may fail. With `?`, a debug build's frame would hold two more copies of the value.
    pub fn bind_some(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        let pattern = self.name_if_read(variable).map_or(quote!(_), |name| quote!(#name));
        quote!(let Some(#pattern) = #expression else { return None };)
    }
}

/// The first token of some twin options, which tells whose marks apply.
pub(super) struct Operator {
    pub options: Vec<usize>,
    /// Each option's token.
    pub tokens: Vec<TokenId>,
    /// Holds the one that was read.
    pub variable: Variable,
}

/// A symbol with the variables that it takes and gives.
enum Statement {
    /// Notes where the next value starts.
    Start(Variable),
    Token {
        site: Site,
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
        site: Site,
        items: Vec<Slot>,
        result: Slot,
    },
    Fixed(TokenStream),
}

impl Writer<'_> {
    /// The code for one option of `id`, or for several twins.
    pub fn options(&mut self, id: NonterminalId, options: &[usize], stack: Vec<Slot>) -> TokenStream {
        let token = |&option: &usize| Some(twins::first_token(&self.form[id].options[option])?.1);
        let tokens = options.iter().filter_map(token).collect();
        let operator = (options.len() > 1).then(|| Operator {
            options: options.to_vec(),
            tokens,
            variable: self.variables.fresh("operator"),
        });
        self.sequence(Site { owner: id, option: options[0], index: 0 }, operator.as_ref(), stack)
    }

    /// The code from `site` to the end of its option.
    fn sequence(&mut self, site: Site, operator: Option<&Operator>, mut stack: Vec<Slot>) -> TokenStream {
        let (mut statements, mut end) = (Vec::new(), None);
        for (offset, &symbol) in site.onward(self.form).iter().enumerate() {
            let site = Site { index: site.index + offset, ..site };
            match symbol {
                Symbol::Goto(next) => end = Some(self.goto(next, std::mem::take(&mut stack))),
                Symbol::Call(_, floor) if self.function.calls[&site] == Call::Pending => {
                    let start = self.start_at(&stack);
                    statements.push(Statement::Start(start));
                    end = Some(self.pending_call(site, operator, floor, std::mem::take(&mut stack), start));
                    break;
                }
                _ => self.follow(site, operator, &mut stack, &mut statements),
            }
        }
        let mut end = end.unwrap_or_else(|| self.finish(stack));
        // A value that is only handed on needs no variable.
        if let Some(Statement::Reduce { site, items, result }) = statements.last()
            && self.variables.name_if_read(result.value).is_some_and(|name| is_just(&end, &name))
            && let Some(value) = self.built(*site, operator, items, *result)
        {
            end = value;
            statements.pop();
        }
        let backwards: Vec<_> = statements.into_iter().rev().map(|statement| self.write(statement, operator)).collect();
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

    fn follow(
        &mut self,
        site: Site,
        operator: Option<&Operator>,
        stack: &mut Vec<Slot>,
        statements: &mut Vec<Statement>,
    ) {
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
                Statement::Token { site, token, value: stack[stack.len() - 1].value }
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
                    _ if self.marks(site, operator).len() > 1 => self.variables.fresh("v"),
                    Build::Unit => self.variables.0.push((None, false)),
                    Build::Forward(Argument::Item(item)) => items[item].value,
                    _ => self.variables.fresh("v"),
                };
                stack.push(Slot { value, start });
                Statement::Reduce { site, items, result: Slot { value, start } }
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

    fn write(&mut self, statement: Statement, operator: Option<&Operator>) -> TokenStream {
        match statement {
            Statement::Start(start) => self.declare_start(start).unwrap_or_default(),
            Statement::Token { site, token, value } => {
                let first = twins::first_token(&self.form[site.owner].options[site.option]);
                match operator.filter(|_| first.is_some_and(|(index, _)| index == site.index)) {
                    Some(operator) => self.operator(operator, value),
                    None => self.token(token, value),
                }
            }
            Statement::Call { site, corner, value } => self.call(site, corner, value),
            Statement::Skipped { empty, start, value } => {
                let (name, states) =
                    (self.context.function_name(self.output, empty), self.context.states(self.output).1);
                if self.output == Output::Tree {
                    return quote!(#name(parser)?;);
                }
                let start = self.variables.read(start);
                self.variables.bind_some(value, &quote!(parser.back_at(#start, |parser| #name(parser #states))))
            }
            Statement::Reduce { site, items, result } => self.reduce(site, operator, &items, result),
            Statement::Fixed(code) => code,
        }
    }

    fn token(&self, token: TokenId, value: Variable) -> TokenStream {
        let kind = self.context.kind(token);
        match self.variables.name_if_read(value) {
            _ if self.output == Output::Tree => quote!(parser.leaf::<{ #kind }>()?;),
            None => quote!(parser.token::<{ #kind }>()?;),
            Some(_) if self.context.grammar.tokens[token].has_payload => {
                let (payload, take) =
                    (payload_function(token), quote!(parser.supplied::<{ #kind }, SuppliedToken<'input>>()));
                self.variables.bind_some(value, &quote!(#take.and_then(actions::#payload)))
            }
            Some(_) => self.variables.bind_some(value, &quote!(parser.text::<{ #kind }>())),
        }
    }

    /// Reads the token that the choice has seen to be one of the operator's.
    fn operator(&mut self, operator: &Operator, value: Variable) -> TokenStream {
        let read = match self.variables.name_if_read(value) {
            _ if self.output == Output::Tree => {
                let kind =
                    self.by_operator(Some(operator), operator.tokens.iter().map(|&it| self.context.kind(it)).collect());
                quote!(parser.any_leaf(#kind);)
            }
            None => quote!(parser.any_token();),
            Some(_) => self.variables.bind_some(value, &quote!(parser.any_text())),
        };
        let (name, peek) = (self.variables.name_if_read(operator.variable).into_iter(), self.peek());
        quote!(#(let #name = #peek;)* #read)
    }

    fn floor_argument(&self, floor: Floor) -> TokenStream {
        match floor {
            Floor::Open => quote!(0),
            Floor::Same => self.floor(),
            Floor::At(height) => number(height.into()),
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
        let call = quote!(#name(parser #(, #floor)* #corner #states));
        let call = if self.output == Output::Value { self.variables.bind_some(value, &call) } else { quote!(#call?;) };
        let (push, pop) = self.caller_frame(site, callee);
        let Call::Counted(counter) = self.function.calls[&site] else { return quote!(#push #call #pop) };
        let counter = number(counter);
        quote!(parser.enter::<#counter>()?; #push #call #pop parser.leave::<#counter>();)
    }

    fn pending_call(
        &mut self,
        site: Site,
        operator: Option<&Operator>,
        floor: Floor,
        stack: Vec<Slot>,
        start: Variable,
    ) -> TokenStream {
        let (push, pop) = self.caller_frame(site, self.root);
        let slots = stack.iter().flat_map(|slot| [slot.value, slot.start]);
        let kept = slots.chain([start]).chain(operator.map(|operator| operator.variable)).collect();
        let descend = self.descend(self.floor_argument(floor), kept, |writer, value| {
            let stack = stack.into_iter().chain([Slot { value, start }]).collect();
            let rest = writer.sequence(Site { index: site.index + 1, ..site }, operator, stack);
            quote!(#pop #rest)
        });
        quote!(#push #descend)
    }
}

fn is_just(code: &TokenStream, name: &Ident) -> bool {
    let mut tokens = code.clone().into_iter();
    matches!((tokens.next(), tokens.next()), (Some(TokenTree::Ident(only)), None) if only == *name)
}
