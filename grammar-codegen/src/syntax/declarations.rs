//! The items that start with a keyword.

use proc_macro2::Delimiter;
use quote::quote;

use super::ast::{Definition, Label, Level, Module, Payload, RustAttributes, State, Terminal, Type};
use super::attributes::Attribute;
use super::boundaries::Keyword;
use super::cursor::Cursor;
use super::{Code, Parsed, Parser};
use crate::diagnostics::{ContextMistake, Diagnostic, Expected, Place, SyntaxMistake};
use crate::model::Associativity;

/// Each of these starts at its keyword, and stops before its `;`.
impl Parser<'_> {
    pub(super) fn import(&mut self, attributes: Vec<Attribute>, module: &mut Module) -> Parsed<()> {
        let RustAttributes { lints, others, .. } = self.rust_attributes(attributes, Place::Use);
        let keyword = self.cursor.take(1);
        let tree = self.cursor.code(Expected::Path, |_| false)?;
        // The enclosing module's names are in sight already.
        if quote!(#tree).to_string().replace(' ', "") != "super::*" {
            module.imports.push(Code::new(quote!(#lints #others #keyword #tree), tree.span));
        }
        Ok(())
    }

    pub(super) fn skip(&mut self, attributes: Vec<Attribute>, is_supplied: bool, module: &mut Module) -> Parsed<()> {
        let attributes = self.token_attributes(attributes);
        if let Some(span) = attributes.contextual {
            self.diagnostics.push(Diagnostic::new(span, ContextMistake::ContextualSkip));
        }
        let span = self.cursor.span();
        if attributes.description.is_some() {
            self.report(span, SyntaxMistake::LabelOnSkip);
        }
        self.cursor.advance(1);
        let skip_name = self.cursor.is_rule_head(0).then(|| self.definition_name()).transpose()?;
        let definition = match skip_name {
            _ if is_supplied => Err(Diagnostic::new(span, SyntaxMistake::SkipWithSuppliedTokens)),
            Some(_) => self.equals_sign().and_then(|()| self.text_definition()),
            None => self.text_definition(),
        };
        let (mut definition, outcome) = or_broken(definition);
        if let Definition::Text { not_before, .. } = &mut definition
            && let Some(text) = not_before.take()
        {
            self.diagnostics.push(Diagnostic::new(text.span, ContextMistake::TestAfterSkip));
        }
        module.terminals.push(Terminal { skip_name, ..Terminal::new(attributes.rust, None, definition) });
        outcome
    }

    pub(super) fn token(&mut self, attributes: Vec<Attribute>, is_supplied: bool, module: &mut Module) -> Parsed<()> {
        let attributes = self.token_attributes(attributes);
        if let Some(span) = attributes.contextual.filter(|_| is_supplied) {
            self.diagnostics.push(Diagnostic::new(span, ContextMistake::ContextualWithSuppliedTokens));
        }
        self.cursor.advance(1);
        let label = if self.cursor.is_name(0) { Label::Name(self.definition_name()?) } else { self.cursor.label()? };
        let definition = match label {
            _ if is_supplied => self.supplied_definition(),
            Label::Literal(_) => return Err(Diagnostic::new(label.span(), SyntaxMistake::NeedsSuppliedTokens)),
            _ if self.cursor.is(0, "->") => Err(Diagnostic::new(self.cursor.span(), SyntaxMistake::TypedToken)),
            _ => self.equals_sign().and_then(|()| self.text_definition()),
        };
        let (definition, outcome) = or_broken(definition);
        let (is_contextual, description) = (attributes.contextual.is_some(), attributes.description);
        module.terminals.push(Terminal {
            is_contextual,
            description,
            ..Terminal::new(attributes.rust, Some(label), definition)
        });
        outcome
    }

    fn text_definition(&mut self) -> Parsed<Definition> {
        let text = self.cursor.text()?;
        let not_before = self.cursor.eat("!").then(|| self.cursor.text()).transpose()?;
        if self.cursor.is(0, "&") || self.cursor.is(0, "!") {
            return Err(Diagnostic::new(self.cursor.span(), ContextMistake::OtherTestAfterToken));
        }
        let finisher = self.cursor.eat("=>").then(|| self.cursor.code(Expected::Function, |_| false)).transpose()?;
        Ok(Definition::Text { text, not_before, finisher })
    }

    fn supplied_definition(&mut self) -> Parsed<Definition> {
        let ty = self.cursor.eat("->").then(|| self.cursor.ty()).transpose()?;
        self.equals_sign()?;
        if self.cursor.is_raw_string(0) {
            return Err(Diagnostic::new(self.cursor.span(), SyntaxMistake::RegexWithSuppliedTokens));
        }
        let is_at_block = |cursor: &Cursor| {
            let is_last = cursor.is(1, ";") || cursor.peek(1).is_none() || cursor.starts_item(1);
            ty.is_some() && cursor.is_group(0, Delimiter::Brace) && is_last
        };
        let pattern = self.cursor.code(Expected::Pattern, |cursor| cursor.is_word(0, "if") || is_at_block(cursor))?;
        let guard = self.cursor.eat_word("if").then(|| self.cursor.code(Expected::Guard, is_at_block)).transpose()?;
        let payload = match ty {
            Some(ty) => {
                Some(Payload { ty, block: self.cursor.block().ok_or_else(|| self.cursor.expected(Expected::Payload))? })
            }
            None => None,
        };
        Ok(Definition::Supplied { pattern, guard, payload })
    }

    pub(super) fn token_type(&mut self, attributes: Vec<Attribute>, module: &mut Module) -> Parsed<()> {
        self.rust_attributes(attributes, Place::OtherDeclaration);
        let span = self.cursor.span();
        self.cursor.advance(1);
        if module.token_type.is_some() {
            return Err(Diagnostic::new(span, SyntaxMistake::SecondTokenType));
        }
        module.token_type = Some(self.cursor.ty()?);
        if let Some(span) = module.attributes.ignore_case.take() {
            self.report(span, SyntaxMistake::IgnoreCaseWithSuppliedTokens);
        }
        Ok(())
    }

    pub(super) fn state(&mut self, attributes: Vec<Attribute>, module: &mut Module) -> Parsed<()> {
        self.rust_attributes(attributes, Place::OtherDeclaration);
        self.cursor.advance(1);
        let name = self.definition_name()?;
        if module.states.iter().any(|state| state.name.text == name.text) {
            return Err(Diagnostic::new(name.span, SyntaxMistake::RepeatedState(name.text)));
        }
        let ty = if self.cursor.eat(":") { self.cursor.ty() } else { Err(self.cursor.expected(Expected::StateType)) };
        let (ty, outcome) = match ty {
            Ok(ty) => (Type::Written(ty), Ok(())),
            Err(diagnostic) => (Type::Broken, Err(diagnostic)),
        };
        module.states.push(State { name, ty });
        outcome
    }

    pub(super) fn level(
        &mut self,
        attributes: Vec<Attribute>,
        associativity: Associativity,
        module: &mut Module,
    ) -> Parsed<()> {
        self.rust_attributes(attributes, Place::OtherDeclaration);
        self.cursor.advance(1);
        let (mut labels, mut outcome) = (Vec::new(), Ok(()));
        loop {
            match self.cursor.label() {
                Ok(label) => labels.push(label),
                Err(diagnostic) => {
                    outcome = outcome.and(Err(diagnostic));
                    self.cursor.advance(usize::from(!self.cursor.is_at_item_end()));
                }
            }
            if self.cursor.is_at_item_end() || matches!(self.cursor.keyword(0), Some(Keyword::Level(_))) {
                module.levels.push(Level { associativity, labels });
                return outcome;
            }
        }
    }
}

/// A broken token or skip is still declared, so that its uses are not reported too.
fn or_broken(definition: Parsed<Definition>) -> (Definition, Parsed<()>) {
    match definition {
        Ok(definition) => (definition, Ok(())),
        Err(diagnostic) => (Definition::Broken, Err(diagnostic)),
    }
}
