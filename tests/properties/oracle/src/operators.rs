//! Declared precedence and the defaults for undeclared operators, as an operator-precedence parser.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::derivation::Tree;
use crate::grammar::{Associativity, RuleId, TokenId};

/// The rule that all operands belong to.
pub const EXPRESSION: RuleId = RuleId(0);

/// An expression language. At any point the next token tells which form comes.
pub struct OperatorTable {
    pub forms: Vec<Form>,
    /// Tokens that follow the expression in every sentence. The last is in no form.
    pub ending: Vec<TokenId>,
}

/// An atom, a bracket or an operator.
#[derive(Clone)]
pub struct Form {
    pub has_left_operand: bool,
    /// With an expression between each two. Juxtaposition has none.
    pub tokens: Vec<TokenId>,
    pub has_right_operand: bool,
    pub level: Option<(usize, Associativity)>,
}

/// The first token and the end of each expression in a sentence.
pub type Grouping = BTreeSet<(usize, usize)>;

/// A form in a tree, with its outer operands.
struct Application<'a> {
    form: &'a Form,
    left: Option<&'a Tree>,
    right: Option<&'a Tree>,
}

/// The index of the first token that cannot be read.
struct Stuck(usize);

enum Winner {
    Earlier,
    Later,
    Neither,
}

impl OperatorTable {
    pub fn grouping(&self, input: &[TokenId]) -> Option<Grouping> {
        self.read(input.strip_suffix(&self.ending[..])?).ok()
    }

    pub fn starts_sentence(&self, input: &[TokenId]) -> bool {
        let mut begun_endings = (0..=self.ending.len()).filter_map(|count| input.strip_suffix(&self.ending[..count]));
        matches!(self.read(input), Err(Stuck(at)) if at == input.len())
            || begun_endings.any(|expression| self.read(expression).is_ok())
    }

    /// Whether at some token the tree could either finish an operator or go on with one of the same `nonassoc` level.
    /// That is so if one stands anywhere along the near edge of the other's operand.
    pub fn chains_nonassoc(&self, input: &[TokenId], tree: &Tree) -> bool {
        let mut applications = tree.nodes().into_iter().filter_map(|node| self.application(input, node));
        applications.any(|outer| {
            let on_left = self.edge(input, outer.left, |inner| inner.right);
            let on_right = self.edge(input, outer.right, |inner| inner.left);
            on_left.iter().any(|inner| matches!(compete(inner, outer.form), Winner::Neither))
                || on_right.iter().any(|inner| matches!(compete(outer.form, inner), Winner::Neither))
        })
    }

    /// The operators along one edge of an operand, outermost first.
    fn edge<'a>(
        &'a self,
        input: &[TokenId],
        mut operand: Option<&'a Tree>,
        side: fn(&Application<'a>) -> Option<&'a Tree>,
    ) -> Vec<&'a Form> {
        let mut forms = Vec::new();
        while let Some(application) = operand.and_then(|tree| self.application(input, tree)) {
            operand = side(&application);
            forms.extend(operand.map(|_| application.form));
        }
        forms
    }

    fn application<'a>(&'a self, input: &[TokenId], expression: &'a Tree) -> Option<Application<'a>> {
        let parts = is_expression(expression).then(|| parts(expression))?;
        let [left, right] = [parts[0], parts[parts.len() - 1]].map(|part| is_expression(part).then_some(part));
        let first_token = parts.iter().find(|part| !is_expression(part)).map(|leaf| &input[leaf.tokens.start]);
        Some(Application { form: self.form(left.is_some(), first_token)?, left, right })
    }

    fn read(&self, input: &[TokenId]) -> Result<Grouping, Stuck> {
        let mut reader = Reader { table: self, input, at: 0, grouping: Grouping::new() };
        reader.expression(None)?;
        if reader.at == input.len() { Ok(reader.grouping) } else { Err(Stuck(reader.at)) }
    }

    fn form(&self, has_left_operand: bool, first: Option<&TokenId>) -> Option<&Form> {
        self.forms.iter().find(|form| form.has_left_operand == has_left_operand && form.tokens.first() == first)
    }

    fn form_after_operand(&self, next: &TokenId) -> Option<&Form> {
        self.form(true, Some(next)).or_else(|| self.form(false, Some(next)).and(self.form(true, None)))
    }
}

pub fn is_expression(node: &Tree) -> bool {
    matches!(node.label, Some((EXPRESSION, _)))
}

/// The tokens and expressions right below a node, through any helper rules.
fn parts(node: &Tree) -> Vec<&Tree> {
    let is_part = |child: &Tree| child.label.is_none() || is_expression(child);
    node.children.iter().flat_map(|child| if is_part(child) { vec![child] } else { parts(child) }).collect()
}

struct Reader<'a> {
    table: &'a OperatorTable,
    input: &'a [TokenId],
    at: usize,
    grouping: Grouping,
}

impl Reader<'_> {
    /// Reads the right operand of `waiting`, or else a whole expression.
    fn expression(&mut self, waiting: Option<&Form>) -> Result<(), Stuck> {
        let (table, start) = (self.table, self.at);
        self.finish(table.form(false, self.input.get(start)).ok_or(Stuck(start))?, start)?;
        while let Some(next) = self.input.get(self.at).and_then(|token| table.form_after_operand(token)) {
            match waiting.map_or(Winner::Later, |waiting| compete(waiting, next)) {
                Winner::Earlier => break,
                Winner::Later => self.finish(next, start)?,
                Winner::Neither => return Err(Stuck(self.at)),
            }
        }
        Ok(())
    }

    fn finish(&mut self, form: &Form, start: usize) -> Result<(), Stuck> {
        for (index, token) in form.tokens.iter().enumerate() {
            if index > 0 {
                self.expression(None)?;
            }
            if self.input.get(self.at) != Some(token) {
                return Err(Stuck(self.at));
            }
            self.at += 1;
        }
        if form.has_right_operand {
            self.expression(Some(form))?;
        }
        self.grouping.insert((start, self.at));
        Ok(())
    }
}

/// Which of two operators gets the operand between them.
fn compete(earlier: &Form, later: &Form) -> Winner {
    let is_undeclared_prefix = earlier.level.is_none() && !earlier.has_left_operand;
    let is_undeclared_postfix = later.level.is_none() && !later.has_right_operand;
    if is_undeclared_prefix || is_undeclared_postfix {
        return Winner::Later;
    }
    let rank = |form: &Form| form.level.map(|(rank, _)| rank);
    match (rank(earlier).cmp(&rank(later)), later.level.map_or(Associativity::Left, |(_, grouping)| grouping)) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Winner::Earlier,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Winner::Later,
        (Ordering::Equal, Associativity::None) => Winner::Neither,
    }
}
