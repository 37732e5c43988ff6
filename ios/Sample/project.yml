# For XcodeGen, after `cargo xtask ios`: run `xcodegen` in this folder, and open Reader.xcodeproj.
name: Reader
options:
  bundleIdPrefix: dev.macf
  deploymentTarget:
    iOS: "15.0"
settings:
  SWIFT_VERSION: "6.0"
packages:
  Macf:
    path: ..
targets:
  Reader:
    type: application
    platform: iOS
    sources:
      - Reader
      - path: ../Generated/Comics/lantern.macf
        buildPhase: resources
    dependencies:
      - package: Macf
    info:
      path: Info.plist
      properties:
        CFBundleDisplayName: macf reader
        UILaunchScreen: {}
        UIApplicationSceneManifest:
          UIApplicationSupportsMultipleScenes: true
        CADisableMinimumFrameDurationOnPhone: true
        NSMotionUsageDescription: The weather in the comic follows the air pressure.
        NSLocationWhenInUseUsageDescription: A comic may show something only at a certain place.
        UISupportedInterfaceOrientations:
          - UIInterfaceOrientationPortrait
          - UIInterfaceOrientationPortraitUpsideDown
          - UIInterfaceOrientationLandscapeLeft
          - UIInterfaceOrientationLandscapeRight
    scheme: {}
