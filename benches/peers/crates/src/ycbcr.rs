//! BT.601 at video range, with BGRA pixels. A null `cr` means that `cb` holds both, as in NV12.

use crate::Buffer;
use yuv::{BufferStoreMut::Borrowed, YuvConversionMode::Balanced, YuvRange::Limited, YuvStandardMatrix::Bt601, *};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn yuv_crate_decode(luma: &Buffer, cb: &Buffer, cr: Option<&Buffer>, bgra: &Buffer) {
    let ((width, height), y_stride) = (luma.size(), luma.stride());
    let (y_plane, u_plane, pixels) = unsafe { (luma.bytes(), cb.bytes(), bgra.bytes()) };
    if let Some(cr) = cr {
        let (v_plane, u_stride, v_stride) = (unsafe { cr.bytes() }, cb.stride(), cr.stride());
        let image = YuvPlanarImage { y_plane, y_stride, u_plane, u_stride, v_plane, v_stride, width, height };
        yuv420_to_bgra(&image, pixels, bgra.stride(), Limited, Bt601).unwrap();
    } else {
        let image = YuvBiPlanarImage { y_plane, y_stride, uv_plane: u_plane, uv_stride: cb.stride(), width, height };
        yuv_nv12_to_bgra(&image, pixels, bgra.stride(), Limited, Bt601, Balanced).unwrap();
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn yuv_crate_encode(bgra: &Buffer, luma: &Buffer, cb: &Buffer, cr: Option<&Buffer>) {
    let ((width, height), y_stride) = (luma.size(), luma.stride());
    let (y_plane, u_plane, pixels) = unsafe { (Borrowed(luma.bytes()), Borrowed(cb.bytes()), bgra.bytes()) };
    if let Some(cr) = cr {
        let (v_plane, u_stride, v_stride) = (Borrowed(unsafe { cr.bytes() }), cb.stride(), cr.stride());
        let mut image = YuvPlanarImageMut { y_plane, y_stride, u_plane, u_stride, v_plane, v_stride, width, height };
        bgra_to_yuv420(&mut image, pixels, bgra.stride(), Limited, Bt601, Balanced).unwrap();
    } else {
        let mut image =
            YuvBiPlanarImageMut { y_plane, y_stride, uv_plane: u_plane, uv_stride: cb.stride(), width, height };
        bgra_to_yuv_nv12(&mut image, pixels, bgra.stride(), Limited, Bt601, Balanced).unwrap();
    }
}
