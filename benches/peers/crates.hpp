// The Rust peers: see crates/src.
#pragma once

#include <vImage/vImage.h>

using Packed = const vImage_Buffer *;

extern "C" {
void yuv_crate_decode(Packed luma, Packed cb, Packed cr, Packed bgra);
void yuv_crate_encode(Packed bgra, Packed luma, Packed cb, Packed cr);

void png_crate_paeth(Packed image);

void libblur_box(Packed source, Packed dest, uint32_t side);
void libblur_stack(Packed source, Packed dest, uint32_t side);
void libblur_convolve(Packed source, Packed dest, const float *weights, size_t side);
void libblur_separable(Packed source, Packed dest, const float *weights, size_t taps);

struct Job *fast_image_resize_job(Packed source, Packed dest);
struct Job *pic_scale_job(Packed source, Packed dest);
struct Job *moxcms_job(Packed from_profile, Packed to_profile, Packed source, Packed dest);
struct Job *qcms_job(Packed from_profile, Packed to_profile, Packed source, Packed dest);
void run_job(struct Job *job);
}
