import Foundation
import Macf
import XCTest

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Compiles only if the type is a value that an app can compare, hash and send.
private func isValue<Value: Hashable & Sendable>(_: Value.Type) {}
private func isSendable<Value: Sendable>(_: Value.Type) {}

private func assertKeepsOrder<Value: CaseIterable & Hashable & Sendable>(_ released: [Value], line: UInt = #line) {
    XCTAssertEqual(Value.allCases.filter(released.contains), released, line: line)
}

/// `MacfPlayer` and the values that it takes and returns. The comic is `sources/api/comic.json`.
///
/// Only a view lets time pass and takes gestures, so what needs one is in Views.swift.
final class PlayerTests: XCTestCase, @unchecked Sendable {
    func testEachEnumKeepsItsCasesAndEachValueItsConformances() {
        assertKeepsOrder([MacfFit.contain, .cover, .fill, .width, .height, .unscaled])
        assertKeepsOrder([MacfBackend.auto, .vulkan, .gl, .metal])
        assertKeepsOrder([MacfLogLevel.error, .warning, .info, .debug])
        assertKeepsOrder([MacfReadingDirection.leftToRight, .rightToLeft, .topToBottom])
        assertKeepsOrder([MacfGesture.swipeLeft, .swipeRight, .swipeDown, .swipeUp, .longPress, .tap])
        assertKeepsOrder([MacfErrorKind.io, .network, .notMacf, .invalid, .limit, .gpu, .argument, .setup, .internal])
        assertKeepsOrder([
            MacfSensor.light, .rotation, .direction, .location, .airPressure, .temperature, .acceleration,
            .angularAcceleration,
        ])
        XCTAssertEqual(Set<MacfAudioPolicy>([.mix, .duck, .interrupt, .unmanaged]).count, 4)
        XCTAssertEqual(Set<MacfSensorProblem>([.absent, .notPermitted]).count, 2)

        isValue(MacfArmedTrack.self)
        isValue(MacfAudioPolicy.self)
        isValue(MacfBounds.self)
        isValue(MacfDescription.self)
        isValue(MacfError.self)
        isValue(MacfInfo.self)
        isValue(MacfLabel.self)
        isValue(MacfMovie.self)
        isValue(MacfSensorProblem.self)
        isValue(MacfSource.self)
        isValue(MacfStage.self)
        isValue(MacfStatus.self)
        isValue(MacfTrackId.self)
        isSendable(MacfImage.self)
        isSendable(MacfOptions.self)
        isSendable(MacfPlayer.self)
    }

    @MainActor
    func testEachSettingHasItsDefaultAndKeepsItsValue() async throws {
        let app: App = App()
        let player: MacfPlayer = app.player
        func settings() -> [AnyHashable?] {
            [
                player.fit, player.alignmentX, player.alignmentY, player.zoomGestures, player.speed, player.repeats,
                player.volume, player.isMuted, player.frameRateLimit, player.reducesMotion, player.audioPolicy,
                player.vibrates, player.usesBrightnessAsLight, player.ambientLux, player.ambientCelsius, player.isPaused,
            ]
        }
        let defaults: [AnyHashable?] = [
            MacfFit.contain, Float(0.5), Float(0.5), true, 1.0, false, Float(1), false, 0, nil, MacfAudioPolicy.mix,
            true, false, nil, nil, false,
        ]
        XCTAssertEqual(settings(), defaults)

        player.fit = .unscaled
        player.alignmentX = Float(1)
        player.alignmentY = Float(0)
        player.zoomGestures = false
        player.speed = Double(2)
        player.repeats = true
        player.volume = Float(0.5)
        player.isMuted = true
        player.frameRateLimit = Int(30)
        player.reducesMotion = true
        player.audioPolicy = .duck
        player.vibrates = false
        player.usesBrightnessAsLight = true
        player.ambientLux = Double(300)
        player.ambientCelsius = Double(21)
        player.pause()
        let changed: [AnyHashable?] = [
            MacfFit.unscaled, Float(1), Float(0), false, 2.0, true, Float(0.5), true, 30, true, MacfAudioPolicy.duck,
            false, true, 300.0, 21.0, true,
        ]
        XCTAssertEqual(settings(), changed)
        player.play()
        XCTAssertFalse(player.isPaused)

        player.load(comic("api"))
        let image: MacfImage = try await player.snapshot(width: 80, height: 60)
        XCTAssertEqual([image.width, image.height, image.pixels.count], [80, 60, 80 * 60 * 4])
        XCTAssertEqual([image.pixel(50, 10), image.pixel(70, 10), image.pixel(50, 30)], [red, blue, [0, 0, 0, 0]])
    }

