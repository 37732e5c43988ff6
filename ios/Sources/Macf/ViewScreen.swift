#if canImport(UIKit)
    import MacfPlayback
    import UIKit

    /// Joins a view, with the hardware around it, to a player while the view is in a window.
    @MainActor
    final class ViewScreen: Screen {
        private weak var view: MacfView?
        private weak var connected: MacfPlayer?
        private let touches: TouchRecognizer = TouchRecognizer()
        private let haptics: Haptics = Haptics()
        private let audio: AudioSession = AudioSession()
        private let sensors: Sensors = Sensors()
        private let canvas: Canvas = Canvas()
        private let controls: Controls
        private let observations: Observations = Observations()
        private var scrolls: [NSKeyValueObservation] = []
        /// Which of the player's loads the layer showed when the view left its window.
        private var shown: Int?

        /// Another view may have taken the player.
        private var driver: Driver? { connected.flatMap { $0.driver.screen === self ? $0.driver : nil } }

        private var scrollViews: [UIScrollView] {
            guard let view else { return [] }
            return sequence(first: view as UIView, next: { $0.superview }).compactMap { $0 as? UIScrollView }
        }

        private var rotation: NativeDisplayRotation {
            NativeDisplayRotation(interfaceOrientation: view?.window?.windowScene?.interfaceOrientation.rawValue ?? 0)
        }

        init(view: MacfView) {
            self.view = view
            controls = Controls(view: view)
            view.isMultipleTouchEnabled = true
            view.addGestureRecognizer(touches)
            touches.isHeard = { [weak self] in self?.driver != nil && self?.connected?.source != nil }
            touches.send = { [weak self] command in self?.driver?.send(command) }
            canvas.onRefresh = { [weak self, weak canvas] time in
                // The run loop keeps a link that has outlived its player.
                if let driver = self?.driver { driver.refresh(at: time) } else { canvas?.setRefreshing(false, on: nil) }
            }
            audio.onInterruption = { [weak self] hasBegun in self?.driver?.isInterrupted = hasBegun }
            sensors.onChange = { [weak self] in self?.driver?.refreshSensors() }
            sensors.onSample = { [weak self] sample, seconds in
                guard let self, let driver else { return }
                // A half turn of the interface causes no layout, and only the sensors care.
                if rotation != sensors.rotation { look() }
                driver.take(sample, at: seconds.map { Int64($0 * 1e9) } ?? driver.now)
            }
            let changes: [Notification.Name] = [
                UIScene.didEnterBackgroundNotification, UIScene.willEnterForegroundNotification,
                UIScene.didActivateNotification, UIAccessibility.reduceMotionStatusDidChangeNotification,
            ]
            for name in changes { observations.add(name) { [weak self] in self?.lookSoon() } }
        }

        func connect(_ player: MacfPlayer) {
            disconnect()
            connected = player
            player.driver.connect(self)
            // A cell that waits to be reused gets its next comic while it is in no window.
            if shown == player.driver.generation { canvas.forgetPlayer() } else { canvas.clear() }
            scrolls = scrollViews.map { scrollView in
                scrollView.layer.observe(\.bounds) { @Sendable [weak self] _, _ in
                    MainActor.assumeIsolated { self?.lookSoon() }
                }
            }
            look()
            lookSoon()
            showControls()
        }

        func disconnect() {
            shown = driver?.generation ?? shown
            driver?.connect(nil)
            (connected, scrolls) = (nil, [])
            touches.hear(.unused)
            canvas.setRefreshing(false, on: nil)
        }

        /// Tells the player what can be seen of the view now.
        func look() {
            guard let view, let driver, let window = view.window else { return }
            let isInFront: Bool = window.windowScene?.activationState != .background
            // Only scrolling tells when a view comes back, so nothing else may count as moving it out of sight.
            let isInSight: Bool = scrollViews.allSatisfy { ancestor in
                !ancestor.clipsToBounds || ancestor.bounds.intersects(view.convert(view.bounds, to: ancestor))
            }
            let scale: CGFloat = window.screen.nativeScale
            (touches.scale, sensors.rotation, sensors.screen) = (scale, rotation, window.screen)
            canvas.fill(view, scale: scale, for: driver)
            driver.surroundings = Surroundings(
                isVisible: isInFront && !view.isHidden && isInSight,
                reducesMotion: UIAccessibility.isReduceMotionEnabled,
                scale: Float(scale), rotation: rotation)
        }

        /// A scene's state changes after its notification, and a list places its cells after it has scrolled.
        private func lookSoon() {
            Task { [weak self] in
                for scrollView in self?.scrollViews ?? [] { scrollView.layoutIfNeeded() }
                self?.look()
            }
        }

        var abilities: Abilities { sensors.abilities }

        func setRefreshing(_ isOn: Bool) {
            canvas.setRefreshing(isOn, on: view?.window?.screen)
        }

        func run(_ services: Set<Service>) { sensors.run(services) }

        func vibrate(_ pattern: HapticPattern?) { haptics.play(pattern) }

        func setAudio(_ policy: MacfAudioPolicy, isAudible: Bool) { audio.set(policy, isAudible: isAudible) }

        func open(_ url: URL) { UIApplication.shared.open(url) }

        func hear(_ meaning: NativeTouchUse, serial: Int64) {
            if serial >= touches.firstSerial { touches.hear(meaning) }
        }

        func clear() {
            touches.hear(.unused)
            canvas.clear()
            look()
        }

        func showControls() {
            guard let view else { return }
            controls.show(of: view.player, offersWayOn: view.showsWayOn, scale: touches.scale)
        }
    }
#endif
