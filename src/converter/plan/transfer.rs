//! The steps that run the transfer kernel, between interleaved pixels, video and planes of floats.

use super::decode::upsampled;
use super::encode::along_rows;
use super::interleaved;
use super::pixels::{Order, Pixels};
use crate::converter::colour::matrix::Matrix;
use crate::converter::floats::from_video::FromVideo;
use crate::converter::floats::planes::{Floats, PIXEL_BYTES};
use crate::converter::floats::to_video::ToVideo;
use crate::converter::floats::transfer::{Alphas, Deep, FourBytes, Load, Planes, Transfer};
use crate::converter::format::SampleType::{self, *};
use crate::converter::format::{ALPHA, Format, SKIPPED, Slot};
use crate::converter::step::{Pass, Plan};
use crate::engine::error::Result;
use crate::engine::image::{Plane, Pointwise};
use crate::engine::samples::pixel::F16 as Half;
use crate::families::ycbcr::Chroma;

/// Four-channel pixels that the kernel can load and store.
#[derive(Clone, Copy)]
pub struct End {
    kind: SampleType,
    order: Order,
    /// What the kernel takes as alpha: that, or a fourth colour.
    pub fourth: Slot,
}

impl End {
    /// As like `pixels` as it can be.
    pub fn near(pixels: Pixels) -> Self {
        let kind = if pixels.kind == Q12 { F32 } else { pixels.kind };
        match pixels.slots.contains(&3) {
            true => {
                Self { kind, order: Order(pixels.slots.map(|slot| if slot == 3 { ALPHA } else { slot })), fourth: 3 }
            }
            false => Self { kind, order: Pixels::rgba_like([Some(pixels), None]), fourth: ALPHA },
        }
    }

    /// Adds the steps from `pixels` to this end. Unless it `needs_fourth`, that channel may hold anything.
    pub fn reach(self, plan: &mut Plan, pixels: Pixels, needs_fourth: bool) -> Result {
        interleaved::convert(plan, pixels, self.pixels(if needs_fourth { self.fourth } else { SKIPPED }))
    }

    pub fn pixels(self, fourth: Slot) -> Pixels {
        self.order.pixels(self.kind, fourth)
    }

    fn bytes(self) -> usize {
        4 * self.kind.bytes()
    }
}

/// Evaluates `$body` with `$kernel` bound to what loads and stores the pixels of `$end`.
macro_rules! with_end {
    ($end:expr, $kernel:ident => $body:expr) => {{
        let has_alpha_first = $end.order.0[0] == ALPHA;
        match $end.kind {
            U8 => {
                let $kernel = FourBytes::new($end.order.places());
                $body
            }
            U16 => {
                let $kernel = Deep::<u16>::new(has_alpha_first);
                $body
            }
            F16 => {
                let $kernel = Deep::<Half>::new(has_alpha_first);
                $body
            }
            _ => {
                let $kernel = Deep::<f32>::new(has_alpha_first);
                $body
            }
        }
    }};
}

/// Where a step that writes interleaved pixels finds its `N` planes.
trait Sources<const N: usize>: for<'a> Fn(&Pass<'a>) -> [Plane<'a>; N] + Send + Sync + 'static {}

impl<const N: usize, F: for<'a> Fn(&Pass<'a>) -> [Plane<'a>; N] + Send + Sync + 'static> Sources<N> for F {}

fn to_pixels<const N: usize>(
    plan: &mut Plan,
    name: &'static str,
    (from, sources): (impl Load<N>, impl Sources<N>),
    alphas: Alphas,
    to: End,
) -> Result {
    with_end!(to, store => {
        let kernel = Transfer(from, alphas, store);
        plan.push(name, to.bytes(), move |pass| pass.pointwise(&mut sources(pass), &[pass.output(to.bytes())])?.apply(&kernel))
    })
}

/// Fills the planes of three colours, and of `fourth`.
fn to_planes<'a>(
    pass: &Pass<'a>,
    sources: &mut [Plane<'a>],
    fourth: Slot,
    work: &dyn Fn(&Pointwise<'_>) -> Result,
) -> Result {
    let (strip, slots) = (Floats(pass.room_after()), [0, 1, 2, fourth]);
    slots.iter().filter(|&&slot| slot != SKIPPED).for_each(|&slot| strip.clear_end(slot));
    work(&pass.pointwise(sources, &slots.map(|slot| strip.pixels(slot)))?)
}

/// Gives a closure the signature of `Sources`.
fn finding<const N: usize, F: for<'a> Fn(&Pass<'a>) -> [Plane<'a>; N]>(sources: F) -> F {
    sources
}

pub fn between_pixels(plan: &mut Plan, name: &'static str, from: End, alphas: Alphas, to: End) -> Result {
    with_end!(from, load => to_pixels(plan, name, (load, finding(move |pass| [pass.input(from.bytes())])), alphas, to))
}

pub fn split(plan: &mut Plan, name: &'static str, from: End, alphas: Alphas, planes: Planes) -> Result {
    let fourth = if planes.keeps_fourth { from.fourth } else { SKIPPED };
    with_end!(from, load => {
        let kernel = Transfer(load, alphas, planes);
        plan.push(name, PIXEL_BYTES, move |pass| to_planes(pass, &mut [pass.input(from.bytes())], fourth, &|pixels| pixels.apply(&kernel)))
    })
}

/// From the planes of these slots.
pub fn merge(plan: &mut Plan, name: &'static str, slots: [Slot; 4], alphas: Alphas, to: End) -> Result {
    let sources = finding(move |pass| slots.map(|slot| *Floats(pass.room_before()).pixels(slot)));
    to_pixels(plan, name, (Planes::PLAIN, sources), alphas, to)
}

/// From video whose chroma was upsampled, to pixels or else to planes. With `clamps`, colours stop at 0 and 1.
pub fn from_video(
    plan: &mut Plan,
    video: &Format,
    chroma: Chroma,
    to_rgb: Matrix,
    clamps: bool,
    to: Option<End>,
) -> Result {
    fn add(plan: &mut Plan, load: impl Load<3>, chroma: Chroma, alphas: Alphas, to: Option<End>) -> Result {
        let name = "YpCbCr to RGB in floats";
        let Some(to) = to else {
            let kernel = Transfer(load, alphas, Planes { keeps_fourth: false, matrix: None });
            return plan.push(name, PIXEL_BYTES, move |pass| {
                to_planes(pass, &mut upsampled(pass, chroma), SKIPPED, &|pixels| pixels.apply(&kernel))
            });
        };
        to_pixels(plan, name, (load, finding(move |pass| upsampled(pass, chroma))), alphas, to)
    }
    let alphas = Alphas { clamps, ..Alphas::default() };
    match chroma {
        Chroma::PairedWords => add(plan, FromVideo::<2>::new(video, to_rgb), chroma, alphas, to),
        _ => add(plan, FromVideo::<1>::new(video, to_rgb), chroma, alphas, to),
    }
}

/// To 10-bit video whose chroma is shared, and has a plane of its own.
pub fn to_video(plan: &mut Plan, from: End, alphas: Alphas, video: &Format, matrix: Matrix) -> Result {
    with_end!(from, load => {
        let kernel = ToVideo::new(load, alphas, video, matrix);
        along_rows(plan, video, Chroma::PairedWords, from.bytes(), move |work| kernel.encode(work))
    })
}
