//! What each kind of grammar costs. A ratio of 10 for ten times the input is linear, and one of 1,000 is cubic.

use std::error::Error;

use fastrand::Rng;
use grammar_runtime::grammar;

use crate::Outcome;
use crate::measure::{Bench, Contender, Role, Work};
use crate::subjects::error_at;

grammar! {
    #[deterministic]
    mod deterministic {
        pub e = e "+" t | t;
        t = t "*" f | f;
        f = "n" | "(" e ")";
    }
}

grammar! {
    /// No fixed number of tokens tells a pattern from a value, but the one after the brackets does.
    mod close_by {
        pub list = list item | item;
        item = pattern "=" value ";" | value ";";
        pattern = "n" | "(" pattern "," pattern ")";
        value = "n" | "(" value "," value ")" | "(" value ")";
    }
}

grammar! {
    mod nested_sums {
        pub e = a "+" a | a;
        a = "n" | "[" e "]";
    }
}

grammar! {
    mod nested_lists {
        pub e = "n" | "n" "[" l "]";
        l = e "," l | e;
    }
}

grammar! {
    /// No token tells these alternatives apart.
    #[allow(ambiguous)]
    mod cubic {
        pub S = A B | C D;
        A = B C | C A | "a";
        B = C A | D B | "b";
        C = B A | A D | "a";
        D = A C | B D | "b";
    }
}

grammar! {
    mod catalan {
        #[all_parses]
        pub S = S S | "a";
    }
}

pub fn run(bench: &mut Bench) -> Outcome {
    let sum = |terms| "n*(n+n)+".repeat(terms) + "n";
    compare(bench, "Deterministic", &[10_000, 100_000].map(sum), deterministic::e)?;
    let items = |pairs| "(n,(n,n))=(n,n);((n,n),(n));".repeat(pairs);
    compare(bench, "Run-time choices settled close by", &[3_000, 30_000].map(items), close_by::list)?;
    nested(bench, r#"e = a "+" a | a"#, "[", nested_sums::e)?;
    nested(bench, r#"l = e "," l | e"#, "n[", nested_lists::e)?;
    compare(bench, "No token tells the alternatives apart", &[10, 100].map(cubic_sentence), cubic::S)?;
    let count = |input| catalan::S(input).map(|forest| (forest.count(), forest));
    compare(bench, r#"Counting the parses of S = S S | "a""#, &[6, 60].map(|tokens| "a".repeat(tokens)), count)
}

/// Every token of these grammars is one byte.
fn compare<'i, T, E>(
    bench: &mut Bench,
    title: &str,
    inputs: &'i [String; 2],
    parse: impl Fn(&'i str) -> Result<T, E>,
) -> Outcome
where
    E: Into<Box<dyn Error>>,
{
    let contenders = inputs.iter().map(|input| {
        let name = format!("{} tokens", input.len());
        Contender::timing(&name, Role::Ours, Work::Tokens(input.len()), || parse(input))
    });
    bench.race(title, contenders)
}

/// Backtracking takes exponential time on these, whether the input is whole or lacks its last bracket.
fn nested<R: 'static>(
    bench: &mut Bench,
    rule: &str,
    opening: &str,
    parse: fn(&str) -> Result<grammar_runtime::Tree<'_, R>, grammar_runtime::ParseError>,
) -> Outcome {
    let inputs = |unclosed: usize| [20, 200].map(|depth| opening.repeat(depth) + "n" + &"]".repeat(depth - unclosed));
    compare(bench, &format!("{rule}, 20 and 200 deep, valid"), &inputs(0), parse)?;
    let title = format!("{rule}, 20 and 200 deep, invalid");
    compare(bench, &title, &inputs(1), |input| error_at(input.len(), parse(input)))
}

/// A random sentence of `cubic`. Its rules all give a pair or a letter, so each expansion adds one token.
fn cubic_sentence(tokens: usize) -> String {
    let mut rng = Rng::with_seed(4);
    let mut symbols = "AB".to_owned();
    while symbols.len() < tokens {
        let at = rng.usize(..symbols.len());
        let pairs = match &symbols[at..=at] {
            "A" => ["BC", "CA"],
            "B" => ["CA", "DB"],
            "C" => ["BA", "AD"],
            _ => ["AC", "BD"],
        };
        symbols.replace_range(at..=at, crate::pick(&mut rng, &pairs));
    }
    symbols.replace(['A', 'C'], "a").replace(['B', 'D'], "b")
}
