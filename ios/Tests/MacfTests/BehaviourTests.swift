import Foundation
import MacfPlayback
import XCTest

final class BehaviourTests: XCTestCase, @unchecked Sendable {
    @MainActor func testEachGestureFiresItsTrack() async throws {
        let reader = try await Reader.of("actions", "gestures")
        for (x, y): (Float, Float) in [(-35, 0), (35, 0), (0, 35), (0, -35)] {
            try await reader.drag([(50 - x, 50 - y), (50, 50), (50 + x, 50 + y)], seconds: 0.2)
        }
        try await reader.drag([(50, 50)], seconds: 0.6)
        try await reader.drag([(50, 50)], seconds: 0.1)
        XCTAssertEqual(reader.links, ["left", "right", "down", "up", "long-press", "tap"].map { "did:" + $0 })
    }

    @MainActor func testADragThatTheComicHasNoUseForIsGivenBack() async throws {
        let reader = try await Reader.of("actions", "swipe")
        try await reader.drag([(50, 90), (50, 20)], seconds: 0.2)
        XCTAssertEqual(reader.meanings, [.undecided, .used, .used])
        reader.meanings = []
        try await reader.drag([(50, 20), (50, 90)], seconds: 0.2)
        XCTAssertEqual(reader.meanings, [.undecided, .unused, .unused])
    }

    @MainActor func testOnlyAWebLinkAfterAGestureOpens() async throws {
        let reader = try await Reader.of("actions", "links")
        for gesture: MacfGesture in [.tap, .swipeRight, .swipeDown] { reader.player.perform(gesture, x: 5, y: 5) }
        reader.player.ambientLux = 0
        let links = try await reader.takeLinks()
        XCTAssertEqual(links.count, 4)
        reader.takesLinks = true
        reader.player.perform(.tap, x: 5, y: 5)
        try await reader.settle()
        XCTAssertEqual(reader.opened.map(\.absoluteString), ["https://example.org/a?b=c"])
    }

    @MainActor func testVibrationByCountAndByLength() async throws {
        let reader = try await Reader.of("actions", "vibration")
        reader.player.perform(.swipeLeft, x: 5, y: 5)
        try await reader.settle()
        XCTAssertEqual(reader.vibration?.pulses.map(\.seconds), [0.1, 0.1, 0.1])
        XCTAssertEqual(reader.vibration?.fallback, [.tap(at: 0), .tap(at: 0.2), .tap(at: 0.4)])
        reader.player.perform(.swipeRight, x: 5, y: 5)
        try await reader.settle()
        XCTAssertEqual(reader.vibration?.pulses, [NativePulse(start: 0, seconds: 8)])
        XCTAssertEqual(reader.vibration?.fallback, (0..<20).map { .buzz(at: Double($0) * 0.4) })

        reader.player.vibrates = false
        XCTAssertNil(reader.vibration)
        reader.player.perform(.swipeLeft, x: 5, y: 5)
        try await reader.settle()
        XCTAssertNil(reader.vibration)
    }

    @MainActor func testTheAudioSessionIsHeldOnlyWhileASoundCanBeHeard() async throws {
        let reader = try await Reader.of("actions", "sound") { $0.player.isMuted = false }
        reader.player.volume = 0
        XCTAssertFalse(reader.isAudible)
        reader.player.perform(.tap, x: 5, y: 5)
        try await reader.until { reader.isAudible }
        reader.player.pause()
        XCTAssertFalse(reader.isAudible)
        reader.player.play()
        try await reader.until { reader.isAudible && reader.player.status?.isPlaying == true }
        reader.player.perform(.swipeLeft, x: 5, y: 5)
        try await reader.until { !reader.isAudible }
    }

    @MainActor func testWhatVoiceOverReadsAndFires() async throws {
        let reader = try await Reader.of("actions", "door")
        XCTAssertEqual(reader.player.descriptions.map(\.text), ["A hall with a door.", "A red door"])
        let tracks = reader.player.armedTracks
        XCTAssertEqual(Wording.names(of: tracks), ["Tap: A red door"])
        XCTAssertEqual(Wording.names(of: tracks + tracks), ["Tap: A red door (1)", "Tap: A red door (2)"])
        XCTAssertEqual(tracks[0].bounds, MacfBounds(x: 70, y: 20, width: 20, height: 20))
        reader.player.fire(tracks[0])
        try await reader.until { reader.player.status?.movie == "plain" }
    }
}
