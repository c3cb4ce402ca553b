// `CGImage`, `CGColorSpace` and the rest are in Accelerate, whose functions take them.
@_exported import Accelerate
