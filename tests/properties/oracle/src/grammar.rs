//! A grammar as a user would write it.

/// An index into a grammar's tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenId(pub(crate) usize);

/// An index into a grammar's rules. It prints as the rule's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

impl TokenId {
    /// Stands in an input for text that is no token.
    pub(crate) const STRAY: Self = Self(usize::MAX);
}

impl std::fmt::Display for RuleId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "R{}", self.0)
    }
}

#[derive(Clone, Default)]
pub struct Grammar {
    pub tokens: Vec<Token>,
    pub rules: Vec<Rule>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub is_deterministic: bool,
}

#[derive(Clone)]
pub struct Token {
    pub text: String,
    /// Whether it is declared with a name, which rules then use.
    pub is_named: bool,
}

#[derive(Clone)]
pub struct Level {
    pub associativity: Associativity,
    pub tokens: Vec<TokenId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone)]
pub struct Rule {
    pub alternatives: Vec<Alternative>,
    /// `None` for a rule with no type.
    pub declared_type: Option<Type>,
    pub is_entry: bool,
    pub is_greedy: bool,
}

#[derive(Clone)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The index of the level that `#[prec]` names.
    pub prec: Option<usize>,
    pub action: Option<Action>,
}

/// An action that logs itself and builds an S-expression of its bindings.
#[derive(Clone)]
pub struct Action {
    /// The indices of the items that it binds.
    pub bound: Vec<usize>,
    pub is_fallible: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Item {
    Token(TokenId),
    Rule(RuleId),
    Group(Vec<Vec<Item>>),
    Optional(Box<Item>),
    Repeated { item: Box<Item>, separator: Option<Box<Item>>, may_be_empty: bool },
}

#[derive(Clone, PartialEq, Eq)]
pub enum Type {
    Text,
    Unit,
    /// What an action builds.
    Built,
    Option(Box<Type>),
    Vec(Box<Type>),
    Tuple(Vec<Type>),
}

impl Grammar {
    /// A grammar with no rules yet, whose tokens are the first letters of the alphabet.
    pub fn with_letters(count: usize) -> Self {
        let tokens = ('a'..='z').take(count).map(|letter| Token { text: letter.into(), is_named: false }).collect();
        Self { tokens, ..Self::default() }
    }

    pub fn add_token(&mut self, text: &str) -> TokenId {
        self.tokens.push(Token { text: text.into(), is_named: false });
        TokenId(self.tokens.len() - 1)
    }

    /// The first rule is an entry.
    pub fn add_rule(&mut self, alternatives: Vec<Alternative>) -> RuleId {
        self.rules.push(Rule { alternatives, declared_type: None, is_entry: self.rules.is_empty(), is_greedy: false });
        RuleId(self.rules.len() - 1)
    }

    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        (0..self.rules.len()).filter(|&index| self.rules[index].is_entry).map(RuleId)
    }

    pub fn without_actions(&self) -> Self {
        let mut bare = self.clone();
        for rule in &mut bare.rules {
            rule.declared_type = None;
            rule.alternatives.iter_mut().for_each(|alternative| alternative.action = None);
        }
        bare
    }

    /// The index of the token's level.
    pub fn level_of(&self, token: TokenId) -> Option<usize> {
        self.levels.iter().position(|level| level.tokens.contains(&token))
    }

    pub fn has_nonassoc(&self) -> bool {
        self.levels.iter().any(|level| level.associativity == Associativity::None)
    }

    /// As rules and messages call it.
    pub fn token_name(&self, token: TokenId) -> String {
        let Token { text, is_named } = &self.tokens[token.0];
        if *is_named { format!("T{}", token.0) } else { format!("{text:?}") }
    }

    /// False for a helper, whose id is past those of the written rules.
    pub fn has_action(&self, rule: RuleId, alternative: usize) -> bool {
        self.rules.get(rule.0).is_some_and(|rule| rule.alternatives[alternative].action.is_some())
    }

    /// Whether a default value leaves the item out.
    pub fn is_bare_string(&self, item: &Item) -> bool {
        matches!(item, Item::Token(token) if !self.tokens[token.0].is_named)
    }

    /// `None` if the value cannot be used, because the alternatives of a group disagree.
    pub fn type_of(&self, item: &Item) -> Option<Type> {
        match item {
            Item::Token(_) => Some(Type::Text),
            Item::Rule(rule) => Some(self.rules[rule.0].declared_type.clone().unwrap_or(Type::Text)),
            Item::Optional(item) => Some(Type::Option(self.type_of(item)?.into())),
            Item::Repeated { item, .. } => Some(Type::Vec(self.type_of(item)?.into())),
            Item::Group(alternatives) => {
                let first = self.default_type(&alternatives[0]);
                first.clone().filter(|_| alternatives.iter().all(|items| self.default_type(items) == first))
            }
        }
    }

    pub fn default_type(&self, items: &[Item]) -> Option<Type> {
        let kept = items.iter().filter(|item| !self.is_bare_string(item));
        let mut types = kept.map(|item| self.type_of(item)).collect::<Option<Vec<_>>>()?;
        match types.len() {
            0 => Some(Type::Text),
            1 => types.pop(),
            _ => Some(Type::Tuple(types)),
        }
    }
}

impl From<Vec<Item>> for Alternative {
    fn from(items: Vec<Item>) -> Self {
        Self { items, prec: None, action: None }
    }
}
