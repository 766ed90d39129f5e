//! The grammar, over the lexer's own tokens.

use grammar_runtime::grammar;

use crate::ast::{Ast, Block, Expr, ExprId, Function, Operator, Place, Statement};
use crate::lexer::Token;
use crate::names::{Name, Names};

grammar! {
    pub mod language {
        state ast: &mut Ast<'input>;
        state names: &mut Names<'input>;

        pub program -> Block = statement*;
        block -> Block = "{" program "}";

        statement -> Statement
            = "let" n:name "=" value:expr ";" { Statement::Let(n, value) }
            | span:@ target:place "=" value:expr ";" { Statement::Assign(span, target, value) }
            | "fn" n:name "(" parameters:commas<name> ")" body:block {
                Statement::Function(n, Function { parameters, body })
            }
            | branches:branch ++ "else" otherwise:("else" block)? {
                Statement::If(branches, otherwise.unwrap_or_default())
            }
            | "while" condition:expr body:block { Statement::While(condition, body) }
            | "return" value:expr ";" { Statement::Return(value) }
            | "print" values:commas<expr> ";" { Statement::Print(values) }
            | value:expr ";" { Statement::Expr(value) };
        branch -> (ExprId, Block) = "if" expr block;

        nonassoc "==" "!=" "<" ">";
        left "+" "-";
        left "*" "/" "%";
        right NEGATE;

        expr -> ExprId
            = span:@ l:expr op:operator r:expr { ast.add(span, Expr::Binary(l, op, r)) }
            | #[prec(NEGATE)] span:@ "-" operand:expr { ast.add(span, Expr::Negate(operand)) }
            | postfix;
        operator -> Operator
            = "==" { Operator::Equal } | "!=" { Operator::Unequal }
            | "<" { Operator::Less } | ">" { Operator::Greater }
            | "+" { Operator::Add } | "-" { Operator::Subtract }
            | "*" { Operator::Multiply } | "/" { Operator::Divide } | "%" { Operator::Remainder };

        // These three are mutually left-recursive, which lets the grammar itself say what can be assigned.
        postfix -> ExprId
            = span:@ p:place { ast.add(span, Expr::Place(p)) }
            | span:@ value:(call | literal) { ast.add(span, value) }
            | "(" expr ")";
        place -> Place
            = n:name { Place::Variable(n) }
            | record:postfix "." n:name { Place::Field(record, n) }
            | list:postfix "[" index:expr "]" { Place::Element(list, index) };
        call -> Expr<'input> = function:postfix "(" arguments:commas<expr> ")" { Expr::Call(function, arguments) };

        literal -> Expr<'input>
            = "true" { Expr::Bool(true) }
            | "false" { Expr::Bool(false) }
            | n:NUMBER { Expr::Number(n) }
            | text:TEXT { Expr::Text(text) }
            | "[" elements:commas<expr> "]" { Expr::List(elements) }
            | "{" fields:commas<field> "}" { Expr::Record(fields) };
        field -> (Name, ExprId) = name ":" expr;
        name -> Name = text:NAME { names.intern(text) };

        commas<X> -> Vec<X> = items:X ++ "," ","? { items } | () { Vec::new() };

        tokens Token<'input>;
        token NAME -> &'input str = Token::Name(text) { text };
        token NUMBER -> i64 = Token::Number(n) { n };
        token TEXT -> &'input str = Token::Text(text) { text };
        token "let" = Token::Let;
        token "fn" = Token::Fn;
        token "if" = Token::If;
        token "else" = Token::Else;
        token "while" = Token::While;
        token "return" = Token::Return;
        token "print" = Token::Print;
        token "true" = Token::True;
        token "false" = Token::False;
        token "==" = Token::Equal;
        token "!=" = Token::Unequal;
        token "<" = Token::Less;
        token ">" = Token::Greater;
        token "+" = Token::Plus;
        token "-" = Token::Minus;
        token "*" = Token::Star;
        token "/" = Token::Slash;
        token "%" = Token::Percent;
        token "=" = Token::Assign;
        token "." = Token::Dot;
        token "," = Token::Comma;
        token ":" = Token::Colon;
        token ";" = Token::Semicolon;
        token "(" = Token::OpenParen;
        token ")" = Token::CloseParen;
        token "[" = Token::OpenBracket;
        token "]" = Token::CloseBracket;
        token "{" = Token::OpenBrace;
        token "}" = Token::CloseBrace;
    }
}
