//! The value that a kernel returns: which alternative is complete, and those of its items that the kernel has read.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Block, Variable};
use super::function::Printer;
use super::names::{self, Names};
use super::usage::taken_at_exit;
use super::{Emitter, Output};
use crate::form::{ExitId, NonterminalId};
use crate::model::Item;

/// The enum of each kernel. It is generic, since a tree and a typed parse hand over different things.
pub(super) fn declarations(emitter: &Emitter) -> TokenStream {
    let kernels = emitter.function_names.keys().filter(|id| emitter.machine.form.kernel_exits.contains_key(id));
    let declaration = |&kernel: &NonterminalId| {
        let (name, variants) = (type_name(emitter, kernel), variants(emitter, kernel));
        let parameters = Vec::from_iter((0..variants.len()).map(|index| format_ident!("T{index}")));
        quote!(enum #name<#(#parameters),*> { #(#variants(#parameters)),* })
    };
    kernels.map(declaration).collect()
}

pub(super) fn result_type(emitter: &Emitter, output: Output, kernel: NonterminalId) -> TokenStream {
    let (grammar, form) = (emitter.grammar, &emitter.machine.form);
    let payload = |&exit: &ExitId| {
        let exit = &form.exits[exit];
        let items = &grammar.productions[exit.reduce.production].items;
        let handed = items[items.len() - exit.values as usize..].iter().zip(taken_at_exit(grammar, output, exit));
        let types = handed.filter(|(_, is_taken)| *is_taken).map(|(item, _)| match *item {
            Item::Rule(rule) => emitter.value_type(output, rule),
            Item::Token(token) => emitter.token_type(token),
        });
        quote!((#(#types,)*))
    };
    let (name, payloads) = (type_name(emitter, kernel), form.kernel_exits[&kernel].iter().map(payload));
    quote!(#name<#(#payloads),*>)
}

fn type_name(emitter: &Emitter, kernel: NonterminalId) -> Ident {
    format_ident!("Exit_{}", emitter.function_names[&kernel])
}

fn variants(emitter: &Emitter, kernel: NonterminalId) -> Vec<Ident> {
    let (form, mut names) = (&emitter.machine.form, Names::default());
    let name = |&exit: &ExitId| names.distinct(&names::variant(emitter.grammar, form.exits[exit].reduce.production));
    form.kernel_exits[&kernel].iter().map(name).collect()
}

impl Printer<'_> {
    /// The value for `exit`, as an expression or a pattern. `field` gives the same for each of `values`.
    pub fn exit(
        &self,
        kernel: NonterminalId,
        exit: ExitId,
        values: &[Variable],
        field: fn(&Self, Variable) -> TokenStream,
    ) -> TokenStream {
        let exit = &self.form.exits[exit];
        let (name, variant) = (type_name(self.emitter, kernel), &variants(self.emitter, kernel)[exit.index]);
        let taken =
            values.iter().zip(taken_at_exit(self.emitter.grammar, self.output, exit)).filter(|(_, is_taken)| *is_taken);
        let fields = taken.map(|(&value, _)| field(self, value));
        quote!(#name::#variant((#(#fields,)*)))
    }

    /// The pattern or the expression needs the whole type where no other exit gives it.
    pub fn typed_exit(&self, kernel: NonterminalId) -> TokenStream {
        result_type(self.emitter, self.output, kernel)
    }

    pub fn dispatch(&self, kernel: NonterminalId, result: Variable, arms: &[(Vec<Variable>, Block)]) -> TokenStream {
        let arms = self.form.kernel_exits[&kernel].iter().zip(arms).map(|(&exit, (values, block))| {
            let (pattern, block) = (self.exit(kernel, exit, values, Self::pattern), self.block(block));
            quote!(#pattern => { #block })
        });
        let result = self.read(result);
        quote!(match #result { #(#arms)* })
    }
}
