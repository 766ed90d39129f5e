//! Expressions with their names resolved and their parameters filled in.

use std::rc::Rc;

use proc_macro2::Span;

use super::types::{TypeId, Types};
use crate::ids::{IdVec, define_id};
use crate::model::{Item, Level, SkipId};
use crate::sorted::SortedMap;

/// Names end up in messages, and an argument can double in length from one template to the next.
const MAX_NAME_LENGTH: usize = 120;

define_id! {
    /// What a term matches and gives, wherever it is written.
    ShapeId
}

/// One occurrence of something to match.
#[derive(Clone)]
pub struct Term {
    pub shape: ShapeId,
    pub span: Span,
    pub kind: Rc<TermKind>,
}

pub enum TermKind {
    Empty,
    /// A mistake, which has been reported.
    Broken,
    /// A token or a written rule, with the type of its value.
    Item(Item, TypeId),
    /// The name of a skip, which only a test can use.
    Skip(SkipId),
    /// `_`
    AnyToken,
    Test {
        is_negated: bool,
        operand: Term,
    },
    Group(Vec<Sequence>),
    Optional(Term),
    Repetition {
        item: Term,
        separator: Option<Term>,
        may_be_empty: bool,
    },
}

/// An alternative, without its bindings and its action.
pub struct Sequence {
    pub elements: Vec<Element>,
    pub level: Option<Level>,
    pub span: Span,
    pub is_broken: bool,
}

impl Term {
    /// Whether it becomes no item.
    pub fn reads_nothing(&self) -> bool {
        matches!(*self.kind, TermKind::Empty | TermKind::Test { .. })
    }
}

pub struct Element {
    pub term: Term,
    /// Whether the alternative's value, if it has one, is made from this one's.
    pub is_operand: bool,
}

/// A [`TermKind`] without spans.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Structure {
    Empty,
    Broken,
    Item(Item),
    Skip(SkipId),
    Test(bool, ShapeId),
    AnyToken,
    Group(Vec<SequenceStructure>),
    Optional(ShapeId),
    Repetition(ShapeId, Option<ShapeId>, bool),
}

type SequenceStructure = (Vec<(ShapeId, bool)>, Option<Level>, bool);

struct Shape {
    /// As the user would write it.
    name: String,
    depth: usize,
    /// Made when it is first needed.
    ty: Option<TypeId>,
}

/// Gives equal terms one shape.
#[derive(Default)]
pub struct Shapes {
    shapes: IdVec<ShapeId, Shape>,
    by_structure: SortedMap<Structure, ShapeId>,
}

impl Shapes {
    /// A token or a rule, which is called `name`.
    pub fn item(&mut self, item: Item, ty: TypeId, name: &str, span: Span) -> Term {
        let new = || self.shapes.push(Shape { name: name.to_owned(), depth: 0, ty: Some(ty) });
        let shape = *self.by_structure.get_or_insert_with(Structure::Item(item), new);
        Term { shape, span, kind: Rc::new(TermKind::Item(item, ty)) }
    }

    /// A skip, which is called `name`.
    pub fn skip(&mut self, skip: SkipId, name: &str, span: Span) -> Term {
        let new = || self.shapes.push(Shape { name: name.to_owned(), depth: 0, ty: None });
        let shape = *self.by_structure.get_or_insert_with(Structure::Skip(skip), new);
        Term { shape, span, kind: Rc::new(TermKind::Skip(skip)) }
    }

    /// Any other term.
    pub fn term(&mut self, kind: TermKind, span: Span) -> Term {
        let structure = structure(&kind);
        let shape = self.by_structure.get(&structure).copied().unwrap_or_else(|| {
            let depth = parts(&kind).iter().map(|part| self.depth(part) + 1).max().unwrap_or(0);
            let shape = self.shapes.push(Shape { name: shorten(self.spell(&kind)), depth, ty: None });
            self.by_structure.insert(structure, shape);
            shape
        });
        Term { shape, span, kind: Rc::new(kind) }
    }

    pub fn name(&self, term: &Term) -> &str {
        &self.shapes[term.shape].name
    }

    /// How many terms are inside one another, not counting those in the arguments of an instance.
    pub fn depth(&self, term: &Term) -> usize {
        self.shapes[term.shape].depth
    }

