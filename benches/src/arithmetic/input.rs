//! One long random expression.

use fastrand::Rng;

const MAX_DEPTH: u32 = 8;

/// An expression of at least `bytes` bytes, the same on every run.
pub fn generate(bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < bytes {
        chain(&mut rng, &mut text, 0);
        text.push_str(if rng.bool() { "\n+ " } else { "\n- " });
    }
    text + "1"
}

fn chain(rng: &mut Rng, text: &mut String, depth: u32) {
    operand(rng, text, depth);
    for _ in 0..rng.u32(1..5) {
        text.push_str(crate::pick(rng, &[" + ", " + ", " - ", " - ", " * ", " * ", "*", " / "]));
        operand(rng, text, depth);
    }
}

fn operand(rng: &mut Rng, text: &mut String, depth: u32) {
    if rng.u32(..20) == 0 {
        text.push('-');
    }
    if depth < MAX_DEPTH && rng.u32(..6) == 0 {
        text.push('(');
        chain(rng, text, depth + 1);
        text.push(')');
    } else {
        let limit = 10u32.pow(rng.u32(1..6));
        text.push_str(&rng.u32(1..limit).to_string());
    }
}
