//! AnyToAny, and the objects that it takes.

mod pairs;
mod plans;
mod profiles;
