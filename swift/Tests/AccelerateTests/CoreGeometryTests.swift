import Accelerate
import XCTest

final class CoreGeometryTests: XCTestCase {
    func testRectangles() {
        let (flipped, other) = (CGRectMake(5, 2, -4, 6), CGRectMake(3, 5, 10, 1))
        let measures = [
            CGRectGetMinX, CGRectGetMidX, CGRectGetMaxX, CGRectGetMinY, CGRectGetMidY, CGRectGetMaxY, CGRectGetWidth,
            CGRectGetHeight,
        ]
        XCTAssertEqual(measures.map { $0(flipped) }, [1, 3, 5, 2, 5, 8, 4, 6])
        XCTAssertEqual(CGRectStandardize(flipped).origin, CGPointMake(1, 2))
        XCTAssert(CGRectEqualToRect(flipped, CGRectMake(1, 2, 4, 6)) && flipped.equalTo(CGRectMake(1, 2, 4, 6)))
        XCTAssertFalse(CGRectEqualToRect(flipped, other) || flipped.equalTo(other))
        XCTAssertEqual(CGRectInset(flipped, 1, 2), CGRectMake(2, 4, 2, 2))
        XCTAssertEqual(CGRectOffset(other, 1, 2), CGRectMake(4, 7, 10, 1))
        XCTAssertEqual(CGRectIntegral(CGRectMake(0.5, 1.5, 1, 2)), CGRectMake(0, 1, 2, 3))
        XCTAssertEqual(CGRectUnion(flipped, other), CGRectMake(1, 2, 12, 6))
        XCTAssertEqual(CGRectIntersection(flipped, other), CGRectMake(3, 5, 2, 1))
        XCTAssert(CGRectIntersectsRect(flipped, other) && !CGRectContainsRect(flipped, other))
        XCTAssert(CGRectContainsRect(flipped, CGRectMake(2, 3, 1, 1)))
        XCTAssert(CGRectContainsPoint(flipped, CGPointMake(1, 7)) && !CGRectContainsPoint(flipped, CGPointMake(7, 1)))
        let special = [CGRectZero, CGRectNull, CGRectInfinite]
        XCTAssertEqual(special.map(CGRectIsEmpty), [true, true, false])
        XCTAssertEqual(special.map(CGRectIsNull), [false, true, false])
        XCTAssertEqual(special.map(CGRectIsInfinite), [false, false, true])
    }

    func testPointsAndSizes() {
        XCTAssert(CGPointEqualToPoint(CGPointMake(1, 2), CGPoint(x: 1, y: 2)) && CGPointZero.equalTo(.zero))
        XCTAssert(CGSizeEqualToSize(CGSizeMake(1, 2), CGSize(width: 1, height: 2)) && CGSizeZero.equalTo(.zero))
        XCTAssertFalse(CGPointEqualToPoint(CGPointMake(0, 2), .zero) || CGPointMake(0, 2).equalTo(.zero))
        XCTAssertFalse(CGSizeEqualToSize(CGSizeMake(0, 2), .zero) || CGSizeMake(0, 2).equalTo(.zero))
    }

    func testTransforms() {
        let exact = CGAffineTransformMake(1, 2, 3, 4, 5, 6)
        XCTAssertEqual(CGAffineTransformMakeTranslation(2, 3), CGAffineTransform(1, 0, 0, 1, 2, 3))
        XCTAssertEqual(CGAffineTransformMakeScale(2, 3), CGAffineTransform(2, 0, 0, 3, 0, 0))
        XCTAssertEqual(CGAffineTransformMakeRotation(.pi / 2).b, 1)
        XCTAssertEqual(CGAffineTransformTranslate(exact, 1, 2), CGAffineTransform(1, 2, 3, 4, 12, 16))
        XCTAssertEqual(CGAffineTransformScale(exact, 2, 3), CGAffineTransform(2, 4, 9, 12, 5, 6))
        XCTAssertEqual(CGAffineTransformRotate(exact, .pi / 2).a, 3, accuracy: 1e-12)
        XCTAssertEqual(
            CGAffineTransformConcat(exact, CGAffineTransformMakeScale(2, 3)), CGAffineTransform(2, 6, 6, 12, 10, 18))
        XCTAssert(CGAffineTransformEqualToTransform(CGAffineTransformInvert(exact), .init(-2, 1, 1.5, -0.5, 1, -2)))
        XCTAssertEqual(
            [CGAffineTransformIdentity, .identity, .init()].map(CGAffineTransformIsIdentity), [true, true, false])
        XCTAssertEqual(CGPointApplyAffineTransform(CGPointMake(1, 2), exact), CGPointMake(12, 16))
        XCTAssertEqual(CGSizeApplyAffineTransform(CGSizeMake(1, 2), exact), CGSizeMake(7, 10))
        XCTAssertEqual(CGRectApplyAffineTransform(CGRectMake(0, 0, 1, 2), exact), CGRectMake(5, 6, 7, 10))
    }

    func testCodingATransform() throws {
        let (exact, text) = (CGAffineTransform(1, 2, 3, 4, 5, 6), Data("[1,2,3,4,5,6]".utf8))
        XCTAssertEqual(try JSONEncoder().encode(exact), text)
        XCTAssertEqual(try JSONDecoder().decode(CGAffineTransform.self, from: text), exact)
    }
}
