//! Runs the syntax tree. A function sees its own variables and the global ones.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::ast::{Ast, Block, Expr, ExprId, Operator, Place, Span, Statement};
use crate::names::{Name, Names};
use crate::value::Value;

/// How many expressions and blocks may be under way at once.
const MAX_DEPTH: usize = 20_000;
/// Enough stack for that many, in a debug build too.
pub const STACK_BYTES: usize = MAX_DEPTH * 8192;

/// Why the statements that follow are not run.
pub enum Stop<'program> {
    Return(Value<'program>),
    Fault(Span, String),
    Output(io::Error),
}

type Outcome<'program, T> = Result<T, Stop<'program>>;
type Bindings<'program> = HashMap<Name, Value<'program>>;

pub fn run<'p>(program: &'p Block, ast: &'p Ast<'p>, names: &'p Names<'p>, out: &mut dyn Write) -> Outcome<'p, ()> {
    let frames = vec![Bindings::new()];
    Interpreter { ast, names, out, frames, lists: Vec::new(), records: Vec::new(), depth: 0 }.block(program)
}

struct Interpreter<'p, 'out> {
    ast: &'p Ast<'p>,
    names: &'p Names<'p>,
    out: &'out mut dyn Write,
    /// The global variables, then those of each call that is under way.
    frames: Vec<Bindings<'p>>,
    lists: Vec<Vec<Value<'p>>>,
    records: Vec<Bindings<'p>>,
    depth: usize,
}

impl<'p> Interpreter<'p, '_> {
    fn block(&mut self, block: &'p Block) -> Outcome<'p, ()> {
        self.depth += 1;
        let outcome = block.iter().try_for_each(|statement| self.statement(statement));
        self.depth -= 1;
        outcome
    }

    fn statement(&mut self, statement: &'p Statement) -> Outcome<'p, ()> {
        match statement {
            Statement::Let(name, value) => self.expr(*value).map(|value| self.define(*name, value))?,
            Statement::Function(name, function) => self.define(*name, Value::Function(function)),
            Statement::Assign(span, place, value) => *self.place(span, place)? = self.expr(*value)?,
            Statement::If(branches, otherwise) => {
                for (condition, block) in branches {
                    if self.condition(*condition)? {
                        return self.block(block);
                    }
                }
                self.block(otherwise)?;
            }
            Statement::While(condition, body) => {
                while self.condition(*condition)? {
                    self.block(body)?;
                }
            }
            Statement::Return(value) => return Err(Stop::Return(self.expr(*value)?)),
            Statement::Print(values) => {
                let texts: Vec<_> = self.exprs(values)?.into_iter().map(|value| self.show(value)).collect();
                writeln!(self.out, "{}", texts.join(" ")).map_err(Stop::Output)?;
            }
            Statement::Expr(value) => _ = self.expr(*value)?,
        }
        Ok(())
    }

    fn define(&mut self, name: Name, value: Value<'p>) {
        let innermost = self.frames.len() - 1;
        self.frames[innermost].insert(name, value);
    }

    fn condition(&mut self, id: ExprId) -> Outcome<'p, bool> {
        match self.expr(id)? {
            Value::Bool(truth) => Ok(truth),
            _ => Err(fault(&self.ast[id].0, "a condition must be true or false")),
        }
    }

    fn exprs(&mut self, ids: &[ExprId]) -> Outcome<'p, Vec<Value<'p>>> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    fn expr(&mut self, id: ExprId) -> Outcome<'p, Value<'p>> {
        let (span, expr) = &self.ast[id];
        if self.depth >= MAX_DEPTH {
            return Err(fault(span, format!("evaluation is more than {MAX_DEPTH} levels deep")));
        }
        self.depth += 1;
        let value = self.evaluate(span, expr);
        self.depth -= 1;
        value
    }

    fn evaluate(&mut self, span: &Span, expr: &'p Expr<'p>) -> Outcome<'p, Value<'p>> {
        let apply = |l: Value<'p>, operator, r| l.apply(operator, r).map_err(|message| fault(span, message));
        Ok(match expr {
            Expr::Bool(truth) => Value::Bool(*truth),
            Expr::Number(number) => Value::Number(*number),
            Expr::Text(text) => Value::Text(text),
            Expr::List(elements) => {
                let list = self.exprs(elements)?;
                self.lists.push(list);
                Value::List(self.lists.len() - 1)
            }
            Expr::Record(fields) => {
                let fields = fields.iter().map(|&(name, value)| Ok((name, self.expr(value)?)));
                let record = fields.collect::<Outcome<'p, _>>()?;
                self.records.push(record);
                Value::Record(self.records.len() - 1)
            }
            Expr::Place(place) => *self.place(span, place)?,
            Expr::Call(function, arguments) => self.call(span, *function, arguments)?,
            Expr::Negate(operand) => apply(Value::Number(0), Operator::Subtract, self.expr(*operand)?)?,
            Expr::Binary(l, operator, r) => apply(self.expr(*l)?, *operator, self.expr(*r)?)?,
        })
    }

    fn call(&mut self, span: &Span, function: ExprId, arguments: &[ExprId]) -> Outcome<'p, Value<'p>> {
        let Value::Function(function) = self.expr(function)? else { return Err(fault(span, "this is no function")) };
        let (wanted, given) = (function.parameters.len(), arguments.len());
        if wanted != given {
            return Err(fault(span, format!("wrong number of arguments: expected {wanted}, found {given}")));
        }
        let frame = function.parameters.iter().copied().zip(self.exprs(arguments)?).collect();
        self.frames.push(frame);
        let outcome = self.block(&function.body);
        self.frames.pop();
        match outcome {
            Ok(()) => Ok(Value::Nothing),
            Err(Stop::Return(value)) => Ok(value),
            Err(stop) => Err(stop),
        }
    }

    fn place(&mut self, span: &Span, place: &Place) -> Outcome<'p, &mut Value<'p>> {
        let names = self.names;
        let missing = |what, name| fault(span, format!("there is no {what} `{}`", names.text(name)));
        match *place {
            Place::Variable(name) => {
                let innermost = self.frames.len() - 1;
                let frame = if self.frames[innermost].contains_key(&name) { innermost } else { 0 };
                self.frames[frame].get_mut(&name).ok_or_else(|| missing("variable", name))
            }
            Place::Field(record, name) => match self.expr(record)? {
                Value::Record(record) => self.records[record].get_mut(&name).ok_or_else(|| missing("field", name)),
                _ => Err(fault(span, "only a record has fields")),
            },
            Place::Element(list, index) => match (self.expr(list)?, self.expr(index)?) {
                (Value::List(list), Value::Number(index)) => usize::try_from(index)
                    .ok()
                    .and_then(|index| self.lists[list].get_mut(index))
                    .ok_or_else(|| fault(span, format!("the list has no element {index}"))),
                _ => Err(fault(span, "indexing needs a list and a number")),
            },
        }
    }

    /// Lists and records may hold themselves, so only their sizes are shown.
    fn show(&self, value: Value<'p>) -> String {
        match value {
            Value::Nothing => "nothing".to_owned(),
            Value::Bool(truth) => truth.to_string(),
            Value::Number(number) => number.to_string(),
            Value::Text(text) => text.to_owned(),
            Value::List(list) => format!("<list of {}>", self.lists[list].len()),
            Value::Record(record) => format!("<record of {}>", self.records[record].len()),
            Value::Function(_) => "<function>".to_owned(),
        }
    }
}

fn fault<'p>(span: &Span, message: impl Into<String>) -> Stop<'p> {
    Stop::Fault(span.clone(), message.into())
}
