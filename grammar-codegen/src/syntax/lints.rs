//! What `#[allow(…)]` and its kin say about a grammar's own warnings.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use super::code::is_sign;
use super::fragments::Flattened;

/// The lint of every warning about a grammar. rustc does not know it.
const AMBIGUOUS: &str = "ambiguous";

/// What becomes of a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LintLevel {
    Allow,
    Warn,
    Deny,
}

/// The levels that the attributes of one item set.
#[derive(Clone, Default)]
pub struct Lints {
    /// For the warnings about the grammar.
    pub level: Option<LintLevel>,
    /// Whether rustc has been told to expect the lint through which the macro warns.
    pub expects_deprecated: bool,
}

impl Lints {
    /// Takes note of `#[attribute(list)]`, and returns the part of the list that is for rustc, unless none is left.
    pub fn read(&mut self, attribute: &str, list: &Group) -> Option<Group> {
        let level = match attribute {
            "allow" | "expect" => LintLevel::Allow,
            "warn" => LintLevel::Warn,
            _ => LintLevel::Deny,
        };
        let mut kept = Vec::new();
        let mut has_ambiguous = false;
        let mut has_others = false;
        let tokens = Flattened::new(list.stream()).tokens;
        for entry in tokens.split_inclusive(|token| is_sign(Some(token), ',')) {
            let name = entry[0].to_string();
            if name == AMBIGUOUS {
                self.level = Some(level);
                has_ambiguous = true;
                continue;
            }
            if name == "deprecated" || name == "warnings" {
                // To deny these is rustc's business. A build script or the command must not fail for it.
                self.level = Some(level.min(LintLevel::Warn));
                self.expects_deprecated |= attribute == "expect";
            }
            has_others |= name != "reason";
            kept.extend_from_slice(entry);
        }
        if !has_ambiguous {
            return Some(list.clone());
        }
        has_others.then(|| super::code::regroup(list, kept))
    }
}

/// The arguments of a `#[cfg_attr]`, with the lint through which the macro warns in place of `ambiguous`.
///
/// Only rustc can tell whether the condition holds.
pub fn for_rustc(arguments: &Group) -> Group {
    let mut tokens = Flattened::new(arguments.stream()).tokens;
    let mut is_changed = false;
    let condition_end = tokens.iter().position(|token| is_sign(Some(token), ',')).unwrap_or(tokens.len());
    for token in &mut tokens[condition_end..] {
        let TokenTree::Group(list) = token else { continue };
        let mut lints = TokenStream::new();
        for lint in Flattened::new(list.stream()).tokens {
            let is_ours = lint.to_string() == AMBIGUOUS;
            is_changed |= is_ours;
            lints.extend([if is_ours { Ident::new("deprecated", lint.span()).into() } else { lint }]);
        }
        *token = super::code::regroup(list, Vec::from_iter(lints)).into();
    }
    if is_changed { super::code::regroup(arguments, tokens) } else { arguments.clone() }
}
