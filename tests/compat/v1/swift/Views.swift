#if canImport(UIKit)
    import Combine
    import Macf
    import SwiftUI
    import UIKit
    import XCTest

    private struct Reader: View {
        @StateObject var player: MacfPlayer = MacfPlayer()

        var body: some View {
            MacfComic(comic("api"))
            MacfComic(player: player).showsWayOn(false)
        }
    }

    /// The UIKit and SwiftUI half of the API. When it was frozen, it had only been parsed.
    final class ViewTests: XCTestCase, @unchecked Sendable {
        @MainActor
        private func window(with controller: UIViewController) -> UIWindow {
            let window: UIWindow = UIWindow(frame: CGRect(x: 0, y: 0, width: 400, height: 200))
            window.rootViewController = controller
            window.makeKeyAndVisible()
            window.layoutIfNeeded()
            return window
        }

        @MainActor
        func testAViewPlaysAComic() async throws {
            let app: App = App()
            let view: MacfView = MacfView(frame: CGRect(x: 0, y: 0, width: 400, height: 200))
            view.player = app.player
            view.showsWayOn = false
            let controller: UIViewController = UIViewController()
            controller.view.addSubview(view)
            let window: UIWindow = self.window(with: controller)
            defer { window.isHidden = true }

            view.load(comic("api"), position: nil)
            try await app.waitForLine("first frame")
            XCTAssertEqual(view.intrinsicContentSize, CGSize(width: 40, height: 20))
            XCTAssertEqual(view.sizeThatFits(CGSize(width: 80, height: 500)), CGSize(width: 80, height: 40))
            let picture: UIImage? = try await app.player.snapshot(width: 40, height: 20).uiImage
            XCTAssertEqual(picture?.size, CGSize(width: 40, height: 20))

            app.player.zoom(2, x: 0, y: 0)
            try await waitFor("the zoom") { app.player.status?.zoom == 2 }
            app.player.perform(.tap, x: 10, y: 10)
            try await app.waitForLine("movie green")
            try await app.go(to: "dark")
            try await waitFor("a way on") { app.player.waysOn.count == 1 }
            XCTAssertEqual(app.player.missingSensors, [.light: .absent])
            try await app.go(to: "last")
            try await app.waitForLine("marker 2.5")
            try await app.waitForLine("ended")
        }

        @MainActor
        func testAViewTakesAPlayerAndComesFromAStoryboard() async {
            let player: MacfPlayer = MacfPlayer()
            let view: MacfView = MacfView(player: player)
            view.load(comic("api"))
            XCTAssertTrue(view.player === player && view.showsWayOn && player.source == comic("api"))
            let _: @MainActor (NSCoder) -> MacfView? = { MacfView(coder: $0) }
        }

        @MainActor
        func testSwiftUIShowsAComicAndObservesAPlayer() async throws {
            func comics(in view: UIView) -> [MacfView] {
                [view as? MacfView].compactMap { $0 } + view.subviews.flatMap { comics(in: $0) }
            }
            let window: UIWindow = self.window(with: UIHostingController(rootView: Reader()))
            defer { window.isHidden = true }
            try await waitFor("both views") { comics(in: window).count == 2 }
            XCTAssertEqual(Set(comics(in: window).map { $0.showsWayOn }), [true, false])

            let player: MacfPlayer = MacfPlayer()
            var changes: Int = 0
            let subscription: AnyCancellable = player.objectWillChange.sink { changes += 1 }
            player.repeats = true
            subscription.cancel()
            XCTAssertEqual(changes, 1)
        }
    }
#endif
