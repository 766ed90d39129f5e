//! The item `layout`.

use super::ast::{Definition, Label, Layout, Module, Name, RustAttributes, Terminal};
use super::attributes::Attribute;
use super::{Parsed, Parser};
use crate::diagnostics::{ContextMistake, Diagnostic, Expected, Place};

impl Parser<'_> {
    /// Starts at the keyword, and stops before the `;`.
    pub(super) fn layout(&mut self, attributes: Vec<Attribute>, is_supplied: bool, module: &mut Module) -> Parsed<()> {
        let attributes = self.rust_attributes(attributes, Place::Layout);
        let span = self.cursor.span();
        self.cursor.advance(1);
        if module.layout.is_some() {
            return Err(Diagnostic::new(span, ContextMistake::SecondLayout));
        }
        // Whatever else is wrong, each name is declared, so that its uses are not reported too.
        let newline = self.layout_token(&attributes, module)?;
        let indent = self.layout_token(&attributes, module)?;
        let dedent = self.layout_token(&attributes, module)?;
        if is_supplied {
            return Err(Diagnostic::new(span, ContextMistake::LayoutWithSuppliedTokens));
        }
        let layout = module.layout.insert(Layout { names: [newline, indent, dedent], brackets: Vec::new() });
        if self.cursor.eat_word("outside") {
            layout.brackets = self.brackets()?;
        } else if !self.cursor.is_at_end() && !self.cursor.is(0, ";") && !self.cursor.may_start_item() {
            return Err(self.cursor.expected(Expected::Outside));
        }
        Ok(())
    }

    fn layout_token(&mut self, attributes: &RustAttributes, module: &mut Module) -> Parsed<Name> {
        let is_at_brackets = self.cursor.is_word(0, "outside") && self.cursor.is_literal(1);
        if !self.cursor.is_name(0) || is_at_brackets || self.cursor.is_at_item_end() {
            return Err(self.cursor.expected(Expected::LayoutNames));
        }
        let name = self.definition_name()?;
        module.terminals.push(Terminal::new(attributes.clone(), Some(Label::Name(name.clone())), Definition::Layout));
        Ok(name)
    }

    fn brackets(&mut self) -> Parsed<Vec<Label>> {
        let mut brackets = vec![self.cursor.label()?];
        while !self.cursor.is_at_item_end() {
            brackets.push(self.cursor.label()?);
        }
        match brackets.last() {
            Some(last) if brackets.len() % 2 == 1 => {
                Err(Diagnostic::new(last.span(), ContextMistake::UnpairedBracket(last.to_string())))
            }
            _ => Ok(brackets),
        }
    }
}
