//! The examples that read files take them as people save them.

use super::command::run_on_file;

/// An example, a good file with a comment or a string that is not ASCII, and a file that is bad at 3:2.
const SAMPLES: [(&str, &str, &str); 4] = [
    ("json", "[\n\"é\",\n1]\n", "[\n1,\n ?]\n"),
    ("lua", "#!/usr/bin/lua\nx = 'é' -- a comment\nreturn x\n", "#!/usr/bin/lua\nx = 1 -- a comment\n ?\n"),
    ("python", "# é\nif x:\n\ty = 'é'\n", "if x:\n y\n ?\n"),
    ("interpreter", "// é\nprint 1;\n// the end\n", "// a comment\nprint 1;\n ?\n"),
];

fn as_saved(text: &str) -> [String; 5] {
    let windows = text.replace('\n', "\r\n");
    [format!("\u{feff}{text}"), format!("\u{feff}{windows}"), windows, text.replace('\n', "\r"), text.trim_end().into()]
}

#[test]
fn marks_and_line_ends_change_nothing() {
    for (example, good, bad) in SAMPLES {
        let output = run_on_file(example, good).output();
        for file in as_saved(good) {
            assert_eq!(run_on_file(example, &file).output(), output, "{file:?}");
        }
        for file in as_saved(bad) {
            run_on_file(example, file).assert_fails_with(":3:2: ");
        }
    }
}

#[test]
fn wide_encodings_are_refused_by_name() {
    for (example, good, _) in SAMPLES {
        for text in [good.to_owned(), format!("\u{feff}{good}")] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                run_on_file(example, bytes).assert_fails_with("the file is UTF-16");
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                let bytes: Vec<u8> = text.chars().map(u32::from).flat_map(order).collect();
                run_on_file(example, bytes).assert_fails_with("the file is UTF-32");
            }
        }
    }
}

#[test]
fn only_lua_takes_bytes_that_are_not_utf8() {
    run_on_file("json", b"[\r\n\"\xe9\"]").assert_fails_with("not UTF-8 (byte 0xE9 on line 2)");
    run_on_file("interpreter", b"print \"\xe9\";").assert_fails_with("not UTF-8");
    run_on_file("lua", b"x = '\xe9\xff' -- \xe9\ny = [[\xc3]]").output();
    run_on_file("lua", b"x\xe9 = 1").assert_fails_with(":1:2: ");
}
