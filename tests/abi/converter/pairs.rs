//! Seeded pairs of formats and spaces.

use std::ptr::null_mut;
use vimage::{vImage_Buffer, vImageConvert_AnyToAny};
use vimage_harness::cases::converter::Conversion;
use vimage_harness::cases::converter::layout::Number;
use vimage_harness::cases::converter::side::{Alpha, Origin, Side, video_codes};
use vimage_harness::cases::converter::space::{Curve, Space};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const RGBA: u32 = 3;
const LITTLE: u32 = 0x2000;

fn seeds(count: u64) -> impl Iterator<Item = Dice> {
    (0..effort(count, count / 4)).map(|seed| Dice::new(seed, Mode::Varied))
}

#[test]
fn contract() {
    // One function stands for many here, so it has more seeds.
    let entry = |round: u64| cases::Entry {
        name: "vImageConvert_AnyToAny",
        make: Box::new(move |dice| {
            dice.rng.seed(dice.rng.get_seed() + 100 * round);
            (cases::converter::entries()[0].make)(dice)
        }),
    };
    contract::check_all((0..effort(12, 4)).map(entry).collect());
}

#[test]
fn random_pairs_match_a_pipeline_of_doubles() {
    for mut dice in seeds(3000) {
        let conversion = Conversion::random(&mut dice);
        let size = (dice.rng.usize(1..40), dice.rng.usize(1..6));
        let size = dice.pick(&[size, size, size, size, size, size, size, (size.0 + 1520, size.1.min(3))]);
        conversion.verify(&conversion.source.noise(size, &mut dice.rng), size);
    }
}

#[test]
fn strips_join_without_a_seam() {
    // These are cut both across and down, with odd pixels left over.
    for mut dice in seeds(300) {
        let mut conversion = Conversion::random(&mut dice);
        if dice.rng.bool() && conversion.source.colours() == conversion.dest.colours() {
            conversion.dest.space = conversion.source.space;
        }
        let size = dice.pick(&[(4097, 3), (4226, 2), (2049, 5), (705, 15), (65, 131), (1, 4200)]);
        conversion.verify(&conversion.source.noise(size, &mut dice.rng), size);
    }
}

#[test]
fn video_of_every_siting_converts_in_one_space() {
    // Most random pairs change colour, and so miss the kernels that only change a layout.
    let codes: Vec<_> =
        video_codes().into_iter().filter(|&code| Side::video(code, Space::SRGB).matrix().is_some()).collect();
    for mut dice in seeds(3000) {
        let (code, siting, space) =
            (dice.pick(&codes), dice.rng.usize(..6), dice.pick(&[Space::SRGB, Space::SRGB, Space::SRGB, Space::GREY]));
        let video =
            Side { origin: Origin::Video { code, is_709: dice.rng.bool(), siting }, ..Side::video(code, Space::SRGB) };
        let (bits, number) =
            dice.pick(&[(8, Number::Unsigned), (8, Number::Unsigned), (16, Number::Unsigned), (32, Number::Float)]);
        let graphics = Side::graphics(space, bits, number, dice.rng.u32(..7) | LITTLE, 0);
        let conversion =
            if dice.rng.bool() { Conversion::new(video, graphics) } else { Conversion::new(graphics, video) };
        let conversion = Conversion { is_high_quality: dice.rng.bool(), ..conversion };
        let size = (dice.rng.usize(1..140), dice.rng.usize(1..6));
        conversion.verify(&conversion.source.noise(size, &mut dice.rng), size);
    }
}

#[test]
fn centred_420_converts_with_three_bytes_and_every_order_of_four() {
    let rng = &mut Dice::new(2, Mode::Varied).rng;
    for code in [b"y420", b"f420", b"420v", b"420f", b"x420", b"xf20"] {
        for info in [0, 5, 6, 5 | LITTLE, 6 | LITTLE] {
            let (video, graphics) =
                (Side::video(*code, Space::SRGB), Side::graphics(Space::SRGB, 8, Number::Unsigned, info, 0));
            for size in [(1, 1), (31, 3), (64, 2), (66, 4), (199, 5)] {
                for (source, dest) in [(&video, &graphics), (&graphics, &video)] {
                    Conversion::new(source.clone(), dest.clone()).verify(&source.noise(size, rng), size);
                }
            }
        }
    }
}

#[test]
fn random_layouts_convert_in_one_space() {
    for mut dice in seeds(3000) {
        let (mut conversion, size) = (Conversion::random(&mut dice), (dice.rng.usize(1..80), dice.rng.usize(1..4)));
        for side in [&mut conversion.source, &mut conversion.dest] {
            side.space = if side.space.colours() == 1 { Space::GREY } else { Space::SRGB };
        }
        conversion.verify(&conversion.source.noise(size, &mut dice.rng), size);
    }
}

#[test]
fn every_video_format_converts_both_ways() {
    let rng = &mut Dice::new(1, Mode::Varied).rng;
    for code in video_codes() {
        let video = Side::video(code, if Side::video(code, Space::SRGB).has('1') { Space::SRGB } else { Space::GREY });
        for (bits, size) in [(8, (13, 5)), (8, (70, 4)), (16, (775, 3))] {
            let graphics = Side::graphics(Space::SRGB, bits, Number::Unsigned, 6 | LITTLE, 0);
            Conversion::new(video.clone(), graphics.clone()).verify(&video.noise(size, rng), size);
            Conversion::new(graphics.clone(), video.clone()).verify(&graphics.noise(size, rng), size);
        }
    }
}

