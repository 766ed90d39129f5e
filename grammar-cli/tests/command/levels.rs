//! `left` and `right` choose among trees. On random operators, they must leave every error as it is in a forest.

use fastrand::Rng;

use crate::{module, run, words};

const GRAMMARS: u64 = 48;
/// `A` and `B` stand for random tokens.
const ALTERNATIVES: &str = "e A e, A e, e A, e A e B e, A e B e, e A? B e A e, e sign e, e A e sign e, \
    e (A e)+, e A e ++ A, e A e (A e)*, e A e (B e)+, e (A e | B)+, e (A e B?)+, e (A e+)+, e (sign e)+, e e+, \
    A e+, A e ++ B, (A e)+, e A list, A list, e A atom, e atom+, A e (B e)* (A e)?, e (A e)+ A?, A rest, place A e";
const HELPERS: &str = r#"sign = "a" | "b"; list = list "b" e | e; atom = "a" e | "n";
    rest = () | "b" e | "a" e rest; place = "n" | e "b" "n";"#;

#[test]
fn levels_never_change_the_language() {
    let inputs = words("nab", 6).join("\n");
    for seed in 0..GRAMMARS {
        let rng = &mut Rng::with_seed(seed);
        let start = rng.choice(["e", "first", r#"e "a" "b""#, r#""b" e "a" e"#]).unwrap();
        let [first, second, third] = [(); 3].map(|()| alternative(rng));
        let rules = format!("pub s = {start}; e = first | #[prec(P)] {second} | {third} | atom; first = {first};");
        let grammar = module(&format!("{} {rules} {HELPERS}", levels(rng)));
        let errors = |arguments| {
            let outcome = run(&grammar, arguments, &inputs);
            Vec::from_iter(outcome.errors.lines().filter(|line| line.starts_with("error: <stdin>")).map(String::from))
        };
        let in_forest = errors("parse --lines --all --limit 1");
        assert!(!in_forest.is_empty(), "{grammar}");
        assert!(errors("parse --lines") == in_forest, "{grammar}");
    }
}

fn alternative(rng: &mut Rng) -> String {
    let [a, b] = [(); 2].map(|()| rng.choice([r#""a""#, r#""b""#]).unwrap());
    rng.choice(Vec::from_iter(ALTERNATIVES.split(", "))).unwrap().replace('A', a).replace('B', b)
}

fn levels(rng: &mut Rng) -> String {
    let mut names = [r#""a""#, r#""b""#, "P"];
    rng.shuffle(&mut names);
    let size = rng.usize(1..=2);
    names
        .chunks(size)
        .map(|level| format!("{} {}; ", rng.choice(["left", "right"]).unwrap(), level.join(" ")))
        .collect()
}
