//! What a reduce mark becomes: a call to an action, or a node.

use proc_macro2::TokenStream;
use quote::quote;

use super::function::Writer;
use super::sequence::{Operator, Slot};
use super::{Output, number};
use crate::form::{Reduce, Site, Symbol};
use crate::model::{Argument, Build};
use crate::schema::node_code;

impl Writer<'_> {
    /// The mark at `site`, and the same mark of each twin of its option.
    pub fn marks(&self, site: Site, operator: Option<&Operator>) -> Vec<Reduce> {
        let mark = |&option: &usize| match self.form[site.owner].options[option][site.index] {
            Symbol::Reduce(reduce) => Some(reduce),
            _ => None,
        };
        let mut marks: Vec<_> = operator.map_or(&[site.option][..], |it| &it.options).iter().filter_map(mark).collect();
        if marks.iter().all(|mark| *mark == marks[0]) {
            marks.truncate(1);
        }
        marks
    }

    /// `items` are in their written order.
    pub fn reduce(&mut self, site: Site, operator: Option<&Operator>, items: &[Slot], result: Slot) -> TokenStream {
        if self.output == Output::Tree {
            return self.node(&self.marks(site, operator), operator, items, result);
        }
        let value = self.built(site, operator, items, result);
        value.map(|value| self.variables.bind(result.value, &value)).unwrap_or_default()
    }

    /// The expression for the mark's value, unless there is nothing to compute.
    pub fn built(
        &mut self,
        site: Site,
        operator: Option<&Operator>,
        items: &[Slot],
        result: Slot,
    ) -> Option<TokenStream> {
        let (marks, productions) = (self.marks(site, operator), &self.context.grammar.productions);
        let builds: Vec<_> = marks.iter().map(|mark| &productions[mark.production].build).collect();
        let is_needed = match builds[..] {
            [Build::Unit | Build::Forward(Argument::Item(_))] => false,
            _ if builds.iter().any(|build| matches!(build, Build::Action { .. })) => true,
            _ => self.variables.name_if_read(result.value).is_some(),
        };
        if !is_needed {
            return None;
        }
        let values = builds.into_iter().map(|build| self.value(build, items, result)).collect();
        Some(self.by_operator(operator, values))
    }

    /// The one of `values` that belongs to the operator that was read.
    pub fn by_operator(&mut self, operator: Option<&Operator>, mut values: Vec<TokenStream>) -> TokenStream {
        let last = values.pop().unwrap_or_default();
        let Some(operator) = operator.filter(|_| !values.is_empty()) else { return last };
        let patterns = operator.tokens.iter().map(|&token| self.first_pattern(&[token])).collect::<Vec<_>>();
        let variable = self.variables.read(operator.variable);
        quote!(match #variable { #(#patterns => #values,)* _ => #last })
    }

    fn node(&mut self, marks: &[Reduce], operator: Option<&Operator>, items: &[Slot], result: Slot) -> TokenStream {
        let (grammar, mut code) = (self.context.grammar, TokenStream::new());
        if marks[0].skipped > 0 {
            let (mark, from) = (self.variables.read(result.start), self.variables.read(items[0].start));
            code.extend(quote!(parser.move_to_front(#mark, #from);));
        }
        let codes = marks.iter().map(|mark| node_code(grammar, mark.production).map(|code| number(code as usize)));
        if let Some(alternatives) = codes.collect() {
            let (alternative, mark) = (self.by_operator(operator, alternatives), self.variables.read(result.start));
            code.extend(quote!(parser.node(#alternative, #mark);));
        }
        code
    }

    fn value(&mut self, build: &Build, items: &[Slot], result: Slot) -> TokenStream {
        let (name, arguments, is_fallible, takes_state) = match build {
            Build::Unit => return quote!(()),
            Build::Forward(argument) => return self.argument(*argument, items, result),
            Build::Action { name, arguments, is_fallible, takes_state } => (name, arguments, is_fallible, takes_state),
        };
        let arguments: Vec<_> = arguments.iter().map(|&argument| self.argument(argument, items, result)).collect();
        let states = self.context.state_names(self.output).filter(|_| *takes_state);
        let call = quote!(actions::#name(#(#arguments,)* #(#states,)*));
        if !is_fallible {
            return call;
        }
        let start = self.variables.read(result.start);
        quote!(parser.check(#call, #start)?)
    }

    fn argument(&mut self, argument: Argument, items: &[Slot], result: Slot) -> TokenStream {
        if let Argument::Item(item) = argument {
            return self.variables.read(items[item].value);
        }
        let start = self.variables.read(result.start);
        if argument == Argument::Span { quote!(parser.span_from(#start)) } else { quote!(parser.text_from(#start)) }
    }
}
