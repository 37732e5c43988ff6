import MacfCore

/// Keeps on the sensors that the comic needs and no others, and stands in for those that iOS lacks.
@MainActor
final class Senses {
    var needed: [MacfSensor] = []
    var usesBrightnessAsLight: Bool = false
    /// The readings that the app feeds.
    var fed: [MacfSensor: NativeReading] = [:]
    private(set) var plan: SensorPlan = SensorPlan()
    private var reportedKeys: Set<String> = []

    /// Brings the screen's services up to date. Gives an error for each usage string that is newly found lacking.
    func update(on screen: (any Screen)?) -> [MacfError] {
        let wanted: [MacfSensor] = needed.filter { fed[$0] == nil }
        // Looking at the abilities makes Apple's managers, so that waits until a comic needs one.
        if let screen, !wanted.isEmpty {
            plan = SensorPlan(needed: wanted, abilities: screen.abilities, usesBrightnessAsLight: usesBrightnessAsLight)
        } else {
            plan = SensorPlan()
        }
        screen?.run(plan.services)
        let fresh: [String] = plan.lackingUsageStrings.subtracting(reportedKeys).sorted()
        reportedKeys.formUnion(fresh)
        return fresh.map { MacfError(.setup, "the comic waits for a sensor that needs \($0) in the app's Info.plist") }
    }

    /// One service gives several kinds of sample, and the core would keep a stale one that it hadn't asked for.
    func accepts(_ sample: Sample) -> Bool {
        needed.contains(sample.sensor) && fed[sample.sensor] == nil
    }
}
