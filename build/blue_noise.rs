//! Makes the tile for ordered dither, by Ulichney's void-and-cluster method. It uses integers alone, so every
//! machine builds the same one.

const SIDE: usize = 64;
const CELLS: usize = SIDE * SIDE;
/// A Gaussian with a sigma of 1.5, from its centre outwards.
const BELL: [i64; 7] = [16384, 13119, 6736, 2217, 468, 63, 5];

/// Some cells are set. Each cell's energy says how crowded its neighbourhood is.
#[derive(Clone)]
struct Pattern {
    is_set: Vec<bool>,
    energy: Vec<i64>,
}

impl Pattern {
    fn toggle(&mut self, cell: usize) {
        self.is_set[cell] = !self.is_set[cell];
        let (sign, reach) = (if self.is_set[cell] { 1 } else { -1 }, BELL.len() - 1);
        for down in 0..=2 * reach {
            for across in 0..=2 * reach {
                let (x, y) = ((cell + SIDE + across - reach) % SIDE, (cell / SIDE + SIDE + down - reach) % SIDE);
                self.energy[y * SIDE + x] += sign * BELL[down.abs_diff(reach)] * BELL[across.abs_diff(reach)];
            }
        }
    }

    /// Clears the most crowded cell that is set, or sets the least crowded that is not, and returns it.
    fn toggle_extreme(&mut self, is_set: bool) -> usize {
        let (sign, mut best) = (if is_set { 1 } else { -1 }, (i64::MIN, 0));
        for (cell, (&state, &energy)) in self.is_set.iter().zip(&self.energy).enumerate() {
            if state == is_set && sign * energy > best.0 {
                best = (sign * energy, cell);
            }
        }
        self.toggle(best.1);
        best.1
    }
}

/// Each value from 0 to 254 is as frequent as the others.
pub fn tile() -> Vec<u8> {
    let (mut pattern, mut random) = (Pattern { is_set: vec![false; CELLS], energy: vec![0; CELLS] }, 1u32);
    for _ in 0..CELLS / 10 {
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        pattern.toggle((random >> 16) as usize % CELLS);
    }
    // Clusters move to voids until the pattern is even.
    while pattern.toggle_extreme(true) != pattern.toggle_extreme(false) {}

    let (count, mut thinned, mut ranks) =
        (pattern.is_set.iter().filter(|&&set| set).count(), pattern.clone(), [0; CELLS]);
    (0..count).rev().for_each(|rank| ranks[thinned.toggle_extreme(true)] = rank);
    (count..CELLS).for_each(|rank| ranks[pattern.toggle_extreme(false)] = rank);
    ranks.iter().map(|rank| ((2 * rank + 1) * 255 / (2 * CELLS)) as u8).collect()
}
