//! A sequence of calls on the companions, any of which may get an object of any kind.
//!
//! AddressSanitizer finds a use after the last release, and at the end a missing release.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use std::ffi::{CString, c_void};
use std::ptr::{null, null_mut};
use vimage::companions::{foundation::*, graphics::*, video::*};
use vimage::*;

const CODES: [u32; 9] = [
    kCVPixelFormatType_32BGRA,
    kCVPixelFormatType_24RGB,
    kCVPixelFormatType_1Monochrome,
    kCVPixelFormatType_422YpCbCr8,
    kCVPixelFormatType_422YpCbCr16,
    kCVPixelFormatType_422YpCbCr10,
    kCVPixelFormatType_420YpCbCr8Planar,
    kCVPixelFormatType_420YpCbCr10BiPlanarFullRange,
    kCVPixelFormatType_422YpCbCr_4A_8BiPlanar,
];

/// Each has one count. A container is given only objects that come before it, so that none can hold itself.
struct Objects(Vec<CFTypeRef>);

impl Objects {
    fn new() -> Self {
        let strings = [
            vimage_kCVPixelBufferBytesPerRowAlignmentKey,
            vimage_kCVPixelBufferPlaneAlignmentKey,
            vimage_kCVPixelBufferExtendedPixelsLeftKey,
            vimage_kCVPixelBufferExtendedPixelsTopKey,
            vimage_kCVPixelBufferExtendedPixelsRightKey,
            vimage_kCVPixelBufferExtendedPixelsBottomKey,
            vimage_kCVBufferPropagatedAttachmentsKey,
            vimage_kCVImageBufferCGColorSpaceKey,
            vimage_kCVImageBufferICCProfileKey,
            vimage_kCVImageBufferGammaLevelKey,
            vimage_kCVImageBufferColorPrimariesKey,
            vimage_kCVImageBufferColorPrimaries_P3_D65,
            vimage_kCGColorSpaceGenericLab,
            vimage_kCGColorSpaceITUR_709_HLG,
        ];
        let spaces = [
            vimage_CGColorSpaceCreateDeviceRGB(),
            vimage_CGColorSpaceCreateDeviceGray(),
            vimage_CGColorSpaceCreateDeviceCMYK(),
        ];
        let others = [null(), vimage_kCFBooleanTrue.0.cast(), c"\x01vStrLeft".as_ptr().cast()];
        Self(
            [&strings.map(|string| string.0.cast())[..], &spaces.map(|space| space.cast_const().cast()), &others]
                .concat(),
        )
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        // SAFETY: each count is given up once.
        self.0.iter().for_each(|&object| unsafe { vimage_CFRelease(object) });
    }
}

pub fn calls(input: &mut Unstructured<'_>) -> Result<()> {
    let mut objects = Objects::new();
    while !input.is_empty() {
        // Half of the calls are on the newest object, so that one object gets several.
        let place = if input.arbitrary()? { objects.0.len() - 1 } else { input.choose_index(objects.0.len())? };
        let earlier = &objects.0[..place.max(1)];
        let arguments = [objects.0[place], *input.choose(earlier)?, *input.choose(earlier)?];
        // SAFETY: every pointer is null or a live object, and every array has the size that its function reads.
        let made = unsafe { call(input, arguments) }?;
        objects.0.extend((!made.is_null()).then_some(made));
    }
    Ok(())
}

fn number(input: &mut Unstructured<'_>) -> Result<f64> {
    Ok(if input.ratio(1, 8)? {
        *input.choose(&[f64::NAN, f64::INFINITY, 4e18, 1e-300, 0.5])?
    } else {
        input.int_in_range(-2..=130)?.into()
    })
}

