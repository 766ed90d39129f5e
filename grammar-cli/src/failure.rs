//! What ends the command early.

use std::io;

pub enum Failure {
    /// A file cannot be read, or holds nothing that the command can use.
    Unusable(String),
    /// The arguments contradict each other, or name what is not there.
    Usage(String),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
