#if canImport(UIKit)
    import Macf
    import UIKit
    import XCTest

    /// A view in a window, and what its player has said.
    @MainActor
    final class ViewFixture: MacfListener {
        struct Timeout: Error {
            let what: String
        }

        let window: UIWindow = UIWindow(frame: CGRect(x: 0, y: 0, width: 320, height: 480))
        let view: MacfView = MacfView(frame: CGRect(x: 0, y: 0, width: 200, height: 100))
        private(set) var firstFrames: Int = 0

        var metalLayer: CAMetalLayer? { view.layer.sublayers?.compactMap { $0 as? CAMetalLayer }.first }
        var button: UIButton? { view.subviews.compactMap { $0 as? UIButton }.first }
        var elements: [UIAccessibilityElement] {
            (view.accessibilityElements ?? []).compactMap { $0 as? UIAccessibilityElement }
        }

        /// With `nil` the window stays empty.
        init(_ name: String?) {
            window.isHidden = false
            guard let name else { return }
            view.player.addListener(self)
            // A build machine may have no sound device.
            view.player.options.playsSound = false
            view.load(Self.comic(name))
            window.addSubview(view)
        }

        /// A simulator sees the files of the Mac.
        static func comic(_ name: String) -> MacfSource {
            let folder: URL = URL(fileURLWithPath: #filePath).deletingLastPathComponent()
            return .file(folder.appendingPathComponent("../../Generated/Comics/\(name).macf").standardized)
        }

        func pixels(_ width: Int, _ height: Int) -> CGSize {
            let scale: CGFloat = window.screen.nativeScale
            return CGSize(width: (CGFloat(width) * scale).rounded(), height: (CGFloat(height) * scale).rounded())
        }

        /// The limit only keeps a failure from hanging.
        func wait(_ what: String, until isSo: @MainActor () -> Bool) async throws {
            let limit: Date = Date(timeIntervalSinceNow: 120)
            while !isSo() {
                if Date() > limit { throw Timeout(what: what) }
                try await Task.sleep(nanoseconds: 5_000_000)
            }
        }

        func onFirstFrame() { firstFrames += 1 }

        func onError(_ error: MacfError) { XCTFail(error.message) }
    }
#endif
