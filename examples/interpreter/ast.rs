//! The typed syntax tree.
//!
//! Expressions live in one vector and name each other by index. Boxes would work too, until a sum of a million terms
//! overflowed the stack in their `Drop`.

use std::ops::{Index, Range};

use crate::names::Name;

pub type Span = Range<usize>;

#[derive(Default)]
pub struct Ast<'input> {
    exprs: Vec<(Span, Expr<'input>)>,
}

#[derive(Clone, Copy)]
pub struct ExprId(usize);

pub enum Expr<'input> {
    Bool(bool),
    Number(i64),
    Text(&'input str),
    List(Vec<ExprId>),
    Record(Vec<(Name, ExprId)>),
    Place(Place),
    Call(ExprId, Vec<ExprId>),
    Negate(ExprId),
    Binary(ExprId, Operator, ExprId),
}

/// What can be read and assigned.
pub enum Place {
    Variable(Name),
    Field(ExprId, Name),
    Element(ExprId, ExprId),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Equal,
    Unequal,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

pub enum Statement {
    Let(Name, ExprId),
    Assign(Span, Place, ExprId),
    Function(Name, Function),
    /// Each condition with its block, and the block after the last `else`.
    If(Vec<(ExprId, Block)>, Block),
    While(ExprId, Block),
    Return(ExprId),
    Print(Vec<ExprId>),
    Expr(ExprId),
}

pub type Block = Vec<Statement>;

pub struct Function {
    pub parameters: Vec<Name>,
    pub body: Block,
}

impl<'input> Ast<'input> {
    pub fn add(&mut self, span: Span, expr: Expr<'input>) -> ExprId {
        self.exprs.push((span, expr));
        ExprId(self.exprs.len() - 1)
    }
}

impl<'input> Index<ExprId> for Ast<'input> {
    type Output = (Span, Expr<'input>);

    fn index(&self, id: ExprId) -> &Self::Output {
        &self.exprs[id.0]
    }
}
