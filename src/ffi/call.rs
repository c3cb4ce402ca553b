//! What every export does around its work: flags, pointers, panics and diagnostics.

use super::constants::{vimage_error_code::*, vimage_flag, vimage_flag::*};
use super::converter::constants::*;
use super::types::{vImage_Buffer, vImage_Error, vImage_Flags};
use crate::engine::error::{Error, Fault, Result, Value};
use crate::engine::image::{Dest, Plane, Pointwise};
use crate::engine::memory::{self, Few};
use crate::engine::tiling::Tiling;
use crate::simd::{DefaultFloatEnv, Input};
use bytemuck::Pod;
use std::io::Write;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

const UNIVERSAL_FLAGS: vImage_Flags =
    kvImageDoNotTile as u32 | kvImageGetTempBufferSize as u32 | kvImagePrintDiagnosticsToConsole as u32;

/// How one function differs from the rest in what it accepts and answers.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    flags: vImage_Flags,
    small_source: Fault,
    scratch_bytes: isize,
}

/// For functions that ignore the flags that do not apply, undefined bits included.
pub(super) const LENIENT: Rules =
    Rules { flags: vImage_Flags::MAX, small_source: Fault::SourceTooSmall, scratch_bytes: 0 };
/// For functions whose flags Apple lists, promising `kvImageUnknownFlagsBit` for the others.
pub(super) const STRICT: Rules = Rules { flags: UNIVERSAL_FLAGS, ..LENIENT };

impl Rules {
    /// Accepts exactly `flags`.
    pub(super) const fn only(self, flags: vImage_Flags) -> Self {
        Self { flags, ..self }
    }

    /// Accepts `flags` too.
    pub(super) const fn also(self, flags: vImage_Flags) -> Self {
        self.only(self.flags | flags)
    }

    /// For a function that is not a pixel operation.
    pub(super) const fn without_size_query(self) -> Self {
        self.only(self.flags & !(kvImageGetTempBufferSize as u32))
    }

    /// Reports a small source as `kvImageBufferSizeMismatch`.
    pub(super) const fn mismatch(self) -> Self {
        Self { small_source: Fault::SizeMismatch, ..self }
    }

    /// For a function with a `tempBuffer`. That is never touched, because callers reuse scratch
    /// sized for other images. Its size is not 0, because callers then skip their work.
    pub(super) const fn with_temp_buffer(self) -> Self {
        Self { scratch_bytes: 64, ..self }
    }

    /// Runs a pixel operation, unless the flags are refused or ask for the scratch size.
    #[inline(always)]
    pub(super) fn run<F: FnMut(&Call) -> Result>(self, flags: vImage_Flags, mut body: F) -> vImage_Error {
        self.guard(std::any::type_name::<F>(), flags, &mut |call: &Call| call.scratch_size_or(&mut body))
    }

    /// As `run`, with the outcome of a check that also applies to the size query.
    #[inline(always)]
    pub(super) fn run_after<F: FnMut(&Call) -> Result>(
        self,
        check: Result,
        flags: vImage_Flags,
        mut body: F,
    ) -> vImage_Error {
        self.guard(std::any::type_name::<F>(), flags, &mut |call: &Call| {
            check?;
            call.scratch_size_or(&mut body)
        })
    }

    /// Runs a function whose success has a value.
    #[inline(always)]
    pub(super) fn answer<F: FnMut(&Call) -> Result<isize>>(self, flags: vImage_Flags, mut body: F) -> vImage_Error {
        self.guard(std::any::type_name::<F>(), flags, &mut body)
    }

    /// Runs a function that makes an object. Its code goes to `error`, unless that is null.
    pub(super) unsafe fn create<T, F: FnMut(&Call) -> Result<*mut T>>(
        self,
        flags: vImage_Flags,
        error: *mut vImage_Error,
        mut body: F,
    ) -> *mut T {
        let mut made = std::ptr::null_mut();
        let code = self.guard(std::any::type_name::<F>(), flags, &mut |call: &Call| {
            body(call).map(|object| made = object).map(|()| 0)
        });
        if !error.is_null() {
            error.write_unaligned(code);
        }
        made
    }