/// Answers an object to release, or null.
unsafe fn call(input: &mut Unstructured<'_>, [object, key, value]: [CFTypeRef; 3]) -> Result<CFTypeRef> {
    let (allocator, name, mode) = (vimage_kCFAllocatorDefault, CFStringRef(key.cast()), input.int_in_range(0..=2)?);
    let (keys, values, own) =
        (&vimage_kCFTypeDictionaryKeyCallBacks, &vimage_kCFTypeDictionaryValueCallBacks, object.cast_mut());
    // SAFETY: as for the caller.
    Ok(unsafe {
        match input.int_in_range(0..=24)? {
            0 => {
                vimage_CFNumberCreate(allocator, kCFNumberDoubleType as isize, [number(input)?].as_ptr().cast()).cast()
            }
            1 => {
                let text = CString::new(input.arbitrary::<[u8; 3]>()?).unwrap_or_default();
                vimage_CFStringCreateWithCString(allocator, text.as_ptr(), kCFStringEncodingUTF8).0.cast()
            }
            2 => vimage_CFDictionaryCreateMutable(allocator, 0, keys, values).cast(),
            3 => vimage_CFDictionaryCreateMutableCopy(allocator, 0, object.cast()).cast(),
            4..=6 => {
                vimage_CFDictionarySetValue(own.cast(), key, value);
                null()
            }
            7 => {
                vimage_CFDictionaryRemoveValue(own.cast(), key);
                null()
            }
            8 => {
                assert_eq!(vimage_CFEqual(object, key), vimage_CFEqual(key, object));
                vimage_CFNumberGetValue(object.cast(), input.int_in_range(0..=17)?, [0u64].as_mut_ptr().cast());
                vimage_CFStringGetCString(name, [0; 8].as_mut_ptr(), 8, kCFStringEncodingUTF8);
                vimage_CGColorSpaceCopyName(own.cast()).0.cast()
            }
            9 | 10 => {
                let (width, height, mut buffer) = (input.int_in_range(0..=13)?, input.int_in_range(0..=5)?, null_mut());
                vimage_CVPixelBufferCreate(
                    allocator,
                    width,
                    height,
                    *input.choose(&CODES)?,
                    object.cast(),
                    &mut buffer,
                );
                vimage_CVPixelBufferFillExtendedPixels(buffer);
                buffer.cast()
            }
            11 => {
                vimage_CVBufferSetAttachment(own.cast(), name, value, mode);
                null()
            }
            12 => {
                vimage_CVBufferSetAttachments(own.cast(), value.cast(), mode);
                vimage_CVBufferPropagateAttachments(key.cast_mut().cast(), own.cast());
                vimage_CVBufferCopyAttachments(own.cast(), mode).cast()
            }
            13 => {
                vimage_CVBufferRemoveAllAttachments(own.cast());
                null()
            }
            14 => vimage_CVImageBufferCreateColorSpaceFromAttachments(object.cast()).cast(),
            15 => vImageCVImageFormat_CreateWithCVPixelBuffer(own.cast()).cast(),
            16 => vimage_CGColorSpaceCreateWithName(name).cast(),
            17 => {
                let numbers = (0..7).map(|_| number(input)).collect::<Result<Vec<_>>>()?;
                vimage_CGColorSpaceCreateLab(numbers.as_ptr(), null(), numbers[3..].as_ptr()).cast()
            }
            18 => {
                vimage_CGColorSpaceCreateIndexed(own.cast(), input.int_in_range(0..=256)?, noise(1024).as_ptr()).cast()
            }
            19 => {
                let (mut names, mut items, count) = ([key, value], [value, object], input.int_in_range(-1..=2)?);
                vimage_CFDictionaryCreate(allocator, names.as_mut_ptr(), items.as_mut_ptr(), count, keys, values).cast()
            }
            20 => {
                match mode {
                    0 => vimage_CFDictionaryAddValue(own.cast(), key, value),
                    1 => vimage_CFDictionaryReplaceValue(own.cast(), key, value),
                    _ => vimage_CFDictionaryRemoveAllValues(own.cast()),
                }
                vimage_CFDictionaryCreateCopy(allocator, object.cast()).cast()
            }
            21 => {
                let held = vimage_CVBufferCopyAttachment(own.cast(), name, &mut 0);
                assert_eq!(vimage_CVBufferHasAttachment(own.cast(), name), u8::from(!held.is_null()));
                vimage_CVBufferRemoveAttachment(own.cast(), name);
                held
            }
            22 => {
                // The buffer's own dictionary changes while it is read.
                let view = vimage_CVBufferGetAttachments(own.cast(), mode);
                vimage_CVBufferSetAttachments(own.cast(), view, input.int_in_range(0..=2)?);
                vimage_CFDictionaryCreateCopy(allocator, view).cast()
            }
            23 => {
                inspect(object);
                null()
            }
            _ => return convert(input, [object, key]).map(|()| null()),
        }
    })
}

