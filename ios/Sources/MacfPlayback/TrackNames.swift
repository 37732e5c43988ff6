import Foundation
import MacfCore

/// The package's few texts. An app translates them in a table `Macf` of its own, with the English as keys.
package enum Wording {
    package static var goOn: String { translated("Go on without the sensor") }

    private static let gestures: [MacfGesture: String] = [
        .swipeLeft: "Swipe left", .swipeRight: "Swipe right", .swipeDown: "Swipe down", .swipeUp: "Swipe up",
        .longPress: "Press and hold", .tap: "Tap",
    ]
    private static let sensors: [MacfSensor: String] = [
        .light: "Change the light", .rotation: "Tilt the phone", .direction: "Face the right way",
        .location: "Go to the place", .airPressure: "Change the air pressure", .temperature: "Change the temperature",
        .acceleration: "Shake the phone", .angularAcceleration: "Twist the phone",
    ]

    /// What to call each track on a button, so that no two read alike.
    package static func names(of tracks: [MacfArmedTrack]) -> [String] {
        let names: [String] = tracks.map { track in
            let cause: String? = track.sensor.map { sensors[$0] } ?? gestures[track.gestures.last ?? .tap]
            return [cause.map(translated), track.text].compactMap { $0 }.joined(separator: ": ")
        }
        let counts: [String: Int] = Dictionary(names.map { ($0, 1) }, uniquingKeysWith: +)
        var seen: [String: Int] = [:]
        return names.map { name in
            seen[name, default: 0] += 1
            return counts[name] == 1 ? name : "\(name) (\(seen[name, default: 0]))"
        }
    }

    private static func translated(_ english: String) -> String {
        Bundle.main.localizedString(forKey: english, value: english, table: "Macf")
    }
}
