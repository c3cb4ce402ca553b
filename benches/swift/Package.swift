// swift-tools-version:5.9
import PackageDescription

// A package of its own, so that the overlay is called from outside its module, as a user calls it.
let package = Package(
    name: "overhead",
    dependencies: [.package(name: "vimage", path: "../..")],
    targets: [
        .executableTarget(
            name: "overhead", dependencies: [.product(name: "Accelerate", package: "vimage")], path: "Sources")
    ]
)
