//! Python 3.11, with the rules and their names from the language reference.
//!
//! Where the reference leaves a restriction to its prose, such as the order of parameters, the rules spell it out. An
//! f-string is one token.

use grammar_runtime::grammar;

grammar! {
    #[collapse]
    pub mod python {
        #[recover]
        pub file_input = statement*;

        // Statements

        #[label = "a statement"]
        statement = stmt_list NEWLINE | compound_stmt;
        stmt_list = simple_stmt (";" simple_stmt)* ";"?;
        suite = stmt_list NEWLINE | NEWLINE INDENT statement+ DEDENT;

        // After `(`, `[` or `*`, only lookahead tells a target from an expression. The tests set those cases apart,
        // here and in `assigned`, so that all other statements are parsed without it.
        simple_stmt
            = !("(" | "[" | "*") expression_list
            | &("(" | "[" | "*") expression_list
            | assignment_stmt
            | augmented_assignment_stmt
            | annotated_assignment_stmt
            | assert_stmt
            | del_stmt
            | return_stmt
            | yield_expression
            | raise_stmt
            | import_stmt
            | global_stmt
            | nonlocal_stmt
            | "pass"
            | "break"
            | "continue";

        assignment_stmt = target_list "=" assigned;
        #[inline]
        assigned = !("(" | "[" | "*") value | &("(" | "[" | "*") value | target_list "=" assigned;
        augmented_assignment_stmt = single_target augop value;
        augop = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | ">>=" | "<<=" | "&=" | "^=" | "|=";
        annotated_assignment_stmt = single_target ":" expression ("=" value)?;
        value = expression_list | yield_expression;

        assert_stmt = "assert" expression ("," expression)?;
        del_stmt = "del" del_list;
        return_stmt = "return" expression_list?;
        raise_stmt = "raise" (expression ("from" expression)?)?;
        global_stmt = "global" identifier ++ ",";
        nonlocal_stmt = "nonlocal" identifier ++ ",";

        import_stmt
            = "import" renamed<module> ++ ","
            | "from" relative_module "import" (renamed<identifier> ++ "," | "(" list<renamed<identifier>> ")" | "*");
        renamed<X> = X ("as" identifier)?;
        module = identifier ++ ".";
        relative_module = ("." | "...")+ module? | module;

        compound_stmt
            = if_stmt
            | while_stmt
            | for_stmt
            | try_stmt
            | with_stmt
            | match_stmt
            | funcdef
            | classdef
            | decorated
            | async_stmt;

        if_stmt = "if" assignment_expression ":" suite ("elif" assignment_expression ":" suite)* else_clause?;
        while_stmt = "while" assignment_expression ":" suite else_clause?;
        for_stmt = "for" target_list "in" expression_list ":" suite else_clause?;
        else_clause = "else" ":" suite;

        try_stmt
            = "try" ":" suite ((except_clause+ | except_star_clause+) else_clause? finally_clause? | finally_clause);
        except_clause = "except" (expression ("as" identifier)?)? ":" suite;
        except_star_clause = "except" "*" expression ("as" identifier)? ":" suite;
        finally_clause = "finally" ":" suite;

        // Items in brackets that have no `as` are also a `parenth_form`, and are left to that rule.
        with_stmt = "with" (with_item ++ "," | "(" (expression ",")* bound_item ("," with_item)* ","? ")") ":" suite;
        with_item = expression | bound_item;
        bound_item = expression "as" starred_target;

        async_stmt = "async" (funcdef | for_stmt | with_stmt);
        decorated = decorator+ (funcdef | classdef | async_funcdef);
        async_funcdef = "async" funcdef;
        decorator = "@" assignment_expression NEWLINE;
        classdef = "class" identifier ("(" argument_list? ")")? ":" suite;
        funcdef
            = "def" identifier "(" parameter_list<parameter, star_parameter, ")">? ")" ("->" expression)? ":" suite;

        // Parameters. `P` is one by itself, `S` the one after a `*`, and `End` the token after the list.

        parameter = identifier (":" expression)?;
        star_parameter = identifier (":" starred_expression)?;
        defparameter<P> = P "=" expression;

        parameter_list<P, S, End>
            = !("/" | End) item<P, End>*
              (item<"/", End> item<P, End>* defaults<P, End>? | defaults<P, End> (item<"/", End> defaults<P, End>?)?)?
              starargs<P, S, End>?;
        #[inline]
        defaults<P, End> = item<defparameter<P>, End>+;
        #[inline]
        starargs<P, S, End>
            = "*" (item<S, End> | "," keyword_only<P, End>) keyword_only<P, End>* ("**" item<P, End>)?
            | "**" item<P, End>;
        #[inline]
        keyword_only<P, End> = item<(P | defparameter<P>), End>;

        // Targets

        target_list = list<starred_target>;
        starred_target = target | "*" target;
        target = reference | "(" (target | tuple<starred_target>)? ")" | "[" list<starred_target>? "]";
        single_target = reference | "(" single_target ")";

        del_list = list<del_target>;
        del_target = reference | "(" list<del_target>? ")" | "[" list<del_target>? "]";

        // Patterns

        match_stmt = "match" subject_expr ":" NEWLINE INDENT case_block+ DEDENT;
        subject_expr = assignment_expression | tuple<starred_item>;
        case_block = "case" patterns ("if" assignment_expression)? ":" suite;

        patterns = pattern | tuple<maybe_star_pattern>;
        #[label = "a pattern"]
        pattern = or_pattern | or_pattern "as" capture_pattern;
        or_pattern = closed_pattern ++ "|";
        closed_pattern
            = literal_pattern
            | capture_pattern
            | "_"
            | !"_" attr
            | !"_" class_pattern
            | "(" patterns? ")"
            | "[" list<maybe_star_pattern>? "]"
            | mapping_pattern;
        literal_pattern = "-"? (NUMBER (("+" | "-") IMAGINARY)? | IMAGINARY) | strings | "None" | "True" | "False";
        capture_pattern = !"_" identifier;
        attr = name_or_attr "." identifier;
        name_or_attr = attr | identifier;
        maybe_star_pattern = pattern | "*" identifier;
        mapping_pattern = "{" ((key_value_pattern ++ "," ("," double_star_pattern)? | double_star_pattern) ","?)? "}";
        key_value_pattern = (literal_pattern | attr) ":" pattern;
        double_star_pattern = "**" capture_pattern;
        class_pattern = name_or_attr "(" item<pattern, ")">* (item<keyword_pattern, ")">+)? ")";
        keyword_pattern = identifier "=" pattern;

        // Expressions, from the loosest to the tightest

        yield_expression = "yield" expression_list? | "yield" "from" expression;
        expression_list = list<starred_expression>;
        starred_expression = expression | "*" or_expr;
        starred_item = assignment_expression | "*" or_expr;
        assignment_expression = expression | identifier ":=" expression;

        #[label = "an expression"]
        expression = conditional_expression | lambda_expr;
        lambda_expr = "lambda" parameter_list<identifier, identifier, ":">? ":" expression;
        conditional_expression = or_test ("if" or_test "else" expression)?;
        or_test = and_test | or_test "or" and_test;
        and_test = not_test | and_test "and" not_test;
        not_test = comparison | "not" not_test;
        comparison = or_expr (comp_operator or_expr)*;
        comp_operator = "<" | ">" | "==" | ">=" | "<=" | "!=" | "is" "not"? | "not"? "in";
        or_expr = xor_expr | or_expr "|" xor_expr;
        xor_expr = and_expr | xor_expr "^" and_expr;
        and_expr = shift_expr | and_expr "&" shift_expr;
        shift_expr = a_expr | shift_expr ("<<" | ">>") a_expr;
        a_expr = m_expr | a_expr ("+" | "-") m_expr;
        m_expr = u_expr | m_expr ("*" | "@" | "//" | "/" | "%") u_expr;
        #[label = "an operand"]
        u_expr = power | ("-" | "+" | "~") u_expr;
        power = await_expr ("**" u_expr)?;
        await_expr = primary | "await" primary;

        primary = reference | atom | call;
        reference = identifier | attributeref | subscription;
        attributeref = primary "." identifier;
        subscription = primary "[" list<slice_item> "]";
        slice_item = assignment_expression | expression? ":" expression? (":" expression?)? | "*" expression;
        call = primary arguments;
        #[inline]
        arguments = "(" (argument_list | assignment_expression comp_for)? ")";

        argument_list = item<positional_item, ")">+ keyword_arguments? | keyword_arguments;
        #[inline]
        keyword_arguments = starred_and_keywords keywords_arguments? | keywords_arguments;
        #[inline]
        starred_and_keywords = item<keyword_item, ")"> item<(keyword_item | starred_argument), ")">*;
        #[inline]
        keywords_arguments = item<unpacked_keywords, ")"> item<(keyword_item | unpacked_keywords), ")">*;
        positional_item = assignment_expression | starred_argument;
        starred_argument = "*" expression;
        keyword_item = identifier "=" expression;
        unpacked_keywords = "**" expression;

        atom = literal | parenth_form | generator_expression | list_display | set_display | dict_display;
        literal = strings | NUMBER | IMAGINARY | "None" | "True" | "False" | "...";
        strings = (STRING | LONG_STRING)+ | (BYTES | LONG_BYTES)+;
        parenth_form = "(" (assignment_expression | tuple<starred_item> | yield_expression)? ")";
        generator_expression = "(" assignment_expression comp_for ")";
        list_display = "[" (list<starred_item> | assignment_expression comp_for)? "]";
        set_display = "{" (list<starred_item> | assignment_expression comp_for) "}";
        dict_display = "{" (list<dict_item> | key_datum comp_for)? "}";
        dict_item = key_datum | "**" or_expr;
        key_datum = expression ":" expression;
        comp_for = "async"? "for" target_list "in" or_test ("if" or_test)* comp_for?;

        // The soft keywords are names too.
        #[label = "a name"]
        identifier = NAME | "match" | "case" | "_";

        #[inline]
        list<X> = X ("," X)* ","?;
        // An item with its comma, which the last one can do without.
        #[inline]
        item<X, End> = X ("," | &End);
        // A list with at least one comma.
        #[inline]
        tuple<X> = X "," list<X>?;

        // Tokens

        layout NEWLINE INDENT DEDENT outside "(" ")" "[" "]" "{" "}";
        skip r"[ \t\f]+";
        skip COMMENT = r"#[^\r\n]*";
        skip r"\\(\r\n?|\n)";

        token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
        token NUMBER = r"(?xi)
              [1-9] (_?[0-9])* | 0 (_?0)* | 0b (_?[01])+ | 0o (_?[0-7])+ | 0x (_?[0-9a-f])+
            | ( ([0-9] (_?[0-9])*)? \. [0-9] (_?[0-9])* | [0-9] (_?[0-9])* \. ) (e [+-]? [0-9] (_?[0-9])*)?
            | [0-9] (_?[0-9])* e [+-]? [0-9] (_?[0-9])*";
        token IMAGINARY = r"(?xi)
            ( ([0-9] (_?[0-9])*)? \. [0-9] (_?[0-9])* | [0-9] (_?[0-9])* \.? ) (e [+-]? [0-9] (_?[0-9])*)? j";
        token STRING = r#"(?xs) (?i: r | u | f | fr | rf)?
            ( ' ([^'\\\r\n] | \\\r\n | \\.)* ' | " ([^"\\\r\n] | \\\r\n | \\.)* " )"#;
        token BYTES = r#"(?xs) (?i: b | br | rb)
            ( ' ([^'\\\r\n] | \\\r\n | \\.)* ' | " ([^"\\\r\n] | \\\r\n | \\.)* " )"#;
        token LONG_STRING = r#"(?i:r|u|f|fr|rf)?('''|""")"# => long_string;
        token LONG_BYTES = r#"(?i:b|br|rb)('''|""")"# => long_string;
    }
}

/// The length of a triple-quoted string after its opening. A backslash hides the next character, in a raw string too.
fn long_string(opening: &str, rest: &str) -> Option<usize> {
    let quotes = &opening[opening.len() - 3..];
    let quote = char::from(quotes.as_bytes()[0]);
    let mut at = 0;
    loop {
        at += rest[at..].find(quote)?;
        let backslashes = rest[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
        if backslashes % 2 == 0 && rest[at..].starts_with(quotes) {
            return Some(at + quotes.len());
        }
        at += 1;
    }
}