    /// `closure` is the type name of the export's closure, which has the export's name in it.
    #[inline(never)]
    fn guard(self, closure: &str, flags: vImage_Flags, body: &mut dyn Body) -> vImage_Error {
        let _float_env = DefaultFloatEnv::enter();
        let call = Call { flags, rules: self };
        let refuse = |error: &Error| {
            if call.has(kvImagePrintDiagnosticsToConsole) {
                print_diagnostic(closure, error);
            }
            code(error.fault)
        };
        if flags & !self.flags != 0 {
            return refuse(&Fault::UnknownFlag.error("flags", flags, "has a bit that this function refuses"));
        }
        // The outcome is read where it lies, since moving an error's bytes would stall every call.
        catch_unwind(AssertUnwindSafe(|| body.run(&call).as_ref().map_or_else(refuse, |&value| value)))
            .unwrap_or_else(|_| refuse(&Fault::Internal.error("flags", flags, "vimage has a bug")))
    }
}

/// An export's work. As a `dyn FnMut`, each would be compiled a second time for the `FnOnce` in its table.
trait Body {
    fn run(&mut self, call: &Call) -> Result<isize>;
}

impl<F: FnMut(&Call) -> Result<isize>> Body for F {
    fn run(&mut self, call: &Call) -> Result<isize> {
        self(call)
    }
}

fn code(fault: Fault) -> vImage_Error {
    (match fault {
        Fault::NoMatrix => return kvImageCVImageFormat_ConversionMatrix as vImage_Error,
        Fault::NoSiting => return kvImageCVImageFormat_ChromaSiting as vImage_Error,
        Fault::NoColourSpace => return kvImageCVImageFormat_ColorSpace as vImage_Error,
        Fault::ImageObject => kvImageInvalidImageObject,
        Fault::VideoFormat => kvImageInvalidCVImageFormat,
        Fault::NoColorSync => kvImageColorSyncIsAbsent,
        Fault::OutOfPlace => kvImageOutOfPlaceOperationRequired,
        Fault::SourceTooSmall => kvImageRoiLargerThanInputBuffer,
        Fault::OutOfMemory => kvImageMemoryAllocationError,
        Fault::NullPointer => kvImageNullPointerArgument,
        Fault::Parameter => kvImageInvalidParameter,
        Fault::SizeMismatch => kvImageBufferSizeMismatch,
        Fault::UnknownFlag => kvImageUnknownFlagsBit,
        Fault::Internal => kvImageInternalError,
        Fault::KernelSize => kvImageInvalidKernelSize,
        Fault::EdgeStyle => kvImageInvalidEdgeStyle,
        Fault::OffsetX => kvImageInvalidOffset_X,
        Fault::OffsetY => kvImageInvalidOffset_Y,
        Fault::Unsupported => kvImageUnsupportedConversion,
        Fault::ImageFormat => kvImageInvalidImageFormat,
        Fault::RowBytes => kvImageInvalidRowBytes,
    }) as vImage_Error
}

/// One `write`, with no heap and no lock: memory may have run out, and this may be a forked child.
#[cold]
fn print_diagnostic(closure: &str, error: &Error) {
    let function = closure.split("::").find(|part| part.starts_with("vImage")).unwrap_or("vImage");
    let mut line = std::io::Cursor::new([0u8; 512]);
    // A line that is too long is cut, which is the only way for this to fail.
    let _ = writeln!(line, "{function}: {error}");
    // SAFETY: the buffer holds that many bytes.
    unsafe { libc::write(2, line.get_ref().as_ptr().cast(), line.position() as _) };
}

