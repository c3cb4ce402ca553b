//! Lookups in tables, in registers or in memory.

pub mod byte_table;
pub mod gather;
pub mod small_table;
pub mod word_table;
