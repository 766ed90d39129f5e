//! Follows the symbols of a function's options, and notes what each does to the stack of variables.

use super::body::{Block, Body, End, Jump, Reduction, Resumption, Slot, State, StateId, Statement, Twins, Variable};
use super::{Emitter, names, twins};
use crate::form::{Form, NonterminalId, Reduce, Role, Site, Symbol};
use crate::ids::{Id, IdVec};
use crate::model::{Argument, Build, RuleId};
use crate::program::layout::{Call, Function};
use crate::sorted::SortedMap;

pub fn body(emitter: &Emitter, function: &Function) -> Body {
    let root = function.members[0];
    let mut variables = IdVec::default();
    let start = variables.push(Some("start".to_owned()));
    let entry = Block { statements: Vec::new(), end: End::Fail };
    let body = Body { variables, start, corner: None, entry, states: IdVec::default(), resumptions: IdVec::default() };
    let form = &emitter.machine.form;
    let mut builder = Builder {
        emitter,
        form,
        function,
        body,
        states: SortedMap::new(),
        ends: SortedMap::new(),
        unfilled: Vec::new(),
    };

    let mut path = Path { member: root, start, stack: Vec::new() };
    if let Some(corner) = form[root].role.corner() {
        let value = builder.value_of(form[corner].rule);
        builder.body.corner = Some(value);
        path.stack.push(Slot { value, start });
    }
    builder.body.entry = if path.stack.is_empty() { builder.choice(root, path) } else { builder.goto(root, path) };
    while let Some((state, id, path)) = builder.unfilled.pop() {
        builder.body.states[state].block = builder.choice(id, path);
    }
    builder.body
}

/// What is at hand at some place in a function.
#[derive(Clone)]
struct Path {
    /// The called nonterminal that is being read.
    member: NonterminalId,
    /// Where its value starts.
    start: Variable,
    stack: Vec<Slot>,
}

/// The options that share the code at hand, if there are several.
#[derive(Clone)]
struct Group {
    options: Vec<usize>,
    twins: Twins,
}

struct Builder<'a> {
    emitter: &'a Emitter<'a>,
    form: &'a Form,
    function: &'a Function,
    body: Body,
    states: SortedMap<NonterminalId, StateId>,
    /// For each member that operands are pending for, the state in which it has ended.
    ends: SortedMap<NonterminalId, StateId>,
    /// The states that have no block yet.
    unfilled: Vec<(StateId, NonterminalId, Path)>,
}

fn after(mut statements: Vec<Statement>, block: Block) -> Block {
    statements.extend(block.statements);
    Block { statements, end: block.end }
}

fn only(end: End) -> Block {
    Block { statements: Vec::new(), end }
}

