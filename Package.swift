// swift-tools-version:5.9
import PackageDescription

let package = Package(
    name: "vimage",
    products: [.library(name: "Accelerate", targets: ["Accelerate"])],
    targets: [
        // The Clang module `Accelerate`, which the Swift module of the same name extends.
        .systemLibrary(name: "AccelerateHeaders", path: "swift/Headers", pkgConfig: "vimage-swift"),
        .target(name: "Accelerate", dependencies: ["AccelerateHeaders"], path: "swift/Sources/Accelerate"),
        .systemLibrary(name: "HeapUse", path: "swift/Tests/HeapUse"),
        .testTarget(
            name: "AccelerateTests", dependencies: ["Accelerate", "HeapUse"], path: "swift/Tests/AccelerateTests"),
    ]
)
