//! What every JSON parser builds.

/// Strings borrow the text between their quotes, with the escapes checked but left as they are.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'i> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'i str),
    Array(Vec<Value<'i>>),
    Object(Vec<(&'i str, Value<'i>)>),
}
