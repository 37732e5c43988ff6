import MacfPlayback
import XCTest

final class FrameTests: XCTestCase, @unchecked Sendable {
    @MainActor func testTheDisplayRunsOnlyWhileSomethingMovesInSight() async throws {
        let reader = try await Reader.of("pages", "slide")
        XCTAssertTrue(reader.isRefreshing)
        reader.driver.surroundings.isVisible = false
        try await reader.settle()
        XCTAssertFalse(reader.isRefreshing)
        let time = reader.player.status?.time
        reader.now += 60_000_000_000
        reader.driver.surroundings.isVisible = true
        try await reader.settle()
        XCTAssertTrue(reader.isRefreshing)
        XCTAssertEqual(reader.player.status?.time, time)

        reader.player.pause()
        try await reader.until { !reader.isRefreshing && reader.alarm == nil }
    }

    @MainActor func testAStillMovieSleepsUntilItsNextKey() async throws {
        let reader = try await Reader.of("pages", "later")
        try await reader.until { !reader.isRefreshing && (reader.alarm?.time ?? 0) > reader.now + 1_000_000_000 }
        XCTAssertEqual(Double(reader.alarm!.time - reader.now) / 1e9, 600, accuracy: 0.02)
    }

    @MainActor func testReduceMotionLetsTheDisplaySleepUnlessTheAppSaysOtherwise() async throws {
        let reader = try await Reader.of("pages", "slide")
        reader.driver.surroundings.reducesMotion = true
        try await reader.until { !reader.isRefreshing }
        reader.player.reducesMotion = false
        try await reader.settle()
        XCTAssertTrue(reader.isRefreshing)
    }

    @MainActor func testNoFrameStartsInTheBackground() async throws {
        let reader = try await Reader.of("actions", "journey")
        XCTAssertEqual(reader.services, [.location])
        reader.post(.willResignActive)
        reader.post(.didEnterBackground)
        try await reader.until { !reader.driver.isInFrame }
        XCTAssertEqual(reader.services, [])
        XCTAssertEqual(reader.player.status?.isPlaying, false)

        reader.player.goToMovie("door")
        reader.post(.memoryWarning)
        reader.driver.refresh(at: reader.now)
        XCTAssertFalse(reader.driver.isInFrame || reader.isRefreshing)

        reader.post(.willEnterForeground)
        reader.post(.didBecomeActive)
        try await reader.until { reader.player.status?.movie == "door" && reader.player.status?.isPlaying == true }
        let image = try await withFrames(reader) { try await reader.player.snapshot(width: 100, height: 100) }
        XCTAssertEqual(image.pixel(80, 30), [255, 0, 0, 255])
    }

    @MainActor private func withFrames(
        _ reader: Reader, _ work: @escaping @MainActor () async throws -> MacfImage
    ) async throws -> MacfImage {
        let frames = Task { try await reader.until { false } }
        defer { frames.cancel() }
        return try await work()
    }
}
