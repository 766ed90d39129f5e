//! A parser that is generated at build time, with no macro and no standard library.
//!
//! ```
//! use build_script_example::duration;
//!
//! assert_eq!(duration::sum("1h 30m - 15s - 5s")?.as_secs(), 5380);
//! assert_eq!(duration::sum("1h 30").unwrap_err().column(), 6);
//! # Ok::<(), grammar_runtime::ParseError>(())
//! ```

#![no_std]

include!(concat!(env!("OUT_DIR"), "/duration.rs"));
