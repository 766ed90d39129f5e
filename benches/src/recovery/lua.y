/* Lua 5.4 for grmtools. It builds no tree, so the operators need no levels. A conflict goes to the shift, or to the
   earlier rule, which makes a `(` after a call continue it. */
%start block
%%
block: stats | stats "return" values | stats "return" values ";" ;
stats: | stats stat ;
values: | explist ;

prefixexp: var | functioncall | "(" exp ")" ;
functioncall: prefixexp args | prefixexp ":" "Name" args ;
var: "Name" | prefixexp "[" exp "]" | prefixexp "." "Name" ;
args: "(" values ")" | table | "LiteralString" ;

stat: ";" | varlist "=" explist | functioncall | "::" "Name" "::" | "break" | "goto" "Name"
    | "do" block "end"
    | "while" exp "do" block "end"
    | "repeat" block "until" exp
    | "if" exp "then" block elses "end"
    | "for" "Name" "=" exp "," exp "do" block "end"
    | "for" "Name" "=" exp "," exp "," exp "do" block "end"
    | "for" namelist "in" explist "do" block "end"
    | "function" funcname funcbody
    | "local" "function" "Name" funcbody
    | "local" attnames
    | "local" attnames "=" explist ;
elses: | "else" block | "elseif" exp "then" block elses ;
attnames: attname | attnames "," attname ;
attname: "Name" | "Name" "<" "Name" ">" ;
funcname: dotted | dotted ":" "Name" ;
dotted: "Name" | dotted "." "Name" ;
varlist: var | varlist "," var ;
namelist: "Name" | namelist "," "Name" ;
explist: exp | explist "," exp ;

exp: operand | exp binop operand ;
operand: "nil" | "false" | "true" | "Numeral" | "LiteralString" | "..." | "function" funcbody | prefixexp | table
    | unop operand ;
funcbody: "(" parlist ")" block "end" ;
parlist: | namelist | namelist "," "..." | "..." ;
table: "{" "}" | "{" fields "}" | "{" fields fieldsep "}" ;
fields: field | fields fieldsep field ;
field: "[" exp "]" "=" exp | "Name" "=" exp | exp ;
fieldsep: "," | ";" ;
binop: "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
    | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or" ;
unop: "-" | "not" | "#" | "~" ;
