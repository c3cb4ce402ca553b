//! Results too large for the cache are written with streaming stores.

use vimage_harness::contract::scene::{Layout, Scene};
use vimage_harness::dice::Mode;
use vimage_harness::*;

#[test]
fn streamed_results_equal_cached_ones() {
    for name in [
        "PiecewiseGamma_Planar8",
        "PiecewiseGamma_PlanarF",
        "Convert_Planar8toRGB888",
        "Convert_ARGB8888toPlanarF",
        "MatrixMultiply_Planar16S",
        "BufferFill_CbCr8",
    ]
    .map(|name| format!("vImage{name}"))
    {
        let case = cases::named(&name).case(0, Mode::Typical);
        let (width, rows) = (4001, 7);
        let (sources, dests) = case.generate((width, rows), &mut Dice::new(1, Mode::Varied).rng);
        let results = case.verify(&sources, &dests);
        let copies = (17 << 20) / dests.iter().map(|dest| dest.bytes.len()).sum::<usize>() + 1;
        let stack = |image: &Pixels| Pixels { height: rows * copies, bytes: image.bytes.repeat(copies), ..*image };
        let [sources, dests, results] = [sources, dests, results].map(|all| all.iter().map(stack).collect::<Vec<_>>());
        assert!(case.run(&sources, &dests, 0) == results, "{name}");
        Scene::apart(&sources, &dests, Layout::Odd).expect_results(&case, &results, "streamed");
    }
}
