use crate::row;
use std::ptr::{null, null_mut};
use vimage::*;
use vimage_harness::cases::matrix::{self, Matrix};
use vimage_harness::cases::tables::{self, gamma_object};
use vimage_harness::contract::scene::{Layout, Scene};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const INVALID: isize = kvImageInvalidParameter as isize;

#[test]
fn matrix_contract() {
    contract::check_all(matrix::entries());
}

#[test]
fn tables_contract() {
    contract::check_all(tables::entries());
}

#[test]
fn half_precision_is_within_1_in_4096() {
    let floats =
        row(F32, (0..=2000).flat_map(|step| [f64::from(step) / 2000.0, 0.98f64.powi(step)]).chain([-3.0, 7.0]));
    let gammas = (1..140).map(|step| (1, step as f32 * 0.05)).chain([(1, 0.415), (1, 12.0), (1, -0.5)]);
    for (kind, gamma) in (2..12).map(|kind| (kind, f32::NAN)).chain(gammas) {
        gamma_object(kind, gamma, vImageGamma_PlanarF, F32, F32).verify_on(&floats);
        gamma_object(kind, gamma, vImageGamma_Planar8toPlanarF, U8, F32).verify_on(&row(U8, 0..=255));
    }
}

#[test]
fn half_precision_keeps_black_and_white() {
    for kind in 1..12 {
        assert_eq!(
            gamma_object(kind, 2.6, vImageGamma_PlanarFtoPlanar8, F32, U8).verify_on(&row(F32, [0, 1]))[0].bytes,
            [0, 255]
        );
    }
}

#[test]
fn unknown_gamma_types_give_null() {
    assert_eq!(
        [(-1, 0), (12, 0), (99, 1 << 20)].map(|(kind, flags)| vImageCreateGammaFunction(2.0, kind, flags)),
        [null_mut(); 3]
    );
    unsafe { vImageDestroyGammaFunction(null_mut()) };
}

#[test]
fn every_quotient_is_exact_at_its_edges() {
    // With one weight of 1, the post-bias puts the sum on both sides of a multiple of the divisor.
    for divisor in [3, 7, 255, 1000, 8191, 8193, 65535, 1_000_003, -3, -65536] {
        for quotient in [-32768, -1000, -1, 0, 1, 100, 254, 255, 1999, 32767i32] {
            let Some(bias) = quotient.checked_mul(divisor) else { continue };
            let edges = Matrix { weights: vec![1], pre_bias: Some(vec![-128]), post_bias: Some(vec![bias]), divisor };
            matrix::planes(edges.clone(), vImageMatrixMultiply_Planar8, U8, 1).verify_on(&row(U8, 0..=255));
            matrix::planes(edges, vImageMatrixMultiply_Planar16S, I16, 1).verify_on(&row(I16, 0..=255));
        }
    }
}

#[test]
fn an_identity_matrix_keeps_negative_samples() {
    let identity = Matrix { weights: vec![256], pre_bias: None, post_bias: None, divisor: 256 };
    let samples = row(I16, [-32768, -5, -1, 32767]);
    assert!(matrix::planes(identity, vImageMatrixMultiply_Planar16S, I16, 1).verify_on(&samples) == samples);
}

/// Weights that are bytes have a kernel of their own, as far as two neighbours add up to 256.
#[test]
fn weights_of_a_byte_make_an_exact_plane() {
    let pixels = (0..16)
        .map(|corner| [0, 1, 2, 3].map(|bit| 255 * (corner >> bit & 1)))
        .chain((0..60).map(|x| [x, 4 * x, 255 - x, 99]));
    let source = Pixels::new(U8.times(4), (76, 1), pixels.clone().flatten().map(f64::from));
    for weights in [[29, 150, 77, 0], [255, 1, 128, 128], [129, 128, 0, 1], [0, 0, 256, 0], [-1, 200, 50, 7i16]] {
        for (divisor, bias) in [(256, 128), (512, -9000), (1, -300)] {
            let mut dest = Pixels::zeroed(U8, (76, 1));
            let (from, to) = (&source.buffer(), &dest.buffer_mut());
            assert_eq!(
                unsafe { vImageMatrixMultiply_ARGB8888ToPlanar8(from, to, weights.as_ptr(), divisor, null(), bias, 0) },
                0
            );
            let sum = |pixel: [i32; 4]| (0..4).map(|channel| pixel[channel] * i32::from(weights[channel])).sum::<i32>();
            let expected: Vec<u8> =
                pixels.clone().map(|pixel| ((sum(pixel) + bias) / divisor).clamp(0, 255) as u8).collect();
            assert_eq!(dest.bytes, expected, "{weights:?} over {divisor}");
        }
    }
}

