//! The points at which threads stop, and the links that say how they came there.

use super::gss::GssNodeId;
use super::ids::Id;
use super::index::Key;
use crate::walker::Bar;

pub(crate) type DescriptorId = Id<Descriptor>;

/// A state of the tables, on top of a node of the stack, before one token of the input.
#[derive(Clone, Copy)]
pub(crate) struct Descriptor {
    pub task: Task,
    pub(super) bar: Bar,
    pub(super) node: GssNodeId,
    /// Where its links start among the chart's, once its token has been read.
    pub(super) first_link: u32,
}

/// What is to be done at a descriptor.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    /// To run its node's nonterminal, from this state.
    Start { entry: u32 },
    /// To follow every branch of this fork.
    Fork(u32),
    Call {
        entry: u32,
        context: u16,
        nests: bool,
        /// The state with which to go on after the callee's first exit. Those for its other exits follow.
        resume: u32,
        /// The call to the same node that came before it.
        earlier_caller: Option<DescriptorId>,
    },
    Return {
        exit: u32,
        /// If its node has read nothing, the return from there that came before it.
        earlier_empty_return: Option<DescriptorId>,
    },
    /// To go on from this state, with the next token.
    Shift { next: u32 },
}

/// Threads merge if their futures are the same: the same point, on the same node and under the same bar.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Future {
    pub point: Point,
    pub node: GssNodeId,
    pub bar: Bar,
}

/// A [`Task`], cut down to what tells it from the others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Point {
    Fork(u32),
    Call { resume: u32 },
    Return { exit: u32 },
    Shift { next: u32 },
}

impl Key for Future {
    #[inline(always)]
    fn hash(self) -> u64 {
        let (Point::Fork(number)
        | Point::Call { resume: number }
        | Point::Return { exit: number }
        | Point::Shift { next: number }) = self.point;
        (self.node.index() as u64) << 32 | number as u64
    }
}

/// One way to come to a descriptor.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: DescriptorId,
    pub via: PackedVia,
}

/// How a link leaves the descriptor that it comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Via {
    /// There is only one way on.
    Direct,
    /// From a fork, by the branch with this index.
    Branch(u32),
    /// From a call, by this return of the callee.
    Return(DescriptorId),
}

/// A [`Via`] in four bytes, since links are most of a large chart. Indices have less than 31 bits.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct PackedVia(u32);

impl PackedVia {
    const DIRECT: u32 = u32::MAX;
    const BRANCH_FLAG: u32 = 1 << 31;

    #[inline(always)]
    pub fn new(via: Via) -> Self {
        Self(match via {
            Via::Direct => Self::DIRECT,
            Via::Branch(index) => Self::BRANCH_FLAG | index,
            Via::Return(id) => id.index() as u32,
        })
    }

    #[inline(always)]
    pub fn get(self) -> Via {
        match self.0 {
            Self::DIRECT => Via::Direct,
            Self::BRANCH_FLAG.. => Via::Branch(self.0 - Self::BRANCH_FLAG),
            index => Via::Return(Id::new(index as usize)),
        }
    }

    /// The callee's return, if the link comes from a call.
    #[inline(always)]
    pub fn callee_return(self) -> Option<DescriptorId> {
        if let Via::Return(id) = self.get() { Some(id) } else { None }
    }

    /// The index of the branch, if the link comes from a fork.
    #[inline(always)]
    pub fn branch(self) -> Option<usize> {
        if let Via::Branch(index) = self.get() { Some(index as usize) } else { None }
    }
}