/// Asks one object the questions of every kind. Each array has exactly the size that the object reports.
unsafe fn inspect(object: CFTypeRef) {
    unsafe extern "C" fn count_entry(_: CFTypeRef, _: CFTypeRef, count: *mut c_void) {
        // SAFETY: the context is the count below.
        unsafe { *count.cast::<usize>() += 1 };
    }

    let (own, mut applied) = (object.cast_mut(), 0usize);
    // SAFETY: as for the caller.
    unsafe {
        assert_eq!(vimage_CFGetRetainCount(object) > 0, vimage_CFGetTypeID(object) != 0);
        let mut keys = vec![null(); vimage_CFDictionaryGetCount(object.cast()) as usize];
        vimage_CFDictionaryGetKeysAndValues(object.cast(), keys.as_mut_ptr(), null_mut());
        vimage_CFDictionaryApplyFunction(object.cast(), Some(count_entry), (&raw mut applied).cast());
        assert_eq!(applied, keys.len());
        let channels = vimage_CGColorSpaceGetNumberOfComponents(vimage_CGColorSpaceGetBaseColorSpace(own.cast()));
        let mut table = vec![0; channels * vimage_CGColorSpaceGetColorTableCount(own.cast())];
        vimage_CGColorSpaceGetColorTable(own.cast(), table.as_mut_ptr());
        vimage_CFRelease(vimage_CGColorSpaceCopyICCData(own.cast()).cast());
        vimage_CFBooleanGetValue(CFBooleanRef(object.cast()));
        vimage_CFNumberGetType(object.cast());
        vimage_CFStringGetLength(CFStringRef(object.cast()));
        let size = vimage_CVImageBufferGetEncodedSize(own.cast());
        assert_eq!(size.width, vimage_CVPixelBufferGetWidth(own.cast()) as f64);
    }
}

fn noise(bytes: usize) -> Vec<u8> {
    (0..bytes).map(|index| (index * 89 + index / 7) as u8).collect()
}

/// A converter is refused, or converts a row whose memory ends with its last pixel.
unsafe fn convert(input: &mut Unstructured<'_>, spaces: [CFTypeRef; 2]) -> Result<()> {
    let (width, decode) = (input.int_in_range(1..=300)?, [[number(input)?, number(input)?]; 4]);
    let mut format = |space: CFTypeRef| {
        let (bits, has_alpha) = (*input.choose(&[1, 2, 4, 8, 8, 8, 16, 32])?, input.ratio(1, 4)?);
        // SAFETY: it is null or a live object.
        let channels = unsafe { vimage_CGColorSpaceGetNumberOfComponents(space.cast_mut().cast()) } as u32;
        Ok(vImage_CGImageFormat {
            bitsPerComponent: bits,
            bitsPerPixel: bits * (channels + u32::from(has_alpha)),
            colorSpace: space.cast_mut().cast(),
            bitmapInfo: u32::from(has_alpha) | if bits == 32 { kCGBitmapFloatComponents } else { 0 },
            version: 0,
            decode: if input.ratio(1, 4)? { decode.as_ptr().cast() } else { null() },
            renderingIntent: 0,
        })
    };
    let formats = [format(spaces[0])?, format(spaces[1])?];
    let mut rows = formats.map(|format| noise((width * format.bitsPerPixel as usize).div_ceil(8)));
    let [source, dest] = rows.each_mut().map(|row| vImage_Buffer {
        data: row.as_mut_ptr().cast(),
        height: 1,
        width,
        rowBytes: row.len(),
    });
    let mut error = 0;
    // SAFETY: the buffers have the formats' pixels.
    unsafe {
        let converter = vImageConverter_CreateWithCGImageFormat(&formats[0], &formats[1], null(), 0, &mut error);
        assert!(
            error == vimage_error_code::kvImageInvalidImageFormat as isize
                || vImageConvert_AnyToAny(converter, &source, &dest, null_mut(), 0) == 0,
            "{error}, {formats:?}"
        );
        vImageConverter_Release(converter);
    }
    Ok(())
}
