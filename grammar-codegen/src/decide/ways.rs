//! The *ways* in which an option can get to the next token: what it finishes first, and what then reads the token.
//!
//! ```text
//! E' → [+] "+" E ⟨E = E "+" E⟩ E' | ε
//! ```
//!
//! Before a `+`, the first option has one way: it finishes nothing, and reads with an operator. The second returns.
//! What follows the inner `E` has two: each finishes a sum, and then one reads with an operator and the other returns.

use crate::bit_set::BitSet;
use crate::form::sets::Sets;
use crate::form::{Ending, Exit, ExitId, Form, NonterminalId, Operator, Reduce, Role, Site, Symbol};
use crate::ids::IdVec;
use crate::model::{Grammar, Item, Level, TokenId};
use crate::precedence::Claim;
use crate::sorted::SortedMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Way {
    /// The weight of the alternatives that it finishes before the token.
    pub ending: Ending,
    /// Whether it finishes any alternative.
    pub reduces: bool,
    /// The operator that it goes on with.
    pub operator: Option<Operator>,
    /// The symbol that reads the token. Without one, the function returns first.
    pub reader: Option<Site>,
    /// The exit of the kernel that it starts in, if that is its reader.
    exit: Option<ExitId>,
}

impl Way {
    const RETURN: Self = Self { ending: Ending::Inherited, reduces: false, operator: None, reader: None, exit: None };

    /// Whether it reads the token without finishing an alternative that has a weight of its own.
    pub fn goes_on(&self) -> bool {
        self.reader.is_some() && self.ending == Ending::Inherited
    }

    /// The level with which it asks for the token, against a way that goes on inside the item before the token.
    pub fn claim(&self, grammar: &Grammar, form: &Form) -> Claim {
        let (Ending::Inherited, Some(reader), None) = (self.ending, self.reader, self.operator) else {
            return Claim::of(self.ending);
        };
        let middles = holders(form, reader, 1).into_iter().filter_map(|holder| holder.middle(grammar));
        middles.fold(Claim::None, |claim, level| claim.or_tighter(Claim::Middle(level)))
    }

    fn finishing(reduce: Reduce) -> Self {
        Self { ending: reduce.ending, reduces: true, ..Self::RETURN }
    }

    fn then(self, next: Self) -> Self {
        Self {
            ending: self.ending.then(next.ending),
            reduces: self.reduces || next.reduces,
            operator: self.operator.or(next.operator),
            reader: next.reader,
            exit: next.exit,
        }
    }
}

/// An alternative that a symbol is an item of, or lies inside an item of.
#[derive(Clone, Copy)]
pub struct Holder {
    pub reduce: Reduce,
    /// How many of its items stand from that one on.
    pub items_on: u32,
}

impl Holder {
    /// The level of the alternative, if the item before this one is an operand in its middle.
    pub fn middle(self, grammar: &Grammar) -> Option<Level> {
        let before = self.reduce.arity.checked_sub(self.items_on + 1).filter(|&index| index > 0)?;
        let items = &grammar.productions[self.reduce.production].items;
        self.reduce.middle.filter(|_| matches!(items[before as usize], Item::Rule(_)))
    }
}

pub struct Ways<'a> {
    form: &'a Form,
    sets: &'a Sets,
    known: IdVec<NonterminalId, SortedMap<TokenId, Vec<Way>>>,
}

impl<'a> Ways<'a> {
    pub fn new(form: &'a Form, sets: &'a Sets) -> Self {
        Self { form, sets, known: form.nonterminals.fill(SortedMap::new()) }
    }