#[test]
fn all_255_planes_work_in_place() {
    let weights = (0..255 * 255).map(|index| i16::from(index % 255 == 254 - index / 255)).collect();
    let case = matrix::planes(
        Matrix { weights, pre_bias: None, post_bias: None, divisor: 1 },
        vImageMatrixMultiply_Planar8,
        U8,
        255,
    );
    let (mut planes, _) = case.generate((70, 2), &mut Dice::new(0, Mode::Varied).rng);
    let reversed: Vec<_> = planes.iter().rev().cloned().collect();
    let buffers: Vec<_> = planes.iter_mut().map(Pixels::buffer_mut).collect();
    assert_eq!(case.invoke(&buffers, &buffers, 0), 0);
    assert!(planes == reversed);
}

#[test]
fn plane_counts_are_limited() {
    let call = |sources, dests| unsafe {
        vImageMatrixMultiply_PlanarF(null_mut(), null_mut(), sources, dests, null(), null(), null(), 0)
    };
    assert_eq!([call(0, 1), call(1, 0)], [kvImageInvalidKernelSize as isize; 2]);
    assert_eq!([call(4097, 1), call(1, u32::MAX)], [INVALID; 2]);
    assert_eq!(
        unsafe { vImageMatrixMultiply_Planar16S(null_mut(), null_mut(), 256, 1, null(), 1, null(), null(), 0) },
        INVALID
    );
}

#[test]
fn the_mean_of_many_planes() {
    let (planes, mut mean) = ([row(U8, [10; 70]), row(U8, [30; 70])], Pixels::zeroed(U8, (70, 1)));
    let buffers = planes.each_ref().map(|[plane]| plane.buffer());
    let mut sources: Vec<*const vImage_Buffer> = (0..1000).map(|index| &raw const buffers[index % 2]).collect();
    let (dest, weights) = (mean.buffer_mut(), vec![1; 1000]);
    let code = unsafe {
        vImageMatrixMultiply_Planar8(
            sources.as_mut_ptr(),
            [&raw const dest].as_mut_ptr(),
            1000,
            1,
            weights.as_ptr(),
            1000,
            null(),
            null(),
            0,
        )
    };
    assert_eq!((code, mean.bytes), (0, vec![20; 70]));
}

#[test]
fn gamma_objects_at_their_limits() {
    let of = |kind, gamma, x: f32| {
        gamma_object(kind, gamma, vImageGamma_PlanarF, F32, F32).verify_on(&row(F32, [x]))[0].values()[0]
    };
    // Past 12, half precision gives way to full, which does not clamp.
    assert_eq!([of(1, 12.0, 2.0), of(1, 13.0, -2.0).round()], [1.0, -8192.0]);
    assert_eq!([of(0, 0.0, -0.0), of(0, -1.0, -0.0)], [1.0, f64::INFINITY]);
}

#[test]
fn an_interpolated_table_is_exact_at_its_entries() {
    let ([mut image], table): (_, Vec<f32>) =
        (row(F32, 0..=1000), (0..=1000).map(|index| (index % 2) as f32).collect());
    let buffer = &image.buffer_mut();
    assert_eq!(
        unsafe { vImageInterpolatedLookupTable_PlanarF(buffer, buffer, table.as_ptr(), 1001, 1000.0, 0.0, 0) },
        0
    );
    assert!(image == row(F32, table)[0]);
}

#[test]
fn making_a_table_has_no_size_query() {
    let (mut code, query) = (0, kvImageGetTempBufferSize as u32);
    let table = unsafe { vImageMultidimensionalTable_Create([0, 1].as_ptr(), 1, 1, &2, 1, query, &mut code) };
    assert_eq!((table, code), (null_mut(), kvImageUnknownFlagsBit as isize));
}

#[test]
fn tables_are_not_read_past_their_end() {
    let mut scene = Scene::default();
    let mut at_guard = |table: [Pixels; 1]| scene.place(&table[0], Layout::RowsEndAtGuards).data;
    let (floats, bytes, words) =
        (at_guard(row(F32, [1, 3, 9])), at_guard(row(U8, [7; 4096])), at_guard(row(U16, 0..=65535)));
    let ([mut image], [mut integers]) = (row(F32, [0.25, 1.0, 5.0]), row(U16, [65535, 65534]));
    let (buffer, words_buffer) = (&image.buffer_mut(), &integers.buffer_mut());
    unsafe {
        assert_eq!(vImageInterpolatedLookupTable_PlanarF(buffer, buffer, floats.cast(), 0, 1.0, 0.0, 0), INVALID);
        assert_eq!(vImageInterpolatedLookupTable_PlanarF(buffer, buffer, floats.cast(), 3, 1.0, 0.0, 0), 0);
        assert_eq!(image.values(), [2.0, 9.0, 9.0]);
        assert_eq!(vImageLookupTable_PlanarFtoPlanar8(buffer, buffer, bytes.cast(), 0), 0);
        assert_eq!(vImageLookupTable_Planar16(words_buffer, words_buffer, words.cast(), 0), 0);
    }
    assert_eq!((&image.bytes[..3], integers.values()), (&[7; 3][..], vec![65535.0, 65534.0]));
}

