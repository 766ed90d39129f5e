//! Writes the parser for `src/duration.grammar` to `$OUT_DIR/duration.rs`.

fn main() -> Result<(), grammar_codegen::BuildError> {
    grammar_codegen::Builder::new("src/duration.grammar").generate()?;
    Ok(())
}
