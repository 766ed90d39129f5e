//! The baseline: recursive descent over bytes, with no tokens and one branch on the first byte of each value.

use super::value::Value;

const MAX_DEPTH: u32 = 256;

/// The bytes that stand for themselves inside a string.
static IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0x20;
    while byte < table.len() {
        table[byte] = byte != b'"' as usize && byte != b'\\' as usize;
        byte += 1;
    }
    table
};

pub fn parse(input: &str) -> Option<Value<'_>> {
    let mut parser = Parser { input, at: 0 };
    let value = parser.value(MAX_DEPTH)?;
    parser.peek().is_none().then_some(value)
}

struct Parser<'i> {
    input: &'i str,
    at: usize,
}

impl<'i> Parser<'i> {
    /// Inlined into the loops of arrays and objects, so that only those make a call.
    #[inline(always)]
    fn value(&mut self, depth_left: u32) -> Option<Value<'i>> {
        match self.peek()? {
            b'"' => self.string().map(Value::String),
            b'-' | b'0'..=b'9' => self.number().map(Value::Number),
            b'{' => self.object(depth_left.checked_sub(1)?).map(Value::Object),
            b'[' => self.array(depth_left.checked_sub(1)?).map(Value::Array),
            b't' => self.word(b"true").map(|()| Value::Bool(true)),
            b'f' => self.word(b"false").map(|()| Value::Bool(false)),
            b'n' => self.word(b"null").map(|()| Value::Null),
            _ => None,
        }
    }

    fn array(&mut self, depth_left: u32) -> Option<Vec<Value<'i>>> {
        self.at += 1;
        let mut items = Vec::new();
        let mut is_closed = self.eat(b']');
        while !is_closed {
            items.push(self.value(depth_left)?);
            is_closed = self.comma_or(b']')?;
        }
        Some(items)
    }

    fn object(&mut self, depth_left: u32) -> Option<Vec<(&'i str, Value<'i>)>> {
        self.at += 1;
        let mut members = Vec::new();
        let mut is_closed = self.eat(b'}');
        while !is_closed {
            let key = if self.peek()? == b'"' { self.string()? } else { return None };
            let value = if self.eat(b':') { self.value(depth_left)? } else { return None };
            members.push((key, value));
            is_closed = self.comma_or(b'}')?;
        }
        Some(members)
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'i str> {
        let bytes = self.input.as_bytes();
        let start = self.at + 1;
        let mut at = start;
        loop {
            at = self.run(at, |byte| IS_PLAIN[usize::from(byte)]);
            match bytes[at..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => at += 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => at += 6,
                _ => return None,
            }
        }
        self.at = at + 1;
        self.input.get(start..at)
    }

    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let bytes = self.input.as_bytes();
        let start = self.at;
        let mut at = start + usize::from(bytes[start] == b'-');
        at = if bytes.get(at) == Some(&b'0') { at + 1 } else { self.digits(at)? };
        if bytes.get(at) == Some(&b'.') {
            at = self.digits(at + 1)?;
        }
        if let Some(b'e' | b'E') = bytes.get(at) {
            at = self.digits(at + 1 + usize::from(matches!(bytes.get(at + 1), Some(b'+' | b'-'))))?;
        }
        self.at = at;
        self.input.get(start..at)?.parse().ok()
    }

    #[inline(always)]
    fn word(&mut self, word: &[u8]) -> Option<()> {
        self.input.as_bytes()[self.at..].starts_with(word).then(|| self.at += word.len())
    }

    /// Reads what follows an item, and tells whether that closes the list.
    #[inline(always)]
    fn comma_or(&mut self, close: u8) -> Option<bool> {
        let byte = self.peek()?;
        self.at += 1;
        if byte == b',' { Some(false) } else { (byte == close).then_some(true) }
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    /// Passes over spaces and gives the byte after them.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        self.at = self.run(self.at, |byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r'));
        self.input.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn digits(&self, start: usize) -> Option<usize> {
        let end = self.run(start, |byte| byte.is_ascii_digit());
        (end > start).then_some(end)
    }

    /// The end of the run of such bytes that starts at `at`.
    #[inline(always)]
    fn run(&self, mut at: usize, belongs: impl Fn(u8) -> bool) -> usize {
        while self.input.as_bytes().get(at).is_some_and(|&byte| belongs(byte)) {
            at += 1;
        }
        at
    }
}