    @MainActor
    func testEachOptionHasItsDefaultAndCanBeSet() async throws {
        var options: MacfOptions = MacfOptions()
        let sizes: [Int] = [options.memoryBudget, options.cacheBytes, options.mostPicturePixels, options.mostResourceBytes]
        XCTAssertEqual(sizes, [128 << 20, 256 << 20, .max, .max])
        XCTAssertTrue(options.backend == .auto && options.playsSound && options.fetchesEverything)
        XCTAssertTrue(options.urlSession === URLSession.shared && options.cacheFolder == nil)

        options.backend = .auto
        options.memoryBudget = 16 << 20
        options.playsSound = false
        options.mostPicturePixels = 1000
        options.mostResourceBytes = 1 << 20
        let app: App = App()
        app.player.options = options
        app.player.load(comic("api"))
        try await app.assertShowsHalves()
        do {
            _ = try await app.player.snapshot(width: 100, height: 100)
            XCTFail("the limit wasn't applied")
        } catch let error as MacfError {
            XCTAssertEqual(error.kind, .limit)
        }
    }

    @MainActor
    func testEachSourceOpens() async throws {
        let app: App = App()
        let url: URL = file("stored/comics/api.macf")
        let bundle: Bundle = try XCTUnwrap(Bundle(url: file("stored/comics")))
        let sources: [MacfSource] = [.file(url), .url(url), .data(try Data(contentsOf: url)), .asset("api", in: bundle)]
        for source in sources {
            app.player.load(source)
            XCTAssertEqual(app.player.source, source)
            try await app.assertShowsHalves()
        }
        app.player.load(nil)
        XCTAssertTrue(app.player.source == nil && app.player.info == nil && app.player.status == nil)
    }

    @MainActor
    func testAComicDescribesItself() async throws {
        let app: App = try await App.at("halves")
        for line in ["opened Api", "movie halves", "stage 40.0 x 20.0", "armed 1"] { try await app.waitForLine(line) }

        let info: MacfInfo = try XCTUnwrap(app.player.info)
        XCTAssertEqual([info.name, info.summary, info.language] + info.authors, ["Api", "Plain colours.", "English", "Ann", "Bo"])
        let last: MacfMovie = try XCTUnwrap(info.movies.last)
        XCTAssertTrue(info.direction == .rightToLeft && last.id == "last" && last.seconds == Double(1))

        let stage: MacfStage = try XCTUnwrap(app.player.stage)
        let label: MacfLabel = try XCTUnwrap(stage.labels.first)
        XCTAssertEqual([stage.width, stage.height], [Float(40), Float(20)])
        XCTAssertTrue(label.name == "later" && label.time == Double(600))

        let description: MacfDescription = try XCTUnwrap(app.player.descriptions.first)
        let bounds: MacfBounds = description.bounds
        XCTAssertEqual(description.text, "A red square")
        XCTAssertEqual([bounds.x, bounds.y, bounds.width, bounds.height], [Float(0), 0, 20, 20])

        let track: MacfArmedTrack = try XCTUnwrap(app.player.armedTracks.first)
        XCTAssertTrue(track.gestures == [.tap] && track.sensor == nil && track.movesStory && track.bounds == bounds)
        XCTAssertEqual([track.action, track.text], ["gotoMovie", "A red square"])
        let id: MacfTrackId = track.id
        XCTAssertTrue(id.movie == Int32(0) && id.node >= Int32(0) && id.track == Int32(0))
        app.player.fire(track)
        try await app.waitForLine("stage 20.0 x 40.0")
    }

    @MainActor
    func testTheControlsMoveThroughTheComic() async throws {
        let app: App = try await App.at("halves")
        let player: MacfPlayer = app.player
        player.nextMovie()
        try await waitFor("the next movie") { player.status?.movie == "green" }
        player.previousMovie()
        try await waitFor("the movie before") { player.status?.movie == "halves" }
        try await app.go(to: "slide")
        player.seek(900)
        try await waitFor("the seek") { player.status?.time == Double(900) }
        let image: MacfImage = try await player.snapshot(width: 40, height: 20)
        XCTAssertEqual([image.pixel(2, 10), image.pixel(22, 10)], [blue, red])

        let status: MacfStatus = try XCTUnwrap(player.status)
        XCTAssertTrue(status.movieIndex == Int32(2) && status.zoom == Float(1) && status.position == player.position)
        XCTAssertEqual([status.isPlaying, status.isBuffering, status.hasEnded], [false, false, false])
        try await app.go(to: "halves")
        player.restore(status.position)
        try await waitFor("the restore") { player.position == status.position }
    }

