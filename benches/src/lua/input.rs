//! Random Lua in the shape of a library: many commented, indented functions.

use fastrand::Rng;

use crate::pick;

const MAX_BLOCK_DEPTH: usize = 3;
const MAX_EXPRESSION_DEPTH: usize = 3;

// In a pattern, `N` stands for a name, `E` for an expression, `B` for a block, and `D` for some digits.
const FUNCTIONS: &[&str] = &[
    "--- Looks up the N of each N.\n-- @param N a table\nfunction module.N_D(N, N)B  return E\nend\n\n",
    "function module:N_D(N, ...)Bend\n\n",
    "--[[ Keeps N in step\n     with N. ]]\nmodule.N = function(N)Bend\n\n",
];
const SIMPLE_STATEMENTS: &[&str] = &[
    "local N = E",
    "local N = E",
    "local N, N = N(E)",
    "N = E",
    "N.N = E",
    "N[E] = E",
    "N(E, E)",
    "N.N(E)",
    "self:N(E)",
    "-- the N may have no N yet",
];
const COMPOUND_STATEMENTS: &[&str] = &[
    "if E thenBend",
    "if E then return E end",
    "if E thenBelseif E thenBelseBend",
    "for N, N in ipairs(N) doBend",
    "for i = 1, #N doBend",
    "while E doBend",
    "local function N(N)Bend",
];
const SIMPLE_EXPRESSIONS: &[&str] =
    &["N", "N", "N", "N.N", "self.N", "D", "D.5", "nil", "true", "#N", "'N'", r#""no N in N: %s\n""#, "{}"];
const COMPOUND_EXPRESSIONS: &[&str] = &[
    "E + E",
    "E * (E - E)",
    "E .. E",
    "E == E",
    "E < E",
    "E and E",
    "E or E",
    "not E",
    "N(E)",
    "N.N(E, E)",
    "N:N(E)",
    "N[E]",
    "{ E, E }",
    "{ N = E, N = E }",
];
const NAMES: &[&str] =
    &["i", "key", "value", "name", "result", "options", "path", "err", "index", "list", "format", "entry", "file_name"];

/// A chunk of at least `bytes` bytes, the same on every run.
pub fn generate(bytes: usize) -> String {
    let mut writer = Writer { rng: Rng::with_seed(3), text: "local module = {}\n\n".to_owned() };
    while writer.text.len() < bytes {
        writer.fill(FUNCTIONS, 0, 0);
    }
    writer.text
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    /// Writes one of the patterns, with its capitals filled in.
    fn fill(&mut self, patterns: &[&str], block_depth: usize, expression_depth: usize) {
        for letter in pick(&mut self.rng, patterns).chars() {
            match letter {
                'N' => self.text.push_str(pick(&mut self.rng, NAMES)),
                'D' => self.text.push_str(&self.rng.u32(..300).to_string()),
                'B' => self.block(block_depth + 1),
                'E' => {
                    let is_compound = expression_depth < MAX_EXPRESSION_DEPTH && self.rng.u8(..3) == 0;
                    let patterns = if is_compound { COMPOUND_EXPRESSIONS } else { SIMPLE_EXPRESSIONS };
                    self.fill(patterns, block_depth, expression_depth + 1);
                }
                _ => self.text.push(letter),
            }
        }
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.rng.u8(1..6) {
            self.new_line(depth);
            let is_compound = depth < MAX_BLOCK_DEPTH && self.rng.u8(..3) == 0;
            self.fill(if is_compound { COMPOUND_STATEMENTS } else { SIMPLE_STATEMENTS }, depth, 0);
        }
        self.new_line(depth - 1);
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text.push_str(&"  ".repeat(depth));
    }
}
