//! A long array of random records, some indented and some on one line.

use fastrand::Rng;

use crate::pick;

const MAX_DEPTH: usize = 4;
const KEYS: &[&str] = &["id", "name", "type", "created_at", "tags", "owner", "size", "description", "x", "is_public"];
const WORDS: &[&str] = &[
    "north",
    "river",
    "a",
    "of",
    "station",
    "the",
    "measurement",
    "blue",
    "2031-04-17",
    "open",
    "and",
    "catalogue",
    "level",
    "seven",
    "in",
    "harbour",
    "Zürich",
    "東京",
    r#"\"quoted\""#,
    r"line\n",
    r"caf\u00e9",
];

/// A document of at least `bytes` bytes, the same on every run.
pub fn generate(bytes: usize) -> String {
    let mut writer = Writer { rng: Rng::with_seed(2), text: "[".to_owned(), is_indented: false };
    loop {
        writer.is_indented = writer.rng.bool();
        writer.object(1);
        if writer.text.len() >= bytes {
            return writer.text + "]";
        }
        writer.text.push_str(",\n");
    }
}

struct Writer {
    rng: Rng,
    text: String,
    is_indented: bool,
}

impl Writer {
    fn value(&mut self, depth: usize) {
        let Self { rng, text, .. } = self;
        match rng.u32(..if depth < MAX_DEPTH { 12 } else { 10 }) {
            0..4 => {
                let words: Vec<_> = (0..rng.u32(1..6)).map(|_| pick(rng, WORDS)).collect();
                text.push_str(&format!("\"{}\"", words.join(" ")));
            }
            4..7 => {
                let limit = 10u32.pow(rng.u32(1..8));
                text.push_str(&rng.u32(..limit).to_string());
            }
            7 => text.push_str(&format!("{}.{}{}", rng.i32(-180..180), rng.u32(..99_999), pick(rng, &["", "", "e-3"]))),
            8..10 => text.push_str(pick(rng, &["true", "false", "null"])),
            10 => self.list(['[', ']'], depth, |writer| writer.value(depth + 1)),
            _ => self.object(depth),
        }
    }

    fn object(&mut self, depth: usize) {
        self.list(['{', '}'], depth, |writer| {
            let space = if writer.is_indented { " " } else { "" };
            writer.text.push_str(&format!("\"{}\":{space}", pick(&mut writer.rng, KEYS)));
            writer.value(depth + 1);
        });
    }

    fn list(&mut self, [open, close]: [char; 2], depth: usize, item: impl Fn(&mut Self)) {
        self.text.push(open);
        for index in 0..self.rng.u32(..10) {
            if index > 0 {
                self.text.push(',');
            }
            self.new_line(depth);
            item(self);
        }
        self.new_line(depth - 1);
        self.text.push(close);
    }

    fn new_line(&mut self, depth: usize) {
        if self.is_indented {
            self.text.push('\n');
            self.text.push_str(&"  ".repeat(depth));
        }
    }
}