#[test]
fn an_odd_source_may_lack_the_luma_of_its_missing_pixel() {
    let (rng, rgba) = (&mut Dice::new(1, Mode::Varied).rng, Side::graphics(Space::SRGB, 8, Number::Unsigned, RGBA, 0));
    for ((code, luma_bytes), width) in [(b"2vuy", 1), (b"a2vy", 1), (b"v216", 2)]
        .into_iter()
        .flat_map(|format| [1, 3, 131].map(|width| (format, width)))
    {
        let conversion = Conversion::new(Side::video(*code, Space::SRGB), rgba.clone());
        let sources = conversion.source.noise((width, 2), rng);
        let (expected, packed, arena) =
            (conversion.verify(&sources, (width, 2)), &sources[0].bytes, arena::Arena::new(1, 2048));
        let mut result = Pixels::zeroed(U8, (4 * width, 2));
        let mut buffers: Vec<_> = sources.iter().map(|plane| vImage_Buffer { width, ..plane.buffer() }).collect();
        buffers[0].data = arena.put_at_end(&packed[..packed.len() - luma_bytes]);
        unsafe {
            let dest = vImage_Buffer { width, ..result.buffer_mut() };
            assert_eq!(vImageConvert_AnyToAny(conversion.create().0, buffers.as_ptr(), &dest, null_mut(), 0), 0);
        }
        assert!(result == expected[0], "{conversion:?} at width {width}");
    }
}

#[test]
fn bytes_are_within_one_between_all_spaces() {
    let (rng, size) = (&mut Dice::new(2, Mode::Varied).rng, (500, 1));
    for (from, to) in Space::all().into_iter().flat_map(|from| Space::all().into_iter().map(move |to| (from, to))) {
        let [source, dest] = [from, to].map(|space| Side::graphics(space, 8, Number::Unsigned, RGBA, 0));
        let pixels = source.noise(size, rng);
        Conversion::new(source, dest).verify(&pixels, size);
    }
}

#[test]
fn greys_stay_grey_and_black_and_white_are_exact() {
    for mut dice in seeds(2000) {
        let conversion = Conversion { background: [0.0; 3], ..Conversion::random(&mut dice) };
        let Conversion { source, dest, .. } = &conversion;
        // Green has a bit more in 565, and PQ's and HLG's white is another.
        let has_greys =
            |side: &Side| side.decode.is_none() && side.colours() > 0 && !side.planes[0].fields.contains(&('1', 6));
        let is_hdr = [source, dest].iter().any(|side| matches!(side.space.curve, Curve::Pq | Curve::Hlg));
        if !has_greys(source) || !has_greys(dest) {
            continue;
        }
        let is_chroma = |side: &Side, role: char| side.matrix().is_some() && matches!(role, '1' | '2');
        for grey in [0.0, 1.0, dice.rng.f64(), dice.rng.f64() / 8.0] {
            let value = |role: char| {
                if role > '2' {
                    1.0
                } else if is_chroma(source, role) {
                    0.0
                } else {
                    grey
                }
            };
            let numbers = dest.numbers(&conversion.run(&source.planes_of((6, 2), value), (6, 2)), (6, 2)).concat();
            let first = numbers.iter().find(|(place, _)| place.role == '0').unwrap().1;
            for &(place, number) in numbers.iter().filter(|(place, _)| place.role != '-') {
                let [zero, one] = dest.zero_and_one(place.role, place.bits);
                let expected = match place.role {
                    'A' | 'X' => one,
                    role if is_chroma(dest, role) => zero,
                    _ if grey.fract() == 0.0 && !is_hdr => zero + grey * (one - zero),
                    _ => first,
                };
                assert_eq!(number, expected, "{} of grey {grey}: {conversion:?}", place.role);
            }
        }
    }
}

#[test]
fn moving_channels_is_lossless() {
    let depths = [
        (8, Number::Unsigned),
        (16, Number::Unsigned),
        (16, Number::Fixed),
        (16, Number::Float),
        (32, Number::Unsigned),
        (32, Number::Float),
        (4, Number::Unsigned),
    ];
    for mut dice in seeds(600) {
        let ((bits, number), space) = (dice.pick(&depths), dice.pick(&Space::all()));
        let alphas = dice.pick(&[[1, 2, 2], [3, 4, 4], [0, 5, 6]]);
        let [source, dest] = [(); 2].map(|()| {
            Side::graphics(
                space,
                bits,
                number,
                dice.pick(&alphas) | dice.pick(&[0, 0x1000, LITTLE]),
                dice.pick(&[0, 0, 0, 1]),
            )
        });
        let (size, conversion) = ((dice.rng.usize(1..150), 2), Conversion::new(source.clone(), dest.clone()));
        let mut pixels = source.noise(size, &mut dice.rng);
        if number != Number::Float {
            dice.rng.fill(&mut pixels[0].bytes);
        }
        let [before, after] = [source.numbers(&pixels, size), dest.numbers(&conversion.verify(&pixels, size), size)];
        for role in "012A".chars().take(if source.alpha == Alpha::None { 3 } else { 4 }) {
            let [before, after] = [&before[0], &after[0]]
                .map(|numbers| numbers.iter().filter(move |field| field.0.role == role).map(|field| field.1));
            assert!(before.eq(after), "{role}: {conversion:?}");
        }
    }
}
