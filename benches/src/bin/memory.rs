//! The `memory` suite: the most heap that a parse asks for, and how much of it the result keeps.

use grammar_benches::subjects::{self, Parsed};
use grammar_benches::{INPUT_BYTES, Outcome, python};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> Outcome {
    println!("Heap, without the input. Spare capacity counts, and so do both blocks of a reallocation.\n");
    println!("| {:<24} | input MB |  peak MB |  kept MB | bytes a node |", "");
    println!("|{:-<26}|---------:|---------:|---------:|-------------:|", "");
    for subject in subjects::all() {
        for bytes in [INPUT_BYTES, 10 * INPUT_BYTES] {
            let input = (subject.generate)(bytes);
            report(subject.name, &input, |input| Ok((subject.parse)(input)?))?;
        }
    }
    for (name, input) in python::large_literals() {
        report(name, &input, |input| Ok(subjects::erase(python::parse(input))?))?;
    }
    #[cfg(feature = "peers")]
    report("JSON into pest's pairs", &grammar_benches::json::input::generate(INPUT_BYTES), |input| {
        Ok(Box::new(grammar_benches::json::pest::pairs(input).ok_or("pest rejects the input")?))
    })?;
    println!();
    Ok(())
}

fn report(name: &str, input: &str, parse: impl Fn(&str) -> Outcome<Box<dyn Parsed + '_>>) -> Outcome {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let parsed = parse(input)?;
    // The box is this program's, not the parser's.
    let kept = HEAP.current_usage() - before - size_of_val(&*parsed);
    let peak = HEAP.peak_usage() - before - size_of_val(&*parsed);
    let per_node = parsed.node_count().map_or(String::new(), |nodes| format!("{:.1}", kept as f64 / nodes as f64));
    let [input, peak, kept] = [input.len(), peak, kept].map(|bytes| bytes as f64 / 1e6);
    println!("| {name:<24} | {input:>8.1} | {peak:>8.3} | {kept:>8.3} | {per_node:>12} |");
    Ok(())
}
