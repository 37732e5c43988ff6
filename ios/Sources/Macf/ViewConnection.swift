#if canImport(UIKit)
    import MacfPlayback
    import UIKit

    /// Joins a view, with the hardware around it, to a player while the view is in a window.
    @MainActor
    final class ViewConnection: Platform {
        private weak var view: MacfView?
        private weak var player: MacfPlayer?
        private let touches: TouchRecognizer = TouchRecognizer()
        private let haptics: Haptics = Haptics()
        private let audio: AudioSession = AudioSession()
        private let sensors: DeviceSensors = DeviceSensors()
        private let surface: MetalSurface = MetalSurface()
        private let overlay: ControlsOverlay
        private let observers: NotificationObservers = NotificationObservers()
        private var scrollObservers: [NSKeyValueObservation] = []
        /// Which of the player's loads the layer showed when the view left its window.
        private var shownGeneration: Int?

        /// Another view may have taken the player.
        private var driver: Driver? { player.flatMap { $0.driver.platform === self ? $0.driver : nil } }

        private var scrollViews: [UIScrollView] {
            guard let view else { return [] }
            return sequence(first: view as UIView, next: { $0.superview }).compactMap { $0 as? UIScrollView }
        }

        private var rotation: NativeDisplayRotation {
            NativeDisplayRotation(interfaceOrientation: view?.window?.windowScene?.interfaceOrientation.rawValue ?? 0)
        }

        init(view: MacfView) {
            self.view = view
            overlay = ControlsOverlay(view: view)
            view.isMultipleTouchEnabled = true
            view.addGestureRecognizer(touches)
            touches.hasComic = { [weak self] in self?.driver != nil && self?.player?.source != nil }
            touches.send = { [weak self] command in self?.driver?.send(command) }
            surface.onRefresh = { [weak self, weak surface] time in
                // The run loop keeps a link that has outlived its player.
                if let driver = self?.driver {
                    driver.refresh(at: time)
                } else {
                    surface?.setRefreshing(false, on: nil)
                }
            }
            audio.onInterruption = { [weak self] hasBegun in self?.driver?.isInterrupted = hasBegun }
            sensors.onChange = { [weak self] in self?.driver?.refreshSensors() }
            sensors.onSample = { [weak self] sample, seconds in
                guard let self, let driver else { return }
                // A rotation of the interface by 180 degrees causes no layout, and only the sensors care.
                if rotation != sensors.rotation { updateEnvironment() }
                driver.receive(sample, at: seconds.map { Int64($0 * 1e9) } ?? driver.now)
            }
            let changes: [Notification.Name] = [
                UIScene.didEnterBackgroundNotification, UIScene.willEnterForegroundNotification,
                UIScene.didActivateNotification, UIAccessibility.reduceMotionStatusDidChangeNotification,
            ]
            for name in changes { observers.add(name) { [weak self] in self?.updateEnvironmentSoon() } }
        }

        func connect(_ player: MacfPlayer) {
            disconnect()
            self.player = player
            player.driver.connect(self)
            // A cell that waits to be reused gets its next comic while it is in no window.
            if shownGeneration == player.driver.generation { surface.forgetPlayer() } else { surface.clear() }
            scrollObservers = scrollViews.map { scrollView in
                scrollView.layer.observe(\.bounds) { @Sendable [weak self] _, _ in
                    MainActor.assumeIsolated { self?.updateEnvironmentSoon() }
                }
            }
            updateEnvironment()
            updateEnvironmentSoon()
            updateControls()
        }

        func disconnect() {
            shownGeneration = driver?.generation ?? shownGeneration
            driver?.connect(nil)
            player = nil
            scrollObservers = []
            touches.resolve(.unused)
            surface.setRefreshing(false, on: nil)
        }

        /// Tells the player what can be seen of the view now.
        func updateEnvironment() {
            guard let view, let driver, let window = view.window else { return }
            let isInFront: Bool = window.windowScene?.activationState != .background
            // Only scrolling tells when a view comes back, so nothing else may count as moving it out of sight.
            let isInSight: Bool = scrollViews.allSatisfy { ancestor in
                !ancestor.clipsToBounds || ancestor.bounds.intersects(view.convert(view.bounds, to: ancestor))
            }
            let scale: CGFloat = window.screen.nativeScale
            touches.scale = scale
            sensors.rotation = rotation
            sensors.screen = window.screen
            surface.fill(view, scale: scale, for: driver)
            driver.environment = ViewEnvironment(
                isVisible: isInFront && !view.isHidden && isInSight,
                reducesMotion: UIAccessibility.isReduceMotionEnabled,
                scale: Float(scale), rotation: rotation)
        }

        /// A scene's state changes after its notification, and a list places its cells after it has scrolled.
        private func updateEnvironmentSoon() {
            Task { [weak self] in
                for scrollView in self?.scrollViews ?? [] { scrollView.layoutIfNeeded() }
                self?.updateEnvironment()
            }
        }

        var capabilities: SensorCapabilities { sensors.capabilities }

        func setRefreshing(_ isOn: Bool) {
            surface.setRefreshing(isOn, on: view?.window?.screen)
        }

        func setSensorServices(_ services: Set<SensorService>) { sensors.setSensorServices(services) }

        func vibrate(_ pattern: HapticPattern?) { haptics.play(pattern) }

        func setAudio(_ policy: MacfAudioPolicy, isAudible: Bool) { audio.set(policy, isAudible: isAudible) }

        func open(_ url: URL) { UIApplication.shared.open(url) }

        func handleTouchResult(_ usage: NativeTouchUse, serial: Int64) {
            if serial >= touches.firstSerial { touches.resolve(usage) }
        }

        func clear() {
            touches.resolve(.unused)
            surface.clear()
            updateEnvironment()
        }

        func updateControls() {
            guard let view else { return }
            overlay.update(from: view.player, showsFallbackButton: view.showsWayOn, scale: touches.scale)
        }
    }
#endif
