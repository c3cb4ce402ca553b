//! Checked views of the caller's memory, and the drivers that walk them.
//!
//! Sources and destinations may be the same bytes, so the views hold raw pointers and move values
//! in and out with bounds checks. No reference to the caller's pixels is made.

mod batch;
mod blocks;
mod copy;
mod overlap;
mod places;
mod plane;
mod pointwise;
mod rows;
mod span;
mod staging;
mod streaming;
mod tail;
mod walk;

pub use batch::{Batch, Row, paired_blocks};
pub use blocks::{Blocks, PREFETCH_DISTANCE};
pub use overlap::{Detached, written_twice};
pub use places::Places;
pub use plane::{Dest, Plane};
pub use pointwise::{Kernel, Pointwise, run_on_floats};
pub use rows::{Grouped, Grouping, Rows, write_end};
pub use span::{BLOCK, Span};
pub use streaming::{Streaming, is_worth_streaming};
pub use tail::{BlockReader, widen_blocks, write_blocks};
