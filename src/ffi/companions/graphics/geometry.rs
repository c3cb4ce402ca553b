//! Points, sizes and rectangles.

use super::constants::CGFloat;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CGPoint {
    pub x: CGFloat,
    pub y: CGFloat,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CGSize {
    pub width: CGFloat,
    pub height: CGFloat,
}

/// A width or height may be negative. Each function first turns such a rectangle into the same one with a positive
/// size.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CGRect {
    pub origin: CGPoint,
    pub size: CGSize,
}

impl CGRect {
    const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { origin: CGPoint { x, y }, size: CGSize { width, height } }
    }

    /// From the least x and y, and the greatest.
    pub(super) fn between([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Self {
        Self::new(left, bottom, right - left, top - bottom)
    }

    pub(super) fn is_null(self) -> bool {
        self.origin.x == f64::INFINITY || self.origin.y == f64::INFINITY
    }

    pub(super) fn least(self) -> [f64; 2] {
        [self.origin.x + self.size.width.min(0.0), self.origin.y + self.size.height.min(0.0)]
    }

    pub(super) fn greatest(self) -> [f64; 2] {
        [self.origin.x + self.size.width.max(0.0), self.origin.y + self.size.height.max(0.0)]
    }

    /// `change` gets the least x and y, and the width and height without their signs. The null rectangle stays null.
    fn changed(self, change: impl FnOnce([f64; 4]) -> [f64; 4]) -> Self {
        let [left, bottom] = self.least();
        let [x, y, width, height] = change([left, bottom, self.size.width.abs(), self.size.height.abs()]);
        if self.is_null() || width < 0.0 || height < 0.0 { vimage_CGRectNull } else { Self::new(x, y, width, height) }
    }
}

fn each(pick: fn(f64, f64) -> f64, first: [f64; 2], second: [f64; 2]) -> [f64; 2] {
    [pick(first[0], second[0]), pick(first[1], second[1])]
}

#[unsafe(no_mangle)]
pub static vimage_CGPointZero: CGPoint = CGPoint { x: 0.0, y: 0.0 };

#[unsafe(no_mangle)]
pub static vimage_CGSizeZero: CGSize = CGSize { width: 0.0, height: 0.0 };

#[unsafe(no_mangle)]
pub static vimage_CGRectZero: CGRect = CGRect::new(0.0, 0.0, 0.0, 0.0);

/// No rectangle at all, such as the intersection of two that do not meet. Its origin is infinite.
#[unsafe(no_mangle)]
pub static vimage_CGRectNull: CGRect = CGRect::new(f64::INFINITY, f64::INFINITY, 0.0, 0.0);

/// The largest rectangle, centred on 0.
#[unsafe(no_mangle)]
pub static vimage_CGRectInfinite: CGRect = CGRect::new(-f64::MAX / 2.0, -f64::MAX / 2.0, f64::MAX, f64::MAX);

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGPointEqualToPoint(point1: CGPoint, point2: CGPoint) -> bool {
    point1 == point2
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGSizeEqualToSize(size1: CGSize, size2: CGSize) -> bool {
    size1 == size2
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectEqualToRect(rect1: CGRect, rect2: CGRect) -> bool {
    vimage_CGRectStandardize(rect1) == vimage_CGRectStandardize(rect2)
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMinX(rect: CGRect) -> CGFloat {
    rect.least()[0]
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMidX(rect: CGRect) -> CGFloat {
    rect.origin.x + rect.size.width / 2.0
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMaxX(rect: CGRect) -> CGFloat {
    rect.greatest()[0]
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetWidth(rect: CGRect) -> CGFloat {
    rect.size.width.abs()
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMinY(rect: CGRect) -> CGFloat {
    rect.least()[1]
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMidY(rect: CGRect) -> CGFloat {
    rect.origin.y + rect.size.height / 2.0
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetMaxY(rect: CGRect) -> CGFloat {
    rect.greatest()[1]
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectGetHeight(rect: CGRect) -> CGFloat {
    rect.size.height.abs()
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIsNull(rect: CGRect) -> bool {
    rect.is_null()
}

/// Whether the rectangle is null, or has no width or no height.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIsEmpty(rect: CGRect) -> bool {
    rect.is_null() || rect.size.width == 0.0 || rect.size.height == 0.0
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIsInfinite(rect: CGRect) -> bool {
    rect == vimage_CGRectInfinite
}

/// The same rectangle, with a width and height that are not negative.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectStandardize(rect: CGRect) -> CGRect {
    rect.changed(|parts| parts)
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectOffset(rect: CGRect, dx: CGFloat, dy: CGFloat) -> CGRect {
    rect.changed(|[x, y, width, height]| [x + dx, y + dy, width, height])
}

/// Moves each side inwards. If opposite sides cross, the result is `CGRectNull`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectInset(rect: CGRect, dx: CGFloat, dy: CGFloat) -> CGRect {
    rect.changed(|[x, y, width, height]| [x + dx, y + dy, width - 2.0 * dx, height - 2.0 * dy])
}

/// The smallest rectangle of whole numbers that holds `rect`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIntegral(rect: CGRect) -> CGRect {
    if rect.is_null() {
        vimage_CGRectNull
    } else {
        CGRect::between(rect.least().map(f64::floor), rect.greatest().map(f64::ceil))
    }
}

/// The smallest rectangle that holds both. A null rectangle adds nothing.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectUnion(r1: CGRect, r2: CGRect) -> CGRect {
    match (r1.is_null(), r2.is_null()) {
        (true, _) => vimage_CGRectStandardize(r2),
        (_, true) => vimage_CGRectStandardize(r1),
        _ => CGRect::between(each(f64::min, r1.least(), r2.least()), each(f64::max, r1.greatest(), r2.greatest())),
    }
}

/// `CGRectNull` if the rectangles are apart. If they only touch, the result has no width or no height.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIntersection(r1: CGRect, r2: CGRect) -> CGRect {
    let (least, greatest) = (each(f64::max, r1.least(), r2.least()), each(f64::min, r1.greatest(), r2.greatest()));
    let do_meet = !r1.is_null() && !r2.is_null() && least[0] <= greatest[0] && least[1] <= greatest[1];
    if do_meet { CGRect::between(least, greatest) } else { vimage_CGRectNull }
}

/// Whether the rectangles overlap. Two that only touch do not.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectIntersectsRect(rect1: CGRect, rect2: CGRect) -> bool {
    let overlaps =
        |axis: usize| rect1.least()[axis] < rect2.greatest()[axis] && rect2.least()[axis] < rect1.greatest()[axis];
    !rect1.is_null() && !rect2.is_null() && overlaps(0) && overlaps(1)
}

/// A point on the least x or y of the rectangle is inside, and one on the greatest is not.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectContainsPoint(rect: CGRect, point: CGPoint) -> bool {
    [point.x, point.y]
        .iter()
        .enumerate()
        .all(|(axis, place)| (rect.least()[axis]..rect.greatest()[axis]).contains(place))
}

/// Whether `rect2` is null or inside `rect1`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectContainsRect(rect1: CGRect, rect2: CGRect) -> bool {
    let holds =
        |axis: usize| rect1.least()[axis] <= rect2.least()[axis] && rect2.greatest()[axis] <= rect1.greatest()[axis];
    rect2.is_null() || (holds(0) && holds(1))
}
