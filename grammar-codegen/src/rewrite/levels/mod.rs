//! Gives each alternative its levels: one for its left operand, one for its end, and one for the operands in its
//! middle.
//!
//! The levels are only noted, in a [`Symbol::Operator`] after the left operand and in the reduction. `decide` uses them
//! to order the options at a choice. So this pass changes no language, and no level can lose a sentence.
//!
//! ```text
//! left "+"; right "-";
//! e = e "+" e | "-" e | "n"        e → e [+] "+" e ⟨ends at +⟩ | "-" e ⟨ends at -⟩ | "n" ⟨unranked⟩
//! ```

mod helpers;
mod optional;
mod shapes;
mod signs;
mod uses;

use self::optional::Absent;
use self::shapes::Shapes;
use self::signs::{Lent, Position, Signs, Spelling};
use self::uses::Uses;
use crate::bit_set::BitSet;
use crate::form::{Ending, Form, Guess, NonterminalId, Operator, Role, Symbol, items};
use crate::ids::IdVec;
use crate::model::{Associativity, Grammar, Level, RuleId, TokenId};
use crate::sorted::SortedMap;

/// The level of an infix operator that has no declared one.
pub const UNDECLARED: Level = Level { rank: 0, associativity: Associativity::Left };

/// The declared levels of an alternative.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Sides {
    left: Option<Level>,
    right: Option<Level>,
}

/// An alternative, with one spelling of its sign.
struct Variant {
    rule: NonterminalId,
    /// The written option, which `shapes` knows. `symbols` is the same, but may call copies of the rules in its sign.
    written: usize,
    symbols: Vec<Symbol>,
    sides: Sides,
    absent: Absent,
}

pub fn assign(grammar: &Grammar, form: &mut Form) {
    let source = form.clone();
    let shapes = Shapes::new(grammar, &source);
    let uses = Uses::new(&shapes);
    form.only_prefix = uses.prefix.without(&uses.infix).without(&uses.postfix);
    let handed_down = helpers::handed_down(&shapes);
    let mut assigner = Assigner { shapes: &shapes, uses: &uses, handed_down, sign_rules: BitSet::default() };
    let mut variants = Vec::new();
    for (rule, _) in source.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start) {
        assigner.add_variants(form, rule, &mut variants);
    }
    assigner.join_split_signs(&mut variants);
    let variants = optional::split(&shapes, form, variants);
    for variant in &variants {
        form[variant.rule].options.clear();
    }
    for variant in variants {
        form.guesses.extend(assigner.guess(&variant));
        form[variant.rule].options.push(assigner.annotated(variant));
    }
    annotate_sign_copies(source.nonterminals.len(), form);
    form.operands = operand_rules(&shapes, form);
}

/// Gives the copies of a sign the reductions of their originals, or a start that the two have could not be shared.
fn annotate_sign_copies(written_count: usize, form: &mut Form) {
    let mut reductions = SortedMap::new();
    for (index, nonterminal) in form.nonterminals.iter_mut().enumerate() {
        for option in &mut nonterminal.options {
            if let Some(Symbol::Reduce(reduce)) = option.last_mut() {
                let annotated = *reductions.get_or_insert_with(reduce.production, || *reduce);
                *reduce = if index < written_count { *reduce } else { annotated };
            }
        }
    }
}

fn operand_rules(shapes: &Shapes, annotated: &Form) -> BitSet<RuleId> {
    let mut operands = BitSet::default();
    for option in annotated.nonterminals.iter().flat_map(|nonterminal| &nonterminal.options) {
        if let [.., Symbol::Call(last, _), Symbol::Reduce(reduce)] = option[..]
            && reduce.has_right_operand
        {
            operands.insert(last);
        }
    }
    let written = shapes.form.live().filter(|&(rule, _)| shapes.starts_with.holds_for_any(rule, &operands));
    written.map(|(_, nonterminal)| nonterminal.rule).collect()
}

/// The level of the option's `#[prec]`.
fn declared_level(grammar: &Grammar, option: &[Symbol]) -> Option<Level> {
    match option.last() {
        Some(Symbol::Reduce(reduce)) => grammar.productions[reduce.production].level,
        _ => None,
    }
}

/// In how many of its spellings a sign has a level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lending {
    Never,
    Sometimes,
    Always,
}

struct Assigner<'a> {
    shapes: &'a Shapes<'a>,
    uses: &'a Uses,
    /// See [`helpers::handed_down`].
    handed_down: IdVec<NonterminalId, Option<Level>>,
    /// The rules that are part of some operator's sign. Finishing one is going on with that operator.
    sign_rules: BitSet<NonterminalId>,
}

