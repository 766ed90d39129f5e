//! The body of a generated function, as statements that are not yet tokens.
//!
//! The stack of values exists only at compile time, as a stack of variables. A body is first built with a variable for
//! every value and every position. `usage` then finds those that are read, and `function` prints only those: no text is
//! sliced and no position noted in vain.

use crate::form::{ExitId, NonterminalId, Site, TokenSetId};
use crate::ids::{IdVec, define_id};
use crate::model::{ProductionId, TokenId};

define_id! {
    /// A local variable of a generated function.
    Variable
}
define_id! {
    /// A variant of the enum that a function's loop matches on.
    StateId
}
define_id! {
    /// A variant of the enum that a function keeps on its stack of pending operands.
    ResumptionId
}

/// A value on the stack, and where it starts.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: Variable,
    pub start: Variable,
}

pub struct Body {
    /// What each variable is named after. One without a name is `()`.
    pub variables: IdVec<Variable, Option<String>>,
    /// Where the function's value starts: a position, or a mark in the tree.
    pub start: Variable,
    /// The value that a tail is called with.
    pub corner: Option<Variable>,
    pub entry: Block,
    pub states: IdVec<StateId, State>,
    pub resumptions: IdVec<ResumptionId, Resumption>,
}

/// A place that several paths lead to.
pub struct State {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub block: Block,
}

/// The rest of an alternative, which waits on the heap while its last operand is read.
pub struct Resumption {
    pub name: String,
    pub site: Site,
    pub saved: Vec<Variable>,
    /// The operand.
    pub value: Variable,
    pub block: Block,
}

pub struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

impl Block {
    /// Whether some path through it goes on with a state of the function's loop.
    pub fn may_jump(&self, body: &Body) -> bool {
        match &self.end {
            End::Goto(_) | End::Descend { jump: Some(_), .. } => true,
            End::Choice { arms, .. } => arms.iter().any(|(_, block)| block.may_jump(body)),
            End::Dispatch { arms, .. } => arms.iter().any(|(_, block)| block.may_jump(body)),
            End::Resume { .. } => body.resumptions.iter().any(|resumption| resumption.block.may_jump(body)),
            End::Return(_) | End::Descend { jump: None, .. } | End::Fail => false,
        }
    }
}

/// The first tokens of options that share their code, and the variable that says which was read.
#[derive(Clone)]
pub struct Twins {
    pub tokens: Vec<TokenId>,
    pub which: Variable,
}

pub enum Statement {
    /// Notes where the next value starts.
    Start(Variable),
    Token {
        token: TokenId,
        value: Variable,
    },
    /// Reads a token that the choice has seen to be one of these.
    Twins {
        twins: Twins,
        value: Variable,
    },
    EndOfInput,
    Test(TokenSetId),
    Call {
        site: Site,
        corner: Option<Slot>,
        value: Variable,
    },
    Skipped {
        empty: NonterminalId,
        start: Variable,
        value: Variable,
    },
    Reduce(Reduction),
    /// Makes the value that a kernel returns.
    Exit {
        kernel: NonterminalId,
        exit: ExitId,
        values: Vec<Variable>,
        result: Variable,
    },
}

pub struct Reduction {
    /// One, or one for each of the twins.
    pub productions: Vec<ProductionId>,
    pub twins: Option<Twins>,
    /// In their written order.
    pub items: Vec<Slot>,
    /// Whether its first items were read last, since they stand before hidden left recursion.
    pub has_skipped: bool,
    pub result: Slot,
}

pub enum End {
    /// Each arm has the options that lead to it.
    Choice {
        id: NonterminalId,
        arms: Vec<(Vec<usize>, Block)>,
    },
    /// An arm for each exit of the kernel that gave `result`, with the variables for its values.
    Dispatch {
        kernel: NonterminalId,
        result: Variable,
        arms: Vec<(Vec<Variable>, Block)>,
    },
    Goto(Jump),
    Return(Variable),
    /// Leaves the rest of the alternative pending. Without a jump, the function starts over.
    Descend {
        resumption: ResumptionId,
        jump: Option<Jump>,
    },
    /// Goes on with the alternative that waits for `value`, which `member` has made.
    Resume {
        member: NonterminalId,
        value: Variable,
    },
    Fail,
}

pub struct Jump {
    pub state: StateId,
    /// One for each of its parameters.
    pub arguments: Vec<Variable>,
}
