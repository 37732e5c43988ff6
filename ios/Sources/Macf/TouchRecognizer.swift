#if canImport(UIKit)
    import MacfPlayback
    import UIKit
    import UIKit.UIGestureRecognizerSubclass

    /// Passes touches to the core. Other recognizers, such as a scroll view's, wait until the core has no use for one.
    final class TouchRecognizer: UIGestureRecognizer, UIGestureRecognizerDelegate {
        /// Whether there is a comic that would answer.
        var hasComic: @MainActor () -> Bool = { false }
        var send: @MainActor (NativeCommand) -> Void = { _ in }
        var scale: CGFloat = 1
        /// The number of this touch's first event. An answer to an earlier one is about the touch before.
        private(set) var firstSerial: Int64 = 0
        private var serial: Int64 = 0
        private var fingers: Set<UITouch> = []
        private var isTracking: Bool = false
        private var timeout: Task<Void, any Error>?

        init() {
            super.init(target: nil, action: nil)
            delegate = self
        }

        func resolve(_ usage: NativeTouchUse) {
            guard isTracking, usage != .undecided else { return }
            if state == .possible {
                state = usage == .unused ? .failed : fingers.isEmpty ? .ended : .began
            }
        }

        // A touch of the button is none of the comic's, and nothing is to wait for it.
        func gestureRecognizer(_ recognizer: UIGestureRecognizer, shouldReceive touch: UITouch) -> Bool {
            touch.view === view && hasComic()
        }

        override func touchesBegan(_ touches: Set<UITouch>, with event: UIEvent) {
            timeout?.cancel()
            fingers.formUnion(touches)
            if !isTracking { firstSerial = serial + 1 }
            isTracking = true
            forward(touches, .down)
        }

        override func touchesMoved(_ touches: Set<UITouch>, with event: UIEvent) {
            forward(touches, .move)
        }

        override func touchesEnded(_ touches: Set<UITouch>, with event: UIEvent) {
            forward(touches, .up)
            fingers.subtract(touches)
            guard fingers.isEmpty else { return }
            if state == .began || state == .changed { state = .ended }
            guard state == .possible else { return }
            // The answer comes with a frame. If none does, the others must not wait for ever.
            timeout = Task { [weak self] in
                try await Task.sleep(nanoseconds: 500_000_000)
                if !Task.isCancelled { self?.resolve(.unused) }
            }
        }

        override func touchesCancelled(_ touches: Set<UITouch>, with event: UIEvent) {
            state = state == .possible ? .failed : .cancelled
        }

        // A recognizer that has failed gets no more events of its fingers.
        override func reset() {
            super.reset()
            timeout?.cancel()
            forward(fingers, .cancel)
            fingers = []
            isTracking = false
        }

        // The swipe back from the screen's edge stays the system's. That from anywhere, of iOS 26, waits like any other.
        override func shouldBeRequiredToFail(by other: UIGestureRecognizer) -> Bool {
            guard other is UIScreenEdgePanGestureRecognizer else { return true }
            guard let navigation = other.view?.next as? UINavigationController else { return false }
            return other !== navigation.interactivePopGestureRecognizer
        }

        private func forward(_ touches: Set<UITouch>, _ phase: NativeTouchPhase) {
            for touch in touches.intersection(fingers) {
                let point: CGPoint = touch.location(in: view)
                let pointer: Int64 = Int64(ObjectIdentifier(touch).hashValue)
                let (x, y): (Float, Float) = (Float(point.x * scale), Float(point.y * scale))
                let time: Int64 = Int64(touch.timestamp * 1e9)
                serial += 1
                send(.touch(serial: serial, at: time, pointer: pointer, phase: phase, x: x, y: y))
            }
        }
    }
#endif
