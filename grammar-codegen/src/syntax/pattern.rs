//! What can be told about a Rust pattern without knowing what its names and macros mean.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;

use super::code::{Code, is_sign, is_word, regroup};
use super::fragments::{Flattened, made_visible};

/// The variables of a pattern, and how it binds them.
#[derive(Default)]
pub struct Bindings {
    pub variables: Vec<Variable>,
    /// Whether `&`, `mut` or `ref` occurs outside macros. Such a pattern cannot match through a reference.
    pub has_modes: bool,
    /// Whether there are parentheses that follow no name.
    pub has_parentheses: bool,
}

/// A name that stands alone and has no capital first letter, as a constant or a variant would.
pub struct Variable {
    pub name: Ident,
    pub place: Place,
    pub is_ref: bool,
}

/// Where in a pattern a variable stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Outside all brackets, as `word` is in `word @ ("yes" | "no")`.
    Whole,
    /// As `n` is in `Token::Number(n)`.
    Part,
    /// Among a macro's arguments, where it may be no variable at all.
    Macro,
}

impl Code {
    /// What this pattern binds.
    pub fn bindings(&self) -> Bindings {
        let mut bindings = Bindings::default();
        bindings.gather(self.to_token_stream(), Place::Whole);
        bindings
    }

    /// This pattern with `ref` for each `ref mut`, which is the one thing that a shared token cannot be matched with.
    pub fn borrowing_immutably(&self) -> Self {
        self.or_rewritten(without_ref_mut(self.to_token_stream()))
    }
}

impl Bindings {
    fn gather(&mut self, stream: TokenStream, place: Place) {
        let tokens = Flattened::new(stream).tokens;
        // How many lists of generic arguments are open, as in `Token::<u8>::End`.
        let mut angles = 0_usize;
        for (at, token) in tokens.iter().enumerate() {
            let before = |back: usize| at.checked_sub(back).map(|at| &tokens[at]);
            match token {
                TokenTree::Punct(sign) if sign.as_char() == '<' => angles += 1,
                TokenTree::Punct(sign) if sign.as_char() == '>' => angles = angles.saturating_sub(1),
                _ if angles > 0 => {}
                TokenTree::Group(_) if is_sign(before(1), '#') => {}
                TokenTree::Group(group) => {
                    let follows_name = matches!(before(1), Some(TokenTree::Ident(_))) && !is_mode(&tokens[at - 1]);
                    self.has_parentheses |= group.delimiter() == Delimiter::Parenthesis && !follows_name;
                    let is_in_macro = place == Place::Macro || is_sign(before(1), '!');
                    self.gather(group.stream(), if is_in_macro { Place::Macro } else { Place::Part });
                }
                _ if is_mode(token) => self.has_modes |= place != Place::Macro,
                TokenTree::Ident(name) if is_variable(&tokens, at) => {
                    let is_ref = is_word(before(1), "ref") || is_word(before(1), "mut") && is_word(before(2), "ref");
                    // Each side of a `|` binds it again.
                    if !self.variables.iter().any(|known| known.name == *name) {
                        self.variables.push(Variable { name: name.clone(), place, is_ref });
                    }
                }
                _ => {}
            }
        }
    }
}

fn is_mode(token: &TokenTree) -> bool {
    is_sign(Some(token), '&') || is_word(Some(token), "mut") || is_word(Some(token), "ref")
}

/// Whether the name at `at` is no part of a path, and names no field, macro or constructor.
fn is_variable(tokens: &[TokenTree], at: usize) -> bool {
    let next = tokens.get(at + 1);
    let is_head = is_sign(next, ':') || is_sign(next, '!') || matches!(next, Some(TokenTree::Group(_)));
    let is_path_end = at >= 2 && is_sign(tokens.get(at - 1), ':') && is_sign(tokens.get(at - 2), ':');
    let word = tokens[at].to_string();
    let first_letter = word.trim_start_matches("r#").trim_start_matches('_').chars().next();
    let is_lower_case = first_letter.is_some_and(|letter| !letter.is_uppercase());
    is_lower_case && !is_head && !is_path_end && word != "true" && word != "false"
}

/// Gives `None` if there is no `ref mut` outside macros.
fn without_ref_mut(stream: TokenStream) -> Option<Vec<TokenTree>> {
    let mut result = Vec::new();
    let mut is_changed = false;
    for token in made_visible(stream) {
        if is_word(Some(&token), "mut") && is_word(result.last(), "ref") {
            is_changed = true;
        } else if let TokenTree::Group(group) = &token
            && !is_sign(result.last(), '!')
            && let Some(inner) = without_ref_mut(group.stream())
        {
            result.push(regroup(group, inner).into());
            is_changed = true;
        } else {
            result.push(token);
        }
    }
    is_changed.then_some(result)
}
