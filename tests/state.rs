//! Values that the caller hands to every action.

use std::cell::Cell;
use std::fmt::Write;

use grammar_runtime::grammar;

struct Scope<'outer> {
    known: &'outer [&'outer str],
}

grammar! {
    mod borrowed {
        state seen: &mut Vec<&'input str>;
        state scope: &Scope<'_>;
        state log: &mut dyn Write;
        skip " ";
        token NAME = r"[a-z]+";

        pub sum -> usize = l:sum "+" r:name { write!(log, "+ ")?; l + r } | name;
        name -> usize = name:NAME {
            seen.push(name);
            write!(log, "{name} ")?;
            scope.known.iter().position(|&known| known == name).ok_or("unknown")?
        };
        pub hidden -> &'input str = seen:NAME { write!(log, "{seen}")?; seen };
        pub outline = sum;
    }
}

#[test]
fn references_reach_every_action_in_order() {
    let (mut seen, mut log) = (Vec::new(), String::new());
    assert_eq!(borrowed::sum("c + b + a", &mut seen, &Scope { known: &["a", "b", "c"] }, &mut log), Ok(3));
    assert_eq!((seen, &*log), (vec!["c", "b", "a"], "c b + a + "));
}

#[test]
fn a_binding_hides_a_state() {
    assert_eq!(borrowed::hidden("x", &mut Vec::new(), &Scope { known: &[] }, &mut String::new()), Ok("x"));
}

#[test]
fn a_tree_runs_no_action() {
    let mut log = String::new();
    assert!(borrowed::outline("x + y", &mut Vec::new(), &Scope { known: &[] }, &mut log).is_ok());
    assert_eq!(log, "");
}

grammar! {
    mod owned {
        state base: u32;
        state prefix: String;
        state on_number: Box<dyn FnMut(&str) + '_>;
        skip " ";
        token NUM = r"[0-9a-f]+";

        pub all -> Vec<String> = item*;
        item -> String
            = n:NUM { on_number(n); format!("{prefix}{}", u32::from_str_radix(n, base)?) }
            | "#" { base = 16; prefix.push('#'); return Ok(String::new()) };
    }
}

#[test]
fn a_value_keeps_its_type_and_its_changes() {
    let count = Cell::new(0);
    let items = owned::all("10 # 10", 2, ">".to_owned(), Box::new(|_| count.set(count.get() + 1)));
    assert_eq!(items.unwrap(), [">2", "", ">#16"]);
    assert_eq!(count.get(), 2);
}