    @MainActor
    func testWithoutAViewInputIsTakenAndChangesNothing() async throws {
        let app: App = try await App.at("halves")
        app.player.zoom(Float(2), x: Float(0), y: Float(0))
        app.player.panBy(x: Float(-10), y: Float(0))
        app.player.perform(.swipeUp, x: Float(10), y: Float(10))
        app.player.setReading(.rotation, [45, 0, 0])
        app.player.refreshSensors()
        _ = try await app.player.snapshot(width: 1, height: 1)
        let missing: [MacfSensor: MacfSensorProblem] = app.player.missingSensors
        let waysOn: [MacfArmedTrack] = app.player.waysOn
        XCTAssertTrue(missing.isEmpty && waysOn.isEmpty && app.errors.isEmpty && app.player.status?.movie == "halves")

        app.player.setReading(.rotation, [45])
        let error: MacfError = try await app.takeError()
        XCTAssertEqual(error.kind, .argument)
    }

    @MainActor
    func testALinkReachesTheListener() async throws {
        let app: App = try await App.at("gestures")
        try await app.waitForLine("armed 6")
        app.player.fire(app.player.armedTracks[0])
        try await app.waitForLine("link gesture:1 true")
    }

    @MainActor
    func testAStoredPositionOpensThere() async throws {
        let app: App = App()
        for (name, movie, time) in [("playing", "progressive", 1.5), ("stopped", "actions", 0.5), ("ended", "last", 1)] {
            let position: String = try text("stored/positions/\(name).json")
            app.player.load(comic("tour-standard"), position: position)
            XCTAssertEqual(app.player.position, position)
            try await waitFor(name) { app.player.status?.movie == movie && app.player.status?.time == time }
            XCTAssertEqual(app.player.status?.hasEnded, name == "ended")
        }
    }

    @MainActor
    func testErrorsGoToTheListenerAndToTheLog() async throws {
        let (level, sink): (MacfLogLevel, @MainActor (MacfLogLevel, String) -> Void) = (MacfLog.level, MacfLog.sink)
        defer { (MacfLog.level, MacfLog.sink) = (level, sink) }
        XCTAssertEqual(level, .warning)
        let app: App = App()
        MacfLog.level = .error
        MacfLog.sink = { level, text in app.lines.append("log \(level) \(text)") }

        app.player.load(comic("damaged"))
        let image: MacfImage = try await app.player.snapshot(width: 40, height: 20)
        XCTAssertEqual(image.pixel(10, 10), blue)
        try await app.waitForLine("failed red true")

        app.player.load(.asset("absent"))
        let error: MacfError = try await app.takeError()
        let localized: any LocalizedError = error
        XCTAssertTrue(error.kind == .io && error.message.contains("absent") && localized.errorDescription == error.message)
        XCTAssertEqual(app.lines.filter { $0.hasPrefix("log ") }, ["log error \(error.message)"])
    }

    @MainActor
    func testARemovedListenerHearsNothingAndAClosedPlayerDoesNothing() async throws {
        let app: App = App()
        app.player.removeListener(app)
        app.player.load(comic("api"))
        try await app.assertShowsHalves()
        XCTAssertEqual(app.lines, [])
        app.player.close()
        let image: MacfImage? = try? await app.player.snapshot(width: 1, height: 1)
        XCTAssertNil(image)
    }

    /// A method that left the protocol would leave an app's own one uncalled, and compile all the same.
    @MainActor
    func testEachMethodOfAListenerIsARequirementWithADefault() async throws {
        final class Silent: MacfListener {}
        let app: App = try await App.at("halves")
        app.player.goToMovie("absent")
        let error: MacfError = try await app.takeError()
        try await waitFor("the stage") { app.player.stage != nil }
        let (info, stage): (MacfInfo, MacfStage) = (try XCTUnwrap(app.player.info), try XCTUnwrap(app.player.stage))
        app.lines = []
        for listener in [Silent(), app] as [any MacfListener] {
            listener.onOpened(info)
            listener.onFirstFrame()
            listener.onBuffering(true)
            listener.onProgress(received: 1, total: nil)
            listener.onChanged()
            listener.onMovie("a")
            listener.onStage(stage)
            listener.onMarker("a")
            XCTAssertEqual(listener.onLink("a", byGesture: true), listener === app)
            listener.onSound("a", isPlaying: true)
            listener.onArmedTracks([])
            listener.onMissingSensors([.light: .absent])
            listener.onEnded()
            listener.onResourceFailed("a", reason: "b")
            listener.onError(error)
        }
        XCTAssertEqual([app.lines.count, app.errors.count], [14, 1])
    }
}