/// A buffer argument: its name, its pointer and the bytes in one of its pixels.
#[derive(Clone, Copy)]
pub(super) struct BufferArg(pub &'static str, pub *const vImage_Buffer, pub usize);

impl BufferArg {
    #[inline]
    pub(super) unsafe fn source<'a>(self) -> Result<Plane<'a>> {
        let Self(name, buffer, pixel_bytes) = self;
        // SAFETY: the exports' terms cover the struct and its pixels.
        unsafe {
            let buffer = required(name, buffer)?.read_unaligned();
            Plane::new(name, buffer.data.cast(), (buffer.width, buffer.height), buffer.rowBytes as isize, pixel_bytes)
        }
    }

    pub(super) unsafe fn dest<'a>(self) -> Result<Dest<'a>> {
        // SAFETY: the exports' terms make a destination's pixels writable.
        unsafe { Ok(Dest::new(self.source()?)) }
    }
}

/// One call in progress.
pub(super) struct Call {
    flags: vImage_Flags,
    rules: Rules,
}

impl Call {
    pub(super) fn has(&self, flag: vimage_flag) -> bool {
        self.flags & flag as u32 != 0
    }

    #[inline(always)]
    fn scratch_size_or(&self, work: &mut impl FnMut(&Self) -> Result) -> Result<isize> {
        if self.has(kvImageGetTempBufferSize) { Ok(self.rules.scratch_bytes) } else { work(self).map(|()| 0) }
    }

    pub(super) fn small_source(&self) -> Fault {
        self.rules.small_source
    }

    pub(super) fn flags(&self) -> vImage_Flags {
        self.flags
    }

    pub(super) fn tiling(&self) -> Tiling {
        if self.has(kvImageDoNotTile) { Tiling::Off } else { Tiling::WhenFaster }
    }

    /// Checks the buffers of a pointwise call. Their planes are kept in `room`, which has an element for each.
    #[inline(never)]
    pub(super) unsafe fn pointwise<'a>(
        &self,
        sources: &[BufferArg],
        dests: &[BufferArg],
        room: &'a mut [MaybeUninit<Plane<'static>>],
    ) -> Result<Pointwise<'a>> {
        match (sources, dests) {
            // The usual call gets a copy with no loops over planes.
            ([_], [_]) => self.check_buffers(&sources[..1], &dests[..1], room),
            _ => self.check_buffers(sources, dests, room),
        }
    }

    #[inline(always)]
    unsafe fn check_buffers<'a>(
        &self,
        sources: &[BufferArg],
        dests: &[BufferArg],
        room: &'a mut [MaybeUninit<Plane<'static>>],
    ) -> Result<Pointwise<'a>> {
        let (read, written) = room[..sources.len() + dests.len()].split_at_mut(sources.len());
        for (buffers, planes) in [(sources, &mut *read), (dests, &mut *written)] {
            for (buffer, plane) in buffers.iter().zip(planes) {
                plane.write(buffer.source()?);
            }
        }
        // A `Dest` is a `Plane` whose pixels are writable, as the exports' terms make these.
        self.pointwise_on(read.assume_init_mut(), std::slice::from_raw_parts(written.as_ptr().cast(), written.len()))
    }

    /// As `pointwise`, for any number of buffers.
    pub(super) unsafe fn with_pointwise(
        &self,
        sources: &[BufferArg],
        dests: &[BufferArg],
        work: impl FnOnce(&Pointwise<'_>) -> Result,
    ) -> Result {
        if sources.len().max(dests.len()) > 4 {
            // The kernels then keep four vectors and more for each plane on the heap, where a failure would abort.
            memory::check_room(512 * (sources.len() + dests.len()))?;
        }
        let mut room = memory::few::<_, 8>(sources.len() + dests.len(), |_| Ok(MaybeUninit::uninit()))?;
        work(&self.pointwise(sources, dests, &mut room)?)
    }

    #[inline(always)]
    pub(super) fn pointwise_on<'a, 'p: 'a>(
        &self,
        sources: &'a mut [Plane<'p>],
        dests: &'a [Dest<'a>],
    ) -> Result<Pointwise<'a>> {
        Pointwise::new(sources, dests, self.rules.small_source, self.tiling())
    }
}

/// A buffer argument under its own name, with the bytes in its pixel.
macro_rules! buffer {
    ($name:ident: $bytes:expr) => {
        $crate::ffi::call::BufferArg(stringify!($name), $name, $bytes)
    };
}
pub(super) use buffer;

