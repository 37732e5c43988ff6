#if canImport(UIKit)
    import MacfPlayback
    import UIKit

    /// What lies over the picture: the elements for VoiceOver, and the button for a reader who lacks a sensor.
    @MainActor
    final class Controls {
        private final class Element: UIAccessibilityElement {
            var activate: (@MainActor () -> Void)?

            override func accessibilityActivate() -> Bool {
                activate?()
                return activate != nil
            }
        }

        private weak var view: UIView?
        private weak var player: MacfPlayer?
        /// They are kept by name, so that the reader's focus stays on something that moves.
        private var elements: [String: Element] = [:]
        private var offered: [MacfTrackId] = []
        private var button: UIButton?
        private var stage: MacfStage?

        init(view: UIView) {
            self.view = view
        }

        func show(of player: MacfPlayer, offersWayOn: Bool, scale: CGFloat) {
            guard let view else { return }
            if stage != player.stage { view.invalidateIntrinsicContentSize() }
            (stage, self.player) = (player.stage, player)
            offer(offersWayOn ? player.waysOn : [], in: view)

            let before: [String: Element] = elements
            elements = [:]
            func element(_ label: String, _ bounds: MacfBounds, _ activate: (@MainActor () -> Void)?) -> Element {
                var name: String = label
                while elements[name] != nil { name += " " }
                let element: Element = before[name] ?? Element(accessibilityContainer: view)
                let frame: CGRect = CGRect(
                    x: CGFloat(bounds.x) / scale, y: CGFloat(bounds.y) / scale, width: CGFloat(bounds.width) / scale,
                    height: CGFloat(bounds.height) / scale)
                element.accessibilityLabel = label
                element.accessibilityTraits = activate == nil ? .staticText : .button
                element.accessibilityFrameInContainerSpace = frame.isEmpty ? view.bounds : frame
                (element.activate, elements[name]) = (activate, element)
                return element
            }
            let texts: [Element] = player.descriptions.map { element($0.text, $0.bounds, nil) }
            let buttons: [Element] = zip(player.armedTracks, Wording.names(of: player.armedTracks)).map { track, name in
                element(name, track.bounds) { [weak player] in player?.fire(track) }
            }
            // The list hides every subview that isn't in it.
            var all: [Any] = texts + buttons
            if let button { all.append(button) }
            view.accessibilityElements = all
            if Set(before.keys) != Set(elements.keys) {
                UIAccessibility.post(notification: .layoutChanged, argument: nil)
            }
        }

        /// One way on is taken at a tap, and several open a menu.
        private func offer(_ tracks: [MacfArmedTrack], in view: UIView) {
            guard tracks.map(\.id) != offered else { return }
            offered = tracks.map(\.id)
            button?.removeFromSuperview()
            button = nil
            guard !tracks.isEmpty else { return }
            let actions: [UIAction] = zip(tracks, Wording.names(of: tracks)).map { track, name in
                UIAction(title: tracks.count == 1 ? Wording.goOn : name) { [weak self] _ in self?.player?.fire(track) }
            }
            var configuration: UIButton.Configuration = .filled()
            configuration.title = Wording.goOn
            let button: UIButton = UIButton(
                configuration: configuration, primaryAction: actions.count == 1 ? actions[0] : nil)
            if actions.count > 1 { (button.menu, button.showsMenuAsPrimaryAction) = (UIMenu(children: actions), true) }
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
