//! A random grammar, and how it is written.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

/// The characters of the inputs. Skips start with the last two.
pub const ALPHABET: [char; 5] = ['a', 'b', 'c', '-', '='];

pub struct Case {
    /// In the order of their declarations. The one at index `n` is called `Tn` or `Sn`.
    pub lexemes: Vec<Lexeme>,
    /// The alternatives of each rule. The first rule is the entry.
    pub rules: Vec<Vec<Vec<Item>>>,
    uses_paull: bool,
}

pub struct Lexeme {
    pub pattern: Pattern,
    pub is_skip: bool,
    pub is_contextual: bool,
    pub not_before: Option<Pattern>,
}

/// For each step the characters that it takes, and whether it repeats.
pub struct Pattern(pub Vec<(&'static str, bool)>);

pub enum Item {
    Token(usize),
    Rule(usize),
    AnyToken,
    /// With no lexemes, it tests `_`.
    Test {
        is_negated: bool,
        lexemes: Vec<usize>,
    },
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut lexemes = Vec::from_iter((0..rng.usize(3..6)).map(|_| Lexeme::token(rng)));
        for characters in ["-", "="] {
            let pattern = Pattern(vec![(characters, rng.bool())]);
            lexemes.push(Lexeme { pattern, is_skip: true, is_contextual: false, not_before: None });
        }
        rng.shuffle(&mut lexemes);
        let mut case = Self { lexemes, rules: Vec::new(), uses_paull: rng.u8(..4) == 0 };
        let rule_count = rng.usize(1..5);
        for _ in 0..rule_count {
            let alternatives = (0..rng.usize(2..4)).map(|_| case.alternative(rule_count, rng)).collect();
            case.rules.push(alternatives);
        }
        case
    }

    fn alternative(&self, rule_count: usize, rng: &mut Rng) -> Vec<Item> {
        let tokens = Vec::from_iter((0..self.lexemes.len()).filter(|&index| !self.lexemes[index].is_skip));
        let length = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5][rng.usize(..12)];
        let item = |_| match rng.u8(..20) {
            0 => Item::AnyToken,
            1..9 => Item::Token(tokens[rng.usize(..tokens.len())]),
            9..16 => Item::Rule(rng.usize(..rule_count)),
            _ => {
                let count = [0, 1, 1, 1, 1, 1, 2, 2][rng.usize(..8)];
                let lexemes = (0..count).map(|_| rng.usize(..self.lexemes.len())).collect();
                Item::Test { is_negated: rng.u8(..3) > 0, lexemes }
            }
        };
        (0..length).map(item).collect()
    }

    pub fn name(&self, lexeme: usize) -> String {
        format!("{}{lexeme}", if self.lexemes[lexeme].is_skip { 'S' } else { 'T' })
    }

    fn spell(&self, item: &Item) -> String {
        match item {
            Item::Token(token) => self.name(*token),
            Item::Rule(rule) => format!("r{rule}"),
            Item::AnyToken => "_".to_owned(),
            Item::Test { is_negated, lexemes } => {
                let names = Vec::from_iter(lexemes.iter().map(|&lexeme| self.name(lexeme))).join(" | ");
                format!("{}({})", if *is_negated { '!' } else { '&' }, if names.is_empty() { "_" } else { &names })
            }
        }
    }
}

impl Lexeme {
    fn token(rng: &mut Rng) -> Self {
        let not_before = (rng.u8(..5) == 0).then(|| Pattern::new(rng));
        Self { pattern: Pattern::new(rng), is_skip: false, is_contextual: rng.u8(..5) < 2, not_before }
    }
}

impl Pattern {
    fn new(rng: &mut Rng) -> Self {
        const STEPS: [&str; 12] = ["a", "a", "a", "b", "b", "b", "c", "c", "ab", "bc", "-", "a="];
        let length = [1, 1, 1, 2, 2, 3][rng.usize(..6)];
        Self((0..length).map(|_| (STEPS[rng.usize(..STEPS.len())], rng.u8(..6) == 0)).collect())
    }

    pub fn is_literal(&self) -> bool {
        self.0.iter().all(|&(characters, repeats)| characters.len() == 1 && !repeats)
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_literal() {
            return write!(f, "\"{}\"", String::from_iter(self.0.iter().map(|step| step.0)));
        }
        let step = |&(characters, repeats)| format!("[{characters}]{}", if repeats { "+" } else { "" });
        write!(f, "r\"{}\"", String::from_iter(self.0.iter().map(step)))
    }
}

/// The items of its module.
impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "#![allow(ambiguous, dead_code)]")?;
        if self.uses_paull {
            writeln!(f, "#![elimination(paull)]")?;
        }
        for (index, Lexeme { pattern, is_skip, is_contextual, not_before }) in self.lexemes.iter().enumerate() {
            let attribute = if *is_contextual { "#[contextual] " } else { "" };
            let keyword = if *is_skip { "skip" } else { "token" };
            let test = not_before.as_ref().map(|follower| format!(" !{follower}")).unwrap_or_default();
            writeln!(f, "{attribute}{keyword} {} = {pattern}{test};", self.name(index))?;
        }
        writeln!(f, "pub tree = r0; pub value -> &str = r0; #[all_parses] pub forest = r0;")?;
        for (index, alternatives) in self.rules.iter().enumerate() {
            let alternative = |items: &Vec<Item>| match &items[..] {
                [] => "()".to_owned(),
                _ => Vec::from_iter(items.iter().map(|item| self.spell(item))).join(" "),
            };
            writeln!(f, "r{index} = {};", Vec::from_iter(alternatives.iter().map(alternative)).join(" | "))?;
        }
        Ok(())
    }
}
