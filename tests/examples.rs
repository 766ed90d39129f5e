//! Runs the examples as commands, and the Lua, Python and JSON grammars as libraries.

mod examples {
    mod command;
    mod expressions;
    mod files;
    mod formatter;
    mod interpreter;
    mod json;
    mod lua;
    mod manners;
    mod python;
}
