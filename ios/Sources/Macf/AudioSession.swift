#if canImport(UIKit)
    import AVFoundation
    import MacfPlayback

    /// One view's use of the app's audio session.
    @MainActor
    final class AudioSession {
        private typealias Configuration = (AVAudioSession.Category, AVAudioSession.Mode, AVAudioSession.CategoryOptions)

        /// Called when a call or an alarm takes the sound device, and when it returns it.
        var onInterruption: @MainActor (_ hasBegun: Bool) -> Void = { _ in }

        /// A session can't be deactivated until the core has closed the device, so this waits a little longer.
        private static let lingerNanoseconds: UInt64 = UInt64(coreDefaults.soundDeviceLingerNanoseconds) + 500_000_000
        private static var holders: Int = 0
        /// Activating a session blocks, so it isn't done on the main thread.
        private static let queue: DispatchQueue = DispatchQueue(label: "macf.audio-session")
        /// What the app had set before the first holder. Only the queue touches it.
        private nonisolated(unsafe) static var appConfiguration: Configuration?

        private let observers: NotificationObservers = NotificationObservers()
        private var held: MacfAudioPolicy?

        init() {
            let name: Notification.Name = AVAudioSession.interruptionNotification
            // Only a beginning has a reason. iOS 15 tells of a past suspension as one, which never ends.
            observers.add(name, numberAt: AVAudioSessionInterruptionReasonKey) { [weak self] reason in
                guard let reason, reason != AVAudioSession.InterruptionReason.appWasSuspended.rawValue else { return }
                self?.onInterruption(true)
            }
            observers.add(name, numberAt: AVAudioSessionInterruptionTypeKey) { [weak self] type in
                if type == AVAudioSession.InterruptionType.ended.rawValue { self?.onInterruption(false) }
            }
        }

        func set(_ policy: MacfAudioPolicy, isAudible: Bool) {
            // iOS's default would stop the reader's music at the first sound. A category of the app's own stays.
            if policy != .unmanaged && AVAudioSession.sharedInstance().category == .soloAmbient {
                Self.attempt { try $0.setCategory(.ambient) }
            }
            let wanted: MacfAudioPolicy? = isAudible && (policy == .duck || policy == .interrupt) ? policy : nil
            guard wanted != held else { return }
            if held != nil { Self.release() }
            held = wanted
            guard let wanted else { return }
            Self.holders += 1
            Self.queue.async {
                Self.attempt { session in
                    Self.appConfiguration =
                        Self.appConfiguration ?? (session.category, session.mode, session.categoryOptions)
                    try session.setCategory(.playback, mode: .default, options: wanted == .duck ? [.duckOthers] : [])
                    try session.setActive(true)
                }
            }
        }

        private static func release() {
            Task {
                try? await Task.sleep(nanoseconds: lingerNanoseconds)
                holders -= 1
                if holders == 0 { queue.async { restoreConfiguration() } }
            }
        }

        private nonisolated static func restoreConfiguration() {
            guard let (category, mode, options) = appConfiguration else { return }
            appConfiguration = nil
            attempt { try $0.setActive(false, options: .notifyOthersOnDeactivation) }
            attempt { try $0.setCategory(category, mode: mode, options: options) }
        }

        private nonisolated static func attempt(_ change: (AVAudioSession) throws -> Void) {
            do {
                try change(AVAudioSession.sharedInstance())
            } catch {
                let text: String = "the audio session can't be set up: \(error.localizedDescription)"
                Task { @MainActor in MacfLog.write(.warning, text) }
            }
        }
    }
#endif
