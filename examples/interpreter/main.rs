//! Runs a program in a small language: `interpreter examples/interpreter/sample.txt`.
//!
//! A logos `lexer` feeds the grammar in `syntax`, whose actions intern `names` and build the `ast` that `eval` runs.

mod ast;
#[path = "../common/cli.rs"]
mod cli;
mod eval;
#[path = "../common/files.rs"]
mod files;
mod lexer;
mod names;
mod syntax;
mod value;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::thread;

use logos::Logos;

use cli::Failure;
use eval::Stop;

fn main() -> ExitCode {
    let command = || {
        cli::run("interpreter FILE", |arguments, out| match arguments {
            [path] => interpret(Path::new(path), out),
            _ => Err(Failure::Usage),
        })
    };
    let thread = thread::Builder::new().stack_size(eval::STACK_BYTES).spawn(command);
    thread.expect("a thread can be started").join().unwrap_or(ExitCode::FAILURE)
}

fn interpret(path: &Path, out: &mut dyn Write) -> Result<(), Failure> {
    let input = files::read(path, |_| None)?;
    let (mut ast, mut names) = (ast::Ast::default(), names::Names::default());
    let program = syntax::language::program(&input, lexer::Token::lexer(&input).spanned(), &mut ast, &mut names)
        .map_err(|error| error.render(path.display(), &input))?;
    match eval::run(&program, &ast, &names, out) {
        Ok(()) | Err(Stop::Return(_)) => Ok(()),
        Err(Stop::Output(error)) => Err(error.into()),
        Err(Stop::Fault(span, message)) => {
            let before = input[..span.start].trim_start_matches('\u{feff}').replace("\r\n", "\n");
            let line = 1 + before.matches(['\n', '\r']).count();
            let column = 1 + before.chars().rev().take_while(|&c| c != '\n' && c != '\r').count();
            Err(format!("{}:{line}:{column}: {message}", path.display()).into())
        }
    }
}