/// The planes of a pointwise call, each with the bytes in its pixel: `pixels!(call, src: 1 => dest: 4)`.
/// They last until the end of the statement.
macro_rules! pixels {
    ($call:ident, $($source:ident: $source_bytes:expr),* => $($dest:ident: $dest_bytes:expr),+) => {
        $call.pointwise(
            &[$($crate::ffi::call::buffer!($source: $source_bytes)),*],
            &[$($crate::ffi::call::buffer!($dest: $dest_bytes)),+],
            &mut [std::mem::MaybeUninit::uninit(); [$(stringify!($source),)* $(stringify!($dest)),+].len()],
        )?
    };
}
pub(super) use pixels;

pub(super) fn required<T>(name: &'static str, pointer: *const T) -> Result<*const T> {
    Fault::NullPointer.unless(!pointer.is_null(), name, Value::Null, "must not be null")?;
    Ok(pointer)
}

/// A copy of a required array of `N` elements.
pub(super) unsafe fn array<T: Pod, const N: usize>(name: &'static str, pointer: *const T) -> Result<[T; N]> {
    Ok(required(name, pointer)?.cast::<[T; N]>().read_unaligned())
}

/// A view of a required array of `len` elements.
pub(super) unsafe fn elements<'a, T: Pod>(name: &'static str, pointer: *const T, len: usize) -> Result<Input<'a>> {
    let bytes = len.saturating_mul(size_of::<T>());
    Fault::Parameter.unless(isize::try_from(bytes).is_ok(), name, len, "the array must fit in the address space")?;
    Ok(Input::new(required(name, pointer)?.cast(), bytes))
}

/// A copy of an array of `N` elements, or `default` if it is null.
pub(super) unsafe fn array_or<T: Pod, const N: usize>(pointer: *const T, default: [T; N]) -> [T; N] {
    array("", pointer).unwrap_or(default)
}

/// A background colour of `N` samples, for which null is zeros.
pub(super) unsafe fn background<T: Pod, const N: usize>(colour: *const T) -> [T; N] {
    array_or(colour, [T::zeroed(); N])
}

/// A copy of a required array of `len` elements.
pub(super) unsafe fn vector<T: Pod>(name: &'static str, pointer: *const T, len: usize) -> Result<Vec<T>> {
    let elements = elements(name, pointer, len)?;
    let mut vector = memory::reserved(len)?;
    vector.extend((0..len).map(|index| elements.get::<T>(index)));
    Ok(vector)
}

/// As `vector`, for an array that is usually short enough to need no heap.
#[inline]
pub(super) unsafe fn short_vector<T: Pod>(name: &'static str, pointer: *const T, len: usize) -> Result<Few<T, 16>> {
    let elements = elements(name, pointer, len)?;
    memory::few(len, |index| Ok(elements.get(index)))
}

/// The buffers of a required array of `count` pointers.
pub(super) unsafe fn buffer_list(
    name: &'static str,
    list: *mut *const vImage_Buffer,
    count: usize,
    pixel_bytes: usize,
) -> Result<Few<BufferArg, 4>> {
    let list = required(name, list)?;
    memory::few(count, |index| Ok(BufferArg(name, list.add(index).read_unaligned(), pixel_bytes)))
}

/// A required `permuteMap` of `N` channel numbers, each below `channels`.
pub(super) unsafe fn permute_map<const N: usize>(pointer: *const u8, channels: u8) -> Result<[u8; N]> {
    let map: [u8; N] = array("permuteMap", pointer)?;
    for channel in map {
        Fault::Parameter.unless(channel < channels, "permuteMap", channel, "must name a channel of the source")?;
    }
    Ok(map)
}

/// A `permuteMap` of `N` channels, for which null is the identity.
pub(super) unsafe fn optional_permute_map<const N: usize>(pointer: *const u8) -> Result<[u8; N]> {
    if pointer.is_null() {
        return Ok(std::array::from_fn(|channel| channel as u8));
    }
    permute_map(pointer, N as u8)
}

pub(super) unsafe fn require_one_size(buffers: &[BufferArg]) -> Result {
    for pair in buffers.windows(2) {
        let (a, b) = (pair[0].source()?, pair[1].source()?);
        Fault::SizeMismatch.unless(
            a.dimensions() == b.dimensions(),
            b.name(),
            b.size(),
            "these buffers must have one size",
        )?;
    }
    Ok(())
}
