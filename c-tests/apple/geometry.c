/* Points, rectangles and affine transforms. */
#include "../check.h"

static int is(CGRect rect, CGFloat x, CGFloat y, CGFloat width, CGFloat height) {
    return rect.origin.x == x && rect.origin.y == y && rect.size.width == width && rect.size.height == height;
}

static void rectangles(void) {
    const CGRect flipped = CGRectMake(5, 9, -4, -7), other = CGRectMake(3, 8, 10, 20), beside = CGRectMake(5, 2, 1, 1);
    CHECK(is(CGRectStandardize(flipped), 1, 2, 4, 7) && CGRectEqualToRect(flipped, CGRectMake(1, 2, 4, 7)));
    CHECK(CGRectGetMinX(flipped) == 1 && CGRectGetMidX(flipped) == 3 && CGRectGetMaxX(flipped) == 5);
    CHECK(CGRectGetMinY(flipped) == 2 && CGRectGetMidY(flipped) == 5.5 && CGRectGetMaxY(flipped) == 9);
    CHECK(CGRectGetWidth(flipped) == 4 && CGRectGetHeight(flipped) == 7 && !CGRectEqualToRect(flipped, other));
    CHECK(is(CGRectOffset(flipped, 10, -1), 11, 1, 4, 7) && is(CGRectInset(flipped, 1, -2), 2, 0, 2, 11));
    CHECK(CGRectIsNull(CGRectInset(flipped, 3, 0)) && CGRectIsNull(CGRectOffset(CGRectNull, 1, 1)));
    CHECK(is(CGRectIntegral(CGRectMake(-0.5, 1.25, 2, 1)), -1, 1, 3, 2) && CGRectIsNull(CGRectIntegral(CGRectNull)));
    CHECK(is(CGRectUnion(flipped, other), 1, 2, 12, 26) && is(CGRectUnion(CGRectNull, other), 3, 8, 10, 20));
    CHECK(is(CGRectIntersection(flipped, other), 3, 8, 2, 1) && CGRectIsNull(CGRectIntersection(beside, other)));
    CHECK(is(CGRectIntersection(flipped, beside), 5, 2, 0, 1) && is(CGRectIntersection(CGRectInfinite, other), 3, 8, 10, 20));
    CHECK(CGRectIntersectsRect(flipped, other) && !CGRectIntersectsRect(flipped, beside));
    CHECK(CGRectContainsPoint(flipped, CGPointMake(1, 2)) && !CGRectContainsPoint(flipped, CGPointMake(5, 3)));
    CHECK(CGRectContainsRect(flipped, CGRectMake(2, 2, 3, 1)) && !CGRectContainsRect(flipped, other));
    CHECK(CGRectContainsRect(other, CGRectNull) && !CGRectContainsRect(CGRectNull, other));
    CHECK(CGRectIsEmpty(CGRectZero) && CGRectIsEmpty(CGRectNull) && !CGRectIsEmpty(flipped) && !CGRectIsNull(CGRectZero));
    CHECK(CGRectIsInfinite(CGRectInfinite) && !CGRectIsInfinite(CGRectNull));
    CHECK(CGPointEqualToPoint(CGPointZero, CGRectZero.origin) && !CGSizeEqualToSize(CGSizeZero, CGSizeMake(0, 1)));
}

static int takes_1_2_to(CGAffineTransform transform, CGFloat x, CGFloat y) {
    CGPoint point = CGPointApplyAffineTransform(CGPointMake(1, 2), transform);
    return fabs(point.x - x) < 1e-12 && fabs(point.y - y) < 1e-12;
}

static void transforms(void) {
    const CGFloat quarter = acos(0);
    const CGAffineTransform any = CGAffineTransformMake(2, 3, 5, 7, 11, 13);
    CHECK(takes_1_2_to(any, 23, 30) && takes_1_2_to(CGAffineTransformMakeRotation(quarter), -2, 1));
    CHECK(takes_1_2_to(CGAffineTransformTranslate(any, 1, -1), 20, 26));
    CHECK(takes_1_2_to(CGAffineTransformScale(any, 2, 3), 45, 61));
    CHECK(takes_1_2_to(CGAffineTransformRotate(any, quarter), 12, 14));
    CHECK(takes_1_2_to(CGAffineTransformConcat(any, CGAffineTransformMakeScale(2, 3)), 46, 90));
    CHECK(CGAffineTransformIsIdentity(CGAffineTransformConcat(any, CGAffineTransformInvert(any))));
    const CGAffineTransform flat = CGAffineTransformMakeScale(0, 2);
    CHECK(CGAffineTransformEqualToTransform(CGAffineTransformInvert(flat), flat) && !CGAffineTransformIsIdentity(flat));
    CHECK(CGSizeEqualToSize(CGSizeApplyAffineTransform(CGSizeMake(1, 2), any), CGSizeMake(12, 17)));
    CHECK(is(CGRectApplyAffineTransform(CGRectMake(0, 0, 1, -2), any), 1, -1, 12, 17));
    CHECK(CGRectIsNull(CGRectApplyAffineTransform(CGRectNull, any)));

    Pixel_8 source[3] = {10, 20, 30}, result[3];
    const Pixel_8 moved[3] = {7, 10, 20};
    const vImage_Buffer from = ROW(source, 1), to = ROW(result, 1);
    const CGAffineTransform right = CGAffineTransformMakeTranslation(1, 0);
    CHECK_OK(vImageAffineWarpCG_Planar8(&from, &to, NULL, (const vImage_CGAffineTransform *)&right, 7, kvImageBackgroundColorFill));
    CHECK_SAME(result, moved);
}

int main(void) {
    rectangles();
    transforms();
    return 0;
}
