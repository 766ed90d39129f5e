//! Every value is dropped once, however a parse ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use grammar_runtime::{ErrorKind, grammar};

use crate::on_small_stack;

/// Not `Clone`. The count of its `Rc` tells how many are alive.
struct Value(Rc<()>);

grammar! {
    mod values {
        state alive: &Rc<()>;
        left "+"; right "^";

        pub e -> Value
            = l:e "+" e { l }
            | e "^" r:e { r }
            | "[" e ** "," "]" { Value(Rc::clone(alive)) }
            | "{" items:e ++ "," "}" { items.into_iter().next().ok_or("no items")? }
            | "<" pair ">"
            | "n" { Value(Rc::clone(alive)) }
            | "fail" { return Err("failed".into()) }
            | "panic" { std::panic::resume_unwind(Box::new("panicked")) };

        // Needs run-time lookahead, across values that are waiting.
        pair -> Value = first "x" | second "y";
        first -> Value = l:e "," e { l };
        second -> Value = e "," r:e { r };
    }
}

/// Openings that leave values waiting in locals, in vectors and among the pending right operands.
const WAITING: [&str; 6] = ["n+", "n^n^n^", "[n,n,", "{n,n,", "<n,ny>+", "n+{n,n^[n,n+n^"];

#[test]
fn after_success() {
    let alive = Rc::new(());
    let Ok(Value(value)) = values::e("n+{n,n^[n,n+n^<n,nx>]}", &alive) else { panic!("the input is valid") };
    assert_eq!(Rc::strong_count(&value), 2);
}

#[test]
fn after_an_error() {
    on_small_stack(|| {
        let too_deep = "{n,".repeat(10_000);
        let endings = [
            ("", ErrorKind::UnexpectedEnd),
            ("+", ErrorKind::UnexpectedToken),
            ("?", ErrorKind::InvalidToken),
            ("fail+n", ErrorKind::Action),
            (&too_deep, ErrorKind::TooDeep),
        ];
        for (opening, (ending, kind)) in WAITING.iter().flat_map(|opening| endings.map(|ending| (opening, ending))) {
            let alive = Rc::new(());
            assert_eq!(values::e(&format!("{opening}{ending}"), &alive).err().map(|error| error.kind()), Some(kind));
            assert_eq!(Rc::strong_count(&alive), 1, "{opening} {kind:?}");
        }
    });
}

#[test]
fn after_a_panic() {
    for opening in WAITING {
        let alive = Rc::new(());
        let outcome = catch_unwind(AssertUnwindSafe(|| values::e(&format!("{opening}panic+n"), &alive).is_ok()));
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"panicked"));
        assert_eq!(Rc::strong_count(&alive), 1, "{opening}");
    }
}
