//! AnyToAny, and the objects that it takes.

mod pairs;
mod profiles;
