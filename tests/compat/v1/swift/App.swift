import Foundation
import Macf
import XCTest

/// This release's folder.
let release: URL = URL(fileURLWithPath: #filePath).deletingLastPathComponent().deletingLastPathComponent()

func file(_ path: String) -> URL { release.appendingPathComponent(path) }

func comic(_ name: String) -> MacfSource { .file(file("stored/comics/\(name).macf")) }

func text(_ path: String) throws -> String {
    try String(contentsOf: file(path), encoding: .utf8).trimmingCharacters(in: .newlines)
}

let red: [UInt8] = [255, 0, 0, 255]
let blue: [UInt8] = [0, 0, 255, 255]

extension MacfImage {
    func pixel(_ x: Int, _ y: Int) -> [UInt8] { Array(pixels.dropFirst((y * width + x) * 4).prefix(4)) }
}

/// The deadline only ends a test that has already failed.
@MainActor
func waitFor(_ what: String, file: StaticString = #filePath, line: UInt = #line, _ holds: () -> Bool) async throws {
    let deadline: Date = Date().addingTimeInterval(60)
    while !holds() {
        guard Date() < deadline else {
            XCTFail("timed out waiting for \(what)", file: file, line: line)
            throw CancellationError()
        }
        try await Task.sleep(nanoseconds: 2_000_000)
    }
}

/// A player with no view, and each call of its listener as a line of text.
@MainActor
final class App: MacfListener {
    let player: MacfPlayer = MacfPlayer()
    let folder: URL = FileManager.default.temporaryDirectory.appendingPathComponent(UUID().uuidString)
    var lines: [String] = []
    var errors: [MacfError] = []

    init() {
        player.options.playsSound = false
        player.options.cacheFolder = folder
        player.addListener(self)
    }

    deinit { try? FileManager.default.removeItem(at: folder) }

    /// Returns once `api` is at that movie.
    static func at(_ movie: String) async throws -> App {
        let app: App = App()
        app.player.load(comic("api"))
        try await app.go(to: movie)
        return app
    }

    func go(to movie: String) async throws {
        player.goToMovie(movie)
        _ = try await player.snapshot(width: 1, height: 1)
        try await waitFor("the movie \(movie)") { player.status?.movie == movie && player.status?.isBuffering == false }
    }

    func waitForLine(_ text: String, file: StaticString = #filePath, line: UInt = #line) async throws {
        try await waitFor("\"\(text)\"", file: file, line: line) { lines.contains(text) }
    }

    func takeError() async throws -> MacfError {
        try await waitFor("an error") { !errors.isEmpty }
        return errors.removeFirst()
    }

    /// The first movie of `api` is a red square on the left of a blue stage.
    func assertShowsHalves(file: StaticString = #filePath, line: UInt = #line) async throws {
        let image: MacfImage = try await player.snapshot(width: 40, height: 20)
        XCTAssertEqual([image.pixel(10, 10), image.pixel(30, 10)], [red, blue], file: file, line: line)
    }

    func onOpened(_ info: MacfInfo) { lines.append("opened \(info.name)") }
    func onFirstFrame() { lines.append("first frame") }
    func onBuffering(_ isBuffering: Bool) { lines.append("buffering \(isBuffering)") }
    func onProgress(received: Int64, total: Int64?) { lines.append("progress \(received) of \(total ?? -1)") }
    func onChanged() { lines.append("changed") }
    func onMovie(_ id: String) { lines.append("movie \(id)") }
    func onStage(_ stage: MacfStage) { lines.append("stage \(stage.width) x \(stage.height)") }
    func onMarker(_ value: String) { lines.append("marker \(value)") }
    func onSound(_ asset: String, isPlaying: Bool) { lines.append("sound \(asset) \(isPlaying)") }
    func onArmedTracks(_ tracks: [MacfArmedTrack]) { lines.append("armed \(tracks.count)") }
    func onMissingSensors(_ sensors: [MacfSensor: MacfSensorProblem]) { lines.append("missing \(sensors.count)") }
    func onEnded() { lines.append("ended") }
    func onResourceFailed(_ asset: String, reason: String) { lines.append("failed \(asset) \(!reason.isEmpty)") }
    func onError(_ error: MacfError) { errors.append(error) }

    func onLink(_ url: String, byGesture: Bool) -> Bool {
        lines.append("link \(url) \(byGesture)")
        return true
    }
}
