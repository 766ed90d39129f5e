//! The results of the passes, which `pipeline` fills in and `emit` reads.

use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::program::Program;
use crate::syntax::ast::Module;

/// What the passes make of a grammar, as far as its mistakes let them get.
pub struct Compilation {
    pub module: Module,
    pub lowered: Lowered,
    /// `None` also where the caller supplies the tokens.
    pub lexer: Option<Lexer>,
    pub program: Option<Program>,
}
