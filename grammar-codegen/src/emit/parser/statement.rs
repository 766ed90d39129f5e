//! Prints the statements that read tokens and make calls.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::body::{Slot, Statement, Twins, Variable};
use super::function::Printer;
use super::{Output, number};
use crate::form::{Context, Site, Symbol};
use crate::model::TokenId;
use crate::program::layout::Call;

impl Printer<'_> {
    pub fn statement(&self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Start(start) if !self.used.contains(*start) => TokenStream::new(),
            Statement::Start(start) if self.output == Output::Tree => self.bind(*start, &quote!(parser.mark())),
            Statement::Start(start) => self.bind(*start, &quote!(parser.position())),
            Statement::Token { token, value } => self.token(*token, *value),
            Statement::Twins { twins, value } => self.twins(twins, *value),
            Statement::EndOfInput => {
                let end = self.emitter.kind(TokenId::end());
                quote!(parser.token::<{ #end }>()?;)
            }
            Statement::Test(set) if self.form.token_sets[*set].is_empty() => quote!(None::<()>?;),
            Statement::Test(set) => {
                let (next, tokens) = (self.peek(), &self.form.token_sets[*set]);
                let holds = self.next_token_pattern(tokens, None);
                quote!(match #next { #holds => {} _ => return None })
            }
            Statement::Call { site, corner, value } => self.call(*site, *corner, *value),
            Statement::Skipped { empty, start, value } => {
                let (name, states) =
                    (self.emitter.function_name(self.output, *empty), self.emitter.states(self.output).1);
                let context = (self.emitter.machine.plans.context_counts[*empty] > 1).then(|| quote!(, 0));
                let check = self.emitter.stack_check(self.output, *empty);
                if self.output == Output::Tree {
                    return quote!(#check #name(parser #context)?;);
                }
                let start = self.read(*start);
                let call = quote!(parser.back_at(#start, |parser| #name(parser #context #states)));
                let call = self.bind_some(*value, &call);
                quote!(#check #call)
            }
            Statement::Reduce(reduction) => self.reduce(reduction),
            Statement::Exit { kernel, exit, values, result } => {
                let (result, ty) = (self.pattern(*result), self.typed_exit(*kernel));
                let value = self.exit(*kernel, *exit, values, Self::read);
                quote!(let #result: #ty = #value;)
            }
        }
    }

    /// A statement that evaluates `expression`, into `variable` if that is read.
    pub fn bind(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        let pattern = self.pattern(variable);
        quote!(let #pattern = #expression;)
    }

    /// The same for an expression that may fail. With `?`, a debug build's frame would hold two more copies of the value.
    fn bind_some(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        if !self.used.contains(variable) {
            return quote!(#expression?;);
        }
        let pattern = self.pattern(variable);
        quote!(let Some(#pattern) = #expression else { return None };)
    }

    fn token(&self, token: TokenId, value: Variable) -> TokenStream {
        let kind = self.emitter.kind(token);
        if self.output == Output::Tree {
            let leaf = self.method("leaf");
            quote!(parser.#leaf::<{ #kind }>()?;)
        } else if !self.used.contains(value) {
            let token = self.method("token");
            quote!(parser.#token::<{ #kind }>()?;)
        } else if self.emitter.grammar.tokens[token].has_payload {
            let payload = self.emitter.boxing.payload(token);
            self.bind_some(value, &quote!(parser.supplied::<{ #kind }, SuppliedToken<'input>>().and_then(#payload)))
        } else {
            self.bind_some(value, &quote!(parser.text::<{ #kind }>()))
        }
    }

    /// The name of a method of the parser that has an inlined and a called form.
    pub fn method(&self, name: &str) -> Ident {
        format_ident!("{name}{}", if self.emitter.machine.layout.is_large { "_by_call" } else { "" })
    }

    fn twins(&self, twins: &Twins, value: Variable) -> TokenStream {
        let which = self.used.contains(twins.which).then(|| self.bind(twins.which, &self.peek()));
        let read = if self.output == Output::Tree {
            let kinds = twins.tokens.iter().map(|&token| self.emitter.kind(token)).collect();
            // A parser that goes by bytes has seen only the token's byte, and a look may have flags.
            let kind = if self.emitter.first_bytes.is_some() || self.form.looks.flags() != 0 {
                self.by_twin(twins, kinds)
            } else {
                self.read(twins.which)
            };
            quote!(parser.any_leaf(#kind);)
        } else if self.used.contains(value) {
            self.bind_some(value, &quote!(parser.any_text()))
        } else {
            quote!(parser.any_token();)
        };
        quote!(#which #read)
    }

    /// The context for the callee of the call at `site`, if that takes one.
    pub fn passed_context(&self, site: Site) -> Option<TokenStream> {
        let Symbol::Call(callee, context) = site.symbol(self.form) else { return None };
        (self.emitter.machine.plans.context_counts[callee] > 1).then(|| match context {
            Context::Fixed(fixed) => number(fixed.into()),
            Context::Same => quote!(context),
            Context::Mapped(map) => {
                let numbers = self.form.context_maps[map].iter().map(|&it| Literal::u16_unsuffixed(it));
                quote!(rt::context_for(&[#(#numbers),*], context))
            }
        })
    }

    /// The statements before and after a call that tell a search where it returns to, if one may need to know.
    pub fn caller_frame(&self, site: Site) -> (TokenStream, TokenStream) {
        let machine = self.emitter.machine;
        let may_search =
            site.symbol(self.form).callee().is_some_and(|callee| machine.layout.searching.contains(callee));
        let Some(resume) = machine.tables.resumption(self.form, &machine.plans, site).filter(|_| may_search) else {
            return Default::default();
        };
        let resume = self.emitter.table_state(site.owner, resume);
        let context = if machine.plans.context_counts[site.owner] > 1 { self.own_context() } else { quote!(0) };
        let push = self.method("push_caller");
        (quote!(parser.#push(#resume, #context);), quote!(parser.pop_caller();))
    }

    fn call(&self, site: Site, corner: Option<Slot>, value: Variable) -> TokenStream {
        let callee = site.symbol(self.form).callee().expect("the site is a call's");
        let context = self.passed_context(site).into_iter();
        let corner = corner.map(|corner| {
            let value = if self.output == Output::Value { self.read(corner.value) } else { quote!(()) };
            let start = self.read(corner.start);
            quote!(, #value, #start)
        });
        let (name, states) = (self.emitter.function_name(self.output, callee), self.emitter.states(self.output).1);
        let call = self.bind_some(value, &quote!(#name(parser #(, #context)* #corner #states)));
        let check = self.emitter.stack_check(self.output, callee);
        let (push, pop) = self.caller_frame(site);
        let Call::Counted(counter) = self.function.calls[&site] else { return quote!(#check #push #call #pop) };
        let counter = self.emitter.counter(counter);
        quote!(#check parser.enter::<#counter>()?; #push #call #pop parser.leave::<#counter>();)
    }
}
