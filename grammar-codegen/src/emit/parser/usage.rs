//! Finds the variables of a body that something reads.

use super::body::{Block, Body, End, Jump, Reduction, Statement, Variable};
use super::{Emitter, Output};
use crate::bit_set::BitSet;
use crate::form::{Exit, Role};
use crate::model::{Argument, Build, Grammar};
use crate::schema::node_code;

pub fn used_variables(emitter: &Emitter, output: Output, body: &Body, is_kernel: bool) -> BitSet<Variable> {
    let mut usage = Usage { emitter, output, body, is_kernel, used: BitSet::default() };
    // A state's parameters are read before or after the jumps to it, so this goes round until nothing is new.
    loop {
        let before = usage.used.len();
        let blocks = body.states.iter().map(|state| &state.block);
        for block in blocks.chain(body.resumptions.iter().map(|it| &it.block)).chain([&body.entry]) {
            usage.block(block);
        }
        if usage.used.len() == before {
            return usage.used;
        }
    }
}

/// For each value that a kernel hands over at `exit`, whether the alternative's action takes it.
pub fn taken_at_exit(grammar: &Grammar, output: Output, exit: &Exit) -> Vec<bool> {
    let production = &grammar.productions[exit.reduce.production];
    let first = production.items.len() - exit.values as usize;
    let is_taken = |item| output == Output::Value && arguments(&production.build).contains(&Argument::Item(item));
    (first..production.items.len()).map(is_taken).collect()
}

fn arguments(build: &Build) -> &[Argument] {
    match build {
        Build::Unit => &[],
        Build::Forward(argument) => std::slice::from_ref(argument),
        Build::Action { arguments, .. } => arguments,
    }
}

impl Reduction {
    /// Whether a typed parse has anything to compute for it.
    pub fn computes(&self, grammar: &Grammar, used: &BitSet<Variable>) -> bool {
        let builds = Vec::from_iter(self.productions.iter().map(|&it| &grammar.productions[it].build));
        match builds[..] {
            [Build::Unit | Build::Forward(Argument::Item(_))] => false,
            _ => builds.iter().any(|build| matches!(build, Build::Action { .. })) || used.contains(self.result.value),
        }
    }

    pub fn makes_node(&self, grammar: &Grammar) -> bool {
        node_code(grammar, self.productions[0]).is_some()
    }

    /// Whether the twins differ in what a typed parse computes.
    pub fn differs_by_twin(&self, grammar: &Grammar) -> bool {
        let is_first = |build: &Build| match (build, &grammar.productions[self.productions[0]].build) {
            (Build::Forward(one), Build::Forward(other)) => one == other,
            (Build::Unit, Build::Unit) => true,
            _ => false,
        };
        self.productions.len() > 1 && !self.productions.iter().all(|&it| is_first(&grammar.productions[it].build))
    }
}

struct Usage<'a> {
    emitter: &'a Emitter<'a>,
    output: Output,
    body: &'a Body,
    is_kernel: bool,
    used: BitSet<Variable>,
}

impl Usage<'_> {
    fn read(&mut self, variable: Variable) {
        if self.body.variables[variable].is_some() {
            self.used.insert(variable);
        }
    }

    /// A tree has no values, but a kernel tells its exit all the same.
    fn read_result(&mut self, variable: Variable, is_exit: bool) {
        if is_exit || self.output == Output::Value {
            self.read(variable);
        }
    }

    fn block(&mut self, block: &Block) {
        self.end(&block.end);
        for statement in block.statements.iter().rev() {
            self.statement(statement);
        }
    }

    fn end(&mut self, end: &End) {
        match end {
            End::Choice { arms, .. } => arms.iter().for_each(|(_, block)| self.block(block)),
            End::Dispatch { result, arms, .. } => {
                self.read(*result);
                arms.iter().for_each(|(_, block)| self.block(block));
            }
            End::Goto(jump) | End::Descend { jump: Some(jump), .. } => self.jump(jump),
            End::Return(value) => self.read_result(*value, self.is_kernel),
            End::Resume { member, value } => {
                self.read_result(*value, self.emitter.machine.form[*member].role == Role::Kernel);
            }
            End::Descend { jump: None, .. } | End::Fail => {}
        }
    }

    fn jump(&mut self, jump: &Jump) {
        for (&parameter, &argument) in self.body.states[jump.state].parameters.iter().zip(&jump.arguments) {
            if self.used.contains(parameter) {
                self.read(argument);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Twins { twins, .. } if self.output == Output::Tree => self.read(twins.which),
            Statement::Call { corner: Some(corner), .. } => {
                self.read_result(corner.value, false);
                self.read(corner.start);
            }
            Statement::Skipped { start, .. } if self.output == Output::Value => self.read(*start),
            Statement::Reduce(reduction) if self.output == Output::Tree => self.node(reduction),
            Statement::Reduce(reduction) => self.action(reduction),
            Statement::Exit { exit, values, .. } => {
                let taken = taken_at_exit(self.emitter.grammar, self.output, &self.emitter.machine.form.exits[*exit]);
                for (&value, _) in values.iter().zip(taken).filter(|(_, is_taken)| *is_taken) {
                    self.read(value);
                }
            }
            _ => {}
        }
    }

    fn node(&mut self, reduction: &Reduction) {
        if reduction.has_skipped {
            self.read(reduction.items[0].start);
        }
        if reduction.has_skipped || reduction.makes_node(self.emitter.grammar) {
            self.read(reduction.result.start);
        }
    }

    fn action(&mut self, reduction: &Reduction) {
        let grammar = self.emitter.grammar;
        if !reduction.computes(grammar, &self.used) {
            return;
        }
        if let Some(twins) = reduction.twins.as_ref().filter(|_| reduction.differs_by_twin(grammar)) {
            self.read(twins.which);
        }
        for build in reduction.productions.iter().map(|&it| &grammar.productions[it].build) {
            if let Build::Action { is_fallible: true, .. } = build {
                self.read(reduction.result.start);
            }
            for argument in arguments(build) {
                match *argument {
                    Argument::Item(item) => self.read(reduction.items[item].value),
                    Argument::Span | Argument::Text => self.read(reduction.result.start),
                }
            }
        }
    }
}
