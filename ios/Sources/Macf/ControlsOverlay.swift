#if canImport(UIKit)
    import MacfPlayback
    import UIKit

    /// What lies over the picture: the elements for VoiceOver, and the button for a reader who lacks a sensor.
    @MainActor
    final class ControlsOverlay {
        private final class Element: UIAccessibilityElement {
            var activate: (@MainActor () -> Void)?

            override func accessibilityActivate() -> Bool {
                activate?()
                return activate != nil
            }
        }

        private weak var view: UIView?
        private weak var player: MacfPlayer?
        /// They are kept by id, so that the reader's focus stays on something that moves.
        private var elements: [Int32: Element] = [:]
        private var fallbackIds: [MacfTrackId] = []
        private var button: UIButton?
        private var stage: MacfStage?

        init(view: UIView) {
            self.view = view
        }

        func update(from player: MacfPlayer, showsFallbackButton: Bool, scale: CGFloat) {
            guard let view else { return }
            if stage != player.stage { view.invalidateIntrinsicContentSize() }
            stage = player.stage
            self.player = player
            updateButton(showsFallbackButton ? player.sensorFallbacks : [], in: view)

            let previous: [Int32: Element] = elements
            elements = [:]
            var ordered: [Any] = []
            for node in player.accessibilityNodes {
                let element: Element = previous[node.id] ?? Element(accessibilityContainer: view)
                configure(element, as: node, scale: scale)
                elements[node.id] = element
                ordered.append(element)
            }
            // The list hides every subview that isn't in it.
            if let button { ordered.append(button) }
            view.accessibilityElements = ordered
            if Set(previous.keys) != Set(elements.keys) {
                UIAccessibility.post(notification: .layoutChanged, argument: nil)
            }
        }

        private func configure(_ element: Element, as node: NativeAccessibilityNode, scale: CGFloat) {
            let bounds: MacfBounds = node.bounds
            element.accessibilityFrameInContainerSpace = CGRect(
                x: CGFloat(bounds.x) / scale, y: CGFloat(bounds.y) / scale, width: CGFloat(bounds.width) / scale,
                height: CGFloat(bounds.height) / scale)
            switch node.role {
            case .text(let text):
                element.accessibilityLabel = text
                element.accessibilityTraits = .staticText
                element.activate = nil
            case .button(let track, let name):
                element.accessibilityLabel = Strings.format(name)
                element.accessibilityTraits = .button
                element.activate = { [weak self] in self?.player?.driver.send(.fire(track: track)) }
            }
        }

        /// A tap fires a single fallback, and opens a menu if there are several.
        private func updateButton(_ fallbacks: [NativeSensorFallback], in view: UIView) {
            let ids: [MacfTrackId] = fallbacks.map(\.track.id)
            guard ids != fallbackIds else { return }
            fallbackIds = ids
            button?.removeFromSuperview()
            button = nil
            guard !fallbacks.isEmpty else { return }
            let actions: [UIAction] = fallbacks.map { fallback in
                let title: String = fallbacks.count == 1 ? Strings.continueWithoutSensor : Strings.format(fallback.name)
                return UIAction(title: title) { [weak self] _ in self?.player?.fire(fallback.track) }
            }
            var configuration: UIButton.Configuration = .filled()
            configuration.title = Strings.continueWithoutSensor
            let button: UIButton = UIButton(
                configuration: configuration, primaryAction: actions.count == 1 ? actions[0] : nil)
            if actions.count > 1 {
                button.menu = UIMenu(children: actions)
                button.showsMenuAsPrimaryAction = true
            }
            button.translatesAutoresizingMaskIntoConstraints = false
            view.addSubview(button)
            NSLayoutConstraint.activate([
                button.centerXAnchor.constraint(equalTo: view.centerXAnchor),
                button.widthAnchor.constraint(lessThanOrEqualTo: view.widthAnchor),
                button.bottomAnchor.constraint(equalTo: view.safeAreaLayoutGuide.bottomAnchor, constant: -24),
            ])
            self.button = button
        }
    }
#endif
