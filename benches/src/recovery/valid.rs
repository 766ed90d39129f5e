//! What `#[recover]` costs on valid input.

use grammar_runtime::{ParseError, grammar};

use super::lua;
use super::mistakes::Valid;
use crate::measure::{Bench, Contender, Role, Work};
use crate::{INPUT_BYTES, Outcome, arithmetic};

grammar! {
    mod sums {
        skip r"\s+";
        token NUM = r"[0-9]+";
        left "+" "-";
        left "*" "/";

        pub plain -> i64 = expr;
        #[recover]
        pub recovering -> i64 = expr;
        expr -> i64
            = l:expr "+" r:expr { l.wrapping_add(r) }
            | l:expr "-" r:expr { l.wrapping_sub(r) }
            | l:expr "*" r:expr { l.wrapping_mul(r) }
            | l:expr "/" r:expr { l.checked_div(r).unwrap_or(0) }
            | "-" e:expr { e.wrapping_neg() }
            | "(" expr ")"
            | n:NUM { n.parse()? }
            | #[error] { 0 };
    }
}

pub fn run(bench: &mut Bench, files: &[Valid]) -> Outcome {
    let work = Work::Bytes(files.iter().map(|file| file.text.len()).sum());
    let plain = || files.iter().try_for_each(|file| lua::chunk(file.text).map(drop));
    let recovering = || files.iter().try_for_each(|file| first_error(lua::file(file.text)).map(drop));
    let contenders = [
        Contender::timing("plain", Role::Baseline, work, plain),
        Contender::timing("#[recover]", Role::Ours, work, recovering),
    ];
    bench.race("Valid Lua into a tree", contenders)?;

    let input = arithmetic::input::generate(INPUT_BYTES);
    let work = Work::Bytes(input.len());
    let contenders = [
        Contender::timing("plain", Role::Baseline, work, || sums::plain(&input)),
        Contender::timing("#[recover]", Role::Ours, work, || first_error(sums::recovering(&input))),
    ];
    bench.race("Valid arithmetic into a value", contenders)
}

fn first_error<T>((value, errors): (Option<T>, Vec<ParseError>)) -> Result<Option<T>, ParseError> {
    errors.into_iter().next().map_or(Ok(value), Err)
}
