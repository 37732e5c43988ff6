import Foundation
import MacfPlayback
import XCTest

final class PlayTests: XCTestCase, @unchecked Sendable {
    private let red: [UInt8] = [255, 0, 0, 255]
    private let blue: [UInt8] = [0, 0, 255, 255]

    @MainActor func testTheSamplePlaysToItsEnd() async throws {
        struct Input: Decodable {
            let gesture: Int
            let x: Float
            let y: Float
        }
        let script = try Data(contentsOf: checkout.appendingPathComponent("samples/lantern-scripts/touch.json"))
        let reader = try await Reader.of("lantern")
        XCTAssertEqual(reader.player.info?.name, "Lantern")
        for input in try JSONDecoder().decode([Input].self, from: script) {
            let gesture = MacfGesture.allCases[input.gesture - 1]
            try await reader.until(step: 0.5) {
                reader.player.status?.isPlaying == false && reader.player.status?.isBuffering == false
                    && reader.player.armedTracks.contains { $0.gestures.contains(gesture) }
            }
            reader.player.perform(gesture, x: input.x, y: input.y)
            try await reader.settle()
        }
        try await reader.until(step: 0.5) { reader.hasEnded }
        XCTAssertEqual(reader.movies, ["dusk", "gust", "fork", "fireflies", "beacon", "home"])
        XCTAssertEqual(reader.errors.map(\.message), [])
    }

    @MainActor func testEachSourceGivesTheSamePixelsWithoutAView() async throws {
        let url = comic("pages")
        let bundle = try XCTUnwrap(Bundle(url: url.deletingLastPathComponent()))
        let sources: [MacfSource] = [
            .file(url), .url(url), .data(try Data(contentsOf: url)), .asset("pages", in: bundle),
            .asset("pages.macf", in: bundle),
        ]
        let player = MacfPlayer()
        for source in sources {
            player.load(source)
            // A red square of 20 lies on the left half of a blue stage of 40 x 20.
            let image = try await player.snapshot(width: 40, height: 20)
            XCTAssertEqual([image.pixel(0, 0), image.pixel(19, 19), image.pixel(20, 0)], [red, red, blue])
        }
    }

    @MainActor func testFitAndAlignmentPlaceTheStage() async throws {
        let player = MacfPlayer()
        player.load(.file(comic("pages")))
        player.alignmentY = 1
        var image = try await player.snapshot(width: 40, height: 40)
        XCTAssertEqual([image.pixel(0, 19), image.pixel(0, 20)], [[0, 0, 0, 0], red])
        (player.fit, player.alignmentX) = (.cover, 1)
        image = try await player.snapshot(width: 40, height: 40)
        XCTAssertEqual(image.pixel(1, 1), blue)
    }

    @MainActor func testAPositionOpensInAnotherPlayer() async throws {
        let first = try await Reader.of("pages", "slide")
        first.player.seek(1800)
        try await first.settle()
        let second = Reader()
        second.player.load(.file(comic("pages")), position: first.player.position)
        XCTAssertEqual(second.player.position, first.player.position)
        // By then the square has moved half of its 20 pixels.
        let image = try await second.player.snapshot(width: 40, height: 20)
        XCTAssertEqual([9, 10, 29, 30].map { image.pixel($0, 5) }, [blue, red, red, blue])
        XCTAssertEqual(second.player.status?.movie, "slide")
    }

    @MainActor func testEachErrorHasItsKind() async throws {
        let whole = try Data(contentsOf: comic("pages"))
        let cases: [(MacfSource, MacfErrorKind, String)] = [
            (.file(comic("absent")), .io, "absent.macf"), (.asset("absent"), .io, "no resource absent"),
            (.data(Data("GIF89a".utf8)), .notMacf, ""), (.data(whole.prefix(100)), .invalid, ""),
            (.url(URL(string: "ftp://localhost/a")!), .argument, "http"),
        ]
        for (source, kind, words) in cases {
            let reader = Reader()
            reader.player.load(source)
            try await reader.until { !reader.errors.isEmpty }
            XCTAssertEqual(reader.errors.map(\.kind), [kind])
            XCTAssertTrue(words.isEmpty || reader.errors[0].localizedDescription.contains(words))
        }
        let reader = try await Reader.of("pages") { $0.player.options.mostResourceBytes = 10 }
        reader.player.goToMovie("nowhere")
        try await reader.settle()
        XCTAssertEqual(reader.errors.map(\.kind), [.limit, .argument])
    }

    @MainActor func testASnapshotThatCannotBeMadeThrows() async throws {
        let player = MacfPlayer()
        func kind(width: Int) async -> MacfErrorKind? {
            do { _ = try await player.snapshot(width: width, height: 1) } catch { return (error as? MacfError)?.kind }
            return nil
        }
        var kinds = [await kind(width: 1)]
        player.load(.file(comic("pages")))
        kinds += [await kind(width: 0), await kind(width: .max), await kind(width: 1)]
        player.close()
        player.load(.file(comic("pages")))
        player.seek(1)
        kinds.append(await kind(width: 1))
        XCTAssertEqual(kinds, [.argument, .argument, .limit, nil, .argument])
        XCTAssertNil(player.source)
    }

    @MainActor func testANewComicClearsTheScreenAndDropsTheOldNews() async throws {
        let reader = try await Reader.of("actions", "gestures")
        reader.player.perform(.tap, x: 5, y: 5)
        reader.driver.refresh(at: reader.now)
        reader.player.load(.file(comic("pages")))
        XCTAssertEqual(reader.clears, 2)
        XCTAssertEqual(reader.player.armedTracks, [])
        try await reader.until { reader.firstFrames == 2 }
        XCTAssertEqual(reader.links, [])
        XCTAssertEqual(reader.player.info?.name, "Pages")
    }

    @MainActor func testAPlayerIsFreedWithItsLastReference() async throws {
        var player: MacfPlayer? = MacfPlayer()
        weak var driver: Driver?
        driver = player?.driver
        player?.load(.file(comic("pages")))
        _ = try await player?.snapshot(width: 1, height: 1)
        player = nil
        try await Reader().until { driver == nil }
    }
}
