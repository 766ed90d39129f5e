//! What a build script gets from `Builder`.

use std::fs;

use grammar_codegen::Builder;

const SUM: &str = "pub mod sum {\n    pub sum -> u32 = n:sum \"x\" { n + 1 } | { 0 };\n}\n";

/// The generated file, or the error with the directory left out.
fn generate(grammar: impl AsRef<[u8]>) -> Result<String, String> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("sum.grammar");
    fs::write(&path, grammar).unwrap();
    match Builder::new(&path).output(directory.path().join("new/sum.rs")).generate() {
        Ok(output) => Ok(fs::read_to_string(output).unwrap()),
        Err(error) => Err(format!("{error:?}").replace(path.to_str().unwrap(), "sum.grammar")),
    }
}

#[test]
fn the_output_is_formatted_and_always_the_same() {
    let code = generate(SUM).unwrap();
    assert!(code.lines().any(|line| line.starts_with("    pub fn sum<'input>(")), "{code}");
    assert_eq!(generate(SUM), Ok(code));
}

#[test]
fn the_modules_documentation_shows_the_grammar() {
    let code = generate(SUM).unwrap();
    assert!(code.contains("/// ```text\n/// pub sum = sum \"x\" | ();\n/// ```\n"), "{code}");
    let (_, rewritten) = code.split_once("/// # Without left recursion\n").unwrap();
    assert!(rewritten.contains("→ \"x\" sum' | ε\n"), "{code}");
}

#[test]
fn no_literal_can_close_the_documentations_code_block() {
    let code = generate("mod m { token A = r\"\n```\n\"; pub s = A; }").unwrap();
    assert!(code.contains("/// ````text\n/// token A = r\"\n/// ```\n"), "{code}");
}

#[test]
fn an_error_shows_its_place_and_its_line() {
    let expected = "\
error: the alternative after this is blank; write `()` to match nothing
 --> sum.grammar:2:19
  |
2 |     pub sum = \"é\" | ;
  |                   ^";
    assert_eq!(generate("mod sum {\n    pub sum = \"é\" | ;\n}").unwrap_err(), expected);
}

#[test]
fn all_errors_are_shown_with_their_help() {
    let error = generate("mod m {\npub a = a | \"x\";\npub b = c;\n}").unwrap_err();
    for part in ["sum.grammar:2:9", "sum.grammar:3:9", "= help: break the cycle"] {
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn mistakes_in_the_rust_have_a_place_too() {
    assert!(generate("mod m {\npub a -> u8 = { 1 + + };\n}").unwrap_err().contains("sum.grammar:2:21"));
    assert!(generate("mod m {\npub a = 'if';\n}").unwrap_err().contains("sum.grammar:2:9"));
    assert!(generate("mod m {\npub a = (\"x\";\n}").unwrap_err().contains("brackets and comments must be closed"));
    assert!(generate("").unwrap_err().contains("expected `mod name"));
}

#[test]
fn files_are_taken_as_people_save_them() {
    assert_eq!(generate(format!("\u{feff}{}", SUM.trim_end().replace('\n', "\r\n"))), generate(SUM));
    let wide = Vec::from_iter(format!("\u{feff}{SUM}").encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(generate(wide).unwrap_err(), "cannot read sum.grammar: it is UTF-16; save it as UTF-8");
    assert!(generate(b"mod m {\n\xe9").unwrap_err().contains("line 2 is not UTF-8 (byte 0xE9"));
}

#[test]
fn bad_settings_are_errors() {
    let directory = tempfile::tempdir().unwrap();
    let builder = Builder::new(directory.path().join("missing.grammar")).output(directory.path().join("out.rs"));
    assert!(builder.clone().generate().unwrap_err().to_string().starts_with("cannot read "));
    assert_eq!(builder.runtime_path("a b").generate().unwrap_err().to_string(), "`a b` is not a Rust path");
}

#[test]
fn a_second_grammar_does_not_overwrite_the_first() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name);
    for folder in ["a", "b"] {
        fs::create_dir(path(folder)).unwrap();
        fs::write(path(folder).join("sum.grammar"), SUM.replace("mod sum", &format!("mod {folder}"))).unwrap();
    }
    let generate = |grammar, output| Builder::new(path(grammar)).output(path(output)).generate();
    generate("a/sum.grammar", "sum.rs").unwrap();
    generate("b/../a/sum.grammar", "sum.rs").unwrap();

    let error = generate("b/sum.grammar", "a/../sum.rs").unwrap_err().to_string();
    let expected = "\
DIR/b/sum.grammar would overwrite DIR/a/../sum.rs, which was generated from DIR/a/sum.grammar
help: name its output, as in `Builder::new(\"DIR/b/sum.grammar\").output(\"other_name.rs\")`";
    assert_eq!(error.replace(directory.path().to_str().unwrap(), "DIR"), expected);
    assert!(fs::read_to_string(path("sum.rs")).unwrap().contains("pub mod a {"));
    generate("b/sum.grammar", "other_name.rs").unwrap();
}
