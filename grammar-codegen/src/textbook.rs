//! Prints a grammar as textbooks do: `E' → "+" T E' | ε`.
//!
//! | name | stands for |
//! |---|---|
//! | `⟨x*⟩` | a group, an option or a repetition |
//! | `E'` | the tail of `E` |
//! | `E/X` | the tail after an `X` on the way to an `E` |
//! | `E.1` | a rest after factoring, or another piece of `E` |
//! | `E⁺`, `E⁰` | the derivations of `E` that are not empty, and those that are |
//! | `[2]` | an operator of the second declared level; undeclared ones have level 0 |
//! | `E[2]` | an `E` in its context number 2, in which it leaves some tokens to its callers |
//! | `&"x"` | a test of the next token |
//! | `↩2` | the end of a shared start that nests, and the alternative with which its caller goes on |

use crate::form::{Context, Form, NonterminalId, Role, Symbol, Tokens};
use crate::ids::IdVec;
use crate::looks::flag_names;
use crate::model::{Grammar, RuleKind};
use crate::sorted::{SortedSet, sort_by_key};

/// A test lists at most this many tokens.
const LISTED_TOKENS: usize = 4;

/// One line a nonterminal, each rule followed by the pieces that were made from it. Reductions are left out.
pub fn print(grammar: &Grammar, form: &Form) -> String {
    let printer = Printer::new(grammar, form);
    let mut shown: Vec<_> = form.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start).collect();
    sort_by_key(&mut shown, |(_, nonterminal)| nonterminal.rule);
    shown.into_iter().map(|(id, _)| printer.line(id) + "\n").collect()
}

pub struct Printer<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    names: IdVec<NonterminalId, String>,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: &'a Grammar, form: &'a Form) -> Self {
        Self { grammar, form, names: names(grammar, form) }
    }

    pub fn line(&self, id: NonterminalId) -> String {
        self.line_of(id, &Vec::from_iter(0..self.form[id].options.len()))
    }

    /// The line of `id` with only these of its options.
    pub fn line_of(&self, id: NonterminalId, options: &[usize]) -> String {
        let options = Vec::from_iter(options.iter().map(|&option| self.option(&self.form[id].options[option])));
        format!("{} → {}", self.names[id], options.join(" | "))
    }

    fn option(&self, symbols: &[Symbol]) -> String {
        let words = Vec::from_iter(symbols.iter().filter_map(|&symbol| self.word(symbol)));
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn word(&self, symbol: Symbol) -> Option<String> {
        Some(match symbol {
            Symbol::Token(token) => self.grammar.tokens[token].name.clone(),
            Symbol::Call(callee, Context::Fixed(number @ 1..)) => format!("{}[{number}]", self.names[callee]),
            Symbol::Call(target, _) | Symbol::Goto(target) => self.names[target].clone(),
            Symbol::Operator(operator) => format!("[{}]", operator.level?.rank),
            Symbol::Test(set) => self.test(&self.form.token_sets[set]),
            Symbol::Exit(exit) => format!("↩{}", self.form.exits[exit].index + 1),
            Symbol::Skipped { .. } | Symbol::Reduce(_) => return None,
        })
    }

    fn test(&self, passing: &Tokens) -> String {
        let looks = self.form.looks;
        let tokens = &Tokens::from_iter(passing.iter().map(|look| looks.token(look)));
        let widest = looks.of_each(tokens);
        if widest == *passing {
            return self.test_of_tokens(tokens);
        }
        let mut words = Vec::new();
        for (index, name) in flag_names(self.grammar).into_iter().enumerate() {
            let (flagged, name) = (looks.with_flag(index), if name.contains('|') { format!("({name})") } else { name });
            if passing.is_subset_of(&flagged) {
                words.push(format!("&{name}"));
            } else if !passing.intersects(&flagged) {
                words.push(format!("!{name}"));
            }
        }
        if words.is_empty() {
            // It asks for one of some skips, or else for one of some tokens.
            words.push("&(…)".to_owned());
        }
        words.extend((widest != self.form.all_tokens).then(|| self.test_of_tokens(tokens)));
        words.join(" ")
    }

    fn test_of_tokens(&self, tokens: &Tokens) -> String {
        let others = Tokens::all(self.grammar.tokens.len()).without(tokens);
        let (sign, listed) = if others.len() < tokens.len() { ('!', &others) } else { ('&', tokens) };
        let mut names =
            Vec::from_iter(listed.iter().take(LISTED_TOKENS).map(|it| self.grammar.tokens[it].name.as_str()));
        if listed.len() > LISTED_TOKENS {
            names.push("…");
        }
        if let [only] = names[..] { format!("{sign}{only}") } else { format!("{sign}({})", names.join(" | ")) }
    }
}

/// A distinct name for each nonterminal that is in use.
fn names(grammar: &Grammar, form: &Form) -> IdVec<NonterminalId, String> {
    let mut names = form.nonterminals.fill(String::new());
    let (mut pieces, mut taken) = (grammar.rules.fill(0), SortedSet::new());
    // A tail is named after its owner, which may have a later id.
    let (tails, others): (Vec<_>, Vec<_>) = form.nonterminals.ids().partition(|&id| form[id].role.is_tail());
    for id in others.into_iter().chain(tails) {
        let nonterminal = &form[id];
        let rule = &grammar.rules[nonterminal.rule];
        let rule =
            if let RuleKind::Written(_) = rule.kind { rule.name.clone() } else { format!("⟨{}⟩", rule.name) };
        let is_live = !nonterminal.options.is_empty();
        let name = match nonterminal.role {
            Role::Rule => Some(rule.clone()),
            Role::Start => Some(format!("{rule}$")),
            Role::Layer(context) => Some(format!("{rule}[{context}]")),
            Role::NonEmpty => Some(format!("{rule}⁺")),
            Role::Empty => Some(format!("{rule}⁰")),
            Role::Tail { owner, corner } if owner == corner => Some(format!("{}'", names[owner])),
            Role::Tail { owner, corner } => Some(format!("{}/{}", names[owner], names[corner])),
            Role::Copy | Role::Bases | Role::After { .. } | Role::Rest => None,
            Role::Shared | Role::Kernel | Role::Dispatch => None,
        };
        names[id] = name.filter(|name| !is_live || taken.insert(name.clone())).unwrap_or_else(|| {
            pieces[nonterminal.rule] += usize::from(is_live);
            format!("{rule}.{}", pieces[nonterminal.rule])
        });
    }
    names
}
