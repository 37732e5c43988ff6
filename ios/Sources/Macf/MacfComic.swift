#if canImport(UIKit)
    import MacfPlayback
    import SwiftUI

    /// Shows a comic in SwiftUI.
    public struct MacfComic: UIViewRepresentable {
        private let source: MacfSource?
        private let player: MacfPlayer?
        private var showsWayOn: Bool = true

        /// Plays a comic, and another whenever `source` changes.
        public init(_ source: MacfSource) {
            self.source = source
            self.player = nil
        }

        /// Shows a player that the app keeps and loads, as in a `@StateObject`.
        public init(player: MacfPlayer) {
            self.source = nil
            self.player = player
        }

        /// Whether a button offers the player's `waysOn`. Turn it off to show your own control.
        public func showsWayOn(_ showsWayOn: Bool) -> MacfComic {
            var comic: MacfComic = self
            comic.showsWayOn = showsWayOn
            return comic
        }

        public func makeUIView(context: Context) -> MacfView {
            let view: MacfView = MacfView(player: player ?? MacfPlayer())
            // It takes the space that it is offered, whatever the size of the stage.
            for axis in [NSLayoutConstraint.Axis.horizontal, .vertical] {
                view.setContentHuggingPriority(.defaultLow, for: axis)
                view.setContentCompressionResistancePriority(.defaultLow, for: axis)
            }
            return view
        }

        public func updateUIView(_ view: MacfView, context: Context) {
            if let player { view.player = player }
            if let source, view.player.source != source { view.load(source) }
            if view.showsWayOn != showsWayOn { view.showsWayOn = showsWayOn }
        }
    }
#endif
