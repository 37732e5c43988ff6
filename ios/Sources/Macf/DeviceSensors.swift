#if canImport(UIKit)
    import CoreLocation
    import CoreMotion
    import MacfPlayback
    import UIKit

    /// Core Motion, Core Location and the screen's brightness. It never asks for location: that is the app's to do.
    @MainActor
    final class DeviceSensors: NSObject, CLLocationManagerDelegate {
        /// Takes a sample, with its time in seconds of uptime if it has one.
        var onSample: @MainActor (SensorSample, TimeInterval?) -> Void = { _, _ in }
        /// The ``capabilities`` may have changed.
        var onChange: @MainActor () -> Void = {}
        weak var screen: UIScreen?
        var rotation: NativeDisplayRotation = .upright {
            didSet { if rotation != oldValue && running.contains(.heading) { orientHeading() } }
        }

        private var running: Set<SensorService> = []
        private var brightness: NotificationObservers?
        private lazy var motion: CMMotionManager = CMMotionManager()
        private lazy var altimeter: CMAltimeter = CMAltimeter()
        private lazy var locations: CLLocationManager = {
            let manager: CLLocationManager = CLLocationManager()
            manager.delegate = self
            manager.desiredAccuracy = kCLLocationAccuracyNearestTenMeters
            // iOS would pause for a reader who sits still, and not start again by itself.
            manager.pausesLocationUpdatesAutomatically = false
            return manager
        }()

        var capabilities: SensorCapabilities {
            let present: [SensorService: Bool] = [
                .deviceMotion: motion.isDeviceMotionAvailable, .heading: CLLocationManager.headingAvailable(),
                .altimeter: CMAltimeter.isRelativeAltitudeAvailable(), .location: true, .brightness: true,
            ]
            let location: CLAuthorizationStatus = locations.authorizationStatus
            let mayLocate: Bool = location == .authorizedWhenInUse || location == .authorizedAlways
            let fitness: CMAuthorizationStatus = CMAltimeter.authorizationStatus()
            let keys: [String] = [SensorPlan.motionKey, SensorPlan.locationKey]
            return SensorCapabilities(
                services: Set(present.filter(\.value).keys), mayLocate: mayLocate,
                isMotionRefused: fitness == .denied || fitness == .restricted,
                usageStrings: Set(keys.filter { Bundle.main.object(forInfoDictionaryKey: $0) != nil }))
        }

        func setSensorServices(_ services: Set<SensorService>) {
            let stopped: Set<SensorService> = running.subtracting(services)
            let started: Set<SensorService> = services.subtracting(running)
            running = services
            for service in stopped { stop(service) }
            for service in started { start(service) }
        }

        private func start(_ service: SensorService) {
            switch service {
            case .deviceMotion:
                motion.deviceMotionUpdateInterval = 0.02
                motion.startDeviceMotionUpdates(using: .xArbitraryZVertical, to: .main) {
                    @Sendable [weak self] data, _ in
                    guard let data else { return }
                    let attitude: CMQuaternion = data.attitude.quaternion
                    let acceleration: CMAcceleration = data.userAcceleration
                    let rate: CMRotationRate = data.rotationRate
                    let samples: [SensorSample] = [
                        .attitude(x: attitude.x, y: attitude.y, z: attitude.z, w: attitude.w),
                        .userAcceleration(x: acceleration.x, y: acceleration.y, z: acceleration.z),
                        .rotationRate(x: rate.x, y: rate.y, z: rate.z),
                    ]
                    self?.deliver(samples, at: data.timestamp)
                }
            case .altimeter:
                altimeter.startRelativeAltitudeUpdates(to: .main) { @Sendable [weak self] data, _ in
                    // An error is how a refusal shows.
                    self?.deliver(data.map { [.pressure(kilopascals: $0.pressure.doubleValue)] }, at: data?.timestamp)
                }
            case .heading:
                orientHeading()
                locations.startUpdatingHeading()
            case .location:
                locations.startUpdatingLocation()
            case .brightness:
                brightness = NotificationObservers()
                brightness?.add(UIScreen.brightnessDidChangeNotification) { [weak self] in self?.readBrightness() }
                readBrightness()
            }
        }

        private func stop(_ service: SensorService) {
            switch service {
            case .deviceMotion: motion.stopDeviceMotionUpdates()
            case .altimeter: altimeter.stopRelativeAltitudeUpdates()
            case .heading: locations.stopUpdatingHeading()
            case .location: locations.stopUpdatingLocation()
            case .brightness: brightness = nil
            }
        }

        private func readBrightness() {
            if let screen { onSample(.brightness(Double(screen.brightness)), nil) }
        }

        private func orientHeading() {
            locations.headingOrientation =
                switch rotation {
                case .upright: .portrait
                case .turnedLeft: .landscapeLeft
                case .upsideDown: .portraitUpsideDown
                case .turnedRight: .landscapeRight
                }
        }

        /// Every callback is on the main thread: motion by its queue, and location because its manager was made there.
        private nonisolated func deliver(_ samples: [SensorSample]?, at time: TimeInterval? = nil) {
            MainActor.assumeIsolated {
                guard let samples else { return onChange() }
                for sample in samples { onSample(sample, time) }
            }
        }

        nonisolated func locationManager(_ manager: CLLocationManager, didUpdateHeading heading: CLHeading) {
            deliver([.heading(degrees: heading.magneticHeading, accuracy: heading.headingAccuracy)])
        }

        nonisolated func locationManager(_ manager: CLLocationManager, didUpdateLocations fixes: [CLLocation]) {
            // The first fix may be an old one from elsewhere.
            guard let fix = fixes.last, fix.timestamp.timeIntervalSinceNow > -60 else { return }
            let coordinate: CLLocationCoordinate2D = fix.coordinate
            deliver([
                .location(
                    latitude: coordinate.latitude, longitude: coordinate.longitude, accuracy: fix.horizontalAccuracy)
            ])
        }

        nonisolated func locationManager(_ manager: CLLocationManager, didFailWithError error: any Error) {
            deliver(nil)
        }

        nonisolated func locationManagerDidChangeAuthorization(_ manager: CLLocationManager) {
            deliver(nil)
        }
    }
#endif
