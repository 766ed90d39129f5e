//! Benchmarks of `grammar!` against hand-written parsers and other parser tools. `--help` lists the suites.

pub mod arithmetic;
pub mod builds;
pub mod chart;
pub mod costs;
mod files;
pub mod json;
pub mod large;
pub mod lua;
pub mod measure;
pub mod options;
pub mod python;
pub mod recovery;
pub mod subjects;
mod table;

use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};

use grammar_runtime::{Node, Tree};

/// The size of generated inputs.
pub const INPUT_BYTES: usize = 4_000_000;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Every node and leaf of a tree, parents first and from left to right.
pub fn nodes<'t, 'i, R: 'static>(tree: &'t Tree<'i, R>) -> impl Iterator<Item = Node<'t, 'i, R>> {
    let mut pending = vec![tree.root()];
    iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().rev())))
}

/// The cargo that runs this program, set to work on the package in `directory`.
pub fn cargo(subcommand: &str, directory: &Path) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo")));
    command.args([subcommand, "--quiet", "--manifest-path"]).arg(directory.join("Cargo.toml"));
    command
}

pub fn package_directory() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn scratch_directory() -> PathBuf {
    package_directory().join("target/scratch")
}

/// Runs a command to its end. If it fails, what it complained of is the error.
fn execute(command: &mut Command) -> Outcome {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
}

fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
