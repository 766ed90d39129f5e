//! The command line. The doc comments in here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use grammar_codegen::__private::Elimination;

const AFTER_HELP: &str = "\
Examples:
  grammar explain calc.grammar
  grammar explain src/syntax.rs --steps --elimination paull
  echo '1 - 2 - 3' | grammar parse calc.grammar
  grammar parse english.grammar sentences.txt --lines --count
  grammar diagram calc.grammar > calc.html

The exit status is 0 on success, 1 for a bad grammar or input, and 2 for bad usage.";

/// See how a left-recursive grammar is rewritten, and try it on input, without compiling any Rust
#[derive(Parser)]
#[command(name = "grammar", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show a summary, the left recursion, the rewritten grammar, and the choices that need run-time lookahead
    Explain(Explain),
    /// Draw the parse tree of a file or of standard input
    Parse(Parse),
    /// Report the errors and warnings of a grammar
    Check(GrammarFile),
    /// Print the Rust that a grammar becomes
    Expand(GrammarFile),
    /// Print an HTML page with a railroad diagram of each rule
    Diagram(Diagram),
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .grammar file, a .rs file with grammar! invocations, or - for standard input
    pub file: PathBuf,
    /// Take only the grammar whose module has this name
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
}

#[derive(Args)]
pub struct Explain {
    /// Show the grammar after each step of the rewrite, and shorten nothing
    #[arg(long)]
    pub steps: bool,
    /// The algorithm that removes left recursion [default: the one that the grammar asks for]
    #[arg(long, value_name = "ALGORITHM")]
    pub elimination: Option<Algorithm>,
    /// Use Paull's algorithm, and let it take these rules first, as in S,A,B
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub order: Vec<String>,
    /// Compare the sizes of the algorithms' results instead
    #[arg(long)]
    pub sizes: bool,
    #[command(flatten)]
    pub grammar: GrammarFile,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Algorithm {
    #[value(alias = "left-corner")]
    LeftCorner,
    Paull,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// The text to parse [default: standard input]
    pub input: Option<PathBuf>,
    /// Start from this rule, pub or not [default: the first pub rule]
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Draw every tree, up to the limit
    #[arg(long)]
    pub all: bool,
    /// The most trees that --all draws for one input
    #[arg(long, value_name = "N", default_value = "100", requires = "all")]
    pub limit: NonZeroUsize,
    /// Print only the number of trees, which is 0 if there is none
    #[arg(long)]
    pub count: bool,
    /// Take each line as an input of its own
    #[arg(long)]
    pub lines: bool,
    /// Report every error, and draw the mended tree
    #[arg(long, conflicts_with_all = ["all", "count"])]
    pub recover: bool,
    /// Print which choices cost the lookahead on this input, in place of the tree
    #[arg(long, conflicts_with_all = ["all", "count", "recover"])]
    pub profile: bool,
}

#[derive(Args)]
pub struct Diagram {
    /// Draw the rules with their left recursion removed
    #[arg(long)]
    pub rewritten: bool,
    #[command(flatten)]
    pub grammar: GrammarFile,
}

impl From<Algorithm> for Elimination {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::LeftCorner => Self::LeftCorner,
            Algorithm::Paull => Self::Paull,
        }
    }
}
