import MacfCore

/// Why a sensor can't be read.
public enum MacfSensorProblem: Sendable {
    /// The device has none, or iOS gives apps none.
    case absent
    /// The app lacks the permission or its usage string, or the reader has turned the service off.
    case notPermitted
}

/// Something that can be turned on.
package enum SensorService: Sendable {
    case deviceMotion, heading, location, altimeter, brightness
}

/// What the device has, and what the app may use.
package struct SensorCapabilities: Sendable {
    package var services: Set<SensorService>
    package var mayLocate: Bool
    /// Until the reader has decided, starting the altimeter asks.
    package var isMotionRefused: Bool
    /// The keys of Info.plist.
    package var usageStrings: Set<String>

    package init(services: Set<SensorService>, mayLocate: Bool, isMotionRefused: Bool, usageStrings: Set<String>) {
        self.services = services
        self.mayLocate = mayLocate
        self.isMotionRefused = isMotionRefused
        self.usageStrings = usageStrings
    }
}

/// Which services to run for the sensors that a comic needs, and which of those sensors it can't have.
package struct SensorPlan: Equatable {
    package static let motionKey: String = "NSMotionUsageDescription"
    package static let locationKey: String = "NSLocationWhenInUseUsageDescription"

    package private(set) var services: Set<SensorService> = []
    package private(set) var missing: [MacfSensor: MacfSensorProblem] = [:]
    package private(set) var missingUsageStrings: Set<String> = []

    init() {}

    /// `needed` leaves out the sensors whose values the app feeds.
    package init(needed: [MacfSensor], capabilities: SensorCapabilities, usesBrightnessAsLight: Bool) {
        for sensor in needed {
            let service: SensorService? = Self.service(for: sensor, usesBrightnessAsLight: usesBrightnessAsLight)
            guard let service, capabilities.services.contains(service) else {
                missing[sensor] = .absent
                continue
            }
            let key: String? = [.altimeter: Self.motionKey, .location: Self.locationKey][service]
            // iOS ends an app that starts the altimeter without its string.
            if let key, !capabilities.usageStrings.contains(key) {
                missingUsageStrings.insert(key)
                missing[sensor] = .notPermitted
            } else if (service == .location && !capabilities.mayLocate)
                || (service == .altimeter && capabilities.isMotionRefused)
            {
                missing[sensor] = .notPermitted
            } else {
                services.insert(service)
            }
        }
    }

    private static func service(for sensor: MacfSensor, usesBrightnessAsLight: Bool) -> SensorService? {
        switch sensor {
        case .rotation, .acceleration, .angularAcceleration: .deviceMotion
        case .direction: .heading
        case .location: .location
        case .airPressure: .altimeter
        case .light: usesBrightnessAsLight ? .brightness : nil
        case .temperature: nil
        }
    }
}