fn create_table(sources: u32, dests: u32, entries: &[u8], hint: u32) -> (vImage_MultidimensionalTable, isize) {
    let (data, mut error) = ([0, 65535, 0, 65535], 1);
    (
        unsafe {
            vImageMultidimensionalTable_Create(data.as_ptr(), sources, dests, entries.as_ptr(), hint, 0, &mut error)
        },
        error,
    )
}

#[test]
fn bad_tables_are_refused() {
    for refused in [
        create_table(0, 1, &[2], 3),
        create_table(1, 0, &[2], 3),
        create_table(1, 1, &[0], 3),
        create_table(1, 1, &[2], 0),
        create_table(1, 1, &[2], 4),
    ] {
        assert_eq!(refused, (null_mut(), INVALID));
    }
    assert_eq!(create_table(40, 1, &[255; 40], 3), (null_mut(), kvImageMemoryAllocationError as isize));

    let (table, _) = create_table(2, 1, &[2, 2], 2);
    let ([wide], [mut narrow]) = (row(F32, [0.5, 0.5]), row(F32, [0.5]));
    let dest = &narrow.buffer_mut();
    let look_up = vImageMultiDimensionalInterpolatedLookupTable_PlanarF;
    unsafe {
        assert_eq!(look_up([*dest; 2].as_ptr(), dest, null_mut(), table, 3, 0), INVALID);
        assert_eq!(
            look_up([*dest, wide.buffer()].as_ptr(), dest, null_mut(), table, 1, 0),
            kvImageBufferSizeMismatch as isize
        );
        assert_eq!(
            vImageMultiDimensionalInterpolatedLookupTable_Planar16Q12(
                [*dest; 2].as_ptr(),
                dest,
                null_mut(),
                table,
                1,
                0
            ),
            INVALID
        );
        assert_eq!(
            [vImageMultidimensionalTable_Release(table), vImageMultidimensionalTable_Release(null_mut())],
            [0; 2]
        );
    }
}

#[test]
fn a_table_lives_until_its_last_thread_releases_it() {
    let table = create_table(1, 1, &[2], 2).0.expose_provenance();
    let threads: Vec<_> = (0..8)
        .map(|_| {
            unsafe { vImageMultidimensionalTable_Retain(table as _) };
            std::thread::spawn(move || unsafe {
                for _ in 0..2000 {
                    vImageMultidimensionalTable_Retain(table as _);
                    vImageMultidimensionalTable_Release(table as _);
                }
                let [mut image] = row(F32, [0.25]);
                let buffer = &image.buffer_mut();
                vImageMultiDimensionalInterpolatedLookupTable_PlanarF(buffer, buffer, null_mut(), table as _, 1, 0);
                vImageMultidimensionalTable_Release(table as _);
                image.values()[0]
            })
        })
        .collect();
    unsafe { vImageMultidimensionalTable_Release(table as _) };
    assert!(threads.into_iter().all(|thread| thread.join().unwrap() == 0.25));
}

#[test]
fn flood_fill_follows_a_long_spiral_on_a_small_stack() {
    const SIDE: usize = 1001;
    // Rings of wall, each with a door at the top left and a baffle beside it.
    let is_wall = |x: usize, y: usize| {
        let ring = x.min(y).min(SIDE - 1 - x).min(SIDE - 1 - y);
        (ring % 2 == 1) != (x == ring && y == ring + 1 && ring > 0)
    };
    let mut image =
        Pixels::new(U8, (SIDE, SIDE), (0..SIDE * SIDE).map(|index| f64::from(is_wall(index % SIDE, index / SIDE))));
    let open = image.bytes.iter().filter(|&&pixel| pixel == 0).count();
    let fill = move || {
        assert_eq!(unsafe { vImageFloodFill_Planar8(&image.buffer_mut(), null_mut(), 0, 0, 9, 8, 0) }, 0);
        image.bytes.iter().filter(|&&pixel| pixel == 9).count()
    };
    assert_eq!(std::thread::Builder::new().stack_size(128 << 10).spawn(fill).unwrap().join().unwrap(), open);
}

#[test]
fn flood_fill_refuses_a_bad_seed_or_connectivity() {
    let [mut image] = row(U8, [1, 1]);
    for (x, y, connectivity) in [(2, 0, 4), (0, 1, 4), (0, 0, 6)] {
        assert_eq!(
            unsafe { vImageFloodFill_Planar8(&image.buffer_mut(), null_mut(), x, y, 9, connectivity, 0) },
            INVALID
        );
    }
    assert_eq!(image.bytes, [1, 1]);
}
