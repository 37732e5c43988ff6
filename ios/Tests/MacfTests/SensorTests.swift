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

    private func sample(_ raw: Row.Raw) throws -> SensorSample {
        let v = raw.values + [0, 0, 0]
        let samples: [String: SensorSample] = [
            "attitude": .attitude(x: v[0], y: v[1], z: v[2], w: v[3]),
            "userAcceleration": .userAcceleration(x: v[0], y: v[1], z: v[2]),
            "rotationRate": .rotationRate(x: v[0], y: v[1], z: v[2]),
            "heading": .heading(degrees: v[0], accuracy: v[1]),
            "pressure": .pressure(kilopascals: v[0]),
            "location": .location(latitude: v[0], longitude: v[1], accuracy: v[2]),
        ]
        return try XCTUnwrap(samples[raw.sample])
    }

    @MainActor func testEachPoseCausesTheSameEventsAsOnAndroid() async throws {
        let table = try Data(contentsOf: checkout.appendingPathComponent("tests/poses/poses.json"))
        let rows = try JSONDecoder().decode([Row].self, from: table)
        XCTAssertGreaterThanOrEqual(rows.count, 50)
        let fixture = try await PlayerFixture.of("poses")
        for row in rows {
            try await fixture.go(to: "rest")
            XCTAssertEqual(fixture.services, [])
            fixture.now += 10_000_000_000
            fixture.driver.environment.rotation = NativeDisplayRotation(interfaceOrientation: row.interfaceOrientation)
            try await fixture.go(to: row.movie)
            XCTAssertEqual(fixture.services.count, 1, row.name)
            let start = fixture.now
            for raw in row.ios {
                fixture.now = start + Int64(raw.at * 1e9)
                fixture.driver.receive(try sample(raw), at: fixture.now)
            }
            let links = try await fixture.takeLinks()
            XCTAssertEqual(links, row.events, row.name)
        }
    }

    func testUnitsSignsAndUselessSamples() {
        let pushed = SensorSample.userAcceleration(x: -1, y: 0, z: 2).reading
        XCTAssertEqual(pushed, .acceleration(x: 9.80665, y: 0, z: -19.6133, includesGravity: false))
        XCTAssertEqual(SensorSample.brightness(0.5).reading, .light(lux: 99))
        XCTAssertNil(SensorSample.heading(degrees: 0, accuracy: -1).reading)
        XCTAssertNil(SensorSample.location(latitude: 0, longitude: 0, accuracy: -1).reading)
    }

    @MainActor func testLightAndTemperatureAreMissingUntilTheAppFeedsThem() async throws {
        let fixture = try await PlayerFixture.of("actions", "fork")
        XCTAssertEqual(fixture.player.missingSensors, [.light: .absent, .temperature: .absent])
        XCTAssertEqual(fixture.player.waysOn.map(\.sensor), [.light, .temperature])
        fixture.player.ambientLux = 500
        XCTAssertEqual(fixture.player.waysOn.map(\.sensor), [.temperature])
        fixture.player.ambientCelsius = 2
        try await fixture.until { fixture.player.status?.movie == "door" }
        // What was fed counts again when a later movie asks.
        fixture.movies = []
        fixture.player.goToMovie("fork")
        try await fixture.until { fixture.movies == ["fork", "door"] }
    }

    @MainActor func testBrightnessStandsInForLightOnlyWhenAsked() async throws {
        let fixture = try await PlayerFixture.of("actions", "dark")
        XCTAssertEqual(fixture.services, [])
        fixture.player.usesBrightnessAsLight = true
        XCTAssertEqual(fixture.services, [.brightness])
        XCTAssertEqual(fixture.player.missingSensors, [:])
        // The track wants 12 or less, which is a brightness of 0.15.
        fixture.driver.receive(.brightness(0.16), at: fixture.now)
        try await fixture.settle()
        XCTAssertEqual(fixture.player.status?.movie, "dark")
        fixture.driver.receive(.brightness(0.14), at: fixture.now)
        try await fixture.until { fixture.player.status?.movie == "plain" && fixture.services.isEmpty }
    }

    @MainActor func testLocationRunsOnlyWithPermissionAndWhileTimePasses() async throws {
        let fixture = try await PlayerFixture.of("actions", "journey") { $0.capabilities.mayLocate = false }
        XCTAssertEqual(fixture.player.missingSensors, [.location: .notPermitted])
        XCTAssertEqual(fixture.services, [])
        fixture.capabilities.mayLocate = true
        fixture.player.refreshSensors()
        XCTAssertEqual(fixture.services, [.location])
        fixture.player.pause()
        try await fixture.until { fixture.services.isEmpty }
        fixture.player.play()
        try await fixture.until { fixture.services == [.location] }
        fixture.driver.connect(nil)
        XCTAssertEqual(fixture.services, [])
        XCTAssertEqual(fixture.errors, [])
    }

    @MainActor func testAMissingUsageStringIsOneErrorAndTheAltimeterStaysOff() async throws {
        let fixture = try await PlayerFixture.of("poses", "pressure") { $0.capabilities.usageStrings = [] }
        fixture.player.refreshSensors()
        XCTAssertEqual(fixture.errors.map(\.kind), [.setup])
        XCTAssertTrue(fixture.errors[0].message.contains("NSMotionUsageDescription"))
        XCTAssertEqual(fixture.player.missingSensors, [.airPressure: .notPermitted])
        XCTAssertEqual(fixture.services, [])
    }

    func testARefusedBarometerAndAnAbsentCompassLeaveMotionOn() {
        let capabilities = SensorCapabilities(
            services: [.deviceMotion, .altimeter], mayLocate: false, isMotionRefused: true,
            usageStrings: [SensorPlan.motionKey])
        let needed: [MacfSensor] = [.rotation, .acceleration, .direction, .airPressure]
        let plan = SensorPlan(needed: needed, capabilities: capabilities, usesBrightnessAsLight: false)
        XCTAssertEqual(plan.services, [.deviceMotion])
        XCTAssertEqual(plan.missing, [.direction: .absent, .airPressure: .notPermitted])
    }
}
