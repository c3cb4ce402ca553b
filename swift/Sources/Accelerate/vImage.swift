// This module has the name of the Clang module with the C API, so one import brings both.
@_exported import Accelerate
// On a Mac, `CGFloat`, `CGPoint`, `CGSize` and `CGRect` come with Accelerate. Here they are Foundation's.
@_exported import Foundation

// SwiftPM cannot build the library. `vimage-swift.pc` names the folder of this module, so a missing installation is
// reported here, and not later as a link error.
#if !canImport(VImageIsInstalled)
    #error(
        "libvimage is not installed. In a checkout of vimage, run: make && sudo make install && sudo ldconfig. With a PREFIX, also set PKG_CONFIG_PATH to PREFIX/lib/pkgconfig."
    )
#endif

/// The namespace of vImage's Swift types.
public enum vImage {}
