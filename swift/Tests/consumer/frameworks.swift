import CoreGraphics
import CoreVideo

var frame: CVPixelBuffer?
CVPixelBufferCreate(nil, 3, 2, kCVPixelFormatType_32BGRA, nil, &frame)
precondition(frame.map(CVImageBufferGetEncodedSize) == CGSize(width: 3, height: 2))
precondition(CGColorSpaceCreateDeviceGray().numberOfComponents == 1)