    /// The ways from `site` to `token`.
    pub fn from(&mut self, mut site: Site, token: TokenId) -> Vec<Way> {
        let (form, sets) = (self.form, self.sets);
        let (mut ways, mut so_far) = (Vec::new(), Way::RETURN);
        for &symbol in site.onward(form) {
            let reads = sets.reads(form, symbol, token);
            match symbol {
                Symbol::Reduce(reduce) => so_far = so_far.then(Way::finishing(reduce)),
                Symbol::Operator(operator) => so_far.operator = so_far.operator.or(Some(operator)),
                Symbol::Goto(next) => {
                    // To read a rule is to go on, even if a shared start shows the empty item that it finishes first.
                    let is_read_first = form.read_first.get(&next).is_some_and(|tokens| tokens.contains(token));
                    let as_written = |way: &Way| Way { reduces: way.reduces && !is_read_first, ..*way };
                    ways.extend(self.of(next, token).iter().map(|way| so_far.then(as_written(way))));
                    return ways;
                }
                Symbol::Call(part, _)
                    if reads && (form[part].role.is_continuation() || form[part].role == Role::Kernel) =>
                {
                    for way in self.of(part, token).to_vec().into_iter().filter(|way| way.reader.is_some()) {
                        ways.push(so_far.then(Way { exit: None, ..way }));
                        ways.extend(self.in_dispatch(site, way, token).into_iter().map(|way| so_far.then(way)));
                    }
                }
                Symbol::Exit(exit) if reads => {
                    let Exit { reduce, onward, .. } = &form.exits[exit];
                    let own = Way { reader: Some(site), exit: Some(exit), ..so_far.then(Way::finishing(*reduce)) };
                    let count = ways.len();
                    for &(_, ending, operator) in onward.iter().filter(|(tokens, ..)| tokens.contains(token)) {
                        ways.push(own.then(Way { ending, operator, ..own }));
                    }
                    ways.extend((ways.len() == count).then_some(own));
                }
                _ if reads => ways.push(Way { reader: Some(site), ..so_far }),
                _ => {}
            }
            if !sets.passes(form, symbol, token) {
                return ways;
            }
            // An operand that stays empty is not what the token starts.
            if let (Symbol::Call(..), Some(operator)) = (symbol, &mut so_far.operator) {
                operator.is_juxtaposed = false;
            }
            site = site.next();
        }
        ways.push(so_far);
        ways
    }

    /// Follows a `way` that has no weight out of the kernel at `call`, to where the caller reads `token` with none.
    ///
    /// Only those readers show whether the token comes after an operand in the middle of an alternative.
    fn in_dispatch(&mut self, call: Site, way: Way, token: TokenId) -> Vec<Way> {
        let form = self.form;
        let has_no_weight = |way: &Way| way.goes_on() && way.operator.is_none();
        let Some(exit) = way.exit.filter(|_| has_no_weight(&way)) else { return Vec::new() };
        let dispatch = form.dispatch_after(call);
        let onward = self.from(Site { owner: dispatch, option: form.exits[exit].index, index: 0 }, token);
        onward.into_iter().filter(has_no_weight).map(|next| way.then(next)).collect()
    }

    fn of(&mut self, owner: NonterminalId, token: TokenId) -> &[Way] {
        if !self.known[owner].contains_key(&token) {
            let mut all = Vec::new();
            for option in self.sets.options_for(owner, token) {
                for way in self.from(Site { owner, option, index: 0 }, token) {
                    if !all.contains(&way) {
                        all.push(way);
                    }
                }
            }
            self.known[owner].insert(token, all);
        }
        &self.known[owner][&token]
    }
}

/// The innermost alternatives that hold the symbol at `site` and have at least `items_before` items before it.
///
/// There are several where alternatives have a common start, and none if they lie outside the function.
pub fn holders(form: &Form, site: Site, items_before: u32) -> Vec<Holder> {
    let (mut found, mut entered) = (Vec::new(), BitSet::default());
    // With each, how many values lie on the stack from the symbol's on.
    let mut work = vec![(site.onward(form), 0)];
    while let Some((symbols, mut height)) = work.pop() {
        for &symbol in symbols {
            match symbol {
                Symbol::Reduce(reduce) if reduce.arity >= height + items_before => {
                    found.push(Holder { reduce, items_on: height });
                    break;
                }
                Symbol::Reduce(reduce) => height = height + 1 - reduce.arity,
                // How many values a kernel leaves depends on its exit, and so does what comes next.
                Symbol::Call(callee, _) if form[callee].role == Role::Kernel => {
                    let dispatch = symbols.last().and_then(|last| last.continuation());
                    let options = dispatch.filter(|&it| entered.insert(it)).map_or(&[][..], |it| &form[it].options);
                    for (option, &exit) in options.iter().zip(&form.kernel_exits[&callee]) {
                        work.push((option.as_slice(), height + form.exits[exit].values));
                    }
                    break;
                }
                Symbol::Call(callee, _) if form[callee].role.corner().is_some() => {}
                Symbol::Token(_) | Symbol::Call(..) | Symbol::Skipped { .. } => height += 1,
                Symbol::Exit(exit) => found.push(Holder { reduce: form.exits[exit].reduce, items_on: height }),
                // Nothing that lies below a tail's corner belongs to its function.
                Symbol::Goto(next) if !form[next].role.is_tail() && entered.insert(next) => {
                    work.extend(form[next].options.iter().map(|option| (option.as_slice(), height)));
                }
                Symbol::Goto(_) | Symbol::Test(_) | Symbol::Operator(_) => {}
            }
        }
    }
    found
}
