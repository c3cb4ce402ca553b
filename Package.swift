// swift-tools-version:5.10
import PackageDescription

let package = Package(
    name: "vimage",
    products: ["Accelerate", "CoreGraphics", "CoreVideo"].map { .library(name: $0, targets: [$0]) },
    targets: [
        // The Clang module `Accelerate`, which the Swift module of the same name extends.
        .systemLibrary(name: "AccelerateHeaders", path: "swift/Headers", pkgConfig: "vimage-swift"),
        .target(name: "Accelerate", dependencies: ["AccelerateHeaders"], path: "swift/Sources/Accelerate"),
        // These only re-export Accelerate. Unless a package asks for them, `canImport` does not find them.
        .target(name: "CoreGraphics", dependencies: ["Accelerate"], path: "swift/Sources/CoreGraphics"),
        .target(name: "CoreVideo", dependencies: ["Accelerate"], path: "swift/Sources/CoreVideo"),
        .systemLibrary(name: "HeapUse", path: "swift/Tests/HeapUse"),
        .testTarget(
            name: "AccelerateTests", dependencies: ["Accelerate", "HeapUse"], path: "swift/Tests/AccelerateTests"),
    ]
)
