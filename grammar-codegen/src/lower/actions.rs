//! How each alternative gets its value.
//!
//! Wherever the user's types have to agree, they meet in an action, so that rustc reports a mismatch once, at the
//! user's tokens, and never inside the parser.

use proc_macro2::{Ident, Span};
use quote::format_ident;

use super::expand::Expander;
use super::helpers::Host;
use super::terms::{Sequence, Term};
use super::types::TypeId;
use crate::ids::Id;
use crate::model::{Argument, Build, Item, RuleId, RuleKind};
use crate::syntax::Code;
use crate::syntax::ast::{Alternative, Binding, ExpressionKind, Type};

/// A function that makes the value of an alternative.
pub struct Action {
    pub name: Ident,
    /// The written rule that it is a part of.
    pub owner: RuleId,
    pub inputs: Vec<Input>,
    pub ty: TypeId,
    /// What settles that type: the rule's declaration of it, or the group whose first alternative has it.
    pub type_span: Span,
    pub body: Body,
    pub span: Span,
}

/// A value that an action is made from.
pub struct Input {
    /// `None` unless the user names it.
    pub binding: Option<Binding>,
    pub ty: TypeId,
    /// `None` for `()`, which is no item and so is not passed.
    pub argument: Option<Argument>,
    pub span: Span,
}

/// What an action does with its inputs.
pub enum Body {
    /// The user's code, and for each state whether that might use it.
    Block {
        code: Code,
        is_fallible: bool,
        uses_state: Vec<bool>,
    },
    /// The only input, or a tuple of them.
    Operands,
    Some,
    None,
    /// A `Vec` of the inputs.
    List,
    /// The first input with the second pushed on.
    Append,
}

impl Expander<'_> {
    pub fn user_action(
        &mut self,
        host: Host,
        alternative: &Alternative,
        block: &Code,
        sequence: &Sequence,
        items: &[Option<Item>],
    ) -> Build {
        let mut inputs = Vec::new();
        for (index, (item, element)) in alternative.items.iter().zip(&sequence.elements).enumerate() {
            let binding = item.binding.clone();
            if element.is_operand {
                inputs.push(Input { binding, ..self.input(&element.term, items, index) });
            } else if binding.is_some() && matches!(item.expression.kind, ExpressionKind::Span) {
                inputs.push(Input {
                    binding,
                    ty: TypeId::range(),
                    argument: Some(Argument::Span),
                    span: element.term.span,
                });
            }
        }
        let is_bound = |name: &str| inputs.iter().flat_map(|input| &input.binding).any(|it| it.name.text == name);
        let uses = |name: &str| block.may_use(name) && !is_bound(name);
        let uses_state = self.module.states.iter().map(|state| uses(&state.name.text)).collect();
        let body = Body::Block { code: block.clone(), is_fallible: block.may_leave(), uses_state };
        self.build(host, inputs, body, block.span)
    }

    pub fn default_value(&mut self, host: Host, sequence: &Sequence, items: &[Option<Item>]) -> Build {
        if sequence.is_broken {
            return Build::Unit;
        }
        let operands = sequence.elements.iter().enumerate().filter(|(_, element)| element.is_operand);
        let mut inputs = Vec::from_iter(operands.map(|(index, element)| self.input(&element.term, items, index)));
        if inputs.is_empty() {
            inputs.push(Input {
                binding: None,
                ty: TypeId::text(),
                argument: Some(Argument::Text),
                span: sequence.span,
            });
        }
        self.build(host, inputs, Body::Operands, sequence.span)
    }

    /// The value of `term`, which became `items[index]`.
    pub fn input(&mut self, term: &Term, items: &[Option<Item>], index: usize) -> Input {
        let argument = items[index].map(|_| Argument::Item(items[..index].iter().flatten().count()));
        Input { binding: None, ty: self.shapes.ty(term, &mut self.types), argument, span: term.span }
    }

    pub fn build(&mut self, host: Host, inputs: Vec<Input>, body: Body, span: Span) -> Build {
        let ty = self.rule_types[host.rule];
        let (is_fallible, takes_state) = match (&body, &inputs[..]) {
            (Body::Operands, [only]) if only.ty == ty => return only.argument.map_or(Build::Unit, Build::Forward),
            (Body::Block { is_fallible, uses_state, .. }, _) => (*is_fallible, uses_state.contains(&true)),
            _ => (false, false),
        };
        let name = action_name(&self.rules[host.owner].name, self.actions.len());
        let arguments = inputs.iter().filter_map(|input| input.argument).collect();
        let type_span = self.type_span(host.rule);
        self.actions.push(Action { name: name.clone(), owner: host.owner, inputs, ty, type_span, body, span });
        Build::Action { name, arguments, is_fallible, takes_state }
    }

    fn type_span(&self, rule: RuleId) -> Span {
        if let RuleKind::Written(definition) = self.rules[rule].kind
            && let Type::Written(ty) = &self.module.rules[definition.index()].ty
        {
            return ty.span;
        }
        self.rules[rule].span
    }
}

/// A snake-case name that tells a reader of the expansion, or of a backtrace, which rule the action is from.
fn action_name(rule: &str, number: usize) -> Ident {
    let template = rule.split('<').next().unwrap_or(rule);
    let words = template.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let words = String::from_iter(words.map(|word| word.to_ascii_lowercase() + "_"));
    format_ident!("build_{words}{number}")
}
