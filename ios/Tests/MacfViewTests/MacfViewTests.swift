#if canImport(UIKit)
    import Macf
    import SwiftUI
    import UIKit
    import XCTest

    /// Real views and Metal layers, in a simulator.
    final class MacfViewTests: XCTestCase {
        @MainActor func testTheFirstFrameIsOnAMetalLayer() async throws {
            let rig: Rig = Rig("lantern")
            try await rig.wait("the first frame") { rig.firstFrames == 1 }
            let layer: CAMetalLayer = try XCTUnwrap(rig.metalLayer)
            XCTAssertNotNil(layer.device)
            XCTAssertEqual(layer.drawableSize, rig.pixels(200, 100))
        }

        @MainActor func testTheLayerFollowsTheSizeAlsoThroughZero() async throws {
            let rig: Rig = Rig("pages")
            try await rig.wait("the first frame") { rig.firstFrames == 1 }
            for (width, height) in [(100, 300), (0, 0), (120, 0), (240, 80)] {
                rig.view.frame = CGRect(x: 0, y: 0, width: width, height: height)
                rig.view.layoutIfNeeded()
                // Once this is back, the core has been through a frame at that size.
                _ = try await rig.view.player.snapshot(width: 4, height: 2)
                if height == 0 { continue }
                try await rig.wait("\(width) by \(height)") {
                    rig.metalLayer?.drawableSize == rig.pixels(width, height)
                }
            }
        }

        @MainActor func testItDrawsAfterEachOfFiftyReturnsToTheWindow() async throws {
            let rig: Rig = Rig("pages")
            for round in 1...50 {
                try await rig.wait("first frame \(round)") { rig.firstFrames == round }
                rig.view.removeFromSuperview()
                rig.window.addSubview(rig.view)
            }
            XCTAssertEqual(rig.view.layer.sublayers?.filter { $0 is CAMetalLayer }.count, 1)
        }

        @MainActor func testARemovedViewIsFreedWithItsPlayer() async throws {
            let rig: Rig = Rig(nil)
            weak var player: MacfPlayer?
            autoreleasepool {
                let view: MacfView = MacfView(frame: rig.window.bounds)
                view.player.addListener(rig)
                view.player.options.playsSound = false
                view.load(Rig.comic("lantern"))
                rig.window.addSubview(view)
                player = view.player
            }
            try await rig.wait("the first frame") { rig.firstFrames == 1 }
            autoreleasepool { for view in rig.window.subviews { view.removeFromSuperview() } }
            try await rig.wait("the player to be freed") { player == nil }
        }

        @MainActor func testVoiceOverReadsTheStageAndFiresATrack() async throws {
            let rig: Rig = Rig("actions")
            rig.view.player.goToMovie("door")
            try await rig.wait("an element for the door") {
                rig.elements.contains { $0.accessibilityTraits == .button }
            }
            XCTAssertTrue(rig.elements.contains { $0.accessibilityLabel == "A hall with a door." })
            let door: UIAccessibilityElement = try XCTUnwrap(rig.elements.first { $0.accessibilityTraits == .button })
            XCTAssertEqual(door.accessibilityLabel, "Tap: A red door")
            XCTAssertTrue(door.accessibilityActivate())
            try await rig.wait("the movie behind the door") { rig.view.player.status?.movie == "plain" }
        }

        @MainActor func testTheButtonGoesOnWithoutALightSensor() async throws {
            let rig: Rig = Rig("actions")
            rig.view.player.goToMovie("dark")
            try await rig.wait("the button") { rig.button != nil }
            rig.view.showsWayOn = false
            XCTAssertNil(rig.button)
            rig.view.showsWayOn = true
            try XCTUnwrap(rig.button).sendActions(for: .primaryActionTriggered)
            try await rig.wait("the next movie") { rig.view.player.status?.movie == "plain" && rig.button == nil }
        }

        @MainActor func testSwiftUIShowsAPlayerInTheSpaceItOffers() async throws {
            let rig: Rig = Rig(nil)
            let player: MacfPlayer = MacfPlayer()
            player.addListener(rig)
            player.load(Rig.comic("pages"))
            rig.window.rootViewController = UIHostingController(
                rootView: MacfComic(player: player).frame(width: 160, height: 90))
            rig.window.layoutIfNeeded()
            try await rig.wait("the first frame") { rig.firstFrames > 0 }
            func views(in view: UIView) -> [UIView] { [view] + view.subviews.flatMap { views(in: $0) } }
            let shown: MacfView? = views(in: rig.window).compactMap { $0 as? MacfView }.first { $0.player === player }
            XCTAssertEqual(shown?.bounds.size, CGSize(width: 160, height: 90))
        }
    }
#endif
