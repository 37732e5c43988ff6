import MacfCore

/// A vibration of the comic, in the forms that iOS can play.
package struct HapticPattern: Equatable, Sendable {
    /// What a device without Core Haptics does at one instant.
    package enum FallbackPulse: Equatable, Sendable {
        /// A short impact.
        case tap(at: Double)
        /// The system's one vibration, whose length is fixed.
        case buzz(at: Double)
    }

    private static let buzzSeconds: Double = 0.4

    /// For Core Haptics, each is one continuous event.
    package let pulses: [NativePulse]

    package init(pulses: [NativePulse]) {
        self.pulses = pulses
    }

    /// A short pulse is a tap, and a long one as many buzzes as come nearest to its length.
    package var fallback: [FallbackPulse] {
        pulses.flatMap { pulse -> [FallbackPulse] in
            let buzzes: Int = Int((pulse.seconds / Self.buzzSeconds).rounded())
            if buzzes == 0 { return [.tap(at: pulse.start)] }
            return (0..<buzzes).map { .buzz(at: pulse.start + Double($0) * Self.buzzSeconds) }
        }
    }
}