impl Assigner<'_> {
    fn add_variants(&mut self, form: &mut Form, rule: NonterminalId, variants: &mut Vec<Variant>) {
        let shapes = self.shapes;
        let has_levels = shapes.form.has_levels;
        let mut all_signs = SortedMap::new();
        for (written, option) in shapes.form[rule].options.iter().enumerate() {
            let variant = |symbols, sides| Variant { rule, written, symbols, sides, absent: Absent::default() };
            let left = shapes.left_operand(rule, option);
            let sign = match left {
                _ if !has_levels => None,
                Some(left) if uses::is_infix(shapes, rule, &option[left + 1..]) => Some((Position::Infix, left + 1)),
                Some(left) => Some((Position::Postfix, left + 1)),
                None => self.prefix_sign(rule, option),
            };
            let position = sign.map_or(Position::Prefix, |(position, _)| position);
            let signs = all_signs.get_or_insert_with(position, || Signs::new(shapes, self.uses, rule, position));
            let mut spellings = sign.map_or_else(Vec::new, |(_, start)| signs.spell(option, start));
            if spellings.is_empty() {
                spellings.push(Spelling { lent: Lent::Nothing, choices: Vec::new() });
            }
            let sides: Vec<_> =
                spellings.iter().map(|it| self.sides(rule, option, left, position, it.lent.level())).collect();
            if sides.iter().all(|&each| each == sides[0]) {
                variants.push(variant(option.clone(), sides[0]));
                continue;
            }
            for (spelling, sides) in spellings.iter().zip(sides) {
                variants.push(variant(signs.narrow(form, option, spelling), sides));
            }
        }
        let before_operands = all_signs.iter().filter(|&(&position, _)| position != Position::Postfix);
        for part in before_operands.flat_map(|(_, signs)| signs.rules()).filter(|&part| shapes.can_be_sign(rule, part))
        {
            self.sign_rules.insert(part);
        }
    }

    /// The group or rule that is the sign of a prefix operator: which of its tokens count, and where it stands. `None`
    /// if only tokens are.
    ///
    /// A rule at its start can be the sign, as in `unary e`, or a kind of operand, as in `target "=" e`. So that rule
    /// only counts if what follows has no level: `target = "*" target | N` must not make a product of an assignment.
    fn prefix_sign(&self, rule: NonterminalId, option: &[Symbol]) -> Option<(Position, usize)> {
        let shapes = self.shapes;
        if !self.has_contested_operand(rule, option) && !shapes.is_tail_of_prefix(rule, option) {
            return None;
        }
        let mut starts = Vec::from_iter((0..option.len()).filter(|&index| !option[index].is_silent()));
        starts.pop();
        let is_written = |&index: &usize| option[index].callee().is_some_and(|it| shapes.is_written(it));
        let (rules, after_rules) = starts.split_at(starts.iter().take_while(|index| is_written(index)).count());
        let best = |position, starts: &[usize]| {
            let lendings = starts.iter().map(|&start| (self.lending(rule, option, position, start), start));
            let (lending, start) = lendings.rev().max_by_key(|&(lending, _)| lending)?;
            (lending != Lending::Never).then_some((position, start))
        };
        best(Position::Prefix, &after_rules[..after_rules.len().min(1)]).or_else(|| {
            self.sides(rule, option, None, Position::Prefix, None).right.is_none().then_some(())?;
            let head = rules.last().filter(|_| after_rules.is_empty());
            best(Position::Prefix, rules).or_else(|| best(Position::BeforeOperand, &[*head?]))
        })
    }

    fn lending(&self, rule: NonterminalId, option: &[Symbol], position: Position, start: usize) -> Lending {
        if !option[start].callee().is_some_and(|part| self.shapes.can_be_sign(rule, part)) {
            return Lending::Never;
        }
        let spellings = Signs::new(self.shapes, self.uses, rule, position).spell(option, start);
        match spellings.iter().filter(|spelling| spelling.lent != Lent::Nothing).count() {
            0 => Lending::Never,
            count if count < spellings.len() => Lending::Sometimes,
            _ => Lending::Always,
        }
    }

    /// Whether an operator could compete for the last item of an option. None could in `path = name "." path`.
    fn has_contested_operand(&self, rule: NonterminalId, option: &[Symbol]) -> bool {
        let shapes = self.shapes;
        uses::is_prefix(shapes, rule, option) && shapes.last_rules(option).any(|it| shapes.with_operators.contains(it))
    }

    /// The table of docs/ambiguity.md. `sign` is the level of the first token or tokens of the alternative's sign.
    fn sides(
        &self,
        rule: NonterminalId,
        option: &[Symbol],
        left: Option<usize>,
        position: Position,
        sign: Option<Level>,
    ) -> Sides {
        if let Some(level) = declared_level(self.shapes.grammar, option).or(self.handed_down[rule]) {
            return Sides { left: Some(level), right: Some(level) };
        }
        let after_left = items(&option[left.map_or(0, |left| left + 1)..]);
        let tokens = Vec::from_iter(after_left.iter().filter_map(|&symbol| as_token(symbol)));
        let level_of = |token: TokenId| self.shapes.grammar.tokens[token].level;
        let first_token = tokens.first().copied();
        // After a rule, as in `binder pattern "=" e "in" e`, an operator's token is punctuation.
        let is_punctuation = |token| after_left[0] != Symbol::Token(token) && self.uses.infix.contains(token);
        let sign = sign.or_else(|| first_token.filter(|&it| left.is_none() && !is_punctuation(it)).and_then(level_of));

        // The `[` of `e "[" e "]" "=" e` has the level of an index, which says the least about the right side.
        let is_borrowed = first_token.is_some_and(|it| self.uses.postfix.contains(it) && level_of(it) == sign);
        let before_operand = after_left.iter().rposition(|symbol| as_token(*symbol).is_some());
        let before_operand = before_operand.filter(|&index| index + 1 < after_left.len());
        let before_operand = before_operand.and_then(|index| as_token(after_left[index])).and_then(level_of);
        let other = tokens.iter().filter(|&&token| !self.uses.is_operator(token)).find_map(|&token| level_of(token));

        let borrowed = sign.filter(|_| uses::is_prefix(self.shapes, rule, option));
        let right = sign.filter(|_| !is_borrowed).or(before_operand).or(other).or(borrowed);
        Sides { left: sign.or(right.filter(|_| position == Position::Infix)), right }
    }

    /// In `e = negated "in" e; negated = e "not"` one sign is spread over two rules, and both halves get its level.
    fn join_split_signs(&self, variants: &mut [Variant]) {
        let shapes = self.shapes;
        // For each rule that is such a first half, its own level and that of the alternatives which start with it.
        let mut halves: SortedMap<NonterminalId, [Option<Level>; 2]> = SortedMap::new();
        let left_operand = |variant: &Variant| {
            let option = &shapes.form[variant.rule].options[variant.written];
            option[shapes.left_operand(variant.rule, option)?].callee()
        };
        let is_half = |variant: &Variant| {
            let is_alike =
                |operand| shapes.can_be.holds(operand, variant.rule) || shapes.can_be.holds(variant.rule, operand);
            left_operand(variant).is_some_and(|operand| !is_alike(operand))
        };
        // A rule that can be anything else is an operand, and must not lend the level of one alternative to its users.
        let operands = BitSet::from_iter(variants.iter().filter(|it| !is_half(it)).map(|it| it.rule));
        for variant in variants.iter().filter(|variant| !operands.contains(variant.rule)) {
            let [own, _] = halves.get_or_insert_with(variant.rule, Default::default);
            *own = own.or(variant.sides.left);
        }
        for variant in variants.iter_mut() {
            if let Some(half) = left_operand(variant).filter(|half| halves.contains_key(half) && *half != variant.rule)
            {
                let [own, second] = halves.get_or_insert_with(half, Default::default);
                let option = &shapes.form[variant.rule].options[variant.written];
                let default = shapes.can_end_with_itself(variant.rule, option).then_some(UNDECLARED);
                *second = second.or(variant.sides.left).or(default);
                if variant.sides == Sides::default() && !shapes.can_be.holds(variant.rule, half) {
                    variant.sides = Sides { left: *own, right: *own };
                }
            }
        }
        for variant in variants.iter_mut().filter(|variant| variant.sides == Sides::default()) {
            variant.sides.left = halves.get(&variant.rule).and_then(|&[_, second]| second);
        }
    }

    /// A `"-" e` is meant to have the level of its sign. A longer start only happens to hold an operator's token.
    fn guess(&self, variant: &Variant) -> Option<Guess> {
        let (shapes, grammar, level) = (self.shapes, self.shapes.grammar, variant.sides.right?);
        let option = &shapes.form[variant.rule].options[variant.written];
        let Some(Symbol::Reduce(reduce)) = option.last() else { return None };
        let is_declared = declared_level(grammar, option).or(self.handed_down[variant.rule]).is_some();
        if is_declared || !uses::is_prefix(shapes, variant.rule, option) {
            return None;
        }
        let left = shapes.left_operand(variant.rule, option);
        let borrowed_token = |after_left: Vec<Symbol>| {
            let [Symbol::Token(first), _, _, ..] = after_left[..] else { return None };
            let mut tokens = after_left.into_iter().filter_map(as_token);
            let token = tokens.find(|&token| grammar.tokens[token].level == Some(level))?;
            let is_borrowed = self.uses.postfix.contains(token) || left.is_none() && self.uses.infix.contains(token);
            (is_borrowed && grammar.tokens[first].literal.is_some()).then_some(token)
        };
        let after_left = items(&option[left.map_or(0, |left| left + 1)..]);
        let token = match after_left[..] {
            [Symbol::Call(head, _), operand] if left.is_none() => shapes.form[head]
                .options
                .iter()
                .find_map(|start| borrowed_token([items(start), vec![operand]].concat())),
            _ => borrowed_token(after_left),
        };
        Some(Guess { production: reduce.production, token: token?, level })
    }

    fn annotated(&self, variant: Variant) -> Vec<Symbol> {
        let Variant { rule, written, mut symbols, mut sides, absent } = variant;
        let shapes = self.shapes;
        let option = &shapes.form[rule].options[written];
        let left = shapes.left_operand(rule, option);
        let is_infix = left.is_some_and(|left| shapes.can_end_with_itself(rule, &option[left + 1..]));
        let is_whole = absent == Absent::default();
        if is_infix && is_whole && shapes.is_written(rule) {
            sides = Sides { left: sides.left.or(Some(UNDECLARED)), right: sides.right.or(Some(UNDECLARED)) };
        }
        let has_right_operand = !absent.right && (is_infix || uses::is_prefix(shapes, rule, option));
        if let Some(Symbol::Reduce(reduce)) = symbols.last_mut() {
            reduce.ending = if is_whole { self.ending(rule, option, sides.right) } else { Ending::Unranked };
            reduce.middle = sides.right.or(sides.left.filter(|_| left.is_some())).filter(|_| shapes.is_written(rule));
            reduce.has_right_operand = has_right_operand;
            reduce.is_operator =
                left.is_some() || self.sign_rules.contains(rule) || self.has_contested_operand(rule, option);
        }
        if let Some(left) = left.filter(|_| !absent.left) {
            let next = items(&option[left + 1..])[0].callee();
            let is_juxtaposed = next.is_some_and(|next| shapes.is_operand(rule, next));
            if sides.left.is_some() || is_juxtaposed {
                symbols.insert(left + 1, Symbol::Operator(Operator { level: sides.left, is_juxtaposed }));
            }
        }
        symbols
    }

    fn ending(&self, rule: NonterminalId, option: &[Symbol], right: Option<Level>) -> Ending {
        let shapes = self.shapes;
        let (all_items, declared) = (items(option), declared_level(shapes.grammar, option));
        let mut ends = shapes.last_rules(option).peekable();
        let is_closed = ends.peek().is_none();
        if self.sign_rules.contains(rule) && is_closed {
            return if all_items.is_empty() { Ending::Inherited } else { Ending::Unranked };
        }
        if let Some(level) = declared {
            return Ending::Ranked(level);
        }
        let is_operand = |last| {
            shapes.is_operand(rule, last) || shapes.with_operators.contains(last) || shapes.ends_with.holds(last, rule)
        };
        let is_operand_of_prefix = |last| {
            uses::is_prefix(shapes, rule, option) && shapes.with_operators.contains(last)
                || shapes.left_operand(rule, option).is_none() && shapes.ends_with_user(last, rule)
        };
        match all_items[..] {
            [] | [Symbol::Call(..)] => Ending::Inherited,
            // A keyword on its own has its level, as in yacc.
            [Symbol::Token(token)] if shapes.is_written(rule) => {
                shapes.grammar.tokens[token].level.map_or(Ending::Unranked, Ending::Ranked)
            }
            _ if is_closed => Ending::Unranked,
            _ if !shapes.is_written(rule) => Ending::Inherited,
            _ if let Some(level) = self.level_of_empty_end(option) => Ending::Ranked(level),
            // In `e "." N arguments?` there is no right operand to compete for, and the end is not the sign either.
            [_, _, _, ..] if shapes.left_operand(rule, option).is_some() && !ends.clone().any(is_operand) => {
                Ending::Unranked
            }
            _ if let Some(level) = right => Ending::Ranked(level),
            // An undeclared prefix operator reaches as far as it can, but a list passes its operator's level on.
            _ if ends.clone().any(is_operand_of_prefix) => Ending::Unranked,
            _ if ends.any(|last| shapes.ends_with.holds(last, rule)) => Ending::Inherited,
            _ => Ending::Unranked,
        }
    }

    /// Grammars from yacc give an alternative its level through a rule such as `#[prec(LOW)] ()` at its end.
    fn level_of_empty_end(&self, option: &[Symbol]) -> Option<Level> {
        let last = items(option).last()?.callee()?;
        let [only] = &self.shapes.form[last].options[..] else { return None };
        declared_level(self.shapes.grammar, only).filter(|_| items(only).is_empty())
    }
}

fn as_token(symbol: Symbol) -> Option<TokenId> {
    if let Symbol::Token(token) = symbol { Some(token) } else { None }
}
