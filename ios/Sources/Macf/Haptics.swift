#if canImport(UIKit)
    import AudioToolbox
    import CoreHaptics
    import MacfPlayback
    import UIKit

    /// Vibrates with Core Haptics, or else with impacts and the system's one vibration.
    @MainActor
    final class Haptics {
        private var engine: CHHapticEngine?
        private var player: (any CHHapticPatternPlayer)?
        private var fallback: Task<Void, Never>?

        /// `nil` only stops the last one.
        func play(_ pattern: HapticPattern?) {
            try? player?.stop(atTime: CHHapticTimeImmediate)
            fallback?.cancel()
            (player, fallback) = (nil, nil)
            guard let pattern else { return }
            if CHHapticEngine.capabilitiesForHardware().supportsHaptics, (try? start(pattern.pulses)) != nil { return }
            // An engine that has failed, as after a reset of the haptic server, is made afresh.
            engine = nil
            fallback = Task { await Self.knock(pattern.fallback) }
        }

        private func start(_ pulses: [NativePulse]) throws {
            let engine: CHHapticEngine = try self.engine ?? CHHapticEngine()
            if self.engine == nil { (engine.playsHapticsOnly, engine.isAutoShutdownEnabled) = (true, true) }
            self.engine = engine
            let feel: [CHHapticEventParameter] = [
                CHHapticEventParameter(parameterID: .hapticIntensity, value: 1),
                CHHapticEventParameter(parameterID: .hapticSharpness, value: 0.4),
            ]
            let events: [CHHapticEvent] = pulses.map {
                CHHapticEvent(
                    eventType: .hapticContinuous, parameters: feel, relativeTime: $0.start, duration: $0.seconds)
            }
            try engine.start()
            player = try engine.makePlayer(with: CHHapticPattern(events: events, parameters: []))
            try player?.start(atTime: CHHapticTimeImmediate)
        }

        private static func knock(_ knocks: [HapticPattern.Knock]) async {
            var reached: Double = 0
            for knock in knocks {
                switch knock {
                case .tap(let time), .buzz(let time):
                    try? await Task.sleep(nanoseconds: UInt64(max(time - reached, 0) * 1e9))
                    reached = time
                }
                if Task.isCancelled { return }
                switch knock {
                case .tap: UIImpactFeedbackGenerator(style: .heavy).impactOccurred()
                case .buzz: AudioServicesPlaySystemSound(kSystemSoundID_Vibrate)
                }
            }
        }
    }
#endif
