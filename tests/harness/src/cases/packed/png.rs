//! The PNG filter.

use crate::cases::{Buf, Entry, entry};
use crate::*;

pub fn entries() -> Vec<Entry> {
    vec![entry!(unfilter, vImagePNGDecompressionFilter)]
}

/// As section 9 of the PNG standard has it.
pub fn unfiltered(image: &Pixels, first_row: usize, size: usize, filter: u32) -> Vec<u8> {
    let (mut bytes, len) = (image.bytes.clone(), image.row_bytes());
    for at in first_row * len..bytes.len() {
        let earlier = |left: usize, up: usize| {
            if at % len >= left && at / len >= up { i32::from(bytes[at - left - up * len]) } else { 0 }
        };
        let (a, b, c) = (earlier(size, 0), earlier(0, 1), earlier(size, 1));
        let paeth = [a, b, c].into_iter().min_by_key(|near| (a + b - c - near).abs()).unwrap();
        bytes[at] = bytes[at].wrapping_add([0, a, b, (a + b) / 2, paeth][filter as usize] as u8);
    }
    bytes
}

fn unfilter(dice: &mut Dice, f: unsafe extern "C" fn(Buf, usize, usize, u32, u32, u32, u32) -> isize) -> Case {
    let (size, filter, first) = (dice.pick(&[4, 1, 2, 3, 5, 6, 8]), dice.pick(&[4, 4, 3, 2, 1, 0]), dice.pick(&[0, 1]));
    let (filter, method) = (dice.or_wild(filter, &[5]), dice.or_wild(0, &[1]));
    let call = move |a: &Args<'_>| unsafe {
        f(a.dest(0), first, a.dests[0].height.saturating_sub(first), 8 * size as u32, method, filter, a.flags)
    };
    Case::new(&[], &[U8.times(size)], call, move |_, dests| {
        vec![unfiltered(&dests[0], first, size, filter).into_iter().map(|byte| f64::from(byte).into()).collect()]
    })
}
