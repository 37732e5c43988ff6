// swift-tools-version: 6.0
import PackageDescription

// A package of its own, as an app is, so that the programs see nothing with `package` access.
let package: Package = Package(
    name: "MacfCompat",
    platforms: [.iOS(.v15)],
    dependencies: [.package(name: "Macf", path: "../../ios")],
    targets: [.testTarget(name: "CompatV1", dependencies: [.product(name: "Macf", package: "Macf")], path: "v1/swift")],
    swiftLanguageModes: [.v6]
)
