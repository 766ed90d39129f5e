//! Lua 5.4, with the productions and the precedence of its reference manual.
//!
//! `prefixexp`, `var` and `functioncall` are mutually left-recursive, and `exp` is ambiguous. Both stay as they are.

use grammar_runtime::grammar;

grammar! {
    #[deterministic]
    pub mod lua {
        // `file` gives every error, and `chunk` stops at the first.
        #[recover]
        pub file = chunk;

        pub chunk = block;
        block = stat* retstat?;

        #[label = "a statement"]
        stat
            = ";"
            | varlist "=" explist
            | functioncall
            | label
            | "break"
            | "goto" Name
            | "do" block "end"
            | "while" exp "do" block "end"
            | "repeat" block "until" exp
            | "if" exp "then" block ("elseif" exp "then" block)* ("else" block)? "end"
            | "for" Name "=" exp "," exp ("," exp)? "do" block "end"
            | "for" namelist "in" explist "do" block "end"
            | "function" funcname funcbody
            | "local" "function" Name funcbody
            | "local" attnamelist ("=" explist)?;

        attnamelist = Name attrib ("," Name attrib)*;
        attrib = ("<" Name ">")?;
        retstat = "return" explist? ";"?;
        label = "::" Name "::";
        funcname = Name ("." Name)* (":" Name)?;
        varlist = var ("," var)*;
        var = Name | prefixexp "[" exp "]" | prefixexp "." Name;
        namelist = Name ("," Name)*;
        explist = exp ("," exp)*;

        #[label = "an expression"]
        exp
            = "nil" | "false" | "true" | Numeral | LiteralString | "..."
            | functiondef
            | prefixexp
            | tableconstructor
            | exp binop exp
            | #[prec(UNARY)] unop exp;

        prefixexp = var | functioncall | "(" exp ")";

        // A `(` after a prefix expression always makes a call, even where it could start the next statement.
        #[greedy]
        functioncall = prefixexp args | prefixexp ":" Name args;

        args = "(" explist? ")" | tableconstructor | LiteralString;
        functiondef = "function" funcbody;
        funcbody = "(" parlist? ")" block "end";
        parlist = namelist ("," "...")? | "...";
        tableconstructor = "{" fieldlist? "}";
        fieldlist = field (fieldsep field)* fieldsep?;
        field = "[" exp "]" "=" exp | Name "=" exp | exp;
        fieldsep = "," | ";";

        #[label = "an operator"]
        binop
            = "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
            | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or";
        unop = "-" | "not" | "#" | "~";

        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        right UNARY;
        right "^";

        skip r"[ \t-\r]+";
        skip "--" => finish_comment;

        #[label = "a name"]
        token Name = r"[A-Za-z_][A-Za-z0-9_]*";

        token Numeral = r"(?x)
              ( [0-9]+ \.? [0-9]* | \. [0-9]+ ) ( [eE] [+-]? [0-9]+ )?
            | 0 [xX] ( [[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+ ) ( [pP] [+-]? [0-9]+ )?";

        // No rule uses this. It makes `3x` and `1..2` one bad token each, as in Lua, and not two good ones.
        #[allow(dead_code)]
        token MalformedNumeral = r"(?x)
              \.? [0-9] ( [[:xdigit:].] | [eE] [+-] )* [A-Za-z_]?
            | 0 [xX] ( [[:xdigit:].] | [pP] [+-]? )* [A-Za-z_]?";

        // A decimal escape takes up to three digits and is at most 255, so no digit may follow a shorter one.
        token LiteralString = r#"(?x)
              " [0-9]* ( (\\ [0-9]{1,2})* ( [^"\\\r\n0-9] | \\ (
                    [abfnrtv\\"'] | \r\n? | \n\r? | z [\x20\t-\r]* | [01][0-9]{2} | 2[0-4][0-9] | 25[0-5]
                  | x [[:xdigit:]]{2} | u \{ 0* [0-7]? [[:xdigit:]]{1,7} \}
              )) [0-9]* )* (\\ [0-9]{1,2})* "
            | ' [0-9]* ( (\\ [0-9]{1,2})* ( [^'\\\r\n0-9] | \\ (
                    [abfnrtv\\"'] | \r\n? | \n\r? | z [\x20\t-\r]* | [01][0-9]{2} | 2[0-4][0-9] | 25[0-5]
                  | x [[:xdigit:]]{2} | u \{ 0* [0-7]? [[:xdigit:]]{1,7} \}
              )) [0-9]* )* (\\ [0-9]{1,2})* '
            | \[ =* \["# => finish_string;
    }
}

/// A string in quotes is already whole. A long one, such as `[==[`, goes on to the bracket of its level.
fn finish_string(opening: &str, rest: &str) -> Option<usize> {
    bracket_level(opening, '[').map_or(Some(0), |level| long_bracket_end(level, rest))
}

/// A comment is a long bracket, or else the rest of the line.
fn finish_comment(_dashes: &str, rest: &str) -> Option<usize> {
    match bracket_level(rest, '[') {
        Some(level) => long_bracket_end(level, rest),
        None => Some(rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len())),
    }
}

fn long_bracket_end(level: usize, text: &str) -> Option<usize> {
    let (start, _) = text.match_indices(']').find(|&(at, _)| bracket_level(&text[at..], ']') == Some(level))?;
    Some(start + level + 2)
}

/// The number of `=` between the two brackets that `text` starts with, if it does.
fn bracket_level(text: &str, bracket: char) -> Option<usize> {
    let inside = text.strip_prefix(bracket)?;
    let after = inside.trim_start_matches('=');
    after.starts_with(bracket).then_some(inside.len() - after.len())
}
