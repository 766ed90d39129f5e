//! Runs the compiler's lexer from its tables.

use grammar_codegen::__private::{self as compiler, LexerTables};
use grammar_runtime::__private::{
    Automaton, ContextTables, Flaw, InContext, LayoutKinds, LayoutRole, Meaning, Placed, Prospects, Recovery, Rescan,
    Rival, Rivals, ScanState, Schema, Source, TableLexer, Tables, Token, WideClasses, recover_tree_from_tables,
};
use grammar_runtime::{ParseError, Tree};

/// A lexer whose data has been leaked, since the runtime takes it as generated code has it.
pub struct Lexer {
    automaton: TableLexer<'static>,
    keeps_byte_order_mark: bool,
    context: Option<&'static ContextTables>,
}

impl Lexer {
    pub fn new(tables: LexerTables, context: Option<compiler::ContextTables>) -> Self {
        let keeps_byte_order_mark = tables.keeps_byte_order_mark;
        let context = context.map(|context| ContextTables {
            has_skip_flags: context.has_skip_flags(),
            meanings: Vec::from_iter(context.meanings.iter().map(meaning)).leak(),
            rivals: context.rivals.map(rivals),
            layout: context.layout.map(|[newline, indent, dedent]| LayoutKinds { newline, indent, dedent }),
            keeps_byte_order_mark,
        });
        Self { automaton: table_lexer(tables), keeps_byte_order_mark, context: context.map(leak) }
    }

    /// The tokens of `input`, for a parse that begins at the state `start`.
    pub fn tokens(&self, input: &str, tables: &'static Tables, start: u32) -> Box<dyn Source> {
        let lexer = self.automaton;
        if let Some(context) = self.context {
            return Box::new(InContext::new(input, Contextual { lexer, context }, tables, start));
        }
        Box::new(self.plain_tokens(input))
    }

    /// The mended tree of `input`, and all its errors.
    pub fn recover<'input>(
        &self,
        input: &'input str,
        grammar: &'static Recovery,
        schema: &'static Schema,
        rules: &'static [()],
    ) -> (Option<Tree<'input, ()>>, Vec<ParseError>) {
        let Some(context) = self.context else {
            return recover_tree_from_tables(grammar, input, &mut self.plain_tokens(input), schema, rules);
        };
        let automaton = Contextual { lexer: self.automaton, context };
        let mut tokens = InContext::new(input, automaton, grammar.tables, grammar.start);
        recover_tree_from_tables(grammar, input, &mut tokens, schema, rules)
    }

    fn plain_tokens(&self, input: &str) -> Tokens {
        let first_place = Placed::first_in_text(input, self.keeps_byte_order_mark);
        Tokens { lexer: self.automaton, first_place, state: ScanState::default() }
    }
}

/// The tokens of one input, where each depends only on its text.
struct Tokens {
    lexer: TableLexer<'static>,
    first_place: usize,
    state: ScanState,
}

impl Source for Tokens {
    fn first_place(&self) -> usize {
        self.first_place
    }

    fn read(&mut self, input: &str, place: usize) -> Placed {
        Placed::in_text(self.lexer.scan(input, place, &mut self.state))
    }

    fn flaw(&self) -> Flaw {
        self.state.flaw.clone()
    }
}

impl Rescan for Tokens {
    type Cursor = usize;

    fn first_cursor(&self, _: &str) -> usize {
        self.first_place
    }

    fn scan(&mut self, input: &str, cursor: &mut usize, _: Prospects<'_>) -> Token {
        let placed = self.read(input, *cursor);
        *cursor = placed.after;
        placed.token
    }

    fn progress(cursor: &usize) -> usize {
        *cursor
    }

    fn jump(&self, cursor: &mut usize, byte: usize) -> Option<()> {
        *cursor = byte;
        Some(())
    }
}

struct Contextual {
    lexer: TableLexer<'static>,
    context: &'static ContextTables,
}

impl Automaton for Contextual {
    fn tables(&self) -> &'static ContextTables {
        self.context
    }

    fn pass_blanks(&self, _: &str, at: usize) -> usize {
        at
    }

    fn longest_match(&self, input: &str, at: usize, state: &mut ScanState) -> (u16, usize) {
        self.lexer.longest_match(input, at, state)
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn table_lexer(tables: LexerTables) -> TableLexer<'static> {
    TableLexer {
        ascii_classes: leak(tables.ascii_classes),
        wide_classes: WideClasses { starts: tables.wide_starts.leak(), classes: tables.wide_classes.leak() },
        class_count: tables.class_count,
        transitions: tables.transitions.leak(),
        kinds: tables.kinds.leak(),
    }
}

/// A grammar with a finisher is never run from tables.
fn meaning(&compiler::Meaning { kind, role, rank, flags, .. }: &compiler::Meaning) -> Meaning {
    let role = match role {
        compiler::LayoutRole::Token => LayoutRole::Token,
        compiler::LayoutRole::Opening => LayoutRole::Opening,
        compiler::LayoutRole::Closing => LayoutRole::Closing,
        compiler::LayoutRole::LineEnd => LayoutRole::LineEnd,
        compiler::LayoutRole::Skip => LayoutRole::Skip,
    };
    Meaning { kind, role, rank, flags, finisher: None }
}

fn rivals(rivals: compiler::Rivals) -> Rivals {
    let rival = |compiler::Rival { kind, start, not_before, predecessors }| Rival {
        kind,
        start,
        not_before,
        predecessors: predecessors.map(|bits| &*bits.leak()),
    };
    Rivals {
        automata: table_lexer(rivals.automata),
        group_of_byte: leak(rivals.group_of_byte),
        groups: Vec::from_iter(rivals.groups.into_iter().map(|group| &*group.leak())).leak(),
        list: Vec::from_iter(rivals.list.into_iter().map(rival)).leak(),
    }
}
