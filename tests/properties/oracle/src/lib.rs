//! Random grammars, and slow, plain reference answers for what their parsers must do.
//!
//! Everything here works on the grammar as written and follows the documented notation. Where that leaves a choice
//! open, the oracle gives every answer that it permits.

mod actions;
mod case;
mod chart;
mod choices;
mod derivation;
mod family;
mod generate;
mod grammar;
mod inputs;
mod levels;
mod lookahead;
mod lr1;
mod operators;
mod plain;
mod preference;
mod source;
mod text;
mod variants;

pub use actions::ActionRun;
pub use case::{Case, Rejection};
pub use derivation::{Derivation, Derivations, Tree};
pub use family::{Family, Selection};
pub use grammar::{RuleId, TokenId};
pub use preference::Standing;
pub use source::Elimination;
pub use text::Text;
