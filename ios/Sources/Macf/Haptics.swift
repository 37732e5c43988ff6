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
            player = nil
            fallback = nil
            guard let pattern else { return }
            if CHHapticEngine.capabilitiesForHardware().supportsHaptics {
                do {
                    return try start(pattern.pulses)
                } catch {
                    // An engine that has failed, as after a reset of the haptic server, is made afresh.
                    engine = nil
                }
            }
            fallback = Task { await Self.playFallback(pattern.fallback) }
        }

        private func start(_ pulses: [NativePulse]) throws {
            let engine: CHHapticEngine = try self.engine ?? CHHapticEngine()
            if self.engine == nil {
                engine.playsHapticsOnly = true
                engine.isAutoShutdownEnabled = true
            }
            self.engine = engine
            let parameters: [CHHapticEventParameter] = [
                CHHapticEventParameter(parameterID: .hapticIntensity, value: 1),
                CHHapticEventParameter(parameterID: .hapticSharpness, value: 0.4),
            ]
            let events: [CHHapticEvent] = pulses.map {
                CHHapticEvent(
                    eventType: .hapticContinuous, parameters: parameters, relativeTime: $0.start, duration: $0.seconds)
            }
            try engine.start()
            player = try engine.makePlayer(with: CHHapticPattern(events: events, parameters: []))
            try player?.start(atTime: CHHapticTimeImmediate)
        }

        private static func playFallback(_ pulses: [HapticPattern.FallbackPulse]) async {
            var elapsed: Double = 0
            for pulse in pulses {
                switch pulse {
                case .tap(let time), .buzz(let time):
                    try? await Task.sleep(nanoseconds: UInt64(max(time - elapsed, 0) * 1e9))
                    elapsed = time
                }
                if Task.isCancelled { return }
                switch pulse {
                case .tap: UIImpactFeedbackGenerator(style: .heavy).impactOccurred()
                case .buzz: AudioServicesPlaySystemSound(kSystemSoundID_Vibrate)
                }
            }
        }
    }
#endif
