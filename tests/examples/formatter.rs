//! The `formatter` example.

#[path = "../../examples/formatter/layout.rs"]
mod layout;
#[path = "../../examples/formatter/syntax.rs"]
mod syntax;

use super::command::{File, run};

const SAMPLE: &str = include_str!("../../examples/formatter/sample.txt");

fn format(input: &str) -> String {
    layout::format(&syntax::script::file(input).0.unwrap(), input)
}

#[test]
fn the_command_keeps_comments_and_broken_statements() {
    let expected = "\
# Counts down.
let n = 10;
while 0 < n {
    print(n, n * 2); # twice

    let n = n -   ;
    if n < 3 {
        warn(n);
    } else {
        log(n);
    }
}
";
    let file = File::new(SAMPLE);
    let failed = run("formatter", &[&file.0]);
    failed.assert_fails_with(&format!("{}:5:17: expected an expression", file.0.display()));
    assert_eq!(failed.stdout, expected);
    assert_eq!(run("formatter", &[&File::new("f ( a # b\n,(c));").0]).output(), "f(a # b\n    , (c));\n");
}

#[test]
fn only_white_space_changes_and_a_second_run_changes_nothing() {
    let mut random = fastrand::Rng::with_seed(3);
    let visible = |text: &str| String::from_iter(text.split_whitespace());
    for _ in 0..500 {
        let mut input = SAMPLE.replace("-   ;", "- 1;");
        for _ in 0..random.usize(..5) {
            let at = random.usize(..input.len());
            let new = ["", "", " ", "\n", "#", "$", "{", "}", "(", ")", ";", " if ", " let "][random.usize(..13)];
            input.replace_range(at..at + random.usize(..2), new);
        }
        let once = format(&input);
        assert_eq!(visible(&once), visible(&input));
        assert_eq!(format(&once), once, "{input}");
    }
}
