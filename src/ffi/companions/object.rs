//! What every object starts with, so that `CFRelease` serves them all and one of the wrong kind is refused.

use crate::engine::error::Result;
use crate::engine::memory;
use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ops::Deref;
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::{AtomicUsize, Ordering::*, fence};

const TAG: u32 = u32::from_ne_bytes(*b"vObj");
const IMMORTAL: usize = usize::MAX;
/// What `CFSTR` puts before its text. The literal is then the string, with no header and no count.
const LITERAL_PREFIX: &[u8] = b"\x01vStr";
/// Nothing is mapped below this address, so a small integer in the place of an object is refused without being read.
const FIRST_ADDRESS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Kind {
    Allocator,
    Boolean,
    String,
    Data,
    ColourSpace,
    ConversionInfo,
    Provider,
    Image,
    PixelBuffer,
    VideoFormat,
    Converter,
    Number,
    Dictionary,
}

/// What an object holds. A C pointer has this type, but points to the header.
pub trait Class: Sized {
    const KIND: Kind;

    /// For two objects that are not the same one.
    fn equals(&self, _other: &Self) -> bool {
        false
    }

    /// Runs at the last release, while the object can still be read.
    unsafe fn finish(_object: *mut Self) {}
}

#[repr(C)]
pub struct Header {
    tag: u32,
    kind: Kind,
    count: AtomicUsize,
    destroy: unsafe fn(*const Header),
    equals: unsafe fn(*const Header, *const Header) -> bool,
}

#[repr(C)]
pub struct Object<T> {
    header: Header,
    value: T,
}

impl Kind {
    /// Its `CFTypeID`, which is never 0.
    pub fn id(self) -> usize {
        self as usize + 1
    }
}

impl<T: Class> Object<T> {
    const fn new(value: T, count: usize) -> Self {
        Self {
            header: Header {
                tag: TAG,
                kind: T::KIND,
                count: AtomicUsize::new(count),
                destroy: destroy::<T>,
                equals: equals::<T>,
            },
            value,
        }
    }

    /// For a static.
    pub const fn immortal(value: T) -> Self {
        Self::new(value, IMMORTAL)
    }

    pub const fn pointer(&'static self) -> *mut T {
        std::ptr::from_ref(self).cast_mut().cast()
    }
}

unsafe fn destroy<T: Class>(header: *const Header) {
    T::finish(header.cast_mut().cast());
    drop(Box::from_raw(header.cast::<Object<T>>().cast_mut()));
}

unsafe fn equals<T: Class>(first: *const Header, second: *const Header) -> bool {
    get(first.cast::<T>()).zip(get(second.cast())).is_some_and(|(first, second)| first.equals(second))
}

unsafe fn header<'a, T>(object: *const T) -> Option<&'a Header> {
    let header = object.cast::<Header>();
    (header.addr() >= FIRST_ADDRESS && header.is_aligned() && header.cast::<u32>().read() == TAG).then(|| &*header)
}

/// The text of a string that `CFSTR` made.
pub unsafe fn literal<'a, T>(object: *const T) -> Option<&'a CStr> {
    let bytes = object.cast::<u8>();
    let has_prefix = || LITERAL_PREFIX.iter().enumerate().all(|(at, &byte)| bytes.add(at).read() == byte);
    (bytes.addr() >= FIRST_ADDRESS && has_prefix()).then(|| CStr::from_ptr(bytes.add(LITERAL_PREFIX.len()).cast()))
}

/// None if `object` is not one of this library's.
pub unsafe fn kind<T>(object: *const T) -> Option<Kind> {
    header(object).map(|header| header.kind).or_else(|| literal(object).map(|_| Kind::String))
}

/// `usize::MAX` for an object that is never destroyed, and 0 for what is no object.
pub unsafe fn count<T>(object: *const T) -> usize {
    header(object).map(|header| header.count.load(Relaxed)).or_else(|| literal(object).map(|_| IMMORTAL)).unwrap_or(0)
}

/// The memory for an object. Reserving it first means that no release callback runs for an object that was never made.
pub struct Room<T>(Box<[MaybeUninit<Object<T>>; 1]>);

impl<T: Class> Room<T> {
    pub fn new() -> Result<Self> {
        memory::boxed(MaybeUninit::uninit()).map(Self)
    }

    /// The object, with a count of 1.
    pub fn fill(self, value: T) -> Held<T> {
        Held(NonNull::from(Box::leak(self.0)[0].write(Object::new(value, 1))).cast())
    }
}

/// A new object that `make` fills, with a count of 1.
pub fn create<T: Class>(make: impl FnOnce() -> Result<T>) -> Result<*mut T> {
    Ok(Room::new()?.fill(make()?).into_pointer())
}

/// As `create`, for the functions that answer any failure with null.
pub fn create_or_null<T: Class>(make: impl FnOnce() -> Option<T>) -> *mut T {
    Room::new().ok().and_then(|room| Some(room.fill(make()?))).map_or(null_mut(), Held::into_pointer)
}

/// None if it is null, or of another kind.
pub unsafe fn get<'a, T: Class>(object: *const T) -> Option<&'a T> {
    header(object).filter(|header| header.kind == T::KIND).map(|_| &(*object.cast::<Object<T>>()).value)
}

pub unsafe fn retain<T>(object: *const T) -> *mut T {
    if let Some(header) = header(object).filter(|header| header.count.load(Relaxed) != IMMORTAL) {
        header.count.fetch_add(1, Relaxed);
    }
    object.cast_mut()
}

pub unsafe fn release<T>(object: *const T) {
    let Some(header) = header(object).filter(|header| header.count.load(Relaxed) != IMMORTAL) else { return };
    if header.count.fetch_sub(1, Release) == 1 {
        fence(Acquire);
        // A callback may retain and release it once more.
        header.count.store(IMMORTAL, Relaxed);
        (header.destroy)(object.cast());
    }
}

pub unsafe fn are_equal<T>(first: *const T, second: *const T) -> bool {
    header(first).is_some_and(|header| first == second || (header.equals)(first.cast(), second.cast()))
}

/// One count of an object.
pub struct Held<T>(NonNull<T>);

impl<T> Held<T> {
    /// Of any kind.
    pub unsafe fn any(object: *const T) -> Option<Self> {
        kind(object).and_then(|_| NonNull::new(retain(object))).map(Self)
    }

    pub fn pointer(&self) -> *mut T {
        self.0.as_ptr()
    }

    /// Hands the count to the caller.
    pub fn into_pointer(self) -> *mut T {
        std::mem::ManuallyDrop::new(self).pointer()
    }
}

impl<T: Class> Held<T> {
    /// None if it is null, or of another kind.
    pub unsafe fn retaining(object: *const T) -> Option<Self> {
        get(object).and_then(|_| Self::any(object))
    }

    pub fn new(value: T) -> Result<Self> {
        Ok(Room::new()?.fill(value))
    }
}

impl<T: Class> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the count keeps it alive.
        unsafe { get(self.pointer()) }.expect("it is of this kind")
    }
}

impl<T> Clone for Held<T> {
    fn clone(&self) -> Self {
        // SAFETY: the count keeps it alive.
        unsafe { retain(self.pointer()) };
        Self(self.0)
    }
}

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        // SAFETY: this count is given up.
        unsafe { release(self.pointer()) }
    }
}

/// A pointer to a new static object.
macro_rules! immortal {
    ($class:ty, $value:expr) => {{
        static OBJECT: $crate::ffi::companions::object::Object<$class> =
            $crate::ffi::companions::object::Object::immortal($value);
        OBJECT.pointer()
    }};
}
pub(super) use immortal;
