//! What a grammar declares: its tokens, the names of its rules, and its levels of precedence.

use proc_macro2::{Ident, Span};
use quote::format_ident;

use crate::bit_set::BitSet;
use crate::diagnostics::{Counted, Diagnostic, RuleMistake};
use crate::ids::{Id, IdVec};
use crate::model::{Level, Lexeme, Lexicon, Matcher, RuleNameId, SkipId, Token, TokenId, TokenSource};
use crate::sorted::SortedMap;
use crate::syntax::ast::{Definition, Label, Module, Name, Terminal, Text};

/// The most tokens in a grammar, and the most levels of precedence.
const MAX_TOKENS: usize = 16_000;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(TokenId),
    Skip(SkipId),
    Rule(RuleNameId),
}

/// What can have a level. A token is the same under its name and its text.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Leveled {
    Token(TokenId),
    Name(String),
    Literal(String),
}

pub struct Names {
    pub tokens: IdVec<TokenId, Token>,
    pub source: TokenSource,
    pub declarations: IdVec<TokenId, Option<usize>>,
    pub skips: IdVec<SkipId, String>,
    pub duplicates: BitSet<RuleNameId>,
    symbols: SortedMap<String, Symbol>,
    /// By [`Self::literal_key`].
    literals: SortedMap<String, TokenId>,
    levels: SortedMap<Leveled, Level>,
}

/// The name of the action that finishes the terminal at this index of the module's.
pub fn finisher_name(terminal: usize) -> Ident {
    format_ident!("finish_{terminal}")
}

fn matcher(text: &Text) -> Matcher {
    if text.is_raw { Matcher::Pattern(text.value.clone()) } else { Matcher::Literal(text.value.clone()) }
}

impl Names {
    pub fn declare(module: &Module, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let is_supplied = |terminal: &Terminal| matches!(terminal.definition, Definition::Supplied { .. });
        let source = if module.token_type.is_some() || module.terminals.iter().any(is_supplied) {
            TokenSource::Supplied
        } else {
            TokenSource::Text(Lexicon { ignore_case: module.attributes.ignore_case.is_some(), ..Lexicon::default() })
        };
        let (tokens, declarations, skips, duplicates, symbols, literals, levels) = Default::default();
        let mut names = Self { tokens, source, declarations, skips, duplicates, symbols, literals, levels };
        names.add_token("end of input".to_owned(), module.name.span, diagnostics);
        for (index, terminal) in module.terminals.iter().enumerate() {
            names.declare_terminal(index, terminal, diagnostics);
        }
        if let TokenSource::Text(lexicon) = &mut names.source {
            lexicon.skip_names = names.skips.clone();
        }
        for (index, rule) in module.rules.iter().enumerate() {
            if !names.define(&rule.name, Symbol::Rule(RuleNameId::new(index)), diagnostics) {
                names.duplicates.insert(RuleNameId::new(index));
            }
        }
        names
    }

    fn declare_terminal(&mut self, index: usize, terminal: &Terminal, diagnostics: &mut Vec<Diagnostic>) {
        let token = match &terminal.label {
            Some(label) => match self.declare_token(label, diagnostics) {
                None => return,
                token => token,
            },
            None => None,
        };
        if let Some(token) = token {
            self.declarations[token] = Some(index);
            self.tokens[token].label.clone_from(&terminal.description);
            match &terminal.definition {
                Definition::Text { text, finisher: None, .. } if !text.is_raw => self.spell(token, text),
                Definition::Supplied { payload, .. } => self.tokens[token].has_payload = payload.is_some(),
                _ => {}
            }
        }
        let skip = terminal.skip_name.as_ref().map(|name| self.declare_skip(name, diagnostics));
        if let Definition::Text { text, not_before, finisher } = &terminal.definition {
            self.add_lexeme(Lexeme {
                finisher: finisher.as_ref().map(|_| finisher_name(index)),
                skip,
                is_contextual: terminal.is_contextual,
                not_before: not_before.as_ref().map(|text| (matcher(text), text.span)),
                ..Lexeme::plain(token, matcher(text), text.span)
            });
        }
    }

    fn declare_skip(&mut self, name: &Name, diagnostics: &mut Vec<Diagnostic>) -> SkipId {
        let skip = self.skips.push(name.text.clone());
        self.define(name, Symbol::Skip(skip), diagnostics);
        skip
    }

    fn declare_token(&mut self, label: &Label, diagnostics: &mut Vec<Diagnostic>) -> Option<TokenId> {
        if self.token(label).is_some() || label.name().is_some_and(|name| self.symbol(name).is_some()) {
            diagnostics.push(Diagnostic::new(label.span(), RuleMistake::DefinedTwice(label.to_string())));
            return None;
        }
        let token = self.add_token(label.to_string(), label.span(), diagnostics);
        match label {
            Label::Name(name) => drop(self.symbols.insert(name.text.clone(), Symbol::Token(token))),
            Label::Literal(text) => self.spell(token, text),
        }
        Some(token)
    }

