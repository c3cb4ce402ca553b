// The Rust peers: see crates/src.
#pragma once

#include "compare.hpp"

using Pixels = const Described *;

extern "C" {
void yuv_crate_decode(Pixels luma, Pixels cb, Pixels cr, Pixels bgra);
void yuv_crate_encode(Pixels bgra, Pixels luma, Pixels cb, Pixels cr);

void png_crate_paeth(Pixels image);

void libblur_box(Pixels source, Pixels dest, uint32_t side);
void libblur_stack(Pixels source, Pixels dest, uint32_t side);
void libblur_convolve(Pixels source, Pixels dest, const float *weights, size_t side);
void libblur_separable(Pixels source, Pixels dest, const float *weights, size_t taps);

struct Job *fast_image_resize_job(Pixels source, Pixels dest);
struct Job *pic_scale_job(Pixels source, Pixels dest);
struct Job *moxcms_job(Pixels from_profile, Pixels to_profile, Pixels source, Pixels dest);
struct Job *qcms_job(Pixels from_profile, Pixels to_profile, Pixels source, Pixels dest);
void run_job(struct Job *job);
}
