//! What expressions evaluate to, and the operators on that.

use crate::ast::{Function, Operator};

/// Lists and records are indices into the interpreter's heap, so copies share them.
#[derive(Clone, Copy)]
pub enum Value<'program> {
    Nothing,
    Bool(bool),
    Number(i64),
    Text(&'program str),
    List(usize),
    Record(usize),
    Function(&'program Function),
}

impl Value<'_> {
    pub fn apply(self, operator: Operator, other: Self) -> Result<Self, &'static str> {
        let number = |result: Option<i64>| result.map(Self::Number).ok_or("overflow");
        match (self, operator, other) {
            (_, Operator::Equal, _) => Ok(Self::Bool(self.is(other))),
            (_, Operator::Unequal, _) => Ok(Self::Bool(!self.is(other))),
            (Self::Number(l), Operator::Less, Self::Number(r)) => Ok(Self::Bool(l < r)),
            (Self::Number(l), Operator::Greater, Self::Number(r)) => Ok(Self::Bool(l > r)),
            (Self::Number(l), Operator::Add, Self::Number(r)) => number(l.checked_add(r)),
            (Self::Number(l), Operator::Subtract, Self::Number(r)) => number(l.checked_sub(r)),
            (Self::Number(l), Operator::Multiply, Self::Number(r)) => number(l.checked_mul(r)),
            (Self::Number(_), Operator::Divide | Operator::Remainder, Self::Number(0)) => Err("division by zero"),
            (Self::Number(l), Operator::Divide, Self::Number(r)) => number(l.checked_div(r)),
            (Self::Number(l), Operator::Remainder, Self::Number(r)) => number(l.checked_rem(r)),
            _ => Err("this operator needs numbers"),
        }
    }

    fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Nothing, Self::Nothing) => true,
            (Self::Bool(l), Self::Bool(r)) => l == r,
            (Self::Number(l), Self::Number(r)) => l == r,
            (Self::Text(l), Self::Text(r)) => l == r,
            (Self::List(l), Self::List(r)) | (Self::Record(l), Self::Record(r)) => l == r,
            (Self::Function(l), Self::Function(r)) => std::ptr::eq(l, r),
            _ => false,
        }
    }
}
