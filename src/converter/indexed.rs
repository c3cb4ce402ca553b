//! Sources whose pixels are indices. The palette is converted once, and each pixel is then looked up.

use super::Converter;
use super::colour::space::Step;
use super::format::{Alpha, Format, PlaneFormat, SampleType, Storage};
use super::plan::{self, Request};
use super::run::KeptScratch;
use super::step::Plan;
use crate::engine::error::Result;
use crate::engine::image::{Dest, Grouped, Pointwise};
use crate::engine::kernels::byte_lookup;
use crate::engine::memory;
use crate::engine::tiling::Tiling;
use crate::families::packed::indices::expand;
use crate::families::packed::palette::Palette;
use crate::simd::Output;
use smallvec::smallvec;

const ENTRIES: usize = 256;

type Lookup = fn(&Pointwise<'_>, &[u8]) -> Result;

/// The kernel for entries of so many bytes, if there is one.
fn lookup(bytes: usize) -> Option<Lookup> {
    fn of<const N: usize>(pixels: &Pointwise<'_>, entries: &[u8]) -> Result {
        byte_lookup::apply::<N>(pixels, entries.as_chunks().0.try_into().expect("an entry for each byte"))
    }
    Some(match bytes {
        1 => of::<1>,
        2 => of::<2>,
        3 => of::<3>,
        4 => of::<4>,
        6 => of::<6>,
        8 => of::<8>,
        12 => of::<12>,
        16 => of::<16>,
        _ => return None,
    })
}

/// Interleaved colours with no alpha.
pub fn plain_format(kind: SampleType, colours: usize) -> Format {
    Format::new(smallvec![PlaneFormat::samples(kind, &[0, 1, 2, 3][..colours], false)], colours, Alpha::Opaque)
}

/// The palette's colour for each value of a stored sample. An index past the palette's end is its last colour.
fn colours_by_sample(source: &Format, palette: &[u8], colours: usize) -> Result<Vec<u8>> {
    let (greatest, last) = (source.ranges[0].limits[1], palette.len() / colours - 1);
    let index = |sample: usize| ((source.ranges[0].value(sample as f64) * greatest).round() as usize).min(last);
    memory::collect((0..ENTRIES * colours).map(|at| Ok(palette[index(at / colours) * colours + at % colours])))
}

impl Converter {
    /// `source` has one sample of 1, 2, 4 or 8 bits. `palette` has pixels in the format `base`, and `steps` lead from
    /// their colour space to the destination's.
    pub fn of_indices(source: Format, palette: &[u8], base: Format, dest: Format, steps: Vec<Step>) -> Result<Self> {
        let no_background = || Ok([0.0; 4]);
        let plane = &dest.planes[0];
        let has_whole_pixels =
            dest.planes.len() == 1 && dest.matrix.is_none() && !matches!(plane.storage, Storage::Bits(_));
        let entry_format = if has_whole_pixels && lookup(plane.pixel_bits() / 8).is_some() {
            dest.clone()
        } else {
            let fits_bytes = dest.is_bounded() && dest.steps() <= 255.0;
            plain_format(if fits_bytes { SampleType::U8 } else { SampleType::F32 }, dest.colours.max(1))
        };
        let (colours, bytes) = (base.colours, entry_format.planes[0].pixel_bits() / 8);
        let (mut given, mut entries) =
            (colours_by_sample(&source, palette, colours)?, memory::zeroed::<u8>(ENTRIES * bytes)?);
        let given =
            Grouped::of_pixels(*Dest::within(Output::of(&mut given), (ENTRIES * colours, 1), 1), ENTRIES, colours);
        let converted =
            Grouped::of_pixels(Dest::within(Output::of(&mut entries), (ENTRIES * bytes, 1), 1), ENTRIES, bytes);
        Self::new(base, entry_format.clone(), steps, no_background, false)?.convert(
            &[given],
            &[converted],
            Tiling::Off,
        )?;

        let mut plan = match entry_format == dest {
            true => Plan::new(),
            false => plan::plan(&Request::new(&entry_format, &dest, Vec::new(), no_background, false)?)?,
        };
        let later_steps = plan.steps.len();
        if let Storage::Bits(bits) = source.planes[0].storage {
            let identity = Palette::new(&std::array::from_fn::<u8, 16, _>(|index| index as u8)[..1 << bits]);
            plan.push("unpack bits", 1, move |pass| expand(&pass.rows_from_source(1)?, identity))?;
        }
        let look_up = lookup(bytes).expect("the format was chosen to have a kernel");
        plan.on_pixels("look up the palette", [1, bytes], move |pixels| look_up(pixels, &entries))?;
        plan.steps.rotate_left(later_steps);
        Ok(Self { source, dest, plan, scratch: KeptScratch::default() })
    }
}
