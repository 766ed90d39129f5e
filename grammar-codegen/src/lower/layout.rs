//! Gives the lexicon its `layout`.

use super::names::{Names, Symbol};
use crate::bit_set::BitSet;
use crate::diagnostics::{ContextMistake, Diagnostic};
use crate::model::{Layout, Lexeme, Matcher, TokenId, TokenSource};
use crate::syntax::ast::{self, Label};

/// Comes after the rules have declared their literals, whose order is that of `expected()`.
pub fn declare(written: &ast::Layout, names: &mut Names, diagnostics: &mut Vec<Diagnostic>) {
    let own_tokens = written.names.each_ref().map(|name| token_called(name, names));
    let [Some(newline), Some(indent), Some(dedent)] = own_tokens else { return };
    names.add_lexeme(Lexeme::plain(Some(newline), Matcher::Literal("\n".to_owned()), written.names[0].span));

    let mut layout = Layout { newline, indent, dedent, opening: BitSet::default(), closing: BitSet::default() };
    for (index, label) in written.brackets.iter().enumerate() {
        let token = match label {
            Label::Literal(text) => Some(names.use_literal(text, diagnostics)),
            Label::Name(name) => token_called(name, names).filter(|&token| !own_tokens.contains(&Some(token))),
        };
        let (side, other_side) = match index % 2 {
            0 => (&mut layout.opening, &layout.closing),
            _ => (&mut layout.closing, &layout.opening),
        };
        match token {
            None => diagnostics.push(Diagnostic::new(label.span(), ContextMistake::NoBracket(label.to_string()))),
            Some(token) if other_side.contains(token) => {
                diagnostics.push(Diagnostic::new(label.span(), ContextMistake::RepeatedBracket(label.to_string())));
            }
            Some(token) => _ = side.insert(token),
        }
    }
    if let TokenSource::Text(lexicon) = &mut names.source {
        lexicon.layout = Some(layout);
    }
}

fn token_called(name: &ast::Name, names: &Names) -> Option<TokenId> {
    match names.symbol(name)? {
        Symbol::Token(token) => Some(token),
        Symbol::Skip(_) | Symbol::Rule(_) => None,
    }
}
