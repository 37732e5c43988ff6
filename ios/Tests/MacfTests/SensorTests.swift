import Foundation
import MacfPlayback
import XCTest

final class SensorTests: XCTestCase, @unchecked Sendable {
    private struct Row: Decodable {
        struct Raw: Decodable {
            let at: Double
            let sample: String
            let values: [Double]
        }

        let name: String
        let movie: String
        let interfaceOrientation: Int
        let ios: [Raw]
        let events: [String]
    }

    private func sample(_ raw: Row.Raw) throws -> Sample {
        let v = raw.values + [0, 0, 0]
        let samples: [String: Sample] = [
            "attitude": .attitude(x: v[0], y: v[1], z: v[2], w: v[3]),
            "userAcceleration": .userAcceleration(x: v[0], y: v[1], z: v[2]),
            "rotationRate": .rotationRate(x: v[0], y: v[1], z: v[2]),
            "heading": .heading(degrees: v[0], accuracy: v[1]),
            "pressure": .pressure(kilopascals: v[0]),
            "location": .location(latitude: v[0], longitude: v[1], accuracy: v[2]),
        ]
        return try XCTUnwrap(samples[raw.sample])
    }

    @MainActor func testEachPoseGivesTheEventsThatItGivesOnAndroid() async throws {
        let table = try Data(contentsOf: checkout.appendingPathComponent("tests/poses/poses.json"))
        let rows = try JSONDecoder().decode([Row].self, from: table)
        XCTAssertGreaterThanOrEqual(rows.count, 50)
        let reader = try await Reader.of("poses")
        for row in rows {
            try await reader.go(to: "rest")
            XCTAssertEqual(reader.services, [])
            reader.now += 10_000_000_000
            reader.driver.surroundings.rotation = NativeDisplayRotation(interfaceOrientation: row.interfaceOrientation)
            try await reader.go(to: row.movie)
            XCTAssertEqual(reader.services.count, 1, row.name)
            let start = reader.now
            for raw in row.ios {
                reader.now = start + Int64(raw.at * 1e9)
                reader.driver.take(try sample(raw), at: reader.now)
            }
            let links = try await reader.takeLinks()
            XCTAssertEqual(links, row.events, row.name)
        }
    }

    func testUnitsSignsAndUselessSamples() {
        let pushed = Sample.userAcceleration(x: -1, y: 0, z: 2).reading
        XCTAssertEqual(pushed, .acceleration(x: 9.80665, y: 0, z: -19.6133, includesGravity: false))
        XCTAssertEqual(Sample.brightness(0.5).reading, .light(lux: 99))
        XCTAssertNil(Sample.heading(degrees: 0, accuracy: -1).reading)
        XCTAssertNil(Sample.location(latitude: 0, longitude: 0, accuracy: -1).reading)
    }

    @MainActor func testLightAndTemperatureAreMissingUntilTheAppFeedsThem() async throws {
        let reader = try await Reader.of("actions", "fork")
        XCTAssertEqual(reader.player.missingSensors, [.light: .absent, .temperature: .absent])
        XCTAssertEqual(reader.player.waysOn.map(\.sensor), [.light, .temperature])
        reader.player.ambientLux = 500
        XCTAssertEqual(reader.player.waysOn.map(\.sensor), [.temperature])
        reader.player.ambientCelsius = 2
        try await reader.until { reader.player.status?.movie == "door" }
        // What was fed counts again when a later movie asks.
        reader.movies = []
        reader.player.goToMovie("fork")
        try await reader.until { reader.movies == ["fork", "door"] }
    }

    @MainActor func testBrightnessStandsInForLightOnlyWhenAsked() async throws {
        let reader = try await Reader.of("actions", "dark")
        XCTAssertEqual(reader.services, [])
        reader.player.usesBrightnessAsLight = true
        XCTAssertEqual(reader.services, [.brightness])
        XCTAssertEqual(reader.player.missingSensors, [:])
        // The track wants 12 or less, which is a brightness of 0.15.
        reader.driver.take(.brightness(0.16), at: reader.now)
        try await reader.settle()
        XCTAssertEqual(reader.player.status?.movie, "dark")
        reader.driver.take(.brightness(0.14), at: reader.now)
        try await reader.until { reader.player.status?.movie == "plain" && reader.services.isEmpty }
    }

    @MainActor func testLocationRunsOnlyWithPermissionAndWhileTimePasses() async throws {
        let reader = try await Reader.of("actions", "journey") { $0.abilities.mayLocate = false }
        XCTAssertEqual(reader.player.missingSensors, [.location: .notPermitted])
        XCTAssertEqual(reader.services, [])
        reader.abilities.mayLocate = true
        reader.player.refreshSensors()
        XCTAssertEqual(reader.services, [.location])
        reader.player.pause()
        try await reader.until { reader.services.isEmpty }
        reader.player.play()
        try await reader.until { reader.services == [.location] }
        reader.driver.connect(nil)
        XCTAssertEqual(reader.services, [])
        XCTAssertEqual(reader.errors, [])
    }

    @MainActor func testALackingUsageStringIsOneErrorAndTheAltimeterStaysOff() async throws {
        let reader = try await Reader.of("poses", "pressure") { $0.abilities.usageStrings = [] }
        reader.player.refreshSensors()
        XCTAssertEqual(reader.errors.map(\.kind), [.setup])
        XCTAssertTrue(reader.errors[0].message.contains("NSMotionUsageDescription"))
        XCTAssertEqual(reader.player.missingSensors, [.airPressure: .notPermitted])
        XCTAssertEqual(reader.services, [])
    }

    func testARefusedBarometerAndAnAbsentCompassLeaveMotionOn() {
        let abilities = Abilities(
            services: [.deviceMotion, .altimeter], mayLocate: false, isMotionRefused: true,
            usageStrings: [SensorPlan.motionKey])
        let needed: [MacfSensor] = [.rotation, .acceleration, .direction, .airPressure]
        let plan = SensorPlan(needed: needed, abilities: abilities, usesBrightnessAsLight: false)
        XCTAssertEqual(plan.services, [.deviceMotion])
        XCTAssertEqual(plan.missing, [.direction: .absent, .airPressure: .notPermitted])
    }
}
