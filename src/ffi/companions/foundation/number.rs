//! Numbers.

use super::super::object::{self, Class, Kind};
use super::base::*;
use std::ffi::{c_long, c_void};

pub type CFNumberRef = *const __CFNumber;
pub type CFNumberType = CFIndex;

/// The values of `CFNumberType`: the C type that a pointer to a number has.
pub const kCFNumberSInt8Type: i64 = 1;
pub const kCFNumberSInt16Type: i64 = 2;
pub const kCFNumberSInt32Type: i64 = 3;
pub const kCFNumberSInt64Type: i64 = 4;
pub const kCFNumberFloat32Type: i64 = 5;
pub const kCFNumberFloat64Type: i64 = 6;
pub const kCFNumberCharType: i64 = 7;
pub const kCFNumberShortType: i64 = 8;
pub const kCFNumberIntType: i64 = 9;
pub const kCFNumberLongType: i64 = 10;
pub const kCFNumberLongLongType: i64 = 11;
pub const kCFNumberFloatType: i64 = 12;
pub const kCFNumberDoubleType: i64 = 13;
pub const kCFNumberCFIndexType: i64 = 14;
pub const kCFNumberNSIntegerType: i64 = 15;
pub const kCFNumberCGFloatType: i64 = 16;
pub const kCFNumberMaxType: i64 = 16;

pub struct __CFNumber(Value);

#[derive(Clone, Copy)]
enum Value {
    Integer(i64),
    Float(f64),
}

impl Class for __CFNumber {
    const KIND: Kind = Kind::Number;

    fn equals(&self, other: &Self) -> bool {
        match (self.0, other.0) {
            (Value::Float(first), Value::Float(second)) => first == second || (first.is_nan() && second.is_nan()),
            _ => self.integer() == other.integer(),
        }
    }
}

impl __CFNumber {
    /// None unless the number is whole, and fits.
    pub(in crate::ffi) fn integer(&self) -> Option<i64> {
        match self.0 {
            Value::Integer(value) => Some(value),
            Value::Float(value) => (value as i128).try_into().ok().filter(|_| value.fract() == 0.0),
        }
    }

    pub(in crate::ffi) fn float(&self) -> f64 {
        match self.0 {
            Value::Integer(value) => value as f64,
            Value::Float(value) => value,
        }
    }
}

#[derive(Clone, Copy)]
enum Storage {
    /// Of so many bytes.
    Integer(usize),
    Single,
    Double,
}

impl Storage {
    fn of(kind: CFNumberType) -> Option<Self> {
        Some(match kind as i64 {
            kCFNumberSInt8Type | kCFNumberCharType => Self::Integer(1),
            kCFNumberSInt16Type | kCFNumberShortType => Self::Integer(2),
            kCFNumberSInt32Type | kCFNumberIntType => Self::Integer(4),
            kCFNumberSInt64Type | kCFNumberLongLongType => Self::Integer(8),
            kCFNumberLongType => Self::Integer(size_of::<c_long>()),
            kCFNumberCFIndexType | kCFNumberNSIntegerType => Self::Integer(size_of::<CFIndex>()),
            kCFNumberFloat32Type | kCFNumberFloatType => Self::Single,
            kCFNumberFloat64Type | kCFNumberDoubleType | kCFNumberCGFloatType => Self::Double,
            _ => return None,
        })
    }

    unsafe fn read(self, from: *const c_void) -> __CFNumber {
        __CFNumber(match self {
            Self::Integer(1) => Value::Integer(from.cast::<i8>().read().into()),
            Self::Integer(2) => Value::Integer(from.cast::<i16>().read_unaligned().into()),
            Self::Integer(4) => Value::Integer(from.cast::<i32>().read_unaligned().into()),
            Self::Integer(_) => Value::Integer(from.cast::<i64>().read_unaligned()),
            Self::Single => Value::Float(from.cast::<f32>().read_unaligned().into()),
            Self::Double => Value::Float(from.cast::<f64>().read_unaligned()),
        })
    }

    unsafe fn write(self, number: &__CFNumber, to: *mut c_void) {
        match self {
            // Callers rely on the low bytes, to get back an unsigned value that they stored in a wider type.
            Self::Integer(bytes) => {
                let whole = number.integer().unwrap_or(number.float() as i64);
                to.cast::<u8>().copy_from(whole.to_le_bytes().as_ptr(), bytes);
            }
            Self::Single => to.cast::<f32>().write_unaligned(number.float() as f32),
            Self::Double => to.cast::<f64>().write_unaligned(number.float()),
        }
    }
}

/// Copies the number at `valuePtr`. The result is null if `theType` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFNumberCreate(
    allocator: CFAllocatorRef,
    theType: CFNumberType,
    valuePtr: *const c_void,
) -> CFNumberRef {
    object::create_or_null(|| {
        Storage::of(theType).filter(|_| !valuePtr.is_null()).map(|storage| storage.read(valuePtr))
    })
}

/// Writes the number at `valuePtr`, and returns whether `theType` holds the number exactly. If not, a float is rounded
/// to the nearest, and an integer loses its fraction and its high bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFNumberGetValue(
    number: CFNumberRef,
    theType: CFNumberType,
    valuePtr: *mut c_void,
) -> Boolean {
    let Some((number, storage)) = object::get(number).zip(Storage::of(theType)).filter(|_| !valuePtr.is_null()) else {
        return 0;
    };
    storage.write(number, valuePtr);
    storage.read(valuePtr).equals(number).into()
}

/// `kCFNumberSInt64Type` or `kCFNumberFloat64Type`, whatever the width of the type that the number was made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFNumberGetType(number: CFNumberRef) -> CFNumberType {
    object::get(number).map_or(0, |number| match number.0 {
        Value::Integer(_) => kCFNumberSInt64Type,
        Value::Float(_) => kCFNumberFloat64Type,
    }) as CFNumberType
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFNumberIsFloatType(number: CFNumberRef) -> Boolean {
    matches!(object::get(number), Some(__CFNumber(Value::Float(_)))).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CFNumberGetTypeID() -> CFTypeID {
    Kind::Number.id()
}
