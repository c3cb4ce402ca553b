//! Why a call was refused.

use std::fmt;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// The kinds of refusal. `ffi` maps each to its `vImage_Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    SourceTooSmall,
    OutOfMemory,
    NullPointer,
    Parameter,
    SizeMismatch,
    UnknownFlag,
    Internal,
    RowBytes,
    KernelSize,
    EdgeStyle,
    OffsetX,
    OffsetY,
    Unsupported,
    ImageFormat,
    ImageObject,
    VideoFormat,
    NoColorSync,
    OutOfPlace,
    NoMatrix,
    NoSiting,
    NoColourSpace,
}

/// A refusal, with what the diagnostics flag prints. Making one allocates nothing.
#[derive(Clone, Copy, Debug)]
pub struct Error {
    pub fault: Fault,
    argument: &'static str,
    value: Value,
    rule: &'static str,
}

/// The offending value of an argument.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Null,
    Signed(i64),
    Unsigned(u64),
    Float(f32),
    Size { width: usize, height: usize },
}

impl Fault {
    #[cold]
    pub fn error(self, argument: &'static str, value: impl Into<Value>, rule: &'static str) -> Error {
        Error { fault: self, argument, value: value.into(), rule }
    }

    /// Refuses `argument` unless `holds`.
    #[inline]
    pub fn unless(self, holds: bool, argument: &'static str, value: impl Into<Value>, rule: &'static str) -> Result {
        if holds { Ok(()) } else { Err(self.error(argument, value, rule)) }
    }
}

macro_rules! value_from {
    ($variant:ident: $($source:ty),+) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value as _)
            }
        }
    )+};
}
value_from!(Signed: i32, i64, isize);
value_from!(Unsigned: u8, u32, usize);
value_from!(Float: f32);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} = ", self.argument)?;
        match self.value {
            Value::Null => write!(out, "NULL"),
            Value::Signed(value) => write!(out, "{value}"),
            Value::Unsigned(value) => write!(out, "{value}"),
            Value::Float(value) => write!(out, "{value}"),
            Value::Size { width, height } => write!(out, "{width}x{height}"),
        }?;
        write!(out, ": {}", self.rule)
    }
}
