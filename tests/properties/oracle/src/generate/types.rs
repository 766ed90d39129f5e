//! Gives a grammar's rules their types, bindings and actions.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Action, Grammar, Item, Type};

pub fn add_types_and_actions(grammar: &mut Grammar, rng: &mut Rng) {
    if chance(10, rng) {
        return;
    }
    for rule in &mut grammar.rules {
        rule.declared_type = match rng.u8(..12) {
            0 => None,
            1 => Some(Type::Unit),
            _ => Some(Type::Built),
        };
    }
    for rule in 0..grammar.rules.len() {
        if grammar.rules[rule].declared_type == Some(Type::Built) {
            for number in 0..grammar.rules[rule].alternatives.len() {
                let action = action(grammar, &grammar.rules[rule].alternatives[number].items, rng);
                grammar.rules[rule].alternatives[number].action = action;
            }
        }
    }
}

fn action(grammar: &Grammar, items: &[Item], rng: &mut Rng) -> Option<Action> {
    if grammar.default_type(items) == Some(Type::Built) && chance(30, rng) {
        return None;
    }
    let bound = (0..items.len()).filter(|&index| grammar.type_of(&items[index]).is_some() && chance(85, rng)).collect();
    Some(Action { bound, is_fallible: chance(30, rng) })
}
