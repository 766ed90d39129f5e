//! Sends each grammar both ways: through the builder, and wrapped in the macro.

use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["text", "supplied", "lookahead", "idle"] {
        let grammar = format!("src/{name}.grammar");
        let built = grammar_codegen::Builder::new(&grammar).runtime_path("::parsing").generate()?;
        let invocation = format!("parsing::grammar! {{\n{}}}\n", fs::read_to_string(grammar)?);
        fs::write(built.with_extension("macro.rs"), invocation)?;
    }
    Ok(())
}
