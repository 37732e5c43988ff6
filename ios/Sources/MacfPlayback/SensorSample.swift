import Foundation
import MacfCore

/// A reading just as an Apple framework delivers it. Device axes are x to the right, y up, and z out of the screen.
package enum SensorSample: Equatable, Sendable {
    /// `CMAttitude.quaternion`, in a reference frame whose z is up.
    case attitude(x: Double, y: Double, z: Double, w: Double)
    /// `CMDeviceMotion.userAcceleration`: in g, and negative in the direction in which the phone speeds up.
    case userAcceleration(x: Double, y: Double, z: Double)
    /// `CMDeviceMotion.rotationRate`, in rad/s.
    case rotationRate(x: Double, y: Double, z: Double)
    /// `CLHeading.magneticHeading` for the top of the picture. A negative accuracy says that it is of no use.
    case heading(degrees: Double, accuracy: Double)
    /// `CLLocation`. A negative accuracy says that it is of no use.
    case location(latitude: Double, longitude: Double, accuracy: Double)
    /// `CMAltitudeData.pressure`.
    case pressure(kilopascals: Double)
    /// `UIScreen.brightness`, from 0 to 1.
    case brightness(Double)

    private static let gravity: Double = 9.80665

    /// The sensor that it serves.
    var sensor: MacfSensor {
        switch self {
        case .attitude: .rotation
        case .userAcceleration: .acceleration
        case .rotationRate: .angularAcceleration
        case .heading: .direction
        case .location: .location
        case .pressure: .airPressure
        case .brightness: .light
        }
    }

    /// The same in the core's units and signs.
    package var reading: NativeReading? {
        switch self {
        case .attitude(let x, let y, let z, let w):
            .attitude(x: x, y: y, z: z, w: w, hasNorth: false)
        case .userAcceleration(let x, let y, let z):
            .acceleration(x: -x * Self.gravity, y: -y * Self.gravity, z: -z * Self.gravity, includesGravity: false)
        case .rotationRate(let x, let y, let z):
            .rotationRate(x: x, y: y, z: z)
        case .heading(let degrees, let accuracy):
            accuracy < 0 ? nil : .heading(radians: degrees * .pi / 180)
        case .location(let latitude, let longitude, let accuracy):
            accuracy < 0 ? nil : .location(longitude: longitude, latitude: latitude)
        case .pressure(let kilopascals):
            .pressure(hectopascals: kilopascals * 10)
        case .brightness(let brightness):
            // The comic's level is then 80 times the brightness: from darkness to 10,000 lux of daylight.
            .light(lux: pow(10, 4 * brightness) - 1)
        }
    }
}

extension NativeDisplayRotation {
    /// From the raw value of a `UIInterfaceOrientation`. Its `landscapeRight` (3) is a device rotated to the left.
    package init(interfaceOrientation: Int) {
        switch interfaceOrientation {
        case 2: self = .upsideDown
        case 3: self = .turnedLeft
        case 4: self = .turnedRight
        default: self = .upright
        }
    }
}
