//! No input brings a parser down. Each test runs on a stack of 2 MiB, which a debug build must not overflow.

mod limits {
    mod ambiguity;
    mod depth;
    mod drops;
    mod length;
    mod stack;
}

const MILLION: usize = 1_000_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
