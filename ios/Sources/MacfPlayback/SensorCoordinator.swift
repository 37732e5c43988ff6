import MacfCore

/// Keeps on the sensors that the comic needs and no others, and stands in for those that iOS lacks.
@MainActor
final class SensorCoordinator {
    var needed: [MacfSensor] = []
    var usesBrightnessAsLight: Bool = false
    /// The readings that the app supplies.
    var appReadings: [MacfSensor: NativeReading] = [:]
    private(set) var plan: SensorPlan = SensorPlan()
    private var reportedKeys: Set<String> = []

    /// Brings the sensor services up to date. Returns an error for each usage string that is newly found missing.
    func update(on platform: (any Platform)?) -> [MacfError] {
        let wanted: [MacfSensor] = needed.filter { appReadings[$0] == nil }
        // Looking at the capabilities makes Apple's managers, so that waits until a comic needs one.
        if let platform, !wanted.isEmpty {
            plan = SensorPlan(
                needed: wanted, capabilities: platform.capabilities, usesBrightnessAsLight: usesBrightnessAsLight)
        } else {
            plan = SensorPlan()
        }
        platform?.setSensorServices(plan.services)
        let unreported: [String] = plan.missingUsageStrings.subtracting(reportedKeys).sorted()
        reportedKeys.formUnion(unreported)
        return unreported.map {
            MacfError(.setup, "the comic waits for a sensor that needs \($0) in the app's Info.plist")
        }
    }

    /// One service delivers several kinds of sample, and the core would keep a stale one that it hadn't asked for.
    func accepts(_ sample: SensorSample) -> Bool {
        needed.contains(sample.sensor) && appReadings[sample.sensor] == nil
    }
}