    /// Returns whether the name was free.
    fn define(&mut self, name: &Name, symbol: Symbol, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let mistake = match *self.symbols.get_or_insert_with(name.text.clone(), || symbol) {
            first if first == symbol => return true,
            Symbol::Rule(_) => RuleMistake::RuleDefinedTwice(name.text.clone()),
            Symbol::Token(_) | Symbol::Skip(_) => RuleMistake::DefinedTwice(name.text.clone()),
        };
        diagnostics.push(Diagnostic::new(name.span, mistake));
        false
    }

    /// The token of a literal in a rule, which its first use declares.
    pub fn use_literal(&mut self, text: &Text, diagnostics: &mut Vec<Diagnostic>) -> TokenId {
        self.literal(text).unwrap_or_else(|| {
            if matches!(self.source, TokenSource::Supplied) {
                diagnostics.push(Diagnostic::new(text.span, RuleMistake::UndeclaredLiteral(text.to_string())));
            }
            let token = self.add_token(text.to_string(), text.span, diagnostics);
            self.spell(token, text);
            self.add_lexeme(Lexeme::plain(Some(token), matcher(text), text.span));
            token
        })
    }

    fn add_token(&mut self, name: String, span: Span, diagnostics: &mut Vec<Diagnostic>) -> TokenId {
        if self.tokens.len() == MAX_TOKENS + 1 {
            diagnostics.push(Diagnostic::new(span, RuleMistake::TooMany(Counted::Tokens, MAX_TOKENS)));
        }
        self.declarations.push(None);
        self.tokens.push(Token { name, literal: None, level: None, has_payload: false, label: None })
    }

    fn spell(&mut self, token: TokenId, text: &Text) {
        self.tokens[token].literal = Some(text.value.clone());
        self.literals.get_or_insert_with(self.literal_key(text), || token);
    }

    pub fn add_lexeme(&mut self, lexeme: Lexeme) {
        if let (TokenSource::Text(lexicon), true) = (&mut self.source, self.tokens.len() <= MAX_TOKENS + 1) {
            lexicon.lexemes.push(lexeme);
        }
    }

    /// Comes after all uses of literals: one that only a level names is no token, and the lexer must not match it.
    pub fn assign_levels(&mut self, module: &Module, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(label) = module.levels.iter().skip(MAX_TOKENS).flat_map(|level| &level.labels).next() {
            diagnostics.push(Diagnostic::new(label.span(), RuleMistake::TooMany(Counted::Levels, MAX_TOKENS)));
        }
        for (index, written) in module.levels.iter().enumerate() {
            let level =
                Level { rank: u16::try_from(index + 1).unwrap_or(u16::MAX), associativity: written.associativity };
            for label in &written.labels {
                let leveled = self.leveled(label);
                if self.levels.contains_key(&leveled) {
                    diagnostics.push(Diagnostic::new(label.span(), RuleMistake::TwoLevels(label.to_string())));
                } else {
                    self.levels.insert(leveled, level);
                }
                if let Some(token) = self.token(label) {
                    self.tokens[token].level = Some(level);
                }
            }
        }
    }

    pub fn symbol(&self, name: &Name) -> Option<Symbol> {
        self.symbols.get(&name.text).copied()
    }

    pub fn literal(&self, text: &Text) -> Option<TokenId> {
        self.literals.get(&self.literal_key(text)).copied()
    }

    pub fn level(&self, label: &Label) -> Option<Level> {
        self.levels.get(&self.leveled(label)).copied()
    }

    fn token(&self, label: &Label) -> Option<TokenId> {
        match label {
            Label::Literal(text) => self.literal(text),
            Label::Name(name) => match self.symbol(name)? {
                Symbol::Token(token) => Some(token),
                Symbol::Skip(_) | Symbol::Rule(_) => None,
            },
        }
    }

    fn leveled(&self, label: &Label) -> Leveled {
        match (self.token(label), label) {
            (Some(token), _) => Leveled::Token(token),
            (None, Label::Name(name)) => Leveled::Name(name.text.clone()),
            (None, Label::Literal(text)) => Leveled::Literal(self.literal_key(text)),
        }
    }

    /// Literals that match the same text are one token.
    fn literal_key(&self, text: &Text) -> String {
        match self.source {
            TokenSource::Text(Lexicon { ignore_case: true, .. }) => text.value.to_ascii_lowercase(),
            _ => text.value.clone(),
        }
    }
}