impl Builder<'_> {
    fn variable(&mut self, name: &str) -> Variable {
        self.body.variables.push(Some(name.to_owned()))
    }

    fn value_of(&mut self, rule: RuleId) -> Variable {
        let name = (!self.emitter.unit_rules.contains(rule)).then(|| names::variable(self.emitter.grammar, rule));
        self.body.variables.push(name)
    }

    /// A new variable like `other`.
    fn like(&mut self, other: Variable) -> Variable {
        self.body.variables.push(self.body.variables[other].clone())
    }

    /// Chooses an option of `id`, and runs it.
    fn choice(&mut self, id: NonterminalId, path: Path) -> Block {
        let plans = &self.emitter.machine.plans;
        let groups = twins::group(self.emitter, id, plans.taken_options(self.form, id));
        let mut arms = Vec::from_iter(groups.into_iter().map(|options| {
            let block = self.options(id, &options, path.clone());
            (options, block)
        }));
        match &plans.choices[id] {
            Some(choice) if choice.plans.iter().any(|plan| !plan.cases.is_empty()) => only(End::Choice { id, arms }),
            _ => arms.pop().map_or(only(End::Fail), |(_, block)| block),
        }
    }

    fn options(&mut self, owner: NonterminalId, options: &[usize], path: Path) -> Block {
        let group = (options.len() > 1).then(|| {
            let tokens = options.iter().filter_map(|&option| twins::first_token(&self.form[owner].options[option]));
            Group { options: options.to_vec(), twins: Twins { tokens: tokens.collect(), which: self.variable("kind") } }
        });
        self.sequence(Site { owner, option: options[0], index: 0 }, group.as_ref(), path)
    }

    /// The code from `site` to the end of its option.
    fn sequence(&mut self, mut site: Site, group: Option<&Group>, mut path: Path) -> Block {
        let mut statements = Vec::new();
        for &symbol in site.onward(self.form) {
            match symbol {
                Symbol::Goto(next) => return after(statements, self.goto(next, path)),
                Symbol::Exit(exit) => {
                    let (values, result) = (path.stack.iter().map(|slot| slot.value).collect(), self.variable("exit"));
                    debug_assert_eq!(
                        path.stack.len(),
                        self.form.exits[exit].values as usize,
                        "an exit takes the whole stack"
                    );
                    statements.push(Statement::Exit { kernel: path.member, exit, values, result });
                    return after(statements, self.finish(path.member, result));
                }
                Symbol::Call(callee, _) => {
                    let corner = self.form[callee].role.corner().and_then(|_| path.stack.pop());
                    let is_kernel = self.form[callee].role == Role::Kernel;
                    let value = if is_kernel { self.variable("exit") } else { self.value_of(self.form[callee].rule) };
                    let start =
                        corner.map_or_else(|| self.start_of_next(&path, &mut statements), |corner| corner.start);
                    path.stack.push(Slot { value, start });
                    if self.function.calls[&site] == Call::Pending {
                        return after(statements, self.descend(site, group, corner, path));
                    }
                    statements.push(Statement::Call { site, corner, value });
                }
                // The start of an entry gives the entry's value, not the end of the input.
                Symbol::Token(_) if self.form[site.owner].role == Role::Start => statements.push(Statement::EndOfInput),
                Symbol::Token(token) => {
                    let (start, value) = (self.start_of_next(&path, &mut statements), self.variable("token"));
                    path.stack.push(Slot { value, start });
                    statements.push(match group.filter(|_| site.index == 0) {
                        Some(group) => Statement::Twins { twins: group.twins.clone(), value },
                        None => Statement::Token { token, value },
                    });
                }
                Symbol::Skipped { empty, depth } => {
                    let belongs_at = path.stack[path.stack.len() - depth as usize].start;
                    let (start, value) =
                        (self.start_of_next(&path, &mut statements), self.value_of(self.form[empty].rule));
                    path.stack.push(Slot { value, start });
                    statements.push(Statement::Skipped { empty, start: belongs_at, value });
                }
                Symbol::Reduce(reduce) => {
                    let reduction = self.reduce(site, reduce, group, &mut path, &mut statements);
                    statements.push(Statement::Reduce(reduction));
                }
                Symbol::Test(set) => statements.push(Statement::Test(set)),
                Symbol::Operator(_) => unreachable!("levels have gone into the plans"),
            }
            site = site.next();
        }
        debug_assert_eq!(path.stack.len(), 1, "a nonterminal leaves one value");
        after(statements, self.finish(path.member, path.stack[0].value))
    }

    /// The variable for the start of the next value on the stack.
    fn start_of_next(&mut self, path: &Path, statements: &mut Vec<Statement>) -> Variable {
        if path.stack.is_empty() {
            return path.start;
        }
        let start = self.variable("start");
        statements.push(Statement::Start(start));
        start
    }

    fn reduce(
        &mut self,
        site: Site,
        reduce: Reduce,
        group: Option<&Group>,
        path: &mut Path,
        statements: &mut Vec<Statement>,
    ) -> Reduction {
        let mut items = path.stack.split_off(path.stack.len() - reduce.arity as usize);
        let start = items.first().map_or_else(|| self.start_of_next(path, statements), |first| first.start);
        items.rotate_right(reduce.skipped as usize);

        let production_of = |&option: &usize| match self.form[site.owner].options[option][site.index] {
            Symbol::Reduce(reduce) => reduce.production,
            _ => unreachable!("twins have their reductions in the same places"),
        };
        let mut productions =
            group.map_or(vec![reduce.production], |it| it.options.iter().map(production_of).collect());
        if productions.iter().all(|&production| production == reduce.production) {
            productions.truncate(1);
        }
        let production = &self.emitter.grammar.productions[reduce.production];
        let value = match production.build {
            Build::Forward(Argument::Item(item)) if productions.len() == 1 => items[item].value,
            Build::Unit if productions.len() == 1 => self.body.variables.push(None),
            _ => self.value_of(production.rule),
        };
        path.stack.push(Slot { value, start });
        let twins = group.filter(|_| productions.len() > 1).map(|group| group.twins.clone());
        Reduction { productions, twins, items, has_skipped: reduce.skipped > 0, result: Slot { value, start } }
    }

    fn goto(&mut self, target: NonterminalId, path: Path) -> Block {
        if self.form[target].role == Role::Dispatch {
            self.dispatch(target, path)
        } else if self.function.states.contains(&target) {
            only(End::Goto(self.jump(target, path)))
        } else {
            self.choice(target, path)
        }
    }

    /// Goes on with the exit that the kernel on top of the stack has taken.
    fn dispatch(&mut self, id: NonterminalId, mut path: Path) -> Block {
        let result = path.stack.pop().expect("a kernel has just been called").value;
        let kernel = self.emitter.kernel_before[&id];
        let mut arms = Vec::new();
        for (option, &exit) in self.form.kernel_exits[&kernel].iter().enumerate() {
            let values = Vec::from_iter((0..self.form.exits[exit].values).map(|_| self.variable("item")));
            let mut path = path.clone();
            // None of them is the first item of its alternative, so nothing asks where they start.
            path.stack.extend(values.iter().map(|&value| Slot { value, start: self.body.variables.push(None) }));
            arms.push((values, self.options(id, &[option], path)));
        }
        only(End::Dispatch { kernel, result, arms })
    }

    /// The variables that a state takes. Without right recursion, the function's start stays in scope all along.
    fn handed_over(&self, path: &Path) -> Vec<Variable> {
        let values = path.stack.iter().map(|slot| slot.value);
        let later_starts = path.stack.iter().skip(1).map(|slot| slot.start);
        values.chain(later_starts).chain(self.function.has_pending().then_some(path.start)).collect()
    }

    fn jump(&mut self, target: NonterminalId, path: Path) -> Jump {
        let arguments = self.handed_over(&path);
        if let Some(&state) = self.states.get(&target) {
            debug_assert_eq!(
                self.body.states[state].parameters.len(),
                arguments.len(),
                "all paths bring the same stack"
            );
            return Jump { state, arguments };
        }
        let mut inside = path.clone();
        if self.function.has_pending() {
            inside.start = self.variable("start");
        }
        for (index, slot) in inside.stack.iter_mut().enumerate() {
            // A tail's first value is all that its loop has read so far.
            let is_left = index == 0 && self.form[target].role.is_tail() && self.body.variables[slot.value].is_some();
            slot.value = if is_left { self.variable("left") } else { self.like(slot.value) };
            slot.start = if index == 0 { inside.start } else { self.like(slot.start) };
        }
        let name = names::state(self.emitter.grammar, self.form, target);
        let state =
            self.body.states.push(State { name, parameters: self.handed_over(&inside), block: only(End::Fail) });
        self.states.insert(target, state);
        self.unfilled.push((state, target, inside));
        Jump { state, arguments }
    }

    /// Ends `member`, whose value is `value`.
    fn finish(&mut self, member: NonterminalId, value: Variable) -> Block {
        let mut pending = self.function.calls.iter().filter(|(_, call)| **call == Call::Pending);
        if !pending.any(|(site, _)| site.symbol(self.form).callee() == Some(member)) {
            return only(End::Return(value));
        }
        if !self.ends.contains_key(&member) {
            let is_kernel = self.form[member].role == Role::Kernel;
            let value = if is_kernel { self.variable("exit") } else { self.value_of(self.form[member].rule) };
            let name = names::state(self.emitter.grammar, self.form, member) + "Done";
            let state = State { name, parameters: vec![value], block: only(End::Resume { member, value }) };
            self.ends.insert(member, self.body.states.push(state));
        }
        only(End::Goto(Jump { state: self.ends[&member], arguments: vec![value] }))
    }

    /// Makes the call at `site` by going on with the callee. `path` has the slot for its value on top.
    fn descend(&mut self, site: Site, group: Option<&Group>, corner: Option<Slot>, path: Path) -> Block {
        let callee = site.symbol(self.form).callee().expect("the site is a call's");
        let top = path.stack[path.stack.len() - 1];
        let mut saved = vec![path.start, top.start];
        saved.extend(path.stack[..path.stack.len() - 1].iter().flat_map(|slot| [slot.value, slot.start]));
        saved.extend(group.map(|group| group.twins.which));
        crate::sorted::sort_by_key(&mut saved, |variable| variable.index());
        saved.dedup();

        let name = names::resumption(self.emitter.grammar, self.form, site);
        let resumption =
            self.body.resumptions.push(Resumption { name, site, saved, value: top.value, block: only(End::Fail) });
        self.body.resumptions[resumption].block = self.sequence(site.next(), group, path);

        let mut statements = Vec::new();
        let jump = self.function.states.contains(&callee).then(|| {
            let start = corner.map_or_else(|| self.variable("start"), |corner| corner.start);
            statements.extend(corner.is_none().then_some(Statement::Start(start)));
            self.jump(callee, Path { member: callee, start, stack: Vec::from_iter(corner) })
        });
        Block { statements, end: End::Descend { resumption, jump } }
    }
}
