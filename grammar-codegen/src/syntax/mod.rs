//! Reads the notation.
//!
//! In: the tokens that the macro takes. Out: a spanned [`ast::Module`], in which actions and types are opaque tokens.
//! Guarantee: the tree is well formed and no deeper than [`MAX_NESTING`]. What cannot be read is reported once and
//! stands in the tree as broken, so that the rest can still be checked and emitted.

pub mod ast;
mod attributes;
mod boundaries;
mod code;
mod cursor;
mod declarations;
mod display;
mod fragments;
mod items;
mod layout;
mod lints;
mod literal;
pub mod pattern;
mod rules;
#[cfg(test)]
mod tests;
mod types;

use proc_macro2::{Delimiter, Span, TokenStream};

use self::ast::Module;
use self::attributes::Attribute;
use self::boundaries::Keyword;
pub use self::code::{Code, is_sign, is_word, lifetime};
use self::cursor::Cursor;
pub use self::lints::{LintLevel, Lints};
use crate::diagnostics::{Diagnostic, Expected, SyntaxMistake};

/// How deep groups and template arguments may nest. It bounds every recursion over the tree.
pub const MAX_NESTING: usize = 64;
/// How deep brackets of any kind may nest, in Rust code too.
const MAX_BRACKETS: usize = 256;

type Parsed<T> = Result<T, Diagnostic>;

/// Gives `None`, and a diagnostic, if there is not even a module.
pub fn parse(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<Module> {
    if let Some(span) = code::bracket_deeper_than(MAX_BRACKETS, &input) {
        diagnostics.push(Diagnostic::new(span, SyntaxMistake::NestedTooDeeply(MAX_BRACKETS)));
        return None;
    }
    let mut parser =
        Parser { cursor: Cursor::new(input, Span::call_site()), keywords_as_names: Vec::new(), diagnostics };
    parser.module().map_err(|diagnostic| parser.diagnostics.push(diagnostic)).ok()
}

struct Parser<'a> {
    cursor: Cursor,
    /// The keywords that the grammar also defines as names.
    keywords_as_names: Vec<Keyword>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Parser<'_> {
    fn module(&mut self) -> Parsed<Module> {
        let mut attributes = self.attributes();
        let visibility = self.visibility();
        if !self.cursor.eat_word("mod") {
            return Err(self.cursor.expected(Expected::Module));
        }
        let name = self.definition_name()?;
        let body = self.cursor.group(Delimiter::Brace).ok_or_else(|| self.cursor.expected(Expected::ModuleBody))?;
        if !self.cursor.is_at_end() {
            self.report(self.cursor.span(), SyntaxMistake::AfterModule);
        }

        self.cursor = Cursor::inside(&body);
        attributes.extend(self.inner_attributes());
        let mut module = Module::new(self.module_attributes(attributes), visibility.unwrap_or_default(), name);
        let has_supplied_tokens = self.cursor.declares_token_type();
        self.keywords_as_names = self.cursor.keywords_as_names();
        while !self.cursor.is_at_end() {
            let attributes = self.attributes();
            if let Err(diagnostic) = self.item(attributes, has_supplied_tokens, &mut module) {
                self.diagnostics.push(diagnostic);
                self.cursor.skip_item();
            }
        }
        Ok(module)
    }

    fn item(&mut self, attributes: Vec<Attribute>, has_supplied_tokens: bool, module: &mut Module) -> Parsed<()> {
        let start = self.cursor.span();
        let visibility = self.visibility();
        if let Some(word) = self.cursor.skip_rust_item() {
            self.report(start, SyntaxMistake::RustItem(word));
            return Ok(());
        }
        let Some(keyword) = self.cursor.keyword(0) else {
            module.rules.push(self.rule(attributes, visibility)?);
            return Ok(());
        };
        if visibility.is_some() {
            self.report(start, SyntaxMistake::PublicDeclaration);
        }
        match keyword {
            Keyword::Use => self.import(attributes, module),
            Keyword::Skip => self.skip(attributes, has_supplied_tokens, module),
            Keyword::Token => self.token(attributes, has_supplied_tokens, module),
            Keyword::Tokens => self.token_type(attributes, module),
            Keyword::Layout => self.layout(attributes, has_supplied_tokens, module),
            Keyword::State => self.state(attributes, module),
            Keyword::Level(associativity) => self.level(attributes, associativity, module),
        }?;
        self.semicolon()
    }

    fn visibility(&mut self) -> Option<TokenStream> {
        if !self.cursor.is_word(0, "pub") || self.cursor.is_rule_head(0) {
            return None;
        }
        let length = if self.cursor.is_group(1, Delimiter::Parenthesis) { 2 } else { 1 };
        Some(self.cursor.take(length))
    }

    /// A name that the grammar defines. A reserved one is reported, and then serves all the same.
    fn definition_name(&mut self) -> Parsed<ast::Name> {
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected(Expected::Name))?;
        if name.is_reserved() {
            self.report(name.span, SyntaxMistake::ReservedName(name.text.clone()));
        }
        Ok(name)
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.cursor.eat(";") {
            return Ok(());
        }
        if !self.cursor.is_at_end() && !self.cursor.may_start_item() {
            return Err(self.cursor.expected(Expected::Semicolon));
        }
        self.report(self.cursor.previous_span(), SyntaxMistake::MissingSemicolon);
        Ok(())
    }

    fn report(&mut self, span: Span, mistake: SyntaxMistake) {
        self.diagnostics.push(Diagnostic::new(span, mistake));
    }
}
