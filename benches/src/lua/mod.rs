//! The `lua` example's grammar into a tree, against the reference compiler and the `full_moon` crate.

pub mod input;
#[path = "../../../examples/lua/syntax.rs"]
pub(crate) mod syntax;

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Bench, Contender, Role, Work, time};
use crate::{INPUT_BYTES, Outcome, execute, files, scratch_directory};
pub use syntax::lua::chunk as parse;

const LUAC: &str = "luac5.4";

pub fn run(bench: &mut Bench) -> Outcome {
    let has_luac = execute(Command::new(LUAC).arg("-v")).is_ok();
    if !has_luac {
        println!("{LUAC} is skipped: it is not installed.\n");
    }
    race(bench, "Lua into a tree, generated", &input::generate(INPUT_BYTES), has_luac)?;
    let files = files::read_all(&bench.options.paths, "lua")?;
    if !files.is_empty() {
        let joined: String = files.iter().map(|(_, text)| as_function(text)).collect();
        let title = format!("Lua into a tree, {} files of {} kB", files.len(), joined.len() / 1000);
        race(bench, &title, &joined, has_luac)?;
    }
    Ok(())
}

/// Files are joined into one chunk, so that luac starts only once. Each may return, and may open with a `#` line.
fn as_function(file: &str) -> String {
    format!("function file(...)\n{}{file}\nend\n", if file.starts_with('#') { "--" } else { "" })
}

fn race(bench: &mut Bench, title: &str, input: &str, has_luac: bool) -> Outcome {
    let work = Work::Bytes(input.len());
    let mut contenders = vec![Contender::timing("grammar!", Role::Ours, work, || parse(input))];
    if has_luac {
        contenders.push(luac(input)?);
    }
    #[cfg(feature = "peers")]
    contenders.push(Contender::timing("full_moon", Role::Peer, work, || {
        full_moon::parse(input).map_err(|errors| errors[0].to_string())
    }));
    bench.race(title, contenders)
}

/// Its time on an empty file is subtracted, which leaves out the start of the process.
fn luac(input: &str) -> Outcome<Contender<'static>> {
    fs::create_dir_all(scratch_directory())?;
    let [full, empty] = ["input.lua", "empty.lua"].map(|name| scratch_directory().join(name));
    fs::write(&full, input)?;
    fs::write(&empty, "")?;
    let check = |file: &Path| time(|| execute(Command::new(LUAC).arg("-p").arg(file)));
    let net_time = move || Ok(check(&full)?.saturating_sub(check(&empty)?));
    Ok(Contender::new("luac5.4 -p", Role::Peer, Work::Bytes(input.len()), net_time))
}
