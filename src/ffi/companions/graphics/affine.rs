//! Affine transforms of the plane.

use super::constants::CGFloat;
use super::geometry::*;

/// The map from (x, y) to (a * x + c * y + tx, b * x + d * y + ty). To pass one to `vImageAffineWarpCG_ARGB8888` or a
/// relative, cast its address to `const vImage_CGAffineTransform *`, as on a Mac.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CGAffineTransform {
    pub a: CGFloat,
    pub b: CGFloat,
    pub c: CGFloat,
    pub d: CGFloat,
    pub tx: CGFloat,
    pub ty: CGFloat,
}

#[unsafe(no_mangle)]
pub static vimage_CGAffineTransformIdentity: CGAffineTransform =
    CGAffineTransform { a: 1.0, b: 0.0, c: 0.0, d: 1.0, tx: 0.0, ty: 0.0 };

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformMake(
    a: CGFloat,
    b: CGFloat,
    c: CGFloat,
    d: CGFloat,
    tx: CGFloat,
    ty: CGFloat,
) -> CGAffineTransform {
    CGAffineTransform { a, b, c, d, tx, ty }
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformMakeTranslation(tx: CGFloat, ty: CGFloat) -> CGAffineTransform {
    CGAffineTransform { tx, ty, ..vimage_CGAffineTransformIdentity }
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformMakeScale(sx: CGFloat, sy: CGFloat) -> CGAffineTransform {
    CGAffineTransform { a: sx, d: sy, ..vimage_CGAffineTransformIdentity }
}

/// `angle` is in radians, from the x axis towards the y axis.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformMakeRotation(angle: CGFloat) -> CGAffineTransform {
    let (sine, cosine) = angle.sin_cos();
    CGAffineTransform { a: cosine, b: sine, c: -sine, d: cosine, tx: 0.0, ty: 0.0 }
}

/// The transform that applies `t1`, and then `t2`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformConcat(t1: CGAffineTransform, t2: CGAffineTransform) -> CGAffineTransform {
    let [x, y] = [(t1.a, t1.b), (t1.c, t1.d)]
        .map(|(width, height)| vimage_CGSizeApplyAffineTransform(CGSize { width, height }, t2));
    let origin = vimage_CGPointApplyAffineTransform(CGPoint { x: t1.tx, y: t1.ty }, t2);
    CGAffineTransform { a: x.width, b: x.height, c: y.width, d: y.height, tx: origin.x, ty: origin.y }
}

/// The transform that translates, and then applies `t`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformTranslate(
    t: CGAffineTransform,
    tx: CGFloat,
    ty: CGFloat,
) -> CGAffineTransform {
    vimage_CGAffineTransformConcat(vimage_CGAffineTransformMakeTranslation(tx, ty), t)
}

/// The transform that scales, and then applies `t`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformScale(t: CGAffineTransform, sx: CGFloat, sy: CGFloat) -> CGAffineTransform {
    vimage_CGAffineTransformConcat(vimage_CGAffineTransformMakeScale(sx, sy), t)
}

/// The transform that rotates, and then applies `t`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformRotate(t: CGAffineTransform, angle: CGFloat) -> CGAffineTransform {
    vimage_CGAffineTransformConcat(vimage_CGAffineTransformMakeRotation(angle), t)
}

/// A transform that has no inverse is returned unchanged.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformInvert(t: CGAffineTransform) -> CGAffineTransform {
    let determinant = t.a * t.d - t.b * t.c;
    if determinant == 0.0 {
        return t;
    }
    let [a, b, c, d] = [t.d, -t.b, -t.c, t.a].map(|entry| entry / determinant);
    vimage_CGAffineTransformTranslate(CGAffineTransform { a, b, c, d, tx: 0.0, ty: 0.0 }, -t.tx, -t.ty)
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformIsIdentity(t: CGAffineTransform) -> bool {
    t == vimage_CGAffineTransformIdentity
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGAffineTransformEqualToTransform(t1: CGAffineTransform, t2: CGAffineTransform) -> bool {
    t1 == t2
}

/// A size is not translated.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGSizeApplyAffineTransform(size: CGSize, t: CGAffineTransform) -> CGSize {
    CGSize { width: t.a * size.width + t.c * size.height, height: t.b * size.width + t.d * size.height }
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGPointApplyAffineTransform(point: CGPoint, t: CGAffineTransform) -> CGPoint {
    let turned = vimage_CGSizeApplyAffineTransform(CGSize { width: point.x, height: point.y }, t);
    CGPoint { x: turned.width + t.tx, y: turned.height + t.ty }
}

/// The smallest upright rectangle that holds the four transformed corners.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGRectApplyAffineTransform(rect: CGRect, t: CGAffineTransform) -> CGRect {
    if rect.is_null() || vimage_CGRectIsInfinite(rect) {
        return rect;
    }
    let ([left, bottom], [right, top]) = (rect.least(), rect.greatest());
    let corners = [(left, bottom), (right, bottom), (left, top), (right, top)]
        .map(|(x, y)| vimage_CGPointApplyAffineTransform(CGPoint { x, y }, t));
    let extreme = |pick: fn(f64, f64) -> f64| {
        corners.iter().fold([corners[0].x, corners[0].y], |[x, y], corner| [pick(x, corner.x), pick(y, corner.y)])
    };
    CGRect::between(extreme(f64::min), extreme(f64::max))
}
