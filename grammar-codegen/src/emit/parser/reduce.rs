//! What a reduction becomes: a call to an action, or a node.

use proc_macro2::TokenStream;
use quote::quote;

use super::Output;
use super::body::{Reduction, Twins};
use super::function::Printer;
use crate::model::{Argument, Build, ProductionId};

impl Printer<'_> {
    pub fn reduce(&self, reduction: &Reduction) -> TokenStream {
        if self.output == Output::Tree {
            self.node(reduction)
        } else if reduction.computes(self.emitter.grammar, &self.used) {
            self.bind(reduction.result.value, &self.computed(reduction))
        } else {
            TokenStream::new()
        }
    }

    /// The expression for the reduction's value.
    pub fn computed(&self, reduction: &Reduction) -> TokenStream {
        let grammar = self.emitter.grammar;
        let value = |&production| self.value(production, reduction);
        match reduction.twins.as_ref().filter(|_| reduction.differs_by_twin(grammar)) {
            Some(twins) => self.by_twin(twins, reduction.productions.iter().map(value).collect()),
            None => value(&reduction.productions[0]),
        }
    }

    /// The one of `values` that belongs to the token that was read.
    pub fn by_twin(&self, twins: &Twins, mut values: Vec<TokenStream>) -> TokenStream {
        let last = values.pop();
        let patterns = twins.tokens.iter().map(|&token| self.next_token_pattern(&self.form.looks.of(token), None));
        let which = self.read(twins.which);
        quote!(match #which { #(#patterns => #values,)* _ => #last })
    }

    fn node(&self, reduction: &Reduction) -> TokenStream {
        let (mark, mut code) = (self.read(reduction.result.start), TokenStream::new());
        if reduction.has_skipped {
            let from = self.read(reduction.items[0].start);
            code.extend(quote!(parser.move_to_front(#mark, #from);));
        }
        if reduction.makes_node(self.emitter.grammar) {
            let mut alternatives = Vec::from_iter(reduction.productions.iter().map(|&it| self.emitter.alternative(it)));
            let alternative = match &reduction.twins {
                Some(twins) => self.by_twin(twins, alternatives),
                None => alternatives.swap_remove(0),
            };
            let node = self.method("node");
            code.extend(quote!(parser.#node(#alternative, #mark);));
        }
        code
    }

    fn value(&self, production: ProductionId, reduction: &Reduction) -> TokenStream {
        let (name, arguments, is_fallible, takes_state) = match &self.emitter.grammar.productions[production].build {
            Build::Unit => return quote!(()),
            Build::Forward(argument) => return self.argument(*argument, reduction),
            Build::Action { name, arguments, is_fallible, takes_state } => (name, arguments, is_fallible, takes_state),
        };
        let arguments = arguments.iter().map(|&argument| self.argument(argument, reduction));
        let states = self.emitter.state_names(self.output).filter(|_| *takes_state);
        let action = self.emitter.boxing.action(production, name);
        let call = quote!(#action(#(#arguments,)* #(#states,)*));
        if !is_fallible {
            return call;
        }
        let start = self.read(reduction.result.start);
        quote!(parser.check(#call, #start)?)
    }

    fn argument(&self, argument: Argument, reduction: &Reduction) -> TokenStream {
        let start = self.read(reduction.result.start);
        match argument {
            Argument::Item(item) => self.read(reduction.items[item].value),
            Argument::Span => quote!(parser.span_from(#start)),
            Argument::Text => quote!(parser.text_from(#start)),
        }
    }
}
