// `CVPixelBuffer` and its functions are in Accelerate, whose functions take them.
@_exported import Accelerate
