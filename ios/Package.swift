// swift-tools-version: 6.0
import PackageDescription

// `cargo xtask ios` writes the Generated folder. On Linux, `cargo xtask test ios` does, for a build of the host.
#if os(Linux)
    let library: Target = .systemLibrary(name: "MacfFFI", path: "Generated/MacfFFI")
    let linked: [LinkerSetting] = [.linkedLibrary("macf_ffi")]
#else
    let library: Target = .binaryTarget(name: "MacfFFI", path: "Generated/MacfFFI.xcframework")
    // A static library doesn't say what it needs.
    let frameworks: [String] = [
        "AudioToolbox", "AVFAudio", "CoreAudio", "CoreFoundation", "CoreGraphics", "Foundation", "Metal", "QuartzCore",
    ]
    let linked: [LinkerSetting] = frameworks.map { .linkedFramework($0) } + [.linkedLibrary("iconv")]
#endif

let package: Package = Package(
    name: "Macf",
    platforms: [.iOS(.v15)],
    products: [.library(name: "Macf", targets: ["Macf"])],
    targets: [
        library,
        .target(name: "MacfCore", dependencies: ["MacfFFI"], path: "Generated/MacfCore", linkerSettings: linked),
        .target(name: "MacfPlayback", dependencies: ["MacfCore"]),
        .target(name: "Macf", dependencies: ["MacfPlayback"], resources: [.copy("PrivacyInfo.xcprivacy")]),
        .testTarget(name: "MacfTests", dependencies: ["Macf"]),
        .testTarget(name: "MacfViewTests", dependencies: ["Macf"]),
    ],
    swiftLanguageModes: [.v6]
)
