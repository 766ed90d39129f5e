//! Parses a sentence by the plans, as the generated parser does. Where that would search, this backtracks.

use crate::decide::Verdict;
use crate::form::{Context, NonterminalId, Site, Symbol};
use crate::model::{Level, TokenId};
use crate::share::Planned;

/// A run gives up after this many symbols.
const MAX_SYMBOLS: usize = 20_000;

/// What a parse does, in order.
#[derive(Clone, Copy)]
pub enum Event {
    /// It takes `option` before the token at `place`.
    Choose { choice: NonterminalId, option: usize, place: usize },
    /// It passes a token, an operator's mark or a reduction.
    Pass(Symbol),
}

#[derive(Clone)]
struct Line {
    /// The open calls, each with its next symbol and its context.
    frames: Vec<(Site, u16)>,
    place: usize,
    /// The `nonassoc` level that may not read the next token.
    bar: Option<Level>,
    choices_made: usize,
}

pub struct Run<'a> {
    planned: &'a Planned,
    sentence: &'a [TokenId],
    /// The options to take at the first choices, whatever the plans say.
    forced: &'a [usize],
    events: Vec<Event>,
    /// The options that are left to try: a line that has just entered one, and the events that lead there.
    untried: Vec<(Line, usize, Event)>,
}

impl<'a> Run<'a> {
    /// The preferred parse of `sentence` among those that begin with the `forced` options. Adds its work to `symbols`.
    pub fn parse(
        planned: &'a Planned,
        start: NonterminalId,
        sentence: &'a [TokenId],
        forced: &'a [usize],
        symbols: &mut usize,
    ) -> Option<Vec<Event>> {
        let mut run = Self { planned, sentence, forced, events: Vec::new(), untried: Vec::new() };
        let frames = vec![(Site { owner: start, option: 0, index: 0 }, 0)];
        let mut line = Line { frames, place: 0, bar: None, choices_made: 0 };
        for _ in 0..MAX_SYMBOLS {
            *symbols += 1;
            if line.frames.is_empty() {
                return (line.place == sentence.len()).then_some(run.events);
            }
            if run.step(&mut line).is_none() {
                let (other, event_count, choice) = run.untried.pop()?;
                run.events.truncate(event_count);
                run.events.push(choice);
                line = other;
            }
        }
        None
    }

    /// Gives `None` if the line fails.
    fn step(&mut self, line: &mut Line) -> Option<()> {
        let form = &self.planned.form;
        let (site, context) = line.frames.pop()?;
        let Some(&symbol) = site.onward(form).first() else { return Some(()) };
        if !matches!(symbol, Symbol::Goto(_) | Symbol::Exit(_)) {
            line.frames.push((site.next(), context));
        }
        match symbol {
            Symbol::Token(token) => {
                (form.looks.token(*self.sentence.get(line.place)?) == token).then_some(())?;
                line.place += 1;
                line.bar = None;
                self.events.push(Event::Pass(symbol));
            }
            Symbol::Operator(_) | Symbol::Reduce(_) => self.events.push(Event::Pass(symbol)),
            Symbol::Test(set) => form.token_sets[set].contains(*self.sentence.get(line.place)?).then_some(())?,
            Symbol::Call(callee, Context::Fixed(fixed)) => self.enter(line, callee, fixed)?,
            Symbol::Call(target, Context::Same) | Symbol::Goto(target) => self.enter(line, target, context)?,
            Symbol::Call(callee, Context::Mapped(map)) => {
                self.enter(line, callee, form.context_maps[map].get(usize::from(context)).copied().unwrap_or(0))?;
            }
            Symbol::Skipped { empty, .. } => self.enter(line, empty, 0)?,
            Symbol::Exit(exit) => {
                let (after_call, _) = line.frames.last_mut()?;
                let dispatch = after_call.symbol(form).continuation()?;
                *after_call = Site { owner: dispatch, option: form.exits[exit].index, index: 0 };
            }
        }
        Some(())
    }

    fn enter(&mut self, line: &mut Line, owner: NonterminalId, context: u16) -> Option<()> {
        let Some(choice) = &self.planned.plans.choices[owner] else {
            line.frames.push((Site { owner, option: 0, index: 0 }, context));
            return Some(());
        };
        let mut options = self.options(choice.plan(context).verdict(*self.sentence.get(line.place)?), line);
        if let Some(&forced) = self.forced.get(line.choices_made) {
            options = vec![forced];
        }
        line.choices_made += 1;
        let place = line.place;
        let (&first, others) = options.split_first()?;
        for &option in others.iter().rev() {
            let mut other = line.clone();
            other.frames.push((Site { owner, option, index: 0 }, context));
            self.untried.push((other, self.events.len(), Event::Choose { choice: owner, option, place }));
        }
        line.frames.push((Site { owner, option: first, index: 0 }, context));
        self.events.push(Event::Choose { choice: owner, option: first, place });
        Some(())
    }

    /// The options to try, in order.
    fn options(&self, verdict: &Verdict, line: &mut Line) -> Vec<usize> {
        match verdict {
            Verdict::Fail => Vec::new(),
            Verdict::Take(option) => vec![*option],
            Verdict::Search(options) => options.clone(),
            Verdict::Peek { cases, is_complete, candidates } => {
                let second = self.sentence.get(line.place + 1).copied().unwrap_or(TokenId::end());
                match cases.iter().find(|(tokens, _)| tokens.contains(second)) {
                    Some(&(_, option)) => vec![option],
                    None if *is_complete => Vec::new(),
                    None => candidates.clone(),
                }
            }
            Verdict::Bar { level, then } => {
                line.bar = Some(*level);
                self.options(then, line)
            }
            Verdict::IfBarred { level, then, .. } if line.bar == Some(*level) => self.options(then, line),
            Verdict::IfBarred { otherwise, .. } => self.options(otherwise, line),
        }
    }
}
