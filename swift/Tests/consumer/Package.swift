// swift-tools-version:6.0
import PackageDescription

let accelerate: Target.Dependency = .product(name: "Accelerate", package: "vimage")

// A user's package. `run` fills in the URL, and copies the one program into both language modes. It then adds the
// other two products, where the comment marks their place.
let package = Package(
    name: "consumer",
    dependencies: [.package(url: "@URL@", from: "1.0.0")],
    targets: [
        .executableTarget(name: "swift5", dependencies: [accelerate], swiftSettings: [.swiftLanguageMode(.v5)]),
        .executableTarget(name: "swift6", dependencies: [accelerate], swiftSettings: [.swiftLanguageMode(.v6)]),
        // FRAMEWORKS
    ]
)