    /// The type of the term's value. A group's is that of its first alternative.
    pub fn ty(&mut self, term: &Term, types: &mut Types) -> TypeId {
        if let Some(ty) = self.shapes[term.shape].ty {
            return ty;
        }
        let ty = match &*term.kind {
            TermKind::Empty | TermKind::Test { .. } => TypeId::unit(),
            TermKind::AnyToken => TypeId::text(),
            TermKind::Item(_, ty) => *ty,
            TermKind::Group(sequences) if sequences.iter().all(|sequence| !sequence.is_broken) => {
                let operands = sequences.iter().take(1).flat_map(|first| &first.elements).filter(|it| it.is_operand);
                let parts = Vec::from_iter(operands.map(|operand| self.ty(&operand.term, types)));
                types.default_value(&parts)
            }
            TermKind::Group(_) | TermKind::Skip(_) | TermKind::Broken => TypeId::unknown(),
            TermKind::Optional(item) => {
                let item = self.ty(item, types);
                types.option(item)
            }
            TermKind::Repetition { item, .. } => {
                let item = self.ty(item, types);
                types.list(item)
            }
        };
        self.shapes[term.shape].ty = Some(ty);
        ty
    }

    fn spell(&self, kind: &TermKind) -> String {
        let operand = |term: &Term| match *term.kind {
            TermKind::Optional(_) | TermKind::Repetition { .. } => format!("({})", self.name(term)),
            _ => self.name(term).to_owned(),
        };
        let sequence =
            |sequence: &Sequence| Vec::from_iter(sequence.elements.iter().map(|it| self.name(&it.term))).join(" ");
        match kind {
            TermKind::Empty => "()".to_owned(),
            TermKind::Broken | TermKind::Item(..) | TermKind::Skip(_) => "…".to_owned(),
            TermKind::AnyToken => "_".to_owned(),
            TermKind::Test { is_negated: true, operand: tested } => format!("!{}", operand(tested)),
            TermKind::Test { is_negated: false, operand: tested } => format!("&{}", operand(tested)),
            TermKind::Group(sequences) => format!("({})", Vec::from_iter(sequences.iter().map(sequence)).join(" | ")),
            TermKind::Optional(item) => format!("{}?", operand(item)),
            TermKind::Repetition { item, separator, may_be_empty } => {
                let sign = if *may_be_empty { '*' } else { '+' };
                match separator {
                    Some(separator) => format!("{} {sign}{sign} {}", operand(item), operand(separator)),
                    None => format!("{}{sign}", operand(item)),
                }
            }
        }
    }
}

/// Cuts a name that is too long to read.
pub fn shorten(mut name: String) -> String {
    if name.len() > MAX_NAME_LENGTH {
        name.truncate(name.floor_char_boundary(MAX_NAME_LENGTH));
        name.push('…');
    }
    name
}

fn structure(kind: &TermKind) -> Structure {
    let sequence = |sequence: &Sequence| {
        let elements = sequence.elements.iter().map(|element| (element.term.shape, element.is_operand));
        (elements.collect(), sequence.level, sequence.is_broken)
    };
    match kind {
        TermKind::Empty => Structure::Empty,
        TermKind::Broken => Structure::Broken,
        TermKind::Item(item, _) => Structure::Item(*item),
        TermKind::Skip(skip) => Structure::Skip(*skip),
        TermKind::AnyToken => Structure::AnyToken,
        TermKind::Test { is_negated, operand } => Structure::Test(*is_negated, operand.shape),
        TermKind::Group(sequences) => Structure::Group(sequences.iter().map(sequence).collect()),
        TermKind::Optional(item) => Structure::Optional(item.shape),
        TermKind::Repetition { item, separator, may_be_empty } => {
            Structure::Repetition(item.shape, separator.as_ref().map(|separator| separator.shape), *may_be_empty)
        }
    }
}

fn parts(kind: &TermKind) -> Vec<&Term> {
    match kind {
        TermKind::Empty | TermKind::Broken | TermKind::Item(..) | TermKind::Skip(_) | TermKind::AnyToken => Vec::new(),
        TermKind::Group(sequences) => sequences.iter().flat_map(|it| &it.elements).map(|it| &it.term).collect(),
        TermKind::Optional(item) | TermKind::Test { operand: item, .. } => vec![item],
        TermKind::Repetition { item, separator, .. } => [item].into_iter().chain(separator).collect(),
    }
}
